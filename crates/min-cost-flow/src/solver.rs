//! The one-call functions, and the solver that keeps its basis between edits.

use arcwise_graph_core::machinery::reuse::{Spare, overwrite, with_spare};
use arcwise_graph_core::machinery::{Parts, Watch, given_arc, require_arc, transfer_supplies};
use arcwise_graph_core::min_cost_flow::{
    Flow, FlowArc, FlowError, FlowOutcome, Network, SupplyRule,
};
use arcwise_graph_core::{ArcId, Dense, Ids, InputError, NodeId, Number, Statistics};

use crate::choice::Session;
use crate::choice::answer::{Failure, Solution};
use crate::choice::model::Model;
use crate::options::{Algorithm, Options};
use crate::questions::sensitivity::{Ranges, Sensitivity};

/// The cheapest flow that meets all supplies and demands. The crate's front page has an example.
///
/// # Errors
/// No flow is feasible, or else the cost has no lower limit, each with its witness; or the total
/// cost, a flow or a potential is past the range of `i128` or `f64`.
pub fn min_cost_flow<C: Number, A: Number, I: Ids>(
    network: &Network<C, A, I>,
) -> FlowOutcome<C, A, I> {
    min_cost_flow_with(network, &Options::default())
}

/// [`min_cost_flow`] with a choice of method and limits.
///
/// # Errors
/// As for [`min_cost_flow`], or a limit stopped the solve.
pub fn min_cost_flow_with<C: Number, A: Number, I: Ids>(
    network: &Network<C, A, I>,
    options: &Options,
) -> FlowOutcome<C, A, I> {
    min_cost_flow_and_statistics(network, options).0
}

/// For the command line, which solves once and so needs no basis.
#[doc(hidden)]
pub fn min_cost_flow_and_statistics<C: Number, A: Number, I: Ids>(
    network: &Network<C, A, I>,
    options: &Options,
) -> (FlowOutcome<C, A, I>, Option<Statistics<Algorithm>>) {
    thread_local!(static SPARE: Spare<Session> = const { Spare::new(None) });
    let mut flow = Flow::blank(network);
    let tiny = with_spare(&SPARE, network.node_count() + network.arc_count(), |session| {
        session.forget_basis();
        write_tiny(session, network, options, &mut flow).then_some(session.statistics)
    });
    if let Some(statistics) = tiny {
        return (Ok(flow), statistics);
    }
    // The general way's pivots depend on what its session has seen.
    let mut session = Session::single_use();
    (answer(network, solve(&mut session, Model::of(network), options)), session.statistics)
}

/// Tells whether the way for tiny networks has found the flow.
fn write_tiny<C: Number, A: Number, I: Ids>(
    session: &mut Session,
    network: &Network<C, A, I>,
    options: &Options,
    flow: &mut Flow<C, A, I>,
) -> bool {
    let arrays = (network.topology().parts(), network.parts());
    session.solve_tiny(arrays, options, &mut |lists| flow.overwrite(network, lists).ok()).is_some()
}

fn write<C: Number, A: Number, I: Ids>(
    session: &mut Session,
    network: &Network<C, A, I>,
    options: &Options,
    flow: &mut Flow<C, A, I>,
) -> Result<(), FlowError<A, I>> {
    if !write_tiny(session, network, options, flow) {
        *flow = answer(network, solve(session, Model::of(network), options))?;
    }
    Ok(())
}

/// The cheapest way to send `value` from `source` to `sink`. The network's supplies play no part.
///
/// The answer is that for the network after [`Network::set_transfer`], which is the one to hand to
/// a checker or a [`Solver`].
///
/// # Errors
/// The two are not different nodes, `value` is negative or not finite, or as for
/// [`min_cost_flow`].
pub fn min_cost_flow_of_value<C: Number, A: Number, I: Ids>(
    network: &Network<C, A, I>,
    source: impl Into<I::Node>,
    sink: impl Into<I::Node>,
    value: A,
) -> FlowOutcome<C, A, I> {
    min_cost_flow_of_value_with(network, source, sink, value, &Options::default())
}

/// [`min_cost_flow_of_value`] with a choice of method and limits.
///
/// # Errors
/// As for [`min_cost_flow_of_value`], or a limit stopped the solve.
pub fn min_cost_flow_of_value_with<C: Number, A: Number, I: Ids>(
    network: &Network<C, A, I>,
    source: impl Into<I::Node>,
    sink: impl Into<I::Node>,
    value: A,
    options: &Options,
) -> FlowOutcome<C, A, I> {
    let supplies = transfer_supplies(network.topology(), source.into(), sink.into(), value)?;
    let mut model = Model::of(network);
    let parts = model.parts.to_mut();
    (parts.supplies, parts.supply_rule) = (supplies, SupplyRule::Exact);
    answer(network, solve(&mut Session::single_use(), model, options))
}

fn solve(
    session: &mut Session,
    mut model: Model<'_>,
    options: &Options,
) -> Result<Solution, Failure> {
    session.statistics = None;
    let watch = &mut Watch::start(&options.limits, "preparing")?;
    let optimum = session.solve_network(&mut model, options, watch)?;
    Solution::new(&model, optimum, watch)
}

fn solve_with_ranges(
    session: &mut Session,
    mut model: Model<'_>,
    options: &Options,
) -> Result<(Solution, Ranges), Failure> {
    session.statistics = None;
    let watch = &mut Watch::start(&options.limits, "preparing")?;
    let optimum = session.solve_network(&mut model, options, watch)?;
    let solution = Solution::new(&model, optimum.clone(), watch)?;
    let basis = session.basis.as_ref().map(|basis| basis.adapted_to(&model)).unwrap_or_default();
    Ok((solution, Ranges::new(&model, optimum, basis, watch)?))
}

fn answer<C: Number, A: Number, I: Ids>(
    network: &Network<C, A, I>,
    solved: Result<Solution, Failure>,
) -> FlowOutcome<C, A, I> {
    solved.map_err(|failure| failure.into_error(network))?.into_flow(network)
}

/// A network that can be edited and solved again from its last basis.
///
/// Any edits may come between two solves, also after an infeasible, unbounded or stopped one. The
/// basis only says where to start, and each solve reads the network as it is then, so an answer is
/// never stale. An edit that is refused changes nothing.
///
/// ```
/// use arcwise_min_cost_flow::{FlowArc, Network, Solver};
///
/// let mut network = Network::new(2)?;
/// network.set_supply(0, 5)?;
/// network.set_supply(1, -5)?;
/// let ferry = network.add_arc(0, 1, FlowArc::new(3).with_capacity(4))?;
/// network.add_arc(0, 1, FlowArc::new(7))?;
///
/// let mut solver = Solver::new(network);
/// assert_eq!(solver.solve()?.total_cost(), 19);
/// solver.set_cost(ferry, 12)?;
/// assert_eq!(solver.solve()?.total_cost(), 35);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Solver<C, A, I = Dense> {
    network: Network<C, A, I>,
    session: Session,
}

type Edited<I> = Result<(), InputError<<I as Ids>::Node, <I as Ids>::Arc>>;

impl<C: Number, A: Number, I: Ids> Solver<C, A, I> {
    /// A solver that has no basis yet.
    pub fn new(network: Network<C, A, I>) -> Self {
        Self { network, session: Session::default() }
    }

    /// The network with all edits so far.
    pub fn problem(&self) -> &Network<C, A, I> {
        &self.network
    }

    /// The network, to edit or to replace. The next solve starts from the last basis, unless the
    /// network then has fewer nodes or arcs.
    pub fn problem_mut(&mut self) -> &mut Network<C, A, I> {
        &mut self.network
    }

    /// Gives the network back.
    pub fn into_problem(self) -> Network<C, A, I> {
        self.network
    }

    /// The same as [`problem`](Self::problem).
    pub fn network(&self) -> &Network<C, A, I> {
        &self.network
    }

    /// The same as [`into_problem`](Self::into_problem).
    pub fn into_network(self) -> Network<C, A, I> {
        self.network
    }

    /// Solves the network as it is now.
    ///
    /// # Errors
    /// As for [`min_cost_flow`].
    pub fn solve(&mut self) -> FlowOutcome<C, A, I> {
        self.solve_with(&Options::default())
    }

    /// [`solve`](Self::solve) with a choice of method and limits.
    ///
    /// # Errors
    /// As for [`min_cost_flow_with`].
    pub fn solve_with(&mut self, options: &Options) -> FlowOutcome<C, A, I> {
        let mut flow = Flow::blank(&self.network);
        write(&mut self.session, &self.network, options, &mut flow).map(|()| flow)
    }

    /// [`solve_with`](Self::solve_with), in the memory of the `outcome` that it replaces. See
    /// [small problems](crate#small-problems).
    pub fn solve_into(&mut self, options: &Options, outcome: &mut FlowOutcome<C, A, I>) {
        let network = &self.network;
        overwrite(
            outcome,
            &mut self.session,
            |_| Flow::blank(network),
            |session, flow| write(session, network, options, flow),
        );
    }

    /// Solves the network as it is now, and reports how the optimum responds to changes. Right
    /// after a solve this makes no pivot, and takes `O(m log m)` time for `m` arcs.
    ///
    /// # Errors
    /// As for [`min_cost_flow`].
    pub fn sensitivity(&mut self) -> Result<Sensitivity<C, A, I>, FlowError<A, I>> {
        self.sensitivity_with(&Options::default())
    }

    /// [`sensitivity`](Self::sensitivity) with a choice of method and limits.
    ///
    /// # Errors
    /// As for [`min_cost_flow_with`].
    pub fn sensitivity_with(
        &mut self,
        options: &Options,
    ) -> Result<Sensitivity<C, A, I>, FlowError<A, I>> {
        let solved = solve_with_ranges(&mut self.session, Model::of(&self.network), options);
        let (solution, ranges) = solved.map_err(|failure| failure.into_error(&self.network))?;
        Ok(Sensitivity::new(&self.network, solution.into_flow(&self.network)?, ranges))
    }

    /// What the last solve did. `None` before the first solve, after a stopped one, and where the
    /// sum of the supplies settled the matter.
    pub fn statistics(&self) -> Option<Statistics<Algorithm>> {
        self.session.statistics
    }

    /// The method in [`statistics`](Self::statistics), which is never [`Algorithm::Auto`].
    pub fn last_algorithm(&self) -> Option<Algorithm> {
        self.statistics().map(|statistics| statistics.algorithm())
    }

    /// Whether the last solve found the shortest paths congested. For this crate's tests.
    #[doc(hidden)]
    pub fn was_congested(&self) -> bool {
        self.session.counts.congested_starts > 0
    }

    /// Whether the last solve edited the tree of the one before. For this crate's tests.
    #[doc(hidden)]
    pub fn was_updated(&self) -> bool {
        self.session.counts.updated_trees > 0
    }

    /// Forgets all that earlier solves left, so that the next one starts from scratch.
    pub fn reset(&mut self) {
        self.session = Session::default();
    }

    /// Drops only the basis. Starting from scratch is faster once most of the network has changed.
    pub fn forget_basis(&mut self) {
        self.session.forget_basis();
    }

    /// Replaces a node's supply.
    ///
    /// # Errors
    /// There is no such node, or the supply is not finite.
    pub fn set_supply(&mut self, node: impl Into<I::Node>, supply: A) -> Edited<I> {
        self.network.set_supply(node, supply)
    }

    /// Sets what positive supplies mean.
    pub fn set_supply_rule(&mut self, rule: SupplyRule) {
        self.network.set_supply_rule(rule);
    }

    /// Replaces an arc's cost and bounds.
    ///
    /// # Errors
    /// There is no such arc, a number is not finite, or the bounds cross.
    pub fn set_arc(&mut self, arc: impl Into<I::Arc>, data: FlowArc<C, A>) -> Edited<I> {
        self.network.set_arc(arc, data)
    }

    /// Replaces an arc's cost. An infinite float closes the arc, until it gets a finite cost again.
    ///
    /// # Errors
    /// There is no such arc, or the cost is neither finite nor one that closes the arc.
    pub fn set_cost(&mut self, arc: impl Into<I::Arc>, cost: C) -> Edited<I> {
        self.edit_arc(arc.into(), |data| data.with_cost(cost))
    }

    /// Replaces an arc's capacity; `None` is no limit.
    ///
    /// # Errors
    /// There is no such arc, or the capacity is NaN or below the lower bound.
    pub fn set_capacity(
        &mut self,
        arc: impl Into<I::Arc>,
        capacity: impl Into<Option<A>>,
    ) -> Edited<I> {
        self.edit_arc(arc.into(), |data| match capacity.into() {
            Some(capacity) => data.with_capacity(capacity),
            None => data.without_capacity(),
        })
    }

    /// Replaces an arc's lower bound.
    ///
    /// # Errors
    /// There is no such arc, or the bound is not finite or is above the capacity.
    pub fn set_lower(&mut self, arc: impl Into<I::Arc>, lower: A) -> Edited<I> {
        self.edit_arc(arc.into(), |data| data.with_lower(lower))
    }

    /// Takes an arc out of use by setting both its bounds to 0. All arcs keep their ids, and
    /// [`set_arc`](Self::set_arc) brings this one back.
    ///
    /// # Errors
    /// There is no such arc.
    pub fn remove_arc(&mut self, arc: impl Into<I::Arc>) -> Edited<I> {
        self.edit_arc(arc.into(), |data| FlowArc::new(data.cost()).with_capacity(A::default()))
    }

    fn edit_arc(
        &mut self,
        arc: I::Arc,
        edit: impl FnOnce(FlowArc<C, A>) -> FlowArc<C, A>,
    ) -> Edited<I> {
        let index = require_arc(self.network.topology(), arc)?.index();
        self.network.set_arc(arc, edit(given_arc(&self.network, index)))
    }
}

impl<C: Number, A: Number> Solver<C, A> {
    /// Adds a node.
    ///
    /// # Errors
    /// As for [`Network::add_node`].
    pub fn add_node(&mut self, supply: A) -> Result<NodeId, InputError> {
        self.network.add_node(supply)
    }

    /// Adds an arc.
    ///
    /// # Errors
    /// As for [`Network::add_arc`].
    pub fn add_arc(
        &mut self,
        tail: impl Into<NodeId>,
        head: impl Into<NodeId>,
        data: FlowArc<C, A>,
    ) -> Result<ArcId, InputError> {
        self.network.add_arc(tail, head, data)
    }
}

//! The one-call functions and the reusable solver: the engine's answers in the caller's types.

mod engine;
mod feasibility;
mod instance;
mod node_splitting;
mod problem;
mod rounding;
mod sums;
mod terminals;
mod unbounded;
mod words;

use arcwise_graph_core::machinery::reuse::{Spare, overwrite, with_spare};
use arcwise_graph_core::machinery::{Parts, Watch};
use arcwise_graph_core::max_flow::{
    Circulation, CirculationOutcome, Cut, CutOutcome, FlowNetwork, MaxFlow, MaxFlowError,
    MaxFlowOutcome, Side, StrandedNodes, UnboundedPath,
};
use arcwise_graph_core::min_cost_flow::Imbalance;
use arcwise_graph_core::{
    ArcId, Cause, Dense, Ids, InputError, Never, NodeId, Number, Place, SolveError, Statistics,
};

use crate::methods::tiny::Tiny;
use crate::options::{Algorithm, Options};
use engine::Engine;
use problem::{Failure, Goal, Problem, Solved};

/// A maximum flow from the sources to the sinks, with the smallest and the largest minimum cut.
///
/// # Errors
/// - `Infeasible`: lower bounds or supplies cannot be met.
/// - `Unbounded`: a path with no limit leads from a source to a sink.
/// - `Invalid`: there is no source or no sink, or the value is past the range of its type.
///
/// ```
/// use arcwise_max_flow::{FlowNetwork, max_flow};
///
/// let mut network = FlowNetwork::new(3)?;
/// network.add_source(0)?;
/// network.add_sink(2)?;
/// network.add_arc(0, 1, 5)?;
/// let narrow = network.add_arc(1, 2, 3)?;
///
/// let flow = max_flow(&network)?;
/// assert_eq!(flow.value(), 3);
/// assert!(flow.smallest_cut().arcs().eq([narrow]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn max_flow<A: Number, I: Ids>(network: &FlowNetwork<A, I>) -> MaxFlowOutcome<A, I> {
    max_flow_with(network, &Options::default())
}

/// [`max_flow`] with a chosen method or limits.
///
/// # Errors
/// As for [`max_flow`], and `Stopped` if a limit ends the solve.
pub fn max_flow_with<A: Number, I: Ids>(
    network: &FlowNetwork<A, I>,
    options: &Options,
) -> MaxFlowOutcome<A, I> {
    max_flow_and_statistics(network, options).0
}

/// For the command line, which solves once and so needs none of the memory of a [`Solver`].
#[doc(hidden)]
pub fn max_flow_and_statistics<A: Number, I: Ids>(
    network: &FlowNetwork<A, I>,
    options: &Options,
) -> (MaxFlowOutcome<A, I>, Option<Statistics<Algorithm>>) {
    thread_local!(static SPARE: Spare<Tiny> = const { Spare::new(None) });
    let mut flow = MaxFlow::blank(network);
    let size = network.node_count() + network.arc_count();
    if let Some(statistics) =
        with_spare(&SPARE, size, |tiny| solve_tiny(tiny, network, options, &mut flow))
    {
        return (Ok(flow), Some(statistics));
    }
    let mut engine = Engine::default();
    let (solved, statistics) =
        (run(&mut engine, network, Goal::FlowAndCuts, options), engine.statistics);
    drop(engine);
    (solved.and_then(|solved| answer(network, solved)), statistics)
}

/// The minimum cut with the largest source side, and so the value of a maximum flow. It stops
/// before the flows on the arcs are worked out, so its answer carries no proof.
///
/// # Errors
/// As for [`max_flow`].
pub fn min_cut<A: Number, I: Ids>(network: &FlowNetwork<A, I>) -> CutOutcome<A, I> {
    min_cut_with(network, &Options::default())
}

/// [`min_cut`] with a chosen method or limits.
///
/// # Errors
/// As for [`max_flow_with`].
pub fn min_cut_with<A: Number, I: Ids>(
    network: &FlowNetwork<A, I>,
    options: &Options,
) -> CutOutcome<A, I> {
    let solved = run(&mut Engine::default(), network, Goal::Cut, options)?;
    Ok(Cut::new(network, solved.largest)?)
}

/// Any flow that meets the bounds, node capacities and supplies. The network needs no source or
/// sink; those that it has need not balance.
///
/// # Errors
/// `Infeasible`, with the nodes that prove it, if there is no such flow.
///
/// ```
/// use arcwise_max_flow::{Bounds, FlowNetwork, circulation};
///
/// let mut network = FlowNetwork::new(2)?;
/// network.set_supply(0, 3)?;
/// network.set_supply(1, -3)?;
/// let out = network.add_arc(0, 1, 5)?;
/// network.add_arc(1, 0, Bounds::new(4).with_lower(2))?;
/// assert_eq!(circulation(&network)?.flow(out), Some(5));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn circulation<A: Number, I: Ids>(network: &FlowNetwork<A, I>) -> CirculationOutcome<A, I> {
    circulation_with(network, &Options::default())
}

/// [`circulation`] with limits. The method is always push-relabel.
///
/// # Errors
/// As for [`circulation`], and `Stopped` if a limit ends the solve.
pub fn circulation_with<A: Number, I: Ids>(
    network: &FlowNetwork<A, I>,
    options: &Options,
) -> CirculationOutcome<A, I> {
    match run(&mut Engine::default(), network, Goal::Feasible, options) {
        Ok(solved) => Ok(Circulation::new(network, solved.flows.into_column())?),
        Err(SolveError::Infeasible(nodes)) => Err(SolveError::Infeasible(nodes)),
        Err(SolveError::Stopped(stopped)) => Err(stopped.into()),
        Err(SolveError::Invalid(error)) => Err(error.into()),
        Err(_) => unreachable!("without an objective nothing is unbounded"),
    }
}

/// Why a call that can be neither infeasible nor unbounded has no answer: it was stopped, or its
/// input was refused.
pub type RunError<I = Dense> = SolveError<Never, Never, <I as Ids>::Node, <I as Ids>::Arc>;

/// The error of an inner problem that was built to be feasible and bounded, and whose places mean
/// nothing to the caller.
pub(crate) fn unplaced<I: Ids, F, U>(error: SolveError<F, U>) -> RunError<I> {
    match error {
        SolveError::Stopped(stopped) => stopped.into(),
        SolveError::Invalid(error) => {
            InputError::new(Place::Problem, error.cause(), error.detail()).into()
        }
        _ => unreachable!("the inner problem is feasible and bounded"),
    }
}

/// A network that can be edited and solved again, each time from the last maximum flow and in the
/// same memory.
///
/// ```
/// use arcwise_max_flow::{FlowNetwork, Solver};
///
/// let mut network = FlowNetwork::new(3)?;
/// network.add_source(0)?;
/// network.add_sink(2)?;
/// network.add_arc(0, 1, 5)?;
/// let narrow = network.add_arc(1, 2, 3)?;
///
/// let mut solver = Solver::new(network);
/// assert_eq!(solver.solve()?.value(), 3);
/// solver.set_capacity(narrow, 9)?;
/// assert_eq!(solver.solve()?.value(), 5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Solver<A, I = Dense> {
    network: FlowNetwork<A, I>,
    engine: Engine,
    tiny: Tiny,
}

impl<A: Number, I: Ids> Solver<A, I> {
    /// A solver for `network`.
    pub fn new(network: FlowNetwork<A, I>) -> Self {
        Self { network, engine: Engine::reusable(), tiny: Tiny::default() }
    }

    /// Solves the network as it is now.
    ///
    /// # Errors
    /// As for [`max_flow`].
    pub fn solve(&mut self) -> MaxFlowOutcome<A, I> {
        self.solve_with(&Options::default())
    }

    /// [`solve`](Self::solve) with a chosen method or limits.
    ///
    /// # Errors
    /// As for [`max_flow_with`]. The solver can be used again after any of them.
    pub fn solve_with(&mut self, options: &Options) -> MaxFlowOutcome<A, I> {
        let mut flow = MaxFlow::blank(&self.network);
        self.write(options, &mut flow).map(|()| flow)
    }

    /// [`solve_with`](Self::solve_with), in the memory of the `outcome` that it replaces. See
    /// [small problems](crate#small-problems).
    pub fn solve_into(&mut self, options: &Options, outcome: &mut MaxFlowOutcome<A, I>) {
        let blank = |solver: &Self| MaxFlow::blank(&solver.network);
        overwrite(outcome, self, blank, |solver, flow| solver.write(options, flow));
    }

    fn write(
        &mut self,
        options: &Options,
        flow: &mut MaxFlow<A, I>,
    ) -> Result<(), MaxFlowError<A, I>> {
        self.engine.statistics = solve_tiny(&mut self.tiny, &self.network, options, flow);
        if self.engine.statistics.is_none() {
            let solved = run(&mut self.engine, &self.network, Goal::FlowAndCuts, options)?;
            *flow = answer(&self.network, solved)?;
        }
        Ok(())
    }

    /// The method that ended the last solve, if one had begun. Never [`Algorithm::Auto`].
    pub fn last_algorithm(&self) -> Option<Algorithm> {
        self.statistics().map(|statistics| statistics.algorithm())
    }

    /// What the last solve did, if a method had begun.
    pub fn statistics(&self) -> Option<Statistics<Algorithm>> {
        self.engine.statistics
    }

    /// Replaces an arc's capacity. `None` lifts it.
    ///
    /// # Errors
    /// As for [`FlowNetwork::set_capacity`].
    pub fn set_capacity(
        &mut self,
        arc: impl Into<I::Arc>,
        capacity: impl Into<Option<A>>,
    ) -> Result<(), InputError<I::Node, I::Arc>> {
        self.network.set_capacity(arc, capacity)
    }

    /// The network as it is now.
    pub fn network(&self) -> &FlowNetwork<A, I> {
        &self.network
    }

    /// The network, for any other edit. The next solve still starts from the last flow, but lays
    /// out its residual graph again.
    pub fn network_mut(&mut self) -> &mut FlowNetwork<A, I> {
        self.engine.forget_layout();
        &mut self.network
    }

    /// Gives the network back.
    pub fn into_network(self) -> FlowNetwork<A, I> {
        self.network
    }

    /// The same as [`network`](Self::network), under the name that every Arcwise solver has.
    pub fn problem(&self) -> &FlowNetwork<A, I> {
        self.network()
    }

    /// The same as [`network_mut`](Self::network_mut).
    pub fn problem_mut(&mut self) -> &mut FlowNetwork<A, I> {
        self.network_mut()
    }

    /// The same as [`into_network`](Self::into_network).
    pub fn into_problem(self) -> FlowNetwork<A, I> {
        self.network
    }

    /// Forgets all that earlier solves left, so that the next one starts from no flow.
    pub fn reset(&mut self) {
        self.engine = Engine::reusable();
    }
}

/// `None` if the network is not for the tiny method, and `flow` then has no meaning.
fn solve_tiny<A: Number, I: Ids>(
    tiny: &mut Tiny,
    network: &FlowNetwork<A, I>,
    options: &Options,
    flow: &mut MaxFlow<A, I>,
) -> Option<Statistics<Algorithm>> {
    let (ends, parts) = (network.topology().parts(), network.parts());
    let cuts = (options.algorithm == Algorithm::Auto).then(|| tiny.solve(ends, parts))??;
    let sides = |set: u64| {
        (0..ends.node_count)
            .map(move |node| if set >> node & 1 == 1 { Side::Source } else { Side::Sink })
    };
    tiny.write(ends, parts, flow.overwrite(network, cuts.map(sides)).ok()?);
    let watch = Watch::start(&options.limits, Algorithm::Dinic.name()).ok()?;
    Some(watch.statistics(Algorithm::Dinic, 0))
}

fn run<A: Number, I: Ids>(
    engine: &mut Engine,
    network: &FlowNetwork<A, I>,
    goal: Goal,
    options: &Options,
) -> Result<Solved, MaxFlowError<A, I>> {
    if goal != Goal::Feasible {
        for (name, found) in
            [("source", network.sources().next()), ("sink", network.sinks().next())]
        {
            let detail = || format!("the network has no {name}");
            found.ok_or_else(|| InputError::new(Place::Problem, Cause::Unsupported, detail()))?;
        }
    }
    let (ends, parts) = (network.topology().parts(), network.parts());
    let problem = Problem { ends, parts, start: None };
    engine
        .solve(problem, A::rounding, goal, options)
        .map_err(|failure| explain(network, failure).unwrap_or_else(SolveError::Invalid))
}

fn answer<A: Number, I: Ids>(network: &FlowNetwork<A, I>, solved: Solved) -> MaxFlowOutcome<A, I> {
    // Most networks have one minimum cut only, and measuring a cut takes a pass over all arcs.
    let is_unique = solved.smallest == solved.largest;
    let smallest = Cut::new(network, solved.smallest)?;
    let largest = if is_unique { smallest.clone() } else { Cut::new(network, solved.largest)? };
    Ok(MaxFlow::of_solver(solved.flows.into_column(), smallest, largest))
}

fn explain<A: Number, I: Ids>(
    network: &FlowNetwork<A, I>,
    failure: Failure,
) -> Result<MaxFlowError<A, I>, InputError<I::Node, I::Arc>> {
    let topology = network.topology();
    Ok(match failure {
        Failure::Stranded(imbalance, sides) => {
            let inside = if imbalance == Imbalance::Surplus { Side::Source } else { Side::Sink };
            let on = |wanted| {
                let nodes = topology.nodes().zip(&sides);
                nodes.filter_map(move |(node, &side)| (side == wanted).then_some(node))
            };
            SolveError::Infeasible(StrandedNodes::new(
                network,
                imbalance,
                on(inside),
                on(Side::Cut),
            )?)
        }
        Failure::Unbounded { source, arcs, flows } => {
            let source = topology.node_at(NodeId::new(source)).expect("the path starts at a node");
            let arcs = arcs.into_iter().filter_map(|arc| topology.arc_at(ArcId::new(arc)));
            SolveError::Unbounded(UnboundedPath::new(network, source, arcs, flows.into_column())?)
        }
        Failure::TooLarge(need) => {
            InputError::new(Place::Problem, Cause::TooLarge, format!("the network needs {need}"))
                .into()
        }
        Failure::Stopped(stopped) => stopped.into(),
        Failure::Overflow(past) => past.about("the flow on an arc").into(),
    })
}

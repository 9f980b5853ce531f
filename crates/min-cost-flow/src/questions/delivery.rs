//! Flows that are first the largest and then the cheapest.
//!
//! A solve without costs finds the amount and its cut, and a second one the cheapest flow of that
//! amount. So no large penalty ever stands beside the real costs.

use arcwise_graph_core::machinery::{Csr, Erase, Exact, Values, Watch, require_terminals};
use arcwise_graph_core::min_cost_flow::{Delivery, DeliveryOutcome, Network};
use arcwise_graph_core::{Ids, Number};

use crate::choice::Session;
use crate::choice::answer::{Failure, Solution};
use crate::choice::model::Model;
use crate::options::Options;

/// The cheapest of the largest flows from `source` to `sink`. The network's supplies play no part.
///
/// # Errors
/// The two are not different nodes; no flow meets the lower bounds; a path from source to sink or
/// a negative cycle has no limit; or a number in the answer overflows.
///
/// ```
/// use arcwise_min_cost_flow::{FlowArc, Network, min_cost_max_flow};
///
/// let mut network = Network::new(3)?;
/// network.add_arc(0, 1, FlowArc::new(1).with_capacity(3))?;
/// network.add_arc(0, 1, FlowArc::new(5).with_capacity(3))?;
/// network.add_arc(1, 2, FlowArc::new(0).with_capacity(4))?;
/// let most = min_cost_max_flow(&network, 0, 2)?;
/// assert_eq!((most.amount(), most.flow().total_cost()), (4, 8));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn min_cost_max_flow<C: Number, A: Number, I: Ids>(
    network: &Network<C, A, I>,
    source: impl Into<I::Node>,
    sink: impl Into<I::Node>,
) -> DeliveryOutcome<C, A, I> {
    min_cost_max_flow_with(network, source, sink, &Options::default())
}

/// [`min_cost_max_flow`] with a choice of method and limits.
///
/// # Errors
/// As for [`min_cost_max_flow`], or a limit stopped the solve.
pub fn min_cost_max_flow_with<C: Number, A: Number, I: Ids>(
    network: &Network<C, A, I>,
    source: impl Into<I::Node>,
    sink: impl Into<I::Node>,
    options: &Options,
) -> DeliveryOutcome<C, A, I> {
    let [source, sink] = require_terminals(network.topology(), source.into(), sink.into())?;
    deliver(network, Goal::MaxFlow { source: source.index(), sink: sink.index() }, options)
}

/// The cheapest of the flows that meet the most demand: what can be done with a network that is
/// infeasible. Each source ships at most its supply, and each destination gets at most its demand.
/// Since nothing has to balance, float supplies are taken as they are.
///
/// # Errors
/// No such flow meets the lower bounds; a negative cycle has no limit; or a number in the answer
/// overflows.
pub fn max_delivery<C: Number, A: Number, I: Ids>(
    network: &Network<C, A, I>,
) -> DeliveryOutcome<C, A, I> {
    max_delivery_with(network, &Options::default())
}

/// [`max_delivery`] with a choice of method and limits.
///
/// # Errors
/// As for [`max_delivery`], or a limit stopped the solve.
pub fn max_delivery_with<C: Number, A: Number, I: Ids>(
    network: &Network<C, A, I>,
    options: &Options,
) -> DeliveryOutcome<C, A, I> {
    deliver(network, Goal::Demands, options)
}

#[derive(Clone, Copy, Debug)]
enum Goal {
    MaxFlow { source: usize, sink: usize },
    Demands,
}

fn deliver<C: Number, A: Number, I: Ids>(
    network: &Network<C, A, I>,
    goal: Goal,
    options: &Options,
) -> DeliveryOutcome<C, A, I> {
    let solved = goal.solve(&Model::of(network), options);
    let (solution, amount, source_side) = solved.map_err(|failure| failure.into_error(network))?;
    let amount = amount.scalar(A::Wide::KIND).map_err(|past| past.about("an amount"))?;
    let nodes = source_side.into_iter().filter_map(|at| network.topology().node_at(at.into()));
    Ok(Delivery::new(network, solution.into_flow(network)?, Erase::from_scalar(amount), nodes)?)
}

impl Goal {
    /// The flow, its amount, and the source side of its cut.
    fn solve(
        self,
        network: &Model<'_>,
        options: &Options,
    ) -> Result<(Solution, Exact, Vec<usize>), Failure> {
        let watch = &mut Watch::start(&options.limits, "preparing")?;
        let flows = self.any_flow(network, options, watch)?;
        let mut largest = network.without_costs();
        let offered = match self {
            Self::MaxFlow { source, sink } => {
                if let Some(arcs) = unlimited_path(network, source, sink) {
                    return Err(Failure::UnlimitedPath(arcs, flows));
                }
                let plenty = Exact::new(1, network.amount_top());
                largest = self.shipping(&largest, &plenty);
                plenty
            }
            Self::Demands => network.own_supplies().map(|(_, x)| x.max(Exact::ZERO)).sum(),
        };
        let [_, stuck] = Session::strand(&largest, watch)?;
        let amount = offered - &stuck.amount;
        let model = self.shipping(network, &amount);
        let optimum = Session::default().solve(&model, options, watch)?.into_optimum(&model)?;
        Ok((Solution::new(&model, optimum, watch)?, amount, network.own_nodes(&stuck.members)))
    }

    /// The problem in which the sources ship `amount` in all.
    fn shipping<'a>(self, network: &Model<'a>, amount: &Exact) -> Model<'a> {
        let mut model = network.clone();
        model.has_supplies = false;
        let ends = match self {
            Self::MaxFlow { source, sink } => [source, sink],
            Self::Demands => {
                let hubs = [(); 2].map(|()| model.add_node(Exact::ZERO));
                connect(&mut model, network, hubs);
                hubs
            }
        };
        model.add_supply(ends[0], amount.clone());
        model.add_supply(ends[1], -amount.clone());
        model
    }

    /// Flows that meet the lower bounds, however little they deliver.
    fn any_flow(
        self,
        network: &Model<'_>,
        options: &Options,
        watch: &mut Watch<'_>,
    ) -> Result<Values, Failure> {
        if !network.has_lower_bounds() {
            return Ok(Values::zeros(network.parts.supplies.kind(), network.arc_count()));
        }
        let mut model = network.without_costs();
        let hub = model.add_node(Exact::ZERO);
        (model.has_supplies, model.outside) = (false, Some(hub));
        match self {
            Self::Demands => connect(&mut model, network, [hub, hub]),
            Self::MaxFlow { source, sink } => {
                for (tail, head) in [(hub, source), (source, hub), (hub, sink), (sink, hub)] {
                    model.add_arc(tail, head, None);
                }
            }
        }
        Session::default().solve(&model, options, watch)?.into_optimum(&model)?.0.into_own()
    }
}

/// Lets each node ship anything from 0 to its supply, drawing on one hub or feeding the other.
fn connect(model: &mut Model<'_>, network: &Model<'_>, [giver, taker]: [usize; 2]) {
    for (node, supply) in network.own_supplies() {
        let (tail, head) = if supply.sign().is_gt() { (giver, node) } else { (node, taker) };
        model.add_arc(tail, head, Some(supply.abs()));
    }
}

fn unlimited_path(network: &Model<'_>, source: usize, sink: usize) -> Option<Vec<usize>> {
    let (graph, capacities) = (network.graph(), &network.parts.capacities);
    let incoming = Csr::grouped_by(graph.node_count, graph.heads);
    let mut onward = vec![None; graph.node_count];
    let mut queue = std::collections::VecDeque::from([sink]);
    while let Some(node) = queue.pop_front() {
        for arc in incoming.slots(node).map(|slot| incoming.arc(slot)) {
            let tail = graph.tails[arc] as usize;
            if capacities.is_unlimited(arc) && tail != sink && onward[tail].is_none() {
                onward[tail] = Some(arc);
                queue.push_back(tail);
            }
        }
    }
    let next = |&arc: &usize| onward[graph.heads[arc] as usize];
    Some(std::iter::successors(Some(onward[source]?), next).collect())
}

//! Minimum-cost flows on directed petgraph graphs, answered in the graph's own ids.
//!
//! For edits, undirected graphs or a check of the answer, build the network with
//! [`Network::from_petgraph`] or [`Network::from_undirected_petgraph`].

use petgraph::Directed;

use crate::{
    DeliveryOutcome, FlowArc, FlowOutcome, Network, Number, Options, Petgraph, PetgraphIds,
};

/// The cheapest flow, given each node's `supply` and each edge's cost and bounds.
///
/// # Errors
/// As for [`Network::from_petgraph`] and [`crate::min_cost_flow`].
///
/// ```
/// use arcwise_min_cost_flow::{FlowArc, petgraph::min_cost_flow};
///
/// let mut graph = petgraph::Graph::new();
/// let (mill, shop) = (graph.add_node(3), graph.add_node(-3));
/// let road = graph.add_edge(mill, shop, 2.5);
/// let flow = min_cost_flow(&graph, |node| graph[node], |edge| FlowArc::new(*edge.weight()))?;
/// assert_eq!((flow.flow(road), flow.total_cost()), (Some(3), 7.5));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn min_cost_flow<G: Petgraph<EdgeType = Directed>, C: Number, A: Number>(
    graph: G,
    supply: impl FnMut(G::NodeId) -> A,
    arc: impl FnMut(G::EdgeRef) -> FlowArc<C, A>,
) -> FlowOutcome<C, A, PetgraphIds<G>> {
    min_cost_flow_with(graph, supply, arc, &Options::default())
}

/// [`min_cost_flow`] with a choice of method and limits.
///
/// # Errors
/// As for [`min_cost_flow`], or a limit stopped the solve.
pub fn min_cost_flow_with<G: Petgraph<EdgeType = Directed>, C: Number, A: Number>(
    graph: G,
    supply: impl FnMut(G::NodeId) -> A,
    arc: impl FnMut(G::EdgeRef) -> FlowArc<C, A>,
    options: &Options,
) -> FlowOutcome<C, A, PetgraphIds<G>> {
    crate::min_cost_flow_with(&Network::from_petgraph(graph, supply, arc)?, options)
}

/// The cheapest way to send `value` from `source` to `sink`.
///
/// # Errors
/// As for [`Network::from_petgraph`] and [`crate::min_cost_flow_of_value`].
pub fn min_cost_flow_of_value<G: Petgraph<EdgeType = Directed>, C: Number, A: Number>(
    graph: G,
    source: G::NodeId,
    sink: G::NodeId,
    value: A,
    arc: impl FnMut(G::EdgeRef) -> FlowArc<C, A>,
) -> FlowOutcome<C, A, PetgraphIds<G>> {
    min_cost_flow_of_value_with(graph, source, sink, value, arc, &Options::default())
}

/// [`min_cost_flow_of_value`] with a choice of method and limits.
///
/// # Errors
/// As for [`min_cost_flow_of_value`], or a limit stopped the solve.
pub fn min_cost_flow_of_value_with<G: Petgraph<EdgeType = Directed>, C: Number, A: Number>(
    graph: G,
    source: G::NodeId,
    sink: G::NodeId,
    value: A,
    arc: impl FnMut(G::EdgeRef) -> FlowArc<C, A>,
    options: &Options,
) -> FlowOutcome<C, A, PetgraphIds<G>> {
    let network = Network::from_petgraph(graph, |_| A::default(), arc)?;
    crate::min_cost_flow_of_value_with(&network, source, sink, value, options)
}

/// The cheapest of the largest flows from `source` to `sink`.
///
/// # Errors
/// As for [`Network::from_petgraph`] and [`crate::min_cost_max_flow`].
pub fn min_cost_max_flow<G: Petgraph<EdgeType = Directed>, C: Number, A: Number>(
    graph: G,
    source: G::NodeId,
    sink: G::NodeId,
    arc: impl FnMut(G::EdgeRef) -> FlowArc<C, A>,
) -> DeliveryOutcome<C, A, PetgraphIds<G>> {
    min_cost_max_flow_with(graph, source, sink, arc, &Options::default())
}

/// [`min_cost_max_flow`] with a choice of method and limits.
///
/// # Errors
/// As for [`min_cost_max_flow`], or a limit stopped the solve.
pub fn min_cost_max_flow_with<G: Petgraph<EdgeType = Directed>, C: Number, A: Number>(
    graph: G,
    source: G::NodeId,
    sink: G::NodeId,
    arc: impl FnMut(G::EdgeRef) -> FlowArc<C, A>,
    options: &Options,
) -> DeliveryOutcome<C, A, PetgraphIds<G>> {
    crate::min_cost_max_flow_with(
        &Network::from_petgraph(graph, |_| A::default(), arc)?,
        source,
        sink,
        options,
    )
}

/// The cheapest of the flows that meet the most demand.
///
/// # Errors
/// As for [`Network::from_petgraph`] and [`crate::max_delivery`].
pub fn max_delivery<G: Petgraph<EdgeType = Directed>, C: Number, A: Number>(
    graph: G,
    supply: impl FnMut(G::NodeId) -> A,
    arc: impl FnMut(G::EdgeRef) -> FlowArc<C, A>,
) -> DeliveryOutcome<C, A, PetgraphIds<G>> {
    max_delivery_with(graph, supply, arc, &Options::default())
}

/// [`max_delivery`] with a choice of method and limits.
///
/// # Errors
/// As for [`max_delivery`], or a limit stopped the solve.
pub fn max_delivery_with<G: Petgraph<EdgeType = Directed>, C: Number, A: Number>(
    graph: G,
    supply: impl FnMut(G::NodeId) -> A,
    arc: impl FnMut(G::EdgeRef) -> FlowArc<C, A>,
    options: &Options,
) -> DeliveryOutcome<C, A, PetgraphIds<G>> {
    crate::max_delivery_with(&Network::from_petgraph(graph, supply, arc)?, options)
}

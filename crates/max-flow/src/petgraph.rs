//! Flows and cuts on petgraph graphs, answered in the graph's own ids. The edges of an undirected
//! graph carry flow either way. A closure is called for each direction, with the end that the flow
//! leaves as `source`, and a filter may bar one direction alone.
//!
//! For edits, several terminals, node capacities or a check of the answer, build the
//! network with [`FlowNetwork::from_petgraph`].

use arcwise_graph_core::machinery::{error_in_ids, ids_of};
use arcwise_graph_core::max_flow::{
    Bounds, CirculationOutcome, Cut, CutOutcome, CutTree, FlowNetwork, MaxFlowOutcome,
};
use arcwise_graph_core::{
    Cause, Ids, InputError, NodeId, Number, Petgraph, PetgraphIds, Place, SolveError, Topology,
    WeightedGraph,
};
use petgraph::Directed;

use crate::options::Options;
use crate::questions::closure::{self, Closure};
use crate::questions::disjoint_paths::{self, DisjointPaths};
use crate::questions::global_cuts;
use crate::questions::matching::{self, Matching};
use crate::solver::{self, RunError, unplaced};

type Built<A, I> = Result<FlowNetwork<A, I>, InputError<<I as Ids>::Node, <I as Ids>::Arc>>;
type Selected<W, I> = Result<Closure<W, I>, RunError<I>>;

fn between<G: Petgraph, A: Number, B: Into<Bounds<A>>>(
    graph: G,
    source: G::NodeId,
    sink: G::NodeId,
    bounds: impl FnMut(G::EdgeRef) -> B,
) -> Built<A, PetgraphIds<G>> {
    let mut network = FlowNetwork::from_petgraph(graph, bounds)?;
    network.add_source(source)?;
    network.add_sink(sink)?;
    Ok(network)
}

/// A maximum flow with both extreme cuts, given each edge's capacity or [`Bounds`].
///
/// # Errors
/// As for [`FlowNetwork::from_petgraph`] and [`crate::max_flow`], or `source` is `sink`.
///
/// ```
/// let mut graph = petgraph::Graph::new();
/// let [well, pump, town] = ["well", "pump", "town"].map(|name| graph.add_node(name));
/// graph.add_edge(well, pump, 7.5);
/// let main = graph.add_edge(pump, town, 4.0);
/// let flow = arcwise_max_flow::petgraph::max_flow(&graph, well, town, |edge| *edge.weight())?;
/// assert_eq!(flow.value(), 4.0);
/// assert!(flow.smallest_cut().arcs().eq([main]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn max_flow<G: Petgraph, A: Number, B: Into<Bounds<A>>>(
    graph: G,
    source: G::NodeId,
    sink: G::NodeId,
    capacity: impl FnMut(G::EdgeRef) -> B,
) -> MaxFlowOutcome<A, PetgraphIds<G>> {
    max_flow_with(graph, source, sink, capacity, &Options::default())
}

/// [`max_flow`] with a chosen method or limits.
///
/// # Errors
/// As for [`max_flow`], and `Stopped` if a limit ends the solve.
pub fn max_flow_with<G: Petgraph, A: Number, B: Into<Bounds<A>>>(
    graph: G,
    source: G::NodeId,
    sink: G::NodeId,
    capacity: impl FnMut(G::EdgeRef) -> B,
    options: &Options,
) -> MaxFlowOutcome<A, PetgraphIds<G>> {
    solver::max_flow_with(&between(graph, source, sink, capacity)?, options)
}

/// The minimum cut with the largest source side, given each edge's capacity or [`Bounds`].
///
/// # Errors
/// As for [`max_flow`].
pub fn min_cut<G: Petgraph, A: Number, B: Into<Bounds<A>>>(
    graph: G,
    source: G::NodeId,
    sink: G::NodeId,
    capacity: impl FnMut(G::EdgeRef) -> B,
) -> CutOutcome<A, PetgraphIds<G>> {
    min_cut_with(graph, source, sink, capacity, &Options::default())
}

/// [`min_cut`] with a chosen method or limits.
///
/// # Errors
/// As for [`min_cut`], and `Stopped` if a limit ends the solve.
pub fn min_cut_with<G: Petgraph, A: Number, B: Into<Bounds<A>>>(
    graph: G,
    source: G::NodeId,
    sink: G::NodeId,
    capacity: impl FnMut(G::EdgeRef) -> B,
    options: &Options,
) -> CutOutcome<A, PetgraphIds<G>> {
    solver::min_cut_with(&between(graph, source, sink, capacity)?, options)
}

/// Any flow that meets each node's `supply` and each edge's capacity or [`Bounds`].
///
/// # Errors
/// As for [`FlowNetwork::from_petgraph`] and [`crate::circulation`], or a supply is not finite.
pub fn circulation<G: Petgraph, A: Number, B: Into<Bounds<A>>>(
    graph: G,
    supply: impl FnMut(G::NodeId) -> A,
    bounds: impl FnMut(G::EdgeRef) -> B,
) -> CirculationOutcome<A, PetgraphIds<G>> {
    circulation_with(graph, supply, bounds, &Options::default())
}

/// [`circulation`] with limits.
///
/// # Errors
/// As for [`circulation`], and `Stopped` if a limit ends the solve.
pub fn circulation_with<G: Petgraph, A: Number, B: Into<Bounds<A>>>(
    graph: G,
    mut supply: impl FnMut(G::NodeId) -> A,
    bounds: impl FnMut(G::EdgeRef) -> B,
    options: &Options,
) -> CirculationOutcome<A, PetgraphIds<G>> {
    let mut network = FlowNetwork::from_petgraph(graph, bounds)?;
    graph.node_identifiers().try_for_each(|node| network.set_supply(node, supply(node)))?;
    solver::circulation_with(&network, options)
}

/// The most paths from `source` to `sink` that share no edge.
///
/// # Errors
/// The graph lacks either node, or they are the same.
pub fn edge_disjoint_paths<G: Petgraph>(
    graph: G,
    source: G::NodeId,
    sink: G::NodeId,
) -> Result<DisjointPaths<PetgraphIds<G>>, RunError<PetgraphIds<G>>> {
    edge_disjoint_paths_with(graph, source, sink, &Options::default())
}

/// [`edge_disjoint_paths`] with a chosen method or limits.
///
/// # Errors
/// As for [`edge_disjoint_paths`], and `Stopped` if a limit ends the solve.
pub fn edge_disjoint_paths_with<G: Petgraph>(
    graph: G,
    source: G::NodeId,
    sink: G::NodeId,
    options: &Options,
) -> Result<DisjointPaths<PetgraphIds<G>>, RunError<PetgraphIds<G>>> {
    disjoint_paths::edge_disjoint_paths_with(&between(graph, source, sink, |_| 1_u8)?, options)
}

/// A maximum matching between the nodes for which `is_left` holds and the rest. The direction of
/// an edge does not matter, and the edges are those that `edge_references` lists.
///
/// # Errors
/// An edge has both ends on one side.
pub fn bipartite_matching<G: Petgraph>(
    graph: G,
    is_left: impl FnMut(G::NodeId) -> bool,
) -> Result<Matching<PetgraphIds<G>>, RunError<PetgraphIds<G>>> {
    bipartite_matching_with(graph, is_left, &Options::default())
}

/// [`bipartite_matching`] with a chosen method or limits.
///
/// # Errors
/// As for [`bipartite_matching`], and `Stopped` if a limit ends the solve.
pub fn bipartite_matching_with<G: Petgraph>(
    graph: G,
    is_left: impl FnMut(G::NodeId) -> bool,
    options: &Options,
) -> Result<Matching<PetgraphIds<G>>, RunError<PetgraphIds<G>>> {
    matching_on(WeightedGraph::from_listed_edges(graph, |_| 1_u8)?.topology(), is_left, options)
}

fn matching_on<I: Ids>(
    topology: &Topology<I>,
    is_left: impl FnMut(I::Node) -> bool,
    options: &Options,
) -> Result<Matching<I>, RunError<I>> {
    let is_left: Vec<bool> = topology.nodes().map(is_left).collect();
    let edges = topology.arcs().zip(topology.all_ends()).map(|(edge, (a, b))| {
        match (is_left[a.index()], is_left[b.index()]) {
            (true, false) => Ok((a.index(), b.index())),
            (false, true) => Ok((b.index(), a.index())),
            _ => Err(InputError::new(
                Place::Arc(edge),
                Cause::Unsupported,
                "both its ends are on one side",
            )),
        }
    });
    // Every node has a place on both sides, and is without edges on one of them.
    let (edges, count) = (edges.collect::<Result<Vec<_>, _>>()?, is_left.len());
    let found = matching::bipartite_matching_with(count, count, edges, options)
        .map_err(unplaced::<I, _, _>)?;
    let ids = ids_of(topology);
    Ok(Matching {
        edges: found.edges.iter().map(|&edge| ids.arc(edge)).collect(),
        pairs: found.pairs.iter().map(|&(left, right)| (ids.node(left), ids.node(right))).collect(),
        left_cover: nodes_in(ids, &found.left_cover),
        right_cover: nodes_in(ids, &found.right_cover),
    })
}

/// The smallest set of greatest total `weight` that holds the target of every edge whose source it
/// holds.
///
/// # Errors
/// As for [`crate::max_weight_closure`].
pub fn max_weight_closure<G: Petgraph<EdgeType = Directed>, A: Number>(
    graph: G,
    weight: impl FnMut(G::NodeId) -> A,
) -> Selected<A::Wide, PetgraphIds<G>> {
    max_weight_closure_with(graph, weight, &Options::default())
}

/// [`max_weight_closure`] with a chosen method or limits.
///
/// # Errors
/// As for [`max_weight_closure`], and `Stopped` if a limit ends the solve.
pub fn max_weight_closure_with<G: Petgraph<EdgeType = Directed>, A: Number>(
    graph: G,
    weight: impl FnMut(G::NodeId) -> A,
    options: &Options,
) -> Selected<A::Wide, PetgraphIds<G>> {
    let network = FlowNetwork::from_petgraph(graph, |_| 1_u8)?;
    let (topology, ids) = (network.topology(), ids_of(network.topology()));
    let requirements = topology.all_ends().map(|(tail, head)| (tail.index(), head.index()));
    match closure::max_weight_closure_with(topology.nodes().map(weight), requirements, options) {
        Ok(found) => Ok(Closure { nodes: nodes_in(ids, &found.nodes), weight: found.weight }),
        Err(SolveError::Invalid(error)) => Err(error_in_ids(&error, ids).into()),
        Err(other) => Err(unplaced::<PetgraphIds<G>, _, _>(other)),
    }
}

fn nodes_in<I: Ids>(ids: &I, positions: &[NodeId]) -> Vec<I::Node> {
    positions.iter().map(|&node| ids.node(node)).collect()
}

/// The least cut between any two nodes, given each edge's capacity. See [`crate::global_min_cut`].
///
/// # Errors
/// As there, and as for [`FlowNetwork::from_petgraph`].
///
/// ```
/// let graph = petgraph::graph::UnGraph::<(), u8>::from_edges([(0, 1, 5), (1, 2, 3), (2, 0, 1)]);
/// let cut = arcwise_max_flow::petgraph::global_min_cut(&graph, |edge| *edge.weight())?;
/// assert_eq!(cut.capacity(), 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn global_min_cut<G: Petgraph, A: Number>(
    graph: G,
    capacity: impl FnMut(G::EdgeRef) -> A,
) -> Result<Cut<A, PetgraphIds<G>>, RunError<PetgraphIds<G>>> {
    global_min_cut_with(graph, capacity, &Options::default())
}

/// [`global_min_cut`] with limits.
///
/// # Errors
/// As for [`global_min_cut`], and `Stopped` if a limit ends the solve.
pub fn global_min_cut_with<G: Petgraph, A: Number>(
    graph: G,
    capacity: impl FnMut(G::EdgeRef) -> A,
    options: &Options,
) -> Result<Cut<A, PetgraphIds<G>>, RunError<PetgraphIds<G>>> {
    global_cuts::global_min_cut_with(&FlowNetwork::from_petgraph(graph, capacity)?, options)
}

/// The Gomory-Hu tree of an undirected graph, given each edge's capacity. See [`crate::cut_tree`].
///
/// # Errors
/// As there, and as for [`FlowNetwork::from_petgraph`].
///
/// ```
/// let graph = petgraph::graph::UnGraph::<(), u8>::from_edges([(0, 1, 5), (1, 2, 3), (2, 0, 1)]);
/// let tree = arcwise_max_flow::petgraph::cut_tree(&graph, |edge| *edge.weight())?;
/// assert_eq!(tree.capacity_between(0, 1), Some(6));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn cut_tree<G: Petgraph, A: Number>(
    graph: G,
    capacity: impl FnMut(G::EdgeRef) -> A,
) -> Result<CutTree<A, PetgraphIds<G>>, RunError<PetgraphIds<G>>> {
    cut_tree_with(graph, capacity, &Options::default())
}

/// [`cut_tree`] with limits.
///
/// # Errors
/// As for [`cut_tree`], and `Stopped` if a limit ends the solve.
pub fn cut_tree_with<G: Petgraph, A: Number>(
    graph: G,
    capacity: impl FnMut(G::EdgeRef) -> A,
    options: &Options,
) -> Result<CutTree<A, PetgraphIds<G>>, RunError<PetgraphIds<G>>> {
    global_cuts::cut_tree_with(&FlowNetwork::from_petgraph(graph, capacity)?, options)
}

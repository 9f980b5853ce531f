//! One-call functions for petgraph graphs. Answers are in the graph's own ids.
//!
//! To solve more than once, or for [`weight_ranges`](crate::weight_ranges), copy the graph with
//! [`WeightedGraph::from_petgraph`] and use the crate's other functions on the copy.

use crate::{
    ArborescenceOutcome, ForestOutcome, Number, Options, Petgraph, PetgraphIds, WeightedGraph,
};

/// A minimum spanning forest. Direction has no meaning here: as in petgraph's `min_spanning_tree`,
/// `weight` and any filter see each edge as `edge_references` lists it. An undirected `Csr` lists an
/// edge from both ends, and the lighter listing counts.
///
/// # Errors
/// A weight is NaN or negative infinity, the graph is past the size limits, or the total weight overflows.
///
/// ```
/// use petgraph::graph::UnGraph;
///
/// let mut cables = UnGraph::new_undirected();
/// let [a, b, c] = ["a", "b", "c"].map(|name| cables.add_node(name));
/// let short = [cables.add_edge(a, b, 1.5), cables.add_edge(b, c, 2.0)];
/// cables.add_edge(a, c, 2.5);
///
/// let forest = arcwise_mst::petgraph::spanning_forest(&cables, |edge| *edge.weight())?;
/// assert!(forest.edges().eq(short));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn spanning_forest<G: Petgraph, W: Number>(
    graph: G,
    weight: impl FnMut(G::EdgeRef) -> W,
) -> ForestOutcome<W, PetgraphIds<G>> {
    spanning_forest_with(graph, weight, &Options::default())
}

/// [`spanning_forest`] with a sense, method or limits.
///
/// # Errors
/// As for [`spanning_forest`], or a limit ended the solve.
pub fn spanning_forest_with<G: Petgraph, W: Number>(
    graph: G,
    weight: impl FnMut(G::EdgeRef) -> W,
    options: &Options,
) -> ForestOutcome<W, PetgraphIds<G>> {
    crate::spanning_forest_with(&WeightedGraph::from_listed_edges(graph, weight)?, options)
}

/// See [`crate::arborescence`]. `weight` is called once for each direction in which an edge can be
/// followed.
///
/// # Errors
/// As there, or a weight is NaN or negative infinity.
pub fn arborescence<G: Petgraph, W: Number>(
    graph: G,
    root: G::NodeId,
    weight: impl FnMut(G::EdgeRef) -> W,
) -> ArborescenceOutcome<W, PetgraphIds<G>> {
    arborescence_with(graph, root, weight, &Options::default())
}

/// [`arborescence`] with a sense or limits.
///
/// # Errors
/// As for [`arborescence`], or a limit ended the solve.
pub fn arborescence_with<G: Petgraph, W: Number>(
    graph: G,
    root: G::NodeId,
    weight: impl FnMut(G::EdgeRef) -> W,
    options: &Options,
) -> ArborescenceOutcome<W, PetgraphIds<G>> {
    crate::arborescence_with(&WeightedGraph::from_petgraph(graph, weight)?, root, options)
}

//! The one place that knows petgraph's visit traits: it numbers a graph's nodes and edges, and
//! keeps the tables that lead back to their ids.

mod edges;
mod ids;

use std::fmt::Debug;

use petgraph::visit::{
    EdgeRef, GraphBase, GraphProp, IntoEdges, IntoNodeIdentifiers, NodeIndexable,
};

use crate::{Direction, InputError, Topology};
pub(crate) use edges::{Directions, Edges};
pub(crate) use ids::Alias;
pub use ids::GraphIds;

/// A borrowed petgraph graph that problems can be read from: `&Graph`, `&StableGraph`,
/// `&GraphMap`, `&Csr`, `&MatrixGraph`, or a filtered or reversed view of one.
///
/// # Undirected graphs
/// Paths and flows see an edge as petgraph's own searches do: from each end, by `edges`, with that
/// end as its `source`. So the caller's closure is called once for each direction and may give each
/// its own data, and a filter may bar one direction alone.
///
/// Where direction has no meaning, as in a spanning tree or an assignment, an edge is seen as
/// `edge_references` lists it, as in petgraph's `min_spanning_tree`.
///
/// Answers name an edge by the id that `edge_references` gives first. A `GraphMap`, `MatrixGraph` or
/// `Csr` has another id for the other direction, and look-ups take either.
pub trait Petgraph:
    IntoEdges<NodeId: Ord + Debug, EdgeId: Ord + Debug>
    + IntoNodeIdentifiers
    + NodeIndexable
    + GraphProp
{
}

impl<G> Petgraph for G where
    G: IntoEdges<NodeId: Ord + Debug, EdgeId: Ord + Debug>
        + IntoNodeIdentifiers
        + NodeIndexable
        + GraphProp
{
}

/// The [`GraphIds`] of the petgraph graph `G`.
pub type PetgraphIds<G> = GraphIds<<G as GraphBase>::NodeId, <G as GraphBase>::EdgeId>;

/// One of the two arcs that stand for an undirected edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Way {
    /// From the edge's source to its target.
    Forward,
    /// From the edge's target to its source.
    Backward,
}

/// The end of `edge` that is not `node`.
#[inline]
pub fn far_end<G: Petgraph>(edge: G::EdgeRef, node: G::NodeId) -> G::NodeId {
    if edge.source() == node { edge.target() } else { edge.source() }
}

pub(crate) fn direction(graph: impl Petgraph) -> Direction {
    if graph.is_directed() { Direction::Directed } else { Direction::Undirected }
}

impl<N: Copy + Ord + Debug, E: Copy + Ord + Debug> Topology<GraphIds<N, E>> {
    /// Calls `visit` once for each edge, in the direction in which it is first listed.
    pub(crate) fn from_petgraph<G: Petgraph<NodeId = N, EdgeId = E>>(
        graph: G,
        mut visit: impl FnMut(G::EdgeRef) -> Result<(), InputError<N, E>>,
    ) -> Result<Self, InputError<N, E>> {
        let first = |edge, _, way| if way == Way::Forward { visit(edge) } else { Ok(()) };
        Ok(Edges::read(graph, Directions::Listed, first)?.into_topology())
    }
}

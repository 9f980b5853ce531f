//! Maximum-flow problems from petgraph graphs.

use std::fmt::Debug;

use petgraph::visit::EdgeRef;

use super::network::FlowNetworkParts;
use super::{Bounds, FlowNetwork};
use crate::base::Erase;
use crate::petgraph_adapter::{Directions, Edges};
use crate::{Direction, GraphIds, InputError, Number, Petgraph, Place, Way};

impl<A: Number, N, E> FlowNetwork<A, GraphIds<N, E>>
where
    N: Copy + Ord + Debug,
    E: Copy + Ord + Debug,
{
    /// Copies a petgraph graph, calling `bounds` for the capacity or [`Bounds`] of each edge. Every
    /// node is inner until it is made a source or a sink.
    ///
    /// The edges of an undirected graph are undirected, and `bounds` is called for each direction:
    /// see [`Petgraph`]. A direction that a filter bars has the capacity 0.
    ///
    /// # Errors
    /// [`add_arc`](FlowNetwork::add_arc) would refuse an edge's bounds, or the graph is past the
    /// size limits.
    pub fn from_petgraph<G: Petgraph<NodeId = N, EdgeId = E>, B: Into<Bounds<A>>>(
        graph: G,
        mut bounds: impl FnMut(G::EdgeRef) -> B,
    ) -> Result<Self, InputError<N, E>> {
        let mut parts = FlowNetworkParts::new(A::Wide::KIND);
        parts.capacities.reserve(graph.edge_references().size_hint().0);
        let barred = Some(A::Wide::default().to_scalar());
        let mut backs = Vec::new();
        let edges = Edges::read(graph, Directions::All, |edge, at, way| {
            let mut bounds = bounds(edge).into();
            if !graph.is_directed() {
                bounds.direction = Direction::Undirected;
            }
            let mut bounds = bounds.checked(Place::Arc(edge.id()))?;
            let capacity = bounds.capacity;
            if at == parts.capacities.values().len() {
                bounds.capacity = if way == Way::Forward { capacity } else { barred };
                parts.push(&bounds);
                if !graph.is_directed() {
                    backs.push(barred);
                }
            }
            // A loop is visited only once.
            if way == Way::Backward || (!graph.is_directed() && edge.source() == edge.target()) {
                backs[at] = capacity;
            }
            Ok(())
        })?;
        for (at, back) in backs.into_iter().enumerate() {
            if back != parts.capacities(true).get(at) {
                parts.set_back(at, back);
            }
        }
        Ok(Self::from_parts(edges.into_topology(), parts))
    }
}

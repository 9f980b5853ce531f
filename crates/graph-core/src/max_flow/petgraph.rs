//! Maximum-flow problems from petgraph graphs.

use std::fmt::Debug;

use petgraph::visit::EdgeRef;

use super::network::FlowNetworkParts;
use super::{Bounds, FlowNetwork};
use crate::{Direction, GraphIds, InputError, Number, Petgraph, Place, Topology};

impl<A: Number, N, E> FlowNetwork<A, GraphIds<N, E>>
where
    N: Copy + Ord + Debug,
    E: Copy + Ord + Debug,
{
    /// Copies a petgraph graph, calling `bounds` for the capacity or [`Bounds`] of each edge. The
    /// edges of an undirected graph are undirected. Every node is inner until it is made a source
    /// or a sink.
    ///
    /// # Errors
    /// [`add_arc`](FlowNetwork::add_arc) would refuse an edge's bounds, or the graph is past the
    /// size limits.
    pub fn from_petgraph<G: Petgraph<NodeId = N, EdgeId = E>, B: Into<Bounds<A>>>(
        graph: G,
        mut bounds: impl FnMut(G::EdgeRef) -> B,
    ) -> Result<Self, InputError<N, E>> {
        let mut parts = FlowNetworkParts::new::<A>();
        let topology = Topology::from_petgraph(graph, |edge| {
            let mut bounds = bounds(edge).into();
            if !graph.is_directed() {
                bounds.direction = Direction::Undirected;
            }
            parts.push(&bounds.checked(Place::Arc(edge.id()))?);
            Ok(())
        })?;
        Ok(Self::from_parts(topology, parts))
    }
}

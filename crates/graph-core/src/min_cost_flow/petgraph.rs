//! Minimum-cost flow problems from petgraph graphs.

use std::fmt::Debug;
use std::marker::PhantomData;

use petgraph::visit::EdgeRef;
use petgraph::{Directed, Undirected};

use super::network::{Closed, NetworkParts};
use super::{FlowArc, Network};
use crate::machinery::finite;
use crate::{GraphIds, InputError, Number, Petgraph, Place, Topology, Way};

impl<C: Number, A: Number, N, E> Network<C, A, GraphIds<N, E>>
where
    N: Copy + Ord + Debug,
    E: Copy + Ord + Debug,
{
    /// Copies a directed petgraph graph, calling `supply` for each node and `arc` for each edge.
    ///
    /// # Errors
    /// A number is not finite, bounds cross, or the graph is past the size limits.
    pub fn from_petgraph<G: Petgraph<NodeId = N, EdgeId = E, EdgeType = Directed>>(
        graph: G,
        supply: impl FnMut(N) -> A,
        arc: impl FnMut(G::EdgeRef) -> FlowArc<C, A>,
    ) -> Result<Self, InputError<N, E>> {
        Self::copy(graph, supply, arc, |edge| [edge])
    }

    fn copy<G: Petgraph<NodeId = N>, const ARCS: usize>(
        graph: G,
        mut supply: impl FnMut(N) -> A,
        mut arc: impl FnMut(G::EdgeRef) -> FlowArc<C, A>,
        arc_ids: impl Fn(G::EdgeId) -> [E; ARCS],
    ) -> Result<Self, InputError<N, E>> {
        let (mut parts, mut closed) = (NetworkParts::new::<C, A>(0), Closed::new());
        let topology = Topology::from_petgraph(graph, |edge| {
            let (data, ids) = (arc(edge), arc_ids(edge.id()));
            for id in ids {
                parts.push(data.checked(Place::Arc(id))?, &mut closed);
            }
            Ok(ids)
        })?;
        for node in topology.nodes() {
            parts.supplies.push(finite(supply(node), "supply", Place::Node(node))?);
        }
        Ok(Self { topology, parts, closed, numbers: PhantomData })
    }
}

impl<C: Number, A: Number, N, E> Network<C, A, GraphIds<N, (E, Way)>>
where
    N: Copy + Ord + Debug,
    E: Copy + Ord + Debug,
{
    /// Copies an undirected petgraph graph. Each edge becomes two opposite arcs with the same
    /// cost and bounds, named `(edge, Way::Forward)` and `(edge, Way::Backward)`.
    ///
    /// # Errors
    /// A number is not finite, bounds cross, or the graph is past the size limits.
    pub fn from_undirected_petgraph<G: Petgraph<NodeId = N, EdgeId = E, EdgeType = Undirected>>(
        graph: G,
        supply: impl FnMut(N) -> A,
        arc: impl FnMut(G::EdgeRef) -> FlowArc<C, A>,
    ) -> Result<Self, InputError<N, (E, Way)>> {
        Self::copy(graph, supply, arc, |edge| [(edge, Way::Forward), (edge, Way::Backward)])
    }
}

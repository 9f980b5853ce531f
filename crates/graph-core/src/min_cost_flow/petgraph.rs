//! Minimum-cost flow problems from petgraph graphs.

use std::fmt::Debug;
use std::marker::PhantomData;

use petgraph::visit::EdgeRef;
use petgraph::{Directed, Undirected};

use super::network::{Closed, NetworkParts};
use super::{FlowArc, Network};
use crate::base::{Ends, finite};
use crate::petgraph_adapter::{Alias, Directions, Edges};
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
        mut arc: impl FnMut(G::EdgeRef) -> FlowArc<C, A>,
    ) -> Result<Self, InputError<N, E>> {
        let (mut parts, mut closed) = (NetworkParts::new::<C, A>(0), Closed::new());
        let topology = Topology::from_petgraph(graph, |edge| {
            parts.push(arc(edge).checked(Place::Arc(edge.id()))?, &mut closed);
            Ok(())
        })?;
        Self::with_supplies(topology, parts, closed, supply)
    }

    fn with_supplies(
        topology: Topology<GraphIds<N, E>>,
        mut parts: NetworkParts,
        closed: Closed,
        mut supply: impl FnMut(N) -> A,
    ) -> Result<Self, InputError<N, E>> {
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
    /// Copies an undirected petgraph graph. Each edge becomes two opposite arcs, named
    /// `(edge, Way::Forward)` and `(edge, Way::Backward)`, and `arc` is called for each. A direction
    /// that a filter bars has no arc.
    ///
    /// # Errors
    /// A number is not finite, bounds cross, or the graph is past the size limits.
    pub fn from_undirected_petgraph<G: Petgraph<NodeId = N, EdgeId = E, EdgeType = Undirected>>(
        graph: G,
        supply: impl FnMut(N) -> A,
        mut arc: impl FnMut(G::EdgeRef) -> FlowArc<C, A>,
    ) -> Result<Self, InputError<N, (E, Way)>> {
        let mut ways = Vec::new();
        let edges = Edges::read(graph, Directions::All, |edge, at, way| {
            ways.resize(ways.len().max(at + 1), [None; 2]);
            let is_loop = edge.source() == edge.target();
            ways[at][way as usize..=way as usize + usize::from(is_loop)].fill(Some(arc(edge)));
            Ok(())
        })?;

        let (mut parts, mut closed) = (NetworkParts::new::<C, A>(0), Closed::new());
        let mut dense = Topology::from_ends(Ends::without_arcs(edges.nodes.len()));
        let (mut ids, mut positions) = (Vec::new(), vec![[None; 2]; ways.len()]);
        for (at, ways) in ways.into_iter().enumerate() {
            let mut ends = (edges.ends.tails[at].into(), edges.ends.heads[at].into());
            for (data, way) in ways.into_iter().zip([Way::Forward, Way::Backward]) {
                if let Some(data) = data {
                    let id = (edges.ids[at], way);
                    parts.push(data.checked(Place::Arc(id))?, &mut closed);
                    let added = dense.add_arc(ends.0, ends.1).map_err(InputError::unplaced)?;
                    positions[at][way as usize] = Some(added);
                    ids.push(id);
                }
                ends = (ends.1, ends.0);
            }
        }
        let mut aliases = Vec::new();
        for (id, at) in edges.back_ids {
            for (arc, way) in positions[at].into_iter().zip([Way::Backward, Way::Forward]) {
                match arc {
                    // An edge that is listed only from its head has just this id.
                    Some(arc) if id == edges.ids[at] => ids[arc.index()] = (id, way),
                    Some(arc) => aliases.push(((id, way), Alias { arc, is_reversed: false })),
                    None => {}
                }
            }
        }
        let topology = Topology { ends: dense.ends, ids: GraphIds::new(edges.nodes, ids, aliases) };
        Self::with_supplies(topology, parts, closed, supply)
    }
}

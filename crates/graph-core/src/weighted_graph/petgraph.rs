//! Weighted graphs from petgraph graphs.

use std::fmt::Debug;

use petgraph::visit::EdgeRef;

use super::{WeightedGraph, WeightedParts, open_weight};
use crate::base::{Erase, Values, is_finite};
use crate::petgraph_adapter::{Directions, Edges, direction};
use crate::{GraphIds, InputError, Number, Petgraph, Place, Way};

impl<W: Number, N: Copy + Ord + Debug, E: Copy + Ord + Debug> WeightedGraph<W, GraphIds<N, E>> {
    /// Copies a petgraph graph, calling `weight` once for each direction in which an edge can be
    /// followed. See [`Petgraph`] on undirected graphs.
    ///
    /// # Errors
    /// A weight is NaN or negative infinity, or the graph is past the size limits.
    pub fn from_petgraph<G: Petgraph<NodeId = N, EdgeId = E>>(
        graph: G,
        weight: impl FnMut(G::EdgeRef) -> W,
    ) -> Result<Self, InputError<N, E>> {
        Self::copy(graph, Directions::All, weight)
    }

    /// The same for a spanning forest alone, which needs only the listed direction of each edge.
    #[doc(hidden)]
    pub fn from_listed_edges<G: Petgraph<NodeId = N, EdgeId = E>>(
        graph: G,
        weight: impl FnMut(G::EdgeRef) -> W,
    ) -> Result<Self, InputError<N, E>> {
        Self::copy(graph, Directions::Listed, weight)
    }

    #[inline(always)]
    fn copy<G: Petgraph<NodeId = N, EdgeId = E>>(
        graph: G,
        directions: Directions,
        mut weight: impl FnMut(G::EdgeRef) -> W,
    ) -> Result<Self, InputError<N, E>> {
        let mut parts = WeightedParts::new(Values::for_type::<W>(), direction(graph));
        parts.weights.reserve(graph.edge_references().size_hint().0);
        let mut is_seen_back = Vec::new();
        let mut edges = Edges::read(graph, directions, |edge, at, way| {
            let weight = Some(weight(edge));
            if let Some(weight) = weight.filter(|&weight| !is_finite(weight)) {
                open_weight::<_, N, _>(weight, Place::Arc(edge.id()))?;
            }
            let weight = weight.filter(|&weight| is_finite(weight));
            if at == parts.weights.len() {
                parts.push(weight.filter(|_| way == Way::Forward));
            }
            if way == Way::Backward {
                parts.set(at, [parts.get(at)[0], weight.map(|x| x.widen().to_scalar())]);
                is_seen_back.resize(parts.weights.len(), false);
                is_seen_back[at] = true;
            }
            Ok(())
        })?;
        if !graph.is_directed() && directions == Directions::All {
            for (at, (tail, head)) in edges.ends.tails.iter().zip(&edges.ends.heads).enumerate() {
                if tail != head && is_seen_back.get(at) != Some(&true) {
                    parts.set(at, [parts.get(at)[0], None]);
                }
            }
        }
        // Of an edge's two listings a minimum spanning tree takes the lighter, so that goes forward.
        for index in 0..if edges.is_listed_twice { edges.back_ids.len() } else { 0 } {
            let at = edges.back_ids[index].1;
            let [forward, backward] = parts.get(at);
            let size = W::Wide::from_scalar;
            if backward.is_some_and(|back| forward.is_none_or(|ahead| size(back) < size(ahead))) {
                edges.reverse(index);
                parts.set(at, [backward, forward]);
            }
        }
        Ok(Self::from_parts(edges.into_topology(), parts))
    }
}

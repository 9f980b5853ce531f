//! The path whose lightest arc is heaviest, with the cut that proves it.

use super::PathError;
#[cfg(feature = "serde")]
use crate::base::FormatVersion;
use crate::base::Parts;
use crate::topology::{ids_of, require_arc, require_node};
use crate::{ArcId, Cause, Dense, Ids, InputError, NodeId, Number, Place, WeightedGraph};

/// What a search for a widest path gives. It is never unbounded.
pub type WidestOutcome<W, I = Dense> = Result<WidestPath<W, I>, PathError<W, I>>;

/// A path whose least weight, its width, is as large as can be.
///
/// The proof is a set of nodes that has the sources and lacks the target. Every path must leave it,
/// and no arc that does is wider than this path.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "", deserialize = "I: Default")))]
pub struct WidestPath<W: Number, I = Dense> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    width: W::Wide,
    nodes: Vec<NodeId>,
    arcs: Vec<ArcId>,
    source_side: Vec<NodeId>,
    #[cfg_attr(feature = "serde", serde(skip))]
    ids: I,
}

impl<W: Number, I: Ids> WidestPath<W, I> {
    /// An answer from the path that leaves `start` along `arcs`, and the source side of its cut.
    ///
    /// # Errors
    /// An id is unknown, or there is no arc.
    pub fn new(
        graph: &WeightedGraph<W, I>,
        start: impl Into<I::Node>,
        arcs: impl IntoIterator<Item = I::Arc>,
        source_side: impl IntoIterator<Item = I::Node>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        let topology = graph.topology();
        let arcs = arcs.into_iter().map(|arc| require_arc(topology, arc));
        let side = source_side.into_iter().map(|node| require_node(topology, node));
        let (arcs, side) = (arcs.collect::<Result<_, _>>()?, side.collect::<Result<_, _>>()?);
        Self::from_positions(graph, require_node(topology, start.into())?, arcs, side)
    }

    /// [`new`](Self::new) for positions that the graph has.
    #[doc(hidden)]
    pub fn from_positions(
        graph: &WeightedGraph<W, I>,
        start: NodeId,
        arcs: Vec<ArcId>,
        source_side: Vec<NodeId>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        let (ends, mut nodes, mut node) = (graph.topology().parts(), vec![start], start.index());
        let weights = arcs.iter().map(|arc| arc.index()).map(|arc| -> W::Wide {
            let weight = graph.parts().weights_from(ends, arc, node).wide(arc);
            let (tail, head) = (ends.tails[arc] as usize, ends.heads[arc] as usize);
            node = if node == tail { head } else { tail };
            nodes.push(node.into());
            weight
        });
        let Some(width) = weights.reduce(|a, b| if b < a { b } else { a }) else {
            let detail = "a path without arcs has no width";
            return Err(InputError::new(Place::Problem, Cause::WrongLength, detail));
        };
        Ok(Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            width,
            nodes,
            arcs,
            source_side,
            ids: ids_of(graph.topology()).clone(),
        })
    }

    /// The least weight on the path.
    pub fn width(&self) -> W::Wide {
        self.width
    }

    /// The nodes from start to end: one more than there are arcs.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = I::Node> + DoubleEndedIterator + Clone {
        self.nodes.iter().map(|&node| self.ids.node(node))
    }

    /// The arcs from start to end.
    pub fn arcs(&self) -> impl ExactSizeIterator<Item = I::Arc> + DoubleEndedIterator + Clone {
        self.arcs.iter().map(|&arc| self.ids.arc(arc))
    }

    /// The nodes on the sources' side of the cut.
    pub fn source_side(&self) -> impl ExactSizeIterator<Item = I::Node> + Clone {
        self.source_side.iter().map(|&node| self.ids.node(node))
    }
}

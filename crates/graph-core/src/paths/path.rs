//! A path, and the closed path that shows distances to have no lower bound.

use std::fmt;

#[cfg(feature = "serde")]
use crate::base::FormatVersion;
use crate::base::{Erase, Exact, Parts};
use crate::topology::{ids_of, require_arc, require_node};
use crate::{
    ArcId, Cause, Dense, Direction, Ids, InputError, NodeId, Number, Place, WeightedGraph,
};

/// Arcs that follow one another, with the nodes that they pass and their total weight.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "", deserialize = "I: Default")))]
pub struct Path<W: Number, I = Dense> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    length: W::Wide,
    nodes: Vec<NodeId>,
    arcs: Vec<ArcId>,
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(super) ids: I,
}

impl<W: Number, I: Ids> Path<W, I> {
    /// The path that leaves `start` along `arcs`.
    ///
    /// # Errors
    /// An id is unknown, an arc is closed or does not leave the node before it, or the length overflows.
    pub fn new(
        graph: &WeightedGraph<W, I>,
        start: impl Into<I::Node>,
        arcs: impl IntoIterator<Item = I::Arc>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        let start = require_node(graph.topology(), start.into())?;
        let arcs = arcs.into_iter().map(|arc| require_arc(graph.topology(), arc));
        Self::from_positions(graph, start, arcs.collect::<Result<_, _>>()?)
    }

    /// [`new`](Self::new) for positions that the graph has.
    #[doc(hidden)]
    pub fn from_positions(
        graph: &WeightedGraph<W, I>,
        start: NodeId,
        arcs: Vec<ArcId>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        let (ends, ids) = (graph.topology().parts(), ids_of(graph.topology()));
        let (parts, is_directed) = (graph.parts(), graph.direction() == Direction::Directed);
        let mut nodes = Vec::with_capacity(arcs.len() + 1);
        nodes.push(start);
        let mut length = Exact::ZERO;
        let mut node = start.index();
        for &arc in &arcs {
            let (tail, head) = (ends.tails[arc.index()] as usize, ends.heads[arc.index()] as usize);
            let is_closed = parts.closed(arc.index())[usize::from(node != tail)];
            if is_closed || node != tail && (node != head || is_directed) {
                let detail = format!("it does not leave node {:?}", ids.node(node.into()));
                return Err(InputError::new(Place::Arc(ids.arc(arc)), Cause::UnknownId, detail));
            }
            length += &parts.weights_from(ends, arc.index(), node).get(arc.index()).into();
            node ^= tail ^ head;
            nodes.push(node.into());
        }
        let length =
            length.scalar(W::Wide::KIND).map_err(|past| past.about("the length of a path"))?;
        Ok(Self::from_lists(Erase::from_scalar(length), nodes, arcs, ids))
    }

    /// A path from its fields.
    #[doc(hidden)]
    pub fn from_lists(length: W::Wide, nodes: Vec<NodeId>, arcs: Vec<ArcId>, ids: &I) -> Self {
        Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            length,
            nodes,
            arcs,
            ids: ids.clone(),
        }
    }

    /// The sum of the weights.
    pub fn length(&self) -> W::Wide {
        self.length
    }

    /// The nodes from start to end: one more than there are arcs.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = I::Node> + DoubleEndedIterator + Clone {
        self.nodes.iter().map(|&node| self.ids.node(node))
    }

    /// The arcs from start to end.
    pub fn arcs(&self) -> impl ExactSizeIterator<Item = I::Arc> + DoubleEndedIterator + Clone {
        self.arcs.iter().map(|&arc| self.ids.arc(arc))
    }
}

/// The proof that paths get shorter without end: a cycle of negative length. In an undirected
/// graph, one negative edge taken there and back is such a cycle.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(transparent))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "", deserialize = "I: Default")))]
pub struct NegativeCycle<W: Number, I = Dense> {
    path: Path<W, I>,
}

impl<W: Number, I: Ids> NegativeCycle<W, I> {
    /// A witness from a path that ends where it starts.
    pub fn new(path: Path<W, I>) -> Self {
        Self { path }
    }

    /// The cycle's arcs, nodes and length. Its first node is its last too.
    pub fn path(&self) -> &Path<W, I> {
        &self.path
    }
}

impl<W: Number, I> fmt::Display for NegativeCycle<W, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Path { arcs, length, .. } = &self.path;
        write!(f, "a cycle of {} arc(s) has the negative length {length:?}", arcs.len())
    }
}

//! The nodes and arcs of a problem, without their data.

use crate::base::{Ends, Parts};
use crate::{ArcId, Cause, Dense, Ids, InputError, NodeId, Place};

/// The most nodes that a problem may have.
pub const MAX_NODES: usize = 1 << 30;
/// The most arcs that a problem may have. Both directions of each, and an artificial arc for each
/// node, then still have 32-bit ids.
pub const MAX_ARCS: usize = 1 << 30;

/// The nodes and arcs of a problem in the order given, and the translation between the caller's
/// ids and positions. Loops and parallel arcs are allowed.
#[derive(Clone, Debug, PartialEq)]
pub struct Topology<I = Dense> {
    pub(crate) ends: Ends,
    pub(crate) ids: I,
}

impl Topology {
    #[inline]
    pub(crate) fn new(node_count: usize) -> Result<Self, InputError> {
        within_limit(node_count, MAX_NODES, "nodes")?;
        Ok(Self { ends: Ends::without_arcs(node_count), ids: Dense })
    }

    pub(crate) fn from_ends(ends: Ends) -> Self {
        debug_assert!(
            ends.tails.iter().chain(&ends.heads).all(|&end| (end as usize) < ends.node_count)
        );
        Self { ends, ids: Dense }
    }

    pub(crate) fn add_node(&mut self) -> Result<NodeId, InputError> {
        within_limit(self.ends.node_count + 1, MAX_NODES, "nodes")?;
        self.ends.node_count += 1;
        Ok(NodeId::new(self.ends.node_count - 1))
    }

    /// The id that the next arc will get.
    #[inline]
    pub(crate) fn next_arc(&self) -> ArcId {
        ArcId::new(self.arc_count())
    }

    #[inline(always)]
    pub(crate) fn add_arc(&mut self, tail: NodeId, head: NodeId) -> Result<ArcId, InputError> {
        #[cold]
        fn unknown_end(arc: ArcId, end: NodeId, count: usize) -> InputError {
            let detail = format!("its end {end} is not among the {count} nodes, numbered from 0");
            InputError::new(Place::Arc(arc), Cause::UnknownId, detail)
        }
        let arc = self.next_arc();
        within_limit(arc.index() + 1, MAX_ARCS, "arcs")?;
        if tail.max(head).index() >= self.node_count() {
            return Err(unknown_end(arc, tail.max(head), self.node_count()));
        }
        self.ends.tails.push(tail.index() as u32);
        self.ends.heads.push(head.index() as u32);
        Ok(arc)
    }
}

impl<I: Ids> Topology<I> {
    /// The number of nodes.
    #[inline]
    pub fn node_count(&self) -> usize {
        self.ends.node_count
    }

    /// The number of arcs.
    #[inline]
    pub fn arc_count(&self) -> usize {
        self.ends.tails.len()
    }

    /// All nodes, in order of position.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = I::Node> + Clone + '_ {
        (0..self.node_count()).map(|index| self.ids.node(NodeId::new(index)))
    }

    /// All arcs, in order of position.
    pub fn arcs(&self) -> impl ExactSizeIterator<Item = I::Arc> + Clone + '_ {
        (0..self.arc_count()).map(|index| self.ids.arc(ArcId::new(index)))
    }

    /// The tail and head of an arc.
    #[inline]
    pub fn ends(&self, arc: impl Into<I::Arc>) -> Option<(I::Node, I::Node)> {
        let arc = arc.into();
        let (tail, head) = self.ends_at(self.arc_position(arc)?)?;
        let (tail, head) = if self.ids.is_reversed(arc) { (head, tail) } else { (tail, head) };
        Some((self.ids.node(tail), self.ids.node(head)))
    }

    /// The positions of the tail and head of the arc at a position.
    #[inline]
    pub fn ends_at(&self, arc: ArcId) -> Option<(NodeId, NodeId)> {
        let (tail, head) = (self.ends.tails.get(arc.index())?, self.ends.heads.get(arc.index())?);
        Some((NodeId::new(*tail as usize), NodeId::new(*head as usize)))
    }

    /// The positions of the tail and head of every arc, in order of position.
    pub fn all_ends(&self) -> impl ExactSizeIterator<Item = (NodeId, NodeId)> + Clone + '_ {
        let node = |index: &u32| NodeId::new(*index as usize);
        self.ends.tails.iter().map(node).zip(self.ends.heads.iter().map(node))
    }

    /// The tails and the heads, for checkers' loops.
    #[doc(hidden)]
    pub fn end_slices(&self) -> [&[u32]; 2] {
        [&self.ends.tails, &self.ends.heads]
    }

    /// The position of a node.
    #[inline]
    pub fn node_position(&self, node: impl Into<I::Node>) -> Option<NodeId> {
        self.ids.find_node(node.into()).filter(|node| node.index() < self.node_count())
    }

    /// The position of an arc.
    #[inline]
    pub fn arc_position(&self, arc: impl Into<I::Arc>) -> Option<ArcId> {
        self.ids.find_arc(arc.into()).filter(|arc| arc.index() < self.arc_count())
    }

    /// The node at a position.
    #[inline]
    pub fn node_at(&self, position: NodeId) -> Option<I::Node> {
        (position.index() < self.node_count()).then(|| self.ids.node(position))
    }

    /// The arc at a position.
    #[inline]
    pub fn arc_at(&self, position: ArcId) -> Option<I::Arc> {
        (position.index() < self.arc_count()).then(|| self.ids.arc(position))
    }
}

impl<I> Parts for Topology<I> {
    type Parts = Ends;

    #[inline]
    fn parts(&self) -> &Ends {
        &self.ends
    }
}

#[inline]
pub(crate) fn within_limit(count: usize, limit: usize, what: &str) -> Result<(), InputError> {
    #[cold]
    fn too_many(count: usize, limit: usize, what: &str) -> InputError {
        let detail = format!("{count} {what} are more than the limit of {limit}");
        InputError::new(Place::Problem, Cause::TooLarge, detail)
    }
    if count <= limit { Ok(()) } else { Err(too_many(count, limit, what)) }
}

/// The position of a node, or an error that names it.
#[inline]
pub fn require_node<I: Ids>(
    topology: &Topology<I>,
    node: I::Node,
) -> Result<NodeId, InputError<I::Node, I::Arc>> {
    topology.node_position(node).ok_or_else(|| {
        InputError::new(Place::Node(node), Cause::UnknownId, "the problem has no such node")
    })
}

/// The position of an arc, or an error that names it.
#[inline]
pub fn require_arc<I: Ids>(
    topology: &Topology<I>,
    arc: I::Arc,
) -> Result<ArcId, InputError<I::Node, I::Arc>> {
    topology.arc_position(arc).ok_or_else(|| {
        InputError::new(Place::Arc(arc), Cause::UnknownId, "the problem has no such arc")
    })
}

/// The id tables of a topology, for an answer to keep a clone of.
pub fn ids_of<I>(topology: &Topology<I>) -> &I {
    &topology.ids
}

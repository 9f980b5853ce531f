//! A problem's nodes and arcs by position, and the way from the caller's ids to those and back.

use arcwise_graph_core::{Column, Ids, Place, Topology, Wide};

use crate::list::List;
use crate::violation::{Checked, Condition, Violation, fault};

/// The ends of each arc.
#[derive(Clone, Copy)]
pub(crate) struct Graph<'a> {
    pub(crate) node_count: usize,
    tails: &'a [u32],
    heads: &'a [u32],
}

impl<'a> Graph<'a> {
    pub(crate) fn of<I: Ids>(topology: &'a Topology<I>) -> Self {
        let [tails, heads] = topology.end_slices();
        Self { node_count: topology.node_count(), tails, heads }
    }

    #[inline]
    pub(crate) fn arc_count(self) -> usize {
        self.tails.len()
    }

    /// Every arc's tail if `end` is 0, and its head if that is 1.
    #[inline]
    pub(crate) fn all_ends(self, end: usize) -> &'a [u32] {
        [self.tails, self.heads][end]
    }

    /// The tail and the head.
    #[inline]
    pub(crate) fn ends(self, arc: usize) -> (usize, usize) {
        (self.tails[arc] as usize, self.heads[arc] as usize)
    }

    /// Each arc with its tail and its head.
    #[inline]
    pub(crate) fn arcs(self) -> impl Iterator<Item = (usize, usize, usize)> + Clone + 'a {
        let ends = self.tails.iter().zip(self.heads).enumerate();
        ends.map(|(arc, (&tail, &head))| (arc, tail as usize, head as usize))
    }
}

pub(crate) fn at_node(node: usize) -> Place {
    Place::Node(node.into())
}

pub(crate) fn at_arc(arc: usize) -> Place {
    Place::Arc(arc.into())
}

/// Translates between the caller's ids and the positions on which the checkers work.
pub(crate) struct Names<'a, I>(pub(crate) &'a Topology<I>);

impl<I: Ids> Names<'_, I> {
    #[inline]
    pub(crate) fn node(&self, node: I::Node) -> Checked<I, usize> {
        match self.0.node_position(node) {
            Some(at) => Ok(at.index()),
            None => fault(Place::Node(node), Condition::Shape, "no such node"),
        }
    }

    #[inline]
    pub(crate) fn arc(&self, arc: I::Arc) -> Checked<I, usize> {
        match self.0.arc_position(arc) {
            Some(at) => Ok(at.index()),
            None => fault(Place::Arc(arc), Condition::Shape, "no such arc"),
        }
    }

    pub(crate) fn nodes(&self, nodes: impl Iterator<Item = I::Node>) -> Checked<I, Vec<usize>> {
        nodes.map(|node| self.node(node)).collect()
    }

    pub(crate) fn arcs(&self, arcs: impl Iterator<Item = I::Arc>) -> Checked<I, Vec<usize>> {
        arcs.map(|arc| self.arc(arc)).collect()
    }

    /// Whether each node is one of `nodes`.
    pub(crate) fn members(&self, nodes: impl Iterator<Item = I::Node>) -> Checked<I, Vec<bool>> {
        let mut inside = vec![false; self.0.node_count()];
        for node in nodes {
            inside[self.node(node)?] = true;
        }
        Ok(inside)
    }

    /// An answer's flow on each arc.
    pub(crate) fn flows<W: Wide>(&self, column: &Column<W>) -> Checked<I, List> {
        self.verdict(List::of_column(column, self.0.arc_count(), "flow", &at_arc))
    }

    /// Refuses an answer whose list by position is about other nodes than the problem's.
    pub(crate) fn same_nodes(&self, answered: impl Iterator<Item = I::Node>) -> Checked<I> {
        Self::require_same(answered.eq(self.0.nodes()))
    }

    /// Refuses an answer whose list by position is about other arcs than the problem's.
    pub(crate) fn same_arcs(&self, answered: impl Iterator<Item = I::Arc>) -> Checked<I> {
        Self::require_same(answered.eq(self.0.arcs()))
    }

    pub(crate) fn require_same(is_same: bool) -> Checked<I> {
        let detail = "the answer is in the ids of another graph";
        if is_same { Ok(()) } else { fault(Place::Problem, Condition::Shape, detail) }
    }

    pub(crate) fn place(&self, place: Place) -> Place<I::Node, I::Arc> {
        match place {
            Place::Node(node) => self.0.node_at(node).map_or(Place::Problem, Place::Node),
            Place::Arc(arc) => self.0.arc_at(arc).map_or(Place::Problem, Place::Arc),
            Place::Row(row) => Place::Row(row),
            Place::Column(column) => Place::Column(column),
            Place::Cell(row, column) => Place::Cell(row, column),
            _ => Place::Problem,
        }
    }

    /// A verdict in the caller's ids.
    pub(crate) fn verdict<T>(&self, verdict: Result<T, Violation>) -> Checked<I, T> {
        verdict.map_err(|violation| violation.moved(|place| self.place(place)))
    }
}

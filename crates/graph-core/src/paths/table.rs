//! Distances between many pairs of nodes.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::{Path, PathTree, difference};
#[cfg(feature = "serde")]
use crate::base::FormatVersion;
use crate::base::memory::make_room;
use crate::base::{Erase, Parts, Values, require_length, sum};
use crate::topology::ids_of;
use crate::{ArcId, Column, Dense, Ids, InputError, NodeId, Number, WeightedGraph};

/// The nodes along one side of a table.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(from = "Vec<NodeId>", into = "Vec<NodeId>"))]
struct Axis {
    nodes: Vec<NodeId>,
    /// Indices into `nodes`, in order of node; empty if `nodes` is in order.
    sorted: Vec<usize>,
}

impl From<Vec<NodeId>> for Axis {
    #[inline]
    fn from(nodes: Vec<NodeId>) -> Self {
        let is_sorted = nodes.is_sorted();
        let mut sorted: Vec<usize> = (0..if is_sorted { 0 } else { nodes.len() }).collect();
        sorted.sort_by_key(|&index| nodes[index]);
        Self { nodes, sorted }
    }
}

impl From<Axis> for Vec<NodeId> {
    fn from(axis: Axis) -> Self {
        axis.nodes
    }
}

impl Axis {
    #[inline]
    fn find(&self, node: NodeId) -> Option<usize> {
        if self.nodes.get(node.index()) == Some(&node) {
            return Some(node.index());
        }
        if self.sorted.is_empty() {
            return self.nodes.binary_search(&node).ok();
        }
        let rank = self.sorted.binary_search_by_key(&node, |&index| self.nodes[index]).ok()?;
        Some(self.sorted[rank])
    }
}

/// The distance from each source to each target.
///
/// A table with a column for every node is its own proof and needs no stored paths: they are
/// found again along the arcs whose weight is the rise in distance.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "", deserialize = "I: Default")))]
#[cfg_attr(feature = "serde", serde(try_from = "Unchecked<W, I>"))]
pub struct DistanceTable<W: Number, I = Dense> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    sources: Axis,
    targets: Axis,
    /// Row after row, with 0 where there is no path.
    distances: Column<W::Wide>,
    /// A bit for each cell, set where there is no path.
    unreached: Vec<u64>,
    /// The paths of each row, where they were kept.
    trees: Vec<PathTree<W, I>>,
    #[cfg_attr(feature = "serde", serde(skip))]
    ids: I,
}

impl<W: Number, I: Ids> DistanceTable<W, I> {
    /// A table of all pairs from its cells, row after row in order of position: whether each has
    /// a path, and its distance, which is 0 where it has none.
    ///
    /// # Errors
    /// A list has the wrong length.
    pub fn new(
        graph: &WeightedGraph<W, I>,
        reached: &[bool],
        distances: Column<W::Wide>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        let cells = graph.node_count().saturating_mul(graph.node_count());
        require_length("cells", reached.len(), cells)?;
        require_length("distances", distances.len(), cells)?;
        let word = |cells: &[bool]| cells.iter().rfold(0, |word, &is| word << 1 | u64::from(!is));
        let all = || (0..graph.node_count()).map(NodeId::new).collect();
        let unreached = reached.chunks(64).map(word).collect();
        Ok(Self::from_parts(graph, [all(), all()], distances, unreached, Vec::new()))
    }

    /// An answer from its fields.
    #[doc(hidden)]
    pub fn from_parts(
        graph: &WeightedGraph<W, I>,
        [sources, targets]: [Vec<NodeId>; 2],
        distances: Column<W::Wide>,
        unreached: Vec<u64>,
        trees: Vec<PathTree<W, I>>,
    ) -> Self {
        Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            sources: sources.into(),
            targets: targets.into(),
            distances,
            unreached,
            trees,
            ids: ids_of(graph.topology()).clone(),
        }
    }

    /// A table to [`overwrite`](Self::overwrite).
    #[doc(hidden)]
    #[inline]
    pub fn blank(graph: &WeightedGraph<W, I>) -> Self {
        Self::from_parts(graph, Default::default(), Column::default(), Vec::new(), Vec::new())
    }

    /// Lends the distances and the bits of the unreached, to be replaced by those of all pairs.
    #[doc(hidden)]
    #[inline]
    pub fn overwrite(&mut self, graph: &WeightedGraph<W, I>) -> (&mut Values, &mut Vec<u64>) {
        for Axis { nodes, sorted } in [&mut self.sources, &mut self.targets] {
            sorted.clear();
            make_room(nodes, graph.node_count());
            nodes.extend((0..graph.node_count()).map(NodeId::new));
        }
        self.trees.clear();
        self.ids.clone_from(ids_of(graph.topology()));
        (self.distances.values_mut(), &mut self.unreached)
    }

    /// The node of each row.
    pub fn sources(&self) -> impl ExactSizeIterator<Item = I::Node> + Clone {
        self.sources.nodes.iter().map(|&node| self.ids.node(node))
    }

    /// The node of each column.
    pub fn targets(&self) -> impl ExactSizeIterator<Item = I::Node> + Clone {
        self.targets.nodes.iter().map(|&node| self.ids.node(node))
    }

    /// The distance between two nodes. `None` if there is no path, or no such cell.
    #[inline]
    pub fn distance(
        &self,
        source: impl Into<I::Node>,
        target: impl Into<I::Node>,
    ) -> Option<W::Wide> {
        let (source, target) = (source.into(), target.into());
        self.distances.get(self.cell(self.ids.find_node(source)?, self.ids.find_node(target)?)?)
    }

    /// Each row in turn, as the distance to each target.
    pub fn rows(
        &self,
    ) -> impl ExactSizeIterator<Item: ExactSizeIterator<Item = Option<W::Wide>> + Clone> + Clone
    {
        let width = self.targets.nodes.len();
        (0..self.sources.nodes.len()).map(move |row| {
            let distance = |cell| self.distances.get(cell).filter(|_| self.is_reached(cell));
            (row * width..(row + 1) * width).map(distance)
        })
    }

    /// A shortest path in the graph that was solved. `None` if there is no path or no such cell,
    /// or if the query gave up its paths.
    pub fn path(
        &self,
        graph: &WeightedGraph<W, I>,
        source: impl Into<I::Node>,
        target: impl Into<I::Node>,
    ) -> Option<Path<W, I>> {
        let target = target.into();
        let start = graph.topology().node_position(source)?;
        let end = graph.topology().node_position(target)?;
        self.cell(start, end)?;
        match self.trees.get(self.sources.find(start)?) {
            Some(tree) => tree.path_to(target),
            None if self.targets.nodes.len() < graph.node_count() => None,
            None => Path::from_positions(graph, start, self.tight_arcs(graph, start, end)?).ok(),
        }
    }

    /// The sum of the distances, and how many there are.
    ///
    /// # Errors
    /// The sum is past the range of its type.
    pub fn summary(&self) -> Result<TableSummary<W>, InputError<I::Node, I::Arc>> {
        let total = sum(self.distances.parts());
        let total = total.map_err(|past| past.about("the sum of the distances"))?;
        let unreached: u64 = self.unreached.iter().map(|word| u64::from(word.count_ones())).sum();
        let pairs = (self.distances.len() as u64).saturating_sub(unreached);
        Ok(TableSummary::new(Erase::from_scalar(total), pairs))
    }

    /// The tree of each row, where paths were kept.
    #[doc(hidden)]
    pub fn trees(&self) -> &[PathTree<W, I>] {
        &self.trees
    }

    /// The exact distances, row after row, with 0 where there is no path.
    pub fn distance_column(&self) -> &Column<W::Wide> {
        &self.distances
    }

    #[inline]
    fn is_reached(&self, cell: usize) -> bool {
        self.unreached.get(cell / 64).is_none_or(|word| word >> (cell % 64) & 1 == 0)
    }

    /// The index of a cell that has a path.
    #[inline]
    fn cell(&self, source: NodeId, target: NodeId) -> Option<usize> {
        let row = self.sources.find(source)? * self.targets.nodes.len();
        Some(row + self.targets.find(target)?)
            .filter(|&cell| cell < self.distances.len() && self.is_reached(cell))
    }

    /// Searches the arcs that lie on shortest paths. No node is entered twice, so a cycle of
    /// length 0 cannot trap it.
    fn tight_arcs(
        &self,
        graph: &WeightedGraph<W, I>,
        start: NodeId,
        end: NodeId,
    ) -> Option<Vec<ArcId>> {
        let (ends, parts) = (graph.topology().parts(), graph.parts());
        let outgoing = parts.outgoing(ends);
        let cell = |from, to| Some((self.distances.parts(), self.cell(from, to)?));
        let adds_up = |a: (&Values, usize), b: (&Values, usize), total: (&Values, usize)| {
            difference(&[a, b], &[total]) == Some(W::Wide::default())
        };
        let whole = cell(start, end)?;
        let leads_to_end = |node, so_far| {
            self.sources.find(node).is_none()
                || cell(node, end).is_some_and(|rest| adds_up(so_far, rest, whole))
        };
        let mut entered_by = HashMap::from([(start, None)]);
        let mut pending = vec![start];
        while !entered_by.contains_key(&end) {
            let node = pending.pop()?;
            let here = cell(start, node)?;
            for arc in outgoing.slots(node.index()).map(|slot| outgoing.arc(slot)) {
                let next = NodeId::new(ends.other_end(arc, node.index()));
                if let Some(there) = cell(start, next)
                    && adds_up(here, (parts.weights_from(ends, arc, node.index()), arc), there)
                    && (next == end || !graph.is_zone_at(next) && leads_to_end(next, there))
                    && let Entry::Vacant(entry) = entered_by.entry(next)
                {
                    entry.insert(Some((ArcId::new(arc), node)));
                    pending.push(next);
                }
            }
        }
        let steps = std::iter::successors(entered_by[&end], |(_, node)| entered_by[node]);
        let mut arcs: Vec<ArcId> = steps.map(|(arc, _)| arc).collect();
        arcs.reverse();
        Some(arcs)
    }
}

/// A stored table whose lists may not agree.
#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
#[serde(bound = "I: Default")]
struct Unchecked<W: Number, I> {
    format_version: FormatVersion,
    sources: Axis,
    targets: Axis,
    distances: Column<W::Wide>,
    unreached: Vec<u64>,
    trees: Vec<PathTree<W, I>>,
}

#[cfg(feature = "serde")]
impl<W: Number, I: Default> TryFrom<Unchecked<W, I>> for DistanceTable<W, I> {
    type Error = &'static str;

    fn try_from(stored: Unchecked<W, I>) -> Result<Self, Self::Error> {
        let Unchecked { format_version, sources, targets, distances, unreached, trees } = stored;
        let cells = sources.nodes.len().saturating_mul(targets.nodes.len());
        if distances.len() != cells || unreached.len() != cells.div_ceil(64) {
            return Err("a table needs one cell for each source and target");
        }
        Ok(Self {
            format_version,
            sources,
            targets,
            distances,
            unreached,
            trees,
            ids: I::default(),
        })
    }
}

/// What the distances between many pairs add up to.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound = ""))]
pub struct TableSummary<W: Number> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    total_distance: W::Wide,
    reached_count: u64,
}

impl<W: Number> TableSummary<W> {
    /// A summary of `reached_count` distances that add up to `total_distance`.
    pub fn new(total_distance: W::Wide, reached_count: u64) -> Self {
        Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            total_distance,
            reached_count,
        }
    }

    /// The sum of the distances of all pairs that have a path.
    pub fn total_distance(&self) -> W::Wide {
        self.total_distance
    }

    /// The number of pairs that have a path. Each node has one to itself.
    pub fn reached_count(&self) -> u64 {
        self.reached_count
    }
}

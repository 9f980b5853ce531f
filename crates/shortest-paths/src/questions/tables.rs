//! The questions that have a row for each source.

use std::ops::ControlFlow;

use arcwise_graph_core::machinery::reuse::overwrite;
use arcwise_graph_core::machinery::{Erase, Parts};
use arcwise_graph_core::paths::{
    DistanceTable, PathError, PathTree, TableOutcome, TableQuery, TableSummary,
};
use arcwise_graph_core::{Ids, NodeId, Number, WeightedGraph};

use super::rows;
use crate::methods::{RawTable, tiny};
use crate::options::{Algorithm, Options};
use crate::solver::{Solver, node_at, tree_of};

/// The positions of the sources and of the targets.
type Axes = [Vec<u32>; 2];

/// Shortest paths between all pairs of nodes.
///
/// # Errors
/// `Unbounded` if there is a negative cycle; `Invalid`, at once, if the table would be past
/// [the memory limit](Options::with_memory_limit).
///
/// ```
/// use arcwise_shortest_paths::{WeightedGraph, all_pairs};
///
/// let graph = WeightedGraph::directed(3, [(0, 1, 4_i32), (1, 2, -1), (0, 2, 5)])?;
/// let table = all_pairs(&graph)?;
/// assert_eq!((table.distance(0, 2), table.distance(2, 0)), (Some(3), None));
/// assert_eq!(table.path(&graph, 0, 2).map(|path| path.arcs().len()), Some(2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn all_pairs<W: Number, I: Ids>(graph: &WeightedGraph<W, I>) -> TableOutcome<W, I> {
    Solver::new(graph).all_pairs()
}

/// [`all_pairs`] by a chosen method, or with limits.
pub fn all_pairs_with<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    options: &Options,
) -> TableOutcome<W, I> {
    Solver::new(graph).all_pairs_with(options)
}

/// The sum and number of the distances of [`all_pairs`], even where their table would not fit.
pub fn all_pairs_summary<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
) -> Result<TableSummary<W>, PathError<W, I>> {
    Solver::new(graph).all_pairs_summary_with(&Options::default())
}

/// Shortest paths from each of `sources` to each of `targets`. For many rows on a graph like a road
/// network, a contraction hierarchy is prepared first; a [`Router`](crate::Router) keeps one.
///
/// # Errors
/// `Unbounded` if a source reaches a negative cycle; `Invalid` if the answer is past
/// [the memory limit](Options::with_memory_limit).
pub fn many_to_many<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    sources: impl IntoIterator<Item: Into<I::Node>>,
    targets: impl IntoIterator<Item: Into<I::Node>>,
) -> TableOutcome<W, I> {
    many_to_many_with(graph, &TableQuery::new(sources, targets), &Options::default())
}

/// [`many_to_many`] without paths, or with limits.
pub fn many_to_many_with<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    query: &TableQuery<I>,
    options: &Options,
) -> TableOutcome<W, I> {
    Solver::new(graph).many_to_many_with(query, options)
}

impl<W: Number, I: Ids> Solver<'_, W, I> {
    /// See [`all_pairs`](crate::all_pairs).
    pub fn all_pairs(&mut self) -> TableOutcome<W, I> {
        self.all_pairs_with(&Options::default())
    }

    /// [`all_pairs`](Self::all_pairs) by a chosen method, or with limits.
    pub fn all_pairs_with(&mut self, options: &Options) -> TableOutcome<W, I> {
        let mut table = DistanceTable::blank(self.problem());
        self.write_table(options, &mut table).map(|()| table)
    }

    /// [`all_pairs_with`](Self::all_pairs_with), in the memory of the `outcome` that it replaces. See
    /// [small problems](crate#small-problems).
    pub fn all_pairs_into(&mut self, options: &Options, outcome: &mut TableOutcome<W, I>) {
        let blank = |solver: &Self| DistanceTable::blank(solver.problem());
        overwrite(outcome, self, blank, |solver, table| solver.write_table(options, table));
    }

    fn write_table(
        &mut self,
        options: &Options,
        table: &mut DistanceTable<W, I>,
    ) -> Result<(), PathError<W, I>> {
        let tiny = |graph: &WeightedGraph<W, I>| {
            let is_allowed = options.memory_limit >= tiny::TABLE_BYTES
                && graph.node_count() <= tiny::MOST_TABLE_NODES;
            is_allowed.then_some(())?;
            tiny::table((graph.topology().parts(), graph.parts()), table.overwrite(graph))
        };
        if !self.try_tiny(options, Algorithm::FloydWarshall, tiny) {
            // The old table's memory is free before the new one takes its own.
            *table = DistanceTable::blank(self.problem());
            let found = self.run(options, &mut rows::all_pairs)?;
            let all = || 0..self.problem().node_count() as u32;
            *table = self.table_of([all(), all()], found);
        }
        Ok(())
    }

    /// See [`all_pairs_summary`](crate::all_pairs_summary).
    pub fn all_pairs_summary_with(
        &mut self,
        options: &Options,
    ) -> Result<TableSummary<W>, PathError<W, I>> {
        let (total, count) = self.run(options, &mut rows::summary)?;
        Ok(TableSummary::new(Erase::from_scalar(total), count))
    }

    /// See [`many_to_many`](crate::many_to_many). Each search ends at its last target.
    pub fn many_to_many_with(
        &mut self,
        query: &TableQuery<I>,
        options: &Options,
    ) -> TableOutcome<W, I> {
        let ([sources, targets], keeps_trees) = self.table_axes(query)?;
        let table = self.run(options, &mut |context| {
            rows::many_to_many(context, &sources, &targets, keeps_trees)
        })?;
        Ok(self.table_of([sources, targets], table))
    }

    /// Hands `visit` the whole tree of each source in turn, until it breaks. The trees are found in
    /// parallel by Johnson's method, and only a few for each thread exist at a time.
    ///
    /// # Errors
    /// `Unbounded`, before any visit, if a source reaches a negative cycle.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use arcwise_shortest_paths::{Options, Solver, WeightedGraph};
    ///
    /// let line = WeightedGraph::undirected(3, [(0, 1, 4_u32), (1, 2, 5)])?;
    /// let mut farthest = Vec::new();
    /// Solver::new(&line).for_each_tree(0..3, &Options::default(), |_source, tree| {
    ///     farthest.extend(tree.distances().map(|(_, distance)| distance).max());
    ///     ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(farthest, [9, 5, 9]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn for_each_tree(
        &mut self,
        sources: impl IntoIterator<Item: Into<I::Node>>,
        options: &Options,
        mut visit: impl FnMut(I::Node, PathTree<W, I>) -> ControlFlow<()>,
    ) -> Result<(), PathError<W, I>> {
        let sources = self.positions(sources.into_iter().map(Into::into))?;
        self.run_on(options, &mut |graph, context| {
            rows::trees(context, &sources, &mut |source, tree| {
                visit(node_at(graph, source), tree_of(graph, tree))
            })
        })
    }

    /// The axes, and whether each row needs a tree for its paths.
    pub(super) fn table_axes(
        &self,
        query: &TableQuery<I>,
    ) -> Result<(Axes, bool), PathError<W, I>> {
        let sources = self.positions(query.sources().iter().copied())?;
        let targets = self.positions(query.targets().iter().copied())?;
        let has_full_rows = targets.iter().copied().eq(0..self.problem().node_count() as u32);
        Ok(([sources, targets], query.keeps_paths() && !has_full_rows))
    }

    pub(super) fn table_of(
        &self,
        axes: [impl IntoIterator<Item = u32>; 2],
        table: RawTable,
    ) -> DistanceTable<W, I> {
        DistanceTable::from_parts(
            self.problem(),
            axes.map(|nodes| nodes.into_iter().map(|node| NodeId::new(node as usize)).collect()),
            table.distances.into_column(),
            table.unreached,
            table.trees.into_iter().map(|tree| tree_of(self.problem(), tree)).collect(),
        )
    }
}

//! What becomes of the rows: a table, a sum, or a stream of trees.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use arcwise_graph_core::machinery::{Big, Kind, Scalar, Word};
use arcwise_graph_core::{Cause, InputError, Place};

use super::{Cell, Method, Rows, Worker, parallel};
use crate::engine::{Found, Input, RawTable, RawTree, Run, exact_values, require_memory};
use crate::search::Goal;

/// Nodes and arcs that a job should look at, so that threads seldom meet at the queue.
const WORK_PER_JOB: usize = 1 << 15;
/// A float takes this much beside its lane: its value, and a remainder with its index.
const FLOAT_BYTES: usize = 24;

/// An exact sum of distances, and their number.
#[derive(Clone, Copy, Default)]
struct Total {
    sum: Big,
    count: u64,
}

impl Total {
    fn add<L: Word>(&mut self, row: impl Iterator<Item = L>) {
        let (mut sum, mut count) = (0_i128, 0);
        for distance in row {
            let is_reached = distance != L::MAX;
            let term = if is_reached { distance } else { L::ZERO };
            count += u64::from(is_reached);
            match term.to_i128().and_then(|term| sum.checked_add(term)) {
                Some(next) => sum = next,
                None => self.sum += widest(term),
            }
        }
        self.sum += Big::from_i128(sum);
        self.count += count;
    }
}

#[cold]
fn widest<L: Word>(value: L) -> Big {
    let as_big = || *(&value as &dyn std::any::Any).downcast_ref().expect("no other lane is wider");
    value.to_i128().map_or_else(as_big, Big::from_i128)
}

impl<L: Word + Cell> Rows<'_, L> {
    /// The bytes that a table takes, unless they are past the limit.
    pub(crate) fn require_table_memory(
        input: &Input,
        rows: usize,
        columns: usize,
        run: &Run,
    ) -> Result<u64, InputError> {
        let each = size_of::<L>() + if input.grid.kind() == Kind::Float { FLOAT_BYTES } else { 0 };
        let bytes = (rows as u64).saturating_mul(columns as u64).saturating_mul(each as u64);
        if bytes > run.memory_limit {
            let what = format!("a table of {rows} by {columns} distances");
            require_memory(bytes, run.memory_limit, &what)?;
        }
        Ok(bytes)
    }

    fn work_per_row(&self) -> usize {
        1 + self.adjacency.node_count() + self.adjacency.heads.len()
    }

    fn rows_per_job(&self) -> usize {
        WORK_PER_JOB.div_ceil(1 + self.adjacency.node_count()).min(8)
    }

    /// The table from `sources` to `targets`, or to every node.
    pub(crate) fn table(
        &self,
        sources: &[u32],
        targets: Option<&[u32]>,
        keeps_trees: bool,
        run: &mut Run,
    ) -> Found<RawTable> {
        let width = targets.map_or(self.input.ends.node_count, <[u32]>::len);
        let mut cells = zeroed(sources.len() * width)?;
        let mut trees: Vec<Option<RawTree>> = sources.iter().map(|_| None).collect();
        let bytes = AtomicU64::new(size_of_val(&cells[..]) as u64);
        let memory_limit = run.memory_limit;
        let new_worker = || (Worker::new(&run.watch), Vec::new());
        let mut workers = parallel::workers(sources.len(), self.work_per_row(), new_worker);
        let jobs = sources.iter().zip(cells.chunks_mut(width.max(1))).zip(&mut trees);
        parallel::for_each(&mut workers, jobs, |(worker, marks), ((&source, row), kept)| {
            let Some(targets) = targets else { return self.fill(worker, source, row) };
            let ends: Vec<u32> =
                targets.iter().map(|&at| self.input.arrival(&[source], at)).collect();
            self.search(worker, source, Goal::targets(&ends))?;
            let distances = ends.iter().map(|&end| worker.labels.distances[end as usize]);
            row.iter_mut().zip(distances).for_each(|(cell, distance)| *cell = distance);
            if keeps_trees {
                let tree = kept.insert(self.tree_to(&ends, worker, marks)?);
                let more = (tree.links.len() * (size_of::<[u32; 3]>() + size_of::<L>())) as u64;
                let so_far = bytes.fetch_add(more, Relaxed) + more;
                require_memory(
                    so_far.min(memory_limit.saturating_add(1)),
                    memory_limit,
                    "the paths",
                )?;
            }
            Ok(())
        })?;

        let mut unreached = vec![0; cells.len().div_ceil(64)];
        let jobs = cells.chunks_mut(WORK_PER_JOB).zip(unreached.chunks_mut(WORK_PER_JOB / 64));
        parallel::for_each(&mut workers, jobs, |(worker, _), (cells, words)| {
            if cells.contains(&L::MAX) {
                for (index, cell) in cells.iter_mut().enumerate().filter(|(_, at)| **at == L::MAX) {
                    *cell = L::ZERO;
                    words[index / 64] |= 1 << (index % 64);
                }
            }
            Ok(worker.watch.tick(cells.len())?)
        })?;
        let distances = exact_values(self.input.grid, cells, &mut run.watch)?;
        Ok(RawTable { distances, unreached, trees: trees.into_iter().flatten().collect() })
    }

    /// The part of the worker's tree that leads to `ends`. No mark is set before or after.
    fn tree_to(
        &self,
        ends: &[u32],
        worker: &mut Worker<L>,
        marks: &mut Vec<bool>,
    ) -> Found<RawTree> {
        let Worker { labels, watch, .. } = worker;
        marks.resize(self.adjacency.node_count(), false);
        let mut nodes = Vec::new();
        for &end in ends.iter().filter(|&&end| labels.is_reached(end)) {
            let path = [end].into_iter().chain(labels.steps_back(end).map(|[_, node]| node));
            nodes.extend(
                path.take_while(|&node| !std::mem::replace(&mut marks[node as usize], true)),
            );
        }
        nodes.iter().for_each(|&node| marks[node as usize] = false);
        labels.tree_of(nodes, self.input, &self.adjacency, watch)
    }

    /// The sum and the number of the distances between all pairs.
    pub(crate) fn summary(&self, run: &mut Run) -> Found<(Scalar, u64)> {
        let (count, step) = (self.input.ends.node_count, self.rows_per_job());
        let new_worker = || (Worker::new(&run.watch), Vec::new(), Total::default());
        let mut workers = parallel::workers(count, self.work_per_row(), new_worker);
        parallel::for_each(
            &mut workers,
            (0..count).step_by(step),
            |(worker, row, total), first| {
                for source in first..count.min(first + step) {
                    if matches!(self.method, Method::Searches) {
                        self.search(worker, source as u32, Goal::EVERYTHING)?;
                        total.add(worker.labels.reached(self.input).map(|(_, distance)| distance));
                    } else {
                        row.resize(count, L::ZERO);
                        self.fill(worker, source as u32, row)?;
                        total.add(row.iter().copied());
                    }
                }
                Ok(())
            },
        )?;
        let sum = workers.iter().fold(Big::ZERO, |sum, (.., total)| sum + total.sum);
        let sum =
            self.input.grid.scalar(sum).map_err(|past| past.about("the sum of the distances"))?;
        Ok((sum, workers.iter().map(|(.., total)| total.count).sum()))
    }

    /// Visits the tree of each source in order, up to the first that fails.
    pub(crate) fn trees(
        &self,
        sources: &[u32],
        run: &mut Run,
        visit: &mut dyn FnMut(RawTree) -> ControlFlow<()>,
    ) -> Found<()> {
        let new_worker = || Worker::new(&run.watch);
        let mut workers = parallel::workers(sources.len(), self.work_per_row(), new_worker);
        for batch in sources.chunks(workers.len() * self.rows_per_job()) {
            let mut trees: Vec<Option<Found<RawTree>>> = batch.iter().map(|_| None).collect();
            parallel::for_each(
                &mut workers,
                batch.iter().zip(&mut trees),
                |worker, (&source, tree)| {
                    *tree = Some(self.search(worker, source, Goal::EVERYTHING).and_then(|()| {
                        let Worker { labels, watch, .. } = worker;
                        labels.take_tree(self.input, &self.adjacency, L::MAX - L::ONE, watch)
                    }));
                    Ok(())
                },
            )?;
            for tree in trees.into_iter().flatten() {
                run.watch.check()?;
                if visit(tree?).is_break() {
                    return Ok(());
                }
            }
        }
        Ok(())
    }
}

/// `len` zeros, or an error if the system has no room for them.
fn zeroed<L: Word>(len: usize) -> Result<Vec<L>, InputError> {
    if Vec::<L>::new().try_reserve_exact(len).is_err() {
        let detail = format!("there is no memory for a table of {len} distances");
        return Err(InputError::new(Place::Problem, Cause::TooLarge, detail));
    }
    // Zeros come as untouched pages, which each thread then fills for itself.
    Ok(vec![L::ZERO; len])
}

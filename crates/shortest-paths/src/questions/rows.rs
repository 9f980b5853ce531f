//! What becomes of the rows: a table, a sum, or a stream of trees.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use arcwise_graph_core::machinery::{Exact, FixedPoint, Kind, Scalar, Watch};
use arcwise_graph_core::{Cause, InputError, Place};

use super::every_node;
use crate::choice::{Context, Run, Search, exactly, hierarchy, require_memory};
use crate::methods::breadth_first::SOURCES;
use crate::methods::dijkstra::Goal;
use crate::methods::floyd_warshall::BLOCK;
use crate::methods::johnson::{Rows, Solved, Worker};
use crate::methods::{
    Found, Key, Length, Lengths, RawTable, RawTree, Rests, Tail, parallel, steps_back,
};
use crate::options::Algorithm::{self, ContractionHierarchy, Johnson};

/// Nodes that a job should look at, so that threads seldom meet at the queue.
const WORK_PER_JOB: usize = 1 << 15;
/// About what a distance takes beside its two floats, if they do not hold it.
const TAIL_BYTES: usize = 64;

type Visit<'a> = &'a mut dyn FnMut(u32, RawTree) -> ControlFlow<()>;

pub(super) fn all_pairs(context: &mut Context) -> Found<RawTable> {
    context.run.allow(Algorithm::ALL_PAIRS, "paths between all pairs")?;
    let all = every_node(context);
    exactly!(context.all_pairs(&all))
}

/// The sum and the number of the distances between all pairs.
pub(super) fn summary(context: &mut Context) -> Found<(Scalar, u64)> {
    context.run.allow(Algorithm::ALL_PAIRS, "paths between all pairs")?;
    let all = every_node(context);
    exactly!(context.summary(&all))
}

pub(super) fn many_to_many(
    context: &mut Context,
    sources: &[u32],
    targets: &[u32],
    keeps_trees: bool,
) -> Found<RawTable> {
    context.run.allow(&[Johnson, ContractionHierarchy], "paths from many to many")?;
    if let Some(table) = hierarchy::table(context, [sources, targets], keeps_trees)? {
        return Ok(table);
    }
    exactly!(context.many_to_many(sources, targets, keeps_trees))
}

/// Visits the tree of each source in order, up to the first that fails.
pub(super) fn trees(context: &mut Context, sources: &[u32], visit: Visit) -> Found<()> {
    context.run.allow(&[Johnson], "one tree at a time")?;
    // A second run in wider lengths goes on where the first one stopped.
    let mut visited = 0;
    exactly!(context.trees(sources, &mut visited, visit))
}

impl<L: Length> Search<'_, '_, L> {
    /// The bytes that a table takes, unless they are past the limit.
    fn table_bytes(&self, rows: usize, columns: usize) -> Result<u64, InputError> {
        // Unless it is an integer key, a distance becomes two floats or an `i128` in the answer.
        let each = match (L::IS_ITS_KEY, self.forward.format.kind()) {
            (true, Kind::Int) => size_of::<L>(),
            (true, Kind::Float) => size_of::<L>() + 16,
            (false, Kind::Float) => 16,
            (false, Kind::Int) => 32,
        };
        let bytes = (rows as u64).saturating_mul(columns as u64).saturating_mul(each as u64);
        if bytes > self.run.memory_limit {
            let what = format!("a table of {rows} by {columns} distances");
            require_memory(bytes, self.run.memory_limit, &what)?;
        }
        Ok(bytes)
    }

    fn all_pairs(&mut self, all: &[u32]) -> Found<RawTable> {
        let bytes = self.table_bytes(all.len(), all.len())?;
        let (rows, run) = self.all_rows(all, self.run.memory_limit - bytes)?;
        rows.table(all, None, false, bytes, run)
    }

    fn many_to_many(
        &mut self,
        sources: &[u32],
        targets: &[u32],
        keeps_trees: bool,
    ) -> Found<RawTable> {
        let bytes = self.table_bytes(sources.len(), targets.len())?;
        let (rows, run) = self.rows(sources)?;
        rows.table(sources, Some(targets), keeps_trees, bytes, run)
    }

    fn summary(&mut self, all: &[u32]) -> Found<(Scalar, u64)> {
        let (rows, run) = self.all_rows(all, self.run.memory_limit)?;
        let adjacency = rows.adjacency();
        let mut workers = rows.workers(all.len(), &run.watch);
        let jobs = all.chunks(rows.rows_per_job());
        let mut totals = vec![(Exact::ZERO, 0); jobs.len()];
        parallel::for_each(&mut workers, jobs.zip(&mut totals), |worker, (sources, total)| {
            for &source in sources {
                let mut add = |row: &Lengths<L>, len| {
                    total.0 += &L::total(row, len, adjacency.format);
                    total.1 += row.keys[..len].iter().filter(|&&key| key != Key::UNREACHED).count();
                };
                if rows.matrix.is_some() {
                    add(rows.row(worker, source)?, all.len());
                    continue;
                }
                rows.search(worker, source, Goal::default())?;
                if adjacency.zones.is_empty() && 4 * worker.labels.touched.len() > all.len() {
                    add(&worker.labels.distances, all.len());
                } else {
                    let reached = worker.labels.reached(&adjacency, None);
                    add(&worker.labels.distances.gather(&reached), reached.len());
                }
            }
            Ok(())
        })?;
        let count = totals.iter().map(|&(_, count)| count as u64).sum();
        let sum =
            totals.into_iter().map(|(sum, _)| sum).sum::<Exact>().scalar(adjacency.format.kind());
        Ok((sum.map_err(|past| -> InputError { past.about("the sum of the distances") })?, count))
    }

    fn trees(&mut self, sources: &[u32], visited: &mut usize, visit: Visit) -> Found<()> {
        let (rows, run) = self.rows(sources)?;
        let mut workers = rows.workers(sources.len(), &run.watch);
        for batch in sources[*visited..].chunks(workers.len() * rows.rows_per_job()) {
            let mut trees: Vec<Option<Found<RawTree>>> = batch.iter().map(|_| None).collect();
            let jobs = batch.iter().zip(&mut trees);
            parallel::for_each(&mut workers, jobs, |worker, (&source, tree)| {
                let searched = rows.search(worker, source, Goal::default());
                let Worker { labels, watch, .. } = worker;
                *tree =
                    Some(searched.and_then(|()| labels.take_tree(&rows.adjacency(), None, watch)));
                Ok(())
            })?;
            for (&source, tree) in batch.iter().zip(trees.into_iter().flatten()) {
                run.watch.check()?;
                if visit(source, tree?).is_break() {
                    return Ok(());
                }
                *visited += 1;
            }
        }
        Ok(())
    }
}

/// What some rows of a table need beside their cells.
#[derive(Default)]
struct Extras {
    trees: Vec<RawTree>,
    /// By cell.
    tails: Vec<(usize, Arc<Tail>)>,
}

impl<L: Length> Rows<'_, L> {
    fn workers<'w>(&self, rows: usize, watch: &Watch<'w>) -> Vec<Worker<'w, L>> {
        let adjacency = self.adjacency();
        let work_per_row = 1 + adjacency.node_count() + adjacency.heads.len();
        parallel::workers(rows, work_per_row, || Worker::new(watch))
    }

    fn rows_per_job(&self) -> usize {
        let searches = WORK_PER_JOB.div_ceil(1 + self.adjacency().node_count()).min(8);
        match self.matrix {
            Some(Solved::Uniform(_)) => SOURCES,
            Some(_) => BLOCK,
            None => searches,
        }
    }

    /// The table from `sources` to `targets`, or to every node. Its cells take `bytes`.
    fn table(
        &self,
        sources: &[u32],
        targets: Option<&[u32]>,
        keeps_trees: bool,
        bytes: u64,
        run: &mut Run,
    ) -> Found<RawTable> {
        let adjacency = self.adjacency();
        let width = targets.map_or(adjacency.original_count(), <[u32]>::len);
        let (len, step) = (sources.len() * width, targets.map_or(self.rows_per_job(), |_| 1));
        let mut keys: Vec<L::Key> = zeroed(len)?;
        let mut lows: Vec<f64> = zeroed(if L::IS_ITS_KEY { 0 } else { len })?;
        let mut extras: Vec<Extras> = sources.chunks(step).map(|_| Extras::default()).collect();
        let (bytes, limit, job_len) =
            (AtomicU64::new(bytes), run.memory_limit, (step * width).max(1));
        let mut lows_by_job = lows.chunks_mut(job_len);
        let jobs = keys.chunks_mut(job_len).zip(&mut extras).enumerate();
        let jobs = jobs.map(|job| (job, lows_by_job.next().unwrap_or_default()));
        let mut workers = self.workers(sources.len(), &run.watch);
        parallel::for_each(&mut workers, jobs, |worker, ((job, (keys, extras)), lows)| {
            for (index, &source) in sources[job * step..].iter().take(step).enumerate() {
                let row = match targets {
                    None => self.row(worker, source)?,
                    Some(targets) => {
                        let arrival = |&target| adjacency.arrival(&[source], target);
                        let ends: Vec<u32> = targets.iter().map(arrival).collect();
                        self.search(worker, source, Goal::targets(&ends))?;
                        if keeps_trees {
                            extras.trees.push(self.tree_to(&ends, worker)?);
                        }
                        &worker.labels.distances.gather(&ends)
                    }
                };
                let start = index * width;
                keys[start..][..width].copy_from_slice(&row.keys[..width]);
                if let Some(row) = row.rests.lows.get(..width).filter(|_| !L::IS_ITS_KEY) {
                    lows[start..][..width].copy_from_slice(row);
                }
                for (column, tail) in row.rests.tails.iter().take(width).enumerate() {
                    if let Some(tail) = tail.as_ref().filter(|_| row.keys[column] != Key::UNREACHED)
                    {
                        extras.tails.push((job * job_len + start + column, tail.clone()));
                    }
                }
            }
            let tree_nodes: usize = extras.trees.iter().map(|tree| tree.links.len()).sum();
            let more = tree_nodes * size_of::<([u32; 3], L)>() + extras.tails.len() * TAIL_BYTES;
            let so_far = bytes.fetch_add(more as u64, Relaxed) + more as u64;
            let what = if keeps_trees { "the paths" } else { "the exact distances" };
            Ok(require_memory(so_far.min(limit.saturating_add(1)), limit, what)?)
        })?;

        let (mut rests, mut trees) = (Rests { lows, tails: Vec::new() }, Vec::new());
        for extras in extras {
            trees.extend(extras.trees);
            for (cell, tail) in extras.tails {
                rests.tails.resize(len, None);
                rests.tails[cell] = Some(tail);
            }
        }
        let cells = Lengths::<L> { keys, rests };
        Ok(RawTable { trees, ..RawTable::new(cells, adjacency.format, &mut run.watch)? })
    }

    /// The part of the worker's tree that leads to `ends`.
    fn tree_to(&self, ends: &[u32], worker: &mut Worker<L>) -> Found<RawTree> {
        let Worker { labels, watch, marks, .. } = worker;
        marks.resize(labels.links.len(), false);
        let mut nodes = Vec::new();
        for &end in ends.iter().filter(|&&end| labels.is_reached(end)) {
            let path =
                [end].into_iter().chain(steps_back(&labels.links, end).map(|[_, node]| node));
            let is_new = |&node: &u32| !std::mem::replace(&mut marks[node as usize], true);
            nodes.extend(path.take_while(is_new));
        }
        nodes.iter().for_each(|&node| marks[node as usize] = false);
        labels.tree_of(nodes, &self.adjacency(), watch)
    }
}

impl RawTable {
    fn new<L: Length>(mut cells: Lengths<L>, format: FixedPoint, watch: &mut Watch) -> Found<Self> {
        let no_path = L::Key::UNREACHED;
        let mut unreached = vec![0_u64; cells.keys.len().div_ceil(64)];
        for (start, word) in (0..).step_by(64).zip(&mut unreached) {
            let run = start..cells.keys.len().min(start + 64);
            if cells.keys[run.clone()].iter().fold(false, |any, &key| any | (key == no_path)) {
                for cell in run {
                    if cells.keys[cell] == no_path {
                        cells.set(cell, L::default());
                        *word |= 1 << (cell % 64);
                    }
                }
            }
            watch.tick(8)?;
        }
        Ok(Self { distances: L::values(cells, format, watch)?, unreached, trees: Vec::new() })
    }
}

/// `len` zeros, or an error if the system has no room for them.
fn zeroed<T: Clone + Default>(len: usize) -> Result<Vec<T>, InputError> {
    if Vec::<T>::new().try_reserve_exact(len).is_err() {
        let detail = format!("there is no memory for a table of {len} distances");
        return Err(InputError::new(Place::Problem, Cause::TooLarge, detail));
    }
    // Zeros come as untouched pages, which each thread then fills for itself.
    Ok(vec![T::default(); len])
}

//! Distances from many sources, a row at a time.
//!
//! Negative weights are first removed by Johnson's reweighting: with potentials from one
//! Bellman-Ford search, `weight + potential[tail] - potential[head]` is never negative and keeps
//! the same paths shortest. A row then comes from Floyd-Warshall's matrix, or from Dijkstra's
//! method, which makes O(nm log n) for all pairs.

mod floyd_warshall;
mod outputs;
mod parallel;
mod tile;

use std::borrow::Cow;

use arcwise_graph_core::machinery::{Watch, Word};
use floyd_warshall::Matrix;
pub(crate) use tile::Cell;

use crate::Algorithm;
use crate::engine::{Failure, Found, Input, Run, require_memory, within_ceiling};
use crate::search::{Adjacency, Goal, Labels, Queues};

/// About what Dijkstra's method takes for each node and each arc, in nanoseconds.
const SEARCH_COST: (f64, f64) = (22.0, 2.0);

/// Whatever gives the distances from one source after another.
pub(crate) struct Rows<'a, L: Clone> {
    input: &'a Input<'a>,
    /// No weight is negative.
    adjacency: Adjacency<'a, L>,
    potentials: Option<&'a [L]>,
    method: Method<L>,
}

enum Method<L> {
    Searches,
    ShortMatrix(Matrix<u16>),
    Matrix(Matrix<L>),
}

/// The memory of one thread.
struct Worker<'w, L> {
    labels: Labels<L>,
    queues: Queues<L>,
    watch: Watch<'w>,
}

impl<'w, L: Word> Worker<'w, L> {
    fn new(watch: &Watch<'w>) -> Self {
        Self { labels: Labels::default(), queues: Queues::default(), watch: watch.clone() }
    }
}

impl<'a, L: Word + Cell> Rows<'a, L> {
    /// Rows of a graph with no negative weight.
    pub(crate) fn new(input: &'a Input<'a>, arcs: &'a Adjacency<'a, L>) -> Self {
        let adjacency = arcs.with_weights(Cow::Borrowed(&arcs.weights));
        Self { input, adjacency, potentials: None, method: Method::Searches }
    }

    /// Rows for the sources from which `potentials` are the distances.
    pub(crate) fn reweighted(
        input: &'a Input<'a>,
        arcs: &'a Adjacency<'a, L>,
        potentials: &'a [L],
    ) -> Found<Self> {
        let mut weights = vec![L::ZERO; arcs.weights.len()];
        for (tail, &at_tail) in (0..).zip(potentials).filter(|&(_, &at_tail)| at_tail != L::MAX) {
            for (slot, head, weight) in arcs.leaving(tail) {
                weights[slot as usize] =
                    within_ceiling(weight + at_tail - potentials[head as usize])?;
            }
        }
        let adjacency = arcs.with_weights(weights.into());
        Ok(Self { input, adjacency, potentials: Some(potentials), method: Method::Searches })
    }

    /// For all pairs: runs Floyd-Warshall if it was asked for, or is quicker and fits `memory`.
    pub(crate) fn choose_method(&mut self, memory: u64, run: &mut Run) -> Found<()> {
        let (count, arcs) = (self.adjacency.node_count(), self.adjacency.heads.len());
        let searches = count as f64 * (count as f64 * SEARCH_COST.0 + arcs as f64 * SEARCH_COST.1);
        let algorithm = run.algorithm;
        let is_wanted = |nanoseconds: f64, bytes: u64| match algorithm {
            Algorithm::FloydWarshall => require_memory(bytes, memory, "the matrix").map(|()| true),
            Algorithm::Auto => Ok(nanoseconds < searches && bytes <= memory),
            _ => Ok(false),
        };
        if is_wanted(Matrix::<u16>::nanoseconds(count), Matrix::<u16>::bytes(count))?
            && self.looks_short(&run.watch)?
        {
            run.begin(Algorithm::FloydWarshall);
            let cap = L::from_i128(u16::CAP.into());
            let cell = |weight: L| weight.min(cap).to_i128().unwrap_or_default() as u16;
            if let Some(matrix) = Matrix::solve(&self.adjacency, cell, &run.watch)? {
                self.method = Method::ShortMatrix(matrix);
                return Ok(());
            }
        }
        if is_wanted(Matrix::<L>::nanoseconds(count), Matrix::<L>::bytes(count))? {
            run.begin(Algorithm::FloydWarshall);
            let matrix = Matrix::solve(&self.adjacency, |weight| weight, &run.watch)?;
            self.method = Method::Matrix(matrix.ok_or(Failure::Narrow)?);
        } else {
            run.begin(Algorithm::Johnson);
        }
        Ok(())
    }

    /// Guesses whether all distances fit 16 bits. A wrong guess only costs time.
    fn looks_short(&self, watch: &Watch) -> Found<bool> {
        let count = self.adjacency.node_count();
        // In a dense graph, shortest paths have few arcs.
        let is_dense = self.adjacency.heads.len() / count.max(1) >= count / 8;
        if is_dense && self.potentials.is_none() && self.input.grid.bits() + 2 <= u16::BITS {
            return Ok(true);
        }
        let busiest = (0..count as u32).max_by_key(|&node| self.adjacency.slots(node).len());
        let Worker { mut labels, mut queues, mut watch } = Worker::new(watch);
        labels.start(count, busiest);
        queues.search(&self.adjacency, &mut labels, Goal::EVERYTHING, &mut watch)?;
        let reached = labels.touched.iter().map(|&node| labels.distances[node as usize]);
        let mut needed = reached.max().unwrap_or_default() << 1;
        if labels.touched.len() < count {
            needed += self.adjacency.weights.iter().copied().max().unwrap_or_default();
        }
        Ok(needed < L::from_i128(u16::CAP.into()))
    }

    /// Leaves in the worker's labels the distances from `source`, final as far as `goal` asks.
    fn search(&self, worker: &mut Worker<L>, source: u32, goal: Goal<L>) -> Found<()> {
        let Worker { labels, queues, watch } = worker;
        let start = self.input.departure(source);
        labels.start(self.adjacency.node_count(), [start]);
        queues.search(&self.adjacency, labels, goal, watch)?;
        if let Some(potentials) = self.potentials {
            for node in labels.touched.iter().map(|&node| node as usize) {
                labels.distances[node] += potentials[node] - potentials[start as usize];
            }
        }
        Ok(())
    }

    /// Writes the distance from `source` to each node into `row`, and `L::MAX` for no path.
    fn fill(&self, worker: &mut Worker<L>, source: u32, row: &mut [L]) -> Found<()> {
        worker.watch.tick(row.len())?;
        let start = self.input.departure(source) as usize;
        match &self.method {
            Method::Searches => {
                self.search(worker, source, Goal::EVERYTHING)?;
                row.copy_from_slice(&worker.labels.distances[..row.len()]);
            }
            Method::ShortMatrix(matrix) => {
                self.read(matrix, start, row, |cell| L::from_i128(cell.into()));
            }
            Method::Matrix(matrix) => self.read(matrix, start, row, |cell| cell),
        }
        // A zone's own cell has held the way back into it.
        row[source as usize] = L::ZERO;
        Ok(())
    }

    fn read<C: Cell>(
        &self,
        matrix: &Matrix<C>,
        start: usize,
        row: &mut [L],
        lane: impl Fn(C) -> L,
    ) {
        for (part, cells) in row.chunks_mut(tile::SIDE).zip(matrix.row(start)) {
            for (distance, &cell) in part.iter_mut().zip(cells) {
                *distance = if cell == C::CAP { L::MAX } else { lane(cell) };
            }
        }
        if let Some(potentials) = self.potentials {
            let reached = row.iter_mut().zip(potentials).filter(|(cell, _)| **cell != L::MAX);
            reached.for_each(|(distance, &potential)| *distance += potential - potentials[start]);
        }
    }
}

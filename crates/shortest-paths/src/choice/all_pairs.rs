//! The method for a table: a search from each source, or Floyd-Warshall in the narrowest cells.

use arcwise_graph_core::machinery::Watch;

use super::{Run, Search, require_memory};
use crate::methods::breadth_first::NO_PATH;
use crate::methods::dijkstra::Goal;
use crate::methods::floyd_warshall::{Cell, Filter, Matrix};
use crate::methods::johnson::{Rows, Solved, Worker};
use crate::methods::{Failure, Found, Key, Length};
use crate::options::Algorithm::{Auto, FloydWarshall, Johnson};

/// About what Dijkstra's method takes for each node and each arc, in nanoseconds.
const SEARCH_COST: (f64, f64) = (22.0, 2.0);
/// With expansions, searches of random graphs took about twice as long.
const EXPANSION_FACTOR: f64 = 2.0;
/// Making a rounded cell exact took about this many nanoseconds, on dense graphs of 1,000 nodes.
const REPAIR_COST: f64 = 50.0;

impl<'w, L: Length> Search<'_, 'w, L> {
    /// The rows of `sources`, each by a search.
    pub(crate) fn rows(&mut self, sources: &[u32]) -> Found<(Rows<'_, L>, &mut Run<'w>)> {
        let is_reweighted = self.graph.has_negative_arc();
        if is_reweighted {
            self.label(sources, Auto, Goal::default())?;
        }
        self.run.begin(Johnson);
        let potentials = is_reweighted.then_some(&self.memory.labels.distances);
        Ok((Rows::new(self.forward.clone(), potentials)?, self.run))
    }

    /// The rows of `all` nodes: by Floyd-Warshall if that was asked for, or is quicker and fits in
    /// `memory` bytes.
    pub(crate) fn all_rows(
        &mut self,
        all: &[u32],
        memory: u64,
    ) -> Found<(Rows<'_, L>, &mut Run<'w>)> {
        let (mut rows, run) = self.rows(all)?;
        rows.matrix = matrix_for(&rows, memory, run)?;
        if rows.matrix.is_none() {
            run.begin(Johnson);
        }
        Ok((rows, run))
    }
}

fn matrix_for<L: Length>(
    rows: &Rows<L>,
    memory: u64,
    run: &mut Run,
) -> Found<Option<Solved<L::Key>>> {
    let (adjacency, wanted) = (rows.adjacency(), run.wanted);
    let (count, arcs) = (adjacency.node_count(), adjacency.heads.len());
    // On a dense graph, Floyd-Warshall has as little to do.
    if let Some(&weight) = adjacency.keys.first()
        && L::IS_ITS_KEY
        && wanted == Auto
        && (arcs / count < count / 16 && count < NO_PATH.into())
        && (adjacency.zones.is_empty() && !rows.is_reweighted())
        && adjacency.keys.iter().all(|&other| other == weight)
    {
        let longest = weight.rank().saturating_mul(count as i64);
        (longest < L::Key::UNREACHED.rank()).then_some(()).ok_or(Failure::Outgrown)?;
        return Ok(Some(Solved::Uniform(weight.rank())));
    }
    let mut searches = count as f64 * (count as f64 * SEARCH_COST.0 + arcs as f64 * SEARCH_COST.1);
    if !L::IS_ITS_KEY {
        searches = searches * EXPANSION_FACTOR - (count as f64).powi(2) * REPAIR_COST;
    }
    let is_wanted = |nanoseconds: f64, bytes: u64| match wanted {
        FloydWarshall => require_memory(bytes, memory, "the matrix").map(|()| true),
        Auto => Ok(nanoseconds < searches && bytes <= memory),
        _ => Ok(false),
    };
    if L::IS_ITS_KEY
        && is_wanted(Matrix::<u16>::nanoseconds(count), Matrix::<u16>::bytes(count))?
        && looks_short(rows, &run.watch)?
    {
        run.begin(FloydWarshall);
        let cell = |weight: L::Key| weight.rank().min(u16::CAP.into()) as u16;
        if let Some(matrix) = Matrix::solve(&adjacency, cell, &run.watch)? {
            return Ok(Some(Solved::Short(matrix)));
        }
        run.watch.begin_round();
    }
    if !is_wanted(
        Matrix::<<L::Key as Key>::Cell>::nanoseconds(count),
        Matrix::<<L::Key as Key>::Cell>::bytes(count),
    )? {
        return Ok(None);
    }
    run.begin(FloydWarshall);
    if const { !L::IS_ITS_KEY } {
        return Ok(Filter::new(&adjacency, &mut run.watch)?.map(Solved::Rounded));
    }
    let matrix = Matrix::solve(&adjacency, Key::to_cell, &run.watch)?;
    Ok(Some(Solved::Exact(matrix.ok_or(Failure::Outgrown)?)))
}

/// Guesses whether all distances fit 16 bits. A wrong guess only costs time.
fn looks_short<L: Length>(rows: &Rows<L>, watch: &Watch) -> Found<bool> {
    let adjacency = rows.adjacency();
    let count = adjacency.original_count();
    // In a dense graph, shortest paths have few arcs.
    let is_dense = adjacency.heads.len() / count.max(1) >= count / 8;
    if is_dense && !rows.is_reweighted() && adjacency.format.bits() + 2 <= u16::BITS {
        return Ok(true);
    }
    let degree = |&node: &u32| adjacency.slots(adjacency.departure(node)).len();
    let Some(busiest) = (0..count as u32).max_by_key(degree) else { return Ok(true) };
    let mut worker = Worker::new(watch);
    rows.search_reduced(&mut worker, busiest, Goal::default())?;
    let labels = &worker.labels;
    let farthest = labels.touched.iter().map(|&node| labels.key(node).rank()).max();
    let heaviest = || adjacency.keys.iter().map(|weight| weight.rank()).max();
    let last_arc = if labels.touched.len() < adjacency.node_count() { heaviest() } else { None };
    Ok([farthest, farthest, last_arc].into_iter().flatten().map(i128::from).sum::<i128>()
        < u16::CAP.into())
}

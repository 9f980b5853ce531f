//! Distances from many sources, a row at a time, after Johnson, "Efficient Algorithms for Shortest
//! Paths in Sparse Networks" (1977).
//!
//! Invariant: with potentials from one Bellman-Ford search, `weight + potential[tail] -
//! potential[head]` is never negative and keeps the same paths shortest. A row then comes from
//! Dijkstra's method, which makes O(nm log n) for all pairs. We use the same reweighting before
//! Floyd-Warshall, and then read the rows from its matrix.

use arcwise_graph_core::machinery::Watch;

use super::breadth_first::{Hops, NO_PATH};
use super::dijkstra::{Dijkstra, Goal};
use super::floyd_warshall::{Candidates, Cell, Filter, Matrix, SIDE};
use super::{Adjacency, Found, Key, Labels, Length, Lengths};

/// Whatever gives the distances from one source after another.
pub(crate) struct Rows<'a, L: Length> {
    original: Adjacency<'a, L>,
    /// The potentials and the reduced weights, if any weight is negative.
    reweighting: Option<(&'a Lengths<L>, Lengths<L>)>,
    pub(crate) matrix: Option<Solved<L::Key>>,
}

/// The reduced distances between all pairs.
pub(crate) enum Solved<K: Key> {
    Short(Matrix<u16>),
    Exact(Matrix<K::Cell>),
    Rounded(Filter),
    /// Not yet solved: every weight is this one, so rows come from counting hops.
    Uniform(i64),
}

/// The memory of one thread.
pub(crate) struct Worker<'w, L: Length> {
    pub(crate) labels: Labels<L>,
    pub(crate) watch: Watch<'w>,
    /// By node, and all false between uses.
    pub(crate) marks: Vec<bool>,
    dijkstra: Dijkstra<L>,
    candidates: Option<Box<Candidates>>,
    hops: Hops,
    row: Lengths<L>,
}

impl<'w, L: Length> Worker<'w, L> {
    pub(crate) fn new(watch: &Watch<'w>) -> Self {
        let (labels, marks, dijkstra, candidates, hops, row) = Default::default();
        Self { labels, watch: watch.clone(), marks, dijkstra, candidates, hops, row }
    }
}

impl<'a, L: Length> Rows<'a, L> {
    /// Rows for the sources from which `potentials` are the distances, or of a graph with no
    /// negative weight.
    pub(crate) fn new(
        original: Adjacency<'a, L>,
        potentials: Option<&'a Lengths<L>>,
    ) -> Found<Self> {
        let mut rows = Self { original, reweighting: None, matrix: None };
        let Some(potentials) = potentials else { return Ok(rows) };
        let mut weights = Lengths::filled(L::Key::default(), rows.original.heads.len());
        for tail in 0..rows.original.node_count() {
            if potentials.keys[tail] != Key::UNREACHED {
                for (slot, head, _) in rows.original.leaving(tail as u32) {
                    let rise = potentials.get(head as usize) - potentials.get(tail);
                    weights.set(slot as usize, rows.original.weight(slot) - rise);
                    weights.keys[slot as usize].require_within(1)?;
                }
            }
        }
        rows.reweighting = Some((potentials, weights));
        Ok(rows)
    }

    /// The arcs, with no negative weight.
    pub(crate) fn adjacency(&self) -> Adjacency<'_, L> {
        match &self.reweighting {
            Some((_, weights)) => self.original.with_weights(weights),
            None => self.original.clone(),
        }
    }

    pub(crate) fn is_reweighted(&self) -> bool {
        self.reweighting.is_some()
    }

    /// Leaves in the worker's labels the reduced distances, final as far as `goal` asks.
    pub(crate) fn search_reduced(
        &self,
        worker: &mut Worker<L>,
        source: u32,
        goal: Goal<L>,
    ) -> Found<()> {
        let Worker { labels, watch, candidates, dijkstra, .. } = worker;
        let adjacency = self.adjacency();
        labels.start(&adjacency, &[source]);
        if !L::IS_ITS_KEY
            && let Some(Solved::Rounded(filter)) = &self.matrix
        {
            let candidates = candidates.get_or_insert_default();
            if filter.search(&adjacency, source, labels, candidates, watch)? {
                return Ok(());
            }
            labels.start(&adjacency, &[source]);
        }
        dijkstra.search(&adjacency, labels, goal, watch)
    }

    /// The same with the true distances.
    pub(crate) fn search(&self, worker: &mut Worker<L>, source: u32, goal: Goal<L>) -> Found<()> {
        self.search_reduced(worker, source, goal)?;
        if let Some((potentials, _)) = self.reweighting {
            let at_start = -potentials.get(self.original.departure(source) as usize);
            let Labels { distances, touched, .. } = &mut worker.labels;
            for node in touched.iter().map(|&node| node as usize) {
                distances.keys[node].require_within(2)?;
                distances.set(node, distances.get(node) + potentials.get(node) + at_start.clone());
            }
        }
        Ok(())
    }

    /// A list that begins with the distance from `source` to each node of the graph.
    pub(crate) fn row<'w>(&self, worker: &'w mut Worker<L>, source: u32) -> Found<&'w Lengths<L>> {
        worker.watch.tick(self.original.original_count())?;
        match &self.matrix {
            Some(Solved::Short(matrix)) if L::IS_ITS_KEY => {
                self.read(matrix, source, &mut worker.row, |cell| Key::from_rank(cell.into()));
            }
            Some(Solved::Exact(matrix)) if L::IS_ITS_KEY => {
                self.read(matrix, source, &mut worker.row, Key::from_cell);
            }
            &Some(Solved::Uniform(weight)) if L::IS_ITS_KEY => {
                let Worker { hops, row, watch, .. } = worker;
                let key = |hops| match hops {
                    NO_PATH => L::Key::UNREACHED,
                    _ => Key::from_rank(weight * i64::from(hops)),
                };
                row.keys.clear();
                row.keys.extend(hops.row(&self.original, source as usize, watch)?.map(key));
            }
            _ => {
                self.search(worker, source, Goal::default())?;
                // A zone's own label has held the way back into it.
                worker.labels.add_root(source);
                return Ok(&worker.labels.distances);
            }
        }
        Ok(&worker.row)
    }

    fn read<C: Cell>(
        &self,
        matrix: &Matrix<C>,
        source: u32,
        row: &mut Lengths<L>,
        key: impl Fn(C) -> L::Key,
    ) {
        let start = self.original.departure(source) as usize;
        row.keys.resize(self.original.original_count(), Key::UNREACHED);
        for (part, cells) in row.keys.chunks_mut(SIDE).zip(matrix.row(start)) {
            for (distance, &cell) in part.iter_mut().zip(cells) {
                *distance = if cell == C::CAP { Key::UNREACHED } else { key(cell) };
            }
        }
        if let Some((potentials, _)) = self.reweighting {
            let at_start = -potentials.keys[start];
            for (distance, &potential) in row.keys.iter_mut().zip(&potentials.keys) {
                if *distance != Key::UNREACHED {
                    *distance = distance.least_sum(potential).least_sum(at_start);
                }
            }
        }
        row.keys[source as usize] = L::Key::default();
    }
}

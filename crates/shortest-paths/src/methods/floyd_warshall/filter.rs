//! Exact distances from a matrix of rounded ones, by a floating-point filter.
//!
//! Each cell is within a known share of the true distance. So an arc can lie on a shortest path from
//! a source only if it is tight in that source's row, up to that share. Few arcs pass this test,
//! and an exact search on them alone takes O(n) unless there are many ties.

use arcwise_graph_core::machinery::Watch;
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use super::{Matrix, SIDE};
use crate::methods::{Adjacency, Found, Key, Labels, Length};

/// Sources whose rows are tested together, in vector lanes.
pub(crate) const BLOCK: usize = 16;
/// A search on the candidates gives up after this many scans for each node.
const MOST_SCANS: usize = 4;
/// The test gives up once it has passed this many arcs for each source and node.
const MOST_CANDIDATES: usize = 32;

pub(crate) struct Filter {
    matrix: Matrix<f64>,
    /// A little below 1: a sum along a shortest path, times this, is at most the cell.
    shrink: f64,
    /// By tail, the arcs that may be shortest paths themselves. No other lies on one.
    first: Vec<usize>,
    arcs: Vec<ShortArc>,
}

struct ShortArc {
    slot: u32,
    head: u32,
    shrunk_weight: f64,
}

/// The arcs that pass the test for one block of sources, and the memory of the exact search.
#[derive(Default)]
pub(crate) struct Candidates {
    /// The block that was tested last, and whether that test came to its end.
    block: Option<(usize, bool)>,
    /// For each node, its cell in each source's row.
    cells: Vec<[f64; BLOCK]>,
    /// For each node, where its candidates start in each source's list.
    first: Vec<[u32; BLOCK]>,
    /// Indices of short arcs.
    lists: [Vec<u32>; BLOCK],
    queue: Vec<u32>,
    /// Where in the queue each node was put last.
    places: Vec<u32>,
}

impl Filter {
    /// `None` if sums come near the end of the range of floats.
    pub(crate) fn new<L: Length>(
        adjacency: &Adjacency<L>,
        watch: &mut Watch,
    ) -> Found<Option<Self>> {
        let cell = |key: L::Key| key.to_f64().min(f64::INFINITY);
        let matrix = Matrix::solve(adjacency, cell, watch)?;
        let Some(matrix) = matrix.filter(|matrix| matrix.longest < f64::MAX / 4.0) else {
            return Ok(None);
        };
        // A round of `SIDE` nodes adds at most `SIDE + 2` roundings to a cell, each of half an
        // epsilon, and the test compares a cell that may be too high with one that may be too low.
        let shrink = 1.0 - 4.0 * (adjacency.node_count() + SIDE) as f64 * f64::EPSILON;
        let (mut first, mut arcs) = (vec![0], Vec::new());
        for tail in 0..adjacency.node_count() as u32 {
            watch.tick(1 + adjacency.slots(tail).len())?;
            for (slot, head, weight) in adjacency.leaving(tail) {
                let shrunk_weight = weight.to_f64() * shrink;
                if shrunk_weight <= matrix.get(tail as usize, head as usize) {
                    arcs.push(ShortArc { slot, head, shrunk_weight });
                }
            }
            first.push(arcs.len());
        }
        Ok(Some(Self { matrix, shrink, first, arcs }))
    }

    /// Makes final the labels that were started from `source`, or tells that it gave up.
    pub(crate) fn search<L: Length>(
        &self,
        adjacency: &Adjacency<L>,
        source: u32,
        labels: &mut Labels<L>,
        candidates: &mut Candidates,
        watch: &mut Watch,
    ) -> Found<bool> {
        let (block, lane) = (source as usize / BLOCK, source as usize % BLOCK);
        if candidates.block.is_none_or(|(tested, _)| tested != block) {
            watch.tick(self.arcs.len())?;
            let last = adjacency.original_count() - 1;
            let row = |lane| adjacency.departure(last.min(block * BLOCK + lane) as u32) as usize;
            candidates.block = Some((block, self.test(std::array::from_fn(row), candidates)));
        }
        let Candidates { block: Some((_, true)), first, lists, queue, places, .. } = candidates
        else {
            return Ok(false);
        };
        places.resize(adjacency.node_count(), 0);
        queue.clone_from(&labels.touched);
        for next in 0..=MOST_SCANS * adjacency.node_count() {
            let Some(&node) = queue.get(next) else { return Ok(true) };
            let [start, end] = [node, node + 1].map(|node| first[node as usize][lane] as usize);
            let distance = labels.distance(node);
            for &index in &lists[lane][start..end] {
                let ShortArc { slot, head, .. } = self.arcs[index as usize];
                let is_waiting = labels.is_reached(head) && places[head as usize] as usize > next;
                let offered = distance.clone() + adjacency.weight(slot);
                if labels.improve(head, offered, [slot, node]) && !is_waiting {
                    places[head as usize] = queue.len() as u32;
                    queue.push(head);
                }
            }
        }
        Ok(false)
    }

    /// Lists the candidates of each of `rows`, unless there are too many.
    fn test(&self, rows: [usize; BLOCK], candidates: &mut Candidates) -> bool {
        candidates.cells.resize(self.first.len() - 1, [0.0; BLOCK]);
        for (lane, row) in rows.into_iter().enumerate() {
            for (part, cells) in candidates.cells.chunks_mut(SIDE).zip(self.matrix.row(row)) {
                // Unlike infinity, NaN is tight with nothing.
                let finite = |cell: f64| if cell.is_finite() { cell } else { f64::NAN };
                part.iter_mut().zip(cells).for_each(|(lanes, &cell)| lanes[lane] = finite(cell));
            }
        }
        candidates.lists.iter_mut().for_each(Vec::clear);
        candidates.first.clear();
        candidates.first.push([0; BLOCK]);
        let (mut passed, mut count) = (Vec::new(), 0);
        for (at_tail, run) in candidates.cells.iter().zip(self.first.windows(2)) {
            let (arcs, shrunk) = (&self.arcs[run[0]..run[1]], at_tail.map(|x| x * self.shrink));
            passed.resize(passed.len().max(arcs.len()), (0, 0));
            let (cells, room) = (&candidates.cells[..], &mut passed[..]);
            let len = dispatch!(Level::new(), simd => tight(simd, &shrunk, arcs, cells, room));
            for &(index, mut lanes) in &passed[..len] {
                while lanes != 0 {
                    candidates.lists[lanes.trailing_zeros() as usize].push(run[0] as u32 + index);
                    (lanes, count) = (lanes & (lanes - 1), count + 1);
                }
            }
            if count > MOST_CANDIDATES * BLOCK * candidates.cells.len() {
                return false;
            }
            candidates.first.push(std::array::from_fn(|lane| candidates.lists[lane].len() as u32));
        }
        true
    }
}

/// Writes the index of each arc that is tight in some lane, with a bit for each such lane, and
/// returns how many there are.
#[inline(always)]
fn tight<S: Simd>(
    simd: S,
    at_tail: &[f64; BLOCK],
    arcs: &[ShortArc],
    cells: &[[f64; BLOCK]],
    passed: &mut [(u32, u32)],
) -> usize {
    let mut len = 0;
    for (index, arc) in (0..).zip(arcs) {
        let (at_head, mut lanes) = (&cells[arc.head as usize], 0);
        for part in 0..BLOCK / S::f64s::LEN {
            let range = part * S::f64s::LEN..(part + 1) * S::f64s::LEN;
            let sums = S::f64s::from_slice(simd, &at_tail[range.clone()]) + arc.shrunk_weight;
            let is_tight = sums.simd_le(S::f64s::from_slice(simd, &at_head[range.clone()]));
            lanes |= (is_tight.to_bitmask() as u32) << range.start;
        }
        passed[len] = (index, lanes);
        len += usize::from(lanes != 0);
    }
    len
}

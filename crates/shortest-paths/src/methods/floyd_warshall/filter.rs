//! Exact distances from a matrix of rounded ones, by a floating-point filter.
//!
//! The cells are `f32`, twice as many to a vector as doubles, and each is within a known share of the
//! true distance. So an arc can lie on a shortest path from a source only if it is tight in that
//! source's row, up to that share. Few arcs pass this test, and an exact label-correcting search on
//! them alone takes O(n) unless there are many near ties.

use arcwise_graph_core::machinery::Watch;
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use super::{Matrix, SIDE};
use crate::methods::{Adjacency, Found, Key, Labels, Length, exponent_at};

/// Sources whose rows are tested together, in vector lanes.
pub(crate) const BLOCK: usize = 16;
/// A search gives up once it has seen its candidates this many times over.
const MOST_SCANS: usize = 4;
/// The test gives up once it has passed this many arcs for each source and node.
const MOST_CANDIDATES: usize = 64;
/// Candidates are queued this many at a time, whether or not the node has that many.
const STRIDE: usize = 8;
/// Weights are scaled so that a typical one is 1. Those above this count as no arc, and those below
/// its reciprocal as 0, so that no sum of cells overflows or underflows.
const HEAVY: f64 = 1e27;

pub(crate) struct Filter {
    matrix: Matrix<f32>,
    /// A little below 1: a sum along a shortest path, times this, is at most the cell.
    shrink: f32,
    /// By tail, the arcs that may be shortest paths themselves. No other lies on one.
    first: Vec<usize>,
    /// The head and the shrunk weight of each.
    rounded: Vec<(u32, f32)>,
    arcs: Vec<ShortArc>,
}

#[derive(Clone, Copy)]
struct ShortArc {
    link: [u32; 2],
    head: u32,
    key: f64,
}

/// The arcs that pass the test for one block of sources, and the memory of the exact search.
#[derive(Default)]
pub(crate) struct Candidates {
    /// The block that was tested last, and whether that test came to its end.
    block: Option<(usize, bool)>,
    /// For each node, its cell in each source's row.
    cells: Vec<[f32; BLOCK]>,
    /// For each node, where its candidates start in each source's list.
    first: [Vec<u32>; BLOCK],
    /// Indices of short arcs, and `STRIDE` more entries.
    lists: [Vec<u32>; BLOCK],
    queue: Vec<u32>,
}

impl Filter {
    /// `None` if the distances differ too much from the weights for cells to hold them.
    pub(crate) fn new<L: Length>(
        adjacency: &Adjacency<L>,
        watch: &mut Watch,
    ) -> Found<Option<Self>> {
        let count = adjacency.node_count();
        let scale = 0.5_f64.powi(exponent_at(0.5, adjacency.keys));
        let cell = |key: L::Key| match key.to_f64() * scale {
            weight if weight < 1.0 / HEAVY => 0.0,
            weight if weight < HEAVY => weight as f32,
            _ => f32::INFINITY,
        };
        let matrix = Matrix::solve(adjacency, cell, watch)?;
        let Some(matrix) = matrix.filter(|matrix| f64::from(matrix.longest) < HEAVY / 2.0) else {
            return Ok(None);
        };
        // A round of `SIDE` nodes adds at most `SIDE + 2` roundings to a cell, each of half an
        // epsilon, and the test compares a cell that may be too high with one that may be too low.
        let shrink = 1.0 - 1.25 * (count + SIDE) as f32 * f32::EPSILON;
        let dropped = (4.0 * count as f64 / HEAVY) as f32;
        let (mut first, mut rounded, mut arcs) = (vec![0], Vec::new(), Vec::new());
        for tail in 0..count as u32 {
            watch.tick(1 + adjacency.slots(tail).len())?;
            for (slot, head, key) in adjacency.leaving(tail) {
                let shrunk = cell(key) * shrink - dropped;
                if shrunk <= matrix.get(tail as usize, head as usize) {
                    rounded.push((head, shrunk));
                    arcs.push(ShortArc { link: [slot, tail], head, key: key.to_f64() });
                }
            }
            first.push(arcs.len());
        }
        Ok(Some(Self { matrix, shrink, first, rounded, arcs }))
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
            candidates.block = Some((block, self.test(&row, candidates)));
        }
        let Candidates { block: Some((_, true)), first, lists, queue, .. } = candidates else {
            return Ok(false);
        };
        let (first, list) = (&first[lane][..], &lists[lane][..]);
        queue.resize(queue.len().max((MOST_SCANS + 1) * list.len()), 0);
        let enqueue = |queue: &mut [u32], len: usize, node: u32| {
            let (start, end) = (first[node as usize] as usize, first[node as usize + 1] as usize);
            queue[len..][..STRIDE].copy_from_slice(&list[start..][..STRIDE]);
            if end - start > STRIDE {
                queue[len..][..end - start].copy_from_slice(&list[start..end]);
            }
            len + end - start
        };
        let (mut next, mut len) = (0, enqueue(queue, 0, adjacency.departure(source)));
        while next < len && len <= MOST_SCANS * list.len() {
            let ShortArc { link: link @ [slot, tail], head, key } = self.arcs[queue[next] as usize];
            let key = L::Key::from_rank(key.rank());
            next += 1;
            if labels.key(tail).least_sum(key).may_be_below(labels.key(head)) {
                let weight = L::join(key, adjacency.rests, slot as usize);
                if labels.improve(head, labels.distance(tail).extend(weight), link) {
                    len = enqueue(queue, len, head);
                }
            }
        }
        watch.tick(next)?;
        Ok(next == len)
    }

    /// Lists the candidates of the `row` of each lane, unless there are too many.
    fn test(&self, row: &dyn Fn(usize) -> usize, candidates: &mut Candidates) -> bool {
        let Candidates { cells, first, lists, .. } = candidates;
        let (count, level) = (self.first.len() - 1, Level::new());
        cells.resize(count, [0.0; BLOCK]);
        for lane in 0..BLOCK {
            for (part, row) in cells.chunks_mut(SIDE).zip(self.matrix.row(row(lane))) {
                // Unlike infinity, NaN is tight with nothing.
                let finite = |cell: f32| if cell < f32::INFINITY { cell } else { f32::NAN };
                part.iter_mut().zip(row).for_each(|(lanes, &cell)| lanes[lane] = finite(cell));
            }
            lists[lane].clear();
            first[lane].clear();
            first[lane].resize(count + 1, 0);
        }
        let (mut passed, mut total) = (Vec::new(), 0);
        for (tail, run) in self.first.windows(2).enumerate() {
            let (arcs, shrunk) =
                (&self.rounded[run[0]..run[1]], cells[tail].map(|x| x * self.shrink));
            passed.resize(passed.len().max(BLOCK * arcs.len()), 0);
            let (cells, room) = (&cells[..], &mut passed[..]);
            let len = dispatch!(level, simd => tight(simd, &shrunk, arcs, cells, room));
            for &pair in &passed[..len] {
                lists[pair % BLOCK].push((run[0] + pair / BLOCK) as u32);
            }
            first
                .iter_mut()
                .zip(&*lists)
                .for_each(|(first, list)| first[tail + 1] = list.len() as u32);
            total += len;
            if total > MOST_CANDIDATES * BLOCK * count {
                return false;
            }
        }
        lists.iter_mut().for_each(|list| list.extend([0; STRIDE]));
        true
    }
}

/// Writes `index * BLOCK + lane` for each of `arcs` and each lane in which it is tight, and returns
/// how many there are.
#[inline(always)]
fn tight<S: Simd>(
    simd: S,
    at_tail: &[f32; BLOCK],
    arcs: &[(u32, f32)],
    cells: &[[f32; BLOCK]],
    passed: &mut [usize],
) -> usize {
    let mut len = 0;
    // The bits of four arcs share a word, so that fewer loops end at a place hard to predict.
    for (group, arcs) in arcs.chunks(4).enumerate() {
        let mut bits = 0;
        for (index, &(head, weight)) in arcs.iter().enumerate() {
            for part in 0..BLOCK / S::f32s::LEN {
                let lanes = part * S::f32s::LEN..(part + 1) * S::f32s::LEN;
                let sums = S::f32s::from_slice(simd, &at_tail[lanes.clone()]) + weight;
                let at_head = S::f32s::from_slice(simd, &cells[head as usize][lanes.clone()]);
                bits |= sums.simd_le(at_head).to_bitmask() << (index * BLOCK + lanes.start);
            }
        }
        while bits != 0 {
            passed[len] = group * 4 * BLOCK + bits.trailing_zeros() as usize;
            (bits, len) = (bits & (bits - 1), len + 1);
        }
    }
    len
}

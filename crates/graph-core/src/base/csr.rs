//! Compressed sparse rows: the arcs of a topology grouped by node.

use std::ops::Range;

use crate::Direction;
use crate::base::Ends;

/// Sorted keys are looked at this many at a time, since on a dense graph they are mostly the same.
const BLOCK: usize = 64;

/// A frozen index from each node to a run of slots, each naming one arc. Arc data stays in side
/// arrays by arc position, and the arcs of one node keep their order.
#[derive(Clone, Debug, PartialEq)]
pub struct Csr {
    first: Vec<u32>,
    /// `None` when the arcs came grouped already, so that slot and arc position are the same.
    arcs: Option<Vec<u32>>,
}

impl Csr {
    /// The arcs that leave each node. An undirected arc stands under both ends, a loop once.
    pub fn outgoing(ends: &Ends, direction: Direction) -> Self {
        match direction {
            Direction::Directed => Self::grouped_by(ends.node_count, &ends.tails),
            Direction::Undirected => Self::from_entries(ends.node_count, || {
                (0..).zip(ends.tails.iter().zip(&ends.heads)).flat_map(|(arc, (&tail, &head))| {
                    [(tail, arc), (head, arc)].into_iter().take(1 + usize::from(tail != head))
                })
            }),
        }
    }

    /// The positions in `keys`, grouped by key. Every key is below `key_count`.
    pub fn grouped_by(key_count: usize, keys: &[u32]) -> Self {
        if keys.is_sorted() {
            // Storing where each run ends is quicker than counting, whose steps wait on each other.
            let mut first = vec![0; key_count + 1];
            for (block, start) in keys.chunks(BLOCK).zip((1..).step_by(BLOCK)) {
                let skipped = if block[0] == block[block.len() - 1] { block.len() - 1 } else { 0 };
                let ends = block[skipped..].iter().zip(start + skipped as u32..);
                ends.for_each(|(&key, end)| first[key as usize + 1] = end);
            }
            let mut end = 0;
            for start in &mut first {
                end = end.max(*start);
                *start = end;
            }
            Self { first, arcs: None }
        } else {
            Self::from_entries(key_count, || keys.iter().copied().zip(0..))
        }
    }

    /// `entries` gives `(key, arc)` pairs, the same ones each time.
    pub fn from_entries<T: Iterator<Item = (u32, u32)>>(
        keys: usize,
        entries: impl Fn() -> T,
    ) -> Self {
        let mut first = run_starts(keys, entries().map(|(key, _)| key));
        let mut arcs = vec![0; first[keys] as usize];
        entries().for_each(|(key, arc)| {
            arcs[first[key as usize] as usize] = arc;
            first[key as usize] += 1;
        });
        // Filling moved each start to the start of the next run.
        first.copy_within(..keys, 1);
        first[0] = 0;
        Self { first, arcs: Some(arcs) }
    }

    /// Where each node's slots start, and then the number of slots.
    #[inline]
    pub fn first(&self) -> &[u32] {
        &self.first
    }

    /// The slots of a node.
    #[inline]
    pub fn slots(&self, node: usize) -> Range<usize> {
        self.first[node] as usize..self.first[node + 1] as usize
    }

    /// The arc in a slot.
    #[inline]
    pub fn arc(&self, slot: usize) -> usize {
        self.arcs.as_ref().map_or(slot, |arcs| arcs[slot] as usize)
    }

    /// The arc in each slot, or `None` where that is the slot's own number.
    #[inline]
    pub fn order(&self) -> Option<&[u32]> {
        self.arcs.as_deref()
    }
}

fn run_starts(key_count: usize, keys: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut first = vec![0; key_count + 1];
    keys.for_each(|key| first[key as usize + 1] += 1);
    for key in 0..key_count {
        first[key + 1] += first[key];
    }
    first
}

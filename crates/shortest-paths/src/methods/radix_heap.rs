//! The radix heap of Ahuja, Mehlhorn, Orlin and Tarjan, "Faster Algorithms for the Shortest Path
//! Problem" (1990), for a search that knows neither its nodes nor its weights beforehand.
//!
//! Invariant: an entry whose key is above `floor` is in the bucket of the highest bit in which the
//! two differ, so it moves at most once for each bit. We depart from the paper in keeping the others
//! in a binary heap, since estimates can cause keys below the floor, and float keys are not exact.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Key, Length};

/// A float key is within a unit in the last place of its length, so keys this close may be out of
/// order.
const DOUBT: u64 = 4;

/// Lengths that are not negative, each with a 32-bit item. Among integers that tie, the last comes
/// first, which takes A* straight on where many paths are equal.
pub(crate) struct RadixHeap<L> {
    floor: u64,
    /// Integers at the floor.
    tied: Vec<u32>,
    near: BinaryHeap<(Reverse<L>, u32)>,
    buckets: [Vec<(L, u32)>; 64],
    /// A bit for each bucket that has entries.
    filled: u64,
}

impl<L: Length> Default for RadixHeap<L> {
    fn default() -> Self {
        let (tied, near) = Default::default();
        Self { floor: 0, tied, near, buckets: [const { Vec::new() }; 64], filled: 0 }
    }
}

#[inline]
fn rank(length: &impl Length) -> u64 {
    length.key().rank() as u64
}

impl<L: Length> RadixHeap<L> {
    #[inline(always)]
    pub(crate) fn push(&mut self, length: L, item: u32) {
        let rank = rank(&length);
        if rank > self.floor {
            let bucket = (rank ^ self.floor).ilog2();
            self.filled |= 1 << bucket;
            self.buckets[bucket as usize].push((length, item));
        } else if L::IS_ITS_KEY && rank == self.floor {
            self.tied.push(item);
        } else {
            self.near.push((Reverse(length), item));
        }
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<u32> {
        if L::IS_ITS_KEY && self.near.is_empty() {
            if self.tied.is_empty() {
                self.raise_floor(0);
            }
            return self.tied.pop();
        }
        while !L::IS_ITS_KEY
            && self.filled != 0
            && self.near.peek().is_none_or(|(least, _)| rank(&least.0) + DOUBT > self.floor)
        {
            self.raise_floor(DOUBT);
        }
        self.near.pop().map(|(_, item)| item)
    }

    /// The next entry, if it is an integer at the floor.
    #[inline]
    pub(crate) fn pop_tied(&mut self) -> Option<u32> {
        self.tied.pop_if(|_| self.near.is_empty())
    }

    /// Brings the least key near, and those up to `slack` above it that share its bucket.
    fn raise_floor(&mut self, slack: u64) {
        let bucket = self.filled.trailing_zeros();
        let Some(entries) = self.buckets.get_mut(bucket as usize) else { return };
        let mut entries = std::mem::take(entries);
        let least = entries.iter().map(|(length, _)| rank(length)).min().unwrap_or(self.floor);
        self.floor = (least + slack).min(least | ((1 << bucket) - 1));
        self.filled &= self.filled - 1;
        entries.drain(..).for_each(|(length, item)| self.push(length, item));
        self.buckets[bucket as usize] = entries;
    }
}

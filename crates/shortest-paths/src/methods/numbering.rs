//! Numbers for the states of a search, in a hash table with linear probing (Knuth, 1963).
//!
//! A search waits on this table more than on anything else. Unlike the usual ones, it keeps a
//! state's hash beside its number, so a look-up misses the cache once and can be prefetched, and
//! growing is one pass in the order of memory.
//!
//! Invariant: at most half the slots are taken, and none is free between an entry and its home.

use arcwise_graph_core::machinery::memory::{large_filled, prefetch};

use super::NONE;

#[derive(Clone, Copy)]
struct Slot {
    hash: u32,
    number: u32,
}

const CACHED_SLOTS: usize = 1 << 16;
const FREE: Slot = Slot { hash: 0, number: NONE };

pub(crate) struct Numbering {
    /// A power of two of them.
    slots: Vec<Slot>,
    count: u32,
}

impl Default for Numbering {
    fn default() -> Self {
        Self { slots: vec![FREE; 1024], count: 0 }
    }
}

impl Numbering {
    #[inline]
    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.slots.len() as u64) >> u32::BITS) as usize
    }

    #[inline]
    pub(crate) fn prefetch(&self, hash: u32) {
        prefetch(&self.slots, self.home(hash));
    }

    /// The number with this hash that `is_it` accepts, or else the next unused one.
    #[inline]
    pub(crate) fn number(&mut self, hash: u32, is_it: impl Fn(u32) -> bool) -> u32 {
        let at = self.probe(hash, |slot| slot.hash == hash && is_it(slot.number));
        if self.slots[at].number != NONE {
            return self.slots[at].number;
        }
        self.slots[at] = Slot { hash, number: self.count };
        self.count += 1;
        if self.count as usize > self.slots.len() / self.slack() {
            self.grow();
        }
        self.count - 1
    }

    /// The fewest slots for each entry, and the factor of growth. While the table fits the cache, a
    /// probe that goes on costs more than an empty slot.
    #[inline]
    fn slack(&self) -> usize {
        if self.slots.len() < CACHED_SLOTS { 4 } else { 2 }
    }

    /// The first slot from the home of `hash` on that is free or wanted.
    #[inline]
    fn probe(&self, hash: u32, is_wanted: impl Fn(Slot) -> bool) -> usize {
        let mut at = self.home(hash);
        while self.slots[at].number != NONE && !is_wanted(self.slots[at]) {
            at = (at + 1) & (self.slots.len() - 1);
        }
        at
    }

    #[cold]
    fn grow(&mut self) {
        let larger = large_filled(FREE, self.slack() * self.slots.len());
        let mut taken = std::mem::replace(&mut self.slots, larger);
        // Whether a slot is free cannot be predicted, so this loop does not branch on it.
        let mut count = 0;
        for at in 0..taken.len() {
            taken[count] = taken[at];
            count += usize::from(taken[at].number != NONE);
        }
        for &slot in &taken[..count] {
            let at = self.probe(slot.hash, |_| false);
            self.slots[at] = slot;
        }
    }
}

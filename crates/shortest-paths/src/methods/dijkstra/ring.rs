//! A ring of buckets for the nearest keys, in front of a heap for all others.

use std::mem::swap;

use arcwise_graph_core::machinery::heap::Heap;

use crate::methods::Key;

const RING: usize = u64::BITS as usize;
/// Entries that the heap may gain, beyond doubling, before the outdated ones are removed.
const FEWEST_TO_PURGE: usize = 1024;

/// Bucket number `b` holds the keys from `b * 2^shift` up, and lies at `b % RING`.
pub(super) struct Ring<K> {
    buckets: [Vec<(K, u32)>; RING],
    occupied: u64,
    nearest: i64,
    pub(super) shift: i32,
    /// The heap's length after the last purge.
    purged_len: usize,
}

impl<K: Key> Ring<K> {
    pub(super) fn new() -> Self {
        let buckets = std::array::from_fn(|_| Vec::new());
        Self { buckets, occupied: 0, nearest: 0, shift: 0, purged_len: 0 }
    }

    pub(super) fn restart(&mut self, shift: i32) {
        self.buckets.iter_mut().for_each(Vec::clear);
        (self.occupied, self.shift, self.purged_len) = (0, shift, 0);
    }

    /// The least key of the nearest bucket, and that of the next.
    #[inline]
    pub(super) fn nearest_keys(&self) -> [K; 2] {
        [self.nearest, self.nearest + 1].map(|bucket| K::bucket_start(bucket, self.shift))
    }

    #[inline(always)]
    pub(super) fn bucket_of(&self, key: K) -> i64 {
        // A float key can lie a last place below that of a shorter length.
        key.bucket(self.shift).max(self.nearest)
    }

    fn push(&mut self, key: K, node: u32, beyond: &mut Heap<i64>) {
        self.push_at(self.bucket_of(key), key, node, beyond);
    }

    #[inline(always)]
    pub(super) fn push_at(&mut self, bucket: i64, key: K, node: u32, beyond: &mut Heap<i64>) {
        if bucket - self.nearest >= RING as i64 {
            return push_beyond(beyond, key.rank(), node);
        }
        let index = bucket as usize % RING;
        self.occupied |= 1 << index;
        self.buckets[index].push((key, node));
    }

    /// Moves on to the nearest bucket with entries and swaps them into `entries`, if there is one.
    pub(super) fn take_nearest(
        &mut self,
        entries: &mut Vec<(K, u32)>,
        beyond: &mut Heap<i64>,
        keys: &[K],
    ) -> bool {
        let is_current = |rank: i64, node: u32| keys[node as usize].rank() == rank;
        if beyond.len() > 2 * self.purged_len + FEWEST_TO_PURGE {
            beyond.retain(is_current);
            self.purged_len = beyond.len();
        }
        while let Some((rank, node)) = beyond.peek() {
            let bucket = K::from_rank(rank).bucket(self.shift);
            if self.occupied == 0 {
                self.nearest = bucket;
            } else if bucket - self.nearest >= RING as i64 {
                break;
            }
            beyond.pop();
            if is_current(rank, node) {
                self.push(K::from_rank(rank), node, beyond);
            }
        }
        if self.occupied == 0 {
            return false;
        }
        let index = |bucket: i64| bucket as usize % RING;
        let ahead = self.occupied.rotate_right(index(self.nearest) as u32).trailing_zeros();
        self.nearest += i64::from(ahead);
        self.occupied &= !(1 << index(self.nearest));
        entries.clear();
        swap(entries, &mut self.buckets[index(self.nearest)]);
        true
    }

    pub(super) fn len(&self) -> usize {
        self.buckets.iter().map(Vec::len).sum()
    }

    /// Moves all entries into `entries`.
    pub(super) fn drain(&mut self, entries: &mut Vec<(K, u32)>) {
        entries.clear();
        self.buckets.iter_mut().for_each(|bucket| entries.append(bucket));
        self.occupied = 0;
    }

    /// Sorts the entries into buckets of another width, by way of `spare`.
    pub(super) fn resize(&mut self, shift: i32, spare: &mut Vec<(K, u32)>, beyond: &mut Heap<i64>) {
        self.drain(spare);
        (self.nearest, self.shift) = (self.nearest_keys()[0].bucket(shift), shift);
        spare.iter().for_each(|&(key, node)| self.push(key, node, beyond));
    }
}

#[inline(never)]
pub(super) fn push_beyond(beyond: &mut Heap<i64>, rank: i64, node: u32) {
    beyond.push(rank, node);
}

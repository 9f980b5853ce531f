//! Dijkstra's method on a ring of buckets, after Meyer and Sanders's delta-stepping.
//!
//! All nodes of the nearest bucket are scanned together, so their cache misses overlap, and in
//! stages that have almost no branch on the data. Buckets are so narrow that few arcs stay inside
//! one, which makes a second scan of a node rare. Should second scans still pile up, the search
//! leaves its entries in the heap, so that the worst case stays O(m log n).

use std::mem::swap;
use std::ops::Range;

use arcwise_graph_core::machinery::heap::Heap;
use arcwise_graph_core::machinery::memory::prefetch;
use arcwise_graph_core::machinery::{Watch, Word};

use super::{Adjacency, Goal, Labels};
use crate::engine::{Found, within_ceiling};

const RING: usize = u64::BITS as usize;
/// Entries whose arcs are fetched together.
const BATCH: usize = 256;
/// How many steps ahead a loop starts its loads.
const AHEAD: usize = 24;
/// An array up to this size is taken to be in the cache.
const CACHED_BYTES: usize = 1 << 18;
/// Arcs that are relaxed together.
const OFFERS: usize = 1024;
/// Arcs are copied this many at a time, whether or not the node has that many.
const STRIDE: usize = 4;
/// How many times over nodes or arcs may be scanned before the heap takes over.
const RESCANS: usize = 4;

pub(super) struct Buckets<L> {
    ring: Ring<L>,
    current: Vec<(L, u32)>,
    scans: [(L, u32); BATCH],
    offers: Offers<L>,
}

/// Labels that arcs offer to their heads.
struct Offers<L> {
    distances: [L; OFFERS + STRIDE],
    heads: [u32; OFFERS + STRIDE],
    slots: [u32; OFFERS + STRIDE],
    tails: [u32; OFFERS + STRIDE],
    /// The offers that beat a label; then the heads that had none.
    taken: [u32; OFFERS + STRIDE],
}

/// Bucket `(nearest + i) % RING` holds labels from `base + (i << shift)` up. Those beyond the ring
/// wait in the heap.
struct Ring<L> {
    buckets: [Vec<(L, u32)>; RING],
    occupied: u64,
    nearest: usize,
    base: L,
    shift: u32,
}

impl<L: Word> Buckets<L> {
    pub(super) fn new(adjacency: &Adjacency<L>) -> Box<Self> {
        const LEN: usize = OFFERS + STRIDE;
        let (buckets, shift) = (std::array::from_fn(|_| Vec::new()), width_exponent(adjacency));
        let (distances, zeros) = ([L::ZERO; LEN], [0; LEN]);
        Box::new(Self {
            ring: Ring { buckets, occupied: 0, nearest: 0, base: L::ZERO, shift },
            current: Vec::new(),
            scans: [(L::ZERO, 0); BATCH],
            offers: Offers { distances, heads: zeros, slots: zeros, tails: zeros, taken: zeros },
        })
    }

    /// Searches from started labels. What is left to do is then in `heap`.
    pub(super) fn search(
        &mut self,
        adjacency: &Adjacency<L>,
        labels: &mut Labels<L>,
        heap: &mut Heap<L>,
        goal: &mut Goal<L>,
        watch: &mut Watch,
    ) -> Found<()> {
        let Self { ring, current, scans, offers } = self;
        ring.drain(|_| {});
        heap.clear();
        (ring.base, ring.nearest) = (L::ZERO, 0);
        labels.touched.iter().for_each(|&source| ring.push(L::ZERO, source, heap));
        let (mut nodes_scanned, mut arcs_scanned) = (0, 0);
        while ring.take_nearest(current, heap) {
            if goal.is_met(ring.base, labels) {
                heap.clear();
                break;
            }
            within_ceiling(ring.base + (L::ONE << ring.shift))?;
            for batch in current.chunks(BATCH) {
                let scans = up_to_date(batch, adjacency, &labels.distances, scans);
                let arcs = offers.pass_on(scans, adjacency, labels, ring, heap);
                nodes_scanned += scans.len();
                arcs_scanned += arcs;
                watch.tick(batch.len() + arcs)?;
            }
            if nodes_scanned > RESCANS * labels.touched.len()
                || arcs_scanned > RESCANS * adjacency.heads.len()
            {
                ring.drain(|(distance, node)| heap.push(distance, node));
                break;
            }
        }
        Ok(())
    }
}

/// The power of two for a bucket's width at which a node has, on average, at most a quarter of an
/// arc that is shorter. Arcs of weight 0 stay inside a bucket of any width, so they do not count.
fn width_exponent<L: Word>(adjacency: &Adjacency<L>) -> u32 {
    const SAMPLES: usize = 1024;
    const GOLDEN_RATIO: u64 = 0x9e37_79b9;
    let weights = &adjacency.weights[..];
    let mut with_bits = [0; 128];
    for sample in 0..weights.len().min(SAMPLES) as u64 {
        // An even stride could fall in step with the degrees.
        let slot = (u64::from((sample * GOLDEN_RATIO) as u32) * weights.len() as u64) >> 32;
        with_bits[weights[slot as usize].bits() as usize] += 1;
    }
    let positive: usize = with_bits[1..].iter().sum();
    let allowed = positive * adjacency.node_count() / (4 * weights.len()).max(1);
    let mut shorter = 0;
    let too_many = |&count: &usize| {
        shorter += count;
        shorter > allowed.min(positive / 4)
    };
    with_bits[1..].iter().position(too_many).unwrap_or(0) as u32
}

/// The entries of `batch` that still hold their node's label.
#[inline]
fn up_to_date<'a, L: Word>(
    batch: &[(L, u32)],
    adjacency: &Adjacency<L>,
    distances: &[L],
    scans: &'a mut [(L, u32); BATCH],
) -> &'a [(L, u32)] {
    batch.iter().for_each(|&(_, node)| prefetch(distances, node as usize));
    let (first, mut len) = (&*adjacency.first, 0);
    for &(distance, node) in batch {
        prefetch(first, node as usize);
        scans[len % BATCH] = (distance, node);
        len += usize::from(distances[node as usize] == distance);
    }
    &scans[..len]
}

impl<L: Word> Offers<L> {
    /// Relaxes the arcs of `scans`, and returns their number.
    #[inline]
    fn pass_on(
        &mut self,
        scans: &[(L, u32)],
        adjacency: &Adjacency<L>,
        labels: &mut Labels<L>,
        ring: &mut Ring<L>,
        heap: &mut Heap<L>,
    ) -> usize {
        let (heads, weights) = (&*adjacency.heads, &*adjacency.weights);
        let (mut len, mut total) = (0, 0);
        let to_fetch = if size_of_val(weights) > CACHED_BYTES { scans } else { &[] };
        for &(_, node) in to_fetch.iter().take(AHEAD) {
            adjacency.fetch(node);
        }
        for (index, &(distance, node)) in scans.iter().enumerate() {
            if let Some(&(_, later)) = to_fetch.get(index + AHEAD) {
                adjacency.fetch(later);
            }
            let Range { start: mut slot, end } = adjacency.slots(node);
            total += end - slot;
            while slot < end {
                if len > OFFERS {
                    self.settle(len, labels, ring, heap);
                    len = 0;
                }
                if let Some(heads) = heads.get(slot..slot + STRIDE) {
                    self.write(
                        len,
                        distance,
                        [slot as u32, node],
                        heads,
                        &weights[slot..][..STRIDE],
                    );
                } else {
                    self.write(
                        len,
                        distance,
                        [slot as u32, node],
                        &heads[slot..],
                        &weights[slot..],
                    );
                }
                len += STRIDE.min(end - slot);
                slot += STRIDE;
            }
        }
        self.settle(len, labels, ring, heap);
        total
    }

    /// Writes from index `at` the offers of arcs that follow one another from the one in `link`.
    #[inline(always)]
    fn write(&mut self, at: usize, distance: L, link: [u32; 2], heads: &[u32], weights: &[L]) {
        let (room, [slot, tail]) = (at..at + heads.len(), link);
        let mut offered = [distance; STRIDE];
        offered.iter_mut().zip(weights).for_each(|(sum, &weight)| *sum += weight);
        self.distances[at..at + STRIDE].copy_from_slice(&offered);
        self.heads[room.clone()].copy_from_slice(heads);
        self.slots[room.clone()].iter_mut().zip(0..).for_each(|(cell, step)| *cell = slot + step);
        self.tails[room].fill(tail);
    }

    /// Takes those of the first `len` offers that improve a label.
    fn settle(
        &mut self,
        len: usize,
        labels: &mut Labels<L>,
        ring: &mut Ring<L>,
        heap: &mut Heap<L>,
    ) {
        let (distances, links) = (&mut labels.distances[..], &mut labels.links[..]);
        let heads = &self.heads[..len];
        if size_of_val(distances) > CACHED_BYTES {
            heads.iter().for_each(|&head| prefetch(distances, head as usize));
        }
        let mut count = 0;
        for (at, (&head, &offered)) in (0..).zip(heads.iter().zip(&self.distances)) {
            self.taken[count] = at;
            count += usize::from(offered < distances[head as usize]);
        }
        let mut fresh = 0;
        for index in 0..count {
            let later = self.taken[(index + AHEAD).min(count - 1)];
            prefetch(links, heads[later as usize] as usize);
            let at = self.taken[index] as usize;
            let (head, offered) = (heads[at], self.distances[at]);
            let old = distances[head as usize];
            if offered < old {
                distances[head as usize] = offered;
                links[head as usize] = [self.slots[at], self.tails[at]];
                ring.push(offered, head, heap);
                self.taken[fresh] = head;
                fresh += usize::from(old == L::MAX);
            }
        }
        labels.touched.extend_from_slice(&self.taken[..fresh]);
    }
}

impl<L: Word> Ring<L> {
    /// How many buckets past the nearest a label belongs, if that is within the ring.
    #[inline]
    fn offset(&self, distance: L) -> Option<usize> {
        let offset = ((distance - self.base) >> self.shift).to_i128()?;
        (offset < RING as i128).then_some(offset as usize)
    }

    #[inline(always)]
    fn push(&mut self, distance: L, node: u32, heap: &mut Heap<L>) {
        let Some(offset) = self.offset(distance) else { return heap.push(distance, node) };
        let index = (self.nearest + offset) % RING;
        self.occupied |= 1 << index;
        self.buckets[index].push((distance, node));
    }

    /// Moves on to the nearest bucket with entries and swaps them into `entries`, if there is one.
    fn take_nearest(&mut self, entries: &mut Vec<(L, u32)>, heap: &mut Heap<L>) -> bool {
        if self.occupied == 0 {
            let Some((least, _)) = heap.peek() else { return false };
            self.base = least >> self.shift << self.shift;
        }
        while let Some((least, node)) = heap.peek()
            && self.offset(least).is_some()
        {
            heap.pop();
            self.push(least, node, heap);
        }
        let offset = self.occupied.rotate_right(self.nearest as u32).trailing_zeros();
        self.nearest = (self.nearest + offset as usize) % RING;
        self.base += L::from_i128(offset.into()) << self.shift;
        self.occupied &= !(1 << self.nearest);
        entries.clear();
        swap(entries, &mut self.buckets[self.nearest]);
        true
    }

    fn drain(&mut self, mut receive: impl FnMut((L, u32))) {
        while self.occupied != 0 {
            self.buckets[self.occupied.trailing_zeros() as usize].drain(..).for_each(&mut receive);
            self.occupied &= self.occupied - 1;
        }
    }
}

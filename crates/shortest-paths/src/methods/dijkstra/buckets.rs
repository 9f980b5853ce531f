//! Dijkstra's method on buckets, after Meyer and Sanders, "Δ-stepping: A Parallelizable Shortest
//! Path Algorithm" (2003).
//!
//! The parallelism here is the processor's: all nodes of the nearest bucket are scanned together,
//! so their cache misses overlap, and in stages that have almost no branch on the data. The width
//! Δ is not fixed. It doubles while buckets hold little work, and halves when many labels fall
//! inside the bucket that is being scanned, since those nodes are scanned twice.

use arcwise_graph_core::machinery::Watch;
use arcwise_graph_core::machinery::heap::Heap;
use arcwise_graph_core::machinery::memory::prefetch;

use super::ring::{Ring, push_beyond};
use super::{Goal, Scans, WIDE_FRONTIER};
use crate::methods::{Adjacency, Found, Key, Labels, Length, exponent_at};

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
/// If the labels are in the cache, this many arcs of one node are filtered before they are copied.
const MANY_ARCS: usize = 64;
/// The width is reviewed after this many buckets.
const REVIEW: usize = 16;
/// Buckets are widened while they hold fewer nodes and arcs than this.
const WORK_PER_BUCKET: usize = 128;

pub(super) struct Buckets<L: Length> {
    ring: Ring<L::Key>,
    first_shift: i32,
    current: Vec<(L::Key, u32)>,
    to_scan: [Scan<L::Key>; BATCH],
    offers: Offers<L>,
}

#[derive(Clone, Copy, Default)]
struct Scan<K> {
    key: K,
    node: u32,
    slots: [u32; 2],
}

/// Labels that arcs offer to their heads.
struct Offers<L: Length> {
    /// The `least_sum` of the tail's label and the weight.
    sums: [L::Key; OFFERS + STRIDE],
    heads: [u32; OFFERS + STRIDE],
    slots: [u32; OFFERS + STRIDE],
    tails: [u32; OFFERS + STRIDE],
    /// The offers that may beat a label; then the heads that had none.
    taken: [u32; OFFERS + STRIDE],
    /// Their exact lengths and buckets, unless the sums are exact.
    lengths: Vec<(L, i64)>,
}

/// Where the nodes go whose labels fall.
struct Queue<'a, K> {
    ring: &'a mut Ring<K>,
    beyond: &'a mut Heap<i64>,
    /// The first key past the bucket that is being scanned.
    bucket_end: K,
    /// How many labels fell that were below `bucket_end` already.
    rescans: usize,
}

impl<K: Key, L: Length<Key = K>> Buckets<L> {
    pub(super) fn new(adjacency: &Adjacency<L>) -> Box<Self> {
        let (sums, zeros) = ([K::default(); OFFERS + STRIDE], [0; OFFERS + STRIDE]);
        // At first a node has, on average, at most a quarter of an arc that is shorter than a
        // bucket's width. Arcs of weight 0 stay inside a bucket of any width, so they do not count.
        let share_inside =
            (adjacency.node_count() as f64 / adjacency.keys.len() as f64).min(1.0) / 4.0;
        Box::new(Self {
            ring: Ring::new(),
            first_shift: exponent_at(share_inside, adjacency.keys),
            current: Vec::new(),
            to_scan: [Scan::default(); BATCH],
            offers: Offers {
                sums,
                heads: zeros,
                slots: zeros,
                tails: zeros,
                taken: zeros,
                lengths: Vec::new(),
            },
        })
    }

    /// Goes on from the entries in `heap` until the frontier is narrow again or there are too many
    /// scans. What is left to do is then in `heap`.
    #[inline(never)]
    pub(super) fn search(
        &mut self,
        adjacency: &Adjacency<L>,
        labels: &mut Labels<L>,
        heap: &mut Heap<i64>,
        goal: &mut Goal<L>,
        scans: &mut Scans,
        watch: &mut Watch,
    ) -> Found<()> {
        let Self { ring, current, to_scan, offers, .. } = self;
        ring.restart(self.first_shift);
        let mut queue = Queue { ring, beyond: heap, bucket_end: K::default(), rescans: 0 };
        let (mut taken, mut reviewed) = (0, *scans);
        while queue.ring.take_nearest(current, queue.beyond, &labels.distances.keys) {
            let [start, end] = queue.ring.nearest_keys();
            if goal.is_met(|| L::least_with_key(start), labels) {
                queue.beyond.clear();
                return Ok(());
            }
            end.require_within(3)?;
            queue.bucket_end = end;
            for batch in current.chunks(BATCH) {
                let to_scan = up_to_date(batch, adjacency.first, labels, to_scan);
                let arcs = offers.scan(to_scan, adjacency, labels, &mut queue);
                *scans = Scans { nodes: scans.nodes + to_scan.len(), arcs: scans.arcs + arcs };
                watch.tick(batch.len() + arcs)?;
            }
            if scans.are_too_many(adjacency, labels) {
                break;
            }
            taken += 1;
            if taken % REVIEW == 0 {
                let (nodes, arcs) = (scans.nodes - reviewed.nodes, scans.arcs - reviewed.arcs);
                let has_little_work = nodes + arcs < REVIEW * WORK_PER_BUCKET;
                if has_little_work && queue.ring.len() + queue.beyond.len() < WIDE_FRONTIER / 2 {
                    break;
                }
                let widens = has_little_work && 16 * queue.rescans <= nodes;
                let narrows = 4 * queue.rescans > nodes;
                let shift = queue.ring.shift + i32::from(widens) - i32::from(narrows);
                if shift != queue.ring.shift && K::SHIFTS.contains(&shift) {
                    queue.ring.resize(shift, current, queue.beyond);
                }
                (reviewed, queue.rescans) = (*scans, 0);
            }
        }
        ring.drain(current);
        current.iter().for_each(|&(key, node)| push_beyond(heap, key.rank(), node));
        Ok(())
    }
}

/// Visits the indices of the `items` that are `wanted`. Collecting 64 answers in a word first needs
/// neither a branch on each nor a store whose address depends on those before.
#[inline(always)]
fn for_each_where<T>(
    items: &[T],
    wanted: impl Fn(usize, &T) -> bool,
    mut visit: impl FnMut(usize),
) {
    let mut start = 0;
    while start < items.len() {
        let (end, mut bits) = (items.len().min(start + 64), 0_u64);
        for index in (start..end).rev() {
            bits = 2 * bits + u64::from(wanted(index, &items[index]));
        }
        while bits != 0 {
            visit(start + bits.trailing_zeros() as usize);
            bits &= bits - 1;
        }
        start = end;
    }
}

/// The entries of `batch` that still hold their node's key.
#[inline]
fn up_to_date<'a, L: Length>(
    batch: &[(L::Key, u32)],
    first: &[u32],
    labels: &Labels<L>,
    to_scan: &'a mut [Scan<L::Key>; BATCH],
) -> &'a [Scan<L::Key>] {
    let (keys, mut len) = (&labels.distances.keys[..], 0);
    if size_of_val(keys) > CACHED_BYTES {
        for &(_, node) in batch {
            prefetch(keys, node as usize);
            prefetch(first, node as usize);
        }
    }
    let is_current = |_, &(key, node): &(L::Key, u32)| keys[node as usize].rank() == key.rank();
    for_each_where(batch, is_current, |index| {
        let (key, node) = batch[index];
        labels.distances.fetch_rest(node as usize);
        let slots = [first[node as usize], first[node as usize + 1]];
        to_scan[len % BATCH] = Scan { key, node, slots };
        len += 1;
    });
    &to_scan[..len]
}

impl<K: Key, L: Length<Key = K>> Offers<L> {
    /// Relaxes the arcs of `nodes`, and returns their number.
    #[inline]
    fn scan(
        &mut self,
        nodes: &[Scan<K>],
        adjacency: &Adjacency<L>,
        labels: &mut Labels<L>,
        queue: &mut Queue<K>,
    ) -> usize {
        let (heads, weights) = (adjacency.heads, adjacency.keys);
        let (mut len, mut total) = (0, 0);
        let are_labels_cached = size_of_val(&labels.distances.keys[..]) <= CACHED_BYTES;
        let to_fetch = if size_of_val(weights) > CACHED_BYTES { nodes } else { &[] };
        let fetch =
            |scan: &Scan<K>| adjacency.fetch_slots(scan.slots[0] as usize..scan.slots[1] as usize);
        to_fetch.iter().take(AHEAD).for_each(fetch);
        for (index, &Scan { key, node, slots }) in nodes.iter().enumerate() {
            if let Some(later) = to_fetch.get(index + AHEAD) {
                fetch(later);
            }
            let (mut slot, end) = (slots[0] as usize, slots[1] as usize);
            total += end - slot;
            let is_sifted = are_labels_cached && end - slot >= MANY_ARCS;
            while slot < end {
                if len > OFFERS || is_sifted && len > OFFERS - MANY_ARCS {
                    self.accept(len, adjacency, labels, queue);
                    len = 0;
                }
                let link = [slot as u32, node];
                if is_sifted {
                    let run = slot..end.min(slot + MANY_ARCS);
                    let arcs = (&heads[run.clone()], &weights[run]);
                    len = self.sift(len, key, link, arcs, &labels.distances.keys);
                    slot += MANY_ARCS;
                    continue;
                }
                match heads.get(slot..slot + STRIDE) {
                    Some(heads) => self.write(len, key, link, heads, &weights[slot..][..STRIDE]),
                    None => self.write(len, key, link, &heads[slot..], &weights[slot..]),
                }
                len += STRIDE.min(end - slot);
                slot += STRIDE;
            }
        }
        self.accept(len, adjacency, labels, queue);
        total
    }

    /// Writes from index `at` the offers of arcs that follow one another from the one in `link`.
    #[inline(always)]
    fn write(&mut self, at: usize, key: K, link: [u32; 2], heads: &[u32], weights: &[K]) {
        let (room, [slot, tail]) = (at..at + heads.len(), link);
        let mut sums = [key; STRIDE];
        sums.iter_mut().zip(weights).for_each(|(sum, &weight)| *sum = key.least_sum(weight));
        self.sums[at..at + STRIDE].copy_from_slice(&sums);
        self.heads[room.clone()].copy_from_slice(heads);
        self.slots[room.clone()].iter_mut().zip(0..).for_each(|(cell, step)| *cell = slot + step);
        self.tails[room].fill(tail);
    }

    /// Like `write`, but only the offers that may beat one of `labels`. Returns the next index.
    #[inline(never)]
    fn sift(
        &mut self,
        mut at: usize,
        key: K,
        [first, tail]: [u32; 2],
        (heads, weights): (&[u32], &[K]),
        labels: &[K],
    ) -> usize {
        let weights = &weights[..heads.len()];
        let may_beat = |step: usize, &head: &u32| {
            key.least_sum(weights[step]).may_be_below(labels[head as usize])
        };
        for_each_where(heads, may_beat, |step| {
            (self.sums[at], self.heads[at]) = (key.least_sum(weights[step]), heads[step]);
            (self.slots[at], self.tails[at]) = (first + step as u32, tail);
            at += 1;
        });
        at
    }

    /// Takes those of the first `len` offers that improve a label.
    #[inline(never)]
    fn accept(
        &mut self,
        len: usize,
        adjacency: &Adjacency<L>,
        labels: &mut Labels<L>,
        queue: &mut Queue<K>,
    ) {
        let (keys, heads) = (&labels.distances.keys[..], &self.heads[..len]);
        let is_cached = size_of_val(keys) <= CACHED_BYTES;
        if !is_cached {
            heads.iter().for_each(|&head| prefetch(keys, head as usize));
        }
        let (sums, mut count) = (&self.sums[..len], 0);
        let may_beat = |at: usize, &head: &u32| sums[at].may_be_below(keys[head as usize]);
        for_each_where(heads, may_beat, |at| {
            self.taken[count] = at as u32;
            count += 1;
        });
        if !L::IS_ITS_KEY {
            // In a loop of their own, the long chains of additions overlap.
            self.lengths.clear();
            self.lengths.extend(self.taken[..count].iter().map(|&at| at as usize).map(|at| {
                let length =
                    labels.length_by(adjacency, self.sums[at], [self.slots[at], self.tails[at]]);
                let bucket = queue.ring.bucket_of(length.key());
                (length, bucket)
            }));
        }
        let mut fresh = 0;
        for index in 0..count {
            if !is_cached {
                let later = heads[self.taken[(index + AHEAD).min(count - 1)] as usize] as usize;
                prefetch(&labels.links, later);
                labels.distances.fetch_rest(later);
            }
            let at = self.taken[index] as usize;
            let (head, link) = (heads[at], [self.slots[at], self.tails[at]]);
            let (distance, bucket) = match L::IS_ITS_KEY {
                true => (L::from_key(self.sums[at]), queue.ring.bucket_of(self.sums[at])),
                false => std::mem::take(&mut self.lengths[index]),
            };
            let old = labels.key(head);
            if distance.is_below(&labels.distances, head as usize) {
                let key = distance.key();
                labels.distances.set(head as usize, distance);
                labels.links[head as usize] = link;
                queue.ring.push_at(bucket, key, head, queue.beyond);
                queue.rescans += usize::from(old < queue.bucket_end);
                self.taken[fresh] = head;
                fresh += usize::from(old == K::UNREACHED);
            }
        }
        labels.touched.extend_from_slice(&self.taken[..fresh]);
    }
}

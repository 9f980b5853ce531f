//! Dijkstra's method on buckets, after Meyer and Sanders, "Δ-stepping: A Parallelizable Shortest
//! Path Algorithm" (2003).
//!
//! The parallelism here is the processor's: all nodes of the nearest bucket are scanned together,
//! so their cache misses overlap, and in stages that have almost no branch on the data. The width
//! Δ is not fixed. It doubles while buckets hold little work, and halves when many labels fall
//! inside the bucket that is being scanned, since those nodes are scanned twice.

use std::ops::Range;

use arcwise_graph_core::machinery::heap::Heap;
use arcwise_graph_core::machinery::memory::prefetch;
use arcwise_graph_core::machinery::{Watch, sample_position};

use super::ring::{Ring, push_beyond};
use super::{Goal, Scans, WIDE_FRONTIER};
use crate::methods::{Adjacency, Found, Key, Labels, Length};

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

pub(super) struct Buckets<K> {
    ring: Ring<K>,
    first_shift: i32,
    current: Vec<(K, u32)>,
    to_scan: [(K, u32); BATCH],
    offers: Offers<K>,
}

/// Labels that arcs offer to their heads.
struct Offers<K> {
    /// The `least_sum` of the tail's label and the weight.
    sums: [K; OFFERS + STRIDE],
    heads: [u32; OFFERS + STRIDE],
    slots: [u32; OFFERS + STRIDE],
    tails: [u32; OFFERS + STRIDE],
    /// The offers that may beat a label; then the heads that had none.
    taken: [u32; OFFERS + STRIDE],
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

impl<K: Key> Buckets<K> {
    pub(super) fn new<L: Length<Key = K>>(adjacency: &Adjacency<L>) -> Box<Self> {
        let (sums, zeros) = ([K::default(); OFFERS + STRIDE], [0; OFFERS + STRIDE]);
        Box::new(Self {
            ring: Ring::new(),
            first_shift: first_shift(adjacency.keys, adjacency.node_count()),
            current: Vec::new(),
            to_scan: [(K::default(), 0); BATCH],
            offers: Offers { sums, heads: zeros, slots: zeros, tails: zeros, taken: zeros },
        })
    }

    /// Goes on from the entries in `heap` until the frontier is narrow again or there are too many
    /// scans. What is left to do is then in `heap`.
    #[inline(never)]
    pub(super) fn search<L: Length<Key = K>>(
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

/// The power of two for a bucket's width at which a node has, on average, at most a quarter of an
/// arc that is shorter. Arcs of weight 0 stay inside a bucket of any width, so they do not count.
fn first_shift<K: Key>(weights: &[K], node_count: usize) -> i32 {
    const SAMPLES: usize = 1024;
    let sample =
        (0..weights.len().min(SAMPLES)).map(|at| weights[sample_position(at, weights.len())]);
    let mut exponents: Vec<i32> =
        sample.filter(|&key| key > K::default()).map(K::exponent).collect();
    if exponents.is_empty() {
        return 0;
    }
    let shorter = exponents.len() * node_count.min(weights.len()) / (4 * weights.len());
    let (_, exponent, _) = exponents.select_nth_unstable(shorter);
    (*exponent).clamp(*K::SHIFTS.start(), *K::SHIFTS.end())
}

/// The entries of `batch` that still hold their node's key.
#[inline]
fn up_to_date<'a, L: Length>(
    batch: &[(L::Key, u32)],
    first: &[u32],
    labels: &Labels<L>,
    to_scan: &'a mut [(L::Key, u32); BATCH],
) -> &'a [(L::Key, u32)] {
    let (keys, mut len) = (&labels.distances.keys[..], 0);
    batch.iter().for_each(|&(_, node)| prefetch(keys, node as usize));
    for &(key, node) in batch {
        prefetch(first, node as usize);
        labels.distances.fetch_rest(node as usize);
        to_scan[len % BATCH] = (key, node);
        len += usize::from(keys[node as usize].rank() == key.rank());
    }
    &to_scan[..len]
}

impl<K: Key> Offers<K> {
    /// Relaxes the arcs of `nodes`, and returns their number.
    #[inline]
    fn scan<L: Length<Key = K>>(
        &mut self,
        nodes: &[(K, u32)],
        adjacency: &Adjacency<L>,
        labels: &mut Labels<L>,
        queue: &mut Queue<K>,
    ) -> usize {
        let (heads, weights) = (adjacency.heads, adjacency.keys);
        let (mut len, mut total) = (0, 0);
        let are_labels_cached = size_of_val(&labels.distances.keys[..]) <= CACHED_BYTES;
        let to_fetch = if size_of_val(weights) > CACHED_BYTES { nodes } else { &[] };
        for &(_, node) in to_fetch.iter().take(AHEAD) {
            adjacency.fetch(node);
        }
        for (index, &(key, node)) in nodes.iter().enumerate() {
            if let Some(&(_, later)) = to_fetch.get(index + AHEAD) {
                adjacency.fetch(later);
            }
            let Range { start: mut slot, end } = adjacency.slots(node);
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
        let start = at;
        for (step, (&head, &weight)) in (0..).zip(heads.iter().zip(weights)) {
            self.slots[at % OFFERS] = step;
            at += usize::from(key.least_sum(weight).may_be_below(labels[head as usize]));
        }
        for at in start..at {
            let step = self.slots[at] as usize;
            (self.sums[at], self.heads[at]) = (key.least_sum(weights[step]), heads[step]);
            (self.slots[at], self.tails[at]) = (first + step as u32, tail);
        }
        at
    }

    /// Takes those of the first `len` offers that improve a label.
    #[inline(never)]
    fn accept<L: Length<Key = K>>(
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
        let mut count = 0;
        for (at, (&head, &sum)) in (0..).zip(heads.iter().zip(&self.sums)) {
            self.taken[count] = at;
            count += usize::from(sum.may_be_below(keys[head as usize]));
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
            let (old, distance) =
                (labels.key(head), labels.length_by(adjacency, self.sums[at], link));
            if distance.is_below(&labels.distances, head as usize) {
                let key = distance.key();
                labels.distances.set(head as usize, distance);
                labels.links[head as usize] = link;
                queue.ring.push(key, head, queue.beyond);
                queue.rescans += usize::from(old < queue.bucket_end);
                self.taken[fresh] = head;
                fresh += usize::from(old == K::UNREACHED);
            }
        }
        labels.touched.extend_from_slice(&self.taken[..fresh]);
    }
}

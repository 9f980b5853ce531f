//! The method of Dijkstra, "A Note on Two Problems in Connexion with Graphs" (1959), for weights
//! that are not negative.
//!
//! We order nodes by their keys alone, and a wide frontier only roughly, in [`buckets`]. A node can
//! thus be scanned before its label is final, and is then scanned again. Should such scans pile up,
//! a heap of exact labels takes over, on which each node is scanned once. A [`dense`] graph gets no
//! queue at all.
//!
//! Invariant: each node whose label has not been passed on along its arcs has an entry in a queue.
//! So all labels up to the least entry are final. O(m log n).

mod buckets;
mod dense;
mod ring;

use std::hint::select_unpredictable;

use arcwise_graph_core::machinery::Watch;
use arcwise_graph_core::machinery::heap::Heap;

use self::buckets::Buckets;
use self::ring::push_beyond;
use super::{Adjacency, Found, Key, Labels, Length};

/// Below this many nodes, buckets cost more to set up than they save.
const FEWEST_FOR_BUCKETS: usize = 128;
/// Buckets take over when the frontier has this many entries.
const WIDE_FRONTIER: usize = 32;
/// How many times over nodes or arcs may be scanned before the exact heap takes over.
const RESCANS: usize = 4;

/// When a search may stop before it has run out of nodes.
#[derive(Default)]
pub(crate) struct Goal<'a, L> {
    radius: Option<L>,
    /// The targets that are not known to be final.
    targets: Option<&'a [u32]>,
}

impl<'a, L: Length> Goal<'a, L> {
    pub(crate) fn radius(radius: Option<L>) -> Self {
        Self { radius, targets: None }
    }

    pub(crate) fn targets(targets: &'a [u32]) -> Self {
        Self { radius: None, targets: Some(targets) }
    }

    /// Whether it is met once no entry is below `least`.
    #[inline]
    fn is_met(&mut self, least: impl FnOnce() -> L, labels: &Labels<L>) -> bool {
        (self.radius.is_some() || self.targets.is_some()) && self.is_passed(&least(), labels)
    }

    fn is_passed(&mut self, least: &L, labels: &Labels<L>) -> bool {
        while let Some([target, rest @ ..]) = self.targets
            && !least.is_below(&labels.distances, *target as usize)
        {
            self.targets = Some(rest);
        }
        self.targets.is_some_and(<[u32]>::is_empty)
            || self.radius.as_ref().is_some_and(|radius| least > radius)
    }
}

/// The scans of one search.
#[derive(Clone, Copy, Default)]
struct Scans {
    nodes: usize,
    arcs: usize,
}

impl Scans {
    #[inline]
    fn are_too_many<L: Length>(self, adjacency: &Adjacency<L>, labels: &Labels<L>) -> bool {
        self.nodes > RESCANS * labels.touched.len() || self.arcs > RESCANS * adjacency.heads.len()
    }
}

/// Nodes by the rank of their key.
#[derive(Default)]
struct Frontier {
    /// A narrow frontier, in no order. Looking through it mispredicts no branch, as a queue would.
    few: [(i64, u32); WIDE_FRONTIER],
    len: usize,
    /// What does not fit there, or lies beyond the buckets.
    heap: Heap<i64>,
}

impl Frontier {
    #[inline(always)]
    fn push(&mut self, rank: i64, node: u32) {
        match self.few.get_mut(self.len) {
            Some(entry) => (*entry, self.len) = ((rank, node), self.len + 1),
            None => push_beyond(&mut self.heap, rank, node),
        }
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<(i64, u32)> {
        let (mut least, mut best) = (i64::MAX, 0);
        for (at, &(rank, _)) in self.few[..self.len].iter().enumerate() {
            best = select_unpredictable(rank < least, at, best);
            least = least.min(rank);
        }
        if self.len == 0 || self.heap.peek().is_some_and(|(rank, _)| rank < least) {
            return self.heap.pop();
        }
        self.len -= 1;
        let last = self.few[self.len];
        Some(std::mem::replace(&mut self.few[best], last))
    }

    /// Scans a node, and queues the heads whose labels fall.
    #[inline(always)]
    fn scan<L: Length>(&mut self, adjacency: &Adjacency<L>, labels: &mut Labels<L>, node: u32) {
        if !L::IS_ITS_KEY || self.len + adjacency.slots(node).len() > WIDE_FRONTIER {
            return labels
                .scan(adjacency, node, |labels, head| self.push(labels.key(head).rank(), head));
        }
        let Labels { distances, links, touched } = labels;
        let (key, mut len, mut count) = (distances.keys[node as usize], self.len, touched.len());
        for (slot, head, weight) in adjacency.leaving(node) {
            let (through, at) = (key.least_sum(weight), head as usize);
            let old = distances.keys[at];
            distances.keys[at] = select_unpredictable(through < old, through, old);
            links[at] = select_unpredictable(through < old, [slot, node], links[at]);
            self.few[len % WIDE_FRONTIER] = (through.rank(), head);
            len += usize::from(through < old);
            touched.push(head);
            count += usize::from(old == Key::UNREACHED);
            touched.truncate(count);
        }
        self.len = len;
    }

    /// The heap, with all entries moved into it.
    #[inline(never)]
    fn whole_heap(&mut self) -> &mut Heap<i64> {
        for &(rank, node) in &self.few[..std::mem::take(&mut self.len)] {
            push_beyond(&mut self.heap, rank, node);
        }
        &mut self.heap
    }
}

/// The queues of searches on one adjacency.
#[derive(Default)]
pub(crate) struct Dijkstra<L: Length> {
    frontier: Frontier,
    buckets: Option<Box<Buckets<L>>>,
    pub(crate) exact: Heap<L>,
    open: Vec<u32>,
}

impl<L: Length> Dijkstra<L> {
    /// Searches from started labels.
    pub(crate) fn search(
        &mut self,
        adjacency: &Adjacency<L>,
        labels: &mut Labels<L>,
        mut goal: Goal<L>,
        watch: &mut Watch,
    ) -> Found<()> {
        let Self { frontier, buckets, exact, open } = self;
        if dense::suits(adjacency) {
            return dense::search(adjacency, labels, open, &mut goal, watch);
        }
        frontier.heap.clear();
        frontier.len = 0;
        labels.touched.iter().for_each(|&source| frontier.push(0, source));
        let mut scans = Scans::default();
        while !scans.are_too_many(adjacency, labels) {
            if frontier.len + frontier.heap.len() >= WIDE_FRONTIER
                && adjacency.node_count() >= FEWEST_FOR_BUCKETS
            {
                let buckets = buckets.get_or_insert_with(|| Buckets::new(adjacency));
                buckets.search(
                    adjacency,
                    labels,
                    frontier.whole_heap(),
                    &mut goal,
                    &mut scans,
                    watch,
                )?;
            }
            let Some((rank, node)) = frontier.pop() else { return Ok(()) };
            let key = labels.key(node);
            if rank != key.rank() {
                watch.tick(1)?;
                continue;
            }
            if goal.is_met(|| L::least_with_key(key), labels) {
                return Ok(());
            }
            key.require_within(3)?;
            let arcs = adjacency.slots(node).len();
            scans = Scans { nodes: scans.nodes + 1, arcs: scans.arcs + arcs };
            watch.tick(1 + arcs)?;
            frontier.scan(adjacency, labels, node);
        }

        exact.clear();
        while let Some((rank, node)) = frontier.whole_heap().pop() {
            if rank == labels.key(node).rank() {
                exact.push(labels.distance(node), node);
            }
        }
        while let Some((least, _)) = exact.peek()
            && !goal.is_met(|| least, labels)
        {
            scan_least(adjacency, labels, exact, watch, &mut |_, _| {})?;
        }
        Ok(())
    }
}

/// Takes the least entry and, unless it is out of date, scans its node.
pub(super) fn scan_least<L: Length>(
    adjacency: &Adjacency<L>,
    labels: &mut Labels<L>,
    heap: &mut Heap<L>,
    watch: &mut Watch,
    improved: &mut dyn FnMut(u32, &L),
) -> Found<()> {
    let Some((distance, node)) = heap.pop() else { return Ok(()) };
    if distance != labels.distance(node) {
        return Ok(watch.tick(1)?);
    }
    distance.key().require_within(1)?;
    if let Some((_, next)) = heap.peek() {
        adjacency.fetch(next);
    }
    watch.tick(1 + adjacency.slots(node).len())?;
    labels.scan(adjacency, node, |labels, head| {
        let distance = labels.distance(head);
        improved(head, &distance);
        heap.push(distance, head);
    });
    Ok(())
}

#[cfg(test)]
mod tests {
    use arcwise_graph_core::Limits;
    use arcwise_graph_core::machinery::{FixedPoint, Kind};

    use super::*;
    use crate::methods::{Arcs, Rests};

    /// The distances from node 0, whether buckets were used, and whether the exact heap was.
    fn search(nodes: usize, mut arcs: Vec<(u32, u32, i32)>) -> (Vec<i32>, bool, bool) {
        arcs.sort_by_key(|&(tail, ..)| tail);
        let start = |node| arcs.partition_point(|&(tail, ..)| tail < node) as u32;
        let first: Vec<u32> = (0..=nodes as u32).map(start).collect();
        let (heads, keys): (Vec<_>, Vec<_>) = arcs.iter().map(|&(_, head, w)| (head, w)).unzip();
        let arcs = Arcs { first: &first, heads: &heads, order: None, zones: &[] };
        let format = FixedPoint::empty(Kind::Int);
        let adjacency = Adjacency { arcs, keys: &keys, rests: &Rests::default(), format };
        let (mut queues, mut labels) = (Dijkstra::<i32>::default(), Labels::default());
        labels.start(&arcs, &[0]);
        // Only the hand-over clears this entry.
        queues.exact.push(0, 0);
        let limits = Limits::default();
        let mut watch = Watch::start(&limits, "").unwrap();
        queues.search(&adjacency, &mut labels, Goal::default(), &mut watch).unwrap();
        (labels.distances.keys, queues.buckets.is_some(), queues.exact.is_empty())
    }

    #[test]
    fn a_narrow_frontier_needs_no_buckets_and_a_wide_one_takes_them() {
        let line = (1..300).map(|node| (node - 1, node, 1)).collect();
        assert_eq!(search(300, line), ((0..300).collect(), false, false));
        let star = (1..300).map(|node| (0, node, node as i32)).collect();
        assert_eq!(search(300, star), ((0..300).collect(), true, false));
    }

    #[test]
    fn buckets_hand_over_to_the_exact_heap_when_rescans_pile_up() {
        // Many heavy loops make the buckets wide. Inside one, each longer way to a node is shorter.
        let mut arcs: Vec<_> = (1..300).map(|node| (node - 1, node, 1)).collect();
        arcs.extend((2..300).rev().map(|node| (0, node, 3 * node as i32)));
        arcs.extend((300..5100).flat_map(|node| [(node, node, 1 << 20), (node, 0, 1 << 20)]));
        let (distances, used_buckets, used_exact_heap) = search(5100, arcs);
        assert!(distances[..300].iter().copied().eq(0..300));
        assert!(used_buckets && used_exact_heap);
    }
}

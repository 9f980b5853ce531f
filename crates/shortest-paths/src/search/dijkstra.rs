//! Dijkstra's method, for weights that are not negative.
//!
//! Invariant: each node whose label has not been passed on along its arcs has an entry with that
//! label in a queue. So all labels up to the least entry are final. On the heap each node is
//! scanned once, in O(m log n) in all; buckets get O(m) work, and hand the rest to the heap.

use arcwise_graph_core::machinery::heap::Heap;
use arcwise_graph_core::machinery::{Watch, Word};

use super::buckets::Buckets;
use super::{Adjacency, Labels};
use crate::engine::{Found, within_ceiling};

/// Below this many nodes, buckets cost more to set up than they save.
const FEWEST_FOR_BUCKETS: usize = 128;

/// When a search may stop before it has run out of nodes.
#[derive(Clone, Copy)]
pub(crate) struct Goal<'a, L> {
    pub(crate) radius: Option<L>,
    /// The targets that are not known to be final.
    targets: Option<&'a [u32]>,
}

impl<'a, L: Word> Goal<'a, L> {
    pub(crate) const EVERYTHING: Self = Self { radius: None, targets: None };

    pub(crate) fn targets(targets: &'a [u32]) -> Self {
        Self { radius: None, targets: Some(targets) }
    }

    /// Whether it is met once no entry is below `least`.
    #[inline]
    pub(super) fn is_met(&mut self, least: L, labels: &Labels<L>) -> bool {
        while let Some([target, rest @ ..]) = self.targets
            && labels.distances[*target as usize] <= least
        {
            self.targets = Some(rest);
        }
        self.targets.is_some_and(<[u32]>::is_empty) || self.radius.is_some_and(|most| least > most)
    }
}

/// The queues of searches on one adjacency.
#[derive(Default)]
pub(crate) struct Queues<L> {
    pub(crate) heap: Heap<L>,
    buckets: Option<Box<Buckets<L>>>,
}

impl<L: Word> Queues<L> {
    pub(crate) fn search(
        &mut self,
        adjacency: &Adjacency<L>,
        labels: &mut Labels<L>,
        mut goal: Goal<L>,
        watch: &mut Watch,
    ) -> Found<()> {
        let heap = &mut self.heap;
        if size_of::<L>() <= size_of::<i128>() && adjacency.node_count() >= FEWEST_FOR_BUCKETS {
            let buckets = self.buckets.get_or_insert_with(|| Buckets::new(adjacency));
            buckets.search(adjacency, labels, heap, &mut goal, watch)?;
        } else {
            enqueue_sources(heap, labels);
        }
        while let Some((least, _)) = heap.peek()
            && !goal.is_met(least, labels)
        {
            scan_least(adjacency, labels, heap, watch, |_, _| {})?;
        }
        Ok(())
    }
}

/// Leaves in `heap` just the sources of started labels.
pub(super) fn enqueue_sources<L: Word>(heap: &mut Heap<L>, labels: &Labels<L>) {
    heap.clear();
    labels.touched.iter().for_each(|&source| heap.push(L::ZERO, source));
}

/// Takes the least entry and, unless it is out of date, passes its label on along the node's arcs.
#[inline]
pub(super) fn scan_least<L: Word>(
    adjacency: &Adjacency<L>,
    labels: &mut Labels<L>,
    heap: &mut Heap<L>,
    watch: &mut Watch,
    mut improved: impl FnMut(u32, L),
) -> Found<()> {
    let Some((distance, node)) = heap.pop() else { return Ok(()) };
    if distance != labels.distances[node as usize] {
        return Ok(watch.tick(1)?);
    }
    within_ceiling(distance)?;
    if let Some((_, next)) = heap.peek() {
        adjacency.fetch(next);
    }
    let arcs = adjacency.leaving(node);
    watch.tick(1 + arcs.len())?;
    for (slot, head, weight) in arcs {
        if labels.improve(head, distance + weight, [slot, node]) {
            heap.push(distance + weight, head);
            improved(head, distance + weight);
        }
    }
    Ok(())
}

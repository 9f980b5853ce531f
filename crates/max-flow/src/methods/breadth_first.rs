//! One step of a breadth-first search in the residual graph.
//!
//! A plain loop waits for memory at every node and mispredicts a branch at every other arc. This
//! one works in stages on a batch of nodes, each free of branches on the data, so that the loads
//! of a stage overlap.

use std::hint::select_unpredictable;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::Watch;
use arcwise_graph_core::machinery::memory::prefetch;
use arcwise_graph_core::machinery::residual::{Residual, Slot, refill};

use super::Amount;

/// The nodes whose slots are fetched together.
const NODES_PER_BATCH: usize = 32;
/// The nodes found before they are copied to the queue.
const FOUND: usize = 128;

/// Follows residual arcs from tail to head, as a const parameter.
pub(super) const FORWARD: bool = true;
pub(super) const BACKWARD: bool = false;

/// The nodes that a search has found, in order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Search {
    pub(crate) queue: Vec<u32>,
    /// Those not yet in the queue. It is written whether or not a node is new.
    found: Vec<u32>,
}

impl Search {
    /// Fills the queue with those of `count` nodes that are roots.
    #[inline]
    pub(super) fn restart(&mut self, count: usize, is_root: impl Fn(usize) -> bool) {
        refill(&mut self.queue, 0, count);
        let mut roots = 0;
        for node in 0..count {
            self.queue[roots] = node as u32;
            roots += usize::from(is_root(node));
        }
        self.queue.truncate(roots);
    }

    /// Scans the queue from `start` to its present end. Each node one arc away whose mark is
    /// `unseen` joins the queue with the mark `seen`. Returns the work done.
    #[inline]
    pub(super) fn step<const WAY: bool, C: Amount, M: Copy + Eq>(
        &mut self,
        graph: &Residual<C>,
        start: usize,
        (marks, unseen, seen): (&mut [M], M, M),
        watch: &mut Watch,
    ) -> Result<usize, Stopped> {
        let (end, slots) = (self.queue.len(), &graph.slots[..]);
        let mut work = 0;
        self.found.resize(2 * FOUND, 0);
        let found = &mut self.found[..2 * FOUND];
        for batch in (start..end).step_by(NODES_PER_BATCH) {
            let next = end.min(batch + NODES_PER_BATCH);
            for &node in &self.queue[next..end.min(next + NODES_PER_BATCH)] {
                let span = graph.span(node as usize);
                prefetch(slots, span.start);
                prefetch(slots, span.end.wrapping_sub(1));
            }
            let (mut count, mut scanned) = (0, next - batch);
            for at in batch..next {
                let own = &slots[graph.span(self.queue[at] as usize)];
                scanned += own.len();
                for part in own.chunks(FOUND) {
                    for slot in part {
                        let mark = &mut marks[slot.head as usize];
                        let is_new = is_open::<WAY, C>(slot) & (*mark == unseen);
                        *mark = select_unpredictable(is_new, seen, *mark);
                        found[count % (2 * FOUND)] = slot.head;
                        count += usize::from(is_new);
                    }
                    if count >= FOUND {
                        self.queue.extend_from_slice(&found[..std::mem::take(&mut count)]);
                    }
                }
            }
            self.queue.extend_from_slice(&found[..count]);
            watch.tick(scanned)?;
            work += scanned;
        }
        Ok(work)
    }
}

/// Whether flow can leave by a slot (`FORWARD`), or arrive by its sister.
#[inline(always)]
pub(super) fn is_open<const WAY: bool, C: Amount>(slot: &Slot<C>) -> bool {
    if WAY == FORWARD { slot.residual > C::ZERO } else { slot.is_open_back() }
}

//! Dijkstra's method from both ends.
//!
//! Invariant: a path shorter than the best one found is at least as long as the two least queue
//! entries together. The side that has reached fewer nodes moves next. O(m log n) at worst.

use arcwise_graph_core::machinery::heap::Heap;
use arcwise_graph_core::machinery::{Watch, Word};
use arcwise_graph_core::{ArcId, Direction, Stopped};

use super::dijkstra::{enqueue_sources, scan_least};
use super::{Adjacency, Labels, NONE};
use crate::engine::{Found, Input, RawRoute};

/// The half of the search that starts at the target.
pub(crate) struct Backward<'g, L: Clone> {
    /// `None` where the forward arcs are their own reverse.
    reversed: Option<Adjacency<'g, L>>,
    labels: Labels<L>,
    heap: Heap<L>,
}

impl<'g, L: Word> Backward<'g, L> {
    /// The one in `kept`, made at first use.
    pub(crate) fn of<'a>(
        kept: &'a mut Option<Self>,
        input: &Input,
        forward: &Adjacency<'g, L>,
        watch: &mut Watch,
    ) -> Result<&'a mut Self, Stopped> {
        if let Some(backward) = kept {
            return Ok(backward);
        }
        let is_symmetric = input.parts.direction == Direction::Undirected && input.zones.is_empty();
        let reversed = if is_symmetric { None } else { Some(forward.reversed(watch)?) };
        Ok(kept.insert(Self { reversed, labels: Labels::default(), heap: Heap::default() }))
    }

    /// The arcs that enter each node.
    pub(crate) fn arcs<'a>(&'a self, forward: &'a Adjacency<'g, L>) -> &'a Adjacency<'g, L> {
        self.reversed.as_ref().unwrap_or(forward)
    }

    /// The route from the sources of the started labels `ahead` to `end`.
    pub(crate) fn meet(
        &mut self,
        input: &Input,
        forward: &Adjacency<'g, L>,
        ahead: &mut Labels<L>,
        heap: &mut Heap<L>,
        end: u32,
        watch: &mut Watch,
    ) -> Found<RawRoute> {
        let (backward, behind) = (self.reversed.as_ref().unwrap_or(forward), &mut self.labels);
        behind.start(forward.node_count(), [end]);
        enqueue_sources(heap, ahead);
        enqueue_sources(&mut self.heap, behind);
        let mut best = if ahead.is_reached(end) { (L::ZERO, end) } else { (L::MAX, NONE) };
        while let Some((least_ahead, _)) = heap.peek() {
            let goes_forward = match self.heap.peek() {
                Some((least_behind, _)) if least_ahead + least_behind >= best.0 => break,
                Some(_) => ahead.touched.len() <= behind.touched.len(),
                None if best.1 != NONE => break,
                // There is no route, and the witness is all that lies ahead.
                None => true,
            };
            let (adjacency, labels, heap, other) = match goes_forward {
                true => (forward, &mut *ahead, &mut *heap, &*behind),
                false => (backward, &mut *behind, &mut self.heap, &*ahead),
            };
            scan_least(adjacency, labels, heap, watch, |node, distance| {
                if other.is_reached(node) && distance + other.distances[node as usize] < best.0 {
                    best = (distance + other.distances[node as usize], node);
                }
            })?;
        }
        let (length, middle) = best;
        if middle == NONE {
            return Err(ahead.no_route(input));
        }
        let mut path = ahead.path_to(middle, input, forward);
        let rest = behind.steps_back(middle).map(|[slot, _]| backward.arc(slot) as usize);
        path.arcs.extend(rest.map(ArcId::new));

        // The potential is the distance from the sources below `frontier`, the length less the
        // distance to the target above it, and `frontier` for the nodes that neither side settled.
        let frontier = heap.peek().map_or(length, |(least, _)| least.min(length));
        let near_sources = ahead.reached(input).filter(|&(_, distance)| distance < frontier);
        let near_target = behind.touched.iter().filter(|&&node| input.original(node) == node);
        let near_target = near_target
            .map(|&node| (node, length - behind.distances[node as usize]))
            .filter(|&(_, potential)| potential > frontier);
        RawRoute::new(path, near_sources.chain(near_target), frontier, input, watch)
    }
}

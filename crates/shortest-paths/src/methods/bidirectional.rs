//! Dijkstra's method from both ends, with the stopping rule of Goldberg and Werneck, "Computing
//! Point-to-Point Shortest Paths from External Memory" (2005).
//!
//! Invariant: a path shorter than the best one found is at least as long as the two least queue
//! entries together. The side that has reached fewer nodes moves next. O(m log n) at worst.

use arcwise_graph_core::machinery::Watch;
use arcwise_graph_core::machinery::heap::Heap;

use super::dijkstra::scan_least;
use super::{Adjacency, Found, Labels, Length, Lengths, RawPath, RawRoute, steps_back};

/// The half of the search that starts at the target.
#[derive(Default)]
pub(crate) struct Backward<L: Length> {
    labels: Labels<L>,
    heap: Heap<L>,
}

impl<L: Length> Backward<L> {
    /// The route from the sources of the started labels `ahead` to `end`.
    pub(crate) fn meet(
        &mut self,
        [forward, backward]: [&Adjacency<L>; 2],
        ahead: &mut Labels<L>,
        heap: &mut Heap<L>,
        end: u32,
        watch: &mut Watch,
    ) -> Found<RawRoute> {
        let behind = &mut self.labels;
        behind.clear(forward.node_count());
        behind.add_root(end);
        for (heap, labels) in [(&mut *heap, &*ahead), (&mut self.heap, &*behind)] {
            heap.clear();
            labels.touched.iter().for_each(|&root| heap.push(L::default(), root));
        }
        let mut best = ahead.is_reached(end).then(|| (L::default(), end));
        while let Some((least, _)) = heap.peek() {
            let goes_forward = match (self.heap.peek(), &best) {
                (Some((other, _)), Some((length, _))) if other.clone() + least >= *length => break,
                (Some(_), _) => ahead.touched.len() <= behind.touched.len(),
                (None, Some(_)) => break,
                // There is no route, and the witness is all that lies ahead.
                (None, None) => true,
            };
            let (adjacency, labels, heap, other) = match goes_forward {
                true => (forward, &mut *ahead, &mut *heap, &*behind),
                false => (backward, &mut *behind, &mut self.heap, &*ahead),
            };
            scan_least(adjacency, labels, heap, watch, &mut |node, distance| {
                if other.is_reached(node) {
                    let length = distance.clone() + other.distance(node);
                    if best.as_ref().is_none_or(|(best, _)| length < *best) {
                        best = Some((length, node));
                    }
                }
            })?;
        }
        let Some((length, middle)) = best else {
            return Err(forward.no_route(ahead.reached(forward, None)));
        };
        let mut path = RawPath::to(middle, &ahead.links, forward);
        path.arcs.extend(steps_back(&behind.links, middle).map(|[slot, _]| backward.arc(slot)));

        // The potential is the distance from the sources below `frontier`, the length less the
        // distance to the target above it, and `frontier` for the nodes that neither side settled.
        let frontier = heap.peek().map_or(length.clone(), |(least, _)| least.min(length.clone()));
        let mut listed = ahead.reached(forward, Some(&frontier));
        let (near_sources, rest) = (listed.len(), length.clone() - frontier.clone());
        let is_near =
            |&&node: &&u32| forward.original(node) == node && behind.distance(node) < rest;
        listed.extend(behind.touched.iter().filter(is_near));
        let potentials = Lengths::from_fn(listed.len() + 1, |at| match listed.get(at) {
            Some(&node) if at < near_sources => ahead.distance(node),
            Some(&node) => length.clone() - behind.distance(node),
            None => frontier.clone(),
        });
        let potentials = L::values(potentials, forward.format, watch)?;
        Ok(RawRoute { path, listed: forward.originals(&listed), potentials })
    }
}

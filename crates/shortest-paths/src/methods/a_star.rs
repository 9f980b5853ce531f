//! A*, from Hart, Nilsson and Raphael, "A Formal Basis for the Heuristic Determination of Minimum
//! Cost Paths" (1968): Dijkstra's method in order of label plus estimate.
//!
//! Invariant: while the target's label is too long, a node on a shortest path waits in the heap
//! with its true distance. A node is scanned again if its label falls, so estimates only have to be
//! low enough. With consistent ones each node is scanned once, in O(m log n).

use arcwise_graph_core::machinery::Watch;
use arcwise_graph_core::machinery::heap::Heap;

use super::{Adjacency, Found, Key, Labels, Length, Lengths};

#[derive(Default)]
pub(crate) struct AStar<L: Length> {
    /// Label plus estimate, then the estimate's rank: of tied nodes, the nearest to the target wins.
    heap: Heap<(L, i64)>,
    /// They have a meaning only for reached nodes.
    estimates: Lengths<L>,
    improved: Vec<u32>,
}

impl<L: Length> AStar<L> {
    /// Searches from started labels until that of `end` is final. No estimate is negative, or
    /// above half an integer's range.
    pub(crate) fn search(
        &mut self,
        adjacency: &Adjacency<L>,
        labels: &mut Labels<L>,
        end: u32,
        mut estimate: impl FnMut(u32) -> Found<L>,
        watch: &mut Watch,
    ) -> Found<()> {
        let Self { heap, estimates, improved } = self;
        if estimates.keys.is_empty() {
            *estimates = vec![L::Key::default(); adjacency.node_count()].into();
        }
        heap.clear();
        improved.clone_from(&labels.touched);
        let mut estimated = 0;
        loop {
            for &node in &labels.touched[estimated..] {
                let rest = if node == end { L::default() } else { estimate(node)? };
                estimates.set(node as usize, rest);
            }
            estimated = labels.touched.len();
            let total_of = |node: u32| labels.distance(node) + estimates.get(node as usize);
            for node in improved.drain(..) {
                heap.push((total_of(node), estimates.keys[node as usize].rank()), node);
            }
            let Some(((total, _), node)) = heap.pop() else { return Ok(()) };
            if !total.is_below(&labels.distances, end as usize) {
                return Ok(());
            }
            if total == total_of(node) {
                labels.key(node).require_within(1)?;
                watch.tick(1 + adjacency.slots(node).len())?;
                labels.scan(adjacency, node, |_, head| improved.push(head));
            }
        }
    }
}

//! A*: Dijkstra's method in order of label plus estimate.
//!
//! Invariant: while the target's label is too long, a node on a shortest path waits in the heap
//! with its true distance. A node is scanned again if its label falls, so estimates only have to be
//! low enough. With consistent ones each node is scanned once, in O(m log n).

use arcwise_graph_core::machinery::heap::Heap;
use arcwise_graph_core::machinery::{Watch, Word};

use super::{Adjacency, Labels};
use crate::engine::{Found, within_ceiling};

#[derive(Default)]
pub(crate) struct AStar<L> {
    /// Label plus estimate, then the estimate: of tied nodes, the one nearest the target is first.
    heap: Heap<(L, L)>,
    /// They have a meaning only for reached nodes.
    estimates: Vec<L>,
}

impl<L: Word> AStar<L> {
    /// Searches from started labels until that of `end` is final. Estimates are between 0 and
    /// half the lane's range.
    pub(crate) fn search(
        &mut self,
        adjacency: &Adjacency<L>,
        labels: &mut Labels<L>,
        end: u32,
        mut estimate: impl FnMut(u32) -> Found<L>,
        watch: &mut Watch,
    ) -> Found<()> {
        let Self { heap, estimates } = self;
        estimates.resize(adjacency.node_count(), L::ZERO);
        heap.clear();
        let mut estimate = |node| if node == end { Ok(L::ZERO) } else { estimate(node) };
        for &source in &labels.touched {
            let rest = estimate(source)?;
            estimates[source as usize] = rest;
            heap.push((rest, rest), source);
        }
        while let Some(((total, rest), node)) = heap.pop()
            && total < labels.distances[end as usize]
        {
            if total - rest != labels.distances[node as usize] {
                continue;
            }
            let distance = within_ceiling(total - rest)?;
            let arcs = adjacency.leaving(node);
            watch.tick(1 + arcs.len())?;
            for (slot, head, weight) in arcs {
                if !labels.is_reached(head) {
                    estimates[head as usize] = estimate(head)?;
                }
                if labels.improve(head, distance + weight, [slot, node]) {
                    let rest = estimates[head as usize];
                    heap.push((distance + weight + rest, rest), head);
                }
            }
        }
        Ok(())
    }
}

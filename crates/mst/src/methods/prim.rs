//! Prim's algorithm (1957), from each node that no earlier tree reached. In place of decreasing a
//! key, a node is pushed again and its stale entries are skipped.
//!
//! Invariant: every neighbour of the growing tree is in the heap with its best edge into the tree,
//! and the best of those edges belongs to the optimal forest. The cost is O(m log n).

use arcwise_graph_core::machinery::heap::Heap;
use arcwise_graph_core::machinery::{Csr, Ends, Watch};

use super::edge_set::EdgeSet;
use super::order::{Order, rank};
use crate::{Direction, Stopped};

#[derive(Clone, Debug, Default)]
pub(crate) struct Prim {
    by_key: Frontier<u64>,
    by_weight: Frontier<(i128, u32)>,
}

impl Prim {
    pub(crate) fn run(
        &mut self,
        ends: &Ends,
        order: &Order,
        chosen: &mut EdgeSet,
        watch: &mut Watch,
    ) -> Result<(), Stopped> {
        if order.keys_are_exact {
            let rank_of = |edge| rank(order.key(edge as usize), edge);
            self.by_key.grow(ends, rank_of, |rank| chosen.insert(rank as u32), watch)
        } else {
            let rank_of = |edge| order.exact(edge);
            self.by_weight.grow(ends, rank_of, |(_, edge)| chosen.insert(edge), watch)
        }
    }
}

/// Ordered so that an edge is worth offering to a node just when it is less than the node's state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum State<R> {
    InTree,
    Offered(R),
    Unseen,
}

/// The nodes around a tree, for edges with ranks of type `R`.
#[derive(Clone, Debug, Default)]
struct Frontier<R> {
    states: Vec<State<R>>,
    heap: Heap<R>,
}

impl<R: Ord + Copy> Frontier<R> {
    fn grow(
        &mut self,
        ends: &Ends,
        rank_of: impl Fn(u32) -> R,
        mut choose: impl FnMut(R),
        watch: &mut Watch,
    ) -> Result<(), Stopped> {
        let incident = Csr::outgoing(ends, Direction::Undirected);
        self.heap.clear();
        self.states.clear();
        self.states.resize(ends.node_count, State::Unseen);
        for root in 0..ends.node_count {
            let mut next = (self.states[root] == State::Unseen).then_some(root);
            while let Some(node) = next {
                self.states[node] = State::InTree;
                watch.tick(1 + incident.slots(node).len())?;
                for edge in incident.slots(node).map(|slot| incident.arc(slot)) {
                    let (other, rank) = (ends.other_end(edge, node), rank_of(edge as u32));
                    if State::Offered(rank) < self.states[other] {
                        self.states[other] = State::Offered(rank);
                        self.heap.push(rank, other as u32);
                    }
                }
                next = self.nearest().map(|(rank, node)| {
                    choose(rank);
                    node as usize
                });
            }
        }
        Ok(())
    }

    /// Pops the best offer, passing over those that a better one has replaced.
    fn nearest(&mut self) -> Option<(R, u32)> {
        std::iter::from_fn(|| self.heap.pop())
            .find(|&(_, node)| self.states[node as usize] != State::InTree)
    }
}

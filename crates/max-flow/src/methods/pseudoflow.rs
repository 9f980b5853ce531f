//! A flow within its capacities that need not balance at any node.

use std::cmp::Ordering;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::residual::{Residual, Slot, release_if_large, send};
use arcwise_graph_core::machinery::{Watch, Word};

use super::Amount;
use super::breadth_first::{BACKWARD, FORWARD, Search};
use super::forests::Positions;

#[derive(Clone, Debug, Default)]
pub(crate) struct Pseudoflow<C: Amount> {
    pub(crate) graph: Residual<C>,
    /// Flow in minus flow out at each node. A deficit is a negative excess.
    pub(crate) excess: Vec<C::Sum>,
}

impl<C: Amount> Pseudoflow<C> {
    /// Whether any node has an excess (`Greater`), or a deficit (`Less`).
    pub(crate) fn has(&self, sign: Ordering) -> bool {
        self.excess.iter().any(|excess| excess.cmp(&C::Sum::ZERO) == sign)
    }

    /// Turns every arc around, which exchanges excesses and deficits.
    pub(crate) fn reverse(&mut self) {
        self.graph.reverse();
        self.excess.iter_mut().for_each(|excess| *excess = -*excess);
    }

    /// Sends each excess to deficits one arc away, as a head start that needs no search. Returns
    /// the number of pushes.
    pub(crate) fn push_to_neighbours(&mut self, watch: &mut Watch) -> Result<usize, Stopped> {
        let (excess, mut pushes) = (&mut self.excess[..], 0);
        for node in 0..excess.len() {
            if excess[node] <= C::Sum::ZERO {
                continue;
            }
            let span = self.graph.span(node);
            watch.tick(span.len())?;
            let part = span.start..span.end.min(span.start + Positions::MOST);
            let takers = Positions::passing(&self.graph.slots[part], |slot| {
                (slot.residual > C::ZERO) & (excess[slot.head as usize] < C::Sum::ZERO)
            });
            for slot in takers.map(|at| span.start + at) {
                let Slot { head, residual, .. } = self.graph.slots[slot];
                let amount = residual.at_most(excess[node].min(-excess[head as usize]));
                if amount == C::ZERO {
                    break;
                }
                send(&mut self.graph.slots, slot, amount);
                excess[node] -= amount.widen();
                excess[head as usize] += amount.widen();
                pushes += 1;
            }
        }
        Ok(pushes)
    }

    /// Marks the nodes that an excess reaches (`Greater`), or that reach a deficit (`Less`).
    pub(crate) fn reachable(
        &self,
        sign: Ordering,
        search: &mut Search,
        watch: &mut Watch,
    ) -> Result<Vec<bool>, Stopped> {
        let mut marked: Vec<bool> =
            self.excess.iter().map(|excess| excess.cmp(&C::Sum::ZERO) == sign).collect();
        search.restart(marked.len(), |node| marked[node]);
        let mut scanned = 0;
        while scanned < search.queue.len() {
            let start = std::mem::replace(&mut scanned, search.queue.len());
            let marks = (&mut marked[..], false, true);
            if sign.is_gt() {
                search.step::<FORWARD, C, _>(&self.graph, start, marks, watch)?;
            } else {
                search.step::<BACKWARD, C, _>(&self.graph, start, marks, watch)?;
            }
        }
        release_if_large(&mut search.queue);
        Ok(marked)
    }
}

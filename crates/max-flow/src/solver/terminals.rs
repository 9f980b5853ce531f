//! The arcs at sources and sinks, which stay out of the residual graph.
//!
//! Each starts full if it leaves a source or enters a sink, and empty otherwise. All that a method
//! sees of them is the excess or deficit that this leaves at their inner ends. What it cannot move
//! is given back at the end, by emptying the full arcs or filling the empty ones.

use std::cmp::Ordering;

use arcwise_graph_core::machinery::Word;
use arcwise_graph_core::machinery::memory::large_filled;
use arcwise_graph_core::max_flow::Role;

use super::instance::Instance;
use crate::methods::Amount;

/// One direction of an arc between a terminal and an inner node.
#[derive(Clone, Copy)]
pub(super) struct TerminalArc<C> {
    /// Its position in [`Terminals::arcs`].
    pub(super) at: usize,
    pub(super) node: usize,
    pub(super) capacity: C,
    /// Whether it runs from the arc's head to its tail.
    pub(super) against: bool,
    /// Whether it leads to the inner node.
    pub(super) inward: bool,
    starts_full: bool,
}

impl<C: Amount> TerminalArc<C> {
    /// The sign of the excess that it can take back.
    fn takes(&self) -> Ordering {
        if self.inward == self.starts_full { Ordering::Greater } else { Ordering::Less }
    }
}

pub(super) struct Terminals<C> {
    /// The arcs that are not in the residual graph, in order.
    pub(super) arcs: Vec<u32>,
    /// Their flows, once they are closed.
    pub(super) flows: Vec<C>,
    maximizing: bool,
}

impl<C: Amount> Terminals<C> {
    pub(super) fn new(arcs: Vec<u32>, maximizing: bool) -> Self {
        Self { arcs, flows: Vec::new(), maximizing }
    }

    /// Visits each direction that can be of use.
    #[inline]
    pub(super) fn for_each(&self, instance: &Instance<C>, mut visit: impl FnMut(TerminalArc<C>)) {
        let (tails, heads) = (&instance.ends.tails[..], &instance.ends.heads[..]);
        for (at, arc) in self.arcs.iter().map(|&arc| arc as usize).enumerate() {
            let (tail, head) = (tails[arc] as usize, heads[arc] as usize);
            let (node, terminal, leads_in) = match (instance.roles[tail], instance.roles[head]) {
                (Role::Inner, Role::Inner) => continue,
                (terminal, Role::Inner) => (head, terminal, true),
                (Role::Inner, terminal) => (tail, terminal, false),
                _ => continue,
            };
            for (against, capacity) in [false, true].into_iter().zip(instance.capacities_of(arc)) {
                let inward = leads_in != against;
                let starts_full = self.maximizing && inward == (terminal == Role::Source);
                // Only supplies can make it worth sending flow into a source or out of a sink.
                if capacity != C::ZERO && (starts_full || !instance.supplies.is_empty()) {
                    visit(TerminalArc { at, node, capacity, against, inward, starts_full });
                }
            }
        }
    }

    /// Adds the flow of the full arcs to the excesses.
    pub(super) fn open(&self, instance: &Instance<C>, excess: &mut [C::Sum]) {
        self.for_each(instance, |arc| {
            if arc.starts_full {
                excess[arc.node] += if arc.inward { arc.capacity } else { -arc.capacity }.widen();
            }
        });
    }

    /// Moves each node's excess up or down by as much of that `sign` as its arcs can take back.
    pub(super) fn shift(
        &self,
        instance: &Instance<C>,
        excess: &mut [C::Sum],
        sign: Ordering,
        up: bool,
    ) {
        self.for_each(instance, |arc| {
            if arc.takes() == sign {
                excess[arc.node] += if up { arc.capacity } else { -arc.capacity }.widen();
            }
        });
    }

    /// Sets the flows on these arcs so that no excess or deficit is left.
    pub(super) fn close(&mut self, instance: &Instance<C>, excess: &mut [C::Sum]) {
        let Instance { ends, roles, supplies, .. } = instance;
        let direct = |&arc: &u32| {
            let arc = arc as usize;
            match (roles[ends.tails[arc] as usize], roles[ends.heads[arc] as usize]) {
                (Role::Source, Role::Sink) if self.maximizing => instance.capacities_of(arc)[0],
                (Role::Sink, Role::Source) if self.maximizing => -instance.capacities_of(arc)[1],
                _ => C::ZERO,
            }
        };
        let mut flows = large_filled(C::ZERO, self.arcs.len());
        flows.iter_mut().zip(&self.arcs).for_each(|(flow, arc)| *flow = direct(arc));
        for full in [true, false].into_iter().take(if supplies.is_empty() { 1 } else { 2 }) {
            self.for_each(instance, |arc| {
                if arc.starts_full != full {
                    return;
                }
                let left = &mut excess[arc.node];
                let signed = |amount: C| if arc.takes().is_gt() { amount } else { -amount };
                let wanted = if arc.takes().is_gt() { *left } else { -*left };
                let taken = arc.capacity.at_most(wanted.max(C::Sum::ZERO));
                *left -= signed(taken).widen();
                let flow = if full { arc.capacity - taken } else { taken };
                flows[arc.at] += if arc.against { -flow } else { flow };
            });
        }
        debug_assert!(excess.iter().all(|&left| left == C::Sum::ZERO));
        self.flows = flows;
    }

    /// Whether an arc carries more than all of these together, which takes a cycle or a supply.
    pub(super) fn is_exceeded_by(&self, flows: &[C]) -> bool {
        let size = |&flow: &C| flow.max(-flow);
        let total = self.flows.iter().fold(C::Sum::ZERO, |total, flow| total + size(flow).widen());
        flows.iter().map(size).max().is_some_and(|most| most.widen() > total)
    }
}

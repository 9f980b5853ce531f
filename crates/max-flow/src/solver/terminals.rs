//! The arcs at sources and sinks, which stay out of the residual graph.
//!
//! Each starts full if it leaves a source or enters a sink, and empty otherwise. All that a kernel
//! sees of them is the excess or deficit that this leaves at their inner ends. What it cannot move
//! is given back at the end, by emptying the full arcs or filling the empty ones.

use std::cmp::Ordering;

use arcwise_graph_core::machinery::Word;
use arcwise_graph_core::max_flow::Role;

use super::engine::Goal;
use super::instance::Instance;
use crate::methods::amount::Amount;

/// One direction of an arc between a terminal and an inner node.
#[derive(Clone, Copy)]
struct Tap<C> {
    arc: usize,
    node: usize,
    capacity: C,
    /// Whether it runs from the arc's head to its tail.
    against: bool,
    /// Whether it leads to the inner node.
    inward: bool,
    full: bool,
}

impl<C> Tap<C> {
    /// The sign of the excess that it can take back.
    fn takes(&self) -> Ordering {
        if self.inward == self.full { Ordering::Greater } else { Ordering::Less }
    }
}

pub(super) struct Terminals<'a, C: Amount> {
    instance: &'a Instance<'a, C>,
    /// The arcs that are not in the residual graph.
    arcs: Vec<u32>,
    maximizing: bool,
}

impl<'a, C: Amount> Terminals<'a, C> {
    pub(super) fn new(instance: &'a Instance<'a, C>, arcs: Vec<u32>, goal: Goal) -> Self {
        Self { instance, arcs, maximizing: goal != Goal::Feasible }
    }

    #[inline]
    fn for_each_tap(&self, mut visit: impl FnMut(Tap<C>)) {
        let Instance { ends, roles, capacities, supplies, .. } = self.instance;
        let (tails, heads, roles) = (&ends.tails[..], &ends.heads[..], &roles[..]);
        for arc in self.arcs.iter().map(|&arc| arc as usize) {
            let (tail, head) = (tails[arc] as usize, heads[arc] as usize);
            let (node, terminal, forward_is_inward) = match (roles[tail], roles[head]) {
                (Role::Inner, Role::Inner) => continue,
                (terminal, Role::Inner) => (head, terminal, true),
                (Role::Inner, terminal) => (tail, terminal, false),
                _ => continue,
            };
            let mut offer = |against: bool| {
                let inward = forward_is_inward != against;
                let full = self.maximizing && inward == (terminal == Role::Source);
                // Only supplies can make it worth sending flow into a source or out of a sink.
                if full || !supplies.is_empty() {
                    visit(Tap { arc, node, capacity: capacities[arc], against, inward, full });
                }
            };
            offer(false);
            if self.instance.is_undirected(arc) {
                offer(true);
            }
        }
    }

    /// Adds the flow of the full arcs to the excesses.
    pub(super) fn open(&self, excess: &mut [C::Sum]) {
        self.for_each_tap(|tap| {
            if tap.full {
                excess[tap.node] += if tap.inward { tap.capacity } else { -tap.capacity }.widen();
            }
        });
    }

    /// Moves each node's excess up or down by as much of that `sign` as its arcs can take back.
    pub(super) fn shift(&self, excess: &mut [C::Sum], sign: Ordering, up: bool) {
        self.for_each_tap(|tap| {
            if tap.takes() == sign {
                excess[tap.node] += if up { tap.capacity } else { -tap.capacity }.widen();
            }
        });
    }

    /// Sets the flows on these arcs, from 0, so that no excess or deficit is left.
    pub(super) fn close(&self, excess: &mut [C::Sum], flows: &mut [C]) {
        let Instance { ends, roles, capacities, supplies, .. } = self.instance;
        for full in [true, false].into_iter().take(if supplies.is_empty() { 1 } else { 2 }) {
            self.for_each_tap(|tap| {
                if tap.full != full {
                    return;
                }
                let left = &mut excess[tap.node];
                let mut taken = C::ZERO;
                if (*left).cmp(&C::Sum::ZERO) == tap.takes() {
                    taken = tap.capacity.at_most((*left).max(-*left));
                    *left -= if tap.takes().is_gt() { taken } else { -taken }.widen();
                }
                let flow = if full { tap.capacity - taken } else { taken };
                flows[tap.arc] += if tap.against { -flow } else { flow };
            });
        }
        debug_assert!(excess.iter().all(|&left| left == C::Sum::ZERO));
        for arc in self.arcs.iter().map(|&arc| arc as usize).filter(|_| self.maximizing) {
            match (roles[ends.tails[arc] as usize], roles[ends.heads[arc] as usize]) {
                (Role::Source, Role::Sink) => flows[arc] = capacities[arc],
                (Role::Sink, Role::Source) if self.instance.is_undirected(arc) => {
                    flows[arc] = -capacities[arc];
                }
                _ => {}
            }
        }
    }
}

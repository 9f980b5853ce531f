//! The arcs at sources and sinks, which stay out of the residual graph.
//!
//! Each starts full if it leaves a source or enters a sink, and empty otherwise. All that a method
//! sees of them is the excess or deficit that this leaves at their inner ends. What it cannot move
//! is given back at the end, by emptying the full arcs or filling the empty ones.

use std::cmp::Ordering;

use arcwise_graph_core::machinery::Word;
use arcwise_graph_core::machinery::memory::large_vec;
use arcwise_graph_core::machinery::residual::Arcs;
use arcwise_graph_core::max_flow::Role;

use super::instance::Instance;
use crate::methods::Amount;

/// One direction of an arc at a terminal.
#[derive(Clone, Copy)]
pub(super) struct TerminalArc<C> {
    /// The arc, times two, plus one if this runs from its head to its tail.
    arc_and_way: u32,
    /// The inner end.
    pub(super) node: u32,
    /// The excess that it can take back, or the negative of the deficit; once closed, that it took.
    pub(super) room: C,
}

impl<C> TerminalArc<C> {
    pub(super) fn arc(&self) -> usize {
        (self.arc_and_way >> 1) as usize
    }

    pub(super) fn is_against(&self) -> bool {
        self.arc_and_way & 1 == 1
    }
}

pub(super) struct Terminals<C> {
    /// Those between a terminal and an inner node that start full, in order.
    pub(super) full: Vec<TerminalArc<C>>,
    /// Those that start empty. Only supplies can make them worth using.
    empty: Vec<TerminalArc<C>>,
    pub(super) maximizing: bool,
}

impl<C: Amount> Terminals<C> {
    /// Finds the arcs, and adds the flow of the full ones to the excesses.
    pub(super) fn open(instance: &Instance<C>, maximizing: bool, excess: &mut [C::Sum]) -> Self {
        let (ends, arcs) = (instance.ends, instance.arcs());
        let full = large_vec(ends.node_count.min(ends.tails.len()));
        let mut terminals = Self { full, empty: Vec::new(), maximizing };
        let is_outer = |tail: u32, head: u32| !arcs.keeps(tail as usize, head as usize);
        ends.for_each_arc_where(is_outer, |arc| {
            let (tail, head) = (ends.tails[arc], ends.heads[arc]);
            let [forward, back] = instance.capacities_of(arc);
            for (way, from, to, capacity) in [(0, tail, head, forward), (1, head, tail, back)] {
                if capacity == C::ZERO {
                    continue;
                }
                let (node, inflow, terminal) =
                    match [instance.roles[from as usize], instance.roles[to as usize]] {
                        [Role::Inner, Role::Inner] => continue,
                        [terminal, Role::Inner] => (to, capacity, terminal),
                        [Role::Inner, terminal] => (from, -capacity, terminal),
                        _ => continue,
                    };
                let arc_and_way = (arc as u32) << 1 | way;
                if maximizing && (node == to) == (terminal == Role::Source) {
                    excess[node as usize] += inflow.widen();
                    terminals.full.push(TerminalArc { arc_and_way, node, room: inflow });
                } else if !instance.supplies.is_empty() {
                    terminals.empty.push(TerminalArc { arc_and_way, node, room: -inflow });
                }
            }
        });
        terminals
    }

    /// Takes from each node's excess, or puts back, as much of that `sign` as its arcs can take.
    pub(super) fn shift(&self, excess: &mut [C::Sum], sign: Ordering, take: bool) {
        for arc in self.full.iter().chain(&self.empty) {
            if arc.room.cmp(&C::ZERO) == sign {
                excess[arc.node as usize] += if take { -arc.room } else { arc.room }.widen();
            }
        }
    }

    /// Gives back all excesses and deficits.
    pub(super) fn close(&mut self, excess: &mut [C::Sum]) {
        for arcs in [&mut self.full, &mut self.empty] {
            for arc in arcs {
                let left = &mut excess[arc.node as usize];
                let (least, most) = (arc.room.min(C::ZERO), arc.room.max(C::ZERO));
                arc.room = most.at_most(least.widen().max(*left));
                *left -= arc.room.widen();
            }
        }
        debug_assert!(excess.iter().all(|&left| left == C::Sum::ZERO));
    }

    /// Whether an arc carries more than all the full ones together, which takes a cycle or a supply.
    pub(super) fn is_exceeded_by(&self, flows: &[C]) -> bool {
        let size = |flow: C| flow.max(-flow).widen();
        let total =
            self.full.iter().fold(C::Sum::ZERO, |total, arc| total + size(flows[arc.arc()]));
        flows.iter().any(|&flow| size(flow) > total)
    }

    /// Adds what the closed arcs took back to `flows`, which has their [`first_flow`].
    pub(super) fn write_flows(&self, flows: &mut [C]) {
        for (arcs, is_full) in [(&self.full, true), (&self.empty, false)] {
            for arc in arcs {
                let size = arc.room.max(-arc.room);
                flows[arc.arc()] += if arc.is_against() == is_full { size } else { -size };
            }
        }
    }
}

/// What an arc outside the residual graph carries at the start, given its capacities.
#[inline]
pub(super) fn first_flow<C: Amount>(tail: Role, head: Role, [forward, back]: [C; 2]) -> C {
    let rank = |role| i8::from(role == Role::Sink) - i8::from(role == Role::Source);
    match rank(tail).cmp(&rank(head)) {
        Ordering::Less => forward,
        Ordering::Equal => C::ZERO,
        Ordering::Greater => -back,
    }
}

//! The nodes whose side of every minimum cut is settled by one round.
//!
//! If less than a `gap` is left to send, then no minimum cut has an arc with more room than that.
//! So whatever the sources reach by such arcs is on their side for good, and likewise for the sinks.
//! The arcs of the two search forests have room for all that later rounds send.

use std::hint::select_unpredictable;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::Watch;
use arcwise_graph_core::machinery::memory::{large_filled, large_vec, prefetch};
use arcwise_graph_core::machinery::residual::{Residual, Slot};
use arcwise_graph_core::max_flow::{Role, Side};

use crate::solver::instance::Instance;
use crate::solver::terminals::Terminals;
use crate::solver::words::Memory;

/// In place of the parent of a node that hangs from a terminal, or from nothing.
pub(super) const NO_PARENT: u32 = u32::MAX;
/// How many nodes ahead in the order their data is fetched.
pub(super) const FETCH_AHEAD: usize = 16;

/// A node's place in its forest.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) parent: u32,
    /// The arc to the parent or terminal, times two, plus one if the node is its head.
    arc_and_end: u32,
}

impl Link {
    pub(super) fn new(parent: u32, arc: usize, is_head: bool) -> Self {
        Self { parent, arc_and_end: (arc as u32) << 1 | u32::from(is_head) }
    }

    pub(super) fn arc(self) -> usize {
        (self.arc_and_end >> 1) as usize
    }

    pub(super) fn is_head(self) -> bool {
        self.arc_and_end & 1 == 1
    }
}

pub(super) struct Contraction {
    /// `None` for a node that is not yet settled.
    pub(super) sides: Vec<Option<Side>>,
    /// The settled inner nodes, each after its parent.
    pub(super) order: Vec<u32>,
    pub(super) links: Vec<Link>,
}

impl Contraction {
    /// Searches the residual graph of a solved instance, and then reads off its flows. `gap` is in
    /// units; if it is 0, the sides are those of the two extreme cuts.
    pub(super) fn with_flows(
        memory: &mut Memory<i64>,
        instance: Instance<i64>,
        terminals: &Terminals<i64>,
        gap: i64,
        watch: &mut Watch,
    ) -> Result<(Self, Vec<i64>), Stopped> {
        watch.enter("finding the cuts");
        let (ends, graph) = (instance.ends, &memory.flow.graph);
        let side = |role: &Role| match role {
            Role::Source => Some(Side::Source),
            Role::Sink => Some(Side::Sink),
            Role::Inner => None,
        };
        let mut found = Self {
            sides: instance.roles.iter().map(side).collect(),
            order: large_vec(ends.node_count),
            links: large_filled(Link::new(NO_PARENT, 0, false), ends.node_count),
        };
        for arc in terminals.full.iter().filter(|arc| arc.room.abs() > gap) {
            let (node, is_fed) = (arc.node as usize, arc.room > 0);
            if found.sides[node].is_none() {
                found.sides[node] = Some(if is_fed { Side::Source } else { Side::Sink });
                found.links[node] = Link::new(NO_PARENT, arc.arc(), is_fed != arc.is_against());
                found.order.push(arc.node);
            }
        }
        // Where arcs share a slot, one of them alone must have the room.
        found.grow(graph, gap.saturating_mul(graph.most_shared() as i64), watch)?;

        let (sides, links) = (&found.sides[..], &mut found.links[..]);
        let flows = memory.unload(instance, terminals, watch, #[inline(always)] |arc, room, room_back| {
            let (tail, head) = (ends.tails[arc], ends.heads[arc]);
            let is_head = links[head as usize].parent == tail;
            let (child, parent) = select_unpredictable(is_head, (head, tail), (tail, head));
            let runs_along = is_head == (sides[tail as usize] == Some(Side::Source));
            let link = &mut links[child as usize];
            let serves = (link.parent == parent) & (select_unpredictable(runs_along, room, room_back) > gap);
            let own = Link::new(parent, arc, is_head).arc_and_end;
            link.arc_and_end = select_unpredictable(serves, own, link.arc_and_end);
        })?;
        Ok((found, flows))
    }

    /// Each node in turn looks for a parent among the settled nodes, which keeps to the order of
    /// memory. One that finds a parent then searches for the earlier nodes that found none.
    fn grow(&mut self, graph: &Residual<i64>, gap: i64, watch: &mut Watch) -> Result<(), Stopped> {
        let slots = &graph.slots[..];
        // Whether there is room `along` a slot, or else against it.
        let has_room = |slot: &Slot<i64>, along: bool| {
            if along { slot.residual > gap } else { slots[slot.sister()].residual > gap }
        };
        for turn in 0..self.sides.len() {
            if self.sides[turn].is_some() {
                continue;
            }
            let own = &slots[graph.span(turn)];
            watch.tick(1 + own.len())?;
            let (mut best, mut is_awaited) = (usize::MAX, false);
            for (at, slot) in own.iter().enumerate() {
                let side = self.sides[slot.head as usize];
                let leads_up = (side == Some(Side::Sink)) & (slot.residual > gap)
                    | (side == Some(Side::Source)) & slot.is_open_back();
                best = select_unpredictable(leads_up, at, best);
                is_awaited |= side.is_none() & ((slot.head as usize) < turn);
            }
            let adopts = |slot: &&Slot<i64>| {
                self.sides[slot.head as usize].is_some_and(|side| has_room(slot, side == Side::Sink))
            };
            let Some(slot) = own.get(..=best.min(own.len())).and_then(|own| own.iter().rfind(adopts)) else {
                continue;
            };
            let (side, mut scanned) = (self.sides[slot.head as usize], self.order.len());
            self.settle(turn as u32, slot.head);
            while is_awaited && let Some(&node) = self.order.get(scanned) {
                scanned += 1;
                if let Some(&later) = self.order.get(scanned + FETCH_AHEAD) {
                    prefetch(slots, graph.first[later as usize] as usize);
                }
                let own = &slots[graph.span(node as usize)];
                watch.tick(1 + own.len())?;
                for slot in own {
                    if self.sides[slot.head as usize].is_none() & ((slot.head as usize) < turn)
                        && has_room(slot, side == Some(Side::Source))
                    {
                        self.settle(slot.head, node);
                    }
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn settle(&mut self, node: u32, parent: u32) {
        self.sides[node as usize] = self.sides[parent as usize];
        self.links[node as usize].parent = parent;
        self.order.push(node);
    }
}

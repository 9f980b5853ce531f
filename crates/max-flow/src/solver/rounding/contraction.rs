//! The nodes whose side of every minimum cut is settled by one round.
//!
//! If less than a `gap` is left to send, then no minimum cut has an arc with more room than that.
//! So whatever the sources reach by such arcs is on their side for good, and likewise for the sinks.
//! The arcs of the two search forests have room for all that later rounds send.

use std::hint::select_unpredictable;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::Watch;
use arcwise_graph_core::machinery::memory::{large_filled, large_vec, prefetch};
use arcwise_graph_core::machinery::residual::Residual;
use arcwise_graph_core::max_flow::{Role, Side};

use crate::methods::forests::Positions;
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
        let roots = found.order.len();
        // Where arcs share a slot, one of them alone must have the room.
        found.grow(graph, gap.saturating_mul(graph.most_shared() as i64), watch)?;

        // For each slot an arc with more room than the gap that way, and last a place to discard.
        let discard = graph.slots.len();
        let mut ways = large_filled(0, discard + 1);
        let by_slot = &mut ways[..];
        let flows = memory.unload(
            instance,
            terminals,
            watch,
            #[inline(always)]
            |arc, rooms| {
                for (against, (slot, room)) in (0..).zip(rooms) {
                    by_slot[select_unpredictable(room > gap, slot, discard)] =
                        (arc as u32) << 1 | against;
                }
            },
        )?;
        for node in found.order[roots..].iter().map(|&node| node as usize) {
            let link = &mut found.links[node];
            let is_fed = found.sides[node] == Some(Side::Source);
            link.arc_and_end = ways[link.arc_and_end as usize] ^ u32::from(is_fed);
        }
        Ok((found, flows))
    }

    /// Each node in turn looks for a parent among the settled nodes, which keeps to the order of
    /// memory. One that finds a parent then searches for the earlier nodes that found none.
    fn grow(&mut self, graph: &Residual<i64>, gap: i64, watch: &mut Watch) -> Result<(), Stopped> {
        let slots = &graph.slots[..];
        let way = |at: usize, along: bool| select_unpredictable(along, at, slots[at].sister());
        for turn in 0..self.sides.len() {
            if self.sides[turn].is_some() {
                continue;
            }
            let own = &slots[graph.span(turn)];
            watch.tick(1 + own.len())?;
            let (mut candidates, mut is_awaited) = (0, false);
            for (at, slot) in own.iter().enumerate() {
                let side = self.sides[slot.head as usize];
                let leads_up = (side == Some(Side::Sink)) & (slot.residual > gap)
                    | (side == Some(Side::Source)) & slot.is_open_back();
                candidates = select_unpredictable(leads_up, at + 1, candidates);
                is_awaited |= side.is_none() & ((slot.head as usize) < turn);
            }
            let start = graph.span(turn).start;
            let adoption = |at: usize| {
                let (parent, side) = (slots[at].head, self.sides[slots[at].head as usize]?);
                let way = way(at, side == Side::Sink);
                (slots[way].residual > gap).then_some((parent, way, side))
            };
            let Some((parent, carrier, side)) =
                (start..start + candidates).rev().find_map(adoption)
            else {
                continue;
            };
            let mut scanned = self.order.len();
            self.settle(turn as u32, parent, carrier);
            while is_awaited && let Some(&node) = self.order.get(scanned) {
                scanned += 1;
                if let Some(&later) = self.order.get(scanned + FETCH_AHEAD) {
                    prefetch(slots, graph.first[later as usize] as usize);
                }
                watch.tick(1 + graph.span(node as usize).len())?;
                let span = graph.span(node as usize);
                for (first, part) in
                    span.clone().step_by(Positions::MOST).zip(slots[span].chunks(Positions::MOST))
                {
                    let waiting = Positions::passing(part, |slot| {
                        let is_open = if side == Side::Source {
                            slot.residual > gap
                        } else {
                            slot.is_open_back()
                        };
                        is_open
                            & self.sides[slot.head as usize].is_none()
                            & ((slot.head as usize) < turn)
                    });
                    for at in waiting.map(|at| first + at) {
                        let (child, carrier) = (slots[at].head, way(at, side == Side::Source));
                        if slots[carrier].residual > gap && self.sides[child as usize].is_none() {
                            self.settle(child, node, carrier);
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// Until the flows are read off, the link has the slot that flow takes in place of its arc.
    #[inline]
    fn settle(&mut self, node: u32, parent: u32, slot: usize) {
        self.sides[node as usize] = self.sides[parent as usize];
        self.links[node as usize] = Link { parent, arc_and_end: slot as u32 };
        self.order.push(node);
    }
}

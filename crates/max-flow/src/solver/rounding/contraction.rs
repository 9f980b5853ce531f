//! The nodes whose side of every minimum cut is settled by one round.
//!
//! If less than a `gap` is left to send, then no minimum cut has an arc with more room than that.
//! So whatever the sources reach by such arcs is on their side for good, and likewise for the sinks.
//! The arcs of the two search forests have room for all that later rounds send.

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::Watch;
use arcwise_graph_core::machinery::memory::{large_filled, large_vec, prefetch};
use arcwise_graph_core::machinery::residual::Residual;
use arcwise_graph_core::max_flow::{Role, Side};

use crate::methods::breadth_first::{BACKWARD, FORWARD, is_open};
use crate::methods::forests::Positions;
use crate::solver::instance::Instance;
use crate::solver::terminals::Terminals;
use crate::solver::words::Memory;

/// In place of the parent of a node that hangs from a terminal, or from nothing.
pub(super) const NO_PARENT: u32 = u32::MAX;
/// How many nodes ahead of the search their slots are fetched.
const FETCH_AHEAD: usize = 8;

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
        let mut sink_roots = Vec::new();
        terminals.for_each(&instance, |arc| {
            let flow = terminals.flows[arc.at];
            let room = arc.capacity - if arc.against { -flow } else { flow };
            if room > gap && found.sides[arc.node].is_none() {
                found.sides[arc.node] = Some(if arc.inward { Side::Source } else { Side::Sink });
                found.links[arc.node] = Link::new(
                    NO_PARENT,
                    terminals.arcs[arc.at] as usize,
                    arc.inward != arc.against,
                );
                if arc.inward { &mut found.order } else { &mut sink_roots }.push(arc.node as u32);
            }
        });
        // Where arcs share a slot, one of them alone must have the room.
        let slot_gap = gap.saturating_mul(graph.most_shared() as i64);
        found.search::<FORWARD>(graph, 0, slot_gap, watch)?;
        let start = found.order.len();
        found.order.append(&mut sink_roots);
        found.search::<BACKWARD>(graph, start, slot_gap, watch)?;

        let (sides, links) = (&found.sides[..], &mut found.links[..]);
        let flows = memory.unload(instance, terminals, watch, |arc, room, room_back| {
            let (tail, head) = (ends.tails[arc], ends.heads[arc]);
            let is_head = links[head as usize].parent == tail;
            if is_head | (links[tail as usize].parent == head) {
                let (child, parent) = if is_head { (head, tail) } else { (tail, head) };
                let runs_along = is_head == (sides[child as usize] == Some(Side::Source));
                if if runs_along { room } else { room_back } > gap {
                    links[child as usize] = Link::new(parent, arc, is_head);
                }
            }
        })?;
        Ok((found, flows))
    }

    /// Grows a forest breadth first from the nodes in `order` from `start` on.
    fn search<const WAY: bool>(
        &mut self,
        graph: &Residual<i64>,
        start: usize,
        gap: i64,
        watch: &mut Watch,
    ) -> Result<(), Stopped> {
        let side = if WAY == FORWARD { Side::Source } else { Side::Sink };
        let mut scanned = start;
        while let Some(&node) = self.order.get(scanned) {
            scanned += 1;
            if let Some(&later) = self.order.get(scanned + FETCH_AHEAD) {
                prefetch(&graph.slots, graph.first[later as usize] as usize);
            }
            let own = &graph.slots[graph.span(node as usize)];
            watch.tick(1 + own.len())?;
            for part in own.chunks(Positions::MOST) {
                let sides = &self.sides;
                let new = Positions::passing(part, |slot| {
                    is_open::<WAY, i64>(slot) & sides[slot.head as usize].is_none()
                });
                for slot in new.map(|at| &part[at]) {
                    let along = if WAY == FORWARD { slot } else { &graph.slots[slot.sister()] };
                    if along.residual > gap && self.sides[slot.head as usize].is_none() {
                        self.sides[slot.head as usize] = Some(side);
                        self.links[slot.head as usize].parent = node;
                        self.order.push(slot.head);
                    }
                }
            }
        }
        Ok(())
    }
}

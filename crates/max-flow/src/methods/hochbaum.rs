//! Hochbaum's pseudoflow method in its highest-label form, after Chandran and Hochbaum, "A
//! Computational Study of the Pseudoflow and Push-Relabel Algorithms for the Maximum Flow Problem"
//! (2009).
//!
//! The nodes form a forest in which only roots have an excess or a deficit. A tree with an excess
//! looks for a residual arc one level down, hangs itself from that arc, and pushes its excess to the
//! new root. It splits wherever an arc cannot take all.
//!
//! We add two things from push-relabel. A node on its own rises as far as its arcs allow, not by one
//! level. And now and then a global relabelling makes all labels exact, after which a child that is
//! lower than its parent becomes a root.
//!
//! Invariant: that of [`Levels`], and no node has a lower label than its parent. The cost is O(n²m).

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::residual::{Slot, refill, release_if_large, send};
use arcwise_graph_core::machinery::{Watch, Word};

use super::forests::Ending;
use super::levels::{LIFTED, Levels, lowest_neighbour};
use super::{Amount, Pseudoflow};

/// The work between global relabellings, as a multiple of what the last one took. From 2 to 5 made
/// little difference on roads, images and layered networks. With 8, random layers took twice as long.
const UPDATE_INTERVAL: usize = 4;
/// A push counts this much more against the budget, since long pushes foretell quadratic time.
const PUSH_WEIGHT: usize = 2;
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
struct Node {
    parent: u32,
    /// The slot that leads to the parent.
    up: u32,
    first_child: u32,
    next: u32,
    previous: u32,
}

const ALONE: Node = Node { parent: NONE, up: 0, first_child: NONE, next: NONE, previous: NONE };

#[derive(Clone, Debug, Default)]
pub(crate) struct Hochbaum {
    nodes: Vec<Node>,
    /// What counts against the budget.
    spent: usize,
}

impl Hochbaum {
    /// Stalls once its work passes `budget`.
    pub(crate) fn run<C: Amount>(
        &mut self,
        flow: &mut Pseudoflow<C>,
        levels: &mut Levels,
        budget: usize,
        watch: &mut Watch,
    ) -> Result<Ending, Stopped> {
        let count = flow.excess.len();
        refill(&mut self.nodes, ALONE, count);
        self.spent = 0;
        let (mut update_cost, mut since_update) = (levels.start(flow, &[], watch)?, 0);
        while self.spent <= budget
            && let Some(root) = levels.pop_active()
        {
            let work = self.process(flow, levels, root);
            watch.tick(work)?;
            since_update += work;
            self.spent += work;
            if since_update > UPDATE_INTERVAL * (update_cost + count / 4) {
                levels.exact_below = 0;
                (update_cost, since_update) = (levels.update(flow, watch)?, 0);
                for node in 0..count {
                    let parent = levels.labels.get(self.nodes[node].parent as usize);
                    if parent.is_some_and(|&label| label > levels.labels[node]) {
                        self.detach(node);
                    }
                }
            }
        }
        levels.release_if_large();
        release_if_large(&mut self.nodes);
        Ok(if self.spent <= budget { Ending::Finished } else { Ending::Stalled })
    }

    /// Searches the top of a tree, which has its root's label, for an arc one level down. A node
    /// without one is relabelled after its children. Returns the work done.
    #[inline]
    fn process<C: Amount>(
        &mut self,
        flow: &mut Pseudoflow<C>,
        levels: &mut Levels,
        root: usize,
    ) -> usize {
        let (label, mut node, mut work) = (levels.labels[root], root, 0);
        loop {
            let (span, labels) = (flow.graph.span(node), &levels.labels[..]);
            let rest = span.start + levels.skipped[node] as usize..span.end;
            let leads_down =
                |slot: &Slot<C>| (slot.residual > C::ZERO) & (labels[slot.head as usize] < label);
            if let Some(passed) = flow.graph.slots[rest.clone()].iter().position(leads_down) {
                levels.skipped[node] += passed as u32;
                self.merge(&flow.graph.slots, node, rest.start + passed);
                let pushes = self.push(flow, levels, root);
                self.spent += PUSH_WEIGHT * pushes;
                return work + passed + pushes;
            }
            levels.skipped[node] = span.len() as u32;
            work += 1 + rest.len();

            let mut child = self.nodes[node].first_child;
            loop {
                while child != NONE && levels.labels[child as usize] != label {
                    (child, work) = (self.nodes[child as usize].next, work + 1);
                }
                if child != NONE {
                    node = child as usize;
                    break;
                }
                let (mut below, mut skipped) = (label, 0);
                if node == root && self.nodes[root].first_child == NONE {
                    (below, skipped) =
                        lowest_neighbour(&flow.graph.slots[span.clone()], &levels.labels);
                    work += span.len();
                }
                levels.skipped[node] = skipped;
                let is_on_a_level = levels.raise(node, below + 1) && below < LIFTED;
                if node == root {
                    if is_on_a_level {
                        levels.activate(root, below + 1);
                    }
                    return work;
                }
                (child, node) = (self.nodes[node].next, self.nodes[node].parent as usize);
            }
        }
    }

    /// Makes `node` the root of its tree, and hangs it from the head of its `slot`.
    #[inline]
    fn merge<C>(&mut self, slots: &[Slot<C>], mut node: usize, mut slot: usize) {
        let mut parent = slots[slot].head;
        loop {
            let old = self.nodes[node];
            if old.parent != NONE {
                self.detach(node);
            }
            let next = std::mem::replace(&mut self.nodes[parent as usize].first_child, node as u32);
            if let Some(next) = self.nodes.get_mut(next as usize) {
                next.previous = node as u32;
            }
            let own = &mut self.nodes[node];
            (own.parent, own.up, own.next, own.previous) = (parent, slot as u32, next, NONE);
            if old.parent == NONE {
                return;
            }
            (parent, node, slot) =
                (node as u32, old.parent as usize, slots[old.up as usize].sister());
        }
    }

    #[inline(always)]
    fn detach(&mut self, node: usize) {
        let Node { parent, next, previous, .. } = self.nodes[node];
        match self.nodes.get_mut(previous as usize) {
            Some(before) => before.next = next,
            None => self.nodes[parent as usize].first_child = next,
        }
        if let Some(after) = self.nodes.get_mut(next as usize) {
            after.previous = previous;
        }
        self.nodes[node].parent = NONE;
    }

    /// Moves the excess of a former root up its new tree. Returns the arcs that it followed.
    #[inline]
    fn push<C: Amount>(
        &mut self,
        flow: &mut Pseudoflow<C>,
        levels: &mut Levels,
        mut node: usize,
    ) -> usize {
        let (mut carried, mut work) = (std::mem::take(&mut flow.excess[node]), 0);
        while self.nodes[node].parent != NONE {
            let Node { parent, up, .. } = self.nodes[node];
            let amount = flow.graph.slots[up as usize].residual.at_most(carried);
            if amount.widen() < carried {
                flow.excess[node] = carried - amount.widen();
                self.detach(node);
                levels.activate(node, levels.labels[node]);
                if amount == C::ZERO {
                    return work + 1;
                }
            }
            send(&mut flow.graph.slots, up as usize, amount);
            (node, carried, work) = (parent as usize, amount.widen(), work + 1);
        }
        let was_active = flow.excess[node] > C::Sum::ZERO;
        flow.excess[node] += carried;
        if !was_active && flow.excess[node] > C::Sum::ZERO {
            levels.activate(node, levels.labels[node]);
        }
        work
    }
}

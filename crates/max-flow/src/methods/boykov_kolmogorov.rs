//! The method of Boykov and Kolmogorov, "An Experimental Comparison of Min-Cut/Max-Flow Algorithms
//! for Energy Minimization in Vision" (2004).
//!
//! An orphan takes any parent that still has a root, and so keeps its subtree. We depart from the
//! paper's first-in, first-out order: the nodes are taken a window of consecutive numbers at a
//! time, which stays in the cache.
//!
//! Invariant: every residual arc that leads on from a node that is not active stays in that node's
//! forest. Paths need not be shortest, so the only bound is O(n²m) times the value.

use std::cmp::Ordering;
use std::collections::VecDeque;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::residual::{Slot, release_if_large};
use arcwise_graph_core::machinery::{Watch, Word};

use super::breadth_first::is_open;
use super::forests::{Ending, Link, ORPHAN, Positions, ROOT, SINK, SOURCE, Trees, leads_up};
use super::{Amount, Pseudoflow};

/// The nodes swept before those that they have activated get their turn.
const WINDOW: usize = 1 << 13;

/// A node's distance from its root, and the number of the augmentation after which that was true.
#[derive(Clone, Copy, Debug, Default)]
struct Distance {
    length: u32,
    time: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct BoykovKolmogorov {
    /// `Greater` in the source forest, `Less` in the sink forest, and `Equal` in neither.
    sides: Vec<Ordering>,
    active: Vec<bool>,
    /// The active nodes below `swept`.
    queue: VecDeque<u32>,
    swept: usize,
    trees: Trees<Distance>,
    time: u32,
}

const fn side_of(forest: bool) -> Ordering {
    if forest == SOURCE { Ordering::Greater } else { Ordering::Less }
}

impl BoykovKolmogorov {
    pub(crate) fn run<C: Amount>(
        &mut self,
        flow: &mut Pseudoflow<C>,
        budget: usize,
        watch: &mut Watch,
    ) -> Result<Ending, Stopped> {
        let count = flow.excess.len();
        self.sides.clear();
        self.sides.extend(flow.excess.iter().map(|excess| excess.cmp(&C::Sum::ZERO)));
        self.active.clear();
        self.active.extend(self.sides.iter().map(|side| side.is_ne()));
        self.queue.clear();
        self.trees.restart(count, Distance::default());
        self.time = 0;
        for start in (0..count).step_by(WINDOW) {
            self.swept = count.min(start + WINDOW);
            self.queue.extend(
                (start..self.swept).filter(|&node| self.active[node]).map(|node| node as u32),
            );
            while let Some(node) = self.queue.pop_front().map(|node| node as usize) {
                self.active[node] = false;
                match self.sides[node] {
                    Ordering::Greater => self.scan::<SOURCE, C>(flow, node, budget, watch)?,
                    Ordering::Less => self.scan::<SINK, C>(flow, node, budget, watch)?,
                    Ordering::Equal => {}
                }
                if self.trees.work > budget {
                    return Ok(Ending::Stalled);
                }
            }
        }
        Ok(Ending::Finished)
    }

    /// Marks the forest of the excesses (`Greater`) or of the deficits (`Less`).
    pub(crate) fn members(&self, sign: Ordering) -> Vec<bool> {
        self.sides.iter().map(|&side| side == sign).collect()
    }

    #[inline(always)]
    fn activate(&mut self, node: usize) {
        if !std::mem::replace(&mut self.active[node], true) && node < self.swept {
            self.queue.push_back(node as u32);
        }
    }

    /// Grows the forest from a node, and augments wherever it meets the other.
    #[inline]
    fn scan<const FOREST: bool, C: Amount>(
        &mut self,
        flow: &mut Pseudoflow<C>,
        node: usize,
        budget: usize,
        watch: &mut Watch,
    ) -> Result<(), Stopped> {
        let mut span = flow.graph.span(node);
        self.trees.work += 1 + span.len();
        watch.tick(1 + span.len())?;
        while !span.is_empty() && self.sides[node] == side_of(FOREST) && self.trees.work <= budget {
            let part = span.start..span.end.min(span.start + Positions::MOST);
            span.start = part.end;
            let own = self.trees.links[node].extra;
            let below = Distance { length: own.length + 1, ..own };
            // A node of the same forest moves under this one if that brings it nearer a root.
            let gains = Positions::passing(&flow.graph.slots[part.clone()], |slot| {
                let other = self.trees.links[slot.head as usize].extra;
                let is_farther = (other.time <= own.time) & (other.length > below.length);
                is_open::<FOREST, C>(slot)
                    & (is_farther | (self.sides[slot.head as usize] != side_of(FOREST)))
            });
            for at in gains.map(|at| part.start + at) {
                let slot = flow.graph.slots[at];
                let other = slot.head as usize;
                if self.sides[other] == side_of(!FOREST) {
                    self.augment(flow, if FOREST == SOURCE { at } else { slot.sister() }, watch)?;
                    span.start = at;
                    break;
                }
                self.trees.links[other] = Link::down::<FOREST, C>(node, at, &slot, below);
                if std::mem::replace(&mut self.sides[other], side_of(FOREST)).is_eq() {
                    self.activate(other);
                }
            }
        }
        Ok(())
    }

    fn augment<C: Amount>(
        &mut self,
        flow: &mut Pseudoflow<C>,
        bridge: usize,
        watch: &mut Watch,
    ) -> Result<(), Stopped> {
        if self.time == u32::MAX {
            self.trees.links.iter_mut().for_each(|link| link.extra = Distance::default());
            self.time = 0;
        }
        self.time += 1;
        let before = self.trees.work;
        let (from, to, amount) = self.trees.cross(flow, bridge);
        watch.tick(self.trees.work - before)?;
        self.trees.send_to_root::<SOURCE, C>(flow, from, amount);
        self.repair::<SOURCE, C>(flow, watch)?;
        self.trees.send_to_root::<SINK, C>(flow, to, amount);
        self.repair::<SINK, C>(flow, watch)
    }

    /// Gives every orphan the parent nearest a root, or takes it out of the forest.
    #[inline]
    fn repair<const FOREST: bool, C: Amount>(
        &mut self,
        flow: &Pseudoflow<C>,
        watch: &mut Watch,
    ) -> Result<(), Stopped> {
        let slots = &flow.graph.slots[..];
        while let Some(node) = self.trees.orphans.pop_front().map(|node| node as usize) {
            let (span, before) = (flow.graph.span(node), self.trees.work);
            let own = &slots[span.clone()];
            self.trees.work += 1 + own.len();
            let mut nearest = (u32::MAX, 0);
            self.for_each_candidate::<FOREST, C>(own, |this, at| {
                nearest = nearest.min((this.distance_to_root(own[at].head as usize), at));
            });
            let (length, at) = nearest;
            if length != u32::MAX {
                let below = Distance { length: length + 1, time: self.time };
                self.trees.links[node] = Link::up::<FOREST, C>(span.start + at, &own[at], below);
            } else {
                self.sides[node] = Ordering::Equal;
                self.for_each_candidate::<FOREST, C>(own, |this, at| {
                    this.activate(own[at].head as usize)
                });
                self.trees.disown(node, own);
            }
            watch.tick(self.trees.work - before)?;
        }
        Ok(())
    }

    /// Visits the positions in `own` of the slots by which a node could hang in the forest.
    #[inline(always)]
    fn for_each_candidate<const FOREST: bool, C: Amount>(
        &mut self,
        own: &[Slot<C>],
        mut visit: impl FnMut(&mut Self, usize),
    ) {
        for (index, part) in own.chunks(Positions::MOST).enumerate() {
            let candidates = Positions::passing(part, |slot| {
                leads_up::<FOREST, C>(slot) & (self.sides[slot.head as usize] == side_of(FOREST))
            });
            for at in candidates {
                visit(self, index * Positions::MOST + at);
            }
        }
    }

    /// `u32::MAX` if the way up ends at an orphan. Otherwise the nodes on it note their distances,
    /// which cuts short later walks.
    #[inline]
    fn distance_to_root(&mut self, start: usize) -> u32 {
        let (links, time) = (&mut self.trees.links[..], self.time);
        let (mut node, mut steps) = (start, 0);
        while links[node].extra.time != time && links[node].parent < ORPHAN {
            (node, steps) = (links[node].parent as usize, steps + 1);
        }
        self.trees.work += steps as usize;
        match links[node].parent {
            ORPHAN => return u32::MAX,
            ROOT => links[node].extra = Distance { length: 0, time },
            _ => {}
        }
        let known = links[node].extra.length;
        node = start;
        for above in (known..known + steps).rev() {
            links[node].extra = Distance { length: above + 1, time };
            node = links[node].parent as usize;
        }
        known + steps
    }

    pub(crate) fn release_if_large(&mut self) {
        release_if_large(&mut self.sides);
        release_if_large(&mut self.active);
        self.trees.release_if_large();
    }
}

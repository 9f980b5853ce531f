//! Incremental breadth-first search, after Goldberg, Hed, Kaplan, Tarjan and Werneck, "Maximum
//! Flows by Incremental Breadth-First Search" (2011).
//!
//! The two forests grow in turn, a level at a time, so an arc between them closes a shortest
//! augmenting path. An orphan finds a new parent, sinks to a deeper level, or leaves its forest.
//!
//! Invariant: a node's depth is its distance from the roots of its forest, and every residual arc
//! that leads on from a scanned node stays in that forest. Distances only grow, which bounds the
//! cost by O(n²m).

use std::cmp::Ordering;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::memory::prefetch;
use arcwise_graph_core::machinery::residual::{Slot, refill, release_if_large};
use arcwise_graph_core::machinery::{Watch, Word};

use super::breadth_first::is_open;
use super::forests::{Ending, Link, Positions, SINK, SOURCE, Trees, leads_up};
use super::{Amount, Pseudoflow};

/// An orphan with more slots than this first looks for a parent from where it found the last.
const FEW_SLOTS: usize = 16;
/// How many nodes ahead of the scan their slots are fetched.
const FETCH_AHEAD: usize = 8;

#[derive(Clone, Debug, Default)]
struct Forest {
    /// The deepest level, whose nodes wait to be scanned.
    depth: i32,
    /// The nodes that have joined that level. Some may have left again.
    frontier: Vec<u32>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct IncrementalBfs {
    /// The depth from 1 in the source forest, its negative in the sink forest, and 0 in neither.
    labels: Vec<i32>,
    trees: Trees<()>,
    /// By `usize::from(SINK)` and `usize::from(SOURCE)`.
    forests: [Forest; 2],
    scanning: Vec<u32>,
}

/// Turns a label into a depth in the forest, and back.
#[inline(always)]
fn signed<const FOREST: bool>(value: i32) -> i32 {
    if FOREST == SOURCE { value } else { -value }
}

impl IncrementalBfs {
    pub(crate) fn run<C: Amount>(
        &mut self,
        flow: &mut Pseudoflow<C>,
        budget: usize,
        watch: &mut Watch,
    ) -> Result<Ending, Stopped> {
        self.plant(flow);
        // The flow is maximum once either forest stops growing. The other goes on, for its cut.
        while self.forests.iter().any(|forest| !forest.frontier.is_empty()) {
            if self.grow::<SOURCE, C>(flow, budget, watch)? == Ending::Stalled
                || self.grow::<SINK, C>(flow, budget, watch)? == Ending::Stalled
            {
                return Ok(Ending::Stalled);
            }
        }
        Ok(Ending::Finished)
    }

    /// Marks the forest of the excesses (`Greater`) or of the deficits (`Less`).
    pub(crate) fn members(&self, sign: Ordering) -> Vec<bool> {
        self.labels.iter().map(|label| label.cmp(&0) == sign).collect()
    }

    fn plant<C: Amount>(&mut self, flow: &Pseudoflow<C>) {
        refill(&mut self.labels, 0, flow.excess.len());
        self.trees.restart(flow.excess.len(), ());
        for forest in &mut self.forests {
            forest.frontier.clear();
            forest.depth = 1;
        }
        for (node, excess) in flow.excess.iter().enumerate() {
            let sign = excess.cmp(&C::Sum::ZERO);
            if sign.is_ne() {
                self.labels[node] = sign as i32;
                self.forests[usize::from(sign.is_gt())].frontier.push(node as u32);
            }
        }
    }

    /// Scans the deepest level of a forest.
    fn grow<const FOREST: bool, C: Amount>(
        &mut self,
        flow: &mut Pseudoflow<C>,
        budget: usize,
        watch: &mut Watch,
    ) -> Result<Ending, Stopped> {
        let forest = &mut self.forests[usize::from(FOREST)];
        let [label, next_label] = [forest.depth, forest.depth + 1].map(signed::<FOREST>);
        forest.depth += 1;
        self.scanning.clear();
        std::mem::swap(&mut self.scanning, &mut forest.frontier);
        for turn in 0..self.scanning.len() {
            self.fetch_ahead(flow, turn);
            let node = self.scanning[turn] as usize;
            let mut span = flow.graph.span(node);
            watch.tick(1 + span.len())?;
            self.trees.work += 1 + span.len();
            while !span.is_empty() && self.labels[node] == label {
                let part = span.start..span.end.min(span.start + Positions::MOST);
                span.start = part.end;
                let leaving = Positions::passing(&flow.graph.slots[part.clone()], |slot| {
                    is_open::<FOREST, C>(slot)
                        & (signed::<FOREST>(self.labels[slot.head as usize]) <= 0)
                });
                for at in leaving.map(|at| part.start + at) {
                    let slot = flow.graph.slots[at];
                    let other = &mut self.labels[slot.head as usize];
                    if *other == 0 {
                        *other = next_label;
                        self.trees.links[slot.head as usize] =
                            Link::down::<FOREST, C>(node, at, &slot, ());
                        self.forests[usize::from(FOREST)].frontier.push(slot.head);
                    } else if signed::<FOREST>(*other) < 0 {
                        self.augment(
                            flow,
                            if FOREST == SOURCE { at } else { slot.sister() },
                            watch,
                        )?;
                        if self.trees.work > budget {
                            return Ok(Ending::Stalled);
                        }
                        span.start = at;
                        break;
                    }
                }
            }
        }
        Ok(Ending::Finished)
    }

    #[inline(always)]
    fn fetch_ahead<C: Amount>(&self, flow: &Pseudoflow<C>, turn: usize) {
        if let Some(&node) = self.scanning.get(turn + 2 * FETCH_AHEAD) {
            prefetch(&flow.graph.first, node as usize);
        }
        if let Some(&node) = self.scanning.get(turn + FETCH_AHEAD) {
            prefetch(&flow.graph.slots, flow.graph.first[node as usize] as usize);
            prefetch(&self.trees.links, node as usize);
            prefetch(&self.labels, node as usize);
        }
    }

    fn augment<C: Amount>(
        &mut self,
        flow: &mut Pseudoflow<C>,
        bridge: usize,
        watch: &mut Watch,
    ) -> Result<(), Stopped> {
        let (from, to, amount) = self.trees.cross(flow, bridge);
        watch.tick((self.labels[from] - self.labels[to]) as usize)?;
        self.trees.send_to_root::<SOURCE, C>(flow, from, amount);
        self.repair::<SOURCE, C>(flow, watch)?;
        self.trees.send_to_root::<SINK, C>(flow, to, amount);
        self.repair::<SINK, C>(flow, watch)
    }

    /// Finds every orphan a place.
    #[inline]
    fn repair<const FOREST: bool, C: Amount>(
        &mut self,
        flow: &Pseudoflow<C>,
        watch: &mut Watch,
    ) -> Result<(), Stopped> {
        let (slots, labels, trees) = (&flow.graph.slots[..], &mut self.labels[..], &mut self.trees);
        let forest = &mut self.forests[usize::from(FOREST)];
        while let Some(node) = trees.orphans.pop_front().map(|node| node as usize) {
            let (span, depth) = (flow.graph.span(node), signed::<FOREST>(labels[node]));
            if span.len() > FEW_SLOTS && depth > 1 {
                let carrier = trees.links[node].carrier as usize;
                let last = if FOREST == SOURCE { slots[carrier].sister() } else { carrier };
                let above = signed::<FOREST>(depth - 1);
                let adopts = |slot: &Slot<C>| {
                    leads_up::<FOREST, C>(slot) & (labels[slot.head as usize] == above)
                };
                if let Some(passed) = slots[last..span.end].iter().position(adopts) {
                    trees.links[node] =
                        Link::up::<FOREST, C>(last + passed, &slots[last + passed], ());
                    trees.work += 1 + passed;
                    continue;
                }
            }
            trees.work += 1 + span.len();
            watch.tick(1 + span.len())?;
            // A label outside the forest wraps round to a depth too great to be chosen.
            let own = &slots[span.clone()];
            let best = own.iter().zip(span).fold(u64::MAX, |best, (slot, at)| {
                let below_root = (signed::<FOREST>(labels[slot.head as usize]) - 1) as u32;
                let closed = if leads_up::<FOREST, C>(slot) { 0 } else { u32::MAX };
                best.min(u64::from(below_root | closed) << 32 | at as u64)
            });
            let (new_depth, at) = ((best >> 32) as i64 + 2, best as u32 as usize);
            if new_depth > forest.depth.into() {
                labels[node] = 0;
            } else {
                trees.links[node] = Link::up::<FOREST, C>(at, &slots[at], ());
                if new_depth == depth.into() {
                    continue;
                }
                labels[node] = signed::<FOREST>(new_depth as i32);
                if new_depth == forest.depth.into() {
                    forest.frontier.push(node as u32);
                }
            }
            trees.disown(node, own);
        }
        Ok(())
    }

    pub(crate) fn release_if_large(&mut self) {
        let [sink, source] = &mut self.forests;
        for list in [&mut sink.frontier, &mut source.frontier, &mut self.scanning] {
            release_if_large(list);
        }
        release_if_large(&mut self.labels);
        self.trees.release_if_large();
    }
}

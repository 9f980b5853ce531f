//! A path through nodes that have two neighbours each, as parallel arcs between its ends.
//!
//! The flow on its first link fixes that on all others, so its cost is one convex function of that
//! flow, whose breakpoints are those of its links. Each piece between two breakpoints becomes an arc.
//! On a road with no supplies along it, the links' breakpoints coincide and two arcs are left.

use std::cmp::Ordering;
use std::ops::Range;

use arcwise_graph_core::machinery::basis::{Price, Step, no_limit};

use super::link::{ENDLESS, Link};
use crate::methods::network_simplex::ArcState;
use crate::methods::problem::{Problem, recast};

/// A point at which one link passes a breakpoint.
#[derive(Clone, Copy)]
struct Bend {
    flow: i128,
    /// The chain's cost for each unit from here to the next bend.
    slope: i128,
    link: u32,
    /// `Less` if the link comes within its bounds here, and `Greater` if it leaves them.
    place: Ordering,
}

/// The links of a chain, and its cost as a function.
#[derive(Default)]
pub(super) struct Chain {
    steps: Vec<Step>,
    /// Each link's place in `steps`, and the supply of the nodes before it.
    links: Vec<(Range<usize>, i128)>,
    bends: Vec<Bend>,
    /// From the bend at which the last link comes within its bounds to that at which the first leaves.
    feasible: Range<usize>,
    /// The bend at which the cost is least, of those that are finite. The arcs are empty there.
    base: usize,
}

impl Chain {
    pub(super) fn clear(&mut self) {
        self.steps.clear();
        self.links.clear();
    }

    /// Adds a link, which carries `gathered` more than the first.
    pub(super) fn push(&mut self, steps: impl Iterator<Item = Step>, gathered: i128) {
        let start = self.steps.len();
        self.steps.extend(steps);
        self.links.push((start..self.steps.len(), gathered));
    }

    /// Works out the cost, once all links are there. Tells whether any flow keeps to their bounds.
    pub(super) fn close<L: Price>(&mut self, problem: &Problem<'_, L>) -> bool {
        self.bends.clear();
        for (index, (steps, gathered)) in (0..).zip(&self.links) {
            let link = Link::sorted(problem, &mut self.steps[steps.clone()]);
            let costs = link.0.iter().map(|&step| recast(problem.step(step).cost)).chain([0]);
            let (first, mut before) = (self.bends.len(), 0);
            self.bends.extend(link.breakpoints(problem).zip(costs).map(
                |(flow, cost): (_, i128)| {
                    // All that lie past every true amount are one point.
                    let flow =
                        if is_finite(flow) { flow - gathered } else { flow.signum() * ENDLESS };
                    let slope = cost - std::mem::replace(&mut before, cost);
                    Bend { flow, slope, link: index, place: Ordering::Equal }
                },
            ));
            let last = self.bends.len() - 1;
            (self.bends[first].place, self.bends[last].place) = (Ordering::Less, Ordering::Greater);
        }
        self.bends.sort_by_key(|bend| (bend.flow, bend.place));
        (1..self.bends.len()).for_each(|at| self.bends[at].slope += self.bends[at - 1].slope);
        let start = self.bends.iter().rposition(|bend| bend.place.is_lt()).unwrap_or(0);
        let end = self.bends.iter().position(|bend| bend.place.is_gt()).unwrap_or(0);
        let finite = (start..=end).filter(|&at| is_finite(self.bends[at].flow));
        let base = finite.reduce(|at, next| if self.bends[at].slope < 0 { next } else { at });
        (self.feasible, self.base) = (start..end, base.unwrap_or(0));
        base.is_some()
    }

    /// What the first link carries while all the arcs are empty, and what the last one does.
    pub(super) fn base_flows(&self) -> [i128; 2] {
        let flow = self.bends[self.base].flow;
        [flow, flow + self.links[self.links.len() - 1].1]
    }

    /// The bends that begin a piece.
    pub(super) fn pieces(&self) -> impl Iterator<Item = usize> + Clone {
        self.feasible.clone().filter(|&at| self.bends[at].flow < self.bends[at + 1].flow)
    }

    /// Whether the arc of a piece runs along the chain, and its cost and capacity.
    pub(super) fn arc<L: Price>(&self, piece: usize) -> (bool, L, L) {
        let (Bend { flow, slope, .. }, is_along) = (self.bends[piece], piece >= self.base);
        let length = self.bends[piece + 1].flow - flow;
        let capacity = if is_finite(length) { recast(length) } else { no_limit() };
        (is_along, recast(if is_along { slope } else { -slope }), capacity)
    }

    /// Sets the links' `states` from those of the `arcs` and the `fall` in potential along the chain.
    /// Unless an arc is in the tree, one link is not, and the fall decides which.
    pub(super) fn expand(&self, arcs: &[ArcState], fall: i128, states: &mut [ArcState]) {
        let is_used =
            |&(at, &state): &(usize, &ArcState)| (at < self.base) != (state == ArcState::Full);
        let pieces = self.pieces().zip(arcs);
        let (stop, resting) = match pieces.clone().find(|(_, state)| **state == ArcState::Tree) {
            Some((basic, _)) => (basic + 1, None),
            None => {
                let last_used = pieces.take_while(is_used).last();
                let first = last_used.map_or(self.feasible.start, |(at, _)| at + 1);
                let is_stop = |&at: &usize| {
                    self.bends[at].slope > fall || self.bends[at].flow < self.bends[at + 1].flow
                };
                let stop = (first..self.feasible.end).find(is_stop).unwrap_or(self.feasible.end);
                (stop, Some(self.bends[stop].link as usize))
            }
        };
        let mut passed = vec![0; self.links.len()];
        self.bends[..stop].iter().for_each(|bend| passed[bend.link as usize] += 1);
        for (index, (steps, _)) in self.links.iter().enumerate() {
            let link = Link(&self.steps[steps.clone()]);
            if resting == Some(index) {
                link.rest_at(passed[index], states);
            } else {
                link.join_after(passed[index], states);
            }
        }
    }
}

fn is_finite(flow: i128) -> bool {
    flow.abs() < ENDLESS / 2
}

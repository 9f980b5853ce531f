//! All the arcs between two neighbours, as one arc with a convex cost.
//!
//! Flow from the first node to the second is least with every arc back full and every arc forth
//! empty. From there it rises through the steps towards the second node, the cheapest first.

use arcwise_graph_core::machinery::basis::{Price, Step, is_unlimited};

use crate::methods::network_simplex::ArcState;
use crate::methods::problem::{Problem, recast};

/// Stands for the capacity of an arc with no limit. Any sum of true amounts is far smaller.
pub(super) const ENDLESS: i128 = 1 << 90;

/// The steps from one node to its neighbour, by rising cost.
#[derive(Clone, Copy)]
pub(super) struct Link<'a>(pub(super) &'a [Step]);

impl<'a> Link<'a> {
    pub(super) fn sorted<L: Price>(problem: &Problem<'_, L>, steps: &'a mut [Step]) -> Self {
        steps.sort_unstable_by_key(|&step| (problem.step(step).cost, step.is_forward()));
        Self(steps)
    }

    /// The flow at which each step begins to be used, and last that at which all are used up.
    pub(super) fn breakpoints<L: Price>(
        self,
        problem: &Problem<'_, L>,
    ) -> impl Iterator<Item = i128> {
        let capacity = |step: &Step| match problem.capacities[step.arc()] {
            capacity if is_unlimited(capacity) => ENDLESS,
            capacity => recast(capacity),
        };
        let least = -self.0.iter().filter(|step| !step.is_forward()).map(capacity).sum::<i128>();
        let rises = std::iter::once(0).chain(self.0.iter().map(capacity));
        rises.scan(least, |flow, rise| {
            *flow += rise;
            Some(*flow)
        })
    }

    /// Takes out of the tree all its arcs, with the first `used` steps used up.
    pub(super) fn rest_at(self, used: usize, states: &mut [ArcState]) {
        for (at, &step) in self.0.iter().enumerate() {
            states[step.arc()] =
                ArcState::with_open(if at < used { step.reversed() } else { step });
        }
    }

    /// Puts in the tree the step that follows `passed` breakpoints, or else the nearest.
    pub(super) fn join_after(self, passed: usize, states: &mut [ArcState]) {
        let basic = passed.clamp(1, self.0.len()) - 1;
        self.rest_at(basic, states);
        states[self.0[basic].arc()] = ArcState::Tree;
    }
}

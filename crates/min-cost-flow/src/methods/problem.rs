//! The one form of problem that the methods solve, and what they answer.

use std::borrow::Cow;

use arcwise_graph_core::machinery::Word;
use arcwise_graph_core::machinery::basis::{Entering, Step, is_unlimited};
use arcwise_graph_core::machinery::refinement::Room;

use super::residual::{Graph, Residual};

/// A network in whole units whose lower bounds are 0 and whose supplies are exact.
///
/// The word `L` holds twice the cost of any path, and four times any flow.
#[derive(Clone, Debug)]
pub(crate) struct Problem<'a, L: Word> {
    pub(crate) tails: Cow<'a, [u32]>,
    pub(crate) heads: Cow<'a, [u32]>,
    pub(crate) costs: Cow<'a, [L]>,
    /// With [`no_limit`](arcwise_graph_core::machinery::basis::no_limit) where there is none.
    pub(crate) capacities: Cow<'a, [L]>,
    pub(crate) supplies: Cow<'a, [L]>,
}

impl<L: Word> Problem<'_, L> {
    pub(crate) fn node_count(&self) -> usize {
        self.supplies.len()
    }

    pub(crate) fn arc_count(&self) -> usize {
        self.tails.len()
    }

    #[inline]
    pub(crate) fn ends(&self, arc: usize) -> (usize, usize) {
        (self.tails[arc] as usize, self.heads[arc] as usize)
    }

    pub(crate) fn graph(&self) -> Graph<'_> {
        Graph { node_count: self.node_count(), tails: &self.tails, heads: &self.heads }
    }

    /// A step with its ends and cost.
    #[inline]
    pub(crate) fn step(&self, step: Step) -> Entering<L> {
        let arc = step.arc();
        let (tail, head, cost) = (self.tails[arc], self.heads[arc], self.costs[arc]);
        let (from, to, cost) =
            if step.is_forward() { (tail, head, cost) } else { (head, tail, -cost) };
        Entering { from, to, step, cost }
    }

    #[inline]
    pub(crate) fn room(&self, arc: usize, flows: &[L]) -> Room {
        Room { can_rise: flows[arc] < self.capacities[arc], can_fall: flows[arc] > L::ZERO }
    }

    pub(crate) fn residual(&self, flows: &[L]) -> Residual {
        Residual::new(self.graph(), (0..flows.len()).map(|arc| self.room(arc, flows)).collect())
    }

    /// The same problem without a copy, for replacing one of its lists.
    pub(crate) fn borrowed(&self) -> Problem<'_, L> {
        Problem {
            tails: Cow::Borrowed(&self.tails),
            heads: Cow::Borrowed(&self.heads),
            costs: Cow::Borrowed(&self.costs),
            capacities: Cow::Borrowed(&self.capacities),
            supplies: Cow::Borrowed(&self.supplies),
        }
    }

    pub(crate) fn to_owned(&self) -> Problem<'static, L> {
        Problem {
            tails: self.tails.to_vec().into(),
            heads: self.heads.to_vec().into(),
            costs: self.costs.to_vec().into(),
            capacities: self.capacities.to_vec().into(),
            supplies: self.supplies.to_vec().into(),
        }
    }

    /// The problem of finding any feasible flow.
    pub(crate) fn without_costs(&self) -> Problem<'_, L> {
        Problem { costs: vec![L::ZERO; self.arc_count()].into(), ..self.borrowed() }
    }

    /// The problem with a capacity for every arc, above the flow in any basis that can be optimal.
    pub(crate) fn with_limits(&self) -> Problem<'_, L> {
        let mut bounded = self.borrowed();
        if self.capacities.iter().any(|&capacity| is_unlimited(capacity)) {
            let circulating = if self.may_circulate() { self.total_capacity() } else { L::ZERO };
            let limit = self.total_supply() + circulating + L::ONE;
            let unlimited = bounded.capacities.to_mut().iter_mut().filter(|x| is_unlimited(**x));
            unlimited.for_each(|capacity| *capacity = limit);
        }
        bounded
    }

    /// Divides the costs by `2^bits`, rounding up.
    pub(crate) fn shorten_costs(&mut self, bits: u32) {
        self.costs.to_mut().iter_mut().for_each(|cost| *cost = -(-*cost >> bits));
    }

    /// Asks for `amount` more to go from one node to another.
    pub(crate) fn transfer(&mut self, from: usize, to: usize, amount: L) {
        let supplies = self.supplies.to_mut();
        supplies[from] += amount;
        supplies[to] -= amount;
    }

    /// Supply less demand.
    pub(crate) fn imbalance(&self) -> L {
        sum(self.supplies.iter().copied())
    }

    /// Whether flow around a cycle could pay.
    pub(crate) fn may_circulate(&self) -> bool {
        self.costs.iter().any(|&cost| cost < L::ZERO)
    }

    /// The largest size of a cost.
    pub(crate) fn dearest(&self) -> L {
        self.costs.iter().fold(L::ZERO, |most, &cost| most.max(magnitude(cost)))
    }

    pub(crate) fn total_supply(&self) -> L {
        sum(self.supplies.iter().map(|&supply| supply.max(L::ZERO)))
    }

    /// The sum of the capacities that are limits.
    fn total_capacity(&self) -> L {
        sum(self.capacities.iter().copied().filter(|&capacity| !is_unlimited(capacity)))
    }
}

pub(crate) fn sum<L: Word>(terms: impl Iterator<Item = L>) -> L {
    terms.fold(L::ZERO, |sum, term| sum + term)
}

/// A value in another word, which it is known to fit.
#[inline]
pub(crate) fn recast<A: Word, B: Word>(value: A) -> B {
    B::from_i128(value.to_i128().unwrap_or_default())
}

pub(crate) fn magnitude<L: Word>(value: L) -> L {
    value.max(-value)
}

/// Optimal flows by arc, and the potentials by node that prove them.
#[derive(Clone, Debug)]
pub(crate) struct Optimum<L> {
    pub(crate) flows: Vec<L>,
    pub(crate) potentials: Vec<L>,
}

#[derive(Clone, Debug)]
pub(crate) enum Outcome<L, Optimal = Optimum<L>> {
    Optimal(Optimal),
    /// Flows that ship as much as can be, and what they leave at each node.
    Infeasible {
        flows: Vec<L>,
        excesses: Vec<L>,
    },
    /// The arcs of a negative cycle without a limit, and feasible flows.
    Unbounded {
        cycle: Vec<usize>,
        flows: Vec<L>,
    },
}

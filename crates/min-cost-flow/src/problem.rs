//! The one form of problem that the methods solve, and what they answer.

use std::borrow::Cow;

use arcwise_graph_core::machinery::Word;
use arcwise_graph_core::machinery::basis::is_unlimited;

/// A network in lane units whose lower bounds are 0 and whose supplies are exact.
///
/// The lane holds twice the cost of any path, and four times any flow.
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

    pub(crate) fn add_node(&mut self, supply: L) -> usize {
        self.supplies.to_mut().push(supply);
        self.node_count() - 1
    }

    /// Adds an arc that costs nothing.
    pub(crate) fn add_arc(&mut self, tail: usize, head: usize, capacity: L) -> usize {
        self.tails.to_mut().push(tail as u32);
        self.heads.to_mut().push(head as u32);
        self.costs.to_mut().push(L::ZERO);
        self.capacities.to_mut().push(capacity);
        self.arc_count() - 1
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
    pub(crate) fn total_capacity(&self) -> L {
        sum(self.capacities.iter().copied().filter(|&capacity| !is_unlimited(capacity)))
    }
}

pub(crate) fn sum<L: Word>(terms: impl Iterator<Item = L>) -> L {
    terms.fold(L::ZERO, |sum, term| sum + term)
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

/// The nodes on one side of a cut, and the amount that cannot cross it.
#[derive(Clone, Debug)]
pub(crate) struct Side<L> {
    pub(crate) members: Vec<bool>,
    pub(crate) amount: L,
}

/// Of the node sets with the greatest surplus and of those with the greatest shortage, the
/// smallest. They do not overlap, and one may be empty if supply and demand differ.
#[derive(Clone, Debug)]
pub(crate) struct Stranded<L> {
    pub(crate) surplus: Side<L>,
    pub(crate) shortage: Side<L>,
}

#[derive(Clone, Debug)]
pub(crate) enum Outcome<L> {
    Optimal(Optimum<L>),
    Infeasible(Stranded<L>),
    /// The arcs of a negative cycle without a limit, and feasible flows.
    Unbounded {
        cycle: Vec<usize>,
        flows: Vec<L>,
    },
}

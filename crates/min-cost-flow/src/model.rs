//! From a network to a [`Problem`], and from its outcome back to the network's terms.

use std::borrow::Cow;

use arcwise_graph_core::machinery::basis::{Price, no_limit};
use arcwise_graph_core::machinery::{
    Ends, FixedPoint, NetworkParts, Parts, Scalar, Values, Watch, Word,
};

use crate::engine::{Failure, Solution};
use crate::problem::{Optimum, Outcome, Problem, Side, Stranded};
use crate::residual::Residual;
use crate::scale::Scale;
use crate::{Ids, Imbalance, Network, Number, SupplyRule};

/// A network without its number and id types.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Input<'a> {
    pub(crate) ends: &'a Ends,
    pub(crate) parts: &'a NetworkParts,
    /// [`Number::rounding`] of the amounts.
    pub(crate) rounding: fn(usize) -> f64,
}

impl<'a> Input<'a> {
    pub(crate) fn of<C: Number, A: Number, I: Ids>(network: &'a Network<C, A, I>) -> Self {
        Self { ends: network.topology().parts(), parts: network.parts(), rounding: A::rounding }
    }
}

/// A problem whose first nodes and arcs are those of a network. The first node added after them
/// is the hub, which stands for the world outside.
#[derive(Clone, Debug)]
pub(crate) struct Model<'a, L: Word> {
    pub(crate) problem: Problem<'a, L>,
    pub(crate) input: Input<'a>,
    pub(crate) scale: Scale,
    /// The network's own supplies, before lower bounds were moved into them.
    pub(crate) supplies: Cow<'a, [L]>,
    /// Empty if all are 0.
    pub(crate) lowers: Cow<'a, [L]>,
}

impl<'a, L: Price> Model<'a, L> {
    /// The network with its lower bounds shipped in advance, and its supplies taken as exact.
    pub(crate) fn new(input: Input<'a>, scale: Scale) -> Self {
        let Input { ends, parts, .. } = input;
        let mut problem = Problem {
            tails: Cow::Borrowed(&ends.tails),
            heads: Cow::Borrowed(&ends.heads),
            costs: scale.costs.words(&parts.costs),
            capacities: scale.amounts.words(parts.capacities.values()),
            supplies: scale.amounts.words(&parts.supplies),
        };
        let supplies = problem.supplies.clone();
        let mut lowers = Cow::Borrowed(&[][..]);
        if FixedPoint::of(&parts.lowers).bits() > 0 {
            lowers = scale.amounts.words(&parts.lowers);
            let (supplies, capacities) = (problem.supplies.to_mut(), problem.capacities.to_mut());
            for (arc, &lower) in lowers.iter().enumerate() {
                supplies[ends.tails[arc] as usize] -= lower;
                supplies[ends.heads[arc] as usize] += lower;
                capacities[arc] -= lower;
            }
        }
        if parts.capacities.any_unlimited() {
            for (arc, capacity) in problem.capacities.to_mut().iter_mut().enumerate() {
                if parts.capacities.is_unlimited(arc) {
                    *capacity = no_limit();
                }
            }
        }
        Self { problem, input, scale, supplies, lowers }
    }

    /// The network under its own supply rule.
    pub(crate) fn with_supply_rule(input: Input<'a>, scale: Scale) -> Self {
        let mut model = Self::new(input, scale);
        if model.has_optional_supplies() {
            let hub = model.problem.add_node(-model.problem.imbalance());
            for (node, &supply) in model.supplies.iter().enumerate() {
                if supply > L::ZERO {
                    model.problem.add_arc(node, hub, supply);
                }
            }
        }
        model
    }

    pub(crate) fn has_optional_supplies(&self) -> bool {
        self.input.parts.supply_rule == SupplyRule::AtMost
    }

    /// The nodes of the network, which is also the number of the hub.
    pub(crate) fn node_count(&self) -> usize {
        self.input.ends.node_count
    }

    /// The arcs of the network.
    pub(crate) fn arc_count(&self) -> usize {
        self.input.ends.tails.len()
    }

    /// The arcs of the network and of its supply rule, which come before any others.
    pub(crate) fn lasting_arc_count(&self) -> usize {
        let sources = self.supplies.iter().filter(|&&supply| supply > L::ZERO);
        self.arc_count() + if self.has_optional_supplies() { sources.count() } else { 0 }
    }

    /// The same model in which only the lower bounds ask for flow.
    pub(crate) fn without_supplies(&self) -> Model<'_, L> {
        let mut problem = self.problem.borrowed();
        let shifted = problem.supplies.to_mut().iter_mut();
        shifted.zip(self.supplies.iter()).for_each(|(shifted, &own)| *shifted -= own);
        let (supplies, lowers) = (Cow::Borrowed(&*self.supplies), Cow::Borrowed(&*self.lowers));
        Model { problem, supplies, lowers, ..*self }
    }

    /// An amount in the network's units.
    pub(crate) fn amount(&self, amount: L) -> Result<Scalar, Failure> {
        self.scale.amounts.scalar(amount).map_err(|past| Failure::Overflow(past, "an amount"))
    }

    pub(crate) fn translate(
        &self,
        outcome: Outcome<L>,
        watch: &mut Watch<'_>,
    ) -> Result<Solution, Failure> {
        match outcome {
            Outcome::Optimal(optimum) => self.solution(optimum, watch),
            Outcome::Infeasible(stranded) => Err(self.witness(&stranded)),
            Outcome::Unbounded { cycle, flows } => {
                Err(Failure::Unbounded { arcs: cycle, flows: self.flows(flows)? })
            }
        }
    }

    fn solution(&self, optimum: Optimum<L>, watch: &mut Watch<'_>) -> Result<Solution, Failure> {
        let potentials = match self.potentials(optimum.potentials.clone()) {
            Ok(potentials) => potentials,
            // Dear arcs that carry nothing can spread a tree's potentials wider than need be.
            Err(_) => {
                let residual = Residual::new(&self.problem, &optimum.flows);
                self.potentials(residual.closest_potentials(&optimum.potentials, watch)?)?
            }
        };
        Ok(Solution { flows: self.flows(optimum.flows)?, potentials, ranging: None })
    }

    fn potentials(&self, mut potentials: Vec<L>) -> Result<Values, Failure> {
        let hub = potentials.get(self.node_count()).copied();
        potentials.truncate(self.node_count());
        if let Some(hub) = hub.filter(|_| self.has_optional_supplies()) {
            potentials.iter_mut().for_each(|potential| *potential -= hub);
        }
        self.scale.costs.values(potentials).map_err(|past| Failure::Overflow(past, "a potential"))
    }

    /// The network's flows, from the problem's.
    pub(crate) fn flows(&self, mut flows: Vec<L>) -> Result<Values, Failure> {
        flows.truncate(self.arc_count());
        flows.iter_mut().zip(self.lowers.iter()).for_each(|(flow, &lower)| *flow += lower);
        self.scale.amounts.values(flows).map_err(|past| Failure::Overflow(past, "a flow"))
    }

    /// The smaller of the two sets. One that holds the hub says nothing about the network.
    pub(crate) fn witness(&self, stranded: &Stranded<L>) -> Failure {
        let lacks_hub = |side: &Side<L>| side.members.get(self.node_count()) != Some(&true);
        [(Imbalance::Shortage, &stranded.shortage), (Imbalance::Surplus, &stranded.surplus)]
            .into_iter()
            .filter(|(_, side)| side.amount > L::ZERO && lacks_hub(side))
            .map(|(imbalance, side)| (imbalance, self.nodes(&side.members)))
            .min_by_key(|(_, nodes)| nodes.len())
            .map(|(imbalance, nodes)| Failure::Infeasible { imbalance, nodes })
            .expect("a model with a hub is balanced, so it has two sets, and the hub is in one")
    }

    /// The network's nodes among `members`.
    pub(crate) fn nodes(&self, members: &[bool]) -> Vec<usize> {
        (0..self.node_count()).filter(|&node| members[node]).collect()
    }
}

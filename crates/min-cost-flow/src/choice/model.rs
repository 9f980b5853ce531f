//! A network in exact numbers, with the nodes and arcs that a question adds to it.

use std::borrow::Cow;
use std::ops::Range;

use arcwise_graph_core::machinery::balance::{Correction, corrections};
use arcwise_graph_core::machinery::basis::{Price, Step, no_limit};
use arcwise_graph_core::machinery::{
    DisjointSets, Exact, FixedPoint, Kind, NetworkParts, Parts, Scalar, Storage, Values, Word,
};
use arcwise_graph_core::min_cost_flow::{Network, SupplyRule};
use arcwise_graph_core::{Ids, Number};

use crate::methods::problem::Problem;
use crate::methods::residual::Graph;

/// A power of two above any sum of a network's floats.
const ABOVE_ALL_SUMS: i32 = 1100;

/// A problem with exact supplies, whose first nodes and arcs are those of a network. Added nodes
/// are called hubs. Added arcs cost nothing and have the lower bound 0.
#[derive(Clone, Debug)]
pub(crate) struct Model<'a> {
    pub(crate) parts: Cow<'a, NetworkParts>,
    /// Whether the network's costs count, or any feasible flow will do.
    pub(crate) has_costs: bool,
    /// Whether the network's supplies count.
    pub(crate) has_supplies: bool,
    /// The hub that stands for the world outside. Its potential is 0, and no witness holds it.
    pub(crate) outside: Option<usize>,
    /// [`Number::rounding`] of the amounts.
    rounding: fn(usize) -> f64,
    node_count: usize,
    tails: Cow<'a, [u32]>,
    heads: Cow<'a, [u32]>,
    added_supplies: Vec<(usize, Exact)>,
    added_capacities: Vec<Option<Exact>>,
    /// Each hub that corrects rounded supplies, and its arcs. They come after all others.
    pub(super) correctors: Vec<(usize, Range<usize>)>,
}

impl<'a> Model<'a> {
    /// The network with its supplies taken as exact.
    pub(crate) fn of<C: Number, A: Number, I: Ids>(network: &'a Network<C, A, I>) -> Self {
        let ends = network.topology().parts();
        Self {
            parts: Cow::Borrowed(network.parts()),
            has_costs: true,
            has_supplies: true,
            outside: None,
            rounding: A::rounding,
            node_count: ends.node_count,
            tails: Cow::Borrowed(&ends.tails),
            heads: Cow::Borrowed(&ends.heads),
            added_supplies: Vec::new(),
            added_capacities: Vec::new(),
            correctors: Vec::new(),
        }
    }

    /// A copy that outlives the network, and in which corrected supplies stay as they are.
    pub(crate) fn without_corrections(&self) -> Model<'static> {
        let arcs = ..self.correctors.first().map_or(self.arc_count(), |(_, arcs)| arcs.start);
        Model {
            parts: Cow::Owned(self.parts.as_ref().clone()),
            tails: self.tails[arcs].to_vec().into(),
            heads: self.heads[arcs].to_vec().into(),
            added_supplies: Vec::new(),
            added_capacities: self.added_capacities.clone(),
            correctors: Vec::new(),
            ..*self
        }
    }

    /// The problem of finding any feasible flow.
    pub(crate) fn without_costs(&self) -> Self {
        Self { has_costs: false, ..self.clone() }
    }

    /// Lets sources keep what the supply rule allows, and corrects supplies that were rounded.
    pub(crate) fn apply_supply_rule(&mut self) {
        let corrections = self.corrections();
        if self.has_optional_supplies() {
            let corrected: Exact = corrections.iter().map(|x| x.imbalance.clone()).sum();
            let hub = self.add_node(corrected - &self.imbalance());
            self.outside = Some(hub);
            for node in 0..self.own_node_count() {
                let supply = self.own_supply(node);
                if supply.sign().is_gt() {
                    self.add_arc(node, hub, Some(supply));
                }
            }
        }
        self.correct(corrections);
    }

    /// The components whose float supplies miss a balance only by rounding.
    pub(crate) fn corrections(&self) -> Vec<Correction> {
        let Storage::F64(supplies) = self.parts.supplies.storage() else { return Vec::new() };
        let count = supplies.iter().filter(|&&supply| supply != 0.0).count();
        let mut all = corrections(supplies, (self.rounding)(count), &mut self.components());
        all.retain(|one| !self.has_optional_supplies() || one.imbalance.sign().is_lt());
        all
    }

    /// Gives each of `corrections` its hub.
    pub(crate) fn correct(&mut self, corrections: Vec<Correction>) {
        for Correction { imbalance, allowances } in corrections {
            let is_surplus = imbalance.sign().is_gt();
            let hub = self.add_node(-imbalance);
            self.correctors.push((hub, self.arc_count()..self.arc_count() + allowances.len()));
            for (node, allowance) in allowances {
                let (tail, head) = if is_surplus { (node, hub) } else { (hub, node) };
                self.add_arc(tail, head, Some(allowance.into()));
            }
        }
    }

    pub(crate) fn add_node(&mut self, supply: Exact) -> usize {
        self.add_supply(self.node_count, supply);
        self.node_count += 1;
        self.node_count - 1
    }

    pub(crate) fn add_supply(&mut self, node: usize, supply: Exact) {
        self.added_supplies.push((node, supply));
    }

    pub(crate) fn add_arc(&mut self, tail: usize, head: usize, capacity: Option<Exact>) {
        self.tails.to_mut().push(tail as u32);
        self.heads.to_mut().push(head as u32);
        self.added_capacities.push(capacity);
    }

    pub(crate) fn has_optional_supplies(&self) -> bool {
        self.parts.supply_rule == SupplyRule::AtMost
    }

    #[inline]
    pub(crate) fn graph(&self) -> Graph<'_> {
        Graph { node_count: self.node_count, tails: &self.tails, heads: &self.heads }
    }

    pub(crate) fn arc_count(&self) -> usize {
        self.tails.len()
    }

    pub(crate) fn own_node_count(&self) -> usize {
        self.parts.supplies.len()
    }

    #[inline]
    pub(crate) fn own_arc_count(&self) -> usize {
        self.parts.costs.len()
    }

    fn own_supply(&self, node: usize) -> Exact {
        self.parts.supplies.get(node).into()
    }

    /// The network's nodes that have a supply or a demand.
    pub(crate) fn own_supplies(&self) -> impl Iterator<Item = (usize, Exact)> + '_ {
        let all = (0..self.own_node_count()).map(|node| (node, self.own_supply(node)));
        all.filter(|(_, supply)| !supply.is_zero())
    }

    /// The supply of every node.
    pub(crate) fn supplies(&self) -> Vec<Exact> {
        let own = if self.has_supplies { self.own_node_count() } else { 0 };
        let mut all: Vec<Exact> = (0..own).map(|node| self.own_supply(node)).collect();
        all.resize(self.node_count, Exact::ZERO);
        self.added_supplies.iter().for_each(|(node, supply)| all[*node] += supply);
        all
    }

    /// The sum of the supplies of the network and of the hubs that correct them.
    pub(crate) fn imbalance(&self) -> Exact {
        let own: Exact = match self.parts.supplies.storage() {
            Storage::I32(all) => {
                Exact::new(all.iter().copied().map(i64::from).sum::<i64>().into(), 0)
            }
            _ => (0..self.own_node_count()).map(|node| self.own_supply(node)).sum(),
        };
        let hubs = self.added_supplies.iter().filter(|(node, _)| Some(*node) != self.outside);
        hubs.fold(own, |sum, (_, supply)| sum + supply)
    }

    #[inline]
    pub(crate) fn cost(&self, arc: usize) -> Scalar {
        if arc < self.own_arc_count() { self.parts.costs.get(arc) } else { Scalar::Int(0) }
    }

    pub(super) fn has_negative_cost(&self) -> bool {
        let costs = &self.parts.costs;
        self.has_costs
            && match costs.storage() {
                Storage::I32(all) => all.iter().fold(0, |or, cost| or | cost) < 0,
                _ => (0..costs.len()).any(|arc| costs.wide::<f64>(arc) < 0.0),
            }
    }

    /// The cost of a step, less the fall in `potentials` along it.
    pub(crate) fn reduced(&self, step: Step, potentials: &[Exact]) -> Exact {
        let ((from, to), cost) = (self.graph().ends(step), Exact::from(self.cost(step.arc())));
        (if step.is_forward() { cost } else { -cost }) - &potentials[from] + &potentials[to]
    }

    #[inline]
    pub(crate) fn lower(&self, arc: usize) -> Exact {
        if arc < self.own_arc_count() { self.parts.lowers.get(arc).into() } else { Exact::ZERO }
    }

    #[inline]
    pub(crate) fn capacity(&self, arc: usize) -> Option<Exact> {
        match arc.checked_sub(self.own_arc_count()) {
            None => self.parts.capacities.get(arc).map(Exact::from),
            Some(added) => self.added_capacities[added].clone(),
        }
    }

    /// The sets of nodes that are joined by arcs which can carry flow.
    pub(crate) fn components(&self) -> DisjointSets {
        let NetworkParts { lowers, capacities, .. } = &*self.parts;
        let is_zero = |values: &Values, arc| values.wide::<f64>(arc) == 0.0;
        let (mut components, mut count) = (DisjointSets::new(self.node_count), self.node_count);
        for (arc, (&tail, &head)) in self.tails.iter().zip(&*self.heads).enumerate() {
            let can_carry = arc >= lowers.len()
                || !is_zero(capacities.values(), arc)
                || capacities.is_unlimited(arc)
                || !is_zero(lowers, arc);
            count -= usize::from(can_carry && components.join([tail, head]));
            if count == 1 {
                break;
            }
        }
        components
    }

    /// The unit of the costs, and the bits of the largest.
    pub(super) fn cost_format(&self) -> FixedPoint {
        let costs = &self.parts.costs;
        if self.has_costs { FixedPoint::of(costs) } else { FixedPoint::empty(costs.kind()) }
    }

    /// The unit of the amounts, and the bits of any flow in any basis. `None` if there are
    /// corrections, whose digits no word holds together with those of the supplies.
    pub(super) fn amount_format(&self) -> Option<FixedPoint> {
        let NetworkParts { supplies, lowers, capacities, .. } = &*self.parts;
        let mut unit = FixedPoint::empty(supplies.kind());
        if !self.correctors.is_empty() {
            return None;
        } else if unit.kind() == Kind::Float {
            let lists = [supplies, lowers, capacities.values()];
            unit = lists.into_iter().map(FixedPoint::of).fold(unit, FixedPoint::join);
        }
        let bits = (self.amount_top() - unit.exponent()).max(0);
        Some(FixedPoint::new(unit.kind(), unit.exponent(), bits as u32))
    }

    /// A `top` with `2^top` above any flow in any basis. That is a sum of supplies and bounds, and
    /// moving a lower bound to 0 puts it in two supplies and a capacity.
    pub(crate) fn amount_top(&self) -> i32 {
        let NetworkParts { supplies, lowers, capacities, .. } = &*self.parts;
        let added = self.added_supplies.iter().map(|(_, supply)| supply);
        let added = added.chain(self.added_capacities.iter().flatten());
        let total = 2.0 * total_magnitude(supplies)
            + 4.0 * total_magnitude(lowers)
            + total_magnitude(capacities.values())
            + added.map(|amount| amount.nearest().abs()).sum::<f64>();
        // The factor covers the rounding of these sums.
        let total = Some(total * 1.001).filter(|total| total.is_finite());
        total.map_or(ABOVE_ALL_SUMS, |total| Exact::from(total).top().unwrap_or(0))
    }

    /// The problem with these lists, and no costs yet.
    pub(super) fn problem<'b, L: Word>(
        &'b self,
        capacities: Cow<'b, [L]>,
        supplies: Cow<'b, [L]>,
    ) -> Problem<'b, L> {
        let (tails, heads) = (Cow::Borrowed(&*self.tails), Cow::Borrowed(&*self.heads));
        Problem { tails, heads, costs: Cow::Borrowed(&[]), capacities, supplies }
    }

    /// The costs in `format`, which holds them all.
    pub(super) fn cost_words<L: Word>(&self, format: FixedPoint) -> Cow<'_, [L]> {
        let mut costs =
            if self.has_costs { format.words(&self.parts.costs) } else { [].as_ref().into() };
        if costs.len() < self.arc_count() {
            costs.to_mut().reserve_exact(self.added_capacities.len());
            costs.to_mut().resize(self.arc_count(), L::ZERO);
        }
        costs
    }

    /// The amounts in `format`, which holds them all, with the lower bounds shipped in advance.
    /// Also gives those bounds, or none if all are 0.
    pub(super) fn in_words<L: Price>(&self, format: FixedPoint) -> (Problem<'_, L>, Cow<'_, [L]>) {
        let parts = &*self.parts;
        let word = |amount: &Exact| L::from_i128(amount.floor(format.exponent()));
        let mut capacities = format.words::<L>(parts.capacities.values());
        let mut supplies =
            if self.has_supplies { format.words(&parts.supplies) } else { [].as_ref().into() };
        if supplies.len() < self.node_count {
            supplies.to_mut().resize(self.node_count, L::ZERO);
        }
        self.added_supplies.iter().for_each(|(node, x)| supplies.to_mut()[*node] += word(x));
        let mut lowers = Cow::Borrowed(&[][..]);
        if self.has_lower_bounds() {
            lowers = format.words(&parts.lowers);
            let (supplies, capacities) = (supplies.to_mut(), capacities.to_mut());
            for (arc, &lower) in lowers.iter().enumerate() {
                supplies[self.tails[arc] as usize] -= lower;
                supplies[self.heads[arc] as usize] += lower;
                capacities[arc] -= lower;
            }
        }
        if parts.capacities.any_unlimited() {
            for (arc, capacity) in capacities.to_mut().iter_mut().enumerate() {
                if parts.capacities.is_unlimited(arc) {
                    *capacity = no_limit();
                }
            }
        }
        for capacity in &self.added_capacities {
            capacities.to_mut().push(capacity.as_ref().map_or_else(no_limit, word));
        }
        (self.problem(capacities, supplies), lowers)
    }

    pub(crate) fn has_lower_bounds(&self) -> bool {
        match self.parts.lowers.storage() {
            Storage::F64(all) => all.iter().fold(false, |any, &lower| any | (lower != 0.0)),
            _ => FixedPoint::of(&self.parts.lowers).bits() > 0,
        }
    }

    /// The network's nodes among `members`.
    pub(crate) fn own_nodes(&self, members: &[bool]) -> Vec<usize> {
        (0..self.own_node_count()).filter(|&node| members[node]).collect()
    }
}

fn total_magnitude(values: &Values) -> f64 {
    match values.storage() {
        Storage::I32(all) => all.iter().map(|x| u64::from(x.unsigned_abs())).sum::<u64>() as f64,
        _ => (0..values.len()).map(|at| values.wide::<f64>(at).abs()).sum(),
    }
}

//! Exact flows for amounts that fit no word, by iterative refinement.
//!
//! We hold a pseudoflow in exact numbers. Each round bounds what is still to be moved, caps the
//! residual capacities just above that, rounds them up, and has the kernel route the rounded
//! excesses. An optimal pseudoflow is within that bound of an optimal flow on every arc, so no cap
//! is in the way. What rounding leaves at the nodes is then passed along the tree, which often ends
//! the work. If a round cannot route everything, its cut gives the next bound, and the rounds end
//! with an exact maximum flow.
//!
//! Invariant: every flow is exactly within its bounds, and after a round it is on the bound that
//! the potentials ask for. A round leaves at most a unit to move for each node and arc.

use std::cmp::Ordering::{self, Greater, Less};
use std::collections::{BinaryHeap, HashMap};
use std::ops::Range;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::basis::{Step, no_limit};
use arcwise_graph_core::machinery::refinement::{Room, Round};
use arcwise_graph_core::machinery::{
    DisjointSets, Exact, FixedPoint, Kind, Storage, Values, Watch, bits_for,
};

use super::answer::{Flows, Prices, Solved};
use super::costs;
use super::kernel::Kernel;
use super::model::Model;
use crate::methods::network_simplex::{ArcState, Partition};
use crate::methods::problem::{Outcome, Problem};
use crate::methods::residual::Residual;

/// The first round's amounts fit 32 bits, in which cost scaling is faster and smaller.
const FIRST_HEADROOM: u32 = 32;

/// Solves a model whose costs have this `format`.
pub(super) fn solve(
    kernel: &mut Kernel<'_, i64>,
    model: &Model<'_>,
    mut format: FixedPoint,
    watch: &mut Watch<'_>,
) -> Result<Solved, Stopped> {
    let (graph, kind) = (model.graph(), model.parts.supplies.kind());
    let (mut flow, mut components) = (Pseudoflow::new(model), model.components());
    let headroom = bits_for(graph.node_count + model.arc_count()) + 3;
    let mut top = flow.total(Greater).max(flow.total(Less)).top().map(|top| top + 1);
    if model.has_negative_cost() {
        // Flow may go round cycles, so that no capacity can be capped.
        let spans = (0..model.arc_count()).filter_map(|arc| flow.room(Step::forward(arc)));
        top = top.max(spans.filter_map(|span| span.top()).max().map(|top| top + 1));
    }
    let mut round = Round::new(kind, top.unwrap_or(0), FIRST_HEADROOM.max(headroom));
    let (mut prices, mut negative_cycle, mut costless) = (None::<Prices>, None, None);
    loop {
        let mut problem = flow.rounded(round, &mut components);
        // Arcs that correct rounding carry next to nothing, and would only hide the network's shape.
        let postponed = if kernel.basis.is_none() { &model.correctors[..] } else { &[] };
        let mut doubt = 2 * graph.node_count as i64;
        for (hub, arcs) in postponed {
            let (supplies, first) = (problem.supplies.to_mut(), Step::forward(arcs.start));
            let (supply, (tail, head)) = (std::mem::take(&mut supplies[*hub]), graph.ends(first));
            supplies[tail ^ head ^ hub] += supply;
            doubt += 4 * supply.abs();
            problem.capacities.to_mut()[arcs.clone()].fill(0);
        }
        watch.tick(model.arc_count())?;
        let mut cut = vec![false; graph.node_count];
        let flows = loop {
            let with_costs = costless.as_ref().unwrap_or(model);
            let amounts = &mut problem.borrowed();
            let outcome = costs::solve(kernel, with_costs, amounts, format, prices.take(), watch)?;
            let flows = match outcome {
                Outcome::Optimal((flows, potentials)) => {
                    prices = Some(potentials);
                    break flows;
                }
                Outcome::Unbounded { cycle, flows } => {
                    negative_cycle = Some(cycle);
                    flows
                }
                Outcome::Infeasible { flows, excesses } => {
                    let signs: Vec<Ordering> = excesses.iter().map(|x| x.cmp(&0)).collect();
                    cut = problem.residual(&flows).closure(graph, &signs, Greater, watch)?;
                    let stuck: i64 = excesses.iter().map(|excess| excess.abs()).sum();
                    if with_costs.has_costs && stuck <= doubt {
                        // Rounding may be to blame, so we need the cheapest way to ship the rest.
                        let supplies = problem.supplies.to_mut().iter_mut();
                        supplies.zip(excesses).for_each(|(supply, excess)| *supply -= excess);
                        continue;
                    }
                    flows
                }
            };
            // There is no optimum, and all that remains to be seen is what can be shipped.
            format = costless.get_or_insert_with(|| model.without_costs()).cost_format();
            break flows;
        };
        watch.enter("refining amounts");
        flow.add(round, &problem, flows);
        drop(problem);
        if let (Some(basis), Some(prices)) = (&mut kernel.basis, &mut prices) {
            postponed
                .iter()
                .for_each(|(hub, arcs)| flow.correct(*hub, arcs.clone(), basis, prices));
            basis.roots.retain(|&root| postponed.first().is_none_or(|x| (root as usize) < x.0));
        }
        for step in kernel.basis.as_ref().map(|x| x.steps_up(graph)).unwrap_or_default() {
            flow.pass_on(step, prices.as_ref());
        }

        let Some(top) = flow.movable(&cut).top() else { break };
        round = Round::new(kind, top + 2, headroom);
        watch.begin_round();
    }
    if !flow.excesses.iter().all(Exact::is_zero) {
        return Solved::stranded(model, &flow.residual(), &flow.excesses, watch);
    }
    let prices = prices.unwrap_or_else(|| Prices::Words(format, vec![0; graph.node_count]));
    Ok(match negative_cycle {
        Some(cycle) => Solved::Unbounded(cycle, flow.into_flows()),
        None => Solved::Optimal(flow.into_flows(), prices),
    })
}

/// Marks an arc at its lower bound.
const LOWER: u32 = u32::MAX;
/// Marks an arc at its capacity.
const UPPER: u32 = u32::MAX - 1;

/// Exact flows within the bounds. Few more arcs than a tree's are between them, and only those
/// take a number.
struct Pseudoflow<'a> {
    model: &'a Model<'a>,
    has_lower_bounds: bool,
    /// For each arc [`LOWER`], [`UPPER`], or the place of its flow in `between`.
    places: Vec<u32>,
    between: Vec<Exact>,
    /// Supply plus inflow less outflow.
    excesses: Vec<Exact>,
}

impl<'a> Pseudoflow<'a> {
    /// The flow that is at all lower bounds.
    fn new(model: &'a Model<'a>) -> Self {
        let (places, excesses) = (vec![LOWER; model.arc_count()], model.supplies());
        let has_lower_bounds = model.has_lower_bounds();
        let mut flow = Self { model, has_lower_bounds, places, between: Vec::new(), excesses };
        for arc in (0..model.arc_count()).filter(|_| has_lower_bounds) {
            flow.move_excess(arc, &model.lower(arc));
        }
        flow
    }

    fn at(&self, arc: usize) -> Exact {
        match self.places[arc] {
            LOWER => self.model.lower(arc),
            UPPER => self.model.capacity(arc).unwrap_or_default(),
            place => self.between[place as usize].clone(),
        }
    }

    /// The residual capacity of a step; `None` for no limit.
    fn room(&self, step: Step) -> Option<Exact> {
        let (arc, flow) = (step.arc(), self.at(step.arc()));
        if step.is_forward() {
            self.model.capacity(arc).map(|capacity| capacity - &flow)
        } else {
            Some(flow - &self.model.lower(arc))
        }
    }

    /// By how many units an arc's flow may fall, and rise unless that has no limit.
    #[inline]
    fn rounded_rooms(&self, arc: usize, round: Round) -> (i64, Option<i64>) {
        let place = self.places[arc];
        if place >= UPPER && !self.has_lower_bounds && arc < self.model.own_arc_count() {
            let span = self.model.parts.capacities.get(arc).map(|span| round.ceil_of(span));
            return if place == LOWER { (0, span) } else { (span.unwrap_or(0), Some(0)) };
        }
        let room = |forward| self.room(Step::along(arc, forward)).map(|room| round.ceil(&room));
        (room(false).unwrap_or(0), room(true))
    }

    /// The sum of the excesses or of the deficits.
    fn total(&self, sign: Ordering) -> Exact {
        self.excesses.iter().filter(|excess| excess.sign() == sign).cloned().sum::<Exact>().abs()
    }

    /// A bound on what can still go from excesses to deficits, by the cut round `near`.
    fn movable(&self, near: &[bool]) -> Exact {
        let astray = self.excesses.iter().zip(near).filter(|&(x, &near)| x.sign().is_lt() == near);
        let mut movable: Exact = astray.map(|(excess, _)| excess.clone().abs()).sum();
        for arc in 0..if near.contains(&true) { self.places.len() } else { 0 } {
            let (tail, head) = self.model.graph().ends(Step::forward(arc));
            if near[tail] != near[head] {
                movable += &self.room(Step::along(arc, near[tail])).unwrap_or_default();
            }
        }
        movable.min(self.total(Less)).min(self.total(Greater))
    }

    /// The problem of a round. An arc's flow is its change plus the units by which it may fall.
    fn rounded(&self, round: Round, components: &mut DisjointSets) -> Problem<'a, i64> {
        // What is rounded off one excess goes to the next, so that each component still balances.
        let (half, mut carries) = (Exact::new(1, round.exponent() - 1), HashMap::new());
        let supplies = (0..).zip(&self.excesses).map(|(node, excess)| {
            if excess.is_zero() {
                return 0;
            }
            let carry = carries.entry(components.root(node)).or_insert_with(|| half.clone());
            let total = carry.clone() + excess;
            let units = round.floor(&total);
            if units.abs() < round.limit() {
                *carry = total - &round.exact(units);
            }
            units
        });
        let mut supplies: Vec<i64> = supplies.collect();
        let graph = self.model.graph();
        let capacities = (0..self.places.len()).map(|arc| {
            let (fall, rise) = self.rounded_rooms(arc, round);
            if fall != 0 {
                supplies[graph.tails[arc] as usize] += fall;
                supplies[graph.heads[arc] as usize] -= fall;
            }
            rise.map_or_else(no_limit, |rise| fall + rise)
        });
        let capacities = capacities.collect();
        self.model.problem(capacities, supplies.into())
    }

    /// Applies the `flows` of a round's `problem`.
    fn add(&mut self, round: Round, problem: &Problem<'_, i64>, flows: Vec<i64>) {
        for (arc, (flow, &capacity)) in flows.into_iter().zip(&*problem.capacities).enumerate() {
            let place = self.places[arc];
            if place == LOWER && flow == 0 || place == UPPER && flow == capacity {
                continue;
            }
            // A flow that only met the round's limit is not at a bound of its own.
            let change = flow - self.rounded_rooms(arc, round).0;
            let is_at_bound = change.abs() < round.limit() && (flow == 0 || flow == capacity);
            if is_at_bound {
                self.saturate(Step::along(arc, flow > 0));
            } else if change != 0 {
                self.change(arc, &round.exact(change));
            }
        }
    }

    /// Shares out the imbalance at `hub` over its `arcs`, first to the nodes where that pays most,
    /// and hangs the hub from the last of them.
    fn correct(
        &mut self,
        hub: usize,
        arcs: Range<usize>,
        basis: &mut Partition,
        prices: &mut Prices,
    ) {
        let (graph, is_surplus) = (self.model.graph(), self.excesses[hub].sign().is_lt());
        let step = |arc| Step::along(arc, !is_surplus);
        let gain = |price: Exact| if is_surplus { price } else { -price };
        let mut best: BinaryHeap<_> =
            arcs.map(|arc| (gain(prices.at(graph.ends(step(arc)).1)), arc)).collect();
        while let Some((_, arc)) = best.pop() {
            self.pass_on(step(arc), None);
            if self.excesses[hub].is_zero() {
                basis.states[arc] = ArcState::Tree;
                return prices.copy(graph.ends(step(arc)).1, hub);
            }
            basis.states[arc] = ArcState::Full;
        }
    }

    /// Passes as much as fits of the excess or deficit at the start of `step` on to its end,
    /// unless `prices` hold the arc at a bound.
    fn pass_on(&mut self, step: Step, prices: Option<&Prices>) {
        let excess = &self.excesses[self.model.graph().ends(step).0];
        let is_held = || match prices {
            Some(Prices::Exact(exact)) => !self.model.reduced(step, exact).is_zero(),
            _ => false,
        };
        if excess.is_zero() || self.places[step.arc()] >= UPPER && is_held() {
            return;
        }
        let (step, amount) =
            (if excess.sign().is_gt() { step } else { step.reversed() }, excess.clone().abs());
        if self.room(step).is_some_and(|room| (room - &amount).sign().is_le()) {
            self.saturate(step);
        } else {
            self.change(step.arc(), &if step.is_forward() { amount } else { -amount });
        }
    }

    /// Uses up the room of a step, which has a limit.
    fn saturate(&mut self, step: Step) {
        let before = self.at(step.arc());
        self.places[step.arc()] = if step.is_forward() { UPPER } else { LOWER };
        self.move_excess(step.arc(), &(self.at(step.arc()) - &before));
    }

    /// Changes a flow to a value strictly between its bounds.
    fn change(&mut self, arc: usize, change: &Exact) {
        if self.places[arc] >= UPPER {
            self.between.push(self.at(arc));
            self.places[arc] = self.between.len() as u32 - 1;
        }
        self.between[self.places[arc] as usize] += change;
        self.move_excess(arc, change);
    }

    fn move_excess(&mut self, arc: usize, amount: &Exact) {
        let (tail, head) = self.model.graph().ends(Step::forward(arc));
        self.excesses[tail] -= amount;
        self.excesses[head] += amount;
    }

    fn residual(&self) -> Residual {
        let is_open =
            |arc, forward| self.room(Step::along(arc, forward)).is_none_or(|x| !x.is_zero());
        let room = |arc| Room { can_rise: is_open(arc, true), can_fall: is_open(arc, false) };
        Residual::new(self.model.graph(), (0..self.places.len()).map(room).collect())
    }

    fn into_flows(self) -> Flows {
        let (parts, own_count) = (&*self.model.parts, self.model.own_arc_count());
        let mut own = match parts.supplies.kind() {
            Kind::Float => Storage::F64(Vec::with_capacity(own_count)).into(),
            Kind::Int => Values::new(Kind::Int),
        };
        let fits = self.places[..own_count].iter().enumerate().try_for_each(|(arc, &place)| {
            match place {
                LOWER => own.push(parts.lowers.get(arc)),
                UPPER => own.push(parts.capacities.values().get(arc)),
                _ => self.between[place as usize].push_to(&mut own)?,
            }
            Ok(())
        });
        let added = (own_count..self.places.len()).map(|arc| self.at(arc)).collect();
        Flows { own: fits.map(|()| own), added }
    }
}

//! Lower bounds and supplies that no word holds, as two plain maximum flows (Ahuja, Magnanti and
//! Orlin, "Network Flows", section 6.7).
//!
//! The first sends every excess to the deficits, with all terminals as one node. That gives a
//! feasible flow, or a cut that shows there is none. The second maximizes the value in the residual
//! network of that flow.

use arcwise_graph_core::machinery::balance::{self, Correction};
use arcwise_graph_core::machinery::{
    Capacities, DisjointSets, Ends, Exact, FlowNetworkParts, Kind, Scalar, Storage, Values,
};
use arcwise_graph_core::max_flow::{Role, Side};
use arcwise_graph_core::min_cost_flow::Imbalance;

use super::node_splitting::Split;
use super::problem::{Failure, Goal, Problem, Run, Solved};
use super::sums::Sums;
use crate::options::Algorithm;

/// What the float supplies of `problem` miss by rounding, at the nodes of `split` if there is one.
pub(super) fn corrections(
    problem: &Problem,
    rounding: fn(usize) -> f64,
    split: Option<&Split>,
) -> Vec<Correction> {
    let Problem { ends, parts, .. } = problem;
    let supplies = match parts.supplies.storage() {
        Storage::F64(supplies) if !supplies.is_empty() => supplies,
        _ => return Vec::new(),
    };
    let mut components = DisjointSets::new(ends.node_count);
    for arc in 0..ends.tails.len() {
        let is_open = |against| parts.capacities(against).get(arc) != Some(Scalar::Float(0.0));
        if is_open(false) || (parts.is_undirected(arc) && is_open(true)) {
            components.join([ends.tails[arc], ends.heads[arc]]);
        }
    }
    let mut has_terminal = vec![false; ends.node_count];
    for node in (0..ends.node_count).filter(|&node| parts.roles[node] != Role::Inner) {
        has_terminal[components.root(node as u32) as usize] = true;
    }
    let count = supplies.iter().filter(|&&supply| supply != 0.0).count();
    let mut corrections = balance::corrections(supplies, rounding(count), &mut components);
    corrections.retain(|each| !has_terminal[components.root(each.allowances[0].0 as u32) as usize]);
    if let Some(split) = split {
        let allowances = corrections.iter_mut().flat_map(|each| &mut each.allowances);
        allowances
            .filter(|(node, _)| supplies[*node] < 0.0)
            .for_each(|(node, _)| *node = split.exit(*node));
    }
    corrections
}

/// `maximize` finds a flow and both cuts in a network with nothing but capacities.
pub(super) fn solve(
    problem: Problem,
    corrections: &[Correction],
    goal: Goal,
    run: &mut Run,
    maximize: fn(Problem, &mut Run) -> Result<Solved, Failure>,
) -> Result<Solved, Failure> {
    let (count, kind) = (problem.ends.node_count, problem.kind());
    let mut flows = first_flows(&problem);
    run.watch.tick(problem.ends.tails.len())?;

    let terminal = count as u32;
    let network = balancing_network(&problem, &flows, corrections)?;
    let algorithm = std::mem::replace(&mut run.algorithm, Algorithm::PushRelabel);
    let Solved { mut smallest, mut largest, .. } =
        network.augment(&mut flows, None, run, maximize)?;
    run.algorithm = algorithm;
    // If more than the added source is on its side, then some excess had no way out.
    if smallest.iter().filter(|&&side| side == Side::Source).count() > 1 {
        let is_surplus = smallest[terminal as usize] == Side::Sink;
        smallest.truncate(count);
        largest.truncate(count);
        return Err(match is_surplus {
            true => Failure::Stranded(Imbalance::Surplus, smallest),
            false => Failure::Stranded(Imbalance::Shortage, largest),
        });
    }

    if goal != Goal::Feasible {
        let mut network = Residual::of(&problem, &flows, |node| node)?;
        network.parts.roles.clone_from(&problem.parts.roles);
        // After an earlier solve, no further flow is a good start.
        let none = Values::new(kind);
        let start = problem.start.map(|_| &none);
        Solved { smallest, largest, .. } = network.augment(&mut flows, start, run, maximize)?;
    }
    Ok(Solved { flows: flows.into_values(kind)?, smallest, largest })
}

/// An arc's lower bound.
fn lower(parts: &FlowNetworkParts, arc: usize) -> Exact {
    if arc < parts.lowers.len() { parts.lowers.get(arc).into() } else { Exact::ZERO }
}

/// The flows within the bounds that are nearest to those to start from.
fn first_flows(problem: &Problem) -> Sums {
    let (parts, mut flows) = (problem.parts, Sums::zeros(problem.ends.tails.len()));
    let start = problem.start.map_or(0, Values::len).min(problem.ends.tails.len());
    for arc in 0..start.max(parts.lowers.len()) {
        let given = problem.start.filter(|_| arc < start).map(|start| start.get(arc).into());
        let mut flow = given.unwrap_or(Exact::ZERO);
        let against = flow.sign().is_lt() && parts.is_undirected(arc);
        flow = if against { -flow } else { flow.max(lower(parts, arc)) };
        if let Some(capacity) = parts.capacities(against).get(arc) {
            flow = flow.min(capacity.into());
        }
        flows.add_exact(arc, &if against { -flow } else { flow });
    }
    flows
}

/// The residual network with a source that feeds the excesses and a sink that drains the deficits.
/// After the given nodes come the terminals as one, a hub for each correction, and those two.
fn balancing_network(
    problem: &Problem,
    flows: &Sums,
    corrections: &[Correction],
) -> Result<Residual, Failure> {
    let Problem { ends, parts, .. } = problem;
    let terminal = ends.node_count as u32;
    let place = |node: u32| if parts.roles[node as usize] == Role::Inner { node } else { terminal };
    let mut network = Residual::of(problem, flows, place)?;

    let mut excesses = vec![Exact::ZERO; ends.node_count + 1];
    for node in 0..parts.supplies.len() {
        let supply = parts.supplies.get(node).into();
        excesses[terminal as usize] -= &supply;
        excesses[node] += &supply;
    }
    for arc in 0..ends.tails.len() {
        let flow = flows.get(arc).exact();
        excesses[place(ends.tails[arc]) as usize] -= &flow;
        excesses[place(ends.heads[arc]) as usize] += &flow;
    }
    for Correction { imbalance, allowances } in corrections {
        let hub = excesses.len() as u32;
        excesses[terminal as usize] += imbalance;
        excesses.push(-imbalance.clone());
        for &(node, allowance) in allowances {
            let ends =
                if imbalance.sign().is_gt() { [node as u32, hub] } else { [hub, node as u32] };
            network.add_arc(ends, Some(allowance.into()), None)?;
        }
    }

    let (source, sink) = (excesses.len() as u32, excesses.len() as u32 + 1);
    network.parts.roles = vec![Role::Inner; excesses.len()];
    network.parts.roles.extend([Role::Source, Role::Sink]);
    for (node, excess) in (0..).zip(excesses) {
        let ends = if excess.sign().is_gt() { [source, node] } else { [node, sink] };
        network.add_arc(ends, Some(excess.abs()), None)?;
    }
    Ok(network)
}

/// A network with nothing but capacities, whose flow is to be added to that of another.
struct Residual {
    ends: Ends,
    parts: FlowNetworkParts,
    capacities: Values,
    unlimited: Vec<bool>,
    /// For the first arcs, the arc that each changes, and whether it runs against that.
    origins: Vec<(u32, bool)>,
}

impl Residual {
    /// The room that `flows` leave, with each node at its `place`. It has no roles yet.
    fn of(problem: &Problem, flows: &Sums, place: impl Fn(u32) -> u32) -> Result<Self, Failure> {
        let Problem { ends, parts, .. } = problem;
        let mut network = Self {
            ends: Ends { node_count: 0, tails: Vec::new(), heads: Vec::new() },
            parts: FlowNetworkParts::new(problem.kind()),
            capacities: Values::new(problem.kind()),
            unlimited: Vec::new(),
            origins: Vec::new(),
        };
        for arc in 0..ends.tails.len() {
            let (tail, head) = (place(ends.tails[arc]), place(ends.heads[arc]));
            let flow = flows.get(arc).exact();
            let limit = |against| parts.capacities(against).get(arc).map(Exact::from);
            let forward = limit(false).map(|most| most - &flow);
            let back = match parts.is_undirected(arc) {
                true => limit(true).map(|most| most + &flow),
                false => Some(flow - &lower(parts, arc)),
            };
            network.add_arc([tail, head], forward, Some((arc as u32, false)))?;
            network.add_arc([head, tail], back, Some((arc as u32, true)))?;
        }
        Ok(network)
    }

    /// A capacity past the range of its kind becomes several arcs, and one of 0 none.
    fn add_arc(
        &mut self,
        [tail, head]: [u32; 2],
        mut capacity: Option<Exact>,
        origin: Option<(u32, bool)>,
    ) -> Result<(), Failure> {
        let top = if self.capacities.kind() == Kind::Int { 126 } else { 1023 };
        while capacity.as_ref().is_none_or(|left| !left.is_zero()) {
            let part = match &capacity {
                Some(left) if left.top() > Some(top) => Exact::new(1, top),
                left => left.clone().unwrap_or_default(),
            };
            self.ends.tails.push(tail);
            self.ends.heads.push(head);
            part.push_to(&mut self.capacities)?;
            self.unlimited.push(capacity.is_none());
            self.origins.extend(origin);
            capacity = Some(capacity.unwrap_or_default() - &part);
        }
        Ok(())
    }

    /// Adds its maximum flow to `flows`.
    fn augment(
        mut self,
        flows: &mut Sums,
        start: Option<&Values>,
        run: &mut Run,
        maximize: fn(Problem, &mut Run) -> Result<Solved, Failure>,
    ) -> Result<Solved, Failure> {
        run.watch.tick(self.unlimited.len())?;
        self.ends.node_count = self.parts.roles.len();
        self.parts.capacities = Capacities::from_parts(self.capacities, self.unlimited);
        let solved = maximize(Problem { ends: &self.ends, parts: &self.parts, start }, run)?;
        for (at, &(arc, against)) in self.origins.iter().enumerate() {
            let change = Exact::at(&solved.flows, at);
            if !change.is_zero() {
                flows.add_exact(arc as usize, &if against { -change } else { change });
            }
        }
        Ok(solved)
    }
}

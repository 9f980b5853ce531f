//! Sensitivity in exact numbers, from an optimal basis that spans the network.

use arcwise_graph_core::machinery::basis::{Ranging, Step};
use arcwise_graph_core::machinery::{Csr, DisjointSets, Exact, Scalar, Watch};
use arcwise_graph_core::{Limits, Stopped};

use super::tree::{Amount, Tree};
use crate::choice::answer::{Flows, Prices};
use crate::choice::model::Model;
use crate::methods::network_simplex::{ArcState, Partition};
use crate::methods::residual::{Heading, Residual};

/// The two ends of a range, each `None` where there is no limit.
pub(super) type Range = [Option<Scalar>; 2];

#[derive(Debug)]
pub(crate) struct Ranges {
    model: Model<'static>,
    flows: Flows,
    potentials: Vec<Exact>,
    residual: Residual,
    states: Vec<ArcState>,
    tree: Tree,
    /// For each node, the least reduced cost of a step out of its subtree, and of one into it.
    margins: Vec<[Option<Exact>; 2]>,
}

impl Ranges {
    pub(crate) fn new(
        model: &Model<'_>,
        (flows, prices): (Flows, Prices),
        mut basis: Partition,
        watch: &mut Watch<'_>,
    ) -> Result<Self, Stopped> {
        watch.enter("sensitivity");
        // Arcs that only correct rounding would end every range at once.
        let model = model.without_corrections();
        let (graph, residual) = (model.graph(), flows.residual(&model));
        basis.states.truncate(model.arc_count());
        let mut potentials = prices.to_exact();
        for (arc, (state, room)) in basis.states.iter_mut().zip(&residual.rooms).enumerate() {
            let is_held = || !model.reduced(Step::forward(arc), &potentials).is_zero();
            if *state == ArcState::Tree && (!room.can_rise && !room.can_fall || is_held()) {
                *state = ArcState::Empty;
            }
        }
        let reduced = |step| model.reduced(step, &potentials);
        let rises = basis.span(graph, &residual, None, reduced, watch)?;
        potentials.iter_mut().zip(rises).for_each(|(potential, rise)| *potential += &rise);

        let tree = Tree::new(graph, &basis.steps_up(graph), |step| room(&model, &flows, step));
        let mut ranging = Ranging::new(tree.parents());
        for arc in (0..model.arc_count()).filter(|&arc| basis.states[arc] != ArcState::Tree) {
            watch.tick(8)?;
            for step in both_ways(arc).into_iter().filter(|&step| residual.is_open(step)) {
                let (from, to) = graph.ends(step);
                ranging.add(model.reduced(step, &potentials), from, to);
            }
        }
        let (margins, states) = (ranging.finish(), basis.states);
        Ok(Self { model, flows, potentials, residual, states, tree, margins })
    }

    pub(super) fn cost_range(&self, arc: usize) -> Range {
        let [fall, rise] = if self.states[arc] == ArcState::Tree {
            let (tail, head) = self.model.graph().ends(Step::forward(arc));
            if self.tree.depth(tail) > self.tree.depth(head) {
                let [outward, inward] = self.margins[tail].clone();
                [inward, outward]
            } else {
                self.margins[head].clone()
            }
        } else {
            both_ways(arc).map(|step| self.residual.is_open(step).then(|| self.reduced(step)))
        };
        let cost = Exact::from(self.model.cost(arc));
        [fall.map(|fall| -fall), rise].map(|change| self.cost(change? + &cost))
    }

    /// The worth, and its range.
    pub(super) fn capacity_value(&self, arc: usize) -> Option<(Scalar, Range)> {
        let ([forward, backward], flow) = (both_ways(arc), self.flows.at(arc));
        let ((tail, head), worth) = (self.model.graph().ends(forward), self.reduced(backward));
        // Only a full arc has a negative reduced cost. More flow on it returns through the tree.
        let path = worth.sign().is_gt().then(|| self.tree.rooms_between(head, tail)).flatten();
        let Some([more, less]) = path else {
            return Some((self.cost(Exact::ZERO)?, [self.amount(Some(flow)), None]));
        };
        let less = less.min(room(&self.model, &self.flows, backward));
        let range = [less.limit().map(|less| -less), more.limit()];
        Some((self.cost(worth)?, range.map(|change| self.amount(change.map(|x| x + &flow)))))
    }

    /// The price, and its limit.
    pub(super) fn transfer(&self, from: usize, to: usize) -> Option<(Scalar, Option<Scalar>)> {
        let (graph, limits) = (self.model.graph(), Limits::default());
        let mut labels = vec![None; graph.node_count];
        labels[from] = Some((Exact::ZERO, None));
        let (goal, watch) = ((Heading::Outward, Some(to)), &mut Watch::start(&limits, "").ok()?);
        self.residual.search(graph, &mut labels, goal, &|step| self.reduced(step), watch).ok()?;
        let (distance, last) = labels[to].clone()?;
        let path = std::iter::successors(last, |&step| labels[graph.ends(step).0].as_ref()?.1);
        let least = path.map(|step| room(&self.model, &self.flows, step)).min();
        let price = distance + &self.potentials[from] - &self.potentials[to];
        Some((self.cost(price)?, self.amount(least.and_then(Amount::limit))))
    }

    /// Another optimum differs by a cycle of open steps with no reduced cost. Either the arcs that
    /// are open both ways have one, or they form a forest. With each of its trees as one node, any
    /// cycle that is left among the one-way steps will do.
    pub(super) fn has_other_optimum(&self) -> bool {
        let graph = self.model.graph();
        let mut trees = DisjointSets::new(graph.node_count);
        for (arc, room) in self.residual.rooms.iter().enumerate() {
            if room.can_rise && room.can_fall && !trees.join([graph.tails[arc], graph.heads[arc]]) {
                return true;
            }
        }
        let tight = self.one_way_steps().filter(|&step| self.reduced(step).is_zero());
        let ends = tight.map(|step| graph.ends(step));
        let (starts, ends): (Vec<_>, Vec<_>) =
            ends.map(|(from, to)| (trees.root(from as u32), trees.root(to as u32))).unzip();

        let outgoing = Csr::grouped_by(graph.node_count, &starts);
        let mut waiting = vec![0_u32; graph.node_count];
        ends.iter().for_each(|&end| waiting[end as usize] += 1);
        let mut ready: Vec<usize> = (0..waiting.len()).filter(|&node| waiting[node] == 0).collect();
        while let Some(node) = ready.pop() {
            for end in outgoing.slots(node).map(|slot| ends[outgoing.arc(slot)] as usize) {
                waiting[end] -= 1;
                ready.extend((waiting[end] == 0).then_some(end));
            }
        }
        waiting.iter().any(|&count| count > 0)
    }

    pub(super) fn is_degenerate(&self) -> bool {
        self.one_way_steps().any(|step| self.states[step.arc()] == ArcState::Tree)
    }

    fn reduced(&self, step: Step) -> Exact {
        self.model.reduced(step, &self.potentials)
    }

    /// The open step of each arc that is at one bound and not at the other.
    fn one_way_steps(&self) -> impl Iterator<Item = Step> + '_ {
        let rooms = self.residual.rooms.iter().enumerate();
        rooms.filter(|(_, x)| x.can_rise != x.can_fall).map(|(arc, x)| Step::along(arc, x.can_rise))
    }

    /// `None` if it is past the range of the answer's type, and so of any input.
    fn cost(&self, cost: Exact) -> Option<Scalar> {
        cost.scalar(self.model.parts.costs.kind()).ok()
    }

    fn amount(&self, amount: Option<Exact>) -> Option<Scalar> {
        amount?.scalar(self.model.parts.supplies.kind()).ok()
    }
}

fn both_ways(arc: usize) -> [Step; 2] {
    [true, false].map(|forward| Step::along(arc, forward))
}

/// The residual capacity of a step.
fn room(model: &Model<'_>, flows: &Flows, step: Step) -> Amount {
    let (arc, flow) = (step.arc(), flows.at(step.arc()));
    if step.is_forward() {
        model.capacity(arc).map_or(Amount::Unlimited, |most| Amount::Limited(most - &flow))
    } else {
        Amount::Limited(flow - &model.lower(arc))
    }
}

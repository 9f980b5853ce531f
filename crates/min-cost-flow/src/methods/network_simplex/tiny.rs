//! Dantzig's rule on a network of so few arcs that pricing them all costs less than a pool would. The
//! first forest comes from a few sweeps over the arcs, with no heap and no lists.

use arcwise_graph_core::machinery::basis::{Pivot, Step, reduced};
use arcwise_graph_core::machinery::residual::refill;
use arcwise_graph_core::machinery::{Values, Watch};

use super::load::Fit;
use super::{ArcState, Partition, Simplex};
use crate::methods::problem::Problem;

/// On road networks of about this size, the general way was nearly as quick.
pub(crate) const MOST_ARCS: usize = 100;

impl Partition {
    /// Cheapest paths to the demands, where a negative cost counts as 0. There are at most
    /// [`MOST_ARCS`] nodes.
    pub(crate) fn plant(&mut self, problem: &Problem<'_, i32>) {
        const FAR: i32 = i32::MAX / 2;
        let mut labels = [(FAR, u32::MAX); MOST_ARCS];
        let labels = &mut labels[..problem.node_count()];
        self.roots.clear();
        for (node, _) in problem.supplies.iter().enumerate().filter(|&(_, &supply)| supply < 0) {
            labels[node].0 = 0;
            self.roots.push(node as u32);
        }
        let arcs = 0..problem.arc_count();
        let (tails, heads) = (&problem.tails[arcs.clone()], &problem.heads[arcs.clone()]);
        let (costs, capacities) = (&problem.costs[arcs.clone()], &problem.capacities[arcs.clone()]);
        let mut relax = |any, arc: usize| {
            let (tail, through) =
                (tails[arc] as usize, labels[heads[arc] as usize].0 + costs[arc].max(0));
            let is_shorter = through < labels[tail].0 && capacities[arc] > 0;
            if is_shorter {
                labels[tail] = (through, arc as u32);
            }
            any | is_shorter
        };
        while arcs.clone().rfold(false, &mut relax) && arcs.clone().fold(false, &mut relax) {}
        refill(&mut self.states, ArcState::Empty, problem.arc_count());
        for &(_, arc) in labels.iter().filter(|(_, arc)| *arc != u32::MAX) {
            self.states[arc as usize] = ArcState::Tree;
        }
    }
}

impl Simplex<i32> {
    /// Turns any partition into an optimal one. `None` if there is none.
    pub(crate) fn solve_tiny(
        &mut self,
        problem: &Problem<'_, i32>,
        partition: &mut Partition,
        watch: &mut Watch<'_>,
    ) -> Option<()> {
        std::mem::swap(&mut self.partition, partition);
        let is_optimal = self.pivot_on_all(problem, watch).is_some();
        std::mem::swap(&mut self.partition, partition);
        partition.roots.clear();
        for node in (0..problem.node_count()).filter(|_| is_optimal) {
            if self.basis.parent(node) == self.basis.root() {
                (self.basis.branch(node).flow() == 0).then_some(())?;
                partition.roots.push(node as u32);
            }
        }
        is_optimal.then_some(())
    }

    fn pivot_on_all(&mut self, problem: &Problem<'_, i32>, watch: &mut Watch<'_>) -> Option<()> {
        self.load(problem, Fit::StronglyFeasible, watch).ok()?;
        loop {
            let (potentials, states) = (self.basis.potentials(), &self.partition.states);
            let ends = problem.tails.iter().zip(&*problem.heads);
            let arcs = ends.zip(problem.costs.iter().zip(states)).enumerate();
            let least = arcs.fold(0, |least, (arc, ((&tail, &head), (&cost, &state)))| {
                let cost = reduced(cost, potentials[tail as usize], potentials[head as usize]);
                least.min(i64::from(cost * state as i32) << u32::BITS | arc as i64)
            });
            if least == 0 {
                return Some(());
            }
            let arc = least as u32 as usize;
            let entering = problem.step(Step::along(arc, states[arc] == ArcState::Empty));
            let pivot = self.basis.pivot(entering, problem.capacities[arc]);
            (pivot != Pivot::Unbounded).then_some(())?;
            self.record(problem, entering, pivot);
        }
    }

    /// The flows and potentials of the last such solve.
    pub(crate) fn write_tiny(
        &self,
        problem: &Problem<'_, i32>,
        partition: &Partition,
        [flows, potentials]: [&mut Values; 2],
    ) {
        self.list_flows(problem, &partition.states, flows.reuse(problem.arc_count()));
        let nodes = 0..problem.node_count();
        potentials.reuse(nodes.len()).extend(nodes.map(|node| self.basis.potential(node)));
    }
}

//! Dual pivots, which bring a basis back within its bounds and keep it optimal.
//!
//! Each takes an overloaded tree arc out, and lets in the step across its cut that has the least
//! reduced cost. A small cut is searched arc by arc, and a large one only in the pool. That can
//! miss the best step, and edits can have left steps eligible; primal pivots mend both afterwards.

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::Watch;
use arcwise_graph_core::machinery::basis::{Entering, Pivot, Price, Step};

use super::{ArcState, Simplex, warm_pool_size};

use crate::methods::problem::Problem;
use crate::methods::residual::{Heading, Incidence};

/// Dual pivots give up once they have done the work of this many passes over the network.
const PATIENCE: usize = 40;

/// The smaller side of the cut below a tree arc.
#[derive(Debug, Default)]
pub(super) struct Cut {
    nodes: Vec<u32>,
    is_member: Vec<bool>,
    /// Of this or an earlier problem. Steps found through it are checked against the cut.
    incidence: Option<Incidence>,
}

/// The best step so far, by its key.
struct Best<L>(Option<((bool, L), Entering<L>)>);

impl<L: Price> Best<L> {
    /// Eligible steps come last: letting one in would make others eligible.
    #[inline]
    fn offer(&mut self, step: Entering<L>, potentials: &[L]) {
        let reduced = step.reduced(potentials);
        let key = (reduced < L::ZERO, reduced.max(-reduced));
        if self.0.is_none_or(|(best, _)| key < best) {
            self.0 = Some((key, step));
        }
    }
}

impl<L: Price> Simplex<L> {
    /// Works on a basis that has just been loaded. Returns whether it became feasible; if not, the
    /// problem is infeasible, or so much has changed that primal pivots will do better.
    pub(super) fn dual_pivots(
        &mut self,
        problem: &Problem<'_, L>,
        watch: &mut Watch<'_>,
    ) -> Result<bool, Stopped> {
        let (nodes, arcs) = (problem.node_count(), problem.arc_count());
        self.cut.is_member.clear();
        self.cut.is_member.resize(nodes + 1, false);
        self.cut.nodes.clear();
        self.cut.incidence.take_if(|incidence| !incidence.has_size_of(problem.graph()));
        self.refill_pool(problem, warm_pool_size(problem), watch)?;

        let mut overloaded: Vec<usize> = (0..nodes).collect();
        let mut is_listed = vec![true; nodes];
        let mut budget = PATIENCE.saturating_mul(nodes + arcs);
        loop {
            overloaded.retain(|&node| {
                is_listed[node] = self.basis.overload(node) > L::ZERO;
                is_listed[node]
            });
            // The steepest edge, roughly: the overload squared, over the nodes that will move.
            let steepness = |&&node: &&usize| {
                let size = self.basis.size(node);
                2 * self.basis.overload(node).bits()
                    + size.min((nodes + 1).saturating_sub(size)).leading_zeros()
            };
            let Some(&node) = overloaded.iter().max_by_key(steepness) else { return Ok(true) };
            let (entering, scanned) = self.cheapest_across(problem, node);
            let Some(entering) = entering else { return Ok(false) };
            let left =
                self.basis.dual_pivot(node, entering, problem.capacities[entering.step.arc()]);
            let opened = self.record(problem, entering, Pivot::Replaced(left));
            self.pool.is_stale = true;
            opened.into_iter().for_each(|step| self.pool.push(step));
            let changed = self.basis.last_cycle();
            overloaded
                .extend(changed.filter(|&node| !std::mem::replace(&mut is_listed[node], true)));

            let work = scanned + overloaded.len() + self.basis.take_work();
            watch.tick(work)?;
            let Some(rest) = budget.checked_sub(work) else { return Ok(false) };
            budget = rest;
        }
    }

    /// The step that should relieve the arc above `node`, and the work that it took to find it.
    fn cheapest_across(
        &mut self,
        problem: &Problem<'_, L>,
        node: usize,
    ) -> (Option<Entering<L>>, usize) {
        let Cut { nodes, is_member, incidence } = &mut self.cut;
        nodes.drain(..).for_each(|node| is_member[node as usize] = false);
        let is_subtree = self.basis.visit_smaller_side(node, |member| {
            is_member[member] = true;
            nodes.push(member as u32);
        });
        let outward = (self.basis.branch(node).up < L::ZERO) == is_subtree;
        let crosses = |from: u32, to: u32| {
            (is_member[from as usize] == outward) & (is_member[to as usize] != outward)
        };
        let (states, potentials) = (&self.partition.states, self.basis.potentials());
        let is_open = |step: Step| states[step.arc()] == ArcState::with_open(step);

        let (mut best, mut work) = (Best(None), nodes.len());
        let degree = 2 * problem.arc_count().div_ceil(problem.node_count());
        if 4 * nodes.len() * degree > self.pool.len() {
            let steps = self.pool.between(crosses).filter(|step| is_open(step.step));
            steps.for_each(|step| best.offer(step, potentials));
            work += self.pool.len();
        }
        if best.0.is_none_or(|((is_eligible, _), _)| is_eligible) {
            let incidence = incidence.get_or_insert_with(|| Incidence::new(problem.graph()));
            let heading = if outward { Heading::Outward } else { Heading::Inward };
            for &member in nodes.iter().filter(|&&member| member as usize != self.basis.root()) {
                work += incidence.degree(member as usize);
                let open = incidence.steps(member as usize, heading).filter(|&step| is_open(step));
                open.map(|step| problem.step(step))
                    .filter(|step| {
                        crosses(step.from, step.to)
                            && problem.capacities[step.step.arc()] != L::ZERO
                    })
                    .for_each(|step| best.offer(step, potentials));
            }
        }
        (best.0.map(|(_, step)| step), work)
    }
}

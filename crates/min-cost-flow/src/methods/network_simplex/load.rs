//! Builds the tree, flows and potentials of a partition, in time linear in the network.
//!
//! Leaves are peeled off the forest one at a time. A node keeps the XOR of its tree arcs, which is
//! the arc to its parent once it is a leaf, so no adjacency lists are needed.

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::Watch;
use arcwise_graph_core::machinery::basis::{Branch, Price, Step, is_unlimited, no_limit};

use super::{ARTIFICIAL, ArcState, Simplex};

use crate::methods::problem::Problem;

/// Added to the degree of a node that is to stay a root.
const ROOT: u32 = 1 << 31;
/// The degree of a node that has been attached.
const ATTACHED: u32 = u32::MAX;

/// What to do about tree arcs whose flow does not fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fit {
    /// Keep them, and make every artificial arc one that must carry nothing.
    AsItIs,
    /// Leave them at their bound, and hang what was below them from the root.
    StronglyFeasible,
}

/// A node's share of the forest that is not yet attached.
#[derive(Clone, Copy, Debug)]
pub(super) struct Peeling<L> {
    degree: u32,
    arcs: u32,
    /// What the node and all that is attached below it still have to ship.
    excess: L,
}

impl<L: Price> Simplex<L> {
    /// Returns whether the partition's flows were feasible as they stood.
    pub(super) fn load(
        &mut self,
        problem: &Problem<'_, L>,
        fit: Fit,
        watch: &mut Watch<'_>,
    ) -> Result<bool, Stopped> {
        let node_count = problem.node_count();
        (self.record, self.margin) = (None, None);
        self.basis.clear(node_count);
        self.names.clear();
        self.names.extend(0..node_count as u32);
        self.count_tree_arcs(problem);
        watch.tick(problem.arc_count())?;

        let penalty = match fit {
            Fit::AsItIs => None,
            Fit::StronglyFeasible => {
                Some(problem.dearest() * L::from_i128(node_count as i128) + L::ONE)
            }
        };
        let mut feasible = true;
        for start in 0..node_count {
            let mut node = start;
            while node <= start && self.peeling[node].degree == 1 {
                let (parent, fits) = self.peel(problem, node, penalty);
                feasible &= fits;
                node = parent;
            }
            watch.tick(1)?;
        }

        if self.peeling.iter().any(|node| node.degree != ATTACHED && node.degree & !ROOT != 0) {
            self.drop_cycles(problem);
        }
        for node in 0..node_count {
            let Peeling { degree, excess, .. } = self.peeling[node];
            if degree != ATTACHED {
                feasible &= excess == L::ZERO;
                self.hang_from_root(node, excess, penalty);
            }
        }
        self.basis.finish();
        Ok(feasible)
    }

    fn count_tree_arcs(&mut self, problem: &Problem<'_, L>) {
        let nodes = &mut self.peeling;
        nodes.clear();
        nodes.extend(problem.supplies.iter().map(|&excess| Peeling { degree: 0, arcs: 0, excess }));
        self.partition.roots.iter().for_each(|&root| nodes[root as usize].degree = ROOT);
        for (arc, state) in self.partition.states.iter_mut().enumerate() {
            if *state == ArcState::Empty {
                continue;
            }
            let ((tail, head), capacity) = (problem.ends(arc), problem.capacities[arc]);
            if *state == ArcState::Tree {
                for end in [tail, head] {
                    nodes[end].degree += 1;
                    nodes[end].arcs ^= arc as u32;
                }
            } else if is_unlimited(capacity) {
                *state = ArcState::Empty;
            } else {
                nodes[tail].excess -= capacity;
                nodes[head].excess += capacity;
            }
        }
    }

    /// Attaches a leaf. Returns its neighbour, and whether the arc between them is within bounds.
    #[inline]
    fn peel(&mut self, problem: &Problem<'_, L>, node: usize, penalty: Option<L>) -> (usize, bool) {
        let Peeling { arcs: arc, excess, .. } = self.peeling[node];
        let (arc, (tail, head)) = (arc as usize, problem.ends(arc as usize));
        let (parent, step) = (tail ^ head ^ node, Step::along(arc, tail == node));
        let (cost, capacity) = (problem.costs[arc], problem.capacities[arc]);
        // The range of what can go up the arc.
        let (cost, least, most) =
            if step.is_forward() { (cost, L::ZERO, capacity) } else { (-cost, -capacity, L::ZERO) };

        let mut sent = excess;
        if penalty.is_none() || (least <= excess && excess < most) {
            let branch = Branch { step, cost, up: most - excess, down: excess - least };
            self.basis.attach(node, parent, branch);
        } else {
            sent = excess.clamp(least, most);
            self.partition.states[arc] =
                if sent == L::ZERO { ArcState::Empty } else { ArcState::Full };
            self.hang_from_root(node, excess - sent, penalty);
        }
        self.peeling[node].degree = ATTACHED;
        let above = &mut self.peeling[parent];
        above.degree -= 1;
        above.arcs ^= arc as u32;
        above.excess += sent;
        (parent, least <= excess && excess <= most)
    }

    fn hang_from_root(&mut self, node: usize, excess: L, penalty: Option<L>) {
        let step = Step::forward(ARTIFICIAL);
        let branch = match penalty {
            None => Branch { step, cost: L::ZERO, up: -excess, down: excess },
            Some(_) if excess >= L::ZERO => {
                Branch { step, cost: L::ZERO, up: no_limit::<L>() - excess, down: excess }
            }
            Some(penalty) => {
                let down = no_limit::<L>() + excess;
                Branch { step: step.reversed(), cost: -penalty, up: -excess, down }
            }
        };
        self.basis.attach(node, self.basis.root(), branch);
    }

    /// Empties the tree arcs that could not be peeled: they form a cycle or join two roots.
    #[cold]
    fn drop_cycles(&mut self, problem: &Problem<'_, L>) {
        for (arc, state) in self.partition.states.iter_mut().enumerate() {
            let (tail, head) = problem.ends(arc);
            let is_left = |node: usize| self.peeling[node].degree != ATTACHED;
            if *state == ArcState::Tree && is_left(tail) && is_left(head) {
                *state = ArcState::Empty;
            }
        }
    }
}

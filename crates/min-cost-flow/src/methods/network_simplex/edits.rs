//! Brings the tree of the last solve up to date with an edited problem, without building it again.
//!
//! The edits are found by comparing the problem with a copy, so nothing can go stale. That runs at
//! the speed of memory; all else costs the subtrees and paths that the edits touch.

use arcwise_graph_core::machinery::basis::{Price, Step, is_unlimited};

use super::{ArcState, Simplex};
use crate::methods::problem::Problem;

/// The entries that are compared at once.
const BLOCK: usize = 64;

/// The problem and the states that the tree and the pool stand for.
#[derive(Debug)]
pub(super) struct Record<L: Price> {
    problem: Problem<'static, L>,
    states: Vec<ArcState>,
}

impl<L: Price> Simplex<L> {
    /// Notes that the tree is that of `problem`. `updated` is what [`update`](Self::update) gave.
    pub(super) fn remember(&mut self, problem: &Problem<'_, L>, updated: Option<Record<L>>) {
        // Dual pivots need the nodes under their own names.
        if self.expects_edits && self.names.is_sorted() && self.basis.root() == self.names.len() {
            let problem = updated.map_or_else(|| problem.to_owned(), |record| record.problem);
            self.record = Some(Record { problem, states: self.partition.states.clone() });
        }
    }

    /// `None` if the tree has to be loaded afresh, or if that is quicker. The flows may be out of bounds.
    pub(super) fn update(&mut self, problem: &Problem<'_, L>) -> Option<Record<L>> {
        let mut record = self.record.take()?;
        let old = &mut record.problem;
        if old.node_count() != problem.node_count()
            || (&old.tails, &old.heads) != (&problem.tails, &problem.heads)
            || differences(&record.states, &self.partition.states).next().is_some()
        {
            return None;
        }
        let mut arcs: Vec<usize> = differences(&old.costs, &problem.costs).collect();
        arcs.extend(differences(&old.capacities, &problem.capacities));
        let mut supplies = Vec::from_iter(
            differences(&old.supplies, &problem.supplies)
                .map(|node| (node, problem.supplies[node] - old.supplies[node])),
        );
        supplies.iter().for_each(|&(node, rise)| old.supplies.to_mut()[node] += rise);

        let mut budget = 4 * problem.node_count() + problem.arc_count();
        for arc in arcs {
            let ((tail, head), capacity) = (problem.ends(arc), problem.capacities[arc]);
            let rise = |old: &mut [L], new: L| new - std::mem::replace(&mut old[arc], new);
            let dearer = rise(old.costs.to_mut(), problem.costs[arc]);
            let wider = rise(old.capacities.to_mut(), capacity);
            match self.partition.states[arc] {
                ArcState::Tree => {
                    let node = if self.basis.branch(tail).step.arc() == arc { tail } else { head };
                    self.basis.raise_arc(node, dearer, wider);
                }
                ArcState::Full if is_unlimited(capacity) => return None,
                ArcState::Full if wider != L::ZERO => {
                    supplies.extend([(tail, -wider), (head, wider)])
                }
                _ => {}
            }
            self.pool.is_stale = true;
            self.pool.push(problem.step(Step::forward(arc)));
            budget = budget.checked_sub(8 + self.basis.take_work())?;
        }
        for (node, rise) in supplies {
            self.basis.raise_supply(node, rise);
            budget = budget.checked_sub(self.basis.take_work())?;
        }
        Some(record)
    }
}

/// The positions at which two lists of one length differ.
fn differences<'a, T: PartialEq>(old: &'a [T], new: &'a [T]) -> impl Iterator<Item = usize> + 'a {
    let blocks = old.chunks(BLOCK).zip(new.chunks(BLOCK)).enumerate();
    blocks
        .filter(|(_, (old, new))| old.iter().zip(*new).fold(false, |any, (a, b)| any | (a != b)))
        .flat_map(|(block, (old, _))| BLOCK * block..BLOCK * block + old.len())
        .filter(|&at| old[at] != new[at])
}

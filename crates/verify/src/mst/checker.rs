//! The cycle property, checked in O(m log n).
//!
//! With the forest's best edges joined first, the edge that brings two nodes together is the worst
//! on the path between them. This names the fault, and runs where Borůvka's rounds do not confirm.

use super::merges::Merges;
use super::problem::{Answer, Problem};
use crate::exact::Exact;
use crate::graph::{at_arc, at_node};
use crate::search::Components;
use crate::violation::{Condition, Verdict, fault, require_total};

impl Problem<'_> {
    pub(super) fn check(&self, forest: &Answer) -> Verdict {
        if self.costs.is_plain() && self.is_optimal(forest) {
            return self.check_summary(forest);
        }
        self.checked_merges(forest).map(drop)
    }

    /// The merges of an optimal forest, and the edge that made each.
    pub(super) fn checked_merges(&self, forest: &Answer) -> Verdict<(Merges, Vec<u32>)> {
        let inside = self.best_first(&mut forest.edges.iter().map(|edge| edge.index()));
        let mut merges = Merges::new(self.graph.node_count);
        for edge in inside.iter().map(|&edge| edge as usize) {
            let (a, b) = self.graph.ends(edge);
            if !self.is_open(edge) {
                return fault(at_arc(edge), Condition::Structure, "it is closed");
            }
            if !merges.join(a, b) {
                return fault(
                    at_arc(edge),
                    Condition::Structure,
                    "it closes a cycle in the forest",
                );
            }
        }
        let costs = self.costs.gathered(inside.iter().map(|&edge| Some(edge as usize)));

        for ((edge, a, b), cost) in self.graph.arcs().zip(self.costs.iter()) {
            if forest.chosen[edge] || a == b || cost.finite().is_none() {
                continue;
            }
            let Some(worst) = merges.meeting(a, b) else {
                let detail = "the forest leaves its ends unconnected";
                return fault(at_arc(edge), Condition::Structure, detail);
            };
            if cost.compare(costs.at(worst)).is_lt() {
                let (own, other) = (self.weight(edge), self.weight(inside[worst] as usize));
                let detail = format!("at weight {own} it should replace an edge of weight {other}");
                return fault(at_arc(edge), Condition::Optimality, detail);
            }
        }

        self.check_summary(forest)?;
        Ok((merges, inside))
    }

    /// Checks the components and the total of edges that form a forest.
    fn check_summary(&self, forest: &Answer) -> Verdict {
        let (is_tree, mut total) = (forest.edges.len() + 1 == self.graph.node_count, Exact::ZERO);
        let count = if is_tree { 1 } else { self.graph.node_count };
        let mut joined = Components::new(count);
        for edge in forest.edges.iter().map(|edge| edge.index()) {
            total += self.costs.at(edge);
            if !is_tree {
                let (a, b) = self.graph.ends(edge);
                joined.join(a, b);
            }
        }
        let (mut numbers, mut count) = (vec![u32::MAX; count], 0);
        for (node, &stated) in forest.components.iter().enumerate() {
            let number = &mut numbers[if is_tree { 0 } else { joined.root(node) }];
            if *number == u32::MAX {
                (*number, count) = (count, count + 1);
            }
            if stated != *number {
                let detail = format!("it is in component {number}, not {stated}");
                return fault(at_node(node), Condition::Structure, detail);
            }
        }
        require_total(forest.total_weight, &self.signed(total), 0, "the edges weigh")
    }
}

//! The certificate checker for every outcome, in time linear in the network.

use std::cmp::Ordering::{Greater, Less};

use arcwise_graph_core::Place;
use arcwise_graph_core::min_cost_flow::Imbalance;

use super::problem::{Answer, Goal, Optimum, Problem};
use crate::balance::require_small_gap;
use crate::exact::Exact;
use crate::graph::{at_arc, at_node};
use crate::list::List;
use crate::violation::{Condition, Verdict, fault, require_total};

impl Problem<'_> {
    pub(super) fn check(&self, answer: &Answer) -> Verdict {
        match answer {
            Answer::Optimal(optimum) => self.optimal(optimum),
            Answer::Largest { optimum, amount, source_side } => {
                self.cheapest_largest(optimum, *amount, source_side)
            }
            Answer::Infeasible { inside, imbalance } => self.stranded(inside, *imbalance),
            Answer::Unbounded { flows, arcs, is_path } => {
                self.feasible(flows)?;
                self.unbounded(arcs, *is_path)
            }
        }
    }

    /// Checks bounds and conservation, and returns what each node ships.
    pub(super) fn feasible(&self, flows: &List) -> Verdict<Vec<Exact>> {
        for (arc, flow) in flows.iter().enumerate() {
            let (lower, capacity) = (self.lowers.at(arc), self.capacities.at(arc));
            if flow.compare(lower) == Less {
                let detail = format!("its flow {flow} is below its lower bound {lower}");
                return fault(at_arc(arc), Condition::Bounds, detail);
            }
            if flow.compare(capacity) == Greater {
                let detail = format!("its flow {flow} is above its capacity {capacity}");
                return fault(at_arc(arc), Condition::Bounds, detail);
            }
        }
        let shipped = self.shipped(flows);
        for (node, shipped) in shipped.iter().enumerate() {
            let supply = self.supplies.at(node);
            let is_idle = supply.float == 0.0 && shipped.is_zero();
            let is_outside = |[least, most]: [Exact; 2]| *shipped < least || *shipped > most;
            if !is_idle && self.shipping(node).is_some_and(is_outside) {
                let rule = match self.goal {
                    Goal::Supplies => format!("but its supply is {supply}"),
                    _ => "which it cannot ship".to_owned(),
                };
                let detail = format!("flow out minus flow in is {shipped}, {rule}");
                return fault(at_node(node), Condition::Conservation, detail);
            }
        }
        Ok(shipped)
    }

    pub(super) fn reduced_cost(&self, arc: usize, potentials: &List) -> Exact {
        let ((tail, head), mut reduced) = (self.graph.ends(arc), self.costs.at(arc).exact());
        reduced -= potentials.at(tail);
        reduced += potentials.at(head);
        reduced
    }

    /// Checks the reduced costs and the total of flows that are within bounds. Returns the total.
    pub(super) fn priced(&self, optimum: &Optimum) -> Verdict<Exact> {
        let (Optimum { flows, potentials, total_cost }, mut total) = (optimum, Exact::ZERO);
        for (arc, tail, head) in self.graph.arcs() {
            let (flow, cost) = (flows.at(arc), self.costs.at(arc));
            let unused_move = match cost.plus_compare(potentials.at(head), potentials.at(tail)) {
                Greater if flow.compare(self.lowers.at(arc)).is_gt() => Some("fall"),
                Less if flow.compare(self.capacities.at(arc)).is_lt() => Some("rise"),
                _ => None,
            };
            if let Some(verb) = unused_move {
                let reduced = self.reduced_cost(arc, potentials);
                let detail =
                    format!("its reduced cost is {reduced}, yet its flow {flow} could {verb}");
                return fault(at_arc(arc), Condition::Optimality, detail);
            }
            if flow.float != 0.0 {
                total += &(cost.exact() * &flow.exact());
            }
        }
        require_total(*total_cost, &total, flows.len(), "the flows cost")?;
        Ok(total)
    }

    pub(super) fn optimal(&self, optimum: &Optimum) -> Verdict {
        let shipped = self.feasible(&optimum.flows)?;
        let total = self.priced(optimum)?;
        for (node, shipped) in shipped.iter().enumerate().filter(|x| self.is_optional(x.0)) {
            let (potential, supply) = (optimum.potentials.at(node), self.supplies.at(node));
            if (potential.float > 0.0 && !shipped.is_zero())
                || (potential.float < 0.0 && *shipped != supply.exact())
            {
                let detail =
                    format!("its potential is {potential}, yet it ships {shipped} of {supply}");
                return fault(at_node(node), Condition::Optimality, detail);
            }
        }
        let taken = |node: usize| shipped[node].clone() - &self.supplies.at(node).exact();
        let price = |node| optimum.potentials.at(node).exact();
        let gap = self.balance.gap(&taken, &price, &|_| false);
        require_small_gap(&gap, total, optimum.total_cost, optimum.flows.len())
    }

    /// The most net flow that the bounds allow from the nodes that are `near` to the others.
    pub(super) fn can_cross(
        &self,
        near: &dyn Fn(usize) -> bool,
        condition: Condition,
    ) -> Verdict<Exact> {
        let mut total = Exact::ZERO;
        for (arc, tail, head) in self.graph.arcs() {
            match (near(tail), near(head), self.capacities.at(arc).finite()) {
                (true, false, Some(capacity)) => total += capacity,
                (true, false, None) => {
                    let detail = "it crosses the border of the set and has no limit";
                    return fault(at_arc(arc), condition, detail);
                }
                (false, true, _) => total -= self.lowers.at(arc),
                _ => {}
            }
        }
        Ok(total)
    }

    fn stranded(&self, inside: &[bool], imbalance: Imbalance) -> Verdict {
        let is_surplus = imbalance == Imbalance::Surplus;
        let (verb, relief) = if is_surplus { ("ship", Less) } else { ("receive", Greater) };
        let mut must_cross = -self.balance.most(relief, &|node| inside[node]);
        for node in (0..inside.len()).filter(|&node| inside[node]) {
            let Some([least, most]) = self.given_shipping(node) else {
                let detail = format!("it is in the stranded set, but need not {verb} anything");
                return fault(at_node(node), Condition::Witness, detail);
            };
            must_cross += &if is_surplus { least } else { -most };
        }
        let can_cross = self.can_cross(&|node| inside[node] == is_surplus, Condition::Witness)?;
        if must_cross <= can_cross {
            let detail =
                format!("the set must {verb} {must_cross}, and its arcs allow {can_cross}");
            return fault(Place::Problem, Condition::Witness, detail);
        }
        Ok(())
    }

    /// The arcs have no limit, and form a negative cycle or a path from the source to the sink.
    fn unbounded(&self, arcs: &[usize], is_path: bool) -> Verdict {
        let terminals = match self.goal {
            Goal::MaxFlow { source, sink } if is_path => Some((source, sink)),
            _ => None,
        };
        let cycle_start = arcs.last().map(|&arc| self.graph.ends(arc).1);
        let (mut reached, mut cost) = (terminals.map(|ends| ends.0).or(cycle_start), Exact::ZERO);
        for &arc in arcs {
            let (tail, head) = self.graph.ends(arc);
            if reached.replace(head) != Some(tail) {
                let detail = "it does not start where the arc before it ends";
                return fault(at_arc(arc), Condition::Structure, detail);
            }
            if self.capacities.at(arc).finite().is_some() {
                let detail = "it is part of the witness but has a capacity";
                return fault(at_arc(arc), Condition::Witness, detail);
            }
            cost += self.costs.at(arc);
        }
        match terminals {
            Some((_, sink)) if reached != Some(sink) => {
                fault(at_node(sink), Condition::Structure, "the path does not end at this sink")
            }
            None if cost.sign() != Less => {
                let detail = format!("the cycle costs {cost}, which is not negative");
                fault(Place::Problem, Condition::Witness, detail)
            }
            _ => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests;

//! Checks that a flow is maximum, and that its two cuts are the smallest and the largest minimum
//! cut: the nodes that the sources can still reach, and those that cannot reach a sink.
//!
//! A node with a capacity counts as two, an entrance and an exit.

use std::cmp::Ordering::Less;

use arcwise_graph_core::Place;
use arcwise_graph_core::max_flow::{Role, Side};

use super::feasible::Usage;
use super::problem::{Problem, StatedCut};
use crate::exact::Exact;
use crate::graph::{at_arc, at_node};
use crate::list::List;
use crate::search::Reachability;
use crate::violation::{Condition, Verdict, fault, require_total};

impl Problem<'_> {
    /// The number of a node's exit. That of its entrance is its position.
    #[inline]
    fn exit(&self, node: usize) -> usize {
        if self.node_capacity(node).is_some() { self.graph.node_count + node } else { node }
    }

    /// Checks that `sides` are those of the cut nearest the terminals of `role`, which is the
    /// `name` one.
    pub(super) fn nearest_cut(
        &self,
        usage: &Usage,
        role: Role,
        sides: &[Side],
        name: &str,
    ) -> Verdict {
        let (from_sources, count) = (role == Role::Source, self.graph.node_count);
        let half = |node, role| if role == Role::Source { node } else { self.exit(node) };
        let mut starts = vec![false; if usage.nodes.is_empty() { count } else { 2 * count }];
        for node in (0..count).filter(|&node| self.roles[node] == role) {
            starts[half(node, role)] = true;
        }
        let mut search = Reachability::from(starts);
        let mut residual_arcs = |from, to, more: bool, less: bool| {
            let (from, to) = if from_sources { (from, to) } else { (to, from) };
            if more {
                search.add_arc(from, to);
            }
            if less {
                search.add_arc(to, from);
            }
        };
        // If the search enters what is said to be the far side, that is wrong already.
        let far = if from_sources { Side::Sink } else { Side::Source };
        for ((_, tail, head), now) in self.graph.arcs().zip(&usage.arcs) {
            if sides[tail] != far || sides[head] != far {
                residual_arcs(self.exit(tail), head, now.has_room[0], now.is_forward);
                residual_arcs(self.exit(head), tail, now.has_room[1], now.is_backward);
            }
        }
        for &(node, now) in &usage.nodes {
            residual_arcs(node, count + node, now.has_room[0], now.is_forward);
        }
        let reached = search.finish();

        let is_other = |own: Role| own != Role::Inner && own != role;
        let mut terminals = self.roles.iter().enumerate().filter(|&(_, &own)| is_other(own));
        if let Some((node, _)) = terminals.find(|&(node, &own)| reached[half(node, own)]) {
            let detail = "more could still flow between it and the other terminals";
            return fault(at_node(node), Condition::Optimality, detail);
        }
        for (node, &stated) in sides.iter().enumerate() {
            let right = match [node, self.exit(node)].map(|half| reached[half] == from_sources) {
                [true, true] => Side::Source,
                [true, false] => Side::Cut,
                [false, _] => Side::Sink,
            };
            if stated != right {
                let detail = format!(
                    "by the flow, its side in the {name} minimum cut is {right:?}, not {stated:?}"
                );
                return fault(at_node(node), Condition::Optimality, detail);
            }
        }
        Ok(())
    }

    /// The arcs that lead out of the source side, and the cut's capacity: what its arcs and nodes
    /// let out, less the lower bounds into it and the supplies in it.
    pub(super) fn measure(&self, sides: &[Side]) -> Verdict<(Vec<usize>, Exact)> {
        let unlimited = |at| fault(at, Condition::Witness, "it is on the border but has no limit");
        let (mut arcs, mut total) = (Vec::new(), Exact::ZERO);
        for (arc, tail, head) in self.graph.arcs() {
            let (from, to) = (sides[tail], sides[head]);
            if from == to && from != Side::Cut {
                continue;
            }
            let is_turned = self.undirected[arc] && (from, to) == (Side::Sink, Side::Source);
            if is_turned || (from, to) == (Side::Source, Side::Sink) {
                let Some(capacity) = self.capacity(arc, is_turned).finite() else {
                    return unlimited(at_arc(arc));
                };
                total += capacity;
                arcs.push(arc);
            } else if from != Side::Source && to != Side::Sink {
                total -= self.lowers.at(arc);
            }
        }
        for node in (0..sides.len()).filter(|&node| sides[node] == Side::Cut) {
            let Some(capacity) = self.node_capacity(node) else { return unlimited(at_node(node)) };
            total += capacity;
        }
        for node in (0..self.supplies.len()).filter(|&node| self.balances_near(node, sides)) {
            total -= self.supplies.at(node);
        }
        Ok((arcs, total))
    }

    /// Checks the arcs and the capacity that the `name` cut lists, and returns that capacity.
    pub(super) fn measured(&self, cut: &StatedCut, name: &str) -> Verdict<Exact> {
        let (arcs, capacity) = self.measure(cut.sides)?;
        if cut.arcs != arcs {
            let detail = format!("the {name} cut lists the wrong arcs");
            return fault(Place::Problem, Condition::Structure, detail);
        }
        require_total(cut.capacity, &capacity, 0, &format!("the {name} cut's capacity is"))?;
        Ok(capacity)
    }

    /// No flow has a value above a cut's capacity, so one that reaches it shows it to be minimum.
    pub(super) fn minimum_cut(&self, cut: &StatedCut, flows: &List) -> Verdict {
        for (node, &role) in self.roles.iter().enumerate().filter(|x| *x.1 != Role::Inner) {
            if self.balances_near(node, cut.sides) != (role == Role::Source) {
                let detail = "this terminal is on the wrong side of the cut";
                return fault(at_node(node), Condition::Structure, detail);
            }
        }
        let correction = self.balance.most(Less, &|node| self.balances_near(node, cut.sides));
        let capacity = self.measured(cut, "minimum")? + &correction;
        let value = self.feasible(flows)?.value;
        if value != capacity {
            let detail = format!("the cut's capacity is {capacity}, but the flow's value {value}");
            return fault(Place::Problem, Condition::Optimality, detail);
        }
        Ok(())
    }
}

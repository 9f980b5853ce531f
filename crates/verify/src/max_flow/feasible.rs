//! Checks that a flow meets every bound, node capacity and supply.

use std::cmp::Ordering::{Greater, Less};

use arcwise_graph_core::max_flow::Role;

use super::problem::Problem;
use crate::exact::Exact;
use crate::graph::{at_arc, at_node};
use crate::list::List;
use crate::violation::{Condition, Verdict, fault};

/// Which ways the flow on an arc, or through a node, could still change.
#[derive(Clone, Copy)]
pub(super) struct Residual {
    /// More could go from tail to head, and from head to tail.
    pub(super) has_room: [bool; 2],
    /// Some of what goes from tail to head could be taken back.
    pub(super) is_forward: bool,
    /// Some goes from head to tail.
    pub(super) is_backward: bool,
}

/// What the other checks need to know of a feasible flow.
pub(super) struct Usage {
    pub(super) value: Exact,
    pub(super) arcs: Vec<Residual>,
    /// For each node with a capacity.
    pub(super) nodes: Vec<(usize, Residual)>,
}

impl Problem<'_> {
    pub(super) fn feasible(&self, flows: &List) -> Verdict<Usage> {
        let mut shipped = vec![Exact::ZERO; self.graph.node_count];
        let mut through = vec![Exact::ZERO; self.node_capacities.as_ref().map_or(0, List::len)];
        let mut arcs = Vec::with_capacity(flows.len());
        for ((arc, tail, head), flow) in self.graph.arcs().zip(flows.iter()) {
            let (lower, is_backward) = (self.lowers.at(arc), flow.float < 0.0);
            let (above_lower, capacity) = (flow.compare(lower), self.capacity(arc, is_backward));
            if above_lower == Less && !self.undirected[arc] {
                let detail = format!("its flow {flow} is below its lower bound {lower}");
                return fault(at_arc(arc), Condition::Bounds, detail);
            }
            let fullness = flow.compare_size(capacity);
            if fullness == Greater {
                let detail = format!("its flow {flow} is past its capacity {capacity}");
                return fault(at_arc(arc), Condition::Bounds, detail);
            }
            let mut has_room = self.ways(arc);
            has_room[usize::from(is_backward)] = fullness == Less;
            arcs.push(Residual { has_room, is_forward: above_lower == Greater, is_backward });
            shipped[tail] += flow;
            shipped[head] -= flow;
            if !through.is_empty() {
                let (from, to) = if is_backward { (head, tail) } else { (tail, head) };
                for (node, is_out) in [(from, true), (to, false)] {
                    if self.limits_outflow(node) == is_out {
                        through[node] += &flow.exact().abs();
                    }
                }
            }
        }

        let (mut value, mut nodes) = (Exact::ZERO, Vec::new());
        for (node, shipped) in shipped.iter().enumerate() {
            let supply = self.supplies.at(node);
            if self.roles[node] == Role::Source {
                value += shipped;
            } else if self.roles[node] == Role::Inner && !(supply.float == 0.0 && shipped.is_zero())
            {
                let [least, most] = self.shipping(node);
                if *shipped < least || *shipped > most {
                    let detail = format!("flow out minus flow in is {shipped}, not {supply}");
                    return fault(at_node(node), Condition::Conservation, detail);
                }
            }
            if let Some(capacity) = self.node_capacity(node) {
                let (through, fullness) = (&through[node], through[node].cmp(&capacity.exact()));
                if fullness == Greater {
                    let detail =
                        format!("{through} flows through it, past its capacity {capacity}");
                    return fault(at_node(node), Condition::Bounds, detail);
                }
                let (has_room, is_forward) = ([fullness == Less, false], !through.is_zero());
                nodes.push((node, Residual { has_room, is_forward, is_backward: false }));
            }
        }
        Ok(Usage { value, arcs, nodes })
    }
}

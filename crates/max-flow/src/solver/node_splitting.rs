//! Node capacities as arcs (Ahuja, Magnanti and Orlin, "Network Flows", section 2.4).
//!
//! A node with a capacity becomes an entrance, which keeps the node's number, and an exit, joined
//! by an arc. An undirected edge becomes two arcs, since they may have different ends. Arcs keep
//! their positions, and those added come after them.

use arcwise_graph_core::machinery::{
    Ends, Erase, Exact, FlowNetworkParts, Kind, Overflow, Scalar, Values,
};
use arcwise_graph_core::max_flow::{Role, Side};

use super::problem::{Failure, Problem, Solved};

/// The network without node capacities, and the way back.
pub(super) struct Split {
    pub(super) ends: Ends,
    pub(super) parts: FlowNetworkParts,
    exits: Vec<u32>,
    arc_count: usize,
    /// Which of the first arcs were undirected. Their second arcs follow the others, in order.
    was_undirected: Vec<bool>,
}

impl Split {
    /// `None` if no node has a capacity.
    pub(super) fn of(problem: &Problem) -> Option<Self> {
        if problem.parts.node_capacities.is_empty() {
            return None;
        }
        let (mut ends, mut parts) = (problem.ends.clone(), problem.parts.clone());
        let was_undirected = std::mem::take(&mut parts.undirected);
        parts.back_capacities = None;
        for arc in (0..was_undirected.len()).filter(|&arc| was_undirected[arc]) {
            ends.tails.push(problem.ends.heads[arc]);
            ends.heads.push(problem.ends.tails[arc]);
            parts.capacities.push(problem.parts.capacities(true).get(arc));
        }

        let mut exits: Vec<u32> = (0..ends.node_count as u32).collect();
        let node_capacities = std::mem::take(&mut parts.node_capacities);
        for (exit, &node) in (ends.node_count as u32..).zip(node_capacities.keys()) {
            exits[node as usize] = exit;
        }
        ends.tails.iter_mut().for_each(|tail| *tail = exits[*tail as usize]);
        for (node, capacity) in node_capacities {
            let (entrance, exit) = (node as usize, parts.roles.len());
            ends.tails.push(node);
            ends.heads.push(exit as u32);
            parts.capacities.push(Some(capacity));
            // What a node takes in has to pass its capacity, so it takes it at the exit.
            parts.roles.push(Role::Inner);
            if parts.roles[entrance] == Role::Sink {
                parts.roles.swap(entrance, exit);
            }
            let supplies = &mut parts.supplies;
            if entrance < supplies.len() && f64::from_scalar(supplies.get(entrance)) < 0.0 {
                (supplies.len()..exit).for_each(|_| supplies.push(Scalar::Int(0)));
                supplies.push(supplies.get(entrance));
                supplies.set(entrance, Scalar::Int(0));
            }
        }
        ends.node_count = parts.roles.len();
        Some(Self { ends, parts, exits, arc_count: problem.ends.tails.len(), was_undirected })
    }

    /// The node at which a node of the given network has its demand.
    pub(super) fn exit(&self, node: usize) -> usize {
        self.exits[node] as usize
    }

    /// The outcome for the given network.
    pub(super) fn restore(&self, outcome: Result<Solved, Failure>) -> Result<Solved, Failure> {
        match outcome {
            Ok(Solved { flows, smallest, largest }) => Ok(Solved {
                flows: self.restore_flows(&flows)?,
                smallest: self.restore_sides(smallest),
                largest: self.restore_sides(largest),
            }),
            Err(Failure::Stranded(imbalance, sides)) => {
                Err(Failure::Stranded(imbalance, self.restore_sides(sides)))
            }
            Err(other) => Err(other),
        }
    }

    fn restore_flows(&self, flows: &Values) -> Result<Values, Overflow> {
        let mut restored = Values::new(flows.kind());
        let mut second_arcs = self.arc_count..;
        for arc in 0..self.arc_count.min(flows.len()) {
            if self.was_undirected.get(arc) == Some(&true)
                && let Some(second) = second_arcs.next()
            {
                (Exact::at(flows, arc) - &Exact::at(flows, second)).push_to(&mut restored)?;
            } else if flows.kind() == Kind::Int {
                restored.push(flows.get(arc));
            } else {
                restored.push_exact(flows.wide(arc), flows.remainders(arc));
            }
        }
        Ok(restored)
    }

    fn restore_sides(&self, mut sides: Vec<Side>) -> Vec<Side> {
        for node in 0..self.exits.len().min(sides.len()) {
            if sides[node] != sides[self.exit(node)] {
                debug_assert_eq!(sides[node], Side::Source);
                sides[node] = Side::Cut;
            }
        }
        sides.truncate(self.exits.len());
        sides
    }
}

//! The certificate checker for every outcome, in time linear in the network.

use std::cmp::Ordering::{Greater, Less};

use arcwise_graph_core::Place;
use arcwise_graph_core::max_flow::{Role, Side};
use arcwise_graph_core::min_cost_flow::Imbalance;

use super::problem::{Answer, Problem};
use crate::graph::{Graph, at_arc, at_node};
use crate::violation::{Condition, Verdict, fault, require_total};

impl Problem<'_> {
    pub(super) fn check(&self, answer: &Answer) -> Verdict {
        match answer {
            Answer::Maximum { flows, value, smallest, largest } => {
                let usage = self.feasible(flows)?;
                for (cut, role, name) in
                    [(smallest, Role::Source, "smallest"), (largest, Role::Sink, "largest")]
                {
                    self.nearest_cut(&usage, role, cut.sides, name)?;
                    self.measured(cut, name)?;
                }
                require_total(*value, &usage.value, 0, "the sources send")
            }
            Answer::Infeasible { sides, imbalance } => self.stranded(sides, *imbalance),
            Answer::Unbounded { flows, source, arcs } => {
                self.feasible(flows)?;
                self.unlimited_path(*source, arcs)
            }
        }
    }

    /// A set with a surplus is the source side of a cut of negative capacity. One with a shortage
    /// is the sink side of a cut whose capacity is below what all the nodes together demand.
    fn stranded(&self, sides: &[Side], imbalance: Imbalance) -> Verdict {
        let (_, mut spare) = self.measure(sides)?;
        if imbalance == Imbalance::Surplus {
            spare += &self.balance.most(Less, &|node| self.balances_near(node, sides));
        } else {
            spare += &self.supplies.sum();
            spare += &self.balance.most(Greater, &|node| !self.balances_near(node, sides));
        }
        if spare.sign() != Less {
            let detail = format!("the set is not stranded: its border has {spare} to spare");
            return fault(Place::Problem, Condition::Witness, detail);
        }
        Ok(())
    }

    fn unlimited_path(&self, mut node: usize, arcs: &[usize]) -> Verdict {
        let limited = |at| fault(at, Condition::Witness, "it is on the path but has a limit");
        let pass = |node| self.node_capacity(node).map_or(Ok(()), |_| limited(at_node(node)));
        if self.roles[node] != Role::Source {
            let detail = "the path starts here, but it is no source";
            return fault(at_node(node), Condition::Structure, detail);
        }
        pass(node)?;
        for &arc in arcs {
            let capacity = self.capacity(arc, self.graph.ends(arc).0 != node);
            node = follow(self.graph, [true, self.undirected[arc]], arc, node)?;
            capacity.finite().map_or(Ok(()), |_| limited(at_arc(arc)))?;
            pass(node)?;
        }
        if self.roles[node] != Role::Sink {
            let detail = "the path ends here, but it is no sink";
            return fault(at_node(node), Condition::Structure, detail);
        }
        Ok(())
    }
}

/// Where an arc leads a path that has come to `node`, if `ways` let it go forward and backward.
pub(super) fn follow(graph: Graph, ways: [bool; 2], arc: usize, node: usize) -> Verdict<usize> {
    match graph.ends(arc) {
        (tail, head) if tail == node && ways[0] => Ok(head),
        (tail, head) if head == node && ways[1] => Ok(tail),
        _ => fault(at_arc(arc), Condition::Structure, "it does not start where the path has led"),
    }
}

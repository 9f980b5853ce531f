//! The checkers for a negative cycle and for a target that cannot be reached.

use std::cmp::Ordering::Less;

use arcwise_graph_core::Place;

use super::answer::{StatedPath, Witness};
use super::steps::Steps;
use crate::graph::{at_arc, at_node};
use crate::violation::{Condition, Verdict, fault};

impl Steps<'_> {
    /// A node of a cycle that is real and negative.
    pub(super) fn node_of_cycle(&self, cycle: &StatedPath) -> Verdict<usize> {
        let (first, last, length) = self.walk(cycle)?;
        if first != last {
            let detail = "the cycle ends here, not at its start";
            return fault(at_node(last), Condition::Structure, detail);
        }
        if length.sign() != Less {
            let detail = format!("the cycle's length is {length}, which is not negative");
            return fault(Place::Problem, Condition::Witness, detail);
        }
        Ok(first)
    }

    /// Confirms that a query from the sources, to `target` if there is one, has no answer.
    pub(super) fn check_witness(&self, target: Option<usize>, witness: &Witness) -> Verdict {
        let wrong = |place, detail| fault(place, Condition::Witness, detail);
        match (witness, target) {
            (Witness::Cycle(cycle), _) => match self.node_of_cycle(cycle)? {
                node if self.on_the_way(target)[node] => Ok(()),
                node => wrong(
                    at_node(node),
                    "it is on the cycle, but on no path that the query asks for",
                ),
            },
            (Witness::Reachable(_), None) => {
                wrong(Place::Problem, "a query without a target cannot be infeasible")
            }
            (Witness::Reachable(inside), Some(target)) if inside[target] => {
                wrong(at_node(target), "the target is in the reachable set")
            }
            (Witness::Reachable(inside), Some(_)) => {
                if let Some(source) = self.sources().find(|&source| !inside[source]) {
                    return wrong(at_node(source), "the reachable set lacks this source");
                }
                self.try_each(|step| match inside[step.from] && !inside[step.to] {
                    true => wrong(at_arc(step.arc), "it leaves the reachable set"),
                    false => Ok(()),
                })
            }
        }
    }
}

//! The checker for the least mean cycle, and for a graph without cycles.

use arcwise_graph_core::paths::MeanCycleOutcome;
use arcwise_graph_core::{Ids, Number, Place, SolveError, WeightedGraph};

use super::answer::StatedPath;
use super::steps::{Step, Steps};
use crate::exact::Exact;
use crate::graph::{Names, at_arc, at_node};
use crate::list::List;
use crate::violation::{Condition, Verdict, Violation, fault};

/// Confirms a cycle of least mean weight by its potentials, or by a topological order that there is
/// no cycle, in linear time. The arithmetic is exact, for floats too.
///
/// # Errors
/// The first condition that fails, with the arc or node at fault.
pub fn check_mean_cycle<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    outcome: &MeanCycleOutcome<W, I>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    let (names, steps) = (Names(graph.topology()), Steps::new(graph, &[])?);
    names.verdict(match outcome {
        Ok(answer) => {
            let cycle = StatedPath::new(&names, answer.cycle())?;
            List::of_column(answer.potential_column(), graph.node_count(), "potential", &at_node)
                .and_then(|potentials| steps.check_mean_cycle(&cycle, &potentials))
        }
        Err(SolveError::Infeasible(order)) => steps.check_order(&names.nodes(order.nodes())?),
        Err(other) => Err(Violation::no_answer(other)),
    })
}

impl Steps<'_> {
    fn check_mean_cycle(&self, cycle: &StatedPath, potentials: &List) -> Verdict {
        let (first, last, length) = self.walk(cycle)?;
        if first != last || cycle.arcs.is_empty() {
            return fault(at_node(last), Condition::Structure, "the arcs close no cycle here");
        }
        let count = Exact::from(cycle.arcs.len() as i128);
        self.try_each(|Step { arc, from, to, weight }| {
            let rise = potentials.at(to).exact() - &potentials.at(from).exact();
            let most = weight.exact() * &count - &length;
            if rise <= most {
                return Ok(());
            }
            let detail = format!("the potential rises by {rise}, where the mean allows {most}");
            fault(at_arc(arc), Condition::Optimality, detail)
        })
    }

    fn check_order(&self, order: &[usize]) -> Verdict {
        let mut places = vec![None; self.graph.node_count];
        order.iter().enumerate().for_each(|(place, &node)| places[node] = Some(place));
        if order.len() != places.len() || places.contains(&None) {
            return fault(Place::Problem, Condition::Shape, "the order must have each node once");
        }
        self.try_each(|step| match places[step.from] < places[step.to] {
            true => Ok(()),
            false => fault(at_arc(step.arc), Condition::Witness, "it does not lead forward"),
        })
    }
}

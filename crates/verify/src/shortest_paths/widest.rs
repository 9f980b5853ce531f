//! The checker for a widest path: the path is real, and no arc across the cut is wider.

use arcwise_graph_core::paths::{RouteQuery, WidestOutcome};
use arcwise_graph_core::{Ids, Number, Place, SolveError, WeightedGraph};

use super::answer::Witness;
use super::steps::Steps;
use crate::exact::Scalar;
use crate::graph::{Names, at_arc, at_node};
use crate::list::Entry;
use crate::violation::{Condition, Verdict, Violation, fault};

/// Confirms a widest path by its cut, or a reachable set without the target, in linear time.
///
/// # Errors
/// The first condition that fails, with the arc or node at fault.
pub fn check_widest<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    query: &RouteQuery<I>,
    outcome: &WidestOutcome<W, I>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    let (names, steps) = (Names(graph.topology()), Steps::new(graph, query.sources())?);
    let target = names.node(query.target())?;
    names.verdict(match outcome {
        Ok(path) => {
            let (nodes, arcs) = (names.nodes(path.nodes())?, names.arcs(path.arcs())?);
            let inside = names.members(path.source_side())?;
            let width = steps.width(target, &nodes, &arcs, Scalar::of(path.width()));
            width.and_then(|width| steps.check_cut(target, &inside, width))
        }
        Err(error @ SolveError::Infeasible(_)) => {
            steps.check_witness(Some(target), &Witness::new(&names, error)?)
        }
        Err(other) => Err(Violation::no_answer(other)),
    })
}

impl Steps<'_> {
    /// The least weight on a path from a source to the target that is real and reports that.
    fn width(
        &self,
        target: usize,
        nodes: &[usize],
        arcs: &[usize],
        reported: Scalar,
    ) -> Verdict<Entry<'_>> {
        let weights = arcs.iter().zip(nodes.windows(2));
        let weights = weights.map(|(&arc, ends)| self.weight(arc, ends[0], ends[1]));
        let least = weights.collect::<Verdict<Vec<_>>>()?.into_iter().min_by(|a, b| a.compare(*b));
        let Some(width) = least.filter(|_| nodes.len() == arcs.len() + 1) else {
            let detail = "the path must have an arc, and one node more than it has arcs";
            return fault(Place::Problem, Condition::Shape, detail);
        };
        if !self.is_source[nodes[0]] || nodes[arcs.len()] != target {
            let detail = "the path does not lead from a source to the target";
            return fault(Place::Problem, Condition::Structure, detail);
        }
        if reported.exact() != Some(width.exact()) {
            let detail = format!("the path's least weight is {}, not {reported}", width.exact());
            return fault(Place::Problem, Condition::Objective, detail);
        }
        Ok(width)
    }

    fn check_cut(&self, target: usize, inside: &[bool], width: Entry) -> Verdict {
        let stray = self.sources().find(|&source| !inside[source]);
        if let Some(node) = stray.or(inside[target].then_some(target)) {
            return fault(
                at_node(node),
                Condition::Optimality,
                "it is on the wrong side of the cut",
            );
        }
        self.try_each(|step| {
            if inside[step.from] && !inside[step.to] && step.weight.compare(width).is_gt() {
                let detail = "it crosses the cut, and is wider than the path";
                return fault(at_arc(step.arc), Condition::Optimality, detail);
            }
            Ok(())
        })
    }
}

//! Checks spanning forests, the ranges of weights over which one stays optimal, and arborescences.

mod arborescence;
mod boruvka;
mod checker;
mod merges;
mod problem;
mod ranges;
mod statement;
#[cfg(test)]
mod tests;

pub use arcwise_graph_core::Sense;
use arcwise_graph_core::forest::{Forest, ForestOutcome, WeightRanges};
use arcwise_graph_core::{Ids, Limits, Number, Place, WeightedGraph};

pub use self::arborescence::check_arborescence;
use self::problem::{Answer, Problem};
use self::ranges::StatedRange;
use crate::exact::Scalar;
use crate::graph::Names;
use crate::lp::{Clock, LpError, LpResult, Program};
use crate::violation::{Condition, Violation, fault};

/// Confirms that a forest spans each component and is optimal in the sense that it states: no
/// other edge is better than the worst edge on the forest's path between its ends.
///
/// The sense is the answer's own. If the answer comes from elsewhere, use [`check_answer`], which is
/// told the sense.
///
/// Any optimal forest passes, however its ties were broken. A float total may be off by 1e-12 of
/// its size; all else is exact.
///
/// # Errors
/// The first condition that fails, with the edge or node at fault.
///
/// ```
/// use arcwise_graph_core::forest::Forest;
/// use arcwise_graph_core::{ArcId, Sense, WeightedGraph};
/// use arcwise_verify::{Place, mst::check};
///
/// let graph = WeightedGraph::undirected(3, [(0, 1, 4), (1, 2, 5), (0, 2, 9)])?;
/// let answer = |edges: [usize; 2]| Forest::new(&graph, Sense::Minimize, edges.map(ArcId::new));
/// check(&graph, &Ok(answer([0, 1])?))?;
/// let fault = check(&graph, &Ok(answer([0, 2])?)).unwrap_err();
/// assert_eq!(fault.place(), &Place::Arc(ArcId::new(1)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn check<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    outcome: &ForestOutcome<W, I>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    let forest = outcome.as_ref().map_err(Violation::no_answer)?;
    check_answer(graph, forest.sense(), forest)
}

/// [`check`] for a plain forest, which must be optimal in the `sense` that the caller asked for.
///
/// # Errors
/// As for [`check`].
pub fn check_answer<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    sense: Sense,
    forest: &Forest<W, I>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    let names = Names(graph.topology());
    names.verdict(Problem::new(graph, sense).check(&Answer::new(&names, sense, forest)?))
}

/// Confirms that `forest` is optimal in `sense`, and that each edge's range and rival are right:
/// the forest stays optimal within the range, and not beyond it. It takes O(m log m) time.
///
/// # Errors
/// The first condition that fails, with the edge or node at fault.
pub fn check_ranges<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    sense: Sense,
    forest: &Forest<W, I>,
    ranges: &WeightRanges<W, I>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    let names = Names(graph.topology());
    if ranges.ranges().len() != graph.arc_count() {
        return fault(Place::Problem, Condition::Shape, "there is not one range for each edge");
    }
    names.same_arcs(ranges.ranges().map(|(edge, _)| edge))?;
    let mut stated = Vec::with_capacity(graph.arc_count());
    for (edge, range) in ranges.ranges() {
        let rival = ranges.rival(edge).map(|rival| names.arc(rival)).transpose()?;
        let ends = [range.lowest(), range.highest()].map(|end| end.map(Scalar::of));
        stated.push(StatedRange { ends, rival });
    }
    let answer = Answer::new(&names, sense, forest)?;
    names.verdict(Problem::new(graph, sense).check_ranges(&answer, &stated))
}

/// The problem as a linear program whose optimal value is the weight of an optimal forest.
///
/// Column `j` is the share of the edge in position `j`. After those, each nested component has a
/// column that counts the edges inside it, at most its nodes less one and exactly that for a whole
/// component of the graph. Its row adds up the counts of its two parts and the edges between them.
///
/// # Errors
/// The program would be too large.
pub fn to_lp<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    sense: Sense,
) -> LpResult<I, Program<I::Node, I::Arc>> {
    Names(graph.topology()).program(Problem::new(graph, sense).to_lp())
}

/// Confirms a forest's weight by way of [`to_lp`]: checks that its edges are a feasible point, solves
/// the program from scratch, and compares the objectives. Where weights tie, edges that form no
/// forest can be an optimal point too; [`check`] rules those out.
///
/// The sense is the answer's own; [`check_answer_lp`] is told the sense.
///
/// # Errors
/// The row, column or objective that differs and by how much, or why there is no verdict.
pub fn check_lp<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    outcome: &ForestOutcome<W, I>,
    limits: &Limits,
) -> Result<(), LpError<I::Node, I::Arc>> {
    let forest = outcome.as_ref().map_err(Violation::no_answer)?;
    check_answer_lp(graph, forest.sense(), forest, limits)
}

/// [`check_lp`] for a plain forest, which must be optimal in the `sense` that the caller asked for.
///
/// # Errors
/// As for [`check_lp`].
pub fn check_answer_lp<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    sense: Sense,
    forest: &Forest<W, I>,
    limits: &Limits,
) -> Result<(), LpError<I::Node, I::Arc>> {
    let (names, clock) = (Names(graph.topology()), Clock::start(limits));
    let answer = Answer::new(&names, sense, forest)?;
    names.lp_verdict(Problem::new(graph, sense).check_lp(&answer, &clock))
}

//! Checks shortest paths, and states them as linear programs.
//!
//! Every checker honours the graph's zones: a path may leave a zone only if it starts there, and
//! never returns to a zone that is a source.

mod all_pairs;
mod answer;
mod hierarchy;
mod hop_limited;
mod implicit;
mod labels;
mod mean_cycle;
mod pairs;
mod programs;
mod ranked;
mod route;
mod statement;
mod steps;
mod table;
mod tree;
mod widest;
mod witness;

use arcwise_graph_core::paths::{
    DistanceTable, HopLimitedPaths, NegativeCycle, PathError, PathTree, Route, RouteOutcome,
    RouteQuery, Schedule, TableOutcome, TreeOutcome, TreeQuery,
};
use arcwise_graph_core::{Ids, Number, SolveError, WeightedGraph};

use self::answer::{Labelled, StatedPath, StatedRoute, Table, Timetable, Tree, Witness};
pub use self::hierarchy::check_hierarchy;
pub use self::implicit::check_search;
pub use self::mean_cycle::check_mean_cycle;
pub use self::pairs::{check_pairs, check_pairs_by_hierarchy};
pub use self::ranked::check_ranked;
pub use self::statement::{
    check_all_pairs_lp, check_lp, check_route_lp, route_to_distance_lp, route_to_lp,
    to_distance_lp, to_lp,
};
use self::steps::Steps;
pub use self::table::check_many_to_many;
pub use self::widest::check_widest;
use crate::exact::Scalar;
use crate::graph::Names;
use crate::violation::{Checked, Violation};

/// Confirms a tree of shortest paths, or a negative cycle that a source reaches, in linear time.
/// The arithmetic is exact, for floats too.
///
/// # Errors
/// The first condition that fails, with the arc or node at fault.
///
/// ```
/// use arcwise_graph_core::paths::{PathTree, TreeQuery};
/// use arcwise_graph_core::WeightedGraph;
/// use arcwise_verify::{Place, shortest_paths::check};
///
/// let graph = WeightedGraph::directed(2, [(0, 1, 4_u32), (0, 1, 9)])?;
/// let answer = |arc: usize, distance| {
///     let reached = [(0.into(), None), (1.into(), Some(arc.into()))];
///     PathTree::new(&graph, reached, &[0, distance].into_iter().collect())
/// };
/// let query = TreeQuery::new(0);
/// check(&graph, &query, &Ok(answer(0, 4)?))?;
/// let violation = check(&graph, &query, &Ok(answer(1, 9)?)).unwrap_err();
/// assert_eq!(violation.place(), &Place::Arc(0.into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn check<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    query: &TreeQuery<W, I>,
    outcome: &TreeOutcome<W, I>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    match outcome {
        Ok(tree) => check_answer(graph, query, tree),
        Err(error) => check_error(graph, query.sources(), None, error),
    }
}

/// [`check`] for a plain answer.
///
/// # Errors
/// As for [`check`].
pub fn check_answer<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    query: &TreeQuery<W, I>,
    tree: &PathTree<W, I>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    let names = Names(graph.topology());
    let (steps, tree) = (Steps::new(graph, query.sources())?, Tree::new(&names, tree)?);
    names.verdict(steps.check_tree(&tree, query.radius().map(Scalar::of)))
}

/// Confirms a tree of longest paths, as [`check`] does one of shortest paths.
///
/// # Errors
/// The first condition that fails, with the arc or node at fault.
pub fn check_longest<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    query: &TreeQuery<W, I>,
    outcome: &TreeOutcome<W, I>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    check_longest_answer(graph, query, outcome.as_ref().map_err(Violation::no_answer)?)
}

/// [`check_longest`] for a plain answer.
///
/// # Errors
/// As for [`check_longest`].
pub fn check_longest_answer<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    query: &TreeQuery<W, I>,
    tree: &PathTree<W, I>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    let names = Names(graph.topology());
    let (steps, tree) = (Steps::new(graph, query.sources())?, Tree::new(&names, tree)?);
    names.verdict(steps.check_longest(tree))
}

/// Confirms a shortest route, a reachable set without the target, or a negative cycle between a
/// source and the target, in linear time. The arithmetic is exact, for floats too.
///
/// # Errors
/// The first condition that fails, with the arc or node at fault.
pub fn check_route<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    query: &RouteQuery<I>,
    outcome: &RouteOutcome<W, I>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    match outcome {
        Ok(route) => check_route_answer(graph, query, route),
        Err(error) => check_error(graph, query.sources(), Some(query.target()), error),
    }
}

/// [`check_route`] for a plain answer.
///
/// # Errors
/// As for [`check_route`].
pub fn check_route_answer<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    query: &RouteQuery<I>,
    route: &Route<W, I>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    check_guided(graph, query, route, None)
}

/// Confirms the outcome of A*, whose proof is the route together with the estimates.
///
/// Any estimates may be given, for a wrong route never passes. A right one is sure to pass if they
/// are those that guided the search, and none falls along an arc by more than its weight. To keep
/// rounding from breaking that, scale float estimates down a little.
///
/// # Errors
/// The first condition that fails, with the arc or node at fault.
pub fn check_a_star<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    query: &RouteQuery<I>,
    outcome: &RouteOutcome<W, I>,
    estimate: impl FnMut(I::Node) -> W,
) -> Result<(), Violation<I::Node, I::Arc>> {
    match outcome {
        Ok(route) => check_a_star_answer(graph, query, route, estimate),
        Err(error) => check_error(graph, query.sources(), Some(query.target()), error),
    }
}

/// [`check_a_star`] for a plain answer.
///
/// # Errors
/// As for [`check_a_star`].
pub fn check_a_star_answer<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    query: &RouteQuery<I>,
    route: &Route<W, I>,
    mut estimate: impl FnMut(I::Node) -> W,
) -> Result<(), Violation<I::Node, I::Arc>> {
    let rest =
        |node| Scalar::of(if node == query.target() { W::default() } else { estimate(node) });
    check_guided(graph, query, route, Some(graph.topology().nodes().map(rest).collect()))
}

/// Confirms the shortest paths of at most `max_arcs` arcs from the query's sources. It looks at
/// each label's arcs once, and the arithmetic is exact.
///
/// # Errors
/// The first condition that fails, with the arc or node at fault.
pub fn check_hop_limited<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    query: &TreeQuery<W, I>,
    max_arcs: usize,
    outcome: &Result<HopLimitedPaths<W, I>, PathError<W, I>>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    let paths = outcome.as_ref().map_err(Violation::no_answer)?;
    check_hop_limited_answer(graph, query, max_arcs, paths)
}

/// [`check_hop_limited`] for a plain answer.
///
/// # Errors
/// As for [`check_hop_limited`].
pub fn check_hop_limited_answer<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    query: &TreeQuery<W, I>,
    max_arcs: usize,
    paths: &HopLimitedPaths<W, I>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    let names = Names(graph.topology());
    let steps = Steps::new(graph, query.sources())?;
    names.verdict(steps.check_hop_limited(&Labelled::new(&names, paths)?, max_arcs))
}

/// Confirms a table of all pairs, or a negative cycle, in time linear in the graph for each row.
/// The arithmetic is exact, for floats too.
///
/// # Errors
/// The first condition that fails, with the arc or node at fault.
pub fn check_all_pairs<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    outcome: &TableOutcome<W, I>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    match outcome {
        Ok(table) => check_all_pairs_answer(graph, table),
        Err(SolveError::Unbounded(cycle)) => check_negative_cycle(graph, cycle),
        Err(other) => Err(Violation::no_answer(other)),
    }
}

/// [`check_all_pairs`] for a plain answer.
///
/// # Errors
/// As for [`check_all_pairs`].
pub fn check_all_pairs_answer<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    table: &DistanceTable<W, I>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    let names = Names(graph.topology());
    let cells = Table::of_all_pairs(&names, table)?;
    names.verdict(Steps::new(graph, &[])?.check_all_pairs(&cells))?;
    // A table that has trees takes its paths from them.
    let mut trees = graph.topology().nodes().zip(table.trees());
    trees.try_for_each(|(source, tree)| check_answer(graph, &TreeQuery::new(source), tree))
}

/// Confirms every earliest and latest time of a project, and its critical path, in linear time.
///
/// # Errors
/// The first condition that fails, with the arc or node at fault.
pub fn check_schedule<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    outcome: &Result<Schedule<W, I>, PathError<W, I>>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    check_schedule_answer(graph, outcome.as_ref().map_err(Violation::no_answer)?)
}

/// [`check_schedule`] for a plain answer.
///
/// # Errors
/// As for [`check_schedule`].
pub fn check_schedule_answer<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    schedule: &Schedule<W, I>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    let names = Names(graph.topology());
    names.verdict(Steps::new(graph, &[])?.check_schedule(Timetable::new(&names, schedule)?))
}

/// Confirms that `cycle` is a cycle of the graph, passes no zone, and has a negative length.
///
/// # Errors
/// The first condition that fails, with the arc or node at fault.
pub fn check_negative_cycle<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    cycle: &NegativeCycle<W, I>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    let names = Names(graph.topology());
    let cycle = StatedPath::new(&names, cycle.path())?;
    names.verdict(Steps::new(graph, &[])?.node_of_cycle(&cycle).map(drop))
}

fn check_guided<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    query: &RouteQuery<I>,
    route: &Route<W, I>,
    estimates: Option<Vec<Scalar>>,
) -> Checked<I> {
    let names = Names(graph.topology());
    let (steps, target) = (Steps::new(graph, query.sources())?, names.node(query.target())?);
    names.verdict(steps.check_route(target, &StatedRoute::new(&names, route)?, estimates))
}

fn check_error<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    sources: &[I::Node],
    target: Option<I::Node>,
    error: &PathError<W, I>,
) -> Checked<I> {
    let (names, steps) = (Names(graph.topology()), Steps::new(graph, sources)?);
    let target = target.map(|target| names.node(target)).transpose()?;
    names.verdict(steps.check_witness(target, &Witness::new(&names, error)?))
}

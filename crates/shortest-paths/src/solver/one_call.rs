//! One function for each query, for callers who ask only once.

use arcwise_graph_core::paths::{PathTree, RouteOutcome, RouteQuery, TreeOutcome, TreeQuery};
use arcwise_graph_core::{Ids, Number, WeightedGraph};

use super::Solver;
use crate::options::Options;

/// A shortest path from `source` to each node that it reaches.
///
/// # Errors
/// `Unbounded` if the source reaches a negative cycle; `Invalid` if it is not a node, or if a
/// distance is past the range of its type.
pub fn shortest_paths<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    source: impl Into<I::Node>,
) -> TreeOutcome<W, I> {
    let mut tree = PathTree::blank(graph);
    Solver::new(graph)
        .write_tree(&[source.into()], None, &Options::default(), &mut tree)
        .map(|()| tree)
}

/// [`shortest_paths`] from many sources, within a radius, or by a chosen method.
pub fn shortest_paths_with<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    query: &TreeQuery<W, I>,
    options: &Options,
) -> TreeOutcome<W, I> {
    Solver::new(graph).solve_with(query, options)
}

/// A shortest path from `source` to `target`. Without negative weights, the search ends there.
///
/// # Errors
/// `Infeasible` if there is no path; `Unbounded` if a negative cycle lies between the two.
///
/// ```
/// use arcwise_shortest_paths::{SolveError, WeightedGraph, shortest_route};
///
/// let graph = WeightedGraph::directed(3, [(0, 1, 0.5_f64), (1, 2, -2.0)])?;
/// assert_eq!(shortest_route(&graph, 0, 2)?.length(), -1.5);
/// assert!(matches!(shortest_route(&graph, 2, 0), Err(SolveError::Infeasible(_))));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn shortest_route<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    source: impl Into<I::Node>,
    target: impl Into<I::Node>,
) -> RouteOutcome<W, I> {
    Solver::new(graph).route(&RouteQuery::new(source, target))
}

/// [`shortest_route`] from many sources, or by a chosen method.
pub fn shortest_route_with<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    query: &RouteQuery<I>,
    options: &Options,
) -> RouteOutcome<W, I> {
    Solver::new(graph).route_with(query, options)
}

/// [`shortest_route`] guided by an `estimate` of each node's distance to the target, which must
/// never be too high. See [`Solver::a_star_with`].
pub fn a_star<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    source: impl Into<I::Node>,
    target: impl Into<I::Node>,
    estimate: impl FnMut(I::Node) -> W,
) -> RouteOutcome<W, I> {
    Solver::new(graph).a_star_with(&RouteQuery::new(source, target), estimate, &Options::default())
}

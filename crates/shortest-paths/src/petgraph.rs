//! The one-call functions for petgraph graphs. Each copies the graph and answers in its own ids.
//! For many queries, make the copy with [`WeightedGraph::from_petgraph`] and keep a [`Solver`].
//! For one short route on a large graph, [`route_in_place`] makes no copy.
//!
//! `weight` is called once for each direction in which an edge can be followed, with the edge as
//! `edges(node)` gives it. So on an undirected graph a weight or a filter may depend on which end is
//! the `target`, as in petgraph's own algorithms.
//!
//! ```
//! use arcwise_shortest_paths::petgraph::shortest_paths;
//!
//! let mut roads = petgraph::Graph::<&str, u32>::new();
//! let (depot, shop) = (roads.add_node("depot"), roads.add_node("shop"));
//! let road = roads.add_edge(depot, shop, 12);
//! let tree = shortest_paths(&roads, depot, |edge| *edge.weight())?;
//! assert_eq!(tree.distance(shop), Some(12));
//! assert_eq!(tree.parent(shop), Some((road, depot)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod further;

use std::cell::RefCell;
use std::hash::Hash;

use arcwise_graph_core::machinery::far_end;
use arcwise_graph_core::paths::{
    DistanceTable, HopLimitedPaths, NegativeCycle, PathError, RouteOutcome, RouteQuery, Schedule,
    SearchOutcome, TableQuery, TreeOutcome, TreeQuery,
};
use arcwise_graph_core::{Number, Petgraph, PetgraphIds, WeightedGraph};

pub use self::further::*;
use crate::options::Options;
use crate::questions::implicit;
use crate::solver::Solver;

/// An answer in the ids of `G`, with the copy of the graph that some of its methods take.
pub type WithGraph<T, W, G> =
    Result<(T, WeightedGraph<W, PetgraphIds<G>>), PathError<W, PetgraphIds<G>>>;

type Outcome<T, W, G> = Result<T, PathError<W, PetgraphIds<G>>>;

/// See [`crate::shortest_paths`].
pub fn shortest_paths<G: Petgraph, W: Number>(
    graph: G,
    source: G::NodeId,
    weight: impl FnMut(G::EdgeRef) -> W,
) -> TreeOutcome<W, PetgraphIds<G>> {
    crate::solver::shortest_paths(&WeightedGraph::from_petgraph(graph, weight)?, source)
}

/// See [`Solver::solve_with`].
pub fn shortest_paths_with<G: Petgraph, W: Number>(
    graph: G,
    query: &TreeQuery<W, PetgraphIds<G>>,
    weight: impl FnMut(G::EdgeRef) -> W,
    options: &Options,
) -> TreeOutcome<W, PetgraphIds<G>> {
    Solver::new(&WeightedGraph::from_petgraph(graph, weight)?).solve_with(query, options)
}

/// See [`crate::shortest_route`].
pub fn shortest_route<G: Petgraph, W: Number>(
    graph: G,
    source: G::NodeId,
    target: G::NodeId,
    weight: impl FnMut(G::EdgeRef) -> W,
) -> RouteOutcome<W, PetgraphIds<G>> {
    shortest_route_with(graph, &RouteQuery::new(source, target), weight, &Options::default())
}

/// See [`Solver::route_with`].
pub fn shortest_route_with<G: Petgraph, W: Number>(
    graph: G,
    query: &RouteQuery<PetgraphIds<G>>,
    weight: impl FnMut(G::EdgeRef) -> W,
    options: &Options,
) -> RouteOutcome<W, PetgraphIds<G>> {
    Solver::new(&WeightedGraph::from_petgraph(graph, weight)?).route_with(query, options)
}

/// A route that costs what its search touches, however large the graph. It is [`implicit::dijkstra`]
/// over the nodes, so no weight may be negative. [`shortest_route`] takes any weights, and so must
/// read them all.
pub fn route_in_place<G: Petgraph<NodeId: Hash>, W: Number>(
    graph: G,
    source: G::NodeId,
    target: G::NodeId,
    weight: impl FnMut(G::EdgeRef) -> W,
) -> SearchOutcome<G::NodeId, W> {
    route_in_place_with(graph, source, target, weight, |_| W::default(), &Options::default())
}

/// [`route_in_place`] with estimates and limits. See [`implicit::a_star_with`].
pub fn route_in_place_with<G: Petgraph<NodeId: Hash>, W: Number>(
    graph: G,
    source: G::NodeId,
    target: G::NodeId,
    weight: impl FnMut(G::EdgeRef) -> W,
    mut estimate: impl FnMut(G::NodeId) -> W,
    options: &Options,
) -> SearchOutcome<G::NodeId, W> {
    // Each node's iterator borrows the one closure in turn.
    let weight = &RefCell::new(weight);
    let steps = |&node: &G::NodeId| {
        graph.edges(node).map(move |edge| (far_end::<G>(edge, node), weight.borrow_mut()(edge)))
    };
    implicit::a_star_with(&source, steps, |&node| estimate(node), |&node| node == target, options)
}

/// See [`crate::a_star`].
pub fn a_star<G: Petgraph, W: Number>(
    graph: G,
    source: G::NodeId,
    target: G::NodeId,
    weight: impl FnMut(G::EdgeRef) -> W,
    estimate: impl FnMut(G::NodeId) -> W,
) -> RouteOutcome<W, PetgraphIds<G>> {
    a_star_with(graph, &RouteQuery::new(source, target), weight, estimate, &Options::default())
}

/// See [`Solver::a_star_with`].
pub fn a_star_with<G: Petgraph, W: Number>(
    graph: G,
    query: &RouteQuery<PetgraphIds<G>>,
    weight: impl FnMut(G::EdgeRef) -> W,
    estimate: impl FnMut(G::NodeId) -> W,
    options: &Options,
) -> RouteOutcome<W, PetgraphIds<G>> {
    Solver::new(&WeightedGraph::from_petgraph(graph, weight)?).a_star_with(query, estimate, options)
}

/// See [`crate::negative_cycle`].
pub fn negative_cycle<G: Petgraph, W: Number>(
    graph: G,
    weight: impl FnMut(G::EdgeRef) -> W,
) -> Outcome<Option<NegativeCycle<W, PetgraphIds<G>>>, W, G> {
    negative_cycle_with(graph, weight, &Options::default())
}

/// See [`Solver::negative_cycle_with`].
pub fn negative_cycle_with<G: Petgraph, W: Number>(
    graph: G,
    weight: impl FnMut(G::EdgeRef) -> W,
    options: &Options,
) -> Outcome<Option<NegativeCycle<W, PetgraphIds<G>>>, W, G> {
    Solver::new(&WeightedGraph::from_petgraph(graph, weight)?).negative_cycle_with(options)
}

/// See [`crate::hop_limited_paths`].
pub fn hop_limited_paths<G: Petgraph, W: Number>(
    graph: G,
    source: G::NodeId,
    max_arcs: usize,
    weight: impl FnMut(G::EdgeRef) -> W,
) -> Outcome<HopLimitedPaths<W, PetgraphIds<G>>, W, G> {
    hop_limited_paths_with(graph, &TreeQuery::new(source), max_arcs, weight, &Options::default())
}

/// See [`Solver::hop_limited_paths_with`].
pub fn hop_limited_paths_with<G: Petgraph, W: Number>(
    graph: G,
    query: &TreeQuery<W, PetgraphIds<G>>,
    max_arcs: usize,
    weight: impl FnMut(G::EdgeRef) -> W,
    options: &Options,
) -> Outcome<HopLimitedPaths<W, PetgraphIds<G>>, W, G> {
    Solver::new(&WeightedGraph::from_petgraph(graph, weight)?)
        .hop_limited_paths_with(query, max_arcs, options)
}

/// See [`crate::longest_paths`].
pub fn longest_paths<G: Petgraph, W: Number>(
    graph: G,
    source: G::NodeId,
    weight: impl FnMut(G::EdgeRef) -> W,
) -> TreeOutcome<W, PetgraphIds<G>> {
    longest_paths_with(graph, &TreeQuery::new(source), weight, &Options::default())
}

/// See [`Solver::longest_paths_with`].
pub fn longest_paths_with<G: Petgraph, W: Number>(
    graph: G,
    query: &TreeQuery<W, PetgraphIds<G>>,
    weight: impl FnMut(G::EdgeRef) -> W,
    options: &Options,
) -> TreeOutcome<W, PetgraphIds<G>> {
    Solver::new(&WeightedGraph::from_petgraph(graph, weight)?).longest_paths_with(query, options)
}

/// See [`crate::critical_path`]. The copy is for [`Schedule::arc_timing`].
pub fn critical_path<G: Petgraph, W: Number>(
    graph: G,
    duration: impl FnMut(G::EdgeRef) -> W,
) -> WithGraph<Schedule<W, PetgraphIds<G>>, W, G> {
    critical_path_with(graph, duration, &Options::default())
}

/// See [`Solver::critical_path_with`].
pub fn critical_path_with<G: Petgraph, W: Number>(
    graph: G,
    duration: impl FnMut(G::EdgeRef) -> W,
    options: &Options,
) -> WithGraph<Schedule<W, PetgraphIds<G>>, W, G> {
    let copy = WeightedGraph::from_petgraph(graph, duration)?;
    let answer = Solver::new(&copy).critical_path_with(options)?;
    Ok((answer, copy))
}

/// See [`crate::all_pairs`]. The copy is for [`DistanceTable::path`].
pub fn all_pairs<G: Petgraph, W: Number>(
    graph: G,
    weight: impl FnMut(G::EdgeRef) -> W,
) -> WithGraph<DistanceTable<W, PetgraphIds<G>>, W, G> {
    all_pairs_with(graph, weight, &Options::default())
}

/// See [`Solver::all_pairs_with`].
pub fn all_pairs_with<G: Petgraph, W: Number>(
    graph: G,
    weight: impl FnMut(G::EdgeRef) -> W,
    options: &Options,
) -> WithGraph<DistanceTable<W, PetgraphIds<G>>, W, G> {
    let copy = WeightedGraph::from_petgraph(graph, weight)?;
    let answer = Solver::new(&copy).all_pairs_with(options)?;
    Ok((answer, copy))
}

/// See [`crate::many_to_many`]. The copy is for [`DistanceTable::path`].
pub fn many_to_many<G: Petgraph, W: Number>(
    graph: G,
    sources: impl IntoIterator<Item = G::NodeId>,
    targets: impl IntoIterator<Item = G::NodeId>,
    weight: impl FnMut(G::EdgeRef) -> W,
) -> WithGraph<DistanceTable<W, PetgraphIds<G>>, W, G> {
    many_to_many_with(graph, &TableQuery::new(sources, targets), weight, &Options::default())
}

/// See [`Solver::many_to_many_with`].
pub fn many_to_many_with<G: Petgraph, W: Number>(
    graph: G,
    query: &TableQuery<PetgraphIds<G>>,
    weight: impl FnMut(G::EdgeRef) -> W,
    options: &Options,
) -> WithGraph<DistanceTable<W, PetgraphIds<G>>, W, G> {
    let copy = WeightedGraph::from_petgraph(graph, weight)?;
    let answer = Solver::new(&copy).many_to_many_with(query, options)?;
    Ok((answer, copy))
}

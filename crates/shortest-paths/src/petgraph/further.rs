//! Ranked paths, widest paths and mean cycles on petgraph graphs.

use arcwise_graph_core::paths::{
    MeanCycleOutcome, PathError, RankedOutcome, RankedQuery, RouteQuery, WidestOutcome,
};
use arcwise_graph_core::{Number, Petgraph, PetgraphIds, WeightedGraph};

use crate::options::Options;
use crate::questions::{self, LooplessPaths};
use crate::solver::Solver;

type Lazy<W, I> = Result<LooplessPaths<W, I>, PathError<W, I>>;

/// See [`crate::k_shortest_paths`].
pub fn k_shortest_paths<G: Petgraph, W: Number>(
    graph: G,
    source: G::NodeId,
    target: G::NodeId,
    count: usize,
    weight: impl FnMut(G::EdgeRef) -> W,
) -> RankedOutcome<W, PetgraphIds<G>> {
    let query = RankedQuery::new(source, target).with_count(count);
    ranked_paths_with(graph, &query, weight, &Options::default())
}

/// See [`crate::tied_shortest_paths`].
pub fn tied_shortest_paths<G: Petgraph, W: Number>(
    graph: G,
    source: G::NodeId,
    target: G::NodeId,
    weight: impl FnMut(G::EdgeRef) -> W,
) -> RankedOutcome<W, PetgraphIds<G>> {
    let query = RankedQuery::new(source, target).ties_only();
    ranked_paths_with(graph, &query, weight, &Options::default())
}

/// See [`Solver::ranked_paths_with`].
pub fn ranked_paths_with<G: Petgraph, W: Number>(
    graph: G,
    query: &RankedQuery<PetgraphIds<G>>,
    weight: impl FnMut(G::EdgeRef) -> W,
    options: &Options,
) -> RankedOutcome<W, PetgraphIds<G>> {
    Solver::new(&WeightedGraph::from_petgraph(graph, weight)?).ranked_paths_with(query, options)
}

/// See [`crate::loopless_paths`].
pub fn loopless_paths<G: Petgraph, W: Number>(
    graph: G,
    source: G::NodeId,
    target: G::NodeId,
    weight: impl FnMut(G::EdgeRef) -> W,
) -> Lazy<W, PetgraphIds<G>> {
    loopless_paths_with(graph, &RankedQuery::new(source, target), weight, &Options::default())
}

/// See [`Solver::loopless_paths_with`].
pub fn loopless_paths_with<G: Petgraph, W: Number>(
    graph: G,
    query: &RankedQuery<PetgraphIds<G>>,
    weight: impl FnMut(G::EdgeRef) -> W,
    options: &Options,
) -> Lazy<W, PetgraphIds<G>> {
    Solver::new(&WeightedGraph::from_petgraph(graph, weight)?).loopless_paths_with(query, options)
}

/// See [`crate::widest_path`].
pub fn widest_path<G: Petgraph, W: Number>(
    graph: G,
    source: G::NodeId,
    target: G::NodeId,
    weight: impl FnMut(G::EdgeRef) -> W,
) -> WidestOutcome<W, PetgraphIds<G>> {
    widest_path_with(graph, &RouteQuery::new(source, target), weight, &Options::default())
}

/// See [`crate::widest_path_with`].
pub fn widest_path_with<G: Petgraph, W: Number>(
    graph: G,
    query: &RouteQuery<PetgraphIds<G>>,
    weight: impl FnMut(G::EdgeRef) -> W,
    options: &Options,
) -> WidestOutcome<W, PetgraphIds<G>> {
    questions::widest_path_with(&WeightedGraph::from_petgraph(graph, weight)?, query, options)
}

/// See [`crate::least_mean_cycle`].
pub fn least_mean_cycle<G: Petgraph, W: Number>(
    graph: G,
    weight: impl FnMut(G::EdgeRef) -> W,
) -> MeanCycleOutcome<W, PetgraphIds<G>> {
    least_mean_cycle_with(graph, weight, &Options::default())
}

/// See [`crate::least_mean_cycle_with`].
pub fn least_mean_cycle_with<G: Petgraph, W: Number>(
    graph: G,
    weight: impl FnMut(G::EdgeRef) -> W,
    options: &Options,
) -> MeanCycleOutcome<W, PetgraphIds<G>> {
    questions::least_mean_cycle_with(&WeightedGraph::from_petgraph(graph, weight)?, options)
}

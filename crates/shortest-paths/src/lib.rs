//! Shortest paths that are exact for integer and float weights, and come with their proof.
//!
#![doc = include_str!("guide.md")]

mod choice;
mod methods;
mod options;
#[cfg(feature = "petgraph")]
pub mod petgraph;
mod questions;
mod solver;

pub use arcwise_graph_core::paths::{
    DistanceTable, Hierarchy, HopLimitedPaths, NegativeCycle, PairDistances, PairsOutcome,
    PairsQuery, Path, PathError, PathTree, ReachableSet, Route, RouteOutcome, RouteQuery, Schedule,
    TableOutcome, TableQuery, TableSummary, Timing, TreeOutcome, TreeQuery,
};
pub use arcwise_graph_core::paths::{
    MeanCycle, MeanCycleError, MeanCycleOutcome, RankedOutcome, RankedPaths, RankedQuery,
    TopologicalOrder, WidestOutcome, WidestPath,
};
pub use arcwise_graph_core::{
    ArcId, Cause, Column, ColumnIter, Dense, Direction, Ids, InputError, Limits, Never, NodeId,
    Number, Place, Progress, SolveError, Statistics, Stopped, Topology, WeightedGraph, Wide,
};
#[cfg(feature = "petgraph")]
pub use arcwise_graph_core::{GraphIds, Petgraph, PetgraphIds};
pub use options::{Algorithm, Options};
pub use questions::implicit;
pub use questions::{
    LooplessPaths, k_shortest_paths, least_mean_cycle, least_mean_cycle_with, loopless_paths,
    tied_shortest_paths, widest_path, widest_path_with,
};
pub use questions::{
    Router, all_pairs, all_pairs_summary, all_pairs_with, contract, contract_with, critical_path,
    hop_limited_paths, longest_paths, many_to_many, many_to_many_with, negative_cycle,
    pair_distances, project_graph, recontract, recontract_with,
};
pub use solver::{
    PreparedGraph, Solver, a_star, shortest_paths, shortest_paths_with, shortest_route,
    shortest_route_with,
};

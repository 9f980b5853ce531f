//! Maximum flows and minimum cuts, each with its proof.
//!
#![doc = include_str!("../GUIDE.md")]

mod choice;
mod methods;
mod options;
#[cfg(feature = "petgraph")]
pub mod petgraph;
mod questions;
mod solver;

pub use arcwise_graph_core::max_flow::{
    Bounds, Circulation, CirculationOutcome, Cut, CutFlows, CutOutcome, CutTree, FlowNetwork, Grid,
    MaxFlow, MaxFlowError, MaxFlowOutcome, Role, Side, StrandedNodes, UnboundedPath,
};
pub use arcwise_graph_core::min_cost_flow::{Imbalance, Network};
pub use arcwise_graph_core::{
    ArcId, Cause, Column, ColumnIter, Dense, Direction, Ids, InputError, Limits, Never, NodeId,
    Number, Place, Progress, SolveError, Statistics, Stopped, Topology, Wide,
};
#[cfg(feature = "petgraph")]
pub use arcwise_graph_core::{GraphIds, Petgraph, PetgraphIds};
pub use options::{Algorithm, Options};
pub use questions::any_network::AnyNetwork;
pub use questions::closure::{Closure, max_weight_closure, max_weight_closure_with};
pub use questions::decomposition::{
    Decomposition, Strand, cancel_cycles, cancel_cycles_with, decompose, decompose_with,
};
pub use questions::disjoint_paths::{DisjointPaths, edge_disjoint_paths, edge_disjoint_paths_with};
pub use questions::global_cuts::{
    cut_tree, cut_tree_flows, cut_tree_with, global_min_cut, global_min_cut_flows,
    global_min_cut_with,
};
pub use questions::matching::{Matching, bipartite_matching, bipartite_matching_with};
pub use solver::{
    RunError, Solver, circulation, circulation_with, max_flow, max_flow_and_statistics,
    max_flow_with, min_cut, min_cut_with,
};

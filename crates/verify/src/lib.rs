//! Checks that an answer is right, whichever solver gave it.
//!
//! Each module has a `check` that tests an outcome's witness against the original problem in
//! exact arithmetic and near-linear time. The checkers share no code with the solvers.
//!
//! Each also has a `check_lp`, which takes a second road: it states the problem as a linear
//! program, tests the outcome against that, and solves it from scratch. See [`lp`].
//!
//! # Features
//! `petgraph` and `serde` turn on the features of those names in `arcwise-graph-core`, which has
//! the problem and answer types.

mod balance;
mod exact;
mod graph;
mod list;
mod search;
mod violation;

pub mod lp;
pub mod max_flow;
pub mod min_cost_flow;
pub mod mst;
pub mod shortest_paths;
pub mod transportation;

pub use arcwise_graph_core::{ArcId, Limits, NodeId, Place, Stopped};
pub use lp::LpError;
pub use violation::{Condition, Violation};

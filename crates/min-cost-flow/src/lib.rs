//! Minimum-cost flow: the cheapest way to move supplies to demands through a network.
//!
#![doc = include_str!("../GUIDE.md")]

mod choice;
mod methods;
mod options;
#[cfg(feature = "petgraph")]
pub mod petgraph;
mod questions;
mod solver;

pub use arcwise_graph_core::min_cost_flow::{
    Delivery, DeliveryOutcome, Flow, FlowArc, FlowError, FlowOutcome, Imbalance, Network,
    StrandedSet, SupplyRule, UnboundedCycle,
};
pub use arcwise_graph_core::{
    ArcId, Cause, Column, ColumnIter, Dense, Ids, InputError, Interval, Limits, Never, NodeId,
    Number, Place, Progress, SolveError, Statistics, Stopped, Topology, Total, Wide,
};
#[cfg(feature = "petgraph")]
pub use arcwise_graph_core::{GraphIds, Petgraph, PetgraphIds, Way};
pub use options::{Algorithm, Options, PivotRule};
pub use questions::delivery::{
    max_delivery, max_delivery_with, min_cost_max_flow, min_cost_max_flow_with,
};
pub use questions::explanation::{Bottleneck, Explanation, explain, explain_with};
pub use questions::sensitivity::{CapacityValue, Sensitivity, Transfer};
pub use solver::{
    Solver, min_cost_flow, min_cost_flow_and_statistics, min_cost_flow_of_value,
    min_cost_flow_of_value_with, min_cost_flow_with,
};

//! Minimum-cost flow: the cheapest way to move supplies to demands through a network.
//!
//! ```
//! use arcwise_min_cost_flow::{FlowArc, Network, min_cost_flow};
//!
//! let mut network = Network::new(3)?;
//! network.set_supply(0, 5)?;
//! network.set_supply(2, -5)?;
//! let ferry = network.add_arc(0, 2, FlowArc::new(3).with_capacity(4))?;
//! network.add_arc(0, 1, FlowArc::new(2))?;
//! network.add_arc(1, 2, FlowArc::new(2))?;
//!
//! let flow = min_cost_flow(&network)?;
//! assert_eq!(flow.total_cost(), 16);
//! assert_eq!(flow.flow(ferry), Some(4));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Arcs may have lower bounds, negative costs and no capacity; loops, parallel arcs and
//! disconnected networks are fine. All arithmetic is exact, for floats too. Every outcome carries
//! a proof that `arcwise-verify` can check: potentials, a [`StrandedSet`] or an [`UnboundedCycle`].
//!
//! | To | Use |
//! |---|---|
//! | meet supplies and demands | [`min_cost_flow`] |
//! | send a given amount from one node to another | [`min_cost_flow_of_value`] |
//! | send as much as possible from one node to another | [`min_cost_max_flow`] |
//! | edit and solve again | [`Solver`] |
//! | see how far costs can move, and what capacity is worth | [`Solver::sensitivity`] |
//! | learn why there is no solution | [`explain`] |
//! | deliver what can be delivered | [`max_delivery`] |
//!
//! # Features
//! - `petgraph`: the module `petgraph`, which takes petgraph graphs and answers in their ids.
//! - `serde`: networks and answers serialize.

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
    ArcId, Cause, Column, Dense, Ids, InputError, Interval, Limits, Never, NodeId, Number, Place,
    Progress, SolveError, Statistics, Stopped, Topology, Total, Wide,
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
    Solver, min_cost_flow, min_cost_flow_of_value, min_cost_flow_of_value_with, min_cost_flow_with,
};

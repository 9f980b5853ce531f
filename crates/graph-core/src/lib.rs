//! What the Arcwise solvers share: ids, graphs, numbers, limits, errors, and each problem's input
//! and answer types.
//!
//! Most programs never name this crate, because every solver crate re-exports what it needs. Use
//! it directly to build or store problems without pulling in a solver.
//!
//! ```
//! use arcwise_graph_core::min_cost_flow::{FlowArc, Network};
//!
//! let mut network = Network::new(2)?;
//! network.set_supply(0, 3)?;
//! network.set_supply(1, -3)?;
//! let road = network.add_arc(0, 1, FlowArc::new(2.5).with_capacity(4))?;
//! assert_eq!(network.arc(road).map(|arc| arc.cost()), Some(2.5));
//! # Ok::<(), arcwise_graph_core::InputError>(())
//! ```
//!
//! Problems are checked as they are built, so a problem that exists is well formed. Looking up an
//! id that the problem does not have gives `None`.
//!
//! # Features
//! - `petgraph`: build problems from petgraph graphs and get answers in their ids.
//! - `serde`: problems and answers serialize, with a format version and nodes and arcs by position.

mod base;
mod column;
mod direction;
mod error;
mod ids;
mod interval;
mod limits;
mod number;
#[cfg(feature = "petgraph")]
mod petgraph_adapter;
mod sense;
mod statistics;
mod topology;
mod weighted_graph;

pub mod forest;
#[doc(hidden)]
pub mod machinery;
pub mod max_flow;
pub mod min_cost_flow;
pub mod paths;
pub mod transport;

pub use column::{Column, ColumnIter};
pub use direction::Direction;
pub use error::{Cause, InputError, Never, Place, SolveError};
pub use ids::{ArcId, Dense, Ids, NodeId};
pub use interval::Interval;
pub use limits::{Limits, Progress, Stopped};
pub use number::{Number, Total, Wide};
#[cfg(feature = "petgraph")]
pub use petgraph_adapter::{GraphIds, Petgraph, PetgraphIds, Way};
pub use sense::Sense;
pub use statistics::Statistics;
pub use topology::{MAX_ARCS, MAX_NODES, Topology};
pub use weighted_graph::WeightedGraph;

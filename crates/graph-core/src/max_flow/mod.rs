//! Maximum-flow problems, answers and witnesses.
//!
//! The constructors of answers and witnesses are public so that any solver's answer can be handed
//! to a checker. They only make sure that it has the network's shape; they prove nothing.

mod answer;
mod bounds;
mod cut;
mod cut_flows;
mod cut_tree;
mod grid;
pub(crate) mod network;
#[cfg(feature = "petgraph")]
mod petgraph;
#[cfg(feature = "serde")]
mod stored;
mod tally;
mod witness;

pub use answer::{Circulation, CirculationOutcome, MaxFlow, MaxFlowError, MaxFlowOutcome};
pub use bounds::Bounds;
pub use cut::{Cut, CutOutcome, Side};
pub use cut_flows::CutFlows;
pub use cut_tree::CutTree;
pub use grid::Grid;
pub use network::{FlowNetwork, Role};
pub use witness::{StrandedNodes, UnboundedPath};

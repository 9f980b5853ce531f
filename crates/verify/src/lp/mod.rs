//! The second road to every answer: state the problem as a linear program and solve it afresh.
//!
//! Each problem's module has `check_lp`, which does that, and `to_lp`, which gives the [`Program`]
//! to solve or to export. All of `arcwise-lp-core` is re-exported here.
//!
//! ```
//! use arcwise_graph_core::min_cost_flow::{FlowArc, Network};
//! use arcwise_verify::{Place, lp::Solver, min_cost_flow::to_lp};
//!
//! // Costs are in cents.
//! let mut network = Network::new(2)?;
//! network.set_supply(0, 3)?;
//! network.set_supply(1, -3)?;
//! network.add_arc(0, 1, FlowArc::new(250))?;
//!
//! let program = to_lp(&network)?.with_decimals(2, 0).with_names(|place| match place {
//!     Place::Node(node) => Some(["Oslo", "Bergen"][node.index()].into()),
//!     _ => None,
//! });
//! let mut text = Vec::new();
//! program.model().write_lp(&mut text)?;
//! assert!(String::from_utf8(text)?.contains("Bergen: - 1 C1 = -3"));
//!
//! let best = Solver::new(program.into_model()).solve().optimal();
//! assert_eq!(best.map(|best| best.objective().to_f64()), Some(7.5));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod claim;
mod clock;
mod error;
mod program;
mod statement;

pub use arcwise_lp_core::*;
pub(crate) use claim::{Claim, between};
pub(crate) use clock::Clock;
pub use error::LpError;
pub(crate) use error::{LpResult, Stated};
pub use program::Program;
pub(crate) use statement::Statement;

//! Checks that an answer is right, whichever solver gave it.
//!
//! There are two roads to a verdict. Both read the original problem, compute exactly, and share no
//! code with the solvers.
//!
//! | road | what it does | cost | function |
//! |---|---|---|---|
//! | witness | tests the proof that comes with the answer | near-linear | `check` |
//! | linear program | tests the answer against an LP, and solves that from scratch | a simplex solve | `check_lp` |
//!
//! ```
//! use arcwise_graph_core::min_cost_flow::{Flow, FlowArc, Network};
//! use arcwise_verify::Limits;
//! use arcwise_verify::min_cost_flow::{check_answer, check_lp};
//!
//! let mut network = Network::new(2)?;
//! network.set_transfer(0, 1, 5)?;
//! network.add_arc(0, 1, FlowArc::new(3).with_capacity(4))?;
//! network.add_arc(0, 1, FlowArc::new(7))?;
//!
//! // Two answers from elsewhere: a flow for each arc, and a potential for each node.
//! let answer = |flows: [i128; 2]| {
//!     Flow::new(&network, flows.into_iter().collect(), [7, 0].into_iter().collect())
//! };
//! let (right, wrong) = (answer([4, 1])?, answer([3, 2])?);
//!
//! check_answer(&network, &right)?;
//! check_lp(&network, &Ok(right), &Limits::default())?;
//! assert_eq!(
//!     check_answer(&network, &wrong).unwrap_err().to_string(),
//!     "arc 0: its reduced cost is -4, yet its flow 3 could rise"
//! );
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! `check` takes a solver's whole outcome, so "infeasible" and "unbounded" are proved too, and a
//! stopped solve never passes. Its twin `check_answer` takes a plain answer. A refusal is a
//! [`Violation`], which names the broken [`Condition`] and its [`Place`] in the caller's ids.
//!
//! # Floats
//! A float stands for its exact binary value, and no sum or product is rounded. An answer keeps the
//! remainders that make its flows and potentials exact. Only a number that is *reported*, such as a
//! total, may be off: by 1e-12 of its size, and by 2e-323 for each product that can underflow.
//!
//! Float supplies often miss a balance by rounding, as three thirds do. Solvers, checkers and linear
//! programs all read such a problem as the same exact one:
//!
//! - A node's *allowance* is the size of its supply times `Number::rounding`.
//! - Take a connected component of the arcs that can carry flow, whose supplies add up to `d`. If `d`
//!   is not 0, and the allowances there add up to at least `|d|`, the component is *corrected*. Each
//!   supply moves against `d` by at most its allowance, and all together by exactly `d`. Which nodes
//!   move is part of the optimization.
//! - Where surplus may stay at its source, only a shortage is corrected, and that comes before any
//!   shortage that the problem allows. In a maximum flow, a component with a source or a sink is
//!   never corrected.
//! - Nothing else gets any room: not a capacity, not a tight cut, not supplies that balance exactly.
//!
//! So a problem has one status and one objective. A set proves infeasibility only if it does so under
//! every correction. If an optimum corrects other nodes than the best, what that may lose counts
//! against the 1e-12 of its total.
//!
//! # Features
//! `petgraph` and `serde` turn on the features of those names in `arcwise-graph-core`, which has the
//! problem and answer types.

mod balance;
mod exact;
mod graph;
mod list;
mod residual;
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

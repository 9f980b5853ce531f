//! What the solver crates share. It is outside the stability promise, and checkers never use it.
//!
//! Solvers see a problem as its [`Parts`]: plain arrays whose types do not depend on the caller's,
//! so each kernel is compiled once, in its own crate. They compute in an integer [`Word`]. Floats
//! are binary fractions, so a [`FixedPoint`] maps them onto integers exactly where they fit one,
//! and otherwise rounded, after which [`refinement`] repairs the answer.

pub use crate::algorithms;
pub use crate::base::*;
pub use crate::in_narrowest;
pub use crate::max_flow::network::FlowNetworkParts;
pub use crate::min_cost_flow::network::{
    NetworkParts, given_arc, require_terminals, transfer_supplies,
};
#[cfg(feature = "petgraph")]
pub use crate::petgraph_adapter::far_end;
pub use crate::topology::{ids_of, require_arc, require_node};
pub use crate::weighted_graph::WeightedParts;

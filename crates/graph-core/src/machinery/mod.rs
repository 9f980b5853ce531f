//! What the solver crates share. It is outside the stability promise, and checkers never use it.
//!
//! Solvers see a problem as its [`Parts`]: plain arrays whose types do not depend on the caller's,
//! so each kernel is compiled once, in its own crate. They compute in an integer [`Word`]. Floats
//! are binary fractions, so a [`FixedPoint`] maps them onto integers exactly where they fit one,
//! and otherwise rounded, after which [`refinement`] repairs the answer.

pub mod balance;
pub mod basis;
mod disjoint_sets;
mod exact;
mod exact_sum;
mod fixed_point;
pub mod heap;
pub mod memory;
mod names;
mod parts;
pub mod refinement;
pub mod residual;
mod sample;
#[cfg(feature = "serde")]
mod stored;
mod validate;
mod values;
mod watch;
mod word;

pub use crate::algorithms;
pub use crate::csr::Csr;
pub use crate::max_flow::network::FlowNetworkParts;
pub use crate::min_cost_flow::network::{
    NetworkParts, given_arc, require_terminals, transfer_supplies,
};
pub use crate::number::private::{Erase, Kind, Narrow, Scalar};
pub use crate::weighted_graph::WeightedParts;
pub use disjoint_sets::DisjointSets;
pub use exact::Exact;
pub use exact_sum::{ExactSum, dot, sum};
pub use fixed_point::{FixedPoint, bits_for, scaled, split};
pub use names::position_of_name;
pub use parts::{Adopt, Capacities, Ends, Parts};
pub use sample::sample_position;
#[cfg(feature = "serde")]
pub use stored::{FormatVersion, Sequence, restore};
pub use validate::{
    Overflow, capacity, error_in_ids, finite, finite_or_absent, ids_of, is_reversed, require_arc,
    require_length, require_node,
};
pub use values::{Storage, Values};
pub use watch::Watch;
pub use word::{Big, Medium, Width, Word};

//! What the solver crates share. It is outside the stability promise, and checkers never use it.
//!
//! Solvers see a problem as its [`Parts`]: plain arrays whose types do not depend on the caller's,
//! so each kernel is compiled once, in its own crate. They compute in an integer [`Word`]. Floats
//! are binary fractions, so a [`FixedPoint`] maps them onto integers with no rounding at all.

pub mod basis;
mod exact_sum;
mod fixed_point;
pub mod heap;
pub mod memory;
mod parts;
pub mod residual;
#[cfg(feature = "serde")]
mod stored;
mod validate;
mod values;
mod watch;
mod word;

pub use crate::csr::Csr;
pub use crate::max_flow::network::FlowNetworkParts;
pub use crate::min_cost_flow::network::{
    NetworkParts, given_arc, require_terminals, transfer_supplies,
};
pub use crate::number::private::{Erase, Kind, Narrow, Scalar};
pub use exact_sum::{ExactSum, dot, sum};
pub use fixed_point::{FixedPoint, bits_for};
pub use parts::{Adopt, Capacities, Ends, Parts, WeightedParts};
#[cfg(feature = "serde")]
pub use stored::{FormatVersion, Sequence, restore};
pub use validate::{
    Overflow, capacity, error_in_ids, finite, ids_of, require_arc, require_length, require_node,
};
pub use values::{Storage, Values};
pub use watch::Watch;
pub use word::{Big, Medium, Width, Word};

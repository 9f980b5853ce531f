//! The arrays, numbers and data structures that problems and solvers are built from. Nothing here
//! knows a problem type.

mod addend;
pub mod balance;
pub mod basis;
mod csr;
mod disjoint_sets;
mod exact;
mod exact_sum;
mod fixed_point;
pub mod float_pair;
pub mod heap;
pub mod memory;
mod names;
mod parts;
pub mod refinement;
pub mod residual;
pub mod reuse;
mod sample;
#[cfg(feature = "serde")]
mod stored;
mod validate;
mod values;
mod watch;
mod word;

pub use crate::number::private::{Erase, Kind, Narrow, Scalar};
pub use addend::Addend;
pub use csr::Csr;
pub use disjoint_sets::DisjointSets;
pub use exact::Exact;
pub use exact_sum::{ExactSum, dot, sum, sum_at};
pub use fixed_point::{FixedPoint, bits_for, scaled, split};
pub use names::position_of_name;
pub use parts::{Adopt, Capacities, Ends, Parts};
pub use sample::sample_position;
#[cfg(feature = "serde")]
pub use stored::{FormatVersion, Sequence, restore};
pub(crate) use validate::is_finite;
pub use validate::{
    Overflow, capacity, error_in_ids, finite, finite_or_absent, is_reversed, require_length,
};
pub use values::{Storage, Values};
pub use watch::Watch;
pub use word::{Word, members};

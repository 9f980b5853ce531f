//! The spanning-forest solvers against a plain reference, the checker and the LP.

mod arborescences;
#[cfg(any(feature = "petgraph", feature = "serde"))]
mod features;
mod forests;
mod graphs;
mod limits;
mod ranges;

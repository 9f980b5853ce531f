//! The transportation and assignment solvers against brute force and the checkers.

mod assignment;
mod cases;
mod generate;
#[cfg(feature = "petgraph")]
mod graphs;
mod properties;
mod questions;
mod refinement;
mod sensitivity;
mod small;
mod steps;
#[cfg(feature = "serde")]
mod stored;

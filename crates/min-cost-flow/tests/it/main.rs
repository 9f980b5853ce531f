//! The solvers against the checkers, the LP, each other, and answers worked out by hand.

mod choice;
mod congestion;
mod delivery;
mod edits;
mod generate;
mod numbers;
mod outcomes;
#[cfg(feature = "petgraph")]
mod petgraph;
mod presolve;
mod refinement;
mod sensitivity;

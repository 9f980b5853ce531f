//! Tests of the whole crate against brute force, the checkers and the linear programs.

mod cases;
#[cfg(feature = "petgraph")]
mod directions;
mod edges;
mod edits;
mod floats;
mod further;
mod hierarchy;
mod implicit;
mod large;
#[cfg(feature = "petgraph")]
mod petgraph;
mod properties;
mod small;
mod spoiled;
#[cfg(feature = "serde")]
mod stored;

use arcwise_shortest_paths::{Algorithm, Options};

fn using(algorithm: Algorithm) -> Options {
    Options::default().with_algorithm(algorithm)
}

//! The tests of the crate's public interface.

mod cases;
mod decomposition;
mod global_cuts;
mod grids;
mod hard_shapes;
mod networks;
#[cfg(feature = "petgraph")]
mod petgraph;
#[cfg(feature = "petgraph")]
mod petgraph_views;
mod properties;
mod reductions;
mod rounding;
#[cfg(feature = "serde")]
mod stored;

//! The published methods, and the plain arrays that they work on.

pub(crate) mod cost_scaling;
pub(crate) mod network_simplex;
pub(crate) mod presolve;
pub(crate) mod problem;
pub(crate) mod residual;
pub(crate) mod shortest_paths;

//! What is built on an optimal basis, or on the way to one.

pub(crate) mod ranges;
pub(crate) mod steps;

//! What is built on the main problem.

pub(crate) mod delivery;
pub(crate) mod explanation;
pub(crate) mod sensitivity;

//! What is built on a spanning forest.

pub(crate) mod ranges;

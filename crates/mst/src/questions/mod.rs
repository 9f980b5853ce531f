//! What is built on a spanning forest.

pub(crate) mod arborescence;
pub(crate) mod ranges;

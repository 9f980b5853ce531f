//! What is built on maximum flows.

pub(crate) mod any_network;
pub(crate) mod closure;
pub(crate) mod decomposition;
pub(crate) mod disjoint_paths;
pub(crate) mod global_cuts;
pub(crate) mod matching;

//! The algorithms. They see a [`table::Table`] and plain arrays, and none of the caller's types.

pub(crate) mod assignment;
pub(crate) mod simplex;
pub(crate) mod starts;
pub(crate) mod table;

//! Which method runs, and when it hands over.

pub(crate) mod assignment;
pub(crate) mod small;
pub(crate) mod transport;

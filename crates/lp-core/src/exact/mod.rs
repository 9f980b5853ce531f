//! The exact side: what a basis really says, and the simplex method in rationals.

mod digits;
mod lifting;
mod modular;
mod pivot;
mod vertex;

pub(crate) use pivot::finish;
pub(crate) use vertex::Vertex;

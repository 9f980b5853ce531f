//! First bases for the transportation simplex. None can make an answer wrong, only slow.

mod builder;
mod greedy;
mod groups;
pub(crate) mod multiscale;
mod sampling;
mod subproblem;
pub(crate) mod textbook;
mod warm;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::Watch;

use super::simplex::Simplex;
use super::simplex::model::Instance;
pub(crate) use warm::WarmStart;

/// The first of our own starts that applies. Two of them solve smaller problems, from this again.
pub(crate) fn build(
    simplex: &mut Simplex,
    instance: &Instance<'_>,
    watch: &mut Watch<'_>,
) -> Result<(), Stopped> {
    if sampling::build(simplex, instance, watch)? || multiscale::build(simplex, instance, watch)? {
        return Ok(());
    }
    greedy::build(simplex, instance, watch)
}

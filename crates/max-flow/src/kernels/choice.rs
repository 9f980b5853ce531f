//! How the default picks a method.

use arcwise_graph_core::machinery::Word;
use arcwise_graph_core::machinery::residual::Sharing;

use super::{Pseudoflow, Start};
use crate::Algorithm;
use crate::amount::Amount;

/// Paths are taken to be short if one node in this many has an excess, and as many a deficit.
const SPREAD: usize = 16;
/// The most slots for each node in a graph that is taken to be a flat grid or a road map.
const FLAT_DEGREE: usize = 5;
/// The passes over the graph that a tree method may spend, which is about what push-relabel needs.
const PATIENCE: usize = 16;

/// A method, and the work after which push-relabel takes over from it.
pub(super) fn choose<C: Amount>(flow: &Pseudoflow<C>, start: Start) -> (Algorithm, usize) {
    let (nodes, slots) = (flow.excess.len(), flow.graph.slots.len());
    let (excesses, deficits) = flow.excess.iter().fold((0, 0), |(above, below), &excess| {
        (above + usize::from(excess > C::Sum::ZERO), below + usize::from(excess < C::Sum::ZERO))
    });
    let algorithm = if excesses.min(deficits) < nodes / SPREAD {
        // Paths are long, which is cheap only if an earlier flow leaves few of them to find.
        if start == Start::Warm { Algorithm::IncrementalBfs } else { Algorithm::PushRelabel }
    } else if flow.graph.sharing() == Sharing::Merged && slots / FLAT_DEGREE <= nodes {
        Algorithm::BoykovKolmogorov
    } else {
        Algorithm::IncrementalBfs
    };
    (algorithm, PATIENCE.saturating_mul(nodes + slots))
}

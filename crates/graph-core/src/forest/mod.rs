//! Spanning-forest answers. The problem is a [`WeightedGraph`](crate::WeightedGraph) whose arcs
//! are read as undirected edges, whatever its direction. Only an [`Arborescence`] heeds that.

mod answer;
mod arborescence;
mod ranges;

pub use answer::{Forest, ForestError, ForestOutcome};
pub use arborescence::{Arborescence, ArborescenceError, ArborescenceOutcome, UnreachedSet};
pub use ranges::WeightRanges;

use crate::{ArcId, Cause, InputError, Place};

fn require_position<N, E>(edge: ArcId, edge_count: usize) -> Result<(), InputError<N, E>> {
    if edge.index() < edge_count {
        return Ok(());
    }
    let detail = format!("edge {edge} is not among the {edge_count} edges, numbered from 0");
    Err(InputError::new(Place::Problem, Cause::UnknownId, detail))
}

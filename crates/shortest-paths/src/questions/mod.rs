//! What is built on the searches. Each question has its function, its method of `Solver` and its
//! work on plain arrays together.

mod critical_path;
mod hop_limited;
pub mod implicit;
mod mean_cycle;
mod negative_cycle;
mod pairs;
mod ranked;
mod router;
mod rows;
mod tables;
mod widest;

pub use critical_path::{critical_path, longest_paths, project_graph};
pub use hop_limited::hop_limited_paths;
pub use mean_cycle::{least_mean_cycle, least_mean_cycle_with};
pub use negative_cycle::negative_cycle;
pub use pairs::pair_distances;
pub use ranked::{LooplessPaths, k_shortest_paths, loopless_paths, tied_shortest_paths};
pub use router::{Router, contract, contract_with, recontract, recontract_with};
pub use tables::{all_pairs, all_pairs_summary, all_pairs_with, many_to_many, many_to_many_with};
pub use widest::{widest_path, widest_path_with};

use arcwise_graph_core::{Cause, Ids, InputError, Number, Place, WeightedGraph};

use crate::choice::Context;
use crate::options::{Algorithm, Options};

fn every_node(context: &Context) -> Vec<u32> {
    (0..context.graph.ends.node_count as u32).collect()
}

/// Ascending positions.
fn zones_of<W: Number, I: Ids>(graph: &WeightedGraph<W, I>) -> Vec<u32> {
    let zones = graph.zones().filter_map(|zone| graph.topology().node_position(zone));
    zones.map(|zone| zone.index() as u32).collect()
}

/// Refuses a chosen method for `what`, which has one of its own.
fn require_auto<N, E>(options: &Options, what: &str) -> Result<(), InputError<N, E>> {
    if options.algorithm == Algorithm::Auto {
        return Ok(());
    }
    let detail = format!("the method {} does not find {what}", options.algorithm);
    Err(InputError::new(Place::Problem, Cause::Unsupported, detail))
}

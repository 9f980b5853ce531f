//! What is built on the searches. Each question has its function, its method of `Solver` and its
//! work on plain arrays together.

mod critical_path;
mod hop_limited;
mod negative_cycle;
mod pairs;
mod router;
mod rows;
mod tables;

pub use critical_path::{critical_path, longest_paths, project_graph};
pub use hop_limited::hop_limited_paths;
pub use negative_cycle::negative_cycle;
pub use pairs::pair_distances;
pub use router::{Router, contract, contract_with, recontract, recontract_with};
pub use tables::{all_pairs, all_pairs_summary, all_pairs_with, many_to_many, many_to_many_with};

use crate::choice::Context;

fn every_node(context: &Context) -> Vec<u32> {
    (0..context.graph.ends.node_count as u32).collect()
}

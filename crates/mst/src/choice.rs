//! How [`Algorithm::Auto`] chooses.
//!
//! Borůvka's method passes over all edges between components in every round. That pays on maps and
//! meshes, where each round removes a good share of the edges and neighbours lie close together in
//! memory. Elsewhere the edges last until the final rounds, and Kruskal's method reads them less.

use arcwise_graph_core::machinery::{Ends, sample_position};

use crate::Algorithm;
use crate::methods::order::Order;

const SAMPLE: usize = 64;
/// Smaller graphs fit the cache, which takes away Borůvka's advantage.
const FEWEST_NODES: usize = 1 << 14;
/// Beyond this, Kruskal's filter passes over most edges.
const MOST_EDGES_PER_NODE: usize = 6;

pub(crate) fn fastest_for(ends: &Ends, order: &Order) -> Algorithm {
    let (nodes, edges) = (ends.node_count, ends.tails.len());
    if nodes < FEWEST_NODES
        || edges < SAMPLE
        || edges / MOST_EDGES_PER_NODE > nodes
        || order.is_given_order()
    {
        return Algorithm::Kruskal;
    }
    let sample = (0..SAMPLE).map(|at| sample_position(at, edges));
    let is_far = |&at: &usize| ends.tails[at].abs_diff(ends.heads[at]) as usize > nodes / 32;
    if sample.filter(is_far).count() <= SAMPLE / 8 {
        Algorithm::Boruvka
    } else {
        Algorithm::Kruskal
    }
}

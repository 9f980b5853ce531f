//! The published methods, and the order of edges that they all follow.

pub(crate) mod boruvka;
pub(crate) mod edge_set;
pub(crate) mod kruskal;
pub(crate) mod order;
pub(crate) mod prim;
pub(crate) mod sort;
pub(crate) mod tarjan;
mod threads;

use std::borrow::Cow;

use arcwise_graph_core::machinery::{Ends, WeightedParts};

/// `ends` with each closed edge turned into a loop, which no forest has.
pub(crate) fn open_ends<'a>(ends: &'a Ends, parts: &WeightedParts) -> Cow<'a, Ends> {
    let mut open = Cow::Borrowed(ends);
    if parts.any_closed() {
        for edge in (0..ends.tails.len()).filter(|&edge| parts.closed(edge)[0]) {
            open.to_mut().heads[edge] = ends.tails[edge];
        }
    }
    open
}

//! Plain Bellman-Ford passes in order of node number, for a search that has spread widely.
//!
//! On a graph of small diameter a few such passes finish the work. They read the arcs from front
//! to back and keep no tree, whose upkeep is a chain of cache misses. Their number is bounded, and
//! after each a walk up the links looks for a cycle, since any cycle of links is negative.

use arcwise_graph_core::machinery::Watch;

use super::offers::{Offer, Offers};
use super::{BATCH, bit, cycle, members};
use crate::methods::{Adjacency, Found, Labels, Length, steps_back};

/// The sweeps end after this many passes, or once they have seen the arcs this many times over.
const MOST_PASSES: usize = 128;
const MOST_SCANS: usize = 16;

/// Scans the nodes whose bit is set in `waiting`, and those that they improve. Tells whether all
/// labels are then final.
pub(super) fn sweep<L: Length>(
    mut waiting: Vec<u64>,
    adjacency: &Adjacency<L>,
    labels: &mut Labels<L>,
    offers: &mut Offers<L::Key>,
    watch: &mut Watch,
) -> Found<bool> {
    let mut batch = Vec::with_capacity(BATCH + 64);
    let mut arcs_scanned = 0;
    for _ in 0..MOST_PASSES {
        let (mut improvements, mut last_improved) = (0, None);
        for index in 0..waiting.len() {
            batch.extend(members(index, std::mem::take(&mut waiting[index])));
            if batch.len() < BATCH && index + 1 < waiting.len() {
                continue;
            }
            let (offers, arcs) = offers.gather(&batch, adjacency, labels, watch)?;
            for &Offer { sum, head, link } in offers {
                if labels.improve(head, labels.length_by(adjacency, sum, link), link) {
                    waiting[head as usize / 64] |= bit(head);
                    last_improved = Some(head);
                }
            }
            improvements += offers.len();
            arcs_scanned += arcs;
            batch.clear();
        }
        let Some(node) = last_improved else { return Ok(true) };
        if let Some(start) = cycle_above(node, &labels.links, improvements) {
            return Err(cycle(adjacency, &labels.links, labels.links[start as usize], start));
        }
        if arcs_scanned > MOST_SCANS * adjacency.heads.len() {
            break;
        }
    }
    Ok(false)
}

/// A node on a cycle that the links from `node` run into within `steps`, by Brent's method.
fn cycle_above(node: u32, links: &[[u32; 2]], steps: usize) -> Option<u32> {
    let mut mark = node;
    for (step, [_, above]) in (1..=steps).zip(steps_back(links, node)) {
        if above == mark {
            return Some(mark);
        }
        if step.is_power_of_two() {
            mark = above;
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use arcwise_graph_core::Limits;
    use arcwise_graph_core::machinery::{FixedPoint, Kind};

    use super::*;
    use crate::methods::{Arcs, Rests};

    #[test]
    fn sweeps_finish_a_short_chain_against_their_order_and_give_up_on_a_long_one() {
        for (nodes, finishes) in [(8, true), (1500, false)] {
            let first: Vec<u32> = [0].into_iter().chain(0..nodes).collect();
            let (all, keys) = (Vec::from_iter(0..nodes), vec![-1; nodes as usize - 1]);
            let arcs = Arcs { first: &first, heads: &all[..keys.len()], order: None, zones: &[] };
            let format = FixedPoint::empty(Kind::Int);
            let adjacency = Adjacency { arcs, keys: &keys, rests: &Rests::default(), format };
            let (mut labels, limits) = (Labels::<i32>::default(), Limits::default());
            labels.start(&arcs, &all);
            let waiting = all.chunks(64).map(|word| word.iter().copied().map(bit).sum()).collect();
            let (mut offers, mut watch) = (Offers::default(), Watch::start(&limits, "").unwrap());
            let finished = sweep(waiting, &adjacency, &mut labels, &mut offers, &mut watch);
            assert_eq!(finished.unwrap(), finishes);
        }
    }
}

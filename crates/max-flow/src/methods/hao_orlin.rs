//! A global minimum cut by the growing set of Hao and Orlin, "A Faster Algorithm for Finding the
//! Minimum Cut in a Directed Graph" (1994): each node in turn is parted from the set, and joins it.
//!
//! We depart from the paper in how the flows are found. The first members are scattered over the
//! network, and a flow need only match the best cut so far, so nearly all flows are local.
//! Invariant: no cut below the best divides the set. The cost is n flows, or 2n if arcs have a
//! direction; where the i-th looks at an i-th of the network, that is O(m log n) in all.

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::{Addend, Watch};

use super::local_flows::{LocalFlows, Way};

/// One node in so many is drawn from all over the network. The rest come in order, which is kinder
/// to the cache.
const SCATTERED: usize = 4;

/// The least cut among two or more nodes: its capacity, one side, and which way its arcs run from
/// that. `ways` leaves out `In` if every arc is the same both ways. The side is empty if no cut is
/// below a `known` capacity.
pub(crate) fn min_cut<Q: Addend>(
    network: &mut LocalFlows<Q>,
    ways: &[Way],
    known: Option<Q>,
    watch: &mut Watch<'_>,
) -> Result<(Q, Vec<u32>, Way), Stopped> {
    let alone = ways.iter().flat_map(|&way| {
        network.degrees(way).into_iter().zip(0..).map(move |(degree, node)| (degree, node, way))
    });
    let (degree, node, way) = alone.min_by(|a, b| a.0.cmp(&b.0)).expect("there are nodes");
    let mut best = match known.filter(|known| *known <= degree) {
        Some(known) => (known, Vec::new(), way),
        None => (degree, vec![node], way),
    };
    let (count, root) = (network.node_count(), network.sample(0));
    for turn in 0..count / SCATTERED + count {
        let in_order = turn.checked_sub(count / SCATTERED);
        let node = in_order.map_or_else(|| network.sample(turn), |node| node as u32);
        if network.group(node) == network.group(root) {
            continue;
        }
        for &way in ways {
            let sent = network.send(node, root, way, &best.0, watch)?;
            if sent < best.0 {
                best = (sent, network.side().to_vec(), way);
            }
        }
        network.join(node, root);
    }
    Ok(best)
}

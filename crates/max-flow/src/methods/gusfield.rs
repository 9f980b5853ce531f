//! A Gomory-Hu tree without contraction, after Gusfield, "Very Simple Methods for All Pairs Network
//! Flow Analysis" (1990): each node in turn is cut from its parent.
//!
//! We take the nodes by falling degree, and let a flow end at any node that is known to be tied to
//! the parent by at least that degree. No smaller cut can part such a node from the parent, so the
//! cut is the same, and most flows are local. Invariant: the edge above each finished node stands
//! for a minimum cut between its ends. The cost is n - 1 flows.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::{Addend, Watch};

use super::local_flows::{LocalFlows, Way};

/// An order that scatters nodes which tie.
fn scattered(node: u32) -> u32 {
    node.wrapping_mul(0x9e37_79b9)
}

/// Each node's parent, and the capacity of the cut between the two.
pub(crate) fn cut_tree<Q: Addend>(
    network: &mut LocalFlows<Q>,
    watch: &mut Watch<'_>,
) -> Result<(Vec<u32>, Vec<Q>), Stopped> {
    let mut order: Vec<(Q, u32)> = network.degrees(Way::Out).into_iter().zip(0..).collect();
    order.sort_unstable_by(|a, b| b.0.cmp(&a.0).then(scattered(a.1).cmp(&scattered(b.1))));
    let root = order.first().map_or(0, |first| first.1);
    let (mut parents, mut cuts) = (vec![root; order.len()], vec![Q::default(); order.len()]);
    let mut ties = BinaryHeap::<(Q, u32, u32)>::new();
    for (degree, node) in order.into_iter().skip(1) {
        while let Some(&(_, a, b)) = ties.peek().filter(|tie| tie.0 >= degree) {
            network.join(a, b);
            ties.pop();
        }
        let parent = parents[node as usize];
        let sent = network.send(node, parent, Way::Out, &degree, watch)?;
        ties.push((sent.clone(), node, parent));
        let side = if sent < degree { network.side() } else { &[] };
        cuts[node as usize] = sent;
        for &other in side.iter().filter(|&&other| other != node) {
            if parents[other as usize] == parent {
                parents[other as usize] = node;
            }
        }
        if side.contains(&parents[parent as usize]) {
            parents[node as usize] = std::mem::replace(&mut parents[parent as usize], node);
            cuts.swap(node as usize, parent as usize);
        }
    }
    Ok((parents, cuts))
}

/// Sends what each edge of a tree claims, the heaviest first, between the parts that it joins.
pub(crate) fn prove<Q: Addend>(
    network: &mut LocalFlows<Q>,
    mut edges: Vec<(Q, u32, u32)>,
    watch: &mut Watch<'_>,
) -> Result<(), Stopped> {
    edges.sort_by_cached_key(|(capacity, node, _)| (Reverse(capacity.clone()), scattered(*node)));
    for (capacity, a, b) in edges {
        if network.group(a) != network.group(b) {
            let [node, partner] = network.by_group_size(a, b);
            network.send(node, partner, Way::Out, &capacity, watch)?;
            network.join(node, partner);
        }
    }
    Ok(())
}

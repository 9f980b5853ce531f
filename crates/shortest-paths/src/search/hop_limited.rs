//! Bellman-Ford in strict rounds, for paths of at most k arcs.
//!
//! Invariant: round i extends only the labels made in round i - 1, so after it each node's best
//! label is its shortest path of at most i arcs. O(km) at worst; a round that changes nothing is
//! the last.

use arcwise_graph_core::machinery::{Values, Word};

use super::{Adjacency, Labels, NONE};
use crate::engine::{Found, Input, Run, exact_values, require_memory, within_ceiling};

#[derive(Clone, Copy)]
struct Label<L> {
    length: L,
    node: u32,
    arc: u32,
    extended: u32,
}

/// Every label made from the started `best`, in the layout of `HopLimitedPaths`, and their lengths.
pub(crate) fn hop_limited<L: Word>(
    input: &Input,
    adjacency: &Adjacency<L>,
    best: &mut Labels<L>,
    max_arcs: usize,
    run: &mut Run,
) -> Found<(Vec<[u32; 3]>, Values)> {
    // Each label is held twice while they are sorted, and their indices must fit 32 bits.
    let bytes_each = 2 * size_of::<Label<L>>() as u64 + 8;
    let memory_limit = run.memory_limit.min(bytes_each << 31);
    let source = |&node| Label { length: L::ZERO, node, arc: NONE, extended: NONE };
    let mut labels: Vec<Label<L>> = best.touched.iter().map(source).collect();
    let mut previous_round = 0..labels.len();
    for _ in 0..max_arcs {
        let this_round = labels.len();
        for extended in previous_round {
            let Label { length, node, .. } = labels[extended];
            within_ceiling(length)?;
            run.watch.tick(1 + adjacency.slots(node).len())?;
            for (slot, head, weight) in adjacency.leaving(node) {
                // Here a node's link holds the index of its last label.
                let [last, _] = best.links[head as usize];
                let is_repeat =
                    best.is_reached(head) && last != NONE && last as usize >= this_round;
                let index = if is_repeat { last } else { labels.len() as u32 };
                if best.counts(input, head) && best.improve(head, length + weight, [index, node]) {
                    let (arc, extended) = (adjacency.arc(slot), extended as u32);
                    let label = Label { length: length + weight, node: head, arc, extended };
                    if is_repeat { labels[index as usize] = label } else { labels.push(label) }
                }
            }
        }
        require_memory(labels.len() as u64 * bytes_each, memory_limit, "these paths")?;
        previous_round = this_round..labels.len();
        if previous_round.is_empty() {
            break;
        }
    }

    let mut order: Vec<u32> = (0..labels.len() as u32).collect();
    order.sort_by_key(|&index| input.original(labels[index as usize].node));
    let mut ranks = vec![0; labels.len()];
    (0..).zip(&order).for_each(|(rank, &index)| ranks[index as usize] = rank);
    let (sorted, lengths) = (order.iter().map(|&index| labels[index as usize]))
        .map(|Label { length, node, arc, extended }| {
            let extended = if arc == NONE { NONE } else { ranks[extended as usize] };
            ([input.original(node), arc, extended], length)
        })
        .unzip();
    Ok((sorted, exact_values(input.grid, lengths, &mut run.watch)?))
}

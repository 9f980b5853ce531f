//! The textbook methods on a graph whose nodes fit the bits of a word: Dijkstra's (1959), which looks
//! through its frontier for the nearest node, and Floyd's (1962). They need no preparation and no
//! memory but the answer's.
//!
//! Both take only weights of 32 bits, and give up at one that is negative or if a distance has more.

use arcwise_graph_core::Direction;
use arcwise_graph_core::machinery::residual::refill;
use arcwise_graph_core::machinery::{Ends, Storage, Values, WeightedParts, members};

use super::NONE;

const MOST_NODES: usize = u64::BITS as usize;
/// A larger table fills a tile of the general method.
pub(crate) const MOST_TABLE_NODES: usize = 31;
pub(crate) const TABLE_BYTES: u64 = size_of::<[[i32; MOST_TABLE_NODES]; MOST_TABLE_NODES]>() as u64;
/// No path in a table. Two of these still add up.
const FAR: i32 = i32::MAX / 2;

/// The weights of a graph with no more than `most` nodes.
#[inline]
fn weights<'a>(ends: &Ends, parts: &'a WeightedParts, most: usize) -> Option<&'a [i32]> {
    let Storage::I32(weights) = parts.weights.storage() else { return None };
    let is_plain = parts.back_weights.is_none() && !parts.any_closed();
    (is_plain && ends.node_count <= most).then_some(weights)
}

/// The last arc and the node before it, and the distance, of every node.
pub(crate) fn tree(
    (ends, parts): (&Ends, &WeightedParts),
    sources: u64,
    (links, distances): (&mut Vec<[u32; 2]>, &mut Values),
) -> Option<()> {
    let (weights, count) = (weights(ends, parts, MOST_NODES)?, ends.node_count);
    let (outgoing, distances) = (parts.outgoing(ends), distances.reuse::<i32>(count));
    distances.resize(count, 0);
    refill(links, [NONE; 2], count);
    let (distances, links) = (&mut distances[..count], &mut links[..count]);
    members(sources).for_each(|source| links[source][1] = source as u32);
    let (mut reached, mut open) = (sources, sources);
    while let Some(least) =
        members(open).map(|node| (distances[node] as u64) << 32 | node as u64).min()
    {
        let (distance, node) = ((least >> 32) as i32, least as u32);
        open ^= 1 << node;
        let mut relax = |arc: usize, head: usize, weight: i32| {
            let through = distance.wrapping_add(weight);
            if through < distances[head] || reached >> head & 1 == 0 {
                // A negative weight or an overflow.
                (through >= distance).then_some(())?;
                (distances[head], links[head]) = (through, [arc as u32, node]);
                (reached, open) = (reached | 1 << head, open | 1 << head);
            }
            Some(())
        };
        let slots = outgoing.slots(node as usize);
        if let Some(order) = outgoing.order() {
            for arc in order[slots].iter().map(|&arc| arc as usize) {
                relax(arc, ends.other_end(arc, node as usize), weights[arc])?;
            }
        } else {
            let arcs = ends.heads[slots.clone()].iter().zip(&weights[slots.clone()]);
            for (arc, (&head, &weight)) in slots.zip(arcs) {
                relax(arc, head as usize, weight)?;
            }
        }
    }
    Some(())
}

/// The distance of every pair, and a bit for each that has no path.
pub(crate) fn table(
    (ends, parts): (&Ends, &WeightedParts),
    (distances, unreached): (&mut Values, &mut Vec<u64>),
) -> Option<()> {
    let (weights, count) = (weights(ends, parts, MOST_TABLE_NODES)?, ends.node_count);
    let bits = weights.iter().fold(0, |bits, &weight| bits | weight as u32);
    (u64::from(bits) * (count as u64) < FAR as u64).then_some(())?;
    let cells = distances.reuse::<i32>(count * count);
    match count {
        ..=8 => close::<8>(ends, weights, parts.direction, cells),
        9..=16 => close::<16>(ends, weights, parts.direction, cells),
        _ => close::<32>(ends, weights, parts.direction, cells),
    }
    refill(unreached, 0, cells.len().div_ceil(64));
    if cells.iter().fold(false, |any, &cell| any | (cell == FAR)) {
        for (at, cell) in cells.iter_mut().enumerate().filter(|(_, cell)| **cell == FAR) {
            *cell = 0;
            unreached[at / 64] |= 1 << (at % 64);
        }
    }
    Some(())
}

/// Rows of a fixed length are a few vector operations each.
fn close<const N: usize>(ends: &Ends, weights: &[i32], direction: Direction, cells: &mut Vec<i32>) {
    let (mut rows, count) = ([[FAR; N]; N], ends.node_count.min(N));
    for ((&tail, &head), &weight) in ends.tails.iter().zip(&ends.heads).zip(weights) {
        let (tail, head) = (tail as usize % N, head as usize % N);
        rows[tail][head] = rows[tail][head].min(weight);
        if direction == Direction::Undirected {
            rows[head][tail] = rows[tail][head];
        }
    }
    (0..count).for_each(|node| rows[node][node] = 0);
    for middle in 0..count {
        let onward = rows[middle];
        for row in &mut rows[..count] {
            let first = row[middle];
            *row = std::array::from_fn(|at| row[at].min(first + onward[at]));
        }
    }
    rows[..count].iter().for_each(|row| cells.extend_from_slice(&row[..count]));
}

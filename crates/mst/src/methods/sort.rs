//! Sorts edges best first: by radix where there are enough of them to pay for its tables.

use arcwise_graph_core::machinery::Watch;
use arcwise_graph_core::machinery::memory::make_room;

use super::order::{Edge, Order, rank};
use crate::Stopped;

/// The edges handled between looks at the limits.
pub(crate) const CHUNK: usize = 1 << 14;
pub(crate) const FEWEST_FOR_RADIX: usize = 256;
/// Wider digits write to more places at once than the first-level cache can follow.
const WIDEST_DIGIT: u32 = 11;

/// `0..len` in pieces of [`CHUNK`].
pub(crate) fn chunks(len: usize) -> impl Iterator<Item = std::ops::Range<usize>> {
    (0..len).step_by(CHUNK).map(move |start| start..len.min(start + CHUNK))
}

/// Sorts `edges`, which come in order of position. `spare` is working space.
pub(crate) fn best_first(
    edges: &mut Vec<Edge>,
    spare: &mut Vec<Edge>,
    order: &Order,
    watch: &mut Watch,
) -> Result<(), Stopped> {
    if edges.len() < FEWEST_FOR_RADIX {
        edges.sort_unstable_by_key(|edge| rank(edge.key, edge.position));
    } else {
        by_radix(edges, spare, watch)?;
    }
    if !order.keys_are_exact {
        for tied in edges.chunk_by_mut(|a, b| a.key == b.key).filter(|tied| tied.len() > 1) {
            watch.tick(tied.len())?;
            if !are_equal_floats(tied, order) {
                break_ties(tied, order, watch)?;
            }
        }
    }
    Ok(())
}

/// With no early exit, the loads of the weights overlap.
fn are_equal_floats(edges: &[Edge], order: &Order) -> bool {
    order.float_ranks().is_some_and(|rank| {
        let first = rank(edges[0].position);
        edges.iter().fold(true, |all, edge| all & (rank(edge.position) == first))
    })
}

/// Splits long runs at their median first, so that no single step outlasts a time limit.
fn break_ties(tied: &mut [Edge], order: &Order, watch: &mut Watch) -> Result<(), Stopped> {
    watch.tick(tied.len())?;
    if tied.is_sorted_by_key(|edge| order.exact(edge.position)) {
        return Ok(());
    }
    if tied.len() <= CHUNK {
        tied.sort_unstable_by_key(|edge| order.exact(edge.position));
        return Ok(());
    }
    let (better, _, worse) =
        tied.select_nth_unstable_by_key(tied.len() / 2, |edge| order.exact(edge.position));
    break_ties(better, order, watch)?;
    break_ties(worse, order, watch)
}

/// A stable sort by key, least significant digit first, over only the digits that vary.
fn by_radix(
    edges: &mut Vec<Edge>,
    spare: &mut Vec<Edge>,
    watch: &mut Watch,
) -> Result<(), Stopped> {
    let keys = edges.iter().map(|edge| edge.key);
    let (least, most) = keys.fold((u32::MAX, 0), |(low, high), key| (low.min(key), high.max(key)));
    let bits = u32::BITS - (most - least).leading_zeros();
    if bits == 0 {
        return Ok(());
    }
    let width = bits.div_ceil(bits.div_ceil(WIDEST_DIGIT.min(edges.len().ilog2())));
    make_room(spare, edges.len());
    spare.resize(edges.len(), Edge::default());
    let next = &mut [0_u32; 1 << WIDEST_DIGIT][..1 << width];
    for shift in (0..bits).step_by(width as usize) {
        let digit = |edge: &Edge| ((edge.key - least) >> shift & ((1 << width) - 1)) as usize;
        next.fill(0);
        edges.iter().for_each(|edge| next[digit(edge)] += 1);
        next.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
        for chunk in edges.chunks(CHUNK) {
            watch.tick(chunk.len())?;
            for edge in chunk {
                let slot = &mut next[digit(edge)];
                spare[*slot as usize] = *edge;
                *slot += 1;
            }
        }
        std::mem::swap(edges, spare);
    }
    Ok(())
}

//! Filter-Kruskal, after Osipov, Sanders and Singler, "The Filter-Kruskal Minimum Spanning Tree
//! Algorithm" (2009).
//!
//! Where they partition recursively, we go in rounds: each radix-sorts a batch of the best edges that
//! still join two components, up to a bound estimated from a sample.
//!
//! Invariant: after a round, the chosen edges are the optimal forest of all
//! edges up to that bound. Batches at least double, so there are O(log(m/n)) rounds, each with a
//! scan of the edges; on most graphs there are two or three.

use arcwise_graph_core::machinery::memory::make_room;
use arcwise_graph_core::machinery::{DisjointSets, Ends, Watch, sample_position};

use super::edge_set::EdgeSet;
use super::order::{Edge, Order, rank};
use super::sort::{CHUNK, FEWEST_FOR_RADIX, best_first, chunks};
use crate::Stopped;

/// One edge in this many is sampled, up to [`LARGEST_SAMPLE`].
const SAMPLE_STRIDE: usize = 16;
const LARGEST_SAMPLE: usize = 2048;
const FEW_NODES: usize = 64;
/// How many edges ahead the sets of their ends are fetched.
const LOOK_AHEAD: usize = 16;

#[derive(Clone, Debug, Default)]
pub(crate) struct Kruskal {
    pub(crate) sets: DisjointSets,
    batch: Vec<Edge>,
    spare: Vec<Edge>,
    sample: Vec<u64>,
}

impl Kruskal {
    pub(crate) fn run(
        &mut self,
        ends: &Ends,
        order: &Order,
        chosen: &mut EdgeSet,
        watch: &mut Watch,
    ) -> Result<(), Stopped> {
        if ends.node_count <= FEW_NODES && order.len() < FEWEST_FOR_RADIX && order.keys_are_exact {
            self.run_on_few(ends, order, chosen);
            return Ok(());
        }
        self.sets.reset(ends.node_count);
        let mut components = ends.node_count;
        if order.is_given_order() {
            for positions in chunks(order.len()) {
                watch.tick(positions.len())?;
                // Edges come near one another, so most have both ends right below one root.
                let mut joins = |[a, b]: [u32; 2]| {
                    self.sets.above(a) != self.sets.above(b) && self.sets.join([a, b])
                };
                for edge in order.edges(ends, positions).filter(|edge| joins(edge.ends)) {
                    chosen.insert(edge.position);
                    components -= 1;
                }
                if components == 1 {
                    break;
                }
            }
            return Ok(());
        }
        let mut wanted = ends.node_count + 64;
        let mut first = 0;
        while components > 1 {
            let (last, expected) = self.bound(ends, order, wanted);
            make_room(&mut self.batch, expected + expected / 4 + CHUNK.min(order.len()));
            self.gather(ends, order, first..=last, watch)?;
            best_first(&mut self.batch, &mut self.spare, order, watch)?;
            components -= self.join_batch(chosen, watch)?;
            if last == u64::MAX {
                break;
            }
            self.sets.flatten();
            (first, wanted) = (last + 1, wanted.saturating_mul(2));
        }
        Ok(())
    }

    /// Renaming a component is then a few vector operations, and finding one a single load.
    fn run_on_few(&mut self, ends: &Ends, order: &Order, chosen: &mut EdgeSet) {
        let mut names: [u8; FEW_NODES] = std::array::from_fn(|node| node as u8);
        self.sample.clear();
        self.sample.extend((0..order.len()).map(|at| rank(order.key(at), at as u32)));
        self.sample.sort_unstable();
        for at in self.sample.iter().map(|&rank| rank as u32 as usize) {
            let [a, b] =
                [ends.tails[at], ends.heads[at]].map(|end| names[end as usize % FEW_NODES]);
            if a != b {
                names.iter_mut().for_each(|name| *name = if *name == a { b } else { *name });
                chosen.insert(at as u32);
            }
        }
    }

    /// The rank up to which about `wanted` edges still join two components, and their number.
    fn bound(&mut self, ends: &Ends, order: &Order, wanted: usize) -> (u64, usize) {
        let edge_count = order.len();
        if edge_count / 2 <= wanted {
            return (u64::MAX, edge_count);
        }
        let stride = SAMPLE_STRIDE.max(edge_count / LARGEST_SAMPLE);
        let sampled = (0..edge_count / stride).map(|at| sample_position(at, edge_count));
        let apart =
            |&at: &usize| self.sets.above(ends.tails[at]) != self.sets.above(ends.heads[at]);
        // Edges with one inexact key must share a batch, where their weights can sort them.
        let tie_breaker = |at| if order.keys_are_exact { at as u32 } else { u32::MAX };
        self.sample.clear();
        self.sample.extend(sampled.filter(apart).map(|at| rank(order.key(at), tie_breaker(at))));
        if self.sample.len() * stride / 2 <= wanted {
            return (u64::MAX, self.sample.len() * stride);
        }
        (*self.sample.select_nth_unstable(wanted / stride).1, wanted)
    }

    /// Fills the batch with the edges that have one of `ranks` and join two components.
    fn gather(
        &mut self,
        ends: &Ends,
        order: &Order,
        ranks: std::ops::RangeInclusive<u64>,
        watch: &mut Watch,
    ) -> Result<(), Stopped> {
        let (edge_count, (first, last)) = (order.len(), ranks.into_inner());
        for positions in chunks(edge_count) {
            watch.tick(positions.len())?;
            // Every edge is written and only some are kept, which spares a hard-to-guess branch.
            self.spare.resize(self.spare.len().max(positions.len()), Edge::default());
            let mut kept = 0;
            for edge in order.edges(ends, positions) {
                self.spare[kept] = edge;
                kept +=
                    usize::from(rank(edge.key, edge.position).wrapping_sub(first) <= last - first);
            }
            if first > 0 {
                for at in 0..std::mem::take(&mut kept) {
                    let edge = self.spare[at];
                    self.spare[kept] = edge;
                    kept +=
                        usize::from(self.sets.above(edge.ends[0]) != self.sets.above(edge.ends[1]));
                }
            }
            self.batch.extend_from_slice(&self.spare[..kept]);
        }
        Ok(())
    }

    /// Takes each edge of the sorted batch that joins two components, and counts those.
    fn join_batch(&mut self, chosen: &mut EdgeSet, watch: &mut Watch) -> Result<usize, Stopped> {
        let mut joined = 0;
        for chunk in self.batch.chunks(CHUNK) {
            watch.tick(chunk.len())?;
            for (at, edge) in chunk.iter().enumerate() {
                if let Some(later) = chunk.get(at + 2 * LOOK_AHEAD) {
                    for end in 0..2 {
                        self.sets.prefetch(later.ends[end]);
                        self.sets.prefetch(self.sets.above(chunk[at + LOOK_AHEAD].ends[end]));
                    }
                }
                if self.sets.join(edge.ends) {
                    chosen.insert(edge.position);
                    joined += 1;
                }
            }
        }
        Ok(joined)
    }
}

//! Breadth-first search from 64 sources at once, after Then and others, "The More the Merrier:
//! Efficient Multi-Source Graph Traversal" (2014), for a graph whose weights are all the same.
//!
//! Invariant: a node's bits are the sources that have reached it. It is scanned once for each
//! distance at which some do: at most 64 times, and on a graph of small diameter a few.

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::residual::refill;
use arcwise_graph_core::machinery::{Watch, members};

use super::Arcs;

pub(crate) const SOURCES: usize = u64::BITS as usize;
/// The hops to a node that is not reached. A graph has fewer nodes than this.
pub(crate) const NO_PATH: u16 = u16::MAX;

/// The hops from one block of sources.
#[derive(Default)]
pub(crate) struct Hops {
    block: Option<usize>,
    /// By node, and then by source.
    hops: Vec<[u16; SOURCES]>,
    seen: Vec<u64>,
    /// The sources that reach each node on the next level, and the nodes that have any.
    arriving: Vec<u64>,
    next: Vec<u32>,
    level: Vec<(u32, u64)>,
}

impl Hops {
    /// The hops from `source` to each node. It searches unless the last source was of its block.
    pub(crate) fn row(
        &mut self,
        arcs: &Arcs,
        source: usize,
        watch: &mut Watch,
    ) -> Result<impl Iterator<Item = u16>, Stopped> {
        if self.block.take() != Some(source / SOURCES) {
            self.search(arcs, source - source % SOURCES, watch)?;
        }
        self.block = Some(source / SOURCES);
        Ok(self.hops.iter().map(move |hops| hops[source % SOURCES]))
    }

    fn search(&mut self, arcs: &Arcs, first: usize, watch: &mut Watch) -> Result<(), Stopped> {
        let (Self { hops, seen, arriving, next, level, .. }, count) = (self, arcs.node_count());
        refill(hops, [NO_PATH; SOURCES], count);
        refill(seen, 0, count);
        refill(arriving, 0, count);
        refill(next, 0, count + 1);
        level.clear();
        level.extend((first..count.min(first + SOURCES)).map(|at| (at as u32, 1 << (at - first))));
        level.iter().for_each(|&(node, source)| seen[node as usize] = source);
        let mut depth = 0;
        while !level.is_empty() {
            let mut len = 0;
            for (node, sources) in level.drain(..) {
                members(sources).for_each(|source| hops[node as usize][source] = depth);
                watch.tick(1 + arcs.slots(node).len())?;
                for head in arcs.heads[arcs.slots(node)].iter().map(|&head| head as usize) {
                    let new = sources & !seen[head];
                    next[len] = head as u32;
                    len += usize::from((new != 0) & (arriving[head] == 0));
                    (seen[head], arriving[head]) = (seen[head] | new, arriving[head] | new);
                }
            }
            level.extend(
                next[..len].iter().map(|&at| (at, std::mem::take(&mut arriving[at as usize]))),
            );
            depth += 1;
        }
        Ok(())
    }
}

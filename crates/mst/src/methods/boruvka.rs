//! Borůvka's algorithm (1926), with the passes over the edges shared among threads.
//!
//! In each round every component picks its best edge, and the picks are contracted. Invariant: the
//! edges between components stay in order of position, so a place among them can break ties. The
//! order is strict, so picks form no cycle and do not depend on which thread comes first. Each
//! round at least halves the components that have an edge: O(m log n) in all.

use std::hint::select_unpredictable;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use arcwise_graph_core::machinery::memory::make_room;
use arcwise_graph_core::machinery::{Ends, Watch};

use super::edge_set::EdgeSet;
use super::order::{Edge, Order, rank};
use super::sort::{CHUNK, chunks};
use super::threads::{Threads, for_each};
use crate::Stopped;

const NO_PICK: u64 = u64::MAX;
/// The edges whose offers are compared with the picks together.
const BATCH: usize = 256;

#[derive(Debug, Default)]
pub(crate) struct Boruvka {
    /// The edges left after the first round, which reads the graph itself.
    edges: Vec<Edge>,
    /// The live part of each chunk of `edges`. Chunks shrink on their own, so no thread waits.
    places: Vec<Range<usize>>,
    components: Components,
}

impl Boruvka {
    pub(crate) fn run(
        &mut self,
        ends: &Ends,
        order: &Order,
        chosen: &mut EdgeSet,
        watch: &mut Watch,
    ) -> Result<(), Stopped> {
        let Self { edges, places, components } = self;
        let edge_count = order.len();
        places.clear();
        places.extend(chunks(edge_count));
        let given = |places| order.edges(ends, places);
        let given_at = |at| Edge {
            key: order.key(at),
            position: at as u32,
            ends: [ends.tails[at], ends.heads[at]],
        };
        components.pick(ends.node_count, places, given, given_at, order, watch)?;
        let mut count = components.contract(given_at, chosen, watch)?;

        make_room(edges, edge_count);
        for places in chunks(edge_count) {
            watch.tick(places.len())?;
            let start = edges.len();
            edges.extend(given(places));
            let kept = renumber(&mut edges[start..], &components.numbers);
            edges.truncate(start + kept);
        }
        places.clear();
        places.extend(chunks(edges.len()));
        while count > 1 {
            let listed = |places: Range<usize>| edges[places].iter().copied();
            components.pick(count, places, listed, |at| edges[at], order, watch)?;
            count = components.contract(|at| edges[at], chosen, watch)?;
            let threads = Threads::for_work(places.iter().map(Range::len).sum());
            for_each(
                edges.chunks_mut(CHUNK).zip(&mut *places),
                threads,
                watch,
                |(chunk, live)| {
                    live.end = live.start + renumber(&mut chunk[..live.len()], &components.numbers);
                    live.len()
                },
            )?;
        }
        Ok(())
    }
}

/// Keeps at the front the edges whose ends get different numbers, and counts them.
#[inline(never)]
fn renumber(edges: &mut [Edge], numbers: &[u32]) -> usize {
    let mut kept = 0;
    for at in 0..edges.len() {
        let ends = edges[at].ends.map(|end| numbers[end as usize]);
        edges[kept] = Edge { ends, ..edges[at] };
        kept += usize::from(ends[0] != ends[1]);
    }
    kept
}

/// One round's components.
#[derive(Debug, Default)]
struct Components {
    /// The key and the place of each one's best edge.
    picks: Vec<AtomicU64>,
    /// The component that each one's pick leads to.
    targets: Vec<u32>,
    /// Each one's number in the next round.
    numbers: Vec<u32>,
}

impl Components {
    /// Lets each of `count` components pick among the edges at `places`.
    #[inline(never)]
    fn pick<T: Iterator<Item = Edge>>(
        &mut self,
        count: usize,
        places: &[Range<usize>],
        edges_at: impl Fn(Range<usize>) -> T + Sync,
        edge_at: impl Fn(usize) -> Edge + Sync,
        order: &Order,
        watch: &mut Watch,
    ) -> Result<(), Stopped> {
        make_room(&mut self.picks, count);
        self.picks.resize_with(count, || NO_PICK.into());
        let picks = &self.picks[..];
        let offers = |places: &Range<usize>| {
            edges_at(places.clone()).zip(places.start as u32..).map(|(edge, place)| {
                let is_loop = edge.ends[0] == edge.ends[1];
                (edge, if is_loop { NO_PICK } else { rank(edge.key, place) })
            })
        };
        let threads = Threads::for_work(places.iter().map(Range::len).sum());
        for_each(places.iter(), threads, watch, |places| {
            if threads == Threads::One {
                offers(places).for_each(|(edge, offer)| {
                    for pick in edge.ends.map(|end| &picks[end as usize]) {
                        pick.store(offer.min(pick.load(Relaxed)), Relaxed);
                    }
                });
            } else {
                // A losing offer is stored elsewhere, so that threads keep sharing the cache line.
                let elsewhere = &AtomicU64::new(0);
                offers(places).for_each(|(edge, offer)| {
                    for pick in edge.ends.map(|end| &picks[end as usize]) {
                        let wins = offer < pick.load(Relaxed);
                        select_unpredictable(wins, pick, elsewhere).store(offer, Relaxed);
                    }
                });
            }
            places.len()
        })?;
        if threads == Threads::One && order.keys_are_exact {
            return Ok(());
        }
        // The pass above loses an offer where two threads collide, and takes equal keys for equal
        // weights. Both are rare, so mending them costs less than avoiding them.
        let beats = |offer: u64, pick: u64| {
            let is_tied = (1..=u32::MAX.into()).contains(&(offer ^ pick));
            if order.keys_are_exact || !is_tied || offer.max(pick) == NO_PICK {
                return offer < pick;
            }
            let exact = |rank: u64| order.exact(edge_at(rank as u32 as usize).position);
            exact(offer) < exact(pick)
        };
        let tie_bits = if order.keys_are_exact { 0 } else { u32::MAX.into() };
        for_each(places.iter(), threads, watch, |places| {
            for start in places.clone().step_by(BATCH) {
                // Which offers tie cannot be predicted, so they are listed without a branch.
                let (mut doubts, mut count) = ([(0, 0); 2 * BATCH], 0);
                offers(&(start..places.end.min(start + BATCH))).for_each(|(edge, offer)| {
                    for end in edge.ends {
                        let pick = picks[end as usize].load(Relaxed);
                        let may_beat = offer <= pick | tie_bits;
                        doubts[count % (2 * BATCH)] = (offer, end);
                        count += usize::from(may_beat & (offer != pick));
                    }
                });
                for &(offer, end) in &doubts[..count] {
                    let replace = |pick| beats(offer, pick).then_some(offer);
                    // An error only says that the pick was better.
                    let _ = picks[end as usize].fetch_update(Relaxed, Relaxed, replace);
                }
            }
            places.len()
        })
    }

    /// Chooses the picked edges, numbers the components that they form, and counts those.
    /// A component without a pick is finished and is not counted.
    #[inline(never)]
    fn contract(
        &mut self,
        edge_at: impl Fn(usize) -> Edge,
        chosen: &mut EdgeSet,
        watch: &mut Watch,
    ) -> Result<usize, Stopped> {
        let picks = &self.picks[..];
        let [targets, numbers] = [&mut self.targets, &mut self.numbers].map(|list| {
            make_room(list, picks.len());
            list.resize(picks.len(), 0);
            &mut list[..]
        });
        let mut count = 0;
        for components in chunks(picks.len()) {
            watch.tick(components.len())?;
            for own in components {
                let pick = picks[own].load(Relaxed);
                numbers[own] = count;
                targets[own] = own as u32;
                if pick != NO_PICK {
                    let edge = edge_at(pick as u32 as usize);
                    chosen.insert(edge.position);
                    let other = (edge.ends[0] ^ edge.ends[1]) as usize ^ own;
                    // Each new component has one edge that both ends picked; the first is its root.
                    let is_root = (picks[other].load(Relaxed) == pick) & (own < other);
                    targets[own] = select_unpredictable(is_root, own, other) as u32;
                    count += u32::from(is_root);
                }
            }
        }
        for components in chunks(picks.len()) {
            watch.tick(components.len())?;
            for own in components {
                // Most chains are this short, and a fixed number of steps needs no branch.
                let mut root = (0..5).fold(own, |at, _| targets[at] as usize);
                while targets[root] as usize != root {
                    targets[root] = targets[targets[root] as usize];
                    root = targets[root] as usize;
                    targets[own] = root as u32;
                }
                numbers[own] = numbers[root];
            }
        }
        Ok(count as usize)
    }
}

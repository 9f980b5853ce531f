//! Shortest augmenting paths: Dinic's blocking flows, "Algorithm for Solution of a Problem of
//! Maximum Flow in Networks with Power Estimation" (1970), and Edmonds and Karp's single paths,
//! "Theoretical Improvements in Algorithmic Efficiency for Network Flow Problems" (1972). Unlike
//! both, we measure distances from the deficits, and a blocking flow serves excesses at any distance.
//!
//! Invariant: every path that gets flow is a shortest one from its excess to a deficit, so
//! distances only grow. Dinic's method costs O(n²m), and O(m√m) with unit capacities. Edmonds and
//! Karp's costs O(nm²).

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::residual::{refill, release_if_large, send};
use arcwise_graph_core::machinery::{Watch, Word};

use super::{Amount, Pseudoflow};

const UNSEEN: u32 = u32::MAX;

#[derive(Clone, Debug, Default)]
pub(crate) struct AugmentingPaths {
    /// The distance from each node to a deficit.
    distances: Vec<u32>,
    /// For each node, the first slot that may lead one step closer.
    current: Vec<u32>,
    /// The nodes seen, nearest first.
    queue: Vec<u32>,
    path: Vec<u32>,
}

/// How far a search goes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Until {
    FirstExcess,
    EveryExcess,
}

impl AugmentingPaths {
    /// Each phase blocks the shortest paths of every excess, not only those of the nearest.
    pub(crate) fn dinic<C: Amount>(
        &mut self,
        flow: &mut Pseudoflow<C>,
        watch: &mut Watch,
    ) -> Result<(), Stopped> {
        while self.measure(flow, Until::EveryExcess, watch)?.is_some() {
            for at in 0..self.queue.len() {
                let start = self.queue[at] as usize;
                self.path.clear();
                while flow.excess[start] > C::Sum::ZERO && self.augment(flow, start, watch)? {}
            }
        }
        Ok(())
    }

    pub(crate) fn edmonds_karp<C: Amount>(
        &mut self,
        flow: &mut Pseudoflow<C>,
        watch: &mut Watch,
    ) -> Result<(), Stopped> {
        while let Some(start) = self.measure(flow, Until::FirstExcess, watch)? {
            self.path.clear();
            self.augment(flow, start, watch)?;
        }
        Ok(())
    }

    /// Searches backwards from the deficits, breadth first. Returns the last excess that it found.
    fn measure<C: Amount>(
        &mut self,
        flow: &Pseudoflow<C>,
        until: Until,
        watch: &mut Watch,
    ) -> Result<Option<usize>, Stopped> {
        let (slots, count) = (&flow.graph.slots[..], flow.excess.len());
        refill(&mut self.distances, UNSEEN, count);
        self.current.clone_from(&flow.graph.first);
        self.queue.clear();
        self.queue
            .extend((0..count as u32).filter(|&node| flow.excess[node as usize] < C::Sum::ZERO));
        self.queue.iter().for_each(|&node| self.distances[node as usize] = 0);
        let mut wanted = match until {
            Until::FirstExcess => 1,
            Until::EveryExcess => flow.excess.iter().filter(|&&left| left > C::Sum::ZERO).count(),
        };
        watch.tick(count)?;
        let (mut scanned, mut last) = (0, None);
        while wanted > 0
            && let Some(&node) = self.queue.get(scanned)
        {
            scanned += 1;
            if flow.excess[node as usize] > C::Sum::ZERO {
                (wanted, last) = (wanted - 1, Some(node as usize));
            }
            let own = &slots[flow.graph.span(node as usize)];
            let distance = self.distances[node as usize] + 1;
            watch.tick(own.len())?;
            for slot in own {
                let known = &mut self.distances[slot.head as usize];
                if *known == UNSEEN && slot.is_open_back() {
                    *known = distance;
                    self.queue.push(slot.head);
                }
            }
        }
        Ok(last)
    }

    /// Extends the `path` from `start` to a deficit, sends what fits, and keeps the part that has
    /// room left. Returns false if no shortest path remains.
    fn augment<C: Amount>(
        &mut self,
        flow: &mut Pseudoflow<C>,
        start: usize,
        watch: &mut Watch,
    ) -> Result<bool, Stopped> {
        let (first, slots) = (&flow.graph.first[..], &mut flow.graph.slots[..]);
        let end = loop {
            let node = self.path.last().map_or(start, |&slot| slots[slot as usize].head as usize);
            if flow.excess[node] < C::Sum::ZERO {
                break node;
            }
            let (distance, resume) = (self.distances[node], self.current[node]);
            let closer = (resume..first[node + 1]).find(|&slot| {
                let slot = &slots[slot as usize];
                slot.residual > C::ZERO && self.distances[slot.head as usize] < distance
            });
            self.current[node] = closer.unwrap_or(first[node + 1]);
            watch.tick(1 + (self.current[node] - resume) as usize)?;
            if let Some(slot) = closer {
                self.path.push(slot);
            } else {
                self.distances[node] = UNSEEN;
                if self.path.pop().is_none() {
                    return Ok(false);
                }
            }
        };
        watch.tick(self.path.len())?;
        let room = self.path.iter().map(|&slot| slots[slot as usize].residual).fold(C::MAX, C::min);
        let amount = room.at_most(flow.excess[start].min(-flow.excess[end]));
        for &slot in &self.path {
            send(slots, slot as usize, amount);
        }
        flow.excess[start] -= amount.widen();
        flow.excess[end] += amount.widen();
        let open = self.path.iter().take_while(|&&slot| slots[slot as usize].residual > C::ZERO);
        self.path.truncate(open.count());
        Ok(true)
    }

    pub(crate) fn release_if_large(&mut self) {
        for list in [&mut self.distances, &mut self.current, &mut self.queue, &mut self.path] {
            release_if_large(list);
        }
    }
}

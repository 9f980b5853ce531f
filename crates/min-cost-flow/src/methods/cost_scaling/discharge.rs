//! One phase of partial augment-relabel: moves all excess to the deficits.
//!
//! An edge is admissible if it has room and `length + label[head] = label[tail]`. From a node with
//! excess, a path of admissible edges grows to a few steps. Where it is stuck, its tip is relabelled
//! and it backs up. Only then does flow move, so little is sent into dead ends. Invariant: the
//! admissible edges form no cycle, and a node with a deficit keeps its label.

use std::ops::ControlFlow::{self, Break, Continue};

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::{Watch, Word};

use super::active::ActiveSet;
use super::global_update::Search;
use super::graph::{Graph, HIGHEST_LABEL, LONGEST};
use crate::methods::problem::recast;

const LONGEST_PATH: usize = 4;
/// Among dead ends no path ever forms, and only a global update finds the way out or shows that
/// there is none. So the search for a path pauses after looking at this many edges.
const LONGEST_ATTEMPT: usize = 256;
/// Up to this degree, finding the best edge is quicker than finding the next admissible one.
const LOW_DEGREE: usize = 48;

/// How a phase ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    /// No excess is left.
    Balanced,
    /// Some excess has no path to a deficit.
    Stranded,
    /// A label passed the ceiling.
    OutOfLabels,
}

#[derive(Default)]
pub(super) struct Phase<E> {
    pub(super) excesses: Vec<E>,
    pub(super) labels: Vec<i32>,
    /// The nodes scanned in the latest run.
    pub(super) scans: usize,
    /// The phase is broken off when a label passes this, which is at most [`HIGHEST_LABEL`].
    pub(super) ceiling: i32,
    /// The slot of the edge that each node used last.
    current: Vec<u32>,
    active: ActiveSet,
    search: Search,
}

impl<E: Word> Phase<E> {
    pub(super) fn run<V: Word>(
        &mut self,
        graph: &mut Graph<V>,
        watch: &mut Watch<'_>,
    ) -> Result<Ending, Stopped> {
        let node_count = graph.node_count();
        self.labels.clear();
        self.labels.resize(node_count, 0);
        self.current.clear();
        self.current.extend_from_slice(&graph.first[..node_count]);
        self.active.reset(node_count);
        (0..node_count).for_each(|node| self.active.insert_if(node, self.excesses[node] > E::ZERO));
        self.scans = 0;
        // This many scans cost a little more than the global update that follows them.
        let interval = node_count + node_count / 2 + 16;
        let (mut next_update, mut sweep) = (interval, 0);
        while let Some(node) = self.active.next_from(sweep) {
            sweep = node + 1;
            if let Some(next) = self.active.next_from(sweep) {
                graph.prefetch(next);
            }
            // An update ends the node's turn, or a stranded one would hold up all the others.
            while self.excesses[node] > E::ZERO && self.scans < next_update {
                match self.augment(graph, node) {
                    Continue(work) => watch.tick(work)?,
                    Break(ending) => return Ok(ending),
                }
            }
            if self.excesses[node] == E::ZERO {
                self.active.remove(node);
                continue;
            }
            if let Some(ending) =
                self.search.update(graph, &self.excesses, &mut self.labels, self.ceiling, watch)?
            {
                return Ok(ending);
            }
            self.scans += self.search.scans;
            next_update = self.scans + interval;
        }
        self.search.recentre(graph, &mut self.labels, watch)?;
        Ok(Ending::Balanced)
    }

    /// Sends flow from `start` along one short path. Continues with the number of edges looked at.
    #[inline]
    fn augment<V: Word>(
        &mut self,
        graph: &mut Graph<V>,
        start: usize,
    ) -> ControlFlow<Ending, usize> {
        let labels = &mut self.labels[..];
        let (mut nodes, mut slots) = ([start; LONGEST_PATH], [0; LONGEST_PATH]);
        let (mut tip, mut steps, mut work) = (start, 0, 1);
        loop {
            let mut slot = self.current[tip] as usize;
            let range = graph.slots(tip);
            let offer =
                |slot: usize| graph.edges[slot].weight + labels[graph.edges[slot].head as usize];
            if range.is_empty() || offer(slot) > labels[tip] {
                let least;
                (least, slot) = if range.len() > LOW_DEGREE
                    && let Some(next) = (slot + 1..range.end).find(|&at| offer(at) <= labels[tip])
                {
                    work += next - slot;
                    (labels[tip], next)
                } else {
                    work += range.len();
                    best_edge(graph, labels, range)
                };
                self.scans += 1;
                self.current[tip] = slot as u32;
                if least > labels[tip] {
                    if steps > 0 {
                        // The edge back is about to have room, so it bounds the label too.
                        steps -= 1;
                        let back = graph.edges[slots[steps]].length();
                        labels[tip] = least.min(1 - back + labels[nodes[steps]]);
                        if labels[tip] > self.ceiling {
                            return Break(Ending::OutOfLabels);
                        }
                        tip = nodes[steps];
                        continue;
                    }
                    if least > self.ceiling {
                        let has_way_out = least <= HIGHEST_LABEL + 2 * LONGEST;
                        return Break(if has_way_out {
                            Ending::OutOfLabels
                        } else {
                            Ending::Stranded
                        });
                    }
                    labels[tip] = least;
                    if work > LONGEST_ATTEMPT {
                        return Continue(work);
                    }
                }
            }
            (nodes[steps], slots[steps]) = (tip, slot);
            steps += 1;
            tip = graph.edges[slot].head as usize;
            graph.prefetch(tip);
            if steps == LONGEST_PATH || self.excesses[tip] != E::ZERO {
                break;
            }
        }

        // The nodes on the way had no excess. Each keeps what its edge cannot take.
        let mut carried = std::mem::take(&mut self.excesses[start]);
        for step in 0..steps {
            let amount = carried.min(recast(graph.edges[slots[step]].room));
            graph.push(slots[step], recast(amount));
            self.excesses[nodes[step]] = carried - amount;
            self.active.insert_if(nodes[step], amount < carried);
            carried = amount;
        }
        self.excesses[tip] += carried;
        self.active.insert_if(tip, self.excesses[tip] > E::ZERO);
        Continue(work)
    }
}

/// The least weight plus label over the edges in `slots`, and the first edge that has it.
#[inline]
fn best_edge<V>(graph: &Graph<V>, labels: &[i32], slots: std::ops::Range<usize>) -> (i32, usize) {
    let offers = graph.edges[slots.clone()].iter().zip(slots.start as i64..);
    let best = offers.fold(i64::from(i32::MAX) << 32, |best, (edge, slot)| {
        best.min(i64::from(edge.weight + labels[edge.head as usize]) << 32 | slot)
    });
    ((best >> 32) as i32, best as u32 as usize)
}

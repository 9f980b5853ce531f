//! Which shortcuts a node's contraction needs.
//!
//! A path `tail -> node -> head` needs none if it has a *witness*: a path between the same ends
//! that is no longer and passes only nodes that are contracted later. A search that misses a
//! witness costs a needless shortcut, and never a wrong distance.

use std::mem::take;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use arcwise_graph_core::machinery::Watch;
use arcwise_graph_core::machinery::heap::Heap;

use super::remaining::{Edge, NewArc, Remaining};
use super::weight::Weight;
use super::{IN, NONE, OUT, no_hierarchy};
use crate::methods::Found;

/// A witness search ends after it has settled this many nodes.
const MOST_SETTLED: usize = 200;
/// A node with more edges is rated as if no path had a witness, since looking takes cubic time.
const MOST_EDGES_RATED: usize = 128;
/// The work that a thread does before it tells the others.
const WORK_PER_REPORT: usize = 1 << 15;
/// What settling a node costs, where looking at an edge costs 1.
const WORK_PER_SETTLED: usize = 8;
/// Rating looks at the same few edges again and again, so this many looks cost 1.
const LOOKS_PER_WORK: usize = 3;

/// The work of all threads, and its limit. The sum does not depend on who does what, so neither
/// does the decision to give up.
pub(super) struct Budget {
    pub(super) spent: AtomicU64,
    /// It changes only between rounds.
    pub(super) limit: AtomicU64,
}

/// The end of a path that has no witness yet.
struct Target<L> {
    /// The farthest that the node before it can be on a witness.
    radius: L,
    shortcut: NewArc<L>,
}

/// The memory of one thread.
pub(super) struct Witnesses<'a, L> {
    /// By node, and infinite between searches.
    distances: Vec<L>,
    touched: Vec<u32>,
    heap: Heap<L>,
    targets: Vec<Target<L>>,
    unreported: usize,
    budget: &'a Budget,
    watch: Watch<'a>,
}

impl<'a, L: Weight> Witnesses<'a, L> {
    pub(super) fn new(node_count: usize, budget: &'a Budget, watch: Watch<'a>) -> Self {
        let distances = vec![L::INFINITE; node_count];
        let (touched, heap, targets) = Default::default();
        Self { distances, touched, heap, targets, unreported: 0, budget, watch }
    }

    #[inline]
    pub(super) fn charge(&mut self, work: usize) -> Found<()> {
        self.unreported += work;
        if self.unreported < WORK_PER_REPORT { Ok(()) } else { self.report() }
    }

    pub(super) fn report(&mut self) -> Found<()> {
        let work = take(&mut self.unreported);
        self.watch.tick(work)?;
        let spent = self.budget.spent.fetch_add(work as u64, Relaxed) + work as u64;
        if spent > self.budget.limit.load(Relaxed) { Err(no_hierarchy()) } else { Ok(()) }
    }

    /// How much contracting `node` would add for what it removes: first in arcs, and then in the
    /// caller's arcs that those stand for. Only witnesses of one or two arcs are seen.
    pub(super) fn growth(&mut self, graph: &Remaining<L>, node: u32) -> Found<[f32; 2]> {
        let edges = graph.edges_of(node);
        let (mut arcs, mut hops) = ([0_u64; 2], 0);
        for edge in edges {
            for side in [OUT, IN] {
                arcs[side] += u64::from(edge.weights[side].is_finite());
                hops += u64::from(edge.hops[side]);
            }
        }
        let removed = [arcs[OUT] + arcs[IN], hops].map(|count| count.max(1) as f32);
        if edges.len() > MOST_EDGES_RATED {
            return Ok([(arcs[OUT] * arcs[IN]) as f32 / removed[0]; 2]);
        }
        let (mut added, mut work) = ([0_u32; 2], edges.len());
        for (entry, exits) in turns(graph, node) {
            let near = graph.searched_edges_of(entry.neighbour);
            for edge in near {
                self.distances[edge.neighbour as usize] = edge.weights[OUT].clone();
            }
            self.distances[node as usize] = L::INFINITE;
            for (exit, length) in exits {
                let last_arcs = graph.searched_edges_of(exit.neighbour);
                let is_witness = |last: &Edge<L>| {
                    self.distances[last.neighbour as usize].plus(&last.weights[IN]) <= length
                };
                if self.distances[exit.neighbour as usize] > length {
                    work += last_arcs.len();
                    if !last_arcs.iter().any(is_witness) {
                        added[0] += 1;
                        added[1] += u32::from(entry.hops[IN]) + u32::from(exit.hops[OUT]);
                    }
                }
            }
            near.iter().for_each(|edge| self.distances[edge.neighbour as usize] = L::INFINITE);
            work += near.len() + edges.len();
        }
        self.charge(work / LOOKS_PER_WORK)?;
        let ways = if graph.is_symmetric { 2.0 } else { 1.0 };
        Ok([0, 1].map(|measure| ways * added[measure] as f32 / removed[measure]))
    }

    /// Appends the shortcuts through `node`, which gets `rank`. The nodes whose number is [`NONE`]
    /// are contracted in this round, in order.
    pub(super) fn add_shortcuts(
        &mut self,
        graph: &Remaining<L>,
        numbers: &[u32],
        [node, rank]: [u32; 2],
        shortcuts: &mut Vec<NewArc<L>>,
    ) -> Found<()> {
        let is_later = |other: u32| numbers[other as usize] != NONE || other > node;
        // One edge in place of two is a gain with or without a witness.
        let needs_search = graph.edges_of(node).len() > 2;
        for (entry, exits) in turns(graph, node) {
            let mut work = 0;
            for (exit, weight) in exits {
                let (ends, hops) = (
                    [entry.neighbour, exit.neighbour],
                    entry.hops[IN].saturating_add(exit.hops[OUT]),
                );
                let shortcut = NewArc { ends, weight, origin: rank, hops };
                let last_arcs = if needs_search { graph.searched_edges_of(ends[1]) } else { &[] };
                work += 1 + last_arcs.len();
                let last_arcs = last_arcs.iter().filter(|last| is_later(last.neighbour));
                match last_arcs.map(|last| &last.weights[IN]).min() {
                    Some(lightest) if *lightest <= shortcut.weight => {
                        let radius = shortcut.weight.minus(lightest);
                        let at = self.targets.partition_point(|other| other.radius <= radius);
                        self.targets.insert(at, Target { radius, shortcut });
                    }
                    _ => shortcuts.push(shortcut),
                }
            }
            if !self.targets.is_empty() {
                work += self.search(graph, entry.neighbour, is_later);
                let open = self.targets.drain(..).filter(|end| !end.has_witness(&self.distances));
                shortcuts.extend(open.map(|target| target.shortcut));
                self.touched.drain(..).for_each(|at| self.distances[at as usize] = L::INFINITE);
            }
            self.charge(work)?;
        }
        Ok(())
    }

    /// Dijkstra's method, until no target without a witness can still get one. Gives its work.
    fn search(
        &mut self,
        graph: &Remaining<L>,
        start: u32,
        is_later: impl Fn(u32) -> bool,
    ) -> usize {
        let Self { distances, touched, heap, targets, .. } = self;
        distances[start as usize] = L::ZERO;
        touched.push(start);
        heap.clear();
        heap.push(L::ZERO, start);
        let mut work = 0;
        for _ in 0..MOST_SETTLED {
            let (Some((distance, node)), Some(farthest)) = (heap.pop(), targets.last()) else {
                break;
            };
            if distance > farthest.radius {
                break;
            } else if distance > distances[node as usize] {
                continue;
            }
            let edges = graph.searched_edges_of(node);
            work += WORK_PER_SETTLED + edges.len();
            for edge in edges {
                let (head, further) = (edge.neighbour, distance.plus(&edge.weights[OUT]));
                if further < distances[head as usize] && is_later(head) {
                    if further <= farthest.radius {
                        heap.push(further.clone(), head);
                    }
                    distances[head as usize] = further;
                    touched.push(head);
                }
            }
            while targets.pop_if(|target| target.has_witness(distances)).is_some() {}
        }
        work
    }
}

impl<L: Weight> Target<L> {
    #[inline]
    fn has_witness(&self, distances: &[L]) -> bool {
        distances[self.shortcut.ends[1] as usize] <= self.shortcut.weight
    }
}

/// The paths of two arcs through `node`: each edge into it, with the edges out of it and the
/// lengths. In a symmetric graph, a path stands for its reverse too.
#[inline]
fn turns<L: Weight>(
    graph: &Remaining<L>,
    node: u32,
) -> impl Iterator<Item = (&Edge<L>, impl Iterator<Item = (&Edge<L>, L)>)> {
    let edges = graph.edges_of(node);
    let entries = &edges[usize::from(graph.is_symmetric || edges.len() == 1).min(edges.len())..];
    entries.iter().enumerate().filter(|(_, entry)| entry.weights[IN].is_finite()).map(
        move |(index, entry)| {
            let exits = if graph.is_symmetric { &edges[..=index] } else { edges };
            let paths = exits.iter().map(|exit| (exit, entry.weights[IN].plus(&exit.weights[OUT])));
            let is_path = |(exit, length): &(&Edge<L>, L)| {
                exit.neighbour != entry.neighbour && length.is_finite()
            };
            (entry, paths.filter(is_path))
        },
    )
}

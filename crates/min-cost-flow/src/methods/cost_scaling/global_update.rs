//! The two steps that change all labels at once, both by Dial's method.
//!
//! The global update raises each label by the node's distance to a deficit, which gives the nodes
//! with excess admissible paths. Recentring takes back, after a phase, the changes it did not need.

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::{Watch, Word};

use super::discharge::Ending;
use super::graph::{Edge, Graph};

const NONE: u32 = u32::MAX;
/// Above any label plus length, and below any label plus the weight of a full edge.
const UNREACHED: i32 = 1 << 29;
/// One in this many nodes with excess is not waited for, as the farthest cost most to reach.
const LEFT_BEHIND: usize = 32;
const LOOK_AHEAD: usize = 4;

#[derive(Default)]
pub(super) struct Search {
    /// Each node's label plus the best distance found so far.
    raised: Vec<i32>,
    buckets: Buckets,
    /// The nodes whose distances are final, nearest first.
    settled: Vec<u32>,
    /// The places among one node's edges of those that bring a neighbour nearer.
    improving: Vec<u32>,
    /// How many of the settled nodes have been scanned.
    pub(super) scans: usize,
}

impl Search {
    /// Searches backwards from the deficits until it has met most nodes with excess, and raises all
    /// farther nodes by the radius reached. Returns an ending if the phase cannot go on.
    pub(super) fn update<V: Word, E: Word>(
        &mut self,
        graph: &Graph<V>,
        excesses: &[E],
        labels: &mut [i32],
        ceiling: i32,
        watch: &mut Watch<'_>,
    ) -> Result<Option<Ending>, Stopped> {
        self.reset(labels.len(), UNREACHED);
        self.settled.extend((0..labels.len() as u32).filter(|&at| excesses[at as usize] < E::ZERO));
        self.settled.iter().for_each(|&node| self.raised[node as usize] = labels[node as usize]);
        let active = excesses.iter().filter(|&&excess| excess > E::ZERO).count();
        let mut wanted = active - active / LEFT_BEHIND;
        let is_last = |node: usize| {
            wanted -= usize::from(excesses[node] > E::ZERO);
            wanted == 0
        };
        let Some(radius) = self.run(graph, labels, Edge::reverse_weight, is_last, watch)? else {
            return Ok(Some(Ending::Stranded));
        };
        let mut highest = 0;
        for (label, &raised) in labels.iter_mut().zip(&self.raised) {
            *label = raised.min(*label + radius);
            highest = highest.max(*label);
        }
        Ok((highest > ceiling).then_some(Ending::OutOfLabels))
    }

    /// Replaces valid labels by valid ones near 0, unless they span more than the buckets do.
    ///
    /// Updates raise whole regions, which the selected arcs allow but fixed ones may not. The mean of
    /// the highest valid labels at most 0 and the lowest at least 0 is valid too. It leaves a node
    /// that nothing forces where it was, with slack on both sides, so that more arcs can be fixed.
    pub(super) fn recentre<V: Word>(
        &mut self,
        graph: &Graph<V>,
        labels: &mut [i32],
        watch: &mut Watch<'_>,
    ) -> Result<(), Stopped> {
        let highest = labels.iter().copied().max().unwrap_or(0);
        if highest as usize >= bucket_limit(labels.len()) {
            return Ok(());
        }
        // With all edges and labels turned round, the lowest labels are the highest.
        let mirrored: Vec<i32> = labels.iter().map(|label| highest - label).collect();
        self.raise_towards(highest, graph, labels, Edge::reverse_weight, watch)?;
        labels.copy_from_slice(&self.raised);
        self.raise_towards(highest, graph, &mirrored, |edge| edge.weight, watch)?;
        labels.iter_mut().zip(&self.raised).for_each(|(label, low)| *label = (*label - low) >> 1);
        Ok(())
    }

    /// Finds the highest valid labels that are at most `ceiling`.
    fn raise_towards<V: Word>(
        &mut self,
        ceiling: i32,
        graph: &Graph<V>,
        labels: &[i32],
        weight: impl Fn(&Edge<V>) -> i32,
        watch: &mut Watch<'_>,
    ) -> Result<(), Stopped> {
        self.reset(labels.len(), ceiling);
        // Buckets give their latest entry first, and rising nodes are read fastest.
        for (node, label) in labels.iter().enumerate().rev() {
            self.buckets.insert(node as u32, (ceiling - label) as usize);
        }
        self.run(graph, labels, weight, |_| false, watch).map(drop)
    }

    fn reset(&mut self, node_count: usize, raised: i32) {
        self.raised.clear();
        self.raised.resize(node_count, raised);
        self.buckets.latest.clear();
        self.buckets.entries.clear();
        self.settled.clear();
        self.scans = 0;
    }

    /// Settles nodes until `is_last` holds for one or the rest are too far for the buckets, and
    /// returns the radius within which all distances are known. `None` if no node is left in reach.
    fn run<V: Word>(
        &mut self,
        graph: &Graph<V>,
        labels: &[i32],
        weight: impl Fn(&Edge<V>) -> i32,
        mut is_last: impl FnMut(usize) -> bool,
        watch: &mut Watch<'_>,
    ) -> Result<Option<i32>, Stopped> {
        let Self { raised, buckets, settled, improving, scans } = self;
        let raised = &mut raised[..labels.len()];
        let mut radius = 0;
        loop {
            let is_current = |&node: &u32| raised[node as usize] - labels[node as usize] == radius;
            settled.extend(buckets.at(radius as usize).filter(is_current));
            while let Some(node) = settled.get(*scans).map(|&node| node as usize) {
                *scans += 1;
                if is_last(node) {
                    return Ok(Some(radius));
                }
                if let Some(&later) = settled.get(*scans + LOOK_AHEAD) {
                    graph.prefetch(later as usize);
                }
                let (edges, own) = (&graph.edges[graph.slots(node)], raised[node]);
                watch.tick(edges.len())?;
                if improving.len() < edges.len() {
                    improving.resize(edges.len(), 0);
                }
                // Listing first and acting after leaves one hard-to-guess branch for the node.
                let mut count = 0;
                for (at, edge) in (0..).zip(edges) {
                    improving[count] = at;
                    count += usize::from(own + weight(edge) < raised[edge.head as usize]);
                }
                for edge in improving[..count].iter().map(|&at| &edges[at as usize]) {
                    let (other, offer) = (edge.head as usize, own + weight(edge));
                    if offer < raised[other] {
                        raised[other] = offer;
                        let distance = offer - labels[other];
                        if distance == radius {
                            settled.push(edge.head);
                        } else if (distance as usize) < bucket_limit(labels.len()) {
                            buckets.insert(edge.head, distance as usize);
                        }
                    }
                }
            }
            radius += 1;
            if radius as usize >= buckets.latest.len() {
                let reached = raised.iter().zip(labels).filter(|&(&raised, _)| raised < UNREACHED);
                let distances = reached.map(|(raised, label)| raised - label);
                return Ok(distances.filter(|&distance| distance >= radius).min());
            }
        }
    }
}

/// Walking this many empty buckets costs less than scanning the nodes.
fn bucket_limit(node_count: usize) -> usize {
    node_count.saturating_mul(4).saturating_add(4096)
}

/// Nodes by distance. One that comes nearer is entered again, and its old entry stays.
#[derive(Default)]
struct Buckets {
    /// For each distance, its latest entry.
    latest: Vec<u32>,
    /// A node, and the entry before it in its bucket.
    entries: Vec<(u32, u32)>,
}

impl Buckets {
    #[inline]
    fn insert(&mut self, node: u32, distance: usize) {
        if distance >= self.latest.len() {
            self.latest.resize(distance + 1, NONE);
        }
        self.entries.push((node, self.latest[distance]));
        self.latest[distance] = self.entries.len() as u32 - 1;
    }

    #[inline]
    fn at(&self, distance: usize) -> impl Iterator<Item = u32> + '_ {
        let mut entry = self.latest.get(distance).copied().unwrap_or(NONE);
        std::iter::from_fn(move || {
            let node;
            (node, entry) = *self.entries.get(entry as usize)?;
            Some(node)
        })
    }
}

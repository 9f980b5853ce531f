//! A contraction hierarchy: the order of a graph's nodes, and the shortcuts that it needs.

use std::fmt;
use std::ops::Range;

use crate::base::{Parts, Scalar, Values};
use crate::{Column, Direction, Ids, Number, WeightedGraph};

/// A graph's nodes in order of importance, with shortcuts that pass the less important ones.
/// Between any two nodes, some shortest path first rises in that order and then falls.
///
/// It belongs to one graph with one set of weights, whose fingerprint it holds. Its stored form has
/// a format version and a checksum, so a damaged one is refused when it is read. Those guard
/// against accidents. For a hierarchy from a source that you do not trust, there is
/// `check_hierarchy` in `arcwise-verify`.
#[derive(Clone, PartialEq)]
pub struct Hierarchy<W: Number> {
    fingerprint: u64,
    upward: UpwardGraph,
    potentials: Column<W::Wide>,
}

impl<W: Number> Hierarchy<W> {
    /// A hierarchy from its fields; `None` if they do not have the shape of one for `graph`.
    #[doc(hidden)]
    pub fn from_parts<I: Ids>(
        graph: &WeightedGraph<W, I>,
        upward: UpwardGraph,
        potentials: Column<W::Wide>,
    ) -> Option<Self> {
        let hierarchy = Self { fingerprint: fingerprint(graph), upward, potentials };
        (hierarchy.is_well_formed() && hierarchy.has_nodes_of(graph)).then_some(hierarchy)
    }

    /// Whether it was prepared for this graph: the same arcs, weights and zones in the same
    /// positions. It takes linear time.
    pub fn fits<I: Ids>(&self, graph: &WeightedGraph<W, I>) -> bool {
        self.has_nodes_of(graph) && self.fingerprint == fingerprint(graph)
    }

    /// The number of shortcuts. One that goes both ways counts twice.
    pub fn shortcut_count(&self) -> usize {
        let origins = self.upward.edges.iter().flat_map(|edge| &edge[1..]);
        origins.filter(|&&origin| origin < Origin::ARC).count()
    }

    /// The order and the edges.
    #[doc(hidden)]
    pub fn upward(&self) -> &UpwardGraph {
        &self.upward
    }

    /// One for each node of [`upward`](Self::upward), with which no `weight + potential[tail] -
    /// potential[head]` is negative; none where no weight is.
    #[doc(hidden)]
    pub fn potential_column(&self) -> &Column<W::Wide> {
        &self.potentials
    }

    fn has_nodes_of<I: Ids>(&self, graph: &WeightedGraph<W, I>) -> bool {
        self.upward.order.len() == graph.node_count() + graph.zones().len()
    }

    fn is_well_formed(&self) -> bool {
        let potentials = self.potentials.parts();
        let is_finite = |node| match potentials.get(node) {
            Scalar::Float(value) => potentials.remainders(node).chain([value]).all(f64::is_finite),
            Scalar::Int(_) => true,
        };
        self.upward.is_well_formed()
            && [0, self.upward.order.len()].contains(&potentials.len())
            && (0..potentials.len()).all(is_finite)
    }
}

impl<W: Number> fmt::Debug for Hierarchy<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Hierarchy");
        fields.field("fingerprint", &self.fingerprint).field("shortcuts", &self.shortcut_count());
        fields.finish_non_exhaustive()
    }
}

/// The edges from each node to those of higher rank.
///
/// A zone is two nodes here. Its own position only receives arcs, and its outgoing arcs leave a
/// node that is numbered after all of the graph's, in the order of the zones.
#[doc(hidden)]
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct UpwardGraph {
    /// The node of each rank.
    pub order: Vec<u32>,
    /// Where the edges of each rank end.
    pub ends: Vec<u32>,
    /// The higher rank, ascending for each node, and the [`Origin`] of the arc up and the arc down.
    pub edges: Vec<[u32; 3]>,
}

/// What one direction of an edge stands for.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// Nothing, stored as `u32::MAX`.
    Absent,
    /// The graph's arc at this position, stored with the bit [`ARC`](Self::ARC).
    Arc(u32),
    /// The arc down to this rank, which is below both ends, and the arc up from it.
    Through(u32),
}

impl Origin {
    /// Above every rank.
    pub const ARC: u32 = 1 << 31;
}

impl UpwardGraph {
    /// The rank of each node.
    pub fn ranks(&self) -> Vec<u32> {
        let mut ranks = vec![0; self.order.len()];
        (0..).zip(&self.order).for_each(|(rank, &node)| ranks[node as usize] = rank);
        ranks
    }

    /// Where the edges of a rank are.
    #[inline]
    pub fn slots(&self, rank: u32) -> Range<usize> {
        let start = rank.checked_sub(1).map_or(0, |below| self.ends[below as usize]);
        start as usize..self.ends[rank as usize] as usize
    }

    /// The slot of the edge between two ranks, and its side from the first to the second: 0 for
    /// up and 1 for down.
    #[inline]
    pub fn find(&self, [tail, head]: [u32; 2]) -> Option<(usize, usize)> {
        let slots = self.slots(tail.min(head));
        let index = self.edges[slots.clone()].binary_search_by_key(&tail.max(head), |edge| edge[0]);
        Some((slots.start + index.ok()?, usize::from(tail > head)))
    }

    /// What a side of an edge stands for.
    #[inline]
    pub fn origin(&self, slot: usize, side: usize) -> Origin {
        match self.edges[slot][1 + side] {
            u32::MAX => Origin::Absent,
            arc @ Origin::ARC.. => Origin::Arc(arc - Origin::ARC),
            rank => Origin::Through(rank),
        }
    }

    fn is_well_formed(&self) -> bool {
        let count = self.order.len();
        let mut is_listed = vec![false; count];
        let is_new = |&node: &u32| {
            is_listed.get_mut(node as usize).is_some_and(|was| !std::mem::replace(was, true))
        };
        let leads_upward = |rank: u32| {
            let mut last = rank;
            self.edges[self.slots(rank)].iter().all(|&[head, up, down]| {
                let is_below = |origin| !(rank..Origin::ARC).contains(&origin);
                std::mem::replace(&mut last, head) < head && is_below(up) && is_below(down)
            }) && (last as usize) < count
        };
        self.order.iter().all(is_new)
            && self.ends.len() == count
            && self.ends.is_sorted()
            && self.ends.last().map_or(0, |&end| end as usize) == self.edges.len()
            && (0..count as u32).all(leads_upward)
    }
}

/// A hash that is part of the stored form, so it is the same on every platform and in every
/// release. Each step is one to one, so a change to a single word always shows.
#[derive(Default)]
struct Digest(u64);

impl Digest {
    #[inline]
    fn add(&mut self, word: u64) {
        let mixed = (self.0 ^ word).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.0 = (mixed ^ mixed >> 29).rotate_left(23);
    }

    fn add_list(&mut self, words: &[u32]) {
        self.add(words.len() as u64);
        let both = |pair: &[u32]| pair.iter().fold(0, |both, &word| both << 32 | u64::from(word));
        words.chunks(2).for_each(|pair| self.add(both(pair)));
    }

    #[inline]
    fn add_value(&mut self, values: &Values, index: usize) {
        match values.get(index) {
            // Adding 0 makes -0 into 0.
            Scalar::Float(value) => self.add((value + 0.0).to_bits()),
            Scalar::Int(value) => {
                [value, value >> 64].into_iter().for_each(|half| self.add(half as u64))
            }
        }
    }
}

fn fingerprint<W: Number, I: Ids>(graph: &WeightedGraph<W, I>) -> u64 {
    let (topology, parts, mut digest) = (graph.topology(), graph.parts(), Digest::default());
    let zones = graph.zones().filter_map(|zone| topology.node_position(zone));
    digest.add(topology.node_count() as u64);
    digest.add_list(&Vec::from_iter(zones.map(|zone| zone.index() as u32)));
    topology.end_slices().into_iter().for_each(|ends| digest.add_list(ends));
    digest.add_weights(parts);
    digest.0
}

impl Digest {
    fn add_weights(&mut self, parts: &crate::weighted_graph::WeightedParts) {
        let sides = [&parts.weights, parts.back_weights.as_ref().unwrap_or(&parts.weights)];
        let side_count = if parts.direction == Direction::Undirected { 2 } else { 1 };
        self.add(side_count as u64);
        for (side, weights) in sides.into_iter().enumerate().take(side_count) {
            for arc in 0..weights.len() {
                self.add_value(weights, arc);
                if parts.closed(arc)[side] {
                    self.add(f64::INFINITY.to_bits());
                }
            }
        }
    }
}

#[cfg(feature = "serde")]
mod stored {
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

    use super::{Digest, Hierarchy};
    use crate::Number;
    use crate::base::{FormatVersion, Parts};

    #[derive(Serialize, Deserialize)]
    #[serde(rename = "Hierarchy")]
    struct Stored<U, P> {
        format_version: FormatVersion,
        fingerprint: u64,
        checksum: u64,
        upward: U,
        potentials: P,
    }

    impl<W: Number> Hierarchy<W> {
        fn checksum(&self) -> u64 {
            let (mut digest, upward) = (Digest(self.fingerprint), &self.upward);
            for list in [&upward.order, &upward.ends, upward.edges.as_flattened()] {
                digest.add_list(list);
            }
            let potentials = self.potentials.parts();
            for node in 0..potentials.len() {
                digest.add_value(potentials, node);
                potentials.remainders(node).for_each(|part| digest.add(part.to_bits()));
            }
            digest.0
        }
    }

    impl<W: Number> Serialize for Hierarchy<W> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let &Self { fingerprint, ref upward, ref potentials } = self;
            let (format_version, checksum) = (FormatVersion, self.checksum());
            Stored { format_version, fingerprint, checksum, upward, potentials }
                .serialize(serializer)
        }
    }

    impl<'de, W: Number> Deserialize<'de> for Hierarchy<W> {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            let Stored { fingerprint, checksum, upward, potentials, .. } =
                Stored::deserialize(deserializer)?;
            let hierarchy = Self { fingerprint, upward, potentials };
            if hierarchy.checksum() == checksum && hierarchy.is_well_formed() {
                return Ok(hierarchy);
            }
            Err(D::Error::custom("the hierarchy is damaged; prepare it again"))
        }
    }
}

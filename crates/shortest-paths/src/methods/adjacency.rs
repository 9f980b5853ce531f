//! The arcs that leave each node, side by side.

use std::ops::{Deref, Range};

use arcwise_graph_core::machinery::memory::prefetch;
use arcwise_graph_core::machinery::{FixedPoint, Watch};
use arcwise_graph_core::{ArcId, Stopped};

use super::{Length, Lengths, Rests};

/// Each node has a run of slots, and each slot holds an arc.
///
/// A zone's own number only receives arcs. Its outgoing arcs belong to a *departure* node, numbered
/// after all others, that no arc enters. A path can thus start or end at a zone but not pass it.
#[derive(Clone, Copy)]
pub(crate) struct Arcs<'a> {
    pub(crate) first: &'a [u32],
    pub(crate) heads: &'a [u32],
    /// The arc in each slot, unless that is the slot's own number.
    pub(crate) order: Option<&'a [u32]>,
    /// Ascending.
    pub(crate) zones: &'a [u32],
}

/// [`Arcs`] with the weight in each slot.
#[derive(Clone)]
pub(crate) struct Adjacency<'a, L: Length> {
    pub(crate) arcs: Arcs<'a>,
    pub(crate) keys: &'a [L::Key],
    pub(crate) rests: &'a Rests,
    /// The kind of the weights, and the unit of an integer `L`.
    pub(crate) format: FixedPoint,
}

impl<'a, L: Length> Deref for Adjacency<'a, L> {
    type Target = Arcs<'a>;

    #[inline]
    fn deref(&self) -> &Arcs<'a> {
        &self.arcs
    }
}

impl<'a, L: Length> Adjacency<'a, L> {
    /// The same arcs with other weights.
    pub(crate) fn with_weights(&self, weights: &'a Lengths<L>) -> Self {
        Self { keys: &weights.keys, rests: &weights.rests, ..*self }
    }

    #[inline]
    pub(crate) fn weight(&self, slot: u32) -> L {
        L::join(self.keys[slot as usize], self.rests, slot as usize)
    }

    /// The slots of `node`, whose first and last arcs start loading into the cache.
    #[inline]
    pub(crate) fn fetch(&self, node: u32) -> Range<usize> {
        self.fetch_slots(self.slots(node));
        self.slots(node)
    }

    #[inline]
    pub(crate) fn fetch_slots(&self, slots: Range<usize>) {
        for slot in [slots.start, slots.end.wrapping_sub(1)] {
            prefetch(self.heads, slot);
            prefetch(self.keys, slot);
            if !L::IS_ITS_KEY && !self.rests.lows.is_empty() {
                prefetch(&self.rests.lows, slot);
            }
        }
    }

    /// The slot, the head and the weight's key of each arc that leaves `node`.
    #[inline]
    pub(crate) fn leaving(&self, node: u32) -> impl ExactSizeIterator<Item = (u32, u32, L::Key)> {
        let slots = self.slots(node);
        let arcs = self.heads[slots.clone()].iter().zip(&self.keys[slots.clone()]);
        slots.zip(arcs).map(|(slot, (&head, &key))| (slot as u32, head, key))
    }
}

impl Arcs<'_> {
    /// The nodes of a search, departure nodes included.
    #[inline]
    pub(crate) fn node_count(&self) -> usize {
        self.first.len() - 1
    }

    #[inline]
    pub(crate) fn original_count(&self) -> usize {
        self.node_count() - self.zones.len()
    }

    #[inline]
    pub(crate) fn slots(&self, node: u32) -> Range<usize> {
        self.first[node as usize] as usize..self.first[node as usize + 1] as usize
    }

    #[inline]
    pub(crate) fn arc(&self, slot: u32) -> ArcId {
        ArcId::new(self.order.map_or(slot, |order| order[slot as usize]) as usize)
    }

    /// The node from which a search leaves `node`.
    #[inline]
    pub(crate) fn departure(&self, node: u32) -> u32 {
        self.zones.binary_search(&node).map_or(node, |rank| (self.original_count() + rank) as u32)
    }

    /// The graph's node that a search's node stands for.
    #[inline]
    pub(crate) fn original(&self, node: u32) -> u32 {
        (node as usize).checked_sub(self.original_count()).map_or(node, |rank| self.zones[rank])
    }

    /// The node at which a search from `sources` arrives at `target`.
    pub(crate) fn arrival(&self, sources: &[u32], target: u32) -> u32 {
        if sources.contains(&target) { self.departure(target) } else { target }
    }

    /// Whether each node can be reached from `starts`.
    pub(crate) fn reachable(
        &self,
        starts: &[u32],
        watch: &mut Watch,
    ) -> Result<Vec<bool>, Stopped> {
        let mut reached = vec![false; self.node_count()];
        let mut is_new = |node: &u32| !std::mem::replace(&mut reached[*node as usize], true);
        let mut pending: Vec<u32> = starts.iter().copied().filter(&mut is_new).collect();
        while let Some(node) = pending.pop() {
            watch.tick(1 + self.slots(node).len())?;
            pending.extend(self.heads[self.slots(node)].iter().copied().filter(&mut is_new));
        }
        Ok(reached)
    }
}

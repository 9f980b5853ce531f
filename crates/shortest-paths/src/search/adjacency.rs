//! The arcs that leave each node, side by side and in lane units.

use std::borrow::Cow;
use std::ops::Range;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::memory::prefetch;
use arcwise_graph_core::machinery::{Watch, Word};

use crate::engine::Input;

/// Arcs between two looks at the limits.
const BLOCK: usize = 1 << 12;

/// Each node has a run of slots, and each slot a head and a weight. A directed graph whose arcs
/// came grouped by tail lends its own arrays.
pub(crate) struct Adjacency<'g, L: Clone> {
    pub(crate) first: Cow<'g, [u32]>,
    pub(crate) heads: Cow<'g, [u32]>,
    pub(crate) weights: Cow<'g, [L]>,
    /// The arc in each slot, unless that is the slot's own number.
    arcs: Option<Cow<'g, [u32]>>,
}

impl<'g, L: Word> Adjacency<'g, L> {
    pub(crate) fn new(input: &Input<'g>, watch: &mut Watch) -> Result<Self, Stopped> {
        let (ends, outgoing) = (input.ends, input.parts.outgoing(input.ends));
        let by_arc = input.grid.words::<L>(&input.parts.weights);
        let (first, arcs) = match outgoing.order() {
            _ if !input.zones.is_empty() => split_zones(input),
            Some(order) => (outgoing.first().into(), order.into()),
            None => {
                let (first, heads) = (outgoing.first().into(), ends.heads[..].into());
                return Ok(Self { first, heads, weights: by_arc, arcs: None });
            }
        };
        let (mut heads, mut weights) =
            (Vec::with_capacity(arcs.len()), Vec::with_capacity(arcs.len()));
        // Whole blocks of arcs, not one node's at a time, let the scattered reads overlap.
        for block in arcs.chunks(BLOCK) {
            watch.tick(block.len())?;
            heads.extend(block.iter().map(|&arc| ends.other_end(arc as usize, 0) as u32));
            weights.extend(block.iter().map(|&arc| by_arc[arc as usize]));
        }
        for (node, run) in (0..).zip(first.windows(2)) {
            let tail = input.original(node);
            heads[run[0] as usize..run[1] as usize].iter_mut().for_each(|both| *both ^= tail);
        }
        Ok(Self { first, heads: heads.into(), weights: weights.into(), arcs: Some(arcs) })
    }

    /// The same arcs, each leading from its head to its tail.
    pub(crate) fn reversed(&self, watch: &mut Watch) -> Result<Self, Stopped> {
        let (node_count, slot_count) = (self.node_count(), self.heads.len());
        // One place ahead, so that filling moves each start to where the list needs it.
        let mut first = vec![0_u32; node_count + 2];
        self.heads.iter().for_each(|&head| first[head as usize + 2] += 1);
        (2..first.len()).for_each(|node| first[node] += first[node - 1]);
        let (mut heads, mut arcs) = (vec![0; slot_count], vec![0; slot_count]);
        let mut weights = vec![L::ZERO; slot_count];
        for tail in 0..node_count as u32 {
            watch.tick(1 + self.slots(tail).len())?;
            for (slot, head, weight) in self.leaving(tail) {
                let at = first[head as usize + 1] as usize;
                first[head as usize + 1] += 1;
                (heads[at], weights[at], arcs[at]) = (tail, weight, self.arc(slot));
            }
        }
        first.pop();
        let (first, heads, weights) = (first.into(), heads.into(), weights.into());
        Ok(Self { first, heads, weights, arcs: Some(arcs.into()) })
    }

    /// A view of the same arcs with other weights.
    pub(crate) fn with_weights<'a>(&'a self, weights: Cow<'a, [L]>) -> Adjacency<'a, L> {
        let (first, heads) = (self.first[..].into(), self.heads[..].into());
        Adjacency { first, heads, weights, arcs: self.arcs.as_deref().map(Cow::Borrowed) }
    }

    #[inline]
    pub(crate) fn node_count(&self) -> usize {
        self.first.len() - 1
    }

    #[inline]
    pub(crate) fn slots(&self, node: u32) -> Range<usize> {
        self.first[node as usize] as usize..self.first[node as usize + 1] as usize
    }

    /// The slots of `node`, whose first and last arcs start loading into the cache.
    #[inline]
    pub(crate) fn fetch(&self, node: u32) -> Range<usize> {
        let slots = self.slots(node);
        for slot in [slots.start, slots.end.wrapping_sub(1)] {
            prefetch(&self.heads, slot);
            prefetch(&self.weights, slot);
        }
        slots
    }

    /// The slot, head and weight of each arc that leaves `node`.
    #[inline]
    pub(crate) fn leaving(&self, node: u32) -> impl ExactSizeIterator<Item = (u32, u32, L)> {
        let slots = self.slots(node);
        let arcs = self.heads[slots.clone()].iter().zip(&self.weights[slots.clone()]);
        slots.zip(arcs).map(|(slot, (&head, &weight))| (slot as u32, head, weight))
    }

    #[inline]
    pub(crate) fn arc(&self, slot: u32) -> u32 {
        self.arcs.as_ref().map_or(slot, |arcs| arcs[slot as usize])
    }

    pub(crate) fn reorders_arcs(&self) -> bool {
        self.arcs.is_some()
    }

    /// Whether there is no cycle: whether taking away nodes that no arc enters leaves none.
    pub(crate) fn is_acyclic(&self, watch: &mut Watch) -> Result<bool, Stopped> {
        let mut entering = vec![0_u32; self.node_count()];
        for block in self.heads.chunks(BLOCK) {
            watch.tick(block.len())?;
            block.iter().for_each(|&head| entering[head as usize] += 1);
        }
        let nodes = 0..self.node_count() as u32;
        let mut free: Vec<u32> = nodes.filter(|&node| entering[node as usize] == 0).collect();
        let mut taken = 0;
        while let Some(&node) = free.get(taken) {
            taken += 1;
            watch.tick(1 + self.slots(node).len())?;
            for &head in &self.heads[self.slots(node)] {
                entering[head as usize] -= 1;
                free.extend((entering[head as usize] == 0).then_some(head));
            }
        }
        Ok(taken == self.node_count())
    }

    /// Whether each node can be reached from `starts`.
    pub(crate) fn reach(
        &self,
        starts: impl IntoIterator<Item = u32>,
        watch: &mut Watch,
    ) -> Result<Vec<bool>, Stopped> {
        let mut reached = vec![false; self.node_count()];
        let mut is_new = |node: &u32| !std::mem::replace(&mut reached[*node as usize], true);
        let mut pending: Vec<u32> = starts.into_iter().filter(&mut is_new).collect();
        while let Some(node) = pending.pop() {
            watch.tick(1 + self.slots(node).len())?;
            pending.extend(self.heads[self.slots(node)].iter().copied().filter(&mut is_new));
        }
        Ok(reached)
    }
}

/// The start of each run and the arc in each slot, with each zone's arcs at its departure node.
fn split_zones<'g>(input: &Input<'g>) -> (Cow<'g, [u32]>, Cow<'g, [u32]>) {
    let outgoing = input.parts.outgoing(input.ends);
    let (mut first, mut arcs) = (vec![0], Vec::new());
    for node in 0..(input.ends.node_count + input.zones.len()) as u32 {
        if input.departure(node) == node {
            let slots = outgoing.slots(input.original(node) as usize);
            arcs.extend(slots.map(|slot| outgoing.arc(slot) as u32));
        }
        first.push(arcs.len() as u32);
    }
    (first.into(), arcs.into())
}

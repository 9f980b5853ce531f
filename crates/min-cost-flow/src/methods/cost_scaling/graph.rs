//! The residual graph of a selection, packed for one phase.
//!
//! An arc with reduced cost `r` gets the length `⌊r/ε⌋ + 1`, and its reverse the length
//! `1 - length`. Prices change by `ε` times a node's label, which starts at 0. So a phase needs only
//! 32-bit arithmetic, however wide the prices are. It keeps the flow ε-optimal by keeping
//! `length + label[head] - label[tail] >= 0` on every edge with room.

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::memory::prefetch;
use arcwise_graph_core::machinery::residual::refill;
use arcwise_graph_core::machinery::{Watch, Word};

use super::arc_fixing::{LOOK_AHEAD, Selection};
use super::state::{State, Words};
use crate::methods::problem::recast;

/// Lengths are cut to this size.
pub(super) const LONGEST: i32 = 1 << 26;
/// Labels are kept below this, so that no sum with a weight overflows.
pub(super) const HIGHEST_LABEL: i32 = 1 << 27;
/// Added to the length of an edge without room, so that it loses every comparison.
const FULL: i32 = 1 << 30;
/// Set beside the slot of a reverse edge that has no room.
const REVERSE_FULL: u32 = 1 << 31;

/// One direction of an arc.
#[derive(Clone, Copy, Default)]
pub(super) struct Edge<V> {
    pub(super) head: u32,
    /// What searches compare: the length, plus [`FULL`] while there is no room.
    pub(super) weight: i32,
    reverse: u32,
    pub(super) room: V,
}

impl<V> Edge<V> {
    #[inline]
    pub(super) fn length(&self) -> i32 {
        self.weight << 2 >> 2
    }

    /// The weight of the reverse edge, without looking at it.
    #[inline]
    pub(super) fn reverse_weight(&self) -> i32 {
        1 - self.length() + (self.reverse >> 31 << 30) as i32
    }

    #[inline]
    pub(super) fn reverse(&self) -> usize {
        (self.reverse & !REVERSE_FULL) as usize
    }
}

/// Nodes are places in a [`Selection`], and edges are named by their slots.
#[derive(Default)]
pub(super) struct Graph<V> {
    /// Where each node's edges start, and then the number of edges.
    pub(super) first: Vec<u32>,
    pub(super) edges: Vec<Edge<V>>,
}

impl<V: Word> Graph<V> {
    /// Packs the selection. `prepare` gives each arc its length and the flow to start with.
    pub(super) fn build<T: Words<Value = V>>(
        &mut self,
        state: &State<'_, T>,
        selection: &Selection,
        watch: &mut Watch<'_>,
        mut prepare: impl FnMut(usize, [usize; 2]) -> (i32, V),
    ) -> Result<(), Stopped> {
        let ends = |arc: u32| {
            <[usize; 2]>::from(state.ends(arc as usize)).map(|end| selection.places[end] as usize)
        };
        // Each node's entry is one place late, so that filling moves it to the next node's start.
        self.first.clear();
        self.first.resize(selection.nodes.len() + 2, 0);
        let next = &mut self.first[1..];
        selection.arcs.iter().flat_map(|&arc| ends(arc)).for_each(|end| next[end + 1] += 1);
        (1..next.len()).for_each(|node| next[node] += next[node - 1]);

        let edge_count = 2 * selection.arcs.len();
        if self.edges.len() < edge_count {
            refill(&mut self.edges, Edge::default(), edge_count);
        }
        let next = &mut self.first[1..];
        for (place, &arc) in selection.arcs.iter().enumerate() {
            watch.tick(1)?;
            // Each of these loads needs the one before it.
            if let Some(later) = selection.arcs.get(place..=place + LOOK_AHEAD) {
                let head = |ahead: usize| state.heads[later[ahead] as usize] as usize;
                prefetch(&selection.places, head(LOOK_AHEAD));
                prefetch(&state.prices, head(LOOK_AHEAD));
                prefetch(next, selection.places[head(LOOK_AHEAD * 2 / 3)] as usize);
                prefetch(
                    &self.edges,
                    next[selection.places[head(LOOK_AHEAD / 3)] as usize] as usize,
                );
            }
            let ends = ends(arc);
            let slots = ends.map(|end| {
                next[end] += 1;
                next[end] - 1
            });
            let (length, flow) = prepare(arc as usize, ends);
            let rooms = [state.arcs[arc as usize].capacity - flow, flow];
            for (own, length) in [length, 1 - length].into_iter().enumerate() {
                let other = 1 - own;
                self.edges[slots[own] as usize] = Edge {
                    head: ends[other] as u32,
                    weight: length + i32::from(rooms[own] == V::ZERO) * FULL,
                    reverse: slots[other] | (u32::from(rooms[other] == V::ZERO) * REVERSE_FULL),
                    room: rooms[own],
                };
            }
        }
        self.first.pop();
        Ok(())
    }

    /// Packs the selection for a phase with `ε = 2^epsilon_bits`, and fills every edge whose reduced
    /// cost is negative. `excesses` takes the imbalance that this leaves.
    pub(super) fn build_for_phase<T: Words<Value = V>>(
        &mut self,
        state: &State<'_, T>,
        selection: &Selection,
        epsilon_bits: u32,
        excesses: &mut [T::Excess],
        watch: &mut Watch<'_>,
    ) -> Result<(), Stopped> {
        let longest = T::Price::from_i128(LONGEST.into());
        self.build(state, selection, watch, |at, [tail, head]| {
            let (arc, reduced) = (&state.arcs[at], state.reduced_cost(at));
            // Rounding towards the side that the flow is on leaves an arc that costs 0 as it is.
            let is_empty = arc.flow == V::ZERO;
            let nudged = if is_empty { reduced } else { reduced - T::Price::ONE };
            let length = recast::<_, i32>((nudged >> epsilon_bits).clamp(-longest, longest)) + 1;
            let flow = std::hint::select_unpredictable(length > 0, V::ZERO, arc.capacity);
            if flow != arc.flow {
                excesses[tail] -= recast(flow - arc.flow);
                excesses[head] += recast(flow - arc.flow);
            }
            (length, flow)
        })
    }

    /// Each selected arc with the slot of its forward edge. Dealing the slots out again takes little
    /// time, where a list of them would add a sixteenth to the peak memory.
    pub(super) fn forward_slots<'a>(
        &self,
        [tails, heads]: [&'a [u32]; 2],
        selection: &'a Selection,
    ) -> impl Iterator<Item = (usize, usize)> + use<'a, V> {
        let mut next = self.first.clone();
        selection.arcs.iter().map(move |&arc| {
            let [tail, head] =
                [tails, heads].map(|ends| selection.places[ends[arc as usize] as usize]);
            next[tail as usize] += 1;
            next[head as usize] += 1;
            (arc as usize, next[tail as usize] as usize - 1)
        })
    }

    /// Copies the flows back.
    pub(super) fn store_flows<T: Words<Value = V>>(
        &self,
        state: &mut State<'_, T>,
        selection: &Selection,
    ) {
        for (arc, slot) in self.forward_slots([state.tails, state.heads], selection) {
            state.arcs[arc].flow = state.arcs[arc].capacity - self.edges[slot].room;
        }
    }

    pub(super) fn node_count(&self) -> usize {
        self.first.len() - 1
    }

    #[inline]
    pub(super) fn slots(&self, node: usize) -> std::ops::Range<usize> {
        self.first[node] as usize..self.first[node + 1] as usize
    }

    /// Starts loading the first few cache lines of a node's edges.
    #[inline]
    pub(super) fn prefetch(&self, node: usize) {
        let first = self.first[node] as usize;
        (0..4).for_each(|line| prefetch(&self.edges, first + 4 * line));
    }

    /// Sends a positive amount along an edge.
    #[inline]
    pub(super) fn push(&mut self, slot: usize, amount: V) {
        let edge = &mut self.edges[slot];
        edge.room -= amount;
        let (is_full, back) = (edge.room == V::ZERO, edge.reverse());
        edge.weight += i32::from(is_full) * FULL;
        edge.reverse = back as u32;
        let reverse = &mut self.edges[back];
        reverse.room += amount;
        reverse.weight = reverse.length();
        reverse.reverse = slot as u32 | (u32::from(is_full) * REVERSE_FULL);
    }
}

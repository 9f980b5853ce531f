//! Arc fixing: the part of the network that the next step works on.
//!
//! An arc that is at a bound, with a reduced cost far on the right side of 0, keeps its flow. That
//! is a guess, and the next selection takes back any arc for which it was wrong. A node that no
//! selected arc leads into can get no flow, so it is set aside with its arcs and priced afterwards.
//! Where few nodes carry flow, this leaves a small fraction of the network.

use std::hint::select_unpredictable;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::memory::{large_vec, prefetch};
use arcwise_graph_core::machinery::{Watch, Word};

use super::state::{State, Words};

const NONE: u32 = u32::MAX;
/// The arcs handled between looks at the limits.
const CHUNK: usize = 1 << 12;
pub(super) const LOOK_AHEAD: usize = 24;
/// Loose nodes count as few up to one in this many.
const FEW: usize = 64;

#[derive(Default)]
pub(super) struct Selection {
    /// The selected arcs between kept nodes, in rising order.
    pub(super) arcs: Vec<u32>,
    /// The kept nodes, in rising order.
    pub(super) nodes: Vec<u32>,
    /// Each node's place among the kept nodes.
    pub(super) places: Vec<u32>,
    /// The selected arcs that leave a node which is set aside. Those that leave one node come
    /// after those that enter it.
    aside: Vec<u32>,
}

impl Selection {
    /// Selects every node, and every arc but the loops.
    pub(super) fn select_all<T: Words>(&mut self, state: &State<'_, T>) {
        let is_loop = |arc: u32| state.tails[arc as usize] == state.heads[arc as usize];
        self.arcs = large_vec(state.arcs.len());
        self.arcs.extend((0..state.arcs.len() as u32).filter(|&arc| !is_loop(arc)));
        self.nodes = (0..state.prices.len() as u32).collect();
        self.places.clone_from(&self.nodes);
        self.aside.clear();
    }

    /// Selects the arcs that have room in a direction whose reduced cost is below `threshold`, and
    /// returns the least ε for which the flow is ε-optimal.
    pub(super) fn select_arcs<T: Words>(
        &mut self,
        state: &State<'_, T>,
        threshold: T::Price,
        watch: &mut Watch<'_>,
    ) -> Result<T::Price, Stopped> {
        self.arcs.clear();
        let mut least = T::Price::ZERO;
        for (start, chunk) in (0..).step_by(CHUNK).zip(state.arcs.chunks(CHUNK)) {
            watch.tick(chunk.len())?;
            let mut count = self.arcs.len();
            self.arcs.resize(count + chunk.len(), 0);
            for (at, arc) in (start..).zip(chunk) {
                if let Some(&later) = state.heads.get(at + LOOK_AHEAD) {
                    prefetch(&state.prices, later as usize);
                }
                let reduced = state.reduced_cost(at);
                let rising = select_unpredictable(arc.flow < arc.capacity, reduced, T::Price::MAX);
                let falling =
                    select_unpredictable(arc.flow > T::Value::ZERO, -reduced, T::Price::MAX);
                let cheaper = rising.min(falling);
                least = least.min(cheaper);
                self.arcs[count] = at as u32;
                count += usize::from((cheaper < threshold) & (state.tails[at] != state.heads[at]));
            }
            self.arcs.truncate(count);
        }
        Ok(-least)
    }

    /// Selects all arcs of the nodes that have no selected arc in, or none out, if those are few.
    /// Nothing would make their prices follow their neighbours'.
    fn tie_loose_nodes<T: Words>(&mut self, state: &State<'_, T>) {
        const BOTH: u8 = 0b11;
        let mut ties = vec![0_u8; state.prices.len()];
        for &arc in &self.arcs {
            let (from, to) = open_direction(state, arc);
            let both = u8::from(is_open_both_ways(state, arc)) * BOTH;
            ties[from] |= 0b01 | both;
            ties[to] |= 0b10 | both;
        }
        if (1..=ties.len() / FEW).contains(&ties.iter().filter(|&&tie| tie != BOTH).count()) {
            self.arcs.retain(|&arc| !is_loose(state, &ties, arc));
            self.arcs
                .extend((0..state.arcs.len() as u32).filter(|&arc| is_loose(state, &ties, arc)));
            self.arcs.sort();
        }

        fn is_loose<T: Words>(state: &State<'_, T>, ties: &[u8], arc: u32) -> bool {
            let (tail, head) = state.ends(arc as usize);
            let has_room = state.arcs[arc as usize].capacity > T::Value::ZERO;
            ties[tail] & ties[head] != BOTH && tail != head && has_room
        }
    }

    /// Sets aside the nodes that no flow can reach over the selected arcs, and numbers the others.
    /// The flow is feasible.
    pub(super) fn select_nodes<T: Words>(
        &mut self,
        state: &State<'_, T>,
        watch: &mut Watch<'_>,
    ) -> Result<(), Stopped> {
        self.tie_loose_nodes(state);
        let node_count = state.prices.len();
        let entries = &mut self.places;
        entries.fill(0);
        // Each node's selected arcs that lead away from it, as a linked list. An arc with room in
        // both directions is listed at one end only, as neither end is ever set aside.
        let (mut last, mut earlier) = (vec![NONE; node_count], large_vec(self.arcs.len()));
        for (place, &arc) in (0..).zip(&self.arcs) {
            watch.tick(1)?;
            let (from, to) = open_direction(state, arc);
            entries[to] += 1;
            entries[from] += u32::from(is_open_both_ways(state, arc));
            earlier.push(std::mem::replace(&mut last[from], place));
        }

        self.aside.clear();
        self.nodes.clear();
        self.nodes.extend((0..node_count as u32).filter(|&node| entries[node as usize] == 0));
        let mut done = 0;
        while let Some(&node) = self.nodes.get(done) {
            done += 1;
            let mut place = last[node as usize];
            while place != NONE {
                watch.tick(1)?;
                let arc = std::mem::replace(&mut self.arcs[place as usize], NONE);
                self.aside.push(arc);
                let (_, to) = open_direction(state, arc);
                entries[to] -= 1;
                if entries[to] == 0 {
                    self.nodes.push(to as u32);
                }
                place = earlier[place as usize];
            }
        }
        self.arcs.retain(|&arc| arc != NONE);

        self.nodes.clear();
        self.nodes.extend((0..node_count as u32).filter(|&node| entries[node as usize] > 0));
        (0..).zip(&self.nodes).for_each(|(place, &node)| self.places[node as usize] = place);
        Ok(())
    }

    /// Lowers the price of each node that was set aside as far as its selected arcs require.
    pub(super) fn price_nodes_set_aside<T: Words>(&self, state: &mut State<'_, T>) {
        for &arc in self.aside.iter().rev() {
            let (from, to) = open_direction(state, arc);
            let cost = state.scaled_cost(arc as usize);
            let is_forward = from == state.tails[arc as usize] as usize;
            let allowed = state.prices[to] + if is_forward { cost } else { -cost };
            state.prices[from] = state.prices[from].min(allowed);
        }
    }
}

/// The ends of an arc, in a direction in which it has room.
#[inline]
fn open_direction<T: Words>(state: &State<'_, T>, arc: u32) -> (usize, usize) {
    let ((tail, head), data) = (state.ends(arc as usize), &state.arcs[arc as usize]);
    select_unpredictable(data.flow < data.capacity, (tail, head), (head, tail))
}

#[inline]
fn is_open_both_ways<T: Words>(state: &State<'_, T>, arc: u32) -> bool {
    let data = &state.arcs[arc as usize];
    (data.flow > T::Value::ZERO) & (data.flow < data.capacity)
}

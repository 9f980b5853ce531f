//! Paths without loops in order of length, by Yen, "Finding the K Shortest Loopless Paths in a
//! Network" (1971), with Lawler's partition (1972) and Feng's use of the tree to the target (2014).
//!
//! Invariant: each path that is still to come lies in one queued part. The part of a found path and
//! a place on it holds the paths that follow it that far, and then take an arc that no found path
//! takes there. Weights are reduced by the distances to the target, so a path's weight is its excess
//! over the shortest, and a part's cheapest first arc bounds it. Each node's arcs are sorted by that.
//!
//! Only the part with the least bound is searched. The search ends at the first node whose path in
//! the tree avoids the prefix, which is usually the first that it meets. One that drags on goes
//! back into the queue, and has four times the patience at its next turn; else a part that is cut
//! off from the target would flood the graph for every path. A path takes O(n) searches at worst,
//! and usually time linear in its length.

use std::cmp::{Ordering, Reverse};
use std::collections::{BinaryHeap, VecDeque};
use std::mem;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::heap::Heap;
use arcwise_graph_core::machinery::{Addend, Watch};

use super::NONE;
use super::digraph::{Digraph, Step};

/// The arcs that a search may look at in its first turn.
const FIRST_PATIENCE: u64 = 256;

/// A path that was given out.
struct Ranked<L> {
    slots: Vec<u32>,
    excess: L,
    /// The arcs of the prefix of the part that it came from, and what earlier paths took there.
    shared: u32,
    taken: Taken,
}

/// The slots at the end of a prefix that a part has lost: all below `next`, and `later`, ascending.
#[derive(Default)]
struct Taken {
    next: u32,
    later: Vec<u32>,
}

/// Of equal bounds the one that promises the fewest `arcs` comes first, or paths would wind ever
/// further among arcs of weight 0. Then comes the newest and deepest, which adds the fewest parts.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Part<L> {
    bound: Reverse<L>,
    turns: Reverse<u32>,
    arcs: Reverse<u32>,
    path: u32,
    shared: u32,
}

/// What a search knows of a node. A mark holds if it is at least the search's number.
#[derive(Clone, Default)]
struct Visit<L> {
    /// It is on the prefix, is settled, or does not lead to the target.
    closed: u64,
    /// Its path in the tree meets the prefix.
    spoiled: u64,
    labelled: u64,
    label: L,
    /// The node before it, and the slot.
    link: [u32; 2],
}

/// What a search learns of the excess of a part's best path.
enum Sought<L> {
    /// No other part has less. The path joins the tree at this node.
    Next(L, u32),
    /// Another part may have less.
    Later(L),
    AtLeast(L),
    Nothing,
}

pub(crate) struct Yen<L> {
    graph: Digraph<L>,
    source: u32,
    target: u32,
    is_ties_only: bool,
    /// To the target, or a lower bound for a node that no wanted path passes.
    pub(crate) distances: Vec<L>,
    /// The head of each node's first slot, which leads towards the target.
    onward: Vec<u32>,
    /// The arcs of each node's path in that tree.
    depths: Vec<u32>,
    found: Vec<Ranked<L>>,
    /// How many of the found paths have their parts in the queue, and the slots of all.
    divided: usize,
    stored_slots: usize,
    parts: BinaryHeap<Part<L>>,
    search: u64,
    visits: Vec<Visit<L>>,
    frontier: Heap<L>,
}

impl<L: Addend> Yen<L> {
    /// Where a weight is negative, `potentials` must rise by at most the weight along each arc between
    /// the source and the target. Without a path, it gives whether the source reaches each node.
    pub(crate) fn new(
        mut graph: Digraph<L>,
        [source, target]: [u32; 2],
        potentials: Option<Vec<L>>,
        is_ties_only: bool,
        watch: &mut Watch,
    ) -> Result<Result<Self, Vec<bool>>, Stopped> {
        let (count, incoming) = (graph.node_count(), graph.reversed(watch)?);
        let within = potentials.as_ref().map(|_| graph.reachable(source, watch)).transpose()?;
        let key = |node: u32, distance: &L| match &potentials {
            Some(potentials) => distance.plus(&potentials[node as usize]),
            None => distance.clone(),
        };
        let (mut distances, mut onward) = (vec![L::default(); count], vec![[NONE; 2]; count]);
        let (mut leads, mut frontier) = (vec![false; count], Heap::default());
        // Nodes at the present key wait in a queue, which keeps the tree shallow.
        let mut level = VecDeque::from([(key(target, &L::default()), target)]);
        let (mut depths, may_stop) = (vec![0; count], is_ties_only && potentials.is_none());
        while let Some((present, node)) = level.pop_front().or_else(|| frontier.pop()) {
            if leads[node as usize] {
                continue;
            } else if may_stop && leads[source as usize] && present > distances[source as usize] {
                // No tie passes a node that is farther than the source.
                let farther = distances.iter_mut().zip(&leads).filter(|(_, leads)| !**leads);
                farther.for_each(|(distance, _)| *distance = present.clone());
                break;
            }
            leads[node as usize] = true;
            watch.tick(1 + incoming.slots(node).len())?;
            depths[node as usize] =
                depths.get(onward[node as usize][1] as usize).map_or(0, |x| x + 1);
            if let Some((_, next)) = frontier.peek() {
                incoming.prefetch(next);
            }
            for (_, Step { weight, head: tail, arc: slot }) in incoming.leaving(node) {
                let at = *tail as usize;
                if leads[at] || within.as_ref().is_some_and(|within| !within[at]) {
                    continue;
                }
                let distance = distances[node as usize].plus(weight);
                if onward[at][0] == NONE || distance < distances[at] {
                    match key(*tail, &distance) {
                        key if key == present => level.push_back((key, *tail)),
                        key => frontier.push(key, *tail),
                    }
                    (distances[at], onward[at]) = (distance, [*slot, node]);
                }
            }
        }
        if !leads[source as usize] {
            return graph.reachable(source, watch).map(Err);
        }
        drop(incoming);
        for (tail, own) in distances.iter().enumerate().filter(|&(tail, _)| leads[tail]) {
            let slots = graph.slots(tail as u32);
            watch.tick(1 + slots.len())?;
            let (first, steps) = (slots.start, &mut graph.steps[slots]);
            for step in steps.iter_mut() {
                step.weight = step.weight.plus(&distances[step.head as usize]).minus(own);
            }
            let [slot, head] = onward[tail];
            if head != NONE {
                steps.swap(0, slot as usize - first);
                steps[1..].sort_unstable_by(|a, b| a.weight.cmp(&b.weight));
            }
        }
        let onward = onward.into_iter().map(|[_, head]| head).collect();
        let visit = |&leads| Visit { closed: if leads { 0 } else { u64::MAX }, ..Visit::default() };
        Ok(Ok(Self {
            graph,
            source,
            target,
            is_ties_only,
            distances,
            onward,
            depths,
            found: Vec::new(),
            divided: 0,
            stored_slots: 0,
            parts: BinaryHeap::new(),
            search: 0,
            visits: leads.iter().map(visit).collect(),
            frontier,
        }))
    }

    /// The memory that grows with the number of paths.
    pub(crate) fn bytes(&self) -> u64 {
        let parts = self.parts.capacity() as u64 * size_of::<Part<L>>() as u64;
        let paths = self.found.capacity() as u64 * size_of::<Ranked<L>>() as u64;
        parts + paths + 4 * self.stored_slots as u64
    }

    /// The length and the steps of the next path.
    pub(crate) fn next(
        &mut self,
        watch: &mut Watch,
    ) -> Result<Option<(L, impl ExactSizeIterator<Item = &Step<L>>)>, Stopped> {
        let path = if self.found.is_empty() {
            let slots = self.along_tree(Vec::new(), self.source);
            Ranked { slots, excess: L::default(), shared: 0, taken: Taken::default() }
        } else {
            if self.divided < self.found.len() {
                self.divide(watch)?;
            }
            loop {
                let Some(part) = self.parts.pop() else { return Ok(None) };
                if let Some(path) = self.explore(part, watch)? {
                    break path;
                }
            }
        };
        watch.tick(1 + path.slots.len())?;
        self.stored_slots += path.slots.capacity();
        self.found.push(path);
        let Ranked { slots, excess, .. } = &self.found[self.found.len() - 1];
        let steps = slots.iter().map(|&slot| &self.graph.steps[slot as usize]);
        Ok(Some((self.distances[self.source as usize].plus(excess), steps)))
    }

    fn along_tree(&self, mut slots: Vec<u32>, mut node: u32) -> Vec<u32> {
        while node != self.target {
            slots.push(self.graph.slots(node).start as u32);
            node = self.onward[node as usize];
        }
        slots.shrink_to_fit();
        slots
    }

    fn queue(&mut self, part: Part<L>) {
        if !self.is_ties_only || part.bound.0 == L::default() {
            self.parts.push(part);
        }
    }

    /// Queues what is left of the last path's part, as one part for each of its new arcs.
    fn divide(&mut self, watch: &mut Watch) -> Result<(), Stopped> {
        let path = self.divided;
        (self.divided, self.search) = (path + 1, self.search + 1);
        let (mut node, mut excess) = (self.source, L::default());
        watch.tick(self.found[path].slots.len())?;
        for place in 0..self.found[path].slots.len() as u32 {
            let (own, search) = (&self.found[path], self.search);
            let taken = own.slots[place as usize];
            self.visits[node as usize].closed = search;
            if place >= own.shared {
                let is_open = |head: u32| self.visits[head as usize].closed < search;
                let least = self.graph.leaving(node).find(|x| x.0 != taken && is_open(x.1.head));
                if let Some((_, Step { weight, head, .. })) = least {
                    self.queue(Part {
                        bound: Reverse(excess.plus(weight).max(own.excess.clone())),
                        turns: Reverse(0),
                        arcs: Reverse(place + self.depths[*head as usize]),
                        path: path as u32,
                        shared: place,
                    });
                }
            }
            let step = &self.graph.steps[taken as usize];
            (node, excess) = (step.head, excess.plus(&step.weight));
        }
        Ok(())
    }

    /// The part's best path, if that is the next. Otherwise the part is queued again, or is empty.
    fn explore(&mut self, part: Part<L>, watch: &mut Watch) -> Result<Option<Ranked<L>>, Stopped> {
        let Part { turns: Reverse(turns), path, shared, .. } = part;
        self.search += 1;
        let (search, mut start, mut excess) = (self.search, self.source, L::default());
        for &slot in &self.found[path as usize].slots[..shared as usize] {
            let (visit, step) =
                (&mut self.visits[start as usize], &self.graph.steps[slot as usize]);
            (visit.closed, visit.spoiled) = (search, search);
            (start, excess) = (step.head, excess.plus(&step.weight));
        }
        (self.visits[start as usize].closed, self.visits[start as usize].spoiled) =
            (search, search);
        watch.tick(shared as usize)?;

        let (own, slots) = (&mut self.found[path as usize], self.graph.slots(start));
        let mut taken =
            if own.shared == shared { mem::take(&mut own.taken) } else { Taken::default() };
        taken.next = taken.next.max(slots.start as u32);
        let slot = own.slots[shared as usize];
        if let (true, Err(place)) = (slot >= taken.next, taken.later.binary_search(&slot)) {
            taken.later.insert(place, slot);
        }
        let is_open = |&slot: &u32| {
            self.visits[self.graph.steps[slot as usize].head as usize].closed < search
                && taken.later.binary_search(&slot).is_err()
        };
        taken.next = (taken.next..slots.end as u32).find(is_open).unwrap_or(slots.end as u32);
        taken.later.retain(|&slot| slot > taken.next);

        let patience = FIRST_PATIENCE << (2 * turns).min(48);
        match self.seek(start, &excess, &taken, patience, watch)? {
            Sought::Next(excess, node) => {
                let slots = self.along_tree(self.way_to(node, start, path, shared), node);
                return Ok(Some(Ranked { slots, excess, shared, taken }));
            }
            Sought::Later(excess) => self.queue(Part { bound: Reverse(excess), ..part }),
            Sought::AtLeast(excess) => {
                let bound = Reverse(excess.max(part.bound.0));
                self.queue(Part { bound, turns: Reverse(turns + 1), ..part });
            }
            Sought::Nothing => return Ok(None),
        }
        if self.found[path as usize].shared == shared {
            self.found[path as usize].taken = taken;
        }
        Ok(None)
    }

    /// Dijkstra's method from the end of a prefix, whose own arcs join in only as they come due.
    fn seek(
        &mut self,
        start: u32,
        prefix: &L,
        taken: &Taken,
        patience: u64,
        watch: &mut Watch,
    ) -> Result<Sought<L>, Stopped> {
        let (rival, mut work) = (self.parts.peek().map(|part| part.bound.0.clone()), 0);
        let firsts = taken.next..self.graph.slots(start).end as u32;
        let mut firsts = firsts.filter(|slot| taken.later.binary_search(slot).is_err()).peekable();
        self.frontier.clear();
        loop {
            let is_due = |&slot: &u32| {
                let label = prefix.plus(&self.graph.steps[slot as usize].weight);
                self.frontier.peek().is_none_or(|(least, _)| label < least)
            };
            if let Some(slot) = firsts.next_if(is_due) {
                watch.tick(1)?;
                self.relax(start, prefix, slot);
                continue;
            }
            let Some((excess, node)) = self.frontier.pop() else { return Ok(Sought::Nothing) };
            if self.visits[node as usize].closed >= self.search {
                continue;
            } else if self.is_ties_only && excess > L::default() {
                return Ok(Sought::Nothing);
            }
            let order = rival.as_ref().map_or(Ordering::Less, |rival| excess.cmp(rival));
            if self.has_clear_way(node) {
                return Ok(if order.is_gt() {
                    Sought::Later(excess)
                } else {
                    Sought::Next(excess, node)
                });
            } else if work > patience && order.is_ge() {
                return Ok(Sought::AtLeast(excess));
            }
            self.visits[node as usize].closed = self.search;
            let slots = self.graph.slots(node);
            work += slots.len() as u64;
            watch.tick(1 + slots.len())?;
            slots.for_each(|slot| self.relax(node, &excess, slot as u32));
        }
    }

    #[inline]
    fn relax(&mut self, tail: u32, excess: &L, slot: u32) {
        let (step, search) = (&self.graph.steps[slot as usize], self.search);
        let (visit, label) = (&mut self.visits[step.head as usize], excess.plus(&step.weight));
        if visit.closed < search && (visit.labelled < search || label < visit.label) {
            (visit.labelled, visit.label, visit.link) = (search, label.clone(), [tail, slot]);
            self.frontier.push(label, step.head);
        }
    }

    /// Whether a node's path in the tree avoids the prefix. It then avoids the settled nodes too.
    fn has_clear_way(&mut self, start: u32) -> bool {
        // Marking ahead of the verdict does no harm, since a clear way ends the search.
        let mut node = start;
        while node != self.target {
            let spoiled = &mut self.visits[node as usize].spoiled;
            if mem::replace(spoiled, self.search) == self.search {
                return false;
            }
            node = self.onward[node as usize];
        }
        true
    }

    /// The slots of the prefix, and of the search's way from its end at `start` to `node`.
    fn way_to(&self, mut node: u32, start: u32, path: u32, shared: u32) -> Vec<u32> {
        let parent = &self.found[path as usize].slots;
        let mut slots = Vec::with_capacity(parent.len());
        slots.extend(&parent[..shared as usize]);
        while node != start {
            let [previous, slot] = self.visits[node as usize].link;
            slots.push(slot);
            node = previous;
        }
        slots[shared as usize..].reverse();
        slots
    }
}

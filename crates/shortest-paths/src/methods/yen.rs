//! Paths without loops in order of length, by Yen, "Finding the K Shortest Loopless Paths in a
//! Network" (1971), with Lawler's partition (1972) and Feng's use of the tree to the target (2014).
//!
//! Invariant: each path that is still to come lies in one queued part. The part of a found path and
//! a place on it holds the paths that follow it that far, and then take an arc that no found path
//! takes there. Weights are reduced by the distances to the target, so a path's weight is its excess
//! over the shortest, and a part's cheapest first arc bounds it.
//!
//! Only the part with the least bound is searched. The search ends at the first node whose path in
//! the tree avoids the prefix, which is usually the first that it meets. One that drags on goes
//! back into the queue, and has four times the patience at its next turn; else a part that is cut
//! off from the target would flood the graph for every path. A path takes O(n) searches at worst,
//! and usually time linear in the arcs at its nodes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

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
    /// The path that it parts from, and the number of arcs that they share.
    parent: u32,
    shared: u32,
}

/// Of equal bounds the newest and deepest comes first, which adds the fewest parts.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Part<L> {
    bound: Reverse<L>,
    turns: Reverse<u32>,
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

pub(crate) struct Yen<L> {
    graph: Digraph<L>,
    source: u32,
    target: u32,
    is_ties_only: bool,
    /// To the target, and 0 where no path leads there.
    pub(crate) distances: Vec<L>,
    /// The slot and the head of each node's first arc towards the target.
    onward: Vec<[u32; 2]>,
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
        frontier.push(L::default(), target);
        while let Some((_, node)) = frontier.pop() {
            if std::mem::replace(&mut leads[node as usize], true) {
                continue;
            }
            watch.tick(1 + incoming.slots(node).len())?;
            for (_, Step { weight, head: tail, arc: slot }) in incoming.leaving(node) {
                let at = *tail as usize;
                if leads[at] || within.as_ref().is_some_and(|within| !within[at]) {
                    continue;
                }
                let distance = distances[node as usize].plus(weight);
                if onward[at][0] == NONE || distance < distances[at] {
                    frontier.push(key(*tail, &distance), *tail);
                    (distances[at], onward[at]) = (distance, [*slot, node]);
                }
            }
        }
        if !leads[source as usize] {
            return graph.reachable(source, watch).map(Err);
        }
        drop(incoming);
        for (tail, own) in distances.iter().enumerate() {
            let slots = graph.slots(tail as u32);
            watch.tick(1 + slots.len())?;
            for step in &mut graph.steps[slots] {
                step.weight = step.weight.plus(&distances[step.head as usize]).minus(own);
            }
        }
        let visit = |&leads| Visit { closed: if leads { 0 } else { u64::MAX }, ..Visit::default() };
        Ok(Ok(Self {
            graph,
            source,
            target,
            is_ties_only,
            distances,
            onward,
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
            Ranked { slots, excess: L::default(), parent: NONE, shared: 0 }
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
            let [slot, head] = self.onward[node as usize];
            slots.push(slot);
            node = head;
        }
        slots.shrink_to_fit();
        slots
    }

    fn queue(&mut self, bound: L, turns: u32, path: u32, shared: u32) {
        if !self.is_ties_only || bound == L::default() {
            self.parts.push(Part { bound: Reverse(bound), turns: Reverse(turns), path, shared });
        }
    }

    /// Queues what is left of the last path's part, as one part for each of its new arcs.
    fn divide(&mut self, watch: &mut Watch) -> Result<(), Stopped> {
        let path = self.divided;
        (self.divided, self.search) = (path + 1, self.search + 1);
        let (mut node, mut excess) = (self.source, L::default());
        for place in 0..self.found[path].slots.len() as u32 {
            let (own, search) = (&self.found[path], self.search);
            let taken = own.slots[place as usize];
            self.visits[node as usize].closed = search;
            if place >= own.shared {
                watch.tick(self.graph.slots(node).len())?;
                let mut least: Option<&L> = None;
                for (slot, Step { weight, head, .. }) in self.graph.leaving(node) {
                    if slot != taken
                        && least.is_none_or(|least| weight < least)
                        && self.visits[*head as usize].closed < search
                    {
                        least = Some(weight);
                    }
                }
                if let Some(least) = least {
                    self.queue(excess.plus(least).max(own.excess.clone()), 0, path as u32, place);
                }
            }
            let step = &self.graph.steps[taken as usize];
            (node, excess) = (step.head, excess.plus(&step.weight));
        }
        Ok(())
    }

    /// The part's best path, if that is the next. Otherwise the part is queued again, or is empty.
    fn explore(&mut self, part: Part<L>, watch: &mut Watch) -> Result<Option<Ranked<L>>, Stopped> {
        let Part { bound: Reverse(bound), turns: Reverse(turns), path, shared } = part;
        self.search += 1;
        let (search, mut start, mut excess) = (self.search, self.source, L::default());
        for &slot in &self.found[path as usize].slots[..shared as usize] {
            let (visit, step) =
                (&mut self.visits[start as usize], &self.graph.steps[slot as usize]);
            (visit.closed, visit.spoiled) = (search, search);
            (start, excess) = (step.head, excess.plus(&step.weight));
        }
        self.visits[start as usize].spoiled = search;
        let mut taken = vec![false; self.graph.slots(start).len()];
        let mut sibling = self.found.get(path as usize);
        while let Some(other) = sibling {
            taken[other.slots[shared as usize] as usize - self.graph.slots(start).start] = true;
            sibling = self.found.get(other.parent as usize).filter(|_| other.shared == shared);
        }
        watch.tick(shared as usize)?;

        let rival = self.parts.peek().map(|part| part.bound.0.clone());
        let (patience, mut work) = (FIRST_PATIENCE << (2 * turns).min(48), 0);
        self.frontier.clear();
        self.frontier.push(excess, start);
        while let Some((excess, node)) = self.frontier.pop() {
            if self.visits[node as usize].closed >= search {
                continue;
            } else if self.is_ties_only && excess > L::default() {
                break;
            }
            let order = rival.as_ref().map(|rival| excess.cmp(rival));
            if self.has_clear_way(node) {
                if order.is_some_and(|order| order.is_gt()) {
                    self.queue(excess, turns, path, shared);
                    break;
                }
                let slots = self.along_tree(self.way_to(node, start, path, shared), node);
                return Ok(Some(Ranked { slots, excess, parent: path, shared }));
            } else if work > patience && order.is_some_and(|order| order.is_ge()) {
                self.queue(excess.max(bound), turns + 1, path, shared);
                break;
            }
            self.visits[node as usize].closed = search;
            let degree = self.graph.slots(node).len();
            work += degree as u64;
            watch.tick(1 + degree)?;
            for (at, (slot, step)) in self.graph.leaving(node).enumerate() {
                let (visit, label) =
                    (&mut self.visits[step.head as usize], excess.plus(&step.weight));
                let is_barred = visit.closed >= search || node == start && taken[at];
                if !is_barred && (visit.labelled < search || label < visit.label) {
                    (visit.labelled, visit.label, visit.link) =
                        (search, label.clone(), [node, slot]);
                    self.frontier.push(label, step.head);
                }
            }
        }
        Ok(None)
    }

    /// Whether a node's path in the tree avoids the prefix. It then avoids the settled nodes too.
    fn has_clear_way(&mut self, start: u32) -> bool {
        // Marking ahead of the verdict does no harm, since a clear way ends the search.
        let mut node = start;
        while node != self.target {
            let spoiled = &mut self.visits[node as usize].spoiled;
            if std::mem::replace(spoiled, self.search) == self.search {
                return false;
            }
            node = self.onward[node as usize][1];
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

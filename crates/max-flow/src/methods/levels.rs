//! The distance labels of push-relabel and the pseudoflow method, with the nodes of each label in a list.
//!
//! Invariant: a residual arc leads at most one level down, deficits are on level 0, and no level
//! below the top is empty. A node on no level cannot reach a deficit.

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::residual::{Slot, refill, release_if_large};
use arcwise_graph_core::machinery::{Watch, Word};

use super::breadth_first::{BACKWARD, Search};
use super::{Amount, Pseudoflow};

const NONE: u32 = u32::MAX;
/// The label of a node that is on no level.
pub(super) const LIFTED: u32 = u32::MAX - 2;
/// The label of a node that takes no part.
const OUTSIDE: u32 = u32::MAX - 1;

#[derive(Clone, Copy, Debug)]
struct Level {
    /// Starts the doubly linked list of all its nodes.
    first: u32,
    /// Starts the stack of those with an excess.
    active: u32,
}

const EMPTY: Level = Level { first: NONE, active: NONE };

#[derive(Clone, Copy, Debug, Default)]
struct Link {
    next: u32,
    previous: u32,
    next_active: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Levels {
    pub(super) labels: Vec<u32>,
    /// For each node, how many of its slots are known not to lead a level down.
    pub(super) skipped: Vec<u32>,
    links: Vec<Link>,
    levels: Vec<Level>,
    /// No active node is above this level.
    highest: usize,
    /// The level that the sweep has come down to, until it is through.
    sweep: Option<usize>,
    /// The labels below this level are exact, as no flow has come down to them since they were.
    pub(super) exact_below: u32,
    search: Search,
}

impl Levels {
    /// Gives every node of `region` its distance to a deficit. Returns the work done.
    pub(super) fn start<C: Amount>(
        &mut self,
        flow: &Pseudoflow<C>,
        region: &[bool],
        watch: &mut Watch,
    ) -> Result<usize, Stopped> {
        let count = flow.excess.len();
        refill(&mut self.labels, LIFTED, count);
        refill(&mut self.skipped, 0, count);
        refill(&mut self.links, Link::default(), count);
        for (label, &inside) in self.labels.iter_mut().zip(region) {
            *label = if inside { LIFTED } else { OUTSIDE };
        }
        self.levels.clear();
        self.search.queue.clear();
        self.highest = 0;
        for node in 0..count {
            if flow.excess[node] < C::Sum::ZERO && self.labels[node] == LIFTED {
                self.insert(node, 0);
                self.search.queue.push(node as u32);
            }
        }
        self.search(flow, watch)
    }

    /// The global relabelling: makes every label exact. Returns the work done.
    pub(super) fn update<C: Amount>(
        &mut self,
        flow: &Pseudoflow<C>,
        watch: &mut Watch,
    ) -> Result<usize, Stopped> {
        let kept = (self.exact_below as usize).max(1).min(self.levels.len());
        if kept == 0 {
            return Ok(0);
        }
        self.lift_from(kept);
        self.search.queue.clear();
        let mut node = self.levels[kept - 1].first;
        while node != NONE {
            let next = self.links[node as usize].next;
            if kept > 1 || flow.excess[node as usize] < C::Sum::ZERO {
                self.search.queue.push(node);
            } else {
                self.unlink(node as usize, 0);
                self.labels[node as usize] = LIFTED;
            }
            node = next;
        }
        if kept == 1 {
            self.levels[0].active = NONE;
        }
        self.search(flow, watch)
    }

    /// Searches backwards, breadth first, from the nodes in the queue, which are the top level.
    fn search<C: Amount>(
        &mut self,
        flow: &Pseudoflow<C>,
        watch: &mut Watch,
    ) -> Result<usize, Stopped> {
        let (mut work, mut scanned) = (0, 0);
        while scanned < self.search.queue.len() {
            let label = self.levels.len() as u32;
            let start = std::mem::replace(&mut scanned, self.search.queue.len());
            let marks = (&mut self.labels[..], LIFTED, label);
            work += self.search.step::<BACKWARD, C, _>(&flow.graph, start, marks, watch)?;
            for at in scanned..self.search.queue.len() {
                let node = self.search.queue[at] as usize;
                self.insert(node, label);
                self.skipped[node] = 0;
                if flow.excess[node] > C::Sum::ZERO {
                    self.activate(node, label);
                }
            }
        }
        self.sweep = None;
        self.exact_below = self.levels.len() as u32;
        Ok(work)
    }

    /// Has the next active nodes taken in one run down the levels, without turning back. That
    /// carries all excess on together, where strict order can send each small remainder down a
    /// long path on its own.
    pub(super) fn start_sweep(&mut self) {
        self.sweep = Some(self.highest);
    }

    /// Takes an active node off its stack: one of the highest, unless a sweep is under way.
    #[inline]
    pub(super) fn pop_active(&mut self) -> Option<usize> {
        loop {
            let at = self.sweep.map_or(self.highest, |sweep| sweep.min(self.highest));
            let level = self.levels.get_mut(at)?;
            if level.active != NONE {
                let node = level.active as usize;
                level.active = self.links[node].next_active;
                return Some(node);
            }
            match self.sweep {
                Some(_) => self.sweep = at.checked_sub(1),
                None => self.highest = at.checked_sub(1)?,
            }
        }
    }

    /// Notes that a node on level `label` has gained an excess.
    #[inline]
    pub(super) fn activate(&mut self, node: usize, label: u32) {
        let level = &mut self.levels[label as usize];
        self.links[node].next_active = std::mem::replace(&mut level.active, node as u32);
        self.highest = self.highest.max(label as usize);
    }

    /// Moves a node that is on no stack up to `label`, or lifts it if that is not a level. Returns
    /// false if it left a gap, in which case all nodes above the gap are lifted with it.
    #[inline]
    pub(super) fn raise(&mut self, node: usize, label: u32) -> bool {
        let old = self.labels[node] as usize;
        self.unlink(node, old);
        self.labels[node] = LIFTED;
        if self.levels[old].first == NONE {
            self.lift_from(old);
            return false;
        }
        if label < LIFTED {
            self.insert(node, label);
        }
        true
    }

    #[inline]
    fn insert(&mut self, node: usize, label: u32) {
        if label as usize == self.levels.len() {
            self.levels.push(EMPTY);
        }
        let next = std::mem::replace(&mut self.levels[label as usize].first, node as u32);
        self.labels[node] = label;
        (self.links[node].next, self.links[node].previous) = (next, NONE);
        if let Some(link) = self.links.get_mut(next as usize) {
            link.previous = node as u32;
        }
    }

    #[inline]
    fn unlink(&mut self, node: usize, level: usize) {
        let Link { next, previous, .. } = self.links[node];
        match self.links.get_mut(previous as usize) {
            Some(link) => link.next = next,
            None => self.levels[level].first = next,
        }
        if let Some(link) = self.links.get_mut(next as usize) {
            link.previous = previous;
        }
    }

    fn lift_from(&mut self, lowest: usize) {
        for level in self.levels.drain(lowest..) {
            let mut node = level.first;
            while node != NONE {
                self.labels[node as usize] = LIFTED;
                node = self.links[node as usize].next;
            }
        }
        self.highest = self.highest.min(lowest.saturating_sub(1));
    }

    pub(crate) fn release_if_large(&mut self) {
        for list in [&mut self.labels, &mut self.skipped, &mut self.search.queue] {
            release_if_large(list);
        }
        release_if_large(&mut self.links);
        release_if_large(&mut self.levels);
    }
}

/// The lowest label that a residual arc leads to, at most `LIFTED`, and the first such arc.
#[inline(always)]
pub(super) fn lowest_neighbour<C: Amount>(own: &[Slot<C>], labels: &[u32]) -> (u32, u32) {
    let lowest = own.iter().enumerate().fold(u64::from(LIFTED) << 32, |lowest, (at, slot)| {
        let closed = if slot.residual > C::ZERO { 0 } else { u32::MAX };
        lowest.min(u64::from(labels[slot.head as usize] | closed) << 32 | at as u64)
    });
    ((lowest >> 32) as u32, lowest as u32)
}

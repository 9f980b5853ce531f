//! Moving a subtree to its new place, with its thread, sizes and potentials.

use std::hint::select_unpredictable;
use std::mem::replace;

use super::{Basis, Branch, Entering, Price, Rooms};
use crate::base::Word;

impl<C: Price, A: Word> Basis<C, A> {
    /// Cuts the arc at place `at` on one side of the cycle, and hangs what was below it from the
    /// step `hook`, which starts on that side. Returns the step up the cut arc.
    #[inline]
    pub(super) fn replace(
        &mut self,
        side: usize,
        at: usize,
        hook: Entering<C>,
        up: A,
        down: A,
    ) -> Entering<C> {
        let top = self.paths[side][at];
        let (cut, moved) = (self.step_up(top), self.sizes[top as usize]);
        self.recount(side, at, moved);
        self.rehang(side, at, hook, up, down);
        self.shift_subtree(hook.from, hook.reduced(&self.potentials));
        cut
    }

    #[inline]
    pub(super) fn step_up(&self, node: u32) -> Entering<C> {
        let Branch { step, cost, .. } = self.branch(node as usize);
        Entering { from: node, to: self.parents[node as usize], step, cost }
    }

    /// Tells the nodes on the cycle above the cut that `moved` nodes have changed sides.
    #[inline]
    pub(super) fn recount(&mut self, side: usize, at: usize, moved: i32) {
        for (path, change) in
            [(&self.paths[side][at + 1..], moved.wrapping_neg()), (&self.paths[1 - side], moved)]
        {
            for &node in path {
                self.sizes[node as usize] = self.sizes[node as usize].wrapping_add(change);
            }
        }
    }

    /// Turns the stem, which is one side's path up to place `at`, upside down.
    #[inline]
    pub(super) fn rehang(&mut self, side: usize, at: usize, hook: Entering<C>, up: A, down: A) {
        self.rethread(side, at, hook.to);
        let stem = &self.paths[side].nodes[..=at];
        let moved = self.sizes[stem[at] as usize];
        let (mut parent, mut step, mut rooms, mut size) =
            (hook.to, hook.step, Rooms { up, down }, moved);
        for &node in stem {
            self.parents[node as usize] = replace(&mut parent, node);
            let old = replace(&mut self.rooms[node as usize], rooms);
            rooms = Rooms { up: old.down, down: old.up };
            step = replace(&mut self.steps[node as usize], step).reversed();
            size = moved.wrapping_sub(replace(&mut self.sizes[node as usize], size));
        }
    }

    /// Threads the cut subtree from the bottom of its stem, right after `new_parent`. Each node of
    /// the stem is followed by its old subtree less that of the node below.
    #[inline]
    fn rethread(&mut self, side: usize, at: usize, new_parent: u32) {
        let (stem, thread) = (&self.paths[side].nodes[..=at], &mut self.thread);
        let mut before = thread.previous[stem[0] as usize];
        let mut last = thread.last[stem[0] as usize];
        let mut after = thread.next[last as usize];
        let mut end = last;
        for &node in &stem[1..] {
            let (own_before, own_last) =
                (thread.previous[node as usize], thread.last[node as usize]);
            let own_after = thread.next[own_last as usize];
            thread.link(end, node);
            // If nothing follows the node below, this link is overwritten later.
            thread.link(before, after);
            (end, after) =
                select_unpredictable(own_last == last, (before, after), (own_last, own_after));
            (before, last) = (own_before, own_last);
        }
        thread.link(before, after);
        thread.link(end, thread.next[new_parent as usize]);
        thread.link(new_parent, stem[0]);

        let old_parent = self.parents[stem[at] as usize];
        for (mut node, old, new) in [(old_parent, last, before), (new_parent, new_parent, end)] {
            while let Some(last) = thread.last.get_mut(node as usize).filter(|last| **last == old) {
                *last = new;
                node = self.parents[node as usize];
            }
        }
        stem.iter().for_each(|&node| thread.last[node as usize] = end);
    }

    /// Raises the potentials of a subtree, or lowers all others if those are fewer.
    #[inline]
    pub(super) fn shift_subtree(&mut self, top: u32, rise: C) {
        let (first, last, is_subtree) = self.smaller_side(top);
        let count = self.shift(first, last, if is_subtree { rise } else { -rise });
        self.sizes[top as usize] =
            if is_subtree { count } else { self.parents.len() as i32 - count };
    }

    /// Raises the potentials along a stretch of the thread, and returns its length.
    #[inline]
    pub(super) fn shift(&mut self, first: u32, last: u32, rise: C) -> i32 {
        let potentials = &mut self.potentials[..self.thread.next.len()];
        let count = self.thread.visit(first, last, |node| {
            potentials[node] = potentials[node].wrapping_add(rise);
        });
        self.work += count;
        count as i32
    }
}

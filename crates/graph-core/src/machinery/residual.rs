//! The residual graph of a flow: each arc is a slot under its tail and a sister slot under its
//! head.

use std::ops::Range;

use super::memory::{large_filled, large_vec};
use super::{Ends, Watch, Word};
use crate::Stopped;

/// Arcs between looks at the limits.
const STRIDE: usize = 1 << 14;
/// The place of an arc that takes no part.
const LEFT_OUT: u32 = u32::MAX;

/// One direction between two nodes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Slot<L> {
    /// The node that it leads to.
    pub head: u32,
    /// The slot that leads back, and the bit `OPEN_BACK`.
    sister: u32,
    /// How much more it can carry.
    pub residual: L,
}

/// Saves a backward search the look at the sister, which is far away in memory.
const OPEN_BACK: u32 = 1 << 31;

impl<L> Slot<L> {
    /// The slot that leads back.
    #[inline(always)]
    pub fn sister(&self) -> usize {
        (self.sister & !OPEN_BACK) as usize
    }

    /// Whether the sister has room, as noted by [`Residual::note_open_slots`] and [`send`].
    #[inline(always)]
    pub fn is_open_back(&self) -> bool {
        self.sister & OPEN_BACK != 0
    }

    #[inline(always)]
    fn set_open_back(&mut self, open: bool) {
        self.sister = self.sister & !OPEN_BACK | if open { OPEN_BACK } else { 0 };
    }
}

/// Sends a positive `amount` along a slot. Returns whether that fills it.
#[inline(always)]
pub fn send<L: Word>(slots: &mut [Slot<L>], slot: usize, amount: L) -> bool {
    debug_assert!(L::ZERO < amount && amount <= slots[slot].residual);
    let out = &mut slots[slot];
    out.residual -= amount;
    out.set_open_back(true);
    let (open, sister) = (out.residual > L::ZERO, out.sister());
    let back = &mut slots[sister];
    back.residual += amount;
    back.set_open_back(open);
    !open
}

/// Whether arcs between the same two nodes share their slots.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sharing {
    /// Each arc has its own pair. A node's arcs out come first, in order.
    #[default]
    Separate,
    /// Parallel and opposite arcs have one pair, which halves a symmetric graph.
    Merged,
}

/// Slots grouped by node. Which arcs take part is told by a function `keep(tail, head)`, which
/// must reject loops and be the same in every call on one layout.
#[derive(Clone, Debug, Default)]
pub struct Residual<L> {
    /// Where each node's slots start, and then the number of slots.
    pub first: Vec<u32>,
    /// The slots.
    pub slots: Vec<Slot<L>>,
    sharing: Sharing,
    /// Merged: the slot of each arc. Separate: a cursor for each node, while one is needed.
    places: Vec<u32>,
    most_shared: usize,
}

impl<L: Copy + Default> Residual<L> {
    /// Lays out the slots with default residuals, in the memory that it has already.
    pub fn lay_out(
        &mut self,
        ends: &Ends,
        sharing: Sharing,
        keep: impl Fn(usize, usize) -> bool + Copy,
        watch: &mut Watch,
    ) -> Result<(), Stopped> {
        self.sharing = sharing;
        self.most_shared = 1;
        refill(&mut self.first, 0, ends.node_count + 1);
        match sharing {
            Sharing::Separate => self.lay_out_separate(ends, keep, watch),
            Sharing::Merged => self.lay_out_merged(ends, keep, watch),
        }
    }

    fn lay_out_separate(
        &mut self,
        ends: &Ends,
        keep: impl Fn(usize, usize) -> bool + Copy,
        watch: &mut Watch,
    ) -> Result<(), Stopped> {
        let first = &mut self.first[..];
        each_kept(ends, keep, watch, |_, tail, head| {
            first[tail] += 1;
            first[head] += 1;
        })?;
        let total = counts_to_starts(first);
        refill(&mut self.slots, Slot::default(), total);
        // Arcs out fill each node's run from its start, and arcs in from its end.
        self.places.clear();
        self.places.extend(first.windows(2).flatten());
        let (slots, cursors) = (&mut self.slots[..], &mut self.places[..]);
        each_kept(ends, keep, watch, |_, tail, head| {
            let (out, back) = (cursors[2 * tail], cursors[2 * head + 1] - 1);
            (cursors[2 * tail], cursors[2 * head + 1]) = (out + 1, back);
            pair(slots, (tail, out), (head, back));
        })?;
        release_if_large(&mut self.places);
        Ok(())
    }

    fn lay_out_merged(
        &mut self,
        ends: &Ends,
        keep: impl Fn(usize, usize) -> bool + Copy,
        watch: &mut Watch,
    ) -> Result<(), Stopped> {
        // Group the arcs by their lower end, noting the higher one.
        let mut group_ends = large_filled(0, ends.node_count + 1);
        each_kept(ends, keep, watch, |_, tail, head| group_ends[tail.min(head)] += 1)?;
        let mut grouped = large_filled(0_u32, counts_to_starts(&mut group_ends));
        refill(&mut self.places, LEFT_OUT, ends.tails.len());
        let (first, places) = (&mut self.first[..], &mut self.places[..]);
        each_kept(ends, keep, watch, |arc, tail, head| {
            let cursor = &mut group_ends[tail.min(head)];
            grouped[*cursor as usize] = tail.max(head) as u32;
            places[arc] = *cursor;
            *cursor += 1;
        })?;
        let groups = || {
            let spans = group_ends[..ends.node_count]
                .iter()
                .scan(0, |start, &end| Some(std::mem::replace(start, end as usize)..end as usize));
            spans.enumerate()
        };

        // For each higher end, the last lower end that it was seen with, and how often.
        let mut seen = large_filled((u32::MAX, 0_u32), ends.node_count);
        for (low, group) in groups() {
            watch.tick(group.len())?;
            let mut distinct = 0;
            for &high in &grouped[group.clone()] {
                let (last_low, count) = &mut seen[high as usize];
                let new = u32::from(*last_low != low as u32);
                (*last_low, *count) = (low as u32, *count * (1 - new) + 1);
                self.most_shared = self.most_shared.max(*count as usize);
                first[high as usize] += new;
                distinct += new;
            }
            first[low] += distinct;
        }
        drop(seen);
        refill(&mut self.slots, Slot::default(), counts_to_starts(first));

        // A pair seen before is the last slot that its higher end was given.
        let (slots, mut cursors) = (&mut self.slots[..], first.to_vec());
        for (low, group) in groups() {
            watch.tick(group.len())?;
            let mut out = cursors[low];
            for entry in &mut grouped[group] {
                let high = *entry as usize;
                let back = cursors[high];
                if back > first[high] && slots[back as usize - 1].head == low as u32 {
                    *entry = slots[back as usize - 1].sister;
                } else {
                    pair(slots, (low, out), (high, back));
                    (*entry, cursors[high]) = (out, back + 1);
                    out += 1;
                }
            }
        }
        for ((place, tail), head) in places.iter_mut().zip(&ends.tails).zip(&ends.heads) {
            if let Some(&upward) = grouped.get(*place as usize) {
                *place = if tail < head { upward } else { slots[upward as usize].sister };
            }
        }
        watch.tick(places.len())
    }

    /// Calls `visit(slots, arc, slot)` for each arc in order, with its slot from tail to head, or
    /// `None` if it takes no part.
    #[inline]
    pub fn visit_arcs(
        &mut self,
        ends: &Ends,
        keep: impl Fn(usize, usize) -> bool,
        watch: &mut Watch,
        mut visit: impl FnMut(&mut [Slot<L>], usize, Option<usize>),
    ) -> Result<(), Stopped> {
        let slots = &mut self.slots[..];
        if self.sharing == Sharing::Merged {
            for (stride, places) in self.places.chunks(STRIDE).enumerate() {
                watch.tick(places.len())?;
                for (arc, &place) in (stride * STRIDE..).zip(places) {
                    visit(slots, arc, (place != LEFT_OUT).then_some(place as usize));
                }
            }
            return Ok(());
        }
        self.places.clone_from(&self.first);
        let cursors = &mut self.places[..];
        let every = |_, _| true;
        each_kept(ends, every, watch, |arc, tail, head| {
            let slot = keep(tail, head).then_some(cursors[tail] as usize);
            cursors[tail] += u32::from(slot.is_some());
            visit(slots, arc, slot);
        })?;
        release_if_large(&mut self.places);
        Ok(())
    }

    /// The number of nodes.
    #[inline]
    pub fn node_count(&self) -> usize {
        self.first.len() - 1
    }

    /// The slots of a node.
    #[inline]
    pub fn span(&self, node: usize) -> Range<usize> {
        self.first[node] as usize..self.first[node + 1] as usize
    }

    /// How it was laid out.
    pub fn sharing(&self) -> Sharing {
        self.sharing
    }

    /// The most arcs that one pair of slots stands for.
    pub fn most_shared(&self) -> usize {
        self.most_shared
    }
}

impl<L: Word> Residual<L> {
    /// Brings [`Slot::is_open_back`] up to date after residuals were set directly.
    pub fn note_open_slots(&mut self) {
        let slots = &mut self.slots[..];
        for at in 0..slots.len() {
            let open = slots[slots[at].sister()].residual > L::ZERO;
            slots[at].set_open_back(open);
        }
    }

    /// Turns every arc around, by swapping the residuals of each pair.
    pub fn reverse(&mut self) {
        let slots = &mut self.slots[..];
        for at in 0..slots.len() {
            let sister = slots[at].sister();
            if at < sister {
                let (out, back) = (slots[at].residual, slots[sister].residual);
                (slots[at].residual, slots[sister].residual) = (back, out);
                slots[at].set_open_back(out > L::ZERO);
                slots[sister].set_open_back(back > L::ZERO);
            }
        }
    }
}

/// Makes `values` hold `len` copies of `value`, in its own memory if that is enough.
pub fn refill<T: Clone>(values: &mut Vec<T>, value: T, len: usize) {
    if values.capacity() < len {
        *values = Vec::new();
        *values = large_vec(len);
    }
    values.clear();
    values.resize(len, value);
}

/// Frees a scratch list so long that it counts towards peak memory, and that allocating it again
/// costs nothing beside the solve.
pub fn release_if_large<T>(values: &mut Vec<T>) {
    if values.capacity() > 1 << 15 {
        *values = Vec::new();
    }
}

#[inline]
fn pair<L>(slots: &mut [Slot<L>], (tail, out): (usize, u32), (head, back): (usize, u32)) {
    let slot = &mut slots[out as usize];
    (slot.head, slot.sister) = (head as u32, back);
    let slot = &mut slots[back as usize];
    (slot.head, slot.sister) = (tail as u32, out);
}

/// Replaces each count by the sum of those before it, and returns the total.
fn counts_to_starts(counts: &mut [u32]) -> usize {
    counts.iter_mut().fold(0, |total, count| total + std::mem::replace(count, total)) as usize
}

#[inline]
fn each_kept(
    ends: &Ends,
    keep: impl Fn(usize, usize) -> bool,
    watch: &mut Watch,
    mut visit: impl FnMut(usize, usize, usize),
) -> Result<(), Stopped> {
    let strides = ends.tails.chunks(STRIDE).zip(ends.heads.chunks(STRIDE));
    for (stride, (tails, heads)) in strides.enumerate() {
        watch.tick(tails.len())?;
        for (at, (&tail, &head)) in tails.iter().zip(heads).enumerate() {
            if keep(tail as usize, head as usize) {
                visit(stride * STRIDE + at, tail as usize, head as usize);
            }
        }
    }
    Ok(())
}

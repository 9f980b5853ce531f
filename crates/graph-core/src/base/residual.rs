//! The residual graph of a flow: each arc is a slot under its tail and a sister slot under its
//! head.

use std::ops::Range;

use super::memory::{large_filled, make_room};
use super::{Ends, Watch, Word};
use crate::Stopped;

/// Arcs between looks at the limits.
const STRIDE: usize = 1 << 14;
/// The place of an arc that takes no part.
const LEFT_OUT: u32 = u32::MAX;

/// The most slots among which a neighbour is looked for one by one. A voxel has up to 26.
const MESH_DEGREE: u32 = 32;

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

    /// Whether the sister has room.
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
enum Sharing {
    /// Each arc has its own pair. A node's arcs out come first, in order.
    #[default]
    Separate,
    /// Parallel and opposite arcs have one pair, which halves a symmetric graph.
    Merged,
}

/// Slots grouped by node.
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

/// What a residual graph is made of.
pub trait Arcs<L> {
    /// The ends of all arcs.
    fn ends(&self) -> &Ends;

    /// Whether an arc between these nodes takes part. No loop does.
    fn keeps(&self, tail: usize, head: usize) -> bool;

    /// What an arc can still carry from tail to head, and back.
    fn residuals(&self, arc: usize) -> [L; 2];
}

impl<L: Word> Residual<L> {
    /// Builds the graph in the memory that it has already. At most `most_shared` arcs may share a
    /// pair of slots; if more would, none do.
    pub fn build(
        &mut self,
        arcs: impl Arcs<L> + Copy,
        most_shared: usize,
        watch: &mut Watch,
    ) -> Result<(), Stopped> {
        // A mesh has half as many pairs as arcs. Any merging has to save a quarter of the slots.
        let share = if most_shared > 1 { pairs_per_arc(arcs.ends()) } else { 1.0 };
        if (share < 0.56 && self.build_mesh(arcs, watch)?)
            || (share < 0.75 && self.build_merged(arcs, most_shared, watch)?)
        {
            return Ok(());
        }
        self.build_separate(arcs, watch)
    }

    /// Sets the residuals anew, for the arcs that the graph was built of.
    pub fn reload(&mut self, arcs: impl Arcs<L> + Copy, watch: &mut Watch) -> Result<(), Stopped> {
        for slot in &mut self.slots {
            slot.residual = L::ZERO;
            slot.set_open_back(false);
        }
        self.load(arcs, watch)
    }

    fn load(&mut self, arcs: impl Arcs<L> + Copy, watch: &mut Watch) -> Result<(), Stopped> {
        self.visit_arcs(arcs, watch, |slots, arc, slot| {
            if let Some(slot) = slot {
                add_residuals(slots, slot, arcs.residuals(arc));
            }
        })
    }

    fn build_separate(
        &mut self,
        arcs: impl Arcs<L> + Copy,
        watch: &mut Watch,
    ) -> Result<(), Stopped> {
        (self.sharing, self.most_shared) = (Sharing::Separate, 1);
        refill(&mut self.first, 0, arcs.ends().node_count + 1);
        let first = &mut self.first[..];
        each_kept(arcs, watch, |_, tail, head| {
            first[tail] += 1;
            first[head] += 1;
        })?;
        let total = counts_to_starts(first);
        refill(&mut self.slots, Slot::default(), total);
        // Arcs out fill each node's run from its start, and arcs in from its end.
        make_room(&mut self.places, 2 * first.len());
        self.places.extend(first.windows(2).flatten());
        let (slots, cursors) = (&mut self.slots[..], &mut self.places[..]);
        each_kept(arcs, watch, |arc, tail, head| {
            let (out, back) = (cursors[2 * tail], cursors[2 * head + 1] - 1);
            (cursors[2 * tail], cursors[2 * head + 1]) = (out + 1, back);
            pair(slots, (tail, out), (head, back), arcs.residuals(arc));
        })?;
        release_if_large(&mut self.places);
        Ok(())
    }

    /// The merged graph in two passes, if the degrees are low, nearly every arc has an opposite and
    /// none has a parallel. Returns false otherwise.
    fn build_mesh(
        &mut self,
        arcs: impl Arcs<L> + Copy,
        watch: &mut Watch,
    ) -> Result<bool, Stopped> {
        // In such a graph a node has as many neighbours as arcs out, or as arcs in.
        let mut runs = large_filled([0_u32; 2], arcs.ends().node_count);
        let runs = &mut runs[..];
        each_kept(arcs, watch, |_, tail, head| {
            runs[tail][0] += 1;
            runs[head][1] += 1;
        })?;
        let (mut total, mut most) = (0, 0);
        make_room(&mut self.first, runs.len() + 1);
        self.first.extend(runs.iter_mut().map(|run| {
            let (start, degree) = (total, run[0].max(run[1]));
            (*run, total, most) = ([start; 2], start + degree, most.max(degree));
            start
        }));
        self.first.push(total);
        if most > MESH_DEGREE {
            return Ok(false);
        }

        (self.sharing, self.most_shared) = (Sharing::Merged, 2);
        refill(&mut self.slots, Slot::default(), total as usize);
        refill(&mut self.places, LEFT_OUT, arcs.ends().tails.len());
        let (first, slots, places) = (&self.first[..], &mut self.slots[..], &mut self.places[..]);
        // For each node, the end of its slots so far, and a bit for each that still lacks its arc.
        runs.iter_mut().for_each(|run| run[1] = 0);
        let mut fits = true;
        each_kept(arcs, watch, |arc, tail, head| {
            let (start, [end, vacant]) = (first[tail], runs[tail]);
            let own = &slots[start as usize..end as usize];
            if let Some(at) = own.iter().position(|slot| slot.head == head as u32) {
                if vacant >> at & 1 == 0 {
                    return fits = false;
                }
                runs[tail][1] = vacant ^ 1 << at;
                places[arc] = start + at as u32;
                return add_residuals(slots, start as usize + at, arcs.residuals(arc));
            }
            let [back, vacant] = runs[head];
            if end == first[tail + 1] || back == first[head + 1] {
                return fits = false;
            }
            pair(slots, (tail, end), (head, back), arcs.residuals(arc));
            (runs[tail][0], runs[head]) = (end + 1, [back + 1, vacant | 1 << (back - first[head])]);
            places[arc] = end;
        })?;
        Ok(fits)
    }

    /// Returns false if more than `most_shared` arcs join two nodes.
    fn build_merged(
        &mut self,
        arcs: impl Arcs<L> + Copy,
        most_shared: usize,
        watch: &mut Watch,
    ) -> Result<bool, Stopped> {
        let ends = arcs.ends();
        (self.sharing, self.most_shared) = (Sharing::Merged, 1);
        refill(&mut self.first, 0, ends.node_count + 1);
        // Group the arcs by their lower end, noting the higher one.
        let mut group_ends = large_filled(0, ends.node_count + 1);
        each_kept(arcs, watch, |_, tail, head| group_ends[tail.min(head)] += 1)?;
        let mut grouped = large_filled(0_u32, counts_to_starts(&mut group_ends));
        refill(&mut self.places, LEFT_OUT, ends.tails.len());
        let (first, places) = (&mut self.first[..], &mut self.places[..]);
        each_kept(arcs, watch, |arc, tail, head| {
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
        if self.most_shared > most_shared {
            return Ok(false);
        }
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
                    pair(slots, (low, out), (high, back), [L::ZERO; 2]);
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
        self.load(arcs, watch).map(|()| true)
    }

    /// Calls `visit(slots, arc, slot)` for each arc in order, with its slot from tail to head, or
    /// `None` if it takes no part.
    #[inline]
    pub fn visit_arcs(
        &mut self,
        arcs: impl Arcs<L> + Copy,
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
        each_arc(arcs.ends(), watch, |arc, tail, head| {
            let slot = arcs.keeps(tail, head).then_some(cursors[tail] as usize);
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

    /// The most arcs that one pair of slots stands for.
    pub fn most_shared(&self) -> usize {
        self.most_shared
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
#[inline]
pub fn refill<T: Clone>(values: &mut Vec<T>, value: T, len: usize) {
    make_room(values, len);
    values.resize(len, value);
}

/// Frees a scratch list so long that it counts towards peak memory, and that allocating it again
/// costs nothing beside the solve.
pub fn release_if_large<T>(values: &mut Vec<T>) {
    if values.capacity() > 1 << 15 {
        *values = Vec::new();
    }
}

#[inline(always)]
fn pair<L: Word>(
    slots: &mut [Slot<L>],
    (tail, out): (usize, u32),
    (head, back): (usize, u32),
    [forward, backward]: [L; 2],
) {
    slots[out as usize] =
        Slot { head: head as u32, sister: back | open_back(backward), residual: forward };
    slots[back as usize] =
        Slot { head: tail as u32, sister: out | open_back(forward), residual: backward };
}

#[inline(always)]
fn add_residuals<L: Word>(slots: &mut [Slot<L>], slot: usize, [forward, backward]: [L; 2]) {
    let sister = slots[slot].sister();
    for (slot, own, opposite) in [(slot, forward, backward), (sister, backward, forward)] {
        slots[slot].residual += own;
        slots[slot].sister |= open_back(opposite);
    }
}

#[inline(always)]
fn open_back<L: Word>(residual: L) -> u32 {
    if residual > L::ZERO { OPEN_BACK } else { 0 }
}

/// Replaces each count by the sum of those before it, and returns the total.
fn counts_to_starts(counts: &mut [u32]) -> usize {
    counts.iter_mut().fold(0, |total, count| total + std::mem::replace(count, total)) as usize
}

#[inline(always)]
fn each_kept<L>(
    arcs: impl Arcs<L>,
    watch: &mut Watch,
    mut visit: impl FnMut(usize, usize, usize),
) -> Result<(), Stopped> {
    each_arc(arcs.ends(), watch, |arc, tail, head| {
        if arcs.keeps(tail, head) {
            visit(arc, tail, head);
        }
    })
}

#[inline(always)]
fn each_arc(
    ends: &Ends,
    watch: &mut Watch,
    mut visit: impl FnMut(usize, usize, usize),
) -> Result<(), Stopped> {
    let strides = ends.tails.chunks(STRIDE).zip(ends.heads.chunks(STRIDE));
    for (stride, (tails, heads)) in strides.enumerate() {
        watch.tick(tails.len())?;
        for (at, (&tail, &head)) in tails.iter().zip(heads).enumerate() {
            visit(stride * STRIDE + at, tail as usize, head as usize);
        }
    }
    Ok(())
}

/// The share of the slots that merging would leave, judging by a sample of the pairs of nodes.
fn pairs_per_arc(ends: &Ends) -> f64 {
    const TOO_FEW_TO_GAIN: usize = 64;
    const SAMPLE: usize = 512;
    // Most blocks have no sampled arc, which vector code finds out.
    const BLOCK: usize = 64;
    let count = ends.tails.len();
    if count < TOO_FEW_TO_GAIN {
        return 1.0;
    }
    let threshold = u32::MAX / (count / SAMPLE).max(4) as u32;
    // The sum and the differing bits of two nodes are the same in either order.
    let is_sampled =
        |a: u32, b: u32| (a.wrapping_add(b) ^ (a ^ b) << 13).wrapping_mul(0x9e37_79b1) < threshold;
    let mut sample = Vec::new();
    for (tails, heads) in ends.tails.chunks(BLOCK).zip(ends.heads.chunks(BLOCK)) {
        let pairs = tails.iter().zip(heads).map(|(&a, &b)| (a, b));
        if pairs.clone().fold(false, |any, (a, b)| any | is_sampled(a, b)) {
            sample.extend(
                pairs.filter(|&(a, b)| is_sampled(a, b)).map(|(a, b)| (a.min(b), a.max(b))),
            );
        }
    }
    let sampled = sample.len();
    sample.sort_unstable();
    sample.dedup();
    (sample.len() + 1) as f64 / (sampled + 1) as f64
}

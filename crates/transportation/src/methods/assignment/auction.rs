//! The auction algorithm with ε-scaling (Bertsekas, 1988), which finds nearly right prices quickly.
//!
//! Each unmatched row takes its best column and raises the price until its second best is better by
//! the increment ε. Invariant: a row holds a column within ε of its best. A bid costs a pass over
//! the row's list. We depart from the paper in stopping at a coarse ε: augmenting paths finish from
//! its prices, so the auction need not be exact or even end with a matching.

use std::collections::VecDeque;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::{Watch, Word};

use super::{Candidate, CandidateList, Instance, LISTED, NONE, PartialAssignment};

/// The bids for each row after which the first round starts over with a larger increment.
const FIRST_PATIENCE: usize = 8;
/// The bids for each row after which a later round is given up.
const PATIENCE: usize = 1000;

/// Runs the auction on a square table. `false` means that it found no complete matching.
pub(crate) fn run<W: Word>(
    state: &mut PartialAssignment<W>,
    instance: &Instance<'_, W>,
    watch: &mut Watch<'_>,
) -> Result<bool, Stopped> {
    // The scale of the choices that rows face: the median gap across a list.
    let gap = |list: &CandidateList<W>| {
        let values = list.candidates().iter().map(|candidate| state.prices.value(candidate));
        Some(values.clone().max()? - values.min()?)
    };
    let mut gaps: Vec<W> = state.lists.iter().filter_map(gap).collect();
    if gaps.is_empty() {
        return Ok(false);
    }
    let middle = gaps.len() / 2;
    let gap = *gaps.select_nth_unstable(middle).1;
    let (mut increment, mut growth) = ((gap >> 2).max(W::ONE), 2);
    while !round(state, instance, increment, FIRST_PATIENCE, watch)? {
        let room = (instance.prohibitive >> 4).bits().saturating_sub(increment.bits());
        if room == 0 {
            return Ok(false);
        }
        increment = increment << growth.min(room);
        growth += 1;
    }
    // Bids are cheap if no row is read again. On random sparse tables, going on to an n-th of
    // the gap and in larger steps then took a third less time.
    let (depth, fall) =
        if instance.has_short_rows() { (state.lists.len().ilog2(), 3) } else { (8, 2) };
    // Where most gaps are ties, they say nothing about when to stop.
    let last = (gap >> depth).max(increment >> 16).max(W::ONE);
    while increment > last {
        increment = (increment >> fall).max(last);
        if !round(state, instance, increment, PATIENCE, watch)? {
            break;
        }
    }
    Ok(true)
}

/// Lets rows bid until all are matched, unless that takes too many bids or too high a price.
fn round<W: Word>(
    state: &mut PartialAssignment<W>,
    instance: &Instance<'_, W>,
    increment: W,
    patience: usize,
    watch: &mut Watch<'_>,
) -> Result<bool, Stopped> {
    state.release_all();
    let mut bids_left = patience * state.lists.len();
    let mut waiting: VecDeque<usize> = (0..state.lists.len()).collect();
    while let Some(row) = waiting.pop_front() {
        let (mut best, mut second) = best_two(state, row);
        if state.lists[row]
            .bound
            .is_some_and(|bound| best.is_none_or(|(value, _)| value > bound + (increment >> 1)))
        {
            state.reread(instance, row, watch)?;
            (best, second) = best_two(state, row);
        }
        let Some((value, candidate)) = best else { return Ok(false) };
        let rise = if second == W::MAX { increment } else { second - value + increment };
        if bids_left == 0
            || state.prices.exact[candidate.column as usize] + rise > instance.prohibitive >> 2
        {
            return Ok(false);
        }
        bids_left -= 1;
        state.prices.raise(instance, candidate.column as usize, rise);
        let outbid = state.take(row, candidate);
        if outbid != NONE {
            state.held[outbid as usize] = None;
            waiting.push_back(outbid as usize);
        }
        watch.tick(LISTED)?;
    }
    Ok(true)
}

/// A row's best listed column with its value, and a bound under the value of every other.
#[inline]
fn best_two<W: Word>(state: &PartialAssignment<W>, row: usize) -> (Option<(W, Candidate<W>)>, W) {
    let list = &state.lists[row];
    let (mut least, mut second, mut best) = (W::MAX, list.bound.unwrap_or(W::MAX), usize::MAX);
    for (at, candidate) in list.candidates().iter().enumerate() {
        let value = state.prices.value(candidate);
        second = second.min(value.max(least));
        best = std::hint::select_unpredictable(value < least, at, best);
        least = least.min(value);
    }
    (list.candidates().get(best).map(|&candidate| (least, candidate)), second)
}

/// Releases every row that does not hold a column of least value to it.
pub(crate) fn keep_exact_matches<W: Word>(state: &mut PartialAssignment<W>) {
    for row in 0..state.held.len() {
        let Some(held) = state.held[row] else { continue };
        let (best, second) = best_two(state, row);
        if state.prices.value(&held) > best.map_or(second, |(value, _)| value.min(second)) {
            (state.held[row], state.holders[held.column as usize]) = (None, NONE);
        }
    }
}

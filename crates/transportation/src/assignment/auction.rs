//! Bertsekas's auction with a shrinking increment, which finds nearly right prices quickly.
//!
//! Each unmatched row takes its best column and raises the price until its second best is better by
//! the increment. Only the prices are kept, so the auction need not be exact or even finish.

use std::collections::VecDeque;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::Watch;

use super::market::{Instance, LISTED, List, Market, NONE, Offer};
use crate::unit::ApproxWord;

/// The bids for each row after which the first round starts over with a larger increment.
const FIRST_PATIENCE: usize = 8;
/// The bids for each row after which a later round is given up.
const PATIENCE: usize = 1000;

/// Runs the auction on a square market. `false` means that it found no complete matching.
pub(super) fn run<L: ApproxWord>(
    market: &mut Market<L>,
    instance: &Instance<'_, L>,
    watch: &mut Watch<'_>,
) -> Result<bool, Stopped> {
    // The scale of the choices that rows face: the median gap across a list.
    let gap = |list: &List<L>| {
        let values = list.offers().iter().map(|offer| market.prices.value(offer));
        Some(values.clone().max()? - values.min()?)
    };
    let mut gaps: Vec<L> = market.lists.iter().filter_map(gap).collect();
    if gaps.is_empty() {
        return Ok(false);
    }
    let middle = gaps.len() / 2;
    let gap = *gaps.select_nth_unstable(middle).1;
    let (mut increment, mut growth) = ((gap >> 2).max(L::ONE), 2);
    while !round(market, instance, increment, FIRST_PATIENCE, watch)? {
        let room = (instance.prohibitive >> 4).bits().saturating_sub(increment.bits());
        if room == 0 {
            return Ok(false);
        }
        increment = increment << growth.min(room);
        growth += 1;
    }
    // Where most gaps are ties, they say nothing about when to stop.
    let last = (gap >> 8).max(increment >> 16).max(L::ONE);
    while increment > last {
        increment = (increment >> 2).max(last);
        if !round(market, instance, increment, PATIENCE, watch)? {
            break;
        }
    }
    Ok(true)
}

/// Lets rows bid until all are matched, unless that takes too many bids or too high a price.
fn round<L: ApproxWord>(
    market: &mut Market<L>,
    instance: &Instance<'_, L>,
    increment: L,
    patience: usize,
    watch: &mut Watch<'_>,
) -> Result<bool, Stopped> {
    market.release_all();
    let mut bids_left = patience * market.lists.len();
    let mut waiting: VecDeque<usize> = (0..market.lists.len()).collect();
    while let Some(row) = waiting.pop_front() {
        let (mut best, mut second) = best_two(market, row);
        if market.lists[row]
            .bound
            .is_some_and(|bound| best.is_none_or(|(value, _)| value > bound + (increment >> 1)))
        {
            market.reread(instance, row, watch)?;
            (best, second) = best_two(market, row);
        }
        let Some((value, offer)) = best else { return Ok(false) };
        let rise = if second == L::MAX { increment } else { second - value + increment };
        if bids_left == 0
            || market.prices.exact[offer.column as usize] + rise > instance.prohibitive >> 2
        {
            return Ok(false);
        }
        bids_left -= 1;
        market.prices.raise(instance, offer.column as usize, rise);
        let outbid = market.take(row, offer);
        if outbid != NONE {
            market.held[outbid as usize] = None;
            waiting.push_back(outbid as usize);
        }
        watch.tick(LISTED)?;
    }
    Ok(true)
}

/// A row's best listed column with its value, and a bound under the value of every other.
#[inline]
fn best_two<L: ApproxWord>(market: &Market<L>, row: usize) -> (Option<(L, Offer<L>)>, L) {
    let list = &market.lists[row];
    let (mut least, mut second, mut best) = (L::MAX, list.bound.unwrap_or(L::MAX), usize::MAX);
    for (at, offer) in list.offers().iter().enumerate() {
        let value = market.prices.value(offer);
        second = second.min(value.max(least));
        best = std::hint::select_unpredictable(value < least, at, best);
        least = least.min(value);
    }
    (list.offers().get(best).map(|&offer| (least, offer)), second)
}

/// Releases every row that does not hold a column of least value to it.
pub(super) fn keep_exact_matches<L: ApproxWord>(market: &mut Market<L>) {
    for row in 0..market.held.len() {
        let Some(held) = market.held[row] else { continue };
        let (best, second) = best_two(market, row);
        if market.prices.value(&held) > best.map_or(second, |(value, _)| value.min(second)) {
            (market.held[row], market.holders[held.column as usize]) = (None, NONE);
        }
    }
}

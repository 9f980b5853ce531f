//! The one strict order of edges that all methods follow: by weight, then by position.
//!
//! Each weight becomes a 32-bit key that never contradicts the order. Where the weights have too
//! many digits for that, edges with equal keys are told apart by the weights themselves.

use std::ops::{BitOr, BitXor, Range};

use arcwise_graph_core::machinery::memory::make_room;
use arcwise_graph_core::machinery::{Ends, Storage, Values};

use super::sort::chunks;
use crate::Sense;

/// An edge with all that the inner loops need of it in a quarter of a cache line.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Edge {
    pub(crate) key: u32,
    pub(crate) position: u32,
    pub(crate) ends: [u32; 2],
}

/// A key and a tie-breaker as one number.
#[inline]
pub(crate) fn rank(key: u32, tie_breaker: u32) -> u64 {
    u64::from(key) << 32 | u64::from(tie_breaker)
}

pub(crate) struct Order<'a> {
    /// The keys, once the bits of `flip` are flipped. So 32-bit weights need no copy.
    words: &'a [i32],
    flip: i32,
    /// Whether equal keys mean equal weights.
    pub(crate) keys_are_exact: bool,
    weights: &'a Storage,
    sense: Sense,
}

impl<'a> Order<'a> {
    pub(crate) fn new(weights: &'a Values, sense: Sense, spare: &'a mut Vec<i32>) -> Self {
        let weights = weights.storage();
        let narrow = |a: i64, b, dropped| (a.abs_diff(b) >> dropped) as i32;
        let wide = |a: i128, b, dropped| (a.abs_diff(b) >> dropped) as i32;
        let keys_are_exact = match weights {
            Storage::I32(words) => {
                // Flipping the sign bit orders them as unsigned, and flipping the rest reverses.
                let flip = if sense == Sense::Minimize { i32::MIN } else { i32::MAX };
                return Self { words, flip, keys_are_exact: true, weights, sense };
            }
            Storage::I64(all) => squeeze(all.iter().copied(), narrow, sense, spare),
            Storage::I128(all) => squeeze(all.iter().copied(), wide, sense, spare),
            Storage::F64(all) => {
                squeeze(all.iter().copied().map(ordered_bits), narrow, sense, spare)
                    || are_few_and_apart(all, spare)
            }
        };
        Self { words: spare, flip: 0, keys_are_exact, weights, sense }
    }

    pub(crate) fn len(&self) -> usize {
        self.words.len()
    }

    /// A better edge never has a larger key.
    #[inline]
    pub(crate) fn key(&self, position: usize) -> u32 {
        (self.words[position] ^ self.flip) as u32
    }

    /// Whether the edges came best first, as they do when all weights are equal.
    pub(crate) fn is_given_order(&self) -> bool {
        // With no early exit inside a chunk, the test is vectorized.
        let rises = |chunk: Range<usize>| {
            let words = &self.words[chunk.start.saturating_sub(1)..chunk.end];
            let keys = words.iter().map(|word| (word ^ self.flip) as u32);
            keys.clone().zip(keys.skip(1)).fold(true, |all, (key, next)| all & (key <= next))
        };
        self.keys_are_exact && chunks(self.len()).all(rises)
    }

    /// An edge's place in the order, exactly: smaller is better.
    #[inline]
    pub(crate) fn exact(&self, position: u32) -> (i128, u32) {
        let at = position as usize;
        let weight = match self.weights {
            Storage::I32(all) => all[at].into(),
            Storage::I64(all) => all[at].into(),
            Storage::I128(all) => all[at],
            Storage::F64(all) => ordered_bits(all[at]).into(),
        };
        (if self.sense == Sense::Minimize { weight } else { !weight }, position)
    }

    /// [`exact`](Self::exact) for floats, in one word and without the position.
    #[inline]
    pub(crate) fn float_ranks(&self) -> Option<impl Fn(u32) -> i64> {
        let (Storage::F64(all), false) = (self.weights, self.keys_are_exact) else { return None };
        let flip = -i64::from(self.sense != Sense::Minimize);
        Some(move |position: u32| ordered_bits(all[position as usize]) ^ flip)
    }

    /// The edges at `positions`.
    #[inline]
    pub(crate) fn edges<'b>(
        &'b self,
        ends: &'b Ends,
        positions: Range<usize>,
    ) -> impl Iterator<Item = Edge> + 'b {
        let pairs = ends.tails[positions.clone()].iter().zip(&ends.heads[positions.clone()]);
        let keyed = self.words[positions.clone()].iter().zip(positions);
        pairs.zip(keyed).map(|((&a, &b), (&word, at))| Edge {
            key: (word ^ self.flip) as u32,
            position: at as u32,
            ends: [a, b],
        })
    }
}

/// An integer that orders as the float does, with both zeros equal.
#[inline]
fn ordered_bits(weight: f64) -> i64 {
    let magnitude = weight.abs().to_bits() as i64;
    if weight < 0.0 { -magnitude } else { magnitude }
}

/// Keeps the leading 32 bits of each weight's distance from the best, and says whether those are
/// all the bits in which weights differ.
fn squeeze<T>(
    weights: impl Iterator<Item = T> + Clone,
    distance: impl Fn(T, T, u32) -> i32,
    sense: Sense,
    keys: &mut Vec<i32>,
) -> bool
where
    T: Copy + Ord + Default + Into<i128> + BitOr<Output = T> + BitXor<Output = T>,
{
    make_room(keys, weights.size_hint().0);
    let Some(first) = weights.clone().next() else { return true };
    let (least, most, varying) =
        weights.clone().fold((first, first, T::default()), |(least, most, varying), weight| {
            (least.min(weight), most.max(weight), varying | (weight ^ first))
        });
    let dropped = (u128::BITS - i128::abs_diff(most.into(), least.into()).leading_zeros())
        .saturating_sub(u32::BITS);
    let best = if sense == Sense::Minimize { least } else { most };
    keys.extend(weights.map(|weight| distance(best, weight, dropped)));
    dropped <= varying.into().trailing_zeros()
}

/// Whether a long list has few different weights, and no two share a key. Rounded measurements are like
/// this. On them, looking up the weights of tied edges took a quarter of the solve.
fn are_few_and_apart(weights: &[f64], keys: &mut Vec<i32>) -> bool {
    const TABLE_BITS: u32 = 17;
    const SLOTS: usize = 1 << TABLE_BITS;
    if weights.len() < SLOTS {
        return false;
    }
    // A hash table of the first position with each key, in the same memory as the keys.
    keys.reserve_exact(SLOTS);
    keys.resize(weights.len() + SLOTS, -1);
    let (own, firsts) = keys.split_at_mut(weights.len());
    let mut distinct = 0;
    let are_apart = own.iter().zip(weights).zip(0..).all(|((&key, &weight), position)| {
        let hash = (key as u32).wrapping_mul(0x9e37_79b1) >> (u32::BITS - TABLE_BITS);
        for slot in (hash as usize..).take(16).map(|slot| slot % SLOTS) {
            match usize::try_from(firsts[slot]) {
                Ok(first) if own[first] == key => return weights[first] == weight,
                Ok(_) => {}
                Err(_) => {
                    (firsts[slot], distinct) = (position, distinct + 1);
                    return distinct < SLOTS / 4;
                }
            }
        }
        false
    });
    keys.truncate(weights.len());
    are_apart
}

#[cfg(test)]
mod tests {
    use super::*;

    fn has_exact_keys(weights: Vec<f64>) -> bool {
        let (count, weights, spare) =
            (weights.len(), Storage::F64(weights).into(), &mut Vec::new());
        let order = Order::new(&weights, Sense::Minimize, spare);
        assert_eq!(order.len(), count);
        order.keys_are_exact
    }

    #[test]
    fn keys_of_few_weights_are_exact_unless_two_of_those_share_one() {
        let mut tenths = Vec::from_iter((0..140_000).map(|at| f64::from(1 + at % 5000) / 10.0));
        assert!(has_exact_keys(tenths.clone()));
        tenths.push(0.3_f64.next_up());
        assert!(!has_exact_keys(tenths));
    }
}

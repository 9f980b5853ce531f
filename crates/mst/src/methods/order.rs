//! The one strict order of edges that all methods follow: by weight, then by position.
//!
//! Each weight becomes a 32-bit key that never contradicts the order. Where the weights have too
//! many digits for that, edges with equal keys are told apart by the weights themselves.

use std::ops::{BitOr, BitXor};

use arcwise_graph_core::machinery::memory::make_room;
use arcwise_graph_core::machinery::{Ends, Storage, Values};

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
    /// A better edge never has a larger key.
    pub(crate) keys: &'a [u32],
    /// Whether equal keys mean equal weights.
    pub(crate) keys_are_exact: bool,
    weights: &'a Storage,
    sense: Sense,
}

impl<'a> Order<'a> {
    pub(crate) fn new(weights: &'a Values, sense: Sense, keys: &'a mut Vec<u32>) -> Self {
        make_room(keys, weights.len());
        let weights = weights.storage();
        let keys_are_exact = match weights {
            Storage::I32(all) => {
                // Flipping the sign bit orders them as unsigned, and flipping the rest reverses.
                let flip = if sense == Sense::Minimize { i32::MIN } else { i32::MAX };
                keys.extend(all.iter().map(|weight| (weight ^ flip) as u32));
                true
            }
            Storage::I64(all) => squeeze(all.iter().copied(), sense, keys),
            Storage::I128(all) => squeeze(all.iter().copied(), sense, keys),
            Storage::F64(all) => squeeze(all.iter().copied().map(ordered_bits), sense, keys),
        };
        Self { keys, keys_are_exact, weights, sense }
    }

    /// Whether the edges came best first, as they do when all weights are equal.
    pub(crate) fn is_given_order(&self) -> bool {
        self.keys_are_exact && self.keys.is_sorted()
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

    /// The edges at `positions`.
    #[inline]
    pub(crate) fn edges<'b>(
        &'b self,
        ends: &'b Ends,
        positions: std::ops::Range<usize>,
    ) -> impl Iterator<Item = Edge> + 'b {
        let pairs = ends.tails[positions.clone()].iter().zip(&ends.heads[positions.clone()]);
        let keyed = self.keys[positions.clone()].iter().zip(positions);
        pairs.zip(keyed).map(|((&a, &b), (&key, at))| Edge {
            key,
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
fn squeeze<T>(weights: impl Iterator<Item = T> + Clone, sense: Sense, keys: &mut Vec<u32>) -> bool
where
    T: Copy + Ord + Default + Into<i128> + BitOr<Output = T> + BitXor<Output = T>,
{
    let Some(first) = weights.clone().next() else { return true };
    let (least, most, varying) =
        weights.clone().fold((first, first, T::default()), |(least, most, varying), weight| {
            (least.min(weight), most.max(weight), varying | (weight ^ first))
        });
    let (least, most): (i128, i128) = (least.into(), most.into());
    let dropped = (u128::BITS - most.abs_diff(least).leading_zeros()).saturating_sub(u32::BITS);
    let best = if sense == Sense::Minimize { least } else { most };
    keys.extend(weights.map(|weight| (best.abs_diff(weight.into()) >> dropped) as u32));
    dropped <= varying.into().trailing_zeros()
}

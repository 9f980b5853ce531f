//! The three types that weights and distances are computed in. All are exact.
//!
//! Integers, and floats with few digits, count units of a [`FixedPoint`] in `i32` or `i64`.
//! Invariant: no weight, and no label that is added to, is above a quarter of that type's range
//! (three quarters in Dijkstra's method, which adds only one weight), so no sum wraps. A search
//! that meets a larger label fails with `Outgrown`. The type thus follows the distances that occur,
//! which are usually far below the only bound known beforehand, n times the largest weight.
//! Everything else is an [`Expansion`].

mod expansion;
mod key;
mod lists;

use std::ops::{Add, Neg, Sub};

use arcwise_graph_core::machinery::{
    Exact, FixedPoint, Kind, Overflow, Scalar, Storage, Values, Watch, Word, bits_for,
};
pub(crate) use expansion::{Expansion, Tail};
pub(crate) use key::{Key, exponent_at};
pub(crate) use lists::{Lengths, Rests};

use super::Found;

/// Names a [`Length`], narrowest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Precision {
    I32,
    I64,
    Expansion,
}

impl Precision {
    /// The narrowest with room for paths of some dozens of the heaviest arcs.
    pub(crate) fn first_for(weights: FixedPoint, node_count: usize) -> Self {
        let mut headroom = bits_for(node_count).min(5);
        if weights.kind() == Kind::Float {
            // Doubles of similar size just fit `i64`. On a road network of 500,000 nodes they soon
            // outgrew it, and the attempt took a quarter of the time.
            headroom = headroom.max(bits_for(node_count).saturating_sub(8));
        }
        match weights.bits() + 2 + headroom {
            ..32 => Self::I32,
            32..64 => Self::I64,
            _ => Self::Expansion,
        }
    }

    pub(crate) fn wider(self) -> Self {
        if self == Self::I32 { Self::I64 } else { Self::Expansion }
    }
}

/// An exact weight or distance: a [`Key`], and the rest that the key leaves out.
pub(crate) trait Length:
    Clone
    + Ord
    + Default
    + Add<Output = Self>
    + Sub<Output = Self>
    + Neg<Output = Self>
    + Send
    + Sync
    + 'static
{
    type Key: Key;
    const PRECISION: Precision;
    const IS_ITS_KEY: bool = !matches!(Self::PRECISION, Precision::Expansion);

    fn key(&self) -> Self::Key;

    /// The length that has no rest.
    fn from_key(key: Self::Key) -> Self;

    /// A lower bound on the lengths whose keys are at least `key`, which is not negative.
    #[inline]
    fn least_with_key(key: Self::Key) -> Self {
        Self::from_key(key)
    }

    /// The sum with a weight, as `+` gives it, but inlined for an inner loop.
    #[inline]
    fn extend(self, weight: Self) -> Self {
        self + weight
    }

    /// The length whose rest is at `index`.
    #[inline]
    fn join(key: Self::Key, _rests: &Rests, _index: usize) -> Self {
        Self::from_key(key)
    }

    /// Stores the rest at `index`, among `len`.
    #[inline]
    fn store_rest(self, _rests: &mut Rests, _index: usize, _len: usize) {}

    /// Whether it is less than an entry, which may also be `UNREACHED` or the negative of that.
    #[inline]
    fn is_below(&self, lengths: &Lengths<Self>, index: usize) -> bool {
        self.key() < lengths.keys[index]
    }

    /// The weights as they are stored, if they are keys that have no rests.
    fn borrow(weights: &Storage) -> Option<&[Self::Key]>;

    /// The array of an answer, if it is one of keys.
    fn into_keys(distances: Storage) -> Option<Vec<Self::Key>>;

    /// A weight, which is in `format`.
    fn of_weight(weight: Scalar, format: FixedPoint) -> Self;

    /// A positive radius or estimate, rounded down. An integer stays below `2^-shift` of its range.
    fn of_bound(bound: Scalar, format: FixedPoint, shift: u32) -> Self;

    /// The sum of the first `len` entries, but for those that are `UNREACHED`.
    fn total(lengths: &Lengths<Self>, len: usize, format: FixedPoint) -> Exact;

    /// The numbers of an answer.
    fn values(lengths: Lengths<Self>, format: FixedPoint, watch: &mut Watch) -> Found<Values>;
}

macro_rules! integer_length {
    ($type:ty, $precision:ident) => {
        impl Length for $type {
            type Key = Self;
            const PRECISION: Precision = Precision::$precision;

            #[inline]
            fn key(&self) -> Self {
                *self
            }

            #[inline]
            fn from_key(key: Self) -> Self {
                key
            }

            fn borrow(weights: &Storage) -> Option<&[Self]> {
                Word::borrow(weights)
            }

            fn into_keys(mut distances: Storage) -> Option<Vec<Self>> {
                Some(std::mem::take(Word::reuse(&mut distances)))
            }

            #[inline]
            fn of_weight(weight: Scalar, format: FixedPoint) -> Self {
                format.word(weight)
            }

            #[inline]
            fn of_bound(bound: Scalar, format: FixedPoint, shift: u32) -> Self {
                let units = match bound {
                    Scalar::Int(units) => units,
                    Scalar::Float(f64::INFINITY) => i128::MAX,
                    Scalar::Float(bound) => Exact::from(bound).floor(format.exponent()),
                };
                units.min((Self::MAX >> shift).into()) as Self
            }

            fn total(lengths: &Lengths<Self>, len: usize, format: FixedPoint) -> Exact {
                let term = |&key: &Self| i128::from(if key == Self::UNREACHED { 0 } else { key });
                Exact::new(lengths.keys[..len].iter().map(term).sum(), format.exponent())
            }

            fn values(lengths: Lengths<Self>, format: FixedPoint, _: &mut Watch) -> Found<Values> {
                format.values(lengths.keys).map_err(too_long)
            }
        }
    };
}

integer_length!(i32, I32);
integer_length!(i64, I64);

fn too_long(overflow: Overflow) -> super::Failure {
    super::Failure::Invalid(overflow.about("a distance"))
}

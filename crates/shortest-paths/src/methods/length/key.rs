//! The machine number by which a length is compared first.

use std::ops::{Neg, RangeInclusive};

use arcwise_graph_core::machinery::{Word, sample_position};

use crate::methods::floyd_warshall::Cell;
use crate::methods::{Failure, Found};

/// Eight times the rounding error of a float, as a share of its size. It covers the errors of
/// three keys and of two operations on them.
pub(super) const MARGIN: f64 = 4.0 * f64::EPSILON;

/// An integer length itself, or a float within one unit in the last place of an exact length.
/// The key of a length past the range of floats is NaN, which passes every filter.
pub(crate) trait Key:
    Copy + Default + PartialOrd + Neg<Output = Self> + Send + Sync + 'static
{
    /// What Floyd-Warshall computes in: an integer key itself, or a shorter float.
    type Cell: Cell;

    /// The label of a node that has no path yet. It is compared, and never added to.
    const UNREACHED: Self;
    /// The powers of two that a bucket's width may have.
    const SHIFTS: RangeInclusive<i32>;

    /// A lower bound on the sum of the two lengths; for integers, the sum.
    fn least_sum(self, other: Self) -> Self;

    /// Whether a length with this lower bound can be less than the one whose key is `label`.
    fn may_be_below(self, label: Self) -> bool;

    /// Fails if an integer's magnitude is above that many quarters of its type's largest value.
    fn require_within(self, quarters: u8) -> Found<()>;

    /// An integer that sorts as the key does, if that is not negative.
    fn rank(self) -> i64;

    fn from_rank(rank: i64) -> Self;

    /// The key over `2^shift`, rounded down. Floats too large to count share one last bucket.
    fn bucket(self, shift: i32) -> i64;

    /// The least key in a bucket.
    fn bucket_start(bucket: i64, shift: i32) -> Self;

    /// The binary logarithm of a positive key, rounded down.
    fn exponent(self) -> i32;

    fn to_f64(self) -> f64;

    fn to_cell(self) -> Self::Cell;

    fn from_cell(cell: Self::Cell) -> Self;
}

macro_rules! conversions {
    ($cell:ty) => {
        type Cell = $cell;

        #[inline]
        fn to_f64(self) -> f64 {
            self as f64
        }

        #[inline]
        fn to_cell(self) -> $cell {
            self as $cell
        }

        #[inline]
        fn from_cell(cell: $cell) -> Self {
            cell as Self
        }
    };
}

macro_rules! integer_key {
    ($type:ty) => {
        impl Key for $type {
            conversions!($type);

            const UNREACHED: Self = Self::MAX;
            const SHIFTS: RangeInclusive<i32> = 0..=Self::BITS as i32 - 6;

            #[inline]
            fn least_sum(self, other: Self) -> Self {
                self + other
            }

            #[inline]
            fn may_be_below(self, label: Self) -> bool {
                self < label
            }

            #[inline]
            fn require_within(self, quarters: u8) -> Found<()> {
                let most = (Self::MAX >> 2) * Self::from(quarters);
                if (-most..=most).contains(&self) { Ok(()) } else { Err(Failure::Outgrown) }
            }

            #[inline]
            fn rank(self) -> i64 {
                self.into()
            }

            #[inline]
            fn from_rank(rank: i64) -> Self {
                rank as Self
            }

            #[inline]
            fn bucket(self, shift: i32) -> i64 {
                i64::from(self >> shift)
            }

            #[inline]
            fn bucket_start(bucket: i64, shift: i32) -> Self {
                bucket.saturating_mul(1 << shift).min(Self::MAX.into()) as Self
            }

            fn exponent(self) -> i32 {
                self.bits() as i32 - 1
            }
        }
    };
}

integer_key!(i32);
integer_key!(i64);

impl Key for f64 {
    conversions!(f32);

    const UNREACHED: Self = Self::INFINITY;
    const SHIFTS: RangeInclusive<i32> = -1000..=1000;

    #[inline]
    fn least_sum(self, other: Self) -> Self {
        self + other - (self.abs() + other.abs()) * MARGIN
    }

    #[inline]
    fn may_be_below(self, label: Self) -> bool {
        self.partial_cmp(&label) != Some(std::cmp::Ordering::Greater)
    }

    #[inline]
    fn require_within(self, _: u8) -> Found<()> {
        Ok(())
    }

    #[inline]
    fn rank(self) -> i64 {
        self.abs().to_bits() as i64
    }

    #[inline]
    fn from_rank(rank: i64) -> Self {
        Self::from_bits(rank as u64)
    }

    #[inline]
    fn bucket(self, shift: i32) -> i64 {
        (self * power_of_two(-shift)).min(power_of_two(61)) as i64
    }

    #[inline]
    fn bucket_start(bucket: i64, shift: i32) -> Self {
        bucket as Self * power_of_two(shift)
    }

    fn exponent(self) -> i32 {
        (self.rank() >> 52) as i32 - 1023
    }
}

#[inline]
fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// The exponent below which that `share` of the positive `keys` lie, going by a sample, and held
/// within `SHIFTS`.
pub(crate) fn exponent_at<K: Key>(share: f64, keys: &[K]) -> i32 {
    const SAMPLES: usize = 1024;
    let (least, most) = K::SHIFTS.into_inner();
    let (mut counts, mut positive) = (vec![0_u16; K::SHIFTS.count()], 0);
    for index in 0..keys.len().min(SAMPLES) {
        let key = keys[sample_position(index, keys.len())];
        if key > K::default() {
            counts[(key.exponent().clamp(least, most) - least) as usize] += 1;
            positive += 1;
        }
    }
    let mut below = 0;
    let passes_share = |&count: &u16| {
        below += count;
        f64::from(below) > share * f64::from(positive)
    };
    counts.iter().position(passes_share).map_or(0, |index| least + index as i32)
}

//! Exact weights for methods that know a bound on their sums beforehand.

use std::ops::{Add, AddAssign, Sub, SubAssign};

use super::{Exact, FixedPoint, Overflow, Scalar, Values};

/// Units of a [`FixedPoint`] in `i64` or `i128`, or else an [`Exact`] number. Arithmetic is
/// unchecked, so [`in_narrowest!`](crate::in_narrowest) must be given a true bound.
pub trait Addend:
    Clone
    + Ord
    + Default
    + Send
    + Sync
    + for<'a> Add<&'a Self, Output = Self>
    + for<'a> Sub<&'a Self, Output = Self>
    + for<'a> AddAssign<&'a Self>
    + for<'a> SubAssign<&'a Self>
    + 'static
{
    /// The most bits that a magnitude may take.
    const ROOM: u32;

    /// A number of the problem.
    fn of(value: Scalar, format: FixedPoint) -> Self;

    /// A sum of numbers of the problem.
    fn of_exact(value: Exact, format: FixedPoint) -> Self;

    /// The sum.
    #[must_use]
    fn plus(&self, other: &Self) -> Self;

    /// The difference.
    #[must_use]
    fn minus(&self, other: &Self) -> Self;

    /// The sum of `count` copies.
    #[must_use]
    fn times(&self, count: u32) -> Self;

    /// The number that it stands for.
    fn exact(&self, format: FixedPoint) -> Exact;

    /// The numbers of an answer.
    fn values(all: Vec<Self>, format: FixedPoint) -> Result<Values, Overflow>;
}

/// Calls `function::<L>` with the narrowest [`Addend`] that has room for so many `bits`.
#[doc(hidden)]
#[macro_export]
macro_rules! in_narrowest {
    ($bits:expr, $function:ident($($argument:expr),*)) => {
        match $bits {
            ..64_u32 => $function::<i64>($($argument),*),
            64..128 => $function::<i128>($($argument),*),
            _ => $function::<$crate::machinery::Exact>($($argument),*),
        }
    };
}

macro_rules! word_addend {
    ($($type:ty),*) => {$(
        impl Addend for $type {
            const ROOM: u32 = Self::BITS - 1;

            #[inline]
            fn of(value: Scalar, format: FixedPoint) -> Self {
                format.word(value)
            }

            fn of_exact(value: Exact, format: FixedPoint) -> Self {
                super::Word::from_i128(value.floor(format.exponent()))
            }

            #[inline]
            fn plus(&self, other: &Self) -> Self {
                self + other
            }

            #[inline]
            fn minus(&self, other: &Self) -> Self {
                self - other
            }

            #[inline]
            fn times(&self, count: u32) -> Self {
                self * Self::from(count)
            }

            #[inline]
            fn exact(&self, format: FixedPoint) -> Exact {
                format.exact(*self)
            }

            fn values(all: Vec<Self>, format: FixedPoint) -> Result<Values, Overflow> {
                format.values(all)
            }
        }
    )*};
}

word_addend!(i64, i128);

impl Addend for Exact {
    const ROOM: u32 = u32::MAX;

    fn of(value: Scalar, _: FixedPoint) -> Self {
        value.into()
    }

    fn of_exact(value: Exact, _: FixedPoint) -> Self {
        value
    }

    fn plus(&self, other: &Self) -> Self {
        self.clone() + other
    }

    fn minus(&self, other: &Self) -> Self {
        self.clone() - other
    }

    fn times(&self, count: u32) -> Self {
        (0..u32::BITS - count.leading_zeros()).rev().fold(Self::ZERO, |product, bit| {
            let doubled = product.plus(&product);
            if count >> bit & 1 == 1 { doubled + self } else { doubled }
        })
    }

    fn exact(&self, _: FixedPoint) -> Exact {
        self.clone()
    }

    fn values(all: Vec<Self>, format: FixedPoint) -> Result<Values, Overflow> {
        Exact::values(format.kind(), &all)
    }
}

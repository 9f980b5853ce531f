//! The exact, positive weights in which a hierarchy is built and searched.
//!
//! A weight of 0 counts as a little more, so little that all such arcs together are less than one
//! unit. Shortest paths then stay shortest, and among them one with a loop never wins a tie.

use arcwise_graph_core::machinery::{Exact, FixedPoint};

/// How weights map onto words.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    /// Its unit divides every weight, and its range holds their sum.
    pub(super) format: FixedPoint,
    /// The low bits of a word, which count arcs of weight 0.
    pub(super) zero_bits: u32,
}

impl Scale {
    /// Whether every path that repeats no arc is finite in words of `bits` bits.
    pub(super) fn fits(self, bits: u32) -> bool {
        self.format.bits() + self.zero_bits + 2 <= bits
    }
}

pub(super) trait Weight: Clone + Ord + Send + Sync + 'static {
    const ZERO: Self;
    /// No arc, or no path. Nothing stored is larger, so a sum of two cannot wrap.
    const INFINITE: Self;

    /// An arc's weight, which is not negative.
    fn new(weight: Exact, scale: Scale) -> Self;

    /// The true value of a finite length.
    fn exact(&self, scale: Scale) -> Exact;

    /// The same in units, if that always fits.
    fn short(&self, _scale: Scale) -> Option<i64> {
        None
    }

    fn plus(&self, other: &Self) -> Self;

    /// Both are finite, and `other` is not larger.
    fn minus(&self, other: &Self) -> Self;

    #[inline]
    fn is_finite(&self) -> bool {
        *self < Self::INFINITE
    }

    /// Becomes `other` if that is less.
    #[inline]
    fn lower_to(&mut self, other: Self) {
        // Words compile to a conditional move this way. Which is less is hard to predict.
        *self = std::mem::replace(self, Self::ZERO).min(other);
    }
}

macro_rules! word_weight {
    ($word:ty) => {
        impl Weight for $word {
            const ZERO: Self = 0;
            const INFINITE: Self = Self::MAX / 2;

            #[inline]
            fn new(weight: Exact, scale: Scale) -> Self {
                ((weight.floor(scale.format.exponent()) as Self) << scale.zero_bits).max(1)
            }

            #[inline]
            fn exact(&self, scale: Scale) -> Exact {
                Exact::new((self >> scale.zero_bits) as i128, scale.format.exponent())
            }

            #[inline]
            fn short(&self, scale: Scale) -> Option<i64> {
                (Self::BITS == 64).then(|| (self >> scale.zero_bits) as i64)
            }

            #[inline]
            fn plus(&self, other: &Self) -> Self {
                self + other
            }

            #[inline]
            fn minus(&self, other: &Self) -> Self {
                self - other
            }
        }
    };
}

word_weight!(u64);
word_weight!(u128);

/// A length of any spread, and the number of its arcs of weight 0.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Long {
    Finite(Exact, i64),
    Infinite,
}

impl Weight for Long {
    const ZERO: Self = Self::Finite(Exact::ZERO, 0);
    const INFINITE: Self = Self::Infinite;

    fn new(weight: Exact, _: Scale) -> Self {
        let zeros = weight.is_zero().into();
        Self::Finite(weight, zeros)
    }

    fn exact(&self, _: Scale) -> Exact {
        if let Self::Finite(length, _) = self { length.clone() } else { Exact::ZERO }
    }

    #[inline(never)]
    fn plus(&self, other: &Self) -> Self {
        let (Self::Finite(a, a_zeros), Self::Finite(b, b_zeros)) = (self, other) else {
            return Self::Infinite;
        };
        Self::Finite(a.clone() + b, a_zeros.saturating_add(*b_zeros))
    }

    fn minus(&self, other: &Self) -> Self {
        let Self::Finite(length, zeros) = other else { return Self::ZERO };
        self.plus(&Self::Finite(-length.clone(), -zeros))
    }

    fn is_finite(&self) -> bool {
        matches!(self, Self::Finite(..))
    }
}

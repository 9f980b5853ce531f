//! Potentials that may wrap around.

use crate::base::Word;

/// A word for potentials. A pivot moves whichever side of its cut is smaller, so all potentials
/// drift together and may wrap. Differences stay exact wherever the true difference fits.
pub trait Price: Word {
    /// The sum, modulo the size of the type.
    fn wrapping_add(self, other: Self) -> Self;

    /// The difference, modulo the size of the type.
    fn wrapping_sub(self, other: Self) -> Self;
}

macro_rules! prices {
    ($($type:ty),*) => {$(
        impl Price for $type {
            #[inline]
            fn wrapping_add(self, other: Self) -> Self {
                <$type>::wrapping_add(self, other)
            }

            #[inline]
            fn wrapping_sub(self, other: Self) -> Self {
                <$type>::wrapping_sub(self, other)
            }
        }
    )*};
}

prices!(i32, i64, i128);

/// The reduced cost of a step between nodes with the potentials `from` and `to`.
#[inline]
pub fn reduced<C: Price>(cost: C, from: C, to: C) -> C {
    cost.wrapping_sub(from).wrapping_add(to)
}

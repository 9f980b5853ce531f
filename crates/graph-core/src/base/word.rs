//! The signed integer types that solvers compute in.

use std::fmt::Debug;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Shl, Shr, Sub, SubAssign};

use super::Storage;

/// An integer type for a solver's inner loops. Its arithmetic is unchecked in release builds, so
/// the solver must first prove a bound on its values.
pub trait Word:
    Copy
    + Ord
    + Debug
    + Default
    + Send
    + Sync
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
    + AddAssign
    + SubAssign
    + 'static
{
    /// 0.
    const ZERO: Self;
    /// 1.
    const ONE: Self;
    /// The largest value.
    const MAX: Self;
    /// The bits beside the sign.
    const MAGNITUDE_BITS: u32;

    /// A value that is known to fit.
    fn from_i128(value: i128) -> Self;

    /// The value, if it fits.
    fn to_i128(self) -> Option<i128>;

    /// The bits that the magnitude takes.
    fn bits(self) -> u32;

    /// The array as it is, if it has this type.
    fn borrow(storage: &Storage) -> Option<&[Self]>;

    /// The array, replaced by an empty one unless it has this type.
    fn reuse(storage: &mut Storage) -> &mut Vec<Self>;

    /// An array of integers, if they all fit `i128`.
    fn into_storage(values: Vec<Self>) -> Option<Storage>;
}

macro_rules! primitive_word {
    ($type:ty, $variant:ident) => {
        impl Word for $type {
            const ZERO: Self = 0;
            const ONE: Self = 1;
            const MAX: Self = <$type>::MAX;
            const MAGNITUDE_BITS: u32 = <$type>::BITS - 1;

            #[inline]
            fn from_i128(value: i128) -> Self {
                debug_assert!(Self::try_from(value).is_ok());
                value as Self
            }

            #[inline]
            fn to_i128(self) -> Option<i128> {
                Some(self.into())
            }

            #[inline]
            fn bits(self) -> u32 {
                Self::BITS - self.unsigned_abs().leading_zeros()
            }

            #[inline]
            fn borrow(storage: &Storage) -> Option<&[Self]> {
                if let Storage::$variant(values) = storage { Some(values) } else { None }
            }

            #[inline]
            fn reuse(storage: &mut Storage) -> &mut Vec<Self> {
                if Self::borrow(storage).is_none() {
                    *storage = Storage::$variant(Vec::new());
                }
                let Storage::$variant(values) = storage else { unreachable!("it was just set") };
                values
            }

            #[inline]
            fn into_storage(values: Vec<Self>) -> Option<Storage> {
                Some(Storage::$variant(values))
            }
        }
    };
}

primitive_word!(i32, I32);
primitive_word!(i64, I64);
primitive_word!(i128, I128);

/// The positions of the bits that are set, in rising order.
#[inline(always)]
pub fn members(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let member = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        member
    })
}

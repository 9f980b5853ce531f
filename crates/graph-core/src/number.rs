//! The number types that problems take, and the wide types that answers come in.

use std::fmt::{Debug, Display};
use std::ops::{Add, Neg, Sub};

use ordered_float::{NotNan, OrderedFloat};

pub(crate) mod private {
    /// A wide number of either kind, so that solver code need not be generic.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Scalar {
        /// An integer.
        Int(i128),
        /// A float.
        Float(f64),
    }

    /// Whether a list holds integers or floats.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub enum Kind {
        /// Integers.
        Int,
        /// Floats.
        Float,
    }

    /// Seals [`Number`](super::Number).
    pub trait Narrow<W> {
        /// The gap between 1 and the next value of a float type; 0 for integers.
        const PRECISION: f64;
        /// Undoes `widen`. `wide` must have come from a value of this type.
        fn narrow(wide: W) -> Self;
    }

    /// The primitive integers.
    pub trait Integer: Narrow<i128> + TryInto<i128> {}

    /// Seals [`Wide`](super::Wide).
    pub trait Erase {
        /// Which of the two wide types this is.
        const KIND: Kind;
        /// The value with its type as data.
        fn to_scalar(self) -> Scalar;
        /// Undoes `to_scalar`. An integer may be read as a float, but not the reverse.
        fn from_scalar(scalar: Scalar) -> Self;
    }

    /// What serde needs, when it is enabled.
    #[cfg(feature = "serde")]
    pub trait Storable: serde::Serialize + serde::de::DeserializeOwned {}
    /// What serde needs, when it is enabled.
    #[cfg(not(feature = "serde"))]
    pub trait Storable {}

    impl Storable for i128 {}
    impl Storable for f64 {}
}

use private::{Erase, Integer, Kind, Narrow, Scalar, Storable};

/// A weight, cost or amount: any primitive integer up to 64 bits, `i128`, `f32`, `f64`, or
/// `OrderedFloat` or `NotNan` around either float. This trait is sealed.
///
/// The type only sets what can go in. Solvers pick their own arithmetic from the values, and
/// answers come in [`Number::Wide`], so a sum of `u8` weights cannot wrap.
pub trait Number:
    Narrow<Self::Wide> + Copy + Debug + Display + Default + PartialOrd + Send + Sync + 'static
{
    /// `i128` for integers and `f64` for floats.
    type Wide: Wide;

    /// The same value, exactly, in the wide type.
    fn widen(self) -> Self::Wide;

    /// The share of its own size by which each of `count` supplies may be off and still count as
    /// balanced: 0 for integers, and the type's epsilon times `2 + ⌈√count⌉` for floats, which
    /// covers amounts that were divided by their rounded sum.
    fn rounding(count: usize) -> f64 {
        Self::PRECISION * (2.0 + (count as f64).sqrt().ceil())
    }
}

/// The types that answers come in: `i128` and `f64`. This trait is sealed.
pub trait Wide:
    Number<Wide = Self>
    + Erase
    + Storable
    + Add<Output = Self>
    + Sub<Output = Self>
    + Neg<Output = Self>
{
    /// The type of a product with a `W`: `i128` if both are, and otherwise `f64`.
    type Times<W: Wide>: Wide;

    /// The value, if this type is `i128`.
    #[inline]
    fn as_integer(self) -> Option<i128> {
        match self.to_scalar() {
            Scalar::Int(value) => Some(value),
            Scalar::Float(_) => None,
        }
    }

    /// The nearest `f64`.
    #[inline]
    fn to_f64(self) -> f64 {
        f64::from_scalar(self.to_scalar())
    }
}

/// The type of a total of costs `C` times amounts `A`: `i128` if both are integers, else `f64`.
pub type Total<C, A> = <<C as Number>::Wide as Wide>::Times<<A as Number>::Wide>;

impl Wide for i128 {
    type Times<W: Wide> = W;
}

impl Wide for f64 {
    type Times<W: Wide> = f64;
}

impl Erase for i128 {
    const KIND: Kind = Kind::Int;

    #[inline]
    fn to_scalar(self) -> Scalar {
        Scalar::Int(self)
    }

    #[inline]
    fn from_scalar(scalar: Scalar) -> Self {
        match scalar {
            Scalar::Int(value) => value,
            Scalar::Float(_) => unreachable!("integer problems hold no floats"),
        }
    }
}

impl Erase for f64 {
    const KIND: Kind = Kind::Float;

    #[inline]
    fn to_scalar(self) -> Scalar {
        Scalar::Float(self)
    }

    #[inline]
    fn from_scalar(scalar: Scalar) -> Self {
        match scalar {
            Scalar::Int(value) => nearest_float(value),
            Scalar::Float(value) => value,
        }
    }
}

/// Out of line, or the optimizer makes this slow conversion for floats too and discards it.
#[inline(never)]
fn nearest_float(value: i128) -> f64 {
    i64::try_from(value).map_or_else(|_| std::hint::black_box(value) as f64, |small| small as f64)
}

macro_rules! float {
    ($type:ty, $precision:expr, $widen:expr, $narrow:expr) => {
        impl Number for $type {
            type Wide = f64;

            #[inline]
            fn widen(self) -> f64 {
                $widen(self)
            }
        }

        impl Narrow<f64> for $type {
            const PRECISION: f64 = $precision;

            #[inline]
            fn narrow(wide: f64) -> Self {
                $narrow(wide)
            }
        }
    };
}

macro_rules! integers {
    ($($type:ty),*) => {$(
        impl Integer for $type {}

        impl Narrow<i128> for $type {
            const PRECISION: f64 = 0.0;

            #[inline]
            fn narrow(wide: i128) -> Self {
                wide as Self
            }
        }
    )*};
}

// One impl for all integers lets the compiler see that bare literals give `i128` answers.
impl<T> Number for T
where
    T: Integer + Copy + Debug + Display + Default + PartialOrd + Send + Sync + 'static,
{
    type Wide = i128;

    #[inline]
    fn widen(self) -> i128 {
        self.try_into().unwrap_or_else(|_| unreachable!("every integer type fits i128"))
    }
}

macro_rules! floats {
    ($($type:ty),*) => {$(
        float!($type, <$type>::EPSILON as f64, f64::from, |x| x as $type);
        float!(
            OrderedFloat<$type>,
            <$type>::EPSILON as f64,
            |x: Self| f64::from(x.0),
            |x| OrderedFloat(x as $type)
        );
        float!(
            NotNan<$type>,
            <$type>::EPSILON as f64,
            |x: Self| f64::from(x.into_inner()),
            |x| NotNan::new(x as $type).unwrap_or_default()
        );
    )*};
}

integers!(i8, i16, i32, i64, isize, i128, u8, u16, u32, u64, usize);
floats!(f32, f64);

//! Numbers as whole multiples of a power of two.
//!
//! The solvers round costs *down* to the finest unit that their lane allows. That never raises a
//! reduced cost. So if the costs that an answer uses lost nothing, its prices prove it optimal for
//! the true costs too; and if they did, the solver goes on in a wider lane.

use arcwise_graph_core::machinery::basis::Price;
use arcwise_graph_core::machinery::{
    Big, FixedPoint, Kind, Overflow, Scalar, Values, Word, bits_for,
};

/// The exponent of the smallest float.
const FINEST: i32 = -1074;

/// A lane that converts to `f64`.
pub(crate) trait ApproxWord: Price {
    fn trailing_zeros(self) -> u32;

    /// `self * 2^exponent`, within 2^-52 of its size unless it underflows.
    #[inline]
    fn approximate(self, exponent: i32) -> f64 {
        let dropped = if Self::MAGNITUDE_BITS > 63 { self.bits().saturating_sub(63) } else { 0 };
        let leading = (self >> dropped).to_i128().unwrap_or_default() as i64;
        let exponent = exponent + dropped as i32;
        leading as f64 * power_of_two(exponent / 2) * power_of_two(exponent - exponent / 2)
    }
}

macro_rules! words {
    ($($type:ty),*) => {$(
        impl ApproxWord for $type {
            #[inline]
            fn trailing_zeros(self) -> u32 {
                <$type>::trailing_zeros(self)
            }
        }
    )*};
}

words!(i64, i128, Big);

/// `2^exponent`, held within the normal floats.
#[inline]
pub(crate) fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023).clamp(1, 2046) as u64) << 52)
}

/// A number as `mantissa * 2^exponent`.
#[inline]
fn split(value: Scalar) -> (i128, i32) {
    match value {
        Scalar::Int(value) => (value, 0),
        Scalar::Float(value) => {
            let field = (value.to_bits() >> 52 & 0x7ff) as i32;
            let size = (value.to_bits() & ((1 << 52) - 1)) as i64 | i64::from(field > 0) << 52;
            ((if value < 0.0 { -size } else { size }).into(), field.max(1) - 1 + FINEST)
        }
    }
}

/// What 1 in a lane stands for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unit {
    kind: Kind,
    pub(crate) exponent: i32,
}

impl Unit {
    pub(crate) fn of_floats(exponent: i32) -> Self {
        Self { kind: Kind::Float, exponent }
    }

    /// The finest unit, down to `2^finest`, in which `L` holds magnitudes below `2^top`.
    fn fitting<L: Word>(kind: Kind, top: i32, finest: i32) -> Self {
        Self { kind, exponent: finest.max(top - L::MAGNITUDE_BITS as i32) }
    }

    /// The unit for costs up to `largest` among `nodes` rows and columns, and in that unit a cost
    /// that is over four times that of any path. `L` holds four times that cost in turn.
    pub(crate) fn for_costs<L: Word>(kind: Kind, largest: f64, nodes: usize) -> (Self, L) {
        let finest = if kind == Kind::Int { 0 } else { FINEST };
        let (mantissa, exponent) = split(Scalar::Float(largest));
        let top = (exponent + mantissa.bits() as i32).max(finest) + bits_for(nodes) as i32 + 2;
        let unit = Self::fitting::<L>(kind, top + 2, finest);
        (unit, L::ONE << (top - unit.exponent) as u32)
    }

    /// The unit for sums of `count` amounts on `grid`, with room for an unlimited capacity above.
    pub(crate) fn for_amounts<L: Word>(grid: FixedPoint, count: usize) -> Self {
        let top = grid.exponent() + (grid.bits() + bits_for(count) + 3) as i32;
        Self::fitting::<L>(grid.kind(), top, grid.exponent())
    }

    /// The whole units in `value`, or in its negative, rounded down.
    #[inline]
    pub(crate) fn floor<L: Word>(self, value: Scalar, negate: bool) -> L {
        let (mantissa, exponent) = split(value);
        if exponent >= self.exponent {
            let shift = if mantissa == 0 { 0 } else { (exponent - self.exponent) as u32 };
            let exact = L::from_i128(mantissa) << shift;
            return if negate { -exact } else { exact };
        }
        let shift = (self.exponent - exponent).min(127) as u32;
        let floor = L::from_i128(mantissa >> shift);
        match negate {
            false => floor,
            true if mantissa >> shift << shift == mantissa => -floor,
            true => -floor - L::ONE,
        }
    }

    /// Whether `value` is a whole number of units, and answers can be given in this unit.
    #[inline]
    pub(crate) fn holds(self, value: Scalar) -> bool {
        let (mantissa, exponent) = split(value);
        match self.kind {
            Kind::Int => self.exponent == 0,
            Kind::Float => {
                mantissa == 0 || exponent + mantissa.trailing_zeros() as i32 >= self.exponent
            }
        }
    }

    /// Whether every number of its kind is a whole number of units.
    pub(crate) fn holds_all(self) -> bool {
        self.exponent <= if self.kind == Kind::Int { 0 } else { FINEST }
    }

    fn grid(self) -> FixedPoint {
        match self.kind {
            Kind::Int => FixedPoint::empty(Kind::Int),
            Kind::Float => FixedPoint::of_scalar(Scalar::Float(1_i64.approximate(self.exponent))),
        }
    }

    /// The exact numbers that lane values stand for.
    pub(crate) fn values<L: Word>(self, lanes: Vec<L>) -> Result<Values, Overflow> {
        self.grid().values(lanes)
    }

    /// The number nearest to what a lane value stands for.
    pub(crate) fn scalar<L: Word>(self, lane: L) -> Result<Scalar, Overflow> {
        self.grid().scalar(lane)
    }
}

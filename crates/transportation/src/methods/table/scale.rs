//! The scale in which a first solve sees the costs: as words, and as floats for scans.
//!
//! Costs are rounded *down* to the finest unit that the word allows. That never raises a reduced
//! cost. So if the costs that an answer uses lost nothing, its prices prove it optimal for the true
//! costs too, and it needs no refinement.

use arcwise_graph_core::machinery::{
    Exact, FixedPoint, Kind, Scalar, Word, bits_for, scaled, split,
};

use super::Table;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    /// What a word stands for.
    pub(crate) format: FixedPoint,
    /// Turns the caller's numbers into the floats that scans work in.
    pub(crate) factor: f64,
    /// The power of two in `factor`, which is 0 unless sums of costs could pass the range of `f64`.
    shift: i32,
}

impl Scale {
    /// The scale for costs up to `largest` among `nodes` rows and columns, and in it a big M: a
    /// cost that is over four times that of any path. `W` holds four times that cost in turn.
    pub(crate) fn new<W: Word>(table: &Table<'_>, largest: f64, nodes: usize) -> (Self, W) {
        let finest = finest_exponent(table.kind);
        let top = Exact::from(largest).top().unwrap_or(finest) + bits_for(nodes) as i32 + 2;
        let exponent = finest.max(top + 2 - W::MAGNITUDE_BITS as i32);
        let format = FixedPoint::new(table.kind, exponent, W::MAGNITUDE_BITS);
        let shift = if largest > scaled(1.0, 900) { -124 } else { 0 };
        let scale = Self { format, factor: scaled(table.sign(), shift), shift };
        (scale, W::ONE << (top - exponent) as u32)
    }

    /// Whether every number of its kind is a whole number of units.
    pub(crate) fn holds_all(self) -> bool {
        self.format.exponent() == finest_exponent(self.format.kind())
    }

    /// Whether scans see the costs at their own size.
    pub(crate) fn is_unshifted(self) -> bool {
        self.shift == 0
    }

    /// The whole units in `value`, or in its negative, rounded down.
    #[inline(always)]
    pub(crate) fn floor<W: Word>(self, value: Scalar, negate: bool) -> W {
        W::from_i128(match value {
            Scalar::Int(x) if self.format.exponent() == 0 => {
                if negate {
                    -x
                } else {
                    x
                }
            }
            Scalar::Float(x) => {
                let (mantissa, exponent) = split(if negate { -x } else { x });
                let shift = exponent - self.format.exponent();
                let whole = W::from_i128((mantissa >> (-shift).clamp(0, 63)).into());
                return whole << shift.clamp(0, W::MAGNITUDE_BITS as i32) as u32;
            }
            _ if negate => (-Exact::from(value)).floor(self.format.exponent()),
            _ => Exact::from(value).floor(self.format.exponent()),
        })
    }

    /// A word as scans see it, within 2^-52 of its size unless it underflows.
    #[inline]
    pub(crate) fn float<W: Word>(self, word: W) -> f64 {
        let dropped = if W::MAGNITUDE_BITS > 63 { word.bits().saturating_sub(63) } else { 0 };
        let leading = (word >> dropped).to_i128().unwrap_or_default() as i64;
        scaled(leading as f64, self.format.exponent() + self.shift + dropped as i32)
    }

    /// The same for any number.
    #[inline]
    pub(crate) fn approximate(self, value: &Exact) -> f64 {
        if self.shift == 0 {
            return value.nearest();
        }
        let exponent = value.top().unwrap_or(0) - 62;
        scaled(value.floor(exponent) as i64 as f64, exponent + self.shift)
    }

    /// The number that scans see as `float`.
    #[inline]
    pub(crate) fn exact(self, float: f64) -> Exact {
        let (mantissa, exponent) = split(float);
        Exact::new(mantissa.into(), exponent - self.shift)
    }

    /// A number of few digits, from half of a positive `float` up to it; or 0 if its kind has none.
    pub(crate) fn short_below(self, float: f64) -> Exact {
        let exact = self.exact(float);
        let exponent = finest_exponent(self.format.kind()).max(exact.top().unwrap_or(0) - 4);
        Exact::new(exact.floor(exponent), exponent)
    }

    /// A bound on how far a float of this size, or a short sum of such, is from what it stands for.
    #[inline]
    pub(crate) fn error(self, size: f64) -> f64 {
        size * super::scan::MARGIN + if self.shift == 0 { 0.0 } else { f64::MIN_POSITIVE }
    }
}

fn finest_exponent(kind: Kind) -> i32 {
    if kind == Kind::Int { 0 } else { f64::MIN_EXP - f64::MANTISSA_DIGITS as i32 }
}

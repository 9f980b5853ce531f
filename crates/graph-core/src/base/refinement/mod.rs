//! Iterative refinement: exact optima from a kernel that computes in 64-bit words.
//!
//! After Gleixner, Steffy and Wolter, "Iterative Refinement for Linear Programming" (2016). A solver
//! first solves its problem on rounded numbers. Each round then measures exactly how far the answer
//! is from optimal, magnifies that error until it fills a word, and has the same kernel correct it.
//! The scale follows the error, so exponents at which no number has digits cost nothing.
//!
//! We depart from the paper in treating costs and amounts apart, which networks allow: new costs
//! leave a flow feasible, and new amounts leave potentials feasible. The proximity theorems for
//! networks (Ahuja, Magnanti and Orlin, section 10.6) then say what a round can leave out.
//!
//! [`refine_costs`] leads from a feasible flow with nearly optimal potentials to an exact optimum.
//! Rounds for amounts depend on how a solver stores its flow, and share only the scale, [`Round`].

mod costs;

pub use costs::{CostKernel, Filter, OpenArc, Room, refine_costs};

use super::{Exact, Kind, Scalar, Word, scaled};

/// The scale of one round, in which magnitudes up to a limit fill a word.
#[derive(Clone, Copy, Debug)]
pub struct Round {
    exponent: i32,
    /// The limit in units.
    limit: i64,
}

impl Round {
    /// The finest scale in which `2^(top + headroom)` fits `i64`, but no finer than any number of
    /// this kind needs. The limit is `2^top`.
    pub fn new(kind: Kind, top: i32, headroom: u32) -> Self {
        let finest = if kind == Kind::Int { 0 } else { -1074 };
        let exponent = finest.max(top + headroom as i32 + 1 - i64::MAGNITUDE_BITS as i32);
        Self { exponent, limit: 1 << (top - exponent).max(0) }
    }

    /// The power of two that one unit stands for.
    pub fn exponent(self) -> i32 {
        self.exponent
    }

    /// The limit in units.
    pub fn limit(self) -> i64 {
        self.limit
    }

    /// The whole units in `value`, rounded down and held within the limit.
    #[inline]
    pub fn floor(self, value: &Exact) -> i64 {
        value.floor(self.exponent).clamp((-self.limit).into(), self.limit.into()) as i64
    }

    /// The same, rounded up.
    #[inline]
    pub fn ceil(self, value: &Exact) -> i64 {
        let is_whole = value.bottom().is_none_or(|bottom| bottom >= self.exponent);
        let units = value.floor(self.exponent).saturating_add((!is_whole).into());
        units.clamp((-self.limit).into(), self.limit.into()) as i64
    }

    /// [`ceil`](Self::ceil) of a problem's own number, which is quicker.
    #[inline]
    pub fn ceil_of(self, value: Scalar) -> i64 {
        let Scalar::Float(value) = value else { return self.ceil(&value.into()) };
        let units = scaled(value, -self.exponent);
        let whole = (units as i64).clamp(-self.limit, self.limit);
        // A tiny value may have underflowed to 0 units.
        let is_above = (units > whole as f64) | ((whole == 0) & (value > 0.0));
        self.limit.min(whole + i64::from(is_above))
    }

    /// The number that `units` stand for.
    #[inline]
    pub fn exact(self, units: i64) -> Exact {
        Exact::new(units.into(), self.exponent)
    }
}

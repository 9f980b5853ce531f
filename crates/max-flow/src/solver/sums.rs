//! A list of exact sums that are nearly always short.
//!
//! Each is two floats that do not overlap, an expansion in the sense of Shewchuk, "Adaptive
//! Precision Floating-Point Arithmetic and Fast Robust Geometric Predicates" (1997). That is also
//! how an answer stores its flows. The few that need more are [`Exact`] numbers.

use arcwise_graph_core::machinery::float_pair::{self, two_sum};
use arcwise_graph_core::machinery::memory::{large_filled, large_vec, prefetch};
use arcwise_graph_core::machinery::residual::refill;
use arcwise_graph_core::machinery::{Erase, Exact, Kind, Overflow, Storage, Values};

/// One entry of [`Sums`].
#[derive(Clone)]
pub(super) enum Sum {
    /// The sum of two finite floats.
    Short(f64, f64),
    Long(Exact),
}

impl Sum {
    pub(super) fn exact(self) -> Exact {
        match self {
            Self::Short(high, low) => Exact::from(high) + &low.into(),
            Self::Long(sum) => sum,
        }
    }
}

impl From<Exact> for Sum {
    fn from(sum: Exact) -> Self {
        let high = sum.nearest();
        if high.is_finite() {
            let rest = sum.clone() - &high.into();
            let low = rest.nearest();
            if (rest - &low.into()).is_zero() {
                return Self::Short(high, low);
            }
        }
        Self::Long(sum)
    }
}

pub(super) struct Sums {
    /// The nearest float; for a long sum, its position in `long`.
    high: Vec<f64>,
    /// What the nearest float leaves out; NaN for a long sum.
    low: Vec<f64>,
    /// Each with its position in the list.
    long: Vec<(usize, Exact)>,
}

impl Sums {
    pub(super) fn zeros(len: usize) -> Self {
        Self::from_floats(large_filled(0.0, len), Vec::new())
    }

    /// The low parts go in the memory of `spare` if that is enough.
    pub(super) fn from_floats(high: Vec<f64>, mut spare: Vec<f64>) -> Self {
        refill(&mut spare, 0.0, high.len());
        spare.shrink_to_fit();
        Self { high, low: spare, long: Vec::new() }
    }

    #[inline(always)]
    pub(super) fn get(&self, at: usize) -> Sum {
        match (self.high[at], self.low[at]) {
            (place, low) if low.is_nan() => Sum::Long(self.long[place as usize].1.clone()),
            (high, low) => Sum::Short(high, low),
        }
    }

    /// Adds `term`, or subtracts it if `negated`.
    #[inline(always)]
    pub(super) fn add(&mut self, at: usize, term: &Sum, negated: bool) {
        if let Sum::Short(high, low) = *term {
            let sign = f64::from_bits(1_f64.to_bits() | u64::from(negated) << 63);
            let (high, carry) = two_sum(self.high[at], sign * high);
            let (low, lost) = two_sum(self.low[at], sign * low);
            let (low, also_lost) = two_sum(low, carry);
            let (high, low) = two_sum(high, low);
            // An overflow and a long sum both show as NaN.
            if lost.abs() + also_lost.abs() + 0.0 * low == 0.0 {
                return (self.high[at], self.low[at]) = (high, low);
            }
        }
        self.add_long(at, term, negated);
    }

    #[cold]
    fn add_long(&mut self, at: usize, term: &Sum, negated: bool) {
        let term = term.clone().exact();
        self.add_exact(at, &if negated { -term } else { term });
    }

    /// Replaces a float by a pair, and returns it. Does nothing to a longer sum.
    #[inline]
    pub(super) fn replace(&mut self, at: usize, (high, low): (f64, f64)) -> Option<f64> {
        (self.low[at] == 0.0).then(|| {
            self.low[at] = low;
            std::mem::replace(&mut self.high[at], high)
        })
    }

    /// Starts loading an entry into the cache.
    #[inline]
    pub(super) fn prefetch(&self, at: usize) {
        prefetch(&self.high, at);
        prefetch(&self.low, at);
    }

    #[inline(never)]
    pub(super) fn add_exact(&mut self, at: usize, term: &Exact) {
        if self.low[at].is_nan() {
            return self.long[self.high[at] as usize].1 += term;
        }
        (self.high[at], self.low[at]) = match Sum::from(self.get(at).exact() + term) {
            Sum::Short(high, low) => (high, low),
            Sum::Long(sum) => {
                self.long.push((at, sum));
                ((self.long.len() - 1) as f64, f64::NAN)
            }
        };
    }

    /// The list as numbers of a kind that holds them.
    pub(super) fn into_values(mut self, kind: Kind) -> Result<Values, Overflow> {
        if kind == Kind::Int {
            let mut integers = large_vec(self.high.len());
            for (at, (&high, &low)) in self.high.iter().zip(&self.low).enumerate() {
                integers.push(
                    match float_pair::to_integer((high, low)).filter(|_| !low.is_nan()) {
                        Some(integer) => integer,
                        None => i128::from_scalar(self.get(at).exact().scalar(kind)?),
                    },
                );
            }
            return Ok(Storage::I128(integers).into());
        }
        self.long.sort_unstable_by_key(|&(at, _)| at);
        let (long, mut later) =
            (Exact::values(kind, self.long.iter().map(|(_, sum)| sum))?, Vec::new());
        for (place, &(at, _)) in self.long.iter().enumerate() {
            let mut parts = long.remainders(place);
            (self.high[at], self.low[at]) = (long.wide(place), parts.next().unwrap_or(0.0));
            later.extend(parts.map(|part| (at, part)));
        }
        self.low.truncate(self.low.iter().rposition(|&low| low != 0.0).map_or(0, |last| last + 1));
        Ok(Values::with_remainders(self.high, self.low, later))
    }
}

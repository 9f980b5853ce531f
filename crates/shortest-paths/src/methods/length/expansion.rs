//! Exact sums of floats as short expansions, after Shewchuk, "Adaptive Precision Floating-Point
//! Arithmetic and Fast Robust Geometric Predicates" (1997).
//!
//! A number is two floats, which hold the sums of most data, and a [`Tail`] with whatever they
//! cannot hold. We depart from the paper in sharing that tail: adding a weight seldom changes it,
//! so all paths that continue one tiny arc point to the same. A sum then takes about twenty float
//! operations whatever the spread of the weights, and only a change of tail costs its length.
//!
//! Invariant: `high` is the float nearest to `high + low`, and the tail is at most [`NEGLIGIBLE`]
//! times `high`. Past the range of floats, `high` is NaN and the tail is the whole number.

use std::cmp::Ordering;
use std::ops::{Add, Neg, Sub};
use std::sync::Arc;

use arcwise_graph_core::machinery::float_pair::{self, two_sum};
use arcwise_graph_core::machinery::memory::large_vec;
use arcwise_graph_core::machinery::residual::refill;
use arcwise_graph_core::machinery::{
    Erase, Exact, FixedPoint, Kind, Overflow, Scalar, Storage, Values, Watch,
};

use super::key::MARGIN;
use super::{Key, Length, Lengths, Precision, Rests, too_long};
use crate::methods::Found;

const NEGLIGIBLE: f64 = f64::EPSILON / 256.0;

#[derive(Clone, Debug, Default)]
pub(crate) struct Expansion {
    high: f64,
    low: f64,
    tail: Option<Arc<Tail>>,
}

#[derive(Debug)]
pub(crate) struct Tail {
    value: Exact,
    nearest: f64,
    is_one_float: bool,
}

impl Tail {
    fn of(value: Exact) -> Option<Arc<Self>> {
        let nearest = value.nearest();
        let is_one_float = nearest.is_finite() && (value.clone() - &nearest.into()).is_zero();
        (nearest != 0.0).then(|| Arc::new(Self { value, nearest, is_one_float }))
    }
}

impl Expansion {
    fn from_exact(mut rest: Exact) -> Self {
        let high = rest.nearest();
        if !high.is_finite() {
            return Self { high: f64::NAN, low: 0.0, tail: Tail::of(rest) };
        }
        rest -= &high.into();
        let mut low = rest.nearest();
        if high + low != high {
            // The rest was rounded up to half of `high`'s last place.
            low = if low > 0.0 { low.next_down() } else { low.next_up() };
        }
        Self { high, low, tail: Tail::of(rest - &low.into()) }
    }

    fn to_exact(&self) -> Exact {
        let floats = if self.high.is_nan() { 0.0.into() } else { Exact::from(self.high) };
        self.exact_tail() + &(floats + &self.low.into())
    }

    #[inline]
    fn to_integer(&self) -> Result<i128, Overflow> {
        let short = float_pair::to_integer((self.high, self.low)).filter(|_| self.tail.is_none());
        short.map_or_else(|| self.to_exact().scalar(Kind::Int).map(i128::from_scalar), Ok)
    }

    fn exact_tail(&self) -> Exact {
        self.tail.as_ref().map_or(Exact::ZERO, |tail| tail.value.clone())
    }

    #[inline]
    fn nearest_tail(&self) -> f64 {
        self.tail.as_ref().map_or(0.0, |tail| tail.nearest)
    }

    #[inline]
    fn shares_tail(&self, other: &Self) -> bool {
        self.tail.as_ref().map(Arc::as_ptr) == other.tail.as_ref().map(Arc::as_ptr)
    }

    /// The sum of `a` and `b`, whose floats add up to `floats` unless one of those is not finite.
    #[cold]
    fn sum_with_new_tail(a: Self, b: Self, floats: [f64; 4]) -> Self {
        if !floats.iter().all(|float| float.is_finite()) {
            return Self::from_exact(a.to_exact() + &b.to_exact());
        }
        let [high, low, errors @ ..] = floats;
        let tails = [&a.tail, &b.tail].into_iter().flatten().map(|tail| &tail.value);
        let errors = Exact::from(errors[0]) + &errors[1].into();
        let sum = Self { high, low, tail: Tail::of(tails.fold(errors, |sum, tail| sum + tail)) };
        let is_normal = sum.nearest_tail().abs() <= high.abs() * NEGLIGIBLE;
        if is_normal { sum } else { Self::from_exact(sum.to_exact()) }
    }

    #[inline(never)]
    fn is_exactly_below(&self, lengths: &Lengths<Self>, index: usize) -> bool {
        let key = lengths.keys[index];
        if key.is_infinite() { key > 0.0 } else { *self < lengths.get(index) }
    }

    #[inline(never)]
    fn cmp_with_tails(&self, other: &Self) -> Ordering {
        let gaps = [self.high - other.high, self.low - other.low];
        let tails = [self.nearest_tail(), -other.nearest_tail()];
        let parts = gaps.iter().chain(&tails);
        let (gap, size) = parts.fold((0.0, 0.0), |(gap, size), x| (gap + x, size + x.abs()));
        if f64::abs(gap) > size * MARGIN {
            return gap.total_cmp(&0.0);
        }
        if gaps == [0.0; 2] {
            return self.exact_tail().cmp(&other.exact_tail());
        }
        (self.to_exact() - &other.to_exact()).sign()
    }

    /// The nearest float, the float nearest to what that leaves out, and a last one with the rest;
    /// `None` if the tail is more than one float.
    fn as_three_floats(&self) -> Option<[f64; 3]> {
        self.tail.as_ref().filter(|tail| tail.is_one_float)?;
        let (low, last) = two_sum(self.low, self.nearest_tail());
        let (mut high, mut low) = two_sum(self.high, low);
        // If `high` was rounded at a tie, the last part tells which way that should have gone.
        if last != 0.0 && (low > 0.0) == (last > 0.0) && (high + 2.0 * low) - high == 2.0 * low {
            (high, low) = (high + 2.0 * low, -low);
        }
        let (low, last) = two_sum(low, last);
        (high + low + last).is_finite().then_some([high, low, last])
    }
}

impl Add for Expansion {
    type Output = Self;

    #[inline(never)]
    fn add(self, other: Self) -> Self {
        self.extend(other)
    }
}

impl Neg for Expansion {
    type Output = Self;

    #[inline(never)]
    fn neg(self) -> Self {
        #[cold]
        fn negated(tail: Arc<Tail>) -> Arc<Tail> {
            Arc::new(Tail { value: -tail.value.clone(), nearest: -tail.nearest, ..*tail })
        }
        // Subtracting makes no negative zero.
        Self { high: 0.0 - self.high, low: 0.0 - self.low, tail: self.tail.map(negated) }
    }
}

impl Sub for Expansion {
    type Output = Self;

    #[inline(never)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Ord for Expansion {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if !self.shares_tail(other) {
            return self.cmp_with_tails(other);
        }
        (self.high, self.low).partial_cmp(&(other.high, other.low)).unwrap_or(Ordering::Equal)
    }
}

impl PartialOrd for Expansion {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Expansion {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Expansion {}

impl Length for Expansion {
    type Key = f64;
    const PRECISION: Precision = Precision::Expansion;

    #[inline]
    fn key(&self) -> f64 {
        self.high
    }

    #[inline]
    fn from_key(high: f64) -> Self {
        Self { high, low: 0.0, tail: None }
    }

    #[inline]
    fn least_with_key(key: f64) -> Self {
        Self::from_key(key.min(f64::MAX) * (1.0 - MARGIN))
    }

    #[inline(always)]
    fn extend(self, other: Self) -> Self {
        let (high, carry) = two_sum(self.high, other.high);
        let (low, error) = two_sum(self.low, carry);
        let (low, other_error) =
            if other.low == 0.0 { (low, 0.0) } else { two_sum(low, other.low) };
        let (high, low) = two_sum(high, low);
        let keeps_tail = other.tail.is_none()
            && self.tail.as_ref().is_none_or(|tail| tail.nearest.abs() <= high.abs() * NEGLIGIBLE);
        if error == 0.0 && other_error == 0.0 && !low.is_nan() && keeps_tail {
            return Self { high, low, tail: self.tail };
        }
        Self::sum_with_new_tail(self, other, [high, low, error, other_error])
    }

    #[inline(always)]
    fn join(high: f64, rests: &Rests, index: usize) -> Self {
        let low = rests.lows.get(index).copied().unwrap_or(0.0);
        Self { high, low, tail: rests.tails.get(index).cloned().flatten() }
    }

    #[inline(always)]
    fn store_rest(self, rests: &mut Rests, index: usize, len: usize) {
        #[cold]
        fn set_first<T: Clone + Default>(parts: &mut Vec<T>, part: T, index: usize, len: usize) {
            refill(parts, T::default(), len);
            parts[index] = part;
        }
        match rests.lows.get_mut(index) {
            Some(low) => *low = self.low,
            None if self.low != 0.0 => set_first(&mut rests.lows, self.low, index, len),
            None => {}
        }
        match rests.tails.get_mut(index) {
            Some(tail) => *tail = self.tail,
            None if self.tail.is_some() => set_first(&mut rests.tails, self.tail, index, len),
            None => {}
        }
    }

    #[inline(always)]
    fn is_below(&self, lengths: &Lengths<Self>, index: usize) -> bool {
        self.high + self.high.abs() * MARGIN < lengths.keys[index]
            || self.is_exactly_below(lengths, index)
    }

    fn borrow(weights: &Storage) -> Option<&[f64]> {
        if let Storage::F64(weights) = weights { Some(weights) } else { None }
    }

    fn into_keys(distances: Storage) -> Option<Vec<f64>> {
        if let Storage::F64(distances) = distances { Some(distances) } else { None }
    }

    #[inline]
    fn of_weight(weight: Scalar, _: FixedPoint) -> Self {
        #[inline(never)]
        fn of_integer(weight: i128) -> Expansion {
            const LOW: i128 = (1 << 48) - 1;
            let parts = [weight >> 96 << 96, weight & LOW << 48, weight & LOW];
            parts.into_iter().fold(Expansion::default(), |sum, x| sum + Length::from_key(x as f64))
        }
        match weight {
            Scalar::Float(weight) => Self::from_key(weight),
            Scalar::Int(weight) => match float_pair::of_integer(weight) {
                Some((high, low)) => Self { high, low, tail: None },
                None => of_integer(weight),
            },
        }
    }

    #[inline]
    fn of_bound(bound: Scalar, format: FixedPoint, _: u32) -> Self {
        match bound {
            // Above every distance that an answer can hold.
            Scalar::Float(f64::INFINITY) => Self::from_exact(Exact::new(1, 2048)),
            _ => Self::of_weight(bound, format),
        }
    }

    fn total(lengths: &Lengths<Self>, len: usize, _: FixedPoint) -> Exact {
        let Rests { lows, tails } = &lengths.rests;
        let (mut total, mut sums) = (Exact::ZERO, [0.0; 3]);
        for (index, &high) in lengths.keys[..len].iter().enumerate() {
            if high == f64::UNREACHED {
                continue;
            }
            // Each running sum waits for one addition only, where an expansion would wait for ten.
            let low = lows.get(index).copied().unwrap_or(0.0);
            let (highs, carry) = two_sum(sums[0], high);
            let [(carries, error), (lows, low_error)] =
                [two_sum(sums[1], carry), two_sum(sums[2], low)];
            if error == 0.0 && low_error == 0.0 {
                sums = [highs, carries, lows];
            } else {
                total = sums.iter().fold(total, |total, &sum| total + &sum.into());
                sums = [if high.is_nan() { 0.0 } else { high }, 0.0, low];
            }
        }
        let (mut tail_sums, reached) = ([0.0; 2], lengths.keys[..len].iter().zip(tails));
        for (_, tail) in reached.filter(|(high, _)| **high != f64::UNREACHED) {
            let Some(tail) = tail else { continue };
            let (sum, carry) = two_sum(tail_sums[0], tail.nearest);
            match two_sum(tail_sums[1], carry) {
                (carries, 0.0) if tail.is_one_float => tail_sums = [sum, carries],
                _ => total += &tail.value,
            }
        }
        sums.iter().chain(&tail_sums).fold(total, |total, &sum| total + &sum.into())
    }

    fn values(mut lengths: Lengths<Self>, format: FixedPoint, watch: &mut Watch) -> Found<Values> {
        let (len, mut later) = (lengths.keys.len(), Vec::new());
        if format.kind() == Kind::Int {
            let mut integers = large_vec(len);
            for index in 0..len {
                watch.tick(1)?;
                integers.push(lengths.get(index).to_integer().map_err(too_long)?);
            }
            return Ok(Storage::I128(integers).into());
        }
        let tails = std::mem::take(&mut lengths.rests.tails);
        for (index, tail) in tails.into_iter().enumerate().filter(|(_, tail)| tail.is_some()) {
            let whole = Self { tail, ..lengths.get(index) };
            let [high, low, last] = match whole.as_three_floats() {
                Some(floats) => floats,
                None => {
                    let mut rest = whole.to_exact();
                    rest.scalar(Kind::Float).map_err(too_long)?;
                    let mut next = || {
                        let part = rest.nearest();
                        rest -= &part.into();
                        part
                    };
                    let (first, before) = ([next(), next(), 0.0], later.len());
                    let parts = std::iter::repeat_with(next).take_while(|&part| part != 0.0);
                    later.extend(parts.map(|part| (index, part)));
                    watch.tick(32 * (later.len() - before))?;
                    first
                }
            };
            lengths.set(index, Self { high, low, tail: None });
            later.extend((last != 0.0).then_some((index, last)));
            watch.tick(1)?;
        }
        Ok(Values::with_remainders(lengths.keys, lengths.rests.lows, later))
    }
}

#[cfg(test)]
mod tests {
    use arcwise_graph_core::Limits;

    use super::*;

    /// Floats with few digits at a few places, so that sums tie, cancel and overflow.
    fn term(random: &mut fastrand::Rng) -> f64 {
        let scale = [1.0, f64::EPSILON / 2.0, 0.1, 1e-17, 1e-33, 1e-200, 5e-324, f64::MAX / 4.0];
        f64::from(random.i32(-3..=3)) * scale[random.usize(..scale.len())]
    }

    #[test]
    fn integers_of_every_size_come_back_whole() {
        let mut random = fastrand::Rng::with_seed(1);
        for shift in (0..128).cycle().take(2000) {
            let integer = random.i128(..) >> shift;
            let length = Expansion::of_weight(Scalar::Int(integer), FixedPoint::empty(Kind::Int));
            assert_eq!(length.to_integer().ok(), Some(integer));
            assert_eq!(length.high + length.low, length.high);
        }
    }

    #[test]
    fn sums_compare_and_convert_as_exact_numbers_do() {
        let (mut random, limits) = (fastrand::Rng::with_seed(1), Limits::default());
        let (mut watch, format) =
            (Watch::start(&limits, "").unwrap(), FixedPoint::empty(Kind::Float));
        for _ in 0..300 {
            let mut sums = vec![(Expansion::default(), Exact::ZERO)];
            for _ in 0..25 {
                let [(a, exact_a), (b, exact_b)] =
                    [(); 2].map(|()| sums[random.usize(..sums.len())].clone());
                assert_eq!(a.cmp(&b), exact_a.cmp(&exact_b));
                let term = term(&mut random);
                let (sum, exact) = match random.u8(..6) {
                    0 => (a - b.clone(), exact_a - &exact_b),
                    _ => (a + Length::from_key(term), exact_a + &term.into()),
                };
                assert_eq!(sum.to_exact(), exact);
                let mut alone = Lengths::from_fn(1, |_| b.clone());
                assert_eq!(sum.is_below(&alone, 0), exact < exact_b);
                alone.set(0, sum.clone());
                let wanted = Exact::values(Kind::Float, [&exact]).ok();
                assert_eq!(Expansion::values(alone, format, &mut watch).ok(), wanted);
                sums.push((sum, exact));
            }
            let all = Lengths::from_fn(sums.len(), |at| sums[at].0.clone());
            let total = Expansion::total(&all, sums.len(), format);
            assert_eq!(total, sums.into_iter().map(|(_, exact)| exact).sum());
        }
    }
}

//! Binary fractions that hold every integer and float, and all their sums and products.
//!
//! A number is the unevaluated sum of three floats, kept exact by error-free transformations
//! (Shewchuk, "Adaptive precision floating-point arithmetic and fast robust geometric predicates",
//! 1997). What they cannot hold goes into a big integer with an exponent.

use std::cmp::Ordering;
use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

use arcwise_graph_core::{Number, Wide};
use arcwise_lp_core::Rational;
use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

/// How far a reported float may be from the exact number, as a share of that.
pub(crate) const TOLERANCE: f64 = 1e-12;

/// Integers up to this size are exact as floats.
pub(crate) const WHOLE_FLOATS: u128 = 1 << 53;

/// A number as a problem or an answer shows it, without its type.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Scalar {
    Integer(i128),
    Float(f64),
}

impl Scalar {
    #[inline(always)]
    pub(crate) fn of(number: impl Number) -> Self {
        let wide = number.widen();
        wide.as_integer().map_or_else(|| Self::Float(wide.to_f64()), Self::Integer)
    }

    /// `None` unless it is finite.
    #[inline]
    pub(crate) fn exact(self) -> Option<Exact> {
        match self {
            Self::Integer(integer) => Some(integer.into()),
            Self::Float(float) => float.is_finite().then(|| float.into()),
        }
    }

    /// The nearest float.
    #[inline]
    pub(crate) fn to_f64(self) -> f64 {
        match self {
            Self::Integer(integer) => {
                i64::try_from(integer).map_or_else(|_| large_to_f64(integer), |small| small as f64)
            }
            Self::Float(float) => float,
        }
    }

    /// Whether it stands for `total`: exactly if it is an integer, and if it is a float within
    /// [`TOLERANCE`] and the underflow of the `products` that the total adds up.
    pub(crate) fn reports(self, total: &Exact, products: usize) -> bool {
        let Some(shown) = self.exact() else { return false };
        let miss = (shown - total).abs();
        let underflow = Exact::from(f64::from_bits(4 * products as u64));
        let is_close = || miss <= total.abs() * &TOLERANCE.into() + &underflow;
        miss.is_zero() || (matches!(self, Self::Float(_)) && is_close())
    }
}

// Kept apart, or the compiler does this slow conversion for small integers too.
#[cold]
#[inline(never)]
fn large_to_f64(integer: i128) -> f64 {
    integer as f64
}

impl fmt::Display for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(integer) => integer.fmt(f),
            Self::Float(float) => write!(f, "{float:?}"),
        }
    }
}

/// The rounded sum and its exact error (Knuth). After an overflow the error is not finite.
#[inline]
pub(crate) fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let share = sum - a;
    (sum, (a - (sum - share)) + (b - share))
}

/// The sign of a float that is not NaN.
#[inline]
pub(crate) fn sign_of(float: f64) -> Ordering {
    (i8::from(float > 0.0) - i8::from(float < 0.0)).cmp(&0)
}

/// The sum of `parts` and `rest`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Exact {
    parts: [f64; 3],
    rest: Option<Box<Long>>,
}

impl Exact {
    pub(crate) const ZERO: Self = Self { parts: [0.0; 3], rest: None };

    /// Three floats that add up to an integer, of which the first is within rounding of it.
    pub(crate) fn split(integer: i128) -> [f64; 3] {
        let (high, middle) = (integer >> 86 << 86, integer >> 43 << 43);
        let mut sum = Self::from(high as f64);
        sum += (middle - high) as f64;
        sum += (integer - middle) as f64;
        sum.parts
    }

    /// Adds the product of two finite floats.
    #[inline]
    fn add_product(&mut self, a: f64, b: f64) {
        let product = a * b;
        // In this range the product's rounding error is itself a float.
        if (1e-290..1e300).contains(&product.abs()) {
            *self += product;
            *self += a.mul_add(b, -product);
        } else {
            self.spill(&Long::from(a).times(&b.into()));
        }
    }

    /// Passes each part's rounding error on to the next.
    fn carry(&mut self, mut float: f64) {
        for part in &mut self.parts {
            let (sum, error) = two_sum(*part, float);
            if !error.is_finite() {
                break;
            }
            (*part, float) = (sum, error);
            if error == 0.0 {
                return;
            }
        }
        self.spill(&float.into());
    }

    fn spill(&mut self, long: &Long) {
        self.rest.get_or_insert_default().add(long);
    }

    fn to_long(&self) -> Long {
        let mut sum = self.rest.as_deref().cloned().unwrap_or_default();
        self.parts.iter().for_each(|&part| sum.add(&part.into()));
        sum
    }

    /// How it compares with 0.
    #[inline]
    pub(crate) fn sign(&self) -> Ordering {
        match self {
            Self { parts: [a, b, 0.0], rest: None } => sign_of(a + b),
            _ => self.sign_of_all(),
        }
    }

    fn sign_of_all(&self) -> Ordering {
        match self.expansion() {
            Some([first, second, last]) => sign_of(first).then(sign_of(second)).then(sign_of(last)),
            None => self.to_long().mantissa.cmp(&IBig::ZERO),
        }
    }

    /// Three floats that add up to it and whose digits do not overlap, the highest first.
    pub(crate) fn expansion(&self) -> Option<[f64; 3]> {
        let (high, low) = two_sum(self.parts[0], self.parts[1]);
        let (rest, last) = two_sum(self.parts[2], low);
        let (first, second) = two_sum(rest, high);
        (self.rest.is_none() && second.is_finite()).then_some([first, second, last])
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        self.sign().is_eq()
    }

    pub(crate) fn abs(&self) -> Self {
        if self.sign().is_lt() { -self.clone() } else { self.clone() }
    }

    pub(crate) fn to_rational(&self) -> Rational {
        let of = |float: f64| Rational::try_from(float).unwrap_or_default();
        let mut sum: Rational = self.parts.iter().filter(|&&x| x != 0.0).map(|&x| of(x)).sum();
        if let Some(Long { mantissa, exponent }) = self.rest.as_deref() {
            let whole = |integer: IBig| integer.to_string().parse().unwrap_or(Rational::ONE);
            let power: Rational = whole(IBig::ONE << exponent.unsigned_abs() as usize);
            let mantissa = whole(mantissa.clone());
            sum += if *exponent < 0 { mantissa / power } else { mantissa * power };
        }
        sum
    }
}

/// From a finite float.
impl From<f64> for Exact {
    #[inline]
    fn from(float: f64) -> Self {
        Self { parts: [float, 0.0, 0.0], rest: None }
    }
}

impl From<i128> for Exact {
    #[inline]
    fn from(integer: i128) -> Self {
        if integer.unsigned_abs() <= WHOLE_FLOATS {
            return (integer as i64 as f64).into();
        }
        Self { parts: Self::split(integer), rest: None }
    }
}

/// Adds a finite float.
impl AddAssign<f64> for Exact {
    #[inline(always)]
    fn add_assign(&mut self, float: f64) {
        match two_sum(self.parts[0], float) {
            (sum, 0.0) => self.parts[0] = sum,
            (sum, error) => match two_sum(self.parts[1], error) {
                (low, 0.0) => (self.parts[0], self.parts[1]) = (sum, low),
                _ => self.carry(float),
            },
        }
    }
}

impl AddAssign<&Exact> for Exact {
    fn add_assign(&mut self, other: &Exact) {
        other.parts.iter().filter(|&&part| part != 0.0).for_each(|&part| *self += part);
        if let Some(rest) = &other.rest {
            self.spill(rest);
        }
    }
}

impl SubAssign<&Exact> for Exact {
    fn sub_assign(&mut self, other: &Exact) {
        *self += &-other.clone();
    }
}

impl Add<&Exact> for Exact {
    type Output = Self;

    #[inline]
    fn add(mut self, other: &Exact) -> Self {
        self += other;
        self
    }
}

impl Sub<&Exact> for Exact {
    type Output = Self;

    #[inline]
    fn sub(mut self, other: &Exact) -> Self {
        self -= other;
        self
    }
}

impl Mul<&Exact> for Exact {
    type Output = Self;

    fn mul(self, other: &Exact) -> Self {
        let mut product = Self::ZERO;
        if self.rest.is_some() || other.rest.is_some() {
            product.spill(&self.to_long().times(&other.to_long()));
            return product;
        }
        for a in self.parts.into_iter().filter(|&a| a != 0.0) {
            other.parts.into_iter().filter(|&b| b != 0.0).for_each(|b| product.add_product(a, b));
        }
        product
    }
}

impl Neg for Exact {
    type Output = Self;

    #[inline]
    fn neg(mut self) -> Self {
        self.parts = self.parts.map(|part| -part);
        if let Some(rest) = &mut self.rest {
            rest.mantissa = -std::mem::take(&mut rest.mantissa);
        }
        self
    }
}

impl Sum for Exact {
    fn sum<T: Iterator<Item = Self>>(terms: T) -> Self {
        terms.fold(Self::ZERO, |sum, term| sum + &term)
    }
}

impl Ord for Exact {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.clone() - other).sign()
    }
}

impl PartialOrd for Exact {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Exact {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Exact {}

/// Integers of up to 256 bits with every digit, and other numbers as a float close by.
impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Long { mantissa, exponent } = self.to_long();
        let Some(zeros) = mantissa.trailing_zeros() else { return f.write_str("0") };
        let (mantissa, exponent) = (mantissa >> zeros, exponent + zeros as i32);
        let bits = (&mantissa).unsigned_abs().bit_len();
        if exponent >= 0 && bits + exponent as usize <= 256 {
            return (mantissa << exponent as usize).fmt(f);
        }
        let dropped = bits.saturating_sub(64);
        let exponent = exponent + dropped as i32;
        let leading = (mantissa >> dropped).to_f64().value();
        write!(f, "{:?}", leading * 2_f64.powi(exponent / 2) * 2_f64.powi(exponent - exponent / 2))
    }
}

/// `mantissa * 2^exponent`.
#[derive(Clone, Debug, Default)]
struct Long {
    mantissa: IBig,
    exponent: i32,
}

impl Long {
    fn add(&mut self, other: &Self) {
        if self.mantissa.is_zero() {
            *self = other.clone();
        } else if !other.mantissa.is_zero() {
            let exponent = self.exponent.min(other.exponent);
            self.mantissa <<= (self.exponent - exponent) as usize;
            self.mantissa += &other.mantissa << (other.exponent - exponent) as usize;
            self.exponent = exponent;
        }
    }

    fn times(self, other: &Self) -> Self {
        Self { mantissa: self.mantissa * &other.mantissa, exponent: self.exponent + other.exponent }
    }
}

impl From<f64> for Long {
    fn from(float: f64) -> Self {
        let (biased, fraction) = (float.to_bits() << 1 >> 53, float.to_bits() << 12 >> 12);
        let size = IBig::from(fraction | u64::from(biased > 0) << 52);
        let mantissa = if float < 0.0 { -size } else { size };
        Self { mantissa, exponent: biased.max(1) as i32 - 1075 }
    }
}

#[cfg(test)]
mod tests {
    use arcwise_lp_core::Rational;

    use super::{Exact, Scalar};

    #[test]
    fn floats_add_without_rounding() {
        let sum = Exact::from(1e300) + &5e-324.into() - &1e300.into();
        assert_eq!(sum, 5e-324.into());
        assert_eq!(sum.to_string(), "5e-324");
        assert!(Exact::from(0.1) + &0.2.into() > 0.3.into());
        assert_eq!(Exact::from(-1.5) * &4_i128.into(), (-6_i128).into());
    }

    #[test]
    fn sums_and_products_agree_with_fractions() {
        let mut random = fastrand::Rng::with_seed(1);
        let extremes = [f64::MAX, f64::MIN_POSITIVE, 5e-324, 1.0, 0.1, 1e-146, 1e150];
        let mut spilled = 0;
        for _ in 0..3000 {
            let mut draw = || {
                let integer = random.i128(..) >> random.u32(..128);
                let float = match random.u8(..4) {
                    0 => return (Exact::from(integer), Rational::from(integer)),
                    1 => extremes[random.usize(..extremes.len())],
                    _ => random.f64() * 10_f64.powi(random.i32(-300..300) >> random.u32(..8)),
                } * [1.0, -1.0][random.usize(..2)];
                (Exact::from(float), Rational::try_from(float).unwrap())
            };
            let terms = [draw(), draw(), draw(), draw()];
            let (mut exact, mut fraction) = draw();
            if terms[0].1 > terms[1].1 {
                (exact, fraction) = (exact * &terms[2].0, fraction * &terms[2].1);
            }
            for (negate, (a, b)) in
                [false, true].iter().flat_map(|&x| terms.each_ref().map(|y| (x, y)))
            {
                (exact, fraction) =
                    if negate { (exact - a, fraction - b) } else { (exact + a, fraction + b) };
                assert_eq!(exact.sign(), fraction.cmp(&Rational::ZERO));
            }
            assert_eq!(exact.to_rational(), fraction);
            spilled += usize::from(exact.rest.is_some());
        }
        assert!((300..2700).contains(&spilled), "{spilled}");
    }

    #[test]
    fn integer_totals_get_no_tolerance() {
        let total = Exact::from(1_i128 << 100);
        let reports = |reported: Scalar| reported.reports(&total, 1);
        assert!(reports(Scalar::of(1_i128 << 100)));
        assert!(!reports(Scalar::of((1_i128 << 100) + 1)));
        assert!(reports(Scalar::of(2_f64.powi(100) * (1.0 + f64::EPSILON))));
        assert!(!reports(Scalar::of(2_f64.powi(100) * (1.0 + 1e-10))));
        assert!(!reports(Scalar::of(f64::NAN)));
        assert_eq!(Exact::from(i128::MIN).to_string(), i128::MIN.to_string());
    }
}

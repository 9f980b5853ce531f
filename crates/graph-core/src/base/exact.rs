//! Binary fractions of any spread, for the few numbers that a machine word cannot hold.
//!
//! A number is one 128-bit mantissa while that is enough. Otherwise it is an expansion in the sense
//! of Shewchuk (1997), with integer digits so that nothing overflows or underflows. Places without
//! a digit are not stored: `1e300 + 1e-300` has four digits or fewer.

use std::cmp::Ordering;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Neg, Sub, SubAssign};

use super::fixed_point::{scaled, split};
use super::{FixedPoint, Kind, Overflow, Scalar, Storage, Values, Word};

/// The bits of a digit. Two digits and a rounding bit fit `i128`.
const RADIX_BITS: i32 = 62;
/// Two mantissas of this many bits add up without overflow.
const SHORT_BITS: u32 = 125;

/// An exact sum of integers and floats. Checkers have their own.
#[derive(Clone, Debug)]
pub struct Exact(Form);

#[derive(Clone, Debug)]
enum Form {
    /// `mantissa * 2^exponent`, with a mantissa above `i128::MIN`.
    Short(i128, i32),
    /// Rising places, none with the digit 0, so the last digit gives the sign.
    Long(Vec<Term>),
}

/// `digit * 2^(RADIX_BITS * place)`. In a [`Form::Long`], a digit is at most half the radix in size.
#[derive(Clone, Copy, Debug)]
struct Term {
    place: i32,
    digit: i64,
}

impl Exact {
    /// 0.
    pub const ZERO: Self = Self(Form::Short(0, 0));

    /// `mantissa * 2^exponent`.
    #[inline]
    pub fn new(mantissa: i128, exponent: i32) -> Self {
        match mantissa {
            i128::MIN => Self(Form::Short(-1, exponent + 127)),
            _ => Self(Form::Short(mantissa, exponent)),
        }
    }

    /// The entry of a list, with its remainders.
    #[inline]
    pub fn at(values: &Values, index: usize) -> Self {
        values.remainders(index).fold(values.get(index).into(), |sum, part| sum + &part.into())
    }

    /// How it compares with 0.
    #[inline]
    pub fn sign(&self) -> Ordering {
        self.leading().0.cmp(&0)
    }

    /// Whether it is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Form::Short(0, _))
    }

    /// Its magnitude.
    #[must_use]
    pub fn abs(self) -> Self {
        if self.sign().is_lt() { -self } else { self }
    }

    /// The least `top` with a magnitude below `2^top`; `None` for 0.
    #[inline]
    pub fn top(&self) -> Option<i32> {
        let (mantissa, exponent) = self.leading();
        (mantissa != 0).then(|| exponent + mantissa.bits() as i32)
    }

    /// The exponent of its lowest binary digit; `None` for 0.
    #[inline]
    pub fn bottom(&self) -> Option<i32> {
        let (digits, exponent) = match &self.0 {
            Form::Short(mantissa, exponent) => (*mantissa, *exponent),
            Form::Long(terms) => terms.first().map(|x| (x.digit.into(), x.place * RADIX_BITS))?,
        };
        (digits != 0).then(|| exponent + digits.trailing_zeros() as i32)
    }

    /// The smallest format of a kind that holds it.
    pub fn format(&self, kind: Kind) -> FixedPoint {
        let exponent = self.bottom().filter(|_| kind == Kind::Float).unwrap_or(0);
        FixedPoint::new(kind, exponent, self.top().map_or(0, |top| (top - exponent) as u32))
    }

    /// The nearest float, ties to even, or an infinity.
    #[inline]
    pub fn nearest(&self) -> f64 {
        let (mantissa, exponent) = self.leading();
        // A set last bit stands for all dropped ones, so that the one conversion rounds rightly.
        let dropped = mantissa.bits().saturating_sub(62);
        let kept = (mantissa >> dropped) as i64 | i64::from(mantissa.trailing_zeros() < dropped);
        scaled(kept as f64, exponent + dropped as i32)
    }

    /// The whole units of `2^exponent` in it, rounded down, and held within `i128`.
    pub fn floor(&self, exponent: i32) -> i128 {
        let Some(top) = self.top() else { return 0 };
        if top - exponent > 127 {
            return if self.sign().is_lt() { i128::MIN } else { i128::MAX };
        }
        let shifted = |digit: i128, by: i32| match by {
            128.. => 0,
            0.. => digit << by,
            _ => digit >> by.unsigned_abs().min(127),
        };
        match &self.0 {
            Form::Short(mantissa, own) => shifted(*mantissa, own - exponent),
            Form::Long(terms) => {
                let (mut whole, mut borrow) = (0_i128, false);
                for &Term { place, digit } in terms {
                    let by = place * RADIX_BITS - exponent;
                    whole = match by {
                        0.. => whole.wrapping_add(shifted(digit.into(), by)),
                        _ => shifted(i128::from(digit) - i128::from(borrow), by),
                    };
                    borrow = digit < 0;
                }
                whole
            }
        }
    }

    /// The same integer, or the nearest float.
    #[inline]
    pub fn scalar(&self, kind: Kind) -> Result<Scalar, Overflow> {
        if let (Kind::Int, &Form::Short(integer, 0)) = (kind, &self.0) {
            return Ok(Scalar::Int(integer));
        }
        match kind {
            Kind::Int => Some(self.floor(0)).filter(|&x| Self::new(x, 0) == *self).map(Scalar::Int),
            Kind::Float => Some(self.nearest()).filter(|x| x.is_finite()).map(Scalar::Float),
        }
        .ok_or(Overflow(kind))
    }

    /// Appends it to a list of its kind, with the remainders that a float needs.
    #[inline(always)]
    pub fn push_to(&self, values: &mut Values) -> Result<(), Overflow> {
        // Most sums of floats are two floats: the rounded sum of two halves, and its error.
        if let (Kind::Float, &Form::Short(mantissa, exponent @ -1022..900)) =
            (values.kind(), &self.0)
            && matches!((mantissa >> 106) as i64, -1 | 0)
        {
            let upper = (mantissa >> 53) as i64 as f64 * (1_u64 << 53) as f64;
            let lower = (mantissa as i64 & ((1 << 53) - 1)) as f64;
            let (sum, unit) = (upper + lower, f64::from_bits(((exponent + 1023) as u64) << 52));
            values.push_exact(sum * unit, [(lower - (sum - upper)) * unit]);
            return Ok(());
        }
        self.push_any_to(values)
    }

    fn push_any_to(&self, values: &mut Values) -> Result<(), Overflow> {
        if let (Kind::Float, &Form::Short(mantissa, exponent)) = (values.kind(), &self.0)
            && let zeros @ 1..128 = mantissa.trailing_zeros()
        {
            return Self::new(mantissa >> zeros, exponent + zeros as i32).push_to(values);
        }
        match self.scalar(values.kind())? {
            Scalar::Float(value) => {
                let mut rest = self.clone() - &value.into();
                let remainders = std::iter::from_fn(|| {
                    let part = Some(rest.nearest()).filter(|&part| part != 0.0)?;
                    rest -= &part.into();
                    Some(part)
                });
                values.push_exact(value, remainders);
            }
            integer => values.push(integer),
        }
        Ok(())
    }

    /// A list of `numbers`.
    pub fn values<'a>(
        kind: Kind,
        numbers: impl IntoIterator<Item = &'a Self>,
    ) -> Result<Values, Overflow> {
        let mut numbers = numbers.into_iter();
        let mut values = match kind {
            Kind::Int => Values::new(kind),
            Kind::Float => Storage::F64(Vec::with_capacity(numbers.size_hint().0)).into(),
        };
        numbers.try_for_each(|number| number.push_to(&mut values)).map(|()| values)
    }

    /// A mantissa and exponent with the same sign, top and nearest float.
    #[inline]
    fn leading(&self) -> (i128, i32) {
        match &self.0 {
            Form::Short(mantissa, exponent) => (*mantissa, *exponent),
            Form::Long(terms) => leading_of(terms),
        }
    }

    #[inline]
    fn add_signed(&mut self, other: &Self, sign: i128) {
        if let (Form::Short(a, a_exponent), &Form::Short(b, b_exponent)) = (&mut self.0, &other.0) {
            let exponent = b_exponent.min(*a_exponent);
            let [a_shift, b_shift] = [*a_exponent, b_exponent].map(|own| (own - exponent) as u32);
            if b == 0 {
                return;
            } else if *a == 0 {
                return (*a, *a_exponent) = (sign * b, b_exponent);
            } else if (a.bits() + a_shift).max(b.bits() + b_shift) <= SHORT_BITS {
                return (*a, *a_exponent) = ((*a << a_shift) + sign * (b << b_shift), exponent);
            }
        }
        self.add_digits(other, sign as i64);
    }

    #[inline(never)]
    fn add_digits(&mut self, other: &Self, sign: i64) {
        let [own_room, other_room] = &mut [[Term { place: 0, digit: 0 }; 4]; 2];
        let (mut own, mut others) = (self.terms(own_room), other.terms(other_room));
        let mut sum = Vec::with_capacity(own.len() + others.len() + 1);
        let (mut place, mut carry) = (0, 0_i128);
        while carry != 0 || own.len() + others.len() > 0 {
            let next = |terms: &[Term]| terms.first().map_or(i32::MAX, |term| term.place);
            place = if carry == 0 { next(own).min(next(others)) } else { place + 1 };
            for (terms, sign) in [(&mut own, 1), (&mut others, sign)] {
                if next(terms) == place {
                    carry += i128::from(sign * terms[0].digit);
                    *terms = &terms[1..];
                }
            }
            let digit = (carry as i64) << (64 - RADIX_BITS) >> (64 - RADIX_BITS);
            carry = (carry - i128::from(digit)) >> RADIX_BITS;
            if digit != 0 {
                sum.push(Term { place, digit });
            }
        }
        self.0 = shortened(&sum).unwrap_or(Form::Long(sum));
    }

    /// Its digits in rising places. Those of a short number are written into `room`.
    #[inline]
    fn terms<'a>(&'a self, room: &'a mut [Term; 4]) -> &'a [Term] {
        let (mantissa, exponent) = match self.0 {
            Form::Long(ref own) => return own,
            Form::Short(mantissa, exponent) => (mantissa, exponent),
        };
        let (mut rest, mut shift, mut len) =
            (mantissa.unsigned_abs(), exponent.rem_euclid(RADIX_BITS), 0);
        while rest != 0 {
            let digit =
                ((rest << shift) as i64 & ((1 << RADIX_BITS) - 1)) * mantissa.signum() as i64;
            room[len] = Term { place: exponent.div_euclid(RADIX_BITS) + len as i32, digit };
            (rest, shift, len) = (rest >> (RADIX_BITS - shift), 0, len + 1);
        }
        &room[..len]
    }
}

/// The two highest places, and below them one bit with the sign of all the rest.
fn leading_of(terms: &[Term]) -> (i128, i32) {
    let mut terms = terms.iter().rev().peekable();
    let Some(top) = terms.next() else { return (0, 0) };
    let second = terms.next_if(|term| term.place == top.place - 1).map_or(0, |term| term.digit);
    let rest = terms.next().map_or(0, |term| term.digit.signum());
    let both = (i128::from(top.digit) << RADIX_BITS) + i128::from(second);
    (2 * both + i128::from(rest), (top.place - 1) * RADIX_BITS - 1)
}

/// The short form of `terms`, if they have one.
fn shortened(terms: &[Term]) -> Option<Form> {
    let Some((low, high)) = terms.first().zip(terms.last()) else { return Some(Form::Short(0, 0)) };
    let zeros = low.digit.trailing_zeros();
    let shift = |term: &Term| ((term.place - low.place) * RADIX_BITS) as u32 - zeros;
    (terms.len() == 1 || high.digit.bits() + shift(high) < SHORT_BITS).then(|| {
        let higher: i128 =
            terms[1..].iter().map(|term| i128::from(term.digit) << shift(term)).sum();
        Form::Short(higher + i128::from(low.digit >> zeros), low.place * RADIX_BITS + zeros as i32)
    })
}

impl Default for Exact {
    fn default() -> Self {
        Self::ZERO
    }
}

/// The float is finite.
impl From<f64> for Exact {
    #[inline]
    fn from(value: f64) -> Self {
        let (odd, exponent) = split(value);
        Self(Form::Short(odd.into(), exponent))
    }
}

impl From<Scalar> for Exact {
    #[inline]
    fn from(value: Scalar) -> Self {
        match value {
            Scalar::Int(value) => Self::new(value, 0),
            Scalar::Float(value) => value.into(),
        }
    }
}

macro_rules! operators {
    ($Op:ident::$op:ident, $Assign:ident::$assign:ident, $sign:expr) => {
        impl $Assign<&Exact> for Exact {
            #[inline]
            fn $assign(&mut self, other: &Exact) {
                self.add_signed(other, $sign);
            }
        }

        impl $Op<&Exact> for Exact {
            type Output = Self;

            #[inline]
            fn $op(mut self, other: &Exact) -> Self {
                self.add_signed(other, $sign);
                self
            }
        }
    };
}

operators!(Add::add, AddAssign::add_assign, 1);
operators!(Sub::sub, SubAssign::sub_assign, -1);

impl Neg for Exact {
    type Output = Self;

    #[inline]
    fn neg(mut self) -> Self {
        match &mut self.0 {
            Form::Short(mantissa, _) => *mantissa = -*mantissa,
            Form::Long(terms) => terms.iter_mut().for_each(|term| term.digit = -term.digit),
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
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if let (Form::Short(a, a_exponent), Form::Short(b, b_exponent)) = (&self.0, &other.0)
            && (a_exponent == b_exponent || *a == 0 || *b == 0)
        {
            return a.cmp(b);
        }
        // Rounding keeps the order, so only a tie of the floats needs the digits.
        let rounded = self.nearest().partial_cmp(&other.nearest()).unwrap_or(Ordering::Equal);
        rounded.then_with(|| (self.clone() - other).sign())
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

//! Numbers exactly as they were written.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result, invalid, quoted};

/// A decimal number of up to 38 significant digits, held exactly.
///
/// ```
/// use arcwise_io::Decimal;
///
/// let price: Decimal = "1.250e1".parse()?;
/// assert_eq!((price.places(), price.scaled(2)), (1, Some(1250)));
/// assert_eq!(price.scaled(0), None);
/// assert_eq!(Decimal::new(-50, 3).to_string(), "-0.05");
/// # Ok::<(), arcwise_io::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Decimal {
    digits: i128,
    exponent: i32,
}

impl Decimal {
    /// The number `digits / 10^places`.
    pub fn new(digits: i128, places: u32) -> Self {
        Self { digits, exponent: -i32::try_from(places).unwrap_or(i32::MAX) }
    }

    /// The same number with no zeros at the end of its digits.
    fn reduced(self) -> Self {
        let Self { mut digits, mut exponent } = self;
        if digits == 0 {
            return Self::default();
        }
        // Division is far quicker in 64 bits.
        while i64::try_from(digits).map_or_else(|_| digits % 10 == 0, |digits| digits % 10 == 0) {
            (digits, exponent) = (digits / 10, exponent + 1);
        }
        Self { digits, exponent }
    }

    /// The fewest decimal places that write the number.
    pub fn places(self) -> u32 {
        if self.exponent >= 0 { 0 } else { self.reduced().exponent.min(0).unsigned_abs() }
    }

    /// The number times `10^places`, if that is an integer that fits.
    pub fn scaled(self, places: u32) -> Option<i128> {
        let shifted = |Self { digits, exponent }| {
            let shift = u32::try_from(i64::from(exponent) + i64::from(places)).ok()?;
            if digits == 0 { Some(0) } else { digits.checked_mul(10_i128.checked_pow(shift)?) }
        };
        shifted(self).or_else(|| shifted(self.reduced()))
    }

    /// The nearest `f64`.
    pub fn to_f64(self) -> f64 {
        let Self { digits, exponent } = self;
        if digits.unsigned_abs() > 1 << f64::MANTISSA_DIGITS || exponent.unsigned_abs() > 22 {
            let (mut text, mut len) = ([b'e'; 2 * <i128 as itoa::Integer>::MAX_STR_LEN], 0);
            for part in [itoa::Buffer::new().format(digits), itoa::Buffer::new().format(exponent)] {
                text[len..len + part.len()].copy_from_slice(part.as_bytes());
                len += part.len() + 1;
            }
            let text = str::from_utf8(&text[..len - 1]).ok();
            return text.and_then(|text| text.parse().ok()).unwrap_or(f64::NAN);
        }
        // Both operands are exact, so the result is rounded once.
        let power = 10_u128.pow(exponent.unsigned_abs()) as f64;
        if exponent < 0 { digits as f64 / power } else { digits as f64 * power }
    }

    /// The power of ten just above the number's size.
    fn order(self) -> i64 {
        i64::from(self.digits.unsigned_abs().checked_ilog10().map_or(0, |log| log + 1))
            + i64::from(self.exponent)
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        let signs = self.digits.signum().cmp(&other.digits.signum());
        if signs.is_ne() || self.exponent == other.exponent || self.digits == 0 {
            return signs.then(self.digits.cmp(&other.digits));
        }
        // Only the side with the larger exponent is shifted, and it is the larger if it overflows.
        let least = self.exponent.min(other.exponent);
        let size = |x: &Self| {
            let power = 10_u128.checked_pow(x.exponent.abs_diff(least));
            power.map_or(u128::MAX, |power| power.saturating_mul(x.digits.unsigned_abs()))
        };
        if self.digits > 0 { size(self).cmp(&size(other)) } else { size(other).cmp(&size(self)) }
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Decimal {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Decimal {}

/// Plain digits, or exponent notation where those would be more than 40 zeros.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.exponent == 0 {
            return write!(f, "{}", self.digits);
        }
        let Self { digits, exponent } = self.reduced();
        let shift = exponent.unsigned_abs() as usize;
        if exponent > 40 || self.reduced().order() < -40 {
            return write!(f, "{digits}e{exponent}");
        } else if exponent >= 0 {
            return write!(f, "{digits}{:0<shift$}", "");
        }
        let text = format!("{:0>1$}", digits.unsigned_abs(), shift + 1);
        let (whole, fraction) = text.split_at(text.len() - shift);
        write!(f, "{}{whole}.{fraction}", if digits < 0 { "-" } else { "" })
    }
}

/// Reads `-12`, `.5`, `3.` or `1.5E-3`, within the range of `f64`.
impl FromStr for Decimal {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match Value::expect(text.trim().as_bytes(), "a number")? {
            Value::Exact(decimal) => Ok(decimal),
            Value::Float(_) => Err(invalid!("{} has more than 38 digits", quoted(text))),
        }
    }
}

/// A finite number from a file.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Value {
    Exact(Decimal),
    /// One that came in binary, or with too many digits.
    Float(f64),
}

impl Value {
    pub(crate) const ZERO: Self = Self::whole(0);
    pub(crate) const ONE: Self = Self::whole(1);

    pub(crate) const fn whole(digits: i128) -> Self {
        Self::Exact(Decimal { digits, exponent: 0 })
    }

    /// Reads a number as programs write it. `None` if it is not one, or is past the range of `f64`.
    pub(crate) fn parse(text: &[u8]) -> Option<Self> {
        let unsigned = text.strip_prefix(b"-").or(text.strip_prefix(b"+")).unwrap_or(text);
        // The first 19 digits fit a word, and are nearly always all.
        let (mut first, mut count, mut point, mut start) = (0_u64, 0, None, 0);
        while let Some(&byte) = unsigned.get(start).filter(|_| first < 10_u64.pow(18)) {
            match byte {
                b'0'..=b'9' => (first, count) = (first * 10 + u64::from(byte - b'0'), count + 1),
                b'.' if point.is_none() => point = Some(count),
                _ => break,
            }
            start += 1;
        }
        let (mut digits, mut exponent) = (Some(i128::from(first)), 0_i64);
        // Zeros wait until a digit follows them, so that padding does not overflow.
        let mut zeros = 0_u32;
        for (at, &byte) in unsigned.iter().enumerate().skip(start) {
            match byte {
                b'0' => zeros += u32::from(digits != Some(0)),
                b'1'..=b'9' => {
                    digits = digits.and_then(|digits| append(digits, zeros, byte - b'0'));
                    zeros = 0;
                }
                b'.' if point.is_none() => point = Some(count),
                b'e' | b'E' => {
                    exponent =
                        str::from_utf8(&unsigned[at + 1..]).ok()?.parse::<i32>().ok()?.into();
                    break;
                }
                _ => return None,
            }
            count += i64::from(byte != b'.');
        }
        exponent += i64::from(zeros) - point.map_or(0, |point| count - point);
        let sign = if text.starts_with(b"-") { -1 } else { 1 };
        let exact = digits.zip(i32::try_from(exponent).ok());
        match exact.map(|(digits, exponent)| Decimal { digits: sign * digits, exponent }) {
            _ if count == 0 => None,
            Some(Decimal { digits: 0, .. }) => Some(Self::ZERO),
            Some(decimal) if decimal.exponent.unsigned_abs() < 260 => Some(Self::Exact(decimal)),
            decimal => {
                let float: f64 = str::from_utf8(text).ok()?.parse().ok()?;
                let value = decimal.map_or(Self::Float(float), Self::Exact);
                (float.is_finite() && float != 0.0).then_some(value)
            }
        }
    }

    /// [`parse`](Self::parse), with an error that says `what` was expected.
    pub(crate) fn expect(text: &[u8], what: &str) -> Result<Self> {
        Self::parse(text).ok_or_else(|| not_a_number(text, what))
    }

    pub(crate) fn to_f64(self) -> f64 {
        match self {
            Self::Exact(decimal) => decimal.to_f64(),
            Self::Float(float) => float,
        }
    }

    /// The value as a count or an id.
    pub(crate) fn to_count(self) -> Option<u128> {
        let Self::Exact(decimal) = self else { return None };
        decimal.scaled(0)?.try_into().ok()
    }

    /// The sum, which is exact where both are and it fits.
    pub(crate) fn plus(self, other: Self) -> Self {
        if let (Self::Exact(a), Self::Exact(b)) = (self, other) {
            let places = a.places().max(b.places());
            let sum = a.scaled(places).zip(b.scaled(places)).and_then(|(a, b)| a.checked_add(b));
            if let Some(sum) = sum.filter(|&sum| sum != i128::MIN) {
                return Self::Exact(Decimal::new(sum, places));
            }
        }
        Self::Float(self.to_f64() + other.to_f64())
    }
}

/// `digits` followed by `zeros` zeros and `digit`.
#[inline]
fn append(digits: i128, zeros: u32, digit: u8) -> Option<i128> {
    if zeros == 0 && digits < 1 << 120 {
        return Some(digits * 10 + i128::from(digit));
    }
    digits.checked_mul(10_i128.checked_pow(zeros + 1)?)?.checked_add(digit.into())
}

pub(crate) fn not_a_number(text: &[u8], what: &str) -> Error {
    let is_numeral =
        |text: &str| text.ends_with(|c: char| c.is_ascii_digit()) && text.parse::<f64>().is_ok();
    match text {
        [] => invalid!("expected {what}, found nothing"),
        _ if str::from_utf8(text).is_ok_and(is_numeral) => {
            invalid!("{} is past the range of numbers, about 1e-323 to 1e308", quoted(text))
        }
        _ => invalid!("expected {what}, found {}", quoted(text)),
    }
}

/// Whether `text` is one of the ways to write positive infinity.
pub(crate) fn is_infinity(text: &[u8]) -> bool {
    let text = text.strip_prefix(b"+").unwrap_or(text);
    ["inf", "infinity", "infinite", "∞"]
        .iter()
        .any(|word| text.eq_ignore_ascii_case(word.as_bytes()))
}

impl std::ops::Neg for Value {
    type Output = Self;

    fn neg(self) -> Self {
        match self {
            Self::Exact(decimal) => Self::Exact(Decimal { digits: -decimal.digits, ..decimal }),
            Self::Float(float) => Self::Float(-float),
        }
    }
}

impl PartialOrd for Value {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Exact(a), Self::Exact(b)) => Some(a.cmp(b)),
            _ => self.to_f64().partial_cmp(&other.to_f64()),
        }
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exact(decimal) => decimal.fmt(f),
            Self::Float(float) => write!(f, "{float:?}"),
        }
    }
}

//! Numbers in the file's own units. Solvers see decimals scaled up to integers; this scales back.

use std::cmp::Ordering;
use std::fmt;
use std::iter::Sum;
use std::ops::{Add, Mul, Neg, Sub};

use arcwise_graph_core::{Column, Wide};
use arcwise_io::Decimal;

/// A float is taken to be as written if it is off by no more than this share of its size.
const FLOAT_AGREEMENT: f64 = 1e-12;

/// A number divided by 10 to the power of its decimal places.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Figure {
    Exact(i128, u32),
    Float(f64, u32),
}

impl Figure {
    pub(crate) const ZERO: Self = Self::whole(0);

    pub(crate) const fn whole(number: i128) -> Self {
        Self::Exact(number, 0)
    }

    /// The number that `text` spells, with every digit if they fit.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let float = || text.parse().ok().filter(|x: &f64| x.is_finite()).map(|x| Self::Float(x, 0));
        text.parse::<Decimal>().ok().map(Self::from).or_else(float)
    }

    pub(crate) fn places(self) -> u32 {
        match self {
            Self::Exact(_, places) | Self::Float(_, places) => places,
        }
    }

    pub(crate) fn to_f64(self) -> f64 {
        match self {
            Self::Exact(digits, 0) => digits as f64,
            Self::Float(value, 0) => value,
            _ => self.to_string().parse().unwrap_or(f64::NAN),
        }
    }

    fn sign(self) -> Ordering {
        match self {
            Self::Exact(digits, _) => digits.cmp(&0),
            Self::Float(value, _) => value.partial_cmp(&0.0).unwrap_or(Ordering::Equal),
        }
    }

    pub(crate) fn is_zero(self) -> bool {
        self.sign().is_eq()
    }

    pub(crate) fn is_negative(self) -> bool {
        self.sign().is_lt()
    }

    pub(crate) fn is_positive(self) -> bool {
        self.sign().is_gt()
    }

    pub(crate) fn compare(self, other: Self) -> Ordering {
        (self - other).sign()
    }

    /// One of `count` equal shares: exact if its decimals end, and fit.
    pub(crate) fn shared_by(self, count: usize) -> Self {
        let exact = (self.places()..self.places() + 32).find_map(|places| {
            let digits = self.digits(places).filter(|digits| digits % count as i128 == 0)?;
            Some(Self::Exact(digits / count as i128, places))
        });
        exact.unwrap_or(match self {
            Self::Exact(digits, places) => {
                Self::Float(digits as f64 / (count as f64 * 10_f64.powi(places as i32)), 0)
            }
            Self::Float(value, places) => Self::Float(value / count as f64, places),
        })
    }

    /// Whether `text` is this number: to the last digit if it is exact.
    pub(crate) fn is_written_as(self, text: &str) -> bool {
        match (self, Self::parse(text)) {
            (Self::Exact(digits, places), Some(other)) => other.digits(places) == Some(digits),
            (Self::Float(..), Some(other)) => {
                (self.to_f64() - other.to_f64()).abs() <= FLOAT_AGREEMENT * self.to_f64().abs()
            }
            (_, None) => false,
        }
    }

    /// The number times 10 to the power `places`, if that is known to be an integer.
    fn digits(self, places: u32) -> Option<i128> {
        match self {
            Self::Exact(digits, own) if own == places => Some(digits),
            Self::Exact(digits, own) => Decimal::new(digits, own).scaled(places),
            Self::Float(..) => None,
        }
    }
}

impl From<Decimal> for Figure {
    fn from(decimal: Decimal) -> Self {
        let places = decimal.places();
        decimal.scaled(places).map_or(Self::Float(decimal.to_f64(), 0), |x| Self::Exact(x, places))
    }
}

/// Exact while the result fits. Only explanations add figures up, never proofs.
impl Add for Figure {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let places = self.places().max(other.places());
        let exact = || self.digits(places)?.checked_add(other.digits(places)?);
        match (self, other) {
            (zero, sum) | (sum, zero) if zero.is_zero() => sum,
            (Self::Float(a, mine), Self::Float(b, theirs)) if mine == theirs => {
                Self::Float(a + b, places)
            }
            _ => exact().map_or_else(
                || Self::Float(self.to_f64() + other.to_f64(), 0),
                |x| Self::Exact(x, places),
            ),
        }
    }
}

impl Neg for Figure {
    type Output = Self;

    fn neg(self) -> Self {
        match self {
            Self::Exact(i128::MIN, places) => Self::Float(-(i128::MIN as f64), places),
            Self::Exact(digits, places) => Self::Exact(-digits, places),
            Self::Float(value, places) => Self::Float(-value, places),
        }
    }
}

impl Sub for Figure {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Mul for Figure {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        match (self, other) {
            (Self::Exact(a, mine), Self::Exact(b, theirs)) if a.checked_mul(b).is_some() => {
                Self::Exact(a * b, [mine, theirs].iter().sum())
            }
            _ => Self::Float(self.to_f64() * other.to_f64(), 0),
        }
    }
}

impl Sum for Figure {
    fn sum<I: Iterator<Item = Self>>(figures: I) -> Self {
        figures.fold(Self::ZERO, Add::add)
    }
}

/// Always a JSON number. A float keeps its shortest digits and only has its point moved, so that
/// reading it back in the same [`Unit`] gives the same float.
impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Exact(digits, 0) => digits.fmt(f),
            Self::Exact(digits, places) => Decimal::new(digits, places).fmt(f),
            Self::Float(value, _) if !value.is_finite() => f.write_str("null"),
            Self::Float(value, places) => {
                let (mantissa, exponent) = scientific(value, -i64::from(places));
                let decimal =
                    (-7..21).contains(&exponent).then(|| format!("{mantissa}e{exponent}"));
                match decimal.and_then(|text| text.parse::<Decimal>().ok()) {
                    Some(decimal) => decimal.fmt(f),
                    None if value == 0.0 => f.write_str("0"),
                    None => write!(f, "{mantissa}e{exponent}"),
                }
            }
        }
    }
}

/// The shortest mantissa of `value`, and its decimal exponent plus `shift`.
fn scientific(value: f64, shift: i64) -> (String, i64) {
    split_exponent(&format!("{value:e}"), shift)
}

fn split_exponent(number: &str, shift: i64) -> (String, i64) {
    let (mantissa, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
    (mantissa.into(), exponent.parse().map_or(i64::MAX, |own: i64| own.saturating_add(shift)))
}

/// The decimal places by which one kind of number in a file was scaled up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Unit(pub(crate) u32);

impl Unit {
    /// What a solver's number means.
    pub(crate) fn of<W: Wide>(self, number: W) -> Figure {
        number
            .as_integer()
            .map_or(Figure::Float(number.to_f64(), self.0), |x| Figure::Exact(x, self.0))
    }

    /// The solver's number for `text`.
    pub(crate) fn read<W: Quantity>(self, text: &str) -> Result<W, String> {
        W::read(text, self.0).ok_or_else(|| {
            let (text, step) = (crate::text::shortened(text, 60), Figure::Exact(1, self.0));
            format!("{text} is too large, or finer than the problem's own steps of {step}")
        })
    }
}

/// The types that the command line solves in: `i128` where the file's decimals fit, else `f64`.
pub(crate) trait Quantity: Wide {
    /// `text` times 10 to the power `places`.
    fn read(text: &str, places: u32) -> Option<Self>;

    /// Appends the number that is exactly this one plus `remainders`.
    fn push_onto(self, column: &mut Column<Self>, remainders: &[f64]);

    /// Appends one entry of `source` less another, exactly.
    fn push_difference(column: &mut Column<Self>, source: &Column<Self>, entries: [usize; 2]);
}

impl Quantity for i128 {
    fn read(text: &str, places: u32) -> Option<Self> {
        Figure::parse(text)?.digits(places)
    }

    fn push_onto(self, column: &mut Column<Self>, _: &[f64]) {
        column.push(self);
    }

    fn push_difference(column: &mut Column<Self>, source: &Column<Self>, entries: [usize; 2]) {
        let [plus, minus] = entries.map(|entry| source.get(entry).unwrap_or_default());
        column.push(plus - minus);
    }
}

impl Quantity for f64 {
    fn read(text: &str, places: u32) -> Option<Self> {
        let (mantissa, exponent) = split_exponent(text, places.into());
        format!("{mantissa}e{exponent}").parse().ok().filter(|value: &f64| value.is_finite())
    }

    fn push_onto(self, column: &mut Column<Self>, remainders: &[f64]) {
        column.push_exact(self, remainders.iter().copied());
    }

    fn push_difference(
        column: &mut Column<Self>,
        source: &Column<Self>,
        [plus, minus]: [usize; 2],
    ) {
        let parts = |entry| source.get(entry).into_iter().chain(source.remainders(entry));
        let mut parts = parts(plus).chain(parts(minus).map(Neg::neg)).filter(|&part| part != 0.0);
        column.push_exact(parts.next().unwrap_or_default(), parts);
    }
}

#[cfg(test)]
mod tests {
    use super::{Figure, Unit};

    #[test]
    fn floats_come_back_from_their_text_in_any_unit() {
        let mut random = fastrand::Rng::with_seed(1);
        for round in 0..2000 {
            let wild = f64::from_bits(random.u64(..));
            let value = if round % 2 == 0 && wild.is_finite() {
                wild
            } else {
                wild.to_bits() as f64 / 7e15
            };
            let unit = Unit(random.u32(0..30));
            assert_eq!(unit.read(&unit.of(value).to_string()), Ok(value));
        }
    }

    #[test]
    fn exact_figures_agree_only_to_the_last_digit() {
        let figure = Figure::Exact(160_000_000_000_000_000_000, 1);
        assert!(figure.is_written_as("16000000000000000000") && figure.is_written_as("1.6e19"));
        assert!(!figure.is_written_as("16000000000000000001"));
        assert!(Unit(1).read::<i128>("0.25").is_err());
        assert_eq!((Figure::Exact(1, 1) + Figure::Exact(20, 2)).to_string(), "0.3");
    }
}

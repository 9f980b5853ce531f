//! The exact mapping between a problem's numbers and integer words.

use std::borrow::Cow;

use super::{Kind, Overflow, Scalar, Storage, Values, Width, Word};

/// The bits that `count` takes: the headroom for a sum of that many terms.
pub fn bits_for(count: usize) -> u32 {
    usize::BITS - count.leading_zeros()
}

/// A set of numbers, each `k * 2^exponent` for an integer `k` with `|k| < 2^bits`.
/// The exponent of an integer format is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FixedPoint {
    kind: Kind,
    exponent: i32,
    bits: u32,
}

impl FixedPoint {
    /// The format of 0 alone.
    pub fn empty(kind: Kind) -> Self {
        Self { kind, exponent: 0, bits: 0 }
    }

    /// The smallest format that holds `value`, which is finite.
    #[inline]
    pub fn of_scalar(value: Scalar) -> Self {
        match value {
            Scalar::Int(value) => Self { kind: Kind::Int, exponent: 0, bits: value.bits() },
            Scalar::Float(value) => {
                let (odd, exponent) = split(value);
                Self { kind: Kind::Float, exponent, bits: odd.bits() }
            }
        }
    }

    /// The smallest format that holds all of a problem's `values`.
    pub fn of(values: &Values) -> Self {
        let magnitudes: u128 = match values.storage() {
            Storage::I32(all) => all.iter().fold(0, |or, x| or | x.unsigned_abs()).into(),
            Storage::I64(all) => all.iter().fold(0, |or, x| or | x.unsigned_abs()).into(),
            Storage::I128(all) => all.iter().fold(0, |or, x| or | x.unsigned_abs()),
            Storage::F64(all) => return Self::of_floats(all.iter().copied()),
        };
        Self { kind: Kind::Int, exponent: 0, bits: u128::BITS - magnitudes.leading_zeros() }
    }

    /// The smallest format that holds all of `values`, which are finite.
    pub fn of_floats(values: impl IntoIterator<Item = f64>) -> Self {
        let formats = values.into_iter().map(|value| Self::of_scalar(Scalar::Float(value)));
        formats.fold(Self::empty(Kind::Float), Self::join)
    }

    /// The smallest format that holds both, which are of one kind.
    #[inline]
    #[must_use]
    pub fn join(self, other: Self) -> Self {
        debug_assert_eq!(self.kind, other.kind);
        if self.bits == 0 || other.bits == 0 {
            return if self.bits == 0 { other } else { self };
        }
        let top = (self.exponent + self.bits as i32).max(other.exponent + other.bits as i32);
        let exponent = self.exponent.min(other.exponent);
        Self { kind: self.kind, exponent, bits: (top - exponent) as u32 }
    }

    /// Whether the numbers are integers or floats.
    pub fn kind(self) -> Kind {
        self.kind
    }

    /// The power of two that one word unit stands for.
    pub fn exponent(self) -> i32 {
        self.exponent
    }

    /// The bits of the largest magnitude, in word units.
    pub fn bits(self) -> u32 {
        self.bits
    }

    /// The narrowest word for magnitudes up to `2^headroom` times the format's.
    pub fn width(self, headroom: u32) -> Width {
        Width::for_bits(self.bits + headroom)
    }

    /// A value in this format, in word units.
    #[inline]
    pub fn word<L: Word>(self, value: Scalar) -> L {
        match value {
            Scalar::Int(value) => L::from_i128(value),
            Scalar::Float(value) => match split(value) {
                (0, _) => L::ZERO,
                (odd, exponent) => L::from_i128(odd.into()) << (exponent - self.exponent) as u32,
            },
        }
    }

    /// A problem's values in word units, borrowed if they are stored that way.
    pub fn words<L: Word>(self, values: &Values) -> Cow<'_, [L]> {
        if let Some(words) = L::borrow(values.storage()) {
            return Cow::Borrowed(words);
        }
        Cow::Owned(match values.storage() {
            Storage::I32(all) => all.iter().map(|&x| L::from_i128(x.into())).collect(),
            Storage::I64(all) => all.iter().map(|&x| L::from_i128(x.into())).collect(),
            Storage::I128(all) => all.iter().map(|&x| L::from_i128(x)).collect(),
            Storage::F64(all) => all.iter().map(|&x| self.word(Scalar::Float(x))).collect(),
        })
    }

    /// The number that a word value stands for: exact for integers, the nearest for floats.
    pub fn scalar<L: Word>(self, word: L) -> Result<Scalar, Overflow> {
        match self.kind {
            Kind::Int => word.to_i128().map(Scalar::Int).ok_or(Overflow(Kind::Int)),
            Kind::Float => self.nearest(word).map(|(value, _)| Scalar::Float(value)),
        }
    }

    /// The numbers that word values stand for, exactly: floats keep their remainders.
    pub fn values<L: Word>(self, words: Vec<L>) -> Result<Values, Overflow> {
        if self.kind == Kind::Int {
            return L::into_storage(words).map(Values::from).ok_or(Overflow(Kind::Int));
        }
        let mut values = Values::from(Storage::F64(Vec::with_capacity(words.len())));
        let mut remainders = Vec::new();
        for word in words {
            let (value, mut rest) = self.nearest(word)?;
            while rest != L::ZERO {
                let (part, smaller) = self.nearest(rest)?;
                remainders.push(part);
                rest = smaller;
            }
            values.push_exact(value, remainders.drain(..));
        }
        Ok(values)
    }

    /// The nearest float (ties to even), and what it leaves out in word units.
    #[inline]
    fn nearest<L: Word>(self, word: L) -> Result<(f64, L), Overflow> {
        let dropped = word.bits().saturating_sub(f64::MANTISSA_DIGITS);
        let floor = word >> dropped;
        let mut rest = word - (floor << dropped);
        let mut kept = floor.to_i128().unwrap_or_default() as i64;
        if dropped > 0 {
            let half = L::ONE << (dropped - 1);
            if rest > half || (rest == half && kept % 2 != 0) {
                kept += 1;
                rest = rest - half - half;
            }
        }
        // In two steps, since a subnormal's power of two is not a normal float.
        let exponent = self.exponent + dropped as i32;
        let value =
            kept as f64 * power_of_two(exponent / 2) * power_of_two(exponent - exponent / 2);
        if value.is_finite() { Ok((value, rest)) } else { Err(Overflow(Kind::Float)) }
    }
}

#[inline]
fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023).min(2047) as u64) << 52)
}

/// A finite float as an odd integer times a power of two; 0 is `(0, 0)`.
#[inline]
fn split(value: f64) -> (i64, i32) {
    let field = (value.to_bits() >> 52 & 0x7ff) as i32;
    let fraction = (value.to_bits() & ((1 << 52) - 1)) as i64;
    let mantissa = if field == 0 { fraction } else { fraction | 1 << 52 };
    if mantissa == 0 {
        return (0, 0);
    }
    let zeros = mantissa.trailing_zeros();
    let odd = mantissa >> zeros;
    (if value < 0.0 { -odd } else { odd }, field.max(1) - 1075 + zeros as i32)
}

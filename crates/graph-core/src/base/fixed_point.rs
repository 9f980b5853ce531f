//! The mapping between a problem's numbers and integer words.

use std::borrow::Cow;

use super::{Exact, Kind, Overflow, Scalar, Storage, Values, Word};

/// The bits that `count` takes: the headroom for a sum of that many terms.
#[inline]
pub fn bits_for(count: usize) -> u32 {
    usize::BITS - count.leading_zeros()
}

/// A set of numbers, each `k * 2^exponent` for an integer `k` with `|k| < 2^bits`.
/// Integers have the exponent 0 until they are [`coarsened`](Self::coarsened).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FixedPoint {
    kind: Kind,
    exponent: i32,
    bits: u32,
}

impl FixedPoint {
    /// The format of 0 alone.
    #[inline]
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
        let (mut lowest, mut largest) = (i32::MAX, 0);
        for value in values {
            let (odd, exponent) = split(value);
            lowest = lowest.min(if odd == 0 { i32::MAX } else { exponent });
            largest = largest.max(value.abs().to_bits());
        }
        match Self::of_scalar(Scalar::Float(f64::from_bits(largest))) {
            format if largest == 0 => format,
            format => Self { exponent: lowest, bits: (format.top() - lowest) as u32, ..format },
        }
    }

    /// The format of magnitudes below `2^bits` units of `2^exponent`.
    #[inline]
    pub fn new(kind: Kind, exponent: i32, bits: u32) -> Self {
        Self { kind, exponent, bits }
    }

    /// The same range in at most `bits` bits, so with a coarser unit if it has more.
    #[must_use]
    #[inline]
    pub fn coarsened(self, bits: u32) -> Self {
        let bits = bits.min(self.bits);
        Self { exponent: self.top() - bits as i32, bits, ..self }
    }

    /// The least `top` with all magnitudes below `2^top`.
    #[inline]
    pub fn top(self) -> i32 {
        self.exponent + self.bits as i32
    }

    /// The smallest format that holds both, which are of one kind.
    #[inline]
    #[must_use]
    pub fn join(self, other: Self) -> Self {
        debug_assert_eq!(self.kind, other.kind);
        if self.bits == 0 || other.bits == 0 {
            return if self.bits == 0 { other } else { self };
        }
        let top = self.top().max(other.top());
        let exponent = self.exponent.min(other.exponent);
        Self { kind: self.kind, exponent, bits: (top - exponent) as u32 }
    }

    /// Whether the numbers are integers or floats.
    #[inline]
    pub fn kind(self) -> Kind {
        self.kind
    }

    /// The power of two that one word unit stands for.
    #[inline]
    pub fn exponent(self) -> i32 {
        self.exponent
    }

    /// The bits of the largest magnitude, in word units.
    #[inline]
    pub fn bits(self) -> u32 {
        self.bits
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

    /// The whole units in `value`, rounded down. They must fit `i64`.
    #[inline]
    pub fn floor(self, value: Scalar) -> i64 {
        match value {
            Scalar::Int(value) => (value >> self.exponent.min(127)) as i64,
            Scalar::Float(value) => {
                let (odd, exponent) = split(value);
                let shift = exponent - self.exponent;
                odd << shift.clamp(0, 63) >> (-shift).clamp(0, 63)
            }
        }
    }

    /// The same, rounded up.
    #[inline]
    pub fn ceil(self, value: Scalar) -> i64 {
        self.floor(value) + i64::from(!self.holds(value))
    }

    /// Whether `value` is a whole number of units.
    #[inline]
    pub fn holds(self, value: Scalar) -> bool {
        match value {
            Scalar::Int(value) => value == 0 || value.trailing_zeros() as i32 >= self.exponent,
            Scalar::Float(value) => value == 0.0 || split(value).1 >= self.exponent,
        }
    }

    /// The number that a word stands for.
    #[inline]
    pub fn exact<L: Word>(self, word: L) -> Exact {
        Exact::new(word.to_i128().unwrap_or_default(), self.exponent)
    }

    /// The same as an integer, or as the nearest float.
    pub fn scalar<L: Word>(self, word: L) -> Result<Scalar, Overflow> {
        self.exact(word).scalar(self.kind)
    }

    /// Replaces `values`, which are of this kind, by the numbers that `words` stand for.
    #[inline]
    pub fn write(
        self,
        words: impl ExactSizeIterator<Item = i128> + Clone,
        values: &mut Values,
    ) -> Result<(), Overflow> {
        if matches!(values.storage(), Storage::I32(_)) && self.exponent == 0 {
            let mut beyond = 0;
            values.reuse(words.len()).extend(words.clone().map(|word| {
                beyond |= (word + (1 << 31)) >> 32;
                word as i32
            }));
            if beyond == 0 {
                return Ok(());
            }
        }
        values.clear();
        values.reserve(words.len());
        if (self.kind, self.exponent) == (Kind::Int, 0) {
            words.for_each(|word| values.push(Scalar::Int(word)));
            return Ok(());
        }
        for word in words {
            // A shorter mantissa is more often two floats.
            let zeros = if word as i16 == 0 { 16 } else { 0 };
            Exact::new(word >> zeros, self.exponent + zeros).push_to(values)?;
        }
        Ok(())
    }

    /// A value in word units, if it is a whole number of them. It is below the format's top.
    #[inline(always)]
    pub fn held(self, value: Scalar) -> Option<i128> {
        match value {
            Scalar::Int(value) => Some(value),
            Scalar::Float(value) => {
                let (odd, exponent) = split(value);
                let shift =
                    u32::try_from(exponent - self.exponent).ok().or((odd == 0).then_some(0));
                Some(i128::from(odd).wrapping_shl(shift?))
            }
        }
    }

    /// The numbers that words stand for, exactly: floats keep their remainders.
    pub fn values<L: Word>(self, words: Vec<L>) -> Result<Values, Overflow> {
        if (self.kind, self.exponent) == (Kind::Int, 0) {
            return L::into_storage(words).map(Values::from).ok_or(Overflow(Kind::Int));
        }
        if self.kind == Kind::Int || L::MAGNITUDE_BITS > 63 {
            let mut values = Values::new(self.kind);
            words.into_iter().try_for_each(|word| self.exact(word).push_to(&mut values))?;
            return Ok(values);
        }
        // One remainder holds all that a float leaves of 63 bits.
        let units = |word: &L| word.to_i128().unwrap_or_default() as i64;
        let rest = |units: i64| units.wrapping_sub(((units as f64 * 0.5) as i64) << 1) as f64;
        let is_long = |word: &L| word.bits() > f64::MANTISSA_DIGITS;
        let first = words[..words.iter().rposition(is_long).map_or(0, |last| last + 1)].iter();
        let first =
            first.map(|x| if is_long(x) { scaled(rest(units(x)), self.exponent) } else { 0.0 });
        let first = first.collect();
        let values: Vec<f64> =
            words.into_iter().map(|word| scaled(units(&word) as f64, self.exponent)).collect();
        let is_finite = values.iter().fold(true, |all, value| all & value.is_finite());
        is_finite
            .then(|| Values::with_remainders(values, first, Vec::new()))
            .ok_or(Overflow(self.kind))
    }
}

/// `value * 2^exponent`, in two steps since the power itself may not be a normal float.
#[inline]
pub fn scaled(value: f64, exponent: i32) -> f64 {
    let power = |exponent: i32| f64::from_bits(((exponent + 1023).clamp(1, 2046) as u64) << 52);
    value * power(exponent / 2) * power(exponent - exponent / 2)
}

/// A finite float as an odd integer times a power of two; 0 is `(0, 0)`.
#[inline]
pub fn split(value: f64) -> (i64, i32) {
    let field = (value.to_bits() >> 52 & 0x7ff) as i32;
    let mantissa = (value.to_bits() & ((1 << 52) - 1)) as i64 | i64::from(field > 0) << 52;
    let zeros = mantissa.trailing_zeros() % 64;
    let odd = mantissa >> zeros;
    let exponent = if mantissa == 0 { 0 } else { field.max(1) - 1075 + zeros as i32 };
    (if value < 0.0 { -odd } else { odd }, exponent)
}

//! Totals that are exact until their one final rounding.

use super::fixed_point::{scaled, split};
use super::{Exact, Kind, Overflow, Scalar, Storage, Values};

/// The exponents that share a bin. A term then has at most 96 bits, so 2^31 of them fit `i128`.
const BIN_BITS: i32 = 32;
/// The lowest digit of a product of two floats.
const LOWEST: i32 = -2 * 1074;
const BINS: usize = ((2 * 1024 + 128 - LOWEST) / BIN_BITS + 1) as usize;

/// A long sum of floats and their products, kept as one integer for each range of exponents, after
/// Kulisch's accumulator. For a few terms, [`Exact`] is quicker.
#[derive(Clone, Debug)]
pub struct ExactSum {
    bins: [i128; BINS],
    is_finite: bool,
}

impl Default for ExactSum {
    fn default() -> Self {
        Self { bins: [0; BINS], is_finite: true }
    }
}

impl ExactSum {
    /// Adds a float.
    #[inline]
    pub fn add(&mut self, term: f64) {
        self.is_finite &= term.is_finite();
        let (odd, exponent) = split(term);
        self.add_at(odd.into(), exponent);
    }

    /// Adds many floats, in vector code where they are of similar size. This is the extraction of
    /// Rump, Ogita and Oishi (2008): adding and taking off a large power of two splits each term at
    /// the same place, and the upper parts then add up without rounding.
    pub fn add_all(&mut self, terms: &[f64]) {
        const BLOCK: usize = 256;
        const LANES: usize = 8;
        const STEP: i32 = f64::MANTISSA_DIGITS as i32 - BLOCK.ilog2() as i32 - 2;
        let (blocks, rest) = terms.as_chunks::<BLOCK>();
        for block in blocks {
            let top =
                block.iter().fold(0, |top, term| top.max((term.abs().to_bits() >> 48) as i16));
            let top = i32::from(top >> 4) - 1022;
            let (mut sums, mut is_whole) = ([[0.0; LANES]; 2], top.abs() < 900);
            let splitters = [top, top - STEP].map(|top| scaled(1.5, top - STEP + 52));
            for terms in block.as_chunks::<LANES>().0 {
                for (lane, &term) in terms.iter().enumerate() {
                    let upper = (term + splitters[0]) - splitters[0];
                    let lower = (term - upper + splitters[1]) - splitters[1];
                    is_whole &= lower == term - upper;
                    sums[0][lane] += upper;
                    sums[1][lane] += lower;
                }
            }
            match is_whole {
                true => sums.iter().for_each(|lanes| self.add(lanes.iter().sum())),
                false => block.iter().for_each(|&term| self.add(term)),
            }
        }
        rest.iter().for_each(|&term| self.add(term));
    }

    /// Adds a product.
    #[inline]
    pub fn add_product(&mut self, a: f64, b: f64) {
        self.is_finite &= a.is_finite() && b.is_finite();
        let ((a, a_exponent), (b, b_exponent)) = (split(a), split(b));
        let (product, exponent) = (i128::from(a) * i128::from(b), a_exponent + b_exponent);
        self.add_at(product & ((1 << 53) - 1), exponent);
        self.add_at(product >> 53, exponent + 53);
    }

    #[inline]
    fn add_at(&mut self, mantissa: i128, exponent: i32) {
        let height = (exponent - LOWEST) as u32;
        self.bins[(height / BIN_BITS as u32) as usize] += mantissa << (height % BIN_BITS as u32);
    }

    /// The sum of finite terms.
    pub fn exact(&self) -> Exact {
        let bins = (0..).zip(&self.bins).filter(|&(_, &sum)| sum != 0);
        bins.map(|(bin, &sum)| Exact::new(sum, LOWEST + bin * BIN_BITS)).sum()
    }

    /// A short number that rounds as the sum does, found without allocating.
    fn leading(&self) -> Exact {
        let Some(first) = self.bins.iter().position(|&sum| sum != 0) else { return Exact::ZERO };
        let last = self.bins.iter().rposition(|&sum| sum != 0).unwrap_or(first);
        // Digits from -2^31 to 2^31, so that the highest one has the sign of all below it too.
        let (mut digits, mut end, mut carry) = ([0_i32; BINS + 4], first, 0);
        while end <= last || carry != 0 {
            carry += self.bins.get(end).copied().unwrap_or(0);
            digits[end] = carry as i32;
            (carry, end) = ((carry - i128::from(digits[end])) >> BIN_BITS, end + 1);
        }
        let end = digits[..end].iter().rposition(|&digit| digit != 0).map_or(0, |top| top + 1);
        let (rest, top) = digits[..end].split_at(end.saturating_sub(3));
        let mantissa = top.iter().rfold(0, |high, &digit| (high << BIN_BITS) + i128::from(digit));
        let sign = rest.iter().rfind(|&&digit| digit != 0).map_or(0, |digit| digit.signum());
        Exact::new(2 * mantissa + i128::from(sign), LOWEST + rest.len() as i32 * BIN_BITS - 1)
    }

    /// The nearest float.
    pub fn total(&self) -> Result<f64, Overflow> {
        let total = self.leading().nearest();
        if self.is_finite && total.is_finite() { Ok(total) } else { Err(Overflow(Kind::Float)) }
    }
}

impl Values {
    /// Floats that add up to exactly the value at `index`.
    pub fn float_parts(&self, index: usize) -> impl Iterator<Item = f64> + Clone + '_ {
        const LOW: i128 = (1 << 48) - 1;
        let parts = match self.get(index) {
            Scalar::Float(value) => [value, 0.0, 0.0],
            Scalar::Int(x) if x.unsigned_abs() <= 1 << 53 => [x as i64 as f64, 0.0, 0.0],
            Scalar::Int(x) => [x >> 96 << 96, x & LOW << 48, x & LOW].map(|part| part as f64),
        };
        parts.into_iter().filter(|&part| part != 0.0).chain(self.remainders(index))
    }
}

/// An integer sum that may leave `i128` on the way, as long as it comes back.
fn integer_total(terms: impl Iterator<Item = Option<i128>>) -> Result<Scalar, Overflow> {
    let (mut total, mut laps) = (0_i128, 0_i64);
    for term in terms {
        let term = term.ok_or(Overflow(Kind::Int))?;
        let (next, wrapped) = total.overflowing_add(term);
        total = next;
        if wrapped {
            laps += term.signum() as i64;
        }
    }
    if laps == 0 { Ok(Scalar::Int(total)) } else { Err(Overflow(Kind::Int)) }
}

/// The sum of all values.
pub fn sum(values: &Values) -> Result<Scalar, Overflow> {
    match values.storage() {
        Storage::I32(all) => Ok(Scalar::Int(all.iter().map(|&x| i128::from(x)).sum())),
        Storage::I64(all) => Ok(Scalar::Int(all.iter().map(|&x| i128::from(x)).sum())),
        Storage::I128(all) => integer_total(all.iter().copied().map(Some)),
        Storage::F64(all) => {
            let mut total = ExactSum::default();
            let (first, later) = values.remainder_slices();
            total.add_all(all);
            total.add_all(first);
            later.iter().for_each(|&(_, part)| total.add(part));
            total.total().map(Scalar::Float)
        }
    }
}

/// The sum of some of a problem's values.
pub fn sum_at(values: &Values, indices: impl Iterator<Item = usize>) -> Result<Scalar, Overflow> {
    match values.storage() {
        Storage::I32(all) => Ok(Scalar::Int(indices.map(|at| i128::from(all[at])).sum())),
        Storage::I64(all) => Ok(Scalar::Int(indices.map(|at| i128::from(all[at])).sum())),
        Storage::I128(all) => integer_total(indices.map(|at| Some(all[at]))),
        Storage::F64(all) => {
            let mut total = ExactSum::default();
            indices.for_each(|at| total.add(all[at]));
            total.total().map(Scalar::Float)
        }
    }
}

/// The sum of the products of two equally long lists: an integer if both hold integers.
pub fn dot(a: &Values, b: &Values) -> Result<Scalar, Overflow> {
    debug_assert_eq!(a.len(), b.len());
    if let (Storage::I32(a), Storage::I32(b)) = (a.storage(), b.storage()) {
        let products = a.iter().zip(b).map(|(&a, &b)| i128::from(i64::from(a) * i64::from(b)));
        return Ok(Scalar::Int(products.sum()));
    }
    if (a.kind(), b.kind()) == (Kind::Int, Kind::Int) {
        return integer_total((0..a.len()).map(|at| a.wide::<i128>(at).checked_mul(b.wide(at))));
    }
    let mut total = ExactSum::default();
    let (remainders, _) = b.remainder_slices();
    let has_remainder = |at: usize| remainders.get(at).is_some_and(|&part| part != 0.0);
    for at in (0..a.len()).filter(|&at| b.wide::<f64>(at) != 0.0 || has_remainder(at)) {
        b.float_parts(at).for_each(|y| a.float_parts(at).for_each(|x| total.add_product(x, y)));
    }
    total.total().map(Scalar::Float)
}

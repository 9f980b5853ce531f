//! Numbers that are the exact sum of two floats: the nearest one, and what that leaves out.
//!
//! A decimal with all the digits of a double is such an integer once it is scaled.

/// The weight of the upper half of an integer.
const HALF: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

/// The pair that is `a + b`, by Knuth's method. Its second part is NaN if anything overflows.
#[inline]
pub fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let part_of_b = sum - a;
    (sum, (a - (sum - part_of_b)) + (b - part_of_b))
}

/// The pair that is `integer`, if that has at most 106 bits.
#[inline]
pub fn of_integer(integer: i128) -> Option<(f64, f64)> {
    let (upper, lower) = (integer >> f64::MANTISSA_DIGITS, integer as i64 & (HALF as i64 - 1));
    (integer.unsigned_abs() < 1 << 106).then(|| two_sum(upper as i64 as f64 * HALF, lower as f64))
}

/// The integer that a pair of whole floats is, if it has at most 106 bits.
#[inline]
pub fn to_integer((high, low): (f64, f64)) -> Option<i128> {
    (high.abs() <= HALF * HALF).then(|| {
        let upper = (high / HALF) as i64;
        let lower = (high - upper as f64 * HALF) as i64 + low as i64;
        (i128::from(upper) << f64::MANTISSA_DIGITS) + i128::from(lower)
    })
}

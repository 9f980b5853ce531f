//! Samples that are the same in every run.

/// The `index`-th of a sequence of positions below `count`. Steps of the golden ratio spread
/// evenly, and fall in step with no pattern in the input, such as the rows of an image.
#[inline]
pub fn sample_position(index: usize, count: usize) -> usize {
    ((u128::from((index as u32).wrapping_mul(0x9e37_79b9)) * count as u128) >> 32) as usize
}

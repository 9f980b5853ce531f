//! Random building blocks that several families use.

use std::f64::consts::TAU;

use fastrand::Rng;

/// An index below `bound`, the same on 32-bit and 64-bit machines.
pub(super) fn below(rng: &mut Rng, bound: usize) -> usize {
    rng.u64(..bound as u64) as usize
}

pub(super) fn shuffled(rng: &mut Rng, items: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut items: Vec<usize> = items.into_iter().collect();
    for last in 1..items.len() {
        items.swap(last, below(rng, last + 1));
    }
    items
}

/// Positive integers in about the given proportions that add up to `total`.
pub(super) fn apportion(total: i64, shares: &[f64]) -> Vec<i64> {
    let scale = (total - shares.len() as i64) as f64 / shares.iter().sum::<f64>();
    let mut parts: Vec<i64> = shares.iter().map(|share| 1 + (share * scale) as i64).collect();
    let missing = (total - parts.iter().sum::<i64>()) as usize;
    parts.iter_mut().take(missing).for_each(|part| *part += 1);
    parts
}

/// `count` uneven positive integers that average `mean`.
pub(super) fn uneven(rng: &mut Rng, count: usize, mean: i64) -> Vec<i64> {
    let shares: Vec<f64> = (0..count).map(|_| -(1.0 - rng.f64()).ln()).collect();
    apportion(mean * count as i64, &shares)
}

pub(super) fn normal(rng: &mut Rng) -> f64 {
    (-2.0 * (1.0 - rng.f64()).ln()).sqrt() * (TAU * rng.f64()).cos()
}

/// A square of smooth noise with variance near 1: a sum of plane waves about `wavelength` long.
pub(super) fn waves(rng: &mut Rng, side: usize, wavelength: f64) -> Vec<f64> {
    const WAVES: usize = 16;
    let pace = TAU / wavelength;
    let waves: [_; WAVES] =
        std::array::from_fn(|_| (normal(rng) * pace, normal(rng) * pace, rng.f64() * TAU));
    let height =
        |x: f64, y: f64| waves.iter().map(|(a, b, c)| (a * x + b * y + c).cos()).sum::<f64>();
    let scale = (2.0 / WAVES as f64).sqrt();
    (0..side * side).map(|at| scale * height((at % side) as f64, (at / side) as f64)).collect()
}

/// Each pair of neighbours in a square grid, the lower-numbered first.
pub(super) fn grid_pairs(side: usize) -> impl Iterator<Item = (usize, usize)> {
    rectangle_pairs(side, side)
}

/// The same in a rectangle, which is numbered row by row.
pub(super) fn rectangle_pairs(height: usize, width: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..height * width).flat_map(move |at| {
        let left = (at % width > 0).then(|| (at - 1, at));
        left.into_iter().chain((at >= width).then(|| (at - width, at)))
    })
}

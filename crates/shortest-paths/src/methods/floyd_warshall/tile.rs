//! The min-plus product of square tiles, in which Floyd-Warshall spends its time.
//!
//! Invariant: every cell is between 0 and its type's `CAP`, and a sum of two never wraps. A product
//! only lowers cells, so each stays the lesser of `CAP` and the length of a real path.

use std::ops::Add;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

/// The rows and columns of a tile. Three tiles of narrow cells fit the first-level cache.
pub(crate) const SIDE: usize = 64;
pub(super) const AREA: usize = SIDE * SIDE;

/// A number in Floyd-Warshall's matrix. Tiles are `AREA` of them, row after row.
pub(crate) trait Cell: Copy + PartialOrd + Default + Send + Sync + 'static {
    /// Stands for every length from itself up, and for no path.
    const CAP: Self;

    /// The sum, or `CAP` or more if the sum is that large.
    fn plus(self, other: Self) -> Self;

    /// Lowers each tile of `band` to the product of `left` and the same tile of `right`.
    fn multiply(level: Level, band: &mut [Self], left: &[Self], right: &[Self]);

    /// Floyd-Warshall inside one tile.
    fn close(level: Level, tile: &mut [Self]);
}

#[inline(always)]
pub(super) fn lesser<C: Cell>(a: C, b: C) -> C {
    if a < b { a } else { b }
}

/// Lowers `row` to `first` plus `rest`.
#[inline(always)]
fn lower<C: Cell>(row: &mut [C], first: C, rest: &[C]) {
    if first < C::CAP {
        row.iter_mut().zip(rest).for_each(|(cell, &rest)| *cell = lesser(first.plus(rest), *cell));
    }
}

#[inline(always)]
fn close_tile<C: Cell>(tile: &mut [C]) {
    let (rows, _) = tile.as_chunks_mut::<SIDE>();
    for middle in 0..SIDE {
        let onward = rows[middle];
        for row in rows.iter_mut() {
            let first = row[middle];
            lower(row, first, &onward);
        }
    }
}

/// Keeps `ROWS` rows of two vectors in registers while it runs through the middle nodes.
#[inline(always)]
fn multiply_vectors<S: Simd, V: SimdBase<S>, F: Copy, const ROWS: usize>(
    simd: S,
    band: &mut [V::Element],
    left: &[[F; SIDE]],
    right: &[V::Element],
    spread: impl Fn(F) -> V,
    plus: impl Fn(V, V) -> V,
) {
    for (tile, right) in band.chunks_exact_mut(AREA).zip(right.chunks_exact(AREA)) {
        let right = &right.as_chunks::<SIDE>().0[..SIDE];
        let blocks = tile.as_chunks_mut::<SIDE>().0.as_chunks_mut::<ROWS>().0;
        for pair in 0..SIDE / (2 * V::LEN) {
            let columns = |half: usize| (2 * pair + half) * V::LEN..(2 * pair + half + 1) * V::LEN;
            for (block, left) in blocks.iter_mut().zip(left.as_chunks::<ROWS>().0) {
                let mut least = [[spread(left[0][0]); 2]; ROWS];
                for row in 0..ROWS {
                    for half in 0..2 {
                        least[row][half] = V::from_slice(simd, &block[row][columns(half)]);
                    }
                }
                for (middle, onward) in right.iter().enumerate() {
                    let low = V::from_slice(simd, &onward[columns(0)]);
                    let high = V::from_slice(simd, &onward[columns(1)]);
                    for row in 0..ROWS {
                        let first = spread(left[row][middle]);
                        least[row][0] = least[row][0].min(plus(first, low));
                        least[row][1] = least[row][1].min(plus(first, high));
                    }
                }
                for row in 0..ROWS {
                    for half in 0..2 {
                        least[row][half].store_slice(&mut block[row][columns(half)]);
                    }
                }
            }
        }
    }
}

/// [`multiply_vectors`] with as many rows as there are registers for: 32 come with 512 bits.
#[inline(always)]
fn multiply_in_registers<S: Simd, V: SimdBase<S>, F: Copy>(
    simd: S,
    band: &mut [V::Element],
    left: &[F],
    right: &[V::Element],
    spread: impl Fn(F) -> V,
    plus: impl Fn(V, V) -> V,
) {
    let (left, _) = left.as_chunks();
    if const { S::u8s::LEN == 64 } {
        multiply_vectors::<S, V, F, 8>(simd, band, left, right, spread, plus);
    } else {
        multiply_vectors::<S, V, F, 4>(simd, band, left, right, spread, plus);
    }
}

#[inline(always)]
fn multiply_u16<S: Simd>(simd: S, band: &mut [u16], left: &[u16], right: &[u16]) {
    // Spreading 32 bits is a plain load, while spreading 16 also takes an arithmetic unit.
    let mut doubled = [0; AREA];
    doubled.iter_mut().zip(left).for_each(|(pair, &cell)| *pair = u32::from(cell) * 0x1_0001);
    multiply_in_registers::<S, S::u16s, u32>(
        simd,
        band,
        &doubled,
        right,
        #[inline(always)]
        |pair| S::u32s::splat(simd, pair).bitcast(),
        #[inline(always)]
        |a, b| a.saturating_add(b),
    );
}

#[inline(always)]
fn multiply_lanes<S: Simd, V: SimdBase<S> + Add<Output = V>>(
    simd: S,
    band: &mut [V::Element],
    left: &[V::Element],
    right: &[V::Element],
) {
    multiply_in_registers::<S, V, V::Element>(
        simd,
        band,
        left,
        right,
        #[inline(always)]
        |cell| V::splat(simd, cell),
        #[inline(always)]
        |a, b| a + b,
    );
}

#[inline(always)]
fn multiply_i32<S: Simd>(simd: S, band: &mut [i32], left: &[i32], right: &[i32]) {
    multiply_lanes::<S, S::i32s>(simd, band, left, right);
}

#[inline(always)]
fn multiply_i64<S: Simd>(simd: S, band: &mut [i64], left: &[i64], right: &[i64]) {
    multiply_lanes::<S, S::i64s>(simd, band, left, right);
}

#[inline(always)]
fn multiply_f32<S: Simd>(simd: S, band: &mut [f32], left: &[f32], right: &[f32]) {
    multiply_lanes::<S, S::f32s>(simd, band, left, right);
}

/// The bytes of the processor's widest vector.
pub(super) fn vector_bytes() -> usize {
    fn bytes<S: Simd>(_: S) -> usize {
        S::u8s::LEN
    }
    dispatch!(Level::new(), simd => bytes(simd))
}

macro_rules! vector_cell {
    ($type:ty, $cap:expr, $plus:expr, $multiply:ident) => {
        impl Cell for $type {
            const CAP: Self = $cap;

            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                $plus(self, other)
            }

            fn multiply(level: Level, band: &mut [Self], left: &[Self], right: &[Self]) {
                dispatch!(level, simd => $multiply(simd, band, left, right));
            }

            fn close(level: Level, tile: &mut [Self]) {
                dispatch!(level, _simd => close_tile(tile));
            }
        }
    };
}

vector_cell!(u16, u16::MAX, u16::saturating_add, multiply_u16);
vector_cell!(i32, i32::MAX >> 2, Add::add, multiply_i32);
vector_cell!(i64, i64::MAX >> 2, Add::add, multiply_i64);
vector_cell!(f32, f32::INFINITY, Add::add, multiply_f32);

#[cfg(test)]
mod tests {
    use std::fmt::Debug;

    use super::*;

    /// Every level that this processor has.
    fn levels() -> Vec<Level> {
        let best = Level::new();
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        let lower = [
            best.as_sse2().map(Level::Sse2),
            best.as_sse4_2().map(Level::Sse4_2),
            best.as_avx2().map(Level::Avx2),
        ];
        #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
        let lower = [Some(Level::baseline())];
        lower.into_iter().flatten().chain([best]).collect()
    }

    fn multiply_scalar<C: Cell>(band: &mut [C], left: &[C], right: &[C]) {
        for (tile, right) in band.chunks_exact_mut(AREA).zip(right.chunks_exact(AREA)) {
            for (row, left) in tile.chunks_exact_mut(SIDE).zip(left.chunks_exact(SIDE)) {
                let steps = left.iter().zip(right.chunks_exact(SIDE));
                steps.for_each(|(&first, rest)| lower(row, first, rest));
            }
        }
    }

    fn matches_scalar<C: Cell + Debug>(mut below_cap: impl FnMut(&mut fastrand::Rng) -> C) {
        let mut random = fastrand::Rng::with_seed(7);
        for share_capped in [0.0, 0.9] {
            let mut cell =
                || if random.f64() < share_capped { C::CAP } else { below_cap(&mut random) };
            let [band, left, right] =
                [2, 1, 2].map(|tiles| (0..tiles * AREA).map(|_| cell()).collect::<Vec<_>>());
            let (mut product, mut closed) = (band.clone(), left.clone());
            multiply_scalar(&mut product, &left, &right);
            close_tile(&mut closed);
            assert!(product != band && closed != left);
            for level in levels() {
                let (mut band, mut tile) = (band.clone(), left.clone());
                C::multiply(level, &mut band, &left, &right);
                C::close(level, &mut tile);
                assert!(band == product && tile == closed, "{level:?}, up to {:?}", C::CAP);
            }
        }
    }

    #[test]
    fn each_vector_level_matches_the_scalar_code() {
        matches_scalar(|random| random.u16(..u16::CAP));
        matches_scalar(|random| random.i32(0..i32::CAP));
        matches_scalar(|random| random.i64(0..i64::CAP));
        matches_scalar(|random| random.f32());
    }
}

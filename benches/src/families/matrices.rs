//! Dense transportation and assignment problems.

use fastrand::Rng;

use super::random::{apportion, shuffled, uneven, waves};
use crate::{Masses, MatrixInstance};

fn squared_distances(rows: &[(i64, i64)], columns: &[(i64, i64)]) -> Vec<i64> {
    let from =
        |&(x, y): &(i64, i64)| columns.iter().map(move |(a, b)| (x - a).pow(2) + (y - b).pow(2));
    rows.iter().flat_map(from).collect()
}

/// Squared distances between two clouds of `side` random points.
pub fn geometric_assignment(side: usize, seed: u64) -> MatrixInstance {
    let (side, mut rng) = (side.max(1), Rng::with_seed(seed));
    let cloud: Vec<_> = (0..2 * side).map(|_| (rng.i64(0..1000), rng.i64(0..1000))).collect();
    MatrixInstance { side, costs: squared_distances(&cloud[..side], &cloud[side..]), masses: None }
}

/// Independent uniform costs.
pub fn uniform_assignment(side: usize, seed: u64) -> MatrixInstance {
    let (side, mut rng) = (side.max(1), Rng::with_seed(seed));
    let costs = (0..side * side).map(|_| rng.i64(1..=1_000_000)).collect();
    MatrixInstance { side, costs, masses: None }
}

/// Two clouds of `side` random points with uneven masses.
pub fn points(side: usize, seed: u64) -> MatrixInstance {
    let (matrix, rng) = (geometric_assignment(side, seed), &mut Rng::with_seed(!seed));
    let [supplies, demands] = [(); 2].map(|()| uneven(rng, matrix.side, 100));
    MatrixInstance { masses: Some(Masses { supplies, demands }), ..matrix }
}

/// Moving one smooth image of `width` by `width` pixels onto another.
pub fn images(width: usize, seed: u64) -> MatrixInstance {
    let (width, rng) = (width.max(1), &mut Rng::with_seed(seed));
    let side = width * width;
    let pixels: Vec<_> = (0..side).map(|at| ((at / width) as i64, (at % width) as i64)).collect();
    let [supplies, demands] = [(); 2].map(|()| {
        let shades = waves(rng, width, width as f64 / 3.0).into_iter().map(f64::exp);
        apportion(100_000 * side as i64, &shades.collect::<Vec<_>>())
    });
    let masses = Some(Masses { supplies, demands });
    MatrixInstance { side, costs: squared_distances(&pixels, &pixels), masses }
}

/// Tracks and detections: each is near one of the other kind, and far pairs are priced out.
pub(super) fn gated(side: usize, seed: u64) -> MatrixInstance {
    let (side, rng) = (side.max(1), &mut Rng::with_seed(seed));
    let field = 60 * (side.isqrt() as i64 + 1);
    let tracks: Vec<_> = (0..side).map(|_| (rng.i64(0..field), rng.i64(0..field))).collect();
    let order = shuffled(rng, 0..side).into_iter().map(|track| tracks[track]);
    let seen: Vec<_> = order.map(|(x, y)| (x + rng.i64(-35..=35), y + rng.i64(-35..=35))).collect();
    let gate = |cost| if cost < 4000 { cost } else { 100_000 };
    let costs = squared_distances(&tracks, &seen).into_iter().map(gate).collect();
    MatrixInstance { side, costs, masses: None }
}

/// A map of hills that cost 1 to 9 to enter, and scattered walls of 0. Its border is free of walls.
pub(super) fn terrain(side: usize, seed: u64) -> MatrixInstance {
    let (side, rng) = (side.max(2), &mut Rng::with_seed(seed));
    let is_inner = |at: usize| [at % side, at / side].iter().all(|x| (1..side - 1).contains(x));
    let hills = waves(rng, side, 40.0).into_iter().enumerate();
    let cost = |(at, height): (usize, f64)| {
        i64::from(!is_inner(at) || rng.u8(..5) > 0) * ((2.0 + 2.0 * height) as i64).clamp(1, 9)
    };
    MatrixInstance { side, costs: hills.map(cost).collect(), masses: None }
}

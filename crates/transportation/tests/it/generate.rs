//! Random problems, rich in ties, zeros, parallel routes and extremes.

use std::ops::RangeInclusive;

use arcwise_transportation::{Costs, Metric, Number, Route, Sense, Shortage, Transport};
use fastrand::Rng;
use quickcheck::{Gen, QuickCheck};

/// Runs a property on `count` seeds, the same ones every time.
pub(crate) fn for_seeds(count: u64, property: fn(u64)) {
    QuickCheck::new().rng(Gen::from_size_and_seed(100, 6)).tests(count).quickcheck(property);
}

pub(crate) fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

pub(crate) fn sense(rng: &mut Rng) -> Sense {
    pick(rng, &[Sense::Minimize, Sense::Maximize])
}

/// Draws one number.
pub(crate) type Draw<N> = fn(&mut Rng) -> N;

pub(crate) const SMALL: Draw<i64> = |rng| rng.i64(-3..6);
pub(crate) const FEW: Draw<i64> = |rng| rng.i64(0..4);
pub(crate) const WIDE: Draw<i64> = |rng| rng.i64(-1000..1_000_000);
pub(crate) const EXTREME: Draw<i64> = |rng| pick(rng, &[i64::MIN, -1, 0, 1, 2, i64::MAX]);
pub(crate) const TENTHS: Draw<f64> = |rng| f64::from(rng.u8(0..8)) / 10.0;
pub(crate) const SPREAD: Draw<f64> =
    |rng| rng.f64() * pick(rng, &[0.0, 5e-324, 1e-200, 1e-17, 1.0, 1.0, 1e18, 1e140]);

/// Sums that tie but for their last bit, or for a term 200 powers of ten smaller.
pub(crate) const NEAR_TIES: Draw<f64> = |rng| match f64::from(rng.u8(0..4)) {
    0.0 => pick(rng, &[0.0, 1e-200, 2e-200, 3e-200]),
    whole => pick(rng, &[whole.next_down(), whole, whole, whole.next_up()]),
};
pub(crate) const ALL_EXPONENTS: Draw<f64> = |rng| 10_f64.powf(600.0 * rng.f64() - 300.0);
/// The same, but small enough for products to be finite.
pub(crate) const UP_TO_ONE: Draw<f64> = |rng| 10_f64.powf(-300.0 * rng.f64());
pub(crate) const HUGE: Draw<i128> =
    |rng| (rng.i128(0..4) << pick(rng, &[0, 70, 110])) + rng.i128(0..3);

/// A table in any form but points, with some routes forbidden or none.
pub(crate) fn costs<C: Number>(
    rng: &mut Rng,
    sides: RangeInclusive<usize>,
    cost: Draw<C>,
) -> Costs<'static, C> {
    let rows = rng.usize(sides.clone());
    let columns = if rng.bool() { rows } else { rng.usize(sides) };
    let allowed = pick(rng, &[1.0, 1.0, 0.7, 3.0 / columns.max(6) as f64]);
    let cells: Vec<_> =
        (0..rows * columns).map(|_| (rng.f64() < allowed).then(|| cost(rng))).collect();
    match rng.u8(..4) {
        0 => {
            Costs::from_fn(rows, columns, move |row, column| cells[row * columns + column]).unwrap()
        }
        1 => {
            let mut routes = Vec::new();
            for (at, cell) in cells.into_iter().enumerate() {
                let twin = cell.filter(|_| rng.u8(..6) == 0).map(|_| cost(rng));
                routes
                    .extend(cell.into_iter().chain(twin).map(|x| (at / columns, at % columns, x)));
            }
            if rng.bool() {
                rng.shuffle(&mut routes);
            }
            Costs::sparse(rows, columns, routes).unwrap()
        }
        _ => {
            let values: Vec<C> = cells.iter().map(|cell| cell.unwrap_or_default()).collect();
            let mut costs = matrix(rng, rows, columns, values);
            for at in (0..cells.len()).filter(|&at| cells[at].is_none()) {
                costs.forbid((at / columns, at % columns)).unwrap();
            }
            costs
        }
    }
}

/// Row-major `values` in any layout.
fn matrix<C: Number>(
    rng: &mut Rng,
    rows: usize,
    columns: usize,
    values: Vec<C>,
) -> Costs<'static, C> {
    if rng.bool() {
        return Costs::dense(rows, columns, values).unwrap();
    }
    let strides = pick(rng, &[[1, rows], [columns + 3, 1], [2, 2 * rows + 1]]);
    let mut cells = vec![C::default(); rows * strides[0] + columns * strides[1]];
    for (at, value) in values.into_iter().enumerate() {
        cells[at / columns * strides[0] + at % columns * strides[1]] = value;
    }
    Costs::strided(rows, columns, strides, cells).unwrap()
}

/// Distances between clouds: as points, or as a matrix with some cells forbidden or none.
pub(crate) fn geometric(rng: &mut Rng, sides: RangeInclusive<usize>) -> Costs<'static, f64> {
    let (dimensions, rows) = (rng.usize(1..4), rng.usize(sides.clone()));
    let columns = if rng.bool() { rows } else { rng.usize(sides) };
    let coordinate = pick::<Draw<f64>>(rng, &[Rng::f64, TENTHS, |rng| rng.u8(..).into()]);
    let [sources, sinks] = [rows, columns]
        .map(|count| (0..count * dimensions).map(|_| coordinate(rng)).collect::<Vec<_>>());
    let points = Costs::points(dimensions, &sources, &sinks, pick(rng, Metric::ALL)).unwrap();
    if rng.bool() {
        return points;
    }
    let forbidden = pick(rng, &[0.0, 0.0, 0.3]);
    let cells = (0..rows * columns).map(|at| match rng.f64() < forbidden {
        true => f64::INFINITY,
        false => points.cost((at / columns, at % columns)).unwrap(),
    });
    Costs::dense(rows, columns, cells.collect::<Vec<_>>()).unwrap()
}

pub(crate) fn routes<C: Number>(costs: &Costs<'_, C>) -> Vec<(Route, usize, usize, C::Wide)> {
    let from = |row| costs.routes_from(row).map(move |(route, at, cost)| (route, row, at, cost));
    (0..costs.rows()).flat_map(from).collect()
}

/// A problem on `costs` with any mix of features.
pub(crate) fn problem<C: Number, A: Number>(
    rng: &mut Rng,
    costs: Costs<'static, C>,
    cost: Draw<C>,
    amount: Draw<A>,
) -> Transport<'static, C, A> {
    let (rows, columns, routes) = (costs.rows(), costs.columns(), routes(&costs));
    let supplies: Vec<A> = (0..rows).map(|_| amount(rng)).collect();
    let mut demands: Vec<A> = (0..columns).map(|_| amount(rng)).collect();
    if rows == columns && rng.bool() {
        demands.clone_from(&supplies);
        rng.shuffle(&mut demands);
    }
    let shortage = pick(rng, &[Shortage::Refused, Shortage::Minimal, Shortage::Priced]);
    let problem = Transport::new(costs, supplies, demands).unwrap();
    let mut problem = problem.with_sense(sense(rng)).with_shortage(shortage);
    for column in 0..columns * usize::from(rng.bool()) {
        // A negative penalty is refused.
        problem.set_penalty(column, cost(rng)).ok();
    }
    let limited = pick(rng, &[0.0, 0.0, 0.3, 1.0]);
    for (route, ..) in routes {
        if rng.f64() < limited {
            problem.set_capacity(route, amount(rng)).unwrap();
        }
    }
    for _ in 0..pick(rng, &[0, 0, 1, 3]).min(rows).min(columns) {
        // So is a second point on one row or column.
        problem.add_transshipment(rng.usize(..rows), rng.usize(..columns)).ok();
    }
    problem
}

//! Columns, grids and totals lose nothing.

use arcwise_graph_core::Column;
use arcwise_graph_core::machinery::{
    Big, FixedPoint, Kind, Overflow, Parts, Scalar, Width, Word, dot, sum,
};

use crate::holds;

fn finite_floats(bits: Vec<u64>) -> Vec<f64> {
    let spread =
        bits.into_iter().map(|bits| f64::from_bits(bits.wrapping_mul(0x9e37_79b9_7f4a_7c15)));
    spread.filter(|x| x.is_finite()).chain([5e-324, -0.0, 1.0]).collect()
}

#[test]
fn a_column_keeps_its_values_as_it_widens() {
    fn property(small: Vec<i8>, middle: Vec<i64>, large: Vec<i128>) -> bool {
        let all = small.into_iter().map(i128::from).chain(middle.into_iter().map(i128::from));
        let all: Vec<i128> = all.chain(large).collect();
        all.iter().copied().collect::<Column<i128>>().iter().eq(all)
    }
    holds(property as fn(_, _, _) -> _);
}

#[test]
fn floats_of_any_spread_survive_the_grid() {
    fn property(bits: Vec<u64>) -> bool {
        let column: Column<f64> = finite_floats(bits).into_iter().chain([f64::MAX]).collect();
        let grid = FixedPoint::of(column.parts());
        grid.values(grid.words::<Big>(column.parts()).into_owned()).as_ref() == Ok(column.parts())
    }
    holds(property as fn(_) -> _);
}

#[test]
fn a_sum_on_the_grid_rounds_as_the_hardware_does_and_keeps_the_rest() {
    fn property(bits: Vec<u64>, nearby: i64) -> bool {
        let floats = finite_floats(bits);
        [(floats[0], floats[1]), (floats[0], floats[0] * 1e-19 * nearby as f64)].iter().all(
            |&(a, b)| {
                let grid = FixedPoint::of_floats([a, b]);
                let lane = |x| grid.word::<Big>(Scalar::Float(x));
                let Ok(total) = grid.values(vec![lane(a) + lane(b)]) else {
                    return (a + b).is_infinite();
                };
                let rebuilt =
                    total.float_parts(0).fold(<Big as Word>::ZERO, |sum, x| sum + lane(x));
                total.get(0) == Scalar::Float(a + b) && rebuilt == lane(a) + lane(b)
            },
        )
    }
    holds(property as fn(_, _) -> _);
}

#[test]
fn whole_floats_get_narrow_lanes() {
    let grid = FixedPoint::of_floats([3e6, -0.25, 0.0]);
    assert_eq!((grid.exponent(), grid.bits()), (-2, 24));
    assert_eq!((grid.width(7), grid.width(8)), (Width::I32, Width::I64));
}

#[test]
fn totals_are_exact_or_refused() {
    let ints = |values: &[i128]| values.iter().copied().collect::<Column<i128>>();
    let floats = |values: &[f64]| values.iter().copied().collect::<Column<f64>>();
    assert_eq!(sum(ints(&[i128::MAX, 5, -9]).parts()), Ok(Scalar::Int(i128::MAX - 4)));
    assert_eq!(sum(ints(&[i128::MAX, 1]).parts()), Err(Overflow(Kind::Int)));
    assert_eq!(sum(floats(&[1e300, 1e-300, -1e300]).parts()), Ok(Scalar::Float(1e-300)));
    assert_eq!(sum(floats(&[f64::MAX, f64::MAX, 1.0]).parts()), Err(Overflow(Kind::Float)));
    let costs = ints(&[(1 << 100) + 1, -(1 << 100)]);
    assert_eq!(dot(costs.parts(), floats(&[0.5, 0.5]).parts()), Ok(Scalar::Float(0.5)));
    assert_eq!(dot(costs.parts(), ints(&[1 << 30, 0]).parts()), Err(Overflow(Kind::Int)));
}

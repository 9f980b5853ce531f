//! Columns, fixed-point formats and totals lose nothing.

use arcwise_graph_core::Column;
use arcwise_graph_core::machinery::{
    Exact, ExactSum, FixedPoint, Kind, Overflow, Parts, Scalar, dot, split, sum,
};
use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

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
fn floats_of_any_spread_survive_as_exact_numbers() {
    fn property(bits: Vec<u64>) -> bool {
        let column: Column<f64> = finite_floats(bits).into_iter().chain([f64::MAX]).collect();
        let exact: Vec<Exact> = column.iter().map(Exact::from).collect();
        Exact::values(Kind::Float, &exact).as_ref() == Ok(column.parts())
    }
    holds(property as fn(_) -> _);
}

#[test]
fn an_exact_sum_rounds_as_the_hardware_does_and_keeps_the_rest() {
    fn property(bits: Vec<u64>, nearby: i64) -> bool {
        let floats = finite_floats(bits);
        [(floats[0], floats[1]), (floats[0], floats[0] * 1e-19 * nearby as f64)].iter().all(
            |&(a, b)| {
                let Ok(total) = Exact::values(Kind::Float, [&(Exact::from(a) + &b.into())]) else {
                    return (a + b).is_infinite();
                };
                let rebuilt: IBig = total.float_parts(0).map(units).sum();
                total.get(0) == Scalar::Float(a + b) && rebuilt == units(a) + units(b)
            },
        )
    }
    holds(property as fn(_, _) -> _);
}

#[test]
fn words_and_floats_convert_both_ways() {
    fn property(words: Vec<i64>, exponent: i16) -> bool {
        let format = FixedPoint::new(Kind::Float, i32::from(exponent).rem_euclid(2000) - 1074, 63);
        let values = format.values(words.clone()).unwrap();
        words.into_iter().enumerate().all(|(at, word)| {
            let coarse = format.coarsened(40);
            let (value, exact) = (values.get(at), Exact::from(values.get(at)));
            Exact::at(&values, at) == format.exact(word)
                && i128::from(coarse.floor(value)) == exact.floor(coarse.exponent())
                && i128::from(coarse.ceil(value)) == -(-exact).floor(coarse.exponent())
        })
    }
    holds(property as fn(_, _) -> _);
}

#[test]
fn whole_floats_get_narrow_words() {
    let format = FixedPoint::of_floats([3e6, -0.25, 0.0]);
    assert_eq!((format.exponent(), format.bits()), (-2, 24));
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

/// A float in units of the smallest one.
fn units(value: f64) -> IBig {
    let (odd, exponent) = split(value);
    IBig::from(odd) << (exponent + 1074) as usize
}

#[test]
fn exact_sums_agree_with_big_integers() {
    fn property(bits: Vec<u64>, spread: u16, unit: i16) -> bool {
        // Exponents close together make carries and cancellations, and far apart make gaps.
        let spread = u64::from(spread) % [3, 70, 200, 2046][bits.len() % 4] + 1;
        let float =
            |x: f64| f64::from_bits(x.to_bits() & !(0x7ff << 52) | (x.to_bits() % spread) << 52);
        let floats: Vec<f64> = finite_floats(bits).into_iter().map(float).collect();
        let terms = floats.iter().copied().chain(floats.iter().step_by(2).map(|x| -x));
        let (mut exact, mut long, mut big) = (Exact::ZERO, ExactSum::default(), IBig::ZERO);
        let unit = (i32::from(unit).rem_euclid(spread as i32 + 60)) as usize;
        terms.into_iter().all(|term| {
            let before = exact.clone();
            exact += &term.into();
            long.add(term);
            big += units(term);
            let stored = Exact::values(Kind::Float, [&exact]).unwrap();
            let floor = (&big >> unit).clamp(i128::MIN.into(), i128::MAX.into());
            let error = |float: f64| (units(float) - &big).unsigned_abs();
            let nearest = exact.nearest();
            stored.float_parts(0).map(units).sum::<IBig>() == big
                && error(nearest) <= error(nearest.next_up()).min(error(nearest.next_down()))
                && IBig::from(exact.floor(unit as i32 - 1074)) == floor
                && exact.top().map_or(0, |top| top + 1074) == (&big).unsigned_abs().bit_len() as i32
                && exact.partial_cmp(&before) == term.partial_cmp(&0.0)
                && (nearest, exact.clone()) == (long.total().unwrap(), long.exact())
        })
    }
    holds(property as fn(_, _, _) -> _);
}

#[test]
fn many_terms_at_once_add_up_as_they_do_singly() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..400 {
        let (lowest, spread) = (random.i32(-1074..900), random.choice([1, 30, 34, 90]).unwrap());
        let offset = random.choice([0.0, 0.5, 1.0]).unwrap();
        let term =
            |_| (random.f64() - offset) * 2_f64.powf((lowest + random.i32(0..spread)).into());
        let terms = Vec::from_iter((0..600).map(term));
        let mut sum = ExactSum::default();
        sum.add_all(&terms);
        let exact: Exact = terms.iter().map(|&term| term.into()).sum();
        assert_eq!((sum.total(), sum.exact()), (Ok(exact.nearest()), exact));
    }
}

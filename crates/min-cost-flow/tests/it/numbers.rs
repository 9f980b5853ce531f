//! Every number type, at its extremes.

use arcwise_min_cost_flow::{Cause, FlowArc, SolveError, SupplyRule, min_cost_flow};
use fastrand::Rng;

use crate::generate::{Status, build, converted, for_seeds, network, solved};

fn scaled<T>(status: Status<i128>, scale: impl Fn(i128) -> T) -> Status<T> {
    match status {
        Status::Optimal(cost) => Status::Optimal(scale(cost)),
        Status::Infeasible => Status::Infeasible,
        Status::Unbounded => Status::Unbounded,
    }
}

#[test]
fn scaling_the_numbers_scales_the_cost_in_every_word() {
    for_seeds(400, |seed| {
        let mut random = Rng::with_seed(seed);
        let plain = network(&mut random, 7);
        let cost_shift = random.u32(..112);
        let amount_shift = random.u32(..112 - cost_shift);
        let wide =
            converted(&plain, |x| i128::from(x) << cost_shift, |x| i128::from(x) << amount_shift);
        let expected = solved(&plain);
        assert_eq!(solved(&wide), scaled(expected, |cost| cost << (cost_shift + amount_shift)));

        let unit = 2_f64.powi(random.i32(-900..900));
        let floats = converted(&plain, |x| x as f64 * unit, |x| x as f32 / 8.0);
        assert_eq!(solved(&floats), scaled(expected, |cost| cost as f64 * unit / 8.0));
    });
}

#[test]
fn costs_at_the_edge_of_each_word_do_not_wrap() {
    for_seeds(600, |seed| {
        let mut random = Rng::with_seed(seed);
        let plain = network(&mut random, 12);
        let edge =
            [i32::MAX.into(), i64::MAX][random.usize(..2)] / (2 * (plain.node_count() as i64 + 4));
        let edge = edge >> random.u32(..3);
        solved(&converted(&plain, |x| if x < 1 { -edge } else { edge - x / 8 }, |x| x));
    });
}

#[test]
fn narrow_and_unsigned_types_give_wide_totals() {
    let network = build(&[i8::MAX, -i8::MAX], &[(0, 1, FlowArc::new(u8::MAX))]);
    assert_eq!(solved(&network), Status::Optimal(127 * 255));
    let forced = FlowArc::new(i16::MIN).with_lower(u64::MAX).with_capacity(u64::MAX);
    let network = build(&[0, 0], &[(0, 1, forced), (1, 0, FlowArc::new(0))]);
    assert_eq!(solved(&network), Status::Optimal(i128::from(u64::MAX) * -32768));
}

#[test]
fn i128_extremes_are_exact_or_refused() {
    let network = build(&[i128::MAX, -i128::MAX], &[(0, 1, FlowArc::new(-1_i128))]);
    assert_eq!(solved(&network), Status::Optimal(-i128::MAX));
    let network =
        build(&[1, -1], &[(0, 1, FlowArc::new(i128::MAX)), (0, 1, FlowArc::new(i128::MAX - 1))]);
    assert_eq!(solved(&network), Status::Optimal(i128::MAX - 1));
    let network = build(&[2, -2], &[(0, 1, FlowArc::new(i128::MAX))]);
    let Err(SolveError::Invalid(error)) = min_cost_flow(&network) else { panic!("no overflow") };
    assert_eq!(error.cause(), Cause::Overflow);
}

#[test]
fn unused_arcs_of_the_largest_cost_do_not_overflow_the_potentials() {
    let plain = [(0, 1, 9), (1, 2, 9), (2, 3, 9), (3, 5, 9), (4, 5, 1)];
    let plain = build(&[0, 0, 0, 0, 2, -2], &plain.map(|(u, v, cost)| (u, v, FlowArc::new(cost))));
    let floats = converted(&plain, |x| if x == 9 { f64::MAX } else { 0.5 }, |x| x);
    assert_eq!(solved(&floats), Status::Optimal(1.0));
    let integers = converted(&plain, |x| if x == 9 { i128::MAX } else { 1 }, |x| x);
    assert_eq!(solved(&integers), Status::Optimal(2));
}

#[test]
fn floats_of_any_spread_are_proved_exactly() {
    for_seeds(150, |seed| {
        let mut random = Rng::with_seed(seed);
        let plain = network(&mut random, 6);
        let scales = [1e300, 1e-300, 1e30, 0.1, 5e-324];
        solved(&converted(&plain, |x| x as f64 * scales[random.usize(..5)], |x| x));
    });
    let arcs = [1e300, 3e-300, 2e-300].map(|cost| (0, 1, FlowArc::new(cost)));
    assert_eq!(solved(&build(&[1, -1], &arcs)), Status::Optimal(2e-300));
}

#[test]
fn decimal_amounts_are_proved_within_their_rounding() {
    for_seeds(1500, |seed| {
        let plain = network(&mut Rng::with_seed(seed), 7);
        solved(&converted(&plain, |x| x, |x| x as f64 / 10.0));
        solved(&converted(&plain, |x| x, |x| x as f32 / 3.0));
    });
}

#[test]
fn supplies_that_balance_up_to_rounding_are_feasible() {
    let arcs = [(0, 2, FlowArc::new(1)), (1, 2, FlowArc::new(1))];
    for rule in [SupplyRule::Exact, SupplyRule::AtMost] {
        for supplies in [[0.1, 0.2, -0.3], [0.1, 0.7, -0.8]] {
            let mut network = build(&supplies, &arcs);
            network.set_supply_rule(rule);
            assert!(solved(&network).is_close_to(&Status::Optimal(-supplies[2])));
        }
    }
    assert_eq!(solved(&build(&[0.1, 0.2, -0.300001], &arcs)), Status::Infeasible);
}

#[test]
fn rounding_is_corrected_where_it_arose_and_buys_nothing() {
    let arc = |tail, head, cost| (tail, head, FlowArc::new(cost));
    let mut arcs = vec![arc(0, 2, 0.0), arc(1, 2, 0.0), arc(3, 4, 0.0), arc(2, 3, 1e30)];
    assert_eq!(solved(&build(&[0.1, 0.2, -0.3, 1e6, -1e6], &arcs)), Status::Optimal(0.0));

    // The first part needs slack. The second could save 4e14 by using its own, and must not.
    arcs.splice(2.., [arc(3, 4, 1e30), arc(5, 6, -1e30)]);
    let network = build(&[0.1, 0.2, -0.3, 1.0, -1.0, 1.0, -1.0], &arcs);
    assert_eq!(solved(&network), Status::Optimal(0.0));
}

#[test]
fn a_large_supply_does_not_excuse_a_small_one() {
    let network = build(&[1e18, -1e18, 1e-3, -1e-3], &[(0, 1, FlowArc::new(1))]);
    assert_eq!(solved(&network), Status::Infeasible);
}

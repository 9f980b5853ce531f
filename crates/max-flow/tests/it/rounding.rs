//! Capacities that fit no word: the answer is exact, and takes the rounds that it should.

use arcwise_max_flow::{Bounds, FlowNetwork, Number, Solver};
use arcwise_verify::max_flow::check;
use fastrand::Rng;

use crate::networks::{any_exponent, for_seeds, from_arcs, near_tie};

/// Solves and checks, and returns the rounds of refinement.
#[track_caller]
fn rounds<A: Number>(network: FlowNetwork<A>) -> u32 {
    let mut solver = Solver::new(network);
    let outcome = solver.solve();
    assert_eq!(check(solver.problem(), &outcome), Ok(()));
    solver.statistics().unwrap().rounds()
}

/// A square image, in which each pixel has an arc from the source or one to the sink.
fn image<A: Number>(
    rng: &mut Rng,
    between: fn(&mut Rng) -> A,
    terminal: fn(&mut Rng) -> A,
) -> FlowNetwork<A> {
    let (side, mut arcs) = (rng.usize(8..20), Vec::new());
    for node in 2..2 + side * side {
        for next in [node + 1, node + side] {
            arcs.extend([(node, next, between(rng)), (next, node, between(rng))]);
        }
        arcs.push(if rng.bool() { (0, node, terminal(rng)) } else { (node, 1, terminal(rng)) });
    }
    from_arcs(arcs)
}

fn full_precision(rng: &mut Rng) -> f64 {
    (-8.0 * rng.f64()).exp()
}

#[test]
fn full_precision_without_ties_needs_no_second_solve() {
    for_seeds(20, |seed| {
        assert_eq!(rounds(image(&mut seed.rng(), full_precision, full_precision)), 0);
    });
}

#[test]
fn huge_capacities_at_the_terminals_cost_no_precision() {
    for_seeds(20, |seed| {
        let huge = |rng: &mut Rng| [1e30, f64::INFINITY, 0.3][rng.usize(..3)];
        assert_eq!(rounds(image(&mut seed.rng(), full_precision, huge)), 0);
    });
}

#[test]
fn a_huge_capacity_may_be_cut_after_all() {
    let small = (0..20).map(|_| (2, 1, 0.1));
    let network = from_arcs(small.chain([(0, 2, 1e200), (2, 3, 3e100), (3, 1, 4e100)]));
    rounds(network);
}

#[test]
fn a_tie_is_broken_by_a_tiny_value_in_one_round() {
    let network =
        from_arcs([(0, 2, 1.0), (2, 3, 1.0), (3, 1, 1.0), (0, 2, 1e-200), (3, 1, 2e-200)]);
    assert_eq!(rounds(network), 1);
}

#[test]
fn near_ties_skip_the_exponents_without_digits() {
    for_seeds(40, |seed| {
        let rounds = rounds(image(&mut seed.rng(), near_tie, near_tie));
        assert!(rounds <= 4, "{rounds}");
    });
}

#[test]
fn each_round_gains_nearly_a_word_of_exponents() {
    for_seeds(10, |seed| {
        let rounds = rounds(image(&mut seed.rng(), any_exponent, any_exponent));
        assert!((1..2000 / 40).contains(&rounds), "{rounds}");
    });
}

#[test]
fn integers_past_a_word_are_refined_too() {
    let amount = |rng: &mut Rng| (rng.i128(1..3) << 100) + rng.i128(0..5);
    let all = (0..20).map(|seed| rounds(image(&mut Rng::with_seed(seed), amount, amount)));
    assert_eq!(all.max(), Some(1));
}

#[test]
fn many_parallel_arcs_do_not_overflow_their_slots() {
    let bundle = (0..3000).map(|at| (2, 3, Bounds::new(1.0 - f64::from(at) * 1e-16)));
    let ends = [(0, 2, Bounds::unlimited()), (3, 1, Bounds::new(1e4)), (3, 2, Bounds::new(1e-30))];
    rounds(from_arcs(bundle.chain(ends)));
}

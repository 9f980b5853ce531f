//! Cost scaling on its own, with no simplex pass after it to cover for a fault.

use arcwise_graph_core::Limits;
use arcwise_graph_core::machinery::{Watch, Word};
use fastrand::Rng;

use super::schedule::Tuning;
use super::solve_tuned;
use crate::methods::problem::{Optimum, Problem, magnitude};

/// The default, then schedules that fix boldly and accept no violation, never refine early, or refine
/// after every phase.
fn tunings() -> [Tuning; 4] {
    let usual = Tuning::default();
    [
        usual,
        Tuning { threshold_bits: 0, violation_bits: 1, ..usual },
        Tuning { step_bits: 1, threshold_bits: 0, refinement_bits: u32::MAX, ..usual },
        Tuning { step_bits: 7, refinement_bits: 0, ..usual },
    ]
}

/// A network built round a feasible flow. Heads lie at most `span` from their tails.
fn feasible<L: Word>(
    rng: &mut Rng,
    (nodes, arcs, span): (usize, usize, usize),
    cost: impl Fn(&mut Rng) -> L,
    amount: impl Fn(&mut Rng) -> L,
) -> Problem<'static, L> {
    let mut supplies = vec![L::ZERO; nodes];
    let (mut tails, mut heads, mut costs, mut capacities) = (vec![], vec![], vec![], vec![]);
    let idle_share = rng.f64();
    for _ in 0..arcs {
        let tail = rng.usize(..nodes);
        let head = rng.usize(tail.saturating_sub(span)..nodes.min(tail + span + 1));
        let flow = if rng.f64() < idle_share { L::ZERO } else { amount(rng) };
        supplies[tail] += flow;
        supplies[head] -= flow;
        tails.push(tail as u32);
        heads.push(head as u32);
        costs.push(cost(rng));
        capacities.push(flow + amount(rng));
    }
    Problem {
        tails: tails.into(),
        heads: heads.into(),
        costs: costs.into(),
        capacities: capacities.into(),
        supplies: supplies.into(),
    }
}

fn solve<L: Word>(problem: &Problem<'_, L>, tuning: Tuning) -> Option<Optimum<L>> {
    solve_tuned(&mut problem.to_owned(), tuning, &mut Watch::start(&Limits::default(), "").unwrap())
        .unwrap()
}

fn assert_optimal<L: Word>(problem: &Problem<'_, L>, tuning: Tuning) {
    let Optimum { flows, potentials } = solve(problem, tuning).expect("a feasible flow");
    let mut excesses = problem.supplies.to_vec();
    for (arc, &flow) in flows.iter().enumerate() {
        let ((tail, head), capacity) = (problem.ends(arc), problem.capacities[arc]);
        let reduced = problem.costs[arc] - potentials[tail] + potentials[head];
        assert!((L::ZERO..=capacity).contains(&flow));
        assert!(reduced <= L::ZERO || flow == L::ZERO);
        assert!(reduced >= L::ZERO || flow == capacity);
        excesses[tail] -= flow;
        excesses[head] += flow;
    }
    assert!(excesses.iter().all(|&excess| excess == L::ZERO));
    let largest = problem.costs.iter().copied().map(magnitude).max().unwrap_or_default();
    let bound = largest * L::from_i128(problem.node_count() as i128);
    assert!(potentials.into_iter().all(|potential| magnitude(potential) <= bound));
}

#[test]
fn every_schedule_ends_with_exact_potentials() {
    let rng = &mut Rng::with_seed(7);
    for round in 0..600 {
        let nodes = rng.usize(1..if round % 10 == 0 { 600 } else { 30 });
        let shape = (nodes, rng.usize(..6 * nodes), [2, 5, nodes][round % 3]);
        let (dearest, widest) = (1 << rng.u32(..28), 1 << rng.u32(..20));
        let cheapest = if rng.bool() { 0 } else { -dearest / rng.i64(1..9) };
        let problem =
            feasible(rng, shape, |rng| rng.i64(cheapest..dearest), |rng| rng.i64(0..=widest));
        tunings().into_iter().for_each(|tuning| assert_optimal(&problem, tuning));
    }
}

#[test]
fn a_few_huge_costs_are_right_whether_or_not_they_are_needed() {
    let rng = &mut Rng::with_seed(12);
    for round in 0..200 {
        let huge = (1 << rng.u32(10..50)) * [1, -1][round % 2];
        let cost = |rng: &mut Rng| rng.i64(0..50) + if rng.u8(..12) == 0 { huge } else { 0 };
        let shape = (rng.usize(1..60), rng.usize(..300), 9);
        assert_optimal(&feasible(rng, shape, cost, |rng| rng.i64(0..9)), Tuning::default());
    }
}

#[test]
fn values_at_the_edge_of_each_word_do_not_overflow() {
    let rng = &mut Rng::with_seed(8);
    for cost_bits in [0, 30, 31, 32, 45, 46, 55, 56] {
        for amount_bits in [1, 27, 28, 30, 31, 32, 53] {
            let near = |bits: u32, rng: &mut Rng| ((1 << bits) - rng.i64(1..9)).max(0);
            let cost = |rng: &mut Rng| near(cost_bits, rng) * rng.i64(-1..2);
            let problem = feasible(rng, (40, 90, 3), cost, |rng| near(amount_bits, rng));
            assert_optimal(&problem, Tuning::default());
        }
    }
}

#[test]
fn a_long_dear_path_fills_the_price_word() {
    for (nodes, cost_bits) in [(8191, 31), (8192, 31), (16_000, 29)] {
        let mut supplies = vec![0_i64; nodes];
        (supplies[0], supplies[nodes - 1]) = (3, -3);
        let problem = Problem {
            tails: (1..nodes as u32).map(|node| node - 1).collect(),
            heads: (1..nodes as u32).collect(),
            costs: vec![(1 << cost_bits) - 1; nodes - 1].into(),
            capacities: vec![5; nodes - 1].into(),
            supplies: supplies.into(),
        };
        assert_optimal(&problem, Tuning::default());
    }
}

#[test]
fn infeasible_means_that_some_node_set_is_stranded() {
    let rng = &mut Rng::with_seed(9);
    let mut infeasible = 0;
    for _ in 0..500 {
        let shape = (rng.usize(2..8), rng.usize(..20), 7);
        let mut problem = feasible(rng, shape, |rng| rng.i32(-9..99), |rng| rng.i32(0..4));
        let extra = rng.i32(0..5);
        problem.supplies.to_mut()[0] += extra;
        problem.supplies.to_mut()[1] -= extra;
        let is_stranded = |set: usize| {
            let has = |node: usize| set >> node & 1 == 1;
            let leaves = |&arc: &usize| has(problem.ends(arc).0) && !has(problem.ends(arc).1);
            let supply: i32 =
                (0..shape.0).filter(|&at| has(at)).map(|at| problem.supplies[at]).sum();
            supply > (0..shape.1).filter(leaves).map(|arc| problem.capacities[arc]).sum()
        };
        if (0..1 << shape.0).any(is_stranded) {
            infeasible += 1;
            assert!(solve(&problem, Tuning::default()).is_none());
        } else {
            assert_optimal(&problem, Tuning::default());
        }
    }
    assert!((100..400).contains(&infeasible));
}

#[test]
fn one_unit_too_many_for_a_large_network_is_noticed() {
    let rng = &mut Rng::with_seed(10);
    let mut problem = feasible(rng, (3000, 15_000, 9), |rng| rng.i64(0..999), |rng| rng.i64(0..99));
    let crosses = |&arc: &usize| problem.tails[arc] < 1500 && problem.heads[arc] >= 1500;
    let room: i64 = (0..15_000).filter(crosses).map(|arc| problem.capacities[arc]).sum();
    let extra = room + 1 - problem.supplies[..1500].iter().sum::<i64>();
    for (side, sign) in problem.supplies.to_mut().chunks_mut(1500).zip([1, -1]) {
        (0..extra as usize).for_each(|unit| side[unit % 1500] += sign);
    }
    assert!(solve(&problem, Tuning::default()).is_none());
}

#[test]
fn a_node_among_dead_ends_does_not_hold_up_the_others() {
    let rng = &mut Rng::with_seed(11);
    let mut problem = feasible(rng, (900, 4000, 900), |rng| rng.i64(0..99), |rng| rng.i64(0..99));
    // The first node served can only send to the second, which leads nowhere.
    problem.tails.to_mut().iter_mut().chain(problem.heads.to_mut()).for_each(|end| *end += 2);
    problem.supplies.to_mut().splice(..0, [1, 0]);
    problem.supplies.to_mut()[2] -= 1;
    (problem.tails.to_mut()[0], problem.heads.to_mut()[0]) = (0, 1);
    problem.capacities.to_mut()[0] = 5;
    assert!(solve(&problem, Tuning::default()).is_none());
}

#[test]
fn the_empty_network_is_optimal() {
    assert_optimal(&feasible(&mut Rng::with_seed(1), (0, 0, 0), |_| 0, |_| 0), Tuning::default());
}

//! Numbers that fit no word: ties that only the last bit breaks, and every spread of exponents.

use std::f64::consts::PI;

use arcwise_min_cost_flow::{
    Algorithm, FlowArc, Network, Options, SolveError, Solver, SupplyRule, explain, max_delivery,
    min_cost_flow, min_cost_max_flow,
};
use arcwise_verify::min_cost_flow::{
    check, check_capacity_values, check_cost_ranges, check_delivery, check_max_flow,
};
use fastrand::Rng;

use crate::generate::{Status, build, converted, network, proved, solved};
use crate::outcomes::long_solve;

type Floats = Network<f64, f64>;

/// A small multiple of an irrational number, or a float next to it.
fn near_tie(random: &mut Rng, whole: i64) -> f64 {
    let value = whole as f64 * PI / 1000.0;
    [value, value.next_up(), value.next_down()][random.usize(..3)]
}

/// A positive number: one of a few that repeat, or any between 1e-300 and 1e`top`.
fn spread(random: &mut Rng, top: i32) -> f64 {
    match random.u8(..4) {
        0 => [1e-300, 1e-200, 0.1, 0.2, 0.3, 1e7][random.usize(..6)],
        _ => (1.0 + random.f64()) * 10_f64.powi(random.i32(-300..top)),
    }
}

fn spread_arc(random: &mut Rng, [costs, amounts]: [i32; 2]) -> FlowArc<f64, f64> {
    let arc =
        FlowArc::new(spread(random, costs) * [1.0, 1.0, 1.0, 1.0, 0.0, -1.0][random.usize(..6)]);
    match random.u8(..12) {
        0 => arc.with_lower(-spread(random, amounts)).with_capacity(spread(random, amounts)),
        1 => arc.with_lower(spread(random, amounts)),
        2..6 => arc,
        _ => arc.with_capacity(spread(random, amounts)),
    }
}

/// A network of widely spread numbers, and the powers of ten that keep its total finite.
fn spread_network(random: &mut Rng, most_nodes: usize) -> (Floats, [i32; 2]) {
    let tops = [[300, -1], [-1, 300], [140, 140]][random.usize(..3)];
    let count = random.usize(2..=most_nodes);
    let mut supplies = vec![0.0; count];
    for _ in 0..random.usize(..=count) {
        let amount = spread(random, tops[1]);
        supplies[random.usize(..count)] += amount;
        supplies[random.usize(..count)] -= amount;
    }
    let mut arcs: Vec<_> = (0..random.usize(..5 * count))
        .map(|_| (random.usize(..count), random.usize(..count), spread_arc(random, tops)))
        .collect();
    if random.bool() {
        let ring = FlowArc::new(10_f64.powi(tops[0]));
        arcs.extend((0..count).map(|node| (node, (node + 1) % count, ring)));
    }
    let mut network = build(&supplies, &arcs);
    network.set_supply_rule([SupplyRule::Exact, SupplyRule::AtMost][random.usize(..5) / 4]);
    (network, tops)
}

fn rounds(network: &Floats) -> u32 {
    let mut solver = Solver::new(network.clone());
    proved(network, &solver.solve());
    solver.statistics().map_or(0, |statistics| statistics.rounds())
}

#[test]
fn ties_are_broken_by_the_last_bit() {
    let (random, mut refined) = (&mut Rng::with_seed(1), 0);
    for round in 0..400 {
        let whole = network(random, if round % 50 == 0 { 700 } else { 40 });
        let unit = [1.0, 0.1, PI][round % 3];
        let network = converted(&whole, |x| near_tie(random, x), |x| x as f64 * unit);
        solved(&network);
        refined += usize::from(unit == 1.0 && rounds(&network) > 0);
    }
    assert!(refined > 10, "only {refined} networks needed a round for their costs");
}

#[test]
fn every_outcome_is_proved_at_any_spread() {
    let (random, mut seen, mut most_rounds) = (&mut Rng::with_seed(2), [0; 3], 0);
    for round in 0..600 {
        let (network, _) = spread_network(random, if round % 100 == 0 { 60 } else { 8 });
        let status = solved(&network);
        seen[status.index()] += 1;
        most_rounds = most_rounds.max(rounds(&network));

        let explanation = explain(&network).unwrap();
        assert_eq!(explanation.is_feasible(), status != Status::Infeasible);
        for stuck in explanation.shortage().into_iter().chain(explanation.surplus()) {
            check(&network, &Err(SolveError::Infeasible(stuck.set().clone()))).unwrap();
        }
        check_delivery(&network, &max_delivery(&network)).unwrap();
        check_max_flow(&network, 0, 1, &min_cost_max_flow(&network, 0, 1)).unwrap();
    }
    assert!(seen.iter().all(|&count| count > 50) && most_rounds > 10, "{seen:?} {most_rounds}");
}

#[test]
fn warm_solves_agree_with_cold_ones_at_any_spread() {
    let random = &mut Rng::with_seed(3);
    for _ in 0..150 {
        let (network, tops) = spread_network(random, 7);
        let mut solver = Solver::new(network);
        for _ in 0..8 {
            let (report, network) = (solver.sensitivity(), solver.problem());
            if let Ok(report) = &report {
                check_cost_ranges(network, report.flow(), |arc| report.cost_range(arc)).unwrap();
                let value = |arc| report.capacity_value(arc).map(|x| (x.worth(), x.range()));
                check_capacity_values(network, report.flow(), value).unwrap();
            }
            let warm = report.map(|report| report.flow().clone());
            assert_eq!(proved(network, &warm), proved(network, &min_cost_flow(network)));
            let (nodes, arcs) = (..network.node_count(), network.arc_count());
            let data = spread_arc(random, tops);
            match random.usize(..=arcs) {
                0 => drop(solver.add_arc(random.usize(nodes), random.usize(nodes), data).unwrap()),
                arc => solver.set_arc(arc - 1, data).unwrap(),
            }
        }
    }
}

#[test]
fn a_value_200_powers_of_ten_smaller_decides() {
    let arc = |tail, head, cost| (tail, head, FlowArc::new(cost).with_capacity(1.0));
    let network = build(&[1.0, 0.0, -1.0], &[arc(0, 2, 0.7), arc(0, 1, 0.7), arc(1, 2, -1e-200)]);
    assert_eq!(min_cost_flow(&network).unwrap().flow(2), Some(1.0));

    let mut network = build(&[1.0, -1.0, 1e-200, -1e-200], &[arc(2, 0, 0.0), arc(0, 1, 0.0)]);
    network.add_arc(1, 3, FlowArc::new(0.0)).unwrap();
    assert_eq!(solved(&network), Status::Infeasible);
    network.add_arc(0, 1, FlowArc::new(4.0)).unwrap();
    assert_eq!(solved(&network), Status::Optimal(4e-200));
}

#[test]
fn full_precision_and_one_tiny_or_huge_value_need_few_rounds() {
    let random = &mut Rng::with_seed(4);
    let mut network =
        converted(&long_solve(), |x| x as f64 * (1.0 + random.f64()), |x| x as f64 * PI);
    network.add_arc(0, 1, FlowArc::new(1e-200).with_capacity(1e-200)).unwrap();
    network.add_arc(1, 2, FlowArc::new(1e200).with_capacity(1e200)).unwrap();
    let mut solver = Solver::new(network);
    let outcome = solver.solve_with(&Options::default().with_algorithm(Algorithm::CostScaling));
    assert_eq!(proved(solver.problem(), &outcome).index(), 0);
    let statistics = solver.statistics().unwrap();
    assert!(statistics.algorithm() == Algorithm::CostScaling && statistics.rounds() <= 3);
}

#[test]
fn large_integers_are_refined_too() {
    let (random, mut refined) = (&mut Rng::with_seed(5), 0);
    for round in 0..300 {
        let [costs, amounts] = [[100, 0], [0, 100], [58, 58]][round % 3];
        let whole = network(random, 9);
        let cost = |x| (i128::from(x / 5) << costs) + random.i128(0..3);
        let mut solver =
            Solver::new(converted(&whole, cost, |x| i128::from(x) * ((1 << amounts) | 1)));
        let outcome = solver.solve();
        assert_eq!(proved(solver.problem(), &outcome), solved(solver.problem()));
        refined += usize::from(solver.statistics().is_some_and(|last| last.rounds() > 0));
    }
    assert!(refined > 10, "{refined}");
}

#[test]
fn capacity_into_a_corrected_component_is_worth_what_its_source_could_keep() {
    let mut network = Network::new(0).unwrap();
    [1.0, 1e-27, -1.0, -1e-237].into_iter().for_each(|supply| _ = network.add_node(supply));
    network.set_supply_rule(SupplyRule::AtMost);
    for (tail, head, cost, most) in [(0, 2, 0.0, 1.0), (0, 3, 1.0, 1.0), (1, 3, 0.0, 0.0)] {
        network.add_arc(tail, head, FlowArc::new(cost).with_capacity(most)).unwrap();
    }
    let report = Solver::new(network.clone()).sensitivity().unwrap();
    assert_eq!(report.capacity_value(2).map(|value| value.worth()), Some(1.0));
    let value = |arc| report.capacity_value(arc).map(|x| (x.worth(), x.range()));
    check_capacity_values(&network, report.flow(), value).unwrap();
}

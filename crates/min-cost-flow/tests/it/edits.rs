//! A solver that is edited and solved again agrees with one that starts from scratch.

use std::time::Duration;

use arcwise_min_cost_flow::{
    Algorithm, Cause, FlowArc, Limits, Options, SolveError, Solver, SupplyRule, min_cost_flow,
};
use fastrand::Rng;

use crate::generate::{Status, all_options, arc, build, converted, for_seeds, network, proved};
use crate::outcomes::long_solve;

fn move_supply(solver: &mut Solver<i64, i64>, from: usize, to: usize, amount: i64) {
    for (node, change) in [(from, amount), (to, -amount)] {
        solver.set_supply(node, solver.network().supply(node).unwrap() + change).unwrap();
    }
}

fn edit(solver: &mut Solver<i64, i64>, random: &mut Rng) {
    let (nodes, arcs) = (solver.network().node_count(), solver.network().arc_count());
    let (from, to, some) =
        (random.usize(..nodes), random.usize(..nodes), random.usize(..arcs.max(1)));
    let Some(old) = solver.network().arc(some) else {
        solver.add_arc(from, to, arc(random)).unwrap();
        return;
    };
    match random.u8(..20) {
        0..=3 => solver.set_cost(some, random.i64(-3..=9)).unwrap(),
        4..=5 => solver.set_capacity(some, Some(old.lower() + random.i64(0..=9))).unwrap(),
        6..=7 => solver.set_capacity(some, None).unwrap(),
        8 => solver.set_lower(some, old.capacity().unwrap_or(2) - random.i64(0..=9)).unwrap(),
        9 => solver.set_arc(some, arc(random)).unwrap(),
        10 => solver.remove_arc(some).unwrap(),
        11..=13 => drop(solver.add_arc(from, to, arc(random)).unwrap()),
        14..=16 => move_supply(solver, from, to, random.i64(1..=3)),
        17 => drop(solver.add_node(0).unwrap()),
        // This one changes the word, both ways.
        18 => solver.set_cost(some, if old.cost() > 9 { 1 } else { i64::MAX }).unwrap(),
        _ => solver.set_supply_rule([SupplyRule::Exact, SupplyRule::AtMost][random.usize(..2)]),
    }
}

/// Edits and solves `rounds` times, and counts the changes from each status to each other.
fn wander(random: &mut Rng, most_nodes: usize, rounds: usize, changes: &mut [[usize; 3]; 3]) {
    let options: Vec<_> = all_options().collect();
    let mut solver = Solver::new(network(random, most_nodes));
    let mut before = 0;
    for _ in 0..rounds {
        let outcome = solver.solve_with(&options[random.usize(..options.len())]);
        let status = proved(solver.network(), &outcome);
        assert_eq!(status, proved(solver.network(), &min_cost_flow(solver.network())));
        changes[std::mem::replace(&mut before, status.index())][status.index()] += 1;
        (0..random.usize(..4)).for_each(|_| edit(&mut solver, random));
    }
}

#[test]
fn edits_lead_through_infeasible_and_unbounded_and_back() {
    let (mut random, mut changes) = (Rng::with_seed(3), [[0; 3]; 3]);
    (0..600).for_each(|_| wander(&mut random, 7, 40, &mut changes));
    assert!(changes.as_flattened().iter().all(|&count| count >= 10), "{changes:?}");
}

#[test]
fn edits_of_larger_networks_agree_too() {
    for_seeds(40, |seed| wander(&mut Rng::with_seed(seed), 400, 12, &mut [[0; 3]; 3]));
}

/// The network is large enough that most of its arcs are outside the pool.
#[test]
fn small_edits_mend_the_last_tree() {
    let (random, mut updated) = (&mut Rng::with_seed(7), 0);
    for dearest in [3, 30, 3000].repeat(4) {
        let data =
            |random: &mut Rng| FlowArc::new(random.i64(0..dearest)).with_capacity(random.i64(0..9));
        let arcs = (0..2400).map(|_| (random.usize(..150), random.usize(..150), data(random)));
        let supplies = Vec::from_iter((0..150).map(|node| node % 3 * 9 - 9));
        let mut solver = Solver::new(build(&supplies, &Vec::from_iter(arcs)));
        for _ in 0..100 {
            let outcome = solver.solve();
            proved(solver.network(), &outcome);
            updated += usize::from(solver.was_updated());
            let flows = outcome.iter().flat_map(|flow| flow.flows()).filter(|&(_, flow)| flow > 0);
            let mut arcs: Vec<usize> = flows.map(|(arc, _)| arc.index()).collect();
            arcs.extend((0..200).map(|_| random.usize(..2400)));
            for _ in 0..random.usize(..6) {
                let arc = arcs[random.usize(..arcs.len())];
                match random.u8(..8) {
                    0 => solver.set_capacity(arc, None).unwrap(),
                    1 | 2 => move_supply(&mut solver, random.usize(..150), random.usize(..150), 2),
                    _ => solver.set_arc(arc, data(random)).unwrap(),
                }
            }
        }
    }
    assert!(updated > 800, "{updated}");
}

#[test]
fn many_changed_supplies_and_costs_are_repaired() {
    let mut random = Rng::with_seed(8);
    let mut solver = Solver::new(long_solve());
    solver.solve_with(&Options::default().with_algorithm(Algorithm::CostScaling)).unwrap();
    assert_eq!(solver.last_algorithm(), Some(Algorithm::CostScaling));
    for count in [1, 5, 60, 900] {
        for _ in 0..count {
            move_supply(&mut solver, random.usize(..3000), random.usize(..3000), 25);
            if count > 5 {
                solver.set_cost(random.usize(..21000), random.i64(1..1000)).unwrap();
            }
        }
        let simplex = Options::default().with_algorithm(Algorithm::NetworkSimplex);
        for outcome in [solver.clone().solve_with(&simplex), solver.solve()] {
            assert_eq!(proved(solver.network(), &outcome).index(), 0);
        }
        // After many changes, starting again may be faster.
        assert!(count > 5 || solver.last_algorithm() == Some(Algorithm::NetworkSimplex));
    }
}

#[test]
fn decimal_supplies_can_be_edited() {
    for_seeds(200, |seed| {
        let mut random = Rng::with_seed(seed);
        let mut whole = Solver::new(network(&mut random, 6));
        let mut solver = Solver::new(converted(whole.network(), |x| x, |x| x as f64 / 10.0));
        for _ in 0..8 {
            let outcome = solver.solve();
            let cold = proved(solver.network(), &min_cost_flow(solver.network()));
            assert_eq!(proved(solver.network(), &outcome).index(), cold.index());
            let nodes = ..whole.network().node_count();
            move_supply(&mut whole, random.usize(nodes), random.usize(nodes), 1);
            for (node, supply) in whole.network().supplies() {
                solver.set_supply(node, supply as f64 / 10.0).unwrap();
            }
        }
    });
}

#[test]
fn solving_again_without_an_edit_gives_the_same_answer() {
    for_seeds(300, |seed| {
        for options in all_options() {
            let mut solver = Solver::new(network(&mut Rng::with_seed(seed), 12));
            if let Ok(first) = solver.solve_with(&options) {
                assert_eq!(solver.solve(), Ok(first));
            }
        }
    });
}

#[test]
fn refused_edits_and_stopped_solves_change_nothing() {
    let arc = FlowArc::new(2.0).with_lower(1).with_capacity(5);
    let mut solver = Solver::new(build(&[3, -3], &[(0, 1, arc)]));
    solver.solve().unwrap();
    assert_eq!(solver.set_cost(0, f64::NAN).unwrap_err().cause(), Cause::NotFinite);
    assert_eq!(solver.set_capacity(0, Some(0)).unwrap_err().cause(), Cause::CrossedBounds);
    assert_eq!(solver.remove_arc(1).unwrap_err().cause(), Cause::UnknownId);
    let no_time = Options::default().with_limits(Limits::default().with_time_limit(Duration::ZERO));
    assert!(matches!(solver.solve_with(&no_time), Err(SolveError::Stopped(_))));
    let outcome = solver.solve();
    assert_eq!(proved(solver.network(), &outcome), Status::Optimal(6.0));
}

#[test]
fn an_infinite_cost_closes_an_arc_until_it_gets_a_finite_one() {
    let arcs = [(0, 1, FlowArc::new(f64::INFINITY).with_capacity(2)), (0, 1, FlowArc::new(7.0))];
    let mut solver = Solver::new(build(&[3, -3], &arcs));
    solver.set_capacity(0, 1).unwrap();
    assert_eq!(solver.set_lower(0, 1).unwrap_err().cause(), Cause::NotFinite);
    let report = solver.sensitivity().unwrap();
    assert_eq!(proved(solver.problem(), &Ok(report.flow().clone())), Status::Optimal(21.0));
    assert!(solver.problem().is_closed(0) && report.capacity_value(0).is_none());
    #[cfg(feature = "serde")]
    {
        let stored = serde_json::to_string(solver.problem()).unwrap();
        assert_eq!(serde_json::from_str(&stored).ok().as_ref(), Some(solver.problem()));
    }
    solver.set_cost(0, 1.0).unwrap();
    assert_eq!(
        (solver.solve().unwrap().total_cost(), solver.problem().is_closed(0)),
        (15.0, false)
    );
}

#[test]
fn the_whole_network_can_be_replaced() {
    let (random, mut solver) = (&mut Rng::with_seed(9), Solver::new(long_solve()));
    solver.solve().unwrap();
    let cold = solver.statistics().unwrap();
    solver.solve().unwrap();
    assert!(cold.pivots() > 0 && solver.statistics().unwrap().pivots() == 0);
    solver.reset();
    assert_eq!(solver.statistics(), None);
    solver.solve().unwrap();
    assert_eq!(solver.statistics(), Some(cold));
    for _ in 0..1000 {
        *solver.problem_mut() = network(random, 6);
        let (warm, network) = (solver.solve(), solver.problem());
        assert_eq!(proved(network, &warm), proved(network, &min_cost_flow(network)));
    }
}

#[test]
fn one_call_does_not_depend_on_the_calls_before_it() {
    let arc = |tail, head, cost| (tail, head, FlowArc::new(cost).with_capacity(2));
    let steps = (0..36)
        .flat_map(|at| [(at % 6 < 5).then_some((at, at + 1)), (at < 30).then_some((at, at + 6))]);
    let arcs = Vec::from_iter(steps.flatten().flat_map(|(a, b)| [arc(a, b, 1), arc(b, a, 1)]));
    let mut supplies = [0; 36];
    (supplies[0], supplies[35]) = (4, -4);
    let (grid, tiny) = (build(&supplies, &arcs), build(&[4, -4], &[arc(0, 1, 1), arc(0, 1, 2)]));
    let first = min_cost_flow(&grid);
    (0..1000).for_each(|_| assert_eq!(min_cost_flow(&tiny).unwrap().total_cost(), 6));
    assert_eq!(min_cost_flow(&grid), first);
}

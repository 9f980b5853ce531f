//! Small networks with known answers, bad input, and limits.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use arcwise_max_flow::{
    Algorithm, Bounds, Cause, FlowNetwork, Imbalance, Limits, MaxFlow, NodeId, Number, Options,
    Place, SolveError, Solver, Stopped, circulation, max_flow,
};
use arcwise_verify::max_flow::{check, check_circulation};

use crate::networks::from_arcs;

#[track_caller]
fn solved<A: Number>(network: &FlowNetwork<A>) -> MaxFlow<A> {
    let outcome = max_flow(network);
    assert_eq!(check(network, &outcome), Ok(()));
    outcome.unwrap()
}

#[track_caller]
fn refusal<A: Number>(network: &FlowNetwork<A>) -> Cause {
    match max_flow(network) {
        Err(SolveError::Invalid(error)) => error.cause(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn excess_and_value_may_pass_the_capacity_type() {
    let fan = (2..6).flat_map(|node| [(0, node, u64::MAX), (node, 6, u64::MAX)]);
    let network = from_arcs(fan.chain([(6, 1, u64::MAX), (6, 1, u64::MAX), (6, 1, 7)]));
    assert_eq!(solved(&network).value(), 2 * i128::from(u64::MAX) + 7);
    assert_eq!(solved(&from_arcs([(0, 1, 200_u8), (0, 1, 200)])).value(), 400);

    let most = i128::MAX;
    assert_eq!(solved(&from_arcs([(0, 2, most), (0, 2, most), (2, 1, most)])).value(), most);
    assert_eq!(refusal(&from_arcs([(0, 1, most), (0, 1, 1)])), Cause::Overflow);
    assert_eq!(refusal(&from_arcs([(0, 1, f64::MAX), (0, 1, f64::MAX)])), Cause::Overflow);
}

#[test]
fn small_floats_survive_beside_large_ones() {
    let network = from_arcs([(0, 2, 1e300), (2, 3, 1e-300), (2, 3, 3e-300), (3, 1, f64::INFINITY)]);
    let flow = solved(&network);
    assert_eq!(flow.value(), 1e-300 + 3e-300);
    assert_eq!(flow.largest_cut().capacity(), flow.value());
}

#[test]
fn no_limit_leaves_no_huge_flow_behind() {
    let free = [(0, 2), (2, 3), (3, 4), (4, 2), (3, 0)].map(|(a, b)| (a, b, Bounds::unlimited()));
    let network = from_arcs(free.into_iter().chain([(4, 1, Bounds::new(i128::MAX))]));
    let most = i128::MAX;
    assert!(solved(&network).flow_column().iter().eq([most, most, most, 0, 0, most]));
}

#[test]
fn an_undirected_edge_reports_its_direction_by_sign() {
    let mut network = from_arcs([(0, 2, 5_u8), (3, 1, 5)]);
    let edge = network.add_edge(3, 2, 4).unwrap();
    let flow = solved(&network);
    assert_eq!(flow.flow(edge), Some(-4));
    assert!(flow.smallest_cut().arcs().eq([edge]));
}

#[test]
fn a_capacity_limits_a_source_too() {
    let mut network = from_arcs([(0, 1, Bounds::unlimited())]);
    assert!(matches!(max_flow(&network), Err(SolveError::Unbounded(_))));
    network.set_node_capacity(0, 6_u8).unwrap();
    let flow = solved(&network);
    assert_eq!(flow.value(), 6);
    assert!(flow.smallest_cut().nodes().eq([NodeId::new(0)]));
}

#[test]
fn lower_bounds_can_make_the_value_negative() {
    assert_eq!(
        solved(&from_arcs([(0, 1, Bounds::new(1_u8)), (1, 0, Bounds::new(9).with_lower(3))]))
            .value(),
        -2
    );
}

#[test]
fn infeasible_comes_before_unbounded() {
    let network = from_arcs([(0, 1, Bounds::unlimited()), (0, 2, Bounds::new(2).with_lower(1))]);
    let Err(SolveError::Infeasible(set)) = max_flow(&network) else { panic!("feasible") };
    assert_eq!(set.imbalance(), Imbalance::Surplus);
    assert!(set.nodes().eq([NodeId::new(2)]));
}

#[test]
fn supplies_that_balance_up_to_rounding_count_as_balanced() {
    for (demand, is_met) in
        [(0.3, true), (0.300_000_000_000_000_1, true), (0.3 + 1e-12, false), (0.3 - 1e-12, false)]
    {
        let mut network = FlowNetwork::new(3).unwrap();
        for (node, supply) in [0.1, 0.2, -demand].into_iter().enumerate() {
            network.set_supply(node, supply).unwrap();
            network.add_arc(node, 2, 1.0).unwrap();
        }
        let outcome = circulation(&network);
        assert_eq!(check_circulation(&network, &outcome), Ok(()));
        assert_eq!(outcome.is_ok(), is_met, "{demand}");
    }
}

/// Nodes 0, 1 and 2 with these supplies, and arcs of this capacity from the first two to the third.
fn two_suppliers(supplies: [f64; 3], capacity: f64) -> FlowNetwork<f64> {
    let mut network = FlowNetwork::new(3).unwrap();
    for (node, supply) in supplies.into_iter().enumerate() {
        network.set_supply(node, supply).unwrap();
        network.add_arc(node, 2, capacity).unwrap();
    }
    network
}

#[test]
fn a_correction_covers_the_imbalance_and_nothing_else() {
    let step = f64::EPSILON;
    let is_met = |network: &FlowNetwork<f64>| {
        let outcome = circulation(network);
        assert_eq!(check_circulation(network, &outcome), Ok(()));
        outcome.is_ok()
    };
    // Supplies that balance exactly get no room at a tight arc.
    assert!(!is_met(&two_suppliers([1.0 + step, 1.0 - step, -2.0], 1.0)));
    // The correction goes to the node that needs it, but two nodes cannot both have all of it.
    assert!(is_met(&two_suppliers([1.0, 1.0 + step, -2.0], 1.0)));
    assert!(!is_met(&two_suppliers([1.0 + 2.0 * step, 1.0 + 2.0 * step, -2.0 - 2.0 * step], 1.0)));

    // A part of the network with a terminal gets none.
    let mut network = two_suppliers([0.1, 0.2, -0.3], 1.0);
    let source = network.add_node().unwrap();
    network.add_source(source).unwrap();
    let arc = network.add_arc(source, 0, 0.0).unwrap();
    assert!(is_met(&network));
    network.set_capacity(arc, 1.0).unwrap();
    assert!(!is_met(&network));
}

#[test]
fn bounds_may_add_up_past_the_range_of_their_type() {
    let forced = Bounds::new(i128::MAX).with_lower(i128::MAX);
    let ring = [(2, 3, forced), (2, 3, forced), (0, 1, Bounds::new(1))];
    let network = from_arcs(ring.into_iter().chain([(3, 2, Bounds::new(i128::MAX)); 2]));
    assert_eq!(solved(&network).value(), 1);
}

#[test]
fn a_reset_solver_starts_afresh() {
    let mut solver = Solver::new(from_arcs([(0, 2, 5_u8), (2, 3, 4), (3, 1, 5)]));
    let first = (solver.solve(), solver.statistics());
    solver.problem_mut().set_capacity(1, 2).unwrap();
    assert_eq!(solver.solve().unwrap().value(), 2);
    solver.problem_mut().set_capacity(1, 4).unwrap();
    solver.reset();
    assert_eq!(solver.statistics(), None);
    assert_eq!((solver.solve(), solver.statistics()), first);
    assert_eq!(solver.problem().clone(), solver.into_problem());
}

#[test]
fn bad_input_is_refused_with_its_place_and_changes_nothing() {
    let mut network = from_arcs([(0, 2, Bounds::new(2.0).with_lower(1.0))]);
    let before = network.clone();
    let (arc, node) = (|at: usize| Place::Arc(at.into()), |at: usize| Place::Node(at.into()));
    for (result, place, cause) in [
        (network.add_sink(0), node(0), Cause::SourceIsSink),
        (network.add_source(3), node(3), Cause::UnknownId),
        (network.add_arc(0, 3, 1.0).map(drop), arc(1), Cause::UnknownId),
        (network.add_arc(0, 1, f64::NAN).map(drop), arc(1), Cause::NotFinite),
        (network.add_arc(0, 1, -1.0).map(drop), arc(1), Cause::Negative),
        (
            network.add_edge(0, 1, Bounds::new(2.0).with_lower(1.0)).map(drop),
            arc(1),
            Cause::Unsupported,
        ),
        (network.set_arc(0, Bounds::new(2.0).with_lower(-1.0)), arc(0), Cause::Negative),
        (network.set_capacity(0, 0.5), arc(0), Cause::CrossedBounds),
        (network.set_node_capacity(2, -1.0), node(2), Cause::Negative),
        (network.set_supply(0, 1.0), node(0), Cause::Unsupported),
        (network.set_supply(2, f64::INFINITY), node(2), Cause::NotFinite),
    ] {
        let error = result.unwrap_err();
        assert_eq!((*error.place(), error.cause()), (place, cause), "{error}");
    }
    assert_eq!(network, before);
    network.clear_terminals();
    assert_eq!(max_flow(&network).unwrap_err().to_string(), "the network has no source");
}

#[test]
fn a_stopped_solver_can_go_on() {
    let mut solver = Solver::new(from_arcs([(0, 2, 5_u8), (2, 3, 4), (3, 1, 5)]));
    let cancelled = Limits::default().with_cancel_flag(Arc::new(AtomicBool::new(true)));
    let no_time = Limits::default().with_time_limit(Duration::ZERO);
    for (limits, reason) in [(cancelled, Stopped::Cancelled), (no_time, Stopped::TimeLimit)] {
        assert_eq!(solver.solve_with(&Options::default().with_limits(limits)), Err(reason.into()));
        assert_eq!(solver.last_algorithm(), None);
    }
    let flow = solver.solve_with(&Options::default().with_algorithm(Algorithm::Dinic));
    assert_eq!((flow.unwrap().value(), solver.last_algorithm()), (4, Some(Algorithm::Dinic)));
}

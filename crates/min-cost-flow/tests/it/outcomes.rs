//! Every method reaches the same outcome, and proves it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use arcwise_min_cost_flow::{
    FlowArc, Imbalance, Limits, Network, SolveError, Stopped, SupplyRule, min_cost_flow,
    min_cost_flow_with,
};
use fastrand::Rng;

use crate::generate::{Status, Whole, all_options, build, for_seeds, network, solved};

#[test]
fn random_networks_reach_every_outcome_with_a_proof() {
    let mut random = Rng::with_seed(1);
    let mut seen = [0; 3];
    for _ in 0..4000 {
        seen[solved(&network(&mut random, 9)).index()] += 1;
    }
    assert!(seen.iter().all(|&count| count > 100), "{seen:?}");
}

#[test]
fn larger_networks_are_proved_too() {
    for_seeds(60, |seed| {
        solved(&network(&mut Rng::with_seed(seed), 900));
    });
}

#[test]
fn an_empty_network_costs_nothing() {
    assert_eq!(solved(&Whole::new(0).unwrap()), Status::Optimal(0));
    assert_eq!(solved(&Whole::new(3).unwrap()), Status::Optimal(0));
}

#[test]
fn loops_and_cycles_of_negative_cost_fill_up() {
    let arc = |cost, capacity| FlowArc::new(cost).with_capacity(capacity);
    let network = build(&[0, 0], &[(0, 0, arc(-2, 5)), (0, 1, arc(-3, 4)), (1, 0, arc(1, 9))]);
    assert_eq!(solved(&network), Status::Optimal(-18_i128));
}

#[test]
fn a_negative_lower_bound_lets_flow_run_backward() {
    let network = build(&[-3, 3], &[(0, 1, FlowArc::new(2).with_lower(-5).with_capacity(1))]);
    assert_eq!(solved(&network), Status::Optimal(-6_i128));
}

#[test]
fn infeasible_comes_before_unbounded() {
    let mut network = build(&[1, -1, 0], &[(2, 2, FlowArc::new(-1))]);
    assert_eq!(solved(&network), Status::Infeasible);
    network.add_arc(0, 1, FlowArc::new(0)).unwrap();
    assert_eq!(solved(&network), Status::Unbounded);
}

#[test]
fn spare_supply_is_infeasible_unless_it_may_stay() {
    let mut network = build(&[4, 4, -5], &[(0, 2, FlowArc::new(3)), (1, 2, FlowArc::new(1))]);
    let Err(SolveError::Infeasible(set)) = min_cost_flow(&network) else { panic!("feasible") };
    assert_eq!((set.imbalance(), set.nodes().len()), (Imbalance::Surplus, 3));
    network.set_supply_rule(SupplyRule::AtMost);
    assert_eq!(solved(&network), Status::Optimal(7_i128));
}

/// A feasible network that takes every method many checks of the limits.
pub(crate) fn long_solve() -> Whole {
    let (mut random, node_count) = (Rng::with_seed(5), 3000);
    let mut network = Network::new(node_count).unwrap();
    for node in 0..node_count {
        network.set_supply(node, if node % 2 == 0 { 40 } else { -40 }).unwrap();
        network.add_arc(node, (node + 1) % node_count, FlowArc::new(5000)).unwrap();
        for _ in 0..6 {
            let arc = FlowArc::new(random.i64(1..1000)).with_capacity(random.i64(1..30));
            network.add_arc(node, random.usize(..node_count), arc).unwrap();
        }
    }
    network
}

#[test]
fn limits_stop_every_method() {
    let network = long_solve();
    for options in all_options() {
        let timed = options.clone().with_limits(Limits::default().with_time_limit(Duration::ZERO));
        let stopped = min_cost_flow_with(&network, &timed);
        assert_eq!(stopped.err(), Some(SolveError::Stopped(Stopped::TimeLimit)));

        let flag = Arc::new(AtomicBool::new(false));
        let limits = Limits::default().with_cancel_flag(Arc::clone(&flag));
        let limits = limits.with_progress(move |_| flag.store(true, Relaxed));
        let stopped = min_cost_flow_with(&network, &options.with_limits(limits));
        assert_eq!(stopped.err(), Some(SolveError::Stopped(Stopped::Cancelled)));
    }
}

#[test]
fn dense_networks_are_proved_although_their_start_sees_few_arcs() {
    for_seeds(30, |seed| {
        let random = &mut Rng::with_seed(seed);
        let mut network = network(random, 30);
        let nodes = ..network.node_count();
        for _ in 0..40 * nodes.end {
            let arc = FlowArc::new(random.i64(0..99)).with_capacity(random.i64(0..2));
            network.add_arc(random.usize(nodes), random.usize(nodes), arc).unwrap();
        }
        solved(&network);
    });
}

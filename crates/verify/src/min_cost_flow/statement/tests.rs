//! The LP road accepts what the checker accepts, and says where and by how much the rest is wrong.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use arcwise_graph_core::min_cost_flow::{
    Delivery, Flow, FlowArc, FlowOutcome, Imbalance, Network, StrandedSet, SupplyRule,
    UnboundedCycle,
};
use arcwise_graph_core::{ArcId, Column, Limits, NodeId, Place, SolveError, Stopped, Wide};

use crate::lp::{Model, MpsFormat, Outcome, Rational, RowId, Solver};
use crate::min_cost_flow::{
    check, check_delivery, check_delivery_lp, check_lp, check_max_flow, check_max_flow_lp, to_lp,
};
use crate::{Condition, LpError};

/// A cheap road for two units and a dear one without limit, between two nodes.
fn two_roads<W: Wide>(supplies: [W; 2], capacity: W, costs: [W; 2]) -> Network<W, W> {
    let mut network = Network::new(0).unwrap();
    supplies.into_iter().for_each(|supply| _ = network.add_node(supply).unwrap());
    network.add_arc(0, 1, FlowArc::new(costs[0]).with_capacity(capacity)).unwrap();
    network.add_arc(0, 1, FlowArc::new(costs[1])).unwrap();
    network
}

fn answer<W: Wide>(
    network: &Network<W, W>,
    flows: [W; 2],
    potentials: [W; 2],
) -> FlowOutcome<W, W> {
    Ok(Flow::new(network, flows.into_iter().collect(), potentials.into_iter().collect()).unwrap())
}

fn fault<W: Wide>(
    network: &Network<W, W>,
    outcome: &FlowOutcome<W, W>,
) -> Option<(Condition, String)> {
    match check_lp(network, outcome, &Limits::default()).err()? {
        LpError::Rejected(violation) => Some((violation.condition(), violation.to_string())),
        other => panic!("{other}"),
    }
}

#[test]
fn one_unit_in_4e18_is_found_and_placed() {
    const HUGE: i128 = 4_000_000_000_000_000_000;
    let roads = two_roads([3, -3], 2, [HUGE, HUGE + 1]);
    let says = |flows, potential| fault(&roads, &answer(&roads, flows, [potential, 0])).unwrap();
    assert_eq!(fault(&roads, &answer(&roads, [2, 1], [HUGE + 1, 0])), None);
    for ((condition, words), wanted, ending) in [
        (says([3, 0], HUGE + 1), Condition::Bounds, "column 0: it is 3: 1 above its upper bound 2"),
        (
            says([2, 2], HUGE + 1),
            Condition::Conservation,
            "row 0: it is 4: 1 above its upper bound 3",
        ),
        (
            says([1, 2], HUGE + 1),
            Condition::Optimality,
            "is -1, yet it is 1 from its upper bound 2",
        ),
        (says([2, 1], HUGE + 2), Condition::Optimality, "is -1, yet it has no upper bound"),
    ] {
        assert!(condition == wanted && words.ends_with(ending), "{words}");
    }
    let other = two_roads([3, -3], 2, [HUGE, HUGE + 2]);
    let (condition, words) = fault(&roads, &answer(&other, [2, 1], [HUGE + 1, 0])).unwrap();
    assert_eq!(condition, Condition::Objective);
    assert!(words.ends_with("12000000000000000001, not 12000000000000000002, which is off by 1"));
}

#[test]
fn floats_get_room_only_for_rounded_supplies() {
    let roads = two_roads([0.1 + 0.2, -0.3], 0.25, [1e-16, 2e-16]);
    assert_eq!(fault(&roads, &answer(&roads, [0.25, 0.3 - 0.25], [2e-16, 0.0])), None);
    for (flows, potential, wanted) in [
        ([0.25, 0.05 + 1e-13], 2e-16, Condition::Conservation),
        ([0.0, 0.3], 2e-16, Condition::Objective),
        ([0.25, 0.3 - 0.25], f64::NAN, Condition::Shape),
    ] {
        assert_eq!(fault(&roads, &answer(&roads, flows, [potential, 0.0])).unwrap().0, wanted);
    }
}

#[test]
fn a_limit_is_never_a_verdict() {
    let roads = two_roads([3, -3], 2, [1, 5]);
    let right = answer(&roads, [2, 1], [5, 0]);
    let late = Limits::default().with_time_limit(Duration::ZERO);
    assert_eq!(check_lp(&roads, &right, &late), Err(LpError::Stopped(Stopped::TimeLimit)));
    let flag = Arc::new(AtomicBool::new(false));
    let cancelled = Limits::default().with_cancel_flag(Arc::clone(&flag));
    let cancelled = cancelled.with_progress(move |_| flag.store(true, Ordering::Relaxed));
    assert_eq!(check_lp(&roads, &right, &cancelled), Err(LpError::Stopped(Stopped::Cancelled)));
    assert_eq!(fault(&roads, &Err(Stopped::TimeLimit.into())).unwrap().0, Condition::NoAnswer);
}

#[test]
fn an_export_is_in_the_units_and_names_of_the_file() {
    let program = to_lp(&two_roads([35, -35], 20, [125, 300])).unwrap();
    assert_eq!(program.place(RowId::new(1)), Some(Place::Node(NodeId::new(1))));
    let name = |place| matches!(place, Place::Node(_)).then(|| "New York".to_owned());
    let mut text = Vec::new();
    let program = program.with_decimals(2, 1).with_names(name);
    program.model().write_mps(&mut text, MpsFormat::Free).unwrap();
    let model = Model::from_mps(str::from_utf8(&text).unwrap()).unwrap();
    assert_eq!([0, 1].map(|at| model.name(RowId::new(at))), [Some("New_York"), Some("New_York_1")]);
    assert_eq!(Solver::new(model).solve().optimal().unwrap().objective(), &Rational::from(7));
}

fn random_network(random: &mut fastrand::Rng) -> Network<i128, i128> {
    let mut network = Network::new(0).unwrap();
    (0..3).for_each(|_| _ = network.add_node(random.i128(-1..=1)).unwrap());
    for _ in 0..3 {
        let arc = FlowArc::new(random.i128(-1..=1)).with_lower(random.i128(-3..=4) / 3);
        let arc =
            if random.bool() { arc.with_capacity(arc.lower() + random.i128(0..2)) } else { arc };
        network.add_arc(random.usize(..3), random.usize(..3), arc).unwrap();
    }
    network.set_supply_rule(if random.bool() { SupplyRule::AtMost } else { SupplyRule::Exact });
    network
}

#[test]
fn both_roads_accept_the_same_guesses() {
    let (random, limits) = (&mut fastrand::Rng::with_seed(1), Limits::default());
    let mut accepted = [[0; 3]; 3];
    for _ in 0..30_000 {
        let network = random_network(random);
        let flows = network.arcs().map(|(_, arc)| arc.lower() + random.i128(0..3) / 2);
        let flows: Column<i128> = flows.collect();
        let potentials = (0..3).map(|_| random.i128(-1..=1)).collect();
        let nodes: Vec<_> = (0..3).filter(|_| random.bool()).map(NodeId::new).collect();
        let imbalance = if random.bool() { Imbalance::Surplus } else { Imbalance::Shortage };
        let kind = random.usize(..6).saturating_sub(3);
        let outcome = match kind {
            0 => Ok(Flow::new(&network, flows, potentials).unwrap()),
            1 => Err(SolveError::Infeasible(
                StrandedSet::new(&network, imbalance, nodes.clone()).unwrap(),
            )),
            _ => Err(SolveError::Unbounded(
                UnboundedCycle::new(&network, [ArcId::new(0)], flows).unwrap(),
            )),
        };
        let amount = random.i128(0..2);
        let delivery =
            outcome.clone().map(|flow| Delivery::new(&network, flow, amount, nodes).unwrap());
        let verdicts = [
            (check(&network, &outcome), check_lp(&network, &outcome, &limits)),
            (check_delivery(&network, &delivery), check_delivery_lp(&network, &delivery, &limits)),
            (
                check_max_flow(&network, 0, 1, &delivery),
                check_max_flow_lp(&network, 0, 1, &delivery, &limits),
            ),
        ];
        for (count, (checker, lp)) in accepted.iter_mut().zip(verdicts) {
            assert_eq!(checker.is_ok(), lp.is_ok(), "{checker:?} {lp:?} {network:?} {delivery:?}");
            count[kind] += usize::from(lp.is_ok());
        }
    }
    assert!(accepted.as_flattened().iter().all(|&count| count >= 5), "{accepted:?}");
}

#[test]
fn the_programs_own_solution_passes_the_checker() {
    let (random, mut optima) = (&mut fastrand::Rng::with_seed(2), 0);
    for _ in 0..2000 {
        let network = random_network(random);
        let mut solver = Solver::new(to_lp(&network).unwrap().into_model());
        let Outcome::Optimal(best) = solver.solve() else { continue };
        let whole = |value: Option<Rational>| value.unwrap().to_f64() as i128;
        let flows = solver.model().columns().map(|at| whole(best.value(at))).collect();
        let potentials = solver.model().rows().map(|at| whole(best.dual(at))).collect();
        assert_eq!(check(&network, &Ok(Flow::new(&network, flows, potentials).unwrap())), Ok(()));
        optima += 1;
    }
    assert!(optima > 100);
}

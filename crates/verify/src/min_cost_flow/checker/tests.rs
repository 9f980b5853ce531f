//! Right answers pass, and each way of spoiling one is caught at the right place.

use arcwise_graph_core::min_cost_flow::Imbalance::{Shortage, Surplus};
use arcwise_graph_core::min_cost_flow::{
    Flow, FlowArc, Imbalance, Network, StrandedSet, SupplyRule, UnboundedCycle,
};
use arcwise_graph_core::{Column, Number, Place, SolveError, Stopped, Wide};

use crate::Condition::{
    self, Bounds, Conservation, NoAnswer, Objective, Optimality, Shape, Structure, Witness,
};
use crate::min_cost_flow::check;

type Verdict = Result<(), (Condition, Place)>;

fn network<T: Number>(supplies: &[T], arcs: &[(usize, usize, FlowArc<T, T>)]) -> Network<T, T> {
    let mut network = Network::new(0).unwrap();
    supplies.iter().for_each(|&supply| _ = network.add_node(supply).unwrap());
    arcs.iter().for_each(|&(tail, head, arc)| _ = network.add_arc(tail, head, arc).unwrap());
    network
}

fn column<W: Wide>(values: &[W]) -> Column<W> {
    values.iter().copied().collect()
}

fn verdict<T: Number>(
    network: &Network<T, T>,
    outcome: arcwise_graph_core::min_cost_flow::FlowOutcome<T, T>,
) -> Verdict {
    check(network, &outcome).map_err(|violation| (violation.condition(), *violation.place()))
}

fn optimal<T: Wide>(network: &Network<T, T>, flows: &[T], potentials: &[T]) -> Verdict {
    verdict(network, Ok(Flow::new(network, column(flows), column(potentials)).unwrap()))
}

fn stranded(network: &Network<i128, i128>, imbalance: Imbalance, nodes: &[usize]) -> Verdict {
    let set = StrandedSet::new(network, imbalance, nodes.iter().map(|&node| node.into()));
    verdict(network, Err(SolveError::Infeasible(set.unwrap())))
}

fn arc(index: usize) -> Place {
    Place::Arc(index.into())
}

fn node(index: usize) -> Place {
    Place::Node(index.into())
}

fn two_roads(dear: i128) -> Network<i128, i128> {
    let cheap = FlowArc::new(1).with_capacity(2);
    network(&[3, -3], &[(0, 1, cheap), (0, 1, FlowArc::new(dear).with_lower(-1))])
}

#[test]
fn spoiled_flows_and_potentials() {
    let roads = two_roads(5);
    assert_eq!(optimal(&roads, &[2, 1], &[5, 0]), Ok(()));
    assert_eq!(optimal(&roads, &[3, 0], &[5, 0]), Err((Bounds, arc(0))));
    assert_eq!(optimal(&roads, &[2, -2], &[5, 0]), Err((Bounds, arc(1))));
    assert_eq!(optimal(&roads, &[2, 2], &[5, 0]), Err((Conservation, node(0))));
    assert_eq!(optimal(&roads, &[1, 2], &[5, 0]), Err((Optimality, arc(0))));
    assert_eq!(optimal(&roads, &[2, 1], &[4, 0]), Err((Optimality, arc(1))));
    assert_eq!(optimal(&roads, &[2, 1], &[6, 0]), Err((Optimality, arc(1))));
    assert_eq!(optimal(&roads, &[2, 1], &[i128::MAX, i128::MIN]), Err((Optimality, arc(1))));
}

#[test]
fn answers_to_another_problem() {
    let other = Flow::new(&two_roads(6), column(&[2, 1]), column(&[5, 0])).unwrap();
    assert_eq!(verdict(&two_roads(5), Ok(other.clone())), Err((Objective, Place::Problem)));
    assert_eq!(verdict(&network(&[0, 0], &[]), Ok(other)), Err((Shape, Place::Problem)));
    let stopped = Err(Stopped::Cancelled.into());
    assert_eq!(verdict(&two_roads(5), stopped), Err((NoAnswer, Place::Problem)));
}

#[test]
fn optional_supplies_must_go_to_the_cheaper_source() {
    let mut depots = network(&[4, 4, -5], &[(0, 2, FlowArc::new(1)), (1, 2, FlowArc::new(3))]);
    assert_eq!(optimal(&depots, &[4, 1], &[-2, 0, -3]), Err((Conservation, node(1))));
    assert_eq!(stranded(&depots, Surplus, &[0, 1, 2]), Ok(()));
    depots.set_supply_rule(SupplyRule::AtMost);
    assert_eq!(optimal(&depots, &[4, 1], &[-2, 0, -3]), Ok(()));
    assert_eq!(optimal(&depots, &[1, 4], &[-2, 0, -3]), Err((Optimality, node(0))));
    assert_eq!(optimal(&depots, &[1, 4], &[0, 2, -1]), Err((Optimality, node(1))));
    assert_eq!(stranded(&depots, Surplus, &[0, 1, 2]), Err((Witness, Place::Problem)));
}

#[test]
fn floats_get_room_only_in_their_own_supply() {
    let roads = [(0, 2, FlowArc::new(1e-20)), (1, 2, FlowArc::new(2e-20))];
    let tenths = network(&[0.1, 0.2, -0.3], &roads);
    assert_eq!(optimal(&tenths, &[0.1, 0.2], &[1e-20, 2e-20, 0.0]), Ok(()));
    assert_eq!(optimal(&tenths, &[0.1, 0.2], &[0.0; 3]), Err((Optimality, arc(0))));
    assert_eq!(optimal(&tenths, &[0.1, 0.2], &[f64::NAN; 3]), Err((Shape, node(0))));
    let lopsided = network(&[1e30, 1.0, -1e30], &roads);
    assert_eq!(optimal(&lopsided, &[1e30, 0.0], &[1e-20, 0.0, 0.0]), Err((Conservation, node(1))));
}

#[test]
fn spoiled_stranded_sets() {
    let forced = FlowArc::new(1).with_lower(3).with_capacity(5);
    let ring =
        |narrow| network(&[0; 3], &[(0, 1, forced), (1, 2, narrow), (2, 0, FlowArc::new(1))]);
    let blocked = ring(FlowArc::new(1).with_capacity(2));
    assert_eq!(stranded(&blocked, Surplus, &[1]), Ok(()));
    assert_eq!(stranded(&blocked, Shortage, &[0, 2]), Ok(()));
    assert_eq!(stranded(&blocked, Shortage, &[1]), Err((Witness, Place::Problem)));
    assert_eq!(stranded(&blocked, Surplus, &[]), Err((Witness, Place::Problem)));
    assert_eq!(stranded(&blocked, Surplus, &[1, 2]), Err((Witness, arc(2))));
    let wide_enough = ring(FlowArc::new(1).with_capacity(3));
    assert_eq!(stranded(&wide_enough, Surplus, &[1, 1]), Err((Witness, Place::Problem)));
}

#[test]
fn spoiled_unbounded_cycles() {
    let back = [FlowArc::new(1), FlowArc::new(2), FlowArc::new(0).with_capacity(9)];
    let arcs = [(0, 1, FlowArc::new(-2)), (1, 0, back[0]), (1, 0, back[1]), (1, 0, back[2])];
    let loops = network(&[1, -1], &arcs);
    let cycle = |arcs: &[usize], flow| {
        let arcs = arcs.iter().map(|&arc| arc.into());
        let cycle = UnboundedCycle::new(&loops, arcs, column(&[flow, 0, 0, 0])).unwrap();
        verdict(&loops, Err(SolveError::Unbounded(cycle)))
    };
    assert_eq!(cycle(&[0, 1], 1), Ok(()));
    assert_eq!(cycle(&[0, 1], 0), Err((Conservation, node(0))));
    assert_eq!(cycle(&[0], 1), Err((Structure, arc(0))));
    assert_eq!(cycle(&[0, 2], 1), Err((Witness, Place::Problem)));
    assert_eq!(cycle(&[0, 3], 1), Err((Witness, arc(3))));
    assert_eq!(cycle(&[], 1), Err((Witness, Place::Problem)));
}

#[test]
fn a_remainder_cannot_hide_a_wrong_value() {
    let network = network(&[5.0, -5.0], &[(0, 1, FlowArc::new(1.0))]);
    let mut flows = Column::default();
    flows.push_exact(999.0, [-994.0]);
    let outcome = Ok(Flow::new(&network, flows, column(&[1.0, 0.0])).unwrap());
    assert!(crate::min_cost_flow::check_lp(&network, &outcome, &Default::default()).is_err());
    assert_eq!(verdict(&network, outcome), Err((Shape, arc(0))));
}

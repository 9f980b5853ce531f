//! Float supplies get room for their actual imbalance, and no more.

use std::fmt::Debug;

use arcwise_graph_core::max_flow::{Bounds, Cut, FlowNetwork, MaxFlow, Side, StrandedNodes};
use arcwise_graph_core::min_cost_flow::Imbalance::{self, Shortage, Surplus};
use arcwise_graph_core::min_cost_flow::{Flow, FlowArc, FlowOutcome, Network, StrandedSet};
use arcwise_graph_core::transport::{Costs, Plan, PlanDraft, Shortfall, Transport};
use arcwise_graph_core::{Column, Limits, NodeId, SolveError};
use arcwise_verify::{max_flow, min_cost_flow, transportation};

const THIRD: f64 = 1.0 / 3.0;
/// What three thirds lack.
const DUST: f64 = f64::EPSILON / 4.0;
const UNLIMITED: f64 = f64::INFINITY;

/// The verdict, on which both roads must agree.
#[track_caller]
fn both(witness: Result<(), impl Debug>, by_lp: Result<(), impl Debug>) -> bool {
    assert_eq!(witness.is_ok(), by_lp.is_ok(), "{witness:?}, but {by_lp:?}");
    witness.is_ok()
}

fn column(values: &[f64]) -> Column<f64> {
    values.iter().copied().collect()
}

/// Arcs are a tail, a head, a capacity and a cost.
fn network(supplies: &[f64], arcs: &[(usize, usize, f64, f64)]) -> Network<f64, f64> {
    let mut network = Network::new(0).unwrap();
    for &supply in supplies {
        network.add_node(supply).unwrap();
    }
    for &(tail, head, capacity, cost) in arcs {
        network.add_arc(tail, head, FlowArc::new(cost).with_capacity(capacity)).unwrap();
    }
    network
}

#[track_caller]
fn confirms(network: &Network<f64, f64>, outcome: FlowOutcome<f64, f64>) -> bool {
    let by_lp = min_cost_flow::check_lp(network, &outcome, &Limits::default());
    both(min_cost_flow::check(network, &outcome), by_lp)
}

#[track_caller]
fn confirms_flow(network: &Network<f64, f64>, flows: &[f64], potentials: &[f64]) -> bool {
    confirms(network, Ok(Flow::new(network, column(flows), column(potentials)).unwrap()))
}

#[track_caller]
fn confirms_set(network: &Network<f64, f64>, imbalance: Imbalance, nodes: &[usize]) -> bool {
    let set = StrandedSet::new(network, imbalance, nodes.iter().map(|&at| NodeId::new(at)));
    confirms(network, Err(SolveError::Infeasible(set.unwrap())))
}

#[test]
fn supplies_that_balance_exactly_get_no_room() {
    let nearly = 1e16 - 8.0;
    let arcs = [(0, 1, nearly, 0.0), (0, 1, UNLIMITED, 1.0), (1, 0, 1e-30, 1.0)];
    let open = network(&[1e16, -1e16], &arcs);
    assert!(confirms_flow(&open, &[nearly, 8.0, 0.0], &[1.0, 0.0]));
    assert!(!confirms_flow(&open, &[nearly, 0.0, 0.0], &[0.0, 0.0]));

    let tight = network(&[1e16, -1e16], &arcs[..1]);
    assert!(confirms_set(&tight, Surplus, &[0]));
    assert!(!confirms_flow(&tight, &[nearly], &[0.0, 0.0]));
}

#[test]
fn thirds_have_an_optimum_and_no_stranded_set() {
    let arcs = [(0, 3, UNLIMITED, 1.0), (1, 3, UNLIMITED, 2.0), (2, 3, UNLIMITED, 3.0)];
    let thirds = network(&[THIRD, THIRD, THIRD, -1.0], &arcs);
    assert!(confirms_flow(&thirds, &[THIRD; 3], &[1.0, 2.0, 3.0, 0.0]));
    assert!(confirms_flow(&thirds, &[THIRD + DUST, THIRD, THIRD], &[1.0, 2.0, 3.0, 0.0]));
    assert!(!confirms_flow(&thirds, &[THIRD - DUST, THIRD, THIRD], &[1.0, 2.0, 3.0, 0.0]));
    assert!(!confirms_set(&thirds, Shortage, &[0, 1, 2, 3]));
}

#[test]
fn the_choice_of_corrected_nodes_counts_in_the_objective() {
    // Two units too many, which the dear source should keep.
    let arcs = [(0, 2, UNLIMITED, 0.0), (1, 2, 1e16 - 2.0, 0.0), (1, 2, UNLIMITED, 1.0)];
    let surplus = network(&[1e16, 1e16, -2e16 + 4.0], &arcs);
    assert!(confirms_flow(&surplus, &[1e16 - 2.0, 1e16 - 2.0, 0.0], &[0.0; 3]));
    assert!(!confirms_flow(&surplus, &[1e16 - 4.0, 1e16 - 2.0, 2.0], &[0.0, 1.0, 0.0]));
}

#[test]
fn a_set_is_stranded_only_under_every_correction() {
    // The imbalance is 2, so the source need not ship its last 2 units, but must ship the rest.
    let with = |capacity| network(&[1e16, -1e16 + 2.0], &[(0, 1, capacity, 1.0)]);
    assert!(!confirms_set(&with(1e16 - 2.0), Surplus, &[0]));
    assert!(confirms_set(&with(1e16 - 4.0), Surplus, &[0]));
    assert!(confirms_set(&with(1e16 - 4.0), Shortage, &[1]));
    // Without an arc, each node is a component, whose imbalance is all of its supply.
    assert!(confirms_set(&with(0.0), Surplus, &[0, 1]));
}

#[test]
fn max_flow_corrects_only_components_without_a_terminal() {
    for is_joined in [false, true] {
        let mut network = FlowNetwork::new(6).unwrap();
        network.add_source(4).unwrap();
        network.add_sink(5).unwrap();
        network.set_supply(3, -1.0).unwrap();
        for node in 0..3 {
            network.set_supply(node, THIRD).unwrap();
            network.add_arc(node, 3, Bounds::unlimited()).unwrap();
        }
        network.add_arc(3, 5, f64::from(u8::from(is_joined))).unwrap();
        let confirms = |outcome| {
            let by_lp = max_flow::check_lp(&network, &outcome, &Limits::default());
            both(max_flow::check(&network, &outcome), by_lp)
        };
        let cut =
            |inner| Cut::new(&network, [&[inner; 4][..], &[Side::Source, Side::Sink]].concat());
        let largest = if is_joined { Side::Sink } else { Side::Source };
        let flows = column(&[THIRD, THIRD, THIRD, 0.0]);
        let flow = MaxFlow::new(&network, flows, cut(Side::Sink).unwrap(), cut(largest).unwrap());
        assert_eq!(confirms(Ok(flow.unwrap())), !is_joined);
        let set = StrandedNodes::new(&network, Shortage, (0..4).map(NodeId::new), []);
        assert_eq!(confirms(Err(SolveError::Infeasible(set.unwrap()))), is_joined);
    }
}

#[test]
fn transportation_has_one_status_and_one_objective() {
    let confirms = |problem: &Transport<f64, f64>, outcome| {
        let by_lp = transportation::check_lp(problem, &outcome, &Limits::default());
        both(transportation::check(problem, &outcome), by_lp)
    };
    let plan = |problem: &Transport<f64, f64>, amounts: &[f64], unused, prices: [&[f64]; 2]| {
        let mut draft = PlanDraft::default();
        draft.routes = (0..amounts.len()).map(|row| (row, 0).into()).collect();
        (draft.amounts, draft.unused) = (column(amounts), column(unused));
        [draft.row_prices, draft.column_prices] = prices.map(column);
        Ok(Plan::new(problem, draft).unwrap())
    };
    let costs = Costs::dense(3, 1, vec![1.0, 2.0, 3.0]).unwrap();
    let thirds = Transport::new(costs, [THIRD; 3], [1.0]).unwrap();
    assert!(confirms(&thirds, plan(&thirds, &[THIRD; 3], &[], [&[-2.0, -1.0, 0.0], &[3.0]])));
    let everything = Shortfall::new(thirds.costs(), vec![0, 1, 2], vec![0]).unwrap();
    assert!(!confirms(&thirds, Err(SolveError::Infeasible(everything))));

    let costs = Costs::dense(2, 1, vec![0.0, 1.0]).unwrap();
    let exact = Transport::new(costs, [1e16 - 8.0, 8.0], [1e16]).unwrap();
    assert!(confirms(&exact, plan(&exact, &[1e16 - 8.0, 8.0], &[], [&[-1.0, 0.0], &[1.0]])));
    assert!(!confirms(&exact, plan(&exact, &[1e16 - 8.0], &[0.0, 8.0], [&[0.0; 2], &[0.0]])));
    assert!(!confirms(&exact, plan(&exact, &[1e16], &[0.0, 8.0], [&[0.0; 2], &[0.0]])));
}

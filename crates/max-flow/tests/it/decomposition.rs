//! Paths and cycles add up to the flow, and cancelling keeps it feasible.

use arcwise_graph_core::min_cost_flow::{FlowArc, Network};
use arcwise_max_flow::{
    Cause, Circulation, Column, SolveError, Topology, cancel_cycles, decompose, max_flow,
};
use arcwise_verify::max_flow::check_circulation;

use crate::networks::{any_exponent, decimal, for_seeds, from_arcs, network, small};

fn sends(topology: &Topology, flows: &Column<i128>) -> Vec<i128> {
    let mut sends = vec![0; topology.node_count()];
    for ((tail, head), flow) in topology.all_ends().zip(flows.iter()) {
        sends[tail.index()] += flow;
        sends[head.index()] -= flow;
    }
    sends
}

#[test]
fn any_amounts_split_into_simple_paths_and_cycles() {
    for_seeds(1500, |seed| {
        let mut rng = seed.rng();
        let network = network(&mut rng, 10, small);
        let topology = network.topology();
        let flows: Column<i128> = topology.arcs().map(|_| rng.i128(-2..6)).collect();
        let (strands, sends) = (decompose(&network, &flows).unwrap(), sends(topology, &flows));

        let mut rebuilt = vec![0; flows.len()];
        for strand in strands.paths().chain(strands.cycles()) {
            assert!(strand.amount() > 0);
            let (mut node, mut visited) = (strand.start(), Vec::new());
            for arc in strand.arcs() {
                let (tail, head) = topology.ends(arc).unwrap();
                let sign = flows.get(arc.index()).unwrap().signum();
                let (from, to) = if sign < 0 { (head, tail) } else { (tail, head) };
                assert!(from == node && !visited.contains(&to), "{strand:?}");
                rebuilt[arc.index()] += sign * strand.amount();
                visited.push(to);
                node = to;
            }
            assert_eq!(node, strand.end());
        }
        assert!(flows.iter().eq(rebuilt));
        assert!(strands.cycles().all(|cycle| cycle.start() == cycle.end()));
        assert!(
            strands
                .paths()
                .all(|path| sends[path.start().index()] > 0 && sends[path.end().index()] < 0)
        );
        assert!(strands.paths().len() + strands.cycles().len() <= sends.len() + flows.len());
    });
}

#[test]
fn cancelling_leaves_no_cycle_above_the_lower_bounds() {
    for_seeds(1000, |seed| {
        let mut rng = seed.rng();
        let network = network(&mut rng, 10, small);
        let lowers = network.arcs().map(|(_, bounds)| i128::from(bounds.lower()));
        let flows: Column<i128> = lowers.clone().map(|lower| lower + rng.i128(0..5)).collect();
        let fewer = cancel_cycles(&network, &flows).unwrap();
        assert_eq!(sends(network.topology(), &fewer), sends(network.topology(), &flows));
        assert!(fewer.iter().zip(flows.iter()).all(|(after, before)| after <= before));
        let spare: Column<i128> =
            fewer.iter().zip(lowers).map(|(flow, lower)| flow - lower).collect();
        assert!(spare.iter().all(|spare| spare >= 0));
        assert_eq!(decompose(&network, &spare).unwrap().cycles().len(), 0);
    });
}

#[test]
fn float_flows_stay_exactly_feasible() {
    for_seeds(600, |seed| {
        let mut rng = seed.rng();
        let amount = [decimal, decimal, any_exponent][rng.usize(..3)];
        let network = network(&mut rng, 12, amount);
        let Ok(flow) = max_flow(&network) else { return };
        let fewer = cancel_cycles(&network, flow.flow_column()).unwrap();
        assert_eq!(
            check_circulation(&network, &Ok(Circulation::new(&network, fewer).unwrap())),
            Ok(())
        );
        // Rounding would leave crumbs: paths that start or end at a node that balances.
        let strands = decompose(&network, flow.flow_column()).unwrap();
        let is_plain = |node| {
            network.role(node) == Some(Default::default()) && network.supply(node) == Some(0.0)
        };
        assert!(!strands.paths().any(|path| is_plain(path.start()) || is_plain(path.end())));
    });
}

#[test]
fn a_minimum_cost_flow_comes_apart_too() {
    let mut network = Network::<f64, i32>::new(3).unwrap();
    network.add_arc(0, 1, FlowArc::new(1.5)).unwrap();
    network.add_arc(1, 2, FlowArc::new(0.0).with_lower(1)).unwrap();
    network.add_arc(1, 2, FlowArc::new(0.0).with_lower(-9).with_capacity(-2)).unwrap();
    let flows: Column<i128> = [4, 9, -5].into_iter().collect();

    let strands = decompose(&network, &flows).unwrap();
    assert_eq!(format!("{:?}", strands.paths().collect::<Vec<_>>()), "[4 from 0 along [0, 1]]");
    assert_eq!(format!("{:?}", strands.cycles().collect::<Vec<_>>()), "[5 from 1 along [1, 2]]");
    assert!(cancel_cycles(&network, &flows).unwrap().iter().eq([4, 6, -2]));
}

#[test]
fn flows_that_do_not_fit_the_network_are_refused() {
    let network = from_arcs([(0, 1, 1.0)]);
    for (flows, cause) in [(&[][..], Cause::WrongLength), (&[f64::NAN], Cause::NotFinite)] {
        let flows = flows.iter().copied().collect();
        for error in
            [decompose(&network, &flows).unwrap_err(), cancel_cycles(&network, &flows).unwrap_err()]
        {
            assert!(matches!(error, SolveError::Invalid(error) if error.cause() == cause));
        }
    }
}

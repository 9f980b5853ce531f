//! Networks that are mostly trees, whose leaves are solved before any pivot.

use arcwise_min_cost_flow::{FlowArc, Solver};
use fastrand::Rng;

use crate::generate::{Whole, arc, converted, network, proved, solved};

/// Hangs 600 nodes from `network`, each by a few arcs to one neighbour, with supplies that those
/// arcs can carry.
fn with_trees(random: &mut Rng, mut network: Whole) -> Whole {
    let (span, first) = (random.usize(1..200), network.node_count());
    for node in first..first + 600 {
        let neighbour = random.usize(node.saturating_sub(span)..node);
        network.add_node(0).unwrap();
        for _ in 0..random.usize(1..5) {
            let data = arc(random);
            let data =
                if data.capacity().is_some() { data } else { data.with_cost(data.cost().abs()) };
            let (tail, head) = if random.bool() { (node, neighbour) } else { (neighbour, node) };
            let flow = random.i64(data.lower()..=data.capacity().unwrap_or(9));
            network.add_arc(tail, head, data).unwrap();
            for (end, change) in [(tail, flow), (head, -flow)] {
                network.set_supply(end, network.supply(end).unwrap() + change).unwrap();
            }
        }
    }
    network
}

#[test]
fn a_tree_takes_no_pivot_even_with_rounded_supplies() {
    let random = &mut Rng::with_seed(1);
    for _ in 0..10 {
        let tree = with_trees(random, Whole::new(1).unwrap());
        let mut solver = Solver::new(tree.clone());
        assert_eq!(proved(&tree, &solver.solve()).index(), 0);
        assert_eq!(solver.statistics().unwrap().pivots(), 0);
    }
    let mut line = Whole::new(2000).unwrap();
    for node in 1..2000 {
        line.set_supply(node, 1).unwrap();
        line.add_arc(node, node - 1, FlowArc::new(random.i64(1..99))).unwrap();
        line.add_arc(node - 1, node, FlowArc::new(random.i64(1..99))).unwrap();
    }
    line.set_supply(0, -1999).unwrap();
    let line = converted(&line, |x| x as f64 / 7.0, |x| x as f64 / 10.0);
    let mut solver = Solver::new(line.clone());
    assert_eq!(proved(&line, &solver.solve()).index(), 0);
    assert_eq!(solver.statistics().unwrap().pivots(), 0);
}

#[test]
fn every_outcome_of_a_core_with_trees_is_proved() {
    let (random, mut seen) = (&mut Rng::with_seed(2), [0; 3]);
    for round in 0..60 {
        let core = network(random, 30);
        let mut network = with_trees(random, core);
        if round % 10 == 0 {
            for (node, change) in [(0, 40), (network.node_count() - 1, -40)] {
                network.set_supply(node, network.supply(node).unwrap() + change).unwrap();
            }
        }
        seen[solved(&network).index()] += 1;
    }
    assert!(seen.iter().all(|&count| count >= 2), "{seen:?}");
}

//! Networks that are mostly trees and chains, or that have many components.

use arcwise_min_cost_flow::{FlowArc, Solver, SupplyRule};
use fastrand::Rng;

use crate::generate::{Whole, arc, converted, for_seeds, network, proved, solved};

/// Joins two nodes by a few arcs, with supplies that those can carry.
fn link(random: &mut Rng, network: &mut Whole, [a, b]: [usize; 2]) {
    for _ in 0..random.usize(1..5) {
        let data = arc(random);
        let data = if data.capacity().is_some() { data } else { data.with_cost(data.cost().abs()) };
        let (tail, head) = if random.bool() { (a, b) } else { (b, a) };
        let flow = random.i64(data.lower()..=data.capacity().unwrap_or(9));
        network.add_arc(tail, head, data).unwrap();
        for (end, change) in [(tail, flow), (head, -flow)] {
            network.set_supply(end, network.supply(end).unwrap() + change).unwrap();
        }
    }
}

/// Hangs 600 nodes from `network`, each from one neighbour.
fn with_trees(random: &mut Rng, mut network: Whole) -> Whole {
    let (span, first) = (random.usize(1..200), network.node_count());
    for node in first..first + 600 {
        let neighbour = random.usize(node.saturating_sub(span)..node);
        network.add_node(0).unwrap();
        link(random, &mut network, [node, neighbour]);
    }
    network
}

/// Adds 600 nodes in chains between the nodes of `network`.
fn with_chains(random: &mut Rng, mut network: Whole) -> Whole {
    let (ends, longest) = (network.node_count(), random.usize(2..40));
    while network.node_count() < ends + 600 {
        let mut last = random.usize(..ends);
        for _ in 0..random.usize(1..longest) {
            let node = network.add_node(0).unwrap().index();
            link(random, &mut network, [std::mem::replace(&mut last, node), node]);
        }
        let end = random.usize(..ends);
        link(random, &mut network, [last, end]);
    }
    network
}

fn pivots(network: &Whole) -> u64 {
    let mut solver = Solver::new(network.clone());
    assert_eq!(proved(network, &solver.solve()).index(), 0);
    solver.statistics().unwrap().pivots()
}

/// A two-way road through 1,000 nodes that ends where it began.
fn ring(random: &mut Rng, dearest: i64) -> Whole {
    let mut ring = Whole::new(1000).unwrap();
    for node in 0..1000 {
        let (next, moved) = ((node + 1) % 1000, random.i64(0..30));
        for (tail, head, change) in [(node, next, moved), (next, node, -moved)] {
            ring.add_arc(tail, head, FlowArc::new(random.i64(1..dearest))).unwrap();
            ring.set_supply(tail, ring.supply(tail).unwrap() + change).unwrap();
        }
    }
    ring
}

#[test]
fn a_ring_takes_no_pivot() {
    for_seeds(10, |seed| assert_eq!(pivots(&ring(&mut Rng::with_seed(seed), 99)), 0));
}

/// The costs just fit 32 bits in the whole network. In its core, a chain's would not.
#[test]
fn a_long_dear_chain_does_not_overflow_the_core() {
    let random = &mut Rng::with_seed(5);
    let mut network = ring(random, 750_000);
    for node in 1000..1400 {
        network.add_node(0).unwrap();
        for other in [node - 1, random.usize(999..node), random.usize(999..node)] {
            link(random, &mut network, [node, other]);
        }
    }
    for (node, change) in [(0, 5), (500, -5)] {
        network.set_supply(node, network.supply(node).unwrap() + change).unwrap();
    }
    assert_eq!(solved(&network).index(), 0);
}

#[test]
fn chains_leave_few_pivots() {
    for_seeds(30, |seed| {
        let random = &mut Rng::with_seed(seed);
        let network = with_chains(random, Whole::new(1).unwrap());
        let network = with_trees(random, network);
        assert!(pivots(&network) < 60, "{}", pivots(&network));
    });
}

#[test]
fn every_outcome_of_separate_components_is_proved() {
    let (random, mut seen) = (&mut Rng::with_seed(3), [0; 3]);
    for _ in 0..40 {
        let (mut whole, is_mixed) = (Whole::new(0).unwrap(), random.bool());
        while whole.node_count() < 600 {
            let (part, first) = (network(random, 150), whole.node_count());
            let status = proved(&part, &Solver::new(part.clone()).solve()).index();
            if part.supply_rule() == SupplyRule::AtMost
                || status > 0 && !(is_mixed && random.bool())
            {
                continue;
            }
            for (_, supply) in part.supplies() {
                whole.add_node(supply).unwrap();
            }
            for ((tail, head), (_, data)) in part.topology().all_ends().zip(part.arcs()) {
                whole.add_arc(first + tail.index(), first + head.index(), data).unwrap();
            }
        }
        seen[solved(&whole).index()] += 1;
    }
    assert!(seen.iter().all(|&count| count >= 2), "{seen:?}");
}

#[test]
fn a_tree_takes_no_pivot_even_with_rounded_supplies() {
    let random = &mut Rng::with_seed(1);
    for _ in 0..10 {
        let tree = with_trees(random, Whole::new(1).unwrap());
        assert_eq!(pivots(&tree), 0);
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
fn every_outcome_of_a_core_with_trees_and_chains_is_proved() {
    let (random, mut seen) = (&mut Rng::with_seed(2), [0; 3]);
    for round in 0..90 {
        let core = network(random, 30);
        let core = if round % 3 > 0 { with_chains(random, core) } else { core };
        let mut network = if round % 3 < 2 { with_trees(random, core) } else { core };
        if round % 10 == 0 {
            for (node, change) in [(0, 40), (network.node_count() - 1, -40)] {
                network.set_supply(node, network.supply(node).unwrap() + change).unwrap();
            }
        }
        seen[solved(&network).index()] += 1;
    }
    assert!(seen.iter().all(|&count| count >= 2), "{seen:?}");
}

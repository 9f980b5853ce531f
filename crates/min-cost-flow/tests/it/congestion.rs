//! Long networks whose cheapest paths are far too narrow, where the simplex method starts from a
//! feasible flow.

use arcwise_min_cost_flow::{Algorithm, FlowArc, Options, Solver, SupplyRule};
use fastrand::Rng;

use crate::generate::{Whole, build, converted, solved};

/// A chain with a cheap narrow arc and a dear wide one at each step, and a few that lead back.
fn chain(random: &mut Rng) -> Whole {
    let (nodes, amount) = (random.usize(20..60), random.i64(50..90));
    let mut arcs = Vec::new();
    for node in 1..nodes {
        arcs.push((node - 1, node, FlowArc::new(random.i64(0..3)).with_capacity(random.i64(1..4))));
        let wide = FlowArc::new(random.i64(5..9));
        let wide = if random.bool() { wide } else { wide.with_capacity(random.i64(70..200)) };
        arcs.push((node - 1, node, wide));
        if random.u8(..8) == 0 {
            arcs.push((node, node - 1, FlowArc::new(random.i64(-6..9))));
        }
    }
    let mut supplies = vec![0; nodes];
    (supplies[0], supplies[nodes - 1]) = (amount + i64::from(random.u8(..8) == 0), -amount);
    let mut network = build(&supplies, &arcs);
    if random.u8(..4) == 0 {
        network.set_supply_rule(SupplyRule::AtMost);
    }
    network
}

#[test]
fn every_outcome_is_proved_in_integers_and_floats() {
    let (mut random, mut outcomes, mut congested) = (Rng::with_seed(4), [0; 3], [0; 2]);
    for _ in 0..300 {
        let network = chain(&mut random);
        outcomes[solved(&network).index()] += 1;
        let floats = converted(&network, |cost| cost as f64 / 3.0, |amount| amount as f64 / 10.0);
        solved(&floats);
        let (mut whole, mut floats) = (Solver::new(network), Solver::new(floats));
        // By default, the shorter chains of integers would go the way for tiny networks.
        let simplex = Options::default().with_algorithm(Algorithm::NetworkSimplex);
        congested[0] += usize::from(whole.solve_with(&simplex).is_ok() && whole.was_congested());
        congested[1] += usize::from(floats.solve().is_ok() && floats.was_congested());
    }
    assert!(outcomes.iter().all(|&count| count >= 5), "{outcomes:?}");
    assert!(congested.iter().all(|&count| count >= 100), "{congested:?}");
}

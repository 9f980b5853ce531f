//! Minimum-cost flows by the general methods, and solving again after edits beside solving from scratch.

use std::time::Duration;

use arcwise_benches::FlowInstance;
use arcwise_benches::families::{goto, netgen, road_flow};
use arcwise_min_cost_flow::{Algorithm, Options, Solver, min_cost_flow_with};
use criterion::{Criterion, criterion_group, criterion_main};
use fastrand::Rng;

/// One cost in this many changes before each warm solve.
const COSTS_PER_EDIT: usize = 1000;
/// This many sources lose some supply, and as many sinks the same demand.
const SUPPLY_EDITS: usize = 3;

/// Moves some costs to between half and one and a half times what they first were.
fn edit_costs(solver: &mut Solver<i64, i64>, instance: &FlowInstance, rng: &mut Rng) {
    for _ in 0..instance.arcs.len().div_ceil(COSTS_PER_EDIT) {
        let arc = rng.usize(..instance.arcs.len());
        let (.., (_, cost)) = instance.arcs[arc];
        solver.set_cost(arc, rng.i64(cost / 2..=cost + cost / 2)).expect("an arc");
    }
}

/// Puts the first supplies back, and takes up to 2% of a node's amount off some pairs.
fn edit_supplies(solver: &mut Solver<i64, i64>, terminals: &[Vec<(usize, i64)>; 2], rng: &mut Rng) {
    let mut amounts = terminals.clone();
    for _ in 0..SUPPLY_EDITS {
        let [source, sink] = amounts.each_mut().map(|side| {
            let at = rng.usize(..side.len());
            &mut side[at].1
        });
        let cut = rng.i64(1..=(*source).min(-*sink) / 50 + 1);
        (*source, *sink) = (*source - cut, *sink + cut);
    }
    for &(node, supply) in amounts.iter().flatten() {
        solver.set_supply(node, supply).expect("a node");
    }
}

fn flows(criterion: &mut Criterion) {
    for (name, instance) in [
        ("netgen8/16384", netgen(16_384, 8 * 16_384, 1)),
        ("netgensr/4096", netgen(4_096, 64 * 4_096, 1)),
        ("goto/8192", goto(8_192, 1)),
        ("road/65536", road_flow(65_536, 1)),
    ] {
        let network = instance.network();
        let mut group = criterion.benchmark_group(format!("min-cost-flow/{name}"));
        group.sample_size(10).warm_up_time(Duration::from_millis(200));
        group.measurement_time(Duration::from_secs(1));
        for algorithm in [Algorithm::Auto, Algorithm::NetworkSimplex, Algorithm::CostScaling] {
            let options = Options::default().with_algorithm(algorithm);
            group.bench_function(algorithm.name(), |bencher| {
                bencher.iter(|| min_cost_flow_with(&network, &options).expect("a flow"));
            });
        }

        let (mut solver, mut rng) = (Solver::new(network), Rng::with_seed(1));
        group.bench_function("sensitivity", |bencher| {
            bencher.iter(|| solver.sensitivity().expect("a flow"));
        });
        group.bench_function("warm-costs", |bencher| {
            bencher.iter(|| {
                edit_costs(&mut solver, &instance, &mut rng);
                solver.solve().expect("a flow")
            });
        });
        let nodes = || instance.supplies.iter().copied().enumerate();
        let terminals = [1, -1].map(|sign| nodes().filter(|(_, s)| s.signum() == sign).collect());
        group.bench_function("warm-supplies", |bencher| {
            bencher.iter(|| {
                edit_supplies(&mut solver, &terminals, &mut rng);
                solver.solve().expect("a flow")
            });
        });
        group.finish();
    }
}

criterion_group!(benches, flows);
criterion_main!(benches);

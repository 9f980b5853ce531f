//! The default's choice of method, and its hand-overs, each on a network that calls for it.

use arcwise_min_cost_flow::{Algorithm, FlowArc, Solver, min_cost_flow};
use fastrand::Rng;

use crate::generate::{Whole, build, converted, for_seeds, proved, solved};

fn unit(tail: usize, head: usize, cost: i64) -> (usize, usize, FlowArc<i64, i64>) {
    (tail, head, FlowArc::new(cost).with_capacity(1))
}

/// The method that ends a solve, and the pivots before it did. Both ways to call agree.
fn method(network: &Whole) -> (Algorithm, u64) {
    let mut solver = Solver::new(network.clone());
    let status = proved(network, &solver.solve());
    assert_eq!((status.index(), status), (0, proved(network, &min_cost_flow(network))));
    solver.statistics().map(|run| (run.algorithm(), run.pivots())).unwrap()
}

/// Detections that can follow one of the `reach` before them, in tracks from node 0 to node 1.
fn tracking(random: &mut Rng, reach: usize) -> Whole {
    const COUNT: usize = 400;
    let mut arcs = vec![(0, 1, FlowArc::new(0))];
    for at in 1..=COUNT {
        let (entry, exit) = (2 * at, 2 * at + 1);
        arcs.extend([unit(0, entry, 20), unit(entry, exit, random.i64(-15..3)), unit(exit, 1, 20)]);
        for earlier in at.saturating_sub(reach).max(1)..at {
            arcs.push(unit(2 * earlier + 1, entry, random.i64(0..30)));
        }
    }
    let mut supplies = vec![0; 2 * COUNT + 2];
    (supplies[0], supplies[1]) = (COUNT as i64, -(COUNT as i64));
    build(&supplies, &arcs)
}

#[test]
fn tracking_goes_to_successive_shortest_paths() {
    let random = &mut Rng::with_seed(1);
    assert_eq!(method(&tracking(random, 6)), (Algorithm::SuccessiveShortestPaths, 0));
    for_seeds(12, |seed| {
        let random = &mut Rng::with_seed(seed);
        let mut network = tracking(random, seed as usize % 8 + 1);
        if random.u8(..3) == 0 {
            network.set_arc(0, FlowArc::new(0).with_capacity(random.i64(0..400))).unwrap();
        }
        solved(&network);
        solved(&converted(&network, |cost| cost as f64 / 7.0, |amount| amount));
    });
}

#[test]
fn searches_that_do_not_stay_local_hand_over() {
    let random = &mut Rng::with_seed(2);
    let arcs = (0..16_000)
        .map(|_| unit(random.usize(..2000), random.usize(..2000), random.i64(-500..1000)));
    let (method, _) = method(&build(&[0; 2000], &Vec::from_iter(arcs)));
    assert_ne!(method, Algorithm::SuccessiveShortestPaths);
}

#[test]
fn the_simplex_method_hands_over_while_many_steps_stay_eligible() {
    // A schedule: each task goes to one of a few machines or their racks, or waits at a price.
    const TASKS: usize = 8000;
    let (random, machines, racks) = (&mut Rng::with_seed(3), TASKS..8720, 8720..8756);
    let (rack_of, sink) = (|machine| racks.start + (machine - TASKS) / 20, racks.end);
    let mut arcs = Vec::new();
    for task in 0..TASKS {
        for machine in [(); 3].map(|()| random.usize(machines.clone())) {
            arcs.push(unit(task, machine, random.i64(0..500)));
            arcs.push(unit(task, rack_of(machine), random.i64(500..1000)));
        }
        arcs.push(unit(task, sink, random.i64(2000..6000)));
    }
    let slots = FlowArc::new(0).with_capacity(10);
    arcs.extend(machines.flat_map(|at| [(rack_of(at), at, slots), (at, sink, slots)]));
    let supplies = [vec![1; TASKS], vec![0; sink - TASKS], vec![-(TASKS as i64)]].concat();
    let (method, pivots) = method(&build(&supplies, &arcs));
    assert!(method == Algorithm::CostScaling && pivots > 1000, "{method} after {pivots} pivots");
}

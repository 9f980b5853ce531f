//! Shapes on which some method takes quadratic time or deep recursion. The default must not.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use arcwise_max_flow::{
    Algorithm, Bounds, FlowNetwork, Limits, Options, Solver, Stopped, cancel_cycles, decompose,
    max_flow_with,
};
use arcwise_verify::max_flow::check;
use fastrand::Rng;

use crate::networks::{for_seeds, from_arcs};

const LENGTH: usize = 40_000;
const WIDE: usize = 10 * LENGTH;

/// Solves with the default, which is cancelled if its work is seen to pass a linear bound.
fn value_in_linear_work(network: FlowNetwork<usize>) -> (usize, Option<Algorithm>) {
    let bound = 150 * (network.node_count() + network.arc_count()) as u64;
    let cancel = Arc::new(AtomicBool::new(false));
    let limits = Limits::default().with_cancel_flag(Arc::clone(&cancel));
    let limits =
        limits.with_progress(move |progress| cancel.store(progress.work() > bound, Relaxed));
    let mut solver = Solver::new(network);
    let outcome = solver.solve_with(&Options::default().with_limits(limits));
    assert_eq!(check(solver.network(), &outcome), Ok(()));
    (outcome.unwrap().value() as usize, solver.last_algorithm())
}

/// A long path with one unit to the sink at each node.
fn comb() -> FlowNetwork<usize> {
    let teeth = (2..LENGTH + 2).flat_map(|node| [(node, node + 1, WIDE), (node, 1, 1)]);
    from_arcs(teeth.chain([(0, 2, WIDE)]))
}

/// A strip `width` nodes wide, in which each node has a small arc from the source or to the sink.
fn strip(rng: &mut Rng, length: usize, width: usize, capacity: usize) -> FlowNetwork<usize> {
    from_arcs((2..length).flat_map(|node| {
        let (tail, head) = if rng.bool() { (0, node) } else { (node, 1) };
        let mut both_ways = |next| [(node, next, rng.usize(..=capacity)), (next, node, capacity)];
        let inner = [both_ways(node + 1), both_ways(node + width)].into_iter().flatten();
        inner.chain([(tail, head, rng.usize(1..10))])
    }))
}

/// Cherkassky and Goldberg's AK family. In its first half a tapering path sheds one unit at each
/// node into a second long path; in its second half every augmenting path has another length.
#[test]
fn the_ak_family_is_solved_in_linear_work() {
    let k = LENGTH / 2;
    let (upper, lower, nested) = (2, 3 + k, 4 + 2 * k);
    let first = (0..k).flat_map(|at| {
        [
            (upper + at, upper + at + 1, k - at + 1),
            (upper + at, lower, 1),
            (lower + at, lower + at + 1, k + 1),
        ]
    });
    let second = (0..=2 * k).map(|at| (nested + at, nested + at + 1, k));
    let shortcuts = (0..k).map(|at| (nested + at, nested + 2 * k + 1 - at, 1));
    let ends = [
        (0, upper, WIDE),
        (upper + k, lower + k, 1),
        (lower + k, 1, WIDE),
        (0, nested, WIDE),
        (nested + 2 * k + 1, 1, WIDE),
    ];
    let arcs = first.chain(second).chain(shortcuts).chain(ends);
    // With an opposite for each arc, the pseudoflow method is tried first and has to hand over.
    let opposites = arcs.clone().map(|(tail, head, _)| (head, tail, 0));
    for network in [from_arcs(arcs.clone()), from_arcs(arcs.chain(opposites))] {
        assert_eq!(value_in_linear_work(network), (2 * (k + 1), Some(Algorithm::PushRelabel)));
    }
}

#[test]
fn a_comb_is_solved_in_linear_work() {
    assert_eq!(value_in_linear_work(comb()), (LENGTH, Some(Algorithm::PushRelabel)));
}

#[test]
fn a_tree_method_that_stalls_hands_over() {
    let network = strip(&mut Rng::with_seed(1), LENGTH, 1, WIDE);
    assert_eq!(value_in_linear_work(network).1, Some(Algorithm::Pseudoflow));
}

#[test]
fn the_default_follows_the_length_of_the_paths() {
    let image = strip(&mut Rng::with_seed(1), 2_500, 50, 2);
    assert_eq!(value_in_linear_work(image).1, Some(Algorithm::BoykovKolmogorov));

    let mut rng = Rng::with_seed(2);
    let pairs = (2..500).flat_map(|left| {
        let right = left + 500;
        [(0, left, 1), (left, right, 1), (left, rng.usize(502..1000), 1), (right, 1, 1)]
    });
    assert_eq!(value_in_linear_work(from_arcs(pairs)), (498, Some(Algorithm::IncrementalBfs)));

    let path = (2..500).flat_map(|node| [(node, node + 1, 7), (node + 1, node, 7)]);
    let path = path.chain([(0, 2, 9), (500, 1, 9)]);
    assert_eq!(value_in_linear_work(from_arcs(path)), (7, Some(Algorithm::Pseudoflow)));
}

#[test]
fn every_method_is_right_on_strips() {
    for_seeds(6, |seed| {
        let mut rng = seed.rng();
        let (width, capacity) = (rng.usize(1..6), rng.usize(20..400));
        let network = strip(&mut rng, 9_000, width, capacity);
        for algorithm in [
            Algorithm::Auto,
            Algorithm::PushRelabel,
            Algorithm::Pseudoflow,
            Algorithm::BoykovKolmogorov,
        ] {
            let outcome = max_flow_with(&network, &Options::default().with_algorithm(algorithm));
            assert_eq!(check(&network, &outcome), Ok(()), "{algorithm}");
        }
    });
}

#[test]
fn a_time_limit_ends_a_quadratic_solve() {
    let mut solver = Solver::new(comb());
    let limits = Limits::default().with_time_limit(Duration::from_millis(20));
    for algorithm in [
        Algorithm::IncrementalBfs,
        Algorithm::BoykovKolmogorov,
        Algorithm::Dinic,
        Algorithm::EdmondsKarp,
    ] {
        let options = Options::default().with_algorithm(algorithm).with_limits(limits.clone());
        assert_eq!(solver.solve_with(&options), Err(Stopped::TimeLimit.into()), "{algorithm}");
    }
    assert_eq!(solver.solve().unwrap().value(), LENGTH as i128);
}

#[test]
fn a_long_path_needs_no_stack() {
    let on_a_small_stack = || {
        let path = (2..LENGTH).map(|node| (node, node + 1, Bounds::unlimited()));
        let network = from_arcs(path.chain([(0, 2, Bounds::new(9)), (LENGTH, 1, Bounds::new(4))]));
        for &algorithm in Algorithm::ALL {
            let outcome = max_flow_with(&network, &Options::default().with_algorithm(algorithm));
            assert_eq!(check(&network, &outcome), Ok(()));
            let flows = cancel_cycles(&network, outcome.unwrap().flow_column()).unwrap();
            let strands = decompose(&network, &flows).unwrap();
            assert!(
                strands.paths().map(|path| (path.amount(), path.arcs().len())).eq([(4, LENGTH)])
            );
        }
    };
    std::thread::Builder::new()
        .stack_size(256 << 10)
        .spawn(on_a_small_stack)
        .unwrap()
        .join()
        .unwrap();
}

//! Search over a successor function, against the solver for graphs and its own checker.

use std::time::Duration;

use arcwise_shortest_paths::implicit::{
    Explored, SearchOutcome, StatePath, a_star, a_star_with, breadth_first, dijkstra,
};
use arcwise_shortest_paths::{
    Cause, Limits, Number, Options, Place, SolveError, Stopped, WeightedGraph, shortest_route,
};
use arcwise_verify::shortest_paths::check_search;
use fastrand::Rng;

const NODES: usize = 9;
const GOAL: usize = NODES - 1;

fn steps<W: Number>(arcs: &[(usize, usize, W)]) -> impl Fn(&usize) -> Vec<(usize, W)> + Copy {
    |&from| arcs.iter().filter(|arc| arc.0 == from).map(|arc| (arc.1, arc.2)).collect()
}

/// The checker adds exactly, so it also tells apart paths whose reported lengths are equal.
fn agrees_with_a_graph_search<W: Number>(weights: &[W]) {
    let mut random = Rng::with_seed(1);
    let (zero, is_goal) = (|_: &usize| W::default(), |&node: &usize| node == GOAL);
    let mut rejected = 0;
    for _ in 0..600 {
        let arc = |random: &mut Rng| {
            (random.usize(..NODES), random.usize(..NODES), weights[random.usize(..weights.len())])
        };
        let arcs: Vec<_> = (0..random.usize(..40)).map(|_| arc(&mut random)).collect();
        let shortest = |arcs: &[(usize, usize, W)], from: usize| {
            let graph = WeightedGraph::directed(NODES, arcs.iter().copied()).unwrap();
            shortest_route(&graph, from, GOAL).ok().map(|route| route.length())
        };
        // The lightest step out is never too high, and using it at every other node is inconsistent.
        let uneven = |&node: &usize| {
            let out = steps(&arcs)(&node).into_iter().map(|(_, weight)| weight);
            let lightest = out.reduce(|a, b| if b < a { b } else { a });
            lightest.filter(|_| node % 2 == 1).unwrap_or_default()
        };
        let plain = dijkstra(&0, steps(&arcs), is_goal);
        let guided = a_star(&0, steps(&arcs), uneven, is_goal);
        for outcome in [&plain, &guided] {
            assert_eq!(outcome.as_ref().ok().map(StatePath::length), shortest(&arcs, 0));
        }
        if matches!(plain, Err(SolveError::Invalid(_))) {
            continue;
        }
        check_search(&0, steps(&arcs), zero, is_goal, &plain).unwrap();
        check_search(&0, steps(&arcs), uneven, is_goal, &guided).unwrap();

        let changed: Vec<_> = arcs.iter().skip(1).copied().chain([arc(&mut random)]).collect();
        match check_search(&0, steps(&changed), zero, is_goal, &plain) {
            Ok(()) => {
                let wide = |length| arcwise_shortest_paths::Wide::to_f64(length) as f32;
                let stated = plain.ok().map(|path| wide(path.length()));
                assert_eq!(stated, shortest(&changed, 0).map(wide));
            }
            Err(_) => rejected += 1,
        }
    }
    assert!(rejected > 10);
}

#[test]
fn searches_are_exact_in_every_type() {
    agrees_with_a_graph_search(&[0_u8, 1, 1, 2, 255]);
    agrees_with_a_graph_search(&[0, 1, u64::MAX / 9, u64::MAX]);
    agrees_with_a_graph_search(&[0, 7, i128::MAX / 2, i128::MAX / 3]);
    agrees_with_a_graph_search(&[0.0, -0.0, 0.1, 0.2, 0.3, f64::INFINITY]);
    agrees_with_a_graph_search(&[
        1.0,
        1e-200,
        2e-200,
        f64::EPSILON / 2.0,
        1.0 - f64::EPSILON / 2.0,
    ]);
    agrees_with_a_graph_search(&[5e-324, 1.0, f64::MAX, f64::MAX / 2.0]);
}

#[test]
fn a_search_large_enough_to_scan_states_together_is_proved() {
    let weight = |x: i32, y: i32| (x * 7 + y * 13 + x * y).rem_euclid(3) as u32 + 1;
    let steps = |&(x, y): &(i32, i32)| {
        [(x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)].map(|(x, y)| ((x, y), weight(x, y)))
    };
    let uneven =
        |&(x, y): &(i32, i32)| x.abs_diff(90).min(weight(y, x) * 4) * u32::from(y % 2 == 0);
    let is_goal = |&(x, _): &(i32, i32)| x == 90;
    let outcome = a_star(&(0, 0), steps, uneven, is_goal);
    check_search(&(0, 0), steps, uneven, is_goal, &outcome).unwrap();
    assert!(outcome.unwrap().explored().scanned().count() > 10_000);
}

#[test]
fn breadth_first_is_proved_and_agrees_with_weights_of_1() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let (count, goal) = (rng.usize(1..150), rng.usize(..100));
        let heads = Vec::from_iter(
            (0..count).map(|_| Vec::from_iter((0..rng.usize(..4)).map(|_| rng.usize(..count)))),
        );
        let steps = |&at: &usize| heads[at].iter().map(|&head| (head, 1_u32));
        let outcome = breadth_first(&0, |&at| heads[at].clone(), |&at| at == goal);
        assert_eq!(check_search(&0, steps, |_| 0, |&at| at == goal, &outcome), Ok(()));
        let length = |outcome: SearchOutcome<usize, u32>| outcome.ok().map(|path| path.length());
        assert_eq!(length(outcome), length(dijkstra(&0, steps, |&at| at == goal)));
    }
}

#[test]
fn breadth_first_counts_steps() {
    let path = breadth_first(&1_u64, |&n| [n + 1, 2 * n], |&n| n == 100).unwrap();
    assert_eq!(path.length(), 8);
    assert_eq!(path.into_states(), [1, 2, 3, 6, 12, 24, 25, 50, 100]);
}

#[test]
fn bad_numbers_are_named_by_their_states() {
    let fault = |weight: f64, estimate: f64| match a_star(
        &0,
        |&n| [(n + 1, weight)],
        |_| estimate,
        |&n| n == 2,
    ) {
        Err(SolveError::Invalid(error)) => (*error.place(), error.cause()),
        other => panic!("{other:?}"),
    };
    assert_eq!(fault(-1.0, 0.0), (Place::Arc((0, 1)), Cause::Negative));
    assert_eq!(fault(f64::NAN, 0.0), (Place::Arc((0, 1)), Cause::NotFinite));
    assert_eq!(fault(1.0, f64::NAN), (Place::Node(1), Cause::NotFinite));
    assert_eq!(fault(f64::MAX, 0.0), (Place::Problem, Cause::Overflow));
}

#[test]
fn an_endless_search_ends_at_its_limits() {
    let endless = |options| a_star_with(&0_u64, |&n| [(n + 1, 1)], |_| 0, |_| false, &options);
    let outcome = endless(Options::default().with_memory_limit(10_000));
    assert!(matches!(outcome, Err(SolveError::Invalid(error)) if error.cause() == Cause::TooLarge));
    let brief = Limits::default().with_time_limit(Duration::from_millis(2));
    let outcome = endless(Options::default().with_limits(brief));
    assert_eq!(outcome, Err(SolveError::Stopped(Stopped::TimeLimit)));
}

#[test]
fn a_longer_path_or_a_short_search_is_rejected() {
    let arcs = [(0, 1, 1_u32), (1, 2, 1), (0, 2, 5)];
    let passes = |outcome: SearchOutcome<usize, u32>| {
        check_search(&0, steps(&arcs), |_| 0, |&node| node == 2, &outcome).is_ok()
    };
    let scanned = |count| Explored::new(vec![0, 1, 2], (0..count).collect());
    assert!(passes(Ok(StatePath::new(2, vec![0, 1, 2], scanned(2)))));
    assert!(!passes(Ok(StatePath::new(1, vec![0, 1, 2], scanned(2)))));
    assert!(!passes(Ok(StatePath::new(1, vec![1, 2], scanned(2)))));
    for count in 0..4 {
        assert!(!passes(Ok(StatePath::new(5, vec![0, 2], scanned(count)))));
        assert!(!passes(Err(SolveError::Infeasible(scanned(count)))));
    }
}

#[cfg(feature = "petgraph")]
#[test]
fn a_route_in_place_weighs_only_the_edges_near_it() {
    use arcwise_shortest_paths::petgraph::route_in_place;
    use petgraph::visit::EdgeRef;

    let line = petgraph::graph::UnGraph::<(), ()>::from_edges((1..1000).map(|to| (to - 1, to)));
    let mut weighed = 0;
    let toll = |edge: petgraph::graph::EdgeReference<()>| {
        weighed += 1;
        edge.target().index()
    };
    let path = route_in_place(&line, 500.into(), 498.into(), toll).unwrap();
    assert_eq!((path.length(), path.states()), (499 + 498, &[500, 499, 498].map(Into::into)[..]));
    assert_eq!(weighed, 6);
}

#[cfg(feature = "serde")]
#[test]
fn a_stored_path_keeps_its_proof() {
    let arcs = [(0, 1, 0.1), (1, 2, 0.2), (0, 2, 0.5)];
    let path = dijkstra(&0, steps(&arcs), |&node| node == 2).unwrap();
    let stored = serde_json::to_string(&path).unwrap();
    assert!(stored.contains(r#""format_version":1"#));
    assert_eq!(serde_json::from_str::<StatePath<usize, f64>>(&stored).unwrap(), path);
}

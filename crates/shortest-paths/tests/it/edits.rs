//! An edited or shared solver answers as a new one would.

use std::sync::Arc;

use arcwise_shortest_paths::Algorithm::{Auto, Bidirectional};
use arcwise_shortest_paths::{
    Cause, Number, Path, PreparedGraph, RouteQuery, SolveError, Solver, TreeQuery, WeightedGraph,
    critical_path, shortest_paths,
};
use arcwise_verify::shortest_paths as verify;
use fastrand::Rng;

use crate::cases::{Case, holds};
use crate::using;

fn assert_follows_edits<W: Number>(
    case: &Case,
    graph: &WeightedGraph<W>,
    weights: &[W],
    seed: u64,
) {
    let (mut rng, prepared) = (Rng::with_seed(seed), PreparedGraph::new(graph));
    let mut solver = match seed % 3 {
        0 => Solver::new(graph),
        1 => graph.clone().into(),
        _ => prepared.solver(),
    };
    let mut edited = graph.clone();
    let tree = TreeQuery::from_sources(case.sources.clone());
    let route = RouteQuery::from_sources(case.sources.clone(), case.target);
    for _ in 0..8 {
        verify::check(&edited, &tree, &solver.solve(&tree)).unwrap();
        let is_plain = edited.weights().all(|(_, weight)| weight >= W::default());
        let options = using(if is_plain { Bidirectional } else { Auto });
        verify::check_route(&edited, &route, &solver.route_with(&route, &options)).unwrap();

        let weight = weights[rng.usize(..weights.len())];
        if edited.arc_count() == 0 || rng.u8(..6) == 0 {
            let (tail, head) = (rng.usize(..case.nodes), rng.usize(..case.nodes));
            assert_eq!(solver.add_arc(tail, head, weight), edited.add_arc(tail, head, weight));
        } else {
            let arc = rng.usize(..=edited.arc_count());
            assert_eq!(solver.set_weight(arc, weight), edited.set_weight(arc, weight));
        }
    }
    assert!(*solver.problem() == edited && solver.into_problem() == edited);
    verify::check(graph, &tree, &prepared.solver().solve(&tree)).unwrap();
}

#[test]
fn answers_follow_every_edit() {
    fn property(case: Case, seed: u64) {
        assert_follows_edits(&case, &case.graph(), &[0, 1, 2, 3, 5, -1, 1 << 40, 1 << 100], seed);
        let floats = case.graph_of(|_, weight| (weight % 9) as f64);
        let weights = [0.0, 1.0, 2.0, 3.0, 0.5, 0.1, -1.0, 1e-200, f64::INFINITY];
        assert_follows_edits(&case, &floats, &weights, seed);
    }
    holds(400, property as fn(Case, u64));
}

#[test]
fn a_closed_arc_is_in_no_path_and_no_project() {
    let graph = WeightedGraph::directed(2, [(0, 1, 2.0), (1, 0, f64::INFINITY)]).unwrap();
    assert_eq!(shortest_paths(&graph, 1).unwrap().distance(0), None);
    assert!(Path::new(&graph, 1, [1.into()]).is_err());
    let schedule = critical_path(&graph).unwrap();
    assert_eq!((schedule.duration(), schedule.arc_timing(&graph, 1)), (2.0, None));

    let mut solver = Solver::new(&graph);
    assert_eq!(solver.set_weight(0, f64::NAN).unwrap_err().cause(), Cause::NotFinite);
    solver.problem_mut().set_weight(1, -3.0).unwrap();
    assert!(matches!(solver.solve(&TreeQuery::new(0)), Err(SolveError::Unbounded(_))));
    assert!(solver.statistics().is_some());
    solver.reset();
    assert_eq!(solver.statistics(), None);
}

#[test]
fn threads_share_a_prepared_graph_even_when_they_outgrow_it() {
    let line = WeightedGraph::undirected(300, (1..300).map(|at| (at - 1, at, 15_i128 << 20)));
    let shared = Arc::new(PreparedGraph::from(line.unwrap()));
    let threads = [3_usize, 250, 299].map(|target| {
        let shared = Arc::clone(&shared);
        std::thread::spawn(move || {
            let mut solver = shared.solver();
            let length = solver.route(&RouteQuery::new(0, target)).unwrap().length();
            (length / (15 << 20), solver.statistics().unwrap().rounds())
        })
    });
    assert_eq!(threads.map(|thread| thread.join().unwrap()), [(3, 0), (250, 1), (299, 1)]);
}

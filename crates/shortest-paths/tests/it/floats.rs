//! Floats whose paths tie in all but the last bit, or spread over all exponents.

use arcwise_shortest_paths::Algorithm::{
    BellmanFord, Bidirectional, Dijkstra, FloydWarshall, Johnson,
};
use arcwise_shortest_paths::{
    NodeId, Options, RouteQuery, Solver, TreeQuery, WeightedGraph, all_pairs_with, critical_path,
    shortest_route,
};
use arcwise_verify::shortest_paths as verify;
use fastrand::Rng;

use crate::cases::{Case, holds};
use crate::large::{arcs, tilt};
use crate::properties::{assert_agrees_with_lp, assert_proved};
use crate::using;

type Spoiler = fn(&mut Rng, f64) -> f64;

/// Each turns small whole numbers, whose sums often tie, into floats that keep their sign.
const SPOILERS: [Spoiler; 7] = [
    |_, weight| weight * std::f64::consts::PI,
    |rng, weight| weight * [1.0, 1.0 + f64::EPSILON, 1.0 - f64::EPSILON][rng.usize(..3)],
    |rng, weight| weight * if rng.u8(..8) == 0 { 1e-200 } else { 0.1 },
    |rng, weight| weight * if rng.u8(..8) == 0 { 1e200 } else { 0.1 },
    |rng, weight| weight * [1.0, 1e-16, 1e-32, 1e-48][rng.usize(..4)],
    |rng, weight| weight * [5e-324, 1e-308, 1e-292][rng.usize(..3)],
    |rng, weight| weight * 10_f64.powf(600.0 * rng.f64() - 300.0),
];

fn spoiled(case: &Case, seed: u64) -> WeightedGraph<f64> {
    let spoiler = SPOILERS[seed as usize % SPOILERS.len()];
    let random = |arc| Rng::with_seed(seed.wrapping_add(arc as u64));
    case.graph_of(|arc, weight| spoiler(&mut random(arc), (weight % 7) as f64))
}

#[test]
fn near_ties_and_wide_spreads_pass_their_checkers() {
    fn property(case: Case, seed: u64) {
        let graph = spoiled(&case, seed);
        assert_proved(&case, &graph);
        let schedule = critical_path(&graph);
        if schedule.is_ok() {
            verify::check_schedule(&graph, &schedule).unwrap();
        }
        if graph.weights().all(|(_, weight)| weight >= 0.0) {
            let open = graph.clone().with_zones(0..0).unwrap();
            let rest = |node: NodeId| {
                shortest_route(&open, node, case.target)
                    .map_or(f64::INFINITY, |to| to.length() / 2.0)
            };
            let query = RouteQuery::from_sources(case.sources.clone(), case.target);
            let mut solver = Solver::new(&graph);
            let routes =
                [solver.a_star_with(&query, rest, &Options::default()), solver.route(&query)];
            let [guided, plain] = routes.map(|route| route.ok().map(|route| route.length()));
            assert_eq!(guided, plain);
        }
    }
    holds(400, property as fn(Case, u64));
    holds(50, (|case, seed| assert_agrees_with_lp(&case, &spoiled(&case, seed))) as fn(Case, u64));
}

#[test]
fn buckets_and_sweeps_break_near_ties_exactly() {
    let mut rng = Rng::with_seed(6);
    for spoiler in SPOILERS {
        for (nodes, degree, span) in [(2500, 4, 2500), (1000, 3, 60), (130, 130, 130)] {
            let arcs = arcs(&mut rng, nodes, degree, span, |rng| rng.i128(0..6));
            let arcs = arcs.into_iter().map(|(u, v, w)| (u, v, spoiler(&mut rng, w as f64)));
            let graph = WeightedGraph::directed(nodes, arcs).unwrap();
            let (mut solver, whole) = (Solver::new(&graph), TreeQuery::new(1));
            let trees = [Dijkstra, BellmanFord].map(|by| solver.solve_with(&whole, &using(by)));
            trees.iter().for_each(|tree| verify::check(&graph, &whole, tree).unwrap());
            let [by_dijkstra, by_bellman_ford] = trees.map(Result::unwrap);
            assert!(by_dijkstra.distance_column() == by_bellman_ford.distance_column());

            let query = RouteQuery::new(1, nodes / 2);
            for by in [Dijkstra, Bidirectional] {
                verify::check_route(&graph, &query, &solver.route_with(&query, &using(by)))
                    .unwrap();
            }
            let near = whole.with_radius(by_dijkstra.distance(nodes / 2).unwrap_or(1.0));
            verify::check(&graph, &near, &solver.solve(&near)).unwrap();
        }
    }
}

#[test]
fn floyd_warshall_on_rounded_cells_gives_johnsons_exact_table() {
    let mut rng = Rng::with_seed(7);
    for (index, spoiler) in SPOILERS.into_iter().enumerate() {
        for (nodes, degree) in [(20, 20), (70, 2)] {
            let mut arcs = arcs(&mut rng, nodes, degree, nodes, |rng| rng.i128(1..6));
            let mut weights: Vec<f64> =
                arcs.iter().map(|arc| spoiler(&mut rng, arc.2 as f64)).collect();
            if index < 2 {
                arcs.iter_mut().for_each(|arc| arc.2 = 0);
                tilt(&mut rng, nodes, &mut arcs);
                weights
                    .iter_mut()
                    .zip(&arcs)
                    .for_each(|(weight, arc)| *weight += arc.2 as f64 / 100.0);
            }
            let arcs = arcs.iter().zip(weights).map(|(&(u, v, _), weight)| (u, v, weight));
            let graph =
                WeightedGraph::directed(nodes, arcs).unwrap().with_zones(0..index % 3).unwrap();
            let mut solver = Solver::new(&graph);
            let summary = solver.all_pairs_summary_with(&using(FloydWarshall)).unwrap();
            let table = solver.all_pairs_with(&using(FloydWarshall));
            // Cells do not hold distances far above the typical weight.
            assert!(solver.last_algorithm() == Some(FloydWarshall) || index >= 3);
            assert!(table == all_pairs_with(&graph, &using(Johnson)));
            verify::check_all_pairs(&graph, &table).unwrap();
            assert_eq!(table.unwrap().summary(), Ok(summary));
        }
    }
}

#[test]
fn a_table_in_which_every_path_nearly_ties_is_exact() {
    // Between points on a line, each arc is about as long as any way through those between.
    let place = |node: usize| (node as f64).exp().ln_1p().powi(3) * 0.1;
    let arcs = (0..150 * 150).map(|at| (at / 150, at % 150));
    let arcs = arcs.map(|(u, v)| (u, v, (place(u) - place(v)).abs()));
    let graph = WeightedGraph::directed(150, arcs).unwrap();
    let table = all_pairs_with(&graph, &using(FloydWarshall));
    assert!(table == all_pairs_with(&graph, &using(Johnson)));
}

#[test]
fn a_sum_past_the_range_of_floats_matters_only_in_an_answer() {
    let arcs = [(0, 1, 1e308), (1, 2, 1e308), (0, 3, 1.5e308), (3, 2, 0.1), (2, 2, 1e308)];
    let graph = WeightedGraph::directed(4, arcs).unwrap();
    let mut solver = Solver::new(&graph);
    for by in [Dijkstra, Bidirectional, BellmanFord] {
        let route = solver.route_with(&RouteQuery::new(0, 2), &using(by));
        assert_eq!(route.map(|route| route.length()), Ok(1.5e308));
    }
    let table = solver.all_pairs_with(&using(FloydWarshall));
    assert_eq!(table.map(|table| table.distance(0, 2)), Ok(Some(1.5e308)));
}

#[test]
fn cells_too_coarse_for_some_weights_still_give_the_exact_table() {
    // Beside the typical weight, a cell takes the light ones for 0 and the heavy ones for no arc.
    let mut rng = Rng::with_seed(8);
    for (rare, method) in [(1e-27, FloydWarshall), (1e-9, FloydWarshall), (1e30, Johnson)] {
        let mut weight = |tail, head| {
            (0.1 + rng.f64()) * if tail < 12 && (head < 12 || rare > 1.0) { rare } else { 1.0 }
        };
        let arcs = (0..40 * 40_usize).map(|at| (at / 40, at % 40, weight(at / 40, at % 40)));
        let graph = WeightedGraph::directed(40, arcs).unwrap();
        let mut solver = Solver::new(&graph);
        let table = solver.all_pairs_with(&using(FloydWarshall));
        assert_eq!(solver.last_algorithm(), Some(method));
        assert!(table == all_pairs_with(&graph, &using(Johnson)));
    }
}

//! The methods for tiny graphs, dense ones and equal weights; kept solvers and kept answers.

use arcwise_graph_core::Direction;
use arcwise_shortest_paths::{
    Algorithm, Options, RouteQuery, Solver, TreeQuery, WeightedGraph, shortest_paths_with,
};
use arcwise_verify::shortest_paths::{check, check_all_pairs, check_route};
use fastrand::Rng;

#[test]
fn kept_answers_are_proved_on_both_sides_of_each_limit() {
    let (rng, options) = (&mut Rng::with_seed(1), Options::default());
    let mut solver = Solver::from(WeightedGraph::directed(1, [(0, 0, 1_i64)]).unwrap());
    let (mut tree, mut table) = (solver.solve(&TreeQuery::new(0)), solver.all_pairs());
    for _ in 0..600 {
        let nodes = rng.choice([1, 5, 8, 9, 16, 17, 31, 32, 63, 64, 65, 90]).unwrap();
        let weights = rng.choice([0..3, 0..1000, -1..40, 1 << 25..1 << 31, 0..1 << 40]).unwrap();
        let count = rng.choice([nodes, 3 * nodes, nodes * nodes / 2]).unwrap();
        let direction = rng.choice([Direction::Directed, Direction::Undirected]).unwrap();
        let mut arcs = Vec::from_iter(
            (0..count).map(|_| (rng.usize(..nodes), rng.usize(..nodes), rng.i64(weights.clone()))),
        );
        if rng.bool() {
            arcs.sort_unstable();
        }
        let graph = WeightedGraph::new(direction, nodes, arcs).unwrap();
        solver.problem_mut().clone_from(&graph);
        for sources in 1..3 {
            let query = TreeQuery::from_sources((0..sources).map(|_| rng.usize(..nodes)));
            solver.solve_into(&query, &options, &mut tree);
            assert_eq!(check(&graph, &query, &tree), Ok(()));
            assert_eq!(tree, shortest_paths_with(&graph, &query, &options));
        }
        let query = RouteQuery::new(rng.usize(..nodes), rng.usize(..nodes));
        assert_eq!(check_route(&graph, &query, &solver.route(&query)), Ok(()));
        if nodes <= 32 {
            solver.all_pairs_into(&options, &mut table);
            assert_eq!(check_all_pairs(&graph, &table), Ok(()));
        }
    }
}

#[test]
fn equal_weights_give_the_table_of_a_search_from_each_source() {
    let rng = &mut Rng::with_seed(2);
    for _ in 0..40 {
        let (nodes, weight) =
            (rng.usize(70..200), rng.choice([0, 1, 7, 1 << 23, 1_i64 << 55]).unwrap());
        let (span, direction) = (
            rng.choice([2, nodes]).unwrap(),
            rng.choice([Direction::Directed, Direction::Undirected]).unwrap(),
        );
        let arcs =
            (0..3 * nodes / 2).map(|at| (at % nodes, (at + rng.usize(..=span)) % nodes, weight));
        let graph = WeightedGraph::new(direction, nodes, arcs).unwrap();
        let mut solver = Solver::new(&graph);
        let expected =
            solver.all_pairs_with(&Options::default().with_algorithm(Algorithm::Johnson));
        assert_eq!(solver.all_pairs(), expected);
        assert_eq!(solver.last_algorithm(), Some(Algorithm::Johnson));
        assert_eq!(
            solver.all_pairs_summary_with(&Options::default()).ok(),
            expected.unwrap().summary().ok()
        );
    }
}

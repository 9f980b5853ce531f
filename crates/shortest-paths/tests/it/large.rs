//! Graphs large enough for buckets, sweeps, several tiles and threads.

use std::ops::ControlFlow;

use arcwise_shortest_paths::Algorithm::{
    BellmanFord, Bidirectional, Dijkstra, FloydWarshall, Johnson,
};
use arcwise_shortest_paths::{
    Options, RouteQuery, SolveError, Solver, TableQuery, TreeQuery, WeightedGraph, all_pairs_with,
    negative_cycle,
};
use arcwise_verify::shortest_paths as verify;
use fastrand::Rng;

use crate::using;

pub(crate) type Arcs = Vec<(usize, usize, i128)>;
type Weight = fn(&mut Rng) -> i128;

/// Even, tied, mostly zero, heavy-tailed, and large enough to outgrow each type of length.
const WEIGHTS: [Weight; 7] = [
    |rng| rng.i128(1..1000),
    |_| 1,
    |rng| rng.i128(-20..9).max(0),
    |rng| 1 << rng.u32(..22),
    |rng| rng.i128(0..1 << 24),
    |rng| rng.i128(0..1 << 56),
    |rng| rng.i128(0..1 << 100),
];

/// Each node's arcs lead at most `span` nodes on, so a small span makes long paths.
pub(crate) fn arcs(
    rng: &mut Rng,
    nodes: usize,
    degree: usize,
    span: usize,
    weight: Weight,
) -> Arcs {
    let tails = (0..nodes * degree).map(|arc| arc / degree);
    tails.map(|tail| (tail, (tail + rng.usize(1..=span)) % nodes, weight(rng))).collect()
}

pub(crate) fn tilt(rng: &mut Rng, nodes: usize, arcs: &mut Arcs) {
    let heights: Vec<i128> = (0..nodes).map(|_| rng.i128(0..5000)).collect();
    arcs.iter_mut().for_each(|(tail, head, weight)| *weight += heights[*tail] - heights[*head]);
}

#[test]
fn buckets_give_proved_answers_for_any_spread_of_weights() {
    let mut rng = Rng::with_seed(1);
    for weight in WEIGHTS {
        for (nodes, degree, span) in [(2000, 3, 2000), (2000, 2, 3), (150, 150, 150)] {
            let graph = WeightedGraph::directed(nodes, arcs(&mut rng, nodes, degree, span, weight));
            let graph = graph.unwrap().with_zones(0..rng.usize(..2)).unwrap();
            let mut solver = Solver::new(&graph);
            for _ in 0..2 {
                let (sources, target) = ([0, rng.usize(..nodes)], rng.usize(..nodes));
                let query = RouteQuery::from_sources(sources, target);
                let routes =
                    [Dijkstra, Bidirectional].map(|by| solver.route_with(&query, &using(by)));
                routes.iter().for_each(|route| verify::check_route(&graph, &query, route).unwrap());
                let radius = routes[0].as_ref().map_or(0, |route| route.length());
                let whole = TreeQuery::from_sources(sources);
                for query in [whole.clone().with_radius(radius), whole] {
                    verify::check(&graph, &query, &solver.solve(&query)).unwrap();
                }
            }
        }
    }
}

#[test]
fn bellman_ford_is_right_on_wide_and_deep_graphs() {
    let mut rng = Rng::with_seed(2);
    for (span, planted) in [(5000, 0), (5000, 2), (5000, 3000), (4, 0), (4, 700)] {
        let nodes = 5000;
        let mut arcs = arcs(&mut rng, nodes, 4, span, WEIGHTS[0]);
        let ring =
            |step| (nodes - 1 - step, nodes - 1 - (step + 1) % planted, -i128::from(step == 0));
        arcs.extend((0..planted).map(ring));
        tilt(&mut rng, nodes, &mut arcs);
        let graph = WeightedGraph::directed(nodes, arcs).unwrap();
        let mut solver = Solver::new(&graph);
        for query in [TreeQuery::new(7), TreeQuery::from_sources(0..nodes), TreeQuery::new(9)] {
            let outcome = solver.solve(&query);
            assert_eq!(
                (solver.last_algorithm(), outcome.is_ok()),
                (Some(BellmanFord), planted == 0)
            );
            verify::check(&graph, &query, &outcome).unwrap();
        }
        assert_eq!(negative_cycle(&graph).unwrap().is_none(), planted == 0);
    }
}

#[test]
fn the_tree_takes_over_from_sweeps_that_do_not_finish() {
    // Against the order of the nodes, each sweep gains one arc.
    let nodes = 1500;
    let mut arcs: Arcs = (1..nodes).map(|node| (node, node - 1, -1)).collect();
    for (closing, is_bounded) in [(nodes as i128 - 1, true), (nodes as i128 - 2, false)] {
        arcs.push((0, nodes - 1, closing));
        let graph = WeightedGraph::directed(nodes, arcs.clone()).unwrap();
        let query = TreeQuery::from_sources(0..nodes);
        let outcome = Solver::new(&graph).solve(&query);
        assert_eq!(!matches!(outcome, Err(SolveError::Unbounded(_))), is_bounded);
        verify::check(&graph, &query, &outcome).unwrap();
    }
}

#[test]
fn floyd_warshall_matches_johnson_in_every_type_of_cell() {
    let mut rng = Rng::with_seed(3);
    for (index, weight) in WEIGHTS.into_iter().enumerate() {
        for (nodes, degree, span) in [(64, 2, 64), (131, 1, 1), (131, 2, 131)] {
            let mut arcs = arcs(&mut rng, nodes, degree, span, weight);
            if index % 2 == 0 {
                tilt(&mut rng, nodes, &mut arcs);
            }
            let graph =
                WeightedGraph::directed(nodes, arcs).unwrap().with_zones(0..index % 3).unwrap();
            let table = all_pairs_with(&graph, &using(FloydWarshall));
            assert!(table == all_pairs_with(&graph, &using(Johnson)));
            verify::check_all_pairs(&graph, &table).unwrap();
        }
    }
}

#[test]
fn a_wrong_guess_of_short_distances_is_caught() {
    // The busiest node is near every other, but the way back to it is long.
    for way_back in [65_533, 65_534, 65_535, 65_536, 1 << 29] {
        let arcs = (1..70).map(|node| (0, node, 1)).chain((1..70).map(|node| (node, 0, way_back)));
        let graph = WeightedGraph::<i128>::directed(70, arcs).unwrap();
        let mut solver = Solver::new(&graph);
        let table = solver.all_pairs_with(&using(FloydWarshall)).unwrap();
        assert_eq!(solver.statistics().unwrap().rounds(), u32::from(way_back > 65_533));
        assert_eq!(
            (table.distance(5, 0), table.distance(5, 69)),
            (Some(way_back), Some(way_back + 1))
        );
    }
}

#[test]
fn the_default_for_all_pairs_follows_density_and_memory() {
    let mut rng = Rng::with_seed(4);
    let dense = WeightedGraph::directed(200, arcs(&mut rng, 200, 200, 200, WEIGHTS[0])).unwrap();
    let sparse = WeightedGraph::directed(9000, [(0, 1, 1_i128)]).unwrap();
    let run = |graph, options: &Options| {
        let mut solver = Solver::new(graph);
        (solver.all_pairs_summary_with(options).unwrap(), solver.last_algorithm().unwrap())
    };
    let (summary, method) = run(&dense, &Options::default());
    assert_eq!(method, FloydWarshall);
    assert_eq!(run(&dense, &Options::default().with_memory_limit(1000)), (summary, Johnson));
    let (summary, method) = run(&sparse, &Options::default());
    assert_eq!((summary.total_distance(), summary.reached_count(), method), (1, 9001, Johnson));
}

#[test]
fn a_stream_goes_on_after_outgrowing_its_integers_and_stops_when_told() {
    let graph =
        WeightedGraph::<i128>::directed(200, (1..200).map(|at| (at, at - 1, 15 << 20))).unwrap();
    let mut farthest = Vec::new();
    let mut solver = Solver::new(&graph);
    let streamed = solver.for_each_tree(0..200, &Options::default(), |source, tree| {
        farthest.extend(tree.distance(0));
        if source.index() < 150 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    assert_eq!(streamed, Ok(()));
    assert_eq!(solver.statistics().map(|statistics| statistics.rounds()), Some(1));
    assert!(farthest.into_iter().eq((0..=150).map(|arcs| arcs * (15 << 20))));
}

#[test]
fn tables_are_the_same_on_any_number_of_threads() {
    let mut rng = Rng::with_seed(5);
    let mut arcs = arcs(&mut rng, 400, 3, 400, WEIGHTS[2]);
    tilt(&mut rng, 400, &mut arcs);
    let graph = WeightedGraph::directed(400, arcs).unwrap();
    let solve = || {
        let mut solver = Solver::new(&graph);
        let tables = [FloydWarshall, Johnson].map(|by| solver.all_pairs_with(&using(by)).unwrap());
        let some =
            solver.many_to_many_with(&TableQuery::new(0..300, 280..330), &Options::default());
        let mut trees = Vec::new();
        let streamed = solver.for_each_tree(0..400, &Options::default(), |_, tree| {
            trees.push(tree);
            ControlFlow::Continue(())
        });
        streamed.unwrap();
        (tables, some.unwrap(), trees, solver.all_pairs_summary_with(&Options::default()).unwrap())
    };
    let first = solve();
    assert!(first.0[0] == first.0[1]);
    assert_eq!(first.0[0].summary(), Ok(first.3));
    assert_eq!(first.1.distance(17, 300), first.2[17].distance(300));
    #[cfg(feature = "rayon")]
    for threads in [1, 5] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        assert!(pool.install(solve) == first);
    }
}

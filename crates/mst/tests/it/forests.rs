//! Every method gives the reference's forest, for every kind of weight.

use arcwise_mst::{
    Algorithm, Cause, Limits, Number, Options, Sense, SolveError, Solver, WeightedGraph,
    spanning_forest, spanning_forest_with,
};
use arcwise_verify::mst::{check, check_lp};
use fastrand::Rng;

use crate::graphs::{Plain, SENSES, for_seeds};

fn agree<W: Number>(solver: &mut Solver, plain: &Plain<W>) {
    let graph = plain.graph();
    for sense in SENSES {
        let expected = plain.reference(sense);
        for &algorithm in Algorithm::ALL {
            let options = Options::default().with_sense(sense).with_algorithm(algorithm);
            let outcome = solver.solve_with(&graph, &options);
            assert!(
                outcome.as_ref().unwrap().edge_positions() == expected,
                "{algorithm} {sense:?}"
            );
            assert_ne!(solver.last_algorithm(), Some(Algorithm::Auto));
            if algorithm == Algorithm::Auto {
                check(&graph, &outcome).unwrap();
                if plain.edges.len() < 40 {
                    check_lp(&graph, &outcome, &Limits::default()).unwrap();
                }
            }
        }
    }
}

fn agree_on_all_weights(rng: &mut Rng, size: (usize, usize)) {
    let solver = &mut Solver::new();
    agree(solver, &Plain::random(rng, size, |_| 1_u8));
    agree(solver, &Plain::random(rng, size, |rng| rng.i32(-3..4)));
    agree(solver, &Plain::random(rng, size, |rng| rng.i32(..)));
    // Weights that differ only in digits which a 32-bit key drops.
    let extreme = |rng: &mut Rng| [i64::MIN, 0, i64::MAX - 9][rng.usize(..3)] + rng.i64(0..10);
    agree(solver, &Plain::random(rng, size, extreme));
    agree(solver, &Plain::random(rng, size, |rng| (rng.i128(-2..3) << 100) + rng.i128(0..99)));
    agree(solver, &Plain::random(rng, size, |rng| rng.u64(..9) << 60));
    agree(solver, &Plain::random(rng, size, |rng| rng.f32() - 0.5));
    let floats = [0.0, -0.0, 5e-324, -5e-324, 1.0, 1.0 + f64::EPSILON, -1e300, 1e300, 0.1];
    agree(solver, &Plain::random(rng, size, |rng| floats[rng.usize(..floats.len())]));
}

#[test]
fn small_graphs() {
    for_seeds(300, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let size = (rng.usize(1..14), rng.usize(..40));
        agree_on_all_weights(rng, size);
    });
}

#[test]
fn graphs_large_enough_for_filtering_and_radix_sort() {
    for size in [(3000, 1500), (2000, 9000), (60, 9000), (500, 40_000)] {
        agree_on_all_weights(&mut Rng::with_seed(1), size);
    }
}

#[test]
fn a_long_run_of_tied_weights_keeps_its_order_when_it_is_split() {
    // All but one of the weights are equal, and that one differs in a digit which keys drop.
    let weight = |at| [0.1_f64.next_up(), 5e-324, 1e300].get(at).copied().unwrap_or(0.1);
    let rng = &mut Rng::with_seed(1);
    let edges = (0..140_000).map(|at| (rng.usize(..70_000), rng.usize(..70_000), weight(at)));
    let graph = WeightedGraph::undirected(70_000, edges).unwrap();
    let [kruskal, prim] = [Algorithm::Kruskal, Algorithm::Prim]
        .map(|method| spanning_forest_with(&graph, &Options::default().with_algorithm(method)));
    assert!(kruskal == prim);
}

#[test]
fn a_dense_core_whose_light_edges_never_reach_the_rim() {
    let mut plain = Plain::random(&mut Rng::with_seed(2), (400, 20_000), |rng| rng.i32(0..50));
    plain.edges.extend((400..900).map(|node| (node - 1, node, 1000 - node as i32)));
    plain.nodes = 901;
    agree(&mut Solver::new(), &plain);
}

#[test]
#[cfg(feature = "rayon")]
fn any_thread_count_gives_the_same_forest() {
    let (rng, size) = (&mut Rng::with_seed(3), (20_000, 90_000));
    let tied = Plain::random(rng, size, |rng| rng.i32(0..4));
    let close = Plain::random(rng, size, |rng| rng.i64(0..4) + (rng.i64(0..2) << 50));
    for threads in [1, 3] {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            agree(&mut Solver::new(), &tied);
            agree(&mut Solver::new(), &close);
        });
    }
}

#[test]
fn components_are_numbered_by_their_first_nodes() {
    let graph = WeightedGraph::undirected(6, [(5, 1, 0), (4, 0, -2), (3, 3, -9), (1, 2, 7)]);
    let forest = spanning_forest(&graph.unwrap()).unwrap();
    assert!(forest.components().map(|(_, number)| number).eq([0, 1, 1, 2, 0, 1]));
    assert_eq!((forest.component_count(), forest.total_weight()), (3, 5_i128));
    assert_eq!((forest.component(5), forest.component(6)), (Some(1), None));
    assert!(forest.contains(0) && !forest.contains(2) && !forest.is_tree());
}

#[test]
fn the_empty_graph_has_an_empty_forest() {
    let empty = Plain::<i32> { nodes: 0, edges: Vec::new() };
    agree(&mut Solver::new(), &empty);
    assert_eq!(spanning_forest(&empty.graph()).unwrap().component_count(), 0);
}

#[test]
fn totals_widen_and_then_refuse() {
    fn path<W: Number>(weight: W) -> WeightedGraph<W> {
        WeightedGraph::undirected(3, [(0, 1, weight), (1, 2, weight)]).unwrap()
    }
    assert_eq!(spanning_forest(&path(u64::MAX)).unwrap().total_weight(), (1 << 65) - 2);
    for error in [spanning_forest(&path(i128::MIN)).err(), spanning_forest(&path(f64::MAX)).err()] {
        assert!(matches!(error, Some(SolveError::Invalid(e)) if e.cause() == Cause::Overflow));
    }
}

#[test]
fn an_infinite_weight_closes_an_edge() {
    let closed = f64::INFINITY;
    let edges = [(0, 1, closed), (0, 1, 2.0), (1, 2, closed), (0, 1, 3.0)];
    let graph = WeightedGraph::undirected(3, edges).unwrap();
    for &algorithm in Algorithm::ALL {
        assert_eq!(algorithm.to_string().parse(), Ok(algorithm));
        for (sense, total) in [(Sense::Minimize, 2.0), (Sense::Maximize, 3.0)] {
            let options = Options::default().with_algorithm(algorithm).with_sense(sense);
            let forest = arcwise_mst::spanning_forest_with(&graph, &options).unwrap();
            assert_eq!((forest.total_weight(), forest.component_count()), (total, 2));
            let ranges = arcwise_mst::weight_ranges(&graph, &forest).unwrap();
            assert_eq!((ranges.rival(0), ranges.rival(1)), (None, Some(3.into())));
        }
    }
}

//! The floating-point filters clear nothing that is wrong by the last digit.

use arcwise_graph_core::forest::Forest;
use arcwise_graph_core::paths::DistanceTable;
use arcwise_graph_core::transport::{Assignment, Costs, Matching, Route};
use arcwise_graph_core::{ArcId, Limits, Number, Sense, WeightedGraph, Wide};
use arcwise_verify::shortest_paths::check_all_pairs_answer;
use arcwise_verify::transportation::assignment;
use arcwise_verify::{Condition, Place, mst};

/// Enough for several vector blocks.
const NODES: usize = 45;

/// Between points of a lattice, where many detours tie with an arc and none beats it.
fn table_is_exact<W: Number<Wide = W> + Wide>(step: i64, number: fn(i64) -> W) {
    let mut random = fastrand::Rng::with_seed(step as u64);
    let points: Vec<_> = (0..NODES).map(|_| (random.i64(0..9), random.i64(0..9))).collect();
    let cells = 0..NODES * NODES;
    let apart = |a: (i64, i64), b: (i64, i64)| step * ((a.0 - b.0).abs() + (a.1 - b.1).abs());
    let right: Vec<_> =
        cells.clone().map(|x| apart(points[x / NODES], points[x % NODES])).collect();
    let check = |weights: &[i64], distances: &[i64]| {
        let arcs = cells.clone().map(|cell| (cell / NODES, cell % NODES, number(weights[cell])));
        let graph = WeightedGraph::directed(NODES, arcs).unwrap();
        let column = distances.iter().map(|&distance| number(distance)).collect();
        let table = DistanceTable::new(&graph, &[true; NODES * NODES], column).unwrap();
        check_all_pairs_answer(&graph, &table).map_err(|fault| fault.condition())
    };
    assert_eq!(check(&right, &right), Ok(()));
    for _ in 0..8 {
        let (mut changed, cell) = (right.clone(), random.usize(cells.clone()));
        changed[cell] -= 1;
        assert!(check(&right, &changed).is_err());
        // The shorter arc is now right in its own cell, but other paths could use it too.
        let (from, to) = (cell / NODES, cell % NODES);
        let is_on_way = |x: usize| right[x * NODES + from] + right[cell] == right[x * NODES + to];
        if (0..NODES).any(|other| other != from && is_on_way(other)) {
            assert_eq!(check(&changed, &changed), Err(Condition::Optimality));
        }
    }
}

#[test]
fn dense_tables_are_exact_at_every_scale() {
    for step in [1, 100_003, (1 << 55) + 1] {
        table_is_exact(step, i128::from);
    }
    table_is_exact((1 << 47) + 1, |units| units as f64 / 1024.0);
    table_is_exact((1 << 47) + 1, |units| units as f64 * 2_f64.powi(900));
    table_is_exact(3, |units| units as f64 * 5e-324);
}

#[test]
fn a_cell_that_gains_only_below_its_float_is_found() {
    let check = |cost: i128| {
        let problem = Assignment::new(Costs::dense(1, 2, vec![(1 << 70) + 1, cost]).unwrap());
        let prices = [vec![(1 << 70) + 1], vec![0, 0]].map(|prices| prices.into_iter().collect());
        let [rows, columns] = prices;
        let matching = Matching::new(&problem, &[Route::Cell(0, 0)], rows, columns).unwrap();
        assignment::check_answer(&problem, &matching).map_err(|fault| *fault.place())
    };
    assert_eq!((check((1 << 70) + 1), check(1 << 70)), (Ok(()), Err(Place::Cell(0, 1))));
}

#[test]
fn a_forest_is_judged_in_the_sense_that_was_asked_for_and_to_the_last_digit() {
    let graph = WeightedGraph::undirected(2, [(0, 1, 1_i64 << 60), (0, 1, (1 << 60) + 1)]).unwrap();
    for (edge, stated, asked, passes) in [
        (0, Sense::Minimize, Sense::Minimize, true),
        (1, Sense::Minimize, Sense::Minimize, false),
        (1, Sense::Maximize, Sense::Maximize, true),
        (1, Sense::Maximize, Sense::Minimize, false),
    ] {
        let forest = Forest::new(&graph, stated, [ArcId::new(edge)]).unwrap();
        assert_eq!(mst::check_answer(&graph, asked, &forest).is_ok(), passes);
        assert_eq!(
            mst::check_answer_lp(&graph, asked, &forest, &Limits::default()).is_ok(),
            passes
        );
    }
}

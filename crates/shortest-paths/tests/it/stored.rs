//! Answers survive JSON, and damaged ones are refused, rejected or still right.

use arcwise_shortest_paths::{
    Options, PathError, RouteQuery, Solver, TableQuery, TreeQuery, WeightedGraph,
};
use arcwise_verify::shortest_paths as verify;
use serde_json::{Value, json};

use crate::cases::{Case, holds};

/// Copies of `value` with one number changed, or one list made shorter or longer.
fn damaged(value: &Value) -> Vec<Value> {
    let replace = |(pointer, part): (String, &Value)| {
        damaged(part).into_iter().map(move |part| {
            let mut whole = value.clone();
            *whole.pointer_mut(&pointer).unwrap() = part;
            whole
        })
    };
    match value {
        Value::Number(number) => {
            vec![json!(number.as_i64().unwrap() ^ 1), json!(99), json!(u32::MAX)]
        }
        Value::Array(items) if !items.is_empty() => {
            let parts = items.iter().enumerate().map(|(at, item)| (format!("/{at}"), item));
            let resized = [json!(items[1..]), json!([&items[..], &items[..1]].concat())];
            parts.flat_map(replace).chain(resized).collect()
        }
        Value::Object(fields) => {
            fields.iter().map(|(key, field)| (format!("/{key}"), field)).flat_map(replace).collect()
        }
        _ => Vec::new(),
    }
}

/// Each damaged copy of an outcome that is read and accepted must mean what the original does.
macro_rules! assert_robust {
    ($outcome:expr, $check:expr, $meaning:expr) => {{
        let outcome: Result<_, PathError<i128>> = $outcome;
        let stored = serde_json::to_value(&outcome).unwrap();
        let mut copy = outcome.clone();
        for (index, value) in [stored.clone()].into_iter().chain(damaged(&stored)).enumerate() {
            copy = serde_json::from_str(&value.to_string()).unwrap_or(copy);
            assert!(index > 0 || copy == outcome);
            let meaning = copy.as_ref().ok().map($meaning);
            assert!(
                $check(&copy).is_err() || meaning == outcome.as_ref().ok().map($meaning),
                "{value}"
            );
        }
    }};
}

#[test]
fn damage_never_panics_or_passes_for_right() {
    fn property(mut case: Case) {
        case.arcs.iter_mut().for_each(|(.., weight)| *weight %= 1000);
        let (graph, options, nodes) = (case.graph(), Options::default(), || 0..case.nodes);
        let mut solver = Solver::new(&graph);
        let query = TreeQuery::from_sources(case.sources.clone());
        assert_robust!(solver.solve(&query), |copy| verify::check(&graph, &query, copy), |tree| {
            let lengths = nodes().map(|at| tree.path_to(at).map(|path| path.length()));
            (Vec::from_iter(lengths), Vec::from_iter(tree.distances()).len(), tree.total_distance())
        });
        assert_robust!(
            solver.hop_limited_paths_with(&query, 3, &options),
            |copy| verify::check_hop_limited(&graph, &query, 3, copy),
            |paths| Vec::from_iter(nodes().map(|at| paths.path_to(at).map(|path| path.length())))
        );
        let query = RouteQuery::from_sources(case.sources.clone(), case.target);
        assert_robust!(
            solver.route(&query),
            |copy| verify::check_route(&graph, &query, copy),
            |route| route.length()
        );
        assert_robust!(solver.all_pairs(), |copy| verify::check_all_pairs(&graph, copy), |table| {
            let lengths =
                nodes().map(|at| table.path(&graph, at, case.target).map(|path| path.length()));
            (Vec::from_iter(lengths), Vec::from_iter(table.rows().flatten()), table.summary())
        });
        assert_robust!(
            solver.critical_path_with(&options),
            |copy| verify::check_schedule(&graph, copy),
            |plan| { (plan.duration(), Vec::from_iter(nodes().map(|at| plan.node_timing(at)))) }
        );
    }
    holds(60, property as fn(Case));
}

#[test]
fn graphs_queries_and_exact_floats_come_back_the_same() {
    let graph =
        WeightedGraph::directed(3, [(0, 1, 0.1), (1, 2, 0.7)]).unwrap().with_zones([0]).unwrap();
    let (tree, table) = (TreeQuery::new(0).with_radius(2.5), TableQuery::new([0, 1], [2]));
    let mut solver = Solver::new(&graph);
    let answers = (solver.solve(&tree), solver.many_to_many_with(&table, &Options::default()));
    let all = (graph.clone(), tree, table, <RouteQuery>::new(0, 2), answers);
    let copy = serde_json::from_str(&serde_json::to_string(&all).unwrap()).unwrap();
    assert!([all].contains(&copy));
}

#[test]
fn right_distances_do_not_vouch_for_stored_paths() {
    use arcwise_shortest_paths::{DistanceTable, WeightedGraph, all_pairs, shortest_paths};

    let [graph, swapped] =
        [[1, 5], [5, 1]].map(|[a, b]| WeightedGraph::directed(2, [(0, 1, a), (0, 1, b)]).unwrap());
    for (paths_of, is_right) in [(&graph, true), (&swapped, false)] {
        let mut stored = serde_json::to_value(all_pairs(&graph).unwrap()).unwrap();
        let trees = [0, 1].map(|source| shortest_paths(paths_of, source).unwrap());
        stored["trees"] = serde_json::to_value(trees).unwrap();
        let table: DistanceTable<i32> = serde_json::from_value(stored).unwrap();
        let verdict = arcwise_verify::shortest_paths::check_all_pairs_answer(&graph, &table);
        assert_eq!(verdict.is_ok(), is_right);
    }
}

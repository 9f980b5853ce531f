//! Every query by every method on small random graphs.

use std::ops::ControlFlow;

use arcwise_shortest_paths::Algorithm::{Acyclic, Bidirectional, Dijkstra};
use arcwise_shortest_paths::{
    Algorithm, Cause, DistanceTable, Limits, NodeId, Number, Options, Path, PathError, Place,
    RouteQuery, SolveError, Solver, TableQuery, TreeQuery, WeightedGraph, Wide, all_pairs,
    critical_path, negative_cycle, shortest_paths, shortest_paths_with, shortest_route_with,
};
use arcwise_verify::shortest_paths as verify;

use crate::cases::{Case, holds};
use crate::using;

/// Whether the method rightly refused the graph, naming an arc that it cannot bear.
fn is_refused<T, W: Number>(
    graph: &WeightedGraph<W>,
    algorithm: Algorithm,
    outcome: &Result<T, PathError<W>>,
) -> bool {
    let Err(SolveError::Invalid(error)) = outcome else { return false };
    let &Place::Arc(arc) = error.place() else { panic!("{error}") };
    match (algorithm, error.cause()) {
        (Dijkstra | Bidirectional, Cause::Negative) => {
            assert!(graph.weight(arc).unwrap() < W::default())
        }
        (Acyclic, Cause::Cyclic) => {
            let (tail, head) = graph.topology().ends(arc).unwrap();
            let back = Solver::new(graph).route(&RouteQuery::new(head, tail));
            assert!(!matches!(back, Err(SolveError::Infeasible(_))), "arc {arc} is on no cycle");
        }
        _ => panic!("{algorithm}: {error}"),
    }
    true
}

fn assert_leads<W: Number>(graph: &WeightedGraph<W>, path: &Path<W>, ends: [usize; 2]) {
    let rebuilt = Path::new(graph, ends[0], path.arcs()).unwrap();
    assert!(rebuilt.nodes().eq(path.nodes()));
    assert_eq!(path.nodes().last(), Some(ends[1].into()));
    let mut nodes: Vec<_> = path.nodes().collect();
    assert!(graph.zones().all(|zone| !nodes.iter().skip(1).rev().skip(1).any(|&at| at == zone)));
    nodes.sort();
    assert!(nodes.windows(2).all(|pair| pair[0] != pair[1]), "{path:?} repeats a node");
}

/// One solver runs them all, so that anything left over from a query would spoil the next.
pub(crate) fn assert_proved<W: Number>(case: &Case, graph: &WeightedGraph<W>) {
    let mut solver = Solver::new(graph);
    let tree_query = TreeQuery::from_sources(case.sources.clone());
    let route_query = RouteQuery::from_sources(case.sources.clone(), case.target);
    for &algorithm in Algorithm::SINGLE_SOURCE {
        let route = solver.route_with(&route_query, &using(algorithm));
        if !is_refused(graph, algorithm, &route) {
            verify::check_route(graph, &route_query, &route).unwrap();
        }
        if let Ok(route) = route {
            let start = route.path().nodes().next().unwrap().index();
            assert_leads(graph, route.path(), [start, case.target]);
        }
        let tree = solver.solve_with(&tree_query, &using(algorithm));
        if algorithm != Bidirectional && !is_refused(graph, algorithm, &tree) {
            verify::check(graph, &tree_query, &tree).unwrap();
        }
    }
    for &algorithm in Algorithm::ALL_PAIRS {
        let table = solver.all_pairs_with(&using(algorithm));
        verify::check_all_pairs(graph, &table).unwrap();
        if let Ok(table) = table {
            assert_paths(graph, &table);
        }
    }
    let longest = solver.longest_paths_with(&tree_query, &Options::default());
    if !is_refused(graph, Acyclic, &longest) {
        verify::check_longest(graph, &tree_query, &longest).unwrap();
    }
    let limited = solver.hop_limited_paths_with(&tree_query, case.target, &Options::default());
    verify::check_hop_limited(graph, &tree_query, case.target, &limited).unwrap();
}

fn assert_paths<W: Number>(graph: &WeightedGraph<W>, table: &DistanceTable<W>) {
    for (source, row) in table.sources().zip(table.rows()) {
        for (target, distance) in table.targets().zip(row) {
            assert_eq!(table.distance(source, target), distance);
            let path = table.path(graph, source, target);
            assert_eq!(path.is_some(), distance.is_some());
            if let Some((path, distance)) = path.zip(distance) {
                assert_leads(graph, &path, [source.index(), target.index()]);
                let (found, wanted) = (path.length().to_f64(), distance.to_f64());
                assert!((found - wanted).abs() <= wanted.abs() * f64::EPSILON * 2.0);
                assert_eq!(path.length().as_integer(), distance.as_integer());
            }
        }
    }
}

#[test]
fn integer_answers_pass_their_checkers() {
    holds(1500, (|case| assert_proved(&case, &Case::graph(&case))) as fn(Case));
}

#[test]
fn float_answers_pass_their_checkers() {
    holds(200, (|case| assert_proved(&case, &Case::float_graph(&case))) as fn(Case));
}

#[test]
fn distances_match_brute_force() {
    fn property(case: Case) {
        let (graph, query) = (case.graph(), TreeQuery::from_sources(case.sources.clone()));
        let tree = Solver::new(&graph).solve(&query).ok();
        let found = tree.as_ref().map(|tree| (0..case.nodes).map(|at| tree.distance(at)).collect());
        assert_eq!(found, case.distances(&case.sources));
        if let Some((tree, found)) = tree.zip(found) {
            assert_eq!(tree.reached_count(), found.iter().flatten().count());
            assert_eq!(tree.total_distance(), Ok(found.iter().flatten().sum()));
            for (node, distance) in found.into_iter().enumerate() {
                let path = tree.path_to(node);
                assert_eq!(path.as_ref().map(Path::length), distance);
                let rebuilt =
                    |path: &Path<_>| Path::new(&graph, path.nodes().next().unwrap(), path.arcs());
                assert!(path.is_none_or(|path| rebuilt(&path) == Ok(path)));
            }
        }

        let rows: Option<Vec<_>> =
            (0..case.nodes).map(|source| case.distances(&[source])).collect();
        let table = all_pairs(&graph).ok();
        assert_eq!(table.as_ref().map(|all| all.rows().map(Vec::from_iter).collect()), rows);
        for &algorithm in Algorithm::ALL_PAIRS {
            let summary = Solver::new(&graph).all_pairs_summary_with(&using(algorithm)).ok();
            assert_eq!(summary, table.as_ref().map(|table| table.summary().unwrap()));
        }
        let cycle = negative_cycle(&graph).unwrap();
        assert_eq!(cycle.is_none(), rows.is_some());
        cycle.inspect(|cycle| verify::check_negative_cycle(&graph, cycle).unwrap());
    }
    holds(1000, property as fn(Case));
}

#[test]
fn chosen_rows_and_columns_match_brute_force() {
    fn property(case: Case) {
        let (graph, options) = (case.graph(), Options::default());
        let rows: Option<Vec<_>> = case.sources.iter().map(|&at| case.distances(&[at])).collect();
        let mut solver = Solver::new(&graph);
        for targets in [vec![case.target, 0, case.target], vec![], (0..case.nodes).collect()] {
            let query = TableQuery::new(case.sources.clone(), targets.clone());
            let table = solver.many_to_many_with(&query, &options);
            verify::check_many_to_many(&graph, &query, &table, |source| {
                shortest_paths(&graph, source)
            })
            .unwrap();
            let table = table.ok();
            let pick =
                |row: &Vec<Option<i128>>| targets.iter().map(|&at| row[at]).collect::<Vec<_>>();
            let wanted: Option<Vec<_>> = rows.as_ref().map(|rows| rows.iter().map(pick).collect());
            assert_eq!(
                table.as_ref().map(|some| some.rows().map(Vec::from_iter).collect()),
                wanted
            );
            table.inspect(|table| assert_paths(&graph, table));
            let bare = solver.many_to_many_with(&query.without_paths(), &options).ok();
            assert_eq!(bare.map(|some| some.rows().map(Vec::from_iter).collect()), wanted);
        }
        let mut visited = Vec::new();
        let streamed = solver.for_each_tree(case.sources.clone(), &options, |source, tree| {
            verify::check(&graph, &TreeQuery::new(source), &Ok(tree)).unwrap();
            visited.push(source.index());
            ControlFlow::Continue(())
        });
        assert_eq!(streamed.is_ok(), rows.is_some());
        assert_eq!(visited, if rows.is_some() { case.sources } else { Vec::new() });
    }
    holds(1000, property as fn(Case));
}

#[test]
fn hop_limits_match_brute_force() {
    fn property(case: Case, limit: u8) {
        let (graph, limit) = (case.graph(), usize::from(limit % 12));
        let query = TreeQuery::from_sources(case.sources.clone());
        let paths =
            Solver::new(&graph).hop_limited_paths_with(&query, limit, &Options::default()).unwrap();
        for (node, distance) in case.walks(&case.sources, limit).into_iter().enumerate() {
            assert_eq!(paths.distance(node), distance);
            let path = paths.path_to(node);
            assert_eq!(path.as_ref().map(Path::length), distance);
            let rebuilt =
                |path: &Path<_>| Path::new(&graph, path.nodes().next().unwrap(), path.arcs());
            assert!(
                path.is_none_or(|path| path.arcs().len() <= limit && rebuilt(&path) == Ok(path))
            );
        }
    }
    holds(1000, property as fn(Case, u8));
}

#[test]
fn a_radius_keeps_just_the_nodes_within_it() {
    fn property(case: Case) {
        let case = case.without_negative_arcs();
        let (graph, all) = (case.graph(), case.distances(&case.sources).unwrap());
        let (edge, query) =
            (all[case.target].unwrap_or(1), TreeQuery::from_sources(case.sources.clone()));
        let mut solver = Solver::new(&graph);
        for radius in [edge, (edge - 1).max(0), i128::MAX] {
            let query = query.clone().with_radius(radius);
            let tree = solver.solve(&query);
            verify::check(&graph, &query, &tree).unwrap();
            let within = all.iter().flatten().filter(|&&distance| distance <= radius);
            assert!(tree.unwrap().distances().map(|(_, distance)| distance).eq(within.copied()));
        }
        let floats = case.float_graph();
        for radius in [edge as f64 * 0.1, 1e-300, 1e300, f64::INFINITY] {
            let query = TreeQuery::from_sources(case.sources.clone()).with_radius(radius);
            verify::check(&floats, &query, &Solver::new(&floats).solve(&query)).unwrap();
        }
    }
    holds(500, property as fn(Case));
}

#[test]
fn a_star_is_right_with_any_estimates_that_are_low_enough() {
    fn property(case: Case) {
        let case = case.without_negative_arcs();
        let (graph, options) = (case.graph(), Options::default());
        let query = RouteQuery::from_sources(case.sources.clone(), case.target);
        let wanted = case.distances(&case.sources).unwrap()[case.target];
        let open = Case { zones: Vec::new(), ..case.clone() };
        let rest = |node: usize| open.distances(&[node]).unwrap()[case.target].unwrap_or(i128::MAX);
        let mut solver = Solver::new(&graph);
        for divisor in [1, 2] {
            let estimate = |node: NodeId| rest(node.index()) / divisor;
            let route = solver.a_star_with(&query, estimate, &options);
            verify::check_a_star(&graph, &query, &route, estimate).unwrap();
        }
        let jagged = solver.a_star_with(
            &query,
            |at| if at.index() % 2 == 0 { rest(at.index()) } else { -5 },
            &options,
        );
        assert_eq!(jagged.ok().map(|route| route.length()), wanted);
    }
    holds(1000, property as fn(Case));
}

#[test]
fn schedules_pass_their_checker() {
    fn property(case: Case) {
        let case = Case { zones: Vec::new(), ..case };
        let (graph, floats) = (case.graph(), case.float_graph());
        let (schedule, float_schedule) = (critical_path(&graph), critical_path(&floats));
        if is_refused(&graph, Acyclic, &schedule) {
            return;
        }
        verify::check_schedule(&graph, &schedule).unwrap();
        verify::check_schedule(&floats, &float_schedule).unwrap();
        let (schedule, float_schedule) = (schedule.unwrap(), float_schedule.unwrap());
        for (arc, &(tail, head, days)) in case.arcs.iter().enumerate() {
            let task = schedule.arc_timing(&graph, arc).unwrap();
            assert_eq!(task.earliest_start(), schedule.node_timing(tail).unwrap().earliest_start());
            assert_eq!(
                task.latest_start() + days,
                schedule.node_timing(head).unwrap().latest_start()
            );
            assert_eq!(task.slack(), task.latest_start() - task.earliest_start());
        }
        for arc in float_schedule.critical_path().arcs() {
            assert_eq!(float_schedule.arc_timing(&floats, arc).unwrap().slack(), 0.0);
        }
    }
    holds(1000, property as fn(Case));
}

pub(crate) fn assert_agrees_with_lp<W: Number>(case: &Case, graph: &WeightedGraph<W>) {
    let (options, limits) = (Options::default(), Limits::default());
    let query = TreeQuery::from_sources(case.sources.clone());
    let tree = shortest_paths_with(graph, &query, &options);
    verify::check_lp(graph, &query, &tree, &limits).unwrap();
    let query = RouteQuery::from_sources(case.sources.clone(), case.target);
    verify::check_route_lp(graph, &query, &shortest_route_with(graph, &query, &options), &limits)
        .unwrap();
    verify::check_all_pairs_lp(graph, &all_pairs(graph), &limits).unwrap();

    if graph.weights().all(|(_, weight)| weight >= W::default()) {
        let route = shortest_route_with(graph, &query, &using(Bidirectional));
        verify::check_route_lp(graph, &query, &route, &limits).unwrap();
        let radius = tree.unwrap().distance(case.target).unwrap_or_default();
        let query = TreeQuery::from_sources(case.sources.clone()).with_radius(radius);
        verify::check_lp(graph, &query, &shortest_paths_with(graph, &query, &options), &limits)
            .unwrap();
    }
}

#[test]
fn both_linear_programs_agree() {
    holds(300, (|case| assert_agrees_with_lp(&case, &Case::graph(&case))) as fn(Case));
    holds(60, (|case| assert_agrees_with_lp(&case, &Case::float_graph(&case))) as fn(Case));
}

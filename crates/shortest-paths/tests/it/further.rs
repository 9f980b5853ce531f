//! Ranked paths, widest paths and mean cycles against brute force, and their answers spoiled.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use arcwise_shortest_paths::{
    Algorithm, ArcId, Cause, Column, Direction, Limits, MeanCycle, NodeId, Number, Options, Path,
    RankedPaths, RankedQuery, RouteQuery, SolveError, Solver, TopologicalOrder, WeightedGraph,
    WidestPath, k_shortest_paths, least_mean_cycle, least_mean_cycle_with, loopless_paths,
    shortest_route, tied_shortest_paths, widest_path, widest_path_with,
};
use arcwise_verify::shortest_paths::{check_mean_cycle, check_ranked, check_widest};
use fastrand::Rng;

use crate::cases::{Case, holds};
use crate::using;

/// The arcs of each path from `source` that passes no node twice, but may end at the source again.
fn simple_paths(case: &Case, source: usize) -> Vec<(usize, Vec<usize>)> {
    let (mut all, mut pending) = (Vec::new(), vec![(vec![source], Vec::new())]);
    while let Some((nodes, arcs)) = pending.pop() {
        let node = nodes[arcs.len()];
        if arcs.is_empty() || node != source && !case.zones.contains(&node) {
            for (arc, &(tail, head, _)) in case.arcs.iter().enumerate() {
                let is_back = head == node && case.direction == Direction::Undirected;
                let next = if tail == node { head } else { tail };
                if (tail == node || is_back) && !nodes[1..].contains(&next) {
                    pending.push(([&nodes[..], &[next]].concat(), [&arcs[..], &[arc]].concat()));
                }
            }
        }
        all.push((node, arcs));
    }
    all
}

fn length(case: &Case, arcs: &[usize]) -> i128 {
    arcs.iter().map(|&arc| case.arcs[arc].2).sum()
}

fn source_of(case: &Case) -> usize {
    case.sources.first().copied().unwrap_or_default()
}

/// Shortest first.
fn loopless(case: &Case) -> Vec<Vec<usize>> {
    let source = source_of(case);
    let paths = simple_paths(case, source).into_iter();
    let paths =
        paths.filter(|(end, arcs)| *end == case.target && (*end == source) == arcs.is_empty());
    let mut paths: Vec<_> = paths.map(|(_, arcs)| arcs).collect();
    paths.sort_by_key(|arcs| length(case, arcs));
    paths
}

/// Each with its start.
fn cycles(case: &Case) -> Vec<(usize, Vec<usize>)> {
    let starts = (0..case.nodes).filter(|start| !case.zones.contains(start));
    let closed = |start| simple_paths(case, start).into_iter().filter(move |x| x.0 == start);
    starts.flat_map(closed).filter(|(_, arcs)| !arcs.is_empty()).collect()
}

fn ids(arcs: &[usize]) -> impl Iterator<Item = ArcId> {
    arcs.iter().map(|&arc| arc.into())
}

/// The same arcs, with no negative cycle and with sums that fit.
fn tamed(mut case: Case) -> Case {
    case.arcs.iter_mut().for_each(|(.., weight)| *weight = weight.abs() % 5);
    case
}

fn shifted(column: &Column<i128>, rng: &mut Rng) -> Column<i128> {
    column.iter().map(|value| value + rng.i128(-9..9) * i128::from(rng.u8(..3) == 0)).collect()
}

fn assert_proved<W: Number>(graph: &WeightedGraph<W>, source: usize, target: usize, count: usize) {
    let all = RankedQuery::new(source, target).with_count(count);
    for query in [all.clone().ties_only(), all] {
        let outcome = Solver::new(graph).ranked_paths_with(&query, &Options::default());
        check_ranked(graph, &query, &outcome).unwrap();
    }
    if source != target {
        let outcome = widest_path(graph, source, target);
        check_widest(graph, &RouteQuery::new(source, target), &outcome).unwrap();
    }
    check_mean_cycle(graph, &least_mean_cycle(graph)).unwrap();
}

#[test]
fn ranked_paths_match_brute_force() {
    fn property(case: Case) {
        let (graph, source, expected) = (case.graph(), source_of(&case), loopless(&case));
        let lazy = match (
            loopless_paths(&graph, source, case.target),
            shortest_route(&graph, source, case.target),
        ) {
            (Ok(lazy), Ok(_)) => lazy,
            (Err(SolveError::Infeasible(_)), _) => return assert!(expected.is_empty()),
            (Err(SolveError::Unbounded(_)), Err(SolveError::Unbounded(_))) => return,
            other => panic!("{other:?}"),
        };
        let paths: Vec<_> = lazy.map(Result::unwrap).collect();
        assert!(paths.iter().map(Path::length).eq(expected.iter().map(|x| length(&case, x))));
        let found: Vec<Vec<_>> =
            paths.iter().map(|x| x.arcs().map(ArcId::index).collect()).collect();
        assert!(expected.iter().all(|path| found.contains(path)));
        let tied = tied_shortest_paths(&graph, source, case.target).unwrap();
        assert_eq!(tied.paths().len(), paths.partition_point(|x| x.length() == paths[0].length()));
        let best = k_shortest_paths(&graph, source, case.target, 3).unwrap();
        assert_eq!(best.paths(), &paths[..paths.len().min(3)]);
    }
    holds(2000, property as fn(Case));
}

#[test]
fn widths_and_means_match_brute_force() {
    fn property(case: Case) {
        let graph = case.graph();
        let widths =
            loopless(&case).into_iter().map(|x| x.iter().map(|&arc| case.arcs[arc].2).min());
        let widest = widest_path(&graph, source_of(&case), case.target);
        assert_eq!(widest.ok().map(|path| path.width()), widths.max().flatten());
        // 840 is a multiple of every number of arcs.
        let mean = |length: i128, arcs: usize| length * (840 / arcs as i128);
        let means = cycles(&case).into_iter().map(|(_, x)| mean(length(&case, &x), x.len()));
        let best = least_mean_cycle(&graph).ok();
        assert_eq!(best.map(|x| mean(x.cycle().length(), x.cycle().arcs().len())), means.min());
    }
    holds(1500, property as fn(Case));
}

#[test]
fn answers_pass_their_checkers() {
    fn property(case: Case) {
        let (source, count) = (source_of(&case), case.arcs.len() % 9);
        assert_proved(&case.graph(), source, case.target, count);
        assert_proved(&case.float_graph(), source, case.target, count);
        if !case.sources.contains(&case.target) {
            let (graph, query) =
                (case.graph(), RouteQuery::from_sources(case.sources, case.target));
            let outcome = widest_path_with(&graph, &query, &Options::default());
            check_widest(&graph, &query, &outcome).unwrap();
        }
    }
    holds(1500, property as fn(Case));
}

/// Large enough for searches that lose their patience, and for many rounds of policy iteration.
#[test]
fn larger_graphs_rich_in_ties_pass_their_checkers() {
    let mut rng = Rng::with_seed(7);
    for round in 0..24 {
        let (nodes, span, least) = (600, [3, 25, 500][round % 3], i64::from(round % 2 == 0));
        let most = [1, 2, 1000, 1 << 44][round / 6];
        let heights: Vec<i64> =
            (0..nodes).map(|_| rng.i64(0..=most) * (round as i64 / 3 % 2)).collect();
        let mut arcs = vec![(nodes - 2, nodes - 1, 1)];
        for tail in (0..4 * nodes).map(|arc| arc % (nodes - 1)) {
            let head = (tail + nodes - 1 - span + rng.usize(..=2 * span)) % (nodes - 1);
            arcs.push((tail, head, rng.i64(least..=most) + heights[head] - heights[tail]));
        }
        assert_proved(&WeightedGraph::directed(nodes, arcs).unwrap(), nodes / 2, nodes - 1, 150);
    }
}

#[test]
fn paths_among_free_arcs_do_not_grow_ever_longer() {
    let mut rng = Rng::with_seed(1);
    let arcs = (0..8000).map(|arc| (arc % 2000, rng.usize(..2000), 0_u8));
    let best = k_shortest_paths(&WeightedGraph::directed(2000, arcs).unwrap(), 0, 1, 500).unwrap();
    assert!(best.paths().len() == 500 && best.paths().iter().all(|path| path.arcs().len() < 20));
}

#[test]
fn a_long_cycle_moves_to_wider_numbers() {
    let ring = (0..5000).map(|node| (node, (node + 1) % 5000, (1_i64 << 42) * (node as i64 % 2)));
    let graph = WeightedGraph::directed(5000, ring).unwrap();
    let outcome = least_mean_cycle(&graph);
    check_mean_cycle(&graph, &outcome).unwrap();
    assert_eq!(outcome.unwrap().mean(), 2_f64.powi(41));
}

#[test]
fn only_the_best_selection_of_paths_is_confirmed() {
    fn property(case: Case, seed: u64) {
        let (case, mut rng) = (tamed(case), Rng::with_seed(seed));
        let (graph, source, all) = (case.graph(), source_of(&case), loopless(&case));
        let Ok(right) = k_shortest_paths(&graph, source, case.target, 1) else { return };
        for _ in 0..12 {
            let count = rng.usize(1..6);
            let mut query = RankedQuery::new(source, case.target).with_count(count);
            let mut wanted: Vec<_> = all.iter().take(count).map(|x| length(&case, x)).collect();
            if rng.u8(..3) == 0 {
                query = query.ties_only();
                wanted.retain(|&other| other == length(&case, &all[0]));
            }
            let mut chosen: Vec<_> =
                (0..all.len()).filter(|_| rng.u8(..5) > 0).take(count).collect();
            let honest = rng.bool();
            if !chosen.is_empty() && rng.u8(..4) == 0 {
                let at = rng.usize(..chosen.len());
                chosen[at] = rng.usize(..all.len());
            }
            let paths = chosen.iter().map(|&at| Path::new(&graph, source, ids(&all[at])).unwrap());
            let column = right.potential_column();
            let potentials = if honest { column.clone() } else { shifted(column, &mut rng) };
            let answer = RankedPaths::new(&graph, paths.collect(), potentials).unwrap();
            let is_right = answer.paths().iter().map(Path::length).eq(wanted)
                && (1..chosen.len()).all(|at| !chosen[..at].contains(&chosen[at]));
            let passes = check_ranked(&graph, &query, &Ok(answer)).is_ok();
            assert!(passes == is_right || !passes && !honest, "{query:?} {chosen:?}");
        }
    }
    holds(1000, property as fn(Case, u64));
}

#[test]
fn a_path_with_a_loop_is_rejected() {
    let graph = WeightedGraph::directed(2, [(0, 0, 1), (0, 1, 1)]).unwrap();
    let paths = [&[1][..], &[0, 1]].map(|arcs| Path::new(&graph, 0, ids(arcs)).unwrap());
    let answer = RankedPaths::new(&graph, paths.into(), [1, 0].into_iter().collect()).unwrap();
    let fault = check_ranked(&graph, &RankedQuery::new(0, 1).with_count(2), &Ok(answer));
    assert_eq!(fault.unwrap_err().to_string(), "node 0: path 2 passes it twice");
}

#[test]
fn no_narrower_path_and_no_worse_cycle_is_confirmed() {
    fn property(case: Case, seed: u64) {
        let (case, mut rng) = (tamed(case), Rng::with_seed(seed));
        let (graph, source) = (case.graph(), source_of(&case));
        if let Ok(right) = widest_path(&graph, source, case.target) {
            let query = RouteQuery::new(source, case.target);
            for (end, arcs) in simple_paths(&case, source).into_iter().skip(1).take(30) {
                let passes = |side: Vec<NodeId>| {
                    let path = WidestPath::new(&graph, source, ids(&arcs), side).unwrap();
                    let is_right = end == case.target && path.width() == right.width();
                    (check_widest(&graph, &query, &Ok(path)).is_ok(), is_right)
                };
                let (honest, is_right) = passes(right.source_side().collect());
                let (guessed, _) =
                    passes(graph.topology().nodes().filter(|_| rng.bool()).collect());
                assert!(honest == is_right && guessed <= is_right);
            }
        }
        let Ok(right) = least_mean_cycle(&graph) else { return };
        for (start, arcs) in cycles(&case).into_iter().take(30) {
            let cycle = Path::new(&graph, start, ids(&arcs)).unwrap();
            let column = right.potential_column();
            for potentials in [column.clone(), shifted(column, &mut rng)] {
                let answer = MeanCycle::new(&graph, cycle.clone(), potentials).unwrap();
                let is_right = answer.mean() == right.mean();
                assert!(check_mean_cycle(&graph, &Ok(answer)).is_ok() <= is_right);
            }
        }
        let mut order: Vec<_> = graph.topology().nodes().collect();
        rng.shuffle(&mut order);
        for nodes in [&order[..], &order[1..]] {
            let order = TopologicalOrder::new(&graph, nodes.iter().copied()).unwrap();
            assert!(check_mean_cycle(&graph, &Err(SolveError::Infeasible(order))).is_err());
        }
    }
    holds(600, property as fn(Case, u64));
}

#[test]
fn limits_end_the_search() {
    let diamonds = (0..120).map(|arc| (arc / 2, arc / 2 + 1, 1_u8));
    let (graph, query) = (WeightedGraph::directed(61, diamonds).unwrap(), RankedQuery::new(0, 60));
    let (mut solver, flag) = (Solver::new(&graph), Arc::new(AtomicBool::new(false)));
    let cause =
        |error| if let SolveError::Invalid(error) = error { Some(error.cause()) } else { None };
    let small = Options::default().with_memory_limit(1 << 16);
    assert_eq!(
        solver.ranked_paths_with(&query, &small).err().and_then(cause),
        Some(Cause::TooLarge)
    );
    let last = solver.loopless_paths_with(&query, &small).unwrap().last().unwrap();
    assert_eq!(last.err().and_then(cause), Some(Cause::TooLarge));
    let chosen = solver.ranked_paths_with(&query, &using(Algorithm::Dijkstra));
    assert_eq!(chosen.err().and_then(cause), Some(Cause::Unsupported));
    assert_eq!(widest_path(&graph, 3, 3).err().and_then(cause), Some(Cause::SourceIsSink));

    let options = Options::default().with_limits(Limits::default().with_cancel_flag(flag.clone()));
    let mut lazy = solver.loopless_paths_with(&query, &options).unwrap();
    assert_eq!(lazy.nth(99).unwrap().unwrap().length(), 60);
    flag.store(true, Relaxed);
    assert!(matches!([lazy.next(), lazy.next()], [Some(Err(SolveError::Stopped(_))), None]));
    assert!(matches!(least_mean_cycle_with(&graph, &options), Err(SolveError::Stopped(_))));
    let widest = widest_path_with(&graph, &RouteQuery::new(0, 60), &options);
    assert!(matches!(widest, Err(SolveError::Stopped(_))));
}

#[cfg(feature = "petgraph")]
#[test]
fn an_edge_may_weigh_more_one_way() {
    use arcwise_shortest_paths::petgraph as on;
    use petgraph::visit::EdgeRef;

    let graph = petgraph::graph::UnGraph::<(), u32>::from_edges([(1, 0, 4), (2, 1, 2), (0, 2, 3)]);
    let uphill = |edge: petgraph::graph::EdgeReference<u32>| {
        edge.weight() * if edge.source() < edge.target() { 10 } else { 1 }
    };
    let (low, high) = (0.into(), 2.into());
    let lazy = on::loopless_paths(&graph, low, high, uphill).unwrap();
    assert!(lazy.map(|path| path.unwrap().length()).eq([30, 60]));
    assert_eq!(on::k_shortest_paths(&graph, high, low, 5, uphill).unwrap().total_length(), 9);
    assert_eq!(on::tied_shortest_paths(&graph, high, low, uphill).unwrap().total_length(), 3);
    assert_eq!(on::widest_path(&graph, low, high, uphill).unwrap().width(), 30);
    assert_eq!(on::least_mean_cycle(&graph, uphill).unwrap().mean(), 11.0);
}

#[cfg(feature = "serde")]
#[test]
fn stored_answers_come_back() {
    let graph = WeightedGraph::undirected(3, [(0, 1, 0.1), (1, 2, 1e-30), (0, 2, 0.3)]).unwrap();
    let query: RankedQuery = RankedQuery::new(0, 2).ties_only();
    let (ranked, widest) = (k_shortest_paths(&graph, 0, 2, 2), widest_path(&graph, 0, 2));
    let all = (query, ranked, widest, least_mean_cycle(&graph));
    assert_eq!(all, serde_json::from_str(&serde_json::to_string(&all).unwrap()).unwrap());
}

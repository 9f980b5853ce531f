//! Contraction hierarchies and lists of pairs, against plain searches and the checkers.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use arcwise_graph_core::paths::{Origin, UpwardGraph};
use arcwise_shortest_paths::Algorithm::{
    self, Auto, Bidirectional, ContractionHierarchy, Dijkstra, Johnson,
};
use arcwise_shortest_paths::{
    Cause, Direction, Hierarchy, Limits, Number, Options, PairDistances, PairsQuery, Path,
    PathError, Place, RouteQuery, Router, SolveError, Solver, Stopped, TableQuery, TreeQuery,
    WeightedGraph, contract, contract_with, negative_cycle, pair_distances, recontract,
    shortest_paths,
};
use arcwise_verify::Condition;
use arcwise_verify::shortest_paths as verify;
use fastrand::Rng;

use crate::cases::{Case, holds};
use crate::using;

/// A grid with gaps, one-way streets, parallel arcs and weights below `heaviest`, 0 among them.
fn streets(side: usize, heaviest: i128, seed: u64) -> Case {
    let (mut rng, nodes, mut arcs) = (Rng::with_seed(seed), side * side, Vec::new());
    let direction =
        if seed.is_multiple_of(3) { Direction::Undirected } else { Direction::Directed };
    for (node, next) in (0..nodes).flat_map(|node| [(node, node + 1), (node, node + side)]) {
        let (is_street, weight) =
            (next < nodes && (next % side != 0 || next > node + 1), rng.i128(0..heaviest));
        match rng.u8(..8) {
            _ if !is_street => {}
            0 | 1 => {}
            2 => arcs.push((next, node, weight)),
            _ => arcs.extend([(node, next, weight), (next, node, weight + rng.i128(0..2))]),
        }
    }
    let zones = (0..seed % 2 * 5).map(|_| rng.usize(..nodes)).collect();
    Case { direction, nodes, arcs, zones, sources: vec![0, nodes / 2, nodes - 1], target: 1 }
}

/// Four arcs for each node, between random ends.
fn tangle(nodes: usize) -> WeightedGraph<i128> {
    let mut rng = Rng::with_seed(1);
    let arcs = (0..4 * nodes).map(|arc| (arc / 4, rng.usize(..nodes), rng.i128(1..1000)));
    WeightedGraph::directed(nodes, arcs).unwrap()
}

fn random_pairs(nodes: usize, count: usize) -> PairsQuery {
    let mut rng = Rng::with_seed(2);
    PairsQuery::new((0..count).map(|_| (rng.usize(..nodes), rng.usize(..nodes))))
}

fn cause<T, W: Number>(outcome: Result<T, PathError<W>>) -> Option<Cause> {
    if let Err(SolveError::Invalid(error)) = outcome { Some(error.cause()) } else { None }
}

/// Puts every kind of query from `sources` to the checkers.
fn assert_routes<W: Number>(graph: &WeightedGraph<W>, hierarchy: &Hierarchy<W>, sources: &[usize]) {
    let (router, options, count) =
        (Router::new(graph, hierarchy).unwrap(), Options::default(), graph.node_count());
    let targets =
        Vec::from_iter((0..count).rev().step_by(1 + count / 16).chain(sources.iter().copied()));
    for &source in sources {
        let tree = router.tree(source);
        verify::check(graph, &TreeQuery::new(source), &tree).unwrap();
        for &target in &targets {
            let (route, path) =
                (router.route(source, target), router.path(source, target).unwrap());
            verify::check_route(graph, &RouteQuery::new(source, target), &route).unwrap();
            assert_eq!(
                router.distance(source, target).unwrap(),
                tree.as_ref().unwrap().distance(target)
            );
            assert_eq!(route.ok().map(|route| route.into_path()), path);
            let mut nodes = Vec::from_iter(path.iter().flat_map(Path::nodes));
            nodes.sort();
            assert!(nodes.windows(2).all(|pair| pair[0] != pair[1]), "{path:?} repeats a node");
        }
    }
    // Few columns come from buckets, and many columns or kept paths from sweeps.
    for columns in [&targets[..], &targets[targets.len().saturating_sub(count / 8)..], &[]] {
        let query = TableQuery::new(sources.iter().copied(), columns.iter().copied());
        for query in [query.clone(), query.without_paths()] {
            let table = router.many_to_many_with(&query, &options);
            verify::check_many_to_many(graph, &query, &table, |from| shortest_paths(graph, from))
                .unwrap();
        }
    }
    let pairs =
        targets.iter().flat_map(|&target| sources.iter().map(move |&source| (source, target)));
    let query = PairsQuery::new(pairs).with_paths();
    let answer = router.pair_distances_with(&query, &options).unwrap();
    verify::check_pairs_by_hierarchy(graph, &query, &answer, hierarchy).unwrap();
}

fn assert_proved<W: Number>(graph: &WeightedGraph<W>, sources: &[usize]) {
    match contract(graph) {
        Ok(hierarchy) => assert_routes(graph, &hierarchy, sources),
        Err(SolveError::Unbounded(cycle)) => verify::check_negative_cycle(graph, &cycle).unwrap(),
        Err(other) => panic!("{other}"),
    }
}

#[test]
fn small_graphs_pass_the_checkers() {
    fn property(case: Case) {
        let all = Vec::from_iter(0..case.nodes);
        assert_proved(&case.graph(), &all);
        assert_proved(&case.float_graph(), &case.sources);
    }
    holds(400, property as fn(Case));
}

#[test]
fn streets_pass_the_checkers_in_every_kind_of_number() {
    for seed in 0..12 {
        let mut case = streets(12, [2, 5, 1000][seed as usize / 4], seed);
        if case.direction == Direction::Directed && seed % 4 < 2 {
            let height = |node: usize| (node * node % 7 * 50) as i128;
            case.arcs
                .iter_mut()
                .for_each(|(tail, head, weight)| *weight += height(*head) - height(*tail));
            assert!(case.arcs.iter().any(|&(.., weight)| weight < 0));
        }
        for unit in [1, 1 << 70] {
            let graph = case.graph_of(|_, weight| weight * unit);
            assert_routes(&graph, &contract(&graph).unwrap(), &case.sources);
        }
        let float = |arc: usize, weight: i128| match arc % 11 {
            0 => f64::INFINITY,
            1 | 2 => weight.abs() as f64 * [0.7, 1e-300, 1e300][seed as usize % 3],
            _ => weight as f64 * 0.125,
        };
        assert_proved(&case.graph_of(float), &case.sources);
    }
}

#[test]
fn a_distance_out_of_range_is_an_error_for_its_pair_alone() {
    let line =
        WeightedGraph::directed(4, (1..4).map(|node| (node - 1, node, i128::MAX / 2))).unwrap();
    let router = Router::new(&line, &contract(&line).unwrap()).unwrap();
    assert_eq!(router.distance(1, 3), Ok(Some(i128::MAX - 1)));
    assert_eq!(cause(router.distance(0, 3)), Some(Cause::Overflow));
    assert_eq!(cause(router.path(0, 3)), Some(Cause::Overflow));
    assert_eq!(cause(router.distance(0, 4)), Some(Cause::UnknownId));
}

#[test]
fn stars_and_empty_graphs_are_prepared() {
    let spokes =
        (2..3000).flat_map(|leaf| [(0, leaf, leaf as i128 % 7), (leaf, 1, 3), (leaf, leaf - 1, 9)]);
    let star = WeightedGraph::undirected(3000, spokes).unwrap();
    assert_routes(&star, &contract(&star).unwrap(), &[7]);
    let empty = WeightedGraph::<i128>::directed::<usize>(0, []).unwrap();
    assert_routes(&empty, &contract(&empty).unwrap(), &[]);
    assert_eq!(pair_distances::<_, _, usize>(&empty, []).unwrap().distances().len(), 0);
}

#[test]
fn every_method_answers_pairs_as_single_routes_do() {
    fn property(case: Case) {
        let graph = case.graph();
        let pairs = case
            .sources
            .iter()
            .flat_map(|&source| [(source, case.target), (source, 0), (case.target, source)]);
        let (query, mut solver) =
            (PairsQuery::new(pairs.clone()).with_paths(), Solver::new(&graph));
        let wanted =
            pairs.map(|(source, target)| match solver.route(&RouteQuery::new(source, target)) {
                Err(SolveError::Unbounded(_)) => None,
                route => Some(route.ok().map(|route| route.length())),
            });
        let wanted: Option<Vec<_>> = wanted.collect();
        let has_cycle = negative_cycle(&graph).unwrap().is_some();
        for &algorithm in Algorithm::PAIRS {
            let outcome = solver.pair_distances_with(&query, &using(algorithm));
            match (algorithm, &outcome) {
                (ContractionHierarchy, _) if has_cycle => {
                    assert_eq!(cause(outcome), Some(Cause::Cyclic))
                }
                (
                    Dijkstra | Bidirectional | Algorithm::Acyclic,
                    Err(SolveError::Invalid(error)),
                ) => {
                    assert!([Cause::Negative, Cause::Cyclic].contains(&error.cause()));
                }
                _ => {
                    assert_eq!(outcome.as_ref().ok().map(|all| all.distances().collect()), wanted);
                    if !has_cycle || outcome.is_err() {
                        verify::check_pairs(&graph, &query, &outcome, |from| {
                            shortest_paths(&graph, from)
                        })
                        .unwrap();
                    }
                }
            }
        }
    }
    holds(500, property as fn(Case));
}

#[test]
fn new_weights_and_arcs_keep_the_routes_exact() {
    for seed in 0..6 {
        let (before, after) = (streets(10, 100, seed), streets(10, 4, seed + 6));
        let after = Case { zones: before.zones.clone(), ..after }.graph();
        let old = contract(&before.graph()).unwrap();
        assert_eq!(cause(Router::new(&after, &old)), Some(Cause::Unsupported));
        assert_routes(&after, &recontract(&after, &old).unwrap(), &before.sources);
        assert_eq!(cause(recontract(&streets(9, 4, seed).graph(), &old)), Some(Cause::WrongLength));
    }
}

#[test]
fn a_node_that_has_become_a_hub_leaves_the_old_order() {
    let old = contract(&WeightedGraph::<u8>::undirected(200, [(0, 1, 1)]).unwrap()).unwrap();
    for hub in [0, 77, 150] {
        let star = WeightedGraph::undirected(200, (0..200).map(|leaf| (hub, leaf, 1))).unwrap();
        let new = recontract(&star, &old).unwrap();
        assert!(new.shortcut_count() < 50, "{new:?}");
        assert_routes(&star, &new, &[1]);
    }
}

#[test]
fn any_change_to_the_graph_changes_its_fingerprint() {
    let case = streets(4, 9, 1);
    let hierarchy = contract(&case.graph()).unwrap();
    assert!(hierarchy.fits(&case.graph()));
    let changes: [fn(&mut Case); 6] = [
        |case| case.arcs[3].2 += 1,
        |case| case.arcs[3].2 += 1 << 64,
        |case| case.arcs[3].1 ^= 1,
        |case| case.arcs.swap(0, 5),
        |case| case.direction = Direction::Undirected,
        |case| case.zones.iter_mut().for_each(|zone| *zone ^= 1),
    ];
    for change in changes {
        let mut other = case.clone();
        change(&mut other);
        assert!(!hierarchy.fits(&other.graph()));
    }
    let [open, closed] =
        [0.0, f64::INFINITY].map(|weight| WeightedGraph::directed(2, [(0, 1, weight)]).unwrap());
    assert!(!contract(&open).unwrap().fits(&closed));
}

/// Whatever is done to a hierarchy, either the checker rejects it or its routes are right.
#[test]
fn the_checker_passes_no_hierarchy_that_gives_a_wrong_route() {
    let (mut rng, mut conditions) = (Rng::with_seed(3), Vec::new());
    for seed in 0..300 {
        let case = streets(4, 6, seed);
        let graph = case.graph();
        let mut upward: UpwardGraph = contract(&graph).unwrap().upward().clone();
        let (slot, side, count) =
            (rng.usize(..upward.edges.len()), rng.usize(1..3), upward.order.len());
        let mut potentials = Vec::new();
        match seed % 5 {
            0 | 1 => upward.edges[slot][side] = u32::MAX,
            2 => upward.edges[slot][side] = rng.u32(..8) | [0, Origin::ARC][rng.usize(..2)],
            3 => upward.order.swap(rng.usize(..count), rng.usize(..count)),
            _ => potentials.extend((0..count).map(|_| rng.i128(0..2))),
        }
        let Some(spoiled) = Hierarchy::from_parts(&graph, upward, potentials.into_iter().collect())
        else {
            continue;
        };
        match verify::check_hierarchy(&graph, &spoiled) {
            Ok(()) => assert_routes(&graph, &spoiled, &Vec::from_iter(0..case.nodes)),
            Err(violation) => {
                conditions.push((violation.condition(), matches!(violation.place(), Place::Arc(_))))
            }
        }
    }
    for condition in [
        (Condition::Structure, false),
        (Condition::Optimality, false),
        (Condition::Optimality, true),
    ] {
        assert!(conditions.contains(&condition), "{condition:?}");
    }
}

#[test]
fn the_checkers_reject_wrong_pairs() {
    let graph = WeightedGraph::directed(3, [(0, 1, 4_i128), (1, 2, 1), (0, 2, 6)]).unwrap();
    let (hierarchy, query) =
        (contract(&graph).unwrap(), PairsQuery::new([(2, 0), (0, 2)]).with_paths());
    let check = |reached: [bool; 2], distances: [i128; 2], arcs: &[usize]| {
        let path = Path::new(&graph, 0, arcs.iter().map(|&arc| arc.into())).ok();
        let answer =
            PairDistances::new(reached.into(), distances.into_iter().collect(), vec![None, path])
                .unwrap();
        let verdict = verify::check_pairs_by_hierarchy(&graph, &query, &answer, &hierarchy);
        assert_eq!(
            verdict,
            verify::check_pairs(&graph, &query, &Ok(answer), |from| shortest_paths(&graph, from))
        );
        verdict.err().map(|violation| (*violation.place(), violation.condition()))
    };
    assert_eq!(check([false, true], [0, 5], &[0, 1]), None);
    assert_eq!(check([false, true], [0, 6], &[2]), Some((Place::Row(1), Condition::Optimality)));
    assert_eq!(
        check([false, false], [0, 0], &[0, 1]),
        Some((Place::Row(1), Condition::Optimality))
    );
    assert_eq!(check([true, true], [0, 5], &[0, 1]), Some((Place::Row(0), Condition::Optimality)));
    assert_eq!(check([false, true], [3, 5], &[0, 1]), Some((Place::Row(0), Condition::Shape)));
    assert_eq!(check([false, true], [0, 5], &[2]), Some((Place::Row(1), Condition::Structure)));

    let looped = WeightedGraph::directed(3, [(0, 1, 1_i128), (1, 1, -1), (0, 2, 6)]).unwrap();
    let unbounded = pair_distances(&looped, [(0, 1)]);
    let check = |pair| {
        verify::check_pairs(&looped, &PairsQuery::new([pair]), &unbounded, |_| unreachable!())
    };
    assert!(check((0, 1)).is_ok() && check((0, 2)).is_err() && check((2, 1)).is_err());
}

/// The method that `Auto` ends with.
fn method_for(graph: &WeightedGraph<i128>, query: &PairsQuery) -> Algorithm {
    let mut solver = Solver::new(graph);
    let answer = solver.pair_distances_with(query, &Options::default());
    let method = solver.last_algorithm().unwrap();
    let sample = PairsQuery::new(query.pairs().iter().copied().take(20));
    let plain = solver.pair_distances_with(&sample, &using(Algorithm::BellmanFord)).unwrap();
    assert!(answer.unwrap().distances().take(20).eq(plain.distances()));
    method
}

#[test]
fn auto_prepares_only_where_it_pays() {
    let mut case = streets(50, 100, 2);
    let roads = case.graph();
    assert_eq!(method_for(&roads, &random_pairs(2500, 3000)), ContractionHierarchy);
    assert_eq!(method_for(&roads, &random_pairs(2500, 10)), Bidirectional);
    assert_eq!(
        method_for(&roads, &PairsQuery::new((0..2500).map(|target| (1275, target)))),
        Dijkstra
    );
    assert_eq!(method_for(&tangle(2500), &random_pairs(2500, 3000)), Bidirectional);
    case.arcs.push((2500, 2500, -1));
    let with_far_cycle = Case { nodes: 2501, ..case }.graph();
    assert_eq!(method_for(&with_far_cycle, &random_pairs(2500, 400)), Algorithm::BellmanFord);

    let table = |graph, rows: usize, algorithm| {
        let query = TableQuery::new(
            (0..rows).map(|row| row * 37 % 2500),
            (0..50).map(|column| column * 49),
        );
        let mut solver = Solver::new(graph);
        let table = solver.many_to_many_with(&query.without_paths(), &using(algorithm)).unwrap();
        (solver.last_algorithm().unwrap(), table)
    };
    assert_eq!(table(&roads, 2000, Auto), (ContractionHierarchy, table(&roads, 2000, Johnson).1));
    assert_eq!(table(&roads, 20, Auto), (Johnson, table(&roads, 20, ContractionHierarchy).1));
    assert_eq!(table(&tangle(2500), 1000, Auto).0, Johnson);
}

#[test]
fn limits_stop_the_preparation_and_the_queries() {
    let graph = streets(60, 100, 2).graph();
    let small = Options::default().with_memory_limit(1 << 16);
    assert_eq!(cause(contract_with(&graph, &small)), Some(Cause::TooLarge));
    assert_eq!(cause(contract_with(&graph, &using(Dijkstra))), Some(Cause::Unsupported));

    // Reports come at most ten times a second, so each waits for the next to be due.
    let cancelled_in = |phase| {
        let flag = Arc::new(AtomicBool::new(false));
        let limits =
            Limits::default().with_cancel_flag(flag.clone()).with_progress(move |progress| {
                flag.fetch_or(progress.phase() == phase && progress.work() > 0, Relaxed);
                std::thread::sleep(Duration::from_millis(110));
            });
        Options::default().with_limits(limits)
    };
    assert_eq!(
        contract_with(&graph, &cancelled_in("contracting")).err(),
        Some(Stopped::Cancelled.into())
    );
    let router = Router::new(&graph, &contract(&graph).unwrap()).unwrap();
    let (pairs, table) = (random_pairs(3600, 3000).with_paths(), TableQuery::new(0..200, 0..200));
    assert_eq!(
        router.pair_distances_with(&pairs, &cancelled_in("contraction-hierarchy")).err(),
        Some(Stopped::Cancelled.into())
    );
    assert_eq!(cause(router.pair_distances_with(&pairs, &small)), Some(Cause::TooLarge));
    assert_eq!(cause(router.many_to_many_with(&table, &small)), Some(Cause::TooLarge));
}

#[test]
fn threads_share_a_router() {
    let graph = streets(20, 100, 4).graph();
    let router = Arc::new(Router::owning(graph.clone(), &contract(&graph).unwrap()).unwrap());
    let threads = [0, 210, 399].map(|source| {
        let router = router.clone();
        (
            source,
            std::thread::spawn(move || {
                Vec::from_iter((0..400).map(|target| router.distance(source, target).unwrap()))
            }),
        )
    });
    for (source, thread) in threads {
        let tree = shortest_paths(&graph, source).unwrap();
        assert!(
            thread.join().unwrap().into_iter().eq((0..400).map(|target| tree.distance(target)))
        );
    }
}

#[cfg(feature = "rayon")]
#[test]
fn answers_do_not_depend_on_the_number_of_threads() {
    let (graph, pairs) = (streets(70, 3, 1).graph(), random_pairs(4900, 1000).with_paths());
    let answers = [1, 4].map(|threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let (hierarchy, options) = (contract(&graph).unwrap(), Options::default());
            let router = Router::new(&graph, &hierarchy).unwrap();
            let table = router
                .many_to_many_with(&TableQuery::new(0..200, 900..999).without_paths(), &options);
            (router.pair_distances_with(&pairs, &options), table, hierarchy)
        })
    });
    assert!(answers[0] == answers[1]);
}

#[cfg(feature = "serde")]
#[test]
fn a_stored_hierarchy_comes_back_whole_or_not_at_all() {
    let mut case = streets(3, 9, 1);
    case.arcs.push((case.nodes, 0, -3));
    case.nodes += 1;
    let graph = case.graph_of(|_, weight| weight as f64 * 0.1);
    let hierarchy = contract(&graph).unwrap();
    let text = serde_json::to_string(&hierarchy).unwrap();
    let read = |text: &str| serde_json::from_str::<Hierarchy<f64>>(text);
    assert_routes(&graph, &read(&text).unwrap(), &[9]);
    for (at, digit) in text.char_indices().filter(|(_, letter)| letter.is_ascii_digit()) {
        let damaged =
            format!("{}{}{}", &text[..at], if digit == '1' { '2' } else { '1' }, &text[at + 1..]);
        // The last digit of a float may not change it.
        assert!(read(&damaged).ok().is_none_or(|same| same == hierarchy), "{damaged}");
    }
    let later = read(&text.replace("\"format_version\":1", "\"format_version\":2"));
    assert!(later.unwrap_err().to_string().contains("format version 2"));
}

#[cfg(feature = "serde")]
#[test]
fn the_first_stored_form_stays_readable() {
    let graph = WeightedGraph::directed(3, [(0, 1, -4_i128), (1, 2, 1), (2, 0, 6)]).unwrap();
    let stored = r#"{"format_version":1,"fingerprint":2002658391253954998,
        "checksum":1514096737449028222,"upward":{"order":[0,2,1],"ends":[2,3,3],
        "edges":[[1,4294967295,2147483650],[2,2147483648,4294967295],[2,0,2147483649]]},
        "potentials":{"values":[0,-4,-3],"remainders":[]}}"#;
    assert_routes(&graph, &serde_json::from_str(stored).unwrap(), &[0, 1, 2]);
}

#[cfg(feature = "petgraph")]
#[test]
fn an_edge_may_differ_by_direction() {
    use petgraph::graph::UnGraph;
    use petgraph::visit::EdgeRef;

    let case = streets(6, 9, 2);
    let edges = UnGraph::<(), f64>::from_edges(
        case.arcs.iter().map(|&(a, b, weight)| (a as u32, b as u32, weight as f64)),
    );
    let uphill = |edge: petgraph::graph::EdgeReference<f64>| match edge.target() > edge.source() {
        true if edge.id().index().is_multiple_of(5) => f64::INFINITY,
        true => 3.0 * edge.weight(),
        false => *edge.weight(),
    };
    let graph = WeightedGraph::from_petgraph(&edges, uphill).unwrap();
    let router = Router::new(&graph, &contract(&graph).unwrap()).unwrap();
    for source in edges.node_indices() {
        let theirs = petgraph::algo::dijkstra(&edges, source, None, uphill);
        for target in edges.node_indices() {
            let length = router.path(source, target).unwrap().map(|path| path.length());
            assert_eq!(length, theirs.get(&target).copied().filter(|far| far.is_finite()));
        }
    }
}

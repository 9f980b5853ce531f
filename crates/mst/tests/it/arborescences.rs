//! Arborescences against brute force, and their answers spoiled.

use std::time::Duration;

use arcwise_mst::{
    Arborescence, ArcId, Direction, Limits, NodeId, Number, Options, Sense, SolveError,
    UnreachedSet, WeightedGraph, arborescence, arborescence_with,
};
use arcwise_verify::mst::check_arborescence;
use fastrand::Rng;
use quickcheck::{Gen, QuickCheck};

fn holds(tests: u64, property: fn(u64)) {
    QuickCheck::new().rng(Gen::from_size_and_seed(100, 5)).tests(tests).quickcheck(property);
}

/// A graph with ties, loops and parallel arcs, its root, and a sense.
fn draw(rng: &mut Rng, most_nodes: usize) -> (WeightedGraph<i128>, usize, Sense) {
    let (nodes, spread) = (rng.usize(1..=most_nodes), [2, 4, 100][rng.usize(..3)]);
    let (unit, reach) = ([1, 1, 1 << 59, 1 << 110][rng.usize(..4)], rng.usize(1..=nodes));
    let direction = if rng.u8(..5) == 0 { Direction::Undirected } else { Direction::Directed };
    let mut arcs = Vec::new();
    for head in (0..rng.usize(nodes..=4 * nodes)).map(|arc| arc % nodes) {
        let tail = (head + nodes - reach + rng.usize(..=2 * reach)) % nodes;
        arcs.push((tail, head, rng.i128(-1..spread) * unit));
    }
    // A ring of dear arcs makes a large graph feasible.
    arcs.extend((0..nodes).filter(|_| nodes > 9).map(|x| (x, (x + 1) % nodes, spread * unit)));
    let sense = if rng.bool() { Sense::Minimize } else { Sense::Maximize };
    (WeightedGraph::new(direction, nodes, arcs).unwrap(), rng.usize(..nodes), sense)
}

/// Each way to give all nodes but the root one entering arc, and whether that is a tree.
fn choices(graph: &WeightedGraph<i128>, root: usize) -> Vec<(Vec<(NodeId, ArcId)>, bool)> {
    let mut all = vec![Vec::new()];
    for node in graph.topology().nodes().filter(|node| node.index() != root) {
        let ways = graph.topology().nodes().flat_map(|tail| {
            graph.arcs_from(tail).filter(move |x| x.1 == node).map(move |x| (tail, node, x.0))
        });
        let longer = |way| all.iter().map(move |so_far: &Vec<_>| [&so_far[..], &[way]].concat());
        all = ways.flat_map(longer).collect();
    }
    let judge = |ways: Vec<(NodeId, NodeId, ArcId)>| {
        let up = |node: NodeId| ways.iter().find(|way| way.1 == node).map_or(node, |way| way.0);
        let top = |node| (0..ways.len()).fold(node, |node, _| up(node));
        let is_tree = ways.iter().all(|way| top(way.1).index() == root);
        (ways.iter().map(|&(_, node, arc)| (node, arc)).collect(), is_tree)
    };
    all.into_iter().map(judge).collect()
}

fn proved<W: Number>(
    graph: &WeightedGraph<W>,
    root: usize,
    sense: Sense,
) -> Option<Arborescence<W>> {
    let outcome = arborescence_with(graph, root, &Options::default().with_sense(sense));
    check_arborescence(graph, root, sense, &outcome).unwrap();
    outcome.ok()
}

#[test]
fn totals_match_brute_force() {
    holds(600, |seed| {
        let (graph, root, sense) = draw(&mut Rng::with_seed(seed), 5);
        let trees = choices(&graph, root).into_iter().filter(|(_, is_tree)| *is_tree);
        let totals = trees.map(|(x, _)| x.iter().filter_map(|x| graph.weight(x.1)).sum::<i128>());
        let best = if sense == Sense::Minimize { totals.min() } else { totals.max() };
        assert_eq!(proved(&graph, root, sense).map(|tree| tree.total_weight()), best);
    });
}

#[test]
fn larger_graphs_and_floats_pass_the_checker() {
    holds(400, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let (graph, root, sense) = draw(rng, 120);
        proved(&graph, root, sense);
        let odd = [0.1, 1e-9, 1e-250, f64::INFINITY][rng.usize(..4)];
        let arcs =
            graph.topology().all_ends().zip(graph.weights()).map(|((tail, head), (_, x))| {
                (tail, head, if rng.u8(..9) == 0 { odd } else { x as f64 * 0.1 })
            });
        proved(
            &WeightedGraph::new(graph.direction(), graph.node_count(), arcs).unwrap(),
            root,
            sense,
        );
    });
}

/// Cheap arcs keep to their own group, so that with several groups the dear ones do matter.
#[test]
fn dense_graphs_pass_the_checker() {
    holds(120, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let (groups, spread, base) =
            (rng.usize(1..4), [3, 1000][rng.usize(..2)], rng.i64(-2000..2000));
        let arcs = (0..2000).map(|_| {
            let (tail, head) = (rng.usize(..12), rng.usize(..12));
            let is_dear = tail % groups != head % groups && rng.u8(..60) > 0;
            (
                tail,
                head,
                base + rng.i64(0..spread)
                    + i64::from(is_dear) * spread / 4
                    + head as i64 * spread / 60,
            )
        });
        let graph = WeightedGraph::directed(12, arcs).unwrap();
        assert!(
            proved(&graph, 0, Sense::Minimize).and(proved(&graph, 0, Sense::Maximize)).is_some()
        );
    });
}

#[test]
fn a_dense_graph_may_need_its_dearest_arc() {
    let arcs = [(0, 2, 11), (1, 2, 10), (2, 1, 0)].into_iter().chain([(0, 1, 10); 400]);
    let tree = proved(&WeightedGraph::directed(3, arcs).unwrap(), 0, Sense::Minimize);
    assert_eq!(tree.unwrap().total_weight(), 11);
}

#[test]
fn no_proof_saves_a_wrong_answer() {
    holds(400, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let (graph, root, sense) = draw(rng, 5);
        let Some(right) = proved(&graph, root, sense) else { return };
        let passes = |outcome| check_arborescence(&graph, root, sense, &outcome).is_ok();
        let nodes = graph.topology().nodes().filter(|_| rng.bool());
        assert!(!passes(Err(SolveError::Infeasible(UnreachedSet::new(&graph, nodes).unwrap()))));
        let all = choices(&graph, root);
        for (entering, is_tree) in
            (0..12).map(|_| all[rng.usize(..all.len())].clone()).collect::<Vec<_>>()
        {
            let answer = |sets: &[Option<usize>], duals: &[i128]| {
                let duals = duals.iter().copied().collect();
                Arborescence::new(&graph, entering.clone(), sets.to_vec(), duals).unwrap()
            };
            let mut sets: Vec<_> = right.enclosing_sets().collect();
            let mut duals: Vec<_> = right.dual_column().iter().collect();
            let gap = answer(&sets, &duals).total_weight() - right.total_weight();
            let is_right = is_tree && gap == 0;
            assert_eq!(passes(Ok(answer(&sets, &duals))), is_right);
            // The gap is hidden in each set in turn, and in a new one that is empty or takes in others.
            for set in 0..duals.len() {
                duals[set] += gap;
                assert_eq!(passes(Ok(answer(&sets, &duals))), is_right);
                duals[set] -= gap;
            }
            let new = sets.len();
            sets.iter_mut().filter(|_| rng.u8(..3) == 0).for_each(|set| *set = set.or(Some(new)));
            sets.push(None);
            duals.push(gap);
            assert!(passes(Ok(answer(&sets, &duals))) <= is_right);
        }
    });
}

#[test]
fn all_that_the_root_misses_is_named() {
    let graph = WeightedGraph::directed(5, [(0, 1, 1), (2, 3, 1), (3, 2, 1), (3, 4, 1)]).unwrap();
    let Err(SolveError::Infeasible(set)) = arborescence(&graph, 0) else { panic!() };
    assert!(set.nodes().map(NodeId::index).eq(2..5));
    assert!(matches!(arborescence(&graph, 5), Err(SolveError::Invalid(_))));
    let hurried = Options::default().with_limits(Limits::default().with_time_limit(Duration::ZERO));
    assert!(matches!(arborescence_with(&graph, 0, &hurried), Err(SolveError::Stopped(_))));
}

#[cfg(feature = "petgraph")]
#[test]
fn an_edge_may_weigh_more_one_way() {
    use petgraph::visit::EdgeRef;

    let graph = petgraph::graph::UnGraph::<(), u32>::from_edges([(1, 0, 4), (2, 1, 2), (0, 2, 3)]);
    let tree = arcwise_mst::petgraph::arborescence(&graph, 0.into(), |edge| {
        edge.weight() * if edge.source() < edge.target() { 10 } else { 1 }
    });
    let tree = tree.unwrap();
    assert_eq!((tree.total_weight(), tree.parent(1)), (32, Some((1.into(), 2.into()))));
}

#[cfg(feature = "serde")]
#[test]
fn stored_answers_come_back() {
    let graph = WeightedGraph::directed(3, [(0, 1, 0.3), (1, 2, 1e-30), (2, 1, 1e-40)]).unwrap();
    let both = [arborescence(&graph, 0), arborescence(&graph, 1)];
    let back: [_; 2] = serde_json::from_str(&serde_json::to_string(&both).unwrap()).unwrap();
    assert_eq!(both, back);
}

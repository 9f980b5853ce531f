//! Every petgraph call agrees with petgraph's own searches, on each kind of graph and view, when
//! weights and filters depend on the direction in which an edge is followed.

use std::hash::Hash;

use arcwise_shortest_paths::Algorithm::{Bidirectional, FloydWarshall};
use arcwise_shortest_paths::{
    Path, Petgraph, PetgraphIds, RouteQuery, TreeQuery, petgraph as paths,
};
use arcwise_verify::shortest_paths as verify;
use petgraph::algo::{astar, dijkstra};
use petgraph::csr::Csr;
use petgraph::graph::{EdgeReference, UnGraph};
use petgraph::graphmap::GraphMap;
use petgraph::matrix_graph::{DiMatrix, UnMatrix};
use petgraph::stable_graph::StableGraph;
use petgraph::visit::{
    EdgeFiltered, EdgeRef, IntoEdgeReferences, NodeFiltered, Reversed, Visitable,
};
use petgraph::{Directed, EdgeType, Graph, Undirected};

use crate::cases::{Case, holds};
use crate::using;

type Weight<'a, G> = &'a dyn Fn(<G as IntoEdgeReferences>::EdgeRef) -> f64;

fn assert_agrees<G>(graph: G)
where
    G: Petgraph<EdgeWeight = f64, NodeId: Hash> + Visitable,
{
    let nodes: Vec<_> = graph.node_identifiers().collect();
    let Some((&source, &target)) = nodes.first().zip(nodes.last()) else { return };
    let height = |node| graph.to_index(node) as f64;
    // All weights have one type, so that each call is compiled once for each graph.
    let toll: Weight<G> = &|edge| edge.weight() + height(edge.target()) * 2.0 % 5.0;
    let theirs = |from, weight: Weight<G>| {
        let all = dijkstra(graph, from, None, weight);
        Vec::from_iter(nodes.iter().map(|node| all.get(node).copied().filter(|x| x.is_finite())))
    };
    let ours = |distance: &dyn Fn(G::NodeId) -> Option<f64>| {
        Vec::from_iter(nodes.iter().map(|&to| distance(to)))
    };

    let tree = paths::shortest_paths(graph, source, toll);
    let limited = paths::hop_limited_paths(graph, source, nodes.len(), toll).unwrap();
    let (some, _) = paths::many_to_many(graph, [source], [target, source, target], toll).unwrap();
    let (table, copy) = paths::all_pairs(graph, toll).unwrap();
    verify::check(&copy, &TreeQuery::new(source), &tree).unwrap();
    let tree = tree.unwrap();
    assert_eq!(ours(&|to| tree.distance(to)), theirs(source, toll));
    assert_eq!(ours(&|to| limited.distance(to)), theirs(source, toll));
    assert!(paths::all_pairs_with(graph, toll, &using(FloydWarshall)).unwrap().0 == table);
    for &from in &nodes {
        assert_eq!(ours(&|to| table.distance(from, to)), theirs(from, toll));
    }

    let wanted =
        astar(graph, source, |node| node == target, toll, |_| 0.0).map(|(length, _)| length);
    let walked = |path: &Path<f64, PetgraphIds<G>>| {
        let steps = path.nodes().zip(path.nodes().skip(1));
        let least = |(from, to)| {
            let edges = graph.edges(from).filter(|edge| edge.target() == to);
            edges.map(toll).fold(f64::INFINITY, f64::min)
        };
        (path.length(), steps.map(least).sum::<f64>())
    };
    let query = RouteQuery::new(source, target);
    let routes = [
        paths::shortest_route(graph, source, target, toll),
        paths::shortest_route_with(graph, &query, toll, &using(Bidirectional)),
        paths::a_star(graph, source, target, toll, |_| 0.0),
    ];
    let routes = routes.map(|route| route.ok().map(|route| route.into_path()));
    let others =
        [table.path(&copy, source, target), some.path(&copy, source, target), tree.path_to(target)];
    for path in routes.iter().chain(&others) {
        assert_eq!(path.as_ref().map(walked), wanted.map(|length| (length, length)));
    }

    // A cycle is negative just if it passes the one step whose weight is.
    let falls = |edge: G::EdgeRef| (edge.source(), edge.target()) == (target, source);
    let falling: Weight<G> = &|edge| if falls(edge) { -1000.0 } else { toll(edge) };
    let cycle = paths::negative_cycle(graph, falling).unwrap();
    assert_eq!(cycle.is_some(), wanted.is_some() && graph.edges(target).any(falls));
    assert!(cycle.is_none_or(|cycle| cycle.path().length() < 0.0));

    // With only the rising directions open there is no cycle, and long paths save on a high fare.
    let rise = |edge: G::EdgeRef| height(edge.target()) - height(edge.source());
    let rising: Weight<G> = &|edge| if rise(edge) > 0.0 { toll(edge) } else { f64::INFINITY };
    let fare = |edge| if rise(edge) > 0.0 { 99.0 * rise(edge) - toll(edge) } else { f64::INFINITY };
    let longest_from = |from| {
        let saving =
            |(fare, &to): (Option<f64>, _)| Some(99.0 * (height(to) - height(from)) - fare?);
        Vec::from_iter(theirs(from, &fare).into_iter().zip(&nodes).map(saving))
    };
    let longest = paths::longest_paths(graph, source, rising).unwrap();
    assert_eq!(ours(&|to| longest.distance(to)), longest_from(source));
    let (schedule, copy) = paths::critical_path(graph, rising).unwrap();
    let duration = nodes.iter().flat_map(|&from| longest_from(from)).flatten().fold(0.0, f64::max);
    assert_eq!(schedule.duration(), duration);
    for edge in schedule.critical_path().arcs() {
        assert_eq!(schedule.arc_timing(&copy, edge).map(|task| task.slack()), Some(0.0));
    }
}

fn edges(case: &Case) -> impl Iterator<Item = (u32, u32, f64)> + Clone {
    case.arcs.iter().map(|&(u, v, weight)| (u as u32, v as u32, (weight.abs() % 9) as f64))
}

fn assert_all_agree<Ty: EdgeType>(case: &Case) {
    let graph = Graph::<(), f64, Ty>::from_edges(edges(case));
    assert_agrees(&graph);
    assert_agrees(Reversed(&graph));
    assert_agrees(&NodeFiltered::from_fn(&graph, |node| node.index() != 1));
    assert_agrees(&EdgeFiltered::from_fn(&graph, |edge| edge.target().index() % 3 != 1));

    let mut stable = StableGraph::from(graph);
    stable.remove_node(1.into());
    assert_agrees(&stable);
    assert_agrees(&GraphMap::<u32, f64, Ty>::from_edges(edges(case)));

    let mut csr = Csr::<(), f64, Ty>::with_nodes(case.nodes);
    edges(case).for_each(|(u, v, weight)| _ = csr.add_edge(u, v, weight));
    assert_agrees(&EdgeFiltered::from_fn(&csr, |edge| edge.target() as usize != case.target + 1));
}

#[test]
fn every_call_agrees_with_petgraph_on_every_kind_of_graph() {
    fn property(case: Case) {
        assert_all_agree::<Directed>(&case);
        assert_all_agree::<Undirected>(&case);
        let (mut directed, mut undirected) =
            (DiMatrix::<(), f64>::default(), UnMatrix::<(), f64>::default());
        let nodes = Vec::from_iter(
            (0..case.nodes).map(|_| (directed.add_node(()), undirected.add_node(())).0),
        );
        for (u, v, weight) in edges(&case) {
            directed.update_edge(nodes[u as usize], nodes[v as usize], weight);
            undirected.update_edge(nodes[u as usize], nodes[v as usize], weight);
        }
        assert_agrees(&directed);
        assert_agrees(&undirected);
    }
    holds(40, property as fn(Case));
}

#[test]
fn a_toll_is_paid_at_the_node_that_is_entered() {
    let graph = UnGraph::<(), ()>::from_edges([(0, 1), (2, 1), (2, 3)]);
    let toll = |edge: EdgeReference<()>| [0, 10, 100, 1000_i128][edge.target().index()];
    assert_eq!(paths::shortest_paths(&graph, 0.into(), toll).unwrap().distance(3), Some(1110));
    let barred = EdgeFiltered::from_fn(&graph, |edge| edge.target().index() != 1);
    assert_eq!(paths::shortest_paths(&barred, 0.into(), toll).unwrap().distance(3), None);
    assert_eq!(paths::shortest_paths(&barred, 1.into(), toll).unwrap().distance(3), Some(1100));
}

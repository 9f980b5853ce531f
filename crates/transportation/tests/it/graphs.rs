//! Problems on petgraph graphs are answered in the graphs' ids.

use std::time::Duration;

use arcwise_transportation::assignment::{self, Assignment};
use arcwise_transportation::petgraph::{Petgraph, assign, assign_with, transport, transport_with};
use arcwise_transportation::{Costs, Limits, Options, Place, SolveError, Transport};
use fastrand::Rng;
use petgraph::csr::Csr;
use petgraph::graphmap::GraphMap;
use petgraph::matrix_graph::MatrixGraph;
use petgraph::stable_graph::StableGraph;
use petgraph::visit::{EdgeFiltered, EdgeRef, NodeFiltered, Reversed};
use petgraph::{Directed, EdgeType, Graph, Undirected};

use crate::generate::for_seeds;

/// Nodes below this are rows, and as many above it are columns.
const SIDE: usize = 3;

/// A cost that depends on the direction in which an edge is seen.
fn toll(source: usize, target: usize) -> i64 {
    ((5 * source + 3 * target * target) % 11) as i64
}

/// Each edge as petgraph first lists it.
fn listed<G: Petgraph>(graph: G) -> Vec<(usize, usize)> {
    let mut edges = Vec::new();
    for edge in graph.edge_references() {
        let (a, b) = (graph.to_index(edge.source()), graph.to_index(edge.target()));
        if graph.is_directed() || !edges.contains(&(b, a)) {
            edges.push((a, b));
        }
    }
    edges
}

fn matches_like_its_table<G: Petgraph>(graph: G) {
    let index = |node| graph.to_index(node);
    let cost = |edge: G::EdgeRef| toll(index(edge.source()), index(edge.target()));
    let columns = graph.node_identifiers().count() - SIDE;
    let routes = listed(graph).into_iter().map(|(a, b)| (a.min(b), a.max(b) - SIDE, toll(a, b)));
    let expected =
        assignment::assign(&Assignment::new(Costs::sparse(SIDE, columns, routes).unwrap()));
    let found = assign(graph, |node| index(node) < SIDE, cost).ok();
    assert_eq!(found.as_ref().map(|x| x.total_cost()), expected.ok().map(|x| x.total_cost()));
    let Some(found) = found else { return };
    let chosen = graph.edge_references().filter(|edge| found.edges().any(|id| id == edge.id()));
    let chosen: Vec<_> = chosen.collect();
    assert_eq!(chosen.iter().map(|&edge| i128::from(cost(edge))).sum::<i128>(), found.total_cost());
    for edge in chosen {
        assert_eq!(found.partner(edge.source()), Some(edge.target()));
        assert_eq!(found.partner(edge.target()), Some(edge.source()));
    }
}

fn ships_like_its_table<G: Petgraph<EdgeType = Directed>>(graph: G) {
    let (index, count) = (|node| graph.to_index(node), graph.node_identifiers().count());
    let supplies: Vec<i64> = (0..count).map(|node| if node < SIDE { 3 } else { 0 }).collect();
    let demands: Vec<i64> = (0..count).map(|node| i64::from(node == SIDE)).collect();
    let routes = listed(graph).into_iter().map(|(a, b)| (a, b, toll(a, b)));
    let costs = Costs::sparse(count, count, routes).unwrap();
    let mut problem = Transport::new(costs, &supplies[..], &demands[..]).unwrap();
    (0..count).for_each(|node| problem.add_transshipment(node, node).unwrap());
    let cost = |edge: G::EdgeRef| toll(index(edge.source()), index(edge.target()));
    let found = transport(graph, |node| supplies[index(node)], |node| demands[index(node)], cost);
    let expected = arcwise_transportation::transport(&problem);
    assert_eq!(found.ok().map(|x| x.total_cost()), expected.ok().map(|x| x.total_cost()));
}

/// Calls `$check` on each of petgraph's graph types and views, with random bipartite edges.
macro_rules! for_all_graphs {
    ($seed:expr, $direction:ty, $($check:ident),*) => {{
        let rng = &mut Rng::with_seed($seed);
        let pairs = (0..SIDE as u32).flat_map(|a| (0..SIDE as u32).map(move |b| (a, SIDE as u32 + b)));
        let edge = |(a, b)| [None, Some((b, a)), Some((a, b)), Some((a, b))][rng.usize(..4)];
        let edges: Vec<(u32, u32)> = pairs.filter_map(edge).collect();
        let mut graph = Graph::<(), (), $direction>::default();
        let mut map = GraphMap::<u32, (), $direction>::new();
        let mut csr = Csr::<(), (), $direction>::with_nodes(2 * SIDE);
        let mut matrix = MatrixGraph::<(), (), std::hash::RandomState, $direction, Option<()>, u32>::default();
        for node in 0..2 * SIDE as u32 {
            (_, _, _) = (graph.add_node(()), map.add_node(node), matrix.add_node(()));
        }
        for &(a, b) in &edges {
            graph.add_edge(a.into(), b.into(), ());
            map.add_edge(a, b, ());
            csr.add_edge(a, b, ());
            matrix.add_edge(a.into(), b.into(), ());
        }
        assert_eq!(graph.is_directed(), <$direction>::is_directed());
        $(
            $check(&graph);
            $check(&StableGraph::from(graph.clone()));
            $check(&map);
            $check(&csr);
            $check(&matrix);
            $check(Reversed(&graph));
            $check(&NodeFiltered::from_fn(&graph, |node| node.index() < 2 * SIDE - 1));
            $check(&EdgeFiltered::from_fn(&graph, |edge| edge.target().index() != 1));
            $check(&EdgeFiltered::from_fn(&csr, |edge| edge.target() != SIDE as u32 + 1));
        )*
    }};
}

#[test]
fn every_graph_type_and_view_is_read_as_petgraph_lists_it() {
    for_seeds(50, |seed| {
        for_all_graphs!(seed, Directed, matches_like_its_table, ships_like_its_table);
        for_all_graphs!(seed, Undirected, matches_like_its_table);
    });
}

#[test]
fn options_reach_the_solvers() {
    let graph = Graph::<(), i32>::from_edges([(0, 1, 5)]);
    let limits = Limits::default().with_time_limit(Duration::ZERO);
    let options = Options::default().with_limits(limits.clone());
    let plan = transport_with(&graph, |_| 1, |_| 1, |edge| *edge.weight(), &options);
    assert!(matches!(plan, Err(SolveError::Stopped(_))));
    let options = assignment::Options::default().with_limits(limits);
    let matching = assign_with(&graph, |node| node.index() == 0, |edge| *edge.weight(), &options);
    assert!(matches!(matching, Err(SolveError::Stopped(_))));
}

#[test]
fn a_plan_names_the_edges_of_a_graph_with_holes() {
    let mut graph = StableGraph::new();
    let [gone, plant, depot, shop] = [(0, 0), (9, 0), (0, 1), (0, 5)].map(|x| graph.add_node(x));
    graph.remove_node(gone);
    let [_, inbound, _, outbound] =
        [(plant, shop, 9), (plant, depot, 1), (depot, shop, 4), (depot, shop, 2)]
            .map(|(from, to, cost)| graph.add_edge(from, to, cost));
    let solve = |graph: &StableGraph<(i32, i32), i32>| {
        transport(graph, |node| graph[node].0, |node| graph[node].1, |edge| *edge.weight())
    };
    let plan = solve(&graph).unwrap();
    assert_eq!(plan.shipments().collect::<Vec<_>>(), [(inbound, 6), (outbound, 5)]);
    assert_eq!(plan.total_cost(), 16);

    graph[plant].0 = 2;
    let Err(SolveError::Infeasible(set)) = solve(&graph) else { panic!("it is infeasible") };
    assert!(set.rows().contains(&plant) && set.columns().contains(&shop));
    graph[shop].1 = -1;
    let Err(SolveError::Invalid(error)) = solve(&graph) else { panic!("it is refused") };
    assert_eq!(error.place(), &Place::Node(shop));
}

#[test]
fn a_matching_ignores_direction_and_needs_two_sides() {
    let mut graph = StableGraph::new();
    let [job, worker, other] = [false, true, true].map(|is_row| graph.add_node(is_row));
    graph.add_edge(worker, job, 3.5);
    let cheap = graph.add_edge(job, other, 2.5);
    let matching = assign(&graph, |node| graph[node], |edge| *edge.weight()).unwrap();
    assert_eq!(matching.edges().collect::<Vec<_>>(), [cheap]);
    assert_eq!((matching.partner(job), matching.partner(worker)), (Some(other), None));

    let inside = graph.add_edge(worker, other, 1.0);
    let refused = assign(&graph, |node| graph[node], |edge| *edge.weight());
    assert!(matches!(refused, Err(SolveError::Invalid(x)) if x.place() == &Place::Arc(inside)));
}

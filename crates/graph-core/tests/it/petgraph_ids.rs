//! Each kind of petgraph graph is read once through, and known by its own ids.

use arcwise_graph_core::min_cost_flow::{FlowArc, Network};
use arcwise_graph_core::{Direction, Petgraph, Place, Way, WeightedGraph};
use petgraph::csr::Csr;
use petgraph::graph::{DiGraph, UnGraph};
use petgraph::graphmap::{DiGraphMap, UnGraphMap};
use petgraph::matrix_graph::UnMatrix;
use petgraph::stable_graph::{StableDiGraph, StableUnGraph};
use petgraph::visit::{EdgeFiltered, EdgeRef, NodeFiltered, NodeIndexable, Reversed};
use petgraph::{Directed, Undirected};

const SIMPLE: [(u32, u32, i32); 4] = [(2, 0, 1), (0, 1, 2), (1, 1, 4), (3, 2, 8)];

/// Asserts that the copy has edges of just these weights, each under its petgraph id and ends.
#[track_caller]
fn assert_copied<G: Petgraph<EdgeWeight = i32>>(graph: G, weights: &[i32]) {
    let copy = WeightedGraph::from_petgraph(graph, |edge| *edge.weight()).unwrap();
    let mut found: Vec<i32> = copy.weights().map(|(_, weight)| weight).collect();
    found.sort_unstable();
    assert_eq!(found, weights);
    assert_eq!(copy.direction() == Direction::Directed, graph.is_directed());
    assert!(copy.topology().nodes().eq(graph.node_identifiers()));
    for (arc, _) in copy.weights() {
        let edge = graph.edge_references().find(|edge| edge.id() == arc).unwrap();
        assert_eq!(copy.weight(arc), Some(*edge.weight()));
        assert_eq!(copy.topology().ends(arc), Some((edge.source(), edge.target())));
    }
}

#[test]
fn graphs_keep_loops_and_parallel_edges() {
    let edges = || SIMPLE.into_iter().chain([(0, 2, 16), (2, 0, 32)]);
    let all = [1, 2, 4, 8, 16, 32];
    assert_copied(&DiGraph::<(), i32>::from_edges(edges()), &all);
    assert_copied(&UnGraph::<(), i32>::from_edges(edges()), &all);
    assert_copied(Reversed(&DiGraph::<(), i32>::from_edges(edges())), &all);
}

#[test]
fn maps_matrices_and_csr_give_each_edge_once() {
    let all = [1, 2, 4, 8];
    assert_copied(&DiGraphMap::<u32, i32>::from_edges(SIMPLE), &all);
    assert_copied(&UnGraphMap::<u32, i32>::from_edges(SIMPLE), &all);
    assert_copied(
        &UnMatrix::<(), i32>::from_edges(SIMPLE.map(|(u, v, w)| (u as u16, v as u16, w))),
        &all,
    );
    let mut directed = Csr::<(), i32, Directed>::with_nodes(4);
    let mut undirected = Csr::<(), i32, Undirected>::with_nodes(4);
    for (u, v, weight) in SIMPLE {
        directed.add_edge(u, v, weight);
        undirected.add_edge(u, v, weight);
    }
    assert_copied(&directed, &all);
    assert_copied(&undirected, &all);
    assert_copied(&EdgeFiltered::from_fn(&undirected, |edge| *edge.weight() != 2), &[1, 4, 8]);
}

#[test]
fn holes_and_filtered_nodes_are_unknown() {
    let mut graph = StableDiGraph::<(), i32>::from_edges(SIMPLE);
    assert_copied(&NodeFiltered::from_fn(&graph, |node| node != 0.into()), &[4, 8]);
    graph.remove_node(1.into());
    assert_copied(&graph, &[1, 8]);
    let copy = WeightedGraph::from_petgraph(&graph, |edge| *edge.weight()).unwrap();
    assert_eq!((copy.topology().node_position(1), copy.weight(1)), (None, None));
}

#[test]
fn errors_name_the_callers_edge() {
    let graph = DiGraphMap::<&str, f64>::from_edges([("a", "b", 1.0), ("b", "c", f64::NAN)]);
    let error =
        Network::from_petgraph(&graph, |_| 0, |edge| FlowArc::new(*edge.weight())).unwrap_err();
    assert_eq!(error.place(), &Place::Arc(("b", "c")));
}

#[test]
fn an_undirected_edge_is_two_flow_arcs() {
    let graph = UnGraphMap::<char, u8>::from_edges([('a', 'b', 7)]);
    let supply = |node| if node == 'b' { 1 } else { -1 };
    let network =
        Network::from_undirected_petgraph(&graph, supply, |e| FlowArc::new(*e.weight())).unwrap();
    assert_eq!(network.topology().ends((('a', 'b'), Way::Backward)), Some(('b', 'a')));
    assert_eq!((network.arc_count(), network.supply('b')), (2, Some(1)));
}

/// Asserts that the copies offer from each node just what petgraph's own searches would see there.
#[track_caller]
fn assert_seen_from_each_end<G: Petgraph<EdgeWeight = i32, EdgeType = Undirected>>(graph: G) {
    let toll = |edge: G::EdgeRef| edge.weight() * 100 + graph.to_index(edge.target()) as i32;
    let copy = WeightedGraph::from_petgraph(graph, toll).unwrap();
    let network = Network::from_undirected_petgraph(graph, |_| 0, |e| FlowArc::new(toll(e)));
    let network = network.unwrap();
    let topology = copy.topology();
    let mut directions = 0;
    for node in graph.node_identifiers() {
        let position = |id| topology.arc_position(id).unwrap();
        let mut found: Vec<_> =
            copy.arcs_from(node).map(|(e, to, w)| (position(e), to, w)).collect();
        let mut wanted: Vec<_> =
            graph.edges(node).map(|e| (position(e.id()), e.target(), toll(e))).collect();
        found.sort_unstable();
        wanted.sort_unstable();
        assert_eq!(found, wanted);
        for edge in graph.edges(node) {
            let ends = Some((node, edge.target()));
            let ways = [Way::Forward, Way::Backward].map(|way| (edge.id(), way));
            let arc = ways.into_iter().find(|&arc| network.topology().ends(arc) == ends).unwrap();
            assert_eq!(network.arc(arc).map(|arc| arc.cost()), Some(toll(edge)));
            directions += 1 + usize::from(node == edge.target());
        }
    }
    assert_eq!(network.arc_count(), directions);
}

#[test]
fn each_direction_has_its_own_weight_and_filter() {
    fn property(edges: Vec<(u8, u8)>, barred: u64) {
        let edges: Vec<_> = (0..).zip(edges).map(|(w, (a, b))| (a % 4, b % 4, w)).collect();
        let wide = || edges.iter().map(|&(a, b, w)| (u32::from(a), u32::from(b), w));
        let barred = barred.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mut matrix = UnMatrix::<(), i32>::with_capacity(4);
        let nodes = [(); 4].map(|()| matrix.add_node(()));
        let mut csr = Csr::<(), i32, Undirected>::with_nodes(4);
        for (a, b, weight) in wide() {
            matrix.update_edge(nodes[a as usize], nodes[b as usize], weight);
            csr.add_edge(a, b, weight);
        }
        let mut stable = StableUnGraph::<(), i32>::from_edges(wide());
        stable.remove_node(1.into());
        macro_rules! with_filters {
            ($($graph:expr),*) => {$(
                let graph = $graph;
                assert_seen_from_each_end(graph);
                assert_seen_from_each_end(&EdgeFiltered::from_fn(graph, |edge| {
                    let target = NodeIndexable::to_index(&graph, edge.target());
                    barred >> (*edge.weight() as usize * 4 + target) & 1 == 1
                }));
                assert_seen_from_each_end(&NodeFiltered::from_fn(graph, |node| {
                    NodeIndexable::to_index(&graph, node) != 2
                }));
            )*};
        }
        let (plain, map) =
            (UnGraph::<(), i32>::from_edges(wide()), UnGraphMap::<u32, i32>::from_edges(wide()));
        with_filters!(&plain, Reversed(&plain), &stable, &map, Reversed(&map), &matrix, &csr);
    }
    crate::holds(property as fn(_, _));
}

#[test]
fn an_edge_of_a_map_is_found_from_either_end() {
    let graph = UnGraphMap::<u32, i32>::from_edges([(1, 2, 7)]);
    let copy = WeightedGraph::from_petgraph(&graph, |edge| edge.target()).unwrap();
    assert_eq!((copy.weight((1, 2)), copy.weight((2, 1))), (Some(2), Some(1)));
    assert_eq!(copy.topology().ends((2, 1)), Some((2, 1)));
    assert_eq!(copy.arc_count(), 1);
}

#[cfg(feature = "serde")]
#[test]
fn closed_and_unequal_directions_are_stored() {
    let graph = UnGraph::<(), f64>::from_edges([(0, 1, 1.0), (1, 2, f64::INFINITY), (2, 0, 4.0)]);
    let open = EdgeFiltered::from_fn(&graph, |edge| edge.target().index() != 0);
    let copy = WeightedGraph::from_petgraph(&open, |e| e.weight() + e.target().index() as f64);
    let text = serde_json::to_string(&copy.unwrap()).unwrap();
    let read: WeightedGraph<f64> = serde_json::from_str(&text).unwrap();
    let weights = [0, 1, 2].map(|at: usize| read.weights_at(at.into()));
    assert_eq!(weights, [[Some(2.0), None], [None, None], [None, Some(6.0)]]);
}

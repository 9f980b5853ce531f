//! Every entry point against petgraph's own algorithms, on each of its graph types and views, with
//! closures and filters that depend on direction.

use arcwise_max_flow::petgraph::{
    bipartite_matching, circulation, edge_disjoint_paths, max_flow, max_weight_closure, min_cut,
};
use arcwise_max_flow::{FlowNetwork, Petgraph};
use fastrand::Rng;
use petgraph::algo::{dinics, maximum_matching};
use petgraph::csr::Csr;
use petgraph::graph::{DiGraph, NodeIndex, UnGraph};
use petgraph::graphmap::{GraphMap, UnGraphMap};
use petgraph::matrix_graph::{DiMatrix, UnMatrix};
use petgraph::stable_graph::StableGraph;
use petgraph::visit::{EdgeFiltered, EdgeRef, NodeFiltered, Reversed};
use petgraph::{Directed, EdgeType, Graph, Undirected};

use crate::networks::for_seeds;

const NODES: usize = 8;

/// Numbers for the nodes and for each direction between two of them, by index.
struct Data {
    capacities: [[u32; NODES]; NODES],
    weights: [i32; NODES],
}

/// petgraph's maximum flow from `NODES` to `NODES + 1`, along `arcs` and with these supplies.
fn reference(arcs: &[(usize, usize, u32)], supplies: &[(usize, i32)]) -> i128 {
    let ends = supplies.iter().map(|&(node, supply)| match supply > 0 {
        true => (NODES, node, supply.unsigned_abs()),
        false => (node, NODES + 1, supply.unsigned_abs()),
    });
    let mut graph = DiGraph::<(), u32, usize>::default();
    (0..NODES + 2).for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(arcs.iter().copied().chain(ends));
    dinics(&graph, NodeIndex::new(NODES), NodeIndex::new(NODES + 1)).0.into()
}

/// The moves that petgraph's searches see.
fn moves<G: Petgraph>(graph: G, capacity: impl Fn(G::EdgeRef) -> u32) -> Vec<(usize, usize, u32)> {
    let edges = graph.node_identifiers().flat_map(|node| graph.edges(node));
    edges.map(|e| (graph.to_index(e.source()), graph.to_index(e.target()), capacity(e))).collect()
}

/// All edges join an even and an odd index.
fn agrees<G: Petgraph>(graph: G, data: &Data) {
    let index = |node| graph.to_index(node);
    let capacity = |edge: G::EdgeRef| data.capacities[index(edge.source())][index(edge.target())];
    let nodes: Vec<_> = graph.node_identifiers().collect();
    let (source, sink) = (nodes[1], nodes[nodes.len() - 2]);
    let terminals = [(index(source), 1000), (index(sink), -1000)];

    let value = reference(&moves(graph, capacity), &terminals);
    let outcome = max_flow(graph, source, sink, capacity);
    let mut network = FlowNetwork::from_petgraph(graph, capacity).unwrap();
    network.add_source(source).unwrap();
    network.add_sink(sink).unwrap();
    assert_eq!(arcwise_verify::max_flow::check(&network, &outcome), Ok(()));
    assert_eq!(outcome.unwrap().value(), value);
    assert_eq!(min_cut(graph, source, sink, capacity).unwrap().capacity(), value);

    let paths = edge_disjoint_paths(graph, source, sink).unwrap();
    let count = reference(&moves(graph, |_| 1), &terminals) as usize;
    assert_eq!((paths.paths().len(), paths.cut().len()), (count, count));

    let supply = |node| i32::from(node == source) * 3 - i32::from(node == sink) * 3;
    assert_eq!(circulation(graph, supply, |edge| capacity(edge) as i32).is_ok(), value >= 3);

    let listed = graph.edge_references().map(|edge| (index(edge.source()), index(edge.target())));
    let most = maximum_matching(&UnGraph::<(), (), usize>::from_edges(listed)).len();
    assert_eq!(bipartite_matching(graph, |node| index(node) % 2 == 0).unwrap().edges().len(), most);
}

fn closure_agrees<G: Petgraph<EdgeType = Directed>>(graph: G, data: &Data) {
    let weight = |node| data.weights[graph.to_index(node)];
    let weights: Vec<_> =
        graph.node_identifiers().map(|n| (graph.to_index(n), weight(n))).collect();
    let gains: i128 = weights.iter().map(|&(_, weight)| i128::from(weight.max(0))).sum();
    let best = gains - reference(&moves(graph, |_| 1000), &weights);
    assert_eq!(max_weight_closure(graph, weight).unwrap().weight(), best);
}

/// Runs a check on a graph and on its filtered views.
macro_rules! on_views {
    ($check:ident, $graph:expr, $data:expr) => {{
        use petgraph::visit::NodeIndexable;
        let graph = $graph;
        $check(graph, $data);
        $check(&NodeFiltered::from_fn(graph, |node| graph.to_index(node) != 2), $data);
        let is_open = |from, to| (graph.to_index(from) + 2 * graph.to_index(to)) % 5 != 0;
        $check(&EdgeFiltered::from_fn(graph, |edge| is_open(edge.source(), edge.target())), $data);
    }};
}

/// Data, and edges that join an even and an odd node, with no pair twice.
fn case(rng: &mut Rng) -> (Data, Vec<(u32, u32)>) {
    let data = Data {
        capacities: [(); NODES].map(|()| [(); NODES].map(|()| rng.u32(0..5))),
        weights: [(); NODES].map(|()| rng.i32(-5..6)),
    };
    let pairs = (0..16).map(|at| (at / 4 * 2, at % 4 * 2 + 1));
    let turned = |(a, b)| (rng.u8(..3) > 0).then(|| if rng.bool() { (a, b) } else { (b, a) });
    (data, pairs.filter_map(turned).collect())
}

type Stores<T> = (Graph<(), (), T>, StableGraph<(), (), T>, GraphMap<u32, (), T>, Csr<(), (), T>);

fn stores<T: EdgeType>(edges: &[(u32, u32)]) -> Stores<T> {
    let (mut graph, mut map, mut csr) = (Graph::default(), GraphMap::new(), Csr::with_nodes(NODES));
    for node in 0..NODES as u32 {
        graph.add_node(());
        map.add_node(node);
    }
    for &(a, b) in edges {
        map.add_edge(a, b, ());
        csr.add_edge(a, b, ());
    }
    graph.extend_with_edges(edges.iter().chain(edges.iter().step_by(3)));
    let mut with_hole = StableGraph::from(graph.clone());
    with_hole.remove_node(3.into());
    (graph, with_hole, map, csr)
}

macro_rules! matrix {
    ($type:ident, $edges:expr) => {{
        let mut matrix = $type::<(), ()>::default();
        let nodes = [(); NODES].map(|()| matrix.add_node(()));
        $edges.iter().for_each(|&(a, b)| matrix.add_edge(nodes[a as usize], nodes[b as usize], ()));
        matrix
    }};
}

#[test]
fn undirected_graphs_are_seen_from_each_end() {
    for_seeds(60, |seed| {
        let (data, edges) = case(&mut seed.rng());
        let (graph, with_hole, map, csr) = stores::<Undirected>(&edges);
        on_views!(agrees, &graph, &data);
        on_views!(agrees, &with_hole, &data);
        on_views!(agrees, &map, &data);
        on_views!(agrees, &csr, &data);
        let matrix = matrix!(UnMatrix, edges);
        on_views!(agrees, &matrix, &data);
        agrees(Reversed(&graph), &data);
    });
}

#[test]
fn directed_graphs_agree_with_petgraph() {
    for_seeds(60, |seed| {
        let (data, edges) = case(&mut seed.rng());
        let (graph, with_hole, map, csr) = stores::<Directed>(&edges);
        let matrix = matrix!(DiMatrix, edges);
        macro_rules! on_all {
            ($check:ident) => {
                on_views!($check, &graph, &data);
                $check(Reversed(&graph), &data);
                $check(&with_hole, &data);
                $check(&map, &data);
                $check(&csr, &data);
                $check(&matrix, &data);
            };
        }
        on_all!(agrees);
        on_all!(closure_agrees);
    });
}

#[test]
fn a_filter_on_a_csr_bars_one_direction() {
    let mut graph = Csr::<(), u8, Undirected>::with_nodes(4);
    for (a, b, capacity) in [(0, 1, 4), (1, 2, 3), (2, 3, 5)] {
        graph.add_edge(a, b, capacity);
    }
    let view = EdgeFiltered::from_fn(&graph, |edge| edge.target() != 0);
    let value =
        |source, sink| max_flow(&view, source, sink, |edge| *edge.weight()).unwrap().value();
    assert_eq!([value(1, 3), value(0, 3), value(3, 0)], [3, 3, 0]);
}

#[test]
fn an_edge_named_from_its_other_end_is_turned_round() {
    let graph = UnGraphMap::<u8, ()>::from_edges([(1, 2), (2, 3)]);
    let capacity = |(_, to, _): (u8, u8, &())| f64::from(to) / 10.0;
    let flow = max_flow(&graph, 3, 1, capacity).unwrap();
    assert_eq!([flow.flow((2, 1)), flow.flow((1, 2))], [Some(0.1), Some(-0.1)]);

    let network = FlowNetwork::from_petgraph(&graph, capacity).unwrap();
    let bounds = network.arc((2, 1)).unwrap();
    assert_eq!([bounds.capacity(), bounds.back_capacity()], [Some(0.1), Some(0.2)]);
    #[cfg(feature = "serde")]
    {
        let stored = serde_json::to_string(&network).unwrap();
        let restored: FlowNetwork<f64> = serde_json::from_str(&stored).unwrap();
        assert_eq!(restored.arc(0), network.arc((1, 2)));
    }
}

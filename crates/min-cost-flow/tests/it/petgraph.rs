//! Answers for petgraph graphs come in the graph's own ids.

use std::hash::RandomState;

use arcwise_min_cost_flow::petgraph::{
    max_delivery, max_delivery_with, min_cost_flow, min_cost_flow_of_value,
    min_cost_flow_of_value_with, min_cost_flow_with, min_cost_max_flow, min_cost_max_flow_with,
};
use arcwise_min_cost_flow::{Algorithm, FlowArc, Network, Options, Petgraph, SolveError};
use petgraph::csr::Csr;
use petgraph::graphmap::GraphMap;
use petgraph::matrix_graph::MatrixGraph;
use petgraph::stable_graph::{EdgeReference, StableDiGraph, StableGraph};
use petgraph::visit::{EdgeFiltered, EdgeRef, NodeFiltered, NodeIndexable, Reversed};
use petgraph::{Directed, Graph, Undirected};

fn arc(edge: EdgeReference<'_, (i32, i32)>) -> FlowArc<i32, i32> {
    let &(cost, capacity) = edge.weight();
    FlowArc::new(cost).with_capacity(capacity)
}

#[test]
fn a_graph_with_holes_is_answered_in_its_own_ids() {
    let mut graph = StableDiGraph::new();
    let [gone, mill, port] = [0, 5, -5].map(|supply| graph.add_node(supply));
    let closed = graph.add_edge(mill, gone, (0, 9));
    let [ferry, road] = [(3, 4), (7, 2)].map(|data| graph.add_edge(mill, port, data));
    graph.remove_node(gone);

    let flow = min_cost_flow(&graph, |node| graph[node], arc).unwrap();
    assert_eq!([closed, ferry, road].map(|edge| flow.flow(edge)), [None, Some(4), Some(1)]);
    assert_eq!(min_cost_flow_of_value(&graph, mill, port, 2, arc).unwrap().total_cost(), 6);
    assert_eq!(min_cost_max_flow(&graph, mill, port, arc).unwrap().flow().total_cost(), 26);

    let doubled = |node| 2 * graph[node];
    let Err(SolveError::Infeasible(set)) = min_cost_flow(&graph, doubled, arc) else { panic!() };
    assert!(set.nodes().eq([mill]) || set.nodes().eq([port]));
    assert_eq!(max_delivery(&graph, doubled, arc).unwrap().flow().flow(road), Some(2));
}

#[test]
fn an_answer_for_a_graph_of_the_same_shape_is_rejected() {
    let [ours, theirs] = [(1, 2), (7, 8)].map(|edge| {
        let graph = petgraph::graphmap::DiGraphMap::<u8, ()>::from_edges([edge]);
        arcwise_min_cost_flow::Network::from_petgraph(&graph, |_| 0, |_| FlowArc::new(1)).unwrap()
    });
    let outcome = arcwise_min_cost_flow::min_cost_flow(&ours);
    assert!(arcwise_verify::min_cost_flow::check(&ours, &outcome).is_ok());
    assert!(arcwise_verify::min_cost_flow::check(&theirs, &outcome).is_err());
}

type Data = (i64, i64);

/// A graph on the nodes `0..count`, in which costs and the bar on entering a node depend on direction.
struct Case {
    count: u32,
    edges: Vec<(u32, u32, Data)>,
    barred: usize,
}

impl Case {
    fn arc(head: usize, &(cost, capacity): &Data) -> FlowArc<i64, i64> {
        FlowArc::new(cost + 10 * head as i64).with_capacity(capacity)
    }

    /// The most flow from the first node to the last and its cost, from a plain network.
    fn expected(&self, is_directed: bool, barred: Option<usize>) -> (i128, i128) {
        let mut network = Network::new(self.count as usize).unwrap();
        for &(a, b, data) in &self.edges {
            for (tail, head) in [(a, b), (b, a)].into_iter().take(2 - usize::from(is_directed)) {
                if barred != Some(head as usize) {
                    network.add_arc(tail, head, Self::arc(head as usize, &data)).unwrap();
                }
            }
        }
        let most = arcwise_min_cost_flow::min_cost_max_flow(&network, 0, self.count - 1).unwrap();
        (most.amount(), most.flow().total_cost())
    }

    fn directed<G>(&self, graph: G, barred: Option<usize>)
    where
        G: Petgraph<EdgeType = Directed, EdgeWeight = Data> + NodeIndexable,
    {
        let (amount, cost) = self.expected(true, barred);
        let [source, sink] = [0, self.count as usize - 1].map(|at| graph.from_index(at));
        let arc = |edge: G::EdgeRef| Self::arc(graph.to_index(edge.target()), edge.weight());
        let supply = |node| amount as i64 * (i64::from(node == source) - i64::from(node == sink));
        let options = &Options::default().with_algorithm(Algorithm::CostScaling);
        let flows = [
            min_cost_flow_with(graph, supply, arc, options).unwrap(),
            min_cost_flow_of_value_with(graph, source, sink, amount as i64, arc, options).unwrap(),
            min_cost_max_flow_with(graph, source, sink, arc, options).unwrap().flow().clone(),
            max_delivery_with(graph, |node| 2 * supply(node), arc, options).unwrap().flow().clone(),
        ];
        for flow in flows {
            let paid =
                |edge: G::EdgeRef| flow.flow(edge.id()).unwrap() * i128::from(arc(edge).cost());
            assert_eq!((flow.total_cost(), graph.edge_references().map(paid).sum()), (cost, cost));
        }
    }

    fn undirected<G>(&self, graph: G, barred: Option<usize>)
    where
        G: Petgraph<EdgeType = Undirected, EdgeWeight = Data> + NodeIndexable,
    {
        let [source, sink] = [0, self.count as usize - 1].map(|at| graph.from_index(at));
        let arc = |edge: G::EdgeRef| Self::arc(graph.to_index(edge.target()), edge.weight());
        let network = Network::from_undirected_petgraph(graph, |_| 0, arc).unwrap();
        let most = arcwise_min_cost_flow::min_cost_max_flow(&network, source, sink).unwrap();
        assert_eq!((most.amount(), most.flow().total_cost()), self.expected(false, barred));
    }
}

/// Runs `$check` on every type of graph with this direction, and on a filtered view of each.
macro_rules! on_every_type {
    ($case:ident.$check:ident, $Direction:ty) => {{
        let mut graph = Graph::<(), Data, $Direction>::default();
        let mut map = GraphMap::<u32, Data, $Direction>::new();
        let mut matrix = MatrixGraph::<(), Data, RandomState, $Direction>::with_capacity(8);
        let mut csr = Csr::<(), Data, $Direction>::with_nodes($case.count as usize);
        for node in 0..$case.count {
            let _ = (graph.add_node(()), map.add_node(node), matrix.add_node(()));
        }
        for &(a, b, data) in &$case.edges {
            let _ = (graph.add_edge(a.into(), b.into(), data), map.add_edge(a, b, data));
            matrix.add_edge((a as u16).into(), (b as u16).into(), data);
            csr.add_edge(a, b, data);
        }
        let stable = StableGraph::from(graph.clone());
        on_every_type!($case.$check: graph, stable, map, matrix, csr);
        graph
    }};
    ($case:ident.$check:ident: $($graph:ident),*) => {$(
        $case.$check(&$graph, None);
        let view = EdgeFiltered::from_fn(&$graph, |edge| $graph.to_index(edge.target()) != $case.barred);
        $case.$check(&view, Some($case.barred));
    )*};
}

#[test]
fn every_graph_type_and_view_gives_the_answer_of_a_plain_network() {
    let random = &mut fastrand::Rng::with_seed(1);
    for _ in 0..40 {
        let (count, mut edges) = (random.u32(3..8), Vec::new());
        for (a, b) in (0..count).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let data = (random.i64(0..9), random.i64(0..5));
            edges.extend(
                [Some((a, b, data)), Some((b, a, data)), Some((b, a, data)), None]
                    [random.usize(..4)],
            );
        }
        let case = Case { count, edges, barred: random.usize(1..count as usize - 1) };
        let mut graph = on_every_type!(case.directed, Directed);
        case.directed(
            &NodeFiltered::from_fn(&graph, |node| node.index() != case.barred),
            Some(case.barred),
        );
        graph.reverse();
        case.directed(Reversed(&graph), None);

        let graph = on_every_type!(case.undirected, Undirected);
        case.undirected(
            &NodeFiltered::from_fn(&graph, |node| node.index() != case.barred),
            Some(case.barred),
        );
    }
}

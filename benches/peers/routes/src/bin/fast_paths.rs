//! fast_paths as a contestant. It has no tables, so it answers one a query at a time.

use fast_paths::{
    FastGraph, InputGraph, create_calculator, get_node_ordering, prepare, prepare_with_order,
};
use route_peers::trips::{CHECKS, QUERIES, TABLE_SIDE, in_traffic, pairs, reply};

fn total(prepared: &FastGraph, pairs: impl Iterator<Item = (usize, usize)>) -> i128 {
    let mut calculator = create_calculator(prepared);
    let paths = pairs.filter_map(|(source, target)| calculator.calc_path(prepared, source, target));
    paths.map(|path| path.get_weight() as i128).sum()
}

fn main() {
    let (row, nodes, arcs) = route_peers::arguments();
    let graph = |weight: fn(usize, usize, i64) -> i64| {
        let mut graph = InputGraph::new();
        for &(tail, head, free) in &arcs {
            graph.add_edge(tail, head, weight(tail, head, free) as usize);
        }
        graph.freeze();
        graph
    };
    let (free, check) = (graph(|_, _, weight| weight), |made| total(&made, pairs(nodes, CHECKS)));
    if row == "prepare" {
        return reply(|| prepare(&free), check);
    }
    let prepared = prepare(&free);
    match &*row {
        "queries" => reply(|| total(&prepared, pairs(nodes, QUERIES)), |sum| sum),
        "table" => {
            let ends = pairs(nodes, TABLE_SIDE);
            let cells =
                ends.clone().flat_map(|(from, _)| ends.clone().map(move |(_, to)| (from, to)));
            reply(|| total(&prepared, cells), |sum| sum);
        }
        _ => {
            let (jammed, order) = (graph(in_traffic), get_node_ordering(&prepared));
            reply(|| prepare_with_order(&jammed, &order).expect("the same nodes"), check);
        }
    }
}

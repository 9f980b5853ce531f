//! RoutingKit's customizable hierarchy as a contestant. Its order needs coordinates, which it gets
//! from the numbering of the generated road map: a square, row by row.

use route_peers::trips::{CHECKS, QUERIES, TABLE_SIDE, in_traffic, pairs, reply};
use routingkit_cch::{CCH, CCHMetric, CCHOneToMany, CCHQuery, compute_order_inertial};

fn total(metric: &CCHMetric, pairs: impl Iterator<Item = (usize, usize)>) -> i128 {
    let mut query = CCHQuery::new(metric);
    let length = |(source, target): (usize, usize)| {
        query.add_source(source as u32, 0);
        query.add_target(target as u32, 0);
        let found = query.run();
        std::hint::black_box(found.arc_path());
        found.distance().map(i128::from)
    };
    pairs.filter_map(length).sum()
}

fn main() {
    let (row, nodes, arcs) = route_peers::arguments();
    let (tails, heads): (Vec<_>, Vec<_>) =
        arcs.iter().map(|arc| (arc.0 as u32, arc.1 as u32)).unzip();
    let free = Vec::from_iter(arcs.iter().map(|arc| arc.2 as u32));
    let side = nodes.isqrt();
    let (north, east): (Vec<_>, Vec<_>) =
        (0..nodes).map(|at| ((at / side) as f32, (at % side) as f32)).unzip();
    let prepare = || {
        let order = compute_order_inertial(nodes as u32, &tails, &heads, &north, &east);
        &*Box::leak(Box::new(CCH::new(&order, &tails, &heads, |_| {}, false)))
    };
    let check = |metric| total(&metric, pairs(nodes, CHECKS));
    if row == "prepare" {
        return reply(|| CCHMetric::new(prepare(), free), check);
    }
    let mut metric = CCHMetric::new(prepare(), free);
    match &*row {
        "queries" => reply(|| total(&metric, pairs(nodes, QUERIES)), |sum| sum),
        "table" => {
            let (sources, targets): (Vec<_>, Vec<_>) =
                pairs(nodes, TABLE_SIDE).map(|(from, to)| (from as u32, to as u32)).unzip();
            let rows = || {
                let mut search = CCHOneToMany::new(&metric, &targets);
                Vec::from_iter(sources.iter().map(|&source| search.distances_from(source)))
            };
            reply(rows, |rows| rows.into_iter().flatten().flatten().map(i128::from).sum());
        }
        _ => {
            let jammed = arcs
                .iter()
                .map(|&(tail, head, free)| in_traffic(tail, head, free) as u32)
                .collect();
            let customize = || {
                metric.reset(jammed);
                metric
            };
            reply(customize, check);
        }
    }
}

//! Each problem's check beside its solve, in integers and in full-precision doubles.

use std::fmt::Debug;
use std::time::Duration;

use arcwise_benches::families::*;
use arcwise_benches::{CutInstance, FlowInstance, GraphInstance, MatrixInstance};
use arcwise_graph_core::max_flow::FlowNetwork;
use arcwise_graph_core::min_cost_flow::{FlowArc, Network};
use arcwise_graph_core::paths::{RouteQuery, TreeQuery};
use arcwise_graph_core::transport::{Assignment, Costs, Transport};
use arcwise_graph_core::{Number, WeightedGraph};
use arcwise_shortest_paths::{all_pairs, shortest_paths, shortest_route};
use arcwise_verify as verify;
use criterion::{Criterion, criterion_group, criterion_main};

trait Value: Number {
    const NAME: &str;
    /// The same number.
    fn whole(value: i64) -> Self;
    /// A number close by that uses every digit of the type, chosen by `seed`.
    fn full(value: i64, seed: usize) -> Self;
}

impl Value for i64 {
    const NAME: &str = "integers";

    fn whole(value: i64) -> Self {
        value
    }

    fn full(value: i64, _: usize) -> Self {
        value
    }
}

impl Value for f64 {
    const NAME: &str = "doubles";

    fn whole(value: i64) -> Self {
        value as f64
    }

    fn full(value: i64, seed: usize) -> Self {
        value as f64 * (1.0 + fastrand::Rng::with_seed(seed as u64).f64() / 1e6)
    }
}

fn row<T: Value, A, E: Debug>(
    criterion: &mut Criterion,
    name: &str,
    solve: impl Fn() -> A,
    check: impl Fn(&A) -> Result<(), E>,
) {
    let mut group = criterion.benchmark_group(format!("verify/{name}/{}", T::NAME));
    group.sample_size(10).warm_up_time(Duration::from_millis(200));
    group.measurement_time(Duration::from_secs(1));
    let answer = std::cell::LazyCell::new(&solve);
    group.bench_function("solve", |bencher| bencher.iter(&solve));
    group.bench_function("check", |bencher| {
        let answer = &*answer;
        bencher.iter(|| check(answer).expect("the answer is right"));
    });
    group.finish();
}

fn weighted<T: Value>(instance: &GraphInstance) -> WeightedGraph<T> {
    let arcs = instance.arcs.iter().enumerate().map(|(at, &(a, b, x))| (a, b, T::full(x, at)));
    WeightedGraph::directed(instance.node_count, arcs).expect("generated arcs are valid")
}

/// Every pair of points in a plane, so that no arc is longer than a detour.
fn plane(count: usize) -> GraphInstance {
    let mut rng = fastrand::Rng::with_seed(1);
    let points: Vec<_> = (0..count).map(|_| (rng.f64() * 1e6, rng.f64() * 1e6)).collect();
    let length = |a: usize, b: usize| (points[a].0 - points[b].0).hypot(points[a].1 - points[b].1);
    let pairs = (0..count).flat_map(|a| (0..count).filter(move |&b| b != a).map(move |b| (a, b)));
    GraphInstance::new(count, pairs.map(|(a, b)| (a, b, length(a, b).ceil() as i64)).collect())
}

fn graphs<T: Value>(criterion: &mut Criterion) {
    use verify::shortest_paths::{check, check_all_pairs, check_route};

    for (name, instance) in [("road", road(250_000, 1)), ("random", random_graph(250_000, 4, 1))] {
        let (graph, last) = (&weighted::<T>(&instance), instance.node_count - 1);
        let check = |tree: &_| check(graph, &TreeQuery::new(0), tree);
        row::<T, _, _>(criterion, &format!("tree/{name}"), || shortest_paths(graph, 0), check);
        let check = |route: &_| check_route(graph, &RouteQuery::new(0, last), route);
        row::<T, _, _>(
            criterion,
            &format!("route/{name}"),
            || shortest_route(graph, 0, last),
            check,
        );
        let (solve, check) =
            (|| arcwise_mst::spanning_forest(graph), |x: &_| verify::mst::check(graph, x));
        row::<T, _, _>(criterion, &format!("mst/{name}"), solve, check);
    }
    for (name, instance) in
        [("dense", complete(800, 1)), ("plane", plane(800)), ("sparse", random_graph(1000, 8, 1))]
    {
        let graph = &weighted::<T>(&instance);
        let check = |table: &_| check_all_pairs(graph, table);
        row::<T, _, _>(criterion, &format!("all-pairs/{name}"), || all_pairs(graph), check);
    }
}

fn flows<T: Value>(criterion: &mut Criterion) {
    for (name, CutInstance { graph, source, sink }) in
        [("vision", vision(250_000, 1)), ("level", levels(65_536, 1))]
    {
        let mut network = FlowNetwork::new(graph.node_count).expect("a valid size");
        for (at, &(tail, head, capacity)) in graph.arcs.iter().enumerate() {
            network.add_arc(tail, head, T::full(capacity, at)).expect("a valid arc");
        }
        network.add_source(source).and(network.add_sink(sink)).expect("two terminals");
        let (solve, check) =
            (|| arcwise_max_flow::max_flow(&network), |x: &_| verify::max_flow::check(&network, x));
        row::<T, _, _>(criterion, &format!("max-flow/{name}"), solve, check);
    }
    for (name, FlowInstance { supplies, arcs }) in
        [("netgen", netgen(8192, 65_536, 1)), ("road", road_flow(30_000, 1))]
    {
        let mut network = Network::new(0).expect("a valid size");
        supplies.iter().for_each(|&supply| _ = network.add_node(T::whole(supply)).expect("a node"));
        for (at, &(tail, head, (capacity, cost))) in arcs.iter().enumerate() {
            let arc = FlowArc::new(T::full(cost, at)).with_capacity(T::full(capacity, !at));
            network.add_arc(tail, head, arc).expect("a valid arc");
        }
        let solve = || arcwise_min_cost_flow::min_cost_flow(&network);
        let check = |flow: &_| verify::min_cost_flow::check(&network, flow);
        row::<T, _, _>(criterion, &format!("min-cost-flow/{name}"), solve, check);
    }
}

fn tables<T: Value>(criterion: &mut Criterion) {
    for (name, MatrixInstance { side, costs, masses }) in [
        ("transportation/points", points(1000, 1)),
        ("assignment/uniform", uniform_assignment(2000, 1)),
        ("assignment/geometric", geometric_assignment(1000, 1)),
    ] {
        let cells: Vec<T> = costs.iter().enumerate().map(|(at, &cost)| T::full(cost, at)).collect();
        let costs = Costs::dense(side, side, cells).expect("a square of costs");
        if let Some(masses) = masses {
            let [supplies, demands] = [masses.supplies, masses.demands]
                .map(|masses| masses.into_iter().map(T::whole).collect::<Vec<_>>());
            let problem = Transport::new(costs, supplies, demands).expect("valid masses");
            let solve = || arcwise_transportation::transport(&problem);
            row::<T, _, _>(criterion, name, solve, |x| verify::transportation::check(&problem, x));
        } else {
            let problem = Assignment::new(costs);
            let solve = || arcwise_transportation::assignment::assign(&problem);
            let check =
                |matching: &_| verify::transportation::assignment::check(&problem, matching);
            row::<T, _, _>(criterion, name, solve, check);
        }
    }
}

criterion_group!(
    benches,
    graphs<i64>,
    graphs<f64>,
    flows<i64>,
    flows<f64>,
    tables<i64>,
    tables<f64>
);
criterion_main!(benches);

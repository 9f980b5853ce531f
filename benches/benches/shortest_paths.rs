//! Shortest paths by each method, and Floyd-Warshall's share of the peak add-and-min rate.

use std::hint::black_box;
use std::time::{Duration, Instant};

use arcwise_benches::families::{complete, negative, random_graph, road};
use arcwise_shortest_paths::Algorithm::{
    Auto, BellmanFord, Bidirectional, Dijkstra, FloydWarshall, Johnson,
};
use arcwise_shortest_paths::{
    Algorithm, Options, RouteQuery, Router, Solver, TableQuery, TreeQuery, all_pairs_with,
    contract, recontract, shortest_paths_with,
};
use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, criterion_group, criterion_main};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use rayon::{ThreadPool, ThreadPoolBuilder};

fn group<'a>(criterion: &'a mut Criterion, name: &str) -> BenchmarkGroup<'a, WallTime> {
    let mut group = criterion.benchmark_group(name);
    group.sample_size(10).warm_up_time(Duration::from_millis(200));
    group.measurement_time(Duration::from_millis(800));
    group
}

fn using(algorithm: Algorithm) -> Options {
    Options::default().with_algorithm(algorithm)
}

fn pool(threads: usize) -> ThreadPool {
    ThreadPoolBuilder::new().num_threads(threads).build().expect("a thread pool")
}

fn single_source(criterion: &mut Criterion) {
    for (name, instance, algorithms) in [
        ("road/16", road(16, 1), &[Auto][..]),
        ("road/250000", road(250_000, 1), &[Dijkstra, BellmanFord]),
        ("random/250000", random_graph(250_000, 4, 1), &[Dijkstra, BellmanFord]),
        ("negative/250000", negative(250_000, 1), &[Auto]),
    ] {
        let (graph, query) = (instance.weighted(), TreeQuery::new(0));
        let mut group = group(criterion, &format!("single-source/{name}"));
        for &algorithm in algorithms {
            group.bench_function(algorithm.name(), |bencher| {
                bencher.iter(|| {
                    shortest_paths_with(&graph, &query, &using(algorithm)).expect("a tree")
                });
            });
        }
    }
}

/// One solver answers a route between nodes ten streets apart, so the size should not matter.
fn near_routes(criterion: &mut Criterion) {
    for nodes in [10_000_usize, 1_000_000] {
        let graph = road(nodes, 1).weighted();
        let middle = nodes / 2 + nodes.isqrt() / 2;
        let (mut solver, query) = (Solver::new(&graph), RouteQuery::new(middle, middle + 10));
        let mut group = group(criterion, &format!("near-route/road/{nodes}"));
        for algorithm in [Dijkstra, Bidirectional] {
            group.bench_function(algorithm.name(), |bencher| {
                bencher.iter(|| solver.route_with(&query, &using(algorithm)).expect("a route"));
            });
        }
    }
}

/// Each stage of a contraction hierarchy, on one thread.
fn hierarchy(criterion: &mut Criterion) {
    const NODES: usize = 40_000;
    let (graph, pool) = (road(NODES, 1).weighted(), pool(1));
    let prepared = contract(&graph).expect("a hierarchy");
    let router = Router::new(&graph, &prepared).expect("a router");
    let spread = |step| (0..).map(move |at: usize| at * step % NODES);
    let table =
        TableQuery::new(spread(7919).take(1000), spread(104_729).take(1000)).without_paths();
    type Stage<'a> = &'a (dyn Fn(usize, usize) -> bool + Sync);
    let stages: [(&str, Stage); 7] = [
        ("contract", &|_, _| contract(&graph).is_ok()),
        ("recontract", &|_, _| recontract(&graph, &prepared).is_ok()),
        ("router", &|_, _| Router::new(&graph, &prepared).is_ok()),
        ("distance", &|source, target| router.distance(source, target).is_ok()),
        ("path", &|source, target| router.path(source, target).is_ok()),
        ("tree", &|source, _| router.tree(source).is_ok()),
        ("table", &|_, _| router.many_to_many_with(&table, &Options::default()).is_ok()),
    ];
    let mut group = group(criterion, &format!("hierarchy/road/{NODES}"));
    for (name, stage) in stages {
        group.bench_function(name, |bencher| {
            bencher.iter_custom(|count| {
                pool.install(|| {
                    let (start, mut pairs) =
                        (Instant::now(), spread(7919).zip(spread(104_729)).take(count as usize));
                    assert!(pairs.all(|(source, target)| stage(source, target)));
                    start.elapsed()
                })
            });
        });
    }
}

fn all_pairs(criterion: &mut Criterion) {
    for (name, instance, algorithms) in [
        ("complete/1024", complete(1024, 1), &[FloydWarshall][..]),
        ("random/2048", random_graph(2048, 8, 1), &[FloydWarshall, Johnson]),
    ] {
        let graph = instance.weighted();
        let mut group = group(criterion, &format!("all-pairs/{name}"));
        for (&algorithm, threads) in algorithms.iter().flat_map(|by| [(by, 1), (by, 2)]) {
            let (pool, options) = (pool(threads), using(algorithm));
            group.bench_function(format!("{algorithm}/threads-{threads}"), |bencher| {
                bencher
                    .iter(|| pool.install(|| all_pairs_with(&graph, &options).expect("a table")));
            });
        }
    }
}

const CHAINS: usize = 12;
const ROUNDS: usize = 1 << 22;

/// Adds and takes the minimum in registers alone, and returns how many cells that was.
#[inline(always)]
fn add_and_min<S: Simd, V: SimdInt<S>>(
    simd: S,
    value: V::Element,
    add: impl Fn(V, V) -> V,
) -> usize {
    let [step, cap] = black_box([V::splat(simd, value); 2]);
    let mut chains = black_box([step; CHAINS]);
    for _ in 0..ROUNDS {
        for chain in &mut chains {
            *chain = add(*chain, step).min(cap);
        }
    }
    black_box(chains);
    ROUNDS * CHAINS * V::LEN
}

#[inline(always)]
fn peak_cells<S: Simd>(simd: S, bits: u32) -> usize {
    match bits {
        16 => add_and_min::<S, S::u16s>(
            simd,
            1,
            #[inline(always)]
            |a, b| a.saturating_add(b),
        ),
        32 => add_and_min::<S, S::i32s>(
            simd,
            1,
            #[inline(always)]
            |a, b| a + b,
        ),
        _ => add_and_min::<S, S::i64s>(
            simd,
            1,
            #[inline(always)]
            |a, b| a + b,
        ),
    }
}

/// Prints, for each lane, the best rate of whole one-thread solves beside that of a bare loop.
fn share_of_peak(criterion: &mut Criterion) {
    const NODES: usize = 2048;
    let rate = |work: &dyn Fn() -> usize| {
        let start = Instant::now();
        work() as f64 / start.elapsed().as_secs_f64() / 1e9
    };
    for (bits, scale) in [(16, 1), (32, 1 << 9), (64, 1 << 30)] {
        let mut instance = random_graph(NODES, 32, 1);
        instance.arcs.iter_mut().for_each(|(.., weight)| *weight *= scale);
        let (graph, pool) = (instance.weighted(), pool(1));
        let solve = || {
            let summary =
                pool.install(|| Solver::new(&graph).all_pairs_summary_with(&using(FloydWarshall)));
            black_box(summary.expect("a summary"));
            NODES.pow(3)
        };
        let bare = || dispatch!(Level::new(), simd => peak_cells(simd, bits));
        let (mut ours, mut peak) = (0.0_f64, 0.0_f64);
        group(criterion, &format!("floyd-warshall-peak/random/{NODES}")).bench_function(
            format!("{bits}-bit"),
            |bencher| {
                peak = peak.max(rate(&bare));
                bencher.iter(|| ours = ours.max(rate(&solve)));
            },
        );
        if peak > 0.0 {
            let share = 100.0 * ours / peak;
            println!(
                "{bits}-bit: {ours:.1} of {peak:.1} billion add-and-min a second, {share:.0}%"
            );
        }
    }
}

criterion_group!(benches, single_source, near_routes, hierarchy, all_pairs, share_of_peak);
criterion_main!(benches);

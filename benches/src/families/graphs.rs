//! Graphs for shortest paths and spanning trees.

use fastrand::Rng;

use super::random::{below, grid_pairs, rectangle_pairs, shuffled};
use crate::GraphInstance;

const HIGHWAY_SPACING: usize = 16;

/// A two-way street from a lower-numbered node to a higher one.
pub(super) struct Street {
    pub(super) ends: (usize, usize),
    pub(super) time: i64,
    pub(super) highway: bool,
    /// Whether it is in the spanning tree that keeps the map connected.
    pub(super) in_tree: bool,
}

/// A grid with gaps and a sparse net of fast roads, in order of the streets' higher ends.
pub(super) fn streets(rng: &mut Rng, side: usize) -> Vec<Street> {
    let from_above: Vec<bool> =
        (0..side * side).map(|at| at >= side && (at % side == 0 || rng.bool())).collect();
    let street = |(low, high): (usize, usize)| {
        let vertical = high - low == side;
        let line = if vertical { high % side } else { high / side };
        let highway = line % HIGHWAY_SPACING == HIGHWAY_SPACING / 2;
        let in_tree = vertical == from_above[high];
        let time = if highway { rng.i64(200..=600) } else { rng.i64(500..=1500) };
        (in_tree || highway || rng.u8(..5) < 2).then_some(Street {
            ends: (low, high),
            time,
            highway,
            in_tree,
        })
    };
    grid_pairs(side).filter_map(street).collect()
}

/// A connected road map of about `nodes` nodes and three arcs to a node.
pub fn road(nodes: usize, seed: u64) -> GraphInstance {
    let side = nodes.isqrt().max(2);
    let streets = streets(&mut Rng::with_seed(seed), side);
    let both_ways = |Street { ends: (a, b), time, .. }| [(a, b, time), (b, a, time)];
    GraphInstance::new(side * side, streets.into_iter().flat_map(both_ways).collect())
}

/// A strongly connected random graph with `degree` arcs to a node.
pub fn random_graph(nodes: usize, degree: usize, seed: u64) -> GraphInstance {
    let (nodes, rng) = (nodes.max(2), &mut Rng::with_seed(seed));
    let tour = shuffled(rng, 0..nodes);
    let arcs = (0..degree * nodes).map(|index| {
        let (from, step) = match index < nodes {
            true => (index, 1),
            false => (below(rng, nodes), 1 + below(rng, nodes - 1)),
        };
        (tour[from], tour[(from + step) % nodes], rng.i64(1..=10_000))
    });
    GraphInstance::new(nodes, arcs.collect())
}

/// A random graph whose weights are shifted by node heights: many negative arcs, no such cycle.
pub fn negative(nodes: usize, seed: u64) -> GraphInstance {
    let mut graph = random_graph(nodes, 4, seed);
    let mut rng = Rng::with_seed(!seed);
    let heights: Vec<i64> = (0..graph.node_count).map(|_| rng.i64(0..=100_000)).collect();
    for (tail, head, weight) in &mut graph.arcs {
        *weight += heights[*tail] - heights[*head];
    }
    graph
}

/// A complete graph with uniform weights.
pub fn complete(nodes: usize, seed: u64) -> GraphInstance {
    let (nodes, mut rng) = (nodes.max(2), Rng::with_seed(seed));
    let pairs = (0..nodes).flat_map(|u| (0..nodes).filter(move |&v| v != u).map(move |v| (u, v)));
    GraphInstance::new(nodes, pairs.map(|(u, v)| (u, v, rng.i64(1..=10_000))).collect())
}

/// A two-way grid, `width` nodes wide.
pub(super) fn mesh(
    nodes: usize,
    width: usize,
    seed: u64,
    weight: fn(&mut Rng) -> i64,
) -> GraphInstance {
    let (width, mut rng) = (width.max(2), Rng::with_seed(seed));
    let height = (nodes / width).max(2);
    let both_ways = |(a, b)| {
        let weight = weight(&mut rng);
        [(a, b, weight), (b, a, weight)]
    };
    GraphInstance::new(height * width, rectangle_pairs(height, width).flat_map(both_ways).collect())
}

/// Four random graphs of eight arcs to a node, in a ring of a few light arcs. The least cut runs
/// between two of them.
pub fn clusters(nodes: usize, seed: u64) -> GraphInstance {
    let (size, rng) = ((nodes / 4).max(2), &mut Rng::with_seed(seed));
    let mut arcs = Vec::new();
    for first in (0..4).map(|cluster| cluster * size) {
        for _ in 0..8 {
            let heads = shuffled(rng, first..first + size).into_iter();
            arcs.extend((first..).zip(heads).map(|(tail, head)| (tail, head, rng.i64(50..=100))));
        }
        for _ in 0..16 {
            let head = (first + size + below(rng, size)) % (4 * size);
            arcs.push((first + below(rng, size), head, rng.i64(1..=20)));
        }
    }
    GraphInstance::new(4 * size, arcs)
}

/// A grid that wraps around, with an arc to the right and one down. Its weights are 2 or 3, so that
/// very many cuts tie.
pub fn torus(nodes: usize, seed: u64) -> GraphInstance {
    let (side, mut rng) = (nodes.isqrt().max(3), Rng::with_seed(seed));
    let next =
        |at: usize| [(at, at - at % side + (at + 1) % side), (at, (at + side) % (side * side))];
    let arcs = (0..side * side).flat_map(next).map(|(tail, head)| (tail, head, rng.i64(2..=3)));
    GraphInstance::new(side * side, arcs.collect())
}

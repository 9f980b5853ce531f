//! Maximum-flow problems.

use fastrand::Rng;

use super::random::{below, grid_pairs, normal, shuffled, waves};
use crate::{CutInstance, GraphInstance, PlainArc};

const WIDEST: i64 = 10_000;

/// Square frames with wide arcs inside, joined by narrow random matchings, in the manner of RMF.
fn frames(nodes: usize, side: f64, seed: u64) -> CutInstance {
    let (side, rng) = ((side.round() as usize).max(2), &mut Rng::with_seed(seed));
    let area = side * side;
    let node_count = (nodes / area).max(2) * area;
    let mut arcs = Vec::new();
    for first in (0..node_count).step_by(area) {
        for (a, b) in grid_pairs(side).map(|(a, b)| (first + a, first + b)) {
            arcs.extend([(a, b), (b, a)].map(|(u, v)| (u, v, WIDEST * area as i64)));
        }
        if first > 0 {
            for (tail, head) in (first - area..).zip(shuffled(rng, first..first + area)) {
                arcs.push((tail, head, rng.i64(1..=WIDEST)));
            }
        }
    }
    CutInstance { graph: GraphInstance::new(node_count, arcs), source: 0, sink: node_count - 1 }
}

/// Many small frames.
pub fn rmf_long(nodes: usize, seed: u64) -> CutInstance {
    frames(nodes, (nodes as f64).powf(0.25), seed)
}

/// A few large frames.
pub fn rmf_wide(nodes: usize, seed: u64) -> CutInstance {
    frames(nodes, (nodes as f64).powf(0.4), seed)
}

/// Arcs among `inner` nodes, with the source and the sink numbered right after them.
pub(super) fn with_terminals(inner: usize, arcs: Vec<PlainArc<i64>>) -> CutInstance {
    CutInstance { graph: GraphInstance::new(inner + 2, arcs), source: inner, sink: inner + 1 }
}

/// Levels of `width` nodes, with `degree` arcs from each node to random nodes of the next level.
fn layered(
    (depth, width): (usize, usize),
    degree: usize,
    (widest, terminal_capacity): (i64, i64),
    seed: u64,
) -> CutInstance {
    let (inner, rng) = (depth * width, &mut Rng::with_seed(seed));
    let mut arcs = Vec::new();
    for tail in (0..inner - width).flat_map(|tail| std::iter::repeat_n(tail, degree)) {
        arcs.push((tail, (tail / width + 1) * width + below(rng, width), rng.i64(1..=widest)));
    }
    for seat in 0..width {
        arcs.push((inner, seat, terminal_capacity));
        arcs.push((inner - width + seat, inner + 1, terminal_capacity));
    }
    with_terminals(inner, arcs)
}

/// A square of randomly joined levels, in the manner of the Washington generator.
pub fn levels(nodes: usize, seed: u64) -> CutInstance {
    let side = nodes.isqrt().max(2);
    layered((side, side), 3, (WIDEST, 3 * WIDEST), seed)
}

/// Bipartite matching with five arcs from each left node.
pub fn bipartite(nodes: usize, seed: u64) -> CutInstance {
    layered((2, (nodes / 2).max(2)), 5, (1, 1), seed)
}

/// Separating the two tones of a noisy image: a grid with one terminal arc for each pixel.
pub fn vision(pixels: usize, seed: u64) -> CutInstance {
    let (side, rng) = (pixels.isqrt().max(2), &mut Rng::with_seed(seed));
    let tones = waves(rng, side, 140.0);
    let image: Vec<f64> = tones.iter().map(|tone| 0.25_f64.copysign(*tone) + normal(rng)).collect();
    let mut arcs = Vec::new();
    for (a, b) in grid_pairs(side) {
        let likeness = 20 + (130.0 * (-(image[a] - image[b]).powi(2) / 4.0).exp()) as i64;
        arcs.extend([(a, b, likeness), (b, a, likeness)]);
    }
    for (pixel, shade) in image.iter().enumerate() {
        let (tail, head) =
            if *shade > 0.0 { (image.len(), pixel) } else { (pixel, image.len() + 1) };
        arcs.push((tail, head, (40.0 * shade.abs()).ceil() as i64));
    }
    with_terminals(image.len(), arcs)
}

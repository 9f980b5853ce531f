//! Maximum-flow problems shaped as applications shape them.

use fastrand::Rng;

use super::cuts::with_terminals;
use super::graphs::streets;
use super::random::{below, grid_pairs, normal, waves};
use crate::{CutInstance, GraphInstance, PlainArc};

/// More than any cut of these networks can gain at one node.
const CERTAIN: i64 = 1_000_000;

/// Nodes that gain by being on the source's side, or lose by it, and what it costs to part them.
fn labelling(gains: Vec<i64>, mut arcs: Vec<PlainArc<i64>>) -> CutInstance {
    let count = gains.len();
    for (node, gain) in gains.into_iter().enumerate().filter(|&(_, gain)| gain != 0) {
        arcs.push(if gain > 0 { (count, node, gain) } else { (node, count + 1, -gain) });
    }
    with_terminals(count, arcs)
}

/// Patches of a few flat tones, with a little noise.
fn picture(rng: &mut Rng, side: usize) -> Vec<f64> {
    let tones = waves(rng, side, 90.0);
    tones.iter().map(|tone| (2.0 * tone).round() + 0.25 * normal(rng)).collect()
}

fn contrast(image: &[f64], pairs: impl Iterator<Item = (usize, usize)>) -> Vec<PlainArc<i64>> {
    let likeness =
        |a: usize, b: usize| 1 + (900.0 * (-2.0 * (image[a] - image[b]).powi(2)).exp()) as i64;
    pairs.flat_map(|(a, b)| [(a, b, likeness(a, b)), (b, a, likeness(a, b))]).collect()
}

/// How far a pixel is from the middle: 1 at the border.
fn off_centre(side: usize, pixel: usize) -> f64 {
    let offset = |at: usize| (2 * at).abs_diff(side - 1);
    offset(pixel % side).max(offset(pixel / side)) as f64 / (side - 1) as f64
}

/// Segmentation in which only a patch in the middle and the border touch a terminal.
pub(super) fn seeds(pixels: usize, seed: u64) -> CutInstance {
    let side = pixels.isqrt().max(3);
    let image = picture(&mut Rng::with_seed(seed), side);
    let gain = |far: f64| CERTAIN * (i64::from(far < 0.35) - i64::from(far > 0.95));
    let gains = (0..image.len()).map(|pixel| gain(off_centre(side, pixel))).collect();
    labelling(gains, contrast(&image, grid_pairs(side)))
}

/// [`seeds`] with the border at the source and the patch at the sink.
pub(super) fn background(pixels: usize, seed: u64) -> CutInstance {
    let CutInstance { graph, source, sink } = seeds(pixels, seed);
    let arcs = graph.arcs.into_iter().map(|(tail, head, capacity)| (head, tail, capacity));
    let graph = GraphInstance::new(graph.node_count, arcs.collect());
    CutInstance { graph, source: sink, sink: source }
}

/// Thresholding a clean image, with a small price on the outline.
pub(super) fn threshold(pixels: usize, seed: u64) -> CutInstance {
    let side = pixels.isqrt().max(2);
    let image = picture(&mut Rng::with_seed(seed), side);
    let gains = image.iter().map(|shade| (40.0 * shade - 20.0) as i64).collect();
    labelling(gains, grid_pairs(side).flat_map(|(a, b)| [(a, b, 10), (b, a, 10)]).collect())
}

/// A round of Rother, Kolmogorov and Blake's GrabCut (2004): eight neighbours, and weak evidence.
pub(super) fn grab_cut(pixels: usize, seed: u64) -> CutInstance {
    let side = pixels.isqrt().max(3);
    let image = picture(&mut Rng::with_seed(seed), side);
    let corners = (side..image.len()).filter(|at| at % side > 0);
    let diagonals = corners.flat_map(|at| [(at - side - 1, at), (at - side, at - 1)]);
    let gain = |(pixel, shade): (usize, &f64)| match off_centre(side, pixel) {
        ..0.85 => (20.0 * shade + 10.0) as i64,
        _ => -CERTAIN,
    };
    let gains = image.iter().enumerate().map(gain).collect();
    labelling(gains, contrast(&image, grid_pairs(side).chain(diagonals)))
}

/// An expansion move of Boykov, Veksler and Zabih (2001), whose arcs between pixels go one way.
pub(super) fn expansion(pixels: usize, seed: u64) -> CutInstance {
    let (side, rng) = (pixels.isqrt().max(2), &mut Rng::with_seed(seed));
    let truth = picture(rng, side);
    let labels: Vec<i64> =
        truth.iter().map(|depth| (depth + 0.4 * normal(rng)).round() as i64).collect();
    let mut misfit = |depth: f64, label: i64| {
        (12.0 * (depth - label as f64 + normal(rng)).abs().min(3.0)) as i64
    };
    let gain = |(&depth, &label): (&f64, &i64)| misfit(depth, 0) - misfit(depth, label);
    let mut gains: Vec<i64> = truth.iter().zip(&labels).map(gain).collect();
    let mut arcs = Vec::new();
    for (a, b) in grid_pairs(side) {
        let [apart, a_stays, b_stays] =
            [labels[a] - labels[b], labels[a], labels[b]].map(|gap| 15 * gap.abs().min(3));
        (gains[a], gains[b]) = (gains[a] + b_stays - apart, gains[b] - b_stays);
        arcs.extend(Some((a, b, a_stays + b_stays - apart)).filter(|arc| arc.2 > 0));
    }
    labelling(gains, arcs)
}

/// The lanes between the western and the eastern fifth of a road map.
pub(super) fn road_cut(nodes: usize, seed: u64) -> CutInstance {
    let side = nodes.isqrt().max(5);
    let lanes = streets(&mut Rng::with_seed(seed), side).into_iter().flat_map(|street| {
        let ((a, b), lanes) = (street.ends, if street.highway { 3 } else { 1 });
        [(a, b, lanes), (b, a, lanes)]
    });
    let gain = |fifth| CERTAIN * (i64::from(fifth == 0) - i64::from(fifth == 4));
    labelling((0..side * side).map(|at| gain(at % side * 5 / side)).collect(), lanes.collect())
}

/// An arc from each node to every later one.
pub(super) fn acyclic(nodes: usize, seed: u64) -> CutInstance {
    let (count, mut rng) = (nodes.max(2), Rng::with_seed(seed));
    let pairs = (0..count).flat_map(|from| (from + 1..count).map(move |to| (from, to)));
    let arcs = pairs.map(|(from, to)| (from, to, rng.i64(1..100_000))).collect();
    CutInstance { graph: GraphInstance::new(count, arcs), source: 0, sink: count - 1 }
}

/// A step of Goldberg's search for a densest subgraph (1984), on a network with hubs.
pub(super) fn social(nodes: usize, seed: u64) -> CutInstance {
    let (count, rng) = (nodes.max(2), &mut Rng::with_seed(seed));
    let (mut gains, mut arcs) = (vec![-11; count], Vec::<PlainArc<i64>>::new());
    for newcomer in 1..count {
        for _ in 0..rng.u32(1..10) {
            // The end of a random arc is a node in proportion to its degree.
            let friend = arcs.get(below(rng, arcs.len().max(1))).map_or(0, |arc| arc.0);
            arcs.extend([(newcomer, friend, 1), (friend, newcomer, 1)]);
            (gains[newcomer], gains[friend]) = (gains[newcomer] + 1, gains[friend] + 1);
        }
    }
    labelling(gains, arcs)
}

/// An open pit: a block can be dug only after the five above it.
pub(super) fn pit(blocks: usize, seed: u64) -> CutInstance {
    let (side, rng) = (((3 * blocks) as f64).cbrt().max(3.0) as usize, &mut Rng::with_seed(seed));
    let (area, depth) = (side * side, side / 3 + 1);
    let [seam, grade] = [(); 2].map(|()| waves(rng, side, side as f64 / 2.0));
    let value = |block: usize| {
        let off_seam = (block / area) as f64 / depth as f64 - 0.6 - 0.15 * seam[block % area];
        let ore = (grade[block % area] + normal(rng) / 2.0 - (8.0 * off_seam).powi(2)).exp();
        (400.0 * ore) as i64 - 150
    };
    let mut arcs = Vec::new();
    for level in (area..depth * area).step_by(area) {
        let slopes = grid_pairs(side).flat_map(|(a, b)| [(a, b), (b, a)]);
        let needs = slopes.chain((0..area).map(|at| (at, at)));
        arcs.extend(needs.map(|(at, above)| (level + at, level - area + above, 1000 * CERTAIN)));
    }
    labelling((0..depth * area).map(value).collect(), arcs)
}

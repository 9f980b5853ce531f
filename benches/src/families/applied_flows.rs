//! Minimum-cost flow problems shaped as applications shape them.

use fastrand::Rng;

use super::flows::netgen;
use super::graphs::streets;
use super::random::{apportion, below, grid_pairs, normal, rectangle_pairs, uneven, waves};
use crate::{FlowInstance, PlainArc};

type Arc = PlainArc<(i64, i64)>;

fn both_ways((a, b): (usize, usize), capacity: i64, cost: i64) -> [Arc; 2] {
    [(a, b, (capacity, cost)), (b, a, (capacity, cost))]
}

/// `supplies` and one more node, which balances them.
fn with_hub(mut supplies: Vec<i64>, arcs: Vec<Arc>) -> FlowInstance {
    supplies.push(-supplies.iter().sum::<i64>());
    FlowInstance::new(supplies, arcs)
}

/// Multi-object tracking, after Zhang, Li and Nevatia (2008): a track is a cycle through a hub.
pub(super) fn tracking(detections: usize, seed: u64) -> FlowInstance {
    const OBJECTS: usize = 30;
    let (count, rng) = (detections.max(2), &mut Rng::with_seed(seed));
    let (mut places, mut arcs) = (Vec::<[f64; 2]>::new(), Vec::new());
    for at in 0..count {
        let before = at.checked_sub(OBJECTS).map(|before| places[before]);
        let [x, y] = before.unwrap_or_else(|| [80.0 * rng.f64(), 80.0 * rng.f64()]);
        places.push([x, y].map(|old| (old + normal(rng)).rem_euclid(80.0)));
        let (hub, confidence) = (2 * count, rng.i64(-800..150));
        arcs.extend([(hub, 2 * at, (1, 1500)), (2 * at + 1, hub, (1, 1500))]);
        arcs.push((2 * at, 2 * at + 1, (1, confidence)));
        let frame = at / OBJECTS;
        for earlier in frame.saturating_sub(3) * OBJECTS..frame * OBJECTS {
            let [dx, dy] = [0, 1].map(|axis| places[at][axis] - places[earlier][axis]);
            let (jump, missed) = (dx.hypot(dy), (frame - earlier / OBJECTS - 1) as i64);
            arcs.extend(
                (jump < 10.0)
                    .then(|| (2 * earlier + 1, 2 * at, (1, (90.0 * jump) as i64 + 250 * missed))),
            );
        }
    }
    with_hub(vec![0; 2 * count], arcs)
}

/// Production, stock and shipping among 40 sites over many periods. Buying in is dear.
pub(super) fn periods(nodes: usize, seed: u64) -> FlowInstance {
    const SITES: usize = 40;
    let (count, rng) = ((nodes / SITES).max(2) * SITES, &mut Rng::with_seed(seed));
    let lane = |_| (below(rng, SITES), below(rng, SITES), rng.i64(2..40));
    let lanes: Vec<_> = (0..3 * SITES).map(lane).collect();
    let mut arcs = Vec::new();
    for first in (0..count).step_by(SITES) {
        let harvest = (110.0 + 70.0 * (first as f64 / SITES as f64 / 6.0).cos()) as i64;
        arcs.extend((first..first + 4).map(|plant| (count, plant, (harvest, rng.i64(10..50)))));
        arcs.extend((first..first + SITES).map(|site| (count, site, (25, 800))));
        if let Some(before) = first.checked_sub(SITES) {
            arcs.extend((0..SITES).map(|site| (before + site, first + site, (250, 1))));
            arcs.extend(
                lanes.iter().map(|&(from, to, cost)| (before + from, first + to, (70, cost))),
            );
        }
    }
    with_hub((0..count).map(|_| -rng.i64(0..20)).collect(), arcs)
}

/// Uneven supplies and demands along a two-way line.
pub(super) fn line(nodes: usize, seed: u64) -> FlowInstance {
    let (count, rng) = (nodes.max(2), &mut Rng::with_seed(seed));
    let supplies = uneven(rng, count, 30).into_iter().map(|stock| stock - 30).collect();
    let link = |to| both_ways((to - 1, to), 30 * count as i64, rng.i64(1..100));
    FlowInstance::new(supplies, (1..count).flat_map(link).collect())
}

/// Evacuation as a map draws it, with a node at each bend of a street.
pub(super) fn city(nodes: usize, seed: u64) -> FlowInstance {
    let FlowInstance { mut supplies, arcs } = evacuation(nodes / 5, seed);
    let (hub, rng) = (supplies.len() - 1, &mut Rng::with_seed(seed));
    let (streets, mut arcs): (Vec<Arc>, _) = arcs.into_iter().partition(|arc| arc.1 != hub);
    for (mut from, end, (room, time)) in streets.into_iter().step_by(2) {
        let bends = supplies.len()..supplies.len() + below(rng, 6);
        supplies.resize(bends.end, 0);
        let time = 1 + time / (1 + bends.len() as i64);
        for to in bends.chain([end]) {
            arcs.extend(both_ways((std::mem::replace(&mut from, to), to), room, time));
        }
    }
    FlowInstance::new(supplies, arcs)
}

/// Many independent networks of 1,000 nodes in one problem, such as one for each product.
pub(super) fn products(nodes: usize, seed: u64) -> FlowInstance {
    let (mut supplies, mut arcs) = (Vec::new(), Vec::new());
    for product in 0..nodes.div_ceil(1000).max(1) as u64 {
        let (own, first) = (netgen(1000, 8000, seed.wrapping_add(product)), supplies.len());
        arcs.extend(own.arcs.into_iter().map(|(from, to, data)| (first + from, first + to, data)));
        supplies.extend(own.supplies);
    }
    FlowInstance::new(supplies, arcs)
}

/// A one-way grid that is crossed from its left side to its right.
pub(super) fn band((height, width): (usize, usize), seed: u64) -> FlowInstance {
    let ((height, width), rng) = ((height.max(2), width.max(2)), &mut Rng::with_seed(seed));
    let (count, load) = (height * width, 140 * height as i64);
    let road = |(from, to)| (from, to, (rng.i64(150..900), rng.i64(1..5000)));
    let mut arcs: Vec<Arc> = rectangle_pairs(height, width).map(road).collect();
    for left in (0..count).step_by(width) {
        arcs.extend([(count, left, (load, 0)), (left + width - 1, count + 1, (load, 0))]);
    }
    with_hub([vec![0; count], vec![load]].concat(), arcs)
}

/// Evacuation to a few shelters over roads that are too narrow. Staying is dear.
pub(super) fn evacuation(nodes: usize, seed: u64) -> FlowInstance {
    let (side, rng) = (nodes.isqrt().max(2), &mut Rng::with_seed(seed));
    let (count, mut arcs) = (side * side, Vec::new());
    for street in streets(rng, side) {
        let room = if street.highway { 4000 } else { 400 * rng.i64(1..5) };
        arcs.extend(both_ways(street.ends, room, street.time));
    }
    let people: Vec<i64> = (0..count).map(|at| i64::from(at % 9 == 0) * rng.i64(1..150)).collect();
    arcs.extend((0..count).step_by(9).map(|home| (home, count, (people[home], 500_000))));
    arcs.extend((0..10).map(|_| (below(rng, count), count, (150 * count as i64, 0))));
    with_hub(people, arcs)
}

/// The earth mover's distance of two smooth images under the Manhattan metric.
pub(super) fn image_distance(pixels: usize, seed: u64) -> FlowInstance {
    let (side, rng) = (pixels.isqrt().max(2), &mut Rng::with_seed(seed));
    let mass = 500 * (side * side) as i64;
    let [from, to] = [(); 2].map(|()| {
        let shades = waves(rng, side, side as f64 / 2.0).into_iter().map(f64::exp);
        apportion(mass, &shades.collect::<Vec<_>>())
    });
    let supplies = from.iter().zip(to).map(|(from, to)| from - to).collect();
    FlowInstance::new(
        supplies,
        grid_pairs(side).flat_map(|ends| both_ways(ends, mass, 1)).collect(),
    )
}

/// Phase unwrapping, after Costantini (1998): residues are joined through the noisiest pixels.
pub(super) fn unwrapping(pixels: usize, seed: u64) -> FlowInstance {
    let (side, rng) = (pixels.isqrt().max(2), &mut Rng::with_seed(seed));
    let noise: Vec<f64> = waves(rng, side, 50.0).iter().map(|x| 1.0 / (1.0 + x.exp())).collect();
    let residue =
        |noise: &f64| i64::from(rng.f64() < noise.powi(4) / 2.0) * (2 * rng.i64(0..2) - 1);
    let (count, residues) = (noise.len(), noise.iter().map(residue).collect());
    let cost = |(a, b): (usize, usize)| 1 + (500.0 * (2.0 - noise[a] - noise[b])) as i64;
    let inner = grid_pairs(side).flat_map(|ends| both_ways(ends, count as i64, cost(ends)));
    let border = (0..side).flat_map(|at| [at, count - 1 - at, at * side, at * side + side - 1]);
    with_hub(
        residues,
        inner.chain(border.flat_map(|at| both_ways((at, count), count as i64, 0))).collect(),
    )
}

/// Cluster scheduling, after Isard and others' Quincy (2009): a task goes to a machine that has its
/// data, to such a rack, to any rack, or waits.
pub(super) fn cluster(tasks: usize, seed: u64) -> FlowInstance {
    const RACK: usize = 20;
    let (tasks, rng) = (tasks.max(2), &mut Rng::with_seed(seed));
    let racks = (tasks / (11 * RACK)).max(1);
    let (machines, first_rack) = (racks * RACK, tasks + racks * RACK);
    let (anywhere, sink, mut arcs) = (first_rack + racks, first_rack + racks + 1, Vec::new());
    for task in 0..tasks {
        let size = rng.i64(10..1000);
        for machine in [(); 3].map(|()| below(rng, machines)) {
            arcs.push((task, tasks + machine, (1, rng.i64(0..size))));
            arcs.push((task, first_rack + machine / RACK, (1, size + rng.i64(0..size))));
        }
        arcs.extend([(task, anywhere, (1, 3 * size)), (task, sink, (1, rng.i64(2000..6000)))]);
    }
    arcs.extend((first_rack..anywhere).map(|rack| (anywhere, rack, (10 * RACK as i64, 0))));
    for machine in 0..machines {
        let (rack, machine) = (first_rack + machine / RACK, tasks + machine);
        arcs.extend([(rack, machine, (10, 0)), (machine, sink, (10, 0))]);
    }
    with_hub((0..sink).map(|node| (node < tasks).into()).collect(), arcs)
}

//! Lays a network out with straight arcs: at given coordinates, or else by pivot scaling.
//!
//! Pivot scaling (Brandes and Pich) takes each node's hop counts to a few far-apart nodes as its
//! coordinates, and keeps the two directions in which those vary most. Its time is linear.

use std::collections::VecDeque;

use super::geometry::{Patch, Point};
use super::network::Layout;
use crate::answer::picture::ArcLook;

const PIVOTS: usize = 24;
const POWER_STEPS: usize = 100;

/// Scales `positions`, whose y grows upwards, so that their longer side is `side`.
pub(super) fn layout(positions: &[Point], side: f64) -> Layout {
    let Patch { low, high } = Patch::bounding(positions.iter().copied());
    let span = (high[0] - low[0]).max(high[1] - low[1]);
    let scaled = |length: f64| if span.is_normal() { length / span * side } else { 0.0 };
    let centres = positions.iter().map(|[x, y]| [scaled(x - low[0]), scaled(high[1] - y)]);
    Layout { centres: centres.collect(), ..Layout::default() }
}

/// Coordinates for `count` nodes, at least one, whose distances follow their hop counts.
pub(super) fn positions(count: usize, arcs: &[ArcLook]) -> Vec<Point> {
    let neighbours = neighbours(count, arcs);
    let mut nearest_pivot = vec![f64::INFINITY; count];
    let mut columns = Vec::new();
    // Starting among the well connected keeps a stray node from being the first pivot.
    let mut pivot = (0..count).max_by_key(|&node| neighbours[node].len()).unwrap_or(0);
    for _ in 0..PIVOTS {
        let hops = hops_from(pivot, &neighbours);
        for (nearest, hops) in nearest_pivot.iter_mut().zip(&hops) {
            *nearest = nearest.min(hops.map_or(0.0, f64::from));
        }
        pivot = (0..count).max_by_key(|&node| nearest_pivot[node] as u32).unwrap_or(0);
        columns.push(hops);
    }
    let is_placed: Vec<_> = columns[0].iter().map(Option::is_some).collect();
    let squares = |hops: Vec<Option<u32>>| hops.into_iter().flatten().map(|h| f64::from(h).powi(2));
    let mut placed = principal_plane(columns.into_iter().map(|c| squares(c).collect()).collect());
    let Patch { low, high } = Patch::bounding(placed.iter().copied());
    let span = (high[0] - low[0]).max(1.0);

    // Other components go in rows beneath. A nudge parts nodes with the same hop counts.
    let across = (count as f64).sqrt().ceil().max(20.0);
    let mut strays = 0.0;
    placed.reverse();
    let position = |(node, is_placed): (usize, bool)| {
        let (step, turn) = (span / across, node as f64 * 2.4);
        let Some([x, y]) = placed.pop_if(|_| is_placed) else {
            let (row, column) = (f64::floor(strays / across), strays % across);
            strays += 1.0;
            return [low[0] + column * step, low[1] - (row + 2.0) * step];
        };
        [x + 0.12 * step * turn.cos(), y + 0.12 * step * turn.sin()]
    };
    is_placed.into_iter().enumerate().map(position).collect()
}

pub(super) fn neighbours(count: usize, arcs: &[ArcLook]) -> Vec<Vec<usize>> {
    let mut neighbours = vec![Vec::new(); count];
    for arc in arcs {
        neighbours[arc.tail].push(arc.head);
        neighbours[arc.head].push(arc.tail);
    }
    neighbours
}

pub(super) fn hops_from(start: usize, neighbours: &[Vec<usize>]) -> Vec<Option<u32>> {
    let mut hops = vec![None; neighbours.len()];
    hops[start] = Some(0);
    let mut queue = VecDeque::from([(start, 0)]);
    while let Some((node, so_far)) = queue.pop_front() {
        for &next in &neighbours[node] {
            if hops[next].is_none() {
                hops[next] = Some(so_far + 1);
                queue.push_back((next, so_far + 1));
            }
        }
    }
    hops
}

/// Centres the rows and columns of a matrix, and projects each row on its two main directions.
fn principal_plane(mut columns: Vec<Vec<f64>>) -> Vec<Point> {
    let count = columns[0].len();
    for column in &mut columns {
        let mean = column.iter().sum::<f64>() / count as f64;
        column.iter_mut().for_each(|value| *value -= mean);
    }
    for row in 0..count {
        let mean = columns.iter().map(|column| column[row]).sum::<f64>() / PIVOTS as f64;
        columns.iter_mut().for_each(|column| column[row] -= mean);
    }
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let products: Vec<Vec<_>> =
        columns.iter().map(|a| columns.iter().map(|b| dot(a, b)).collect()).collect();
    let main_direction = |across: &[f64]| {
        let start = (1..=PIVOTS).map(|at| (at as f64).sin()).collect();
        (0..POWER_STEPS).fold(start, |direction: Vec<f64>, _| {
            let next: Vec<_> = products.iter().map(|row| dot(row, &direction)).collect();
            let shared = dot(&next, across);
            let next: Vec<_> = next.iter().zip(across).map(|(x, a)| x - shared * a).collect();
            let length = dot(&next, &next).sqrt().max(f64::MIN_POSITIVE);
            next.iter().map(|x| x / length).collect()
        })
    };
    let first = main_direction(&[0.0; PIVOTS]);
    let axes = [&first, &main_direction(&first)].map(|direction| {
        let along = |row: usize| columns.iter().zip(direction).map(|(c, d)| c[row] * d).sum();
        let axis: Vec<f64> = (0..count).map(along).collect();
        // The matrix holds squares of lengths, so its axes are stretched twice over.
        let stretch = dot(&axis, &axis).powf(0.25).max(f64::MIN_POSITIVE);
        axis.into_iter().map(|value| value / stretch).collect::<Vec<_>>()
    });
    (0..count).map(|row| [axes[0][row], axes[1][row]]).collect()
}

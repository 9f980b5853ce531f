//! The checker for a table of all pairs.
//!
//! Each row is tested against the steps as [`LabelTest`] says. A step that is longer than the table's
//! distance between its ends is left out: once the table is right for the other steps, that one
//! shortens nothing. Each step that remains is offered to many rows at once, in vectors of `f32`
//! bounds, and only the rows that those leave in doubt test it exactly.

use std::convert::Infallible;
use std::fmt;

use fearless_simd::{Level, dispatch};

use super::answer::Table;
use super::labels::LabelTest;
use super::steps::Steps;
use crate::graph::at_node;
use crate::list::{List, MARGIN};
use crate::violation::{Condition, Verdict, fault};

/// The rows that are tested together.
const LANES: usize = 32;

/// A step, with a lower bound on its weight.
struct Candidate {
    from: u32,
    to: u32,
    arc: u32,
    floor: f32,
}

/// Whether all finite entries are whole numbers, of which two add up exactly in `f32`.
fn is_whole(list: &List) -> bool {
    // Adding this rounds a small float to a whole number.
    const ROUNDER: f64 = 1.5 / f64::EPSILON;
    let is_whole = |x: f64| ((x.abs() < 4e6) & (x + ROUNDER - ROUNDER == x)) | (x == f64::INFINITY);
    list.is_plain() && list.floats().iter().fold(true, |all, &float| all & is_whole(float))
}

/// An `f32` that is no more than the entry that the finite `float` stands for.
#[inline]
fn floor(float: f64) -> f32 {
    const SHARE: f64 = f32::EPSILON as f64 + MARGIN;
    ((float - float.abs() * SHARE - f64::from(f32::MIN_POSITIVE)) as f32).min(f32::MAX)
}

/// The same from above, which takes infinity too.
#[inline]
fn ceiling(float: f64) -> f32 {
    -floor(-float)
}

impl Steps<'_> {
    pub(super) fn check_all_pairs(&self, table: &Table) -> Verdict {
        let (count, is_positive) = (self.graph.node_count, self.all_weights(is_positive));
        let are_whole = self.all_weights(is_whole);
        let candidates = self.undominated(table, are_whole)?;
        // By node and then by row. A node without a label has the floor NaN, and offers nothing.
        let mut floors = vec![[f32::NAN; LANES]; count];
        let mut ceilings = floors.clone();
        table.for_each_block(LANES, |first, rows| {
            let is_exact = are_whole && rows.iter().all(is_whole);
            let names: Vec<_> = (first..first + rows.len()).map(RowName).collect();
            let mut tests = Vec::with_capacity(LANES);
            floors.fill([f32::NAN; LANES]);
            for ((lane, row), name) in rows.iter().enumerate().zip(&names) {
                if row.at(first + lane).float != 0.0 {
                    let detail = "its distance to itself is not 0";
                    return fault(at_node(first + lane), Condition::Optimality, detail);
                }
                let is_start = (0..count).map(|node| node == first + lane).collect();
                tests.push(LabelTest::new(self, row, is_start, is_positive, name));
                for ((&label, low), high) in row.floats().iter().zip(&mut floors).zip(&mut ceilings) {
                    let bounds = if is_exact { [label as f32; 2] } else { [floor(label), ceiling(label)] };
                    low[lane] = if label.is_finite() { bounds[0] } else { f32::NAN };
                    high[lane] = bounds[1];
                }
            }
            let mut doubts = Vec::with_capacity(CHUNK);
            for chunk in candidates.chunks(CHUNK) {
                dispatch!(Level::new(), _simd => find_doubts(chunk, &floors, &ceilings, &mut doubts));
                for (candidate, mut lanes) in doubts.drain(..).map(|(at, lanes)| (&chunk[at as usize], lanes)) {
                    let step = self.along(candidate.arc as usize, candidate.from as usize);
                    while lanes != 0 {
                        let lane = lanes.trailing_zeros() as usize;
                        lanes &= lanes - 1;
                        tests[lane].take(step)?;
                        // Further ties at a node that is explained show nothing new.
                        if is_exact && tests[lane].explained.has_reached(step.to) {
                            ceilings[step.to][lane] = floors[step.to][lane] - 0.5;
                        }
                    }
                }
            }
            tests.into_iter().try_for_each(LabelTest::finish)
        })
    }

    /// The steps, less those of a dense graph that are surely longer than the table's distance.
    fn undominated(&self, table: &Table, are_whole: bool) -> Verdict<Vec<Candidate>> {
        let (count, mut distances) = (self.graph.node_count, Vec::new());
        if self.graph.arc_count() > count * count / 32 {
            distances.reserve(count * count);
            for row in 0..count {
                distances
                    .extend(table.row(row)?.floats().iter().map(|&distance| ceiling(distance)));
            }
        }
        let mut candidates = Vec::new();
        let Ok(()) = self.try_each_unruled(
            #[inline(always)]
            |step| {
                let floor =
                    if are_whole { step.weight.float as f32 } else { floor(step.weight.float) };
                if distances
                    .get(step.from * count + step.to)
                    .is_none_or(|&distance| floor <= distance)
                {
                    let (from, to, arc) = (step.from as u32, step.to as u32, step.arc as u32);
                    candidates.push(Candidate { from, to, arc, floor });
                }
                Ok::<_, Infallible>(())
            },
        );
        Ok(candidates)
    }
}

/// The candidates that are filtered between two rounds of exact tests.
const CHUNK: usize = 512;

/// Lists each candidate that may be tight or better in some rows, with a bit for each of those.
/// Rounding keeps order, so a rounded sum of floors that is above the head's ceiling clears a step.
#[inline(always)]
fn find_doubts(
    candidates: &[Candidate],
    floors: &[[f32; LANES]],
    ceilings: &[[f32; LANES]],
    doubts: &mut Vec<(u32, u32)>,
) {
    for (at, candidate) in (0..).zip(candidates) {
        let (tail, head) = (&floors[candidate.from as usize], &ceilings[candidate.to as usize]);
        let mut lanes = 0;
        for lane in 0..LANES {
            lanes |= u32::from(tail[lane] + candidate.floor <= head[lane]) << lane;
        }
        if lanes != 0 {
            doubts.push((at, lanes));
        }
    }
}

/// If all weights are, tight arcs form no cycle.
fn is_positive(weights: &List) -> bool {
    weights.floats().iter().fold(true, |all, &weight| all & (weight > 0.0))
}

struct RowName(usize);

impl fmt::Display for RowName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the distance in row {}", self.0)
    }
}

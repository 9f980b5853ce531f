//! The solve on rounded capacities, which does nearly all the work.

use arcwise_graph_core::machinery::{Erase, FixedPoint, sample_position, split};

use super::contraction::Contraction;
use super::{WORD_BITS, gap_in_units};
use crate::solver::instance::{Instance, Scale};
use crate::solver::problem::{Failure, Goal, Problem, Run};
use crate::solver::unbounded;
use crate::solver::words::Memory;

/// The capacities that are looked at for outliers.
const SAMPLE: usize = 256;
/// Capacities are outliers if they are this many bits above the next smaller one.
const OUTLIER_BITS: i32 = 12;
/// The bits between the other capacities and the ceiling at which outliers are capped.
const MARGIN_BITS: i32 = 20;

/// A maximum flow for the capacities in the words of `scale`.
pub(super) struct FirstRound {
    pub(super) scale: Scale,
    pub(super) flows: Vec<i64>,
    pub(super) contraction: Contraction,
    /// Whether no capacity lost digits, so that the flow is maximum as it is.
    pub(super) is_exact: bool,
}

/// `format` holds the capacities without their remainders.
pub(super) fn solve(
    memory: &mut Memory<i64>,
    problem: &Problem,
    format: FixedPoint,
    run: &mut Run,
) -> Result<FirstRound, Failure> {
    let finest = if problem.has_remainders() { -1074 } else { format.exponent() };
    let scale =
        |top: i32, bits: u32| Scale::new(format.kind(), finest.max(top - bits as i32), bits);
    let top = format.top();
    let safe = match problem.any_unlimited() {
        true => scale(top + problem.sum_bits() as i32, WORD_BITS),
        // With no more bits than a float has, no flow of this round needs a remainder.
        false => scale(top, f64::MANTISSA_DIGITS),
    };
    // Huge capacities mostly stand for no limit, and must not round all others to nothing.
    let hopeful = scale(top_without_outliers(problem, top) + MARGIN_BITS, WORD_BITS);
    if hopeful.format.exponent() < safe.format.exponent() {
        let round = solve_at(memory, problem, hopeful, finest, run)?;
        if !round.is_held_by_ceiling(problem) {
            return Ok(round);
        }
    }
    solve_at(memory, problem, safe, finest, run)
}

/// The top of the capacities below the lowest wide gap in the upper half of a sample.
fn top_without_outliers(problem: &Problem, top: i32) -> i32 {
    let capacities = problem.parts.capacities.values();
    let sample = (0..SAMPLE.min(capacities.len())).map(|index| {
        split(f64::from_scalar(capacities.get(sample_position(index, capacities.len()))))
    });
    let top_of = |(odd, exponent): (i64, i32)| Some(exponent + 1 + odd.checked_ilog2()? as i32);
    let mut tops: Vec<i32> = sample.filter_map(top_of).chain([top]).collect();
    tops.sort_unstable();
    let mut upper_half = tops[(tops.len() - 1) / 2..].windows(2);
    upper_half.find(|pair| pair[1] - pair[0] >= OUTLIER_BITS).map_or(top, |pair| pair[0])
}

fn solve_at(
    memory: &mut Memory<i64>,
    problem: &Problem,
    scale: Scale,
    finest: i32,
    run: &mut Run,
) -> Result<FirstRound, Failure> {
    let is_exact = scale.format.exponent() == finest;
    let gap = gap_in_units(problem.ends.tails.len(), is_exact);
    let mut acyclic = None;
    loop {
        let mut instance = Instance::new(problem, scale);
        let may_have_cycles = problem.any_unlimited() && acyclic.is_none();
        if let Some(flows) = acyclic.take() {
            instance.start = flows;
        }
        let (_, terminals) = memory.solve(&instance, Goal::Flow, run)?;
        let (contraction, mut flows) =
            Contraction::with_flows(memory, instance, &terminals, gap, &mut run.watch)?;
        if !(may_have_cycles && terminals.is_exceeded_by(&flows)) {
            return Ok(FirstRound { scale, flows, contraction, is_exact });
        }
        // The forests belong to the flow, so they are found again for the one without cycles.
        unbounded::cancel_cycles(problem, &mut flows, &mut run.watch)?;
        acyclic = Some(flows);
    }
}

impl FirstRound {
    /// Whether a capped capacity may be in the minimum cut that the round found.
    fn is_held_by_ceiling(&self, problem: &Problem) -> bool {
        let side = |node: u32| self.contraction.sides[node as usize];
        let mut full =
            self.flows.iter().enumerate().filter(|(_, flow)| flow.abs() == self.scale.ceiling);
        full.any(|(arc, _)| {
            let (tail, head) = (side(problem.ends.tails[arc]), side(problem.ends.heads[arc]));
            tail.is_none() || tail != head
        })
    }
}

//! From a network to its answer, by the shortest road that its numbers allow.
//!
//! Nodes with a capacity are split first. If every number then fits a word, one solve in that word
//! is the answer. If not, [`rounding`] solves on rounded capacities and repairs the flow, after
//! [`feasibility`] has dealt with any lower bounds and supplies.

use arcwise_graph_core::Statistics;
use arcwise_graph_core::machinery::{FixedPoint, Storage, Values, Watch, Word};
use arcwise_graph_core::max_flow::{Role, Side};

use super::instance::{Instance, Scale};
use super::node_splitting::Split;
use super::problem::{Failure, Goal, Problem, Run, Solved};
use super::words::{Memory, copied, sides};
use super::{feasibility, rounding, unbounded};
use crate::methods::Amount;
use crate::options::{Algorithm, Options};

/// The memory of a solver. Only the word that was used last holds any.
#[derive(Clone, Debug, Default)]
pub(super) struct Engine {
    narrow: Memory<i32>,
    wide: Memory<i64>,
    /// Whether each solve leaves its flows for the next to start from.
    is_reused: bool,
    last_flows: Option<Values>,
    pub(super) statistics: Option<Statistics<Algorithm>>,
}

impl Engine {
    pub(super) fn reusable() -> Self {
        Self { is_reused: true, ..Self::default() }
    }

    /// To be called when anything but capacities has changed.
    pub(super) fn forget_layout(&mut self) {
        (self.narrow.is_built, self.wide.is_built) = (false, false);
    }

    /// `rounding` is `Number::rounding` of the caller's type.
    pub(super) fn solve(
        &mut self,
        problem: Problem,
        rounding: fn(usize) -> f64,
        goal: Goal,
        options: &Options,
    ) -> Result<Solved, Failure> {
        self.statistics = None;
        let watch = Watch::start(&options.limits, "building the residual graph")?;
        let run = &mut Run { algorithm: options.algorithm, used: None, watch };
        let path = match goal != Goal::Feasible && problem.any_unlimited() {
            true => unbounded::unlimited_path(&problem, &mut run.watch)?,
            false => None,
        };
        let goal = if path.is_some() { Goal::Feasible } else { goal };

        let split = Split::of(&problem);
        let last_flows = self.last_flows.take();
        let (ends, parts) = split
            .as_ref()
            .map_or((problem.ends, problem.parts), |split| (&split.ends, &split.parts));
        let inner = Problem { ends, parts, start: last_flows.as_ref() };
        let corrections = feasibility::corrections(&problem, rounding, split.as_ref());
        let mut outcome = match self.solve_in_words(inner, corrections.is_empty(), goal, run) {
            Some(outcome) => outcome,
            None => feasibility::solve(inner, &corrections, goal, run, solve_residual),
        };
        self.statistics = run.used.map(|algorithm| run.watch.statistics(algorithm, 0));
        self.last_flows = match &outcome {
            Ok(solved) if self.is_reused && path.is_none() => Some(approximate(&solved.flows)),
            _ => last_flows,
        };
        if let Some(split) = split {
            outcome = split.restore(outcome);
        }
        match path {
            Some((source, arcs)) => Err(Failure::Unbounded { source, arcs, flows: outcome?.flows }),
            None => outcome,
        }
    }

    /// `None` if there are lower bounds or supplies that no word holds, or that are not `as_given`.
    fn solve_in_words(
        &mut self,
        problem: Problem,
        as_given: bool,
        goal: Goal,
        run: &mut Run,
    ) -> Option<Result<Solved, Failure>> {
        let format = problem.format();
        // No limit becomes a capacity above every finite cut.
        let sum_bits = problem.sum_bits();
        let bits = format.bits() + if problem.any_unlimited() { sum_bits + 1 } else { 0 };
        // An undirected edge puts its capacity in both slots of its pair.
        let pair_bits = bits + u32::from(!problem.parts.undirected.is_empty());
        let scale = Scale::new(format.kind(), format.exponent(), bits);
        let is_whole = as_given && !problem.has_remainders();
        let is_zero = |list| FixedPoint::of(list).bits() == 0;
        if is_whole && pair_bits <= i32::MAGNITUDE_BITS && bits + sum_bits <= i64::MAGNITUDE_BITS {
            self.wide.release();
            Some(solve_exactly(&mut self.narrow, problem, scale, goal, run))
        } else if is_whole && pair_bits <= i64::MAGNITUDE_BITS {
            self.narrow.release();
            Some(solve_exactly(&mut self.wide, problem, scale, goal, run))
        } else if goal != Goal::Feasible
            && is_zero(&problem.parts.lowers)
            && is_zero(&problem.parts.supplies)
        {
            self.narrow.release();
            Some(rounding::solve(&mut self.wide, problem, format, goal, run))
        } else {
            None
        }
    }
}

/// Solves a network without lower bounds and supplies, in memory of its own.
fn solve_residual(problem: Problem, run: &mut Run) -> Result<Solved, Failure> {
    Engine::default()
        .solve_in_words(problem, true, Goal::FlowAndCuts, run)
        .expect("a residual network has no lower bounds or supplies")
}

fn solve_exactly<C: Amount>(
    memory: &mut Memory<C>,
    problem: Problem,
    scale: Scale,
    goal: Goal,
    run: &mut Run,
) -> Result<Solved, Failure> {
    let instance = Instance::<C>::new(&problem, scale);
    let (reachable, terminals) = memory.solve(&instance, goal, run)?;
    let mut flows = Vec::new();
    if goal != Goal::Cut {
        let must_be_acyclic = !instance.supplies.is_empty();
        flows = memory.unload(instance, &terminals, &mut run.watch, |_, _| {})?;
        if problem.any_unlimited() && (must_be_acyclic || terminals.is_exceeded_by(&flows)) {
            unbounded::cancel_cycles(&problem, &mut flows, &mut run.watch)?;
        }
        let lowers = scale.words::<C>(&problem.parts.lowers);
        flows.iter_mut().zip(&*lowers).for_each(|(flow, &lower)| *flow += lower);
    }
    let roles = &problem.parts.roles;
    Ok(Solved {
        flows: scale.format.values(flows)?,
        smallest: sides(reachable.from_excesses, Side::Source, roles, Some(Role::Source)),
        largest: sides(reachable.to_deficits, Side::Sink, roles, Some(Role::Sink)),
    })
}

/// A copy without the remainders, which a start can do without.
fn approximate(flows: &Values) -> Values {
    Values::from(match flows.storage() {
        Storage::I32(all) => Storage::I32(copied(all)),
        Storage::I64(all) => Storage::I64(copied(all)),
        Storage::I128(all) => Storage::I128(copied(all)),
        Storage::F64(all) => Storage::F64(copied(all)),
    })
}

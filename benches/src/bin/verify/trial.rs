//! One instance: solved by every method, checked, spoiled, and checked again.

use std::ops::Add;
use std::time::Duration;

use anyhow::{Result, anyhow, ensure};
use arcwise_graph_core::{Cause, Limits, SolveError};
use arcwise_verify::{LpError, Violation};
use fastrand::Rng;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, to_string, to_value};

use crate::case::Case;
use crate::reference::{Claim, Figures};
use crate::spoil::spoil;

/// Larger cases take the plain solvers and the LP too long.
const THOROUGH_NODES: usize = 12;

/// A solve takes microseconds. One that never ends is stopped, which no checker confirms.
pub(crate) fn patience() -> Limits {
    Limits::default().with_time_limit(Duration::from_secs(30))
}

/// A problem read from a case, with its solvers and its checkers.
pub(crate) trait Question: Sized {
    type Answer: Serialize + DeserializeOwned;

    fn pose(case: &Case) -> Result<Self>;
    fn stored(&self) -> serde_json::Result<String>;
    /// The answer of each method in turn, with its name.
    fn answers(&self) -> impl Iterator<Item = (String, Self::Answer)>;
    fn check(&self, answer: &Self::Answer) -> Result<(), Violation>;
    /// `None` where there is no LP road.
    fn check_lp(&self, _: &Self::Answer) -> Option<Result<(), LpError>> {
        None
    }
    /// `None` for an answer that says that a total overflows.
    fn claim(&self, answer: &Self::Answer) -> Option<Claim>;
    /// What a plain exact solver finds.
    fn reference(&self) -> Claim;
    /// Whether a plain exact solver bears out what an answer says beyond its claim.
    fn is_borne_out(&self, _: &Self::Answer) -> bool {
        true
    }
    /// The answer with its totals worked out again for this problem, or one of another status.
    fn forged(&self, _: &Self::Answer, _: &mut Rng) -> Option<Self::Answer> {
        None
    }
}

/// The claim of an outcome, whose solution has `figures`.
pub(crate) fn claim_of<T, F, U>(
    outcome: &Result<T, SolveError<F, U>>,
    figures: impl FnOnce(&T) -> Figures,
) -> Option<Claim> {
    match outcome {
        Ok(solution) => Some(Claim::Optimal(figures(solution))),
        Err(SolveError::Infeasible(_)) => Some(Claim::Infeasible),
        Err(SolveError::Invalid(error)) if error.cause() == Cause::Overflow => None,
        // Any other error is rejected by the checker.
        Err(_) => Some(Claim::Unbounded),
    }
}

/// A random subset of `0..count`, and often all of it.
pub(crate) fn subset<T: From<usize>>(count: usize, rng: &mut Rng) -> Vec<T> {
    let is_whole = rng.u8(..4) == 0;
    (0..count).filter(|_| is_whole || rng.bool()).map(T::from).collect()
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Counts {
    /// Solves that ended optimal, infeasible and unbounded, each with its proof confirmed.
    pub(crate) solves: [u64; 3],
    /// Spoiled answers that the checker rejected, and those that are right all the same.
    pub(crate) rejected: u64,
    pub(crate) harmless: u64,
}

impl Add for Counts {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            solves: [0, 1, 2].map(|at| self.solves[at] + other.solves[at]),
            rejected: self.rejected + other.rejected,
            harmless: self.harmless + other.harmless,
        }
    }
}

/// What happened on one case.
pub(crate) struct Trial {
    pub(crate) is_thorough: bool,
    pub(crate) counts: Counts,
    /// The problem as the library stores it; kept only once it is asked for.
    pub(crate) stored: Option<String>,
}

impl Trial {
    pub(crate) fn new(is_thorough: bool) -> Self {
        Self { is_thorough, counts: Counts::default(), stored: None }
    }
}

/// Takes a case, and a seed for spoiling.
pub(crate) type Run = fn(&Case, u64, &mut Trial) -> Result<()>;

pub(crate) fn run<Q: Question>(case: &Case, seed: u64, trial: &mut Trial) -> Result<()> {
    let (question, rng) = (Q::pose(case)?, &mut Rng::with_seed(seed));
    if let Some(stored) = &mut trial.stored {
        *stored = question.stored()?;
    }
    let is_thorough = trial.is_thorough && case.node_count <= THOROUGH_NODES;
    let (mut truth, mut right) = (is_thorough.then(|| question.reference()), None);
    for (method, answer) in question.answers() {
        let Some(claim) = question.claim(&answer) else { continue };
        question
            .check(&answer)
            .map_err(|fault| anyhow!("the checker rejects {method}: {fault}"))?;
        if is_thorough && right.is_none() {
            let by_lp = question.check_lp(&answer).transpose();
            by_lp.map_err(|fault| anyhow!("the LP disagrees with {method}: {fault}"))?;
            ensure!(question.is_borne_out(&answer), "{method} is confirmed, but not borne out");
        }
        trial.counts.solves[claim.status()] += 1;
        let truth = truth.get_or_insert_with(|| claim.clone());
        ensure!(claim.agrees_with(truth), "{method} is confirmed, but is not {truth}: {claim}");
        right = Some(answer);
    }
    let Some((truth, right)) = truth.zip(right) else { return Ok(()) };

    for _ in 0..if is_thorough { 16 } else { 2 } {
        let Some(answer) = spoiled(&question, case, &right, rng) else { continue };
        let is_confirmed = question.check(&answer).is_ok();
        let by_lp = is_thorough && question.check_lp(&answer).is_some_and(|by_lp| by_lp.is_ok());
        if is_confirmed || by_lp {
            let is_right = question.claim(&answer).is_some_and(|claim| claim.agrees_with(&truth))
                && !(is_thorough && is_confirmed && !question.is_borne_out(&answer));
            let road = if is_confirmed { "checker" } else { "LP" };
            ensure!(is_right, "the {road} confirms {}, which is not {truth}", to_string(&answer)?);
        }
        *if is_confirmed { &mut trial.counts.harmless } else { &mut trial.counts.rejected } += 1;
    }
    Ok(())
}

/// The answer to a slightly changed problem, or the right one with a flaw in its stored form.
fn spoiled<Q: Question>(
    question: &Q,
    case: &Case,
    right: &Q::Answer,
    rng: &mut Rng,
) -> Option<Q::Answer> {
    let answer = if rng.bool() {
        Q::pose(&case.changed(rng)).ok()?.answers().next()?.1
    } else {
        let mut stored: Value = to_value(right).ok()?;
        spoil(&mut stored, rng);
        serde_json::from_value(stored).ok()?
    };
    (rng.u8(..3) > 0).then(|| question.forged(&answer, rng)).flatten().or(Some(answer))
}

//! Checks matchings.

mod checker;
mod problem;
mod questions;
mod ranking;
mod statement;

use arcwise_graph_core::transport::{Assignment, AssignmentOutcome, Matching};
use arcwise_graph_core::{ArcId, Limits, NodeId, Number};

use self::problem::{Answer, Problem};
pub use self::questions::{check_bottleneck, check_pairs, check_within};
pub use self::ranking::check_k_best;
use crate::lp::{Clock, LpError, Program};
use crate::violation::Violation;

/// Confirms an optimal matching or a crowded set, in one pass over the table. The arithmetic is
/// exact, for floats too.
///
/// # Errors
/// The first condition that fails, with the row, column or cell at fault.
pub fn check<C: Number>(
    problem: &Assignment<'_, C>,
    outcome: &AssignmentOutcome<C>,
) -> Result<(), Violation> {
    let problem = Problem::new(problem);
    problem.check(&Answer::new(&problem, outcome.as_ref())?)
}

/// [`check`] for a plain matching.
///
/// # Errors
/// As for [`check`].
pub fn check_answer<C: Number>(
    problem: &Assignment<'_, C>,
    matching: &Matching<C>,
) -> Result<(), Violation> {
    let problem = Problem::new(problem);
    problem.check(&Answer::new(&problem, Ok(matching))?)
}

/// The problem as a linear program, with a row for each row and then each column of the table, and
/// a variable for each allowed pair. For a partial problem a last row fixes the number of pairs,
/// which this function finds by solving another program.
///
/// # Errors
/// The program would be too large, or a cost function gives NaN.
pub fn to_lp<C: Number>(
    problem: &Assignment<'_, C>,
) -> Result<Program<NodeId, ArcId>, LpError<NodeId, ArcId>> {
    Problem::new(problem).to_lp()
}

/// Confirms an outcome by way of [`to_lp`]: checks it against that program, solves the program from
/// scratch, and compares status and objective. The size of a partial matching is confirmed first.
///
/// # Errors
/// The row, cell or objective that differs and by how much, or why there is no verdict.
pub fn check_lp<C: Number>(
    problem: &Assignment<'_, C>,
    outcome: &AssignmentOutcome<C>,
    limits: &Limits,
) -> Result<(), LpError<NodeId, ArcId>> {
    let (clock, problem) = (Clock::start(limits), Problem::new(problem));
    problem.check_lp(&Answer::new(&problem, outcome.as_ref())?, &clock)
}

//! Checks transportation plans, and in [`assignment`] matchings.

pub mod assignment;
mod checker;
mod mass;
mod problem;
mod ranges;
mod routes;
mod statement;
mod stored;
mod table;
#[cfg(test)]
mod tests;

use arcwise_graph_core::transport::{Plan, Route, Transport, TransportOutcome};
use arcwise_graph_core::{ArcId, Interval, Limits, NodeId, Number};

pub use self::mass::check_mass;
use self::problem::{Answer, Optimum, Problem};
use crate::lp::{Clock, LpError, Program};
use crate::residual::Range;
use crate::violation::Violation;

/// Confirms an optimal plan or a shortfall, in one pass over the table. It takes memory only for
/// the rows and columns, so it also checks costs that are never stored.
///
/// The arithmetic is exact, for floats too. See the [crate's guide](crate#floats) for masses that
/// balance only up to rounding.
///
/// # Errors
/// The first condition that fails, with the row, column or cell at fault.
///
/// ```
/// use arcwise_graph_core::transport::{Costs, Plan, PlanDraft, Transport};
/// use arcwise_verify::transportation::check;
///
/// let problem = Transport::new(Costs::dense(2, 1, &[4, 9])?, [1, 1], [1])?;
/// let ship_from = |row: usize| {
///     let mut draft = PlanDraft::default();
///     draft.routes.push((row, 0).into());
///     draft.amounts.push(1);
///     draft.unused = (0..2).map(|other| i128::from(other != row)).collect();
///     draft.row_prices = [0, 0].into_iter().collect();
///     draft.column_prices.push(4);
///     Plan::new(&problem, draft)
/// };
/// check(&problem, &Ok(ship_from(0)?))?;
/// assert!(check(&problem, &Ok(ship_from(1)?)).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn check<C: Number, A: Number>(
    problem: &Transport<'_, C, A>,
    outcome: &TransportOutcome<C, A>,
) -> Result<(), Violation> {
    let problem = Problem::new(problem);
    problem.check(&Answer::new(&problem, outcome.as_ref())?)
}

/// [`check`] for a plain plan.
///
/// # Errors
/// As for [`check`].
pub fn check_answer<C: Number, A: Number>(
    problem: &Transport<'_, C, A>,
    plan: &Plan<C, A>,
) -> Result<(), Violation> {
    let problem = Problem::new(problem);
    problem.check(&Answer::new(&problem, Ok(plan))?)
}

/// Confirms that `plan` is optimal, and stays so while any one route's cost moves within its `range`.
/// Pass `|route| ranges.range(&problem, route)` for a solver's ranges. `None` claims nothing.
///
/// A range need not be the widest, and a float end may be rounded outward. Corrected masses are held
/// as the plan has them. It stores every allowed route, and each range that the prices alone do not
/// prove takes one search.
///
/// # Errors
/// The first condition that fails, with the row, column or cell at fault.
pub fn check_cost_ranges<C: Number, A: Number>(
    problem: &Transport<'_, C, A>,
    plan: &Plan<C, A>,
    mut range: impl FnMut(Route) -> Option<Interval<C::Wide>>,
) -> Result<(), Violation> {
    let problem = Problem::new(problem);
    problem.check_ranges(&Optimum::new(&problem, plan)?, &mut |route| range(route).map(Range::of))
}

/// The problem as a linear program. Its rows say that each source ships at most its supply and
/// each destination gets its demand, and their duals are the prices. Its variables are the allowed
/// routes by row, then what passes through each transshipment point, then, where a shortage is
/// allowed, each destination's unmet demand.
///
/// Under `Shortage::Minimal` one more row fixes the total of unmet demand, which this function
/// finds by solving another program.
///
/// Where float masses are [corrected](crate#floats), a row is the range that its mass may take. If
/// a shortage is allowed too, each correction is instead a last variable, with rows for their sums.
///
/// # Errors
/// The program would be too large, or a cost function gives NaN.
pub fn to_lp<C: Number, A: Number>(
    problem: &Transport<'_, C, A>,
) -> Result<Program<NodeId, ArcId>, LpError<NodeId, ArcId>> {
    Problem::new(problem).to_lp()
}

/// Confirms an outcome by way of [`to_lp`]: checks it against that program, solves the program from
/// scratch, and compares status and objective. A minimal shortage is confirmed first, in the same way.
///
/// # Errors
/// The row, cell or objective that differs and by how much, or why there is no verdict.
pub fn check_lp<C: Number, A: Number>(
    problem: &Transport<'_, C, A>,
    outcome: &TransportOutcome<C, A>,
    limits: &Limits,
) -> Result<(), LpError<NodeId, ArcId>> {
    let (clock, problem) = (Clock::start(limits), Problem::new(problem));
    problem.check_lp(&Answer::new(&problem, outcome.as_ref())?, &clock)
}

//! The entry points for the k best assignments.

use arcwise_graph_core::Number;
use arcwise_graph_core::machinery::{Parts, Watch};
use arcwise_graph_core::transport::{Assignment, AssignmentError, Ranking};

use super::assignment::assign_with;
use crate::methods::table::Table;
use crate::options::assignment::Options;
use crate::questions::k_best::Priced;
use crate::questions::require_complete;

/// The `count` best ways to pair the whole shorter side, in order, or all if there are fewer.
/// Pairings that differ only in parallel routes are different.
///
/// ```
/// use arcwise_transportation::assignment::{Assignment, Costs, assign_k_best};
///
/// let problem = Assignment::new(Costs::dense(2, 3, &[9, 2, 7, 6, 4, 3])?);
/// let ranking = assign_k_best(&problem, 3)?;
/// assert!(ranking.pairings().iter().map(|pairing| pairing.total_cost()).eq([5, 8, 11]));
/// assert_eq!(assign_k_best(&problem, 100)?.pairings().len(), 6);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`assign`](crate::assignment::assign); the problem's coverage is partial; or the answer
/// would have more than 2^25 pairs or 2^21 pairings.
pub fn assign_k_best<C: Number>(
    problem: &Assignment<'_, C>,
    count: usize,
) -> Result<Ranking<C>, AssignmentError> {
    assign_k_best_with(problem, count, &Options::default())
}

/// [`assign_k_best`] with limits, and a choice of method for the first pairing.
///
/// # Errors
/// As there, or a limit stops the solve.
pub fn assign_k_best_with<C: Number>(
    problem: &Assignment<'_, C>,
    count: usize,
    options: &Options,
) -> Result<Ranking<C>, AssignmentError> {
    require_complete(problem.coverage(), "a ranking")?;
    let mut watch = Watch::start(&options.limits, "reading the costs")?;
    let best = assign_with(problem, options)?;
    let table = Table::new(problem.costs(), problem.sense(), &mut watch)?;
    let [rows, columns] = [best.row_prices(), best.column_prices()];
    let priced = Priced::new(table, &mut best.routes(), [rows.parts(), columns.parts()]);
    let (slots, answers) = priced.rank(count, &mut watch)?;
    let routes = answers.iter().map(|cells| priced.routes(&slots, cells));
    Ok(Ranking::new(problem, routes, rows.clone(), columns.clone())?)
}

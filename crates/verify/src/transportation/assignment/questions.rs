//! Checks matchings of a given size, under a cost limit, and of the best bottleneck.

use arcwise_graph_core::transport::{
    Assignment, AssignmentError, AssignmentOutcome, BottleneckMatching, CrowdedSet, Pairing,
};
use arcwise_graph_core::{Number, Place, SolveError};

use super::problem::{Answer, Optimum, Problem};
use crate::exact::{Exact, Scalar};
use crate::transportation::table::{Cell, signed, used_cell};
use crate::violation::{Condition, Verdict, Violation, fault, require_total};

/// Confirms the best matching of exactly `count` pairs, or that there is none, in one pass over the
/// table.
///
/// # Errors
/// The first condition that fails, with the row, column or cell at fault.
pub fn check_pairs<C: Number>(
    problem: &Assignment<'_, C>,
    count: usize,
    outcome: &AssignmentOutcome<C>,
) -> Result<(), Violation> {
    let problem = Problem { is_partial: false, ..Problem::new(problem) };
    match Answer::new(&problem, outcome.as_ref())? {
        Answer::Optimal(matching) => problem.best_of_size(&matching, count),
        Answer::Infeasible(set) if problem.most_pairs(set, None)? < count => Ok(()),
        Answer::Infeasible(_) => {
            let detail = format!("the witness leaves room for {count} pair(s)");
            fault(Place::Problem, Condition::Witness, detail)
        }
    }
}

/// Confirms a matching that saves most, where each pair saves `limit` less its cost, in one pass over
/// the table. Two that save the same can differ in their number of pairs, and so in their totals.
///
/// # Errors
/// The first condition that fails, with the row, column or cell at fault.
pub fn check_within<C: Number>(
    problem: &Assignment<'_, C>,
    limit: C::Wide,
    outcome: &AssignmentOutcome<C>,
) -> Result<(), Violation> {
    let problem = Problem { is_partial: false, ..Problem::new(problem) };
    match Answer::new(&problem, outcome.as_ref())? {
        Answer::Optimal(matching) => problem.within(&matching, Scalar::of(limit)),
        Answer::Infeasible(_) => {
            fault(Place::Problem, Condition::Witness, "no pair is required, so none can be missing")
        }
    }
}

/// Confirms a matching of the whole shorter side whose worst pair is as good as can be, or that there
/// is no such matching, in at most one pass over the table.
///
/// # Errors
/// The first condition that fails, with the row, column or cell at fault.
pub fn check_bottleneck<C: Number>(
    problem: &Assignment<'_, C>,
    outcome: &Result<BottleneckMatching<C>, AssignmentError>,
) -> Result<(), Violation> {
    let problem = Problem::new(problem);
    let Some(matching) = problem.solved(outcome)? else { return Ok(()) };
    let (pairs, _) = problem.complete(matching.pairing())?;
    problem.bottleneck(&pairs, matching.bottleneck().map(Scalar::of), matching.crowded())
}

impl Problem<'_> {
    /// The answer to a question about complete matchings, or `None` if there is proved to be none.
    pub(super) fn solved<'a, T>(
        &self,
        outcome: &'a Result<T, AssignmentError>,
    ) -> Verdict<Option<&'a T>> {
        match outcome {
            _ if self.is_partial => {
                fault(Place::Problem, Condition::Shape, "the question is not for a partial problem")
            }
            Ok(answer) => Ok(Some(answer)),
            Err(SolveError::Infeasible(set)) => self.check(&Answer::Infeasible(set)).map(|()| None),
            Err(other) => Err(Violation::no_answer(other)),
        }
    }

    /// The cells and the total of a pairing that covers the shorter side.
    pub(super) fn complete<C: Number>(&self, pairing: &Pairing<C>) -> Verdict<(Vec<Cell>, Exact)> {
        let pairs = pairing.routes().zip(pairing.pairs());
        let cells = pairs.map(|(route, ends)| used_cell(self.table, route, ends));
        let cells = cells.collect::<Verdict<Vec<_>>>()?;
        self.paired(&cells, self.shorter_side())?;
        let total = cells.iter().map(|cell| cell.cost()).sum::<Verdict<Exact>>()?;
        require_total(Scalar::of(pairing.total_cost()), &total, 0, "the pairs cost")?;
        Ok((cells, total))
    }

    /// The two highest prices add up to at least what a pair fewer would save, and to at most what
    /// one more would cost.
    fn within(&self, matching: &Optimum, limit: Scalar) -> Verdict {
        let count = matching.pairs.len();
        self.best_of_size(matching, count)?;
        let Some(limit) = limit.exact().map(|limit| signed(self.sense, limit)) else {
            return fault(Place::Problem, Condition::Shape, "the limit is not a finite number");
        };
        let [row, column] = [&matching.prices.rows, &matching.prices.columns]
            .map(|prices| prices.iter().max_by(|a, b| a.compare(*b)));
        let margin = row.zip(column).map(|(row, column)| row.exact() + &column.exact());
        let detail = match margin {
            Some(margin) if margin > limit && count > 0 => "a pair fewer may be better",
            Some(margin) if margin < limit && count < self.shorter_side() => {
                "one more pair may pay"
            }
            _ => return Ok(()),
        };
        fault(Place::Problem, Condition::Optimality, format!("by the prices, {detail}"))
    }

    fn bottleneck(&self, pairs: &[Cell], reported: Option<Scalar>, set: &CrowdedSet) -> Verdict {
        let costs = pairs.iter().map(|cell| Ok(signed(self.sense, cell.cost()?)));
        let worst = costs.collect::<Verdict<Vec<_>>>()?.into_iter().max();
        if reported.map(|x| x.exact().map(|x| signed(self.sense, x))) != worst.clone().map(Some) {
            let detail = "the bottleneck is not the cost of the worst pair";
            return fault(Place::Problem, Condition::Objective, detail);
        } else if worst.is_some() && self.most_pairs(set, worst.as_ref())? == self.shorter_side() {
            let detail = "the witness leaves room to do without so bad a pair";
            return fault(Place::Problem, Condition::Optimality, detail);
        }
        Ok(())
    }
}

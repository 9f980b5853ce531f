//! The questions of assignment.

use arcwise_graph_core::Wide;
use arcwise_transportation::Route;
use arcwise_transportation::assignment::{
    self, Assignment, AssignmentOutcome, Coverage, Matching, Options, Pairing,
};
use arcwise_verify::transportation::assignment as verify;
use pyo3::prelude::*;

use crate::answer::Answer;
use crate::arrays::{Any, List, Scalar, holds, sense};
use crate::call::Call;
use crate::failure::Fallible;
use crate::tables::{Group, Statement, Table, listed, problems_of, solve_group, terms_of};
use crate::value::{Fields, Value, fields, number, numbers, positions};

/// `arcwise._assignment.Statement`.
#[derive(FromPyObject)]
struct Terms<'py> {
    table: Table<'py>,
    maximize: bool,
    partial: bool,
}

impl Terms<'_> {
    fn problem<'a, C: Scalar>(&self, values: &'a [C]) -> Fallible<Assignment<'a, C>> {
        let coverage = if self.partial { Coverage::Partial } else { Coverage::Complete };
        let problem = Assignment::new(self.table.costs(values.into())?);
        Ok(problem.with_sense(sense(self.maximize)).with_coverage(coverage))
    }
}

fn with_assignment<C: Scalar>(
    statement: &Statement,
    check: impl FnOnce(&Assignment<'_, C>) -> Fallible + Send,
) -> Fallible {
    Python::attach(|py| {
        let terms: Terms<'_> = statement.extract(py)?;
        let values = List::of(&terms.table.values)?;
        let problem = terms.problem(&values)?;
        py.detach(|| check(&problem))
    })
}

fn pair_fields<W: Wide>(
    total_cost: W,
    pairs: impl Iterator<Item = (usize, usize)> + Clone,
    routes: impl Iterator<Item = Route>,
) -> Fields {
    fields![
        total_cost: number(total_cost),
        rows: positions(pairs.clone().map(|pair| pair.0)),
        columns: positions(pairs.map(|pair| pair.1)),
        routes: listed(routes),
    ]
}

fn pairing_fields<C: Scalar>(pairing: &Pairing<C>) -> Fields {
    pair_fields(pairing.total_cost(), pairing.pairs(), pairing.routes())
}

fn matching_fields<C: Scalar>(matching: &Matching<C>) -> Fields {
    let mut fields = pair_fields(matching.total_cost(), matching.pairs(), matching.routes());
    fields.extend(fields![
        row_prices: numbers(matching.row_prices()),
        column_prices: numbers(matching.column_prices()),
    ]);
    fields
}

fn describe_matching<C: Scalar>(
    statement: Statement,
    outcome: AssignmentOutcome<C>,
) -> Fallible<Value> {
    Answer::new(statement, outcome)
        .checked(|kept, outcome| with_assignment(kept, |p| Ok(verify::check(p, outcome)?)))
        .checked_by_lp(|kept, outcome, limits| {
            with_assignment(kept, |p| Ok(verify::check_lp(p, outcome, limits)?))
        })
        .described(matching_fields)
}

/// Answers the question of a name. `count` and `limit` are for those that take one.
fn answer<C: Scalar>(
    kept: Statement,
    problem: &Assignment<'_, C>,
    (question, count, limit): (&str, usize, C::Wide),
    options: &Options,
) -> Fallible<Value> {
    match question {
        "pairs" => Answer::new(kept, assignment::assign_pairs_with(problem, count, options))
            .checked(move |kept, outcome| {
                with_assignment(kept, |p| Ok(verify::check_pairs(p, count, outcome)?))
            })
            .described(matching_fields),
        "within" => Answer::new(kept, assignment::assign_within_with(problem, limit, options))
            .checked(move |kept, outcome| {
                with_assignment(kept, |p| Ok(verify::check_within(p, limit, outcome)?))
            })
            .described(matching_fields),
        "bottleneck" => Answer::new(kept, assignment::assign_bottleneck_with(problem, options))
            .checked(|kept, outcome| {
                with_assignment(kept, |p| Ok(verify::check_bottleneck(p, outcome)?))
            })
            .described(|found| {
                let mut fields = fields![bottleneck: found.bottleneck().map(number)];
                fields.extend(pairing_fields(found.pairing()));
                fields
            }),
        "k best" => Answer::new(kept, assignment::assign_k_best_with(problem, count, options))
            .checked(move |kept, outcome| {
                with_assignment(kept, |p| Ok(verify::check_k_best(p, count, outcome)?))
            })
            .described(|ranking| {
                let pairings =
                    ranking.pairings().iter().map(|pairing| pairing_fields(pairing).into());
                fields![pairings: Value::List(pairings.collect())]
            }),
        _ => describe_matching(kept, assignment::assign_with(problem, options)),
    }
}

/// Calls a function for the type of an assignment's costs. Singles are common enough, in tracking,
/// to be read in place.
macro_rules! for_costs {
    ($values:expr, $function:ident $arguments:tt) => {
        if holds::<f64>($values) {
            $function::<f64> $arguments
        } else if holds::<i64>($values) {
            $function::<i64> $arguments
        } else {
            $function::<f32> $arguments
        }
    };
}

/// A `limit` is an array of one cost.
#[pyfunction]
#[pyo3(signature = (call, statement, question="best", count=0, limit=None))]
pub(crate) fn assign(
    call: &Call,
    statement: &Any<'_>,
    question: &str,
    count: usize,
    limit: Option<&Any<'_>>,
) -> Fallible<Value> {
    fn solve<C: Scalar>(
        call: &Call,
        statement: &Any<'_>,
        terms: &Terms<'_>,
        (question, count, limit): (&str, usize, Option<&Any<'_>>),
    ) -> Fallible<Value> {
        let limit = limit.map(List::<C>::of).transpose()?.map_or_else(C::default, |limit| limit[0]);
        let values = List::<C>::of(&terms.table.values)?;
        let (problem, kept) = (terms.problem(&values)?, statement.clone().unbind());
        let options = Options::default().with_algorithm(call.algorithm()?);
        call.run(statement.py(), terms.table.size(), |limits| {
            answer(
                kept,
                &problem,
                (question, count, limit.widen()),
                &options.with_limits(limits.clone()),
            )
        })
    }
    let terms: Terms<'_> = statement.extract()?;
    for_costs!(&terms.table.values, solve(call, statement, &terms, (question, count, limit)))
}

#[pyfunction]
pub(crate) fn assign_many(call: &Call, group: Group<'_>) -> Fallible<Value> {
    fn solve<C: Scalar>(call: &Call, group: &Group<'_>, terms: &[Terms<'_>]) -> Fallible<Value> {
        let values = problems_of(group, |at| List::<C>::of(&terms[at].table.values))?;
        let problems = problems_of(group, |at| terms[at].problem(&values[at]))?;
        let options = Options::default().with_algorithm(call.algorithm()?);
        let solve = |limits| assignment::assign_many(&problems, &options.with_limits(limits));
        solve_group(call, group, solve, describe_matching)
    }
    let terms: Vec<Terms<'_>> = terms_of(&group)?;
    for_costs!(&terms[0].table.values, solve(call, &group, &terms))
}

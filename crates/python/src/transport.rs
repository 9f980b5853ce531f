//! The questions of transportation.

use std::borrow::Cow;

use arcwise_transportation::{
    self as solvers, CostRanges, Options, Plan, Shortage, Solver, Transport, TransportError,
};
use arcwise_verify::transportation as verify;
use pyo3::prelude::*;

use crate::answer::Answer;
use crate::arrays::{Any, Indices, List, Scalar, by_kinds, kinds_of, pairs, sense};
use crate::call::Call;
use crate::failure::{Failure, Fallible};
use crate::held::Held;
use crate::tables::{Group, Statement, Table, listed, named, problems_of, solve_group, terms_of};
use crate::value::{Fields, Value, fields, number, numbers, positions, ranges};

/// `arcwise._transport.Statement`.
#[derive(FromPyObject)]
struct Terms<'py> {
    table: Table<'py>,
    supplies: Any<'py>,
    demands: Any<'py>,
    maximize: bool,
    shortage: String,
    penalties: Any<'py>,
    /// The positions of the routes that have a capacity, and those capacities.
    capacities: (List<'py, i64>, Any<'py>),
    transshipments: (Indices<'py>, Indices<'py>),
    start: String,
}

impl Terms<'_> {
    fn problem<'a, C: Scalar, A: Scalar>(
        &self,
        values: Cow<'a, [C]>,
    ) -> Fallible<Transport<'a, C, A>> {
        let shortages = [
            ("refused", Shortage::Refused),
            ("minimal", Shortage::Minimal),
            ("priced", Shortage::Priced),
        ];
        let (supplies, demands) = (List::<A>::of(&self.supplies)?, List::<A>::of(&self.demands)?);
        let mut problem = Transport::new(self.table.costs(values)?, &*supplies, &*demands)?
            .with_sense(sense(self.maximize))
            .with_shortage(named("shortage", &self.shortage, shortages)?);
        for (column, &penalty) in List::<C>::of(&self.penalties)?.iter().enumerate() {
            problem.set_penalty(column, penalty)?;
        }
        let route_at = self.table.route_at();
        for (&at, &capacity) in self.capacities.0.iter().zip(&*List::<A>::of(&self.capacities.1)?) {
            problem.set_capacity(route_at(at as usize), capacity)?;
        }
        for (row, column) in pairs(&self.transshipments.0, &self.transshipments.1) {
            problem.add_transshipment(row, column)?;
        }
        Ok(problem)
    }

    fn options(&self, call: &Call) -> Fallible<Options> {
        let start =
            self.start.parse().map_err(|error| Failure::invalid(format!("start: {error}")))?;
        Ok(Options::default().with_algorithm(call.algorithm()?).with_start(start))
    }
}

fn with_transport<C: Scalar, A: Scalar>(
    statement: &Statement,
    check: impl FnOnce(&Transport<'_, C, A>) -> Fallible + Send,
) -> Fallible {
    Python::attach(|py| {
        let terms: Terms<'_> = statement.extract(py)?;
        let values = List::<C>::of(&terms.table.values)?;
        let problem = terms.problem(Cow::Borrowed(&values))?;
        py.detach(|| check(&problem))
    })
}

fn describe_plan<C: Scalar, A: Scalar>(
    statement: Statement,
    outcome: Result<Plan<C, A>, TransportError>,
    cost_ranges: Option<(CostRanges<C>, Value)>,
) -> Fallible<Value> {
    let (claimed, cost_ranges) = cost_ranges.unzip();
    Answer::new(statement, outcome)
        .checked(move |statement, outcome| {
            with_transport(statement, |problem| {
                Ok(match (outcome, &claimed) {
                    (Ok(plan), Some(claimed)) => {
                        verify::check_cost_ranges(problem, plan, |route| {
                            claimed.range(problem, route)
                        })
                    }
                    _ => verify::check(problem, outcome),
                }?)
            })
        })
        .checked_by_lp(|statement, outcome, limits| {
            with_transport(statement, |problem| Ok(verify::check_lp(problem, outcome, limits)?))
        })
        .described(|plan| plan_fields(plan, cost_ranges))
}

fn plan_fields<C: Scalar, A: Scalar>(plan: &Plan<C, A>, cost_ranges: Option<Value>) -> Fields {
    fields![
        total_cost: number(plan.total_cost()),
        rows: positions(plan.shipments().map(|shipment| shipment.row)),
        columns: positions(plan.shipments().map(|shipment| shipment.column)),
        routes: listed(plan.shipments().map(|shipment| shipment.route)),
        amounts: numbers(plan.amounts()),
        row_prices: numbers(plan.row_prices()),
        column_prices: numbers(plan.column_prices()),
        unused: numbers(plan.unused()),
        unmet: numbers(plan.unmet()),
        cost_ranges: cost_ranges,
    ]
}

fn solve_transport<C: Scalar, A: Scalar>(
    call: &Call,
    statement: &Any<'_>,
    terms: &Terms<'_>,
    solver: &mut Solver<'_, C, A>,
    with_ranges: bool,
) -> Fallible<Value> {
    let (kept, options) = (statement.clone().unbind(), terms.options(call)?);
    let (size, route_at) = (terms.table.size(), terms.table.route_at());
    call.run(statement.py(), size, |limits| {
        let options = options.with_limits(limits.clone());
        if !with_ranges {
            return describe_plan(kept, solver.solve_with(&options), None);
        }
        match solver.solve_with_ranges(&options) {
            Ok((plan, found)) => {
                let list = ranges((0..size).map(|at| found.range(solver.problem(), route_at(at))));
                describe_plan(kept, Ok(plan), Some((found, list)))
            }
            Err(error) => describe_plan::<C, A>(kept, Err(error), None),
        }
    })
}

#[pyfunction]
pub(crate) fn transport(call: &Call, statement: &Any<'_>, with_ranges: bool) -> Fallible<Value> {
    fn solve<C: Scalar, A: Scalar>(
        call: &Call,
        statement: &Any<'_>,
        terms: &Terms<'_>,
        with_ranges: bool,
    ) -> Fallible<Value> {
        let values = List::<C>::of(&terms.table.values)?;
        let solver = &mut Solver::new(terms.problem::<C, A>(Cow::Borrowed(&values))?);
        solve_transport(call, statement, terms, solver, with_ranges)
    }
    let terms: Terms<'_> = statement.extract()?;
    let solved = kinds_of!(
        &terms.table.values,
        &terms.supplies,
        solve(call, statement, &terms, with_ranges)
    );
    by_kinds!(solved, |value| Ok(value))
}

/// The `mass` is an array of one amount.
#[pyfunction]
pub(crate) fn transport_mass(call: &Call, statement: &Any<'_>, mass: &Any<'_>) -> Fallible<Value> {
    fn solve<C: Scalar, A: Scalar>(
        call: &Call,
        statement: &Any<'_>,
        terms: &Terms<'_>,
        mass: &Any<'_>,
    ) -> Fallible<Value> {
        let (values, mass) = (List::<C>::of(&terms.table.values)?, List::<A>::of(mass)?[0].widen());
        let problem = terms.problem::<C, A>(Cow::Borrowed(&values))?;
        let (kept, options) = (statement.clone().unbind(), terms.options(call)?);
        call.run(statement.py(), terms.table.size(), |limits| {
            let options = options.with_limits(limits.clone());
            Answer::new(kept, solvers::transport_mass_with(&problem, mass, &options))
                .checked(move |kept, outcome| {
                    with_transport(kept, |p| Ok(verify::check_mass(p, mass, outcome)?))
                })
                .described(|plan| plan_fields(plan, None))
        })
    }
    let terms: Terms<'_> = statement.extract()?;
    let solved =
        kinds_of!(&terms.table.values, &terms.supplies, solve(call, statement, &terms, mass));
    by_kinds!(solved, |value| Ok(value))
}

#[pyfunction]
pub(crate) fn transport_many(call: &Call, group: Group<'_>) -> Fallible<Value> {
    fn solve<C: Scalar, A: Scalar>(
        call: &Call,
        group: &Group<'_>,
        terms: &[Terms<'_>],
    ) -> Fallible<Value> {
        let values = problems_of(group, |at| List::<C>::of(&terms[at].table.values))?;
        let problems =
            problems_of(group, |at| terms[at].problem::<C, A>(Cow::Borrowed(&values[at])))?;
        let options = terms[0].options(call)?;
        let solve = |limits| solvers::transport_many(&problems, &options.with_limits(limits));
        solve_group(call, group, solve, |kept, outcome| describe_plan(kept, outcome, None))
    }
    let terms: Vec<Terms<'_>> = terms_of(&group)?;
    let solved = kinds_of!(&terms[0].table.values, &terms[0].supplies, solve(call, &group, &terms));
    by_kinds!(solved, |value| Ok(value))
}

/// The last solver, of whatever types, with its own copy of the costs.
#[pyclass(frozen, module = "arcwise._native")]
pub(crate) struct TransportSolver(Held<Box<dyn std::any::Any + Send + Sync>>);

#[pymethods]
impl TransportSolver {
    #[new]
    fn new() -> Self {
        Self(Held::kept(Box::new(())))
    }

    fn solve(&self, call: &Call, statement: &Any<'_>, with_ranges: bool) -> Fallible<Value> {
        fn solve<C: Scalar, A: Scalar>(
            last: &mut Box<dyn std::any::Any + Send + Sync>,
            call: &Call,
            statement: &Any<'_>,
            terms: &Terms<'_>,
            with_ranges: bool,
        ) -> Fallible<Value> {
            let problem = terms.problem(List::<C>::of(&terms.table.values)?.to_vec().into())?;
            match last.downcast_mut::<Solver<'static, C, A>>() {
                Some(solver) => *solver.problem_mut() = problem,
                None => *last = Box::new(Solver::new(problem)),
            }
            let solver = last.downcast_mut::<Solver<'static, C, A>>().expect("it was just stored");
            solve_transport(call, statement, terms, solver, with_ranges)
        }
        let (terms, last): (Terms<'_>, _) = (statement.extract()?, &mut *self.0.write()?);
        let (costs, amounts) = (&terms.table.values, &terms.supplies);
        let solved = kinds_of!(costs, amounts, solve(last, call, statement, &terms, with_ranges));
        by_kinds!(solved, |value| Ok(value))
    }
}

//! The questions on a table of costs: assignment and transportation.
//!
//! A matrix is read where it lies. An answer keeps the package's statement of its problem, and its
//! checker reads the problem from that again.

use std::borrow::Cow;

use arcwise_graph_core::Limits;
use arcwise_transportation::assignment::{self, Assignment, AssignmentOutcome, Coverage};
use arcwise_transportation::{
    self as solvers, CostRanges, Costs, Metric, Options, Plan, Route, Shortage, Solver, Transport,
    TransportError,
};
use arcwise_verify::transportation as verify;
use pyo3::prelude::*;

use crate::answer::Answer;
use crate::arrays::{Any, Indices, List, Scalar, by_kinds, holds, kinds_of, pairs, sense};
use crate::call::{BATCH, Call};
use crate::failure::{Failure, Fallible};
use crate::held::Held;
use crate::value::{Value, fields, number, numbers, positions, ranges};

/// `arcwise._costs.Table`: a matrix, unless it has `routes` or a `metric`.
#[derive(FromPyObject)]
struct Table<'py> {
    shape: (usize, usize),
    /// The cells, the costs of the routes, or all sources' coordinates and then all sinks'.
    values: Any<'py>,
    strides: (usize, usize),
    routes: Option<(Indices<'py>, Indices<'py>)>,
    metric: Option<(String, usize)>,
}

impl Table<'_> {
    fn costs<'a, C: Scalar>(&self, values: Cow<'a, [C]>) -> Fallible<Costs<'a, C>> {
        let (rows, columns) = self.shape;
        Ok(match (&self.routes, &self.metric) {
            (Some((from, to)), _) => {
                let routes =
                    pairs(from, to).zip(&*values).map(|((row, column), &c)| (row, column, c));
                Costs::sparse(rows, columns, routes)
            }
            (_, Some((name, dimensions))) => {
                let metrics = [Metric::SquaredEuclidean, Metric::Euclidean, Metric::Manhattan];
                let metric = named("metric", name, metrics.map(|metric| (metric.name(), metric)))?;
                let (sources, sinks) = values.split_at(rows * dimensions);
                Costs::points(*dimensions, sources, sinks, metric)
            }
            _ if self.strides == (columns, 1) => Costs::dense(rows, columns, values),
            _ => Costs::strided(rows, columns, self.strides.into(), values),
        }?)
    }

    /// The route of each position in an array that has the form of the costs.
    fn route_at(&self) -> impl Fn(usize) -> Route + Copy + Send + use<> {
        let (is_listed, columns) = (self.routes.is_some(), self.shape.1);
        move |at| {
            if is_listed { Route::Listed(at) } else { Route::Cell(at / columns, at % columns) }
        }
    }

    fn size(&self) -> usize {
        self.routes
            .as_ref()
            .map_or(self.shape.0.saturating_mul(self.shape.1), |(rows, _)| rows.len())
    }
}

fn named<T, const N: usize>(what: &str, name: &str, choices: [(&str, T); N]) -> Fallible<T> {
    let names = choices.each_ref().map(|choice| choice.0);
    let found = choices.into_iter().find(|choice| choice.0 == name).map(|choice| choice.1);
    found.ok_or_else(|| {
        Failure::invalid(format!("{what}: {name:?} is not one of {}", names.join(", ")))
    })
}

fn listed(routes: impl Iterator<Item = Route>) -> Value {
    positions(routes.map(|route| if let Route::Listed(at) = route { Some(at) } else { None }))
}

/// The package's statement of a problem.
type Statement = Py<PyAny>;

/// `arcwise._assignment.Statement`.
#[derive(FromPyObject)]
struct AssignmentTerms<'py> {
    table: Table<'py>,
    maximize: bool,
    partial: bool,
}

impl AssignmentTerms<'_> {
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
        let terms: AssignmentTerms<'_> = statement.extract(py)?;
        let values = List::of(&terms.table.values)?;
        let problem = terms.problem(&values)?;
        py.detach(|| check(&problem))
    })
}

fn describe_matching<C: Scalar>(
    statement: Statement,
    outcome: AssignmentOutcome<C>,
) -> Fallible<Value> {
    Answer::new(statement, outcome)
        .checked(|statement, outcome| {
            with_assignment(statement, |problem| Ok(verify::assignment::check(problem, outcome)?))
        })
        .checked_by_lp(|statement, outcome, limits| {
            with_assignment(statement, |problem| {
                Ok(verify::assignment::check_lp(problem, outcome, limits)?)
            })
        })
        .described(|matching| {
            fields![
                total_cost: number(matching.total_cost()),
                rows: positions(matching.pairs().map(|pair| pair.0)),
                columns: positions(matching.pairs().map(|pair| pair.1)),
                routes: listed(matching.routes()),
                row_prices: numbers(matching.row_prices()),
                column_prices: numbers(matching.column_prices()),
            ]
        })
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

#[pyfunction]
pub(crate) fn assign(call: &Call, statement: &Any<'_>) -> Fallible<Value> {
    fn solve<C: Scalar>(
        call: &Call,
        statement: &Any<'_>,
        terms: &AssignmentTerms<'_>,
    ) -> Fallible<Value> {
        let values = List::<C>::of(&terms.table.values)?;
        let (problem, kept) = (terms.problem(&values)?, statement.clone().unbind());
        let options = assignment::Options::default().with_algorithm(call.algorithm()?);
        call.run(statement.py(), terms.table.size(), |limits| {
            describe_matching(
                kept,
                assignment::assign_with(&problem, &options.with_limits(limits.clone())),
            )
        })
    }
    let terms: AssignmentTerms<'_> = statement.extract()?;
    for_costs!(&terms.table.values, solve(call, statement, &terms))
}

/// Some problems of a batch, each with its place in that. There is at least one, and all have the
/// same number types.
type Group<'py> = Vec<(usize, Any<'py>)>;

fn terms_of<'py, T: FromPyObjectOwned<'py, Error = PyErr>>(group: &Group<'py>) -> PyResult<Vec<T>> {
    group.iter().map(|(_, statement)| statement.extract()).collect()
}

/// Makes each problem, and names the one that is refused.
fn problems_of<P>(group: &Group<'_>, problem: impl Fn(usize) -> Fallible<P>) -> Fallible<Vec<P>> {
    let placed = |(at, (place, statement)): (usize, &(usize, Any<'_>))| {
        problem(at).map_err(|Failure(error)| {
            Failure::invalid(format!("problem {place}: {}", error.value(statement.py())))
        })
    };
    group.iter().enumerate().map(placed).collect()
}

/// The outcomes, with an exception in place of each that is no solution.
fn solve_group<T>(
    call: &Call,
    group: &Group<'_>,
    solve: impl FnOnce(Limits) -> Vec<T> + Send,
    describe: fn(Statement, T) -> Fallible<Value>,
) -> Fallible<Value> {
    let kept: Vec<_> = group.iter().map(|(_, statement)| statement.clone().unbind()).collect();
    call.run(group[0].1.py(), BATCH, |limits| {
        let outcomes = kept.into_iter().zip(solve(limits.clone()));
        let values =
            outcomes.map(|(kept, outcome)| describe(kept, outcome).unwrap_or_else(Value::Error));
        Ok(Value::List(values.collect()))
    })
}

#[pyfunction]
pub(crate) fn assign_many(call: &Call, group: Group<'_>) -> Fallible<Value> {
    fn solve<C: Scalar>(
        call: &Call,
        group: &Group<'_>,
        terms: &[AssignmentTerms<'_>],
    ) -> Fallible<Value> {
        let values = problems_of(group, |at| List::<C>::of(&terms[at].table.values))?;
        let problems = problems_of(group, |at| terms[at].problem(&values[at]))?;
        let options = assignment::Options::default().with_algorithm(call.algorithm()?);
        let solve = |limits| assignment::assign_many(&problems, &options.with_limits(limits));
        solve_group(call, group, solve, describe_matching)
    }
    let terms: Vec<AssignmentTerms<'_>> = terms_of(&group)?;
    for_costs!(&terms[0].table.values, solve(call, &group, &terms))
}

/// `arcwise._transport.Statement`.
#[derive(FromPyObject)]
struct TransportTerms<'py> {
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

impl TransportTerms<'_> {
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
        let terms: TransportTerms<'_> = statement.extract(py)?;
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
        .described(|plan| {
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
        })
}

fn solve_transport<C: Scalar, A: Scalar>(
    call: &Call,
    statement: &Any<'_>,
    terms: &TransportTerms<'_>,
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
        terms: &TransportTerms<'_>,
        with_ranges: bool,
    ) -> Fallible<Value> {
        let values = List::<C>::of(&terms.table.values)?;
        let solver = &mut Solver::new(terms.problem::<C, A>(Cow::Borrowed(&values))?);
        solve_transport(call, statement, terms, solver, with_ranges)
    }
    let terms: TransportTerms<'_> = statement.extract()?;
    let solved = kinds_of!(
        &terms.table.values,
        &terms.supplies,
        solve(call, statement, &terms, with_ranges)
    );
    by_kinds!(solved, |value| Ok(value))
}

#[pyfunction]
pub(crate) fn transport_many(call: &Call, group: Group<'_>) -> Fallible<Value> {
    fn solve<C: Scalar, A: Scalar>(
        call: &Call,
        group: &Group<'_>,
        terms: &[TransportTerms<'_>],
    ) -> Fallible<Value> {
        let values = problems_of(group, |at| List::<C>::of(&terms[at].table.values))?;
        let problems =
            problems_of(group, |at| terms[at].problem::<C, A>(Cow::Borrowed(&values[at])))?;
        let options = terms[0].options(call)?;
        let solve = |limits| solvers::transport_many(&problems, &options.with_limits(limits));
        solve_group(call, group, solve, |kept, outcome| describe_plan(kept, outcome, None))
    }
    let terms: Vec<TransportTerms<'_>> = terms_of(&group)?;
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
            terms: &TransportTerms<'_>,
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
        let (terms, last): (TransportTerms<'_>, _) = (statement.extract()?, &mut *self.0.write()?);
        let (costs, amounts) = (&terms.table.values, &terms.supplies);
        let solved = kinds_of!(costs, amounts, solve(last, call, statement, &terms, with_ranges));
        by_kinds!(solved, |value| Ok(value))
    }
}

//! What assignment and transportation share: their tables of costs, and their batches.
//!
//! A matrix is read where it lies. An answer keeps the package's statement of its problem, and its
//! checker reads the problem from that again.

use std::borrow::Cow;

use arcwise_graph_core::Limits;
use arcwise_transportation::{Costs, Metric, Route};
use pyo3::prelude::*;

use crate::arrays::{Any, Indices, Scalar, pairs};
use crate::call::{BATCH, Call};
use crate::failure::{Failure, Fallible};
use crate::value::{Value, positions};

/// `arcwise._costs.Table`: a matrix, unless it has `routes` or a `metric`.
#[derive(FromPyObject)]
pub(crate) struct Table<'py> {
    shape: (usize, usize),
    /// The cells, the costs of the routes, or all sources' coordinates and then all sinks'.
    pub(crate) values: Any<'py>,
    strides: (usize, usize),
    routes: Option<(Indices<'py>, Indices<'py>)>,
    metric: Option<(String, usize)>,
}

impl Table<'_> {
    pub(crate) fn costs<'a, C: Scalar>(&self, values: Cow<'a, [C]>) -> Fallible<Costs<'a, C>> {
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
    pub(crate) fn route_at(&self) -> impl Fn(usize) -> Route + Copy + Send + use<> {
        let (is_listed, columns) = (self.routes.is_some(), self.shape.1);
        move |at| {
            if is_listed { Route::Listed(at) } else { Route::Cell(at / columns, at % columns) }
        }
    }

    pub(crate) fn size(&self) -> usize {
        self.routes
            .as_ref()
            .map_or(self.shape.0.saturating_mul(self.shape.1), |(rows, _)| rows.len())
    }
}

pub(crate) fn named<T, const N: usize>(
    what: &str,
    name: &str,
    choices: [(&str, T); N],
) -> Fallible<T> {
    let names = choices.each_ref().map(|choice| choice.0);
    let found = choices.into_iter().find(|choice| choice.0 == name).map(|choice| choice.1);
    found.ok_or_else(|| {
        Failure::invalid(format!("{what}: {name:?} is not one of {}", names.join(", ")))
    })
}

/// The positions of routes in their list, or none if they are cells.
pub(crate) fn listed(routes: impl Iterator<Item = Route>) -> Value {
    let position = |route| if let Route::Listed(at) = route { Some(at) } else { None };
    routes.map(position).collect::<Option<Vec<_>>>().map(positions).into()
}

/// The package's statement of a problem.
pub(crate) type Statement = Py<PyAny>;

/// Some problems of a batch, each with its place in that. There is at least one, and all have the
/// same number types.
pub(crate) type Group<'py> = Vec<(usize, Any<'py>)>;

pub(crate) fn terms_of<'py, T: FromPyObjectOwned<'py, Error = PyErr>>(
    group: &Group<'py>,
) -> PyResult<Vec<T>> {
    group.iter().map(|(_, statement)| statement.extract()).collect()
}

/// Makes each problem, and names the one that is refused.
pub(crate) fn problems_of<P>(
    group: &Group<'_>,
    problem: impl Fn(usize) -> Fallible<P>,
) -> Fallible<Vec<P>> {
    let placed = |(at, (place, statement)): (usize, &(usize, Any<'_>))| {
        problem(at).map_err(|Failure(error)| {
            Failure::invalid(format!("problem {place}: {}", error.value(statement.py())))
        })
    };
    group.iter().enumerate().map(placed).collect()
}

/// The outcomes, with an exception in place of each that is no solution.
pub(crate) fn solve_group<T>(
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

//! The serialized forms of the two problems. Reading one repeats every input check, and costs that
//! came from a function come back as a matrix.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error, ser};

use super::{Assignment, Costs, Coverage, Form, Metric, Route, Sense, Shortage, Transport};
use crate::base::{Erase, FormatVersion, Kind, Scalar, finite, restore};
use crate::{InputError, Number, Place};

/// `None` is a forbidden route.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "snake_case")]
enum StoredCosts<W> {
    Dense { rows: usize, columns: usize, cells: Vec<Option<W>> },
    Sparse { rows: usize, columns: usize, routes: Vec<(usize, usize, Option<W>)> },
    Points { metric: Metric, dimensions: usize, sources: Vec<W>, sinks: Vec<W> },
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredTransport<C, A> {
    format_version: FormatVersion,
    sense: Sense,
    shortage: Shortage,
    costs: StoredCosts<C>,
    supplies: Vec<A>,
    demands: Vec<A>,
    #[serde(default = "Vec::new")]
    penalties: Vec<(usize, C)>,
    #[serde(default = "Vec::new")]
    capacities: Vec<(Route, A)>,
    #[serde(default)]
    transshipments: Vec<(usize, usize)>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredAssignment<C> {
    format_version: FormatVersion,
    sense: Sense,
    coverage: Coverage,
    costs: StoredCosts<C>,
}

fn store<C: Number>(costs: &Costs<'_, C>) -> Result<StoredCosts<C::Wide>, InputError> {
    let (rows, columns) = (costs.rows(), costs.columns());
    Ok(match costs.form() {
        Form::Sparse(count) => {
            let located = (0..count).filter_map(|at| costs.locate(Route::Listed(at)));
            let routes = located.map(|(route, row, column)| (row, column, costs.cost(route)));
            StoredCosts::Sparse { rows, columns, routes: routes.collect() }
        }
        Form::Points(clouds) => {
            let wide = |x: f64| match C::Wide::KIND {
                Kind::Int => C::Wide::from_scalar(Scalar::Int(x as i128)),
                Kind::Float => C::Wide::from_scalar(Scalar::Float(x)),
            };
            let source = |at: usize| clouds.axes().map(move |axis| wide(axis.0[at]));
            let sink = |at: usize| clouds.axes().map(move |axis| wide(axis.1[at]));
            StoredCosts::Points {
                metric: clouds.metric(),
                dimensions: clouds.axes().len(),
                sources: (0..rows).flat_map(source).collect(),
                sinks: (0..columns).flat_map(sink).collect(),
            }
        }
        _ => {
            // A function's NaN must not come back as a forbidden route.
            let cell = |(row, column)| {
                let checked = |cost| finite(cost, "cost", Place::Cell(row, column)).map(|_| cost);
                costs.cost((row, column)).map(checked).transpose()
            };
            let cells = (0..rows * columns).map(|at| cell((at / columns, at % columns)));
            StoredCosts::Dense { rows, columns, cells: cells.collect::<Result<_, InputError>>()? }
        }
    })
}

fn restore_all<N: Number>(
    values: impl IntoIterator<Item = N::Wide>,
    place: impl Fn(usize) -> Place,
) -> Result<Vec<N>, InputError> {
    values.into_iter().enumerate().map(|(at, value)| restore(value, place(at))).collect()
}

fn rebuild<'a, C: Number>(stored: StoredCosts<C::Wide>) -> Result<Costs<'a, C>, InputError> {
    match stored {
        StoredCosts::Dense { rows, columns, cells } => {
            let (row, column) = (|at| at / columns.max(1), |at| at % columns.max(1));
            let values = cells.iter().map(|cell| cell.unwrap_or_default());
            let values = restore_all::<C>(values, |at| Place::Cell(row(at), column(at)))?;
            let mut costs = Costs::dense(rows, columns, values)?;
            for at in (0..cells.len()).filter(|&at| cells[at].is_none()) {
                costs.forbid((row(at), column(at)))?;
            }
            Ok(costs)
        }
        StoredCosts::Sparse { rows, columns, routes } => {
            let values = routes.iter().map(|route| route.2.unwrap_or_default());
            let values = restore_all(values, |at| Place::Cell(routes[at].0, routes[at].1))?;
            let listed = routes.iter().zip(values).map(|(route, cost)| (route.0, route.1, cost));
            let mut costs = Costs::sparse(rows, columns, listed)?;
            for at in (0..routes.len()).filter(|&at| routes[at].2.is_none()) {
                costs.forbid(Route::Listed(at))?;
            }
            Ok(costs)
        }
        StoredCosts::Points { metric, dimensions, sources, sinks } => {
            let sources = restore_all(sources, |at| Place::Row(at / dimensions.max(1)))?;
            let sinks = restore_all(sinks, |at| Place::Column(at / dimensions.max(1)))?;
            Costs::points(dimensions, &sources, &sinks, metric)
        }
    }
}

fn rebuild_transport<'a, C: Number, A: Number>(
    stored: StoredTransport<C::Wide, A::Wide>,
) -> Result<Transport<'a, C, A>, InputError> {
    let supplies = restore_all(stored.supplies, Place::Row)?;
    let demands = restore_all(stored.demands, Place::Column)?;
    let mut problem = Transport::new(rebuild(stored.costs)?, supplies, demands)?;
    for (column, penalty) in stored.penalties {
        problem.set_penalty(column, restore(penalty, Place::Column(column))?)?;
    }
    for (route, limit) in stored.capacities {
        let (route, row, column) = problem.costs().require(route)?;
        problem.set_capacity(route, restore::<A>(limit, Place::Cell(row, column))?)?;
    }
    for (row, column) in stored.transshipments {
        problem.add_transshipment(row, column)?;
    }
    Ok(problem.with_sense(stored.sense).with_shortage(stored.shortage))
}

impl<C: Number, A: Number> Serialize for Transport<'_, C, A> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let penalties = self.penalties().enumerate().filter(|entry| entry.1 != C::default());
        StoredTransport {
            format_version: FormatVersion,
            sense: self.sense(),
            shortage: self.shortage(),
            costs: store(self.costs()).map_err(ser::Error::custom)?,
            supplies: self.supplies().iter().map(|supply| supply.widen()).collect(),
            demands: self.demands().iter().map(|demand| demand.widen()).collect(),
            penalties: penalties.map(|(column, penalty)| (column, penalty.widen())).collect(),
            capacities: self.capacities().map(|(route, limit)| (route, limit.widen())).collect(),
            transshipments: self.transshipments().collect(),
        }
        .serialize(serializer)
    }
}

impl<'de, C: Number, A: Number> Deserialize<'de> for Transport<'_, C, A> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        rebuild_transport(StoredTransport::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}

impl<C: Number> Serialize for Assignment<'_, C> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        StoredAssignment {
            format_version: FormatVersion,
            sense: self.sense(),
            coverage: self.coverage(),
            costs: store(self.costs()).map_err(ser::Error::custom)?,
        }
        .serialize(serializer)
    }
}

impl<'de, C: Number> Deserialize<'de> for Assignment<'_, C> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = StoredAssignment::deserialize(deserializer)?;
        let costs = rebuild(stored.costs).map_err(D::Error::custom)?;
        Ok(Self::new(costs).with_sense(stored.sense).with_coverage(stored.coverage))
    }
}

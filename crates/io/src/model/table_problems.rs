//! Builds transportation and assignment problems from a table of costs.

use std::mem::take;

use arcwise_graph_core::machinery::Storage;
use arcwise_graph_core::transport::{Assignment, Costs, Metric, Route, Transport};

use super::scale::{Group, ProblemNumber, is_rounded_balance, stay_exact};
use super::{Cells, CostTable, Numbers, Places, Points};
use crate::decimal::{Decimal, Value};
use crate::error::Result;
use crate::{AnyAssignment, AnyTransport, Tabular, Terms};

type AnyCosts = Tabular<Costs<'static, i32>, Costs<'static, i64>, Costs<'static, f64>>;

impl Points {
    /// The power to which distances raise the scale of the coordinates.
    fn degree(&self) -> u32 {
        if self.metric == Metric::SquaredEuclidean { 2 } else { 1 }
    }

    /// Brings the coordinates to a scale that gives distances at least `places`, or to floats.
    pub(crate) fn align(&mut self, places: u32) {
        let (degree, metric, dimensions) = (self.degree(), self.metric, self.dimensions as u128);
        let mut lists = self.coordinates.each_mut();
        let group = Group(&mut lists).align(places.div_ceil(degree));
        let (whole, largest) = (group.places() == 0, lists[0].largest().max(lists[1].largest()));
        // Scaling is not worth distances that floats no longer hold exactly: those are slow.
        let size = if whole {
            largest
        } else {
            largest.saturating_pow(degree).saturating_mul(4 * dimensions)
        };
        if metric == Metric::Euclidean || size > 1 << 52 {
            Group(&mut lists).make_float();
        }
    }

    /// The distance that the solver will use, once the points are aligned.
    pub(crate) fn distance(&self, row: usize, column: usize) -> Value {
        let [sources, sinks] = &self.coordinates;
        let axes = (0..self.dimensions)
            .map(|axis| (row * self.dimensions + axis, column * self.dimensions + axis));
        if sources.is_float() {
            return Value::Float(
                self.metric.length(axes.map(|(a, b)| sources.float(a) - sinks.float(b))),
            );
        }
        let terms =
            axes.map(|(a, b)| (sources.integer(a) - sinks.integer(b)).abs().pow(self.degree()));
        Value::Exact(Decimal::new(terms.sum(), sources.places() * self.degree()))
    }

    fn costs<C: ProblemNumber>(&self) -> Result<Costs<'static, C>> {
        let [sources, sinks] = self.coordinates.each_ref().map(C::all);
        Ok(Costs::points(self.dimensions, &sources, &sinks, self.metric)?)
    }
}

impl CostTable {
    pub(crate) fn into_assignment(mut self, least: Places) -> Result<(AnyAssignment, Terms)> {
        let (costs, places) = self.costs(least)?;
        let problem = match costs {
            Tabular::Narrow(costs) => Tabular::Narrow(Assignment::new(costs)),
            Tabular::Exact(costs) => Tabular::Exact(Assignment::new(costs)),
            Tabular::Float(costs) => Tabular::Float(Assignment::new(costs)),
        };
        Ok((problem, self.into_terms(places)))
    }

    pub(crate) fn into_transportation(mut self, least: Places) -> Result<(AnyTransport, Terms)> {
        let amounts = self.supplies.iter().chain(self.demands.iter().map(|demand| -demand));
        if is_rounded_balance(amounts) {
            self.supplies.make_float();
        }
        let (costs, places) = self.costs(least)?;
        let problem = match costs {
            Tabular::Narrow(costs) => Tabular::Narrow(self.transport(costs)?),
            Tabular::Exact(costs) => Tabular::Exact(self.transport(costs)?),
            Tabular::Float(costs) => Tabular::Float(self.transport(costs)?),
        };
        Ok((problem, self.into_terms(places)))
    }

    fn into_terms(self, Places { cost, amount }: Places) -> Terms {
        let (names, column_names) = (self.rows, self.columns);
        Terms { names, column_names, cost_places: cost, amount_places: amount, ..Terms::default() }
    }

    /// Settles all scales, and tells whether the problem stays in integers.
    fn align(&mut self, least: Places) -> (bool, Places) {
        let (mut no_capacities, mut sample) = (Numbers::default(), Numbers::default());
        let count = self.rows.len() + self.columns.len();
        let mut cost_places = least.cost.max(self.penalties.places());
        let (cells, capacities) = match &mut self.cells {
            Cells::Dense(cells) => (cells, &mut no_capacities),
            Cells::Sparse(routes) => (&mut routes.costs, &mut routes.capacities),
            Cells::Points(points) => {
                // One coordinate stands in for the distances, which are not stored.
                points.align(cost_places);
                cost_places = points.coordinates[0].places() * points.degree();
                sample.push(if points.coordinates[0].is_float() {
                    Value::Float(0.0)
                } else {
                    Value::ZERO
                });
                (&mut sample, &mut no_capacities)
            }
        };
        cells.fit_words();
        self.penalties.fit_words();
        let costs = &mut [cells, &mut self.penalties];
        let amounts = &mut [&mut self.supplies, &mut self.demands, capacities];
        let (mut costs, mut amounts) =
            (Group(costs).align(cost_places), Group(amounts).align(least.amount));
        let exact = stay_exact(&mut costs, &mut amounts, count);
        let (places, unscaled) =
            (Places { cost: costs.places(), amount: amounts.places() }, costs.is_float());
        if let Cells::Points(points) = &mut self.cells
            && unscaled
        {
            points.coordinates.iter_mut().for_each(Numbers::make_float);
        }
        (exact, places)
    }

    fn costs(&mut self, least: Places) -> Result<(AnyCosts, Places)> {
        let (exact, places) = self.align(least);
        let shape = (self.rows.len(), self.columns.len());
        // Penalties share the type of the costs, and the caller may bring more of them.
        let narrow = self.penalties.width() == 4;
        let costs = match &mut self.cells {
            Cells::Points(points) if exact => Tabular::Exact(points.costs()?),
            Cells::Points(points) => Tabular::Float(points.costs()?),
            Cells::Sparse(routes) if exact => {
                Tabular::Exact(sparse(shape, &routes.ends, &routes.costs)?)
            }
            Cells::Sparse(routes) => Tabular::Float(sparse(shape, &routes.ends, &routes.costs)?),
            Cells::Dense(cells) => match take(cells).into_parts() {
                (Storage::I32(list), banned) if exact && narrow => {
                    Tabular::Narrow(dense(shape, list, &banned)?)
                }
                (Storage::I64(list), banned) if exact => {
                    Tabular::Exact(dense(shape, list, &banned)?)
                }
                (Storage::F64(list), banned) => Tabular::Float(dense(shape, list, &banned)?),
                (store, banned) if exact => {
                    Tabular::Exact(dense(shape, ProblemNumber::all(&store.into()), &banned)?)
                }
                (store, banned) => {
                    Tabular::Float(dense(shape, ProblemNumber::all(&store.into()), &banned)?)
                }
            },
        };
        Ok((costs, places))
    }

    fn transport<C: ProblemNumber, A: ProblemNumber>(
        &self,
        costs: Costs<'static, C>,
    ) -> Result<Transport<'static, C, A>> {
        let mut problem = Transport::new(costs, A::all(&self.supplies), A::all(&self.demands))?;
        for (column, penalty) in C::all(&self.penalties).into_iter().enumerate() {
            problem.set_penalty(column, penalty)?;
        }
        for &(row, column) in &self.transshipments {
            problem.add_transshipment(row as usize, column as usize)?;
        }
        if let Cells::Sparse(routes) = &self.cells {
            for at in 0..routes.capacities.len() {
                problem.set_capacity(Route::Listed(at), A::finite_at(&routes.capacities, at))?;
            }
        }
        Ok(problem)
    }
}

fn dense<C: ProblemNumber>(
    (rows, columns): (usize, usize),
    cells: Vec<C>,
    forbidden: &[bool],
) -> Result<Costs<'static, C>> {
    let mut costs = Costs::dense(rows, columns, cells)?;
    for (at, _) in forbidden.iter().enumerate().filter(|&(_, &forbidden)| forbidden) {
        costs.forbid((at / columns, at % columns))?;
    }
    Ok(costs)
}

fn sparse<C: ProblemNumber>(
    (rows, columns): (usize, usize),
    ends: &[(u32, u32)],
    costs: &Numbers,
) -> Result<Costs<'static, C>> {
    let routes = ends.iter().enumerate();
    let routes =
        routes.map(|(at, &(row, column))| (row as usize, column as usize, C::at(costs, at)));
    Ok(Costs::sparse(rows, columns, routes)?)
}

//! The transportation problem.

use std::collections::BTreeMap;

use super::{Costs, Route};
use crate::base::{capacity, finite, require_length};
use crate::{Cause, InputError, Number, Place, Sense};

/// When demand may go unmet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Shortage {
    /// Never: a shortage makes the problem infeasible.
    #[default]
    Refused,
    /// Only as much as cannot be delivered. Costs and penalties decide who goes short.
    Minimal,
    /// Whenever paying the destination's penalty is better than delivering.
    Priced,
}

/// A transportation problem with costs `C` and amounts `A`: meet each column's demand from the
/// rows' supplies at the best total. Surplus supply stays at its source.
///
/// Float masses that were divided by their sum balance: where a connected part of the table is
/// short only by rounding, its supplies are raised or its demands lowered by exactly that shortage
/// in all, each by at most the share [`Transport::rounding`] of its size, wherever that costs
/// least.
///
/// Every method that changes the problem checks its arguments, and changes nothing on an error.
#[derive(Clone, Debug)]
pub struct Transport<'a, C: Number, A> {
    costs: Costs<'a, C>,
    supplies: Vec<A>,
    demands: Vec<A>,
    sense: Sense,
    shortage: Shortage,
    /// Empty until one is set.
    penalties: Vec<C>,
    capacities: BTreeMap<Route, A>,
    /// The column of each row that is a transshipment point, and the reverse.
    points: [BTreeMap<usize, usize>; 2],
}

fn not_negative<N: Number>(value: N, what: &str, place: Place) -> Result<N, InputError> {
    finite(value, what, place)?;
    if value < N::default() {
        let detail = format!("the {what} is {value}, which is negative");
        return Err(InputError::new(place, Cause::Negative, detail));
    }
    Ok(value)
}

/// Refuses a row or column past `count`.
pub(super) fn require_line(index: usize, count: usize, place: Place) -> Result<(), InputError> {
    if index < count {
        return Ok(());
    }
    let detail = format!("the problem has only {count}, numbered from 0");
    Err(InputError::new(place, Cause::UnknownId, detail))
}

impl<'a, C: Number, A: Number> Transport<'a, C, A> {
    /// A problem with a supply for each row and a demand for each column.
    ///
    /// # Errors
    /// A list has the wrong length, or an amount is negative or not finite.
    pub fn new(
        costs: Costs<'a, C>,
        supplies: impl Into<Vec<A>>,
        demands: impl Into<Vec<A>>,
    ) -> Result<Self, InputError> {
        let (supplies, demands) = (supplies.into(), demands.into());
        require_length("supplies", supplies.len(), costs.rows())?;
        require_length("demands", demands.len(), costs.columns())?;
        for (row, &supply) in supplies.iter().enumerate() {
            not_negative(supply, "supply", Place::Row(row))?;
        }
        for (column, &demand) in demands.iter().enumerate() {
            not_negative(demand, "demand", Place::Column(column))?;
        }
        Ok(Self {
            costs,
            supplies,
            demands,
            sense: Sense::default(),
            shortage: Shortage::default(),
            penalties: Vec::new(),
            capacities: BTreeMap::new(),
            points: Default::default(),
        })
    }

    /// Sets whether to minimize or maximize.
    #[must_use]
    pub fn with_sense(self, sense: Sense) -> Self {
        Self { sense, ..self }
    }

    /// Sets when demand may go unmet.
    #[must_use]
    pub fn with_shortage(self, shortage: Shortage) -> Self {
        Self { shortage, ..self }
    }

    /// Replaces a row's supply.
    ///
    /// # Errors
    /// There is no such row, or the supply is negative or not finite.
    pub fn set_supply(&mut self, row: usize, supply: A) -> Result<(), InputError> {
        require_line(row, self.supplies.len(), Place::Row(row))?;
        self.supplies[row] = not_negative(supply, "supply", Place::Row(row))?;
        Ok(())
    }

    /// Replaces a column's demand.
    ///
    /// # Errors
    /// There is no such column, or the demand is negative or not finite.
    pub fn set_demand(&mut self, column: usize, demand: A) -> Result<(), InputError> {
        require_line(column, self.demands.len(), Place::Column(column))?;
        self.demands[column] = not_negative(demand, "demand", Place::Column(column))?;
        Ok(())
    }

    /// Sets what each unmet unit of a column's demand adds to the cost, or takes from the profit.
    /// It starts at 0, and counts only where [`with_shortage`](Self::with_shortage) allows one.
    ///
    /// # Errors
    /// There is no such column, or the penalty is negative or not finite.
    pub fn set_penalty(&mut self, column: usize, penalty: C) -> Result<(), InputError> {
        require_line(column, self.demands.len(), Place::Column(column))?;
        not_negative(penalty, "penalty", Place::Column(column))?;
        self.penalties.resize(self.demands.len(), C::default());
        self.penalties[column] = penalty;
        Ok(())
    }

    /// Sets the most that a route carries. `None` or an infinite float lifts the limit.
    ///
    /// # Errors
    /// There is no such route, or the capacity is negative or NaN.
    pub fn set_capacity(
        &mut self,
        route: impl Into<Route>,
        limit: impl Into<Option<A>>,
    ) -> Result<(), InputError> {
        let (route, row, column) = self.costs.require(route.into())?;
        let (limit, place) = (limit.into(), Place::Cell(row, column));
        match capacity(limit, place)?.and(limit) {
            Some(limit) => self.capacities.insert(route, not_negative(limit, "capacity", place)?),
            None => self.capacities.remove(&route),
        };
        Ok(())
    }

    /// See [`Costs::set_cost`].
    ///
    /// # Errors
    /// As there.
    pub fn set_cost(&mut self, route: impl Into<Route>, cost: C) -> Result<(), InputError> {
        self.costs.set_cost(route, cost)
    }

    /// See [`Costs::forbid`].
    ///
    /// # Errors
    /// As there.
    pub fn forbid(&mut self, route: impl Into<Route>) -> Result<(), InputError> {
        self.costs.forbid(route)
    }

    /// Replaces all costs. Capacities stay with the routes of the same name.
    ///
    /// # Errors
    /// The new table has another shape, or lacks a route that has a capacity.
    pub fn set_costs(&mut self, costs: Costs<'a, C>) -> Result<(), InputError> {
        require_length("rows", costs.rows(), self.costs.rows())?;
        require_length("columns", costs.columns(), self.costs.columns())?;
        let renamed = self.capacities().map(|(route, limit)| Ok((costs.require(route)?.0, limit)));
        self.capacities = renamed.collect::<Result<_, InputError>>()?;
        self.costs = costs;
        Ok(())
    }

    /// Says that a row and a column are one place, a transshipment point: what arrives at the
    /// column beyond its demand leaves by the row. A solver refuses the problem if routes between
    /// such points form a loop that gains without limit.
    ///
    /// # Errors
    /// The row or the column is unknown, or belongs to a point already.
    pub fn add_transshipment(&mut self, row: usize, column: usize) -> Result<(), InputError> {
        require_line(row, self.supplies.len(), Place::Row(row))?;
        require_line(column, self.demands.len(), Place::Column(column))?;
        if self.points[0].contains_key(&row) || self.points[1].contains_key(&column) {
            let detail = "the row or the column is a transshipment point already";
            return Err(InputError::new(Place::Cell(row, column), Cause::Unsupported, detail));
        }
        self.points[0].insert(row, column);
        self.points[1].insert(column, row);
        Ok(())
    }

    /// The costs.
    pub fn costs(&self) -> &Costs<'a, C> {
        &self.costs
    }

    /// The supply of each row.
    pub fn supplies(&self) -> &[A] {
        &self.supplies
    }

    /// The demand of each column.
    pub fn demands(&self) -> &[A] {
        &self.demands
    }

    /// Whether to minimize or maximize.
    pub fn sense(&self) -> Sense {
        self.sense
    }

    /// When demand may go unmet.
    pub fn shortage(&self) -> Shortage {
        self.shortage
    }

    /// The penalty of each column.
    pub fn penalties(&self) -> impl ExactSizeIterator<Item = C> + Clone + '_ {
        (0..self.demands.len()).map(|at| self.penalties.get(at).copied().unwrap_or_default())
    }

    /// The capacity of a route, if it has one.
    pub fn capacity(&self, route: impl Into<Route>) -> Option<A> {
        self.capacities.get(&self.costs.locate(route)?.0).copied()
    }

    /// Every route that has a capacity, in order.
    pub fn capacities(&self) -> impl ExactSizeIterator<Item = (Route, A)> + Clone + '_ {
        self.capacities.iter().map(|(&route, &limit)| (route, limit))
    }

    /// The row and column of every transshipment point, in order of row.
    pub fn transshipments(&self) -> impl ExactSizeIterator<Item = (usize, usize)> + Clone + '_ {
        self.points[0].iter().map(|(&row, &column)| (row, column))
    }

    /// The share of its own size by which each supply and demand may be corrected:
    /// [`Number::rounding`] for the count of those that are not 0.
    pub fn rounding(&self) -> f64 {
        let masses = self.supplies.iter().chain(&self.demands);
        A::rounding(masses.filter(|&&mass| mass != A::default()).count())
    }
}

//! What a solve gives.

use std::cmp::Ordering;

use crate::fractions::Fractions;
use crate::{Bounds, Certificate, ColumnId, Part, Rational, RowId};

/// The exact verdict on a linear program. Infeasible comes before unbounded.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Outcome {
    /// There is a best solution.
    Optimal(Solution),
    /// There is no solution.
    #[non_exhaustive]
    Infeasible {
        /// A Farkas ray, as in [`Certificate::Infeasible`].
        multipliers: Vec<Rational>,
    },
    /// There are solutions, and none is best.
    #[non_exhaustive]
    Unbounded {
        /// A feasible value for each column.
        values: Vec<Rational>,
        /// A ray from there, as in [`Certificate::Unbounded`].
        direction: Vec<Rational>,
    },
}

impl Outcome {
    /// The solution, if there is a best one.
    pub fn optimal(self) -> Option<Solution> {
        if let Self::Optimal(solution) = self { Some(solution) } else { None }
    }

    /// Its proof, for [`Model::check`](crate::Model::check).
    pub fn certificate(&self) -> Certificate {
        match self {
            Self::Optimal(solution) => Certificate::Optimal {
                values: solution.values.to_vec(0..solution.column_count),
                duals: solution.prices.to_vec(solution.column_count..solution.statuses.len()),
            },
            Self::Infeasible { multipliers } => {
                Certificate::Infeasible { multipliers: multipliers.clone() }
            }
            Self::Unbounded { values, direction } => {
                Certificate::Unbounded { values: values.clone(), direction: direction.clone() }
            }
        }
    }
}

/// Where a column or a row stands in a basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// In the basis: its value follows from the others.
    Basic,
    /// Held at its lower bound.
    AtLower,
    /// Held at its upper bound.
    AtUpper,
    /// Held at 0, for want of a bound.
    Free,
}

impl Status {
    /// The nearest status that a variable with or without each bound can have.
    pub(crate) fn fitted(self, has_lower: bool, has_upper: bool) -> Self {
        match (self, has_lower, has_upper) {
            (Self::Basic, ..) => Self::Basic,
            (Self::AtUpper, _, true) | (_, false, true) => Self::AtUpper,
            (_, true, _) => Self::AtLower,
            (_, false, false) => Self::Free,
        }
    }

    /// The status after moving in `direction` as far as a bound.
    pub(crate) fn after(direction: Ordering) -> Self {
        if direction.is_lt() { Self::AtLower } else { Self::AtUpper }
    }

    /// The bound at which it holds a variable.
    pub(crate) fn bound(self, bounds: &Bounds) -> Option<&Rational> {
        match self {
            Self::AtLower => bounds.lower(),
            Self::AtUpper => bounds.upper(),
            Self::Basic | Self::Free => None,
        }
    }
}

/// An optimal basic solution with its duals. Look-ups give `None` for an unknown id.
#[derive(Clone, Debug)]
pub struct Solution {
    pub(crate) objective: Rational,
    pub(crate) column_count: usize,
    /// These three have an entry for each column and then for each row.
    pub(crate) values: Fractions,
    pub(crate) prices: Fractions,
    pub(crate) statuses: Vec<Status>,
}

impl Solution {
    /// The optimal objective, with its constant.
    pub fn objective(&self) -> &Rational {
        &self.objective
    }

    /// A column's value, or the sum in a row.
    pub fn value(&self, part: impl Into<Part>) -> Option<Rational> {
        Some(self.values.get(self.variable(part.into())?))
    }

    /// The objective's gain for each unit by which a row's active bound rises.
    pub fn dual(&self, row: RowId) -> Option<Rational> {
        Some(self.prices.get(self.variable(row.into())?))
    }

    /// A column's cost less the sum of its coefficients times the duals.
    pub fn reduced_cost(&self, column: ColumnId) -> Option<Rational> {
        Some(self.prices.get(self.variable(column.into())?))
    }

    /// Where a column or a row stands in the optimal basis.
    pub fn status(&self, part: impl Into<Part>) -> Option<Status> {
        Some(self.statuses[self.variable(part.into())?])
    }

    fn variable(&self, part: Part) -> Option<usize> {
        match part {
            Part::Objective => None,
            Part::Column(column) => Some(column.0).filter(|&at| at < self.column_count),
            Part::Row(row) => {
                row.0.checked_add(self.column_count).filter(|&at| at < self.statuses.len())
            }
        }
    }
}

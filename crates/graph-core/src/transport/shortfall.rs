//! The proof that some demand cannot be met.

use std::fmt;

use super::Costs;
use super::problem::require_line;
#[cfg(feature = "serde")]
use crate::base::FormatVersion;
use crate::{InputError, Number, Place};

/// Destinations whose sources hold too little: the demand of the columns is more than the supply
/// of the rows plus the capacities of the routes to them from all other rows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Shortfall {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    rows: Vec<usize>,
    columns: Vec<usize>,
}

impl Shortfall {
    /// A witness from its sources and destinations. This proves nothing; a checker does.
    ///
    /// # Errors
    /// The table lacks one of them.
    pub fn new<C: Number>(
        costs: &Costs<'_, C>,
        rows: Vec<usize>,
        columns: Vec<usize>,
    ) -> Result<Self, InputError> {
        require_lines(costs, &rows, &columns)?;
        Ok(Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            rows,
            columns,
        })
    }

    /// The sources that can serve the destinations.
    pub fn rows(&self) -> &[usize] {
        &self.rows
    }

    /// The destinations.
    pub fn columns(&self) -> &[usize] {
        &self.columns
    }
}

pub(super) fn require_lines<C: Number>(
    costs: &Costs<'_, C>,
    rows: &[usize],
    columns: &[usize],
) -> Result<(), InputError> {
    rows.iter().try_for_each(|&row| require_line(row, costs.rows(), Place::Row(row)))?;
    columns.iter().try_for_each(|&at| require_line(at, costs.columns(), Place::Column(at)))
}

impl fmt::Display for Shortfall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} destination(s) need more than can reach them", self.columns.len())
    }
}

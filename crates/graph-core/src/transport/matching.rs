//! The two outcomes of an assignment problem, each with its proof.
//!
//! The constructors are public so that any solver's answer can be handed to a checker. They only
//! make sure that the answer has the problem's shape; they prove nothing.

use std::fmt;
use std::sync::OnceLock;

use super::plan::Used;
use super::shortfall::require_lines;
use super::{Assignment, Route};
#[cfg(feature = "serde")]
use crate::base::FormatVersion;
use crate::base::{Erase, Scalar, Values, require_length, sum};
use crate::{Column, InputError, Never, Number, SolveError};

/// Why an assignment problem has no optimal matching.
pub type AssignmentError = SolveError<CrowdedSet, Never>;

/// What solving an [`Assignment`] gives, and what a checker takes.
pub type AssignmentOutcome<C> = Result<Matching<C>, AssignmentError>;

/// An optimal matching, with the prices that prove it.
///
/// When minimizing, no allowed pair costs less than its row's price plus its column's, a chosen
/// pair costs just that, and a member that is left out has the highest price on its side.
/// Maximizing swaps "less" for "more" and "highest" for "lowest".
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound = ""))]
pub struct Matching<C: Number> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    total_cost: C::Wide,
    pairs: Vec<Used>,
    row_prices: Column<C::Wide>,
    column_prices: Column<C::Wide>,
    crowded: Option<CrowdedSet>,
    #[cfg_attr(feature = "serde", serde(skip))]
    by_column: ByColumn,
}

/// The pairs as `(column, row)` in order, made when first asked for. It is no part of the value.
#[derive(Clone, Debug, Default)]
struct ByColumn(OnceLock<Vec<(u32, u32)>>);

impl PartialEq for ByColumn {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<C: Number> Matching<C> {
    /// An answer from its routes in order of row, and a price for each row and column.
    ///
    /// # Errors
    /// A list has the wrong length, a route is forbidden or out of order, or the total overflows.
    pub fn new(
        problem: &Assignment<'_, C>,
        routes: &[Route],
        row_prices: Column<C::Wide>,
        column_prices: Column<C::Wide>,
    ) -> Result<Self, InputError> {
        require_length("row prices", row_prices.len(), problem.costs().rows())?;
        require_length("column prices", column_prices.len(), problem.costs().columns())?;
        let (pairs, costs) = Used::all(problem.costs(), routes)?;
        let total = sum(&costs).map_err(|past| past.about("the total cost"))?;
        Ok(Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            total_cost: Erase::from_scalar(total),
            pairs,
            row_prices,
            column_prices,
            crowded: None,
            by_column: ByColumn::default(),
        })
    }

    /// A matching to [`overwrite`](Self::overwrite).
    #[doc(hidden)]
    pub fn blank() -> Self {
        Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            total_cost: C::Wide::default(),
            pairs: Vec::new(),
            row_prices: Column::default(),
            column_prices: Column::default(),
            crowded: None,
            by_column: ByColumn::default(),
        }
    }

    /// Takes `count` new pairs, and lends the prices of the rows and the columns to be replaced.
    #[doc(hidden)]
    pub fn overwrite(
        &mut self,
        total: Scalar,
        count: usize,
        cells: impl Iterator<Item = [u32; 2]>,
    ) -> [&mut Values; 2] {
        (self.total_cost, self.crowded) = (Erase::from_scalar(total), None);
        self.by_column.0.take();
        Used::overwrite(&mut self.pairs, count, cells);
        [self.row_prices.values_mut(), self.column_prices.values_mut()]
    }

    /// Adds the proof that a partial matching cannot be larger.
    #[must_use]
    pub fn with_crowded(self, crowded: CrowdedSet) -> Self {
        Self { crowded: Some(crowded), ..self }
    }

    /// The sum of the costs of the pairs.
    pub fn total_cost(&self) -> C::Wide {
        self.total_cost
    }

    /// Each row that is paired, in order, with its column.
    pub fn pairs(&self) -> impl ExactSizeIterator<Item = (usize, usize)> + Clone + '_ {
        self.pairs.iter().map(|used| (used.0 as usize, used.1 as usize))
    }

    /// The route of each of the [`pairs`](Self::pairs), which tells parallel routes apart.
    pub fn routes(&self) -> impl ExactSizeIterator<Item = Route> + Clone + '_ {
        self.pairs.iter().map(|used| used.route())
    }

    /// The column that a row is paired with.
    pub fn column_of(&self, row: usize) -> Option<usize> {
        let at = self.pairs.binary_search_by_key(&row, |used| used.0 as usize).ok()?;
        Some(self.pairs[at].1 as usize)
    }

    /// The row that a column is paired with.
    pub fn row_of(&self, column: usize) -> Option<usize> {
        let pairs = self.by_column.0.get_or_init(|| {
            let mut pairs: Vec<_> = self.pairs.iter().map(|used| (used.1, used.0)).collect();
            pairs.sort_unstable();
            pairs
        });
        let at = pairs.binary_search_by_key(&column, |pair| pair.0 as usize).ok()?;
        Some(pairs[at].1 as usize)
    }

    /// The price of each row.
    pub fn row_prices(&self) -> &Column<C::Wide> {
        &self.row_prices
    }

    /// The price of each column.
    pub fn column_prices(&self) -> &Column<C::Wide> {
        &self.column_prices
    }

    /// Where a partial matching leaves out some of the shorter side: members of which that many
    /// must be left out.
    pub fn crowded(&self) -> Option<&CrowdedSet> {
        self.crowded.as_ref()
    }
}

/// The rows or the columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Side {
    /// The rows.
    Rows,
    /// The columns.
    Columns,
}

/// Members of the shorter side that share too few partners: rows whose every allowed column is
/// among fewer columns, or the reverse.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct CrowdedSet {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    rows: Vec<usize>,
    columns: Vec<usize>,
}

impl CrowdedSet {
    /// A witness from its rows and columns. The longer list holds the crowded members.
    ///
    /// # Errors
    /// The problem lacks one of them.
    pub fn new<C: Number>(
        problem: &Assignment<'_, C>,
        rows: Vec<usize>,
        columns: Vec<usize>,
    ) -> Result<Self, InputError> {
        require_lines(problem.costs(), &rows, &columns)?;
        Ok(Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            rows,
            columns,
        })
    }

    /// The side that has too many.
    pub fn side(&self) -> Side {
        if self.rows.len() >= self.columns.len() { Side::Rows } else { Side::Columns }
    }

    /// The rows.
    pub fn rows(&self) -> &[usize] {
        &self.rows
    }

    /// The columns.
    pub fn columns(&self) -> &[usize] {
        &self.columns
    }
}

impl fmt::Display for CrowdedSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (rows, columns) = (self.rows.len(), self.columns.len());
        match self.side() {
            Side::Rows => write!(f, "{rows} row(s) share only {columns} column(s)"),
            Side::Columns => write!(f, "{columns} column(s) share only {rows} row(s)"),
        }
    }
}

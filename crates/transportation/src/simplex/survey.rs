//! What one pass learnt about each row, which spares later passes most of their scans.
//!
//! A survey keeps a row's cells of least reduced cost, and a floor under all the others. When prices
//! have moved by less than that floor, only the kept cells can have come to gain.

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::Watch;

use super::model::Instance;
use crate::scan::{Hit, MARGIN, Scanner, for_rows, tie_start};
use crate::table::{Slot, Table};
use crate::unit::ApproxWord;

/// Prices for scans. A row's errs upward and a column's offset downward, so that every cell that
/// gains has a negative key.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Floats {
    factor: f64,
    rows: Vec<f64>,
    offsets: Vec<f64>,
}

impl Floats {
    pub(super) fn new<L: ApproxWord, A: ApproxWord>(
        instance: &Instance<'_, L, A>,
        potentials: &[L],
    ) -> Self {
        let (gauge, is_exact) = (instance.gauge, instance.gauge.is_exact(potentials));
        let bias = |potentials: &[L], sign: f64| {
            let error = |x: f64| if is_exact { 0.0 } else { x.abs() * MARGIN + f64::MIN_POSITIVE };
            potentials.iter().map(|&x| gauge.float(x)).map(|x| x + sign * error(x)).collect()
        };
        let (rows, columns) = potentials[..instance.root].split_at(instance.rows);
        Self { factor: gauge.factor, rows: bias(rows, 1.0), offsets: bias(columns, -1.0) }
    }

    pub(super) fn scan(&self, scanner: &mut Scanner, table: &Table<'_>, row: usize) {
        scanner.scan(table, row, self.factor, self.rows[row], &self.offsets);
    }

    fn largest(&self) -> f64 {
        self.rows.iter().chain(&self.offsets).fold(0.0, |largest, x| x.abs().max(largest))
    }
}

#[derive(Clone, Debug)]
struct Row {
    /// Filled up with infinite keys.
    near: [Hit; Survey::NEAR],
    /// No other cell has a lower key.
    floor: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Survey {
    prices: Floats,
    rows: Vec<Row>,
}

impl Survey {
    /// The cells kept for each row.
    pub(super) const NEAR: usize = 16;

    pub(super) fn take(
        table: &Table<'_>,
        prices: Floats,
        scanner: &mut Scanner,
        watch: &mut Watch<'_>,
    ) -> Result<Self, Stopped> {
        let rows = for_rows(table, scanner, watch, |scanner, row, rows| {
            prices.scan(scanner, table, row);
            let hits = scanner.cheapest(Self::NEAR, f64::MAX, tie_start(row, table.width(row)));
            let near =
                std::array::from_fn(|at| hits.get(at).copied().unwrap_or((f64::INFINITY, 0)));
            rows.push(Row { near, floor: near.iter().map(|hit| hit.0).fold(f64::MIN, f64::max) });
        })?;
        Ok(Self { prices, rows })
    }

    /// Whether it spares at least half of the scans.
    pub(super) fn is_useful_at(&self, prices: &Floats) -> bool {
        let update = self.update(prices);
        (0..self.rows.len()).filter(|&row| update.covers(row)).count() * 2 > self.rows.len()
    }

    pub(super) fn update<'a>(&'a self, prices: &'a Floats) -> Update<'a> {
        let changes = prices.offsets.iter().zip(&self.prices.offsets).map(|(new, old)| new - old);
        let error = match *prices == self.prices {
            true => 0.0,
            false => (prices.largest() + self.prices.largest()) * 4.0 * MARGIN + f64::MIN_POSITIVE,
        };
        Update { survey: self, prices, least_change: changes.fold(f64::MAX, f64::min), error }
    }
}

/// A survey, seen from later prices.
pub(super) struct Update<'a> {
    survey: &'a Survey,
    prices: &'a Floats,
    /// The least rise of a column's offset.
    least_change: f64,
    /// More than rounding can add to a key that is near 0 under the later prices.
    error: f64,
}

impl Update<'_> {
    /// What all keys of a row have lost, at most, to its own price and to rounding.
    fn loss(&self, row: usize) -> f64 {
        self.prices.rows[row] - self.survey.prices.rows[row] + self.error
    }

    /// Whether only the row's suspects can gain.
    pub(super) fn covers(&self, row: usize) -> bool {
        self.survey.rows[row].floor + self.least_change >= self.loss(row)
    }

    /// The kept cells of a row that may gain.
    pub(super) fn suspects(&self, table: &Table<'_>, row: usize) -> impl Iterator<Item = Slot> {
        let (loss, old) = (self.loss(row), &self.survey.prices.offsets);
        self.survey.rows[row].near.iter().filter_map(move |&(key, place)| {
            let slot = Slot::new(row, place as usize);
            let column = key.is_finite().then(|| table.column(slot))?;
            (key + (self.prices.offsets[column] - old[column]) < loss).then_some(slot)
        })
    }
}

//! What one pass learnt about each row, which spares later passes most of their scans.
//!
//! The cache keeps a row's cells of least reduced cost, and a floor under all the others. When
//! prices have moved by less than that floor, only the kept cells can have come to gain.

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::{Watch, Word};

use super::model::Instance;
use crate::methods::table::scan::{Hit, MARGIN, Scanner, for_rows, tie_start};
use crate::methods::table::{Slot, Table};

/// Prices for scans. A row's errs upward and a column's offset downward, so that every cell that
/// gains has a negative key.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ScanPrices {
    factor: f64,
    rows: Vec<f64>,
    offsets: Vec<f64>,
}

impl ScanPrices {
    /// From the potentials as scans see them. `are_exact` if no sum of them is rounded.
    pub(crate) fn new(instance: &Instance<'_>, mut floats: Vec<f64>, are_exact: bool) -> Self {
        floats.truncate(instance.root);
        let (mut offsets, scale) = (floats.split_off(instance.rows), instance.scale);
        if !are_exact {
            floats.iter_mut().for_each(|price| *price += scale.error(price.abs()));
            offsets.iter_mut().for_each(|offset| *offset -= scale.error(offset.abs()));
        }
        Self { factor: scale.factor, rows: floats, offsets }
    }

    pub(crate) fn of_words(instance: &Instance<'_>, potentials: &[i64]) -> Self {
        let digits = potentials.iter().fold(0, |digits, potential| digits | potential.abs());
        let are_exact = digits.bits() < digits.trailing_zeros() + f64::MANTISSA_DIGITS - 1;
        let floats = potentials.iter().map(|&potential| instance.scale.float(potential)).collect();
        Self::new(instance, floats, are_exact && instance.scale.is_unshifted())
    }

    pub(crate) fn scan(&self, scanner: &mut Scanner, table: &Table<'_>, row: usize) {
        scanner.scan(table, row, self.factor, self.rows[row], &self.offsets);
    }

    fn largest(&self) -> f64 {
        self.rows.iter().chain(&self.offsets).fold(0.0, |largest, x| x.abs().max(largest))
    }
}

#[derive(Clone, Debug)]
struct Row {
    /// Filled up with infinite keys.
    near: [Hit; PricingCache::NEAR],
    /// No other cell has a lower key.
    floor: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct PricingCache {
    prices: ScanPrices,
    rows: Vec<Row>,
}

impl PricingCache {
    /// The cells kept for each row.
    pub(crate) const NEAR: usize = 16;

    pub(crate) fn take(
        table: &Table<'_>,
        prices: ScanPrices,
        scanner: &mut Scanner,
        watch: &mut Watch<'_>,
    ) -> Result<Self, Stopped> {
        let rows = for_rows(table, scanner, watch, &|scanner, row, rows| {
            prices.scan(scanner, table, row);
            let hits = scanner.cheapest(Self::NEAR, f64::MAX, tie_start(row, table.width(row)));
            let near =
                std::array::from_fn(|at| hits.get(at).copied().unwrap_or((f64::INFINITY, 0)));
            rows.push(Row { near, floor: near.iter().map(|hit| hit.0).fold(f64::MIN, f64::max) });
        })?;
        Ok(Self { prices, rows })
    }

    /// Whether it spares at least half of the scans.
    pub(crate) fn is_useful_at(&self, prices: &ScanPrices) -> bool {
        let update = self.update(prices);
        (0..self.rows.len()).filter(|&row| update.covers(row)).count() * 2 > self.rows.len()
    }

    pub(crate) fn update<'a>(&'a self, prices: &'a ScanPrices) -> Update<'a> {
        let changes = prices.offsets.iter().zip(&self.prices.offsets).map(|(new, old)| new - old);
        let error = match *prices == self.prices {
            true => 0.0,
            false => (prices.largest() + self.prices.largest()) * 4.0 * MARGIN + f64::MIN_POSITIVE,
        };
        Update { cache: self, prices, least_change: changes.fold(f64::MAX, f64::min), error }
    }
}

/// The cache, seen from later prices.
pub(crate) struct Update<'a> {
    cache: &'a PricingCache,
    prices: &'a ScanPrices,
    /// The least rise of a column's offset.
    least_change: f64,
    /// More than rounding can add to a key that is near 0 under the later prices.
    error: f64,
}

impl Update<'_> {
    /// What all keys of a row have lost, at most, to its own price and to rounding.
    fn loss(&self, row: usize) -> f64 {
        self.prices.rows[row] - self.cache.prices.rows[row] + self.error
    }

    /// Whether only the row's suspects can gain.
    pub(crate) fn covers(&self, row: usize) -> bool {
        self.cache.rows[row].floor + self.least_change >= self.loss(row)
    }

    /// The kept cells of a row that may gain.
    pub(crate) fn suspects(&self, table: &Table<'_>, row: usize) -> impl Iterator<Item = Slot> {
        let (loss, old) = (self.loss(row), &self.cache.prices.offsets);
        self.cache.rows[row].near.iter().filter_map(move |&(key, place)| {
            let slot = Slot::new(row, place as usize);
            let column = key.is_finite().then(|| table.column(slot))?;
            (key + (self.prices.offsets[column] - old[column]) < loss).then_some(slot)
        })
    }
}

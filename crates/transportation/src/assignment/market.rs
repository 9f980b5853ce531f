//! Column prices, the matching, and each row's list of its best columns.
//!
//! A column's value to a row is its cost plus its price. A row lists its columns of least value, and
//! keeps a bound under the values of all the others. Prices only rise, so the bound stays true, and
//! the row is read again only when a search or a bid gets as far as the bound.

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::Watch;

use crate::scan::{Gauge, MARGIN, Scanner, for_rows, tie_start};
use crate::table::{Slot, Table};
use crate::unit::{ApproxWord, Unit};

/// The columns that a row lists.
pub(super) const LISTED: usize = 12;
/// No row or column.
pub(super) const NONE: u32 = u32::MAX;

/// A table with no more rows than columns, in whole units.
pub(super) struct Instance<'a, L> {
    pub(super) table: &'a Table<'a>,
    pub(super) unit: Unit,
    pub(super) gauge: Gauge,
    /// A cost that outweighs any path four times.
    pub(super) prohibitive: L,
}

impl<'a, L: ApproxWord> Instance<'a, L> {
    pub(super) fn new(table: &'a Table<'a>) -> Self {
        let (unit, prohibitive) = Unit::for_costs(table.kind, table.largest(), 4 * table.columns);
        Self { table, unit, gauge: Gauge::new(table, unit, table.largest()), prohibitive }
    }

    /// A row past the table is a dummy, to which every column costs 0.
    #[inline]
    fn offer(&self, row: usize, place: u32) -> Option<Offer<L>> {
        if row >= self.table.rows {
            return Some(Offer { column: place, place, cost: L::ZERO });
        }
        let slot = Slot { row: row as u32, place };
        let cost = self.table.cost(slot, self.unit)?;
        Some(Offer { column: self.table.column(slot) as u32, place, cost })
    }

    fn width(&self, row: usize) -> usize {
        if row < self.table.rows { self.table.width(row) } else { self.table.columns }
    }
}

/// A column as a row sees it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Offer<L> {
    pub(super) column: u32,
    pub(super) place: u32,
    pub(super) cost: L,
}

#[derive(Clone, Debug)]
pub(super) struct List<L> {
    offers: [Offer<L>; LISTED],
    len: usize,
    /// No column off the list has a lower value; `None` if there is no such column.
    pub(super) bound: Option<L>,
}

impl<L> List<L> {
    #[inline]
    pub(super) fn offers(&self) -> &[Offer<L>] {
        &self.offers[..self.len]
    }
}

/// The prices, exactly and as scans use them.
#[derive(Clone, Debug, Default)]
pub(super) struct Prices<L> {
    pub(super) exact: Vec<L>,
    floats: Vec<f64>,
    highest: f64,
}

impl<L: ApproxWord> Prices<L> {
    #[inline]
    pub(super) fn value(&self, offer: &Offer<L>) -> L {
        offer.cost + self.exact[offer.column as usize]
    }

    #[inline]
    pub(super) fn raise(&mut self, instance: &Instance<'_, L>, column: usize, rise: L) {
        self.exact[column] += rise;
        self.floats[column] = instance.gauge.float(self.exact[column]);
        self.highest = self.highest.max(self.floats[column]);
    }

    fn scan(&self, instance: &Instance<'_, L>, scanner: &mut Scanner, row: usize) {
        if row < instance.table.rows {
            scanner.scan(instance.table, row, instance.gauge.factor, 0.0, &self.floats);
        } else {
            scanner.scan_offsets(&self.floats);
        }
    }

    /// A key that is passed only by columns whose values surely pass that of `key`.
    fn beyond(&self, key: f64) -> f64 {
        (key + (key.abs() + self.highest) * 2.0 * MARGIN + f64::MIN_POSITIVE).min(f64::MAX)
    }

    fn list(&self, instance: &Instance<'_, L>, scanner: &mut Scanner, row: usize) -> List<L> {
        let mut list = List { offers: [Offer::default(); LISTED], len: 0, bound: None };
        let width = instance.width(row);
        if width <= LISTED {
            for offer in (0..width as u32).filter_map(|place| instance.offer(row, place)) {
                list.offers[list.len] = offer;
                list.len += 1;
            }
            return list;
        }
        self.scan(instance, scanner, row);
        let hits = scanner.up_to(self.beyond(scanner.bound_for(LISTED + 1)));
        let start = tie_start(row, width);
        let (early, late) = hits.split_at(hits.partition_point(|&(_, place)| place < start));
        let mut values = [L::ZERO; LISTED];
        let mut worst = 0;
        for offer in late.iter().chain(early).filter_map(|&(_, place)| instance.offer(row, place)) {
            let mut value = self.value(&offer);
            if list.len < LISTED {
                (list.offers[list.len], values[list.len]) = (offer, value);
                worst = if value >= values[worst] { list.len } else { worst };
                list.len += 1;
                continue;
            }
            if value < values[worst] {
                list.offers[worst] = offer;
                std::mem::swap(&mut values[worst], &mut value);
                worst = (0..LISTED).max_by_key(|&at| values[at]).unwrap_or(0);
            }
            list.bound = Some(list.bound.map_or(value, |bound| bound.min(value)));
        }
        list
    }

    /// Calls `visit` for at least the columns of a row whose values are below `limit`.
    pub(super) fn for_offers(
        &self,
        instance: &Instance<'_, L>,
        scanner: &mut Scanner,
        row: usize,
        limit: Option<L>,
        visit: impl FnMut(Offer<L>),
    ) {
        self.scan(instance, scanner, row);
        let limit = limit.map_or(f64::MAX, |limit| self.beyond(instance.gauge.float(limit)));
        scanner.up_to(limit).iter().filter_map(|&(_, at)| instance.offer(row, at)).for_each(visit);
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Market<L> {
    pub(super) prices: Prices<L>,
    /// By row, dummies included.
    pub(super) lists: Vec<List<L>>,
    /// What each row holds.
    pub(super) held: Vec<Option<Offer<L>>>,
    /// The row that holds each column.
    pub(super) holders: Vec<u32>,
    pub(super) scanner: Scanner,
    /// The times that a row was read again.
    pub(super) rereads: usize,
}

impl<L: ApproxWord> Market<L> {
    /// Starts with nothing matched, at these prices, none of them negative.
    pub(super) fn open(
        &mut self,
        instance: &Instance<'_, L>,
        prices: impl Iterator<Item = L>,
        watch: &mut Watch<'_>,
    ) -> Result<(), Stopped> {
        let Prices { exact, floats, highest } = &mut self.prices;
        exact.clear();
        exact.extend(prices);
        floats.clear();
        floats.extend(exact.iter().map(|&price| instance.gauge.float(price)));
        *highest = floats.iter().copied().fold(0.0, f64::max);
        let prices = &self.prices;
        self.lists = for_rows(instance.table, &mut self.scanner, watch, |scanner, row, lists| {
            lists.push(prices.list(instance, scanner, row));
        })?;
        self.rereads = 0;
        self.release_all();
        Ok(())
    }

    /// Adds the dummy rows that make the table square.
    pub(super) fn pad(&mut self, instance: &Instance<'_, L>) {
        let unread = List { offers: [Offer::default(); LISTED], len: 0, bound: Some(L::ZERO) };
        self.lists.resize(instance.table.columns, unread);
        self.release_all();
    }

    pub(super) fn release_all(&mut self) {
        self.held.clear();
        self.held.resize(self.lists.len(), None);
        self.holders.clear();
        self.holders.resize(self.prices.exact.len(), NONE);
    }

    /// Makes a row's list anew at the present prices.
    pub(super) fn reread(
        &mut self,
        instance: &Instance<'_, L>,
        row: usize,
        watch: &mut Watch<'_>,
    ) -> Result<(), Stopped> {
        self.lists[row] = self.prices.list(instance, &mut self.scanner, row);
        self.rereads += 1;
        watch.tick(instance.width(row))
    }

    /// Gives a column to a row, and returns the row that held it.
    #[inline]
    pub(super) fn take(&mut self, row: usize, offer: Offer<L>) -> u32 {
        self.held[row] = Some(offer);
        std::mem::replace(&mut self.holders[offer.column as usize], row as u32)
    }
}

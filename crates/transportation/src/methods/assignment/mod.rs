//! What the two assignment methods share: column prices, the matching, and each row's list of its
//! best columns.
//!
//! A column's value to a row is its cost plus its price. A row lists its columns of least value,
//! and keeps a bound under the values of all the others. Prices only rise, so the bound stays true,
//! and the row is read again only when a search or a bid gets as far as the bound.

pub(crate) mod auction;
pub(crate) mod augmenting_paths;
pub(crate) mod dense;
pub(crate) mod murty;
pub(crate) mod refinement;
pub(crate) mod threshold;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::{Watch, Word};

use super::table::scan::{MARGIN, Scanner, for_rows, tie_start};
use super::table::{Scale, Slot, Table};

/// The columns that a row lists.
pub(crate) const LISTED: usize = 12;
/// No row or column.
pub(crate) const NONE: u32 = u32::MAX;

/// A table with no more rows than columns, in whole units.
pub(crate) struct Instance<'a, W> {
    pub(crate) table: &'a Table<'a>,
    pub(crate) scale: Scale,
    /// The big M: a cost that outweighs any path four times.
    pub(crate) prohibitive: W,
}

impl<'a, W: Word> Instance<'a, W> {
    pub(crate) fn new(table: &'a Table<'a>) -> Self {
        let (scale, prohibitive) = Scale::new(table, table.largest(), 4 * table.columns);
        Self { table, scale, prohibitive }
    }

    /// Whether most rows are not much longer than their lists.
    pub(crate) fn has_short_rows(&self) -> bool {
        self.table.size() <= 4 * LISTED * self.table.rows
    }

    /// A row past the table is a dummy, to which every column costs 0.
    #[inline(always)]
    fn candidate(&self, row: usize, place: u32) -> Option<Candidate<W>> {
        if row >= self.table.rows {
            return Some(Candidate { column: place, place, cost: W::ZERO });
        }
        let slot = Slot { row: row as u32, place };
        let cost = self.table.cost(slot, self.scale)?;
        Some(Candidate { column: self.table.column(slot) as u32, place, cost })
    }

    fn width(&self, row: usize) -> usize {
        if row < self.table.rows { self.table.width(row) } else { self.table.columns }
    }
}

/// A column as a row sees it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Candidate<W> {
    pub(crate) column: u32,
    pub(crate) place: u32,
    pub(crate) cost: W,
}

#[derive(Clone, Debug)]
pub(crate) struct CandidateList<W> {
    candidates: [Candidate<W>; LISTED],
    len: usize,
    /// No column off the list has a lower value; `None` if there is no such column.
    pub(crate) bound: Option<W>,
}

impl<W> CandidateList<W> {
    #[inline]
    pub(crate) fn candidates(&self) -> &[Candidate<W>] {
        &self.candidates[..self.len]
    }
}

/// The prices, exactly and as scans use them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Prices<W> {
    pub(crate) exact: Vec<W>,
    floats: Vec<f64>,
    highest: f64,
}

impl<W: Word> Prices<W> {
    #[inline]
    pub(crate) fn value(&self, candidate: &Candidate<W>) -> W {
        candidate.cost + self.exact[candidate.column as usize]
    }

    #[inline]
    pub(crate) fn raise(&mut self, instance: &Instance<'_, W>, column: usize, rise: W) {
        self.exact[column] += rise;
        self.floats[column] = instance.scale.float(self.exact[column]);
        self.highest = self.highest.max(self.floats[column]);
    }

    fn scan(&self, instance: &Instance<'_, W>, scanner: &mut Scanner, row: usize) {
        if row < instance.table.rows {
            scanner.scan(instance.table, row, instance.scale.factor, 0.0, &self.floats);
        } else {
            scanner.scan_offsets(&self.floats);
        }
    }

    /// A key that is passed only by columns whose values surely pass that of `key`.
    fn beyond(&self, key: f64) -> f64 {
        (key + (key.abs() + self.highest) * 2.0 * MARGIN + f64::MIN_POSITIVE).min(f64::MAX)
    }

    fn list(
        &self,
        instance: &Instance<'_, W>,
        scanner: &mut Scanner,
        row: usize,
    ) -> CandidateList<W> {
        let mut list =
            CandidateList { candidates: [Candidate::default(); LISTED], len: 0, bound: None };
        let width = instance.width(row);
        if width <= LISTED {
            for candidate in (0..width as u32).filter_map(|place| instance.candidate(row, place)) {
                list.candidates[list.len] = candidate;
                list.len += 1;
            }
            return list;
        }
        self.scan(instance, scanner, row);
        let hits = scanner.up_to(self.beyond(scanner.bound_for(LISTED + 1)));
        let start = tie_start(row, width);
        let (early, late) = hits.split_at(hits.partition_point(|&(_, place)| place < start));
        let mut values = [W::ZERO; LISTED];
        let mut worst = 0;
        for candidate in
            late.iter().chain(early).filter_map(|&(_, place)| instance.candidate(row, place))
        {
            let mut value = self.value(&candidate);
            if list.len < LISTED {
                (list.candidates[list.len], values[list.len]) = (candidate, value);
                worst = if value >= values[worst] { list.len } else { worst };
                list.len += 1;
                continue;
            }
            if value < values[worst] {
                list.candidates[worst] = candidate;
                std::mem::swap(&mut values[worst], &mut value);
                worst = (0..LISTED).max_by_key(|&at| values[at]).unwrap_or(0);
            }
            list.bound = Some(list.bound.map_or(value, |bound| bound.min(value)));
        }
        list
    }

    /// Calls `visit` for at least the columns of a row whose values are below `limit`.
    pub(crate) fn for_candidates(
        &self,
        instance: &Instance<'_, W>,
        scanner: &mut Scanner,
        row: usize,
        limit: Option<W>,
        visit: impl FnMut(Candidate<W>),
    ) {
        self.scan(instance, scanner, row);
        let limit = limit.map_or(f64::MAX, |limit| self.beyond(instance.scale.float(limit)));
        scanner
            .up_to(limit)
            .iter()
            .filter_map(|&(_, at)| instance.candidate(row, at))
            .for_each(visit);
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct PartialAssignment<W> {
    pub(crate) prices: Prices<W>,
    /// By row, dummies included.
    pub(crate) lists: Vec<CandidateList<W>>,
    /// What each row holds.
    pub(crate) held: Vec<Option<Candidate<W>>>,
    /// The row that holds each column.
    pub(crate) holders: Vec<u32>,
    pub(crate) scanner: Scanner,
    /// The times that a row was read again.
    pub(crate) rereads: usize,
}

impl<W: Word> PartialAssignment<W> {
    /// Starts with nothing matched, at these prices, none of them negative.
    pub(crate) fn open(
        &mut self,
        instance: &Instance<'_, W>,
        prices: impl Iterator<Item = W>,
        watch: &mut Watch<'_>,
    ) -> Result<(), Stopped> {
        let Prices { exact, floats, highest } = &mut self.prices;
        exact.clear();
        exact.extend(prices);
        floats.clear();
        floats.extend(exact.iter().map(|&price| instance.scale.float(price)));
        *highest = floats.iter().copied().fold(0.0, f64::max);
        let prices = &self.prices;
        self.lists = for_rows(instance.table, &mut self.scanner, watch, &|scanner, row, lists| {
            lists.push(prices.list(instance, scanner, row));
        })?;
        self.rereads = 0;
        self.release_all();
        Ok(())
    }

    /// Adds the dummy rows that make the table square.
    pub(crate) fn pad(&mut self, instance: &Instance<'_, W>) {
        let unread = CandidateList {
            candidates: [Candidate::default(); LISTED],
            len: 0,
            bound: Some(W::ZERO),
        };
        self.lists.resize(instance.table.columns, unread);
        self.release_all();
    }

    pub(crate) fn release_all(&mut self) {
        self.held.clear();
        self.held.resize(self.lists.len(), None);
        self.holders.clear();
        self.holders.resize(self.prices.exact.len(), NONE);
    }

    /// Makes a row's list anew at the present prices.
    pub(crate) fn reread(
        &mut self,
        instance: &Instance<'_, W>,
        row: usize,
        watch: &mut Watch<'_>,
    ) -> Result<(), Stopped> {
        self.lists[row] = self.prices.list(instance, &mut self.scanner, row);
        self.rereads += 1;
        watch.tick(instance.width(row))
    }

    /// Gives a column to a row, and returns the row that held it.
    #[inline]
    pub(crate) fn take(&mut self, row: usize, candidate: Candidate<W>) -> u32 {
        self.held[row] = Some(candidate);
        std::mem::replace(&mut self.holders[candidate.column as usize], row as u32)
    }
}

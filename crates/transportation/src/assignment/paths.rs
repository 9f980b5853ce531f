//! Shortest augmenting paths, after Jonker and Volgenant (1987), on the rows' lists.
//!
//! Invariant: a matched row holds a column of least value to it, and a column's price has never been
//! raised by a search while it was free. One search takes `O(r log r)` for the `r` rows that it
//! reaches, and a scan for each row whose list falls short.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::Watch;

use super::market::{Instance, LISTED, Market, NONE, Offer, Prices};
use crate::unit::ApproxWord;

/// What the search does on reaching a distance. At equal distances the cheaper work comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    /// Goes on to the row that holds this column.
    Column(u32),
    /// Renews the list of this row, whose bound was reached.
    Reread(u32),
    /// Looks at every column of this row, whose new bound was reached too.
    Exhaust(u32),
}

/// Where an augmenting path ends.
#[derive(Clone, Copy, Debug)]
enum End {
    Free(u32),
    /// This row gives up its column and stays unmatched.
    Resigns(u32),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Search<L> {
    /// By column; `L::MAX` until it is reached.
    distances: Vec<L>,
    /// The row that each column was reached from, with the offer's place.
    via: Vec<(u32, u32)>,
    reached: Vec<u32>,
    /// By row: its distance less its least value.
    bases: Vec<L>,
    events: BinaryHeap<Reverse<(L, Event)>>,
    /// The shortest path so far.
    best: Option<(L, End)>,
    /// The rows of the last search.
    pub(super) rows: Vec<u32>,
    /// The rows of all searches.
    pub(super) visits: usize,
}

impl<L: ApproxWord> Search<L> {
    pub(super) fn reset(&mut self, columns: usize) {
        self.distances.clear();
        self.distances.resize(columns, L::MAX);
        self.via.resize(columns, (NONE, 0));
        self.bases.resize(columns, L::ZERO);
        self.reached.clear();
        self.visits = 0;
    }

    /// The columns of the last search.
    pub(super) fn columns(&self) -> &[u32] {
        &self.reached
    }

    #[inline]
    fn limit(&self) -> L {
        self.best.map_or(L::MAX, |(distance, _)| distance)
    }

    #[inline]
    fn relax(&mut self, prices: &Prices<L>, holders: &[u32], row: u32, base: L, offer: &Offer<L>) {
        let (column, distance) = (offer.column as usize, base + prices.value(offer));
        if distance >= self.distances[column].min(self.limit()) {
            return;
        }
        if std::mem::replace(&mut self.distances[column], distance) == L::MAX {
            self.reached.push(offer.column);
        }
        self.via[column] = (row, offer.place);
        if holders[column] == NONE {
            self.best = Some((distance, End::Free(offer.column)));
        } else {
            self.events.push(Reverse((distance, Event::Column(offer.column))));
        }
    }

    /// Relaxes a row's list, and plans `next` for when the search gets to its bound.
    #[inline]
    fn relax_list(&mut self, market: &Market<L>, row: u32, next: Event) {
        let (list, base) = (&market.lists[row as usize], self.bases[row as usize]);
        for offer in list.offers() {
            self.relax(&market.prices, &market.holders, row, base, offer);
        }
        if let Some(distance) = list.bound.map(|bound| base + bound).filter(|&x| x < self.limit()) {
            self.events.push(Reverse((distance, next)));
        }
    }

    #[inline]
    fn visit(&mut self, market: &Market<L>, row: u32, base: L, resigning: Option<L>) {
        self.rows.push(row);
        self.bases[row as usize] = base;
        if let Some(distance) = resigning.map(|cost| base + cost).filter(|&x| x < self.limit()) {
            self.best = Some((distance, End::Resigns(row)));
        }
        self.relax_list(market, row, Event::Reread(row));
    }

    /// Matches `source` by a shortest path. If any row may resign, at the cost `resigning`, that
    /// always succeeds. Otherwise `false` means that the search's rows have too few columns.
    pub(super) fn augment(
        &mut self,
        market: &mut Market<L>,
        instance: &Instance<'_, L>,
        source: usize,
        resigning: Option<L>,
        watch: &mut Watch<'_>,
    ) -> Result<bool, Stopped> {
        self.reached.drain(..).for_each(|column| self.distances[column as usize] = L::MAX);
        self.events.clear();
        self.rows.clear();
        self.best = None;
        let mut saw_dummy = false;
        self.visit(market, source as u32, L::ZERO, resigning);
        while let Some(Reverse((distance, event))) = self.events.pop() {
            if distance >= self.limit() {
                break;
            }
            match event {
                Event::Column(column) if distance == self.distances[column as usize] => {
                    let row = market.holders[column as usize];
                    // Dummy rows are all alike, so only the nearest can shorten a path.
                    let is_dummy = row as usize >= instance.table.rows;
                    if let Some(held) =
                        market.held[row as usize].filter(|_| !(is_dummy && saw_dummy))
                    {
                        saw_dummy |= is_dummy;
                        self.visit(market, row, distance - market.prices.value(&held), resigning);
                    }
                    watch.tick(LISTED)?;
                }
                Event::Column(_) => {}
                Event::Reread(row) => {
                    market.reread(instance, row as usize, watch)?;
                    self.relax_list(market, row, Event::Exhaust(row));
                }
                Event::Exhaust(row) => {
                    let Market { prices, holders, scanner, .. } = market;
                    let base = self.bases[row as usize];
                    let limit = self.best.map(|(distance, _)| distance - base);
                    prices.for_offers(instance, scanner, row as usize, limit, |offer| {
                        self.relax(prices, holders, row, base, &offer);
                    });
                    market.rereads += 1;
                    watch.tick(instance.table.columns)?;
                }
            }
        }
        self.visits += self.rows.len();
        let Some((length, end)) = self.best else { return Ok(false) };
        for &column in &self.reached {
            let rise = length - self.distances[column as usize];
            if rise > L::ZERO {
                market.prices.raise(instance, column as usize, rise);
            }
        }
        let mut vacant = match end {
            End::Free(column) => Some(column),
            End::Resigns(row) => market.held[row as usize].take().map(|offer| offer.column),
        };
        while let Some(column) = vacant {
            let (row, place) = self.via[column as usize];
            // The column's distance gives back its cost, now that its price has risen to the path's.
            let cost = length - self.bases[row as usize] - market.prices.exact[column as usize];
            vacant = market.held[row as usize].map(|offer| offer.column);
            market.take(row as usize, Offer { column, place, cost });
        }
        watch.tick(LISTED).map(|()| true)
    }
}

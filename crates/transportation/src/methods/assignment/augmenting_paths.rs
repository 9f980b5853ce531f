//! Shortest augmenting paths, after Jonker and Volgenant (1987), on the rows' lists. We depart
//! from the paper in searching with a heap, and in reading a whole row only when its list falls
//! short.
//!
//! Invariant: a matched row holds a column of least value to it, and a column's price has never
//! been raised by a search while it was free. One search takes `O(r log r)` for the `r` rows that
//! it reaches, and a scan for each row whose list falls short.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::{Watch, Word};

use super::{Candidate, Instance, LISTED, NONE, PartialAssignment, Prices};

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
    Unmatched(u32),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Search<W> {
    /// By column; `W::MAX` until it is reached.
    distances: Vec<W>,
    /// The row that each column was reached from, with the candidate's place.
    via: Vec<(u32, u32)>,
    reached: Vec<u32>,
    /// By row: its distance less its least value.
    bases: Vec<W>,
    events: BinaryHeap<Reverse<(W, Event)>>,
    /// The shortest path so far.
    best: Option<(W, End)>,
    /// The rows of the last search.
    pub(crate) rows: Vec<u32>,
    /// The rows of all searches.
    pub(crate) visits: usize,
}

impl<W: Word> Search<W> {
    pub(crate) fn reset(&mut self, columns: usize) {
        self.distances.clear();
        self.distances.resize(columns, W::MAX);
        self.via.resize(columns, (NONE, 0));
        self.bases.resize(columns, W::ZERO);
        self.reached.clear();
        self.visits = 0;
    }

    /// The columns of the last search.
    pub(crate) fn columns(&self) -> &[u32] {
        &self.reached
    }

    #[inline]
    fn limit(&self) -> W {
        self.best.map_or(W::MAX, |(distance, _)| distance)
    }

    #[inline]
    fn relax(
        &mut self,
        prices: &Prices<W>,
        holders: &[u32],
        row: u32,
        base: W,
        candidate: &Candidate<W>,
    ) {
        let (column, distance) = (candidate.column as usize, base + prices.value(candidate));
        if distance >= self.distances[column].min(self.limit()) {
            return;
        }
        if std::mem::replace(&mut self.distances[column], distance) == W::MAX {
            self.reached.push(candidate.column);
        }
        self.via[column] = (row, candidate.place);
        if holders[column] == NONE {
            self.best = Some((distance, End::Free(candidate.column)));
        } else {
            self.events.push(Reverse((distance, Event::Column(candidate.column))));
        }
    }

    /// Relaxes a row's list, and plans `next` for when the search gets to its bound.
    #[inline]
    fn relax_list(&mut self, state: &PartialAssignment<W>, row: u32, next: Event) {
        let (list, base) = (&state.lists[row as usize], self.bases[row as usize]);
        for candidate in list.candidates() {
            self.relax(&state.prices, &state.holders, row, base, candidate);
        }
        if let Some(distance) = list.bound.map(|bound| base + bound).filter(|&x| x < self.limit()) {
            self.events.push(Reverse((distance, next)));
        }
    }

    #[inline]
    fn visit(
        &mut self,
        state: &PartialAssignment<W>,
        row: u32,
        base: W,
        unmatched_cost: Option<W>,
    ) {
        self.rows.push(row);
        self.bases[row as usize] = base;
        if let Some(distance) = unmatched_cost.map(|cost| base + cost).filter(|&x| x < self.limit())
        {
            self.best = Some((distance, End::Unmatched(row)));
        }
        self.relax_list(state, row, Event::Reread(row));
    }

    /// Matches `source` by a shortest path. If any row may stay unmatched, at `unmatched_cost`,
    /// that always succeeds. Otherwise `false` means that the search's rows have too few columns.
    pub(crate) fn augment(
        &mut self,
        state: &mut PartialAssignment<W>,
        instance: &Instance<'_, W>,
        source: usize,
        unmatched_cost: Option<W>,
        watch: &mut Watch<'_>,
    ) -> Result<bool, Stopped> {
        self.reached.drain(..).for_each(|column| self.distances[column as usize] = W::MAX);
        self.events.clear();
        self.rows.clear();
        self.best = None;
        let mut saw_dummy = false;
        self.visit(state, source as u32, W::ZERO, unmatched_cost);
        while let Some(Reverse((distance, event))) = self.events.pop() {
            if distance >= self.limit() {
                break;
            }
            match event {
                Event::Column(column) if distance == self.distances[column as usize] => {
                    let row = state.holders[column as usize];
                    // Dummy rows are all alike, so only the nearest can shorten a path.
                    let is_dummy = row as usize >= instance.table.rows;
                    if let Some(held) =
                        state.held[row as usize].filter(|_| !(is_dummy && saw_dummy))
                    {
                        saw_dummy |= is_dummy;
                        self.visit(
                            state,
                            row,
                            distance - state.prices.value(&held),
                            unmatched_cost,
                        );
                    }
                    watch.tick(LISTED)?;
                }
                Event::Column(_) => {}
                Event::Reread(row) => {
                    state.reread(instance, row as usize, watch)?;
                    self.relax_list(state, row, Event::Exhaust(row));
                }
                Event::Exhaust(row) => {
                    let PartialAssignment { prices, holders, scanner, .. } = state;
                    let base = self.bases[row as usize];
                    let limit = self.best.map(|(distance, _)| distance - base);
                    prices.for_candidates(instance, scanner, row as usize, limit, |candidate| {
                        self.relax(prices, holders, row, base, &candidate);
                    });
                    state.rereads += 1;
                    watch.tick(instance.table.columns)?;
                }
            }
        }
        self.visits += self.rows.len();
        let Some((length, end)) = self.best else { return Ok(false) };
        for &column in &self.reached {
            let rise = length - self.distances[column as usize];
            if rise > W::ZERO {
                state.prices.raise(instance, column as usize, rise);
            }
        }
        let mut vacant = match end {
            End::Free(column) => Some(column),
            End::Unmatched(row) => {
                state.held[row as usize].take().map(|candidate| candidate.column)
            }
        };
        while let Some(column) = vacant {
            let (row, place) = self.via[column as usize];
            // The column's distance gives back its cost, now that its price has risen to the
            // path's.
            let cost = length - self.bases[row as usize] - state.prices.exact[column as usize];
            vacant = state.held[row as usize].map(|candidate| candidate.column);
            state.take(row as usize, Candidate { column, place, cost });
        }
        watch.tick(LISTED).map(|()| true)
    }
}

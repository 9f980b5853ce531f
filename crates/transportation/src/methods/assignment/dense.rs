//! Shortest augmenting paths (Jonker and Volgenant, 1987) in vector code, on a rounded copy of a
//! small table. In place of the paper's first reductions, each row takes its cheapest column if that
//! is free.
//!
//! Invariant: a matched row holds a column of least value to it, and a free column's price is 0. A
//! search costs a pass over the columns for each row that it reaches.
//!
//! Where rounding touched the matching, the prices are then raised until they are exact, as in
//! Bellman and Ford's method. That ends unless rounding hid a better matching, and what this method
//! cannot finish it leaves to the general one.

use std::collections::VecDeque;
use std::hint::select_unpredictable;

use arcwise_graph_core::machinery::residual::refill;
use arcwise_graph_core::machinery::{FixedPoint, Kind, Watch, bits_for};
use fearless_simd::{Level, dispatch, f64x8, prelude::*};

use super::NONE;
use crate::methods::table::rounded::{
    Chunk, LANES, RoundedCopy, Units, for_each_below, least_sums,
};
use crate::methods::table::{Slot, Table};

/// The most columns. At 500, lists of each row's best columns were as quick on independent costs.
pub(crate) const MOST_COLUMNS: usize = 512;
/// Without forbidden cells, no price or distance is above twice the largest cost.
const HEADROOM: u32 = 4;
/// The turns for each row after which exact prices are taken not to exist.
const MOST_TURNS: usize = 16;

/// The memory of the method, and after a solve its answer.
#[derive(Clone, Debug, Default)]
pub(crate) struct Dense {
    /// The column of each row, and the row of each column.
    pub(crate) held: Vec<u32>,
    pub(crate) holders: Vec<u32>,
    /// In exact words: the cost of what each row holds, and the price of each column.
    pub(crate) costs: Vec<i128>,
    pub(crate) prices: Vec<i128>,
    /// The columns that a search has passed, with their keys.
    settled: Vec<(usize, f64)>,
    queue: VecDeque<u32>,
    is_queued: Vec<bool>,
    copy: RoundedCopy,
}

impl Dense {
    /// Matches all rows of a table that has no more of them than columns. Gives the format of the
    /// answer's words, or `None` if it is stopped or cannot.
    pub(crate) fn solve(&mut self, table: &Table<'_>, watch: &mut Watch<'_>) -> Option<FixedPoint> {
        // The highest bit of a tag tells that the column is held, so that free ones win ties.
        let units = Units::new(table, bits_for(table.columns - 1) + 1, HEADROOM)?;
        let (width, mut copy) = (table.columns.div_ceil(LANES), std::mem::take(&mut self.copy));
        let solved = dispatch!(Level::new(), simd => {
            let (cells, lines) = copy.read(table, units, width, 3 * width);
            match self.match_all(simd, table, units, cells, lines, watch) {
                Some(()) => self.make_exact(simd, table, units, cells, &lines[..width]),
                None => None,
            }
        });
        self.copy = copy;
        solved.map(|()| units.format)
    }

    /// Leaves the tagged prices at the start of `lines`.
    #[inline(always)]
    fn match_all<S: Simd>(
        &mut self,
        simd: S,
        table: &Table<'_>,
        units: Units,
        cells: &[Chunk],
        lines: &mut [Chunk],
        watch: &mut Watch<'_>,
    ) -> Option<()> {
        let Self { held, holders, settled, .. } = self;
        refill(held, NONE, table.rows);
        refill(holders, NONE, table.columns);
        refill(settled, (0, 0.0), table.rows);
        let width = lines.len() / 3;
        let (prices, lines) = lines.split_at_mut(width);
        let (keys, via) = lines.split_at_mut(width);
        (0..).zip(prices.as_flattened_mut()).for_each(|(tag, price)| *price = f64::from(tag));
        let (is_held, most) = (units.unit / 2.0, 4.0 * units.limit);
        let column_of = |key| units.tag(key) & (is_held as usize - 1);
        // These passes do not wait on each other, as the steps of a search do.
        for (row, line) in cells.chunks_exact(width).enumerate() {
            let least = least_sums(simd, line, prices).reduce_min();
            let holder = holders.get_mut(column_of(least)).filter(|_| least <= most)?;
            held[row] = select_unpredictable(*holder == NONE, column_of(least) as u32, NONE);
            *holder = (row as u32).min(*holder);
        }
        for (price, &holder) in prices.as_flattened_mut().iter_mut().zip(&*holders) {
            *price += if holder == NONE { 0.0 } else { is_held };
        }
        for source in 0..table.rows {
            if held[source] != NONE {
                continue;
            }
            keys.fill([f64::INFINITY; LANES]);
            // The first base keeps keys from being negative, so that a sign can mark a final one.
            let (mut row, mut base, mut last, mut count) = (source, units.limit, f64::NAN, 0);
            let end = loop {
                let mut least = f64x8::splat(simd, f64::INFINITY);
                let (from, done) = (f64x8::splat(simd, row as i32 as f64), -least);
                let terms = cells[row * width..][..width].iter().zip(&*prices);
                for ((cells, prices), (keys, via)) in terms.zip(keys.iter_mut().zip(&mut *via)) {
                    let new = f64x8::load_array_ref(simd, cells)
                        + f64x8::load_array_ref(simd, prices)
                        + base;
                    let known = f64x8::load_array_ref(simd, keys);
                    let known = known.simd_eq(last).select(done, known);
                    new.simd_lt(known)
                        .select(from, f64x8::load_array_ref(simd, via))
                        .store_array(via);
                    known.min(new).store_array(keys);
                    least = least.min(known.min(new).abs());
                }
                last = least.reduce_min();
                if last > most {
                    return None;
                }
                let column = column_of(last);
                if holders[column] == NONE {
                    break column;
                }
                (settled[count], count) = ((column, last), count + 1);
                row = holders[column] as usize;
                base = last
                    - prices.as_flattened()[column]
                    - cells[row * width..].as_flattened()[column];
            };
            let (prices, length) = (prices.as_flattened_mut(), last - end as i32 as f64);
            for &(column, key) in &settled[..count] {
                prices[column] += length - (key - is_held - column as i32 as f64);
                if prices[column] > most {
                    return None;
                }
            }
            prices[end] += is_held;
            let mut vacant = end as u32;
            while vacant != NONE {
                let row = via.as_flattened()[vacant as usize] as i32 as u32;
                holders[vacant as usize] = row;
                vacant = std::mem::replace(&mut held[row as usize], vacant);
            }
            watch.tick((count + 1) * width).ok()?;
        }
        Some(())
    }

    #[inline(always)]
    fn make_exact<S: Simd>(
        &mut self,
        simd: S,
        table: &Table<'_>,
        units: Units,
        cells: &[Chunk],
        rounded: &[Chunk],
    ) -> Option<()> {
        let Self { held, holders, costs, prices, queue, is_queued, .. } = self;
        let line = |row: usize| &cells[row * rounded.len()..][..rounded.len()];
        let cost = |row: usize, column: usize| {
            units.cost(table, Slot::new(row, column), line(row).as_flattened()[column])
        };
        refill(prices, 0, table.columns);
        for (price, &key) in prices.iter_mut().zip(rounded.as_flattened()) {
            *price = units.word(key);
        }
        refill(costs, 0, table.rows);
        for (row, own) in costs.iter_mut().enumerate() {
            *own = cost(row, held[row] as usize)?;
        }
        if table.kind == Kind::Int {
            return Some(());
        }
        refill(is_queued, true, table.rows);
        queue.clear();
        queue.extend(0..table.rows as u32);
        for _ in 0..=MOST_TURNS * table.rows {
            let Some(row) = queue.pop_front().map(|row| row as usize) else { return Some(()) };
            is_queued[row] = false;
            let own = held[row] as usize;
            let value = costs[row] + prices[own];
            if value == units.word(line(row).as_flattened()[own] + rounded.as_flattened()[own]) {
                continue;
            }
            for_each_below(simd, line(row), rounded, units.above(value), |column| {
                let needed = if column == own { 0 } else { value - cost(row, column)? };
                if needed > prices[column] {
                    prices[column] = needed;
                    // A free column cannot have a price.
                    if !std::mem::replace(is_queued.get_mut(holders[column] as usize)?, true) {
                        queue.push_back(holders[column]);
                    }
                }
                Some(())
            })?;
        }
        None
    }
}

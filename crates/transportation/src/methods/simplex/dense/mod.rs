//! The transportation simplex on a rounded copy of a small table, with every cell priced by vector
//! code. It takes no capacities, transshipment points or shortage, and leaves to the general method
//! whatever it cannot finish.
//!
//! Amounts are exact from the start. Costs are made exact in the end, by pivots on the few cells
//! whose rounded reduced costs cannot tell. Invariant: the [`Tree`] is strongly feasible. A pivot
//! costs its cycle and a block of rows.

mod masses;
mod tree;

use arcwise_graph_core::machinery::residual::refill;
use arcwise_graph_core::machinery::{FixedPoint, Kind, Watch, bits_for};
use fearless_simd::{Level, dispatch, f64x8, prelude::*};

pub(crate) use self::masses::Masses;
pub(crate) use self::tree::Tree;
use self::tree::{MOST_NODES, NONE};
use crate::methods::table::rounded::{
    Chunk, LANES, RoundedCopy, Units, for_each_below, least_sums,
};
use crate::methods::table::{Slot, Table};

/// The chunks that a search prices before it settles for the best. From 24 to 96 made no difference.
const BLOCK: usize = 48;
/// How often the masses may be corrected anew.
const MOST_CORRECTIONS: usize = 4;

/// The memory of the method, and after a solve its answer.
#[derive(Clone, Debug, Default)]
pub(crate) struct Dense {
    pub(crate) masses: Masses,
    pub(crate) tree: Tree,
    /// In exact words, by node: the potential, and the cost of the cell above it.
    pub(crate) potentials: Vec<i128>,
    pub(crate) costs: Vec<i128>,
    pub(crate) pivots: u64,
    copy: RoundedCopy,
}

/// The rounded numbers of a solve. The root is one more column, whose cells cost 0.
struct Keys<'a> {
    table: &'a Table<'a>,
    units: Units,
    cells: &'a [Chunk],
    width: usize,
    /// By node. Those of columns are tagged, and infinite for a column without demand.
    potentials: &'a mut [Chunk],
}

impl Keys<'_> {
    #[inline(always)]
    fn row(&self, row: usize) -> &[Chunk] {
        &self.cells[row * self.width..][..self.width]
    }

    #[inline(always)]
    fn cell(&self, row: usize, column: usize) -> f64 {
        self.cells.as_flattened()[row * self.width * LANES + column]
    }

    #[inline(always)]
    fn exact_cost(&self, row: usize, column: usize) -> Option<i128> {
        if column == self.table.columns {
            return Some(0);
        }
        self.units.cost(self.table, Slot::new(row, column), self.cell(row, column))
    }
}

impl Dense {
    pub(crate) fn fits(rows: usize, columns: usize) -> bool {
        (columns + 1).next_multiple_of(LANES) + rows <= MOST_NODES && rows * columns > 0
    }

    /// Solves for the masses that were given, from the last tree if that can ship them. Gives the
    /// format of the potentials and costs, or `None` if it is stopped or cannot.
    pub(crate) fn solve(&mut self, table: &Table<'_>, watch: &mut Watch<'_>) -> Option<FixedPoint> {
        let headroom = bits_for(2 * table.rows.min(table.columns + 1)) + 1;
        let units = Units::new(table, bits_for(table.columns), headroom)?;
        let width = (table.columns + 1).div_ceil(LANES);
        self.tree.set_shape(table.rows, table.columns, width * LANES);
        self.masses.read(&self.tree)?;
        self.pivots = 0;
        let mut copy = std::mem::take(&mut self.copy);
        let solved = dispatch!(Level::new(), simd => {
            let (cells, potentials) = copy.read(table, units, width, width + table.rows.div_ceil(LANES));
            cells.chunks_exact_mut(width).for_each(|row| row.as_flattened_mut()[table.columns] = 0.0);
            self.optimize(simd, &mut Keys { table, units, cells, width, potentials }, watch)
        });
        self.copy = copy;
        solved.map(|()| units.format)
    }

    #[inline(always)]
    fn optimize<S: Simd>(
        &mut self,
        simd: S,
        keys: &mut Keys<'_>,
        watch: &mut Watch<'_>,
    ) -> Option<()> {
        let mut is_loaded = self.tree.load(&self.masses.words) && self.price_tree(keys);
        for _ in 0..MOST_CORRECTIONS {
            if !is_loaded {
                self.start(simd, keys)?;
                self.price_tree(keys);
            }
            let mut cursor = 0;
            while let Some((row, column)) = self.search(simd, keys, &mut cursor) {
                self.pivot(simd, keys, row, column, watch)?;
            }
            while let Some((row, column)) = self.search_exactly(simd, keys)? {
                self.pivot(simd, keys, row, column, watch)?;
            }
            if !self.masses.correct(&self.tree, &self.potentials)?
                || self.tree.load(&self.masses.words)
            {
                return self.price_idle_columns(keys);
            }
            is_loaded = false;
        }
        None
    }

    /// Lets each row in turn fill its cheapest open columns, after the least cost in each column
    /// is taken off. Each cell exhausts one of its ends, which then hangs from the other.
    #[inline(always)]
    fn start<S: Simd>(&mut self, simd: S, keys: &mut Keys<'_>) -> Option<()> {
        let (tree, width) = (&mut self.tree, keys.width);
        tree.clear(&self.masses.words);
        let offsets = &mut keys.potentials[..width];
        for (at, offsets) in offsets.iter_mut().enumerate() {
            let mut least = f64x8::splat(simd, keys.units.limit);
            for row in keys.cells.chunks_exact(width) {
                least = least.min(f64x8::load_array_ref(simd, &row[at]));
            }
            let is_open = |lane| self.masses.words[at * LANES + lane] < 0;
            let tag = |lane| {
                if is_open(lane) { (at * LANES + lane) as i32 as f64 } else { f64::INFINITY }
            };
            (f64x8::from_fn(simd, tag) - least).store_array(offsets);
        }
        for (node, row) in tree.rows().zip(keys.cells.chunks_exact(width)) {
            loop {
                let least = least_sums(simd, row, offsets).reduce_min();
                let column =
                    if least < f64::INFINITY { keys.units.tag(least) } else { tree.root() };
                if !tree.fill(node, column) {
                    break;
                }
                offsets.as_flattened_mut()[column] = f64::INFINITY;
            }
        }
        offsets.as_flattened().iter().all(|offset| offset.is_infinite()).then_some(())
    }

    /// Sets the rounded potentials, and tells whether no cell of the tree is forbidden.
    #[inline(always)]
    fn price_tree(&self, keys: &mut Keys<'_>) -> bool {
        keys.potentials.fill([f64::INFINITY; LANES]);
        keys.potentials.as_flattened_mut()[self.tree.root()] = self.tree.root() as i32 as f64;
        self.tree.downwards().all(|(node, parent)| {
            let (row, column) = self.tree.cell(node, parent);
            // A column's potential has its tag, and a row's has none.
            let cost = keys.cell(row, column) - column as i32 as f64;
            let potentials = keys.potentials.as_flattened_mut();
            potentials[node] = potentials[parent] + if node == column { -cost } else { cost };
            cost < f64::INFINITY
        })
    }

    /// The cell with the least reduced cost in the next block of rows that has a negative one.
    #[inline(always)]
    fn search<S: Simd>(
        &self,
        simd: S,
        keys: &Keys<'_>,
        cursor: &mut usize,
    ) -> Option<(usize, usize)> {
        let (columns, rows) = keys.potentials.split_at(keys.width);
        let (rows, mut unseen) = (&rows.as_flattened()[..keys.table.rows], keys.table.rows);
        while unseen > 0 {
            let (mut least, mut best) = (f64x8::splat(simd, 0.0), f64x8::splat(simd, 0.0));
            let mut priced = 0;
            while priced < BLOCK && unseen > 0 {
                let reduced = least_sums(simd, keys.row(*cursor), columns) - rows[*cursor];
                best =
                    reduced.simd_lt(least).select(f64x8::splat(simd, *cursor as i32 as f64), best);
                least = least.min(reduced);
                *cursor = if *cursor + 1 == rows.len() { 0 } else { *cursor + 1 };
                (priced, unseen) = (priced + keys.width, unseen - 1);
            }
            let least = least.reduce_min();
            if least < 0.0 {
                let column = keys.units.tag(least);
                return Some((best.to_array()[column % LANES] as i32 as usize, column));
            }
        }
        None
    }

    /// Sets the exact potentials, and gives the cell that gains most by them, if any does.
    #[inline(always)]
    fn search_exactly<S: Simd>(
        &mut self,
        simd: S,
        keys: &Keys<'_>,
    ) -> Option<Option<(usize, usize)>> {
        let Self { tree, potentials, costs, .. } = self;
        tree.sort();
        refill(potentials, 0, tree.rows().end);
        refill(costs, 0, tree.rows().end);
        let mut is_rounded = false;
        for (node, parent) in tree.downwards() {
            let (row, column) = tree.cell(node, parent);
            let cost = keys.exact_cost(row, column)?;
            is_rounded |=
                keys.table.kind == Kind::Float && cost != keys.units.word(keys.cell(row, column));
            costs[node] = cost;
            potentials[node] = potentials[parent] + if node == column { -cost } else { cost };
        }
        let (mut least, mut best) = (0, None);
        // Rounding takes less than a unit off each cell of a cycle.
        let doubt = keys.units.unit * tree.rows().end as i32 as f64;
        for (row, node) in tree.rows().enumerate().take_while(|_| is_rounded) {
            let limit = keys.potentials.as_flattened()[node] + doubt;
            for_each_below(simd, keys.row(row), &keys.potentials[..keys.width], limit, |column| {
                if tree.parent(node) != column && tree.parent(column) != node {
                    let reduced =
                        keys.exact_cost(row, column)? - potentials[node] + potentials[column];
                    if reduced < least {
                        (least, best) = (reduced, Some((row, column)));
                    }
                }
                Some(())
            })?;
        }
        Some(best)
    }

    #[inline(always)]
    fn pivot<S: Simd>(
        &mut self,
        simd: S,
        keys: &mut Keys<'_>,
        row: usize,
        column: usize,
        watch: &mut Watch<'_>,
    ) -> Option<()> {
        let (node, potentials) = (self.tree.rows().start + row, keys.potentials.as_flattened());
        let reduced =
            keys.cell(row, column) + (potentials[column] - column as i32 as f64) - potentials[node];
        let (moved, has_row) = self.tree.pivot(node, column);
        let rise = f64x8::splat(simd, if has_row { reduced } else { -reduced });
        for (potentials, bits) in keys.potentials.iter_mut().zip(moved.bytes()) {
            let old = f64x8::load_array_ref(simd, potentials);
            let is_moved = fearless_simd::mask64x8::from_bitmask(simd, bits.into());
            is_moved.select(old + rise, old).store_array(potentials);
        }
        self.pivots += 1;
        watch.tick(BLOCK).ok()
    }

    /// Gives each column without demand the price of its first unit.
    fn price_idle_columns(&mut self, keys: &Keys<'_>) -> Option<()> {
        for column in (0..self.tree.root()).filter(|&column| self.tree.parent(column) == NONE) {
            let mut needed = None;
            for (row, node) in self.tree.rows().enumerate() {
                if keys.cell(row, column) < f64::INFINITY {
                    needed =
                        needed.max(Some(self.potentials[node] - keys.exact_cost(row, column)?));
                }
            }
            self.potentials[column] = needed.unwrap_or(0);
        }
        Some(())
    }
}

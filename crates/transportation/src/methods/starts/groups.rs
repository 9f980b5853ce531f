//! Sorts rows, or columns, into groups whose costs are alike.
//!
//! A line's signature is its point if it has one, and otherwise its costs at a few landmark lines
//! of the other side, less their mean. Splitting at the median of the widest coordinate, as a k-d
//! tree does, then brings similar lines together.

use arcwise_graph_core::machinery::sample_position;

use crate::methods::table::scan::ordered;
use crate::methods::table::{Slot, Table};

const LANDMARKS: usize = 16;
/// The lines that choose the coordinate for a split.
const SAMPLE: usize = 32;

pub(super) struct Groups {
    /// The lines, group after group.
    order: Vec<u32>,
    /// The lines in each group but the last.
    size: usize,
    /// The share of the signatures' variance that lies within groups.
    pub(super) hidden_variance: f64,
}

/// `dimensions` numbers for each line.
struct Signatures {
    values: Vec<f64>,
    dimensions: usize,
}

impl Signatures {
    fn of_rows(table: &Table<'_>) -> Self {
        if let Some(clouds) = table.clouds() {
            let point = |row: usize| table.axes(clouds).map(move |(rows, _)| rows[row]);
            let values = (0..table.rows).flat_map(point).collect();
            return Self { values, dimensions: clouds.axes().len() };
        }
        let landmarks: [usize; LANDMARKS] =
            std::array::from_fn(|at| sample_position(at + 1, table.columns));
        let mut values = Vec::with_capacity(table.rows * LANDMARKS);
        for row in 0..table.rows {
            let costs = landmarks.map(|column| table.approximate(Slot::new(row, column)));
            let allowed = costs.iter().flatten();
            let mean = allowed.clone().sum::<f64>() / allowed.count() as f64;
            values.extend(costs.map(|cost| cost.map_or(0.0, |cost| cost - mean)));
        }
        Self { values, dimensions: LANDMARKS }
    }

    fn of(&self, line: u32) -> &[f64] {
        &self.values[line as usize * self.dimensions..][..self.dimensions]
    }

    /// Sets `spreads` to the sum of squared deviations of `lines` in each coordinate.
    fn spread(&self, lines: impl ExactSizeIterator<Item = u32> + Clone, spreads: &mut Vec<f64>) {
        let share = 1.0 / lines.len() as f64;
        spreads.clear();
        spreads.resize(2 * self.dimensions, 0.0);
        let (squares, means) = spreads.split_at_mut(self.dimensions);
        for line in lines.clone() {
            means.iter_mut().zip(self.of(line)).for_each(|(mean, x)| *mean += x * share);
        }
        for line in lines {
            let deviations = self.of(line).iter().zip(&*means).map(|(x, mean)| x - mean);
            squares.iter_mut().zip(deviations).for_each(|(sum, x)| *sum += x * x);
        }
        spreads.truncate(self.dimensions);
    }

    fn split(&self, lines: &mut [(i64, u32)], size: usize, spreads: &mut Vec<f64>) {
        if lines.len() <= size {
            return;
        }
        self.spread(lines.iter().step_by(lines.len().div_ceil(SAMPLE)).map(|line| line.1), spreads);
        let axis = (0..self.dimensions).max_by_key(|&axis| ordered(spreads[axis])).unwrap_or(0);
        lines.iter_mut().for_each(|(key, line)| *key = ordered(self.of(*line)[axis]));
        let middle = lines.len().div_ceil(size) / 2 * size;
        lines.select_nth_unstable(middle);
        let (low, high) = lines.split_at_mut(middle);
        self.split(low, size, spreads);
        self.split(high, size, spreads);
    }
}

impl Groups {
    pub(super) fn of_rows(table: &Table<'_>, size: usize) -> Self {
        let (lines, mut spreads) = (0..table.rows as u32, Vec::new());
        if size == 1 {
            return Self { order: lines.collect(), size, hidden_variance: 0.0 };
        }
        let signatures = Signatures::of_rows(table);
        let mut keyed: Vec<_> = lines.map(|line| (0, line)).collect();
        signatures.split(&mut keyed, size, &mut spreads);
        let order: Vec<u32> = keyed.into_iter().map(|(_, line)| line).collect();
        let mut variance = |lines: &[u32]| {
            signatures.spread(lines.iter().copied(), &mut spreads);
            spreads.iter().sum::<f64>()
        };
        let hidden_variance = order.chunks(size).map(&mut variance).sum::<f64>() / variance(&order);
        Self { order, size, hidden_variance }
    }

    pub(super) fn len(&self) -> usize {
        self.order.len().div_ceil(self.size)
    }

    pub(super) fn members(&self, group: usize) -> &[u32] {
        &self.order[group * self.size..self.order.len().min((group + 1) * self.size)]
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &[u32]> + Clone {
        self.order.chunks(self.size)
    }
}

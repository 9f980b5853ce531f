//! A copy of a small table for the dense methods: whole units, in doubles whose sums are exact.
//!
//! A unit is a power of two that leaves a double's lowest bits free. The methods put a column's
//! number there, its *tag*, so that one vector minimum gives the least key and also its place.
//! Costs are rounded down, so prices that are tight on unrounded cells prove the true optimum too.

use arcwise_graph_core::machinery::{FixedPoint, Kind, Scalar, members, scaled};
use fearless_simd::{f64x8, prelude::*};

use super::scan::read;
use super::{Cells, Slot, Table};

pub(crate) const LANES: usize = 8;
pub(crate) type Chunk = [f64; LANES];

/// The bits of an exact cost. They leave `i128` room for a path of 2^9 cells, both ways.
const EXACT_BITS: i32 = 116;

/// How a table's costs map to keys, and to exact words.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Units {
    /// The key of one unit, and the number of tags.
    pub(crate) unit: f64,
    /// No cost has a key of a larger size.
    pub(crate) limit: f64,
    /// What an exact word stands for.
    pub(crate) format: FixedPoint,
    tag_bits: u32,
    /// A unit is 2^`shift` exact words.
    shift: u32,
    /// Turns the caller's numbers into units.
    factor: f64,
}

impl Units {
    /// The finest that keep `headroom` bits free above the costs. `None` for integers that they
    /// would round, and for doubles near the ends of their range.
    #[inline]
    pub(crate) fn new(table: &Table<'_>, tag_bits: u32, headroom: u32) -> Option<Self> {
        let bits = (f64::MANTISSA_DIGITS - tag_bits - headroom) as i32;
        let largest = Some(table.largest()).filter(|&largest| largest > 0.0).unwrap_or(1.0);
        let top = (largest.to_bits() >> 52) as i32 - 1022;
        let (unit, word) = match table.kind {
            Kind::Int if top <= bits => (0, 0),
            Kind::Float if top.abs() < 900 => (top - bits, top - EXACT_BITS),
            _ => return None,
        };
        Some(Self {
            unit: f64::from(1 << tag_bits),
            limit: (1_i64 << (bits as u32 + tag_bits)) as f64,
            format: FixedPoint::new(table.kind, word, i128::BITS - 1),
            tag_bits,
            shift: (unit - word) as u32,
            factor: scaled(table.sign(), -unit),
        })
    }

    /// The tag of a finite key.
    #[inline(always)]
    pub(crate) fn tag(self, key: f64) -> usize {
        (key as i64 & ((1 << self.tag_bits) - 1)) as usize
    }

    /// A finite key in exact words, without its tag.
    #[inline(always)]
    pub(crate) fn word(self, key: f64) -> i128 {
        i128::from(key as i64 >> self.tag_bits) << self.shift
    }

    /// A bound on the keys of all numbers up to `word`, whatever their tags.
    #[inline(always)]
    pub(crate) fn above(self, word: i128) -> f64 {
        (((word >> self.shift) as i64 + 1) << self.tag_bits) as f64
    }

    /// The exact cost of a cell whose `key` is finite. `None` if no word holds its last digits.
    #[inline(always)]
    pub(crate) fn cost(self, table: &Table<'_>, slot: Slot, key: f64) -> Option<i128> {
        if table.kind == Kind::Int {
            return Some(self.word(key));
        }
        let cost = table.sign() * table.given_float(slot);
        cost.is_finite().then_some(())?;
        self.format.held(Scalar::Float(cost))
    }
}

/// The memory of a copy.
#[derive(Clone, Debug, Default)]
pub(crate) struct RoundedCopy {
    keys: Vec<f64>,
    row: Vec<f64>,
}

impl RoundedCopy {
    /// The rows in `width` chunks each, infinite where forbidden or past the table; and `spare`
    /// further chunks. The table is not sparse.
    #[inline(always)]
    pub(crate) fn read(
        &mut self,
        table: &Table<'_>,
        units: Units,
        width: usize,
        spare: usize,
    ) -> (&mut [Chunk], &mut [Chunk]) {
        #[inline(always)]
        fn round(costs: impl Iterator<Item = f64>, units: Units, keys: &mut [f64]) {
            let Units { unit, limit, factor, .. } = units;
            for (key, cost) in keys.iter_mut().zip(costs) {
                // A negative cost must stay so, even if scaling it underflows.
                let least = if cost * factor.signum() < 0.0 { -1.0 } else { f64::INFINITY };
                let whole = (cost * factor).floor();
                let whole = if whole < least { whole } else { least } * unit;
                *key = if (cost * factor * unit).abs() <= limit { whole } else { f64::INFINITY };
            }
        }
        let len = (table.rows * width + spare + 1) * LANES;
        if self.keys.len() < len {
            self.keys = vec![0.0; len];
        }
        // A chunk that lies in one cache line takes one load.
        let start = self.keys.as_ptr().align_offset(size_of::<Chunk>()) % LANES;
        let (cells, rest) = self.keys[start..].as_chunks_mut().0.split_at_mut(table.rows * width);
        for (row, keys) in cells.chunks_exact_mut(width).enumerate() {
            keys[width - 1] = [f64::INFINITY; LANES];
            let keys = keys.as_flattened_mut();
            match read(table, row, &mut self.row) {
                Cells::I32(all) => round(all.iter().map(|&cost| cost.into()), units, keys),
                Cells::I64(all) => round(all.iter().map(|&cost| cost as f64), units, keys),
                Cells::F32(all) => round(all.iter().map(|&cost| cost.into()), units, keys),
                Cells::F64(all) => round(all.iter().copied(), units, keys),
            }
        }
        (cells, &mut rest[..spare])
    }
}

/// In each lane, the least sum of a cell of `row` and its column's offset.
#[inline(always)]
pub(crate) fn least_sums<S: Simd>(simd: S, row: &[Chunk], offsets: &[Chunk]) -> f64x8<S> {
    let mut least = f64x8::splat(simd, f64::INFINITY);
    for (cells, offsets) in row.iter().zip(offsets) {
        least =
            least.min(f64x8::load_array_ref(simd, cells) + f64x8::load_array_ref(simd, offsets));
    }
    least
}

/// Visits the columns whose such sums are below `limit`, until a visit gives `None`.
#[inline(always)]
pub(crate) fn for_each_below<S: Simd>(
    simd: S,
    row: &[Chunk],
    offsets: &[Chunk],
    limit: f64,
    mut visit: impl FnMut(usize) -> Option<()>,
) -> Option<()> {
    for (block, (row, offsets)) in row.chunks(8).zip(offsets.chunks(8)).enumerate() {
        let mut found = 0;
        for (at, (cells, offsets)) in row.iter().zip(offsets).enumerate() {
            let sums = f64x8::load_array_ref(simd, cells) + f64x8::load_array_ref(simd, offsets);
            found |= sums.simd_lt(limit).to_bitmask() << (at * LANES);
        }
        for at in members(found) {
            visit(block * 64 + at)?;
        }
    }
    Some(())
}

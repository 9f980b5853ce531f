//! Vector code that finds the cheapest cells of a row under column prices.
//!
//! It works in `f64` whatever the costs are, and only ever nominates cells: callers decide in exact
//! arithmetic, and leave a margin wherever rounding could hide a cell.

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::{Watch, sample_position};
use arcwise_graph_core::transport::Metric;
use fearless_simd::{Level, dispatch, f64x8, prelude::*};

use super::{Cells, Table};

/// The cells in one turn of a vector loop.
const STRIPES: usize = 32;
/// More than the relative error of a key's two additions and its three conversions.
pub(crate) const MARGIN: f64 = 8.0 * f64::EPSILON;

/// The key of a cell, and its place in the row.
pub(crate) type Hit = (f64, u32);

/// One thread's buffers. A key is `min(cost, ceiling) + (offset[column] - price)` in the scale of
/// scans, and infinite where the route is forbidden.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scanner {
    row: Vec<f64>,
    offsets: Vec<f64>,
    keys: Vec<f64>,
    /// The least key in each stripe of places.
    least: [f64; STRIPES],
    hits: Vec<Hit>,
}

impl Scanner {
    /// Computes the keys of a row.
    pub(crate) fn scan(
        &mut self,
        table: &Table<'_>,
        row: usize,
        factor: f64,
        price: f64,
        offsets: &[f64],
    ) {
        let Self { row: buffer, offsets: gathered, keys, least, .. } = self;
        let offsets = table.listed_columns(row).map_or(offsets, |columns| {
            gathered.clear();
            gathered.extend(columns.iter().map(|&column| offsets[column as usize]));
            gathered
        });
        let cells = read(table, row, buffer);
        keys.resize(offsets.len(), 0.0);
        let cut = table.ceiling.min(table.gate) * factor.abs();
        let beyond = if table.gate.is_finite() { f64::INFINITY } else { cut };
        let terms = Terms { factor, cut, beyond, price };
        *least = keys_of(Level::new(), cells, terms, offsets, keys);
    }

    /// Computes the keys of a row whose costs are all 0.
    pub(crate) fn scan_offsets(&mut self, offsets: &[f64]) {
        self.keys.resize(offsets.len(), 0.0);
        let terms = Terms { factor: 0.0, cut: 0.0, beyond: 0.0, price: 0.0 };
        self.least = keys_of(Level::new(), Cells::F64(offsets), terms, offsets, &mut self.keys);
    }

    pub(crate) fn keys(&self) -> &[f64] {
        &self.keys
    }

    pub(crate) fn least(&self) -> f64 {
        self.least.iter().fold(f64::INFINITY, |least, &key| if key < least { key } else { least })
    }

    /// A key that at least `count` keys do not pass, and seldom many more; or `f64::MAX`.
    pub(crate) fn bound_for(&self, count: usize) -> f64 {
        dispatch!(Level::new(), simd => bound_for(simd, &self.least, count))
    }

    /// The cells with keys up to `limit`, in order of place.
    pub(crate) fn up_to(&mut self, limit: f64) -> &mut Vec<Hit> {
        let Self { keys, hits, .. } = self;
        hits.clear();
        dispatch!(Level::new(), simd => collect(simd, keys, limit, hits));
        hits
    }

    /// Up to `count` cells with the least keys that do not pass `limit`, in no order. Ties go to
    /// the first places from `first` on, so that rows can spread their choices.
    pub(crate) fn cheapest(&mut self, count: usize, limit: f64, first: u32) -> &mut [Hit] {
        if self.least() > limit {
            return &mut [];
        }
        let hits = self.up_to(limit.min(self.bound_for(count)));
        if hits.len() > count {
            hits.select_nth_unstable_by_key(count, |&(key, place)| {
                (ordered(key), place.wrapping_sub(first))
            });
            hits.truncate(count);
        }
        hits
    }
}

/// An integer that sorts as the float does.
#[inline]
pub(crate) fn ordered(key: f64) -> i64 {
    let bits = (key + 0.0).to_bits() as i64;
    bits ^ ((bits >> 63) as u64 >> 1) as i64
}

/// Where a row starts to break ties: scattered, except in tables small enough to read.
#[inline]
pub(crate) fn tie_start(row: usize, width: usize) -> u32 {
    if width <= STRIPES { 0 } else { sample_position(row, width) as u32 }
}

/// [`Table::row`], with distances computed by vector code.
#[inline]
pub(super) fn read<'s>(table: &'s Table<'_>, row: usize, buffer: &'s mut Vec<f64>) -> Cells<'s> {
    let Some(clouds) = table.clouds() else { return table.row(row, buffer) };
    buffer.resize(table.columns, 0.0);
    let axes = table.axes(clouds).map(|(rows, columns)| (rows[row], columns));
    dispatch!(Level::new(), _ => distances(clouds.metric(), axes, buffer));
    Cells::F64(buffer)
}

/// The distances from a point to others, given as its coordinate and theirs on each axis. The sums
/// stay in registers while the axes are added in order.
#[inline(always)]
fn distances<'a>(
    metric: Metric,
    axes: impl Iterator<Item = (f64, &'a [f64])> + Clone,
    out: &mut [f64],
) {
    #[inline(always)]
    fn run<'a, const N: usize>(
        metric: Metric,
        axes: impl Iterator<Item = (f64, &'a [f64])>,
        first: usize,
    ) -> [f64; N] {
        let mut sums = [0.0; N];
        for (x, others) in axes {
            for (sum, y) in sums.iter_mut().zip(&others[first..first + N]) {
                *sum += if metric == Metric::Manhattan { (x - y).abs() } else { (x - y) * (x - y) };
            }
        }
        for sum in sums.iter_mut().filter(|_| metric == Metric::Euclidean) {
            *sum = sum.sqrt();
        }
        sums
    }
    let (chunks, tail) = out.as_chunks_mut::<STRIPES>();
    for (index, chunk) in chunks.iter_mut().enumerate() {
        *chunk = run(metric, axes.clone(), index * STRIPES);
    }
    for (at, out) in (chunks.len() * STRIPES..).zip(tail) {
        [*out] = run(metric, axes.clone(), at);
    }
}

/// Adds `weight`, which is positive, times a row's [`Table::approximate`] costs to `sums`. A
/// forbidden route makes its sum infinite.
pub(crate) fn add_row(
    table: &Table<'_>,
    row: usize,
    weight: f64,
    buffer: &mut Vec<f64>,
    sums: &mut [f64],
) {
    #[inline(always)]
    fn add<T: Cost>(cells: &[T], terms: Terms, weight: f64, sums: &mut [f64]) {
        for (sum, &cell) in sums.iter_mut().zip(cells) {
            *sum += weight * terms.key(cell, 0.0);
        }
    }
    let limit = table.usual_limit();
    let terms = Terms { factor: table.sign(), cut: limit, beyond: limit, price: 0.0 };
    let cells = read(table, row, buffer);
    dispatch!(Level::new(), _ => match cells {
        Cells::I32(cells) => add(cells, terms, weight, sums),
        Cells::I64(cells) => add(cells, terms, weight, sums),
        Cells::F32(cells) => add(cells, terms, weight, sums),
        Cells::F64(cells) => add(cells, terms, weight, sums),
    });
}

/// Replaces `out` by `cells`, with infinity where `mask` has a bit, counted from `first`.
pub(crate) fn read_masked(cells: Cells<'_>, mask: &[u64], first: usize, out: &mut Vec<f64>) {
    #[inline(always)]
    fn read<T: Cost>(cells: &[T], mask: &[u64], first: usize, out: &mut Vec<f64>) {
        out.resize(cells.len(), 0.0);
        let word = |at: usize| u128::from(mask.get(at).copied().unwrap_or(0));
        for (at, (cells, out)) in (first / 64..).zip(cells.chunks(64).zip(out.chunks_mut(64))) {
            let bits = ((word(at) | word(at + 1) << 64) >> (first % 64)) as u64;
            for (bit, (cell, out)) in (0_u64..).zip(cells.iter().zip(out)) {
                *out = if bits >> (bit % 64) & 1 == 0 { cell.float() } else { f64::INFINITY };
            }
        }
    }
    dispatch!(Level::new(), _ => match cells {
        Cells::I32(cells) => read(cells, mask, first, out),
        Cells::I64(cells) => read(cells, mask, first, out),
        Cells::F32(cells) => read(cells, mask, first, out),
        Cells::F64(cells) => read(cells, mask, first, out),
    });
}

/// What all keys of a row have in common.
#[derive(Clone, Copy)]
struct Terms {
    factor: f64,
    /// A cost from here up counts as `beyond`.
    cut: f64,
    beyond: f64,
    price: f64,
}

impl Terms {
    #[inline(always)]
    fn key<T: Cost>(self, cell: T, offset: f64) -> f64 {
        let cost = cell.float() * self.factor;
        let key = (if cost < self.cut { cost } else { self.beyond }) + (offset - self.price);
        if !T::MAY_BE_INFINITE || cell.float() < f64::INFINITY { key } else { f64::INFINITY }
    }
}

trait Cost: Copy {
    const MAY_BE_INFINITE: bool;

    fn float(self) -> f64;
}

macro_rules! costs {
    ($($type:ty: $infinite:expr),*) => {$(
        impl Cost for $type {
            const MAY_BE_INFINITE: bool = $infinite;

            #[inline(always)]
            fn float(self) -> f64 {
                self as f64
            }
        }
    )*};
}

costs!(i32: false, i64: false, f32: true, f64: true);

fn keys_of(
    level: Level,
    cells: Cells<'_>,
    terms: Terms,
    offsets: &[f64],
    keys: &mut [f64],
) -> [f64; STRIPES] {
    dispatch!(level, simd => match cells {
        Cells::I32(cells) => stripes(simd, cells, terms, offsets, keys),
        Cells::I64(cells) => stripes(simd, cells, terms, offsets, keys),
        Cells::F32(cells) => stripes(simd, cells, terms, offsets, keys),
        Cells::F64(cells) => stripes(simd, cells, terms, offsets, keys),
    })
}

#[inline(always)]
fn stripes<S: Simd, T: Cost>(
    simd: S,
    cells: &[T],
    terms: Terms,
    offsets: &[f64],
    keys: &mut [f64],
) -> [f64; STRIPES] {
    let (infinity, beyond) = (f64x8::splat(simd, f64::INFINITY), f64x8::splat(simd, terms.beyond));
    let (cells, last_cells) = cells.as_chunks::<STRIPES>();
    let (offsets, last_offsets) = offsets.as_chunks::<STRIPES>();
    let (keys, last_keys) = keys.as_chunks_mut::<STRIPES>();
    let mut least = [infinity; STRIPES / 8];
    for ((cells, offsets), keys) in cells.iter().zip(offsets).zip(keys) {
        for (part, least) in least.iter_mut().enumerate() {
            let at = part * 8;
            let cost = f64x8::from_fn(simd, |lane| cells[at + lane].float());
            let offset = f64x8::from_slice(simd, &offsets[at..at + 8]);
            let signed = cost * terms.factor;
            let mut key = signed.simd_lt(terms.cut).select(signed, beyond) + (offset - terms.price);
            if T::MAY_BE_INFINITE {
                key = cost.simd_lt(infinity).select(key, infinity);
            }
            key.store_slice(&mut keys[at..at + 8]);
            *least = least.min(key);
        }
    }
    let mut all = [0.0; STRIPES];
    for (part, out) in least.iter().zip(all.as_chunks_mut::<8>().0) {
        part.store_slice(out);
    }
    for (((cell, offset), key), least) in
        last_cells.iter().zip(last_offsets).zip(last_keys).zip(&mut all)
    {
        *key = terms.key(*cell, *offset);
        *least = if *key < *least { *key } else { *least };
    }
    all
}

/// The `count`th least of the stripes' minima, found by ranking them all at once.
#[inline(always)]
fn bound_for<S: Simd>(simd: S, least: &[f64; STRIPES], count: usize) -> f64 {
    let (zero, one) = (f64x8::splat(simd, 0.0), f64x8::splat(simd, 1.0));
    let mut bound = f64x8::splat(simd, f64::MAX);
    for part in least.as_chunks::<8>().0 {
        let (part, mut rank) = (f64x8::from_slice(simd, part), zero);
        for &other in least {
            rank += part.simd_ge(other).select(one, zero);
        }
        bound = rank.simd_ge(count as f64).select(part.min(bound), bound);
    }
    bound.reduce_min()
}

#[inline(always)]
fn collect<S: Simd>(simd: S, keys: &[f64], limit: f64, hits: &mut Vec<Hit>) {
    let (chunks, tail) = keys.as_chunks::<64>();
    for (index, chunk) in chunks.iter().enumerate() {
        let mut found = 0;
        for (part, keys) in chunk.as_chunks::<8>().0.iter().enumerate() {
            found |= f64x8::from_slice(simd, keys).simd_le(limit).to_bitmask() << (8 * part);
        }
        while found != 0 {
            let at = found.trailing_zeros() as usize;
            hits.push((chunk[at], (index * 64 + at) as u32));
            found &= found - 1;
        }
    }
    let places = (keys.len() - tail.len()) as u32..;
    hits.extend(tail.iter().copied().zip(places).filter(|&(key, _)| key <= limit));
}

/// Calls `visit` for each row, on the current thread pool if the table is large, and returns what
/// the calls pushed in order of row.
pub(crate) fn for_rows<T: Send>(
    table: &Table<'_>,
    scanner: &mut Scanner,
    watch: &mut Watch<'_>,
    visit: &(dyn Fn(&mut Scanner, usize, &mut Vec<T>) + Sync),
) -> Result<Vec<T>, Stopped> {
    let run = |scanner: &mut Scanner, watch: &mut Watch<'_>, rows| {
        let mut found = Vec::new();
        for row in rows {
            visit(scanner, row, &mut found);
            watch.tick(table.width(row) + 1)?;
        }
        Ok(found)
    };
    #[cfg(feature = "rayon")]
    if table.size() >= 1 << 19 && rayon::current_num_threads() > 1 {
        let share = table.rows.div_ceil(8 * rayon::current_num_threads());
        let mut parts: Vec<_> = (0..table.rows.div_ceil(share)).map(|_| Ok(Vec::new())).collect();
        rayon::scope(|scope| {
            for (first, part) in (0..).step_by(share).zip(&mut parts) {
                let (rows, mut watch) = (first..table.rows.min(first + share), watch.clone());
                scope.spawn(move |_| *part = run(&mut Scanner::default(), &mut watch, rows));
            }
        });
        let mut found = Vec::new();
        for part in parts {
            found.append(&mut part?);
        }
        return Ok(found);
    }
    run(scanner, watch, 0..table.rows)
}

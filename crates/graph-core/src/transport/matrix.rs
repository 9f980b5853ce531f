//! A matrix of costs with any strides, borrowed until it is edited.

use std::borrow::Cow;

use crate::{Cause, InputError, Number, Place, Wide};

#[derive(Clone, Debug)]
pub(super) struct Matrix<'a, C: Number> {
    pub(super) cells: Cow<'a, [C]>,
    /// How far apart in `cells` two rows are, and two columns. No two cells share a place.
    pub(super) strides: [usize; 2],
    /// One bit for each cell. Empty until a cell is forbidden by name.
    pub(super) forbidden: Vec<u64>,
}

impl<'a, C: Number> Matrix<'a, C> {
    pub(super) fn new(cells: Cow<'a, [C]>, strides: [usize; 2]) -> Self {
        Self { cells, strides, forbidden: Vec::new() }
    }

    #[inline]
    fn is_masked(&self, cell: usize) -> bool {
        self.forbidden.get(cell / 64).is_some_and(|word| word >> (cell % 64) & 1 == 1)
    }

    #[inline]
    pub(super) fn get(&self, row: usize, column: usize) -> Option<C> {
        let cell = row * self.strides[0] + column * self.strides[1];
        (!self.is_masked(cell)).then(|| self.cells[cell])
    }

    pub(super) fn set(&mut self, row: usize, column: usize, cost: Option<C>) {
        let cell = row * self.strides[0] + column * self.strides[1];
        if let Some(cost) = cost {
            self.cells.to_mut()[cell] = cost;
            if let Some(word) = self.forbidden.get_mut(cell / 64) {
                *word &= !(1 << (cell % 64));
            }
        } else {
            if self.forbidden.is_empty() {
                self.forbidden = vec![0; self.cells.len().div_ceil(64)];
            }
            self.forbidden[cell / 64] |= 1 << (cell % 64);
        }
    }

    /// How far the costs go below 0, and above it. Only cells of the matrix are read, not what
    /// lies between them.
    pub(super) fn extent(&self, shape: [usize; 2]) -> Result<[f64; 2], InputError> {
        const BLOCK: usize = 4096;
        let inner = usize::from(self.strides[1] == 1);
        let (len, stride) = (shape[inner], self.strides[1 - inner]);
        // The stretches of memory that hold nothing but cells.
        let (runs, len) =
            if stride == len { (1, shape[0] * shape[1]) } else { (shape[1 - inner], len) };
        let runs = (0..runs).filter(|_| len > 0).map(|run| &self.cells[run * stride..][..len]);
        let mut blocks = runs.flat_map(|run| run.chunks(BLOCK));
        let widen = |[below, above]: [f64; 2], block| {
            ends(block).map(|[lowest, highest]| [below.max(-lowest), above.max(highest)])
        };
        let quick = (self.strides[inner] == 1).then(|| blocks.try_fold([0.0; 2], widen)).flatten();
        let mut cells =
            (0..shape[0]).flat_map(|row| (0..shape[1]).map(move |column| (row, column)));
        let slow = |extent, (row, column)| {
            widen_extent(
                extent,
                self.get(row, column).unwrap_or_default(),
                Place::Cell(row, column),
            )
        };
        quick.map_or_else(|| cells.try_fold([0.0; 2], slow), Ok)
    }
}

/// Widens `[below, above]`, how far costs go from 0, to take in `cost`, unless that is the infinity
/// that forbids a route.
#[inline]
pub(super) fn widen_extent<C: Number>(
    [below, above]: [f64; 2],
    cost: C,
    place: Place,
) -> Result<[f64; 2], InputError> {
    #[cold]
    fn refusal(cost: f64, place: Place) -> InputError {
        let detail = format!("the cost is {cost}; give a finite number, or inf to forbid it");
        InputError::new(place, Cause::NotFinite, detail)
    }
    match cost.widen().to_f64() {
        f64::INFINITY => Ok([below, above]),
        cost if -below <= cost && cost <= above => Ok([below, above]),
        cost if cost.is_finite() => Ok([below.max(-cost), above.max(cost)]),
        cost => Err(refusal(cost, place)),
    }
}

/// The least and the greatest of 0 and the allowed costs, or `None` if one may be invalid. It has
/// no branches, so that it runs at the speed of memory.
fn ends<C: Number>(block: &[C]) -> Option<[f64; 2]> {
    const LANES: usize = 8;
    if C::default().widen().as_integer().is_some() {
        // Plain x86-64 compares only 32-bit integers in vectors, and most costs fit those.
        let narrow = block.iter().fold((0, 0, 0), |(low, high, beyond): (i32, i32, u64), x| {
            let x = x.widen().as_integer().unwrap_or(0) as i64;
            (low.min(x as i32), high.max(x as i32), beyond | x.wrapping_add(1 << 31) as u64)
        });
        // The largest `u64`s look like small negative numbers.
        let is_whole = size_of::<C>() < 8 || (size_of::<C>() == 8 && narrow.0 == 0);
        if is_whole && narrow.2 >> 32 == 0 {
            return Some([narrow.0.into(), narrow.1.into()]);
        }
        let ends = block.iter().fold([C::default(); 2], |[low, high], &x| {
            [if x < low { x } else { low }, if x > high { x } else { high }]
        });
        return Some(ends.map(|end| end.widen().to_f64()));
    }
    let [mut lows, mut highs, mut sums] = [[0.0; LANES]; 3];
    let mut take = |lane: usize, cost: C| {
        let cost = Some(cost.widen().to_f64()).filter(|&cost| cost != f64::INFINITY).unwrap_or(0.0);
        lows[lane] = if lows[lane] < cost { lows[lane] } else { cost };
        highs[lane] = if highs[lane] > cost { highs[lane] } else { cost };
        // This stays 0 unless a cost is NaN or negative infinity.
        sums[lane] += cost * 0.0;
    };
    let (chunks, tail) = block.as_chunks::<LANES>();
    chunks.iter().for_each(|chunk| (0..LANES).for_each(|lane| take(lane, chunk[lane])));
    tail.iter().for_each(|&cost| take(0, cost));
    let ends = [lows.into_iter().fold(0.0, f64::min), highs.into_iter().fold(0.0, f64::max)];
    sums.iter().all(|sum| sum.is_finite()).then_some(ends)
}

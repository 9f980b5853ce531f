//! The method of Floyd, "Algorithm 97: Shortest Path" (1962), in the blocked form of Venkataraman,
//! Sahni and Mukhopadhyaya, "A Blocked All-Pairs Shortest-Paths Algorithm" (2003).
//!
//! We take only weights that are not negative, so that a cell can saturate and be narrower than a
//! label. Cells that are floats round, and [`filter`] leads from them to the exact distances.
//!
//! Invariant: after round k, each cell is the lesser of `CAP` and the shortest path whose inner
//! nodes lie in the first k bands. A round closes its own band, and then each other band needs only
//! itself and a copy of that one, so bands run in parallel. O(n³).

mod filter;
mod tile;

use arcwise_graph_core::machinery::Watch;
use fearless_simd::Level;

pub(crate) use self::filter::{BLOCK, Candidates, Filter};
use self::tile::{AREA, lesser, lower, vector_bytes};
pub(crate) use self::tile::{Cell, SIDE};
use super::{Adjacency, Found, Length, parallel};

const CACHE_LINE: usize = 64;

/// Bands of `SIDE` rows, each a run of tiles; padded with nodes that have no arcs.
pub(crate) struct Matrix<C> {
    cells: Aligned<C>,
    bands: usize,
    /// The largest cell below `CAP`.
    longest: C,
}

/// Cells that start on a cache line, so that no vector straddles two.
struct Aligned<C> {
    buffer: Vec<C>,
    start: usize,
}

impl<C: Cell> Aligned<C> {
    fn new(len: usize) -> Self {
        let spare = CACHE_LINE / size_of::<C>();
        // Zeros come as untouched pages, which each thread then fills for itself.
        let mut buffer = vec![C::default(); len + spare];
        let start = buffer.as_ptr().align_offset(CACHE_LINE).min(spare);
        buffer.truncate(start + len);
        Self { buffer, start }
    }

    fn get(&self) -> &[C] {
        &self.buffer[self.start..]
    }

    fn get_mut(&mut self) -> &mut [C] {
        &mut self.buffer[self.start..]
    }
}

impl<C: Cell> Matrix<C> {
    /// The memory that the distances of `node_count` nodes take.
    pub(crate) fn bytes(node_count: usize) -> u64 {
        let side = node_count.next_multiple_of(SIDE) as u64;
        (side * (side + 2 * SIDE as u64)).saturating_mul(size_of::<C>() as u64)
    }

    /// About how many nanoseconds they take to find.
    pub(crate) fn nanoseconds(node_count: usize) -> f64 {
        let side = node_count.next_multiple_of(SIDE) as f64;
        let lanes = (vector_bytes() / size_of::<C>()) as f64;
        side * side * (2.0 + (side + 2.0 * SIDE as f64) * 0.5 / lanes)
    }

    /// All distances, or `None` unless those that are `CAP` provably have no path. `cell` gives
    /// the lesser of a weight and `CAP`.
    pub(crate) fn solve<L: Length>(
        adjacency: &Adjacency<L>,
        cell: impl Fn(L::Key) -> C + Sync,
        watch: &Watch,
    ) -> Found<Option<Self>> {
        let node_count = adjacency.node_count();
        let bands = node_count.div_ceil(SIDE).max(1);
        let mut matrix = Self { cells: Aligned::new(bands * bands * AREA), bands, longest: C::CAP };
        let mut watches = parallel::workers(bands, bands * AREA, || watch.clone());
        parallel::for_each(&mut watches, matrix.bands_mut(), |watch, (index, band)| {
            band.fill(C::CAP);
            watch.tick(band.len())?;
            for (row, node) in (index * SIDE..).take(SIDE).enumerate() {
                band[offset(row, node)] = C::default();
                if node < node_count {
                    watch.tick(adjacency.slots(node as u32).len())?;
                    for (_, head, weight) in adjacency.leaving(node as u32) {
                        let shortest = &mut band[offset(row, head as usize)];
                        *shortest = lesser(cell(weight), *shortest);
                    }
                }
            }
            Ok(())
        })?;
        matrix.close(&mut watches)?;

        // A path that is cut off at `CAP` has a last node below it, and then one more arc.
        let (capped, longest) = matrix.extremes(watches.len())?;
        let side = bands * SIDE;
        let padding = side * side - node_count * node_count - (side - node_count);
        let heaviest = || adjacency.keys.iter().map(|&key| cell(key)).fold(C::default(), greater);
        matrix.longest = longest;
        Ok((capped == padding || longest.plus(heaviest()) < C::CAP).then_some(matrix))
    }

    /// The cells of a row, a tile's width at a time.
    pub(crate) fn row(&self, node: usize) -> impl Iterator<Item = &[C]> {
        let band = &self.cells.get()[node / SIDE * self.bands * AREA..][..self.bands * AREA];
        band.chunks_exact(AREA).map(move |tile| &tile[node % SIDE * SIDE..][..SIDE])
    }

    fn get(&self, row: usize, column: usize) -> C {
        self.cells.get()[row / SIDE * self.bands * AREA + offset(row % SIDE, column)]
    }

    fn bands_mut(&mut self) -> impl Iterator<Item = (usize, &mut [C])> {
        self.cells.get_mut().chunks_exact_mut(self.bands * AREA).enumerate()
    }

    fn close(&mut self, watches: &mut [Watch]) -> Found<()> {
        let (level, band_len) = (Level::new(), self.bands * AREA);
        let (mut pivot, mut next_pivot) = (Aligned::new(band_len), Aligned::new(band_len));
        close_band(level, &mut self.cells.get_mut()[..band_len], 0, pivot.get_mut());
        for round in 0..self.bands {
            let (before, rest) = self.cells.get_mut().split_at_mut(round * band_len);
            // The next round's band goes first and is closed at once, while other threads work on.
            let mut copy = Some(next_pivot.get_mut());
            let after = rest.chunks_exact_mut(band_len).skip(1).map(|band| (band, copy.take()));
            let jobs = after.chain(before.chunks_exact_mut(band_len).map(|band| (band, None)));
            parallel::for_each(watches, jobs, |watch, (band, copy)| {
                watch.tick(band_len)?;
                let to_pivot = band[round * AREA..][..AREA].to_vec();
                if to_pivot.iter().any(|&cell| cell < C::CAP) {
                    C::multiply(level, band, &to_pivot, pivot.get());
                }
                if let Some(copy) = copy {
                    close_band(level, band, round + 1, copy);
                }
                Ok(())
            })?;
            std::mem::swap(&mut pivot, &mut next_pivot);
        }
        Ok(())
    }

    /// How many cells are `CAP`, and the largest of the others.
    fn extremes(&self, threads: usize) -> Found<(usize, C)> {
        let mut found = vec![(0, C::default()); threads];
        let bands = self.cells.get().chunks(self.bands * AREA);
        parallel::for_each(&mut found, bands, |(capped, longest), band| {
            let mut largest = band.iter().copied().fold(C::default(), greater);
            if largest == C::CAP {
                *capped += band.iter().filter(|&&cell| cell == C::CAP).count();
                let finite = |&cell: &C| if cell == C::CAP { C::default() } else { cell };
                largest = band.iter().map(finite).fold(C::default(), greater);
            }
            *longest = greater(largest, *longest);
            Ok(())
        })?;
        Ok(found.into_iter().fold((0, C::default()), |a, b| (a.0 + b.0, greater(a.1, b.1))))
    }
}

#[inline(always)]
fn greater<C: Cell>(a: C, b: C) -> C {
    if a > b { a } else { b }
}

/// The plain method, for a graph far smaller than a tile: all distances row after row, with `CAP`
/// where there is no path. No path may be as long as that.
pub(crate) fn untiled<L: Length<Key: Cell>>(adjacency: &Adjacency<L>) -> Vec<L::Key> {
    let count = adjacency.node_count();
    let mut cells = vec![L::Key::CAP; count * count];
    for (node, row) in (0..).zip(cells.chunks_exact_mut(count.max(1))) {
        row[node as usize] = L::Key::default();
        for (_, head, weight) in adjacency.leaving(node) {
            row[head as usize] = lesser(weight, row[head as usize]);
        }
    }
    for middle in 0..count {
        let (before, rest) = cells.split_at_mut(middle * count);
        let (onward, after) = rest.split_at_mut(count);
        for rows in [before, after] {
            rows.chunks_exact_mut(count).for_each(|row| lower(row, row[middle], onward));
        }
    }
    cells
}

/// Where a band keeps the cell in one of its rows and in `column`.
#[inline]
fn offset(row: usize, column: usize) -> usize {
    column / SIDE * AREA + row * SIDE + column % SIDE
}

/// Lets the paths from band `index` pass through its own nodes, and leaves a copy of it in `copy`.
fn close_band<C: Cell>(level: Level, band: &mut [C], index: usize, copy: &mut [C]) {
    let diagonal = index * AREA..(index + 1) * AREA;
    C::close(level, &mut band[diagonal.clone()]);
    copy.copy_from_slice(band);
    C::multiply(level, band, &copy[diagonal], copy);
    copy.copy_from_slice(band);
}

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
use self::tile::{AREA, lesser, vector_bytes};
pub(crate) use self::tile::{Cell, SIDE};
use super::{Adjacency, Arcs, Found, Length, parallel};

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
        let add_arcs = |node: usize, band: &mut [C]| {
            let mut heaviest = C::default();
            for (_, head, weight) in adjacency.leaving(node as u32) {
                let shortest = &mut band[offset(node % SIDE, head as usize)];
                (*shortest, heaviest) =
                    (lesser(cell(weight), *shortest), greater(cell(weight), heaviest));
            }
            heaviest
        };
        Self::solve_arcs(adjacency, &add_arcs, watch)
    }

    /// `add_arcs` enters those that leave a node into its band, and gives the heaviest.
    fn solve_arcs(
        arcs: &Arcs,
        add_arcs: &(dyn Fn(usize, &mut [C]) -> C + Sync),
        watch: &Watch,
    ) -> Found<Option<Self>> {
        let node_count = arcs.node_count();
        let bands = node_count.div_ceil(SIDE).max(1);
        let cells = Aligned::new(bands * bands * AREA);
        let mut matrix = Self { cells, bands, longest: C::default() };
        let mut watches = parallel::workers(bands, bands * AREA, || watch.clone());
        let mut heaviest = vec![C::default(); bands];
        let jobs = matrix.bands_mut().zip(&mut heaviest);
        parallel::for_each(&mut watches, jobs, |watch, ((index, band), heaviest)| {
            band.fill(C::CAP);
            watch.tick(band.len())?;
            for node in index * SIDE..(index + 1) * SIDE {
                band[offset(node % SIDE, node)] = C::default();
                if node < node_count {
                    watch.tick(arcs.slots(node as u32).len())?;
                    *heaviest = greater(add_arcs(node, band), *heaviest);
                }
            }
            Ok(())
        })?;
        matrix.close(&mut watches)?;

        // A path that is cut off at `CAP` has a last node below it, and then one more arc.
        let (mut capped, mut longest) = (0, [C::default(); SIDE]);
        for row in matrix.cells.get().as_chunks::<SIDE>().0 {
            let mut capped_here = 0_u16;
            for (longest, &cell) in longest.iter_mut().zip(row) {
                capped_here += u16::from(cell == C::CAP);
                *longest = greater(if cell == C::CAP { C::default() } else { cell }, *longest);
            }
            capped += usize::from(capped_here);
        }
        matrix.longest = longest.into_iter().fold(C::default(), greater);
        let (side, heaviest) = (bands * SIDE, heaviest.into_iter().fold(C::default(), greater));
        let padding = side * side - node_count * node_count - (side - node_count);
        Ok((capped == padding || matrix.longest.plus(heaviest) < C::CAP).then_some(matrix))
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
}

#[inline(always)]
fn greater<C: Cell>(a: C, b: C) -> C {
    if a > b { a } else { b }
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

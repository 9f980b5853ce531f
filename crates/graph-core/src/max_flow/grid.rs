//! Networks on the pixels of an image or the voxels of a volume.

use super::bounds::checked_capacity;
use super::{Bounds, FlowNetwork};
use crate::base::require_length;
use crate::topology::within_limit;
use crate::{Direction, InputError, MAX_ARCS, Number, Place};

/// Builds the [`FlowNetwork`] of an image, or of a grid with any number of axes, from arrays that
/// have an entry for each pixel. In all of them the last axis varies fastest.
///
/// The `n` pixels are the nodes `0..n`, the source is node `n` and the sink `n + 1`. Pixel `p` has
/// arc `p` from the source and arc `n + p` to the sink. The other arcs follow as they are added, in
/// order of pixel. An infinite float means no limit, and a call that fails changes nothing.
///
/// ```
/// # use arcwise_graph_core::max_flow::Grid;
/// // Two rows of three pixels.
/// let mut grid = Grid::new(&[2, 3], &[9, 8, 1, 7, 2, 0], &[0, 1, 8, 2, 7, 9])?;
/// grid.add_edges(&[0, 1], &[2; 6])?;
/// grid.add_edges(&[1, 0], &[2; 6])?;
/// assert_eq!(grid.into_network().arc_count(), 12 + 4 + 3);
/// # Ok::<(), arcwise_graph_core::InputError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Grid<A> {
    shape: Vec<usize>,
    network: FlowNetwork<A>,
}

impl<A: Number> Grid<A> {
    /// Pixels that are joined to the source and the sink alone. A cut pays `from_source` for a pixel
    /// on the sink's side, and `to_sink` for one on the source's.
    ///
    /// # Errors
    /// An array does not have the size of `shape`, a capacity is NaN or negative, or the network
    /// would be too large.
    pub fn new(shape: &[usize], from_source: &[A], to_sink: &[A]) -> Result<Self, InputError> {
        let pixels = shape.iter().fold(1, |pixels: usize, &side| pixels.saturating_mul(side));
        require_length("capacities from the source", from_source.len(), pixels)?;
        require_length("capacities to the sink", to_sink.len(), pixels)?;
        let (source, sink) = (pixels, pixels + 1);
        let mut grid = Self { shape: shape.to_vec(), network: FlowNetwork::new(pixels + 2)? };
        grid.network.add_source(source)?;
        grid.network.add_sink(sink)?;
        grid.extend(0..pixels, from_source, Direction::Directed, |pixel| (source, pixel))?;
        grid.extend(0..pixels, to_sink, Direction::Directed, |pixel| (pixel, sink))?;
        Ok(grid)
    }

    /// Adds an undirected edge from each pixel to the one at `offset` from it, such as `[0, 1]` for
    /// the next in its row. The entry of a pixel with no such neighbour is ignored. An offset of zeros
    /// makes loops, which carry nothing.
    ///
    /// # Errors
    /// `offset` does not have an entry for each axis, or as for [`new`](Self::new).
    pub fn add_edges(&mut self, offset: &[isize], capacities: &[A]) -> Result<(), InputError> {
        self.join(offset, capacities, Direction::Undirected)
    }

    /// [`add_edges`](Self::add_edges) with arcs that lead only towards the pixel at `offset`.
    ///
    /// # Errors
    /// As for [`add_edges`](Self::add_edges).
    pub fn add_arcs(&mut self, offset: &[isize], capacities: &[A]) -> Result<(), InputError> {
        self.join(offset, capacities, Direction::Directed)
    }

    /// The network, to solve, check or edit further.
    pub fn into_network(self) -> FlowNetwork<A> {
        self.network
    }

    fn join(
        &mut self,
        offset: &[isize],
        capacities: &[A],
        direction: Direction,
    ) -> Result<(), InputError> {
        require_length("offsets", offset.len(), self.shape.len())?;
        require_length("capacities", capacities.len(), self.network.node_count() - 2)?;
        let axes = || self.shape.iter().zip(offset);
        if axes().any(|(&side, step)| step.unsigned_abs() >= side) {
            return Ok(());
        }
        // The pixels that have the neighbour form a box, which is a run of numbers for each row.
        let (mut runs, mut distance) = (Vec::from_iter(Some(0..1)), 0);
        for (&side, &step) in axes() {
            let inside = step.min(0).unsigned_abs()..side - step.max(0).unsigned_abs();
            let rows = runs.into_iter().flatten();
            runs = rows.map(|row| row * side + inside.start..row * side + inside.end).collect();
            distance = distance * side as isize + step;
        }
        let ends = |pixel: usize| (pixel, pixel.wrapping_add_signed(distance));
        self.extend(runs.iter().cloned().flatten(), capacities, direction, ends)
    }

    fn extend(
        &mut self,
        mut pixels: impl Iterator<Item = usize> + Clone,
        capacities: &[A],
        direction: Direction,
        ends: impl Fn(usize) -> (usize, usize),
    ) -> Result<(), InputError> {
        let count = pixels.clone().try_fold(0, |count, pixel| {
            checked_capacity(Some(capacities[pixel]), Place::Node(pixel.into())).map(|_| count + 1)
        })?;
        within_limit(self.network.arc_count() + count, MAX_ARCS, "arcs")?;
        self.network.topology.ends.reserve(count);
        pixels.try_for_each(|pixel| {
            let ((tail, head), bounds) = (ends(pixel), Bounds::new(capacities[pixel]));
            self.network.add_arc(tail, head, bounds.with_direction(direction)).map(drop)
        })
    }
}

//! What the engine knows of a graph before it picks a lane.

use arcwise_graph_core::machinery::{
    Ends, FixedPoint, Scalar, Storage, WeightedParts, Width, Word, bits_for,
};
use arcwise_graph_core::{ArcId, Cause, InputError, Place};

/// A graph's arrays, and the numbering that hides its zones from the searches.
///
/// A zone's own number only receives arcs. Its outgoing arcs belong to a *departure* node, numbered
/// after all others, that no arc enters. A path can thus start or end at a zone but not pass it.
#[derive(Clone)]
pub(crate) struct Input<'g> {
    pub(crate) ends: &'g Ends,
    pub(crate) parts: &'g WeightedParts,
    /// Ascending.
    pub(crate) zones: Vec<u32>,
    pub(crate) grid: FixedPoint,
    negative_arc: Option<usize>,
}

impl<'g> Input<'g> {
    pub(crate) fn new(ends: &'g Ends, parts: &'g WeightedParts, zones: Vec<u32>) -> Self {
        let negative_arc = match parts.weights.storage() {
            Storage::I32(weights) => first_negative(weights),
            Storage::I64(weights) => first_negative(weights),
            Storage::I128(weights) => first_negative(weights),
            Storage::F64(weights) => first_negative(weights),
        };
        Self { ends, parts, zones, grid: FixedPoint::of(&parts.weights), negative_arc }
    }

    /// A lane with room for paths of some dozens of the heaviest arcs.
    pub(crate) fn first_width(&self) -> Width {
        self.grid.width(2 + bits_for(self.ends.node_count).min(5))
    }

    pub(crate) fn has_negative_arc(&self) -> bool {
        self.negative_arc.is_some()
    }

    /// An error that names the first negative arc, if there is one; `what` cannot bear it.
    pub(crate) fn refuse_negative_arcs(&self, what: &str) -> Result<(), InputError> {
        let Some(arc) = self.negative_arc else { return Ok(()) };
        let detail = format!("its weight is negative, which {what} does not allow");
        Err(InputError::new(Place::Arc(ArcId::new(arc)), Cause::Negative, detail))
    }

    /// The node from which a search leaves `node`.
    #[inline]
    pub(crate) fn departure(&self, node: u32) -> u32 {
        self.zones.binary_search(&node).map_or(node, |rank| (self.ends.node_count + rank) as u32)
    }

    /// The graph's node that a search's node stands for.
    #[inline]
    pub(crate) fn original(&self, node: u32) -> u32 {
        (node as usize).checked_sub(self.ends.node_count).map_or(node, |rank| self.zones[rank])
    }

    /// The node at which a search from `sources` arrives at `target`.
    pub(crate) fn arrival(&self, sources: &[u32], target: u32) -> u32 {
        if sources.contains(&target) { self.departure(target) } else { target }
    }

    /// `value` rounded down to a whole number of lane units, and brought into the range from 0 to
    /// half the lane's. `None` for NaN.
    pub(crate) fn floor<L: Word>(&self, value: Scalar) -> Option<L> {
        match value {
            Scalar::Float(value) if value.is_nan() => return None,
            Scalar::Float(f64::INFINITY) => return Some(L::MAX >> 1),
            Scalar::Float(..=0.0) | Scalar::Int(..=0) => return Some(L::ZERO),
            _ => {}
        }
        let own = FixedPoint::of_scalar(value);
        let (digits, shift) = (own.word::<i128>(value), own.exponent() - self.grid.exponent());
        Some(if own.bits() as i32 + shift >= L::MAGNITUDE_BITS as i32 {
            L::MAX >> 1
        } else if shift >= 0 {
            L::from_i128(digits) << shift as u32
        } else {
            L::from_i128(digits >> shift.unsigned_abs().min(127))
        })
    }
}

fn first_negative<T: Copy + Default + PartialOrd>(weights: &[T]) -> Option<usize> {
    const BLOCK: usize = 1024;
    let is_negative = |weight: &T| *weight < T::default();
    // With no early exit inside a block, the test is vectorized.
    let any = |block: &[T]| block.iter().fold(false, |any, weight| any | is_negative(weight));
    let start = weights.chunks(BLOCK).position(any)? * BLOCK;
    Some(start + weights[start..].iter().position(is_negative)?)
}

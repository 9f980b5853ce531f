//! The integer types of one solve, and conversions between them.

use arcwise_graph_core::machinery::Word;

/// Three lanes, from narrow to wide.
pub(super) trait Lanes {
    /// Holds one cost, capacity or supply.
    type Value: Word;
    /// Holds the sum of a supply and all capacities.
    type Excess: Word;
    /// Holds a cost with the [`price_headroom`](super::state::price_headroom).
    type Price: Word;
}

impl<V: Word, E: Word, P: Word> Lanes for (V, E, P) {
    type Value = V;
    type Excess = E;
    type Price = P;
}

/// A value in another lane, which it is known to fit.
#[inline(always)]
pub(super) fn recast<A: Word, B: Word>(value: A) -> B {
    match value.to_i128() {
        Some(small) => B::from_i128(small),
        None => recast_by_halves(value),
    }
}

#[cold]
fn recast_by_halves<A: Word, B: Word>(value: A) -> B {
    let split = value.bits() / 2;
    let high = value >> split;
    (recast::<A, B>(high) << split) + recast(value - (high << split))
}

/// The bits of the largest magnitude.
pub(super) fn magnitude_bits<L: Word>(values: &[L]) -> u32 {
    values.iter().fold(L::ZERO, |most, &value| most.max(value).max(-value)).bits()
}

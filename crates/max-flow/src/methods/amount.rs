//! The pairs of words that flows are computed in: one for arcs, and a wider one for nodes, where
//! many arcs add up.

use arcwise_graph_core::machinery::Word;

use super::cycle_cancelling::Quantity;

/// A word for what one arc carries.
pub(crate) trait Amount: Word + Quantity {
    /// The word for what gathers at a node.
    type Sum: Word;

    fn widen(self) -> Self::Sum;

    /// The smaller of the two, where `sum` is not below the range of this word.
    fn at_most(self, sum: Self::Sum) -> Self;
}

macro_rules! amounts {
    ($($arc:ty => $node:ty),*) => {$(
        impl Amount for $arc {
            type Sum = $node;

            #[inline(always)]
            fn widen(self) -> $node {
                self.into()
            }

            #[inline(always)]
            fn at_most(self, sum: $node) -> Self {
                self.widen().min(sum) as Self
            }
        }
    )*};
}

amounts!(i32 => i64, i64 => i128);

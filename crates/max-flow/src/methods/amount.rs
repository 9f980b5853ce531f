//! The pairs of integer types that flows are computed in: one for arcs, and a wider one for nodes,
//! where many arcs add up.

use arcwise_graph_core::machinery::{Big, FixedPoint, Medium, Scalar, Values, Word};

/// A lane for what one arc carries.
pub(crate) trait Amount: Word {
    /// The lane for what gathers at a node.
    type Sum: Word;

    fn widen(self) -> Self::Sum;

    /// The smaller of the two, where `sum` is not negative.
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

amounts!(i32 => i64, i64 => i128, i128 => i128, Medium => Medium, Big => Big);

/// The smallest grid that holds a list of flows with its remainders.
pub(crate) fn grid_with_remainders(flows: &Values) -> FixedPoint {
    let remainders = (0..flows.len()).flat_map(|at| flows.remainders(at));
    remainders.fold(FixedPoint::of(flows), |grid, part| {
        grid.join(FixedPoint::of_scalar(Scalar::Float(part)))
    })
}

/// An entry with its remainders, in lane units.
#[inline]
pub(crate) fn exact_lane<L: Word>(grid: FixedPoint, flows: &Values, at: usize) -> L {
    let add = |sum, part| sum + grid.word(Scalar::Float(part));
    flows.remainders(at).fold(grid.word(flows.get(at)), add)
}

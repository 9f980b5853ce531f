//! What a solve did.

/// What a `Solver`'s last solve did. `A` is its crate's `Algorithm`. The counts explain running
/// times, and may change between releases.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Statistics<A> {
    pub(crate) algorithm: A,
    pub(crate) pivots: u64,
    pub(crate) rounds: u32,
}

impl<A: Copy> Statistics<A> {
    /// The method that did the work, which is never `Auto`.
    pub fn algorithm(&self) -> A {
        self.algorithm
    }

    /// The pivots of a simplex method; 0 if none ran.
    pub fn pivots(&self) -> u64 {
        self.pivots
    }

    /// The rounds of refinement that followed the first solve, to repair what rounding left open.
    pub fn rounds(&self) -> u32 {
        self.rounds
    }
}

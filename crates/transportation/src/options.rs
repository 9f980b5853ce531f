//! How to solve a transportation problem, and in [`assignment`] an assignment.

use arcwise_graph_core::Limits;
use arcwise_graph_core::machinery::algorithms;

algorithms! {
    /// How the transportation simplex chooses the cell that enters.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Algorithm {
        /// [`Shortlist`](Self::Shortlist), except that a table of up to 10,000 cells whose steps
        /// are observed gets [`Dantzig`](Self::Dantzig). The list of a
        /// [small problem](crate#small-problems) is its whole table.
        #[default]
        Auto = "auto",
        /// Pivots on a list of promising cells, then prices the whole table and adds the cells that
        /// would gain, until there are none.
        Shortlist = "shortlist",
        /// The rule of the textbooks: the cell of the whole table with the most negative reduced
        /// cost. Each pivot reads every cell.
        Dantzig = "dantzig",
    }
}

algorithms! {
    /// How the first plan is made.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Start {
        /// A solver's last basis, if it has one. Otherwise, where rows and columns fall into groups
        /// with similar costs, the refined optimum of the problem between the groups; and where
        /// they do not, a greedy plan on each row's cheapest cells.
        #[default]
        Auto = "auto",
        /// Fills cells from the top left, whatever they cost.
        NorthWestCorner = "north-west-corner",
        /// Fills the cheapest open cell, again and again.
        LeastCost = "least-cost",
        /// Fills the cheapest cell of the row or column that would lose most by its second
        /// cheapest.
        Vogel = "vogel",
    }
}

/// The choices of a transportation solve. The default is the fastest and has no limits.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) algorithm: Algorithm,
    pub(crate) start: Start,
    pub(crate) limits: Limits,
}

impl Options {
    /// Sets the pricing method.
    #[must_use]
    pub fn with_algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Sets how the first plan is made.
    #[must_use]
    pub fn with_start(self, start: Start) -> Self {
        Self { start, ..self }
    }

    /// Sets the time limit, cancel flag and progress callback.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }
}

pub(crate) mod assignment {
    use super::{Limits, algorithms};

    algorithms! {
        /// How an assignment is found. Every method ends with shortest augmenting paths, and so is
        /// exact.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Algorithm {
            /// Augmenting paths, and an auction as soon as rows turn out to compete for the same
            /// columns.
            #[default]
            Auto = "auto",
            /// Shortest augmenting paths from prices of 0.
            AugmentingPaths = "augmenting-paths",
            /// Shortest augmenting paths from the prices that an auction reaches. The auction is
            /// left out where it cannot help: if the table is far from square, or has no complete
            /// matching.
            Auction = "auction",
        }
    }

    /// The choices of an assignment solve. The default is the fastest and has no limits.
    #[derive(Clone, Debug, Default)]
    pub struct Options {
        pub(crate) algorithm: Algorithm,
        pub(crate) limits: Limits,
    }

    impl Options {
        /// Sets the method.
        #[must_use]
        pub fn with_algorithm(self, algorithm: Algorithm) -> Self {
            Self { algorithm, ..self }
        }

        /// Sets the time limit, cancel flag and progress callback.
        #[must_use]
        pub fn with_limits(self, limits: Limits) -> Self {
            Self { limits, ..self }
        }
    }
}

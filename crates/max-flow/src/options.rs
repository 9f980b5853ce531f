//! The choice of method, and the limits on a solve.

use arcwise_graph_core::Limits;
use arcwise_graph_core::machinery::algorithms;

algorithms! {
    /// A method for maximum flows. All give the same value and the same two cuts.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Algorithm {
        /// Chooses by the shape of the input, and changes method if the first one stalls.
        #[default]
        Auto = "auto",
        /// Highest-label push-relabel with global relabelling and the gap rule. Best where flow
        /// travels far.
        PushRelabel = "push-relabel",
        /// Incremental breadth-first search, which repairs two search forests after each augmenting
        /// path. Best where many nodes touch a terminal, as in volumes and matchings, and after edits.
        IncrementalBfs = "incremental-bfs",
        /// Boykov and Kolmogorov's search forests. Best on images, but it has no polynomial bound.
        BoykovKolmogorov = "boykov-kolmogorov",
        /// Dinic's blocking flows. Good for unit capacities.
        Dinic = "dinic",
        /// One shortest augmenting path for each search. Only for small networks or small values.
        EdmondsKarp = "edmonds-karp",
    }
}

/// How to solve. The default chooses the method and sets no limit.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) algorithm: Algorithm,
    pub(crate) limits: Limits,
}

impl Options {
    /// Sets the method.
    #[must_use]
    pub fn with_algorithm(mut self, algorithm: Algorithm) -> Self {
        self.algorithm = algorithm;
        self
    }

    /// Sets the time limit, cancel flag and progress callback.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }
}

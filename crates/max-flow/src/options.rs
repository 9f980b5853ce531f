//! The choice of method, and the limits on a solve.

use arcwise_graph_core::Limits;
use arcwise_graph_core::machinery::algorithms;

algorithms! {
    /// A method for maximum flows. All give the same value and the same two cuts.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Algorithm {
        /// Starts with the method that suits the input, and hands its flow on if that one stalls.
        #[default]
        Auto = "auto",
        /// Highest-label push-relabel with global relabelling and the gap rule. Good where flow
        /// travels far, and the steadiest on networks built to defeat other methods.
        PushRelabel = "push-relabel",
        /// Incremental breadth-first search, which repairs two search forests after each augmenting
        /// path. Best where many nodes touch a terminal, as in matchings, and after edits.
        IncrementalBfs = "incremental-bfs",
        /// Boykov and Kolmogorov's search forests. Best on noisy images, but it has no polynomial bound.
        BoykovKolmogorov = "boykov-kolmogorov",
        /// Dinic's blocking flows. Good for unit capacities.
        Dinic = "dinic",
        /// One shortest augmenting path for each search. Only for small networks or small values.
        EdmondsKarp = "edmonds-karp",
        /// Hochbaum's pseudoflow method, which moves excess along whole trees. Best where flow travels
        /// far along two-way arcs, as on roads, in volumes and in seeded segmentation.
        Pseudoflow = "pseudoflow",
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

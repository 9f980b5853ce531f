//! The choice of method, and the limits on a solve.

use arcwise_graph_core::{Limits, algorithms};

algorithms! {
    /// A way to find shortest paths. One that does not fit the query is refused.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    #[non_exhaustive]
    pub enum Algorithm {
        /// Dijkstra if no weight is negative, else `Acyclic` if the graph has no cycle, else
        /// Bellman-Ford. For all pairs, whichever method has less work at this size and density.
        /// For many pairs or rows, a hierarchy if it pays.
        #[default]
        Auto = "auto",
        /// Dijkstra's method, with a queue that suits the frontier. A negative weight is an error.
        Dijkstra = "dijkstra",
        /// Dijkstra's method from both ends, for a route. A negative weight is an error.
        Bidirectional = "bidirectional",
        /// Bellman-Ford with subtree disassembly, for any weights.
        BellmanFord = "bellman-ford",
        /// One pass in topological order, for any weights. A cycle that the sources reach is an
        /// error.
        Acyclic = "acyclic",
        /// Blocked, vectorized Floyd-Warshall, for all pairs and any weights.
        FloydWarshall = "floyd-warshall",
        /// Dijkstra's method from each source after reweighting, for tables and any weights.
        Johnson = "johnson",
        /// Shortcuts that are prepared first, for many pairs or a table from many to many. Any
        /// weights, but no negative cycle anywhere.
        ContractionHierarchy = "contraction-hierarchy",
    }
}

impl Algorithm {
    /// The methods for a route, and except for `Bidirectional`, for a tree.
    pub const SINGLE_SOURCE: &[Self] =
        &[Self::Auto, Self::Dijkstra, Self::Bidirectional, Self::BellmanFord, Self::Acyclic];
    /// The methods for a list of pairs.
    pub const PAIRS: &[Self] = &[
        Self::Auto,
        Self::Dijkstra,
        Self::Bidirectional,
        Self::BellmanFord,
        Self::Acyclic,
        Self::ContractionHierarchy,
    ];
    /// The methods for all pairs.
    pub const ALL_PAIRS: &[Self] = &[Self::Auto, Self::FloydWarshall, Self::Johnson];
}

/// How to solve. The default chooses the method and has no time limit.
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) algorithm: Algorithm,
    pub(crate) limits: Limits,
    pub(crate) memory_limit: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self { algorithm: Algorithm::Auto, limits: Limits::default(), memory_limit: 4 << 30 }
    }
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

    /// Refuses work that outgrows the graph, such as a table or hop-limited paths, if it needs
    /// more than `bytes`. The default is 4 GiB.
    #[must_use]
    pub fn with_memory_limit(mut self, bytes: u64) -> Self {
        self.memory_limit = bytes;
        self
    }
}

//! What a caller can choose about a solve.

use arcwise_graph_core::Limits;

pub use crate::methods::network_simplex::PivotRule;

arcwise_graph_core::machinery::algorithms! {
    /// A method for minimum-cost flows. All give the same cost.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Algorithm {
        /// Pivots from the last basis if there is one, and else chooses by the network's shape
        /// and by how the first method fares.
        #[default]
        Auto = "auto",
        /// The network simplex method, from the last basis if there is one.
        NetworkSimplex = "network-simplex",
        /// Push-relabel with cost scaling, always from scratch.
        CostScaling = "cost-scaling",
        /// One shortest path at a time, always from scratch. Best for tracking; slow for large amounts.
        SuccessiveShortestPaths = "successive-shortest-paths",
    }
}

/// The method and limits of a solve. The default chooses the method and sets no limits.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) algorithm: Algorithm,
    pub(crate) pivot_rule: PivotRule,
    pub(crate) limits: Limits,
}

impl Options {
    /// Chooses the method.
    #[must_use]
    pub fn with_algorithm(mut self, algorithm: Algorithm) -> Self {
        self.algorithm = algorithm;
        self
    }

    /// Chooses the rule for any simplex pivots that the solve makes.
    #[must_use]
    pub fn with_pivot_rule(mut self, pivot_rule: PivotRule) -> Self {
        self.pivot_rule = pivot_rule;
        self
    }

    /// Sets a time limit, cancel flag or progress callback.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }
}

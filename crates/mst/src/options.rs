//! What a caller can choose about a solve.

use arcwise_graph_core::machinery::algorithms;

use crate::{Limits, Sense};

algorithms! {
    /// A method for spanning forests. All give the same forest.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Algorithm {
        /// Borůvka's for large maps and meshes, and Kruskal's for all else.
        #[default]
        Auto = "auto",
        /// Takes edges best first, and never sorts those that it can tell are useless.
        Kruskal = "kruskal",
        /// Grows one tree at a time from a heap of its neighbours.
        Prim = "prim",
        /// Joins every component to its nearest at once, in parallel with the feature `rayon`.
        Boruvka = "boruvka",
    }
}

/// The sense, method and limits of a solve. The default is a minimum forest with no limits.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) sense: Sense,
    pub(crate) algorithm: Algorithm,
    pub(crate) limits: Limits,
}

impl Options {
    /// Asks for the lightest or the heaviest forest.
    #[must_use]
    pub fn with_sense(mut self, sense: Sense) -> Self {
        self.sense = sense;
        self
    }

    /// Chooses the method.
    #[must_use]
    pub fn with_algorithm(mut self, algorithm: Algorithm) -> Self {
        self.algorithm = algorithm;
        self
    }

    /// Sets a time limit, cancel flag or progress callback.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }
}

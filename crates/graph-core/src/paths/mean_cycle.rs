//! The cycle of least mean weight, and the proof that a graph has no cycle.

use std::fmt;

use super::Path;
#[cfg(feature = "serde")]
use crate::base::FormatVersion;
use crate::base::require_length;
use crate::topology::{ids_of, require_node};
use crate::{
    Column, Dense, Ids, InputError, Never, NodeId, Number, SolveError, WeightedGraph, Wide,
};

/// Why no cycle was found. `Infeasible` means that the graph has none.
pub type MeanCycleError<I = Dense> =
    SolveError<TopologicalOrder<I>, Never, <I as Ids>::Node, <I as Ids>::Arc>;

/// What a search for the least mean cycle gives.
pub type MeanCycleOutcome<W, I = Dense> = Result<MeanCycle<W, I>, MeanCycleError<I>>;

/// A cycle whose length divided by its number of arcs is least, with potentials that prove it.
///
/// If the cycle has `q` arcs and the length `p`, no arc raises the potential by more than
/// `q * weight - p`. Around any cycle the rises add up to 0, so its mean is at least `p / q`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "", deserialize = "I: Default")))]
pub struct MeanCycle<W: Number, I = Dense> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    cycle: Path<W, I>,
    potentials: Column<W::Wide>,
}

impl<W: Number, I: Ids> MeanCycle<W, I> {
    /// An answer from a path that ends where it starts, and each node's potential by position.
    ///
    /// # Errors
    /// There is not one potential for each node.
    pub fn new(
        graph: &WeightedGraph<W, I>,
        cycle: Path<W, I>,
        potentials: Column<W::Wide>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        require_length("potentials", potentials.len(), graph.node_count())?;
        Ok(Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            cycle,
            potentials,
        })
    }

    /// The mean weight, rounded. As a fraction it is the [`cycle`](Self::cycle)'s length over its
    /// number of arcs.
    pub fn mean(&self) -> f64 {
        self.cycle.length().to_f64() / self.cycle.arcs().len() as f64
    }

    /// The cycle's arcs, nodes and length. Its first node is its last too.
    pub fn cycle(&self) -> &Path<W, I> {
        &self.cycle
    }

    /// The exact potentials, by position.
    pub fn potential_column(&self) -> &Column<W::Wide> {
        &self.potentials
    }
}

/// The proof that a graph has no cycle: all its nodes, in an order in which every arc leads forward.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "", deserialize = "I: Default")))]
pub struct TopologicalOrder<I = Dense> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    nodes: Vec<NodeId>,
    #[cfg_attr(feature = "serde", serde(skip))]
    ids: I,
}

impl<I: Ids> TopologicalOrder<I> {
    /// A witness from its nodes.
    ///
    /// # Errors
    /// The graph lacks one of them.
    pub fn new<W: Number>(
        graph: &WeightedGraph<W, I>,
        nodes: impl IntoIterator<Item = I::Node>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        let nodes = nodes.into_iter().map(|node| require_node(graph.topology(), node));
        Ok(Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            nodes: nodes.collect::<Result<_, _>>()?,
            ids: ids_of(graph.topology()).clone(),
        })
    }

    /// The nodes in order.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = I::Node> + Clone {
        self.nodes.iter().map(|&node| self.ids.node(node))
    }
}

impl<I> fmt::Display for TopologicalOrder<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the graph has no cycle")
    }
}

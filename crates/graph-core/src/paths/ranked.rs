//! The shortest few paths without loops between two nodes.

use super::{Path, PathError};
#[cfg(feature = "serde")]
use crate::base::FormatVersion;
use crate::base::{Erase, Exact, Parts, require_length};
use crate::topology::{require_arc, require_node};
use crate::{Column, Dense, Ids, InputError, Number, WeightedGraph};

/// What a [`RankedQuery`] gives.
pub type RankedOutcome<W, I = Dense> = Result<RankedPaths<W, I>, PathError<W, I>>;

/// Asks for the paths from a source to a target that pass no node twice, shortest first. Paths that
/// differ only in parallel arcs are different paths.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "I::Node: serde::Serialize")))]
#[cfg_attr(feature = "serde", serde(bound(deserialize = "I::Node: serde::Deserialize<'de>")))]
pub struct RankedQuery<I: Ids = Dense> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    source: I::Node,
    target: I::Node,
    count: Option<usize>,
    is_ties_only: bool,
}

impl<I: Ids> RankedQuery<I> {
    /// All such paths.
    pub fn new(source: impl Into<I::Node>, target: impl Into<I::Node>) -> Self {
        Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            source: source.into(),
            target: target.into(),
            count: None,
            is_ties_only: false,
        }
    }

    /// Stops after `count` paths.
    #[must_use]
    pub fn with_count(mut self, count: usize) -> Self {
        self.count = Some(count);
        self
    }

    /// Stops before the first path that is longer than the shortest.
    #[must_use]
    pub fn ties_only(mut self) -> Self {
        self.is_ties_only = true;
        self
    }

    /// Where the paths start.
    pub fn source(&self) -> I::Node {
        self.source
    }

    /// Where they end.
    pub fn target(&self) -> I::Node {
        self.target
    }

    /// The most paths that are wanted, if there is a limit.
    pub fn count(&self) -> Option<usize> {
        self.count
    }

    /// Whether only the paths of the least length are wanted.
    pub fn is_ties_only(&self) -> bool {
        self.is_ties_only
    }
}

/// Paths without loops in order of length, with the proof that no other is shorter than the last.
///
/// Any other path follows one of these for a while, and then takes an arc that none of them takes
/// there. That parts the other paths into one subproblem for each prefix. The proof is a potential
/// for each node that is 0 at the target and falls along no arc by more than its weight, and so bounds
/// a subproblem from below.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "", deserialize = "I: Default")))]
pub struct RankedPaths<W: Number, I = Dense> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    total_length: W::Wide,
    paths: Vec<Path<W, I>>,
    potentials: Column<W::Wide>,
}

impl<W: Number, I: Ids> RankedPaths<W, I> {
    /// An answer from its paths, and each node's potential by position.
    ///
    /// # Errors
    /// An id is unknown, there is not one potential for each node, or the total overflows.
    pub fn new(
        graph: &WeightedGraph<W, I>,
        paths: Vec<Path<W, I>>,
        potentials: Column<W::Wide>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        require_length("potentials", potentials.len(), graph.node_count())?;
        let (topology, mut total) = (graph.topology(), Exact::ZERO);
        for (arc, from) in paths.iter().flat_map(|path| path.arcs().zip(path.nodes())) {
            let (arc, from) = (require_arc(topology, arc)?.index(), require_node(topology, from)?);
            let weights = graph.parts().weights_from(topology.parts(), arc, from.index());
            total += &weights.get(arc).into();
        }
        Self::from_parts(&total, paths, potentials)
    }

    /// [`new`](Self::new) for a solver, which knows the total.
    #[doc(hidden)]
    pub fn from_parts(
        total: &Exact,
        paths: Vec<Path<W, I>>,
        potentials: Column<W::Wide>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        let total = total.scalar(W::Wide::KIND).map_err(|x| x.about("the sum of the lengths"))?;
        Ok(Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            total_length: Erase::from_scalar(total),
            paths,
            potentials,
        })
    }

    /// The paths, shortest first.
    pub fn paths(&self) -> &[Path<W, I>] {
        &self.paths
    }

    /// The paths without their proof.
    pub fn into_paths(self) -> Vec<Path<W, I>> {
        self.paths
    }

    /// The sum of their lengths: exact for integers, and rounded once for floats.
    pub fn total_length(&self) -> W::Wide {
        self.total_length
    }

    /// The exact potentials, by position. The solver gives the distance to the target of each node
    /// that a path of the query could pass.
    pub fn potential_column(&self) -> &Column<W::Wide> {
        &self.potentials
    }
}

//! A shortest path to one target with its proof, and the proof that there is none.

use std::fmt;

use super::Path;
#[cfg(feature = "serde")]
use crate::base::FormatVersion;
use crate::base::require_length;
use crate::topology::{ids_of, require_node};
use crate::{Column, Dense, Ids, InputError, NodeId, Number, WeightedGraph};

/// A shortest path to a target, with node potentials that prove it.
///
/// Among the nodes that lie between a source and the target, no source has a potential above 0
/// and no arc raises the potential by more than its weight. So no path is shorter than the
/// target's potential, which is this path's length. Only the nodes that the search looked at are
/// listed; all others share one value.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "", deserialize = "I: Default")))]
pub struct Route<W: Number, I = Dense> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    path: Path<W, I>,
    listed: Vec<NodeId>,
    potentials: Column<W::Wide>,
}

impl<W: Number, I: Ids> Route<W, I> {
    /// An answer from a path, some nodes, and their potentials in the same order followed by the
    /// potential of all other nodes.
    ///
    /// # Errors
    /// A node is unknown, or there is not one more potential than there are nodes.
    pub fn new(
        graph: &WeightedGraph<W, I>,
        path: Path<W, I>,
        listed: impl IntoIterator<Item = I::Node>,
        potentials: Column<W::Wide>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        let listed = positions(graph, listed)?;
        require_length("potentials", potentials.len(), listed.len() + 1)?;
        Ok(Self::from_parts(path, listed, potentials))
    }

    /// [`new`](Self::new) for positions that the graph has.
    #[doc(hidden)]
    pub fn from_parts(path: Path<W, I>, listed: Vec<NodeId>, potentials: Column<W::Wide>) -> Self {
        Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            path,
            listed,
            potentials,
        }
    }

    /// The length of the path.
    pub fn length(&self) -> W::Wide {
        self.path.length()
    }

    /// The path.
    pub fn path(&self) -> &Path<W, I> {
        &self.path
    }

    /// The path without its proof.
    pub fn into_path(self) -> Path<W, I> {
        self.path
    }

    /// The nodes that have a potential of their own.
    pub fn listed_nodes(&self) -> impl ExactSizeIterator<Item = I::Node> + Clone {
        self.listed.iter().map(|&node| self.path.ids.node(node))
    }

    /// The exact potential of each listed node, and last that of all others.
    pub fn potential_column(&self) -> &Column<W::Wide> {
        &self.potentials
    }
}

/// The proof that no path leads to the target: the nodes that the sources reach.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "", deserialize = "I: Default")))]
pub struct ReachableSet<I = Dense> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    nodes: Vec<NodeId>,
    #[cfg_attr(feature = "serde", serde(skip))]
    ids: I,
}

impl<I: Ids> ReachableSet<I> {
    /// A witness from its nodes.
    ///
    /// # Errors
    /// The graph lacks one of them.
    pub fn new<W: Number>(
        graph: &WeightedGraph<W, I>,
        nodes: impl IntoIterator<Item = I::Node>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        Ok(Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            nodes: positions(graph, nodes)?,
            ids: ids_of(graph.topology()).clone(),
        })
    }

    /// The nodes.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = I::Node> + Clone {
        self.nodes.iter().map(|&node| self.ids.node(node))
    }
}

impl<I> fmt::Display for ReachableSet<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the target is not among the {} node(s) that can be reached", self.nodes.len())
    }
}

fn positions<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    nodes: impl IntoIterator<Item = I::Node>,
) -> Result<Vec<NodeId>, InputError<I::Node, I::Arc>> {
    nodes.into_iter().map(|node| require_node(graph.topology(), node)).collect()
}

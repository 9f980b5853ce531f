//! Shortest paths among those with few enough arcs.

use super::Path;
#[cfg(feature = "serde")]
use crate::base::FormatVersion;
use crate::base::require_length;
use crate::topology::{ids_of, require_arc, require_node};
use crate::{ArcId, Column, Dense, Ids, InputError, NodeId, Number, WeightedGraph};

const NONE: u32 = u32::MAX;

/// The shortest way to each node with at most a given number of arcs. Where there is a negative
/// cycle, such a path may pass a node more than once.
///
/// These paths form no tree, since one may begin with a detour that saves arcs. The answer is a
/// list of labels instead: each is a path to a node, shorter than any with fewer arcs, and extends
/// an earlier label by one arc. The last label of a node is its best, and the list is the proof.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "", deserialize = "I: Default")))]
pub struct HopLimitedPaths<W: Number, I = Dense> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    /// The node, the last arc and the label that it extends, in order of node.
    labels: Vec<[u32; 3]>,
    lengths: Column<W::Wide>,
    #[cfg_attr(feature = "serde", serde(skip))]
    ids: I,
}

impl<W: Number, I: Ids> HopLimitedPaths<W, I> {
    /// An answer from [`labels`](Self::labels) and their lengths.
    ///
    /// # Errors
    /// An id is unknown, or the lengths of the lists differ.
    pub fn new(
        graph: &WeightedGraph<W, I>,
        labels: impl IntoIterator<Item = (I::Node, Option<(I::Arc, usize)>)>,
        lengths: Column<W::Wide>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        let mut stored = Vec::new();
        for (node, step) in labels {
            let mut label = [require_node(graph.topology(), node)?.index() as u32, NONE, NONE];
            if let Some((arc, extended)) = step {
                label[1] = require_arc(graph.topology(), arc)?.index() as u32;
                label[2] = extended.try_into().unwrap_or(NONE);
            }
            stored.push(label);
        }
        require_length("lengths", lengths.len(), stored.len())?;
        Ok(Self::from_parts(graph, stored, lengths))
    }

    /// An answer from its fields, with `u32::MAX` for no arc and no label.
    #[doc(hidden)]
    pub fn from_parts(
        graph: &WeightedGraph<W, I>,
        labels: Vec<[u32; 3]>,
        lengths: Column<W::Wide>,
    ) -> Self {
        Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            labels,
            lengths,
            ids: ids_of(graph.topology()).clone(),
        }
    }

    /// The length of the best path to a node, or `None` if none has few enough arcs.
    pub fn distance(&self, node: impl Into<I::Node>) -> Option<W::Wide> {
        self.lengths.get(self.best_label(node)?)
    }

    /// The best path to a node, or `None` if none has few enough arcs.
    pub fn path_to(&self, node: impl Into<I::Node>) -> Option<Path<W, I>> {
        let mut label = self.best_label(node)?;
        let length = self.lengths.get(label)?;
        let (mut nodes, mut arcs) = (Vec::new(), Vec::new());
        // Labels that no solver made may form a cycle.
        while nodes.len() < self.labels.len() {
            let [node, arc, extended] = *self.labels.get(label)?;
            nodes.push(NodeId::new(node as usize));
            if arc == NONE {
                nodes.reverse();
                arcs.reverse();
                return Some(Path::from_lists(length, nodes, arcs, &self.ids));
            }
            arcs.push(ArcId::new(arc as usize));
            label = extended as usize;
        }
        None
    }

    /// Each label's node, with its last arc and the index of the label that it extends. Labels are
    /// in order of the node's position, and then of the number of arcs.
    pub fn labels(
        &self,
    ) -> impl ExactSizeIterator<Item = (I::Node, Option<(I::Arc, usize)>)> + Clone {
        self.labels.iter().map(|&[node, arc, extended]| {
            let step = || (self.ids.arc(ArcId::new(arc as usize)), extended as usize);
            (self.ids.node(NodeId::new(node as usize)), (arc != NONE).then(step))
        })
    }

    /// The exact length of each label.
    pub fn length_column(&self) -> &Column<W::Wide> {
        &self.lengths
    }

    fn best_label(&self, node: impl Into<I::Node>) -> Option<usize> {
        let node = self.ids.find_node(node.into())?.index() as u32;
        let last = self.labels.partition_point(|label| label[0] <= node).checked_sub(1)?;
        (self.labels[last][0] == node).then_some(last)
    }
}

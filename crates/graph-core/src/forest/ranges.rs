//! How far each edge's weight can move before a forest stops being optimal.

use super::Forest;
#[cfg(feature = "serde")]
use crate::base::FormatVersion;
use crate::base::{Parts, require_length};
use crate::{ArcId, Column, Dense, Ids, InputError, Interval, Number, Sense, WeightedGraph};

/// For each edge of a graph, the weights for which a forest stays optimal while all other weights
/// stay as they are. At least one side of each range has no limit.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "", deserialize = "I: Default")))]
pub struct WeightRanges<W: Number, I = Dense> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    rivals: Vec<Option<ArcId>>,
    /// The weight of each rival, and 0 where there is none.
    limits: Column<W::Wide>,
    is_upper_limit: Vec<bool>,
    #[cfg_attr(feature = "serde", serde(skip))]
    ids: I,
}

impl<W: Number, I: Ids> WeightRanges<W, I> {
    /// The ranges that follow from each edge's [rival](Self::rival), all by position.
    ///
    /// # Errors
    /// The list has the wrong length, or it or the forest names an edge that the graph lacks.
    #[doc(hidden)]
    pub fn new(
        graph: &WeightedGraph<W, I>,
        forest: &Forest<W, I>,
        rivals: Vec<Option<ArcId>>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        require_length("rivals", rivals.len(), graph.arc_count())?;
        for &edge in rivals.iter().flatten().chain(forest.edge_positions()) {
            super::require_position(edge, rivals.len())?;
        }
        let mut is_upper_limit = vec![forest.sense() == Sense::Maximize; rivals.len()];
        for edge in forest.edge_positions() {
            is_upper_limit[edge.index()] = forest.sense() == Sense::Minimize;
        }
        let weight = |rival: ArcId| graph.parts().weights.wide(rival.index());
        Ok(Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            limits: rivals.iter().map(|rival| rival.map(weight).unwrap_or_default()).collect(),
            rivals,
            is_upper_limit,
            ids: graph.topology().ids.clone(),
        })
    }

    /// The range of an edge.
    pub fn range(&self, edge: impl Into<I::Arc>) -> Option<Interval<W::Wide>> {
        let at = self.ids.find_arc(edge.into())?.index();
        (at < self.rivals.len()).then(|| self.range_at(at))
    }

    /// The edge that trades places with `edge` past the limit of its range, and whose weight that
    /// limit is. A bridge, which is in every forest, and a loop, which is in none, have no rival.
    pub fn rival(&self, edge: impl Into<I::Arc>) -> Option<I::Arc> {
        let rival = self.rivals.get(self.ids.find_arc(edge.into())?.index())?;
        rival.map(|rival| self.ids.arc(rival))
    }

    /// Every edge with its range, in order of position.
    pub fn ranges(
        &self,
    ) -> impl ExactSizeIterator<Item = (I::Arc, Interval<W::Wide>)> + Clone + '_ {
        (0..self.rivals.len()).map(|at| (self.ids.arc(at.into()), self.range_at(at)))
    }

    fn range_at(&self, at: usize) -> Interval<W::Wide> {
        let limit = self.rivals[at].and_then(|_| self.limits.get(at));
        let is_upper = self.is_upper_limit.get(at) == Some(&true);
        Interval::new(limit.filter(|_| !is_upper), limit.filter(|_| is_upper))
    }
}

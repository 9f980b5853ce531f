//! A list of sources, each with its own target, and their distances.

use super::{Path, TableSummary};
#[cfg(feature = "serde")]
use crate::base::FormatVersion;
use crate::base::{Erase, Parts, require_length, sum};
use crate::{Column, Dense, Ids, InputError, Number};

/// Asks for the distance from the first node of each pair to the second.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "I::Node: serde::Serialize")))]
#[cfg_attr(feature = "serde", serde(bound(deserialize = "I::Node: serde::Deserialize<'de>")))]
pub struct PairsQuery<I: Ids = Dense> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    pairs: Vec<(I::Node, I::Node)>,
    keeps_paths: bool,
}

impl<I: Ids> PairsQuery<I> {
    /// Distances alone, in the order given. Pairs may repeat.
    pub fn new<N: Into<I::Node>>(pairs: impl IntoIterator<Item = (N, N)>) -> Self {
        Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            pairs: pairs
                .into_iter()
                .map(|(source, target)| (source.into(), target.into()))
                .collect(),
            keeps_paths: false,
        }
    }

    /// Keeps a shortest path for each pair too.
    #[must_use]
    pub fn with_paths(mut self) -> Self {
        self.keeps_paths = true;
        self
    }

    /// Each source with its target.
    pub fn pairs(&self) -> &[(I::Node, I::Node)] {
        &self.pairs
    }

    /// Whether the answer is to give paths as well as distances.
    pub fn keeps_paths(&self) -> bool {
        self.keeps_paths
    }
}

/// The answer to a [`PairsQuery`], by the index of the pair.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "", deserialize = "I: Default")))]
pub struct PairDistances<W: Number, I = Dense> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    reached: Vec<bool>,
    distances: Column<W::Wide>,
    /// Empty if they were not kept.
    paths: Vec<Option<Path<W, I>>>,
}

impl<W: Number, I: Ids> PairDistances<W, I> {
    /// An answer from whether each pair has a path, its distance, which is 0 where it has none,
    /// and its path. `paths` is empty if none are kept.
    ///
    /// # Errors
    /// The lengths of the lists differ.
    pub fn new(
        reached: Vec<bool>,
        distances: Column<W::Wide>,
        paths: Vec<Option<Path<W, I>>>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        require_length("distances", distances.len(), reached.len())?;
        if !paths.is_empty() {
            require_length("paths", paths.len(), reached.len())?;
        }
        Ok(Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            reached,
            distances,
            paths,
        })
    }

    /// The distance of a pair. `None` if it has no path, or there is no such pair.
    #[inline]
    pub fn distance(&self, pair: usize) -> Option<W::Wide> {
        self.distances.get(pair).filter(|_| self.reached.get(pair) == Some(&true))
    }

    /// The distance of each pair in turn.
    pub fn distances(&self) -> impl ExactSizeIterator<Item = Option<W::Wide>> + Clone {
        (0..self.reached.len()).map(|pair| self.distance(pair))
    }

    /// A shortest path for a pair. `None` if it has none, or the query kept no paths.
    pub fn path(&self, pair: usize) -> Option<&Path<W, I>> {
        self.paths.get(pair)?.as_ref()
    }

    /// The sum of the distances, and how many there are.
    ///
    /// # Errors
    /// The sum is past the range of its type.
    pub fn summary(&self) -> Result<TableSummary<W>, InputError<I::Node, I::Arc>> {
        let total = sum(self.distances.parts());
        let total = total.map_err(|past| past.about("the sum of the distances"))?;
        let count = self.reached.iter().filter(|&&is_reached| is_reached).count();
        Ok(TableSummary::new(Erase::from_scalar(total), count as u64))
    }

    /// The exact distances, with 0 where there is no path.
    pub fn distance_column(&self) -> &Column<W::Wide> {
        &self.distances
    }
}

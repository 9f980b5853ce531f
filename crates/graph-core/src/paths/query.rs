//! The questions that can be asked of a graph. Their nodes are checked when they are answered.

#[cfg(feature = "serde")]
use crate::base::FormatVersion;
use crate::{Dense, Ids, Number};

/// Asks for a shortest path to each node from the nearest source.
///
/// ```
/// use arcwise_graph_core::paths::TreeQuery;
///
/// let query = TreeQuery::<u32>::from_sources([0, 7]).with_radius(15);
/// assert_eq!((query.sources().len(), query.radius()), (2, Some(15)));
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "I::Node: serde::Serialize")))]
#[cfg_attr(feature = "serde", serde(bound(deserialize = "I::Node: serde::Deserialize<'de>")))]
pub struct TreeQuery<W: Number, I: Ids = Dense> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    sources: Vec<I::Node>,
    radius: Option<W::Wide>,
}

impl<W: Number, I: Ids> TreeQuery<W, I> {
    /// Paths from one source.
    pub fn new(source: impl Into<I::Node>) -> Self {
        Self::from_sources([source])
    }

    /// Paths from any of `sources`.
    pub fn from_sources(sources: impl IntoIterator<Item: Into<I::Node>>) -> Self {
        Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            sources: sources.into_iter().map(Into::into).collect(),
            radius: None,
        }
    }

    /// Leaves out the nodes that are farther than `radius`. No weight may then be negative.
    #[must_use]
    pub fn with_radius(mut self, radius: W::Wide) -> Self {
        self.radius = Some(radius);
        self
    }

    /// Where paths may start.
    pub fn sources(&self) -> &[I::Node] {
        &self.sources
    }

    /// The greatest distance of interest, if there is one.
    pub fn radius(&self) -> Option<W::Wide> {
        self.radius
    }
}

/// Asks for one shortest path to a target from the nearest source.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "I::Node: serde::Serialize")))]
#[cfg_attr(feature = "serde", serde(bound(deserialize = "I::Node: serde::Deserialize<'de>")))]
pub struct RouteQuery<I: Ids = Dense> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    sources: Vec<I::Node>,
    target: I::Node,
}

impl<I: Ids> RouteQuery<I> {
    /// A path from `source` to `target`.
    pub fn new(source: impl Into<I::Node>, target: impl Into<I::Node>) -> Self {
        Self::from_sources([source], target)
    }

    /// A path from any of `sources` to `target`.
    pub fn from_sources(
        sources: impl IntoIterator<Item: Into<I::Node>>,
        target: impl Into<I::Node>,
    ) -> Self {
        Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            sources: sources.into_iter().map(Into::into).collect(),
            target: target.into(),
        }
    }

    /// Where the path may start.
    pub fn sources(&self) -> &[I::Node] {
        &self.sources
    }

    /// Where the path ends.
    pub fn target(&self) -> I::Node {
        self.target
    }
}

/// Asks for a shortest path from each of some sources to each of some targets.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "I::Node: serde::Serialize")))]
#[cfg_attr(feature = "serde", serde(bound(deserialize = "I::Node: serde::Deserialize<'de>")))]
pub struct TableQuery<I: Ids = Dense> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    sources: Vec<I::Node>,
    targets: Vec<I::Node>,
    keeps_paths: bool,
}

impl<I: Ids> TableQuery<I> {
    /// A row for each source and a column for each target, in the order given.
    pub fn new(
        sources: impl IntoIterator<Item: Into<I::Node>>,
        targets: impl IntoIterator<Item: Into<I::Node>>,
    ) -> Self {
        Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            sources: sources.into_iter().map(Into::into).collect(),
            targets: targets.into_iter().map(Into::into).collect(),
            keeps_paths: true,
        }
    }

    /// Keeps distances only. On a large graph the paths take far more memory than the table.
    #[must_use]
    pub fn without_paths(mut self) -> Self {
        self.keeps_paths = false;
        self
    }

    /// The node of each row.
    pub fn sources(&self) -> &[I::Node] {
        &self.sources
    }

    /// The node of each column.
    pub fn targets(&self) -> &[I::Node] {
        &self.targets
    }

    /// Whether the table is to give paths as well as distances.
    pub fn keeps_paths(&self) -> bool {
        self.keeps_paths
    }
}

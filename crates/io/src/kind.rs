//! The kinds of problem that a file can hold.

use std::fmt;

use crate::error::{Error, invalid};

/// The problem that a file is read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A weighted graph, for shortest paths and spanning trees.
    Graph,
    /// Maximum flow.
    MaxFlow,
    /// Minimum-cost flow.
    MinCostFlow,
    /// Transportation.
    Transportation,
    /// Assignment.
    Assignment,
}

impl Kind {
    /// Every kind.
    pub const ALL: &[Self] =
        &[Self::Graph, Self::MaxFlow, Self::MinCostFlow, Self::Transportation, Self::Assignment];

    /// The name in kebab case, as JSON problems have it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Graph => "graph",
            Self::MaxFlow => "max-flow",
            Self::MinCostFlow => "min-cost-flow",
            Self::Transportation => "transportation",
            Self::Assignment => "assignment",
        }
    }

    #[inline]
    pub(crate) fn has_costs(self) -> bool {
        self != Self::MaxFlow
    }

    #[inline]
    pub(crate) fn has_capacities(self) -> bool {
        !matches!(self, Self::Graph | Self::Assignment)
    }

    pub(crate) fn has_supplies(self) -> bool {
        matches!(self, Self::MinCostFlow | Self::Transportation)
    }

    pub(crate) fn is_table(self) -> bool {
        matches!(self, Self::Transportation | Self::Assignment)
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

pub(crate) fn other_kind(held: Kind, wanted: Kind) -> Error {
    invalid!("the file holds a problem of the kind {held}, which cannot be read as {wanted}")
}

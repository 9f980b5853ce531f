//! Whether a graph is directed.

/// Whether arcs can be used from head to tail too.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Direction {
    /// Only from tail to head.
    #[default]
    Directed,
    /// Either way.
    Undirected,
}

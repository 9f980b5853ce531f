//! Compact node and arc ids, and the translation to a caller's own ids.

use std::fmt::{self, Debug};

macro_rules! compact_id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        #[cfg_attr(feature = "serde", serde(transparent))]
        pub struct $name(u32);

        impl $name {
            /// The id at position `index`. An index past 32 bits gives an id that no problem has.
            #[inline]
            pub const fn new(index: usize) -> Self {
                Self(if index > u32::MAX as usize { u32::MAX } else { index as u32 })
            }

            /// The position, counted from 0.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl From<usize> for $name {
            #[inline]
            fn from(index: usize) -> Self {
                Self::new(index)
            }
        }

        impl From<u32> for $name {
            #[inline]
            fn from(index: u32) -> Self {
                Self(index)
            }
        }

        /// A bare literal is an `i32`. A negative one gives an id that no problem has.
        impl From<i32> for $name {
            #[inline]
            fn from(index: i32) -> Self {
                Self(u32::try_from(index).unwrap_or(u32::MAX))
            }
        }

        // Bare, so that a message reads "arc 3" whichever id type it was given.
        impl Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                Debug::fmt(&self.0, f)
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(&self.0, f)
            }
        }
    };
}

compact_id! {
    /// A node, by its position in the problem. Methods that take one also take an integer.
    NodeId
}
compact_id! {
    /// An arc, by the order in which it was added. Methods that take one also take an integer.
    ArcId
}

pub(crate) mod private {
    use super::{ArcId, NodeId};

    /// Seals [`Ids`](super::Ids) and translates between positions and ids.
    pub trait Translate<N, E> {
        /// The caller's id of a node that the problem has.
        fn node(&self, node: NodeId) -> N;
        /// The caller's id of an arc that the problem has.
        fn arc(&self, arc: ArcId) -> E;
        /// The position of a node. The caller still has to compare it with the node count.
        fn find_node(&self, node: N) -> Option<NodeId>;
        /// The position of an arc. The caller still has to compare it with the arc count.
        fn find_arc(&self, arc: E) -> Option<ArcId>;
        /// Whether this id names an undirected edge from its head.
        fn is_reversed(&self, _arc: E) -> bool {
            false
        }
    }
}

/// The ids in which a problem is stated and answered: [`Dense`] for problems built here, or
/// `GraphIds` for those read from a petgraph graph. This trait is sealed.
pub trait Ids: private::Translate<Self::Node, Self::Arc> + Clone + Debug + PartialEq {
    /// Names a node.
    type Node: Copy + Debug + PartialEq;
    /// Names an arc.
    type Arc: Copy + Debug + PartialEq;
}

/// Nodes and arcs named by position, as [`NodeId`] and [`ArcId`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dense;

impl Ids for Dense {
    type Node = NodeId;
    type Arc = ArcId;
}

impl private::Translate<NodeId, ArcId> for Dense {
    #[inline]
    fn node(&self, node: NodeId) -> NodeId {
        node
    }

    #[inline]
    fn arc(&self, arc: ArcId) -> ArcId {
        arc
    }

    #[inline]
    fn find_node(&self, node: NodeId) -> Option<NodeId> {
        Some(node)
    }

    #[inline]
    fn find_arc(&self, arc: ArcId) -> Option<ArcId> {
        Some(arc)
    }
}

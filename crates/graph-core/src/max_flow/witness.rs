//! The proofs that a network has no feasible flow, or no greatest one.

use std::fmt;

use super::FlowNetwork;
#[cfg(feature = "serde")]
use crate::base::FormatVersion;
use crate::base::require_length;
use crate::min_cost_flow::Imbalance;
use crate::topology::{require_arc, require_node};
use crate::{ArcId, Column, Dense, Ids, InputError, NodeId, Number};

/// The proof that no flow is feasible: inner nodes into which supplies and lower bounds force
/// more than can leave, or out of which they draw more than can enter.
///
/// The border of the set may run through nodes that have a capacity: the
/// [`bottlenecks`](Self::bottlenecks). With a surplus, arcs into a bottleneck end inside the set
/// and arcs out of it start outside. With a shortage it is the other way round.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "", deserialize = "I: Default")))]
pub struct StrandedNodes<I = Dense> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    imbalance: Imbalance,
    nodes: Vec<NodeId>,
    bottlenecks: Vec<NodeId>,
    #[cfg_attr(feature = "serde", serde(skip))]
    ids: I,
}

impl<I: Ids> StrandedNodes<I> {
    /// A witness from the nodes inside the set and those on its border.
    ///
    /// # Errors
    /// The network lacks one of them.
    pub fn new<A: Number>(
        network: &FlowNetwork<A, I>,
        imbalance: Imbalance,
        nodes: impl IntoIterator<Item = I::Node>,
        bottlenecks: impl IntoIterator<Item = I::Node>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        let position = |node| require_node(&network.topology, node);
        Ok(Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            imbalance,
            nodes: nodes.into_iter().map(position).collect::<Result<_, _>>()?,
            bottlenecks: bottlenecks.into_iter().map(position).collect::<Result<_, _>>()?,
            ids: network.topology.ids.clone(),
        })
    }

    /// Whether the nodes have too much or too little.
    pub fn imbalance(&self) -> Imbalance {
        self.imbalance
    }

    /// The nodes inside the set.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = I::Node> + Clone + '_ {
        self.nodes.iter().map(|&node| self.ids.node(node))
    }

    /// The nodes whose own capacity is part of the set's border.
    pub fn bottlenecks(&self) -> impl ExactSizeIterator<Item = I::Node> + Clone + '_ {
        self.bottlenecks.iter().map(|&node| self.ids.node(node))
    }
}

impl<I> fmt::Display for StrandedNodes<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fault = match self.imbalance {
            Imbalance::Surplus => "must pass on more than can leave it",
            Imbalance::Shortage => "needs more than can reach it",
        };
        write!(f, "a set of {} node(s) {fault}", self.nodes.len() + self.bottlenecks.len())
    }
}

/// The proof that the value grows without end: a feasible flow, and a path from a source to a
/// sink whose arcs and nodes have no limit.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "", deserialize = "I: Default")))]
pub struct UnboundedPath<A: Number, I = Dense> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    source: NodeId,
    arcs: Vec<ArcId>,
    /// Boxed, to keep the error of every solve small.
    flows: Box<Column<A::Wide>>,
    #[cfg_attr(feature = "serde", serde(skip))]
    ids: I,
}

impl<A: Number, I: Ids> UnboundedPath<A, I> {
    /// A witness from the path's start, its arcs in order, and a feasible flow for each arc by
    /// position.
    ///
    /// # Errors
    /// The network lacks the node or one of the arcs, or the list of flows has the wrong length.
    pub fn new(
        network: &FlowNetwork<A, I>,
        source: impl Into<I::Node>,
        arcs: impl IntoIterator<Item = I::Arc>,
        flows: Column<A::Wide>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        require_length("flows", flows.len(), network.arc_count())?;
        let arcs = arcs.into_iter().map(|arc| require_arc(&network.topology, arc));
        Ok(Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            source: require_node(&network.topology, source.into())?,
            arcs: arcs.collect::<Result<_, _>>()?,
            flows: Box::new(flows),
            ids: network.topology.ids.clone(),
        })
    }

    /// The source at which the path starts.
    pub fn source(&self) -> I::Node {
        self.ids.node(self.source)
    }

    /// The path's arcs in order. An undirected edge may be followed from head to tail.
    pub fn arcs(&self) -> impl ExactSizeIterator<Item = I::Arc> + Clone + '_ {
        self.arcs.iter().map(|&arc| self.ids.arc(arc))
    }

    /// The exact feasible flows, by position.
    pub fn flow_column(&self) -> &Column<A::Wide> {
        &self.flows
    }
}

impl<A: Number, I> fmt::Display for UnboundedPath<A, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a path of {} arc(s) from a source to a sink has no limit", self.arcs.len())
    }
}

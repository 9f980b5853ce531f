//! The flows that prove a global minimum cut, or a tree of cuts.

use super::FlowNetwork;
#[cfg(feature = "serde")]
use crate::base::FormatVersion;
use crate::base::require_length;
use crate::topology::{require_arc, require_node};
use crate::{ArcId, Column, Dense, Ids, InputError, NodeId, Number};

/// A series of flows that shows how well the nodes of a network are connected.
///
/// Each node starts in a group of its own. A flow leads from one group to another, and may start
/// and end at any of their members. The two groups are then one: at once if every arc is the same
/// both ways, and otherwise after the next flow, which leads back. No cut that is smaller than all
/// flows so far divides a group.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "", deserialize = "I: Default")))]
pub struct CutFlows<A: Number, I = Dense> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    flows: Vec<(NodeId, NodeId, usize)>,
    arcs: Vec<ArcId>,
    amounts: Column<A::Wide>,
    #[cfg_attr(feature = "serde", serde(skip))]
    ids: I,
}

impl<A: Number, I: Ids> CutFlows<A, I> {
    /// A proof from the lists that [`flows`](Self::flows), [`arcs`](Self::arcs) and
    /// [`amounts`](Self::amounts) give.
    ///
    /// # Errors
    /// The network lacks a node or an arc, or the lengths do not agree.
    pub fn new(
        network: &FlowNetwork<A, I>,
        flows: impl IntoIterator<Item = (I::Node, I::Node, usize)>,
        arcs: impl IntoIterator<Item = I::Arc>,
        amounts: Column<A::Wide>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        let topology = &network.topology;
        let flows = flows.into_iter().map(|(from, to, count)| {
            Ok((require_node(topology, from)?, require_node(topology, to)?, count))
        });
        let flows = flows.collect::<Result<Vec<_>, InputError<_, _>>>()?;
        let arcs = arcs.into_iter().map(|arc| require_arc(topology, arc));
        let arcs = arcs.collect::<Result<Vec<_>, _>>()?;
        let count = flows.iter().fold(0_usize, |count, flow| count.saturating_add(flow.2));
        require_length("arcs", arcs.len(), count)?;
        require_length("amounts", amounts.len(), count)?;
        Ok(Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            flows,
            arcs,
            amounts,
            ids: topology.ids.clone(),
        })
    }

    /// For each flow: a node of the group that it leaves, one of the group that it enters, and how
    /// many of the [`arcs`](Self::arcs) are its own.
    pub fn flows(&self) -> impl ExactSizeIterator<Item = (I::Node, I::Node, usize)> + Clone + '_ {
        self.flows.iter().map(|&(from, to, count)| (self.ids.node(from), self.ids.node(to), count))
    }

    /// The arcs that each flow uses, in order of position, one flow after another.
    pub fn arcs(&self) -> impl ExactSizeIterator<Item = I::Arc> + Clone + '_ {
        self.arcs.iter().map(|&arc| self.ids.arc(arc))
    }

    /// The amount on each of them. It is negative against the order of an undirected edge.
    pub fn amounts(&self) -> &Column<A::Wide> {
        &self.amounts
    }
}

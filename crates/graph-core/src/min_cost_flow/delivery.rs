//! The answer to a problem that asks first for the most flow, and then for the least cost.

use super::{Flow, FlowError, Network};
#[cfg(feature = "serde")]
use crate::base::FormatVersion;
use crate::topology::require_node;
use crate::{Dense, Ids, InputError, NodeId, Number};

/// What a minimum-cost maximum flow or a maximum delivery gives, and what their checkers take.
pub type DeliveryOutcome<C, A, I = Dense> = Result<Delivery<C, A, I>, FlowError<A, I>>;

/// The cheapest of the flows that move the most, with a cut that proves that no more can be moved.
///
/// The flow's potentials prove that none of the same amount is cheaper, whichever sources and
/// destinations it would serve.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "", deserialize = "I: Default")))]
pub struct Delivery<C: Number, A: Number, I = Dense> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    amount: A::Wide,
    flow: Flow<C, A, I>,
    source_side: Vec<NodeId>,
}

impl<C: Number, A: Number, I: Ids> Delivery<C, A, I> {
    /// An answer from its flow, the amount that this moves, and one side of the cut.
    ///
    /// # Errors
    /// The network lacks one of the nodes.
    pub fn new(
        network: &Network<C, A, I>,
        flow: Flow<C, A, I>,
        amount: A::Wide,
        source_side: impl IntoIterator<Item = I::Node>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        let nodes = source_side.into_iter().map(|node| require_node(&network.topology, node));
        Ok(Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            amount,
            flow,
            source_side: nodes.collect::<Result<_, _>>()?,
        })
    }

    /// What the sources ship in all. Lower bounds can make a maximum flow's amount negative.
    pub fn amount(&self) -> A::Wide {
        self.amount
    }

    /// The flows, their total cost and the potentials.
    pub fn flow(&self) -> &Flow<C, A, I> {
        &self.flow
    }

    /// The nodes on the near side of the cut. Arcs out of them are full and arcs into them at their
    /// lower bounds. They hold every source with something left, and no unmet demand.
    pub fn source_side(&self) -> impl ExactSizeIterator<Item = I::Node> + Clone + '_ {
        self.source_side.iter().map(|&node| self.flow.ids.node(node))
    }
}

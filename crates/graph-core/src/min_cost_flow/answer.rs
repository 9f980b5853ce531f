//! The three outcomes of a minimum-cost flow problem, each with its proof.
//!
//! The constructors are public so that any solver's answer can be handed to a checker. They only
//! make sure that the answer has the network's shape; they prove nothing.

use std::fmt;

use super::Network;
#[cfg(feature = "serde")]
use crate::base::FormatVersion;
use crate::base::{Erase, ExactSum, Kind, Parts, Scalar, Values, dot, require_length};
use crate::topology::{require_arc, require_node};
use crate::{ArcId, Column, Dense, Ids, InputError, NodeId, Number, SolveError, Total};

/// Why a minimum-cost flow problem has no optimal flow.
pub type FlowError<A, I = Dense> =
    SolveError<StrandedSet<I>, UnboundedCycle<A, I>, <I as Ids>::Node, <I as Ids>::Arc>;

/// What solving a [`Network`] gives, and what a checker takes.
pub type FlowOutcome<C, A, I = Dense> = Result<Flow<C, A, I>, FlowError<A, I>>;

/// An optimal flow, with the node potentials that prove it.
///
/// An arc's reduced cost is `cost - potential[tail] + potential[head]`. An arc is at its lower
/// bound where that is positive, and full where it is negative. Under
/// [`SupplyRule::AtMost`](super::SupplyRule::AtMost), a source ships nothing where its potential
/// is positive, and all that it has where it is negative.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "", deserialize = "I: Default")))]
pub struct Flow<C: Number, A: Number, I = Dense> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    total_cost: Total<C, A>,
    flows: Column<A::Wide>,
    potentials: Column<C::Wide>,
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(super) ids: I,
}

impl<C: Number, A: Number, I: Ids> Flow<C, A, I> {
    /// An answer from a flow for each arc and a potential for each node, by position.
    ///
    /// # Errors
    /// A list has the wrong length, or the total cost overflows.
    pub fn new(
        network: &Network<C, A, I>,
        flows: Column<A::Wide>,
        potentials: Column<C::Wide>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        require_length("flows", flows.len(), network.arc_count())?;
        require_length("potentials", potentials.len(), network.node_count())?;
        let mut flow = Self { flows, potentials, ..Self::blank(network) };
        flow.overwrite(network, |_| {}).map(|()| flow)
    }

    /// A flow to [`overwrite`](Self::overwrite).
    #[doc(hidden)]
    pub fn blank(network: &Network<C, A, I>) -> Self {
        Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            total_cost: Default::default(),
            flows: Column::default(),
            potentials: Column::default(),
            ids: network.topology.ids.clone(),
        }
    }

    /// Lets `write` replace the flows and the potentials.
    #[doc(hidden)]
    pub fn overwrite(
        &mut self,
        network: &Network<C, A, I>,
        write: impl FnOnce([&mut Values; 2]),
    ) -> Result<(), InputError<I::Node, I::Arc>> {
        write([self.flows.values_mut(), self.potentials.values_mut()]);
        let total = dot(&network.parts.costs, self.flows.parts());
        self.total_cost = Erase::from_scalar(total.map_err(|past| past.about("the total cost"))?);
        self.ids.clone_from(&network.topology.ids);
        Ok(())
    }

    /// The sum of cost times flow over all arcs.
    pub fn total_cost(&self) -> Total<C, A> {
        self.total_cost
    }

    /// The flow on an arc.
    pub fn flow(&self, arc: impl Into<I::Arc>) -> Option<A::Wide> {
        self.flows.get(self.ids.find_arc(arc.into())?.index())
    }

    /// Every arc with its flow, in order of position.
    pub fn flows(&self) -> impl ExactSizeIterator<Item = (I::Arc, A::Wide)> + Clone + '_ {
        self.flows.iter().enumerate().map(|(at, flow)| (self.ids.arc(at.into()), flow))
    }

    /// A node's potential: the dual value of its row `out - in = supply`.
    pub fn potential(&self, node: impl Into<I::Node>) -> Option<C::Wide> {
        self.potentials.get(self.ids.find_node(node.into())?.index())
    }

    /// Every node with its potential, in order of position.
    pub fn potentials(&self) -> impl ExactSizeIterator<Item = (I::Node, C::Wide)> + Clone + '_ {
        self.potentials.iter().enumerate().map(|(at, value)| (self.ids.node(at.into()), value))
    }

    /// The reduced cost of an arc of the network that was solved. `None` if there is no such arc,
    /// or if the value is past the range of its type.
    pub fn reduced_cost(
        &self,
        network: &Network<C, A, I>,
        arc: impl Into<I::Arc>,
    ) -> Option<C::Wide> {
        let arc = network.topology.arc_position(arc)?;
        let (tail, head) = network.topology.ends_at(arc)?;
        let (arc, tail, head) = (arc.index(), tail.index(), head.index());
        let (costs, potentials) = (&network.parts.costs, self.potentials.parts());
        if tail.max(head) >= potentials.len() {
            return None;
        }
        let reduced = if C::Wide::KIND == Kind::Int {
            let rise = potentials.wide::<i128>(head).checked_sub(potentials.wide(tail))?;
            Scalar::Int(rise.checked_add(costs.wide(arc))?)
        } else {
            let mut sum = ExactSum::default();
            potentials.float_parts(tail).for_each(|part| sum.add(-part));
            potentials.float_parts(head).chain(costs.float_parts(arc)).for_each(|x| sum.add(x));
            Scalar::Float(sum.total().ok()?)
        };
        Some(Erase::from_scalar(reduced))
    }

    /// The exact flows, by position.
    pub fn flow_column(&self) -> &Column<A::Wide> {
        &self.flows
    }

    /// The exact potentials, by position.
    pub fn potential_column(&self) -> &Column<C::Wide> {
        &self.potentials
    }
}

/// What is wrong with a [`StrandedSet`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Imbalance {
    /// It must ship more than the capacities out of it less the lower bounds into it.
    Surplus,
    /// It needs more than the capacities into it less the lower bounds out of it.
    Shortage,
}

/// The proof that no flow is feasible: nodes whose supply cannot get out, or demand in.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "", deserialize = "I: Default")))]
pub struct StrandedSet<I = Dense> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    imbalance: Imbalance,
    nodes: Vec<NodeId>,
    #[cfg_attr(feature = "serde", serde(skip))]
    ids: I,
}

impl<I: Ids> StrandedSet<I> {
    /// A witness from its nodes.
    ///
    /// # Errors
    /// The network lacks one of them.
    pub fn new<C: Number, A: Number>(
        network: &Network<C, A, I>,
        imbalance: Imbalance,
        nodes: impl IntoIterator<Item = I::Node>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        let nodes = nodes.into_iter().map(|node| require_node(&network.topology, node));
        Ok(Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            imbalance,
            nodes: nodes.collect::<Result<_, _>>()?,
            ids: network.topology.ids.clone(),
        })
    }

    /// Whether the nodes have too much or too little.
    pub fn imbalance(&self) -> Imbalance {
        self.imbalance
    }

    /// The nodes.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = I::Node> + Clone + '_ {
        self.nodes.iter().map(|&node| self.ids.node(node))
    }
}

impl<I> fmt::Display for StrandedSet<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fault = match self.imbalance {
            Imbalance::Surplus => "more supply than can leave it",
            Imbalance::Shortage => "more demand than can reach it",
        };
        write!(f, "a set of {} node(s) has {fault}", self.nodes.len())
    }
}

/// The proof that cost falls without end: a feasible flow, and a cycle of negative cost whose
/// arcs have no limit. For a maximum flow, the arcs may instead be a [path](Self::is_path).
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "", deserialize = "I: Default")))]
pub struct UnboundedCycle<A: Number, I = Dense> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    arcs: Vec<ArcId>,
    #[cfg_attr(feature = "serde", serde(default))]
    is_path: bool,
    /// Boxed, which keeps every `Result` with a [`FlowError`] small.
    flows: Box<Column<A::Wide>>,
    #[cfg_attr(feature = "serde", serde(skip))]
    ids: I,
}

impl<A: Number, I: Ids> UnboundedCycle<A, I> {
    /// A witness from the cycle's arcs in order, and a feasible flow for each arc by position.
    ///
    /// # Errors
    /// The network lacks one of the arcs, or the list of flows has the wrong length.
    pub fn new<C: Number>(
        network: &Network<C, A, I>,
        arcs: impl IntoIterator<Item = I::Arc>,
        flows: Column<A::Wide>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        require_length("flows", flows.len(), network.arc_count())?;
        let arcs = arcs.into_iter().map(|arc| require_arc(&network.topology, arc));
        Ok(Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            arcs: arcs.collect::<Result<_, _>>()?,
            is_path: false,
            flows: Box::new(flows),
            ids: network.topology.ids.clone(),
        })
    }

    /// A witness that a maximum flow has no limit, from the arcs of a path from its source to its
    /// sink, and a feasible flow for each arc by position.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn new_path<C: Number>(
        network: &Network<C, A, I>,
        arcs: impl IntoIterator<Item = I::Arc>,
        flows: Column<A::Wide>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        Ok(Self { is_path: true, ..Self::new(network, arcs, flows)? })
    }

    /// Whether the arcs lead from the source of a maximum flow to its sink, so that it is the
    /// amount that has no limit, whatever they cost.
    pub fn is_path(&self) -> bool {
        self.is_path
    }

    /// The cycle's arcs: each starts where the one before it ends.
    pub fn arcs(&self) -> impl ExactSizeIterator<Item = I::Arc> + Clone + '_ {
        self.arcs.iter().map(|&arc| self.ids.arc(arc))
    }

    /// The exact feasible flows, by position.
    pub fn flow_column(&self) -> &Column<A::Wide> {
        &self.flows
    }
}

impl<A: Number, I> fmt::Display for UnboundedCycle<A, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_path {
            return write!(
                f,
                "a path of {} arc(s) from source to sink has no limit",
                self.arcs.len()
            );
        }
        write!(f, "a cycle of {} arc(s) has a negative cost and no limit", self.arcs.len())
    }
}

//! Maximum flows and feasible circulations.

use super::tally::Tally;
use super::{Cut, FlowNetwork, Role, Side, StrandedNodes, UnboundedPath};
#[cfg(feature = "serde")]
use crate::base::FormatVersion;
use crate::base::{Ends, Erase, Parts, Values, is_reversed, require_length};
use crate::{Column, Dense, Ids, InputError, Never, Number, SolveError, Wide};

/// Why a network has no maximum flow.
pub type MaxFlowError<A, I = Dense> =
    SolveError<StrandedNodes<I>, UnboundedPath<A, I>, <I as Ids>::Node, <I as Ids>::Arc>;

/// What solving a [`FlowNetwork`] gives, and what a checker takes.
pub type MaxFlowOutcome<A, I = Dense> = Result<MaxFlow<A, I>, MaxFlowError<A, I>>;

/// What a search for any feasible flow gives, and what a checker takes.
pub type CirculationOutcome<A, I = Dense> = Result<
    Circulation<A, I>,
    SolveError<StrandedNodes<I>, Never, <I as Ids>::Node, <I as Ids>::Arc>,
>;

/// A maximum flow, with two minimum cuts that each prove it.
///
/// The source side of every minimum cut contains that of the smallest and lies within that of the
/// largest. So both are the same whichever algorithm ran, though the flows may differ.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "", deserialize = "I: Default")))]
pub struct MaxFlow<A: Number, I = Dense> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    value: A::Wide,
    flows: Column<A::Wide>,
    smallest_cut: Cut<A, I>,
    largest_cut: Cut<A, I>,
    #[cfg_attr(feature = "serde", serde(skip))]
    ids: I,
}

impl<A: Number, I: Ids> MaxFlow<A, I> {
    /// An answer from a flow for each arc by position, and the minimum cuts with the smallest and
    /// the largest source side.
    ///
    /// # Errors
    /// A list has the wrong length, or the value overflows.
    pub fn new(
        network: &FlowNetwork<A, I>,
        flows: Column<A::Wide>,
        smallest_cut: Cut<A, I>,
        largest_cut: Cut<A, I>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        require_length("flows", flows.len(), network.arc_count())?;
        for cut in [&smallest_cut, &largest_cut] {
            require_length("sides", cut.sides().len(), network.node_count())?;
        }
        let sent = sent(&network.topology.ends, &network.parts.roles, flows.parts());
        let value = sent.total(A::Wide::KIND).map_err(|past| past.about("the flow's value"))?;
        let value = Erase::from_scalar(value);
        let ids = network.topology.ids.clone();
        Ok(Self { value, ids, ..Self::of_solver(flows, smallest_cut, largest_cut) })
    }

    /// The answer of a solver, which knows that the value is the smallest cut's capacity.
    #[doc(hidden)]
    pub fn of_solver(
        flows: Column<A::Wide>,
        smallest_cut: Cut<A, I>,
        largest_cut: Cut<A, I>,
    ) -> Self {
        Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            value: smallest_cut.capacity(),
            ids: smallest_cut.ids.clone(),
            flows,
            smallest_cut,
            largest_cut,
        }
    }

    /// A flow to [`overwrite`](Self::overwrite).
    #[doc(hidden)]
    pub fn blank(network: &FlowNetwork<A, I>) -> Self {
        Self::of_solver(Column::default(), Cut::blank(network), Cut::blank(network))
    }

    /// Takes the sides of the smallest and the largest cut, and lends the flows to be replaced.
    #[doc(hidden)]
    pub fn overwrite(
        &mut self,
        network: &FlowNetwork<A, I>,
        [smallest, largest]: [impl ExactSizeIterator<Item = Side>; 2],
    ) -> Result<&mut Values, InputError<I::Node, I::Arc>> {
        self.smallest_cut.overwrite(network, smallest)?;
        self.largest_cut.overwrite(network, largest)?;
        self.value = self.smallest_cut.capacity();
        self.ids.clone_from(&network.topology.ids);
        Ok(self.flows.values_mut())
    }

    /// What leaves the sources less what enters them.
    pub fn value(&self) -> A::Wide {
        self.value
    }

    /// The flow on an arc; negative if it runs from the head of an undirected edge to its tail.
    pub fn flow(&self, arc: impl Into<I::Arc>) -> Option<A::Wide> {
        flow_by_id(&self.flows, &self.ids, arc.into())
    }

    /// Every arc with its flow, in order of position.
    pub fn flows(&self) -> impl ExactSizeIterator<Item = (I::Arc, A::Wide)> + Clone + '_ {
        self.flows.iter().enumerate().map(|(at, flow)| (self.ids.arc(at.into()), flow))
    }

    /// The exact flows, by position.
    pub fn flow_column(&self) -> &Column<A::Wide> {
        &self.flows
    }

    /// The minimum cut nearest the sources: its source side is all that they can still reach.
    pub fn smallest_cut(&self) -> &Cut<A, I> {
        &self.smallest_cut
    }

    /// The minimum cut nearest the sinks: its sink side is all that can still reach them.
    pub fn largest_cut(&self) -> &Cut<A, I> {
        &self.largest_cut
    }
}

/// An id that names an undirected edge from its head sees the flow the other way round.
fn flow_by_id<W: Wide, I: Ids>(flows: &Column<W>, ids: &I, arc: I::Arc) -> Option<W> {
    let flow = flows.get(ids.find_arc(arc)?.index())?;
    Some(if is_reversed(ids, arc) && flow != W::default() { -flow } else { flow })
}

fn sent(ends: &Ends, roles: &[Role], flows: &Values) -> Tally {
    let is_source = |node: u32| roles[node as usize] == Role::Source;
    let mut tally = Tally::default();
    ends.for_each_arc_where(
        |tail, head| is_source(tail) != is_source(head),
        |arc| tally.add_entry(flows, arc, is_source(ends.heads[arc])),
    );
    tally
}

/// A flow that meets every bound, node capacity and supply of a network.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "", deserialize = "I: Default")))]
pub struct Circulation<A: Number, I = Dense> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    flows: Column<A::Wide>,
    #[cfg_attr(feature = "serde", serde(skip))]
    ids: I,
}

impl<A: Number, I: Ids> Circulation<A, I> {
    /// An answer from a flow for each arc, by position.
    ///
    /// # Errors
    /// The list has the wrong length.
    pub fn new(
        network: &FlowNetwork<A, I>,
        flows: Column<A::Wide>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        require_length("flows", flows.len(), network.arc_count())?;
        Ok(Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            flows,
            ids: network.topology.ids.clone(),
        })
    }

    /// The flow on an arc; negative if it runs from the head of an undirected edge to its tail.
    pub fn flow(&self, arc: impl Into<I::Arc>) -> Option<A::Wide> {
        flow_by_id(&self.flows, &self.ids, arc.into())
    }

    /// Every arc with its flow, in order of position.
    pub fn flows(&self) -> impl ExactSizeIterator<Item = (I::Arc, A::Wide)> + Clone + '_ {
        self.flows.iter().enumerate().map(|(at, flow)| (self.ids.arc(at.into()), flow))
    }

    /// The exact flows, by position.
    pub fn flow_column(&self) -> &Column<A::Wide> {
        &self.flows
    }
}

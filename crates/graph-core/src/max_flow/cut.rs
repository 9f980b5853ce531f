//! Cuts between the sources and the sinks.

use super::network::FlowNetworkParts;
use super::tally::Tally;
use super::{FlowNetwork, MaxFlowError};
#[cfg(feature = "serde")]
use crate::base::FormatVersion;
use crate::base::memory::make_room;
use crate::base::{Ends, Erase, Scalar, require_length};
use crate::{ArcId, Cause, Dense, Ids, InputError, Number, Place};

/// What a search for a minimum cut alone gives.
pub type CutOutcome<A, I = Dense> = Result<Cut<A, I>, MaxFlowError<A, I>>;

/// Where a node lies in a [`Cut`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Side {
    /// With the sources.
    Source,
    /// The node itself is cut: its arcs in end on the source side, and its arcs out start on the
    /// sink side. Only a node with a capacity can be.
    Cut,
    /// With the sinks.
    Sink,
}

/// A division of the nodes that parts the sources from the sinks.
///
/// Its capacity is that of the arcs from the source side to the sink side and of the nodes that
/// are cut, less the lower bounds of arcs that lead back and the supplies on the source side. No
/// flow has a greater value.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "", deserialize = "I: Default")))]
pub struct Cut<A: Number, I = Dense> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    capacity: A::Wide,
    sides: Vec<Side>,
    arcs: Vec<ArcId>,
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(super) ids: I,
}

impl<A: Number, I: Ids> Cut<A, I> {
    /// A cut from the side of each node, by position.
    ///
    /// # Errors
    /// The list has the wrong length, an arc or node with no limit is cut, or the capacity
    /// overflows.
    pub fn new(
        network: &FlowNetwork<A, I>,
        sides: Vec<Side>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        require_length("sides", sides.len(), network.node_count())?;
        let mut cut = Self { sides, ..Self::blank(network) };
        cut.measure(network).map(|()| cut)
    }

    pub(super) fn blank(network: &FlowNetwork<A, I>) -> Self {
        Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            capacity: A::Wide::default(),
            sides: Vec::new(),
            arcs: Vec::new(),
            ids: network.topology.ids.clone(),
        }
    }

    pub(super) fn overwrite(
        &mut self,
        network: &FlowNetwork<A, I>,
        sides: impl ExactSizeIterator<Item = Side>,
    ) -> Result<(), InputError<I::Node, I::Arc>> {
        make_room(&mut self.sides, sides.len());
        self.sides.extend(sides);
        make_room(&mut self.arcs, network.arc_count());
        self.ids.clone_from(&network.topology.ids);
        self.measure(network)
    }

    /// Finds the arcs and the capacity that go with the sides.
    fn measure(&mut self, network: &FlowNetwork<A, I>) -> Result<(), InputError<I::Node, I::Arc>> {
        let tally = measure(&network.topology.ends, &network.parts, &self.sides, &mut self.arcs);
        let tally = tally.map_err(|place| {
            InputError::new(place.in_ids(&self.ids), Cause::NotFinite, "it is cut but has no limit")
        })?;
        let total = tally.total(A::Wide::KIND).map_err(|past| past.about("the cut's capacity"))?;
        self.capacity = Erase::from_scalar(total);
        Ok(())
    }

    /// The most that can cross it.
    pub fn capacity(&self) -> A::Wide {
        self.capacity
    }

    /// Where a node lies.
    pub fn side(&self, node: impl Into<I::Node>) -> Option<Side> {
        self.sides.get(self.ids.find_node(node.into())?.index()).copied()
    }

    /// Where each node lies, by position.
    pub fn sides(&self) -> &[Side] {
        &self.sides
    }

    /// The nodes on the source side, in order of position.
    pub fn source_side(&self) -> impl Iterator<Item = I::Node> + Clone + '_ {
        self.nodes_on(Side::Source)
    }

    /// The nodes on the sink side, in order of position.
    pub fn sink_side(&self) -> impl Iterator<Item = I::Node> + Clone + '_ {
        self.nodes_on(Side::Sink)
    }

    /// The nodes that are cut themselves, in order of position.
    pub fn nodes(&self) -> impl Iterator<Item = I::Node> + Clone + '_ {
        self.nodes_on(Side::Cut)
    }

    /// The arcs that are cut, in order of position: all that can carry flow from the source side
    /// to the sink side, and those that could but for a capacity of 0.
    pub fn arcs(&self) -> impl ExactSizeIterator<Item = I::Arc> + Clone + '_ {
        self.arcs.iter().map(|&arc| self.ids.arc(arc))
    }

    fn nodes_on(&self, wanted: Side) -> impl Iterator<Item = I::Node> + Clone + '_ {
        let found = self.sides.iter().enumerate().filter(move |&(_, &side)| side == wanted);
        found.map(|(at, _)| self.ids.node(at.into()))
    }
}

/// The arcs cut and the capacity, or the place that has no limit.
fn measure(
    ends: &Ends,
    parts: &FlowNetworkParts,
    sides: &[Side],
    arcs: &mut Vec<ArcId>,
) -> Result<Tally, Place> {
    let sides_of = |arc: usize| (sides[ends.tails[arc] as usize], sides[ends.heads[arc] as usize]);
    let mut tally = Tally::default();
    let side = |node: u32| sides[node as usize];
    let leads = |from: u32, to: u32| (side(from) == Side::Source) & (side(to) == Side::Sink);
    if parts.undirected.is_empty() {
        ends.for_each_arc_where(leads, |arc| arcs.push(ArcId::new(arc)));
    } else {
        let crosses = |tail, head| leads(tail, head) | leads(head, tail);
        ends.for_each_arc_where(crosses, |arc| {
            if parts.is_undirected(arc) || sides_of(arc).0 == Side::Source {
                arcs.push(ArcId::new(arc));
            }
        });
    }
    for &arc in &*arcs {
        let against = parts.back_capacities.is_some() && sides_of(arc.index()).0 == Side::Sink;
        tally.add(parts.capacities(against).get(arc.index()).ok_or(Place::Arc(arc))?, false);
    }
    for arc in 0..parts.lowers.len() {
        let (tail, head) = sides_of(arc);
        if tail != Side::Source && head != Side::Sink {
            tally.add(parts.lowers.get(arc), true);
        }
    }
    for (node, _) in sides.iter().enumerate().filter(|&(_, &side)| side == Side::Cut) {
        let capacity = parts.node_capacities.get(&(node as u32));
        tally.add(*capacity.ok_or(Place::Node(node.into()))?, false);
    }
    for (node, &side) in sides.iter().enumerate().take(parts.supplies.len()) {
        let supply: Scalar = parts.supplies.get(node);
        if side == Side::Source || (side == Side::Cut && f64::from_scalar(supply) > 0.0) {
            tally.add(supply, true);
        }
    }
    Ok(tally)
}

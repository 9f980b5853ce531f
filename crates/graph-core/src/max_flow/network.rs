//! The maximum-flow problem.

use std::collections::BTreeMap;
use std::marker::PhantomData;

use super::Bounds;
use super::bounds::{CheckedBounds, checked_capacity};
use crate::base::{
    Adopt, Capacities, Ends, Erase, Kind, Parts, Scalar, Values, finite, is_reversed,
};
use crate::topology::{require_arc, require_node};
use crate::{ArcId, Cause, Dense, Direction, Ids, InputError, NodeId, Number, Place, Topology};

/// What a node does with flow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    /// Flow out minus flow in is its supply, which is 0 unless set.
    #[default]
    Inner,
    /// It need not balance, and what it sends counts towards the value.
    Source,
    /// It need not balance.
    Sink,
}

/// The data of a [`FlowNetwork`], reached through [`Parts`]. Lists of rare data stop after the
/// last entry that was ever set, so a plain network does not pay for them.
#[derive(Clone, Debug)]
pub struct FlowNetworkParts {
    /// For each arc.
    pub capacities: Capacities,
    /// For each arc, from head to tail, if any undirected edge differs by direction. The entries of
    /// directed arcs mean nothing.
    pub back_capacities: Option<Capacities>,
    /// For each node.
    pub roles: Vec<Role>,
    /// For the first arcs; 0 for the rest.
    pub lowers: Values,
    /// For the first arcs; false for the rest.
    pub undirected: Vec<bool>,
    /// For the first nodes; 0 for the rest.
    pub supplies: Values,
    /// For the nodes that have one.
    pub node_capacities: BTreeMap<u32, Scalar>,
}

impl FlowNetworkParts {
    /// No nodes and no arcs.
    #[inline]
    pub fn new(kind: Kind) -> Self {
        Self {
            capacities: Capacities::new(kind),
            back_capacities: None,
            roles: Vec::new(),
            lowers: Values::new(kind),
            undirected: Vec::new(),
            supplies: Values::new(kind),
            node_capacities: BTreeMap::new(),
        }
    }

    /// Whether the arc at a position goes both ways.
    #[inline]
    pub fn is_undirected(&self, arc: usize) -> bool {
        self.undirected.get(arc) == Some(&true)
    }

    /// The capacities from tail to head, or those of the undirected edges `against` that.
    #[inline]
    pub fn capacities(&self, against: bool) -> &Capacities {
        self.back_capacities.as_ref().filter(|_| against).unwrap_or(&self.capacities)
    }

    /// Whether flow can run along an arc, or `against` it, without limit.
    #[inline]
    pub fn is_unlimited(&self, arc: usize, against: bool) -> bool {
        (!against || self.is_undirected(arc)) && self.capacities(against).is_unlimited(arc)
    }

    #[inline]
    pub(super) fn push(&mut self, bounds: &CheckedBounds) {
        self.capacities.push(bounds.capacity);
        if let Some(back) = &mut self.back_capacities {
            back.push(bounds.capacity);
        }
        if bounds.lower.is_some() || bounds.undirected {
            self.set_rare(self.capacities.values().len() - 1, bounds);
        }
    }

    pub(super) fn set_back(&mut self, arc: usize, capacity: Option<Scalar>) {
        self.back_capacities.get_or_insert_with(|| self.capacities.clone()).set(arc, capacity);
    }

    fn set_rare(&mut self, arc: usize, bounds: &CheckedBounds) {
        set_in_short_list(&mut self.lowers, arc, bounds.lower);
        if bounds.back.is_some() || self.back_capacities.is_some() {
            self.set_back(arc, bounds.back.unwrap_or(bounds.capacity));
        }
        if bounds.undirected && arc >= self.undirected.len() {
            self.undirected.resize(arc + 1, false);
        }
        if let Some(undirected) = self.undirected.get_mut(arc) {
            *undirected = bounds.undirected;
        }
    }
}

/// Sets an entry, where `None` stands for 0.
fn set_in_short_list(list: &mut Values, index: usize, value: Option<Scalar>) {
    while value.is_some() && list.len() <= index {
        list.push(Scalar::Int(0));
    }
    if index < list.len() {
        list.set(index, value.unwrap_or(Scalar::Int(0)));
    }
}

#[inline]
fn get_from_short_list<A: Number>(list: &Values, index: usize) -> A {
    if index < list.len() { list.number(index) } else { A::default() }
}

/// A maximum-flow problem with amounts `A`: send as much as possible from the sources to the
/// sinks, within the [`Bounds`] of the arcs and the capacities of the nodes.
///
/// The value of a flow is what leaves the sources less what enters them. Every other node but a
/// sink passes on what it gets, plus its supply if it has one. In a connected part of the network with no
/// source or sink, float supplies that miss a balance only by rounding are corrected by what they
/// miss: see [`Number::rounding`], where the count is that of the supplies that are not 0.
///
/// Every method that changes the network checks its arguments, and changes nothing on an error.
///
/// ```
/// use arcwise_graph_core::max_flow::{Bounds, FlowNetwork};
///
/// let mut network = FlowNetwork::new(3)?;
/// network.add_source(0)?;
/// network.add_sink(2)?;
/// network.add_arc(0, 1, 5)?;
/// network.add_arc(1, 2, Bounds::unlimited().with_lower(1))?;
/// assert!(network.add_sink(0).is_err());
/// # Ok::<(), arcwise_graph_core::InputError>(())
/// ```
#[derive(Clone, Debug)]
pub struct FlowNetwork<A, I = Dense> {
    pub(super) topology: Topology<I>,
    pub(super) parts: FlowNetworkParts,
    pub(super) number: PhantomData<A>,
}

type Changed<I> = Result<(), InputError<<I as Ids>::Node, <I as Ids>::Arc>>;

impl<A: Number> FlowNetwork<A> {
    /// A network with the inner nodes `0..node_count` and no arcs.
    ///
    /// # Errors
    /// `node_count` is above [`MAX_NODES`](crate::MAX_NODES).
    pub fn new(node_count: usize) -> Result<Self, InputError> {
        Ok(Self::from_parts(Topology::new(node_count)?, FlowNetworkParts::new(A::Wide::KIND)))
    }

    /// Adds an inner node.
    ///
    /// # Errors
    /// The network is full.
    pub fn add_node(&mut self) -> Result<NodeId, InputError> {
        let node = self.topology.add_node()?;
        self.parts.roles.push(Role::Inner);
        Ok(node)
    }

    /// Adds an arc with a capacity or other [`Bounds`]. Loops and parallel arcs are allowed.
    ///
    /// # Errors
    /// An end is not a node, a bound is NaN or negative, the bounds cross, an undirected edge has
    /// a lower bound, or the network is full.
    #[inline]
    pub fn add_arc(
        &mut self,
        tail: impl Into<NodeId>,
        head: impl Into<NodeId>,
        bounds: impl Into<Bounds<A>>,
    ) -> Result<ArcId, InputError> {
        let bounds = bounds.into().checked(Place::Arc(self.topology.next_arc()))?;
        let arc = self.topology.add_arc(tail.into(), head.into())?;
        self.parts.push(&bounds);
        Ok(arc)
    }

    /// Adds an undirected edge: one arc whose flow is negative when it runs from `b` to `a`.
    ///
    /// # Errors
    /// As for [`add_arc`](Self::add_arc).
    #[inline]
    pub fn add_edge(
        &mut self,
        a: impl Into<NodeId>,
        b: impl Into<NodeId>,
        bounds: impl Into<Bounds<A>>,
    ) -> Result<ArcId, InputError> {
        self.add_arc(a, b, bounds.into().with_direction(Direction::Undirected))
    }
}

impl<A: Number, I: Ids> FlowNetwork<A, I> {
    pub(super) fn from_parts(topology: Topology<I>, mut parts: FlowNetworkParts) -> Self {
        parts.roles.resize(topology.node_count(), Role::Inner);
        Self { topology, parts, number: PhantomData }
    }

    /// Makes a node one of the sources.
    ///
    /// # Errors
    /// There is no such node, it is a sink, or it has a supply.
    pub fn add_source(&mut self, node: impl Into<I::Node>) -> Changed<I> {
        self.add_terminal(node.into(), Role::Source)
    }

    /// Makes a node one of the sinks.
    ///
    /// # Errors
    /// There is no such node, it is a source, or it has a supply.
    pub fn add_sink(&mut self, node: impl Into<I::Node>) -> Changed<I> {
        self.add_terminal(node.into(), Role::Sink)
    }

    fn add_terminal(&mut self, node: I::Node, role: Role) -> Changed<I> {
        let index = require_node(&self.topology, node)?.index();
        if ![Role::Inner, role].contains(&self.parts.roles[index]) {
            let detail = "it is both a source and a sink";
            return Err(InputError::new(Place::Node(node), Cause::SourceIsSink, detail));
        }
        if get_from_short_list::<A>(&self.parts.supplies, index) != A::default() {
            return Err(terminal_with_supply(node));
        }
        self.parts.roles[index] = role;
        Ok(())
    }

    /// Makes every source and sink an inner node again.
    pub fn clear_terminals(&mut self) {
        self.parts.roles.fill(Role::Inner);
    }

    /// Replaces an arc's bounds and direction. A plain number makes it a directed arc of that
    /// capacity; [`set_capacity`](Self::set_capacity) keeps the rest.
    ///
    /// # Errors
    /// There is no such arc, or [`add_arc`](FlowNetwork::add_arc) would refuse the bounds.
    pub fn set_arc(&mut self, arc: impl Into<I::Arc>, bounds: impl Into<Bounds<A>>) -> Changed<I> {
        let arc = arc.into();
        let index = require_arc(&self.topology, arc)?.index();
        let bounds = bounds.into().reversed_if(is_reversed(&self.topology.ids, arc));
        let bounds = bounds.checked(Place::Arc(arc))?;
        self.parts.capacities.set(index, bounds.capacity);
        self.parts.set_rare(index, &bounds);
        Ok(())
    }

    /// Replaces an arc's capacity, of an undirected edge in both directions. `None` lifts it.
    ///
    /// # Errors
    /// There is no such arc, or the capacity is NaN, negative or below the lower bound.
    pub fn set_capacity(
        &mut self,
        arc: impl Into<I::Arc>,
        capacity: impl Into<Option<A>>,
    ) -> Changed<I> {
        let arc = arc.into();
        let bounds = self.arc_at(require_arc(&self.topology, arc)?.index());
        self.set_arc(arc, Bounds { capacity: capacity.into(), back: None, ..bounds })
    }

    /// Limits the flow through a node; `None` lifts the limit. For a source or a node with a
    /// positive supply that is all flow out, and for any other node all flow in.
    ///
    /// # Errors
    /// There is no such node, or the capacity is NaN or negative.
    pub fn set_node_capacity(
        &mut self,
        node: impl Into<I::Node>,
        capacity: impl Into<Option<A>>,
    ) -> Changed<I> {
        let node = node.into();
        let index = require_node(&self.topology, node)?.index() as u32;
        match checked_capacity(capacity.into(), Place::Node(node))? {
            Some(capacity) => self.parts.node_capacities.insert(index, capacity),
            None => self.parts.node_capacities.remove(&index),
        };
        Ok(())
    }

    /// Sets flow out minus flow in at an inner node. A demand is a negative supply.
    ///
    /// # Errors
    /// There is no such node, it is a source or sink, or the supply is not finite.
    pub fn set_supply(&mut self, node: impl Into<I::Node>, supply: A) -> Changed<I> {
        let node = node.into();
        let index = require_node(&self.topology, node)?.index();
        let checked = finite(supply, "supply", Place::Node(node))?;
        let checked = (supply != A::default()).then_some(checked);
        if checked.is_some() && self.parts.roles[index] != Role::Inner {
            return Err(terminal_with_supply(node));
        }
        set_in_short_list(&mut self.parts.supplies, index, checked);
        Ok(())
    }

    /// The nodes and arcs.
    pub fn topology(&self) -> &Topology<I> {
        &self.topology
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.topology.node_count()
    }

    /// The number of arcs.
    pub fn arc_count(&self) -> usize {
        self.topology.arc_count()
    }

    /// A node's role.
    pub fn role(&self, node: impl Into<I::Node>) -> Option<Role> {
        Some(self.parts.roles[self.topology.node_position(node)?.index()])
    }

    /// Every node with its role, in order of position.
    pub fn roles(&self) -> impl ExactSizeIterator<Item = (I::Node, Role)> + Clone + '_ {
        self.topology.nodes().zip(self.parts.roles.iter().copied())
    }

    /// The sources, in order of position.
    pub fn sources(&self) -> impl Iterator<Item = I::Node> + Clone + '_ {
        self.roles().filter_map(|(node, role)| (role == Role::Source).then_some(node))
    }

    /// The sinks, in order of position.
    pub fn sinks(&self) -> impl Iterator<Item = I::Node> + Clone + '_ {
        self.roles().filter_map(|(node, role)| (role == Role::Sink).then_some(node))
    }

    /// A node's capacity, if it exists and has one.
    pub fn node_capacity(&self, node: impl Into<I::Node>) -> Option<A> {
        let index = self.topology.node_position(node)?.index() as u32;
        self.parts.node_capacities.get(&index).map(|&capacity| narrow(capacity))
    }

    /// The nodes that have a capacity, with it, in order of position.
    pub fn node_capacities(&self) -> impl ExactSizeIterator<Item = (I::Node, A)> + Clone + '_ {
        let node = |index: u32| self.topology.ids.node(NodeId::new(index as usize));
        self.parts.node_capacities.iter().map(move |(&at, &capacity)| (node(at), narrow(capacity)))
    }

    /// A node's supply.
    pub fn supply(&self, node: impl Into<I::Node>) -> Option<A> {
        Some(get_from_short_list(&self.parts.supplies, self.topology.node_position(node)?.index()))
    }

    /// Every node with its supply, in order of position.
    pub fn supplies(&self) -> impl ExactSizeIterator<Item = (I::Node, A)> + Clone + '_ {
        let supply = |at| get_from_short_list(&self.parts.supplies, at);
        self.topology.nodes().enumerate().map(move |(at, node)| (node, supply(at)))
    }

    /// An arc's bounds.
    pub fn arc(&self, arc: impl Into<I::Arc>) -> Option<Bounds<A>> {
        let arc = arc.into();
        let bounds = self.arc_at(self.topology.arc_position(arc)?.index());
        Some(bounds.reversed_if(is_reversed(&self.topology.ids, arc)))
    }

    /// Every arc with its bounds, in order of position.
    pub fn arcs(&self) -> impl ExactSizeIterator<Item = (I::Arc, Bounds<A>)> + Clone + '_ {
        self.topology.arcs().enumerate().map(|(at, arc)| (arc, self.arc_at(at)))
    }

    #[inline]
    fn arc_at(&self, index: usize) -> Bounds<A> {
        let capacity = |against| self.parts.capacities(against).get(index).map(narrow);
        if self.parts.is_undirected(index) {
            return Bounds::two_way(capacity(false), capacity(true));
        }
        let lower = get_from_short_list(&self.parts.lowers, index);
        Bounds { lower, capacity: capacity(false), ..Bounds::unlimited() }
    }
}

#[inline]
fn narrow<A: Number>(value: Scalar) -> A {
    A::narrow(Erase::from_scalar(value))
}

fn terminal_with_supply<N, E>(node: N) -> InputError<N, E> {
    let detail = "a source or sink cannot have a supply; give it a capacity to limit it";
    InputError::new(Place::Node(node), Cause::Unsupported, detail)
}

impl<A: Number, I: Ids> PartialEq for FlowNetwork<A, I> {
    fn eq(&self, other: &Self) -> bool {
        self.topology == other.topology
            && self.parts.roles == other.parts.roles
            && self.parts.node_capacities == other.parts.node_capacities
            && self.supplies().eq(other.supplies())
            && self.arcs().eq(other.arcs())
    }
}

impl<A: Number> Adopt for FlowNetwork<A> {
    type Arrays = (Capacities, Values, Direction);

    fn adopt(ends: Ends, (capacities, lowers, direction): Self::Arrays) -> Self {
        let edges = if direction == Direction::Undirected { ends.tails.len() } else { 0 };
        let parts = FlowNetworkParts {
            capacities,
            lowers,
            undirected: vec![true; edges],
            ..FlowNetworkParts::new(A::Wide::KIND)
        };
        Self::from_parts(Topology::from_ends(ends), parts)
    }
}

impl<A, I> Parts for FlowNetwork<A, I> {
    type Parts = FlowNetworkParts;

    #[inline]
    fn parts(&self) -> &FlowNetworkParts {
        &self.parts
    }
}

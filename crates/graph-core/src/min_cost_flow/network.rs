//! The minimum-cost flow problem.

use std::collections::BTreeMap;
use std::marker::PhantomData;

use crate::base::{Adopt, Capacities, Ends, Erase, Parts, Scalar, Values, capacity, finite};
use crate::topology::{require_arc, require_node};
use crate::{ArcId, Cause, Dense, Ids, InputError, NodeId, Number, Place, Topology};

/// The cost and bounds of an arc: `lower <= flow <= capacity`, at `cost` for each unit.
///
/// A float cost of positive infinity [closes](Network::is_closed) an arc whose lower bound is 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FlowArc<C, A> {
    cost: C,
    lower: A,
    capacity: Option<A>,
}

impl<C: Number, A: Number> FlowArc<C, A> {
    /// An arc that carries any amount from 0 up.
    #[inline]
    pub fn new(cost: C) -> Self {
        Self { cost, lower: A::default(), capacity: None }
    }

    /// Replaces the cost.
    #[inline]
    #[must_use]
    pub fn with_cost(self, cost: C) -> Self {
        Self { cost, ..self }
    }

    /// Sets the most that the arc carries. An infinite float means no limit.
    #[inline]
    #[must_use]
    pub fn with_capacity(self, capacity: A) -> Self {
        Self { capacity: Some(capacity), ..self }
    }

    /// Lifts the capacity.
    #[inline]
    #[must_use]
    pub fn without_capacity(self) -> Self {
        Self { capacity: None, ..self }
    }

    /// Sets the least that the arc carries. Below 0, flow may run from head to tail.
    #[inline]
    #[must_use]
    pub fn with_lower(self, lower: A) -> Self {
        Self { lower, ..self }
    }

    /// The cost of one unit.
    pub fn cost(&self) -> C {
        self.cost
    }

    /// The least flow.
    pub fn lower(&self) -> A {
        self.lower
    }

    /// The most flow, or `None` for no limit.
    pub fn capacity(&self) -> Option<A> {
        self.capacity
    }

    #[inline]
    pub(super) fn checked<N: Copy, E: Copy>(
        self,
        place: Place<N, E>,
    ) -> Result<CheckedArc, InputError<N, E>> {
        let is_closed = self.cost.widen().to_scalar() == CLOSED && self.lower == A::default();
        let checked = CheckedArc {
            cost: if is_closed { None } else { Some(finite(self.cost, "cost", place)?) },
            lower: finite(self.lower, "lower bound", place)?,
            capacity: capacity(self.capacity, place)?,
        };
        if let Some(capacity) = self.capacity.filter(|&capacity| capacity < self.lower) {
            let detail = format!("the lower bound {} is above the capacity {capacity}", self.lower);
            return Err(InputError::new(place, Cause::CrossedBounds, detail));
        }
        Ok(checked)
    }
}

/// The cost that closes an arc.
pub(super) const CLOSED: Scalar = Scalar::Float(f64::INFINITY);

pub(super) struct CheckedArc {
    /// `None` if the arc is closed.
    cost: Option<Scalar>,
    lower: Scalar,
    capacity: Option<Scalar>,
}

/// The capacities that closed arcs were given, by position. They apply again once an arc reopens.
pub(super) type Closed = BTreeMap<usize, Option<Scalar>>;

impl CheckedArc {
    /// The cost and the capacity that solvers and checkers see.
    #[inline]
    fn in_effect(&self, index: usize, closed: &mut Closed) -> (Scalar, Option<Scalar>) {
        self.cost.map(|cost| (cost, self.capacity)).unwrap_or_else(|| {
            closed.insert(index, self.capacity);
            (Scalar::Int(0), Some(Scalar::Int(0)))
        })
    }
}

/// The arc at `index` as it was given: if it is closed, with its infinite cost and own capacity.
pub fn given_arc<C: Number, A: Number, I: Ids>(
    network: &Network<C, A, I>,
    index: usize,
) -> FlowArc<C, A> {
    network.closed.get(&index).map_or(network.arc_at(index), |capacity| FlowArc {
        cost: C::narrow(Erase::from_scalar(CLOSED)),
        lower: A::default(),
        capacity: capacity.map(|x| A::narrow(Erase::from_scalar(x))),
    })
}

/// What a positive supply means. Demands and zero supplies are always met exactly.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum SupplyRule {
    /// The node ships all of it, so supplies must sum to zero.
    #[default]
    Exact,
    /// The node ships anything from 0 up to it.
    AtMost,
}

/// The positions of a source and a sink, which must be different nodes.
pub fn require_terminals<I: Ids>(
    topology: &Topology<I>,
    source: I::Node,
    sink: I::Node,
) -> Result<[NodeId; 2], InputError<I::Node, I::Arc>> {
    let positions = [require_node(topology, source)?, require_node(topology, sink)?];
    if source == sink {
        let detail = "it is both the source and the sink";
        return Err(InputError::new(Place::Node(source), Cause::SourceIsSink, detail));
    }
    Ok(positions)
}

/// The supplies that send `value` from `source` to `sink`.
pub fn transfer_supplies<A: Number, I: Ids>(
    topology: &Topology<I>,
    source: I::Node,
    sink: I::Node,
    value: A,
) -> Result<Values, InputError<I::Node, I::Arc>> {
    let [from, to] = require_terminals(topology, source, sink)?;
    let supply = finite(value, "value", Place::Node(source))?;
    if value < A::default() {
        let detail = format!("the value {value} is negative");
        return Err(InputError::new(Place::Node(source), Cause::Negative, detail));
    }
    let mut supplies = Values::zeros(A::Wide::KIND, topology.node_count());
    supplies.set(from.index(), supply);
    supplies.set(to.index(), (-value.widen()).to_scalar());
    Ok(supplies)
}

/// The data of a [`Network`], reached through [`Parts`].
#[derive(Clone, Debug, PartialEq)]
pub struct NetworkParts {
    /// Out minus in, for each node.
    pub supplies: Values,
    /// For each arc.
    pub costs: Values,
    /// For each arc.
    pub lowers: Values,
    /// For each arc.
    pub capacities: Capacities,
    /// What positive supplies mean.
    pub supply_rule: SupplyRule,
}

impl NetworkParts {
    pub(super) fn new<C: Number, A: Number>(node_count: usize) -> Self {
        Self {
            supplies: Values::zeros(A::Wide::KIND, node_count),
            costs: Values::for_type::<C>(),
            lowers: Values::for_type::<A>(),
            capacities: Capacities::new(A::Wide::KIND),
            supply_rule: SupplyRule::Exact,
        }
    }

    #[inline]
    pub(super) fn push(&mut self, arc: CheckedArc, closed: &mut Closed) {
        let (cost, capacity) = arc.in_effect(self.costs.len(), closed);
        self.costs.push(cost);
        self.lowers.push(arc.lower);
        self.capacities.push(capacity);
    }
}

/// A minimum-cost flow problem with costs `C` and amounts `A`: find the cheapest flows within the
/// arcs' bounds such that, at each node, flow out minus flow in is its supply. A demand is a
/// negative supply.
///
/// Where the float supplies of a connected component miss a balance only by rounding, they are
/// corrected by exactly that imbalance. Each moves by at most the share [`Number::rounding`] of its
/// own size, where the count is that of the supplies that are not 0. Supplies that balance exactly
/// are met exactly.
///
/// Every method that changes the network checks its arguments, and changes nothing on an error.
#[derive(Clone, Debug, PartialEq)]
pub struct Network<C, A, I = Dense> {
    pub(super) topology: Topology<I>,
    pub(super) parts: NetworkParts,
    pub(super) closed: Closed,
    pub(super) numbers: PhantomData<(C, A)>,
}

impl<C: Number, A: Number> Network<C, A> {
    /// A network with the nodes `0..node_count`, no supplies and no arcs.
    ///
    /// # Errors
    /// `node_count` is above [`MAX_NODES`](crate::MAX_NODES).
    pub fn new(node_count: usize) -> Result<Self, InputError> {
        let topology = Topology::new(node_count)?;
        let parts = NetworkParts::new::<C, A>(node_count);
        Ok(Self { topology, parts, closed: Closed::new(), numbers: PhantomData })
    }

    /// Adds a node.
    ///
    /// # Errors
    /// The supply is not finite, or the network is full.
    pub fn add_node(&mut self, supply: A) -> Result<NodeId, InputError> {
        let supply = finite(supply, "supply", Place::Node(self.node_count().into()))?;
        let node = self.topology.add_node()?;
        self.parts.supplies.push(supply);
        Ok(node)
    }

    /// Adds an arc. Loops and parallel arcs are allowed.
    ///
    /// # Errors
    /// An end is not a node, a number is not finite, the bounds cross, or the network is full.
    #[inline]
    pub fn add_arc(
        &mut self,
        tail: impl Into<NodeId>,
        head: impl Into<NodeId>,
        data: FlowArc<C, A>,
    ) -> Result<ArcId, InputError> {
        let data = data.checked(Place::Arc(self.topology.next_arc()))?;
        let arc = self.topology.add_arc(tail.into(), head.into())?;
        self.parts.push(data, &mut self.closed);
        Ok(arc)
    }
}

impl<C: Number, A: Number, I: Ids> Network<C, A, I> {
    /// Replaces a node's supply.
    ///
    /// # Errors
    /// There is no such node, or the supply is not finite.
    pub fn set_supply(
        &mut self,
        node: impl Into<I::Node>,
        supply: A,
    ) -> Result<(), InputError<I::Node, I::Arc>> {
        let node = node.into();
        let position = require_node(&self.topology, node)?;
        self.parts.supplies.set(position.index(), finite(supply, "supply", Place::Node(node))?);
        Ok(())
    }

    /// Replaces all supplies, so that the problem is to send `value` from `source` to `sink`.
    ///
    /// # Errors
    /// The two are not different nodes, `value` is negative or not finite, or `A` is unsigned.
    pub fn set_transfer(
        &mut self,
        source: impl Into<I::Node>,
        sink: impl Into<I::Node>,
        value: A,
    ) -> Result<(), InputError<I::Node, I::Arc>> {
        let source = source.into();
        let supplies = transfer_supplies(&self.topology, source, sink.into(), value)?;
        if A::narrow(-value.widen()).widen() != -value.widen() {
            let detail = format!("the value {value} needs a signed type, to be a demand as well");
            return Err(InputError::new(Place::Node(source), Cause::Unsupported, detail));
        }
        self.parts.supplies = supplies;
        self.parts.supply_rule = SupplyRule::Exact;
        Ok(())
    }

    /// Replaces an arc's cost and bounds.
    ///
    /// # Errors
    /// There is no such arc, a number is not finite, or the bounds cross.
    pub fn set_arc(
        &mut self,
        arc: impl Into<I::Arc>,
        data: FlowArc<C, A>,
    ) -> Result<(), InputError<I::Node, I::Arc>> {
        let arc = arc.into();
        let index = require_arc(&self.topology, arc)?.index();
        let data = data.checked(Place::Arc(arc))?;
        self.closed.remove(&index);
        let (cost, capacity) = data.in_effect(index, &mut self.closed);
        self.parts.costs.set(index, cost);
        self.parts.lowers.set(index, data.lower);
        self.parts.capacities.set(index, capacity);
        Ok(())
    }

    /// Sets what positive supplies mean.
    pub fn set_supply_rule(&mut self, rule: SupplyRule) {
        self.parts.supply_rule = rule;
    }

    /// What positive supplies mean.
    pub fn supply_rule(&self) -> SupplyRule {
        self.parts.supply_rule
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

    /// A node's supply.
    pub fn supply(&self, node: impl Into<I::Node>) -> Option<A> {
        Some(self.parts.supplies.number(self.topology.node_position(node)?.index()))
    }

    /// Every node with its supply, in order of position.
    pub fn supplies(&self) -> impl ExactSizeIterator<Item = (I::Node, A)> + Clone + '_ {
        self.topology.nodes().enumerate().map(|(at, node)| (node, self.parts.supplies.number(at)))
    }

    /// Whether an arc was given an infinite cost. It then carries nothing, and [`arc`](Self::arc)
    /// and [`arcs`](Self::arcs) show its cost and both its bounds as 0.
    pub fn is_closed(&self, arc: impl Into<I::Arc>) -> bool {
        self.topology.arc_position(arc).is_some_and(|arc| self.closed.contains_key(&arc.index()))
    }

    /// An arc's cost and bounds.
    pub fn arc(&self, arc: impl Into<I::Arc>) -> Option<FlowArc<C, A>> {
        Some(self.arc_at(self.topology.arc_position(arc)?.index()))
    }

    /// Every arc with its cost and bounds, in order of position.
    pub fn arcs(&self) -> impl ExactSizeIterator<Item = (I::Arc, FlowArc<C, A>)> + Clone + '_ {
        self.topology.arcs().enumerate().map(|(at, arc)| (arc, self.arc_at(at)))
    }

    #[inline]
    fn arc_at(&self, index: usize) -> FlowArc<C, A> {
        FlowArc {
            cost: self.parts.costs.number(index),
            lower: self.parts.lowers.number(index),
            capacity: self.parts.capacities.get(index).map(|x| A::narrow(Erase::from_scalar(x))),
        }
    }
}

impl<C, A> Adopt for Network<C, A> {
    type Arrays = NetworkParts;

    fn adopt(ends: Ends, parts: NetworkParts) -> Self {
        Self {
            topology: Topology::from_ends(ends),
            parts,
            closed: Closed::new(),
            numbers: PhantomData,
        }
    }
}

impl<C, A, I> Parts for Network<C, A, I> {
    type Parts = NetworkParts;

    #[inline]
    fn parts(&self) -> &NetworkParts {
        &self.parts
    }
}

//! How an optimum responds to changes in costs, capacities and supplies.

mod ranges;
mod tree;

use std::sync::Arc;

use arcwise_graph_core::machinery::Erase;
use arcwise_graph_core::min_cost_flow::{Flow, Network};
use arcwise_graph_core::{Dense, Ids, Interval, Number, Topology, Wide};

use ranges::Range;
pub(crate) use ranges::Ranges;

fn interval<W: Wide>([lowest, highest]: Range) -> Interval<W> {
    Interval::new(lowest.map(W::from_scalar), highest.map(W::from_scalar))
}

/// What an arc's capacity is worth.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CapacityValue<C, A> {
    worth: C,
    range: Interval<A>,
}

impl<C: Wide, A: Wide> CapacityValue<C, A> {
    /// By how much the total cost falls for each unit more, and rises for each unit less. It is
    /// never negative.
    pub fn worth(&self) -> C {
        self.worth
    }

    /// The capacities over which that is exact. Above them a unit saves no more than
    /// [`worth`](Self::worth), and below them the loss of one costs no less.
    pub fn range(&self) -> Interval<A> {
        self.range
    }
}

/// The price of moving more between two nodes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transfer<C, A> {
    price: C,
    limit: Option<A>,
}

impl<C: Wide, A: Wide> Transfer<C, A> {
    /// What each unit adds to the total cost. It is negative where the unit replaces other flow.
    pub fn price(&self) -> C {
        self.price
    }

    /// An amount above 0 that can be moved at that price, or `None` for any amount. Further units
    /// cost the same or more.
    pub fn limit(&self) -> Option<A> {
        self.limit
    }
}

/// An optimal flow with its ranges, from [`Solver::sensitivity`](crate::Solver::sensitivity). Each
/// figure holds for one change at a time. A range has no end on a side where no value of the type
/// is too far, and float ends are rounded to the nearest `f64`. Supplies that were corrected for rounding
/// keep the correction that the flow gave them.
///
/// # Degeneracy
/// The ranges belong to one optimal basis. If that is [degenerate](Self::is_degenerate), as it is
/// in most networks, other bases give the same flow with other ranges. What is reported is always
/// true, but may not be the whole truth:
/// - The flow may stay optimal beyond a cost's range, since leaving it may change only the basis.
/// - A capacity's range may end at the capacity itself. Its worth is then only an upper bound on
///   what one more unit saves. The true saving on a full arc is `-(cost + price)`, if that is
///   positive, where `price` is that of a transfer from its head to its tail.
///
/// [`transfer`](Self::transfer) and [`has_other_optimum`](Self::has_other_optimum) do not depend on
/// the basis, and are exact in any case.
///
/// ```
/// use arcwise_min_cost_flow::{FlowArc, Network, Solver};
///
/// let mut network = Network::new(2)?;
/// network.set_transfer(0, 1, 5)?;
/// let ferry = network.add_arc(0, 1, FlowArc::new(3).with_capacity(4))?;
/// network.add_arc(0, 1, FlowArc::new(7))?;
///
/// let report = Solver::new(network).sensitivity()?;
/// assert_eq!(report.cost_range(ferry).unwrap().highest(), Some(7));
/// let value = report.capacity_value(ferry).unwrap();
/// assert_eq!((value.worth(), value.range().highest()), (4, Some(5)));
/// assert_eq!(report.transfer(0, 1).unwrap().price(), 7);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sensitivity<C: Number, A: Number, I = Dense> {
    flow: Flow<C, A, I>,
    topology: Topology<I>,
    /// The positions of the closed arcs, in order.
    closed: Vec<usize>,
    ranges: Arc<Ranges>,
}

impl<C: Number, A: Number, I: Ids> Sensitivity<C, A, I> {
    pub(crate) fn new(network: &Network<C, A, I>, flow: Flow<C, A, I>, ranges: Ranges) -> Self {
        let topology = network.topology().clone();
        let closed = topology.arcs().enumerate().filter(|&(_, arc)| network.is_closed(arc));
        Self {
            flow,
            closed: closed.map(|(at, _)| at).collect(),
            topology,
            ranges: Arc::new(ranges),
        }
    }

    fn open_position(&self, arc: I::Arc) -> Option<usize> {
        Some(self.topology.arc_position(arc)?.index())
            .filter(|at| self.closed.binary_search(at).is_err())
    }

    /// The optimal flow that the report is about.
    pub fn flow(&self) -> &Flow<C, A, I> {
        &self.flow
    }

    /// The costs of an arc for which the basis, and so the flow, stays optimal. Takes constant
    /// time. `None` if there is no such arc, or it is closed.
    pub fn cost_range(&self, arc: impl Into<I::Arc>) -> Option<Interval<C::Wide>> {
        Some(interval(self.ranges.cost_range(self.open_position(arc.into())?)))
    }

    /// What a unit of an arc's capacity is worth, and over what range. Takes logarithmic time.
    /// `None` if there is no such arc, it is closed, or the worth is past the range of its type.
    pub fn capacity_value(
        &self,
        arc: impl Into<I::Arc>,
    ) -> Option<CapacityValue<C::Wide, A::Wide>> {
        let (worth, range) = self.ranges.capacity_value(self.open_position(arc.into())?)?;
        Some(CapacityValue { worth: Erase::from_scalar(worth), range: interval(range) })
    }

    /// The price of one more unit that enters the network at `from` and leaves it at `to`. Takes
    /// one shortest-path search; the difference of the two potentials is a lower bound for free.
    /// `None` if no more can be moved, if there is no such node, or if the price is past the range
    /// of its type.
    pub fn transfer(
        &self,
        from: impl Into<I::Node>,
        to: impl Into<I::Node>,
    ) -> Option<Transfer<C::Wide, A::Wide>> {
        let (from, to) = (self.topology.node_position(from)?, self.topology.node_position(to)?);
        let (price, limit) = self.ranges.transfer(from.index(), to.index())?;
        Some(Transfer { price: Erase::from_scalar(price), limit: limit.map(Erase::from_scalar) })
    }

    /// Whether a different flow has the same total cost.
    pub fn has_other_optimum(&self) -> bool {
        self.ranges.has_other_optimum()
    }

    /// Whether an arc of the basis is at one of its bounds.
    pub fn is_degenerate(&self) -> bool {
        self.ranges.is_degenerate()
    }
}

//! Takes any flow apart into paths and cycles, or removes its cycles.

use std::fmt;

use arcwise_graph_core::machinery::{Erase, Parts, Values, finite, require_length};
use arcwise_graph_core::{
    ArcId, Column, Dense, Ids, InputError, NodeId, Number, Place, Topology, Wide,
};

use super::any_network::AnyNetwork;
use crate::methods::flow_decomposition::{self, Strands};
use crate::options::Options;
use crate::solver::{RunError, unplaced};

/// A flow as a sum of simple paths and cycles, no more of them than there are nodes and arcs.
#[derive(Clone, Debug, PartialEq)]
pub struct Decomposition<W: Wide, I = Dense> {
    strands: Strands,
    amounts: Column<W>,
    ids: I,
}

impl<W: Wide, I: Ids> Decomposition<W, I> {
    /// The paths, each from a node that sends more than it receives to one that receives more.
    pub fn paths(&self) -> impl ExactSizeIterator<Item = Strand<'_, W, I>> + Clone {
        (self.strands.cycle_count..self.amounts.len()).map(|index| Strand { whole: self, index })
    }

    /// The cycles.
    pub fn cycles(&self) -> impl ExactSizeIterator<Item = Strand<'_, W, I>> + Clone {
        (0..self.strands.cycle_count).map(|index| Strand { whole: self, index })
    }
}

/// One path or cycle of a [`Decomposition`].
#[derive(Clone)]
pub struct Strand<'a, W: Wide, I = Dense> {
    whole: &'a Decomposition<W, I>,
    index: usize,
}

impl<'a, W: Wide, I: Ids> Strand<'a, W, I> {
    /// The flow along it, which is positive. A float is the nearest to the exact amount.
    pub fn amount(&self) -> W {
        self.whole.amounts.parts().wide(self.index)
    }

    /// The node at which it starts.
    pub fn start(&self) -> I::Node {
        self.whole.ids.node(NodeId::new(self.whole.strands.ends[self.index].0 as usize))
    }

    /// The node at which it ends; for a cycle, its start.
    pub fn end(&self) -> I::Node {
        self.whole.ids.node(NodeId::new(self.whole.strands.ends[self.index].1 as usize))
    }

    /// Its arcs in order. One whose flow is negative is followed from head to tail.
    pub fn arcs(&self) -> impl ExactSizeIterator<Item = I::Arc> + Clone + use<'a, W, I> {
        let Decomposition { strands: Strands { starts, arcs, .. }, ids, .. } = self.whole;
        let end = starts.get(self.index + 1).copied().unwrap_or(arcs.len());
        arcs[starts[self.index]..end].iter().map(|&arc| ids.arc(ArcId::new(arc as usize)))
    }
}

impl<W: Wide, I: Ids> fmt::Debug for Strand<'_, W, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} from {:?} along ", self.amount(), self.start())?;
        f.debug_list().entries(self.arcs()).finish()
    }
}

/// Splits the `flows` on a network's arcs into paths and cycles. They may be the `flow_column` of
/// a maximum flow, a circulation or a minimum-cost flow, or any other amounts.
///
/// # Errors
/// There is not one finite flow for each arc, or the result does not fit in memory.
///
/// ```
/// use arcwise_max_flow::{FlowNetwork, decompose, max_flow};
///
/// let mut network = FlowNetwork::new(3)?;
/// network.add_source(0)?;
/// network.add_sink(2)?;
/// for (tail, head, capacity) in [(0, 1, 5), (1, 2, 3), (0, 2, 1)] {
///     network.add_arc(tail, head, capacity)?;
/// }
/// let routes = decompose(&network, max_flow(&network)?.flow_column())?;
/// assert!(routes.paths().map(|path| (path.amount(), path.arcs().len())).eq([(3, 2), (1, 1)]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn decompose<A: Number, I: Ids>(
    network: &impl AnyNetwork<A, I>,
    flows: &Column<A::Wide>,
) -> Result<Decomposition<A::Wide, I>, RunError<I>> {
    decompose_with(network, flows, &Options::default())
}

/// [`decompose`] under the limits of `options`. The arcs of all paths together can number n times m.
///
/// # Errors
/// As for [`decompose`], and `Stopped` if a limit ends it.
pub fn decompose_with<A: Number, I: Ids>(
    network: &impl AnyNetwork<A, I>,
    flows: &Column<A::Wide>,
    options: &Options,
) -> Result<Decomposition<A::Wide, I>, RunError<I>> {
    let topology = network.shape();
    require_flows(topology, flows)?;
    let (strands, amounts) =
        flow_decomposition::decompose(topology.parts(), flows.parts(), &options.limits)
            .map_err(unplaced::<I, _, _>)?;
    let ids = arcwise_graph_core::machinery::ids_of(topology).clone();
    Ok(Decomposition { strands, amounts: amounts.into_column(), ids })
}

/// The `flows` on a network's arcs without any cycle that the arcs' bounds let go. Each node sends
/// as much as before, and no flow grows or changes direction.
///
/// Costs play no part: a minimum-cost flow gets dearer if it used a cycle of negative cost.
///
/// # Errors
/// There is not one finite flow for each arc.
pub fn cancel_cycles<A: Number, I: Ids>(
    network: &impl AnyNetwork<A, I>,
    flows: &Column<A::Wide>,
) -> Result<Column<A::Wide>, RunError<I>> {
    cancel_cycles_with(network, flows, &Options::default())
}

/// [`cancel_cycles`] under the limits of `options`.
///
/// # Errors
/// As for [`cancel_cycles`], and `Stopped` if a limit ends it.
pub fn cancel_cycles_with<A: Number, I: Ids>(
    network: &impl AnyNetwork<A, I>,
    flows: &Column<A::Wide>,
    options: &Options,
) -> Result<Column<A::Wide>, RunError<I>> {
    require_flows(network.shape(), flows)?;
    let mut floors = Values::for_type::<A>();
    network.floors().for_each(|floor| floors.push(floor.widen().to_scalar()));
    let cancelled = flow_decomposition::cancel_cycles(
        network.shape().parts(),
        flows.parts(),
        &floors,
        &options.limits,
    );
    cancelled.map(Values::into_column).map_err(unplaced::<I, _, _>)
}

fn require_flows<W: Wide, I: Ids>(
    topology: &Topology<I>,
    flows: &Column<W>,
) -> Result<(), InputError<I::Node, I::Arc>> {
    require_length("flows", flows.len(), topology.arc_count())?;
    for (at, (arc, flow)) in topology.arcs().zip(flows.iter()).enumerate() {
        finite(flow, "flow", Place::Arc(arc))?;
        flows
            .remainders(at)
            .try_for_each(|part| finite(part, "flow", Place::Arc(arc)).map(drop))?;
    }
    Ok(())
}

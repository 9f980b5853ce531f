//! A graph with a weight on each arc.

mod parts;
#[cfg(feature = "petgraph")]
mod petgraph;
#[cfg(feature = "serde")]
mod stored;

use std::marker::PhantomData;

use crate::base::memory::MOST_RESERVED;
use crate::base::{Adopt, Ends, Erase, Kind, Parts, Scalar, Values, finite_or_absent, is_finite};
use crate::topology::{require_arc, require_node};
use crate::{ArcId, Dense, Direction, Ids, InputError, NodeId, Number, Place, Topology};
pub use parts::WeightedParts;

/// A graph in compressed sparse rows with a weight on each arc: the input for shortest paths and
/// spanning trees. Arcs keep the positions that they were given in. An infinite weight closes an
/// arc, so that no path or tree uses it.
///
/// ```
/// use arcwise_graph_core::{ArcId, WeightedGraph};
///
/// let graph = WeightedGraph::directed(3, [(1, 2, 7), (0, 1, 4), (1, 0, 2)])?;
/// let leaving: Vec<_> = graph.arcs_from(1).map(|(arc, _head, weight)| (arc, weight)).collect();
/// assert_eq!(leaving, [(ArcId::new(0), 7), (ArcId::new(2), 2)]);
/// # Ok::<(), arcwise_graph_core::InputError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct WeightedGraph<W, I = Dense> {
    topology: Topology<I>,
    parts: WeightedParts,
    /// Ascending.
    zones: Vec<NodeId>,
    weight: PhantomData<W>,
}

impl<W: Number> WeightedGraph<W> {
    /// A graph on the nodes `0..node_count` from `(tail, head, weight)` triples.
    ///
    /// # Errors
    /// An end is not a node, a weight is NaN or negative infinity, or the graph is past the size
    /// limits.
    pub fn new<N: Into<NodeId>>(
        direction: Direction,
        node_count: usize,
        arcs: impl IntoIterator<Item = (N, N, W)>,
    ) -> Result<Self, InputError> {
        let (topology, zones) = (Topology::new(node_count)?, Vec::new());
        let parts = WeightedParts::new(Values::for_type::<W>(), direction);
        let mut graph = Self { topology, parts, zones, weight: PhantomData };
        let arcs = arcs.into_iter();
        let expected = arcs.size_hint().0.min(MOST_RESERVED);
        graph.topology.ends.reserve(expected);
        graph.parts.weights.reserve(expected);
        for (tail, head, weight) in arcs {
            graph.add_arc(tail, head, weight)?;
        }
        graph.parts.outgoing(&graph.topology.ends);
        Ok(graph)
    }

    /// Appends an arc. The next search groups all arcs by node again, in linear time.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    #[inline(always)]
    pub fn add_arc(
        &mut self,
        tail: impl Into<NodeId>,
        head: impl Into<NodeId>,
        weight: W,
    ) -> Result<ArcId, InputError> {
        if !is_finite(weight) {
            open_weight::<_, NodeId, _>(weight, Place::Arc(self.topology.next_arc()))?;
        }
        let arc = self.topology.add_arc(tail.into(), head.into())?;
        self.parts.push(Some(weight).filter(|&weight| is_finite(weight)));
        Ok(arc)
    }

    /// [`new`](Self::new) for arcs that go one way.
    pub fn directed<N: Into<NodeId>>(
        node_count: usize,
        arcs: impl IntoIterator<Item = (N, N, W)>,
    ) -> Result<Self, InputError> {
        Self::new(Direction::Directed, node_count, arcs)
    }

    /// [`new`](Self::new) for edges that go both ways.
    pub fn undirected<N: Into<NodeId>>(
        node_count: usize,
        edges: impl IntoIterator<Item = (N, N, W)>,
    ) -> Result<Self, InputError> {
        Self::new(Direction::Undirected, node_count, edges)
    }
}

impl<W: Number, I: Ids> WeightedGraph<W, I> {
    fn from_parts(topology: Topology<I>, parts: WeightedParts) -> Self {
        Self { topology, parts, zones: Vec::new(), weight: PhantomData }
    }

    /// Gives an arc a new weight, in both directions if it is undirected.
    ///
    /// # Errors
    /// The graph lacks the arc, or the weight is NaN or negative infinity.
    pub fn set_weight(
        &mut self,
        arc: impl Into<I::Arc>,
        weight: W,
    ) -> Result<(), InputError<I::Node, I::Arc>> {
        let arc = arc.into();
        let at = require_arc(&self.topology, arc)?;
        self.parts.set(at.index(), [open_weight(weight, Place::Arc(arc))?; 2]);
        Ok(())
    }

    /// Makes `zones` the nodes at which a path may start or end, but which it may not pass
    /// through, like the centroids of a traffic model. Spanning trees ignore them.
    ///
    /// # Errors
    /// The graph lacks one of them.
    pub fn with_zones(
        mut self,
        zones: impl IntoIterator<Item: Into<I::Node>>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        let zones = zones.into_iter().map(|zone| require_node(&self.topology, zone.into()));
        self.zones = zones.collect::<Result<_, _>>()?;
        self.zones.sort_unstable();
        self.zones.dedup();
        Ok(self)
    }

    /// The nodes that no path may pass through, in order of position.
    pub fn zones(&self) -> impl ExactSizeIterator<Item = I::Node> + Clone + '_ {
        self.zones.iter().map(|&zone| self.topology.ids.node(zone))
    }

    pub(crate) fn is_zone_at(&self, position: NodeId) -> bool {
        self.zones.binary_search(&position).is_ok()
    }

    /// The nodes and arcs.
    pub fn topology(&self) -> &Topology<I> {
        &self.topology
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.topology.node_count()
    }

    /// The number of arcs. An undirected edge counts once.
    pub fn arc_count(&self) -> usize {
        self.topology.arc_count()
    }

    /// Whether arcs go one way or both.
    pub fn direction(&self) -> Direction {
        self.parts.direction
    }

    /// The weight of an arc from tail to head. A closed arc has an infinite weight, or `None` if
    /// weights are integers.
    #[inline]
    pub fn weight(&self, arc: impl Into<I::Arc>) -> Option<W> {
        let arc = arc.into();
        let weights = self.parts.get(self.topology.arc_position(arc)?.index());
        typed(weights[usize::from(self.topology.ids.is_reversed(arc))])
    }

    /// Every arc with its weight from tail to head, in order of position. Where a petgraph filter
    /// closes that direction, an integer weight is that of the other.
    pub fn weights(&self) -> impl ExactSizeIterator<Item = (I::Arc, W)> + Clone + '_ {
        self.topology.arcs().enumerate().map(|(index, arc)| {
            let [forward, backward] = self.parts.get(index);
            (arc, typed(forward).or_else(|| typed(backward)).unwrap_or_default())
        })
    }

    /// The weight of the arc at a position from tail to head, and from head to tail; `None` where it
    /// cannot be followed. A spanning forest sees the first alone.
    #[inline]
    pub fn weights_at(&self, position: ArcId) -> [Option<W>; 2] {
        if position.index() >= self.arc_count() {
            return [None; 2];
        }
        let [forward, backward] = self.parts.get(position.index());
        let backward = backward.filter(|_| self.parts.direction == Direction::Undirected);
        [forward, backward].map(|weight| typed(Some(weight?)))
    }

    /// Every weight as a float, for checkers' loops. `None` if one might not be exact, if an arc is
    /// closed, or if two directions differ.
    #[doc(hidden)]
    pub fn plain_weights(&self) -> Option<Vec<f64>> {
        self.parts.plain_weights()
    }

    /// The arcs that can be followed from `node`, each with its other end and its weight.
    pub fn arcs_from(
        &self,
        node: impl Into<I::Node>,
    ) -> impl Iterator<Item = (I::Arc, I::Node, W)> + '_ {
        let Topology { ends, ids } = &self.topology;
        self.topology.node_position(node).into_iter().flat_map(move |node| {
            let outgoing = self.parts.outgoing(ends);
            outgoing.slots(node.index()).map(move |slot| {
                let arc = outgoing.arc(slot);
                let other = NodeId::new(ends.other_end(arc, node.index()));
                let weights = self.parts.weights_from(ends, arc, node.index());
                (ids.arc(ArcId::new(arc)), ids.node(other), weights.number(arc))
            })
        })
    }
}

impl<W: Number> Adopt for WeightedGraph<W> {
    type Arrays = (Values, Direction);

    fn adopt(ends: Ends, (weights, direction): Self::Arrays) -> Self {
        let mut parts = WeightedParts::new(weights, direction);
        for arc in (0..parts.weights.len()).filter(|_| W::Wide::KIND == Kind::Float) {
            if parts.weights.get(arc) == Scalar::Float(f64::INFINITY) {
                parts.set(arc, [None; 2]);
            }
        }
        Self::from_parts(Topology::from_ends(ends), parts)
    }
}

impl<W, I> Parts for WeightedGraph<W, I> {
    type Parts = WeightedParts;

    #[inline]
    fn parts(&self) -> &WeightedParts {
        &self.parts
    }
}

/// A finite weight, or `None` for positive infinity, which closes the arc.
#[inline]
fn open_weight<W: Number, N, E>(
    weight: W,
    place: Place<N, E>,
) -> Result<Option<Scalar>, InputError<N, E>> {
    finite_or_absent(Some(weight), "weight", place)
}

/// A weight in the caller's type. Only floats have one that stands for a closed arc.
#[inline]
fn typed<W: Number>(weight: Option<Scalar>) -> Option<W> {
    let closed = (W::Wide::KIND == Kind::Float).then_some(Scalar::Float(f64::INFINITY));
    weight.or(closed).map(|weight| W::narrow(W::Wide::from_scalar(weight)))
}

//! The serialized form of a [`FlowNetwork`]. Reading one repeats every input check.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

use super::{Bounds, FlowNetwork};
use crate::base::{FormatVersion, Sequence, restore};
use crate::{Cause, Direction, Ids, InputError, NodeId, Number, Place};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored<W, R> {
    format_version: FormatVersion,
    node_count: usize,
    sources: Vec<NodeId>,
    sinks: Vec<NodeId>,
    #[serde(default = "Vec::new")]
    supplies: Vec<(NodeId, W)>,
    #[serde(default = "Vec::new")]
    node_capacities: Vec<(NodeId, W)>,
    arcs: R,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredArc<W> {
    tail: NodeId,
    head: NodeId,
    #[serde(default)]
    lower: W,
    capacity: Option<W>,
    #[serde(default)]
    direction: Direction,
    /// Only for an undirected edge whose directions differ.
    #[serde(default = "Option::default", skip_serializing_if = "Option::is_none")]
    back: Option<StoredBack<W>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredBack<W> {
    capacity: Option<W>,
}

impl<A: Number, I: Ids> Serialize for FlowNetwork<A, I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let position = |node| self.topology.node_position(node);
        let entry = |(node, amount): (I::Node, A)| Some((position(node)?, amount.widen()));
        let supplies = self.supplies().filter(|&(_, supply)| supply != A::default());
        let arcs = self.topology.all_ends().zip(self.arcs());
        Stored {
            format_version: FormatVersion,
            node_count: self.node_count(),
            sources: self.sources().filter_map(position).collect(),
            sinks: self.sinks().filter_map(position).collect(),
            supplies: supplies.filter_map(entry).collect(),
            node_capacities: self.node_capacities().filter_map(entry).collect(),
            arcs: Sequence(arcs.map(|((tail, head), (_, bounds))| StoredArc {
                tail,
                head,
                lower: bounds.lower.widen(),
                capacity: bounds.capacity.map(A::widen),
                direction: bounds.direction,
                back: bounds.back.map(|back| StoredBack { capacity: back.map(A::widen) }),
            })),
        }
        .serialize(serializer)
    }
}

impl<'de, A: Number> Deserialize<'de> for FlowNetwork<A> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        rebuild(Stored::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}

fn rebuild<A: Number>(
    stored: Stored<A::Wide, Vec<StoredArc<A::Wide>>>,
) -> Result<FlowNetwork<A>, InputError> {
    let mut network = FlowNetwork::new(stored.node_count)?;
    stored.sources.into_iter().try_for_each(|node| network.add_source(node))?;
    stored.sinks.into_iter().try_for_each(|node| network.add_sink(node))?;
    for (node, supply) in stored.supplies {
        network.set_supply(node, restore(supply, Place::Node(node))?)?;
    }
    for (node, capacity) in stored.node_capacities {
        network.set_node_capacity(node, restore::<A>(capacity, Place::Node(node))?)?;
    }
    for (index, arc) in stored.arcs.into_iter().enumerate() {
        let restore = |wide| restore::<A>(wide, Place::Arc(index.into()));
        let bounds = Bounds {
            lower: restore(arc.lower)?,
            capacity: arc.capacity.map(restore).transpose()?,
            direction: arc.direction,
            back: arc.back.map(|back| back.capacity.map(restore).transpose()).transpose()?,
        };
        if bounds.back.is_some() && bounds.direction == Direction::Directed {
            let detail = "a directed arc cannot have a capacity back";
            return Err(InputError::new(Place::Arc(index.into()), Cause::Unsupported, detail));
        }
        network.add_arc(arc.tail, arc.head, bounds)?;
    }
    Ok(network)
}

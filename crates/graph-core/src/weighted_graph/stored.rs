//! The stored form of a weighted graph.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

use super::{WeightedGraph, open_weight};
use crate::base::{Erase, FormatVersion, Sequence, require_length, restore};
use crate::{Direction, Ids, InputError, NodeId, Number, Place};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored<A, W> {
    format_version: FormatVersion,
    direction: StoredDirection<W>,
    node_count: usize,
    arcs: A,
    #[serde(default)]
    zones: Vec<NodeId>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum StoredDirection<W> {
    Directed,
    Undirected,
    /// For a graph with closed arcs or unequal directions: each arc's weight forward and
    /// backward, or none, in place of the arcs' own. The field order of the plain forms is
    /// fixed, so these could not have fields of their own.
    DirectedWithWeights(Vec<[Option<W>; 2]>),
    UndirectedWithWeights(Vec<[Option<W>; 2]>),
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredArc<W> {
    tail: NodeId,
    head: NodeId,
    weight: W,
}

impl<W: Number, I: Ids> Serialize for WeightedGraph<W, I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (parts, arcs) = (&self.parts, self.topology.all_ends().enumerate());
        let both_ways = |arc| parts.get(arc).map(|weight| weight.map(W::Wide::from_scalar));
        let weights = || (0..self.arc_count()).map(both_ways).collect();
        let direction = match (self.direction(), parts.any_closed() || parts.back_weights.is_some())
        {
            (Direction::Directed, false) => StoredDirection::Directed,
            (Direction::Undirected, false) => StoredDirection::Undirected,
            (Direction::Directed, true) => StoredDirection::DirectedWithWeights(weights()),
            (Direction::Undirected, true) => StoredDirection::UndirectedWithWeights(weights()),
        };
        Stored {
            format_version: FormatVersion,
            direction,
            node_count: self.node_count(),
            arcs: Sequence(arcs.map(|(arc, (tail, head))| StoredArc {
                tail,
                head,
                weight: parts.weights.wide::<W::Wide>(arc),
            })),
            zones: self.zones.clone(),
        }
        .serialize(serializer)
    }
}

impl<'de, W: Number> Deserialize<'de> for WeightedGraph<W> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = Stored::<Vec<StoredArc<W::Wide>>, W::Wide>::deserialize(deserializer)?;
        Self::restore(stored).map_err(D::Error::custom)
    }
}

impl<W: Number> WeightedGraph<W> {
    fn restore(stored: Stored<Vec<StoredArc<W::Wide>>, W::Wide>) -> Result<Self, InputError> {
        let arcs = stored.arcs.into_iter().enumerate().map(|(index, arc)| {
            Ok((arc.tail, arc.head, restore(arc.weight, Place::Arc(index.into()))?))
        });
        let (direction, weights) = match stored.direction {
            StoredDirection::Directed => (Direction::Directed, None),
            StoredDirection::Undirected => (Direction::Undirected, None),
            StoredDirection::DirectedWithWeights(all) => (Direction::Directed, Some(all)),
            StoredDirection::UndirectedWithWeights(all) => (Direction::Undirected, Some(all)),
        };
        let arcs = arcs.collect::<Result<Vec<_>, InputError>>()?;
        let mut graph = Self::new(direction, stored.node_count, arcs)?;
        if let Some(weights) = weights {
            require_length("pairs of weights", weights.len(), graph.arc_count())?;
            for (arc, pair) in weights.into_iter().enumerate() {
                let place = Place::Arc(arc.into());
                let [forward, backward] = pair.map(|weight| {
                    weight
                        .map_or(Ok(None), |weight| open_weight(restore::<W>(weight, place)?, place))
                });
                let forward = forward?;
                let backward = if direction == Direction::Directed { forward } else { backward? };
                graph.parts.set(arc, [forward, backward]);
            }
        }
        graph.with_zones(stored.zones)
    }
}

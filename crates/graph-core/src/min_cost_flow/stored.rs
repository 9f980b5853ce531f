//! The serialized form of a [`Network`]. Reading one repeats every input check.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

use super::network::{CLOSED, given_arc};
use super::{FlowArc, Network, SupplyRule};
use crate::base::{FormatVersion, Kind, Sequence, restore};
use crate::{Ids, InputError, NodeId, Number, Place, Wide};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored<S, R> {
    format_version: FormatVersion,
    supply_rule: SupplyRule,
    supplies: S,
    arcs: R,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[serde(bound = "")]
struct StoredArc<C: Wide, A: Wide> {
    tail: NodeId,
    head: NodeId,
    #[serde(deserialize_with = "cost")]
    cost: C,
    lower: A,
    capacity: Option<A>,
}

/// JSON has no infinity, and writes the cost of a closed arc as `null`.
fn cost<'de, C: Wide, D: Deserializer<'de>>(deserializer: D) -> Result<C, D::Error> {
    if C::KIND == Kind::Int || !deserializer.is_human_readable() {
        return C::deserialize(deserializer);
    }
    Ok(Option::deserialize(deserializer)?.unwrap_or(C::from_scalar(CLOSED)))
}

type Owned<C, A> = Stored<Vec<A>, Vec<StoredArc<C, A>>>;

impl<C: Number, A: Number, I: Ids> Serialize for Network<C, A, I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let arcs =
            self.topology.all_ends().zip((0..self.arc_count()).map(|at| given_arc(self, at)));
        Stored {
            format_version: FormatVersion,
            supply_rule: self.supply_rule(),
            supplies: Sequence(self.supplies().map(|(_, supply)| supply.widen())),
            arcs: Sequence(arcs.map(|((tail, head), arc)| StoredArc {
                tail,
                head,
                cost: arc.cost().widen(),
                lower: arc.lower().widen(),
                capacity: arc.capacity().map(A::widen),
            })),
        }
        .serialize(serializer)
    }
}

impl<'de, C: Number, A: Number> Deserialize<'de> for Network<C, A> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        rebuild(Stored::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}

fn rebuild<C: Number, A: Number>(
    stored: Owned<C::Wide, A::Wide>,
) -> Result<Network<C, A>, InputError> {
    let mut network = Network::new(0)?;
    network.set_supply_rule(stored.supply_rule);
    for (index, supply) in stored.supplies.into_iter().enumerate() {
        network.add_node(restore(supply, Place::Node(index.into()))?)?;
    }
    for (index, arc) in stored.arcs.into_iter().enumerate() {
        let place = Place::Arc(index.into());
        let mut data =
            FlowArc::new(restore(arc.cost, place)?).with_lower(restore(arc.lower, place)?);
        if let Some(capacity) = arc.capacity {
            data = data.with_capacity(restore(capacity, place)?);
        }
        network.add_arc(arc.tail, arc.head, data)?;
    }
    Ok(network)
}

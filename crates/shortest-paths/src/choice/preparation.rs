//! What is worked out once for a graph, at first use, and then only read.

use std::any::Any;
use std::sync::OnceLock;

use arcwise_graph_core::machinery::memory::large_vec;
use arcwise_graph_core::machinery::{
    Ends, FixedPoint, Kind, Scalar, Storage, Values, Watch, WeightedParts,
};
use arcwise_graph_core::{ArcId, Cause, Direction, InputError, Place};

use crate::methods::{
    Adjacency, Arcs, Expansion, Found, Length, Lengths, Precision, Rests, acyclic,
};

/// Weights or arcs between two looks at what was found, or at the limits.
const BLOCK: usize = 1 << 10;

static NO_RESTS: Rests = Rests { lows: Vec::new(), tails: Vec::new() };

pub(crate) struct Preparation {
    /// Ascending.
    zones: Vec<u32>,
    /// It holds all weights, unless they are too long for `i64`.
    format: FixedPoint,
    negative_arc: Option<usize>,
    is_acyclic: OnceLock<bool>,
    forward: Side,
    backward: OnceLock<Box<Side>>,
}

/// The arcs that leave each node, or those that enter it.
#[derive(Default)]
struct Side {
    lists: OnceLock<Lists>,
    /// The `Lengths` in each slot, for each `Precision`.
    weights: [OnceLock<Box<dyn Any + Send + Sync>>; 3],
}

struct Lists {
    heads: Vec<u32>,
    /// `first` and `order`, unless the graph's own serve.
    runs: Option<[Vec<u32>; 2]>,
}

/// A graph's arrays with their preparation.
#[derive(Clone, Copy)]
pub(crate) struct Graph<'a> {
    pub(crate) ends: &'a Ends,
    pub(crate) parts: &'a WeightedParts,
    pub(crate) preparation: &'a Preparation,
}

impl Preparation {
    pub(crate) fn new(ends: &Ends, parts: &WeightedParts, zones: Vec<u32>) -> Self {
        let survey = |weights| survey(weights, ends.node_count);
        let (mut format, mut negative_arc) = survey(&parts.weights);
        if let Some((back_format, back_arc)) = parts.back_weights.as_ref().map(survey) {
            (format, negative_arc) = (format.join(back_format), negative_arc.or(back_arc));
        }
        let (is_acyclic, forward, backward) = Default::default();
        Self { zones, format, negative_arc, is_acyclic, forward, backward }
    }

    /// Follows a new weight of an arc that was open and stays so, in time proportional to the
    /// degrees of its ends. Tells whether it could; if not, the preparation is out of date.
    pub(crate) fn set_weight(&mut self, ends: &Ends, parts: &WeightedParts, arc: usize) -> bool {
        let weight = parts.weights.get(arc);
        let format = self.format.join(FixedPoint::of_scalar(weight));
        let [old, new] =
            [self.format, format].map(|all| Precision::first_for(all, ends.node_count));
        let is_negative = matches!(weight, Scalar::Int(..0) | Scalar::Float(..0.0));
        let keeps_unit = old == Precision::Expansion || format.exponent() == self.format.exponent();
        if old != new || !keeps_unit || self.negative_arc == Some(arc) && !is_negative {
            return false;
        }
        self.format = format;
        if is_negative {
            self.negative_arc = Some(self.negative_arc.map_or(arc, |first| first.min(arc)));
        }
        let graph = Graph { ends, parts, preparation: self };
        let slots_in = |side: &Side| {
            let Some(lists) = side.lists.get() else { return vec![arc] };
            let (arcs, both) = (graph.view(lists), [ends.tails[arc], ends.heads[arc]]);
            let nodes = both.into_iter().flat_map(|end| [end, arcs.departure(end)]);
            let slots = nodes.flat_map(|node| arcs.slots(node));
            slots.filter(|&slot| arcs.arc(slot as u32).index() == arc).collect()
        };
        let forward_slots = slots_in(&self.forward);
        let backward_slots = self.backward.get().map(|side| slots_in(side));
        self.forward.set_weight(&forward_slots, weight, format);
        if let Some((side, slots)) = self.backward.get_mut().zip(backward_slots) {
            side.set_weight(&slots, weight, format);
        }
        true
    }
}

impl Side {
    fn set_weight(&mut self, slots: &[usize], weight: Scalar, format: FixedPoint) {
        fn set<L: Length>(all: &mut dyn Any, slots: &[usize], weight: Scalar, format: FixedPoint) {
            if let Some(all) = all.downcast_mut::<Lengths<L>>() {
                slots.iter().for_each(|&slot| all.set(slot, L::of_weight(weight, format)));
            }
        }
        for all in self.weights.iter_mut().filter_map(OnceLock::get_mut) {
            for set in [set::<i32>, set::<i64>, set::<Expansion>] {
                set(all.as_mut(), slots, weight, format);
            }
        }
    }
}

impl<'a> Graph<'a> {
    pub(crate) fn first_precision(self) -> Precision {
        Precision::first_for(self.preparation.format, self.ends.node_count)
    }

    pub(crate) fn has_negative_arc(self) -> bool {
        self.preparation.negative_arc.is_some()
    }

    /// An error that names a negative arc, if there is one; `what` cannot bear it.
    pub(crate) fn refuse_negative_arcs(self, what: &str) -> Result<(), InputError> {
        let Some(arc) = self.preparation.negative_arc else { return Ok(()) };
        let detail = format!("its weight is negative, which {what} does not allow");
        Err(InputError::new(Place::Arc(ArcId::new(arc)), Cause::Negative, detail))
    }

    pub(crate) fn is_acyclic(self, watch: &mut Watch) -> Found<bool> {
        let arcs = self.outgoing(watch)?;
        once(&self.preparation.is_acyclic, || Ok(acyclic::whole_order(&arcs, watch)?.is_some()))
            .copied()
    }

    /// The arcs that leave each node. A directed graph whose arcs came grouped by tail lends its
    /// own arrays.
    pub(crate) fn forward<L: Length>(self, watch: &mut Watch) -> Found<Adjacency<'a, L>> {
        let arcs = self.outgoing(watch)?;
        let tail = |slot: usize, arc| self.ends.other_end(arc, arcs.heads[slot] as usize);
        self.weighted(arcs, &self.preparation.forward, &tail, watch)
    }

    /// The arcs that enter each node, each leading from its head to its tail.
    pub(crate) fn backward<L: Length>(self, watch: &mut Watch) -> Found<Adjacency<'a, L>> {
        let arcs = self.incoming(watch)?;
        let Some(side) = self.preparation.backward.get() else { return self.forward(watch) };
        self.weighted(arcs, side, &|slot, _| arcs.original(arcs.heads[slot]) as usize, watch)
    }

    /// The same without weights.
    pub(crate) fn incoming(self, watch: &mut Watch) -> Found<Arcs<'a>> {
        let outgoing = self.outgoing(watch)?;
        if self.parts.is_symmetric() && outgoing.zones.is_empty() {
            return Ok(outgoing);
        }
        let side = self.preparation.backward.get_or_init(Box::default);
        Ok(self.view(once(&side.lists, || reversed(outgoing, watch))?))
    }

    /// `tail` gives the node that the arc in a slot leaves.
    fn weighted<L: Length>(
        self,
        arcs: Arcs<'a>,
        side: &'a Side,
        tail: &dyn Fn(usize, usize) -> usize,
        watch: &mut Watch,
    ) -> Found<Adjacency<'a, L>> {
        let (parts, format) = (self.parts, self.preparation.format);
        let stored = L::borrow(parts.weights.storage()).filter(|_| parts.back_weights.is_none());
        if let (Some(keys), None) = (stored, arcs.order) {
            return Ok(Adjacency { arcs, keys, rests: &NO_RESTS, format });
        }
        let weights = once(&side.weights[L::PRECISION as usize], || {
            watch.check()?;
            let (count, arc) = (arcs.heads.len(), |slot| arcs.arc(slot as u32).index());
            Ok(Box::new(match (stored, &parts.back_weights) {
                (Some(keys), _) => Lengths::from_fn(count, |slot| L::from_key(keys[arc(slot)])),
                (None, back) => Lengths::from_fn(count, |slot| {
                    let (arc, mut weights) = (arc(slot), &parts.weights);
                    if back.is_some() {
                        weights = parts.weights_from(self.ends, arc, tail(slot, arc));
                    }
                    L::of_weight(weights.get(arc), format)
                }),
            }))
        })?;
        let Lengths::<L> { keys, rests } = weights.downcast_ref().expect("each type has its place");
        Ok(Adjacency { arcs, keys, rests, format })
    }

    pub(super) fn outgoing(self, watch: &mut Watch) -> Found<Arcs<'a>> {
        let (outgoing, zones) = (self.parts.outgoing(self.ends), &self.preparation.zones[..]);
        if zones.is_empty() && outgoing.order().is_none() {
            return Ok(Arcs {
                first: outgoing.first(),
                heads: &self.ends.heads,
                order: None,
                zones,
            });
        }
        Ok(self.view(once(&self.preparation.forward.lists, || self.list_heads(watch))?))
    }

    fn view<'b>(self, lists: &'b Lists) -> Arcs<'b>
    where
        'a: 'b,
    {
        let outgoing = self.parts.outgoing(self.ends);
        let (first, order) = match &lists.runs {
            Some([first, order]) => (&first[..], Some(&order[..])),
            None => (outgoing.first(), outgoing.order()),
        };
        Arcs { first, heads: &lists.heads, order, zones: &self.preparation.zones }
    }

    fn list_heads(self, watch: &mut Watch) -> Found<Lists> {
        let runs = (!self.preparation.zones.is_empty()).then(|| self.split_zones());
        let lists = Lists { heads: Vec::new(), runs };
        let (arcs, ends) = (self.view(&lists), self.ends);
        let (order, is_directed) =
            (arcs.order.unwrap_or_default(), self.parts.direction == Direction::Directed);
        let mut heads = large_vec(order.len());
        // Whole blocks of arcs, not one node's at a time, let the scattered reads overlap.
        for block in order.chunks(BLOCK) {
            watch.tick(block.len())?;
            let head =
                |arc| if is_directed { ends.heads[arc] } else { ends.other_end(arc, 0) as u32 };
            heads.extend(block.iter().map(|&arc| head(arc as usize)));
        }
        for node in 0..if is_directed { 0 } else { arcs.node_count() as u32 } {
            heads[arcs.slots(node)].iter_mut().for_each(|both| *both ^= arcs.original(node));
        }
        Ok(Lists { heads, ..lists })
    }

    /// The start of each run and the arc in each slot, with each zone's arcs at its departure node.
    fn split_zones(self) -> [Vec<u32>; 2] {
        let (outgoing, zones) = (self.parts.outgoing(self.ends), &self.preparation.zones);
        let others = (0..self.ends.node_count as u32)
            .map(|node| zones.binary_search(&node).is_err().then_some(node));
        let (mut first, mut order) = (vec![0], Vec::new());
        for node in others.chain(zones.iter().copied().map(Some)) {
            let slots = node.map_or(0..0, |node| outgoing.slots(node as usize));
            order.extend(slots.map(|slot| outgoing.arc(slot) as u32));
            first.push(order.len() as u32);
        }
        [first, order]
    }
}

/// What `cell` holds, made at first use. Threads that come at the same time may each make it.
fn once<T>(cell: &OnceLock<T>, make: impl FnOnce() -> Found<T>) -> Found<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => make().map(|value| cell.get_or_init(|| value)),
    }
}

fn reversed(arcs: Arcs, watch: &mut Watch) -> Found<Lists> {
    // One place ahead, so that filling moves each start to where the list needs it.
    let mut first = vec![0_u32; arcs.node_count() + 2];
    arcs.heads.iter().for_each(|&head| first[head as usize + 2] += 1);
    (2..first.len()).for_each(|node| first[node] += first[node - 1]);
    let (mut heads, mut order) = (vec![0; arcs.heads.len()], vec![0; arcs.heads.len()]);
    for tail in 0..arcs.node_count() as u32 {
        watch.tick(1 + arcs.slots(tail).len())?;
        for slot in arcs.slots(tail) {
            let next = &mut first[arcs.heads[slot] as usize + 1];
            let arc = arcs.arc(slot as u32).index() as u32;
            (heads[*next as usize], order[*next as usize]) = (tail, arc);
            *next += 1;
        }
    }
    first.pop();
    Ok(Lists { heads, runs: Some([first, order]) })
}

/// The format of the weights, or one that shows them to be too long for `i64`; and the first that
/// is negative.
fn survey(weights: &Values, node_count: usize) -> (FixedPoint, Option<usize>) {
    let bits: i128 = match weights.storage() {
        Storage::I32(all) => all.iter().fold(0, |bits, weight| bits | weight).into(),
        Storage::I64(all) => all.iter().fold(0, |bits, weight| bits | weight).into(),
        Storage::I128(all) => all.iter().fold(0, |bits, weight| bits | weight),
        Storage::F64(all) => {
            let mut format = FixedPoint::empty(Kind::Float);
            for block in all.chunks(BLOCK) {
                if Precision::first_for(format, node_count) != Precision::Expansion {
                    format = format.join(FixedPoint::of_floats(block.iter().copied()));
                }
            }
            // With no early exit inside a block, the test is vectorized.
            let any = |block: &[f64]| block.iter().fold(false, |any, &weight| any | (weight < 0.0));
            let start = all.chunks(BLOCK).position(any).map_or(all.len(), |block| block * BLOCK);
            return (format, (start..all.len()).find(|&arc| all[arc] < 0.0));
        }
    };
    if bits >= 0 {
        return (FixedPoint::of_scalar(Scalar::Int(bits)), None);
    }
    (FixedPoint::of(weights), (0..weights.len()).find(|&arc| weights.wide::<i128>(arc) < 0))
}

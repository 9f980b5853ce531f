//! Contraction hierarchies, after Geisberger, Sanders, Schultes and Vetter, "Exact Routing in
//! Large Road Networks Using Contraction Hierarchies" (2012).
//!
//! Nodes are taken out of the graph from the least important up, and *shortcuts* between their
//! neighbours keep all other distances as they were. Invariant: between any two nodes, some
//! shortest path first rises in rank and then falls. So a query searches only upward, from both
//! ends, and on roads sees about a hundred nodes. No useful bound holds for graphs in general: a
//! random one ends as a clique, in cubic time, so the preparation has a limit on its work.
//!
//! The priority of a node, and searching in order of rank, are from Dibbelt, Strasser and Wagner,
//! "Customizable Contraction Hierarchies" (2016). New weights keep the order, but for nodes that
//! outgrow it, and repeat the witness searches, which leaves queries as fast as before. Negative weights are reduced by
//! potentials, as in Johnson's method.
//!
//! - `contraction`, `witness` and `remaining` prepare a hierarchy, which holds no weights.
//! - `search` gives it weights and finds one path, and `queries` finds many.
//! - `weight` has the numbers.

mod contraction;
mod queries;
mod remaining;
mod search;
mod weight;
mod witness;

use arcwise_graph_core::machinery::{
    Ends, Exact, FixedPoint, Scalar, Values, Watch, WeightedParts, bits_for,
};
use arcwise_graph_core::paths::{Origin, UpwardGraph};
use arcwise_graph_core::{Cause, InputError, Place};
pub(crate) use contraction::Plan;
use queries::Engine;
pub(crate) use queries::{Leg, Queries};
use remaining::NewArc;
pub(crate) use search::Steps;
use weight::{Long, Scale, Weight};

use super::{Arcs, Failure, Found, NONE};

/// The sides of an edge: the arc that leaves the node that lists it, and the arc that enters.
const OUT: usize = 0;
const IN: usize = 1;

/// A graph whose weights are reduced so that none is negative.
pub(crate) struct Network<'a> {
    arcs: Arcs<'a>,
    ends: &'a Ends,
    parts: &'a WeightedParts,
    /// Empty if no weight is negative.
    potentials: Vec<Exact>,
    scale: Scale,
}

/// Calls a generic method with the narrowest [`Weight`] that holds the network's paths.
macro_rules! in_narrowest_weight {
    ($network:ident.$method:ident($($argument:expr),*)) => {
        match $network.scale {
            scale if scale.fits(64) => $network.$method::<u64>($($argument),*),
            scale if scale.fits(128) => $network.$method::<u128>($($argument),*),
            _ => $network.$method::<Long>($($argument),*),
        }
    };
}

impl<'a> Network<'a> {
    /// There is a potential for each node of `arcs`, or for none.
    pub(crate) fn new(
        arcs: Arcs<'a>,
        ends: &'a Ends,
        parts: &'a WeightedParts,
        potentials: &Values,
    ) -> Found<Self> {
        let back = parts.back_weights.iter().map(FixedPoint::of);
        let format = back.fold(FixedPoint::of(&parts.weights), FixedPoint::join);
        let is_whole = |node| {
            let mut parts =
                potentials.remainders(node).map(Scalar::Float).chain([potentials.get(node)]);
            parts.all(|part| format.holds(part))
        };
        if !(0..potentials.len()).all(is_whole) {
            return Err(damaged());
        }
        let potentials = (0..potentials.len()).map(|node| Exact::at(potentials, node)).collect();
        let mut network =
            Self { arcs, ends, parts, potentials, scale: Scale { format, zero_bits: 0 } };
        let (mut total, mut zeros, mut any_negative) = (Exact::ZERO, 0, false);
        network.each_arc(|_, _, weight| {
            zeros += usize::from(weight.is_zero());
            any_negative |= weight.sign().is_lt();
            total += &weight;
        });
        let bits = total.top().map_or(0, |top| (top - format.exponent()).max(0) as u32);
        let format = FixedPoint::new(format.kind(), format.exponent(), bits);
        network.scale = Scale { format, zero_bits: bits_for(zeros) };
        if any_negative { Err(damaged()) } else { Ok(network) }
    }

    /// Visits the ends, the id and the reduced weight of each arc but the loops.
    #[inline]
    fn each_arc(&self, mut visit: impl FnMut([u32; 2], u32, Exact)) {
        for tail in 0..self.arcs.node_count() as u32 {
            let original = self.arcs.original(tail) as usize;
            for slot in self.arcs.slots(tail).filter(|&slot| self.arcs.heads[slot] != tail) {
                let (arc, head) = (self.arcs.arc(slot as u32).index(), self.arcs.heads[slot]);
                let mut weight =
                    Exact::from(self.parts.weights_from(self.ends, arc, original).get(arc));
                if !self.potentials.is_empty() {
                    weight += &self.potentials[tail as usize];
                    weight -= &self.potentials[head as usize];
                }
                visit([tail, head], arc as u32, weight);
            }
        }
    }

    /// Prepares a hierarchy. It fails with [`Cause::TooLarge`] at the limits of the `plan`.
    pub(crate) fn contract(&self, plan: Plan, watch: &Watch) -> Found<UpwardGraph> {
        in_narrowest_weight!(self.contract_in(plan, watch))
    }

    /// Makes a hierarchy of this network ready for queries, in near-linear time.
    pub(crate) fn queries(self, upward: &UpwardGraph) -> Found<Box<dyn Queries>> {
        in_narrowest_weight!(self.queries_in(upward))
    }

    fn contract_in<L: Weight>(&self, plan: Plan, watch: &Watch) -> Found<UpwardGraph> {
        let mut arcs = Vec::with_capacity(self.arcs.heads.len());
        self.each_arc(|ends, arc, weight| {
            let (weight, origin) = (L::new(weight, self.scale), Origin::ARC | arc);
            arcs.push(NewArc { ends, weight, origin, hops: 1 });
        });
        contraction::contract(self.arcs.node_count(), arcs, plan, watch)
    }

    fn queries_in<L: Weight>(self, upward: &UpwardGraph) -> Found<Box<dyn Queries>> {
        Ok(Box::new(Engine::<L>::new(self, upward)?))
    }
}

#[cold]
fn no_hierarchy() -> Failure {
    let detail = "the graph has no hierarchy: contraction makes it denser, as it does a random or \
                  social graph, so plain searches are faster";
    InputError::new(Place::Problem, Cause::TooLarge, detail).into()
}

#[cold]
fn damaged() -> Failure {
    InputError::new(Place::Problem, Cause::Unsupported, "the hierarchy does not fit the graph")
        .into()
}

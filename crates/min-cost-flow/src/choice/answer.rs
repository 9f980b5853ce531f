//! What a model's solve gives, and the way from there to the caller's ids.

use std::cmp::Ordering::{self, Greater, Less};

use arcwise_graph_core::machinery::refinement::Room;
use arcwise_graph_core::machinery::{Exact, FixedPoint, Kind, Overflow, Values, Watch};
use arcwise_graph_core::min_cost_flow::{
    Flow, FlowError, FlowOutcome, Imbalance, Network, StrandedSet, UnboundedCycle,
};
use arcwise_graph_core::{Ids, Number, SolveError, Stopped};

use super::model::Model;
use crate::methods::residual::{Heading, Label, Residual};

/// The outcome of a model.
#[derive(Debug)]
pub(crate) enum Solved {
    Optimal(Flows, Prices),
    /// Of the node sets with the greatest shortage and of those with the greatest surplus, the
    /// smallest. They do not overlap, and one may be empty if supply and demand differ.
    Infeasible {
        shortage: Side,
        surplus: Side,
    },
    /// The arcs of a negative cycle without a limit, and feasible flows.
    Unbounded(Vec<usize>, Flows),
}

/// The nodes on one side of a cut, and the amount that cannot cross it.
#[derive(Debug)]
pub(crate) struct Side {
    pub(crate) members: Vec<bool>,
    pub(crate) amount: Exact,
}

/// Exact flows on the network's own arcs, and on those that a model added.
#[derive(Clone, Debug)]
pub(crate) struct Flows {
    pub(super) own: Result<Values, Overflow>,
    pub(super) added: Vec<Exact>,
}

/// Exact potentials, one for each node of a model.
#[derive(Clone, Debug)]
pub(crate) enum Prices {
    Words(FixedPoint, Vec<i64>),
    Exact(Vec<Exact>),
}

impl Flows {
    pub(crate) fn into_own(self) -> Result<Values, Failure> {
        self.own.map_err(|past| Failure::Overflow(past, "a flow"))
    }

    /// The flow on an arc. [`into_own`](Self::into_own) would succeed.
    pub(crate) fn at(&self, arc: usize) -> Exact {
        self.own.as_ref().map_or(Exact::ZERO, |own| match arc.checked_sub(own.len()) {
            None => Exact::at(own, arc),
            Some(added) => self.added[added].clone(),
        })
    }

    pub(crate) fn residual(&self, model: &Model<'_>) -> Residual {
        let rooms = (0..model.arc_count()).map(|arc| {
            let differs = |bound: Exact| !(bound - &self.at(arc)).is_zero();
            Room {
                can_rise: model.capacity(arc).is_none_or(differs),
                can_fall: differs(model.lower(arc)),
            }
        });
        Residual::new(model.graph(), rooms.collect())
    }
}

impl Prices {
    pub(super) fn at(&self, node: usize) -> Exact {
        match self {
            Self::Words(format, words) => format.exact(words[node]),
            Self::Exact(exact) => exact[node].clone(),
        }
    }

    pub(super) fn copy(&mut self, from: usize, to: usize) {
        match self {
            Self::Words(_, words) => words[to] = words[from],
            Self::Exact(exact) => exact[to] = exact[from].clone(),
        }
    }

    pub(crate) fn to_exact(&self) -> Vec<Exact> {
        match self {
            Self::Words(format, words) => words.iter().map(|&word| format.exact(word)).collect(),
            Self::Exact(exact) => exact.clone(),
        }
    }

    /// Those of the network's own nodes, where the world outside has 0.
    fn own(&self, model: &Model<'_>) -> Result<Values, Overflow> {
        let own = ..model.own_node_count();
        match (self, model.outside) {
            (Self::Words(format, words), hub) => {
                let level = hub.map_or(0, |hub| words[hub]);
                format.values(words[own].iter().map(|word| word - level).collect())
            }
            (Self::Exact(exact), None) => Exact::values(model.parts.costs.kind(), &exact[own]),
            (Self::Exact(exact), Some(hub)) => {
                let moved: Vec<_> = exact[own].iter().map(|x| x.clone() - &exact[hub]).collect();
                Exact::values(model.parts.costs.kind(), &moved)
            }
        }
    }

    /// Of all the potentials that prove `flows`, as these do, those that lie closest to 0.
    fn closest(
        &self,
        model: &Model<'_>,
        flows: &Flows,
        watch: &mut Watch<'_>,
    ) -> Result<Self, Stopped> {
        // Each becomes the cost of the cheapest path from its node.
        let known = self.to_exact();
        let mut labels: Vec<Label> = known.iter().map(|x| Some((-x.clone(), None))).collect();
        let (residual, reduced) = (flows.residual(model), |step| model.reduced(step, &known));
        residual.search(model.graph(), &mut labels, (Heading::Inward, None), &reduced, watch)?;
        let costs = labels.into_iter().flatten().zip(&known).map(|((rise, _), old)| rise + old);
        let costs: Vec<Exact> = costs.collect();
        let least = costs.iter().min().cloned().unwrap_or_default();
        let finest = if model.parts.costs.kind() == Kind::Int { 0 } else { -1074 };
        let unit = least.top().map_or(0, |top| finest.max(top - 120));
        let middle = Exact::new(least.floor(unit + 1), unit);
        Ok(Self::Exact(costs.into_iter().map(|cost| cost - &middle).collect()))
    }
}

impl Solved {
    /// The outcome of a flow that leaves `excesses`, none of which has a path to a deficit.
    pub(super) fn stranded(
        model: &Model<'_>,
        residual: &Residual,
        excesses: &[Exact],
        watch: &mut Watch<'_>,
    ) -> Result<Self, Stopped> {
        let signs: Vec<Ordering> = excesses.iter().map(Exact::sign).collect();
        let mut side = |sign| {
            let stuck = excesses.iter().filter(|excess| excess.sign() == sign);
            let members = residual.closure(model.graph(), &signs, sign, watch)?;
            Ok::<_, Stopped>(Side { members, amount: stuck.cloned().sum::<Exact>().abs() })
        };
        Ok(Self::Infeasible { shortage: side(Less)?, surplus: side(Greater)? })
    }

    /// The optimum, or else the witness in the network's terms.
    pub(crate) fn into_optimum(self, model: &Model<'_>) -> Result<(Flows, Prices), Failure> {
        match self {
            Self::Optimal(flows, prices) => Ok((flows, prices)),
            Self::Unbounded(arcs, flows) => Err(Failure::Unbounded(arcs, flows.into_own()?)),
            Self::Infeasible { shortage, surplus } => {
                let is_inside = |side: &Side| model.outside.is_none_or(|hub| !side.members[hub]);
                let (imbalance, nodes) = [
                    (Imbalance::Shortage, shortage),
                    (Imbalance::Surplus, surplus),
                ]
                .into_iter()
                .filter(|(_, side)| !side.amount.is_zero() && is_inside(side))
                .map(|(imbalance, side)| (imbalance, model.own_nodes(&side.members)))
                .min_by_key(|(_, nodes)| nodes.len())
                .expect(
                    "a model with a hub is balanced, so it has two sets, and the hub is in one",
                );
                Err(Failure::Infeasible(imbalance, nodes))
            }
        }
    }
}

/// A [`Flow`] by position.
#[derive(Debug)]
pub(crate) struct Solution {
    flows: Values,
    potentials: Values,
}

impl Solution {
    pub(crate) fn new(
        model: &Model<'_>,
        (flows, prices): (Flows, Prices),
        watch: &mut Watch<'_>,
    ) -> Result<Self, Failure> {
        let mut potentials = prices.own(model);
        if potentials.is_err() && flows.own.is_ok() {
            // Dear arcs that carry nothing can spread a tree's potentials wider than need be.
            potentials = prices.closest(model, &flows, watch)?.own(model);
        }
        let potentials = potentials.map_err(|past| Failure::Overflow(past, "a potential"));
        Ok(Self { flows: flows.into_own()?, potentials: potentials? })
    }

    pub(crate) fn into_flow<C: Number, A: Number, I: Ids>(
        self,
        network: &Network<C, A, I>,
    ) -> FlowOutcome<C, A, I> {
        Ok(Flow::new(network, self.flows.into_column(), self.potentials.into_column())?)
    }
}

/// A [`FlowError`] by position.
#[derive(Debug)]
pub(crate) enum Failure {
    Infeasible(Imbalance, Vec<usize>),
    /// The arcs of a negative cycle, and feasible flows.
    Unbounded(Vec<usize>, Values),
    /// The arcs from the source of a maximum flow to its sink, and feasible flows.
    UnlimitedPath(Vec<usize>, Values),
    Stopped(Stopped),
    /// With what it was that overflowed.
    Overflow(Overflow, &'static str),
}

impl From<Stopped> for Failure {
    fn from(stopped: Stopped) -> Self {
        Self::Stopped(stopped)
    }
}

impl Failure {
    pub(crate) fn into_error<C: Number, A: Number, I: Ids>(
        self,
        network: &Network<C, A, I>,
    ) -> FlowError<A, I> {
        let topology = network.topology();
        let named = |arcs: Vec<usize>| arcs.into_iter().filter_map(|at| topology.arc_at(at.into()));
        match self {
            Self::Infeasible(imbalance, nodes) => {
                let nodes = nodes.into_iter().filter_map(|at| topology.node_at(at.into()));
                StrandedSet::new(network, imbalance, nodes).map(SolveError::Infeasible)
            }
            Self::Unbounded(arcs, flows) => {
                UnboundedCycle::new(network, named(arcs), flows.into_column())
                    .map(SolveError::Unbounded)
            }
            Self::UnlimitedPath(arcs, flows) => {
                UnboundedCycle::new_path(network, named(arcs), flows.into_column())
                    .map(SolveError::Unbounded)
            }
            Self::Stopped(stopped) => Ok(SolveError::Stopped(stopped)),
            Self::Overflow(past, what) => Err(past.about(what)),
        }
        .unwrap_or_else(SolveError::Invalid)
    }
}

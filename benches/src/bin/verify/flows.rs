//! The questions of minimum-cost flow.

use anyhow::Result;
use arcwise_graph_core::{ArcId, Interval, Limits};
use arcwise_min_cost_flow::*;
use arcwise_verify::{LpError, Violation, min_cost_flow as verify};
use dashu_int::IBig;
use fastrand::Rng;
use serde_json::to_string_pretty;

use crate::case::{Case, Choice, Sample};
use crate::reference::{Claim, Figures, Flows, big, priority};
use crate::trial::{Question, claim_of, patience, subset};

fn network<T: Sample>(case: &Case) -> Result<Network<T, T>> {
    let mut network = Network::new(0)?;
    let [out, into] = case.loads(|arc| T::from_seed(arc.lower) + T::from_seed(arc.load));
    out.into_iter().zip(into).try_for_each(|(out, into)| network.add_node(out - into).map(drop))?;
    for arc in &case.arcs {
        let data = FlowArc::new(T::from_seed(arc.cost)).with_lower(T::from_seed(arc.lower));
        let data =
            arc.room.map_or(data, |room| data.with_capacity(data.lower() + T::from_seed(room)));
        network.add_arc(arc.tail, arc.head, data)?;
    }
    if case.has(Choice::Lenient) {
        network.set_supply_rule(SupplyRule::AtMost);
    }
    Ok(network)
}

/// Adds the network's arcs, between nodes numbered from `first`. Returns their positions.
fn add_arcs<T: Sample>(flows: &mut Flows, network: &Network<T, T>, first: usize) -> Vec<usize> {
    let arcs = network.topology().all_ends().zip(network.arcs());
    let add = |((tail, head), (_, arc)): ((NodeId, NodeId), (_, FlowArc<T, T>))| {
        let step = (first + tail.index(), first + head.index(), big(arc.cost()));
        flows.add_arc(step, big(arc.lower()), arc.capacity().map(big))
    };
    arcs.map(add).collect()
}

fn least_cost<T: Sample>(network: &Network<T, T>) -> Claim {
    let supplies: Vec<T> = network.supplies().map(|(_, supply)| supply).collect();
    let arcs = network.topology().all_ends().zip(network.arcs());
    let zero = T::default();
    let open = arcs.filter(|(_, (_, arc))| (arc.lower(), arc.capacity()) != (zero, Some(zero)));
    let links: Vec<_> = open.map(|((tail, head), _)| (tail.index(), head.index())).collect();
    let keeps = network.supply_rule() == SupplyRule::AtMost;
    let mut flows = Flows::with_supplies(&supplies, &links, &[], keeps);
    // Each supply has a node of its own, from which it is shipped or else kept.
    let root = flows.add_root();
    for (own, &supply) in supplies.iter().enumerate() {
        let node = flows.add_node(IBig::ZERO);
        flows.add_free_arc(own, node);
        let (tail, head) = if keeps && supply > zero { (own, root) } else { (node, own) };
        flows.add_free_arc(tail, head);
    }
    let arcs = add_arcs(&mut flows, network, root + 1);
    flows.solve(|amounts| Claim::products([flows.cost(amounts, &arcs)]))
}

fn retotalled<T: Sample>(network: &Network<T, T>, flow: &Flow<T, T>) -> Option<Flow<T, T>> {
    Flow::new(network, flow.flow_column().clone(), flow.potential_column().clone()).ok()
}

/// A random set or cycle, which comes with `flow`.
fn failure<T: Sample>(
    network: &Network<T, T>,
    flow: &Flow<T, T>,
    rng: &mut Rng,
) -> Option<FlowError<T>> {
    if rng.u8(..3) == 0 {
        let arcs: Vec<_> = (0..rng.u8(..3)).map(|_| ArcId::new(rng.u32(..4) as usize)).collect();
        let cycle = UnboundedCycle::new(network, arcs, flow.flow_column().clone());
        return cycle.ok().map(SolveError::Unbounded);
    }
    let imbalance = if rng.bool() { Imbalance::Surplus } else { Imbalance::Shortage };
    StrandedSet::new(network, imbalance, subset(network.node_count(), rng))
        .ok()
        .map(SolveError::Infeasible)
}

pub(crate) struct Cheapest<T>(Network<T, T>);

impl<T: Sample> Question for Cheapest<T> {
    type Answer = FlowOutcome<T, T>;

    fn pose(case: &Case) -> Result<Self> {
        network(case).map(Self)
    }

    fn stored(&self) -> serde_json::Result<String> {
        to_string_pretty(&self.0)
    }

    fn answers(&self) -> impl Iterator<Item = (String, Self::Answer)> {
        let algorithms = Algorithm::ALL.iter().map(|&algorithm| (algorithm, PivotRule::default()));
        let rules = PivotRule::ALL[1..].iter().map(|&rule| (Algorithm::NetworkSimplex, rule));
        algorithms.chain(rules).map(|method| {
            let options = Options::default()
                .with_algorithm(method.0)
                .with_pivot_rule(method.1)
                .with_limits(patience());
            (format!("{method:?}"), min_cost_flow_with(&self.0, &options))
        })
    }

    fn check(&self, answer: &Self::Answer) -> Result<(), Violation> {
        verify::check(&self.0, answer)
    }

    fn check_lp(&self, answer: &Self::Answer) -> Option<Result<(), LpError>> {
        Some(verify::check_lp(&self.0, answer, &Limits::default()))
    }

    fn claim(&self, answer: &Self::Answer) -> Option<Claim> {
        claim_of(answer, |flow| Figures::shown([Some(flow.total_cost())]))
    }

    fn reference(&self) -> Claim {
        least_cost(&self.0)
    }

    fn forged(&self, answer: &Self::Answer, rng: &mut Rng) -> Option<Self::Answer> {
        let flow = answer.as_ref().ok()?;
        if rng.u8(..3) == 0 {
            failure(&self.0, flow, rng).map(Err)
        } else {
            retotalled(&self.0, flow).map(Ok)
        }
    }
}

/// The cheapest largest delivery, or else the cheapest maximum flow from node 0 to node 1.
pub(crate) struct Largest<T> {
    network: Network<T, T>,
    is_delivery: bool,
}

impl<T: Sample> Question for Largest<T> {
    type Answer = DeliveryOutcome<T, T>;

    fn pose(case: &Case) -> Result<Self> {
        Ok(Self { network: network(case)?, is_delivery: case.has(Choice::Variant) })
    }

    fn stored(&self) -> serde_json::Result<String> {
        to_string_pretty(&self.network)
    }

    fn answers(&self) -> impl Iterator<Item = (String, Self::Answer)> {
        std::iter::once(match self.is_delivery {
            true => ("max_delivery".into(), max_delivery(&self.network)),
            false => ("min_cost_max_flow".into(), min_cost_max_flow(&self.network, 0, 1)),
        })
    }

    fn check(&self, answer: &Self::Answer) -> Result<(), Violation> {
        match self.is_delivery {
            true => verify::check_delivery(&self.network, answer),
            false => verify::check_max_flow(&self.network, 0, 1, answer),
        }
    }

    fn check_lp(&self, answer: &Self::Answer) -> Option<Result<(), LpError>> {
        Some(match self.is_delivery {
            true => verify::check_delivery_lp(&self.network, answer, &Limits::default()),
            false => verify::check_max_flow_lp(&self.network, 0, 1, answer, &Limits::default()),
        })
    }

    fn claim(&self, answer: &Self::Answer) -> Option<Claim> {
        claim_of(answer, |best| {
            Figures::shown([Some(best.amount())])
                .and(Figures::shown([Some(best.flow().total_cost())]))
        })
    }

    fn reference(&self) -> Claim {
        let mut flows = Flows::default();
        let root = flows.add_root();
        self.network.supplies().for_each(|_| _ = flows.add_root());
        let (arcs, mut shipped) = (add_arcs(&mut flows, &self.network, root + 1), Vec::new());
        let supplies = (root + 1..).zip(self.network.supplies().map(|(_, supply)| big(supply)));
        for (node, supply) in supplies.filter(|_| self.is_delivery) {
            if supply > IBig::ZERO {
                shipped
                    .push((flows.add_arc((root, node, -priority()), IBig::ZERO, Some(supply)), 1));
            } else {
                flows.add_arc((node, root, IBig::ZERO), IBig::ZERO, Some(-supply));
            }
        }
        if !self.is_delivery {
            shipped.push((flows.add_arc((root + 2, root + 1, -priority()), IBig::ZERO, None), 1));
            shipped.push((flows.add_arc((root + 1, root + 2, priority()), IBig::ZERO, None), -1));
        }
        flows.solve(|amounts| {
            let amount: IBig = shipped.iter().map(|&(arc, sign)| &amounts[arc] * sign).sum();
            Claim::products([amount * big(1), flows.cost(amounts, &arcs)])
        })
    }

    fn forged(&self, answer: &Self::Answer, rng: &mut Rng) -> Option<Self::Answer> {
        let (network, best) = (&self.network, answer.as_ref().ok()?);
        if rng.u8(..3) == 0 {
            return failure(network, best.flow(), rng).map(Err);
        }
        let flow = retotalled(network, best.flow())?;
        Delivery::new(network, flow, best.amount(), best.source_side()).ok().map(Ok)
    }
}

/// An optimal flow with each arc's range of costs, and the worth and range of its capacity.
pub(crate) struct Ranged<T>(Network<T, T>);

type ArcReport<T> = (Option<Interval<T>>, Option<(T, Interval<T>)>);

impl<T: Sample> Question for Ranged<T> {
    type Answer = Result<(Flow<T, T>, Vec<ArcReport<T>>), FlowError<T>>;

    fn pose(case: &Case) -> Result<Self> {
        network(case).map(Self)
    }

    fn stored(&self) -> serde_json::Result<String> {
        to_string_pretty(&self.0)
    }

    fn answers(&self) -> impl Iterator<Item = (String, Self::Answer)> {
        let answer = Solver::new(self.0.clone()).sensitivity().map(|report| {
            let value = |arc| report.capacity_value(arc).map(|x| (x.worth(), x.range()));
            let arcs = self.0.topology().arcs().map(|arc| (report.cost_range(arc), value(arc)));
            (report.flow().clone(), arcs.collect())
        });
        std::iter::once(("sensitivity".into(), answer))
    }

    fn check(&self, answer: &Self::Answer) -> Result<(), Violation> {
        match answer {
            Ok((flow, arcs)) => {
                verify::check_cost_ranges(&self.0, flow, |arc| arcs.get(arc.index())?.0)?;
                verify::check_capacity_values(&self.0, flow, |arc| arcs.get(arc.index())?.1)
            }
            Err(error) => verify::check(&self.0, &Err(error.clone())),
        }
    }

    fn claim(&self, answer: &Self::Answer) -> Option<Claim> {
        claim_of(answer, |(flow, _)| Figures::shown([Some(flow.total_cost())]))
    }

    fn reference(&self) -> Claim {
        least_cost(&self.0)
    }

    /// Solves again at each end of each range. The ends are exact only for integers.
    fn is_borne_out(&self, answer: &Self::Answer) -> bool {
        let (Ok((flow, reports)), Some(_)) = (answer, T::default().as_integer()) else {
            return true;
        };
        self.0.arcs().zip(flow.flows()).zip(reports).all(|(((arc, data), (_, amount)), report)| {
            let changes_by = |changed: FlowArc<T, T>, change: IBig| {
                let mut network = self.0.clone();
                let total = big(flow.total_cost()) * big(1) + change;
                network.set_arc(arc, changed).is_ok()
                    && least_cost(&network).agrees_with(&Claim::products([total]))
            };
            let ends = |range: Interval<T>| range.lowest().into_iter().chain(range.highest());
            let mut costs = report.0.into_iter().flat_map(ends);
            costs.all(|end| changes_by(data.with_cost(end), big(end - data.cost()) * big(amount)))
                && report.1.is_none_or(|(worth, range)| {
                    ends(range).all(|end| {
                        changes_by(data.with_capacity(end), big(amount - end) * big(worth))
                    })
                })
        })
    }
}

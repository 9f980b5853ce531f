//! The `min-cost-flow` command, and its variants that send as much as can be sent.

mod describe;
mod largest;
mod sensitivity;

use arcwise_graph_core::{ArcId, NodeId, SolveError, Topology};
use arcwise_min_cost_flow::{
    Algorithm, Flow, FlowArc, FlowError, FlowOutcome, Network, Options, PivotRule, Sensitivity,
    Solver, StrandedSet, SupplyRule, UnboundedCycle, explain_with, min_cost_flow_and_statistics,
};
use arcwise_verify::Condition;
use arcwise_verify::min_cost_flow as verify;
use clap::ArgAction;

use self::largest::Largest;
use super::prelude::*;
use super::shared::flows::{FlowView, Span, Stranded};
use crate::answer::picture::NodeRole;

/// The cheapest flow that takes supplies to demands
#[derive(Args)]
#[command(after_help = "\
Examples:
  arcwise min-cost-flow delivery.min --verify
  arcwise min-cost-flow lanes.csv --nodes sites.csv --sensitivity
  arcwise min-cost-flow lanes.csv --source Quarry --sink Harbour --value 30")]
pub(super) struct MinCostFlow {
    /// Supplies are upper bounds: what no demand needs stays where it is
    #[arg(long)]
    allow_surplus: bool,
    /// Where not all demand can be met, find the cheapest flow that delivers the most
    #[arg(long, visible_alias = "allow-shortage", conflicts_with = "source")]
    deliver_most: bool,
    /// Ignore the supplies, and send from this node as much as can be, or --value
    #[arg(long, value_name = "NODE", requires = "sink", allow_negative_numbers = true)]
    source: Vec<String>,
    /// The node to send to
    #[arg(long, value_name = "NODE", requires = "source", allow_negative_numbers = true)]
    sink: Vec<String>,
    /// How much to send from source to sink
    #[arg(long, value_name = "AMOUNT", requires = "source")]
    value: Option<String>,
    /// Give the range of each cost and the worth of each capacity
    #[arg(long, conflicts_with = "deliver_most", help_heading = METHOD)]
    sensitivity: bool,
    /// Give the price of moving one more unit between two nodes; implies --sensitivity
    #[arg(long, num_args = 2, value_names = ["FROM", "TO"], action = ArgAction::Set)]
    #[arg(conflicts_with = "deliver_most", help_heading = METHOD)]
    price: Vec<String>,
    /// The method
    #[arg(long, default_value = "auto", value_parser = one_of(Algorithm::ALL, Algorithm::name))]
    #[arg(help_heading = METHOD)]
    algorithm: Algorithm,
    /// How the network simplex method picks the entering arc
    #[arg(long, value_name = "RULE", value_parser = one_of(PivotRule::ALL, PivotRule::name))]
    #[arg(help_heading = METHOD)]
    pivot_rule: Option<PivotRule>,
}

impl Question for MinCostFlow {
    const KIND: Kind = Kind::MinCostFlow;

    fn pose(self, request: &Request<'_>) -> Result<Box<dyn Case>> {
        if self.wants_sensitivity() && !self.source.is_empty() && self.value.is_none() {
            return Err(Failure::usage(
                "the sensitivity of a flow from source to sink needs its --value",
            ));
        }
        let mut document =
            request.read(Self::KIND, &request.input.options().with_sources(&self.source))?;
        document.require_places(0, places_of("--value", self.value.as_deref().into_iter())?);
        let (network, terms) = document.into_min_cost_flow()?;
        request.end_reading();
        with_each_type!(network, |network| self.ask(network, terms.into()))
    }
}

impl MinCostFlow {
    fn ask<W: Quantity>(self, mut network: Network<W, W>, terms: Terms) -> Result<Box<dyn Case>> {
        if self.allow_surplus {
            network.set_supply_rule(SupplyRule::AtMost);
        }
        let pair = |flags: [&str; 2], names: [&String; 2]| -> Result<[NodeId; 2]> {
            Ok([terms.find(flags[0], names[0])?, terms.find(flags[1], names[1])?])
        };
        let goal = match (&self.source[..], &self.sink[..], &self.value) {
            ([], [], None) if self.deliver_most => Goal::MostDemand,
            ([], [], None) => Goal::Supplies,
            ([source], [sink], value) => {
                let ends = pair(["--source", "--sink"], [source, sink])?;
                let amount =
                    value.as_ref().map_or(Ok(W::default()), |value| terms.amount.read(value));
                let set = network.set_transfer(ends[0], ends[1], amount.map_err(Failure::usage)?);
                set.map_err(|refusal| terms.scope(network.topology()).locate(refusal.into()))?;
                if value.is_some() { Goal::Supplies } else { Goal::MaxFlow(ends) }
            }
            _ => {
                return Err(Failure::usage(
                    "a minimum-cost flow takes one --source with one --sink",
                ));
            }
        };
        let priced = self.price.first_chunk().map(|[from, to]| pair(["--price"; 2], [from, to]));
        let priced = priced.transpose()?;
        let routing = Routing { network, terms, flags: self, goal, priced, sensitivity: None };
        if goal == Goal::Supplies { routing.into_case() } else { Largest(routing).into_case() }
    }

    fn wants_sensitivity(&self) -> bool {
        self.sensitivity || !self.price.is_empty()
    }

    /// A rule for pivots asks for the method that makes them.
    fn algorithm(&self) -> Algorithm {
        let wants_simplex = self.pivot_rule.is_some() && self.algorithm == Algorithm::Auto;
        if wants_simplex { Algorithm::NetworkSimplex } else { self.algorithm }
    }

    fn options(&self, limits: &Limits) -> Options {
        Options::default()
            .with_algorithm(self.algorithm())
            .with_pivot_rule(self.pivot_rule.unwrap_or_default())
            .with_limits(limits.clone())
    }
}

/// What the flow is to move.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    Supplies,
    MostDemand,
    /// As much as can be, from a source to a sink.
    MaxFlow([NodeId; 2]),
}

struct Routing<W: Quantity> {
    network: Network<W, W>,
    terms: Terms,
    flags: MinCostFlow,
    goal: Goal,
    /// The two nodes of `--price`.
    priced: Option<[NodeId; 2]>,
    sensitivity: Option<Sensitivity<W, W>>,
}

impl<W: Quantity> FlowView for Routing<W> {
    fn terms(&self) -> &Terms {
        &self.terms
    }

    fn topology(&self) -> &Topology {
        self.network.topology()
    }

    fn span(&self, arc: ArcId) -> Span {
        let (data, unit) =
            (self.network.arc(arc).unwrap_or(FlowArc::new(W::default())), self.terms.amount);
        Span {
            lower: unit.of(data.lower()),
            capacity: data.capacity().map(|capacity| unit.of(capacity)),
            cost: Some(self.terms.cost.of(data.cost())),
            directed: true,
        }
    }

    fn supply(&self, node: NodeId) -> Figure {
        self.terms.amount.of(self.network.supply(node).unwrap_or_default())
    }

    fn shipping(&self, node: NodeId) -> [Figure; 2] {
        let (supply, is_optional) = (self.supply(node), self.goal == Goal::MostDemand);
        let may_keep = is_optional || self.network.supply_rule() == SupplyRule::AtMost;
        match supply.is_positive() {
            true if may_keep => [Figure::ZERO, supply],
            false if is_optional => [supply, Figure::ZERO],
            _ => [supply; 2],
        }
    }

    fn role(&self, node: NodeId) -> NodeRole {
        let [is_source, is_sink] = match self.goal {
            Goal::MaxFlow(ends) => ends.map(|end| end == node),
            _ => [self.supply(node).is_positive(), self.supply(node).is_negative()],
        };
        if is_source { NodeRole::Source } else { NodeRole::Sink.only_if(is_sink) }
    }
}

impl<W: Quantity> Problem for Routing<W> {
    type Outcome = FlowOutcome<W, W>;

    fn scope(&self) -> Scope<'_> {
        self.terms.scope(self.topology())
    }

    fn solve(&mut self, limits: &Limits) -> Result<(Self::Outcome, &'static str)> {
        let options = self.flags.options(limits);
        let (mut outcome, statistics) = if self.flags.wants_sensitivity() {
            let mut solver = Solver::new(std::mem::replace(&mut self.network, Network::new(0)?));
            let (report, statistics) = (solver.sensitivity_with(&options), solver.statistics());
            self.network = solver.into_network();
            (report.map(|report| self.sensitivity.insert(report).flow().clone()), statistics)
        } else {
            min_cost_flow_and_statistics(&self.network, &options)
        };
        let algorithm = statistics.map(|run| run.algorithm()).unwrap_or_default().name();
        if let Err(SolveError::Infeasible(set)) = &mut outcome {
            // The solver stops at the first proof; this one accounts for all that is stuck.
            let stuck = explain_with(&self.network, &options)?;
            if let Some(bottleneck) = stuck.shortage().or(stuck.surplus()) {
                set.clone_from(bottleneck.set());
            }
        }
        Ok((outcome, algorithm))
    }

    fn restore(&self, saved: &Saved<'_>) -> Result<Self::Outcome> {
        if saved.status()? != Status::Optimal {
            return self.restore_witness(saved).map(Err);
        }
        self.restore_flow(saved).map(Ok)
    }

    fn restore_flows(
        &mut self,
        solution: &Solution,
        limits: &Limits,
    ) -> Result<Option<Self::Outcome>> {
        let flows = foreign::flows(self, solution)?;
        let claim = |potentials| Flow::new(&self.network, flows.clone(), potentials).map(Ok);
        // Whether flows are feasible does not depend on potentials, and is the first thing to say.
        let unpriced = claim(self.topology().nodes().map(|_| W::default()).collect())?;
        match verify::check(&self.network, &unpriced) {
            Err(fault) if fault.condition() == Condition::Optimality => {
                Ok(Some(claim(foreign::potentials(self, &self.network, &flows, limits)?)?))
            }
            _ => Ok(Some(unpriced)),
        }
    }

    fn check(&self, outcome: &Self::Outcome) -> Result<()> {
        Ok(verify::check(&self.network, outcome)?)
    }

    fn check_lp(&self, outcome: &Self::Outcome, limits: &Limits) -> Result<(), LpError> {
        // Each range may take a search, which is too slow for a plain `--verify`.
        if let Some(report) = &self.sensitivity {
            let value =
                |arc| report.capacity_value(arc).map(|value| (value.worth(), value.range()));
            verify::check_cost_ranges(&self.network, report.flow(), |arc| report.cost_range(arc))?;
            verify::check_capacity_values(&self.network, report.flow(), value)?;
        }
        verify::check_lp(&self.network, outcome, limits)
    }

    fn to_lp(&self) -> Result<Program> {
        Ok(verify::to_lp(&self.network)?)
    }

    fn describe<'a>(&'a self, outcome: &'a Self::Outcome) -> Result<Answer<'a>> {
        match outcome {
            Ok(flow) => {
                let mut answer = self.describe_flow(flow, self.headline());
                self.sensitivity
                    .iter()
                    .for_each(|report| self.describe_sensitivity(report, &mut answer));
                Ok(answer)
            }
            Err(error) => self.describe_witness(error),
        }
    }
}

impl<W: Quantity> Routing<W> {
    fn restore_flow(&self, saved: &Saved<'_>) -> Result<Flow<W, W>> {
        let Self { network, terms, .. } = self;
        let position = |row: &Saved<'_>| Ok(terms.saved_node(row.field("node")?)?.index());
        let flows = saved.flows(terms.amount, network.arc_count())?;
        let potentials =
            saved.column(["nodes", "potential"], terms.cost, network.node_count(), &position)?;
        Flow::new(network, flows, potentials).map_err(Failure::from)
    }

    fn restore_witness(&self, saved: &Saved<'_>) -> Result<FlowError<W>> {
        let Self { network, terms, .. } = self;
        let witness = if saved.status()? == Status::Infeasible {
            let (imbalance, [nodes, _]) = Stranded::restore(terms, saved)?;
            StrandedSet::new(network, imbalance, nodes).map(SolveError::Infeasible)
        } else {
            let flows = saved.flows(terms.amount, network.arc_count())?;
            let arcs = |key| saved.arcs(key, network.arc_count());
            let endless = match saved.optional("path") {
                Some(_) => UnboundedCycle::new_path(network, arcs("path")?, flows),
                None => UnboundedCycle::new(network, arcs("cycle")?, flows),
            };
            endless.map(SolveError::Unbounded)
        };
        witness.map_err(Failure::from)
    }
}

//! The cheapest of the flows that move the most: from a source to a sink, or to all demands.

use arcwise_graph_core::NodeId;
use arcwise_min_cost_flow::{Delivery, DeliveryOutcome, max_delivery_with, min_cost_max_flow_with};
use arcwise_verify::min_cost_flow as verify;

use super::{Goal, Routing};
use crate::commands::prelude::*;
use crate::commands::shared::flows::{FlowView, shipped};

pub(super) struct Largest<W: Quantity>(pub(super) Routing<W>);

impl<W: Quantity> Problem for Largest<W> {
    type Outcome = DeliveryOutcome<W, W>;

    fn scope(&self) -> Scope<'_> {
        self.0.scope()
    }

    fn solve(&mut self, limits: &Limits) -> Result<(Self::Outcome, &'static str)> {
        let Routing { network, flags, goal, .. } = &self.0;
        let outcome = match *goal {
            Goal::MaxFlow([source, sink]) => {
                min_cost_max_flow_with(network, source, sink, &flags.options(limits))
            }
            _ => max_delivery_with(network, &flags.options(limits)),
        };
        Ok((outcome, flags.algorithm().name()))
    }

    fn restore(&self, saved: &Saved<'_>) -> Result<Self::Outcome> {
        let Routing { network, terms, .. } = &self.0;
        if saved.status()? != Status::Optimal {
            return self.0.restore_witness(saved).map(Err);
        }
        let (flow, amount) =
            (self.0.restore_flow(saved)?, saved.field("amount")?.number(terms.amount)?);
        Ok(Ok(Delivery::new(network, flow, amount, terms.saved_nodes(saved, "source_side")?)?))
    }

    fn check(&self, outcome: &Self::Outcome) -> Result<()> {
        let Routing { network, goal, .. } = &self.0;
        let verdict = match *goal {
            Goal::MaxFlow([source, sink]) => verify::check_max_flow(network, source, sink, outcome),
            _ => verify::check_delivery(network, outcome),
        };
        Ok(verdict?)
    }

    fn check_lp(&self, outcome: &Self::Outcome, limits: &Limits) -> Result<(), LpError> {
        let Routing { network, goal, .. } = &self.0;
        match *goal {
            Goal::MaxFlow([source, sink]) => {
                verify::check_max_flow_lp(network, source, sink, outcome, limits)
            }
            _ => verify::check_delivery_lp(network, outcome, limits),
        }
    }

    fn to_lp(&self) -> Result<Program> {
        Err(Failure::usage(
            "the most flow at the least cost is not one linear program; give a --value",
        ))
    }

    fn describe<'a>(&'a self, outcome: &'a Self::Outcome) -> Result<Answer<'a>> {
        let (routing, terms) = (&self.0, &self.0.terms);
        let delivery = match outcome {
            Ok(delivery) => delivery,
            Err(error) => return routing.describe_witness(error),
        };
        let amount = terms.amount.of(delivery.amount());
        let units = counted(amount, "unit");
        let headline = match routing.goal {
            Goal::MaxFlow(ends) => {
                let [source, sink] = ends.map(|node| terms.name(node));
                format!(
                    "at most {units} can go from {source} to {sink}, and this is the cheapest way."
                )
            }
            _ => format!(
                "at most {units} of {} can be delivered, and this is the cheapest way.",
                routing.demand()
            ),
        };
        let mut answer = routing.describe_flow(delivery.flow(), headline);
        answer.fact("amount", amount);
        answer.list(
            "source_side",
            Table::list("node", delivery.source_side().map(|n| terms.name(n))),
        );
        if routing.goal == Goal::MostDemand {
            let short = self.unmet(delivery);
            let row = |(node, unmet): (NodeId, Figure)| {
                row![terms.name(node), -routing.supply(node), unmet]
            };
            let table = || Table::new(&["node", "demand", "unmet"], short.clone().into_iter(), row);
            answer.list("unmet", table());
            answer.section("Demand not met", table());
        }
        Ok(answer)
    }
}

impl<W: Quantity> Largest<W> {
    /// Each node that gets less than its demand, and by how much.
    fn unmet(&self, delivery: &Delivery<W, W>) -> Vec<(NodeId, Figure)> {
        let shipped = shipped(&self.0, delivery.flow().flow_column());
        let nodes = self.0.topology().nodes().zip(shipped);
        let gaps = nodes.map(|(node, shipped)| (node, shipped - self.0.supply(node)));
        gaps.filter(|&(node, gap)| self.0.supply(node).is_negative() && gap.is_positive()).collect()
    }
}

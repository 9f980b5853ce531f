//! What changes in costs, capacities and supplies would do to a minimum-cost flow.

use arcwise_graph_core::ArcId;
use arcwise_min_cost_flow::{Interval, Sensitivity};

use super::Routing;
use crate::answer::{Unit, joined};
use crate::commands::prelude::*;
use crate::commands::shared::flows::{self, FlowView};

fn limits<W: Quantity>(unit: Unit, range: Option<Interval<W>>) -> [Value<'static>; 2] {
    let Some(range) = range else { return [Value::Absent, Value::Absent] };
    [range.lowest(), range.highest()].map(|end| Value::limit(end.map(|end| unit.of(end))))
}

impl<W: Quantity> Routing<W> {
    pub(super) fn describe_sensitivity<'a>(
        &'a self,
        report: &'a Sensitivity<W, W>,
        answer: &mut Answer<'a>,
    ) {
        let (terms, topology) = (&self.terms, self.topology());
        let flow = flows::amounts(self, report.flow().flow_column());
        let worth = move |arc: ArcId| report.capacity_value(arc).map(|x| terms.cost.of(x.worth()));
        let costs = move |arc: ArcId| {
            let [low, high] = limits(terms.cost, report.cost_range(arc));
            terms.arc_row(topology, arc, row![flow(arc), self.span(arc).cost, low, high])
        };
        let capacities = move |arc: ArcId| {
            let [low, high] = limits(terms.amount, report.capacity_value(arc).map(|x| x.range()));
            row![Value::limit(self.span(arc).capacity), worth(arc), low, high]
        };
        let cost_headings = ["arc", "from", "to", "flow", "cost", "cost_low", "cost_high"];
        let capacity_headings = ["capacity", "capacity_worth", "capacity_low", "capacity_high"];
        let headings = [&cost_headings[..], &capacity_headings].concat();
        let both = move |arc| joined(costs(arc), capacities(arc));
        answer.list("sensitivity", Table::new(&headings, topology.arcs(), both));
        answer.sheet = Some("sensitivity");

        answer.sections.clear();
        let in_use =
            move |is_used| topology.arcs().filter(move |&arc| flow(arc).is_zero() != is_used);
        answer.section(
            "Costs for which this flow stays optimal, one change at a time",
            Table::new(&cost_headings, in_use(true).chain(in_use(false)), costs),
        );
        let binding =
            topology.arcs().filter(move |&arc| worth(arc).is_some_and(|x| x.is_positive()));
        let row = move |arc| terms.arc_row(topology, arc, capacities(arc));
        answer.section(
            "What a unit of capacity is worth, for capacities from low to high",
            Table::new(&["arc", "from", "to", "capacity", "worth", "low", "high"], binding, row),
        );

        answer.fact("other_optimum", report.has_other_optimum());
        answer.fact("degenerate", report.is_degenerate());
        let mut verdict = String::from(match report.has_other_optimum() {
            true => "Another flow has the same cost.",
            false => "No other flow has this cost.",
        });
        if report.is_degenerate() {
            verdict += " The basis is degenerate: the flow may stay optimal past a cost's range, \
                        and where a capacity's range ends at the capacity, one more unit may \
                        save less.";
        }
        answer.footnotes.push(verdict);
        if let Some([from, to]) = self.priced {
            let transfer = report.transfer(from, to);
            let price = transfer.map(|transfer| terms.cost.of(transfer.price()));
            let limit = transfer.and_then(|transfer| transfer.limit()).map(|x| terms.amount.of(x));
            let (from, to) = (terms.name(from), terms.name(to));
            answer.note(match (price, limit) {
                (None, _) => format!("No more can be moved from {from} to {to}."),
                (Some(price), None) => {
                    format!("Each further unit from {from} to {to} adds {price}.")
                }
                (Some(price), Some(limit)) => {
                    format!(
                        "Each further unit from {from} to {to} adds {price}, for at least {limit}."
                    )
                }
            });
            answer.fact("transfer_price", price);
            answer.fact("transfer_limit", limit);
        }
    }
}

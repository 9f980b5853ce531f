//! A minimum-cost flow, or the witness that there is none, in the file's own terms.

use arcwise_graph_core::{ArcId, Column, SolveError};
use arcwise_min_cost_flow::{Flow, FlowError, Imbalance, StrandedSet, UnboundedCycle};

use super::{Goal, Routing};
use crate::answer::picture::ends;
use crate::commands::prelude::*;
use crate::commands::shared::flows::{self, FlowView, Marks, Stranded, arc_table};

impl<W: Quantity> Routing<W> {
    pub(super) fn demand(&self) -> Figure {
        let supplies = self.topology().nodes().map(|node| self.supply(node));
        -supplies.filter(|supply| supply.is_negative()).sum::<Figure>()
    }

    pub(super) fn headline(&self) -> String {
        let demand = self.demand();
        match (&self.flags.source[..], &self.flags.sink[..]) {
            ([source], [sink]) => {
                format!(
                    "this is the cheapest way to send {} from {source} to {sink}.",
                    counted(demand, "unit")
                )
            }
            _ if demand.is_zero() => {
                "no node has a demand, and this is the cheapest circulation.".into()
            }
            _ => format!("all demand, {}, is met at the least cost.", counted(demand, "unit")),
        }
    }

    pub(super) fn describe_flow<'a>(
        &'a self,
        best: &'a Flow<W, W>,
        headline: String,
    ) -> Answer<'a> {
        let terms = &self.terms;
        let mut answer =
            Answer::optimal(headline, "Total cost", terms.total().of(best.total_cost()));
        let flow = flows::amounts(self, best.flow_column());

        self.list_flows(best.flow_column(), Some(best), &mut answer);
        let row = |(node, potential)| {
            row![terms.name(node), self.supply(node), terms.cost.of::<W>(potential)]
        };
        answer.list("nodes", Table::new(&["node", "supply", "potential"], best.potentials(), row));
        answer.keep_exact(
            ["nodes", "potential"],
            best.potential_column(),
            0..self.network.node_count(),
        );

        let used = self.topology().arcs().filter(move |&arc| !flow(arc).is_zero());
        let row = move |arc| {
            let span = self.span(arc);
            terms.arc_row(
                self.topology(),
                arc,
                row![flow(arc), Value::limit(span.capacity), span.cost],
            )
        };
        let headings = ["arc", "from", "to", "flow", "capacity", "cost"];
        answer.section("Arcs with flow", Table::new(&headings, used.clone(), row));
        let potential =
            move |node| best.potential_column().get(node).map(|x| terms.cost.of(x)).into();
        answer.node_data.push(("potential", Box::new(potential)));
        answer.solution = Some(flows::solution_lines(self, flow));
        answer.draw(move || {
            let is_full = |&arc: &ArcId| {
                self.span(arc).capacity.is_some_and(|x| x.compare(flow(arc)).is_eq())
            };
            let arcs = (used.clone().filter(is_full).collect(), "full");
            flows::drawing(self, Some(Box::new(flow)), Marks { arcs, ..Marks::default() })
        });
        answer
    }

    fn list_flows<'a>(
        &'a self,
        flows: &'a Column<W>,
        best: Option<&'a Flow<W, W>>,
        answer: &mut Answer<'a>,
    ) {
        let flow = flows::amounts(self, flows);
        let row = move |arc| {
            let reduced = best.and_then(|best| best.reduced_cost(&self.network, arc));
            let (span, reduced) = (self.span(arc), reduced.map(|x| self.terms.cost.of(x)));
            let data = row![flow(arc), span.lower, Value::limit(span.capacity), span.cost, reduced];
            self.terms.arc_row(self.topology(), arc, data)
        };
        let headings = ["arc", "from", "to", "flow", "lower", "capacity", "cost", "reduced_cost"];
        answer.list("arcs", Table::new(&headings, self.topology().arcs(), row));
        answer.keep_exact(["arcs", "flow"], flows, 0..flows.len());
    }

    pub(super) fn describe_witness<'a>(&'a self, error: &'a FlowError<W>) -> Result<Answer<'a>> {
        match error {
            SolveError::Infeasible(set) => Ok(self.describe_stranded(set)),
            SolveError::Unbounded(path) if path.is_path() => {
                let start = path.arcs().next().map_or(0.into(), |arc| ends(self.topology(), arc).0);
                let mut answer = flows::describe_endless_path(self, start, path.arcs().collect());
                self.list_flows(path.flow_column(), None, &mut answer);
                Ok(answer)
            }
            SolveError::Unbounded(cycle) => Ok(self.describe_cycle(cycle)),
            other => Err(other.into()),
        }
    }

    fn describe_stranded(&self, set: &StrandedSet) -> Answer<'_> {
        let stranded = Stranded::measure(self, set.imbalance(), set.nodes().collect(), Vec::new());
        let is_surplus = stranded.is_whole_network(self) && set.imbalance() == Imbalance::Surplus;
        let mut answer = stranded.describe(self);
        let is_short = set.imbalance() == Imbalance::Shortage && !self.demand().is_zero();
        match self.goal {
            Goal::Supplies if !self.flags.source.is_empty() => {
                answer.note("Without --value, as much as can be is sent.")
            }
            Goal::Supplies if is_surplus => {
                answer.note("--allow-surplus leaves the rest where it is.")
            }
            Goal::Supplies if is_short => {
                answer.note("--deliver-most finds the cheapest flow that delivers the most.")
            }
            _ => {}
        }
        answer
    }

    fn describe_cycle<'a>(&'a self, cycle: &'a UnboundedCycle<W>) -> Answer<'a> {
        let mut answer = Answer::new(Status::Unbounded, "the cost can be made as low as you like.");
        let start = cycle.arcs().take(1).map(|arc| ends(self.topology(), arc).0);
        let stops = start.chain(cycle.arcs().map(|arc| ends(self.topology(), arc).1));
        let cost: Figure = cycle.arcs().filter_map(|arc| self.span(arc).cost).sum();
        answer.note(format!(
            "Each unit sent around {} saves {}, and no arc of that cycle has a capacity.",
            walk(stops.map(|node| self.terms.name(node))),
            -cost,
        ));
        answer.fact("cycle_cost", cost);
        answer.list("cycle", arc_table(self, cycle.arcs(), "cost").identified_by(0));
        answer.section("The cycle", arc_table(self, cycle.arcs(), "cost"));
        self.list_flows(cycle.flow_column(), None, &mut answer);
        answer.draw(move || {
            let arcs = (cycle.arcs().collect(), "negative cycle with no limit");
            flows::drawing(self, None, Marks { arcs, ..Marks::default() })
        });
        answer
    }
}

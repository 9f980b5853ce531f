//! The `mean-cycle` command: the cycle with the least weight per arc.

use arcwise_graph_core::{Direction, NodeId, SolveError};
use arcwise_shortest_paths::{
    MeanCycle, MeanCycleOutcome, Options, TopologicalOrder, least_mean_cycle_with,
};
use arcwise_verify::shortest_paths::check_mean_cycle;

use super::prelude::*;
use super::shared::graph::Graph;
use crate::answer::picture::{ArcRole, NodeRole, membership};

/// The cycle with the least mean weight
#[derive(Args)]
#[command(after_help = "\
Examples:
  arcwise mean-cycle shuttle.csv --output cycle.svg")]
pub(super) struct LeastMean {}

impl Question for LeastMean {
    const KIND: Kind = Kind::Graph;

    fn pose(self, request: &Request<'_>) -> Result<Box<dyn Case>> {
        let (graph, terms) = request.read(Self::KIND, &request.input.options())?.into_graph()?;
        with_each_type!(graph, |graph| Cycles(Graph { graph, terms: terms.into() }).into_case())
    }
}

struct Cycles<W>(Graph<W>);

impl<W: Quantity> Problem for Cycles<W> {
    type Outcome = MeanCycleOutcome<W>;
    without_lp!();

    fn scope(&self) -> Scope<'_> {
        self.0.scope()
    }

    fn solve(&mut self, limits: &Limits) -> Result<(Self::Outcome, &'static str)> {
        let options = Options::default().with_limits(limits.clone());
        Ok((least_mean_cycle_with(&self.0.graph, &options), "howard"))
    }

    fn restore(&self, saved: &Saved<'_>) -> Result<Self::Outcome> {
        let (file, Graph { graph, terms }) = (&self.0, &self.0);
        if saved.status()? != Status::Optimal {
            saved.require(Status::Infeasible)?;
            let order = TopologicalOrder::new(graph, terms.saved_nodes(saved, "order")?)?;
            return Ok(Err(SolveError::Infeasible(order)));
        }
        Ok(Ok(MeanCycle::new(graph, file.restore_cycle(saved)?, file.restore_potentials(saved)?)?))
    }

    fn check(&self, outcome: &Self::Outcome) -> Result<()> {
        Ok(check_mean_cycle(&self.0.graph, outcome)?)
    }

    fn describe<'a>(&'a self, outcome: &'a Self::Outcome) -> Result<Answer<'a>> {
        let (file, terms) = (&self.0, &self.0.terms);
        let best = match outcome {
            Ok(best) => best,
            Err(SolveError::Infeasible(order)) => return Ok(self.describe_order(order)),
            Err(other) => return Err(other.into()),
        };
        let (cycle, length) = (best.cycle(), terms.cost.of(best.cycle().length()));
        let headline = format!(
            "the cycle {} has the least mean, with {} and the length {length}.",
            walk(cycle.nodes().map(|node| terms.name(node))),
            counted(cycle.arcs().len(), "arc"),
        );
        let mut answer =
            Answer::optimal(headline, "Mean weight", length.shared_by(cycle.arcs().len()));
        if file.graph.direction() == Direction::Undirected {
            answer.note("Edges go both ways here, so any edge is a cycle, there and back.");
        }
        answer.fact("cycle_length", length);
        answer.fact("arc_count", cycle.arcs().len());
        answer.list("cycle", file.legs(cycle));
        answer.section("The cycle", file.legs(cycle));
        file.list_potentials(best.potential_column(), &mut answer);
        answer.draw(move || {
            let on_cycle = membership(file.graph.node_count(), cycle.nodes().map(NodeId::index));
            let node = move |node: NodeId| (NodeRole::Marked.only_if(on_cycle[node.index()]), None);
            file.drawing(&mut cycle.arcs(), (ArcRole::Marked, "least mean cycle"), Box::new(node))
        });
        Ok(answer)
    }
}

impl<W: Quantity> Cycles<W> {
    fn describe_order<'a>(&'a self, order: &'a TopologicalOrder) -> Answer<'a> {
        let mut answer = Answer::new(Status::Infeasible, "the graph has no cycle.");
        let names = order.nodes().map(|node| self.0.terms.name(node));
        answer.note(format!("Every arc leads forward in the order {}.", listed(names.clone())));
        answer.list("order", Table::list("node", names).identified_by(0));
        answer.draw(move || {
            let plain = Box::new(|_| (NodeRole::Plain, None));
            self.0.drawing(&mut std::iter::empty(), (ArcRole::Used, ""), plain)
        });
        answer
    }
}

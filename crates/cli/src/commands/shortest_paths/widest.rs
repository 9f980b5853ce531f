//! `shortest-paths --widest`: the path whose least weight is greatest.

use arcwise_graph_core::NodeId;
use arcwise_shortest_paths::{Options, RouteQuery, WidestOutcome, WidestPath, widest_path_with};
use arcwise_verify::shortest_paths::check_widest;

use super::{describe_witness, reachable_count, terminal_role};
use crate::answer::picture::{ArcRole, NodeRole, membership};
use crate::commands::prelude::*;
use crate::commands::shared::graph::Graph;

pub(super) struct Widest<W> {
    pub(super) file: Graph<W>,
    pub(super) query: RouteQuery,
}

impl<W: Quantity> Problem for Widest<W> {
    type Outcome = WidestOutcome<W>;
    without_lp!();

    fn scope(&self) -> Scope<'_> {
        self.file.scope()
    }

    fn solve(&mut self, limits: &Limits) -> Result<(Self::Outcome, &'static str)> {
        let options = Options::default().with_limits(limits.clone());
        Ok((widest_path_with(&self.file.graph, &self.query, &options), "dijkstra"))
    }

    fn restore(&self, saved: &Saved<'_>) -> Result<Self::Outcome> {
        let Graph { graph, terms } = &self.file;
        if saved.status()? != Status::Optimal {
            return self.file.restore_witness(saved).map(Err);
        }
        let stops = terms.saved_nodes(saved, "path")?;
        let start = stops.first().ok_or_else(|| Failure::rejected("the path has no nodes"))?;
        let arcs = saved.arcs("arcs", graph.arc_count())?;
        Ok(Ok(WidestPath::new(graph, *start, arcs, terms.saved_nodes(saved, "source_side")?)?))
    }

    fn check(&self, outcome: &Self::Outcome) -> Result<()> {
        Ok(check_widest(&self.file.graph, &self.query, outcome)?)
    }

    fn describe<'a>(&'a self, outcome: &'a Self::Outcome) -> Result<Answer<'a>> {
        let (file, sources, target) = (&self.file, self.query.sources(), self.query.target());
        let (path, terms) = match outcome {
            Ok(path) => (path, &file.terms),
            Err(error) => return describe_witness(file, error, sources, Some(target)),
        };
        let stops = path.nodes().map(|node| terms.name(node));
        let headline = format!("the widest path is {}.", walk(stops.clone()));
        let mut answer = Answer::optimal(headline, "Least weight", terms.cost.of(path.width()));
        let side = path.source_side().map(|node| terms.name(node));
        answer.note(format!(
            "No wider arc leads from {} to the other nodes.",
            named("node", side.clone())
        ));
        answer.fact("reached", reachable_count(file, sources));
        let legs = || {
            let legs = path.arcs().zip(path.nodes().zip(path.nodes().skip(1)));
            let row =
                |(arc, (from, to))| row![arc, terms.name(from), terms.name(to), file.weight(arc)];
            Table::new(&["arc", "from", "to", "weight"], legs, row).identified_by(0)
        };
        answer.list("path", Table::list("node", stops).identified_by(0));
        answer.list("arcs", legs());
        answer.list("source_side", Table::list("node", side));
        answer.sheet = Some("arcs");
        answer.section("The path", legs());
        answer.draw(move || {
            let inside = membership(file.graph.node_count(), path.source_side().map(NodeId::index));
            let node = move |node: NodeId| match terminal_role(node, sources, Some(target)) {
                NodeRole::Plain => (NodeRole::Marked.only_if(inside[node.index()]), None),
                role => (role, None),
            };
            let mut drawing =
                file.drawing(&mut path.arcs(), (ArcRole::Used, "widest path"), Box::new(node));
            drawing.legend.nodes.push((NodeRole::Marked, "source side"));
            drawing
        });
        Ok(answer)
    }
}

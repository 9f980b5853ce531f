//! `mst --root`: the cheapest or heaviest arborescence.

use arcwise_graph_core::{NodeId, SolveError};
use arcwise_mst::{
    Arborescence, ArborescenceOutcome, Options, Sense, UnreachedSet, arborescence_with,
};
use arcwise_verify::mst::check_arborescence;

use crate::answer::picture::{ArcRole, NodeRole, membership};
use crate::commands::prelude::*;
use crate::commands::shared::graph::Graph;

pub(super) struct Rooted<W> {
    pub(super) file: Graph<W>,
    pub(super) root: NodeId,
    pub(super) sense: Sense,
}

impl<W: Quantity> Problem for Rooted<W> {
    type Outcome = ArborescenceOutcome<W>;
    without_lp!();

    fn scope(&self) -> Scope<'_> {
        self.file.scope()
    }

    fn solve(&mut self, limits: &Limits) -> Result<(Self::Outcome, &'static str)> {
        let options = Options::default().with_sense(self.sense).with_limits(limits.clone());
        Ok((arborescence_with(&self.file.graph, self.root, &options), "tarjan"))
    }

    fn restore(&self, saved: &Saved<'_>) -> Result<Self::Outcome> {
        let Graph { graph, terms } = &self.file;
        if saved.status()? != Status::Optimal {
            saved.require(Status::Infeasible)?;
            let set = UnreachedSet::new(graph, terms.saved_nodes(saved, "unreached")?)?;
            return Ok(Err(SolveError::Infeasible(set)));
        }
        let entering = saved.rows("edges", &|row| {
            Ok((terms.saved_node(row.field("to")?)?, row.field("arc")?.arc(graph.arc_count())?))
        })?;
        let mut enclosing = vec![None; saved.items("sets")?.len()];
        let count = enclosing.len();
        let set = |row: &Saved<'_>, key| match row.field(key)?.parse::<usize>()? {
            number if (1..=count).contains(&number) => Ok(number - 1),
            number => Err(Failure::rejected(format!("there is no set {number}"))),
        };
        let read = |row: &Saved<'_>| {
            Ok((set(row, "set")?, row.optional("within").map(|_| set(row, "within")).transpose()?))
        };
        saved.rows("sets", &read)?.into_iter().for_each(|(set, outer)| enclosing[set] = outer);
        let duals = saved.column(["sets", "dual"], terms.cost, count, &|row| set(row, "set"))?;
        Ok(Ok(Arborescence::new(graph, entering, enclosing, duals)?))
    }

    fn check(&self, outcome: &Self::Outcome) -> Result<()> {
        Ok(check_arborescence(&self.file.graph, self.root, self.sense, outcome)?)
    }

    fn describe<'a>(&'a self, outcome: &'a Self::Outcome) -> Result<Answer<'a>> {
        let (file, terms) = (&self.file, &self.file.terms);
        let tree = match outcome {
            Ok(tree) => tree,
            Err(SolveError::Infeasible(set)) => return Ok(self.describe_unreached(set)),
            Err(other) => return Err(other.into()),
        };
        let (nodes, duals) = (file.graph.node_count(), tree.dual_column());
        let headline = format!(
            "a {} arborescence leads from {} to all nodes with {}.",
            if self.sense == Sense::Minimize { "minimum" } else { "maximum" },
            terms.name(self.root),
            counted(nodes - 1, "arc"),
        );
        let mut answer =
            Answer::optimal(headline, "Total weight", terms.cost.of(tree.total_weight()));
        answer.fact("edge_count", nodes - 1);
        let row = |(arc, from, to)| row![arc, terms.name(from), terms.name(to), file.weight(arc)];
        let arcs = || Table::new(&["arc", "from", "to", "weight"], tree.arcs(), row);
        answer.list("edges", arcs());
        answer.section("Arcs", arcs());
        let row = move |(set, (within, dual)): (usize, (Option<usize>, W))| {
            let node = (set < nodes).then(|| terms.name(set.into()));
            row![set + 1, node, within.map(|outer| outer + 1), terms.cost.of(dual)]
        };
        let sets = tree.enclosing_sets().zip(duals.iter()).enumerate();
        answer.list("sets", Table::new(&["set", "node", "within", "dual"], sets, row));
        answer.keep_exact(["sets", "dual"], duals, 0..duals.len());
        answer.draw(move || {
            let node = Box::new(|node| (NodeRole::Source.only_if(node == self.root), None));
            file.drawing(
                &mut tree.arcs().map(|(arc, ..)| arc),
                (ArcRole::Used, "in the tree"),
                node,
            )
        });
        Ok(answer)
    }
}

impl<W: Quantity> Rooted<W> {
    fn describe_unreached<'a>(&'a self, set: &'a UnreachedSet) -> Answer<'a> {
        let (file, terms) = (&self.file, &self.file.terms);
        let headline = format!("{} does not reach every node.", terms.name(self.root));
        let mut answer = Answer::new(Status::Infeasible, headline);
        let names = set.nodes().map(|node| terms.name(node));
        answer.note(format!(
            "No arc leads from the other nodes to {}.",
            named("node", names.clone())
        ));
        answer.list("unreached", Table::list("node", names));
        answer.draw(move || {
            let is_unreached = membership(file.graph.node_count(), set.nodes().map(NodeId::index));
            let node = move |node: NodeId| match is_unreached[node.index()] {
                true => (NodeRole::Faded, None),
                false => (NodeRole::Source.only_if(node == self.root), None),
            };
            file.drawing(&mut std::iter::empty(), (ArcRole::Used, ""), Box::new(node))
        });
        answer
    }
}

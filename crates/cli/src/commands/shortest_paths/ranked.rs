//! `shortest-paths --k-best` and `--ties`: paths without loops, in order of length.

use arcwise_graph_core::NodeId;
use arcwise_shortest_paths::{Options, Path, RankedOutcome, RankedPaths, RankedQuery, Solver};
use arcwise_verify::shortest_paths::check_ranked;

use super::{describe_witness, reachable_count, terminal_role};
use crate::answer::picture::{ArcLook, ArcRole, Drawing, membership};
use crate::commands::prelude::*;
use crate::commands::shared::graph::Graph;

pub(super) struct Ranked<W> {
    pub(super) file: Graph<W>,
    pub(super) query: RankedQuery,
    pub(super) sources: Vec<NodeId>,
}

impl<W: Quantity> Problem for Ranked<W> {
    type Outcome = RankedOutcome<W>;
    without_lp!();

    fn scope(&self) -> Scope<'_> {
        // A saved answer has a row for each arc of each path.
        let (scope, paths) = (self.file.scope(), self.query.count().unwrap_or(usize::MAX));
        Scope { size: scope.size.max(paths.saturating_mul(self.file.graph.node_count())), ..scope }
    }

    fn solve(&mut self, limits: &Limits) -> Result<(Self::Outcome, &'static str)> {
        let options = Options::default().with_limits(limits.clone());
        Ok((Solver::new(&self.file.graph).ranked_paths_with(&self.query, &options), "yen"))
    }

    fn restore(&self, saved: &Saved<'_>) -> Result<Self::Outcome> {
        let graph = &self.file.graph;
        if saved.status()? != Status::Optimal {
            return self.file.restore_witness(saved).map(Err);
        }
        let read = |row: &Saved<'_>| {
            Ok((row.field("rank")?.parse::<usize>()?, row.field("arc")?.arc(graph.arc_count())?))
        };
        let mut legs = saved.rows("arcs", &read)?.into_iter().peekable();
        let paths = (1..=saved.items("paths")?.len()).map(|number| {
            let arcs = std::iter::from_fn(|| Some(legs.next_if(|&(rank, _)| rank == number)?.1));
            Path::new(graph, self.query.source(), arcs)
        });
        let paths = paths.collect::<Result<_, _>>()?;
        Ok(Ok(RankedPaths::new(graph, paths, self.file.restore_potentials(saved)?)?))
    }

    fn check(&self, outcome: &Self::Outcome) -> Result<()> {
        Ok(check_ranked(&self.file.graph, &self.query, outcome)?)
    }

    fn describe<'a>(&'a self, outcome: &'a Self::Outcome) -> Result<Answer<'a>> {
        let (file, terms, target) = (&self.file, &self.file.terms, self.query.target());
        let ranked = match outcome {
            Ok(ranked) => ranked,
            Err(error) => return describe_witness(file, error, &self.sources, Some(target)),
        };
        let paths = ranked.paths();
        let ends = format!("from {} to {}", terms.name(self.query.source()), terms.name(target));
        let count = counted(paths.len(), "path");
        let headline = match (self.query.count() == Some(paths.len()), self.query.is_ties_only()) {
            (true, false) => format!("{count} without loops {ends}, and no other is shorter."),
            (false, false) => format!("{count} without loops {ends}, and there is no other."),
            (true, true) => format!("{count} of the least length {ends}, and there may be more."),
            (false, true) => format!("{count} of the least length {ends}, and there is no other."),
        };
        let total = terms.cost.of(ranked.total_length());
        let mut answer = Answer::optimal(headline, "Sum of the lengths", total);
        answer.fact("reached", reachable_count(file, &self.sources));
        answer.fact("path_count", paths.len());

        let numbered = || (1_usize..).zip(paths);
        let row = |(rank, path): (usize, &Path<W>)| {
            let stops = Vec::from_iter(path.nodes().map(|node| terms.name(node).to_string()));
            row![rank, terms.cost.of(path.length()), path.arcs().len(), stops.join(" -> ")]
        };
        let table = Table::new(&["rank", "length", "arc_count", "path"], numbered(), row);
        answer.list("paths", table.identified_by(0));
        // A report cuts long cells, and all paths have the same ends.
        let row = |(rank, path): (usize, &Path<W>)| {
            let inner = path.nodes().take(path.arcs().len()).skip(1);
            let stops = Vec::from_iter(inner.map(|node| terms.name(node).to_string()));
            let stops = (!stops.is_empty()).then(|| stops.join(", "));
            row![rank, terms.cost.of(path.length()), path.arcs().len(), stops]
        };
        answer.section("Paths", Table::new(&["rank", "length", "arcs", "via"], numbered(), row));
        let legs = numbered().flat_map(|(rank, path)| path.arcs().map(move |arc| (rank, arc)));
        let table = Table::new(&["rank", "arc"], legs.clone(), |(rank, arc)| row![rank, arc]);
        answer.list("arcs", table.identified_by(0));
        file.list_potentials(ranked.potential_column(), &mut answer);
        answer.draw(move || {
            let node =
                Box::new(move |node| (terminal_role(node, &self.sources, Some(target)), None));
            let mut arcs = legs.clone().map(|(_, arc)| arc);
            let mut drawing = file.drawing(&mut arcs, (ArcRole::Used, "later paths"), node);
            drawing.legend.arcs.insert(0, (ArcRole::Marked, "first path"));
            let first = paths.iter().take(1).flat_map(Path::arcs).map(|arc| arc.index());
            let (is_first, look) = (membership(file.graph.arc_count(), first), drawing.arc);
            let arc = Box::new(move |arc| match look(arc) {
                look if is_first[arc.index()] => ArcLook { role: ArcRole::Marked, ..look },
                look => look,
            });
            Drawing { arc, ..drawing }
        });
        Ok(answer)
    }
}

//! What the commands on weighted graphs share: paths, negative cycles and drawings.

use arcwise_graph_core::paths::{NegativeCycle, Path, PathError, ReachableSet};
use arcwise_graph_core::{ArcId, Direction, NodeId, SolveError, WeightedGraph};
use arcwise_shortest_paths::Solver;

use super::terms::{Scope, Terms};
use crate::answer::picture::{ArcLook, ArcRole, Drawing, Legend, NodeRole, membership};
use crate::answer::{Answer, Figure, Quantity, Status, Table, row};
use crate::failure::{Failure, Result};
use crate::input::Saved;
use crate::text::{counted, walk};

/// The name of the method that `solver` last used.
pub(crate) fn method<W: Quantity>(solver: &Solver<'_, W>) -> &'static str {
    solver.last_algorithm().unwrap_or_default().name()
}

/// A weighted graph in the terms of its file.
pub(crate) struct Graph<W> {
    pub(crate) graph: WeightedGraph<W>,
    pub(crate) terms: Terms,
}

impl<W: Quantity> Graph<W> {
    pub(crate) fn scope(&self) -> Scope<'_> {
        self.terms.scope(self.graph.topology())
    }

    pub(crate) fn weight(&self, arc: ArcId) -> Figure {
        self.terms.cost.of(self.graph.weight(arc).unwrap_or_default())
    }

    /// A row for each arc of `path`, with the distance gone at its end.
    pub(crate) fn legs<'a>(&'a self, path: &'a Path<W>) -> Table<'a> {
        let legs = path.arcs().zip(path.nodes().zip(path.nodes().skip(1)));
        let legs = legs.scan(Figure::ZERO, |distance, (arc, ends)| {
            *distance = *distance + self.weight(arc);
            Some((arc, ends, *distance))
        });
        let headings = ["arc", "from", "to", "weight", "distance"];
        let table = Table::new(&headings, legs, |(arc, (from, to), distance)| {
            row![arc, self.terms.name(from), self.terms.name(to), self.weight(arc), distance]
        });
        table.identified_by(0)
    }

    pub(crate) fn describe_cycle<'a>(&'a self, cycle: &'a NegativeCycle<W>) -> Answer<'a> {
        let (path, length) = (cycle.path(), self.terms.cost.of(cycle.path().length()));
        let mut answer =
            Answer::new(Status::Unbounded, "a negative cycle makes paths shorter without end.");
        answer.note(format!(
            "The cycle {} has {} and the length {length}, so every turn around it is a gain.",
            walk(path.nodes().map(|node| self.terms.name(node))),
            counted(path.arcs().len(), "arc"),
        ));
        if self.graph.direction() == Direction::Undirected {
            answer.note("Edges go both ways here, so any negative edge is such a cycle.");
        }
        answer.fact("cycle_length", length);
        answer.list("cycle", self.legs(path));
        answer.section("The cycle", self.legs(path));
        answer.draw(move || {
            let on_cycle = membership(self.graph.node_count(), path.nodes().map(NodeId::index));
            let role = move |node: NodeId| NodeRole::Marked.only_if(on_cycle[node.index()]);
            let marked = (ArcRole::Marked, "negative cycle");
            self.drawing(&mut path.arcs(), marked, Box::new(move |node| (role(node), None)))
        });
        answer
    }

    /// The path that starts at `start` and follows the arcs of a saved list.
    pub(crate) fn restore_path(
        &self,
        saved: &Saved<'_>,
        key: &str,
        start: NodeId,
    ) -> Result<Path<W>> {
        let arcs = saved.arcs(key, self.graph.arc_count())?;
        Ok(Path::new(&self.graph, start, arcs)?)
    }

    /// The reachable set or negative cycle of a saved answer that is not optimal.
    pub(crate) fn restore_witness(&self, saved: &Saved<'_>) -> Result<PathError<W>> {
        if saved.status()? == Status::Infeasible {
            let set = ReachableSet::new(&self.graph, self.terms.saved_nodes(saved, "reachable")?);
            return Ok(SolveError::Infeasible(set?));
        }
        let starts = saved.rows("cycle", &|leg| self.terms.saved_node(leg.field("from")?))?;
        let start = starts.first().ok_or_else(|| Failure::rejected("the cycle has no arcs"))?;
        Ok(SolveError::Unbounded(NegativeCycle::new(self.restore_path(saved, "cycle", *start)?)))
    }

    /// The graph with the `chosen` arcs in a role, and each node's role and distance.
    pub(crate) fn drawing<'a>(
        &'a self,
        chosen: &mut dyn Iterator<Item = ArcId>,
        (role, meaning): (ArcRole, &'static str),
        node: Box<dyn Fn(NodeId) -> (NodeRole, Option<Figure>) + 'a>,
    ) -> Drawing<'a> {
        let is_chosen = membership(self.graph.arc_count(), chosen.map(ArcId::index));
        Drawing {
            node_count: self.graph.node_count(),
            arc_count: self.graph.arc_count(),
            node: Box::new(move |id| {
                let (role, distance) = node(id);
                self.terms.look(id, role, distance.map(|x| x.to_string()).unwrap_or_default())
            }),
            arc: Box::new(move |arc| ArcLook {
                directed: self.graph.direction() == Direction::Directed,
                label: self.weight(arc).to_string(),
                role: if is_chosen[arc.index()] { role } else { ArcRole::Idle },
                ..ArcLook::of(self.graph.topology(), arc)
            }),
            legend: Legend {
                nodes: vec![
                    (NodeRole::Source, "source"),
                    (NodeRole::Sink, "target"),
                    (NodeRole::Faded, "out of reach"),
                ],
                arcs: vec![(role, meaning)],
                labels: "weight",
            },
        }
    }
}

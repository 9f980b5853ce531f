//! What the commands on weighted graphs share: paths, negative cycles and drawings.

use std::cmp::Ordering;
use std::collections::HashMap;

use arcwise_graph_core::paths::{NegativeCycle, Path, PathError, ReachableSet};
use arcwise_graph_core::{ArcId, Column, Direction, NodeId, SolveError, WeightedGraph};
use arcwise_io::Solution;
use arcwise_shortest_paths::Solver;

use super::foreign::unknown_line;
use super::terms::{Scope, Terms};
use crate::answer::picture::{ArcLook, ArcRole, Drawing, Legend, NodeLook, NodeRole, membership};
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

    /// The arc that each line of a `.sol` puts a unit on, with its ends in the line's order. Of
    /// parallel arcs a line means the `best`. Edges may be named either way.
    pub(crate) fn foreign_arcs(
        &self,
        solution: &Solution,
        direction: Direction,
        best: Ordering,
    ) -> Result<Vec<(ArcId, (NodeId, NodeId))>> {
        let key = |(a, b): (NodeId, NodeId)| {
            if direction == Direction::Directed || a < b { (a, b) } else { (b, a) }
        };
        let mut arcs = HashMap::new();
        for (arc, ends) in self.graph.topology().arcs().zip(self.graph.topology().all_ends()) {
            let known = arcs.entry(key(ends)).or_insert(arc);
            if self.weight(arc).compare(self.weight(*known)) == best {
                *known = arc;
            }
        }
        let used = solution.flows().filter(|line| !Figure::from(line.amount()).is_zero());
        used.map(|line| {
            if !Figure::from(line.amount()).is_written_as("1") {
                return Err(Failure::rejected(format!(
                    "line {}: the flow must be 0 or 1",
                    line.line()
                )));
            }
            let ends = self.terms.numbered(line.tail()).zip(self.terms.numbered(line.head()));
            ends.and_then(|ends| Some((*arcs.get(&key(ends))?, ends)))
                .ok_or_else(|| unknown_line(&line))
        })
        .collect()
    }

    /// The reachable set or negative cycle of a saved answer that is not optimal.
    pub(crate) fn restore_witness(&self, saved: &Saved<'_>) -> Result<PathError<W>> {
        if saved.status()? == Status::Infeasible {
            let set = ReachableSet::new(&self.graph, self.terms.saved_nodes(saved, "reachable")?);
            return Ok(SolveError::Infeasible(set?));
        }
        Ok(SolveError::Unbounded(NegativeCycle::new(self.restore_cycle(saved)?)))
    }

    pub(crate) fn restore_cycle(&self, saved: &Saved<'_>) -> Result<Path<W>> {
        let starts = saved.rows("cycle", &|leg| self.terms.saved_node(leg.field("from")?))?;
        let start = starts.first().ok_or_else(|| Failure::rejected("the cycle has no arcs"))?;
        self.restore_path(saved, "cycle", *start)
    }

    /// Adds a potential for each node to an answer.
    pub(crate) fn list_potentials<'a>(
        &'a self,
        potentials: &'a Column<W>,
        answer: &mut Answer<'a>,
    ) {
        let row = |(node, x): (usize, W)| row![self.terms.name(node.into()), self.terms.cost.of(x)];
        let table = Table::new(&["node", "potential"], potentials.iter().enumerate(), row);
        answer.list("potentials", table);
        answer.keep_exact(["potentials", "potential"], potentials, 0..potentials.len());
    }

    /// Undoes [`list_potentials`](Self::list_potentials).
    pub(crate) fn restore_potentials(&self, saved: &Saved<'_>) -> Result<Column<W>> {
        let position = |row: &Saved<'_>| Ok(self.terms.saved_node(row.field("node")?)?.index());
        saved.column(
            ["potentials", "potential"],
            self.terms.cost,
            self.graph.node_count(),
            &position,
        )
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
            directed: self.graph.direction() == Direction::Directed,
            node: Box::new(move |id| {
                let (role, distance) = node(id);
                let look =
                    self.terms.look(id, role, distance.map(|x| x.to_string()).unwrap_or_default());
                NodeLook { data: vec![("distance", distance.into())], ..look }
            }),
            arc: Box::new(move |arc| ArcLook {
                directed: self.graph.direction() == Direction::Directed,
                label: self.weight(arc).to_string(),
                data: vec![("weight", self.weight(arc).into())],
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

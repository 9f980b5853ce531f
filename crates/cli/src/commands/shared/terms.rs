//! A file's own names and units, and errors put in those terms.

use arcwise_graph_core::{ArcId, NodeId, Place, Topology};
use arcwise_io::{Name, Names};
use arcwise_verify::lp::Program;

use crate::answer::picture::{NodeLook, NodeRole, ends};
use crate::answer::{Figure, Row, Unit, Value, joined, row};
use crate::failure::{Exit, Failure, Result};
use crate::input::{Field, Saved};
use crate::text::shortened;

/// The two sides of a cost table. A network's nodes are on the first.
pub(crate) const ROWS: usize = 0;
pub(crate) const COLUMNS: usize = 1;

pub(crate) struct Terms {
    file: arcwise_io::Terms,
    pub(crate) cost: Unit,
    pub(crate) amount: Unit,
}

impl From<arcwise_io::Terms> for Terms {
    fn from(file: arcwise_io::Terms) -> Self {
        Self { cost: Unit(file.cost_places()), amount: Unit(file.amount_places()), file }
    }
}

impl Terms {
    pub(crate) fn names(&self, side: usize) -> &Names {
        if side == ROWS { self.file.names() } else { self.file.column_names() }
    }

    /// The name of a row or column.
    #[inline(never)]
    pub(crate) fn line(&self, side: usize, at: usize) -> Value<'_> {
        match self.names(side).get(at) {
            Some(Name::Number(number)) => Figure::whole(number.into()).into(),
            Some(Name::Text(text)) => text.into(),
            None => Value::Absent,
        }
    }

    pub(crate) fn name(&self, node: NodeId) -> Value<'_> {
        self.line(ROWS, node.index())
    }

    /// A node's id in DIMACS files: its own number, or else its place among the names, from 1.
    pub(crate) fn number(&self, node: NodeId) -> Value<'_> {
        let is_numbered = matches!(self.name(node), Value::Number(_));
        if is_numbered { self.name(node) } else { (node.index() + 1).into() }
    }

    /// Whether rows and columns have numbers that tell them apart, as in a DIMACS file.
    fn is_numbered_apart(&self) -> bool {
        let [row, column] = [ROWS, COLUMNS].map(|side| self.names(side).get(0));
        matches!([row, column], [Some(Name::Number(_)), Some(Name::Number(first))]
            if self.names(ROWS).position(&first.to_string()).is_none())
    }

    /// The ids of a route's ends in DIMACS files: their own numbers if they can be told apart, and
    /// else their places, with the columns after the rows.
    pub(crate) fn route_numbers(&self, row: usize, column: usize) -> [Value<'_>; 2] {
        if self.is_numbered_apart() {
            return [self.line(ROWS, row), self.line(COLUMNS, column)];
        }
        [row + 1, self.names(ROWS).len() + column + 1].map(Value::from)
    }

    /// Undoes [`route_numbers`](Self::route_numbers), and takes names too.
    pub(crate) fn numbered_route(&self, ids: [&str; 2]) -> Option<(usize, usize)> {
        let line = |side: usize, first: usize| match ids[side].parse::<usize>() {
            Ok(id) if !self.is_numbered_apart() => {
                id.checked_sub(first).filter(|&at| at < self.names(side).len())
            }
            _ => self.names(side).position(ids[side]),
        };
        line(ROWS, 1).zip(line(COLUMNS, self.names(ROWS).len() + 1))
    }

    /// Undoes [`number`](Self::number), and takes a name too.
    pub(crate) fn numbered(&self, id: &str) -> Option<NodeId> {
        let has_id = |&node: &NodeId| self.number(node).to_string() == id;
        let place = id.parse::<usize>().ok().filter(|at| (1..=self.names(ROWS).len()).contains(at));
        let by_place = place.map(|place| NodeId::new(place - 1)).filter(has_id);
        by_place.or_else(|| self.names(ROWS).position(id).map(NodeId::new))
    }

    /// An arc's number and the names of its ends, then `rest`.
    #[inline(never)]
    pub(crate) fn arc_row<'a>(&'a self, topology: &Topology, arc: ArcId, rest: Row<'a>) -> Row<'a> {
        let (tail, head) = ends(topology, arc);
        joined(row![arc, self.name(tail), self.name(head)], rest)
    }

    pub(crate) fn look(&self, node: NodeId, role: NodeRole, detail: String) -> NodeLook {
        let position = self.file.position(node.index()).map(<[f64; 2]>::from);
        NodeLook { name: self.name(node).to_string(), detail, role, position, data: Vec::new() }
    }

    /// The row or column that was given to `flag`.
    pub(crate) fn find_line(&self, flag: &str, side: usize, name: &str) -> Result<usize> {
        self.names(side).find(name).map_err(|unknown| Failure::input(format!("{flag}: {unknown}")))
    }

    pub(crate) fn find(&self, flag: &str, name: &str) -> Result<NodeId> {
        self.find_line(flag, ROWS, name).map(NodeId::new)
    }

    pub(crate) fn saved_line(&self, side: usize, name: Field<'_>) -> Result<usize> {
        let name = name.text()?;
        let unknown = || {
            Failure::rejected(format!("the problem has nothing called {:?}", shortened(&name, 60)))
        };
        self.names(side).position(&name).ok_or_else(unknown)
    }

    pub(crate) fn saved_node(&self, name: Field<'_>) -> Result<NodeId> {
        self.saved_line(ROWS, name).map(NodeId::new)
    }

    pub(crate) fn saved_nodes(&self, saved: &Saved<'_>, key: &str) -> Result<Vec<NodeId>> {
        saved.items(key)?.into_iter().map(|name| self.saved_node(name)).collect()
    }

    /// The unit of a cost times an amount.
    pub(crate) fn total(&self) -> Unit {
        Unit(self.cost.0 + self.amount.0)
    }
}

/// What it takes to state a library's faults and linear programs in the file's terms.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    pub(crate) terms: &'a Terms,
    /// A cost table has none.
    pub(crate) topology: Option<&'a Topology>,
    /// The number of nodes and arcs, or of rows, columns and routes.
    pub(crate) size: usize,
}

impl Terms {
    pub(crate) fn scope<'a>(&'a self, topology: impl Into<Option<&'a Topology>>) -> Scope<'a> {
        let (topology, lines) =
            (topology.into(), self.names(ROWS).len() + self.names(COLUMNS).len());
        Scope { terms: self, topology, size: lines + topology.map_or(0, Topology::arc_count) }
    }
}

impl Scope<'_> {
    /// Names the place of a fault that has one.
    pub(crate) fn locate(self, fault: Failure) -> Failure {
        let (Self { terms, topology, .. }, detail) = (self, fault.message.as_str());
        let Some(place) = &fault.place else { return fault };
        let place = match *place {
            Place::Node(node) => format!("node {}", terms.name(node)),
            Place::Arc(arc) => {
                let ends = topology.and_then(|topology| topology.ends_at(arc));
                let ends = ends.map(|(a, b)| format!(" ({} -> {})", terms.name(a), terms.name(b)));
                let line = terms.file.line_of(arc).map(|line| format!(" on line {line}"));
                format!(
                    "arc {}{}{}",
                    arc.index() + 1,
                    ends.unwrap_or_default(),
                    line.unwrap_or_default()
                )
            }
            Place::Row(row) => format!("row {}", terms.line(ROWS, row)),
            Place::Column(column) => format!("column {}", terms.line(COLUMNS, column)),
            Place::Cell(row, at) => {
                format!("row {}, column {}", terms.line(ROWS, row), terms.line(COLUMNS, at))
            }
            _ => String::new(),
        };
        let mut text = if place.is_empty() { detail.into() } else { format!("{place}: {detail}") };
        // Solvers and checkers speak in the scaled numbers.
        let scaled = [("costs", terms.cost), ("amounts", terms.amount)].into_iter();
        let scaled =
            scaled.filter(|(_, unit)| unit.0 > 0 && detail.contains(|c: char| c.is_ascii_digit()));
        text.extend(
            scaled.map(|(what, unit)| format!("; {what} are counted in steps of {}", unit.of(1))),
        );
        Failure::new(fault.exit, text)
    }

    /// A linear program with the file's names and units.
    pub(crate) fn export(self, program: Result<Program>) -> Result<Program> {
        let terms = self.terms;
        let program = program.map_err(|fault| match fault.exit {
            Exit::BadUsage => fault,
            _ => Failure::input(self.locate(fault).message),
        })?;
        Ok(program.with_decimals(terms.cost.0, terms.amount.0).with_names(|place| match place {
            Place::Node(node) => Some(format!("node_{}", terms.name(node))),
            Place::Arc(arc) => Some(format!("arc_{}", arc.index() + 1)),
            Place::Row(row) => Some(format!("from_{}", terms.line(ROWS, row))),
            Place::Column(column) => Some(format!("to_{}", terms.line(COLUMNS, column))),
            Place::Cell(row, at) => {
                Some(format!("x_{}_{}", terms.line(ROWS, row), terms.line(COLUMNS, at)))
            }
            _ => None,
        }))
    }
}

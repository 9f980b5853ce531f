//! What the commands on cost tables share: point clouds, names, prices and pictures.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::rc::Rc;

use arcwise_graph_core::transport::{Clouds, Costs, Form, Route, Sense};
use arcwise_graph_core::{ArcId, Column, NodeId, Number};
use arcwise_io::{Decimal, Solution};

use super::foreign::unknown_line;
use super::terms::{COLUMNS, ROWS, Scope, Terms};
use crate::answer::picture::{
    ArcLook, ArcRole, Drawing, Grid, GridLine, Legend, NodeLook, NodeRole, membership,
};
use crate::answer::{Answer, Figure, Quantity, Row, Table, Unit, Value, joined, row};
use crate::failure::Result;
use crate::input::Saved;

/// The types that the cells of a cost table are read in.
pub(crate) trait Element: Number<Wide: Quantity> {
    fn narrowed(wide: Self::Wide) -> Option<Self>;
}

macro_rules! elements {
    ($($type:ty),*) => {$(
        impl Element for $type {
            fn narrowed(wide: Self::Wide) -> Option<Self> {
                Self::try_from(wide).ok()
            }
        }
    )*};
}

elements!(i32, i64, f64);

/// [`Costs`] of any element type.
pub(crate) trait AnyCosts {
    fn figure(&self, route: Route, unit: Unit) -> Option<Figure>;
    fn locate(&self, route: Route) -> Option<(Route, usize, usize)>;
    /// The open routes from `row`, each with its column.
    fn routes_from(&self, row: usize) -> Vec<(Route, usize)>;
    /// How many routes there are, if they are a list.
    fn listed(&self) -> Option<usize>;
    /// The lines, if they are points in the plane, which a map shows better than a grid.
    fn plane(&self) -> Option<&Clouds>;
}

impl<C: Number> AnyCosts for Costs<'_, C> {
    fn figure(&self, route: Route, unit: Unit) -> Option<Figure> {
        self.cost(route).map(|cost| unit.of(cost))
    }

    fn locate(&self, route: Route) -> Option<(Route, usize, usize)> {
        self.locate(route)
    }

    fn routes_from(&self, row: usize) -> Vec<(Route, usize)> {
        self.routes_from(row).map(|(route, column, _)| (route, column)).collect()
    }

    fn listed(&self) -> Option<usize> {
        if let Form::Sparse(count) = self.form() { Some(count) } else { None }
    }

    fn plane(&self) -> Option<&Clouds> {
        let Form::Points(clouds) = self.form() else { return None };
        (clouds.axes().len() == 2).then_some(clouds)
    }
}

/// A cost table with its names.
#[derive(Clone, Copy)]
pub(crate) struct Sheet<'a> {
    pub(crate) costs: &'a dyn AnyCosts,
    pub(crate) terms: &'a Terms,
}

/// A route in use, with what it carries.
#[derive(Clone, Copy)]
pub(crate) struct Used {
    pub(crate) row: usize,
    pub(crate) column: usize,
    pub(crate) route: Route,
    pub(crate) amount: Figure,
}

/// How a picture shows the rows, then the columns: a detail for each, and which are marked.
pub(crate) struct Margins<'a> {
    pub(crate) detail: Box<dyn Fn(usize, usize) -> String + 'a>,
    pub(crate) marked: [&'a [usize]; 2],
    pub(crate) caption: &'static str,
}

impl<'a> Sheet<'a> {
    pub(crate) fn scope(self) -> Scope<'a> {
        let (scope, [rows, columns]) =
            (self.terms.scope(None), [ROWS, COLUMNS].map(|side| self.terms.names(side).len()));
        Scope {
            size: scope
                .size
                .saturating_add(self.costs.listed().unwrap_or(rows.saturating_mul(columns))),
            ..scope
        }
    }

    pub(crate) fn cost(self, route: impl Into<Route>) -> Option<Figure> {
        self.costs.figure(route.into(), self.terms.cost)
    }

    /// The names of some rows or columns.
    pub(crate) fn names(
        self,
        side: usize,
        lines: &'a [usize],
    ) -> impl Iterator<Item = Value<'a>> + Clone + 'a {
        lines.iter().map(move |&line| self.terms.line(side, line))
    }

    /// The lines that a saved list names.
    pub(crate) fn saved_lines(
        self,
        saved: &Saved<'_>,
        key: &str,
        side: usize,
    ) -> Result<Vec<usize>> {
        saved.items(key)?.into_iter().map(|name| self.terms.saved_line(side, name)).collect()
    }

    /// A field of the saved list of all rows or all columns.
    pub(crate) fn saved_column<W: Quantity>(
        self,
        saved: &Saved<'_>,
        side: usize,
        field: [&str; 2],
        unit: Unit,
    ) -> Result<Column<W>> {
        let position = |row: &Saved<'_>| self.terms.saved_line(side, row.field("name")?);
        saved.column(field, unit, self.terms.names(side).len(), &position)
    }

    fn route_row(self, route: Route, rest: Row<'a>) -> Row<'a> {
        let (route, from, to) = self.costs.locate(route).unwrap_or((route, 0, 0));
        let mut cells = row![self.terms.line(ROWS, from), self.terms.line(COLUMNS, to)];
        if let Route::Listed(at) = route {
            cells.push((at + 1).into());
        }
        joined(cells, rest)
    }

    /// A table with a row for each route: its ends, its number if the file lists routes, and more.
    pub(crate) fn route_table<T>(
        self,
        headings: &[&'static str],
        routes: impl Iterator<Item = (Route, T)> + Clone + 'a,
        rest: impl Fn(Route, T) -> Row<'a> + Clone + 'a,
    ) -> Table<'a> {
        let identity = &["from", "to", "route"][..2 + usize::from(self.costs.listed().is_some())];
        let row = move |(route, item)| self.route_row(route, rest(route, item));
        Table::new(&[identity, headings].concat(), routes, row).identified_by(identity.len())
    }

    /// The routes of a saved list in the order that answers keep, each with its row in the list.
    pub(crate) fn saved_routes(self, saved: &Saved<'_>, key: &str) -> Result<Vec<(Route, usize)>> {
        let read = |entry: &Saved<'_>| {
            let row = self.terms.saved_line(ROWS, entry.field("from")?)?;
            let column = self.terms.saved_line(COLUMNS, entry.field("to")?)?;
            let listed = entry.optional("route").map(|at| at.arc(usize::MAX)).transpose()?;
            Ok((
                row,
                column,
                listed.map_or(Route::Cell(row, column), |at| Route::Listed(at.index())),
            ))
        };
        let mut routes: Vec<_> = saved.rows(key, &read)?.into_iter().zip(0..).collect();
        routes.sort_unstable();
        Ok(routes.into_iter().map(|((.., route), at)| (route, at)).collect())
    }

    /// What another solver's lines put on each route, in the order that answers keep. Of parallel
    /// routes a line is taken to mean the best.
    pub(crate) fn foreign_routes(self, solution: &Solution, sense: Sense) -> Result<Vec<Used>> {
        let mut used = BTreeMap::new();
        for line in solution.flows().filter(|line| line.amount() != Decimal::default()) {
            let ends = self.terms.numbered_route([line.tail(), line.head()]);
            let (row, column) = ends.ok_or_else(|| unknown_line(&line))?;
            let better = if sense == Sense::Maximize { Ordering::Greater } else { Ordering::Less };
            let cost = |route| self.cost(route).unwrap_or(Figure::ZERO);
            let routes = self.costs.routes_from(row).into_iter().filter(|route| route.1 == column);
            let best =
                routes.reduce(|a, b| if cost(b.0).compare(cost(a.0)) == better { b } else { a });
            let (route, amount) = (best.ok_or_else(|| unknown_line(&line))?.0, Figure::ZERO);
            let entry = used.entry((row, column)).or_insert(Used { row, column, route, amount });
            entry.amount = entry.amount + line.amount().into();
        }
        Ok(used.into_values().collect())
    }

    /// Makes the prices of the rows and columns an attribute of the drawing's nodes.
    pub(crate) fn add_prices<W: Quantity>(
        self,
        answer: &mut Answer<'a>,
        [rows, columns]: [&'a Column<W>; 2],
    ) {
        let price = move |node: usize| rows.get(node).or_else(|| columns.get(node - rows.len()));
        answer.node_data.push((
            "price",
            Box::new(move |node| price(node).map(|x| self.terms.cost.of(x)).into()),
        ));
    }

    /// Adds the DIMACS lines and the pictures of the `used` routes to an answer.
    pub(crate) fn illustrate(self, answer: &mut Answer<'a>, used: Vec<Used>, margins: Margins<'a>) {
        let used = used.into_iter();
        let line = move |used: Used| {
            let [from, to] = self.terms.route_numbers(used.row, used.column);
            row![from, to, used.amount]
        };
        answer.solution = Some(('f', Table::new(&[], used.clone(), line)));
        let caption = margins.caption;
        let lines = Rc::new(move || {
            [ROWS, COLUMNS].map(|side| {
                let len = self.terms.names(side).len();
                let is_marked = membership(len, margins.marked[side].iter().copied());
                let line = |(at, marked)| GridLine {
                    marked,
                    ..GridLine::new(self.terms.line(side, at), (margins.detail)(side, at))
                };
                is_marked.into_iter().enumerate().map(line).collect::<Vec<_>>()
            })
        });
        if self.costs.plane().is_none() {
            let (lines, used) = (lines.clone(), used.clone());
            answer.grid = Some(Box::new(move || {
                let [rows, columns] = lines();
                let shaded =
                    Box::new(used.clone().map(|used| (used.row, used.column, used.amount)));
                let corner = Box::new(move |row, column| Value::from(self.cost((row, column))));
                Grid { rows, columns, shaded, corner: Some(corner), caption }
            }));
        }
        answer.draw(move || self.drawing(lines(), used.clone().collect()));
    }

    fn drawing(self, lines: [Vec<GridLine>; 2], used: Vec<Used>) -> Drawing<'a> {
        let (rows, arc_count) = (lines[ROWS].len(), used.len());
        let node_count = rows + lines[COLUMNS].len();
        let node = move |node: NodeId| {
            let (side, at) =
                node.index().checked_sub(rows).map_or((ROWS, node.index()), |at| (COLUMNS, at));
            let GridLine { name, detail, marked } = lines[side][at].clone();
            let role =
                if marked { NodeRole::Marked } else { [NodeRole::Source, NodeRole::Sink][side] };
            let position = self.costs.plane().and_then(|clouds| {
                let mut axes = clouds.axes().map(|(sources, sinks)| [sources, sinks][side][at]);
                axes.next().zip(axes.next()).map(<[f64; 2]>::from)
            });
            NodeLook { name, detail, role, position, data: vec![("bipartite", side.into())] }
        };
        let arc = move |arc: ArcId| {
            let Used { row, column, route, amount } = used[arc.index()];
            ArcLook {
                label: format!("{amount} at {}", Value::from(self.cost(route))),
                role: ArcRole::Used,
                amount: Some(amount.to_f64()),
                data: vec![("flow", amount.into()), ("cost", self.cost(route).into())],
                ..ArcLook::between(row.into(), (rows + column).into())
            }
        };
        let nodes = vec![
            (NodeRole::Source, "source"),
            (NodeRole::Sink, "destination"),
            (NodeRole::Marked, "short"),
        ];
        let legend =
            Legend { nodes, arcs: vec![(ArcRole::Used, "route in use")], labels: "amount at cost" };

        Drawing {
            node_count,
            arc_count,
            directed: true,
            node: Box::new(node),
            arc: Box::new(arc),
            legend,
        }
    }
}

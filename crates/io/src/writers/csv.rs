//! Writes edge lists, with the nodes that need a row in columns of their own, and tableaus.

use std::fmt::Display;
use std::io::{self, Write};

use crate::decimal::Value;
use crate::error::Result;
use crate::model::{Arc, ArcList, Cells, CostTable, Role};
use crate::table::{TABLEAU_CORNER, is_tableau_word, needs_apostrophe};
use crate::{Kind, Name};

/// It quotes a `#`, which could otherwise start a comment.
struct Sheet<W: Write>(csv::Writer<W>);

impl<W: Write> Sheet<W> {
    fn new(out: W) -> Self {
        Self(csv::WriterBuilder::new().comment(Some(b'#')).from_writer(out))
    }

    fn row(&mut self, cells: impl IntoIterator<Item = String>) -> Result<()> {
        Ok(self.0.write_record(cells).map_err(io::Error::from)?)
    }
}

/// A name that a spreadsheet shows and does not run, and that reads back as a name.
fn text(name: Name<'_>, in_tableau: bool) -> String {
    let Name::Text(name) = name else { return name.to_string() };
    let is_marked =
        needs_apostrophe(name) || ((in_tableau || name.starts_with('\'')) && is_tableau_word(name));
    if is_marked { format!("'{name}") } else { name.into() }
}

fn or_blank(value: Option<impl Display>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

pub(super) fn or_infinite(value: Option<Value>) -> String {
    value.map_or("inf".into(), |value| value.to_string())
}

/// The cells whose column is written.
pub(super) fn shown<const N: usize>(
    columns: [(&str, bool); N],
    cells: [String; N],
) -> impl Iterator<Item = String> {
    cells.into_iter().zip(columns).filter_map(|(cell, (_, is_shown))| is_shown.then_some(cell))
}

pub(super) fn arc_columns(list: &ArcList) -> [(&'static str, bool); 5] {
    [
        ("from", true),
        ("to", true),
        (if list.kind == Kind::Graph { "weight" } else { "cost" }, list.kind.has_costs()),
        ("lower", list.lowers.len() > 0),
        ("capacity", list.kind.has_capacities()),
    ]
}

pub(super) fn arc_cells(arc: Arc, name: impl Fn(u32) -> String) -> [String; 5] {
    [
        name(arc.tail),
        name(arc.head),
        arc.cost.to_string(),
        arc.lower.to_string(),
        or_infinite(arc.capacity),
    ]
}

pub(super) fn network(list: &ArcList, out: impl Write) -> Result<()> {
    let mut needs_row = vec![true; list.names.len()];
    list.tails.iter().chain(&list.heads).for_each(|&node| needs_row[node as usize] = false);
    let with_values = list.supplies.nodes.iter().chain(&list.node_capacities.nodes);
    with_values
        .chain(list.roles.keys())
        .chain(list.positions.keys())
        .for_each(|&node| needs_row[node as usize] = true);
    let arc_columns = arc_columns(list);
    let node_columns = [
        ("node", needs_row.contains(&true)),
        ("supply", !list.supplies.nodes.is_empty()),
        ("role", !list.roles.is_empty()),
        ("node capacity", !list.node_capacities.nodes.is_empty()),
        ("x", !list.positions.is_empty()),
        ("y", !list.positions.is_empty()),
    ];
    let mut sheet = Sheet::new(out);
    let mut row = |arc, node| sheet.row(shown(arc_columns, arc).chain(shown(node_columns, node)));
    row(arc_columns.map(|(name, _)| name.into()), node_columns.map(|(name, _)| name.into()))?;
    // Each name is looked over once, however many arcs it has.
    let marked: Vec<_> = if list.names.first_number().is_some() {
        Vec::new()
    } else {
        list.names.iter().map(|name| text(name, false)).collect()
    };
    let name = |node: u32| {
        marked
            .get(node as usize)
            .cloned()
            .unwrap_or_else(|| list.names.at(node as usize).to_string())
    };
    for arc in list.arcs() {
        row(arc_cells(arc, name), Default::default())?;
    }
    for (node, _) in (0..).zip(needs_row).filter(|&(_, needs_row)| needs_row) {
        let position = list.positions.get(&node);
        let cells = [
            name(node),
            or_blank(list.supplies.get(node)),
            or_blank(list.roles.get(&node).map(|role| role.name())),
            or_blank(list.node_capacities.get(node)),
            or_blank(position.map(|&(x, _)| x)),
            or_blank(position.map(|&(_, y)| y)),
        ];
        row(Default::default(), cells)?;
    }
    Ok(sheet.0.flush()?)
}

pub(super) fn table(table: &CostTable, kind: Kind, out: impl Write) -> Result<()> {
    if matches!(table.cells, Cells::Sparse(_)) {
        if table.penalties.len() > 0 {
            return Err(crate::error::invalid!(
                "a list of routes in CSV has no penalties; write JSON"
            ));
        }
        let mut list = table.to_arcs(kind)?;
        let mut has_route = vec![false; table.rows.len()];
        list.tails.iter().for_each(|&row| has_route[row as usize] = true);
        let idle =
            (0..).zip(has_route).filter(|&(_, has_route)| !has_route && kind == Kind::Assignment);
        list.roles.extend(idle.map(|(row, _)| (row, Role::Left)));
        return network(&list, out);
    }
    let margin = |cell: &dyn Display| (kind == Kind::Transportation).then(|| cell.to_string());
    let (mut sheet, mut routes) = (Sheet::new(out), table.routes().peekable());
    sheet.row(
        [TABLEAU_CORNER.into()]
            .into_iter()
            .chain(table.columns.iter().map(|name| text(name, true)))
            .chain(margin(&"supply")),
    )?;
    for (row, name) in table.rows.iter().enumerate() {
        let cost = |column| {
            routes
                .next_if(|route| (route.row, route.column) == (row, column))
                .map(|route| route.cost)
        };
        let costs = (0..table.columns.len()).map(cost).map(or_infinite);
        sheet.row(
            [text(name, true)].into_iter().chain(costs).chain(margin(&table.supplies.value(row))),
        )?;
    }
    for (label, list) in [("demand", &table.demands), ("penalty", &table.penalties)] {
        if list.len() > 0 {
            sheet.row(
                [label.into()]
                    .into_iter()
                    .chain(list.iter().map(|value| value.to_string()))
                    .chain(margin(&"")),
            )?;
        }
    }
    Ok(sheet.0.flush()?)
}

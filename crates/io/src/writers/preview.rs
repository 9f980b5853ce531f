//! The first rows of a problem, for people to check the reading by.

use super::csv::or_infinite;
use crate::Kind;
use crate::model::{ArcList, Cells, CostTable, Model};

pub(crate) fn first_rows(kind: Kind, model: &Model, count: usize) -> Vec<Vec<String>> {
    match model {
        Model::Network(list) => arcs(list, count),
        Model::Table(table) if matches!(table.cells, Cells::Sparse(_)) => {
            routes(table, kind, count)
        }
        Model::Table(table) => matrix(table, kind, count),
    }
}

/// The headings and the rows, in the columns that are shown.
fn shown<const N: usize>(
    columns: [(&str, bool); N],
    rows: impl Iterator<Item = [String; N]>,
) -> Vec<Vec<String>> {
    let all = [columns.map(|(heading, _)| heading.into())].into_iter().chain(rows);
    all.map(|cells| super::csv::shown(columns, cells).collect()).collect()
}

fn arcs(list: &ArcList, count: usize) -> Vec<Vec<String>> {
    let rows = list
        .arcs()
        .take(count)
        .map(|arc| super::csv::arc_cells(arc, |node| list.names.at(node as usize).to_string()));
    shown(super::csv::arc_columns(list), rows)
}

fn routes(table: &CostTable, kind: Kind, count: usize) -> Vec<Vec<String>> {
    let rows = table.routes().take(count).map(|route| {
        let (from, to) = (table.rows.at(route.row), table.columns.at(route.column));
        [from.to_string(), to.to_string(), route.cost.to_string(), or_infinite(route.capacity)]
    });
    shown([("from", true), ("to", true), ("cost", true), ("capacity", kind.has_capacities())], rows)
}

fn matrix(table: &CostTable, kind: Kind, count: usize) -> Vec<Vec<String>> {
    let (columns, is_cut) = (0..table.columns.len().min(count), table.columns.len() > count);
    let line = |name: String, cell: &dyn Fn(usize) -> String, margin: String| {
        let cells = columns.clone().map(cell).chain(is_cut.then(|| "...".into()));
        [name].into_iter().chain(cells).chain(kind.has_supplies().then_some(margin)).collect()
    };
    let mut lines =
        vec![line(String::new(), &|column| table.columns.at(column).to_string(), "supply".into())];
    for (row, name) in table.rows.iter().enumerate().take(count) {
        let cost = |column| match &table.cells {
            Cells::Dense(cells) => or_infinite(cells.finite(row * table.columns.len() + column)),
            Cells::Points(points) => points.distance(row, column).to_string(),
            Cells::Sparse(_) => unreachable!("routes are shown as a list"),
        };
        lines.push(line(name.to_string(), &cost, table.supplies.value(row).to_string()));
    }
    let demand = |column| table.demands.value(column).to_string();
    lines.extend(kind.has_supplies().then(|| line("demand".into(), &demand, String::new())));
    lines
}

//! Tells a file's format from its content, and hands it to that format's reader.

mod attributes;
mod bearing;
mod dimacs;
mod edge_list;
mod graphs;
pub(crate) mod json;
mod masses;
mod matrix_market;
mod node_table;
mod npy;
pub(crate) mod pairs;
mod plain_arcs;
mod points;
pub(crate) mod solution;
mod square;
mod tableau;
mod tables;
pub(crate) mod tasks;
mod tntp;
mod weigh;

use std::cmp::Ordering;

use arcwise_graph_core::transport::Metric;

use crate::decimal::Value;
use crate::error::{Result, invalid};
use crate::input::Content;
use crate::kind::other_kind;
use crate::model::{ArcList, CostTable, Model};
use crate::reading::Log;
use crate::table::{self, Rows};
use crate::{Input, Kind, Options};

/// What the caller wants of a file.
struct Request<'a> {
    /// `None` to take it from the content.
    kind: Option<Kind>,
    options: &'a Options,
    /// Whether a table of nodes comes with it.
    has_nodes: bool,
    /// Whether lists of supplies and demands come with it.
    has_masses: bool,
}

pub(crate) fn read(
    mut input: Input,
    kind: Option<Kind>,
    options: &Options,
    log: &mut Log,
) -> Result<(Kind, Model)> {
    let (nodes, masses) = (input.nodes.take(), input.masses.take());
    let kind = kind.or(masses.as_ref().map(|_| Kind::Transportation));
    let request =
        Request { kind, options, has_nodes: nodes.is_some(), has_masses: masses.is_some() };
    let read = input.read(options, |content| {
        let mut model = read_model(content, &request, log)?;
        if let Some(masses) = masses {
            model = masses::add_files(model, *masses, options, log)?;
        }
        let is_graph = matches!(kind, Some(Kind::Graph | Kind::MaxFlow))
            || (request.has_nodes && !kind.is_some_and(Kind::is_table));
        let list = match model {
            Model::Network(list) => list,
            Model::Table(table) if is_graph && table.supplies.len() == 0 => {
                square::from_table(table, &request, log)?
            }
            Model::Table(_) if request.has_nodes => {
                return Err(invalid!(
                    "--nodes goes with a list of arcs, and this is a table of costs"
                ));
            }
            Model::Table(table) => return finish_table(table, kind),
        };
        finish_network(list, nodes.map(|nodes| *nodes), options, log)
    })?;
    bearing::check(options, log).map(|()| read)
}

pub(crate) fn read_points(
    inputs: [Input; 2],
    kind: Kind,
    metric: Metric,
    options: &Options,
    log: &mut Log,
) -> Result<(Kind, Model)> {
    if !kind.is_table() {
        return Err(other_kind(Kind::Transportation, kind));
    }
    log.format(format!("points with {metric} distances"));
    let table = points::read(inputs, kind, metric, options, log)?;
    bearing::check(options, log).map(|()| (kind, Model::Table(table)))
}

fn read_model(content: Content, request: &Request<'_>, log: &mut Log) -> Result<Model> {
    log.heed(if matches!(content, Content::Text(_)) { &["--encoding"] } else { &[] });
    match content {
        Content::Text(lines) if matrix_market::recognizes(&lines) => {
            log.format("Matrix Market");
            matrix_market::read(lines, request, log)
        }
        Content::Text(lines) if graphs::recognizes(&lines) => graphs::read(lines, request, log),
        #[cfg(feature = "npz")]
        Content::Workbook(bytes) if graphs::npz::recognizes(&bytes) => {
            graphs::npz::read(&bytes, request, log)
        }
        Content::Text(lines) if tntp::recognizes(&lines) => {
            tntp::read(lines, request, log).map(Model::Network)
        }
        Content::Text(lines) if json::recognizes(&lines) => json::read(lines, request, log),
        Content::Text(lines)
            if request.options.delimiter.is_none() && dimacs::recognizes(&lines) =>
        {
            log.format("DIMACS");
            dimacs::read(lines, request).map(Model::Network)
        }
        Content::Array(stream) => match npy::read(stream)? {
            npy::Array { rows, columns: Some(columns), cells, .. } => {
                log.format("NumPy matrix");
                Ok(Model::Table(CostTable::bare(rows, columns, cells)))
            }
            _ => Err(invalid!("expected a matrix, found an array of one dimension")),
        },
        _ => tables::read(table::tables(content, request.options, log)?, request, log),
    }
}

fn finish_network(
    mut list: ArcList,
    nodes: Option<Input>,
    options: &Options,
    log: &mut Log,
) -> Result<(Kind, Model)> {
    if let Some(nodes) = nodes {
        let options = &options.for_further_table();
        let replaced = std::mem::take(&mut list.supplies);
        nodes.read(options, |content| {
            if matches!(&content, Content::Text(lines) if graphs::coordinates::recognizes(lines)) {
                return graphs::coordinates::read(content.into_lines()?, &mut list, log);
            }
            let has_nodes = |rows: &Rows| {
                !weigh::list_header::has_edge_header(rows, options)
                    && node_table::node_header(rows, options).is_some()
            };
            let mut tables = table::tables(content, options, log)?;
            let mut rows = table::choose(
                &mut tables,
                &[&has_nodes, &Rows::has_numbers],
                "keep the nodes in a file of their own",
            )?;
            weigh::preamble::restore_corner(&mut rows, None, options, log)?;
            node_table::read(rows, &mut list, options, log)
        })?;
        if list.supplies.nodes.is_empty() {
            list.supplies = replaced;
        } else if !replaced.nodes.is_empty() {
            log.warn("the supplies of --nodes replace those of the file".to_owned());
        }
    }
    let has = |sign| list.supplies.values.iter().any(|x| x.partial_cmp(&Value::ZERO) == Some(sign));
    if list.kind.has_supplies() && has(Ordering::Greater) && !has(Ordering::Less) {
        log.warn(
            "no node has a demand; that is a negative supply, or a column headed demand".to_owned(),
        );
    }
    list.finish(options, log)?;
    let kind = list.kind;
    Ok((
        kind,
        if kind.is_table() { Model::Table(list.into_table()?) } else { Model::Network(list) },
    ))
}

/// A table can also be read as the minimum-cost flow that it is.
fn finish_table(table: CostTable, wanted: Option<Kind>) -> Result<(Kind, Model)> {
    let has_masses =
        table.supplies.len() == table.rows.len() && table.demands.len() == table.columns.len();
    let held = if has_masses { Kind::Transportation } else { Kind::Assignment };
    match wanted.unwrap_or(held) {
        Kind::MinCostFlow if has_masses => {
            Ok((Kind::MinCostFlow, Model::Network(table.into_flow(held)?)))
        }
        Kind::Transportation if !has_masses => Err(invalid!(
            "the matrix comes with no supplies and demands; give them with --supplies and --demands"
        )),
        kind if kind == held
            || (kind.is_table() && table.rows.is_empty() && table.columns.is_empty()) =>
        {
            Ok((kind, Model::Table(table)))
        }
        kind => Err(other_kind(held, kind)),
    }
}

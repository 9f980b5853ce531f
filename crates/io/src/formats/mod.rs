//! Tells a file's format from its content, and hands it to that format's reader.

mod attributes;
mod bearing;
mod dimacs;
mod edge_list;
mod graphs;
pub(crate) mod json;
mod matrix_market;
mod node_table;
mod npy;
mod plain_arcs;
mod points;
pub(crate) mod solution;
mod tableau;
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
    let read = input.read(options, |content| match read_model(content, &request, log)? {
        Model::Network(_) if request.has_masses => Err(invalid!(
            "--supplies and --demands go with a matrix; for a list of arcs, use --nodes"
        )),
        Model::Network(list) => finish_network(list, nodes.map(|nodes| *nodes), options, log),
        Model::Table(_) if request.has_nodes => {
            Err(invalid!("--nodes goes with a list of arcs, and this is a table of costs"))
        }
        Model::Table(mut table) => {
            masses
                .map_or(Ok(()), |masses| points::add_masses(&mut table, *masses, options, log))?;
            finish_table(table, kind)
        }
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
            matrix_market::read(lines, request)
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
        _ => read_tables(table::tables(content, request.options)?, request, log),
    }
}

fn read_tables(mut tables: Vec<Rows>, request: &Request<'_>, log: &mut Log) -> Result<Model> {
    let options = request.options;
    log.heed(&["--range", "--layout"]);
    log.heed(if tables[0].sheet().is_some() { &["--sheet"] } else { &[] });
    let has_arcs = |rows: &Rows| weigh::list_header::has_edge_header(rows, options);
    let has_nodes =
        |rows: &Rows| !has_arcs(rows) && node_table::node_header(rows, options).is_some();
    let rows = match &options.sheet {
        Some(name) => table::named_sheet(&mut tables, name)?,
        None => {
            let is_other = |rows: &Rows| {
                rows.has_numbers() && (request.kind.is_none_or(Kind::is_table) || !has_nodes(rows))
            };
            table::choose(&mut tables, &[&has_arcs, &is_other], "choose one with --sheet")?
        }
    };
    let mut rows = match &options.range {
        Some(range) => rows.within(range)?,
        None => rows,
    };
    let is_tableau = match request.kind {
        Some(kind) if kind.is_table() => {
            !weigh::list_header::is_edge_list(&rows, options) && !request.has_nodes
        }
        Some(kind) => {
            kind == Kind::MinCostFlow
                && !request.has_nodes
                && !has_arcs(&rows)
                && tableau::is_labelled(&rows)
        }
        None => {
            !request.has_nodes
                && !options.unweighted
                && !weigh::list_header::is_edge_list(&rows, options)
        }
    };
    if is_tableau {
        weigh::matrix_header::skip_size_line(&mut rows, log);
        let kind = request.kind.map_or_else(|| tableau::kind(&rows, options), Ok)?;
        return tableau::read(rows, kind.has_supplies() && !request.has_masses, options, log)
            .map(Model::Table);
    }
    let is_bare_pair = tables.len() == 1
        && request.kind.is_some_and(Kind::has_supplies)
        && node_table::is_bare(&tables[0]);
    tables.retain(|rows| !request.has_nodes && (is_bare_pair || has_nodes(rows)));
    let mut list = edge_list::read(rows, request, request.has_nodes || !tables.is_empty(), log)?;
    for rows in tables {
        node_table::read(rows, &mut list, options, log)?;
    }
    let is_asked_for = !options.sources.is_empty() || request.has_nodes;
    if list.kind == Kind::MinCostFlow && list.supplies.nodes.is_empty() && !is_asked_for {
        log.warn("no node has a supply or a demand; --nodes gives a table of them".to_owned());
    }
    Ok(Model::Network(list))
}

fn finish_network(
    mut list: ArcList,
    nodes: Option<Input>,
    options: &Options,
    log: &mut Log,
) -> Result<(Kind, Model)> {
    if let Some(nodes) = nodes {
        // What the user says of the main file's shape need not hold for this one.
        let options = &Options {
            sheet: None,
            range: None,
            header: None,
            delimiter: options.delimiter.filter(|delimiter| !",;\t".contains(*delimiter)),
            ..options.clone()
        };
        let replaced = std::mem::take(&mut list.supplies);
        nodes.read(options, |content| {
            if matches!(&content, Content::Text(lines) if graphs::coordinates::recognizes(lines)) {
                return graphs::coordinates::read(content.into_lines()?, &mut list, log);
            }
            let has_nodes = |rows: &Rows| {
                !weigh::list_header::has_edge_header(rows, options)
                    && node_table::node_header(rows, options).is_some()
            };
            let mut tables = table::tables(content, options)?;
            let rows = table::choose(
                &mut tables,
                &[&has_nodes, &Rows::has_numbers],
                "keep the nodes in a file of their own",
            )?;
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

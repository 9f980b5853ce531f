//! Sorts out the tables of a text file or a workbook, and hands each to its reader.

use super::weigh::layout::{self, Shape};
use super::weigh::list_header::has_edge_header;
use super::weigh::{matrix_header, preamble};
use super::{Request, edge_list, masses, node_table, square, tableau};
use crate::Kind;
use crate::error::{Result, quoted};
use crate::model::Model;
use crate::reading::Log;
use crate::table::{self, Rows};

pub(super) fn read(mut tables: Vec<Rows>, request: &Request<'_>, log: &mut Log) -> Result<Model> {
    let options = request.options;
    log.heed(&["--range", "--layout"]);
    log.heed(if tables[0].sheet().is_some() { &["--sheet"] } else { &[] });
    let has_arcs = |rows: &Rows| has_edge_header(rows, options);
    let has_nodes =
        |rows: &Rows| !has_arcs(rows) && node_table::node_header(rows, options).is_some();
    let wants_amounts =
        request.kind.is_none_or(Kind::has_supplies) && !request.has_masses && !request.has_nodes;
    let rows = match &options.sheet {
        Some(name) => table::named_sheet(&mut tables, name)?,
        None => {
            let is_other = |rows: &Rows| {
                rows.has_numbers()
                    && masses::side(rows).is_none()
                    && (request.kind.is_none_or(Kind::is_table) || !has_nodes(rows))
            };
            table::choose(
                &mut tables,
                &[&has_arcs, &is_other, &Rows::has_numbers],
                "choose one with --sheet",
            )?
        }
    };
    let mut rows = match &options.range {
        Some(range) => rows.within(range)?,
        None => rows,
    };
    let sides = masses::sheets(&tables).filter(|_| wants_amounts);
    preamble::restore_corner(&mut rows, request.kind, options, log)?;
    let wrapped = preamble::wrapped_size(&rows, request);
    let has_amounts = request.has_masses || sides.is_some() || tables.iter().any(has_nodes);
    let shape = if wrapped.is_some() {
        Shape::Tableau
    } else {
        layout::shape(&rows, request, has_amounts, log)?
    };
    let is_bare_pair = tables.len() == 1
        && request.kind.is_some_and(Kind::has_supplies)
        && node_table::is_bare(&tables[0]);
    // A tableau has its own amounts, and nodes whose names cannot clash are best read as nodes.
    let sides = sides.filter(|&[a, b]| match shape {
        Shape::Tableau => !tableau::has_margins(&rows),
        Shape::Square => true,
        Shape::List => {
            !has_nodes(&tables[a])
                || !has_nodes(&tables[b])
                || masses::share_names(&tables[a], &tables[b])
        }
    });
    let (mut lists, mut node_tables) = ([None, None], Vec::new());
    for (at, other) in tables.into_iter().enumerate() {
        match sides.and_then(|sides| sides.iter().position(|&side| side == at)) {
            Some(side) => lists[side] = Some(other),
            None if shape != Shape::Tableau
                && !request.has_nodes
                && !request.has_masses
                && (is_bare_pair || has_nodes(&other)) =>
            {
                node_tables.push(other)
            }
            None => log.leave_out(format!("sheet {}", quoted(other.sheet().unwrap_or_default()))),
        }
    }
    let has_masses = request.has_masses || sides.is_some();
    let has_supplies = has_masses || request.has_nodes || !node_tables.is_empty();
    let mut model = match (shape, wrapped) {
        (_, Some(size)) => Model::Table(tableau::read_wrapped(rows, size, options, log)?),
        (Shape::List, _) => Model::Network(edge_list::read(rows, request, has_supplies, log)?),
        (Shape::Square, _) if !has_masses => Model::Network(square::read(rows, request, log)?),
        _ => {
            matrix_header::skip_size_line(&mut rows, log);
            let has_margins = !has_masses
                && request.kind.map_or_else(|| tableau::kind(&rows, options), Ok)?.has_supplies();
            Model::Table(tableau::read(rows, has_margins, options, log)?)
        }
    };
    if let Model::Network(list) = &mut model {
        node_tables.into_iter().try_for_each(|rows| node_table::read(rows, list, options, log))?;
        let is_asked_for = !options.sources.is_empty() || request.has_nodes || has_masses;
        if list.kind == Kind::MinCostFlow && list.supplies.nodes.is_empty() && !is_asked_for {
            log.warn("no node has a supply or a demand; --nodes gives a table of them".to_owned());
        }
    }
    match lists {
        [Some(supplies), Some(demands)] => {
            masses::add_sheets(model, [supplies, demands], options, log)
        }
        _ => Ok(model),
    }
}

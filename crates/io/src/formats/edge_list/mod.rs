//! Tables with one arc in each row.

mod arcs;
mod columns;
mod direction;

pub(super) use arcs::Arcs;
pub(super) use direction::Way;

use super::Request;
use super::node_table::{self, NodeTable};
use super::weigh::{list_header, preamble};
use crate::error::{Result, invalid, quoted};
use crate::model::ArcList;
use crate::reading::Log;
use crate::table::{Heading, Look, Row, Rows, is_error};
use crate::{Names, limits};

struct Reader<'a> {
    arcs: Arcs<'a>,
    ends: [usize; 2],
    /// How many cells a row has.
    width: usize,
    /// A row of numbers with no ends, which is the totals if no arc follows it.
    totals: Option<Row>,
    /// Whether commas part the cells, and rows are usually as long as the header.
    has_even_rows: bool,
}

/// `has_supplies` tells whether another table will bring any.
pub(super) fn read(
    mut rows: Rows,
    request: &Request<'_>,
    has_supplies: bool,
    log: &mut Log,
) -> Result<ArcList> {
    let options = &preamble::declared_columns(&rows, request.kind, request.options)?;
    let request = &Request { options, ..*request };
    log.format(format!("{} edge list", rows.format()));
    log.heed(&["--from", "--to", "--header"]);
    let is_network = request.kind.is_none_or(|kind| !kind.is_table());
    let is_undirected = is_network && preamble::is_undirected(&rows, options, log)?;
    let node_count = preamble::skip_counts(&mut rows, options, log)?;
    let (header, ends, index) = list_header::find(&mut rows, options, node_count.is_some(), log)?;
    let width =
        if header.exists() { header.row.len() } else { rows.content().next().map_or(0, Row::len) };
    let mut beside = NodeTable::beside(&header, &ends, &rows, options, log)?;
    let reserved: Vec<_> = beside.iter().flat_map(NodeTable::columns).chain(index).collect();
    let has_supplies = has_supplies || beside.as_ref().is_some_and(NodeTable::has_supplies);
    let arcs = Arcs::new(header, Some(ends), &reserved, &rows, request, has_supplies, log)?;
    let (kind, delimiter) = (arcs.list.kind, rows.delimiter());
    let has_even_rows = delimiter == Some(b',')
        && 2 * rows.content().filter(|row| row.len() == width).count() >= rows.content().count();
    let mut reader = Reader { arcs, ends, width, totals: None, has_even_rows };
    let (mut node_rows, mut below) = (Vec::new(), Vec::new());
    rows.for_each(log, |row, log| {
        // Nodes wait for the arcs, which tell the names that exist.
        if beside.as_ref().is_some_and(|nodes| nodes.has_node(row)) {
            keep(&mut node_rows, row)?;
        }
        if !below.is_empty()
            || (kind.has_supplies() && !reader.has_numbers(row) && node_table::starts_below(row))
        {
            return keep(&mut below, row);
        }
        reader.row(row, log)
    })?;
    let has_header = reader.arcs.columns.header.exists();
    // What each row says of itself comes before what a comment says of all.
    let is_undirected = is_undirected
        && reader.arcs.columns.direction.is_none()
        && !reader.arcs.columns.has_reverse();
    let mut list = reader.arcs.finish(log)?;
    list.undirected |= is_undirected;
    if options.unweighted {
        list.make_unweighted();
    }
    if let Some(count) = node_count.filter(|_| is_network) {
        limits::idle_nodes(count, list.len())?;
        add_unlinked(&mut list.names, count)?;
    }
    if !below.is_empty() {
        node_table::read(Rows::from_rows(below, delimiter, None)?, &mut list, options, log)?;
    }
    if let Some(nodes) = &mut beside {
        nodes.read_rows(&node_rows, &mut list, options, log)?;
    }
    let names = &list.names;
    if names.is_empty() && !has_header {
        return Err(invalid!("the table has no arcs"));
    } else if let Some((first, second)) = names.twins() {
        log.warn(format!(
            "{} and {} are read as two nodes",
            names.shown(first),
            names.shown(second)
        ));
    }
    let missing = ["NULL", "null", "NaN", "nan", "None", "N/A", "<NA>", "\\N", "NA"];
    if let Some(name) = missing.into_iter().find(|name| names.position(name).is_some()) {
        log.warn(format!(
            "{} is read as the name of a node, and not as a missing value",
            quoted(name)
        ));
    }
    Ok(list)
}

/// Adds the nodes that a count line promises and no arc names, if they are numbered from 0 or 1.
fn add_unlinked(names: &mut Names, count: usize) -> Result<()> {
    let first = u64::from(names.position("0").is_none());
    let ids = first..first + count as u64;
    if names.iter().all(|name| matches!(name, crate::Name::Number(id) if ids.contains(&id))) {
        for id in ids {
            limits::room_for_nodes(id as usize)?;
            names.intern(&id.to_string())?;
        }
    }
    Ok(())
}

fn keep(rows: &mut Vec<Row>, row: &Row) -> Result<()> {
    limits::room_to_grow(rows.len(), 2 * row.bytes(), "rows")?;
    limits::room_for_nodes(rows.len())?;
    rows.push(row.clone());
    Ok(())
}

impl Reader<'_> {
    fn has_numbers(&self, row: &Row) -> bool {
        self.arcs.columns.numeric().any(|column| row.look(column) == Look::Number)
    }

    fn row(&mut self, row: &Row, log: &mut Log) -> Result<()> {
        let Self { ends, width, .. } = *self;
        self.arcs.columns.header.check_width(row, width)?;
        let names = ends.map(|column| row.name(column));
        if row.len() > width && self.has_even_rows && row.has_parted_thousands() {
            return Err(invalid!(
                "expected {width} cells, found {}; put quotes around a number that holds a comma",
                row.len()
            ));
        } else if names[0] == names[1] && Heading::of(row.get(ends[0])).is_total() {
            log.pass_over(row.place(), "the totals");
            return Ok(());
        } else if names.contains(&"") {
            return self.pass_over(row, names, log);
        } else if let Some(totals) = &self.totals {
            return Err(totals.fault(invalid!(
                "expected the nodes at which the arc starts and ends, found nothing"
            )));
        }
        if names.iter().any(|name| is_error(name))
            && let Some(&column) = ends.iter().find(|&&column| is_error(row.get(column)))
        {
            let error = invalid!("expected the name of a node, found {}", quoted(row.get(column)));
            return Err(row.fault_in(column, error));
        }
        let nodes = &mut self.arcs.list.names;
        let (tail, head) = (nodes.intern(names[0])?, nodes.intern(names[1])?);
        let way = self.arcs.columns.direction.map_or(Ok(Way::Forward), |column| column.way(row))?;
        self.arcs.add(tail, head, way, row, log)
    }

    /// Lets through a row that lacks an end if it is units, totals, a footnote or only a node.
    fn pass_over(&mut self, row: &Row, names: [&str; 2], log: &mut Log) -> Result<()> {
        let has_numbers = self.has_numbers(row);
        let is_total = row.filled().any(|column| {
            row.look(column) == Look::Text
                && Heading::of(row.get(column)).has(&["total", "totals", "sum", "subtotal"])
        });
        let name = names.concat();
        if is_total || (name.is_empty() && !has_numbers) {
            let is_doubtful = !name.is_empty() && !Heading::of(&name).is_total();
            if is_doubtful {
                log.pass_over(row.place(), "the totals");
            } else if is_total {
                log.leave_out(format!("{} (the totals)", row.place()));
            }
            Ok(())
        } else if name.is_empty() {
            if self.totals.replace(row.clone()).is_none() {
                log.pass_over(row.place(), "the totals");
            }
            Ok(())
        } else if row.is_remark() && self.arcs.list.names.position(&name).is_none() {
            log.pass_over(row.place(), &format!("a remark: {}", quoted(&name)));
            Ok(())
        } else {
            let side = usize::from(!names[0].is_empty());
            let error = invalid!(
                "expected the node at which the arc {}, found nothing",
                ["starts", "ends"][side]
            );
            Err(row.fault_in(self.ends[side], error))
        }
    }
}

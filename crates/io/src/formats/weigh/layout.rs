//! Weighs whether a table is a list of arcs or a matrix.

use super::Verdict::{self, Certain, Likely, Open};
use super::list_header::{has_edge_header, is_edge_list};
use super::matrix_header::{are_alike, is_body};
use super::square_frame::Frame;
use super::{LIST, as_id, counts_from, preamble};
use crate::error::Result;
use crate::formats::Request;
use crate::names::Set;
use crate::reading::Log;
use crate::table::vocabulary::{COST, SUPPLY};
use crate::table::{Heading, Look, Row, Rows, TABLEAU_CORNER};
use crate::{Kind, Layout};

/// Which reader takes a table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape {
    List,
    /// Costs from rows to columns, with or without supplies and demands.
    Tableau,
    /// A square or a triangle whose rows and columns are the nodes of a graph.
    Square,
}

/// `has_amounts` tells whether another table brings supplies and demands.
pub(crate) fn shape(
    rows: &Rows,
    request: &Request<'_>,
    has_amounts: bool,
    log: &mut Log,
) -> Result<Shape> {
    let options = request.options;
    let as_graph = || (Shape::Square, for_graph(rows, request));
    let (matrix, verdict) = match request.kind {
        Some(kind) if kind.is_table() && request.has_nodes => (Shape::Tableau, Certain(true)),
        Some(Kind::Transportation) if !has_amounts => {
            (Shape::Tableau, Certain(is_edge_list(rows, options)))
        }
        Some(kind) if kind.is_table() || request.has_masses => {
            (Shape::Tableau, for_table(rows, request))
        }
        _ if request.has_nodes => as_graph(),
        Some(Kind::MinCostFlow) if is_labelled(rows) && !has_edge_header(rows, options) => {
            (Shape::Tableau, Certain(false))
        }
        Some(Kind::MinCostFlow) if has_amounts && Frame::of(rows, options).has_two_sides() => {
            (Shape::Tableau, for_table(rows, request))
        }
        None if !options.unweighted && !is_graph_by_itself(rows, request) => {
            let arcs = || rows.content().filter(|row| is_body(row));
            let is_tall = arcs().count() > 4 && arcs().all(|row| row.filled().count() <= 3);
            let has_words = rows.content().any(|row| row.count(Look::Text) > 0);
            let is_indexed = rows
                .content()
                .next()
                .is_some_and(|row| (0..5).map(|at| row.get(at)).eq(["", "0", "1", "2", ""]));
            match for_table(rows, request) {
                Certain(true) => (Shape::Tableau, Certain(true)),
                _ if !has_words
                    && (is_tall || (is_indexed && arcs().count() > 5))
                    && !has_gap(rows) =>
                {
                    (Shape::Tableau, Likely(true))
                }
                verdict => (Shape::Tableau, verdict),
            }
        }
        _ => as_graph(),
    };
    let starts_with = |cells: &[&str]| {
        rows.content()
            .next()
            .is_some_and(|row| cells.iter().zip(0..).all(|(&cell, at)| row.get(at) == cell))
    };
    let verdict = match () {
        () if options.from.is_some() || options.to.is_some() || preamble::declares_list(rows) => {
            Certain(true)
        }
        () if starts_with(&[TABLEAU_CORNER]) => Certain(false),
        () if starts_with(&["from", "to"]) || options.weight.is_some() => Certain(true),
        () => verdict,
    };
    let given = options.layout.map(|layout| layout == Layout::List);
    Ok(if LIST.settle("the table", given, verdict, log)? { Shape::List } else { matrix })
}

/// Whether the last row is shorter than the one before, as a row of demands is.
fn has_gap(rows: &Rows) -> bool {
    let mut lengths = rows.content().rev().map(|row| row.filled().count());
    lengths.next() != lengths.next()
}

/// Whether a header says that the table has supplies along an edge.
fn is_labelled(rows: &Rows) -> bool {
    let says = |row: &Row| {
        let mut edges = row.filled().take(1).chain(row.filled().next_back());
        edges.any(|column| {
            row.look(column) == Look::Text && Heading::of(row.get(column)).has(&SUPPLY[..2])
        })
    };
    let mut wide = rows.content().filter(|row| row.filled().count() > 1);
    wide.clone().any(|row| !is_body(row) && says(row))
        || (wide.next().is_some_and(|row| !is_body(row) && row.get(0).is_empty())
            && wide.next().is_some_and(says))
}

/// Whether a matrix that nobody has asked a question of can only be meant as distances.
fn is_graph_by_itself(rows: &Rows, request: &Request<'_>) -> bool {
    let frame = Frame::of(rows, request.options);
    let is_ours = rows.content().next().is_some_and(|row| row.get(0) == TABLEAU_CORNER);
    !is_ours
        && frame.has_only_numbers()
        && !is_labelled(rows)
        && (frame.is_triangle() || (frame.is_mirrored() && frame.has_empty_diagonal()))
}

/// Whether a table of pairs or costs is a list.
fn for_table(rows: &Rows, request: &Request<'_>) -> Verdict {
    if is_edge_list(rows, request.options) {
        return Certain(true);
    }
    let wide = rows.content().filter(|row| row.filled().count() > 1);
    let is_pandas = |row: &Row| counts_from(row.filled().map(|at| row.get(at))) == Some(0);
    let header = wide.clone().next().filter(|row| !is_body(row) || is_pandas(row));
    let body: Vec<_> = wide.skip(usize::from(header.is_some())).take(4096).collect();
    let Some(first) = body.first() else { return Certain(false) };
    let mut columns: Vec<_> = first.filled().take(16).collect();
    let heading = |column| header.map_or("", |row| row.get(column));
    let distinct = |column| body.iter().map(|row| row.get(column)).collect::<Set<_>>().len();
    let repeats = |column| distinct(column) < body.len();
    if header.is_some()
        && columns.len() == 4
        && first.look(columns[0]) == Look::Number
        && Heading::of(heading(columns[0])).is_id()
        && !repeats(columns[0])
    {
        columns.remove(0);
    }
    let [tails, heads, costs, ..] = columns[..] else { return Certain(false) };
    let is_cost = |column| COST.fits(&Heading::of(heading(column)));
    let names_pairs = !heading(tails).is_empty()
        && !is_cost(tails)
        && !is_cost(heads)
        && columns[2..].iter().any(|&at| is_cost(at));
    if names_pairs && repeats(tails) {
        return if columns.len() == 3 { Certain(true) } else { Likely(true) };
    } else if columns.len() > 3 || body.iter().any(|row| !row.filled().eq(first.filled())) {
        return Certain(false);
    } else if names_pairs && Heading::of(heading(costs)).has(COST.words) {
        return Likely(true);
    }
    let is_matrix_header = header.is_some_and(|row| {
        heading(tails).is_empty() || (!is_pandas(row) && are_alike(heading(heads), heading(costs)))
    });
    let pairs: Set<_> = body.iter().map(|row| (row.get(tails), row.get(heads))).collect();
    if is_matrix_header || pairs.len() < body.len() {
        return Certain(false);
    }
    // The names of a matrix's rows cannot repeat.
    let holds_names =
        |column| body.iter().all(|row| row.look(column) == Look::Text && row.get(column) != "M");
    if [tails, heads].into_iter().any(|column| holds_names(column) && repeats(column)) {
        return Likely(true);
    }
    let whole = |column| body.iter().map(|row| as_id(row.get(column))).collect::<Option<Vec<_>>>();
    let (Some(left), Some(right), count @ 4..) = (whole(tails), whole(heads), body.len()) else {
        return Certain(false);
    };
    let [lefts, rights] = [tails, heads].map(distinct);
    let highest = left.iter().chain(&right).copied().max().unwrap_or(0);
    let dearest = whole(costs).and_then(|costs| costs.into_iter().max());
    let costs_differ = dearest.is_none_or(|dearest| dearest / 2 > highest || highest / 2 > dearest);
    let has_count =
        rows.content().next().and_then(preamble::counts).is_some_and(|line| line.len() == 1);
    let is_grouped = left.is_sorted() || right.is_sorted();
    match () {
        () if has_count => Likely(true),
        () if lefts == count || rights == count => Certain(false),
        () if lefts * rights == count || (is_grouped && count >= 6) => Likely(true),
        () if is_grouped || (costs_differ && count >= 6) => Open,
        () => Likely(false),
    }
}

/// Whether a table that holds a graph is a list.
fn for_graph(rows: &Rows, request: &Request<'_>) -> Verdict {
    let frame = Frame::of(rows, request.options);
    if !frame.has_only_numbers() {
        return Certain(true);
    } else if frame.is_mirrored() {
        // pandas numbers the rows and the columns of three arcs just as those of a matrix.
        let is_like_pandas =
            frame.size() == Some(3) && frame.header.is_some_and(|row| row.count(Look::Number) == 3);
        return if is_like_pandas && !frame.has_empty_diagonal() { Open } else { Certain(false) };
    } else if has_edge_header(rows, request.options) {
        return Certain(true);
    } else if frame.is_triangle() {
        return Certain(false);
    }
    let Some(size) = frame.size() else { return Certain(true) };
    let is_bare = frame.header.is_none() && !frame.has_names;
    let has_signs = frame.diagonal().all(|(row, column)| row.look(column) != Look::Number);
    match (size, frame.has_empty_diagonal(), frame.is_symmetric()) {
        (..=1, ..) => Certain(true),
        (2, ..) if request.options.unweighted => Certain(true),
        (_, true, _) if has_signs => Certain(false),
        (2 | 3, true, true) if is_bare => Likely(false),
        (_, true, true) => Certain(false),
        (2 | 3, true, false) if !frame.has_names => Open,
        (_, true, false) => Likely(false),
        (3, false, true) if is_bare => Likely(true),
        (2 | 3, false, _) => Certain(true),
        (4 | 5, false, false) if is_bare => Open,
        (_, false, is_symmetric) if is_symmetric || frame.header.is_none() => Likely(false),
        _ => Certain(true),
    }
}

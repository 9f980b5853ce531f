//! What stands above a table: comments that declare a direction, counts, and R's short header.

use super::Verdict::{Certain, Likely, Open};
use super::matrix_header::cost_look;
use super::{COUNTS, ROW_NAMES, UNDIRECTED, counts_from};
use crate::error::{Result, invalid};
use crate::formats::Request;
use crate::reading::Log;
use crate::table::{Heading, Look, Row, Rows};
use crate::{Kind, Layout, Options};

/// The comments and titles at the top, each as its words.
fn titles(rows: &Rows) -> impl Iterator<Item = (&Row, Heading)> {
    let top = rows.window().iter().take_while(|row| row.is_comment || row.filled().count() == 1);
    top.take(64).map(|row| {
        let cells: Vec<_> = row.filled().take(64).map(|column| row.get(column)).collect();
        (row, Heading::of(&cells.join(" ").replace(['(', ')'], " ")))
    })
}

/// The first line of a KONECT file, such as `% sym posweighted`: the direction, then the weights.
fn konect(rows: &Rows) -> Option<Heading> {
    let (row, line) = titles(rows).next()?;
    let is_known = matches!(line.words().collect::<Vec<_>>()[..], ["sym" | "asym" | "bip", weights]
        if ["weighted", "signed", "positive", "dynamic"].iter().any(|end| weights.ends_with(end)));
    (row.is_comment && is_known).then_some(line)
}

/// Whether the comments are those of KONECT or SNAP, whose files are lists.
pub(super) fn declares_list(rows: &Rows) -> bool {
    konect(rows).is_some()
        || titles(rows)
            .any(|(_, line)| line.words().next() == Some("nodes") && line.has(&["edges"]))
}

/// The options with what a KONECT file says of its columns: tail, head, weight, time.
pub(crate) fn declared_columns(
    rows: &Rows,
    kind: Option<Kind>,
    options: &Options,
) -> Result<Options> {
    let mut options = options.clone();
    let Some(line) = konect(rows) else { return Ok(options) };
    if line.has(&["bip"])
        && kind.is_none_or(|kind| !kind.is_table())
        && !options.directed
        && !options.undirected
    {
        return Err(invalid!(
            "the first line says that the two columns number different nodes, as in an assignment; \
             if they are the same nodes, say --directed or --undirected"
        ));
    }
    options.header.get_or_insert(false);
    options.from.get_or_insert("1".into());
    options.to.get_or_insert("2".into());
    if rows.content().all(|row| row.len() == 2) {
        options.unweighted |= options.weight.is_none();
    } else if !options.unweighted {
        options.weight.get_or_insert("3".into());
    }
    Ok(options)
}

/// Whether a comment or a title says that the edges are undirected.
pub(crate) fn is_undirected(rows: &Rows, options: &Options, log: &mut Log) -> Result<bool> {
    if let Some(line) = konect(rows) {
        return Ok(line.has(&["sym"]));
    }
    let Some((row, line)) = titles(rows).find(|(_, line)| line.has(&["undirected"])) else {
        return Ok(false);
    };
    let verdict = match () {
        // This is how SNAP says it.
        () if line.words().take(2).eq(["undirected", "graph"]) => Certain(true),
        () if line.has(&["directed", "not", "false", "no"]) => Likely(false),
        () => Likely(true),
    };
    let subject = format!("the network, which {} calls undirected,", row.place());
    UNDIRECTED.settle(&subject, options.is_undirected(), verdict, log)
}

/// The cells of a row, if they are few and all whole numbers.
pub(super) fn counts(row: &Row) -> Option<Vec<usize>> {
    let counts: Option<Vec<_>> = row.filled().take(4).map(|at| row.get(at).parse().ok()).collect();
    counts.filter(|counts| counts.len() < 4)
}

/// Passes over a first line `NODES ARCS` or `NODES NODES ARCS`, or the two on a line each, and
/// gives the number of nodes.
pub(crate) fn skip_counts(
    rows: &mut Rows,
    options: &Options,
    log: &mut Log,
) -> Result<Option<usize>> {
    let top: Vec<_> = rows.content().take(3).cloned().collect();
    let numbers: Vec<_> = top.iter().map(|row| counts(row).unwrap_or_default()).collect();
    let (lines, nodes, arcs) = match numbers.iter().map(Vec::as_slice).collect::<Vec<_>>()[..] {
        [&[nodes], &[arcs], _] => (2, nodes, arcs),
        [&[nodes, arcs], _, ..] => (1, nodes, arcs),
        [&[nodes, again, arcs], _, ..] if nodes == again => (1, nodes, arcs),
        _ => return Ok(None),
    };
    let (line, next) = (&top[lines - 1], &top[lines]);
    let is_narrower = line.filled().count() < next.filled().count();
    let ends =
        || rows.content().skip(lines).flat_map(|row| row.filled().take(2).map(|at| row.get(at)));
    let highest = ends().filter_map(|name| name.parse::<usize>().ok()).max();
    let is_node = |count: usize| ends().any(|name| name.parse() == Ok(count));
    let is_an_arc_too = numbers[0].len() == 2 && is_node(nodes) && is_node(arcs);
    let is_plausible =
        highest.is_none_or(|id| id <= nodes) && (rows.is_whole() || rows.content().count() <= arcs);
    if options.header == Some(false) || !(is_narrower || is_plausible) {
        return Ok(None);
    }
    let has_header = next.count(Look::Number) == 0 && is_narrower;
    let found = rows.count_content()? - lines - usize::from(has_header);
    let is_tight = highest.is_none_or(|id| id.saturating_add(1) >= nodes);
    // So long a list does not match by chance.
    const LONG: usize = 100;
    let verdict = match () {
        () if found == arcs && is_narrower => Certain(true),
        () if is_narrower && lines == 1 && !has_header => {
            return Err(line.fault(invalid!(
                "expected an arc, or the numbers of nodes and arcs; but {found} rows follow, and not {arcs}"
            )));
        }
        () if found == arcs && (found >= LONG || (is_tight && !is_an_arc_too)) => Likely(true),
        () if found == arcs => Open,
        () if !is_narrower
            && is_tight
            && arcs > nodes
            && found.abs_diff(arcs) <= 1 + arcs / 100 =>
        {
            Likely(false)
        }
        () => return Ok(None),
    };
    if !COUNTS.settle(&line.place(), options.header, verdict, log)? {
        return Ok(None);
    }
    top[..lines].iter().for_each(|row| log.leave_out(format!("{} (a count)", row.place())));
    rows.skip_through(line.line);
    Ok(Some(nodes))
}

/// R's `write.table` has no heading over the numbers of the rows. This gives them an empty one.
pub(crate) fn restore_corner(
    rows: &mut Rows,
    kind: Option<Kind>,
    options: &Options,
    log: &mut Log,
) -> Result<()> {
    let Some(header) = rows.content().next().filter(|row| !row.is_in_sheet()) else {
        return Ok(());
    };
    let (headings, body) = ((0..header.len()).map(|at| header.get(at)), rows.content().skip(1));
    let is_header =
        header.count(Look::Text) == header.len() || counts_from(headings.clone()).is_some();
    let is_longer = |row: &Row| row.len() == header.len() + 1 && !row.get(header.len()).is_empty();
    if !is_header
        || header.len() < 2
        || options.header == Some(false)
        || !body.clone().all(is_longer)
    {
        return Ok(());
    }
    let names = body.clone().map(|row| row.get(0));
    let numbers = names.clone().map(|name| name.parse::<u64>().ok()).collect::<Option<Vec<_>>>();
    let ascends = numbers.is_some_and(|all| all.len() > 1 && all.is_sorted_by(|a, b| a < b));
    let verdict = match counts_from(names) {
        _ if rows.delimiter() == Some(b',') && body.clone().all(Row::has_parted_thousands) => {
            Certain(false)
        }
        Some(1) if headings.zip(1..).all(|(heading, number)| heading == format!("V{number}")) => {
            Certain(true)
        }
        Some(_) => Likely(true),
        // In a tableau, it is the supplies that lack a heading.
        None if ascends && kind != Some(Kind::Transportation) => Likely(true),
        None => Certain(false),
    };
    let line = header.line;
    drop(body);
    if ROW_NAMES.settle(
        "the first column, which has no heading,",
        options.row_names,
        verdict,
        log,
    )? {
        rows.indent(line);
    }
    Ok(())
}

/// The size of a matrix whose numbers run on over lines of any length, as in the OR-Library, from
/// a first line `SIZE` or `ROWS COLUMNS`.
pub(crate) fn wrapped_size(rows: &Rows, request: &Request<'_>) -> Option<(usize, usize)> {
    let (line, options) = (counts(rows.content().next()?)?, request.options);
    let (&[height, width] | &[height @ width]) = &line[..] else { return None };
    let is_graph = request.kind.is_some_and(|kind| !kind.is_table()) && !request.has_masses;
    let is_said_list =
        options.layout == Some(Layout::List) || options.from.is_some() || options.weight.is_some();
    let needs_margins = request.kind == Some(Kind::Transportation) && !request.has_masses;
    if is_said_list || needs_margins || (is_graph && height != width) {
        return None;
    }
    let lengths = || rows.content().skip(1).map(|row| row.filled().count());
    let (found, wanted) = (lengths().sum::<usize>(), height.checked_mul(width)?);
    let starts_with = |length| lengths().take(2).eq([length; 2]);
    let fits = if rows.is_whole() {
        found == wanted
    } else {
        found < wanted && lengths().next().is_some_and(|length| length > 4 && starts_with(length))
    };
    let is_list = lengths().all(|length| length == 3) && (width != 3 || is_graph);
    // A tableau has a further number in each row.
    let is_tableau = line.len() == 2 && starts_with(width.saturating_add(1));
    let is_first_row = lengths().all(|length| length == line.len());
    let has_words =
        rows.content().any(|row| row.filled().any(|at| cost_look(row, at) == Look::Text));
    (fits && !is_list && !is_tableau && !is_first_row && !has_words).then_some((height, width))
}

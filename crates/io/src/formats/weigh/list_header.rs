//! Finds the header of an edge list and the two columns in which its arcs start and end.

use super::Verdict::{self, Certain, Likely, Open};
use super::{HEADER, ROW_NAMES, counts_from};
use crate::Options;
use crate::error::{Result, ambiguous, invalid, listed};
use crate::names::Set;
use crate::reading::Log;
use crate::table::vocabulary::COST;
use crate::table::{Header, Heading, Look, Row, Rows, TABLEAU_CORNER};

/// How far down a header is looked for.
pub(crate) const HEADER_DEPTH: usize = 40;

/// The usual names of one end, best first.
struct Side {
    flag: &'static str,
    /// These also count as the first word of a heading, as in `from_node_id`.
    leading: &'static [&'static str],
    whole: &'static [&'static str],
}

const SIDES: [Side; 2] = [
    Side {
        flag: "--from",
        leading: &["from", "source", "tail", "origin", "src", "start", "init"],
        whole: &[
            "node from",
            "u",
            "i",
            "node 1",
            "node a",
            "a node",
            "vertex 1",
            "von",
            "supplier",
            "plant",
            "factory",
            "depot",
            "worker",
            "agent",
            "employee",
            "person",
            "row",
            "left",
            "input id",
        ],
    },
    Side {
        flag: "--to",
        leading: &["to", "target", "head", "destination", "dest", "dst", "sink", "end", "term"],
        whole: &[
            "node to", "v", "j", "node 2", "node b", "b node", "vertex 2", "nach", "customer",
            "market", "store", "job", "task", "column", "col", "right", "shop",
        ],
    },
];

impl Side {
    fn columns(&self, header: &Header) -> Vec<usize> {
        let leading = self.leading.iter().flat_map(|&name| {
            let leads = move |heading: &Heading| {
                let is_joined = heading.words().next().and_then(|word| word.strip_prefix(name));
                is_joined.is_some_and(|rest| ["", "node", "id", "nodeid"].contains(&rest))
                    && !heading.is_numbered()
                    && !heading.is(&["from to"])
            };
            let is_id = |heading: &Heading| leads(heading) && heading.has(&["node", "id", "name"]);
            [
                header.columns(|heading| heading.is(&[name])),
                header.columns(is_id),
                header.columns(leads),
            ]
        });
        let whole = self.whole.iter().map(|&name| header.columns(|heading| heading.is(&[name])));
        let mut best =
            leading.chain(whole.clone()).find(|columns| !columns.is_empty()).unwrap_or_default();
        // Beside "plant", a "source system" may be something else.
        let is_sure = |heading: &Heading| {
            heading.words().count() == 1 || heading.has(&["from", "to", "node", "id", "name"])
        };
        if !best.iter().any(|column| header.columns(is_sure).contains(column)) {
            best.extend(
                whole.flatten().filter(|column| !best.contains(column)).collect::<Vec<_>>(),
            );
        }
        best
    }
}

/// The columns that the headings offer for each end.
pub(crate) fn end_columns(header: &Header) -> [Vec<usize>; 2] {
    SIDES.each_ref().map(|side| side.columns(header))
}

fn choices(options: &Options) -> [Option<&str>; 2] {
    [options.from.as_deref(), options.to.as_deref()]
}

/// The first row that names both ends, with the columns that each could be.
fn named_header(rows: &Rows, options: &Options) -> Option<(Header, [Vec<usize>; 2])> {
    if options.header == Some(false) {
        return None;
    }
    let choices = choices(options);
    let is_number =
        |side: usize| choices[side].is_some_and(|choice| choice.trim().parse::<usize>().is_ok());
    let by_name = (0..2).any(|side| choices[side].is_some() && !is_number(side));
    let window = rows.window();
    let depth = window.iter().take_while(|row| row.is_comment).count().min(1000) + HEADER_DEPTH;
    window.iter().take(depth).enumerate().filter(|(_, row)| row.count(Look::Text) >= 2).find_map(
        |(at, row)| {
            let below = window[at + 1..].iter().filter(|row| !row.is_comment);
            // A comment is the header only if it is shaped like the rows.
            if row.is_comment
                && below
                    .clone()
                    .next()
                    .is_none_or(|next| next.len() != row.len() || next.count(Look::Number) == 0)
            {
                return None;
            }
            let header = Header::new(row);
            let columns = [0, 1].map(|side| match choices[side].filter(|_| !is_number(side)) {
                Some(name) => header.named(name),
                None => SIDES[side].columns(&header),
            });
            let is_named = |side: usize| !columns[side].is_empty() || (by_name && is_number(side));
            if !is_named(0) || !is_named(1) {
                return None;
            }
            // Nodes may be called "source", "u" or "start" too.
            let ends = columns.concat();
            let is_sure = by_name
                || options.header == Some(true)
                || Heading::of(row.get(ends[0])).has(&["from"]);
            let is_narrower = |above: &Row| {
                above.is_comment
                    || above.filled().count() < row.filled().count()
                    || above.count(Look::Number) == 0
            };
            let has_sure_rest =
                row.filled().count() > 2 && below.clone().any(|row| row.count(Look::Number) > 0);
            let is_plausible = || {
                row.count(Look::Number) == 0
                    && window[..at].iter().all(is_narrower)
                    && (has_sure_rest || !recurs(row, &ends, below.clone()))
            };
            (is_sure || is_plausible()).then_some((header, columns))
        },
    )
}

/// Whether a name at the ends of `row` stands at an end of one of the rows `below`.
fn recurs<'a>(row: &Row, ends: &[usize], below: impl Iterator<Item = &'a Row>) -> bool {
    let mut names = below.flat_map(|other| ends.iter().map(|&column| other.get(column)));
    names.any(|name| ends.iter().any(|&column| row.get(column) == name))
}

/// The first row that is as wide as the table, so no title.
pub(crate) fn first_wide_row(rows: &Rows) -> Option<&Row> {
    let is_wide = |row: &&Row| row.filled().count() > 1;
    let is_last_of_text = |(row, next): &(&Row, Option<&Row>)| {
        row.count(Look::Number) > 0
            || next.is_none_or(|next| {
                next.count(Look::Number) > 0 || next.filled().count() <= row.filled().count()
            })
    };
    let wide = rows.content().filter(is_wide);
    let pairs = wide.clone().zip(wide.skip(1).map(Some).chain([None]));
    pairs.take(HEADER_DEPTH).find(is_last_of_text).map(|(row, _)| row)
}

/// Whether a table that could be a tableau is an edge list.
pub(crate) fn is_edge_list(rows: &Rows, options: &Options) -> bool {
    if choices(options).iter().any(Option::is_some) {
        return true;
    }
    if rows.content().next().is_some_and(|row| row.get(0) == TABLEAU_CORNER) {
        return false;
    }
    match named_header(rows, options) {
        // The columns of a tableau may be "To Berlin" and "To Bonn", but they hold numbers.
        Some((header, [_, heads])) => {
            let is_whole = header
                .columns(|heading| heading.is(SIDES[1].leading) || heading.has(&["node", "id"]));
            let last = rows.content().next_back();
            heads.iter().any(|&head| {
                is_whole.contains(&head) || last.is_some_and(|row| row.look(head) == Look::Text)
            }) || (heads.len() == 1
                && !header.columns(|heading| heading.has(COST.words)).is_empty())
        }
        None => {
            let is_arc = |row: &Row| {
                row.filled().map(|column| row.look(column)).eq([
                    Look::Text,
                    Look::Text,
                    Look::Number,
                ])
            };
            rows.content().next_back().is_some_and(is_arc)
                && rows.content().skip(1).all(|row| row.count(Look::Number) <= 1)
        }
    }
}

/// Whether a row of the table names both ends.
pub(crate) fn has_edge_header(rows: &Rows, options: &Options) -> bool {
    named_header(rows, options).is_some()
}

/// Passes over the header and all above it, and gives it with the columns of the two ends, and the
/// one that numbers the rows. After a line of counts, `--header` has had its say.
pub(crate) fn find(
    rows: &mut Rows,
    options: &Options,
    has_counts: bool,
    log: &mut Log,
) -> Result<(Header, [usize; 2], Option<usize>)> {
    let options = &Options { header: options.header.filter(|_| !has_counts), ..options.clone() };
    let (header, candidates, index) = match named_header(rows, options) {
        Some((header, candidates)) => (header, candidates, None),
        None => by_position(rows, options, log)?,
    };
    let width = rows.content().map(Row::len).fold(header.row.len(), usize::max);
    let end = |side: usize| match (choices(options)[side], &candidates[side][..]) {
        (Some(choice), _) => header.chosen(choice, SIDES[side].flag, width),
        (None, &[column]) => Ok(column),
        (None, columns) => Err(header.row.fault(ambiguous!(
            "each of the columns {} could hold an end of the arcs; choose one with {}",
            header.list(columns.iter().copied()),
            SIDES[side].flag
        ))),
    };
    let ends = [end(0)?, end(1)?];
    if ends[0] == ends[1] {
        return Err(invalid!("--from and --to are both column {}", ends[0] + 1));
    }
    let is_data = |row: &&Row| {
        row.line < header.row.line && row.count(Look::Number) > 0 && row.filled().count() > 2
    };
    if let Some(row) = rows.content().find(is_data) {
        log.pass_over(row.place(), "a title, since it stands above the header");
    }
    let titles = rows.content().take_while(|row| row.line < header.row.line);
    titles
        .filter(|row| !is_data(row))
        .for_each(|row| log.leave_out(format!("{} (a title)", row.place())));
    rows.skip_through(header.row.line);
    Ok((header, ends, index))
}

/// Whether the first row, which has none of the usual names, is a header.
fn weigh_header(rows: &Rows, first: &Row, ends: [usize; 2]) -> Verdict {
    let below = rows.content().filter(|row| row.line > first.line);
    let has_rows = below.clone().next().is_some();
    let is_all =
        |column, look| has_rows && below.clone().take(3).all(|row| row.look(column) == look);
    let filled: Vec<_> = first.filled().collect();
    if first.count(Look::Number) == 0 {
        return match () {
            () if filled
                .iter()
                .any(|&at| first.look(at) == Look::Text && is_all(at, Look::Number)) =>
            {
                Certain(true)
            }
            () if !has_rows || recurs(first, &ends, below.clone()) => Certain(false),
            () => Open,
        };
    }
    let has_index = has_rows && filled[0] > 0 && !is_all(filled[0] - 1, Look::Blank);
    if !is_counted(first) || !has_rows {
        return if has_index && filled.len() == 3 { Open } else { Certain(false) };
    }
    // pandas heads the columns of a bare frame with 0, 1 and 2, which is also an arc.

    let has_names =
        filled[..2].iter().all(|&at| below.clone().all(|row| row.look(at) == Look::Text));
    let Some(&weights) = filled.get(2).filter(|_| !has_index && !has_names && !rows.is_spaced())
    else {
        return Certain(has_index || has_names);
    };
    let is_long = below.clone().nth(2).is_some();
    let is_above_two = |row: &Row| row.get(weights).parse().is_ok_and(|weight: f64| weight > 2.0);
    match () {
        () if is_long
            && below.clone().all(|row| row.get(weights).contains('.'))
            && first.get(weights) == "2" =>
        {
            Open
        }
        () if is_long
            && (below.clone().all(is_above_two) || !recurs(first, &filled[..2], below.clone())) =>
        {
            Open
        }
        () if is_long
            && below.clone().any(|row| [row.get(filled[0]), row.get(filled[1])] == ["0", "1"]) =>
        {
            Open
        }
        () => Likely(false),
    }
}

fn is_counted(row: &Row) -> bool {
    counts_from(row.filled().map(|column| row.get(column))) == Some(0)
}

/// Where no row has the usual names: the first two columns, if there is no room for doubt.
fn by_position(
    rows: &mut Rows,
    options: &Options,
    log: &mut Log,
) -> Result<(Header, [Vec<usize>; 2], Option<usize>)> {
    let Some(first) = first_wide_row(rows).cloned() else {
        let error = invalid!(
            "expected columns such as from, to and cost, found only one; if a character parts them, give it with --delimiter"
        );
        return Err(rows.content().take(1).fold(error, |error, row| row.fault(error)));
    };
    let (mut filled, choices) = (first.filled().collect::<Vec<_>>(), choices(options));
    let end = |header: &Header, filled: &[usize], side: usize| {
        choices[side]
            .map_or(Ok(filled[side]), |choice| header.chosen(choice, SIDES[side].flag, first.len()))
    };
    let as_header = Header::new(&first);
    let ends = [0, 1].map(|side| end(&as_header, &filled, side).unwrap_or(filled[side]));
    let verdict = weigh_header(rows, &first, ends);
    let has_header = HEADER
        .settle("the first row", options.header, verdict, log)
        .map_err(|error| first.fault(error))?;
    // Under the headings 0, 1 and 2, a flag's number counts from 1 unless one of them is 0.
    let flags = [choices[0], choices[1], options.weight.as_deref()];
    let is_by_number = is_counted(&first) && choices[0].is_some() && !flags.contains(&Some("0"));
    let header = if has_header && !is_by_number { as_header } else { Header::default() };
    let titles = rows.content().take_while(|row| row.line < first.line);
    titles.for_each(|row| log.leave_out(format!("{} (a title)", row.place())));
    rows.skip_through(first.line - u64::from(!has_header));
    let cells = listed(filled.iter().map(|&column| first.get(column)));
    let is_distinct = |column| {
        rows.content().map(|row| row.get(column)).collect::<Set<_>>().len()
            == rows.content().count()
    };
    let has_ids = header.exists()
        && !is_counted(&first)
        && header.heading(filled[0]).is_id()
        && is_distinct(filled[0]);
    let mut index = None;
    if choices == [None; 2] && filled.len() > 2 {
        let verdict = if has_ids && filled.len() == 4 { Likely(true) } else { Certain(false) };
        let is_index = ROW_NAMES.settle("the first column", options.row_names, verdict, log)?;
        index = is_index.then(|| filled.remove(0));
    }
    let ends = [end(&header, &filled, 0)?, end(&header, &filled, 1)?];
    if choices.iter().any(Option::is_none) {
        let has_cost = filled.get(2).is_some_and(|&column| COST.fits(header.heading(column)));
        let is_open = header.exists()
            && filled.len() == 3
            && rows.is_numeric(ends[0])
            && !has_cost
            && !is_counted(&first)
            && options.weight.is_none();
        let starts_with_ids = has_ids
            && index.is_none()
            && options.row_names.is_none()
            && !(has_cost && header.heading(ends[1]).is_id());
        if filled.len() > 3 || starts_with_ids || is_open || choices.iter().any(Option::is_some) {
            return Err(first.fault(ambiguous!(
"nothing in {cells} tells where the arcs start and end; head two columns from and to, or choose them with --from and --to; for a matrix, say --layout matrix"
)));
        } else if has_header {
            log.warn(format!(
                "arcs are read as leading from {} to {}; --from and --to choose otherwise",
                header.list([ends[0]]),
                header.list([ends[1]])
            ));
        }
    }
    Ok((header, ends.map(|column| vec![column]), index))
}

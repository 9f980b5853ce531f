//! Finds the header of an edge list and the two columns in which its arcs start and end.

use crate::Options;
use crate::error::{Result, ambiguous, invalid, listed};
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
        ],
    },
    Side {
        flag: "--to",
        leading: &["to", "target", "head", "destination", "dest", "dst", "sink", "end", "term"],
        whole: &[
            "node to", "v", "j", "node 2", "node b", "b node", "vertex 2", "nach", "customer",
            "market", "store", "job", "task", "column", "col", "right",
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

/// Passes over the header and all above it, and gives it with the columns of the two ends.
pub(crate) fn find(
    rows: &mut Rows,
    options: &Options,
    log: &mut Log,
) -> Result<(Header, [usize; 2])> {
    let (header, candidates) = match named_header(rows, options) {
        Some(found) => found,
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
    rows.skip_through(header.row.line);
    Ok((header, ends))
}

/// Where no row has the usual names: the first two columns, if there is no room for doubt.
fn by_position(
    rows: &mut Rows,
    options: &Options,
    log: &mut Log,
) -> Result<(Header, [Vec<usize>; 2])> {
    let Some(first) = first_wide_row(rows).cloned() else {
        let error = invalid!(
            "expected columns such as from, to and cost, found only one; if a character parts them, give it with --delimiter"
        );
        return Err(rows.content().take(1).fold(error, |error, row| row.fault(error)));
    };
    let below = rows.content().filter(|row| row.line > first.line);
    let (filled, choices) = (first.filled().collect::<Vec<_>>(), choices(options));
    let end = |side: usize| {
        choices[side].map_or(Ok(filled[side]), |choice| {
            Header::new(&first).chosen(choice, SIDES[side].flag, first.len())
        })
    };
    let ends = [end(0)?, end(1)?];
    let is_numeric = |column| {
        below.clone().next().is_some()
            && below.clone().take(3).all(|row| row.look(column) == Look::Number)
    };
    let heads_numbers =
        filled.iter().any(|&column| first.look(column) == Look::Text && is_numeric(column));
    let has_header = match options.header {
        Some(has_header) => has_header,
        None if first.count(Look::Number) > 0 => false,
        None if heads_numbers => true,
        None if recurs(&first, &ends, below.clone()) || below.clone().next().is_none() => false,
        None => return Err(first.fault(ambiguous!("this row could be the header or the first arc; say which with --header yes or --header no"))),
    };
    let header = if has_header { Header::new(&first) } else { Header::default() };
    if choices.iter().any(Option::is_none) {
        let has_ids = has_header && header.columns(Heading::is_id).contains(&filled[0]);
        let is_open = has_header
            && filled.len() == 3
            && is_numeric(ends[0])
            && !Heading::of(first.get(filled[2])).has(COST.words);
        if filled.len() > 3 || has_ids || is_open || choices.iter().any(Option::is_some) {
            let cells = listed(filled.iter().map(|&column| first.get(column)));
            return Err(first.fault(ambiguous!(
                "nothing in {cells} tells where the arcs start and end; head two columns from and to, or choose them with --from and --to"
            )));
        } else if has_header {
            log.warn(format!(
                "arcs are read as leading from {} to {}; --from and --to choose otherwise",
                header.list([ends[0]]),
                header.list([ends[1]])
            ));
        }
    }
    drop(below);
    rows.skip_through(first.line - 1);
    Ok((header, ends.map(|column| vec![column])))
}

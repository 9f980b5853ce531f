//! Finds the row that names the columns of a tableau or matrix, if there is one.

use super::counts_from;
use super::list_header::HEADER_DEPTH;
use crate::error::{Result, ambiguous};
use crate::names::Set;
use crate::reading::Log;
use crate::table::vocabulary::{DEMAND, SUPPLY};
use crate::table::{Heading, Look, Row, Rows};
use crate::{Kind, Options};

const CORNERS: [&str; 20] = [
    "name",
    "id",
    "index",
    "row",
    "from",
    "source",
    "sources",
    "origin",
    "plant",
    "factory",
    "warehouse",
    "depot",
    "supplier",
    "worker",
    "agent",
    "employee",
    "person",
    "machine",
    "job",
    "task",
];

/// Whether `text` heads the names of the rows.
pub(crate) fn is_corner(text: &str) -> bool {
    let heading = Heading::of(text);
    text.contains(['\\', '/'])
        || text == "#"
        || heading.is(&CORNERS)
        || (heading.has(&["id", "name", "code", "number", "nr"]) && !heading.is_numbered())
}

/// Whether two labels differ only by their numbers, like `S1` and `S2`.
pub(crate) fn are_alike(a: &str, b: &str) -> bool {
    a.trim_end_matches(char::is_numeric) == b.trim_end_matches(char::is_numeric)
}

/// Whether a row holds costs or amounts.
pub(crate) fn is_body(row: &Row) -> bool {
    (0..row.len()).any(|column| row.look(column) == Look::Number)
        || (row.count(Look::Sign) > 0 && row.count(Look::Text) <= 1)
}

/// Passes over a first line that gives the numbers of rows and of columns of costs. With three
/// columns or more, two numbers can be nothing else.
pub(crate) fn skip_size_line(rows: &mut Rows, log: &mut Log) {
    let [first, second] = [0, 1].map(|at| rows.content().nth(at));
    let Some((first, second)) = first.zip(second) else { return };
    let sizes: Vec<_> = first.filled().map(|column| first.get(column).parse().ok()).collect();
    let [Some(height), Some(width @ 3..)] = sizes[..] else { return };
    let is_near = |count: usize, size: usize| matches!(count.checked_sub(size), Some(0 | 1));
    if is_near(second.filled().count(), width)
        && (!rows.is_whole() || is_near(rows.content().count() - 1, height))
    {
        log.pass_over(first.place(), "the size of the table");
        rows.skip_through(first.line);
    }
}

/// The top of a table.
#[derive(Default)]
pub(crate) struct Top {
    /// Empty if there is no header.
    pub(crate) labels: Vec<String>,
    pub(crate) header: Row,
    /// A row of numbers right above the header, which may be the demands.
    pub(crate) above: Option<Row>,
}

/// Passes over titles and the header.
pub(crate) fn find(rows: &mut Rows, kind: Kind, options: &Options, log: &mut Log) -> Result<Top> {
    let top: Vec<_> = rows.content().take(HEADER_DEPTH).collect();
    let first_body = top.iter().position(|row| is_body(row)).unwrap_or(top.len());
    let last = match options.header {
        Some(false) => None,
        choice => match in_words(&top) {
            None if first_body < top.len()
                && (choice.is_some() || is_numbered_header(rows, &top[first_body..], kind)?) =>
            {
                Some(first_body)
            }
            found => found,
        },
    };
    let Some(last) = last else {
        let is_named = |row: &&&Row| row.look(0) == Look::Text && options.header.is_none();
        log.warn(top.get(first_body).filter(is_named).map(|row| {
            format!("{} is read as costs; if it names the columns, use --header yes", row.place())
        }));
        let line = top.get(first_body).map_or(u64::MAX, |row| row.line - 1);
        rows.skip_through(line);
        return Ok(Top::default());
    };
    // Units repeat, and names do not.
    let repeats = |row: &Row| {
        row.filled().map(|column| row.get(column)).collect::<Set<_>>().len()
            < row.filled().count().max(2)
    };
    let is_wordy = |row: &Row| !is_body(row) && row.count(Look::Text) > 1;
    let at = if last > 0 && is_wordy(top[last - 1]) && repeats(top[last]) && !repeats(top[last - 1])
    {
        last - 1
    } else {
        last
    };
    let (header, before) = (top[at].clone(), at.checked_sub(1).map(|before| top[before]));
    // A heading that spans two rows stands in the upper one.
    let label = |column| {
        let upper = before.map(|row| row.get(column)).filter(|text| Heading::of(text).is(&SUPPLY));
        upper.filter(|_| header.get(column).is_empty()).unwrap_or(header.name(column)).to_owned()
    };
    let labels = (0..header.len().max(before.filter(|row| row.is_in_sheet()).map_or(0, Row::len)))
        .map(label)
        .collect();
    let above = before.filter(|row| row.count(Look::Number) > row.count(Look::Text)).cloned();
    if let Some(row) = top[..at - usize::from(above.is_some())].iter().find(|row| is_body(row)) {
        log.pass_over(row.place(), "a title, since it stands above the header");
    }
    let line = top[last].line;
    rows.skip_through(line);
    Ok(Top { labels, header, above })
}

/// The first row of words that numbers follow, where no table of numbers comes before it.
fn in_words(top: &[&Row]) -> Option<usize> {
    let is_header = |&at: &usize| {
        let (row, next) = (top[at], top[at + 1]);
        let is_wide = row.filled().count() > 1
            || (next.count(Look::Number) == 1 && next.look(row.filled().sum()) == Look::Number);
        !is_body(row) && is_body(next) && is_wide
    };
    let at = (0..top.len().saturating_sub(1)).find(is_header)?;
    top[..at.saturating_sub(1)]
        .iter()
        .all(|row| row.count(Look::Number) <= row.count(Look::Text))
        .then_some(at)
}

/// Whether the first row with numbers names the columns by number.
fn is_numbered_header(rows: &Rows, body: &[&Row], kind: Kind) -> Result<bool> {
    let [row, next, ..] = body else { return Ok(false) };
    let Some(first) = row.filled().take(1).chain(next.filled().take(1)).min() else {
        return Ok(false);
    };
    let corner = row.get(first);
    let numbers = row
        .filled()
        .filter(|&column| row.look(column) == Look::Number)
        .map(|column| row.get(column));
    let start = counts_from(numbers.clone());
    let is_keyword = |column| {
        column > first
            && row.look(column) == Look::Text
            && Heading::of(row.get(column)).has(&[SUPPLY, DEMAND].concat())
    };
    if row.filled().any(is_keyword)
        && next
            .filled()
            .filter(|&column| is_keyword(column))
            .all(|column| next.look(column) == Look::Number)
    {
        return Ok(true);
    }
    let is_open = match row.look(first) {
        Look::Blank => {
            return Ok(next.look(first) == Look::Text
                || (start.is_some() && kind == Kind::Assignment)
                || start == Some(0));
        }
        Look::Text if is_corner(corner) => return Ok(true),
        Look::Text => {
            let ids: Vec<_> = numbers.map(|text| text.parse::<u32>().map(u64::from).ok()).collect();
            ids.len() > 2
                && ids.windows(2).all(|pair| pair[0].is_some_and(|id| pair[1] == Some(id + 1)))
                && !are_alike(corner, next.get(first))
                && corner.chars().count() > 1
        }
        _ => {
            start == Some(0)
                && row.len() > 2
                && (!rows.is_whole() || rows.content().count() == row.len() + 1)
        }
    };
    if is_open {
        return Err(row.fault(ambiguous!("this row could number the columns or hold costs; say which with --header yes or --header no")));
    }
    Ok(false)
}

//! Weighs whether the first row of a tableau or matrix names its columns, and its first column the rows.

use super::Verdict::{self, Certain, Likely, Open};
use super::list_header::HEADER_DEPTH;
use super::{HEADER, counts_from, distinct_ids};
use crate::error::Result;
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

/// What else heads the numbers of the rows, but could also be the name of a column.
const MEMBERS: [&str; 16] = [
    "driver",
    "truck",
    "vehicle",
    "student",
    "team",
    "crew",
    "nurse",
    "operator",
    "swimmer",
    "player",
    "candidate",
    "applicant",
    "staff",
    "customer",
    "item",
    "no",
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

/// The look of a cell among costs, where the textbooks' big `M` is no word.
pub(crate) fn cost_look(row: &Row, column: usize) -> Look {
    if row.get(column) == "M" { Look::Sign } else { row.look(column) }
}

/// Whether a row holds costs or amounts.
pub(crate) fn is_body(row: &Row) -> bool {
    (0..row.len()).any(|column| row.look(column) == Look::Number)
        || (row.count(Look::Sign) > 0 && row.count(Look::Text) <= 1)
        || row.filled().filter(|&column| row.get(column) == "M").nth(1).is_some()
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
    let titles = top
        .iter()
        .take_while(|row| row.filled().count() == 1)
        .flat_map(|row| row.filled().map(|at| row.get(at)));
    log.reading.gain =
        titles.into_iter().find(|title| Heading::of(title).is_gain()).map(String::from);
    let first_body = top.iter().position(|row| is_body(row)).unwrap_or(top.len());
    let last = match options.header {
        Some(false) => None,
        choice => match in_words(&top) {
            None if first_body < top.len()
                && HEADER
                    .settle(
                        "the first row",
                        choice,
                        weigh_numbers(rows, &top[first_body..], kind),
                        log,
                    )
                    .map_err(|error| top[first_body].fault(error))? =>
            {
                Some(first_body)
            }
            found => found,
        },
    };
    let Some(last) = last else {
        let is_named = |row: &&&Row| cost_look(row, 0) == Look::Text && options.header.is_none();
        log.warn(top.get(first_body).filter(is_named).map(|row| {
            format!("{} is read as costs; if it names the columns, use --header yes", row.place())
        }));
        top[..first_body]
            .iter()
            .for_each(|row| log.leave_out(format!("{} (a title)", row.place())));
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
        upper.filter(|_| header.get(column).is_empty()).unwrap_or(header.get(column)).to_owned()
    };
    let labels = (0..header.len().max(before.filter(|row| row.is_in_sheet()).map_or(0, Row::len)))
        .map(label)
        .collect();
    let above = before.filter(|row| row.count(Look::Number) > row.count(Look::Text)).cloned();
    if let Some(row) = top[..at - usize::from(above.is_some())].iter().find(|row| is_body(row)) {
        log.pass_over(row.place(), "a title, since it stands above the header");
    }
    for row in top[..=last].iter().filter(|row| row.line != header.line && !is_body(row)) {
        log.leave_out(format!("{} (a title or units)", row.place()));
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
fn weigh_numbers(rows: &Rows, body: &[&Row], kind: Kind) -> Verdict {
    let [row, next, ..] = body else { return Certain(false) };
    let Some(first) = row.filled().take(1).chain(next.filled().take(1)).min() else {
        return Certain(false);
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
        return Certain(true);
    }
    match cost_look(row, first) {
        Look::Blank
            if next.look(first) == Look::Text
                || (start.is_some() && kind == Kind::Assignment)
                || start == Some(0) =>
        {
            Certain(true)
        }
        // The only empty cell, with ids beside it and below it.
        Look::Blank
            if body[1..].iter().all(|other| other.filled().count() == row.len() - first) =>
        {
            let below = distinct_ids(body[1..].iter().map(|other| other.get(first)));
            match distinct_ids(numbers).zip(below).filter(|_| kind == Kind::Assignment) {
                Some(both) => Likely([both.0, both.1].iter().all(|x| x.len() > 2 && x.is_sorted())),
                None => Certain(false),
            }
        }
        Look::Blank => Certain(false),
        Look::Text if is_corner(corner) => Certain(true),
        Look::Text => {
            let ids: Vec<_> = numbers.map(|text| text.parse::<u32>().map(u64::from).ok()).collect();
            let is_open = ids.len() > 2
                && ids.windows(2).all(|pair| pair[0].is_some_and(|id| pair[1] == Some(id + 1)))
                && !are_alike(corner, next.get(first))
                && corner.chars().count() > 1;
            if is_open { Open } else { Certain(false) }
        }
        _ if start == Some(1) && kind != Kind::Assignment => Certain(false),
        _ => {
            let [line, beside] =
                [row, next].map(|row| row.filled().map(|at| row.get(at)).collect::<Vec<_>>());
            let crossing: Vec<_> = body.iter().map(|row| row.get(first)).collect();
            let height = rows.content().skip_while(|other| other.line < row.line).count();
            weigh_counting(
                &line,
                &beside,
                &crossing,
                if rows.is_whole() { height } else { line.len() + 1 },
            )
        }
    }
}

/// Whether a first row or column, `line`, that counts 0, 1, 2 or 1, 2, 3 holds names and not costs.
/// `beside` is the next one, `crossing` the first across it, and `count` how many like it there are.
fn weigh_counting(line: &[&str], beside: &[&str], crossing: &[&str], count: usize) -> Verdict {
    let Some(start) = counts_from(line.iter().copied()) else { return Certain(false) };
    // Costs from a formula, such as i * j or |i - j|, count too.
    let is_formula =
        is_even(beside) || (crossing.len() > 2 && counts_from(crossing.iter().copied()).is_some());
    let is_unlike = |cell: &&str| {
        cell.contains('.') || cell.parse().is_ok_and(|cost: usize| cost > 3 * line.len())
    };
    let stands_out = 2 * beside.iter().copied().filter(is_unlike).count() > beside.len();
    let leaves_square = count == line.len() + 1;
    // The longer the run, the less it is chance. Costs of 1, 2, 3 are more usual than 0, 1, 2.
    match line.len() - start {
        1 => Certain(false),
        _ if is_formula && start == 1 => Certain(false),
        3.. if is_formula && leaves_square => Open,
        _ if is_formula => Likely(false),
        2 if start == 1 && leaves_square => Open,
        2 if start == 1 && !stands_out => Certain(false),
        2 if start == 0 && leaves_square && stands_out => Open,
        2 => Likely(false),
        _ if leaves_square => Likely(true),
        3 if count == line.len() && !stands_out => Likely(false),
        5.. if count != line.len() && start == 0 => Likely(true),
        _ => Open,
    }
}

/// Whether some cells rise or fall in equal steps.
fn is_even(cells: &[&str]) -> bool {
    let numbers: Vec<f64> = cells.iter().filter_map(|cell| cell.parse().ok()).collect();
    numbers.len() > 2 && numbers.windows(3).all(|run| run[1] - run[0] == run[2] - run[1])
}

/// The columns of numbers in a table of costs.
pub(crate) struct NumericColumns<'a> {
    pub(crate) columns: &'a [usize],
    /// Empty if there is no header.
    pub(crate) labels: &'a [String],
    /// The first rows, and the last if it is at hand.
    pub(crate) body: &'a [&'a Row],
    pub(crate) last: Option<&'a Row>,
    /// The number of rows, if all are at hand.
    pub(crate) height: Option<usize>,
}

impl NumericColumns<'_> {
    /// Whether the last of them holds the names of the rows, which only its heading can tell.
    pub(crate) fn weigh_last(&self) -> Verdict {
        let says_so = |&at: &usize| {
            self.labels
                .get(at)
                .is_some_and(|label| is_corner(label) || Heading::of(label).is(&MEMBERS))
        };
        let Some((&last, others)) = self.columns.split_last() else { return Certain(false) };
        let is_distinct = distinct_ids(self.body.iter().map(|row| row.get(last))).is_some();
        if is_distinct && others.len() > 1 && says_so(&last) && !others.iter().any(says_so) {
            Open
        } else {
            Certain(false)
        }
    }

    /// Whether the first of them holds the names of the rows. `has_margin` tells whether the
    /// supplies, if any are needed, are known to be another column.
    pub(crate) fn weigh_first(&self, needs_margin: bool, has_margin: bool) -> Verdict {
        let [first, second, ..] = *self.columns else { return Certain(false) };
        let label = |column| self.labels.get(column).map_or("", String::as_str);
        let cells = |column| {
            let rows = self.body.iter().filter(|row| row.look(first) == Look::Number);
            rows.map(|row| row.get(column)).collect::<Vec<_>>()
        };
        let (corner, line) = (label(first), cells(first));
        let is_demand = |row: &&Row| Heading::of(row.get(first)).has(&DEMAND[..2]);
        if Heading::of(corner).has(&SUPPLY) {
            return Certain(false);
        } else if self.body.iter().chain(&self.last).any(is_demand) {
            return Certain(true);
        } else if self.labels.is_empty() && needs_margin {
            return Certain(false);
        }
        let width = self.columns.len() - usize::from(needs_margin);
        let [leaves_square, is_square] =
            [1, 0].map(|less| self.height == Some(width - less + usize::from(needs_margin)));
        if self.labels.is_empty() {
            let crossing: Vec<_> = self.columns.iter().map(|&at| self.body[0].get(at)).collect();
            let count = if leaves_square {
                line.len() + 1
            } else if is_square {
                line.len()
            } else {
                0
            };
            return weigh_counting(&line, &cells(second), &crossing, count);
        }
        let ids =
            distinct_ids(line.iter().copied()).filter(|ids| ids.len() > 1).unwrap_or_default();
        let ascends = ids.len() > 2 && ids.is_sorted();
        let is_run = ascends && ids[ids.len() - 1] - ids[0] == ids.len() as u64 - 1;
        let is_like = |a: &str, b: &str| {
            are_alike(a, b) || (a.chars().count() == 1 && b.chars().count() == 1)
        };
        let others = &self.columns[1..width.max(2)];
        let stands_out = !is_like(corner, label(second))
            && corner.len() > 1
            && (others.len() > 1 || label(second).ends_with(char::is_numeric))
            && others.iter().all(|&at| is_like(label(at), label(second)));
        let lowest = ids.iter().min().map_or(0.0, |&id| id as f64);
        let is_below = |row: &&Row| {
            others.iter().all(|&at| row.get(at).parse().is_ok_and(|cost: f64| cost < lowest))
        };
        let is_member = |column| Heading::of(label(column)).is(&MEMBERS);
        match () {
            () if is_corner(corner) || (corner.is_empty() && (has_margin || is_run)) => {
                Certain(true)
            }
            () if ids.is_empty() || is_like(corner, label(second)) => Certain(false),
            () if is_run && ids[0] <= 1 && label(second).ends_with(char::is_numeric) => {
                Certain(true)
            }
            () if !has_margin => Certain(false),
            () if is_member(first) && !others.iter().any(|&at| is_member(at)) => Likely(true),
            () if stands_out && (ascends || leaves_square) => Likely(true),
            () if is_run && is_even(&cells(second)) => Likely(false),
            () if is_run && (leaves_square || ids.len() > 3) => Likely(true),
            // Numbers such as 101 and 205 beside costs below 100.
            () if ids.len() > 2 && !is_square && self.body.iter().all(is_below) => Open,
            () if (is_run && !is_square) || (ascends && leaves_square && ids.len() > 3) => Open,
            () if is_run
                || ids == [1, 2]
                || self.body.iter().all(is_below)
                || (!needs_margin && (leaves_square || (stands_out && !is_square))) =>
            {
                Likely(false)
            }
            () => Certain(false),
        }
    }
}

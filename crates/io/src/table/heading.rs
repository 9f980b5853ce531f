//! Finds columns by their usual names, or by the name or number that the user gives.

use unicode_normalization::UnicodeNormalization;

use super::vocabulary::GAIN;
use super::{Look, Row, Rows};
use crate::error::{Result, ambiguous, invalid, listed, quoted};
use crate::names::nearest;
use crate::reading::{Column, Log};

/// A label as lower-case words with single spaces: `UnitCost ($)` and `unit_cost` are `unit cost`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Heading(String);

impl Heading {
    pub(crate) fn of(text: &str) -> Self {
        // An apostrophe marks plain text, which is no keyword.
        if super::as_name(text).len() < text.len() {
            return Self(text.chars().take(200).filter(|letter| !letter.is_whitespace()).collect());
        }
        let (mut words, mut depth, mut last) = (String::new(), 0_u32, ' ');
        let folded = (!text.is_ascii()).then(|| text.chars().take(200).nfkc().collect::<String>());
        for letter in folded.as_deref().unwrap_or(text).chars().take(200) {
            match letter {
                '(' | '[' => depth += 1,
                ')' | ']' => depth = depth.saturating_sub(1),
                _ if depth == 0 && letter.is_alphanumeric() => {
                    let turns = last.is_numeric() != letter.is_numeric()
                        || (last.is_lowercase() && letter.is_uppercase());
                    if !words.is_empty() && (turns || !last.is_alphanumeric()) {
                        words.push(' ');
                    }
                    words.extend(letter.to_lowercase());
                }
                _ => {}
            }
            last = letter;
        }
        Self(words)
    }

    pub(crate) fn words(&self) -> impl DoubleEndedIterator<Item = &str> + Clone {
        self.0.split_whitespace()
    }

    /// Whether it is one of `names`, wherever its words were parted.
    pub(crate) fn is(&self, names: &[&str]) -> bool {
        let letters = |text| str::bytes(text).filter(|&byte| byte != b' ');
        names.iter().any(|name| letters(name).eq(letters(&self.0)))
    }

    /// Whether one of its words is among `words`.
    pub(crate) fn has(&self, words: &[&str]) -> bool {
        self.words().any(|word| words.contains(&word))
    }

    /// Whether a word is a number, as in `Depot 2`.
    pub(crate) fn is_numbered(&self) -> bool {
        self.0.contains(char::is_numeric)
    }

    /// Whether it names a column of ids or counts the rows.
    pub(crate) fn is_id(&self) -> bool {
        const IDS: [&str; 11] = [
            "id", "no", "nr", "number", "index", "key", "code", "name", "label", "unnamed", "year",
        ];
        self.0.is_empty()
            || self.has(&IDS)
            || self.is(&["arc", "edge", "link", "route", "row", "point"])
    }

    /// Whether it heads numbers of which more is better.
    pub(crate) fn is_gain(&self) -> bool {
        self.has(&GAIN) && !self.has(&["cost", "costs", "loss", "lost", "penalty"])
    }

    /// Whether it names a row or column of sums.
    pub(crate) fn is_total(&self) -> bool {
        const TOTALS: [&str; 7] = ["total", "totals", "sum", "sums", "subtotal", "summe", "gesamt"];
        const QUALIFIERS: [&str; 7] = ["grand", "sub", "row", "column", "col", "cost", "costs"];
        self.has(&TOTALS)
            && self.words().all(|word| TOTALS.contains(&word) || QUALIFIERS.contains(&word))
    }
}

/// What a column of numbers is for.
pub(crate) struct Meaning {
    /// Such as "weights".
    pub(crate) what: &'static str,
    /// The flag that names the column.
    pub(crate) flag: &'static str,
    /// Whole headings that mean it.
    pub(crate) names: &'static [&'static str],
    /// Words that mean it, alone or within a heading.
    pub(crate) words: &'static [&'static str],
}

impl Meaning {
    pub(crate) fn fits(&self, heading: &Heading) -> bool {
        heading.has(self.words) || heading.is(self.names)
    }
}

/// The headings of a table, which has none if it is the default.
#[derive(Clone, Debug, Default)]
pub(crate) struct Header {
    pub(crate) row: Row,
    headings: Vec<Heading>,
}

impl Header {
    pub(crate) fn new(row: &Row) -> Self {
        Self {
            headings: (0..row.len()).map(|column| Heading::of(row.get(column))).collect(),
            row: row.clone(),
        }
    }

    pub(crate) fn exists(&self) -> bool {
        !self.headings.is_empty()
    }

    /// An empty heading past the end.
    pub(crate) fn heading(&self, column: usize) -> &Heading {
        static NONE: Heading = Heading(String::new());
        self.headings.get(column).unwrap_or(&NONE)
    }

    pub(crate) fn column(&self, column: usize) -> Column {
        match self.row.get(column) {
            "" => Column::Numbered(column + 1),
            heading => Column::Headed(heading.into()),
        }
    }

    /// Records which column serves as what.
    pub(crate) fn record(&self, roles: &[(&'static str, Option<usize>)], log: &mut Log) {
        for &(role, column) in roles {
            column.into_iter().for_each(|column| log.column(role, self.column(column)));
        }
    }

    /// Records the headings of a table of `width` columns, and the filled columns that are not `taken`.
    pub(crate) fn record_unread(&self, taken: &[usize], width: usize, rows: &Rows, log: &mut Log) {
        const MOST_LISTED: usize = 8;
        log.headers.push((0..width).map(|column| self.row.get(column).into()).collect());
        let is_filled =
            |&column: &usize| rows.content().take(256).any(|row| !row.get(column).is_empty());
        let mut unread = (0..width).filter(|column| !taken.contains(column)).filter(is_filled);
        for column in unread.by_ref().take(MOST_LISTED) {
            log.leave_out(format!("column {}", self.column(column)));
        }
        if let more @ 1.. = unread.count() {
            log.leave_out(format!("further columns ({more})"));
        }
    }

    /// The columns whose heading passes `test`.
    pub(crate) fn columns(&self, test: impl Fn(&Heading) -> bool) -> Vec<usize> {
        (0..self.headings.len()).filter(|&column| test(&self.headings[column])).collect()
    }

    /// The headings of some columns, for a message.
    pub(crate) fn list(&self, columns: impl IntoIterator<Item = usize>) -> String {
        listed(columns.into_iter().map(|column| self.row.get(column)))
    }

    /// The columns that are headed `name`: to the letter, or else in any letter case and spacing.
    pub(crate) fn named(&self, name: &str) -> Vec<usize> {
        let (lower, wanted) = (name.trim().to_lowercase(), Heading::of(name));
        let tests: [&dyn Fn(usize) -> bool; 3] = [
            &|column| self.row.get(column) == name,
            &|column| self.row.get(column).to_lowercase() == lower,
            &|column| !wanted.0.is_empty() && self.headings[column] == wanted,
        ];
        let found = tests.into_iter().map(|test| {
            (0..self.headings.len()).filter(|&column| test(column)).collect::<Vec<_>>()
        });
        found.into_iter().find(|columns| !columns.is_empty()).unwrap_or_default()
    }

    /// The column that the user's `choice` for `flag` names, in a table of `width` columns.
    pub(crate) fn chosen(&self, choice: &str, flag: &str, width: usize) -> Result<usize> {
        match (&self.named(choice)[..], choice.trim().parse::<usize>()) {
            (&[column], _) => Ok(column),
            ([], Ok(number)) if (1..=width).contains(&number) => Ok(number - 1),
            ([], Ok(_)) => {
                Err(invalid!("{flag} {choice} is no column: they are numbered from 1 to {width}"))
            }
            ([], _) => {
                let headings = self.row.filled().map(|column| self.row.get(column));
                let hint = match nearest(choice, headings.clone()) {
                    Some((at, true)) => {
                        format!("did you mean {}?", listed(headings.skip(at).take(1)))
                    }
                    Some(_) => format!("the columns are {}", listed(headings)),
                    None => "the table has no header, so give a number from 1".into(),
                };
                Err(invalid!("{flag} {} is no column; {hint}", quoted(choice)))
            }
            _ => Err(self.row.fault(ambiguous!(
                "several columns are headed {}; give {flag} a number from 1",
                quoted(choice)
            ))),
        }
    }

    /// The column of a `meaning` that is not `taken`: the user's `choice`, or else the only one
    /// with a usual name.
    pub(crate) fn find(
        &self,
        meaning: &Meaning,
        choice: Option<&str>,
        taken: &[usize],
        rows: &Rows,
    ) -> Result<Option<usize>> {
        match choice {
            Some(choice)
                if choice.eq_ignore_ascii_case("none") && self.named(choice).is_empty() =>
            {
                return Ok(None);
            }
            Some(choice) => {
                let width = rows.content().map(Row::len).fold(self.row.len(), usize::max);
                return self.chosen(choice, meaning.flag, width).map(Some);
            }
            None => {}
        }
        let is_exact = |heading: &Heading| heading.is(meaning.names) || heading.is(meaning.words);
        let mut found = self.columns(|heading| is_exact(heading) || heading.has(meaning.words));
        found.retain(|column| !taken.contains(column));
        // A column with stray text must fail at that cell, and not be passed over.
        let cells = |column| rows.content().take(256).map(move |row| row.get(column));
        let is_sound = |&column: &usize| {
            rows.is_numeric(column) || cells(column).any(|cell| Look::of(cell) == Look::Number)
        };
        if found.iter().any(is_sound) {
            found.retain(is_sound);
        } else {
            found.retain(|&column| {
                is_exact(&self.headings[column])
                    || cells(column).any(|cell| cell.starts_with(char::is_numeric))
            });
        }
        if found.len() > 1 {
            let (columns, Meaning { what, flag, .. }) = (self.list(found), meaning);
            return Err(self.row.fault(ambiguous!(
                "each of the columns {columns} could hold the {what}; choose one with {flag}"
            )));
        }
        Ok(found.pop())
    }

    /// The columns of numbers that are not `taken` and hold no ids.
    pub(crate) fn unused(&self, taken: &[usize], rows: &Rows) -> Vec<usize> {
        let mut unused = self.columns(|heading| !heading.is_id());
        unused.retain(|column| !taken.contains(column) && rows.is_numeric(*column));
        unused
    }

    /// Refuses a row with more cells than the header, where a delimiter within a cell has shifted
    /// the rest. `width` counts the cells of the first row if there is no header.
    pub(crate) fn check_width(&self, row: &Row, width: usize) -> Result<()> {
        if row.len() <= width || row.is_in_sheet() {
            return Ok(());
        }
        let last = self.row.filled().next_back().unwrap_or(width.saturating_sub(1));
        match row.filled().next_back() {
            Some(column) if column > last => Err(invalid!(
                "expected {width} cells, found {}; put quotes around a name or number that holds the delimiter, or set --delimiter",
                row.len()
            )),
            _ => Ok(()),
        }
    }
}

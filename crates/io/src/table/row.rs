//! One row of a table, and how messages name its cells.

use std::rc::Rc;

use super::{Heading, Look, is_error};
use crate::error::{Error, quoted};
use crate::text::{Scanner, Short};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Span {
    pub(super) start: u32,
    pub(super) end: u32,
    /// Whether a workbook holds the cell as a number, so that it has no local notation.
    pub(super) typed: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    /// The line on which it starts, or its row in the sheet, from 1.
    pub(crate) line: u64,
    /// Whether it is marked as a comment. It may still be the header.
    pub(crate) is_comment: bool,
    pub(super) sheet: Option<Rc<str>>,
    pub(super) text: String,
    pub(super) cells: Vec<Span>,
}

impl Row {
    /// A row of cells that a program wrote, whose numbers have no local notation. `line` is 0 for a
    /// row that stands nowhere.
    pub(crate) fn of(cells: impl IntoIterator<Item: AsRef<str>>, line: u64) -> Self {
        let mut row = Self { line, ..Self::default() };
        cells
            .into_iter()
            .enumerate()
            .for_each(|(column, cell)| row.set(column, cell.as_ref(), true));
        row
    }

    /// Replaces a cell, or adds one.
    pub(super) fn set(&mut self, column: usize, text: &str, typed: bool) {
        let start = self.text.len() as u32;
        self.text.extend([text, "\n"]);
        self.cells.resize(self.len().max(column + 1), Span::default());
        self.cells[column] = Span { start, end: start + text.len() as u32, typed };
    }

    /// The number of cells, empty ones included.
    pub(crate) fn len(&self) -> usize {
        self.cells.len()
    }

    /// A cell without its padding; empty past the end.
    #[inline]
    pub(crate) fn get(&self, column: usize) -> &str {
        let span = self.cells.get(column).copied().unwrap_or_default();
        let text = &self.text[span.start as usize..span.end as usize];
        match text.as_bytes() {
            [b'!'..=b'~'] | [b'!'..=b'~', .., b'!'..=b'~'] | [] => text,
            _ => text.trim_matches(|c: char| {
                c.is_whitespace() || matches!(c, '\0' | '\u{200b}' | '\u{feff}')
            }),
        }
    }

    /// A cell as a name, without the apostrophe that marks it as plain text.
    pub(crate) fn name(&self, column: usize) -> &str {
        as_name(self.get(column))
    }

    /// The cell, if it is a plain number such as `-12` or `0.5`. It may decline one that is.
    #[inline(always)]
    pub(super) fn short(&self, column: usize) -> Option<Short> {
        let span = self.cells.get(column)?;
        let mut scanner = Scanner::new(self.text.as_bytes(), span.start as usize);
        scanner.number().filter(|_| scanner.at == span.end as usize)
    }

    pub(super) fn is_typed(&self, column: usize) -> bool {
        self.cells.get(column).is_some_and(|span| span.typed)
    }

    pub(crate) fn is_in_sheet(&self) -> bool {
        self.sheet.is_some()
    }

    pub(crate) fn look(&self, column: usize) -> Look {
        if self.short(column).is_some() { Look::Number } else { Look::of(self.get(column)) }
    }

    /// How many cells have a look.
    pub(crate) fn count(&self, look: Look) -> usize {
        (0..self.len()).filter(|&column| self.look(column) == look).count()
    }

    /// The columns whose cells are not empty.
    pub(crate) fn filled(&self) -> impl DoubleEndedIterator<Item = usize> + Clone {
        (0..self.len()).filter(|&column| !self.get(column).is_empty())
    }

    /// Whether the row is one cell that reads like a sentence.
    pub(crate) fn is_remark(&self) -> bool {
        let is_sentence = |text: &str| text.contains(": ") || text.split_whitespace().count() > 2;
        self.filled().count() == 1 && self.filled().all(|column| is_sentence(self.get(column)))
    }

    /// Whether two cells look like the halves of `1,200`.
    pub(crate) fn has_parted_thousands(&self) -> bool {
        let digits = |column| self.get(column).parse::<u16>().map_or(0, |_| self.get(column).len());
        (1..self.len()).any(|column| matches!((digits(column - 1), digits(column)), (1..=3, 3)))
    }

    /// About the memory that it takes.
    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>() + self.text.len() + self.len() * size_of::<Span>()
    }

    /// The row as a message names it.
    pub(crate) fn place(&self) -> String {
        match &self.sheet {
            Some(sheet) => format!("sheet {}, row {}", quoted(&**sheet), self.line),
            None if self.line == 0 => "the file".into(),
            None => format!("line {}", self.line),
        }
    }

    /// Puts this row on an error.
    pub(crate) fn fault(&self, error: Error) -> Error {
        if self.line == 0 { error } else { error.at(self.line, self.place()) }
    }

    /// Puts one of this row's cells on an error.
    pub(crate) fn fault_in(&self, column: usize, error: Error) -> Error {
        let place = match &self.sheet {
            Some(sheet) => {
                format!("sheet {}, cell {}{}", quoted(&**sheet), letters(column), self.line)
            }
            // The cells of a row that no text holds are attributes.
            None if self.is_typed(0) => return self.fault(error),
            None => format!("line {}, column {}", self.line, column + 1),
        };
        error.at(self.line, place)
    }
}

/// `text` without the apostrophe that marks it as plain text, if it has one.
#[inline]
pub(crate) fn as_name(text: &str) -> &str {
    text.strip_prefix('\'')
        .filter(|rest| needs_apostrophe(rest) || is_tableau_word(rest))
        .unwrap_or(text)
}

/// Whether a spreadsheet would run `text`, or a reader take it for something other than a name,
/// once any apostrophes at its start are gone.
pub(crate) fn needs_apostrophe(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    text.starts_with(['=', '+', '-', '@', '`']) || is_error(text) || Heading::of(text).is_total()
}

/// Whether a name would be taken for a heading of amounts, or for a cost, in a tableau.
pub(crate) fn is_tableau_word(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    Look::of(text) == Look::Sign
        || Heading::of(text).has(&[
            "supply",
            "supplies",
            "demand",
            "demands",
            "penalty",
            "penalties",
        ])
}

/// A column as spreadsheets name it.
fn letters(column: usize) -> String {
    let before = if column < 26 { String::new() } else { letters(column / 26 - 1) };
    format!("{before}{}", char::from(b'A' + (column % 26) as u8))
}

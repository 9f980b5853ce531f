//! A table as a stream of rows, whose first rows can be studied before any is read.

use super::delimiter::{self, BLANKS};
use super::range::CellRange;
use super::split::Splitter;
use super::{Look, Row};
use crate::Options;
use crate::error::{Result, invalid, quoted};
use crate::reading::Log;
use crate::text::Lines;

/// The window holds this many rows, and more while they are within [`WINDOW_BYTES`].
const WINDOW_ROWS: usize = 48;
const WINDOW_BYTES: usize = 1 << 18;
/// However few rows it has, it stops here.
const MOST_WINDOW_BYTES: usize = 1 << 24;

/// It has no empty rows.
pub(crate) struct Rows {
    window: Vec<Row>,
    /// How many rows of the window have been read.
    read: usize,
    rest: Rest,
    is_whole: bool,
    delimiter: Option<u8>,
    sheet: Option<String>,
    /// The number of cells in the last row that was read.
    width: usize,
    /// The first comment that is shaped like the row before it.
    struck_out: Option<String>,
}

enum Rest {
    Text(Splitter),
    Stored(Box<dyn Iterator<Item = Row>>),
}

impl Rows {
    pub(super) fn from_text(mut lines: Lines, options: &Options) -> Result<Self> {
        let delimiter = delimiter::choose(&mut lines, options)?;
        Self::new(Rest::Text(Splitter::new(lines, delimiter)), Some(delimiter), None)
    }

    pub(crate) fn from_rows(
        rows: impl IntoIterator<Item = Row, IntoIter: 'static>,
        delimiter: Option<u8>,
        sheet: Option<String>,
    ) -> Result<Self> {
        Self::new(Rest::Stored(Box::new(rows.into_iter())), delimiter, sheet)
    }

    fn new(rest: Rest, delimiter: Option<u8>, sheet: Option<String>) -> Result<Self> {
        let mut rows = Self {
            window: Vec::new(),
            read: 0,
            rest,
            is_whole: false,
            delimiter,
            sheet,
            width: 0,
            struck_out: None,
        };
        let (mut bytes, mut content) = (0, 0);
        while (content < WINDOW_ROWS || bytes < WINDOW_BYTES) && bytes < MOST_WINDOW_BYTES {
            let mut row = Row::default();
            if !rows.rest.next(&mut row)? {
                rows.is_whole = true;
                break;
            }
            bytes += row.text.len() + row.len() + 16;
            content += usize::from(!row.is_comment);
            rows.window.push(row);
        }
        Ok(rows)
    }

    /// The part of the table within a range such as `B2:F9`.
    pub(crate) fn within(mut self, range: &str) -> Result<Self> {
        let (cells, mut kept, mut row) = (CellRange::parse(range)?, Vec::new(), Row::default());
        while self.next(&mut row)? && row.line <= *cells.lines.end() {
            cells.crop(&mut row);
            if cells.lines.contains(&row.line) && row.filled().next().is_some() {
                crate::limits::room_to_grow(kept.len(), row.text.len() + 12 * row.len(), "rows")?;
                kept.push(std::mem::take(&mut row));
            }
        }
        if kept.is_empty() {
            return Err(invalid!("the range {range} is empty"));
        }
        Self::from_rows(kept, self.delimiter, self.sheet)
    }

    /// The first rows that are unread, comments included.
    pub(crate) fn window(&self) -> &[Row] {
        &self.window[self.read..]
    }

    /// The same without comments.
    pub(crate) fn content(&self) -> impl DoubleEndedIterator<Item = &Row> + Clone {
        self.window().iter().filter(|row| !row.is_comment)
    }

    /// Whether the window reaches the end of the table.
    pub(crate) fn is_whole(&self) -> bool {
        self.is_whole
    }

    pub(crate) fn has_numbers(&self) -> bool {
        self.content().map(|row| row.count(Look::Number)).sum::<usize>() > 1
    }

    /// Whether a column holds numbers, and at least as often as text.
    pub(crate) fn is_numeric(&self, column: usize) -> bool {
        let looks = self.content().take(256).map(|row| row.look(column));
        let count = |wanted: &[Look]| looks.clone().filter(|look| wanted.contains(look)).count();
        count(&[Look::Number, Look::Sign]) >= count(&[Look::Text]).max(1)
    }

    pub(crate) fn sheet(&self) -> Option<&str> {
        self.sheet.as_deref()
    }

    /// What holds the table, for the report.
    pub(crate) fn format(&self) -> String {
        match (self.sheet(), self.delimiter) {
            (Some(sheet), _) => format!("sheet {},", quoted(sheet)),
            (_, Some(b'\t')) => "TSV".into(),
            (_, Some(BLANKS)) => "plain text".into(),
            _ => "CSV".into(),
        }
    }

    /// `None` for a sheet.
    pub(crate) fn delimiter(&self) -> Option<u8> {
        self.delimiter
    }

    /// Whether runs of blanks part the cells, so that no cell can be empty.
    pub(crate) fn is_spaced(&self) -> bool {
        self.delimiter() == Some(BLANKS)
    }

    /// Moves the cells of the row on `line` one column to the right.
    pub(crate) fn indent(&mut self, line: u64) {
        self.window
            .iter_mut()
            .filter(|row| row.line == line)
            .for_each(|row| row.cells.insert(0, Default::default()));
    }

    /// The number of unread rows that are no comments. This takes the whole file into memory, and
    /// counts each line of a quoted cell as a row.
    pub(crate) fn count_content(&mut self) -> Result<usize> {
        let rest = match &mut self.rest {
            Rest::Text(splitter) => splitter.count_content()?,
            Rest::Stored(rows) => {
                let all: Vec<_> = rows.collect();
                let count = all.iter().filter(|row| !row.is_comment).count();
                *rows = Box::new(all.into_iter());
                count
            }
        };
        Ok(self.content().count() + rest)
    }

    /// Passes over the rows of the window up to and including the one on `line`.
    pub(crate) fn skip_through(&mut self, line: u64) {
        self.read += self.window().partition_point(|row| row.line <= line);
    }

    /// Moves the next row that is no comment into `row`, and tells whether there was one.
    pub(crate) fn next(&mut self, row: &mut Row) -> Result<bool> {
        loop {
            if let Some(early) = self.window.get_mut(self.read) {
                *row = std::mem::take(early);
                self.read += 1;
            } else if !self.rest.next(row)? {
                return Ok(false);
            }
            if !row.is_comment {
                self.width = row.len();
                return Ok(true);
            } else if self.struck_out.is_none()
                && row.len() == self.width
                && row.count(Look::Number) > 0
            {
                self.struck_out = Some(row.place());
            }
        }
    }

    /// Hands each row to `reader`, puts the row's place on any error, and adds the table's notes.
    pub(crate) fn for_each(
        mut self,
        log: &mut Log,
        mut reader: impl FnMut(&Row, &mut Log) -> Result<()>,
    ) -> Result<()> {
        let mut row = Row::default();
        while self.next(&mut row)? {
            reader(&row, log).map_err(|error| row.fault(error))?;
        }
        self.add_notes(log);
        Ok(())
    }

    pub(crate) fn add_notes(&self, log: &mut Log) {
        self.struck_out.iter().for_each(|place| log.pass_over(place, "a comment"));
        if let Rest::Text(splitter) = &self.rest {
            log.heed(&["--delimiter", "--encoding"]);
            log.warn(splitter.lines.encoding_note());
        }
    }
}

impl Rest {
    fn next(&mut self, row: &mut Row) -> Result<bool> {
        loop {
            let found = match self {
                Self::Text(splitter) => splitter.next(row)?,
                Self::Stored(rows) => rows.next().map(|next| *row = next).is_some(),
            };
            if !found || row.filled().next().is_some() {
                return Ok(found);
            }
        }
    }
}

//! An answer for people: a sentence, the objective, and aligned tables that fit a screen.

use std::io::{Result, Write};

use arcwise_io::Reading;

use crate::answer::{Answer, Row, Shape, Table, Value};
use crate::args::Detail;
use crate::text::{printable, shortened, width_of, wrapped};

const SCREEN_WIDTH: usize = 80;
const SCREEN_HEIGHT: usize = 24;
/// A blank line, the title, the headings and the count of what is left out.
const LINES_AROUND_TABLE: usize = 4;
const FEWEST_ROWS: usize = 5;
const NAME_WIDTH: usize = 28;

pub(super) fn write(answer: &Answer<'_>, detail: Detail, out: &mut dyn Write) -> Result<()> {
    let mut opening = wrapped(&answer.sentence(), SCREEN_WIDTH);
    opening.extend(answer.objective.map(|(label, value)| format!("{label}: {value}")));
    for note in &answer.notes {
        opening.push(String::new());
        opening.extend(wrapped(note, SCREEN_WIDTH));
    }
    let mut closing = answer.reading.as_ref().map(reading_lines).unwrap_or_default();
    closing.extend(answer.footnotes.iter().flat_map(|note| wrapped(note, SCREEN_WIDTH)));
    if !closing.is_empty() {
        closing.insert(0, String::new());
    }

    answer.preamble.iter().try_for_each(|(text, rows)| write!(out, "{text}{}", aligned(rows)))?;
    opening.iter().try_for_each(|line| writeln!(out, "{line}"))?;
    if detail != Detail::Summary {
        let sized = answer.sections.iter().map(|section| (section, section.1.len()));
        let sections: Vec<_> = sized.filter(|&(_, len)| len > 0).collect();
        let taken = opening.len() + closing.len() + LINES_AROUND_TABLE * sections.len();
        let lengths: Vec<_> = sections.iter().map(|&(_, len)| len).collect();
        let most_rows = rows_for_each(&lengths, SCREEN_HEIGHT.saturating_sub(taken));
        for (section, len) in sections {
            // The count of what is left out would take the place of one last row.
            let fits = detail == Detail::Everything || len <= most_rows + 1;
            write_section(section, if fits { len } else { most_rows }, len, detail, out)?;
        }
    }
    closing.iter().try_for_each(|line| writeln!(out, "{line}"))
}

fn reading_lines(reading: &Reading) -> Vec<String> {
    let text = format!("Read: {reading}").replace("\nleft out", "\nLeft out");
    text.lines().flat_map(|line| wrapped(line, SCREEN_WIDTH)).collect()
}

/// How a file was read as a `kind` of problem, and its first `rows` under their headings.
pub(super) fn write_reading(
    kind: &str,
    reading: &Reading,
    rows: &[Vec<String>],
    out: &mut dyn Write,
) -> Result<()> {
    writeln!(out, "Problem: {kind}\n{}", reading_lines(reading).join("\n"))?;
    let rows: Vec<Row<'_>> =
        rows.iter().map(|row| row.iter().map(|cell| cell.as_str().into()).collect()).collect();
    write!(out, "\nThe first rows\n{}", aligned(&rows))
}

/// The most rows that any one table may show, if all together are to fit `room`.
fn rows_for_each(lengths: &[usize], room: usize) -> usize {
    let fits = |&most: &usize| lengths.iter().map(|&len| len.min(most)).sum::<usize>() <= room;
    (FEWEST_ROWS..=room).rev().find(fits).unwrap_or(FEWEST_ROWS)
}

fn write_section(
    (title, table): &(String, Table<'_>),
    shown: usize,
    len: usize,
    detail: Detail,
    out: &mut dyn Write,
) -> Result<()> {
    let is_cut = detail != Detail::Everything;
    let is_matrix = table.shape == Shape::Matrix;
    let text = |cell: &Value<'_>| match cell {
        Value::Text(name) if is_cut => shortened(name, NAME_WIDTH),
        _ => printable(&cell.to_string()),
    };
    let heading = |cell| if is_matrix { text(cell) } else { text(cell).replace('_', " ") };
    let headings: Vec<_> = table.headings.iter().map(heading).collect();
    let mut columns = Columns::under(&headings);
    table.rows().take(shown).for_each(|row| columns.widen_for(&row, &text));
    let hidden = if is_cut && is_matrix { columns.cut_to(SCREEN_WIDTH) } else { 0 };

    writeln!(out, "\n{}", printable(title))?;
    writeln!(out, "{}", columns.line(headings.into_iter()))?;
    for row in table.rows().take(shown) {
        writeln!(out, "{}", columns.line(row.iter().map(text)))?;
    }
    let left_out = [(len - shown, "rows"), (hidden, "columns")].into_iter().filter(|&(n, _)| n > 0);
    let left_out: Vec<_> = left_out.map(|(count, what)| format!("{count} more {what}")).collect();
    if !left_out.is_empty() {
        writeln!(out, "  ... and {} (--all shows them)", left_out.join(" and "))?;
    }
    Ok(())
}

/// `rows` as lines of aligned cells.
fn aligned(rows: &[Row<'_>]) -> String {
    let text = |cell: &Value<'_>| shortened(&cell.to_string(), NAME_WIDTH);
    let mut columns = Columns(vec![(0, true); rows.first().map_or(0, Vec::len)]);
    rows.iter().for_each(|row| columns.widen_for(row, &text));
    columns.0.iter_mut().skip(1).for_each(|(_, is_text)| *is_text = false);
    rows.iter().map(|row| columns.line(row.iter().map(text)) + "\n").collect()
}

/// The width of each column, and whether it holds text, which is set to the left.
struct Columns(Vec<(usize, bool)>);

impl Columns {
    fn under(headings: &[String]) -> Self {
        Self(headings.iter().map(|heading| (width_of(heading), false)).collect())
    }

    fn widen_for(&mut self, row: &Row<'_>, text: &dyn Fn(&Value<'_>) -> String) {
        for ((width, is_text), cell) in self.0.iter_mut().zip(row) {
            *width = width_of(&text(cell)).max(*width);
            *is_text |= matches!(cell, Value::Text(_) | Value::Flag(_));
        }
    }

    /// Drops the columns past `width`, and counts them.
    fn cut_to(&mut self, width: usize) -> usize {
        let ends = self.0.iter().scan(0, |end, (width, _)| {
            *end += width + 2;
            Some(*end)
        });
        let kept = ends.take_while(|&end| end <= width).count().max(2).min(self.0.len());
        self.0.split_off(kept).len()
    }

    fn line(&self, cells: impl Iterator<Item = String>) -> String {
        let mut line = String::new();
        for (&(width, is_text), cell) in self.0.iter().zip(cells) {
            let padding = " ".repeat(width - width_of(&cell));
            line.extend(if is_text { ["  ", &cell, &padding] } else { ["  ", &padding, &cell] });
        }
        line.trim_end().into()
    }
}

//! The cells of one sheet as they become rows: values, merged cells and doubtful formulas.

use std::collections::BTreeSet;
use std::rc::Rc;

use calamine::{Data, Dimensions};

use super::super::row::Span;
use super::super::{Look, Row, Rows};
use super::damaged;
use crate::error::{Result, too_large};
use crate::limits::{self, MAX_LINE, MAX_SHEET_CELLS};
use crate::reading::Log;

/// These look like a spreadsheet's errors, so that they are refused only where they are read.
const NO_VALUE: &str = "#formula with no saved value!";
const UNCALCULATED: &str = "#formula never calculated: open and save it!";

/// What the sheets have taken. Gaps and shared strings take memory but hardly any of the file.
#[derive(Default)]
pub(super) struct Budget {
    cells: usize,
    bytes: usize,
}

impl Budget {
    fn spend(&mut self, cells: usize, text: usize) -> Result<()> {
        let before = self.bytes.next_power_of_two();
        self.cells += cells;
        self.bytes += 2 * (cells * size_of::<Span>() + text);
        if self.cells > MAX_SHEET_CELLS || self.bytes / 64 > MAX_SHEET_CELLS {
            return Err(too_large!(
                "the workbook is past the limit of {MAX_SHEET_CELLS} cells; save the table as CSV"
            ));
        }
        if self.bytes > before { limits::room(self.bytes, self.cells, "cells") } else { Ok(()) }
    }
}

pub(super) struct Sheet {
    name: Rc<str>,
    rows: Vec<Row>,
    /// The columns that have a cell of their own.
    columns: BTreeSet<usize>,
    /// The formulas whose saved value is 0, by position in `rows` and column.
    zero_formulas: Vec<(usize, usize)>,
    has_other_formulas: bool,
}

impl Sheet {
    pub(super) fn new(name: &str) -> Self {
        Self {
            name: name.into(),
            rows: Vec::new(),
            columns: BTreeSet::new(),
            zero_formulas: Vec::new(),
            has_other_formulas: false,
        }
    }

    /// Cells come row by row, with their row and column counted from 0.
    pub(super) fn add(
        &mut self,
        (line, column): (u32, u32),
        value: &Data,
        has_formula: bool,
        budget: &mut Budget,
    ) -> Result<()> {
        let (line, column) = (u64::from(line) + 1, column as usize);
        let (text, typed) = match value {
            Data::Empty if !has_formula => return Ok(()),
            Data::Empty => (NO_VALUE.into(), false),
            Data::Int(number) => (number.to_string(), true),
            Data::Float(number) => (without_noise(*number).to_string(), true),
            Data::DateTime(time) => (format!("date or time {}", time.as_f64()), false),
            other => (other.to_string(), false),
        };
        match self.rows.last().map(|row| row.line.cmp(&line)) {
            Some(std::cmp::Ordering::Greater) => return Err(damaged("its rows are out of order")),
            Some(std::cmp::Ordering::Equal) => {}
            _ => {
                limits::room_to_grow(self.rows.len(), 3 * size_of::<Row>(), "rows")?;
                self.rows.push(Row { line, sheet: Some(Rc::clone(&self.name)), ..Row::default() });
            }
        }
        let last = self.rows.len() - 1;
        if has_formula && typed && text == "0" {
            self.zero_formulas.push((last, column));
        } else {
            self.has_other_formulas |= has_formula;
        }
        self.columns.insert(column);
        set(&mut self.rows[last], column, &text, typed, budget)
    }

    /// For a workbook that no spreadsheet has calculated. XlsxWriter saves 0 for a formula unless
    /// it is told the value, so a 0 is certainly false where no formula has anything else.
    pub(super) fn doubt_formulas(&mut self, log: &mut Log) {
        if !self.has_other_formulas {
            self.zero_formulas
                .iter()
                .for_each(|&(row, column)| self.rows[row].set(column, UNCALCULATED, false));
        } else if let Some(&(row, _)) = self.zero_formulas.first() {
            log.warn(format!(
                "a formula in {} is saved as 0, and may never have been calculated; open the workbook and save it to be sure",
                self.rows[row].place()
            ));
        }
    }

    /// Repeats a merged cell in the rows that it spans, and a number also in the columns. Text
    /// across columns is a title. Rows and columns with no cell of their own only make room.
    pub(super) fn finish(
        mut self,
        merged: &[Dimensions],
        budget: &mut Budget,
        log: &mut Log,
    ) -> Result<Rows> {
        let first_numbers = self.rows.iter().take_while(|row| row.count(Look::Number) == 0).count();
        for &Dimensions { start: (top, left), end: (bottom, right) } in merged {
            let (line, left) = (u64::from(top) + 1, left as usize);
            let first = self.rows.partition_point(|row| row.line < line);
            let Some(origin) = self.rows.get(first).filter(|row| row.line == line) else {
                continue;
            };
            let (text, typed) = (origin.get(left).to_owned(), origin.is_typed(left));
            // A heading that spans a row of units stays in its own row.
            if self.rows.get(first_numbers).is_some_and(|row| row.line > u64::from(bottom) + 1) {
                continue;
            }
            let right = if typed { left.max(right as usize) } else { left };
            let rows =
                self.rows[first..].iter_mut().take_while(|row| row.line <= u64::from(bottom) + 1);
            let mut has_repeated = false;
            for row in rows.take_while(|_| !text.is_empty()) {
                for &column in self.columns.range(left..=right) {
                    budget.spend(1, 0)?;
                    if row.get(column).is_empty() {
                        set(row, column, &text, typed, budget)?;
                        has_repeated = true;
                    }
                }
            }
            if has_repeated && typed {
                log.warn(format!(
                    "the merged number in {} counts in each cell that it spans",
                    self.rows[first].place()
                ));
            }
        }
        for row in &mut self.rows {
            row.is_comment = row.get(0).starts_with("# ") && row.filled().count() == 1;
        }
        Rows::from_rows(self.rows, None, Some(self.name.to_string()))
    }
}

fn set(row: &mut Row, column: usize, text: &str, typed: bool, budget: &mut Budget) -> Result<()> {
    budget.spend((column + 1).saturating_sub(row.len()), text.len())?;
    if row.text.len() + text.len() > MAX_LINE {
        return Err(row.fault(crate::text::line_too_long()));
    }
    row.set(column, text, typed);
    Ok(())
}

/// What a spreadsheet shows for a result such as 0.1 + 0.2: a short decimal that matches the
/// float to the 15 digits that spreadsheets keep.
fn without_noise(number: f64) -> f64 {
    let rounded = |digits: usize| format!("{number:.*e}", digits - 1).parse().unwrap_or(number);
    if number.fract() != 0.0 && rounded(12) == rounded(15) { rounded(12) } else { number }
}

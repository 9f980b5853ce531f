//! Tableaus and bare matrices: a matrix of costs, with supplies and demands along its edges.

mod layout;

use super::weigh::matrix_header::is_body;
use crate::reading::Log;
use crate::table::vocabulary::{DEMAND, SUPPLY};
use layout::Layout;
pub(super) use layout::has_margins;

use crate::decimal::Value;
use crate::error::{Result, ambiguous, invalid, quoted};
use crate::model::{Cells, CostTable, Numbers};
use crate::table::{Heading, Look, Notation, Row, Rows};
use crate::{Kind, Names, Options, limits};

/// The kind of problem that a table of costs shows.
pub(super) fn kind(rows: &Rows, options: &Options) -> Result<Kind> {
    if options.supply.is_some() || layout::has_margins(rows) {
        return Ok(Kind::Transportation);
    }
    let is_triple = |row: &Row| {
        row.filled().count() <= 3 && (row.count(Look::Number) != 2 || row.count(Look::Text) == 0)
    };
    if options.layout.is_none() && rows.content().filter(|row| is_body(row)).all(is_triple) {
        return Err(ambiguous!(
            "this could be a list of arcs or a matrix of costs; say which with --problem"
        ));
    }
    Ok(Kind::Assignment)
}

/// Reads a first line with the size, and then the costs row by row, over lines of any length.
pub(super) fn read_wrapped(
    mut rows: Rows,
    (height, width): (usize, usize),
    options: &Options,
    log: &mut Log,
) -> Result<CostTable> {
    log.format(format!("{} matrix after its size", rows.format()));
    log.heed(&["--empty-cost"]);
    let count = limits::cell_count(height as u128 * width as u128)?;
    rows.next(&mut Row::default())?;
    let longest = rows.content().map(Row::len).max().unwrap_or(0);
    let mut notation = Notation::of(&rows, &(0..longest).collect::<Vec<_>>(), options, log);
    let mut cells = Numbers::for_matrix();
    rows.for_each(log, |row, _| {
        for column in row.filled() {
            limits::room_to_grow(cells.len(), 2 * cells.width(), "cells")?;
            if cells.len() == count {
                return Err(invalid!("the first line promises {count} costs, and here are more"));
            } else if !notation.push_plain(row, column, &mut cells) {
                cells.push(notation.cost(row, column, options)?);
            }
        }
        Ok(())
    })?;
    notation.add_notes(log);
    if cells.len() < count {
        return Err(invalid!(
            "the first line promises {count} costs, but the file ends after {}",
            cells.len()
        ));
    }
    Ok(CostTable::bare(height, width, cells))
}

/// What a row of the table is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Costs,
    Demands,
    Penalties,
    Totals,
}

struct Reader<'a> {
    layout: Layout,
    notation: Notation,
    options: &'a Options,
    is_spaced: bool,
    row_count: usize,
    names: Names,
    cells: Numbers,
    supplies: Numbers,
    demands: Option<Numbers>,
    penalties: Numbers,
    /// A row of sums, which is the demands if nothing else is.
    totals: Option<Row>,
    /// The row of demands, if it came after costs and so must end the table.
    closing: Option<Row>,
}

/// `needs_margins` tells whether the table must hold the supplies and demands.
pub(super) fn read(
    mut rows: Rows,
    needs_margins: bool,
    options: &Options,
    log: &mut Log,
) -> Result<CostTable> {
    log.format(format!("{} {}", rows.format(), if needs_margins { "tableau" } else { "matrix" }));
    log.heed(&["--header", "--empty-cost"]);
    log.heed(if needs_margins { &["--supply"] } else { &[] });
    let mut layout = layout::find(&mut rows, needs_margins, options, log)?;
    let numeric: Vec<_> = layout.costs.iter().copied().chain(layout.margin).collect();
    let above = layout.above.take();
    let mut reader = Reader {
        layout,
        notation: Notation::of(&rows, &numeric, options, log),
        options,
        is_spaced: rows.is_spaced(),
        row_count: 0,
        names: Names::default(),
        cells: Numbers::for_matrix(),
        supplies: Numbers::default(),
        demands: None,
        penalties: Numbers::default(),
        totals: None,
        closing: None,
    };
    above.map_or(Ok(()), |row| reader.demands(&row).map_err(|error| row.fault(error)))?;
    let (mut row, mut next) = (Row::default(), Row::default());
    let mut has_row = rows.next(&mut row)?;
    while has_row {
        has_row = rows.next(&mut next)?;
        reader.row(&row, !has_row, log).map_err(|error| row.fault(error))?;
        std::mem::swap(&mut row, &mut next);
    }
    rows.add_notes(log);
    reader.finish(log)
}

impl Reader<'_> {
    fn row(&mut self, row: &Row, is_last: bool, log: &mut Log) -> Result<()> {
        if !is_body(row) && (self.closing.is_some() || (is_last && row.is_remark())) {
            log.pass_over(row.place(), "a remark");
            return Ok(());
        }
        let is_nameless = self.layout.label.is_some_and(|column| row.get(column).is_empty());
        if self.row_count == 0 && is_nameless && row.count(Look::Number) == 0 {
            log.pass_over(row.place(), "the units");
            return Ok(());
        }
        match self.part(row, is_last, log)? {
            Part::Costs => return self.costs(row),
            Part::Demands => return self.demands(row),
            Part::Penalties => self.penalties = self.edge(row, "a penalty")?,
            Part::Totals => self.totals = Some(row.clone()),
        }
        Ok(())
    }

    fn part(&mut self, row: &Row, is_last: bool, log: &mut Log) -> Result<Part> {
        const FILLERS: [&str; 9] =
            ["total", "units", "market", "customer", "plant", "max", "min", "in", "t"];
        let Layout { label, margin, transposed, .. } = self.layout;
        let text = label
            .into_iter()
            .chain(margin)
            .map(|column| row.get(column))
            .find(|text| Look::of(text) == Look::Text);
        let heading = Heading::of(text.unwrap_or_default());
        let says = |words: &[&str]| {
            heading.has(words)
                && heading.words().all(|word| words.contains(&word) || FILLERS.contains(&word))
        };
        let is_all = is_last && self.layout.has_all && text == Some("All");
        let is_sum =
            self.row_count > 0 && (heading.is_total() || is_all || row.filled().eq(margin));
        let Some(margin) = margin else {
            if says(&DEMAND[..2]) {
                return Err(invalid!(
                    "expected only costs, but this row makes the table a transportation problem"
                ));
            }
            if is_sum {
                log.pass_over(row.place(), "the totals");
            }
            return Ok(if is_sum { Part::Totals } else { Part::Costs });
        };
        let is_open =
            row.look(margin) != Look::Number || (self.is_spaced && row.len() < self.layout.empty.1);
        if transposed != Some(false) && says(&SUPPLY[..2]) {
            self.layout.transposed = Some(true);
            return Ok(Part::Demands);
        } else if transposed != Some(true) && says(&DEMAND[..2]) {
            return Ok(Part::Demands);
        } else if is_sum
            && (is_open
                || is_last
                || self.closing.is_some()
                || row.filled().count() == 1
                || self.has_total_in_corner(row, margin, true)?)
        {
            if self.demands.is_some() {
                log.pass_over(row.place(), "the totals");
            }
            return Ok(Part::Totals);
        } else if is_open && heading.has(&["penalty", "penalties"]) {
            return Ok(Part::Penalties);
        } else if self.demands.is_some() {
            return Ok(Part::Costs);
        }
        let is_blank = row.get(margin).is_empty()
            || (is_open && self.is_spaced && row.len() < self.layout.empty.1);
        let is_known = heading.has(if transposed == Some(true) { &SUPPLY } else { &DEMAND });
        if is_known && (is_blank || is_last) {
            return Ok(Part::Demands);
        } else if !(is_blank || is_last && self.has_total_in_corner(row, margin, text.is_none())?) {
            return Ok(Part::Costs);
        }
        if text.is_some() || !is_blank {
            log.warn(format!(
                "{} is read as the demands; start it with the word demand to be sure",
                row.place()
            ));
        }
        Ok(Part::Demands)
    }

    /// Whether a row's cell among the supplies is a sum, or in a row with no name a filler 0.
    fn has_total_in_corner(&mut self, row: &Row, margin: usize, is_nameless: bool) -> Result<bool> {
        let Ok(demands) = self.edge(row, "a demand") else { return Ok(false) };
        let corner = self.notation.number(row, margin, "a supply")?;
        let [supply, demand] =
            [&self.supplies, &demands].map(|list| list.iter().fold(Value::ZERO, Value::plus));
        Ok(self.row_count > 0
            && if is_nameless {
                [Value::ZERO, supply, demand].contains(&corner)
            } else {
                corner == supply && corner == demand
            })
    }

    fn costs(&mut self, row: &Row) -> Result<()> {
        if let Some(closing) = &self.closing {
            let error = invalid!(
                "this row has no supply, so it is read as the demands, but more costs follow it"
            );
            return Err(closing.fault(error));
        }
        self.check_width(row)?;
        let Self { layout, notation, cells, .. } = self;
        let (count, width) = (cells.len(), layout.costs.len());
        limits::cell_count((count + width) as u128)?;
        limits::room_to_grow(self.row_count, width * cells.width(), "rows")?;
        for &column in &layout.costs {
            if !notation.push_plain(row, column, cells) {
                cells.push(notation.cost(row, column, self.options)?);
            }
        }
        if let Some(column) = layout.margin {
            self.supplies.push(notation.amount(row, column, "a supply")?);
        }
        if let Some(column) = layout.label {
            let added = match row.name(column) {
                "" => Err(invalid!("expected the name of the row, found nothing")),
                name => self.names.add(name, "row"),
            };
            added.map_err(|error| row.fault_in(column, error))?;
        }
        self.row_count += 1;
        Ok(())
    }

    fn check_width(&self, row: &Row) -> Result<()> {
        let Layout { costs, margin, empty: (empty, width), .. } = &self.layout;
        let needed = costs.last().copied().max(*margin).map_or(0, |last| last + 1);
        let mut outside = empty.iter().copied().chain(*width..row.len());
        if let Some(column) = outside.find(|&column| !row.get(column).is_empty()) {
            Err(row
                .fault_in(column, invalid!("found {} outside the table", quoted(row.get(column)))))
        } else if row.len() < needed
            && !row.is_in_sheet()
            && (self.is_spaced || self.options.empty_cost.is_none())
        {
            Err(invalid!("expected {needed} cells as in the longest row, found {}", row.len()))
        } else {
            Ok(())
        }
    }

    /// A number from 0 up for each column of costs.
    fn edge(&mut self, row: &Row, what: &str) -> Result<Numbers> {
        // Blanks cannot keep a place, so there the numbers count in order.
        let numbers: Vec<_> =
            row.filled().filter(|&column| row.look(column) == Look::Number).collect();
        let in_order = self.is_spaced && numbers.len() == self.layout.costs.len();
        let columns = if in_order { &numbers } else { &self.layout.costs };
        columns.iter().map(|&column| self.notation.amount(row, column, what)).collect()
    }

    fn demands(&mut self, row: &Row) -> Result<()> {
        if self.demands.is_some() {
            return Err(invalid!(
                "this is a second row of demands; does an earlier row lack its supply?"
            ));
        }
        if self.row_count == 0 && row.count(Look::Number) < self.layout.costs.len() / 2 + 1 {
            return Err(invalid!(
                "expected a row of costs or of demands; if the table stands among other cells, give its place with --range"
            ));
        }
        self.demands = Some(self.edge(row, "a demand")?);
        self.closing = (self.row_count > 0).then(|| row.clone());
        Ok(())
    }

    fn finish(mut self, log: &mut Log) -> Result<CostTable> {
        if self.layout.margin.is_some() && self.demands.is_none() {
            let row = self.totals.take().ok_or_else(|| {
                invalid!(
                    "expected supplies in the last or first column and a row that starts with the word demand; \
                     for a bare matrix, give them with --supplies and --demands"
                )
            })?;
            self.demands(&row)?;
        }
        self.notation.add_notes(log);
        if self.row_count == 0 {
            return Err(invalid!("the table has no rows of costs"));
        }
        let rows = if self.layout.label.is_some() {
            self.names
        } else {
            Names::numbered(1, self.row_count)
        };
        let mut table = CostTable::new(rows, self.layout.names, Cells::Dense(self.cells));
        (table.supplies, table.demands, table.penalties) =
            (self.supplies, self.demands.unwrap_or_default(), self.penalties);
        if self.layout.transposed == Some(true) {
            if table.penalties.len() > 0 {
                return Err(invalid!(
                    "penalties belong to destinations, which must then be the columns"
                ));
            }
            table.transpose();
        }
        Ok(table)
    }
}

//! The sheets of an xlsx, ods or xls workbook as rows.

mod ods;
mod sheet;

use std::fmt::Display;
use std::io::{self, Cursor, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{Data, Dimensions, Ods, Reader, SheetType, SheetVisible, Xls, XlsOptions, Xlsx};
use sheet::{Budget, Sheet};
use zip::ZipArchive;

use super::Rows;
use crate::error::{Error, Result, invalid};
use crate::limits::{self, MAX_LOADED_CELLS};
use crate::reading::Log;

type Bytes<'a> = Cursor<&'a [u8]>;

fn damaged(error: impl Display) -> Error {
    invalid!("this is not a sound .xlsx, .ods or .xls workbook ({error}); save it anew, or as CSV")
}

pub(super) fn sheets(bytes: &[u8], with_hidden: bool, log: &mut Log) -> Result<Vec<Rows>> {
    // calamine indexes by numbers from the file in places.
    let read = catch_unwind(AssertUnwindSafe(|| {
        if !bytes.starts_with(b"PK") {
            let mut options = XlsOptions::default();
            options.max_cells = MAX_LOADED_CELLS;
            let workbook = Xls::new_with_options(Cursor::new(bytes), options).map_err(damaged)?;
            return loaded(workbook, with_hidden, log, |workbook, name| {
                workbook.merge_cells_by_sheet_name(name).map_err(damaged)
            });
        }
        let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        check_size(&mut archive, bytes.len() as u64)?;
        let Some(content) = part(&mut archive, "content.xml")? else {
            // Programs that write formulas without calculating them ask for this.
            let settings = part(&mut archive, "xl/workbook.xml")?.unwrap_or_default();
            let is_stale = ["1", "true"]
                .iter()
                .any(|yes| settings.contains(&format!("fullCalcOnLoad=\"{yes}\"")));
            return xlsx(bytes, is_stale, with_hidden, log);
        };
        let merged = ods::survey(&content)?;
        let workbook = Ods::new(Cursor::new(bytes)).map_err(damaged)?;
        loaded(workbook, with_hidden, log, |workbook, name| {
            let at = workbook.sheets_metadata().iter().position(|sheet| sheet.name == name);
            Ok(at.and_then(|at| merged.get(at).cloned()).unwrap_or_default())
        })
    }));
    read.unwrap_or_else(|_| Err(damaged("its parts do not agree")))
}

/// Unpacks every part once without keeping it, because the sizes that a zip file states may lie.
fn check_size(archive: &mut ZipArchive<Bytes<'_>>, packed: u64) -> Result<()> {
    const STEP: u64 = 1 << 20;
    let mut unpacked = 0;
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(damaged)?;
        limits::unpacked(part.size(), packed)?;
        while let count @ 1.. =
            io::copy(&mut (&mut part).take(STEP), &mut io::sink()).map_err(damaged)?
        {
            unpacked += count;
            limits::unpacked(unpacked, packed)?;
        }
    }
    limits::room(2 * unpacked as usize, unpacked as usize, "unpacked bytes")
}

fn part(archive: &mut ZipArchive<Bytes<'_>>, name: &str) -> Result<Option<String>> {
    archive.by_name(name).ok().map(io::read_to_string).transpose().map_err(damaged)
}

fn names<'a>(workbook: &impl Reader<Bytes<'a>>, with_hidden: bool, log: &mut Log) -> Vec<String> {
    let sheets =
        workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let (shown, hidden): (Vec<_>, Vec<_>) =
        sheets.partition(|sheet| with_hidden || sheet.visible == SheetVisible::Visible);
    if !hidden.is_empty() {
        log.leave_out(format!("hidden sheets ({})", hidden.len()));
    }
    shown.into_iter().map(|sheet| sheet.name.clone()).collect()
}

fn xlsx(bytes: &[u8], is_stale: bool, with_hidden: bool, log: &mut Log) -> Result<Vec<Rows>> {
    let (mut workbook, mut budget) =
        (Xlsx::new(Cursor::new(bytes)).map_err(damaged)?, Budget::default());
    let mut sheets = Vec::new();
    for name in names(&workbook, with_hidden, log) {
        let mut sheet = Sheet::new(&name);
        let mut cells = workbook.worksheet_cells_reader(&name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell_with_formula().map_err(damaged)? {
            sheet.add(cell.pos, &cell.value.into(), cell.formula.is_some(), &mut budget)?;
        }
        drop(cells);
        if is_stale {
            sheet.doubt_formulas(log);
        }
        let merged = workbook.merge_cells_by_sheet_name(&name).map_err(damaged)?;
        sheets.push(sheet.finish(&merged, &mut budget, log)?);
    }
    Ok(sheets)
}

/// The sheets of a format that calamine loads whole.
fn loaded<'a, W: Reader<Bytes<'a>, Error: Display>>(
    mut workbook: W,
    with_hidden: bool,
    log: &mut Log,
    merged: impl Fn(&W, &str) -> Result<Vec<Dimensions>>,
) -> Result<Vec<Rows>> {
    let (mut sheets, mut budget) = (Vec::new(), Budget::default());
    for name in names(&workbook, with_hidden, log) {
        let mut sheet = Sheet::new(&name);
        let values = workbook.worksheet_range(&name).map_err(damaged)?;
        let formulas = workbook.worksheet_formula(&name).map_err(damaged)?;
        let corners = || {
            [values.start(), values.end(), formulas.start(), formulas.end()].into_iter().flatten()
        };
        let span = |axis: fn((u32, u32)) -> u32| {
            corners().map(axis).min().unwrap_or(0)..=corners().map(axis).max().unwrap_or(0)
        };
        let (lines, columns) = (span(|(line, _)| line), span(|(_, column)| column));
        for place in lines.flat_map(|line| columns.clone().map(move |column| (line, column))) {
            let has_formula = formulas.get_value(place).is_some_and(|text| !text.is_empty());
            // xlwt saves an empty text as the result of every formula.
            let value =
                values.get_value(place).filter(|&value| *value != "").unwrap_or(&Data::Empty);
            sheet.add(place, value, has_formula, &mut budget)?;
        }
        sheets.push(sheet.finish(&merged(&workbook, &name)?, &mut budget, log)?);
    }
    Ok(sheets)
}

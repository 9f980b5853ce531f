//! What calamine does not tell of an OpenDocument workbook: its merged cells, and beforehand the
//! memory that it will take, since a few bytes can repeat a cell over a whole sheet.

use calamine::Dimensions;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::damaged;
use crate::error::{Result, too_large};
use crate::limits::{self, MAX_LOADED_CELLS};

/// A value and a formula, in the copies that loading makes.
const BYTES_PER_CELL: u64 = 160;

/// The rows and columns of a sheet, as far as they have been seen.
#[derive(Clone, Copy, Default)]
struct Extent {
    rows: u64,
    columns: u64,
}

/// The value of an attribute such as `table:number-rows-repeated`, which is 1 by default.
fn count(element: &BytesStart<'_>, attribute: &str) -> u64 {
    let value = element.try_get_attribute(attribute).ok().flatten();
    value
        .and_then(|found| found.value.parse::<u64>().ok())
        .map_or(1, |count| count.clamp(1, 1 << 24))
}

/// The merged cells of each sheet of `content.xml`.
pub(super) fn survey(content: &str) -> Result<Vec<Vec<Dimensions>>> {
    let (mut reader, mut sheets) = (Reader::from_str(content), Vec::<(Extent, Vec<_>)>::new());
    let (mut seen, mut repeats, mut text) = (Extent::default(), Extent::default(), 0_u64);
    loop {
        let before = reader.buffer_position();
        let event = reader.read_event().map_err(damaged)?;
        let mut bytes = reader.buffer_position() - before;
        match &event {
            Event::Eof => break,
            Event::Start(element) | Event::Empty(element) => match element.name().0 {
                "table:table" => {
                    sheets.push(Default::default());
                    (seen, repeats) = Default::default();
                }
                "table:table-row" => {
                    repeats =
                        Extent { rows: count(element, "table:number-rows-repeated"), columns: 0 };
                    seen = Extent { rows: seen.rows + repeats.rows, columns: 0 };
                }
                "table:table-cell" | "table:covered-table-cell" => {
                    let [top, left] = [seen.rows - repeats.rows, seen.columns];
                    repeats.columns = count(element, "table:number-columns-repeated");
                    seen.columns += repeats.columns;
                    let is_filled =
                        element.attributes().with_checks(false).flatten().any(|found| {
                            found.key.0.contains("value") || found.key.0 == "table:formula"
                        });
                    let Some((extent, merged)) = sheets.last_mut().filter(|_| is_filled) else {
                        repeats.columns = 0;
                        continue;
                    };
                    *extent = Extent { rows: seen.rows, columns: extent.columns.max(seen.columns) };
                    let bottom = top + count(element, "table:number-rows-spanned") - 1;
                    let right = left + count(element, "table:number-columns-spanned") - 1;
                    let (start, end) = ((top as u32, left as u32), (bottom as u32, right as u32));
                    merged.extend((start != end).then_some(Dimensions { start, end }));
                }
                "text:s" => bytes += count(element, "text:c"),
                _ => {}
            },
            _ => {}
        }
        text = text.saturating_add(bytes.saturating_mul(repeats.rows * repeats.columns));
    }
    let cells = sheets
        .iter()
        .map(|(extent, _)| extent.rows.saturating_mul(extent.columns))
        .fold(0, u64::saturating_add);
    if cells > MAX_LOADED_CELLS as u64 {
        return Err(too_large!(
            "the workbook is past the limit of {MAX_LOADED_CELLS} cells; save the table as CSV"
        ));
    }
    limits::unpacked(text, content.len() as u64 / 50)?;
    limits::room((cells * BYTES_PER_CELL + 2 * text) as usize, cells as usize, "cells")?;
    Ok(sheets.into_iter().map(|(_, merged)| merged).collect())
}

//! Delimited text and workbook sheets as rows of cells, with numbers and headings as people write
//! them. Edge lists, node tables, tableaus and point lists are all read through this.

mod delimiter;
mod heading;
mod notation;
mod range;
mod row;
mod rows;
mod split;
pub(crate) mod vocabulary;
mod workbook;

pub(crate) use heading::{Header, Heading, Meaning};
pub(crate) use notation::{Entry, Look, Notation, is_dash, is_error};
pub(crate) use row::{Row, as_name, is_tableau_word, needs_apostrophe};
pub(crate) use rows::Rows;

use crate::Options;
use crate::error::{Result, ambiguous, invalid, listed, quoted};
use crate::input::Content;
use crate::reading::Log;

/// The first cell of the tableaus that we write. It marks one, whatever its columns are called.
pub(crate) const TABLEAU_CORNER: &str = "from/to";

/// The one table of a text file, or the sheets of a workbook that are not empty.
pub(crate) fn tables(content: Content, options: &Options, log: &mut Log) -> Result<Vec<Rows>> {
    let mut tables = match content {
        Content::Text(lines) => vec![Rows::from_text(lines, options)?],
        Content::Workbook(bytes) => workbook::sheets(&bytes, options.sheet.is_some(), log)?,
        Content::Array(_) => {
            return Err(invalid!("expected a table with headings, found a NumPy array"));
        }
    };
    if tables.iter().all(|table| table.window().is_empty()) {
        return Err(invalid!("the file is empty"));
    }
    tables.retain(|table| options.sheet.is_some() || !table.window().is_empty());
    Ok(tables)
}

/// Takes out the only table that passes the first of `tests` that any passes, or else the first.
pub(crate) fn choose(
    tables: &mut Vec<Rows>,
    tests: &[&dyn Fn(&Rows) -> bool],
    remedy: &str,
) -> Result<Rows> {
    for test in tests {
        let passing: Vec<_> =
            (0..tables.len()).filter(|&at| tables.len() == 1 || test(&tables[at])).collect();
        match passing[..] {
            [] => {}
            [only] => return Ok(tables.remove(only)),
            _ => {
                let names = listed(passing.iter().filter_map(|&at| tables[at].sheet()));
                return Err(ambiguous!("each of the sheets {names} could be meant; {remedy}"));
            }
        }
    }
    Ok(tables.remove(0))
}

/// Takes out the sheet of a name or a number from 1. A text file has only its one table.
pub(crate) fn named_sheet(tables: &mut Vec<Rows>, wanted: &str) -> Result<Rows> {
    let is_named = |table: &Rows| {
        table.sheet().is_none_or(|name| name.to_lowercase() == wanted.to_lowercase())
    };
    let by_number = || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < tables.len());
    let Some(at) = tables.iter().position(is_named).or_else(by_number) else {
        let names = listed(tables.iter().filter_map(Rows::sheet));
        return Err(invalid!("there is no sheet {}; the sheets are {names}", quoted(wanted)));
    };
    Ok(tables.remove(at))
}

//! What is built on the two main problems.

pub(crate) mod bottleneck;
pub(crate) mod k_best;
pub(crate) mod ranges;
pub(crate) mod steps;

use arcwise_graph_core::transport::{Coverage, Route};
use arcwise_graph_core::{Cause, InputError, Place};

use crate::methods::table::{Slot, Table};

pub(crate) fn require_complete(coverage: Coverage, question: &str) -> Result<(), InputError> {
    if coverage == Coverage::Complete {
        return Ok(());
    }
    let detail = format!("{question} needs every member of the shorter side paired");
    Err(InputError::new(Place::Problem, Cause::Unsupported, detail))
}

/// The table with no more rows than columns, and whether it was transposed for that.
fn upright(table: Table<'_>) -> (Table<'_>, bool) {
    let is_square = table.rows == table.columns;
    let is_transposed = table.rows > table.columns || (is_square && table.is_column_major());
    (if is_transposed { table.transpose() } else { table }, is_transposed)
}

/// The routes of a slot for each row, in order of the caller's rows.
fn routes_in_order(table: &Table<'_>, is_transposed: bool, mut slots: Vec<Slot>) -> Vec<Route> {
    if is_transposed {
        slots.sort_unstable_by_key(|&slot| table.column(slot));
    }
    slots.into_iter().map(|slot| table.route(slot)).collect()
}

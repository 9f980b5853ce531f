//! The stated limits on input, and the checks that refuse it before memory runs out.

use arcwise_graph_core::{MAX_ARCS, MAX_NODES};

use crate::error::{Result, too_large};

/// The most cells in a matrix.
pub(crate) const MAX_CELLS: usize = 1 << 31;
/// The most cells in a workbook, counting the gaps to the left of each.
pub(crate) const MAX_SHEET_CELLS: usize = 1 << 26;
/// The most cells in an ods or xls workbook, whose sheets are loaded whole, gaps and all.
pub(crate) const MAX_LOADED_CELLS: usize = 1 << 23;
/// The most bytes in a line, or in a row whose quoted cells span lines.
pub(crate) const MAX_LINE: usize = 64 << 20;
/// The most cells in a row.
pub(crate) const MAX_COLUMNS: usize = 1 << 22;
/// The most nodes beyond those that the file's arcs could touch. They exist on a header's word.
const MAX_IDLE_NODES: usize = 1 << 24;
/// About what a solver needs.
const BYTES_PER_NODE: usize = 128;
/// A packed file may unpack to this many bytes, and [`MAX_RATIO`] more for each of its own.
const UNPACKED_ALLOWANCE: u64 = 256 << 20;
pub(crate) const MAX_RATIO: u64 = 100;

fn within(count: u128, limit: usize, what: &str) -> Result<usize> {
    if count > limit as u128 {
        return Err(too_large!("{count} {what} are more than the limit of {limit}"));
    }
    Ok(count as usize)
}

pub(crate) fn node_count(count: u128) -> Result<usize> {
    within(count, MAX_NODES, "nodes")
}

pub(crate) fn arc_count(count: u128) -> Result<usize> {
    within(count, MAX_ARCS, "arcs")
}

pub(crate) fn cell_count(count: u128) -> Result<usize> {
    within(count, MAX_CELLS, "cells")
}

/// Refuses more nodes than the file's content accounts for.
pub(crate) fn idle_nodes(nodes: usize, arcs: usize) -> Result<()> {
    let idle = nodes.saturating_sub(arcs.saturating_mul(2));
    if idle > MAX_IDLE_NODES {
        return Err(too_large!(
            "{nodes} nodes for {arcs} arcs leave more unused nodes than the limit of \
             {MAX_IDLE_NODES}; number the nodes without gaps, or use a CSV edge list"
        ));
    }
    room(idle * BYTES_PER_NODE, nodes, "nodes")
}

/// Refuses a table of nodes that goes on far beyond its arcs, before its names take long to store.
pub(crate) fn unlinked_nodes(count: usize, arcs: usize) -> Result<()> {
    within(count as u128, (1 << 20) + 2 * arcs, "listed nodes that no arc touches").map(drop)
}

pub(crate) fn unpacked(bytes: u64, packed: u64) -> Result<()> {
    if bytes <= UNPACKED_ALLOWANCE + MAX_RATIO * packed {
        return Ok(());
    }
    Err(too_large!(
        "the file unpacks to more than the limit of {} MiB plus {MAX_RATIO} times its own size; \
         unpack it first if that is intended",
        UNPACKED_ALLOWANCE >> 20
    ))
}

/// To be called before an item is added to lists of `count` items of `bytes` each. Lists double
/// when they are full, so this asks for that memory first, while a refusal can still be reported.
#[inline]
pub(crate) fn room_to_grow(count: usize, bytes: usize, what: &str) -> Result<()> {
    if count.is_power_of_two() { room(count.saturating_mul(bytes), count, what) } else { Ok(()) }
}

/// Refuses `count` items unless the allocator can give `bytes` more.
#[cold]
pub(crate) fn room(bytes: usize, count: usize, what: &str) -> Result<()> {
    // Smaller requests would teach glibc to keep freed lists instead of returning them.
    const SMALLEST: usize = 33 << 20;
    let mut trial = Vec::<u8>::new();
    if bytes < SMALLEST || trial.try_reserve_exact(bytes).is_ok() {
        std::hint::black_box(&trial);
        return Ok(());
    }
    Err(no_room(count, what))
}

pub(crate) fn no_room(count: usize, what: &str) -> crate::Error {
    too_large!("{count} {what} or more are past the limit of the memory at hand")
}

/// To be called before the node after `count` others is stored. A node goes into several lists and
/// maps that each grow in their own time, so this asks now and then for room for all to double.
#[inline]
pub(crate) fn room_for_nodes(count: usize) -> Result<()> {
    const STEP: usize = 1 << 16;
    if count.is_multiple_of(STEP) {
        room(count.saturating_mul(2 * BYTES_PER_NODE), count, "nodes")
    } else {
        Ok(())
    }
}

/// The text of an attribute. So short a limit keeps a row of them within 32-bit positions.
pub(crate) fn cell_text(text: &str) -> Result<&str> {
    within(text.len() as u128, 2 << 20, "bytes in an attribute").map(|_| text)
}

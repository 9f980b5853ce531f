//! Matrix Market files: entry `i j w` is the arc from i to j, or the cost in row i and column j.

use super::Request;
use super::plain_arcs::{Fields, Numbering, PlainArcs};
use crate::decimal::{Value, is_infinity};
use crate::error::{Result, invalid, quoted};
use crate::model::{Arc, ArcList, Cells, CostTable, Model, Numbers, Routes};
use crate::reading::Log;
use crate::text::{Lines, Words};
use crate::{Kind, Names, limits};

pub(super) fn recognizes(lines: &Lines) -> bool {
    let banner = lines.preview().next().unwrap_or_default().trim_ascii_start();
    let word = banner.iter().skip_while(|&&byte| byte == b'%').take(12).map(u8::to_ascii_lowercase);
    banner.starts_with(b"%") && word.eq(*b"matrixmarket")
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
}

struct Banner {
    is_dense: bool,
    has_values: bool,
    symmetry: Symmetry,
}

fn banner(line: &[u8]) -> Result<Banner> {
    let line = String::from_utf8_lossy(line).to_lowercase().replace(char::is_whitespace, " ");
    let mut words = Words::new(line.as_bytes());
    words.next();
    let mut one_of = |choices: &[&str]| {
        let word = words.word();
        let found = choices.iter().position(|choice| choice.as_bytes() == word);
        found.ok_or_else(|| {
            invalid!("expected {} in the banner, found {}", choices.join(" or "), quoted(word))
        })
    };
    one_of(&["matrix"])?;
    let is_dense = one_of(&["coordinate", "array"])? == 1;
    let has_values = one_of(&["pattern", "real", "integer", "double", "unsigned-integer"])? > 0;
    let symmetry = [Symmetry::General, Symmetry::Symmetric, Symmetry::Skew]
        [one_of(&["general", "symmetric", "skew-symmetric"])?];
    Ok(Banner { is_dense, has_values, symmetry })
}

/// Hands the words of the next line that has any, and is no comment, to `reader`.
fn next_entry<T>(
    lines: &mut Lines,
    mut reader: impl FnMut(&mut Words<'_>, u64) -> Result<T>,
) -> Result<Option<T>> {
    let mut entry = |line: &[u8], number| match line.trim_ascii_start() {
        [] | [b'%', ..] => Ok(None),
        _ => {
            let mut words = Words::new(line);
            reader(&mut words, number).and_then(|read| words.end().map(|()| Some(read)))
        }
    };
    loop {
        match lines.with_next(&mut entry)? {
            Some(None) => {}
            read => return Ok(read.flatten()),
        }
    }
}

pub(super) fn read(mut lines: Lines, request: &Request<'_>, log: &mut Log) -> Result<Model> {
    let mut first = None;
    while let Some(None) = lines.with_next(|line, _| {
        first = (!line.trim_ascii().is_empty()).then(|| banner(line)).transpose()?;
        Ok(first.as_ref().map(drop))
    })? {}
    let banner = first.ok_or_else(|| invalid!("expected a Matrix Market banner"))?;
    let sizes = next_entry(&mut lines, |words, _| {
        let rows = limits::node_count(words.whole("the number of rows")?)?;
        let columns = limits::node_count(words.whole("the number of columns")?)?;
        let count = match banner.is_dense {
            true => limits::cell_count(rows as u128 * columns as u128)?,
            false => limits::arc_count(words.whole("the number of entries")?)?,
        };
        // The rows and the columns of a table are nodes of their own.
        let is_table = rows != columns || request.kind.is_some_and(Kind::is_table);
        limits::idle_nodes(if is_table { rows + columns } else { rows }, count)?;
        if rows != columns
            && (banner.symmetry != Symmetry::General
                || request.kind.is_some_and(|kind| !kind.is_table()))
        {
            return Err(invalid!(
                "expected a square matrix, found {rows} rows and {columns} columns"
            ));
        }
        Ok((rows, columns, count))
    })?;
    let (rows, columns, count) =
        sizes.ok_or_else(|| invalid!("expected a line with the size of the matrix"))?;
    let kind = request.kind.unwrap_or(if banner.is_dense || rows != columns {
        Kind::Assignment
    } else {
        Kind::Graph
    });
    if banner.is_dense {
        return dense(lines, (rows, columns), banner.symmetry).map(Model::Table);
    }
    let mut list = sparse(
        lines,
        &banner,
        rows.max(columns),
        count,
        if kind.is_table() { Kind::Assignment } else { kind },
        log,
    )?;
    if banner.symmetry == Symmetry::Skew
        || (banner.symmetry == Symmetry::Symmetric && (kind.is_table() || request.options.directed))
    {
        let sign = |weight: Value| if banner.symmetry == Symmetry::Skew { -weight } else { weight };
        list.mirror(|_| true, sign)?;
    } else {
        list.undirected = banner.symmetry == Symmetry::Symmetric;
    }
    if kind.is_table() {
        routes(list, rows, columns).map(Model::Table)
    } else {
        Ok(Model::Network(list))
    }
}

fn sparse(
    mut lines: Lines,
    banner: &Banner,
    nodes: usize,
    count: usize,
    kind: Kind,
    log: &mut Log,
) -> Result<ArcList> {
    let (mut list, mut numbering) =
        (ArcList { promised: count, ..ArcList::new(kind) }, Numbering::declared(nodes, false));
    let fields = if banner.has_values { Fields::Weight } else { Fields::None };
    let mut closed = 0;
    loop {
        PlainArcs { prefix: None, fields, most: count - closed }.read(
            &mut lines,
            &mut numbering,
            &mut list,
        );
        let read = next_entry(&mut lines, |words, number| {
            if list.len() + closed == count {
                return Err(one_more(count));
            }
            let (tail, head) = (numbering.node(words)?, numbering.node(words)?);
            if banner.has_values && is_infinity(words.clone().word()) {
                words.next();
                closed += usize::from(kind != Kind::MaxFlow);
                return if kind == Kind::MaxFlow {
                    list.push(Arc::new(tail, head), number)
                } else {
                    Ok(())
                };
            }
            let weight = if banner.has_values { words.value("a weight")? } else { Value::ONE };
            list.push(Arc::weighted(tail, head, weight, kind), number)
        })?;
        if read.is_none() {
            require_all(list.len() + closed, count)?;
            log.leave_out_closed(closed);
            return numbering.finish(&mut list).map(|()| list);
        }
    }
}

fn one_more(count: usize) -> crate::Error {
    invalid!("the size line promises {count} entries, and this is one more")
}

fn require_all(found: usize, count: usize) -> Result<()> {
    if found < count {
        Err(invalid!("the size line promises {count} entries, but the file ends after {found}"))
    } else {
        Ok(())
    }
}

pub(super) fn routes(list: ArcList, rows: usize, columns: usize) -> Result<CostTable> {
    let ends: Vec<_> = list.tails.iter().copied().zip(list.heads.iter().copied()).collect();
    if let Some(at) =
        ends.iter().position(|&(row, column)| row as usize >= rows || column as usize >= columns)
    {
        return Err(list
            .fault(at, invalid!("the entry lies outside the {rows} rows and {columns} columns")));
    }
    let routes = Routes { ends, costs: list.costs, ..Routes::default() };
    Ok(CostTable::new(Names::numbered(1, rows), Names::numbered(1, columns), Cells::Sparse(routes)))
}

/// The entries come column by column; of a symmetric matrix, only from the diagonal down.
fn dense(
    mut lines: Lines,
    (rows, columns): (usize, usize),
    symmetry: Symmetry,
) -> Result<CostTable> {
    let count = match symmetry {
        Symmetry::General => rows * columns,
        Symmetry::Symmetric => rows * (rows + 1) / 2,
        Symmetry::Skew => return Err(invalid!("save a skew-symmetric array as a general one")),
    };
    let mut cells = Numbers::for_matrix();
    while let Some(()) = next_entry(&mut lines, |words, _| {
        limits::room_to_grow(cells.len(), 3 * cells.width(), "cells")?;
        let word = words.word();
        cells.push((!is_infinity(word)).then(|| Value::expect(word, "a cost or inf")).transpose()?);
        if cells.len() > count { Err(one_more(count)) } else { Ok(()) }
    })? {}
    require_all(cells.len(), count)?;
    let cells = cells.rearranged(rows * columns, |at| match (at / columns, at % columns) {
        (row, column) if symmetry == Symmetry::General => column * rows + row,
        (row, column) => row.min(column) * (2 * rows - row.min(column) - 1) / 2 + row.max(column),
    });
    Ok(CostTable::bare(rows, columns, cells))
}

//! SciPy's `save_npz`: a zip file of the arrays of a sparse matrix, whose entry i, j is an arc.
//!
//! As in SciPy, repeated entries add up, and a stored zero is an arc. Rows and columns count from
//! 1, as in every other matrix that is read.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::super::{matrix_market, npy};
use super::Request;
use crate::decimal::Value;
use crate::error::{Result, invalid, quoted};
use crate::model::{Arc, ArcList, Model};
use crate::reading::Log;
use crate::{Kind, Names, limits};

pub(in crate::formats) fn recognizes(bytes: &[u8]) -> bool {
    // The name of the first part follows a header of 30 bytes, which has its length.
    let length = bytes.get(26..28).map_or(0, |x| usize::from(u16::from_le_bytes([x[0], x[1]])));
    bytes.starts_with(b"PK")
        && bytes.get(30..30 + length).is_some_and(|name| name.ends_with(b".npy"))
}

fn damaged(cause: impl std::fmt::Display) -> crate::Error {
    invalid!("this is not a sound sparse matrix from scipy.sparse.save_npz: {cause}")
}

struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    packed: u64,
    unpacked: u64,
}

impl Archive<'_> {
    fn bytes(&mut self, name: &str) -> Result<Vec<u8>> {
        let part = self.zip.by_name(&format!("{name}.npy"));
        let part = part.map_err(|_| damaged(format!("it has no array \"{name}\"")))?;
        let (size, mut bytes) = (part.size(), Vec::new());
        self.unpacked = self.unpacked.saturating_add(size);
        limits::unpacked(self.unpacked, self.packed)?;
        part.take(size).read_to_end(&mut bytes).map_err(damaged)?;
        Ok(bytes)
    }

    fn array(&mut self, name: &str) -> Result<crate::model::Numbers> {
        let bytes = self.bytes(name)?;
        // A matrix with no entries has empty arrays, which no other `.npy` may be.
        if bytes.ends_with(b"\n") && bytes.len() <= 128 {
            return Ok(crate::model::Numbers::default());
        }
        Ok(npy::read(Box::new(Cursor::new(bytes)))?.cells)
    }

    /// An array of whole numbers up to `most`.
    fn indices(&mut self, name: &str, most: usize) -> Result<Vec<u32>> {
        let array = self.array(name)?;
        limits::room(4 * array.len(), array.len(), "entries")?;
        let index =
            |value: Value| u32::try_from(value.to_count().filter(|&x| x <= most as u128)?).ok();
        let indices: Option<_> = array.iter().map(index).collect();
        indices.ok_or_else(|| damaged(format!("a number in \"{name}\" is out of range")))
    }

    /// The line of each of `count` entries, from where each of `lines` starts.
    fn expanded(&mut self, lines: usize, count: usize) -> Result<Vec<u32>> {
        let starts = self.indices("indptr", count)?;
        if starts.len() != lines + 1 || !starts.is_sorted() || starts[0] != 0 {
            return Err(damaged("\"indptr\" does not fit the shape"));
        }
        let runs = (0..).zip(starts.windows(2));
        Ok(runs
            .flat_map(|(line, run)| std::iter::repeat_n(line, (run[1] - run[0]) as usize))
            .collect())
    }
}

pub(in crate::formats) fn read(
    bytes: &[u8],
    request: &Request<'_>,
    log: &mut Log,
) -> Result<Model> {
    log.format("SciPy sparse matrix, numbered from 1");
    let zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut archive = Archive { zip, packed: bytes.len() as u64, unpacked: 0 };
    let layout = archive.bytes("format").map_err(|_| {
        invalid!("this .npz is not from scipy.sparse.save_npz; save a dense matrix with numpy.save")
    })?;
    // Three letters end the array, as bytes or as UTF-32.
    let mut layout: Vec<_> = layout.into_iter().rev().filter(|&byte| byte != 0).take(3).collect();
    layout.reverse();
    let &[rows, columns] = &archive.indices("shape", usize::MAX)?[..] else {
        return Err(damaged("its shape is not that of a matrix"));
    };
    let (rows, columns) = (rows as usize, columns as usize);
    let kind = request.kind.unwrap_or(if rows == columns { Kind::Graph } else { Kind::Assignment });
    if rows != columns && !kind.is_table() {
        return Err(invalid!("expected a square matrix, found {rows} rows and {columns} columns"));
    } else if !matches!(&layout[..], b"csr" | b"csc" | b"coo") {
        return Err(invalid!(
            "the layout {} is not read; save the matrix after .tocsr()",
            quoted(layout)
        ));
    }
    let values = archive.array("data")?;
    let (count, nodes) = (limits::arc_count(values.len() as u128)?, rows.max(columns));
    limits::idle_nodes(limits::node_count(nodes as u128)?, count)?;
    limits::room(count.saturating_mul(40), count, "entries")?;
    let (tails, heads) = match &layout[..] {
        b"csr" => (archive.expanded(rows, count)?, archive.indices("indices", nodes)?),
        b"csc" => (archive.indices("indices", nodes)?, archive.expanded(columns, count)?),
        _ => (archive.indices("row", nodes)?, archive.indices("col", nodes)?),
    };
    let is_within = |indices: &[u32], lines| {
        indices.len() == count && indices.iter().all(|&x| (x as usize) < lines)
    };
    if !is_within(&tails, rows) || !is_within(&heads, columns) {
        return Err(damaged("its indices do not fit its shape and its data"));
    }

    let mut entries: Vec<_> = (0..count).map(|at| (tails[at], heads[at], at)).collect();
    entries.sort_unstable();
    let mut list = ArcList::new(if kind.is_table() { Kind::Assignment } else { kind });
    (list.names, list.promised) = (Names::numbered(1, nodes), count);
    for run in entries.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
        let parts: Option<Vec<_>> = run.iter().map(|entry| values.finite(entry.2)).collect();
        let (tail, head, _) = run[0];
        match parts.and_then(|parts| parts.into_iter().reduce(Value::plus)) {
            Some(weight) => list.push(Arc::weighted(tail, head, weight, list.kind), 0)?,
            None if kind == Kind::MaxFlow => list.push(Arc::new(tail, head), 0)?,
            None => log.leave_out("entries that are infinite".into()),
        }
    }
    match kind.is_table() {
        true => matrix_market::routes(list, rows, columns).map(Model::Table),
        false => Ok(Model::Network(list)),
    }
}

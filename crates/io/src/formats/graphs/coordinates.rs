//! The `.co` files of the DIMACS shortest-path challenge, with a line `v ID X Y` for each node.

use super::Format;
use super::scan::content;
use crate::error::{Result, invalid, quoted};
use crate::limits;
use crate::model::ArcList;
use crate::reading::{Column, Log};
use crate::text::{Lines, Words};

/// Such a file in the place of a graph.
pub(super) const ALONE: Format = Format {
    name: "DIMACS coordinates",
    recognizes: has_header,
    read: |_, _, _| {
        Err(invalid!("these are only coordinates; give them with --nodes, beside their graph"))
    },
};

fn has_header(start: &str) -> bool {
    let first = content(start, 'c').next().map_or("", |(_, line)| line);
    first.split_whitespace().take(4).eq(["p", "aux", "sp", "co"])
}

pub(in crate::formats) fn recognizes(lines: &Lines) -> bool {
    has_header(&String::from_utf8_lossy(lines.buffered()))
}

/// Gives the nodes of `list` their positions.
pub(in crate::formats) fn read(mut lines: Lines, list: &mut ArcList, log: &mut Log) -> Result<()> {
    log.column("x", Column::Numbered(3));
    log.column("y", Column::Numbered(4));
    let (mut promised, mut found) = (0, 0);
    lines.for_each(|line, _| {
        let mut words = Words::new(line);
        match words.word() {
            [] | [b'c', ..] => return Ok(()),
            b"p" => {
                words.nth(2);
                promised = words.whole("the number of nodes")?;
            }
            b"v" => {
                let node = list.names.find(&String::from_utf8_lossy(words.word()))?;
                let point = (words.value("x")?.to_f64(), words.value("y")?.to_f64());
                limits::room_for_nodes(list.positions.len())?;
                list.positions.insert(node as u32, point);
                found += 1;
            }
            word => {
                return Err(invalid!(
                    "expected a line that starts with c or v, found {}",
                    quoted(word)
                ));
            }
        }
        words.end()
    })?;
    if found != promised {
        return Err(invalid!("the p line promises {promised} nodes, but the file has {found}"));
    }
    Ok(())
}

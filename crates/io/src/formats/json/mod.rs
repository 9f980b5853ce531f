//! JSON problems. Numbers are taken from their text, so decimals stay exact.

mod network;
pub(super) mod node;
mod table;

use node::Node;

use super::Request;
use crate::Kind;
use crate::error::{Result, invalid, listed, quoted};
use crate::model::Model;
use crate::reading::Log;
use crate::text::Lines;

/// The version of the format that this release reads and writes.
pub(crate) const VERSION: u128 = 1;

pub(super) fn recognizes(lines: &Lines) -> bool {
    let is_preamble = |line: &[u8]| line.starts_with(b"//") || line.starts_with(b"```");
    let first = lines.preview().map(<[u8]>::trim_ascii).find(|line| !is_preamble(line));
    match first.and_then(<[u8]>::split_first) {
        Some((b'{', rest)) => matches!(rest.trim_ascii_start(), [] | [b'"' | b'\'' | b'}', ..]),
        Some((b'[', rest)) => matches!(rest.trim_ascii_start(), [] | [b'[' | b'{', ..]),
        _ => false,
    }
}

pub(super) fn read(lines: Lines, request: &Request<'_>, log: &mut Log) -> Result<Model> {
    log.warn(lines.encoding_note());
    let text = lines.into_text()?;
    #[cfg(feature = "node-link")]
    if super::graphs::node_link::recognizes(&text) {
        return super::graphs::node_link::read(&text, request, log);
    }
    log.format("JSON");
    let root = Node::parse(&text)?;
    if root.is_list() {
        return table::matrix(root).map(Model::Table);
    }
    let mut problem = root.object()?;
    if let Some(status) = problem.take(&["status"]) {
        return Err(status.fault(invalid!("this is an answer; give the file of its problem")));
    }
    let version = problem.need(&["format_version"])?;
    if version.whole()? != VERSION {
        return Err(version.fault(invalid!(
            "format version {} is unknown; this release reads version {VERSION}",
            version.whole()?
        )));
    }
    let declared = problem.take(&["problem"]).map(kind).transpose()?;
    problem.take(&["comment"]);
    let model = if problem.has("arcs")
        || problem.has("edges")
        || declared.is_some_and(|kind| !kind.is_table())
    {
        Model::Network(network::read(&mut problem, declared, request)?)
    } else {
        Model::Table(table::read(&mut problem)?)
    };
    problem.finish().map(|()| model)
}

fn kind(node: Node<'_>) -> Result<Kind> {
    let name = node.text()?;
    let is_graph = matches!(&*name, "shortest-paths" | "all-pairs" | "mst").then_some(Kind::Graph);
    Kind::ALL.iter().copied().find(|kind| kind.name() == name).or(is_graph).ok_or_else(|| {
        let kinds = listed(Kind::ALL.iter().map(|kind| kind.name()));
        node.fault(invalid!("expected one of the problems {kinds}, found {}", quoted(&*name)))
    })
}

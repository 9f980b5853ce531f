//! Node-link JSON, as networkx and D3 have it: a list of nodes and a list of edges or links.

use std::borrow::Cow;

use super::super::json::node::Node;
use super::scan::Cursor;
use super::{DeclaredGraph, Request, assume_direction};
use crate::error::{Result, invalid};
use crate::limits;
use crate::model::Model;
use crate::reading::Log;

/// Our own JSON problems have the same lists, but always a version.
pub(in crate::formats) fn recognizes(text: &str) -> bool {
    let has = |key: &str| memchr::memmem::find(text.as_bytes(), key.as_bytes()).is_some();
    !has("\"format_version\"")
        && has("\"nodes\"")
        && (has("\"links\"") || (has("\"edges\"") && (has("\"source\"") || has("\"multigraph\""))))
}

/// Python writes `Infinity` and `NaN`, which JSON does not have. This puts strings of the same
/// length in their place.
fn without_python(text: &str) -> Result<Cow<'_, str>> {
    if !text.contains("Infinity") && !text.contains("NaN") {
        return Ok(text.into());
    }
    limits::room(text.len(), text.len(), "bytes")?;
    let (mut sound, mut cursor) = (String::with_capacity(text.len()), Cursor::new(text));
    while !cursor.rest.is_empty() {
        let outside = cursor.take_while(|letter| letter != '"');
        sound += &outside
            .replace("-Infinity", "\"-inf\"   ")
            .replace("Infinity", "\"inf\"   ")
            .replace("NaN", "\"\" ");
        let start = cursor.rest;
        if cursor.eat("\"") && cursor.string(|_| Some("")).is_err() {
            return Ok(text.into());
        }
        sound += &start[..start.len() - cursor.rest.len()];
    }
    Ok(sound.into())
}

/// A value as a cell. A list is how networkx writes a tuple, and reads as one.
fn cell(value: Node<'_>) -> Result<Cow<'_, str>> {
    Ok(match value.raw() {
        "null" => "".into(),
        raw if raw.starts_with('"') => value.text()?,
        raw if value.is_list() => {
            let items: Vec<_> =
                limits::cell_text(&raw[1..raw.len() - 1])?.split(',').map(str::trim).collect();
            format!("({})", items.join(", ")).into()
        }
        raw => raw.into(),
    })
}

pub(in crate::formats) fn read(text: &str, request: &Request<'_>, log: &mut Log) -> Result<Model> {
    log.format("node-link JSON");
    let text = without_python(text)?;
    let (mut nodes, mut edges, mut directed) = (None, None, None);
    let root = Node::parse(&text)?;
    root.each_entry(&mut |key, value| {
        let slot = match &*key {
            "nodes" => &mut nodes,
            "edges" | "links" => &mut edges,
            "directed" => &mut directed,
            _ => return Ok(()),
        };
        slot.replace(value).map_or(Ok(()), |_| Err(invalid!("\"{key}\" says a thing twice")))
    })?;
    let missing = || root.fault(invalid!("expected the keys \"nodes\" and \"edges\" or \"links\""));
    let (nodes, edges) = nodes.zip(edges).ok_or_else(missing)?;
    let directed =
        directed.map_or_else(|| Ok(assume_direction("\"directed\"", request, log)), Node::truth)?;

    let (mut file, mut pairs) = (DeclaredGraph::default(), Vec::new());
    for (list, is_nodes) in [(nodes, true), (edges, false)] {
        let mut cursor = Cursor::new(&text);
        list.each(|item| {
            let line = cursor
                .line_before(text.len() - (item.raw().as_ptr().addr() - text.as_ptr().addr()));
            pairs.clear();
            item.each_entry(&mut |key, value| {
                limits::room_to_grow(pairs.len(), 128, "attributes")?;
                cell(value).map(|value| pairs.push((key, value)))
            })?;
            let get = |wanted: &str| pairs.iter().find(|(key, _)| key == wanted).map(|(_, x)| &**x);
            let (item, items, own): (_, _, &[_]) = if is_nodes {
                // D3's links may name a node by its place in the list.
                let place = file.wanted_on.len().to_string();
                let node = file.declare(get("id").unwrap_or(&place), line)?;
                file.graph
                    .label(node, get("name").filter(|_| get("id").is_none()).unwrap_or_default());
                (node, &mut file.graph.nodes, &["id"])
            } else {
                let ends = get("source").zip(get("target"));
                let ends =
                    ends.ok_or_else(|| invalid!("expected the keys \"source\" and \"target\""))?;
                (
                    file.edge(ends.into(), directed, line)?,
                    &mut file.graph.edges,
                    &["id", "key", "source", "target"],
                )
            };
            let mut attributes = pairs.iter().filter(|(key, _)| !own.contains(&&**key));
            attributes.try_for_each(|(key, value)| items.set(item, key, value))
        })?;
    }
    file.finish(request, log)
}

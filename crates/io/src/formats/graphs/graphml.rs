//! GraphML, as networkx, igraph, OSMnx, Gephi and yEd write it.
//!
//! Nested graphs are flattened and ports ignored. Of entities only XML's own five and character
//! references are read, so a document type declaration can neither expand nor fetch anything.

use std::borrow::Cow;
use std::collections::HashMap;

use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::scan::Cursor;
use super::{DeclaredGraph, Format, Request, assume_direction, check_depth};
use crate::error::{Error, Result, invalid, quoted, too_large};
use crate::model::Model;
use crate::reading::Log;

const MAX_KEYS: usize = 4096;

pub(super) const FORMAT: Format = Format {
    name: "GraphML",
    recognizes: |start| {
        start.trim_start().starts_with('<')
            && (start.contains("<graphml") || start.contains(":graphml"))
    },
    read,
};

/// An element that is open.
#[derive(Clone, Copy)]
enum Element {
    Root,
    Key(usize),
    /// With whether its edges are directed unless they say otherwise.
    Graph(bool),
    Node(u32),
    Edge(u32),
    /// `<data>` with its key, or the `<default>` of one.
    Value(usize),
    /// yEd keeps labels in elements of its own within `<data>`.
    Label,
    Other,
}

struct Key {
    /// The attribute's name. A key for an extension has none.
    name: Option<String>,
    domain: String,
}

#[derive(Default)]
struct Parser {
    file: DeclaredGraph,
    keys: Vec<Key>,
    key_ids: HashMap<String, usize>,
    open: Vec<Element>,
    /// Of the innermost element.
    text: String,
    has_graph: bool,
    /// Whether some id is not of the kind that igraph and yEd make up, which is n and a number.
    has_own_ids: bool,
}

fn malformed(error: impl std::fmt::Display) -> Error {
    invalid!(
        "this is not sound XML: {}",
        error.to_string().escape_debug().take(200).collect::<String>()
    )
}

fn attribute<'a>(tag: &'a BytesStart<'_>, name: &str) -> Result<Option<Cow<'a, str>>> {
    let found = tag.try_get_attribute(name).map_err(malformed)?;
    found
        .map(|found| found.normalized_value(XmlVersion::Implicit1_0).map_err(malformed))
        .transpose()
}

fn required<'a>(tag: &'a BytesStart<'_>, name: &str) -> Result<Cow<'a, str>> {
    let missing =
        || invalid!("expected the attribute {name} in <{}>", tag.local_name().into_inner());
    attribute(tag, name)?.ok_or_else(missing)
}

fn read(text: &str, request: &Request<'_>, log: &mut Log) -> Result<Model> {
    let (mut reader, mut cursor) = (Reader::from_str(text), Cursor::new(text));
    reader.config_mut().expand_empty_elements = true;
    let mut parser = Parser::default();
    loop {
        let line = cursor.line_before(text.len().saturating_sub(reader.buffer_position() as usize));
        let step = match reader.read_event() {
            Ok(Event::Eof) if parser.open.is_empty() && parser.has_graph => break,
            Ok(Event::Eof) if parser.open.is_empty() => {
                Err(invalid!("expected a <graph> in <graphml>"))
            }
            Ok(Event::Eof) => Err(invalid!("the file ends before </graphml>")),
            Ok(Event::Start(tag)) => parser.start(&tag, line, request, log),
            Ok(Event::End(_)) => parser.end(),
            Ok(Event::Text(text)) => parser.add_text(&text.xml10_content()),
            Ok(Event::CData(text)) => parser.add_text(&text.xml10_content()),
            Ok(Event::GeneralRef(name)) => {
                match (resolve_xml_entity(&name), name.resolve_char_ref()) {
                    (Some(text), _) => parser.add_text(text),
                    (_, Ok(Some(letter))) => parser.add_text(letter.encode_utf8(&mut [0; 4])),
                    _ => Err(invalid!(
                        "the entity {} is not expanded; write out its text",
                        quoted(&*name)
                    )),
                }
            }
            Ok(_) => Ok(()),
            Err(error) => Err(malformed(error)),
        };
        step.map_err(|error| error.at_line(line))?;
    }
    parser.file.finish(request, log)
}

impl Parser {
    fn start(
        &mut self,
        tag: &BytesStart<'_>,
        line: u64,
        request: &Request<'_>,
        log: &mut Log,
    ) -> Result<()> {
        use Element::*;
        check_depth(self.open.len() + 1)?;
        let element = match (self.open.last().copied(), tag.local_name().into_inner()) {
            (None, "graphml") => Root,
            (None, other) => return Err(invalid!("expected <graphml>, found {}", quoted(other))),
            (Some(Root), "key") => Key(self.add_key(tag)?),
            (Some(Key(key)), "default") => Value(key),
            (Some(Root), "graph") if std::mem::replace(&mut self.has_graph, true) => {
                return Err(invalid!("this is a second graph; keep one in each file"));
            }
            (Some(Root | Node(_) | Edge(_)), "graph") => {
                Graph(match attribute(tag, "edgedefault")?.as_deref() {
                    Some("directed") => true,
                    Some("undirected") => false,
                    Some(other) => {
                        return Err(invalid!(
                            "expected directed or undirected, found {}",
                            quoted(other)
                        ));
                    }
                    None => assume_direction("edgedefault", request, log),
                })
            }
            (Some(Graph(_)), "node") => {
                let id = required(tag, "id")?;
                self.has_own_ids |=
                    !id.starts_with('n') || id.contains(|x: char| !"n:0123456789".contains(x));
                Node(self.file.declare(&id, line)?)
            }
            (Some(Graph(default)), "edge") => {
                let directed = match attribute(tag, "directed")?.as_deref() {
                    None => default,
                    Some("true" | "1") => true,
                    Some("false" | "0") => false,
                    Some(other) => {
                        return Err(invalid!("expected true or false, found {}", quoted(other)));
                    }
                };
                Edge(self.file.edge(
                    [&required(tag, "source")?, &required(tag, "target")?],
                    directed,
                    line,
                )?)
            }
            (Some(Graph(_)), "hyperedge") => {
                return Err(invalid!("a hyperedge is not an edge between two nodes"));
            }
            (Some(Graph(_) | Node(_)), "locator") => {
                return Err(invalid!("a <locator> points to another file, which is not read"));
            }
            (Some(Node(_) | Edge(_)), "data") => {
                let id = required(tag, "key")?;
                let unknown = || invalid!("no <key> has the id {}", quoted(&*id));
                Value(*self.key_ids.get(&*id).ok_or_else(unknown)?)
            }
            (Some(Value(_) | Other), "NodeLabel" | "EdgeLabel") => Label,
            (Some(Root | Node(_) | Edge(_)), name @ ("node" | "edge")) => {
                return Err(invalid!("<{name}> must stand directly in a <graph>"));
            }
            _ => Other,
        };
        if matches!(element, Value(_) | Label) {
            self.text.clear();
        }
        self.open.push(element);
        Ok(())
    }

    fn add_key(&mut self, tag: &BytesStart<'_>) -> Result<usize> {
        let (id, key) = (required(tag, "id")?, self.keys.len());
        if key == MAX_KEYS {
            return Err(too_large!("there are more keys than the limit of {MAX_KEYS}"));
        } else if self.key_ids.insert(id.to_string(), key).is_some() {
            return Err(invalid!("there is a key with the id {} already", quoted(&*id)));
        }
        let is_extension = attribute(tag, "yfiles.type")?.is_some();
        let name = attribute(tag, "attr.name")?.or((!is_extension).then_some(id)).map(String::from);
        self.keys.push(Key { name, domain: attribute(tag, "for")?.unwrap_or("all".into()).into() });
        Ok(key)
    }

    fn add_text(&mut self, text: &str) -> Result<()> {
        // Pictures and the like may be long, and are of no use here.
        let is_wanted = match self.open.last() {
            Some(&Element::Value(key)) => self.keys[key].name.is_some(),
            element => matches!(element, Some(Element::Label)),
        };
        if is_wanted {
            self.text.push_str(crate::limits::cell_text(text)?);
        }
        crate::limits::cell_text(&self.text).map(drop)
    }

    fn end(&mut self) -> Result<()> {
        let name = match self.open.pop() {
            Some(Element::Value(key)) => self.keys[key].name.as_deref(),
            Some(Element::Label) if !self.text.trim().is_empty() => Some("label"),
            _ => None,
        };
        let (Some(name), value, graph) = (name, self.text.trim(), &mut self.file.graph) else {
            return Ok(());
        };
        let is_owner = |open: &&Element| !matches!(open, Element::Value(_) | Element::Other);
        match self.open.iter().rfind(is_owner) {
            Some(&Element::Node(node)) if !self.has_own_ids && matches!(name, "name" | "label") => {
                graph.label(node, value);
            }
            Some(&Element::Node(node)) => graph.nodes.set(node, name, value)?,
            Some(&Element::Edge(edge)) => graph.edges.set(edge, name, value)?,
            Some(&Element::Key(key)) => {
                for (domain, items) in [("node", &mut graph.nodes), ("edge", &mut graph.edges)] {
                    if [domain, "all"].contains(&&*self.keys[key].domain) {
                        items.set_default(name, value)?;
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }
}

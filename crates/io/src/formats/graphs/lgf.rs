//! LEMON's graph format: tables of nodes and of arcs or edges, whose columns it calls maps.

use std::borrow::Cow;

use super::scan::{Cursor, content};
use super::{DeclaredGraph, Format, Request, set_point};
use crate::error::{Result, invalid, quoted, too_large};
use crate::model::{Model, Role};
use crate::reading::Log;

const MAX_WORDS: usize = 1026;

pub(super) const FORMAT: Format = Format {
    name: "LGF",
    recognizes: |start| {
        let first = content(start, '#').next().and_then(|(_, line)| line.split_whitespace().next());
        matches!(first, Some("@nodes" | "@red_nodes" | "@blue_nodes" | "@attributes"))
    },
    read,
};

fn words(line: &str) -> Result<Vec<Cow<'_, str>>> {
    let escape = |letter| match letter {
        '"' => Some("\""),
        '\'' => Some("'"),
        '\\' => Some("\\"),
        'n' => Some("\n"),
        't' => Some("\t"),
        _ => None,
    };
    let (mut cursor, mut words) = (Cursor::new(line), Vec::new());
    while let Some(word) = cursor.word(escape)? {
        if words.len() == MAX_WORDS {
            return Err(too_large!("the line has more words than the limit of {MAX_WORDS}"));
        }
        words.push(word);
    }
    Ok(words)
}

#[derive(Default)]
struct Parser<'a> {
    file: DeclaredGraph,
    /// The kind of section that is being read, without its `@`; empty in one that is not.
    section: &'a str,
    seen: Vec<&'a str>,
    /// The section's first line, once it has been read.
    maps: Option<Vec<Cow<'a, str>>>,
    terminals: Vec<(Role, Cow<'a, str>, u64)>,
}

fn read(text: &str, request: &Request<'_>, log: &mut Log) -> Result<Model> {
    let mut parser = Parser::default();
    for (number, line) in content(text, '#') {
        match line.strip_prefix('@') {
            Some(title) => parser.start_section(title, log),
            None if parser.section.is_empty() => {}
            None => parser.line(line, number, log).map_err(|error| error.at_line(number))?,
        }
    }
    let Parser { mut file, terminals, .. } = parser;
    for (role, label, line) in terminals {
        let unknown = || invalid!("no node has the label {}", quoted(&*label)).at_line(line);
        file.graph.set_role(file.graph.find(&label).ok_or_else(unknown)?, role);
    }
    file.finish(request, log)
}

impl<'a> Parser<'a> {
    /// As in LEMON, the first section of each kind counts.
    fn start_section(&mut self, title: &'a str, log: &mut Log) {
        let name = title.split_whitespace().next().unwrap_or_default();
        let kind = if name == "edges" { "arcs" } else { name };
        (self.section, self.maps) = ("", None);
        if !["nodes", "red_nodes", "blue_nodes", "arcs", "attributes"].contains(&kind) {
            log.leave_out(format!("section {}", quoted(title)));
        } else if self.seen.contains(&kind) {
            log.pass_over(format!("section {}", quoted(title)), "a second of its kind");
        } else {
            self.seen.push(kind);
            self.section = name;
        }
    }

    fn line(&mut self, line: &'a str, number: u64, log: &mut Log) -> Result<()> {
        let mut words = words(line)?;
        if self.section == "attributes" {
            let [name, value] = &words[..] else {
                return Err(invalid!("expected a name and a value"));
            };
            match &**name {
                "source" => self.terminals.push((Role::Source, value.clone(), number)),
                "target" | "sink" => self.terminals.push((Role::Sink, value.clone(), number)),
                name => log.leave_out(format!("attribute {}", quoted(name))),
            }
            return crate::limits::room_for_nodes(self.terminals.len());
        }
        let Some(maps) = &self.maps else {
            words.retain(|map| map != "-");
            self.maps = Some(words);
            return Ok(());
        };
        let is_arc = matches!(self.section, "arcs" | "edges");
        let (wanted, found) = (maps.len() + 2 * usize::from(is_arc), words.len());
        if found != wanted {
            return Err(invalid!("expected {wanted} columns, found {found}"));
        }
        let values = maps.iter().map(|map| &**map).zip(&words[wanted - maps.len()..]);
        let (labels, values): (Vec<_>, Vec<_>) = values.partition(|&(map, _)| map == "label");
        if !is_arc {
            let (_, label) =
                labels.first().ok_or_else(|| invalid!("the nodes need a column headed label"))?;
            let (node, graph) = (self.file.declare(label, number)?, &mut self.file.graph);
            if self.section == "red_nodes" {
                graph.set_role(node, Role::Left);
            }
            return values.into_iter().try_for_each(|(map, value)| match map {
                "coordinates" | "coords" => set_point(graph, node, value),
                _ => graph.nodes.set(node, map.trim_start_matches("coordinates_"), value),
            });
        }
        // An edge with maps +name and -name has a value for each way, and so is two arcs.
        let has_ways =
            self.section == "edges" && maps.iter().any(|map| map.starts_with(['+', '-']));
        let ways = [('+', '-', [&*words[0], &*words[1]]), ('-', '+', [&*words[1], &*words[0]])];
        for (own, other, ends) in ways.into_iter().take(1 + usize::from(has_ways)) {
            let arc = self.file.edge(ends, has_ways || self.section == "arcs", number)?;
            for (map, value) in values.iter().filter(|(map, _)| !map.starts_with(other)) {
                self.file.graph.edges.set(arc, map.trim_start_matches(own), value)?;
            }
        }
        Ok(())
    }
}

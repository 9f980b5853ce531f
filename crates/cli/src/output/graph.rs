//! The network with its answer as attributes, as GraphML or node-link JSON.

use std::collections::HashSet;
use std::io::{Result, Write};

use super::json;
use crate::answer::picture::{ArcRole, Attributes, Drawing, NodeRole};
use crate::answer::{Answer, Figure, Value};

struct Graph<'r, 'a> {
    answer: &'r Answer<'a>,
    drawing: Drawing<'a>,
    ids: Vec<String>,
    /// Whether names could not serve as ids, as when a row and a column have the same.
    has_labels: bool,
}

impl<'r, 'a> Graph<'r, 'a> {
    fn of(answer: &'r Answer<'a>) -> Result<Self> {
        let draw = answer.drawing.as_ref();
        let drawing = draw.ok_or_else(|| std::io::Error::other("this answer has no network"))?();
        let mut ids: Vec<_> = drawing.nodes().map(|node| node.name).collect();
        let has_labels = ids.iter().collect::<HashSet<_>>().len() < ids.len();
        if has_labels {
            ids = (0..ids.len()).map(|node| format!("n{node}")).collect();
        }
        Ok(Self { answer, drawing, ids, has_labels })
    }

    fn own(&self) -> Attributes {
        let problem = self.answer.question.as_ref().map(|&(problem, _)| problem);
        let objective = self.answer.objective.map(|(_, objective)| objective);
        let status = self.answer.status.name();
        present(vec![
            ("problem", problem.into()),
            ("status", status.into()),
            ("objective", objective.into()),
        ])
    }

    fn node(&self, node: usize) -> Attributes {
        let mut look = (self.drawing.node)(node.into());
        look.data.extend(self.has_labels.then(|| ("label", look.name.into())));
        look.data.extend(self.answer.node_data.iter().map(|(key, of)| (*key, of(node))));
        let axes = ["x", "y"].into_iter().zip(look.position.into_iter().flatten());
        look.data.extend(axes.map(|(axis, at)| (axis, Figure::Float(at, 0).into())));
        let mark = self.drawing.legend.nodes.iter().find(|&&(role, _)| role == look.role);
        let mark = mark.filter(|_| look.role != NodeRole::Plain).map(|&(_, meaning)| meaning);
        look.data.push(("mark", mark.into()));
        present(look.data)
    }

    fn arc(&self, arc: usize) -> ([usize; 2], Attributes) {
        let mut look = (self.drawing.arc)(arc.into());
        let mark = self.drawing.legend.arcs.iter().find(|&&(role, _)| role == look.role);
        look.data.push(("in_answer", (look.role != ArcRole::Idle).into()));
        look.data.push(("mark", mark.map(|&(_, meaning)| meaning).into()));
        ([look.tail, look.head], present(look.data))
    }
}

/// Both formats say "no limit" and "none" by leaving the attribute out.
fn present(mut attributes: Attributes) -> Attributes {
    attributes.retain(|(_, value)| !matches!(value, Value::Absent | Value::NoLimit));
    attributes
}

/// XML has no way to write most control characters.
fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for letter in text.chars() {
        match letter {
            '&' | '<' | '>' | '"' | '\t' | '\n' | '\r' => {
                escaped += &format!("&#{};", u32::from(letter))
            }
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(letter),
        }
    }
    escaped
}

/// Declares each attribute that any of `items` has, with a type that holds all its values.
fn declare(
    domain: &str,
    items: &mut dyn Iterator<Item = Attributes>,
    out: &mut dyn Write,
) -> Result<()> {
    const TYPES: [&str; 4] = ["boolean", "long", "double", "string"];
    let mut keys: Vec<(&str, usize)> = Vec::new();
    for (name, value) in items.flatten() {
        let needed = match value {
            Value::Flag(_) => 0,
            Value::Number(Figure::Exact(digits, 0)) if i64::try_from(digits).is_ok() => 1,
            Value::Number(_) => 2,
            _ => 3,
        };
        match keys.iter_mut().find(|(known, _)| *known == name) {
            Some((_, widest)) => *widest = needed.max(*widest),
            None => keys.push((name, needed)),
        }
    }
    keys.into_iter().try_for_each(|(name, widest)| {
        let kind = TYPES[widest];
        writeln!(
            out,
            r#"  <key id="{domain}_{name}" for="{domain}" attr.name="{name}" attr.type="{kind}"/>"#
        )
    })
}

fn data(domain: &str, attributes: Attributes, out: &mut dyn Write) -> Result<()> {
    attributes.into_iter().try_for_each(|(name, value)| {
        let text = if let Value::Flag(flag) = value { flag.to_string() } else { value.to_string() };
        write!(out, r#"<data key="{domain}_{name}">{}</data>"#, escaped(&text))
    })
}

pub(super) fn write_graphml(answer: &Answer<'_>, out: &mut dyn Write) -> Result<()> {
    let graph = Graph::of(answer)?;
    let (nodes, arcs) = (0..graph.drawing.node_count, 0..graph.drawing.arc_count);
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
    declare("graph", &mut [graph.own()].into_iter(), out)?;
    declare("node", &mut nodes.clone().map(|node| graph.node(node)), out)?;
    declare("edge", &mut arcs.clone().map(|arc| graph.arc(arc).1), out)?;
    let direction = if graph.drawing.directed { "directed" } else { "undirected" };
    write!(out, "  <graph edgedefault=\"{direction}\">\n    ")?;
    data("graph", graph.own(), out)?;
    for node in nodes {
        write!(out, "\n    <node id=\"{}\">", escaped(&graph.ids[node]))?;
        data("node", graph.node(node), out)?;
        write!(out, "</node>")?;
    }
    for (ends, attributes) in arcs.map(|arc| graph.arc(arc)) {
        let [source, target] = ends.map(|end| escaped(&graph.ids[end]));
        write!(out, "\n    <edge source=\"{source}\" target=\"{target}\">")?;
        data("edge", attributes, out)?;
        write!(out, "</edge>")?;
    }
    writeln!(out, "\n  </graph>\n</graphml>")
}

fn object(ids: &[(&str, Value<'_>)], attributes: &Attributes, out: &mut dyn Write) -> Result<()> {
    for (index, (key, value)) in ids.iter().chain(attributes).enumerate() {
        write!(out, "{}\"{key}\": ", if index == 0 { "{" } else { ", " })?;
        json::value(value, out)?;
    }
    write!(out, "}}")
}

pub(super) fn write_node_link(answer: &Answer<'_>, out: &mut dyn Write) -> Result<()> {
    let graph = Graph::of(answer)?;
    let Drawing { directed, node_count, arc_count, .. } = graph.drawing;
    // Unless it is told, networkx keeps only the last of parallel edges.
    let mut joined = HashSet::new();
    let is_multigraph = graph.drawing.arcs().any(|arc| {
        !joined.insert(if directed || arc.tail < arc.head {
            [arc.tail, arc.head]
        } else {
            [arc.head, arc.tail]
        })
    });
    let number = |id: &str| id.parse::<usize>().ok().filter(|number| number.to_string() == id);
    let is_numbered = graph.ids.iter().all(|id| number(id).is_some());
    let id = |node: usize| match &*graph.ids[node] {
        id if is_numbered => Value::from(number(id)),
        id => id.into(),
    };
    write!(
        out,
        "{{\n  \"directed\": {directed},\n  \"multigraph\": {is_multigraph},\n  \"graph\": "
    )?;
    object(&[], &graph.own(), out)?;
    write!(out, ",\n  \"nodes\": [")?;
    for node in 0..node_count {
        write!(out, "{}\n    ", if node == 0 { "" } else { "," })?;
        object(&[("id", id(node))], &graph.node(node), out)?;
    }
    write!(out, "\n  ],\n  \"edges\": [")?;
    for arc in 0..arc_count {
        let ([source, target], attributes) = graph.arc(arc);
        write!(out, "{}\n    ", if arc == 0 { "" } else { "," })?;
        object(&[("source", id(source)), ("target", id(target))], &attributes, out)?;
    }
    writeln!(out, "\n  ]\n}}")
}

//! An answer's drawing in Graphviz's DOT language.

use std::io::{Result, Write};

use crate::answer::Answer;
use crate::answer::picture::most_carried;
use crate::text::printable;

pub(super) fn write(answer: &Answer<'_>, out: &mut dyn Write) -> Result<()> {
    let objective = answer.objective.map(|(label, value)| format!("{label}: {value}"));
    let title = label(&answer.sentence(), &objective.unwrap_or_default());
    writeln!(out, "digraph answer {{")?;
    writeln!(out, "  graph [rankdir=LR, labelloc=t, fontname=Helvetica, label={title}];")?;
    writeln!(out, "  node [shape=box, style=\"rounded,filled\", fontname=Helvetica];")?;
    writeln!(out, "  edge [fontname=Helvetica, fontsize=11];")?;
    if let Some(drawing) = answer.drawing.as_ref().map(|draw| draw()) {
        for (index, node) in drawing.nodes().enumerate() {
            let (text, (fill, border)) = (label(&node.name, &node.detail), node.role.colours());
            write!(out, "  n{index} [label={text}, fillcolor=\"{fill}\", color=\"{border}\"")?;
            if let Some([x, y]) = node.position {
                write!(out, ", pos=\"{x},{y}!\"")?;
            }
            writeln!(out, "];")?;
        }
        let most = most_carried(drawing.arcs().map(|arc| arc.amount));
        for arc in drawing.arcs() {
            let (text, colour, width) = (label(&arc.label, ""), arc.role.colour(), arc.width(most));
            let undirected = if arc.directed { "" } else { ", dir=none" };
            writeln!(
                out,
                "  n{} -> n{} [label={text}, color=\"{colour}\", penwidth={width:.1}{undirected}];",
                arc.tail, arc.head
            )?;
        }
    }
    writeln!(out, "}}")
}

/// One or two lines as a quoted string. Graphviz reads both backslashes and entities in these.
fn label(first: &str, second: &str) -> String {
    let escaped =
        |text| printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    let between = if second.is_empty() { "" } else { "\\n" };
    format!("\"{}{between}{}\"", escaped(first), escaped(second))
}

//! networkx's edge list, in which two nodes are followed by a Python dictionary of attributes.

use super::scan::content;
use super::{AttributeGraph, Format, Request};
use crate::error::{Result, invalid, quoted};
use crate::model::Model;
use crate::reading::Log;

pub(super) const FORMAT: Format = Format {
    name: "networkx edge list",
    recognizes: |start| {
        let first = content(start, '#').next().and_then(|(_, line)| split(line));
        first.is_some_and(|(ends, delimiter, pairs)| {
            // A table may have a dictionary in its last column, but then more than two cells before.
            (delimiter == ' ' || parts(ends, delimiter, false).count() == 2)
                && (pairs.is_empty() || pairs.starts_with('\''))
        })
    },
    read,
};

/// The nodes of a line, the letter that follows each, and what is between the braces.
fn split(line: &str) -> Option<(&str, char, &str)> {
    let (ends, pairs) = line.strip_suffix('}')?.split_once('{')?;
    let delimiter = ends.chars().next_back().filter(|letter| " \t,;|".contains(*letter))?;
    Some((&ends[..ends.len() - 1], delimiter, pairs.trim())).filter(|_| ends.len() > 3)
}

/// Splits at each `delimiter` that is outside brackets, and outside quotes if the text `has_strings`.
fn parts(text: &str, delimiter: char, has_strings: bool) -> impl Iterator<Item = &str> {
    let (mut depth, mut quote, mut is_escaped) = (0_usize, None, false);
    let is_boundary = move |letter| {
        match (quote, letter) {
            _ if std::mem::take(&mut is_escaped) => {}
            (Some(_), '\\') => is_escaped = true,
            (Some(open), _) => quote = quote.filter(|_| letter != open),
            (None, '\'' | '"') if has_strings => quote = Some(letter),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth = depth.saturating_sub(1),
            _ => return letter == delimiter && depth == 0,
        }
        false
    };
    text.split(is_boundary).map(str::trim).filter(|part| !part.is_empty())
}

/// A Python literal as a cell. NumPy writes its numbers as `np.float64(1.5)`.
fn plain(literal: &str) -> &str {
    let call = literal.strip_prefix("np.").and_then(|call| call.strip_suffix(')')?.split_once('('));
    match call.map_or(literal, |(_, argument)| argument) {
        "None" => "",
        text => text.trim_matches(['\'', '"']),
    }
}

fn read(text: &str, request: &Request<'_>, log: &mut Log) -> Result<Model> {
    let mut graph = AttributeGraph::default();
    for (number, line) in content(text, '#') {
        add_edge(&mut graph, line, number).map_err(|error| error.at_line(number))?;
    }
    graph.into_arcs(request, log).map(Model::Network)
}

fn add_edge(graph: &mut AttributeGraph, line: &str, number: u64) -> Result<()> {
    let malformed = || invalid!("expected two nodes and {{attributes}}, found {}", quoted(line));
    let (ends, delimiter, pairs) = split(line).ok_or_else(malformed)?;
    let mut names = parts(ends, delimiter, false);
    let (Some(tail), Some(head), None) = (names.next(), names.next(), names.next()) else {
        return Err(invalid!(
            "expected two nodes, found {}; where names have spaces, write the list with another delimiter",
            quoted(ends)
        ));
    };
    let (tail, head) = (graph.node(tail, number)?, graph.node(head, number)?);
    let edge = graph.edge(tail, head, true, number)?;
    parts(pairs, ',', true).try_for_each(|pair| {
        let mut halves = parts(pair, ':', true);
        let (name, value) = halves.next().zip(halves.next()).ok_or_else(malformed)?;
        graph.edges.set(edge, plain(name), plain(value))
    })
}

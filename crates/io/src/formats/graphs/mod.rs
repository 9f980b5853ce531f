//! The formats of graph libraries and drawing programs, each behind a feature of its name.
//!
//! Most are read into an [`AttributeGraph`], whose attributes are then chosen as columns are.

// Each reader uses only some of what they share.
#![cfg_attr(not(feature = "graph-formats"), allow(dead_code, unused_imports, unused_variables))]

pub(super) mod coordinates;
#[cfg(feature = "dot")]
mod dot;
#[cfg(feature = "gml")]
mod gml;
#[cfg(feature = "graphml")]
mod graphml;
#[cfg(feature = "lgf")]
mod lgf;
#[cfg(feature = "networkx")]
mod networkx;
#[cfg(feature = "node-link")]
pub(super) mod node_link;
#[cfg(feature = "npz")]
pub(super) mod npz;
#[cfg(feature = "pajek")]
mod pajek;
mod scan;
#[cfg(feature = "tsplib")]
mod tsplib;

use super::Request;
use super::attributes::AttributeGraph;
use crate::error::{Result, invalid, quoted, too_large};
use crate::model::Model;
use crate::reading::Log;
use crate::text::Lines;

/// The most levels of elements, lists or subgraphs within each other.
const MAX_DEPTH: usize = 64;

/// A format of text.
pub(super) struct Format {
    name: &'static str,
    /// Whether a file with this start has the format.
    recognizes: fn(&str) -> bool,
    read: fn(&str, &Request<'_>, &mut Log) -> Result<Model>,
}

const FORMATS: &[Format] = &[
    #[cfg(feature = "graphml")]
    graphml::FORMAT,
    #[cfg(feature = "gml")]
    gml::FORMAT,
    #[cfg(feature = "dot")]
    dot::FORMAT,
    #[cfg(feature = "pajek")]
    pajek::FORMAT,
    #[cfg(feature = "lgf")]
    lgf::FORMAT,
    #[cfg(feature = "tsplib")]
    tsplib::FORMAT,
    #[cfg(feature = "networkx")]
    networkx::FORMAT,
    coordinates::ALONE,
];

fn format_of(lines: &Lines) -> Option<&'static Format> {
    let start = String::from_utf8_lossy(lines.buffered());
    FORMATS.iter().find(|format| (format.recognizes)(&start))
}

pub(super) fn recognizes(lines: &Lines) -> bool {
    format_of(lines).is_some()
}

pub(super) fn read(lines: Lines, request: &Request<'_>, log: &mut Log) -> Result<Model> {
    let format = format_of(&lines).ok_or_else(|| invalid!("expected a graph"))?;
    log.format(format.name);
    log.warn(lines.encoding_note());
    (format.read)(&lines.into_text()?, request, log)
}

fn check_depth(depth: usize) -> Result<()> {
    if depth > MAX_DEPTH {
        return Err(too_large!("the nesting is deeper than the limit of {MAX_DEPTH} levels"));
    }
    Ok(())
}

/// Whether edges are directed in a file that should say so with `key`, and does not.
fn assume_direction(key: &str, request: &Request<'_>, log: &mut Log) -> bool {
    if !request.options.directed && !request.options.undirected {
        log.warn(format!(
            "the file has no {key}, so its edges go both ways; --directed reads them as arcs"
        ));
    }
    false
}

/// A graph whose nodes must each be declared once, before or after the edges that name them.
#[derive(Default)]
struct DeclaredGraph {
    graph: AttributeGraph,
    /// For each node that is not declared yet, the line of the first edge that names it.
    wanted_on: Vec<Option<u64>>,
}

impl DeclaredGraph {
    /// The node at one end of an edge.
    fn end(&mut self, id: &str, line: u64) -> Result<u32> {
        let node = self.graph.node(id, line)?;
        if node as usize == self.wanted_on.len() {
            self.wanted_on.push(Some(line));
        }
        Ok(node)
    }

    fn declare(&mut self, id: &str, line: u64) -> Result<u32> {
        let node = self.end(id, line)?;
        let repeated = || invalid!("there is a node with the id {} already", quoted(id));
        self.wanted_on[node as usize].take().map(|_| node).ok_or_else(repeated)
    }

    fn edge(&mut self, [tail, head]: [&str; 2], directed: bool, line: u64) -> Result<u32> {
        let (tail, head) = (self.end(tail, line)?, self.end(head, line)?);
        self.graph.edge(tail, head, directed, line)
    }

    fn finish(self, request: &Request<'_>, log: &mut Log) -> Result<Model> {
        if let Some(&line) = self.wanted_on.iter().flatten().next() {
            return Err(invalid!("an edge names a node that the file does not have").at_line(line));
        }
        self.graph.into_arcs(request, log).map(Model::Network)
    }
}

/// Gives a node the coordinates in a text such as `(1,2)` or `1,2!`.
fn set_point(graph: &mut AttributeGraph, node: u32, point: &str) -> Result<()> {
    let coordinates = point.trim_matches(['(', ')', '!']).split(',');
    ["x", "y"]
        .iter()
        .zip(coordinates)
        .try_for_each(|(axis, x)| graph.nodes.set(node, axis, x.trim()))
}

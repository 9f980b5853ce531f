//! What a graph format hands over: nodes and edges with named attributes. These become two tables,
//! whose columns are chosen as those of any edge list and table of nodes are.

#![cfg_attr(not(feature = "graph-formats"), allow(dead_code))]

use super::edge_list::{Arcs, Way};
use super::{Request, node_table};
use crate::error::{Result, ambiguous, invalid, too_large};
use crate::model::{ArcList, Role};
use crate::names::Set;
use crate::reading::Log;
use crate::table::{Header, Row, Rows};
use crate::{Kind, Names, limits};

/// Each node and each edge gets a cell for every attribute of its table.
const MAX_ATTRIBUTES: usize = 1024;

/// The attributes of all nodes or of all edges, as text.
#[derive(Default)]
pub(crate) struct Attributes {
    names: Set<Box<str>>,
    /// By position in `names`.
    defaults: Vec<String>,
    /// The line on which each node or edge stands, or 0.
    lines: Vec<u64>,
    values: Vec<Stored>,
    text: String,
}

struct Stored {
    item: u32,
    attribute: u32,
    text: std::ops::Range<usize>,
}

impl Attributes {
    fn position(&mut self, name: &str) -> Result<usize> {
        if let Some(position) = self.names.get_index_of(name) {
            return Ok(position);
        } else if self.names.len() == MAX_ATTRIBUTES {
            return Err(too_large!("there are more attributes than the limit of {MAX_ATTRIBUTES}"));
        }
        self.defaults.push(String::new());
        Ok(self.names.insert_full(name.into()).0)
    }

    /// Gives an attribute to the node or edge `item`. Of two values, the later stays.
    pub(crate) fn set(&mut self, item: u32, name: &str, value: &str) -> Result<()> {
        let (attribute, start) = (self.position(name)? as u32, self.text.len());
        limits::room_to_grow(self.values.len(), 2 * size_of::<Stored>(), "attributes")?;
        self.text.try_reserve(value.len()).map_err(|_| limits::no_room(start, "bytes"))?;
        self.text.push_str(limits::cell_text(value)?);
        self.values.push(Stored { item, attribute, text: start..self.text.len() });
        Ok(())
    }

    /// The value for all that are not given one.
    pub(crate) fn set_default(&mut self, name: &str, value: &str) -> Result<()> {
        let position = self.position(name)?;
        self.defaults[position] = limits::cell_text(value)?.into();
        Ok(())
    }

    /// A row for each item. Its first cell is a filler under no heading, so that no row is empty.
    fn into_table(mut self) -> Result<(Header, Rows)> {
        let header =
            Header::new(&Row::of([""].into_iter().chain(self.names.iter().map(|x| &**x)), 0));
        self.values.sort_by_key(|value| value.item);
        let mut values = self.values.into_iter().peekable();
        let rows = (0..).zip(self.lines).map(move |(item, line)| {
            let mut cells: Vec<_> = self.defaults.iter().map(String::as_str).collect();
            while let Some(value) = values.next_if(|value| value.item == item) {
                cells[value.attribute as usize] = &self.text[value.text];
            }
            Row::of(["#"].into_iter().chain(cells), line)
        });
        Ok((header, Rows::from_rows(rows, None, None)?))
    }
}

/// A graph as its file has it. Nodes and edges are numbered from 0 as they come.
#[derive(Default)]
pub(crate) struct AttributeGraph {
    pub(crate) nodes: Attributes,
    pub(crate) edges: Attributes,
    ids: Names,
    labels: Vec<Option<Box<str>>>,
    roles: Vec<(u32, Role)>,
    ends: Vec<(u32, u32, Way)>,
}

impl AttributeGraph {
    /// The node with an id, which is added if it is new. `line` is 0 where it is not known.
    pub(crate) fn node(&mut self, id: &str, line: u64) -> Result<u32> {
        if id.trim().is_empty() {
            return Err(invalid!("expected the id of a node, found nothing"));
        }
        let node = self.ids.intern(id)?;
        if node as usize == self.labels.len() {
            limits::room_for_nodes(self.labels.len())?;
            self.labels.push(None);
            self.nodes.lines.push(line);
        }
        Ok(node)
    }

    /// The node with an id, if it has been added.
    pub(crate) fn find(&self, id: &str) -> Option<u32> {
        self.ids.position(id).map(|node| node as u32)
    }

    /// Nodes go by their labels if each has one of its own, and otherwise by their ids.
    pub(crate) fn label(&mut self, node: u32, label: &str) {
        self.labels[node as usize] = Some(label.into()).filter(|_| !label.trim().is_empty());
    }

    pub(crate) fn set_role(&mut self, node: u32, role: Role) {
        self.roles.push((node, role));
    }

    /// Adds an edge. A graph may mix directed and undirected ones.
    pub(crate) fn edge(&mut self, tail: u32, head: u32, directed: bool, line: u64) -> Result<u32> {
        let count = limits::arc_count(self.ends.len() as u128 + 1)? - 1;
        limits::room_to_grow(count, 24, "arcs")?;
        self.ends.push((tail, head, if directed { Way::Forward } else { Way::Both }));
        self.edges.lines.push(line);
        Ok(count as u32)
    }

    /// Turns each edge of an assignment from its row to its column, since programs list the ends of
    /// an undirected edge in any order. networkx tells the sides apart by the attribute `bipartite`.
    fn orient(&mut self) -> Result<()> {
        let Attributes { names, values, text, .. } = &self.nodes;
        let side = names.get_index_of("bipartite");
        let sides = values.iter().filter(|value| Some(value.attribute as usize) == side);
        let rows =
            sides.filter(|x| ["0", "0.0", "false", "False"].contains(&&text[x.text.clone()]));
        self.roles.extend(rows.map(|value| (value.item, Role::Left)));
        let mut is_row = vec![false; self.ids.len()];
        let declared = self.roles.iter().filter(|(_, role)| *role == Role::Left);
        declared.for_each(|&(node, _)| is_row[node as usize] = true);
        let has_sides = is_row.contains(&true);
        if !has_sides {
            self.ends.iter().for_each(|&(tail, ..)| is_row[tail as usize] = true);
        }
        for ((tail, head, way), &line) in self.ends.iter_mut().zip(&self.edges.lines) {
            match (*way, is_row[*tail as usize], is_row[*head as usize]) {
                (Way::Both, false, true) => std::mem::swap(tail, head),
                (Way::Both, from, to) if from == to => {
                    let error = ambiguous!(
                        "which end of this edge is the row? Give the rows the attribute bipartite = 0 \
                         and the columns 1, or say with --directed that each edge starts at its row"
                    );
                    return Err(error.at_line(line));
                }
                _ => {}
            }
        }
        Ok(())
    }

    pub(super) fn into_arcs(mut self, request: &Request<'_>, log: &mut Log) -> Result<ArcList> {
        if request.kind == Some(Kind::Assignment) && !request.options.directed {
            self.orient()?;
        }
        log.heed(&["--directed"]);
        let mut labels = Names::default();
        for label in self.labels.iter().flatten() {
            labels.intern(label)?;
        }
        if !labels.is_empty() && labels.len() < self.ids.len() {
            log.warn(
                "nodes go by their ids, because some labels are missing or repeated".to_owned(),
            );
        }
        let names = if labels.len() == self.ids.len() { labels } else { self.ids };
        let (node_header, node_rows) = self.nodes.into_table()?;
        let mut nodes =
            node_table::NodeTable::of_attributes(&node_header, &node_rows, request, log)?;
        let (header, rows) = self.edges.into_table()?;
        let mut arcs = Arcs::new(header, None, &[0], &rows, request, nodes.has_supplies(), log)?;
        arcs.list.names = names;
        let mut ends = self.ends.into_iter();
        rows.for_each(log, |row, log| {
            ends.next().map_or(Ok(()), |(tail, head, way)| arcs.add(tail, head, way, row, log))
        })?;
        let (mut list, mut positions) = (arcs.finish(log)?, 0..);
        node_rows.for_each(log, |row, _| {
            positions
                .next()
                .map_or(Ok(false), |node| nodes.describe(node, row, &mut list))
                .map(drop)
        })?;
        self.roles.into_iter().try_for_each(|(node, role)| list.set_role(node, role))?;
        Ok(list)
    }
}

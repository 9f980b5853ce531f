//! Graphviz's DOT language: chains of edges, subgraphs as their ends, scoped defaults, and `strict`.

use std::borrow::Cow;
use std::collections::HashMap;

use super::scan::Cursor;
use super::{AttributeGraph, Format, Request, check_depth, set_point};
use crate::error::{Result, invalid, too_large};
use crate::limits;
use crate::model::Model;
use crate::names::Set;
use crate::reading::Log;

pub(super) const FORMAT: Format = Format {
    name: "DOT",
    recognizes: |start| Parser::new(start).head().is_ok_and(|is_graph| is_graph),
    read,
};

/// A short statement can stand for many edges and attributes. A file may stand for this many, and
/// [`ITEMS_PER_BYTE`] more for each of its bytes. A long value counts once for each 32 bytes.
const FREE_ITEMS: usize = 1 << 22;
const ITEMS_PER_BYTE: usize = 4;
/// These hold numbers, but none that could be a weight.
const NOT_DATA: [&str; 9] =
    ["arrowsize", "dir", "fontsize", "height", "key", "lp", "penwidth", "pos", "width"];

type Pairs<'a> = Vec<(Cow<'a, str>, Cow<'a, str>)>;

/// The attributes that new nodes and edges start with.
#[derive(Clone, Default)]
struct Defaults<'a> {
    node: Pairs<'a>,
    edge: Pairs<'a>,
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    graph: AttributeGraph,
    directed: bool,
    /// In a strict graph, the ends of each edge, since naming them again means the same edge.
    strict: Option<Set<(u32, u32)>>,
    /// A named subgraph may be continued.
    subgraphs: HashMap<Cow<'a, str>, (Set<u32>, Defaults<'a>)>,
    items_left: usize,
    /// igraph numbers the nodes, and keeps their names in an attribute.
    is_igraph: bool,
    has_two_way_arcs: bool,
}

fn read(text: &str, request: &Request<'_>, log: &mut Log) -> Result<Model> {
    let mut parser = Parser::new(text);
    parser.file().map_err(|error| error.at_line(parser.cursor.line))?;
    if parser.has_two_way_arcs && !request.options.directed && !request.options.undirected {
        log.warn(
            "edges with dir=none or dir=both go both ways; --directed reads them as arcs"
                .to_owned(),
        );
    }
    parser.graph.into_arcs(request, log).map(Model::Network)
}

fn is_letter(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '_' || !letter.is_ascii()
}

/// Tokens.
impl<'a> Parser<'a> {
    fn new(text: &'a str) -> Self {
        Self {
            cursor: Cursor::new(text),
            graph: AttributeGraph::default(),
            directed: false,
            strict: None,
            subgraphs: HashMap::new(),
            items_left: text.len().saturating_mul(ITEMS_PER_BYTE).saturating_add(FREE_ITEMS),
            is_igraph: text.starts_with("/* Created by igraph"),
            has_two_way_arcs: false,
        }
    }

    fn skip_comments(&mut self) -> Result<()> {
        loop {
            self.cursor.skip_blanks();
            if self.cursor.eat("/*") {
                self.cursor.until("*/", "comment")?;
            } else if self.cursor.eat("//") || self.cursor.eat("#") {
                self.cursor.skip_line();
            } else {
                return Ok(());
            }
        }
    }

    fn sign(&mut self, sign: &str) -> Result<bool> {
        self.skip_comments().map(|()| self.cursor.eat(sign))
    }

    fn expect(&mut self, sign: &str) -> Result<()> {
        if self.sign(sign)? { Ok(()) } else { Err(self.cursor.expected(sign)) }
    }

    fn keyword(&mut self, word: &str) -> Result<bool> {
        self.skip_comments()?;
        let mut ahead = self.cursor.clone();
        let is_there = ahead.take_while(is_letter).eq_ignore_ascii_case(word);
        if is_there {
            self.cursor = ahead;
        }
        Ok(is_there)
    }

    fn id(&mut self) -> Result<Cow<'a, str>> {
        let escape = |letter| match letter {
            '"' => Some("\""),
            '\n' | '\r' => Some(""),
            _ => None,
        };
        if self.sign("\"")? {
            let mut text = self.cursor.string(escape)?;
            while self.sign("+")? {
                self.expect("\"")?;
                text.to_mut().push_str(&self.cursor.string(escape)?);
            }
            return Ok(text);
        }
        let rest = self.cursor.rest;
        if self.cursor.eat("<") {
            let mut depth = 1_usize;
            let length = self.cursor.rest.find(|letter| {
                depth = depth + usize::from(letter == '<') - usize::from(letter == '>');
                depth == 0
            });
            let html = self.cursor.take(length.ok_or_else(|| invalid!("this < is never closed"))?);
            return self.expect(">").map(|()| html.into());
        }
        // Graphviz would split 1e-05 in three, but programs write it, and mean one number.
        self.cursor.eat("-");
        let word = self.cursor.take_while(|letter| is_letter(letter) || letter == '.');
        if word.is_empty() {
            self.cursor.rest = rest;
            return Err(self.cursor.expected("a name, a number or a string"));
        }
        if word.strip_suffix(['e', 'E']).is_some_and(|x| x.parse::<f64>().is_ok())
            && matches!(self.cursor.rest.as_bytes(), [b'+' | b'-', b'0'..=b'9', ..])
        {
            self.cursor.take(1);
            self.cursor.take_while(|letter| letter.is_ascii_digit());
        }
        Ok(rest[..rest.len() - self.cursor.rest.len()].into())
    }

    fn spend(&mut self, items: usize) -> Result<()> {
        self.items_left = self.items_left.checked_sub(items).ok_or_else(|| {
            too_large!(
                "the statements stand for more edges and attributes than the limit of {FREE_ITEMS} \
                 plus {ITEMS_PER_BYTE} for each byte of the file"
            )
        })?;
        Ok(())
    }

    fn spend_on(&mut self, pairs: &Pairs<'_>) -> Result<()> {
        self.spend(pairs.iter().map(|(key, value)| 1 + (key.len() + value.len()) / 32).sum())
    }
}

/// The grammar.
impl<'a> Parser<'a> {
    /// Reads up to the first `{`, and says whether all so far is the start of a graph.
    fn head(&mut self) -> Result<bool> {
        self.strict = self.keyword("strict")?.then(Set::default);
        self.directed = self.keyword("digraph")?;
        Ok((self.directed || self.keyword("graph")?)
            && (self.sign("{")? || self.id().and_then(|_| self.sign("{"))?))
    }

    fn file(&mut self) -> Result<()> {
        self.head()?;
        self.statements(&mut Set::default(), &mut Defaults::default(), 1)?;
        self.sign(";")?;
        self.skip_comments()?;
        match self.cursor.rest {
            "" => Ok(()),
            _ => Err(self.cursor.expected("the end of the file after its one graph")),
        }
    }

    /// Reads up to the closing `}`, and adds the nodes that it meets to `members`.
    fn statements(
        &mut self,
        members: &mut Set<u32>,
        defaults: &mut Defaults<'a>,
        depth: usize,
    ) -> Result<()> {
        check_depth(depth)?;
        while !self.sign("}")? {
            if self.keyword("node")? {
                self.attributes(&mut defaults.node)?;
            } else if self.keyword("edge")? {
                self.attributes(&mut defaults.edge)?;
            } else if self.keyword("graph")? {
                self.attributes(&mut Vec::new())?;
            } else if !self.sign(";")? && !self.assignment()? {
                self.chain(members, defaults, depth)?;
            }
        }
        Ok(())
    }

    /// Passes over `name = value`, if that is next.
    fn assignment(&mut self) -> Result<bool> {
        let start = self.cursor.clone();
        if !start.rest.starts_with('{') && self.id().is_ok() && self.sign("=")? {
            return self.id().map(|_| true);
        }
        self.cursor = start;
        Ok(false)
    }

    /// Reads any lists in brackets into `pairs`, which keeps one value for each name.
    fn attributes(&mut self, pairs: &mut Pairs<'a>) -> Result<()> {
        while self.sign("[")? {
            while !self.sign("]")? {
                let key = self.id()?;
                let value = if self.sign("=")? { self.id()? } else { "true".into() };
                self.spend(pairs.len() / 16)?;
                pairs.retain(|(known, _)| *known != key);
                pairs.push((key, value));
                let _ = self.sign(",")? || self.sign(";")?;
            }
        }
        Ok(())
    }

    /// A statement of nodes, of a subgraph, or of edges between those.
    fn chain(
        &mut self,
        members: &mut Set<u32>,
        defaults: &Defaults<'a>,
        depth: usize,
    ) -> Result<()> {
        let (line, mut ends) = (self.cursor.line, Vec::new());
        let (joint, other) = if self.directed { ("->", "--") } else { ("--", "->") };
        while ends.is_empty() || self.sign(joint)? {
            let nodes = self.end(defaults, depth)?;
            self.spend(nodes.len())?;
            limits::room_to_grow(ends.len(), 128, "edges")?;
            members.extend(nodes.iter().filter(|_| depth > 1));
            ends.push(nodes);
        }
        if self.sign(other)? {
            let kind = if self.directed { "digraph" } else { "graph" };
            return Err(invalid!("the edges of a {kind} are written {joint}, not {other}"));
        }
        let mut own = Vec::new();
        self.attributes(&mut own)?;
        if let [nodes] = &ends[..] {
            return nodes.iter().try_for_each(|&node| self.describe_node(node, &own));
        }
        for pair in ends.windows(2) {
            self.spend(pair[0].len().saturating_mul(pair[1].len()))?;
            for &tail in &pair[0] {
                pair[1]
                    .iter()
                    .try_for_each(|&head| self.edge((tail, head), [&defaults.edge, &own], line))?;
            }
        }
        Ok(())
    }

    /// The nodes at one end of an edge: those of a subgraph, or a list with commas.
    fn end(&mut self, defaults: &Defaults<'a>, depth: usize) -> Result<Vec<u32>> {
        let has_keyword = self.keyword("subgraph")?;
        let mut is_open = self.sign("{")?;
        let name = (has_keyword && !is_open).then(|| self.id()).transpose()?;
        is_open = is_open || (has_keyword && self.sign("{")?);
        if has_keyword || is_open {
            self.spend_on(&defaults.node)?;
            self.spend_on(&defaults.edge)?;
            let known = name.as_ref().and_then(|name| self.subgraphs.remove(name));
            let (mut members, mut defaults) =
                known.unwrap_or_else(|| (Set::default(), defaults.clone()));
            if is_open {
                self.statements(&mut members, &mut defaults, depth + 1)?;
            }
            let nodes = members.iter().copied().collect();
            limits::room_for_nodes(self.subgraphs.len())?;
            self.subgraphs.extend(name.map(|name| (name, (members, defaults))));
            return Ok(nodes);
        }
        let mut nodes = Vec::new();
        while nodes.is_empty() || self.sign(",")? {
            let id = self.id()?;
            let is_new = self.graph.find(&id).is_none();
            let node = self.graph.node(&id, self.cursor.line)?;
            if is_new {
                self.describe_node(node, &defaults.node)?;
            }
            // A port says only where on the node an edge is drawn.
            while self.sign(":")? {
                self.id()?;
            }
            nodes.push(node);
        }
        Ok(nodes)
    }

    fn describe_node(&mut self, node: u32, pairs: &Pairs<'_>) -> Result<()> {
        self.spend_on(pairs)?;
        for (key, value) in pairs {
            match &**key {
                "name" if self.is_igraph => self.graph.label(node, value),
                "pos" => set_point(&mut self.graph, node, value)?,
                key if NOT_DATA.contains(&key) => {}
                key => self.graph.nodes.set(node, key, value)?,
            }
        }
        Ok(())
    }

    fn edge(&mut self, (tail, head): (u32, u32), lists: [&Pairs<'_>; 2], line: u64) -> Result<()> {
        lists.iter().try_for_each(|pairs| self.spend_on(pairs))?;
        let ends = if self.directed { (tail, head) } else { (tail.min(head), tail.max(head)) };
        let (edge, lists) = match self.strict.as_mut().map(|known| known.insert_full(ends)) {
            Some((edge, false)) => (edge as u32, &lists[1..]),
            _ => {
                let arrows = lists.iter().copied().flatten().rfind(|(key, _)| key == "dir");
                let is_two_way =
                    self.directed && arrows.is_some_and(|(_, x)| x == "none" || x == "both");
                self.has_two_way_arcs |= is_two_way;
                (self.graph.edge(tail, head, self.directed && !is_two_way, line)?, &lists[..])
            }
        };
        let mut pairs =
            lists.iter().copied().flatten().filter(|(key, _)| !NOT_DATA.contains(&&**key));
        pairs.try_for_each(|(key, value)| self.graph.edges.set(edge, key, value))
    }
}

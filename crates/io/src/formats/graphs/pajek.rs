//! Pajek's `.net`: numbered vertices, then arcs and edges as pairs, as lists or as a matrix.

use std::borrow::Cow;

use super::scan::{Cursor, content};
use super::{AttributeGraph, Format, Request};
use crate::decimal::Value;
use crate::error::{Result, invalid, quoted, too_large};
use crate::model::{Model, Role};
use crate::reading::Log;

pub(super) const FORMAT: Format = Format {
    name: "Pajek",
    recognizes: |start| {
        let first = content(start, '%').next().and_then(|(_, line)| line.split_whitespace().next());
        first.is_some_and(|word| {
            ["*network", "*vertices"].iter().any(|x| word.eq_ignore_ascii_case(x))
        })
    },
    read,
};

/// The most vertices beyond one for each byte of the file. They exist on a header's word.
const MAX_UNLISTED: usize = 1 << 20;

#[derive(Clone, Copy, Default)]
enum Section {
    #[default]
    Start,
    Vertices,
    /// With whether they are directed.
    Pairs(bool),
    Lists(bool),
    /// With the number of cells read.
    Matrix(usize),
    /// A partition or a vector of a project file, whose own `*Vertices` line follows.
    Other,
}

#[derive(Default)]
struct Parser {
    graph: AttributeGraph,
    section: Section,
    count: Option<usize>,
    /// How many vertices a two-mode network has on its first side.
    first_mode: Option<usize>,
}

fn read(text: &str, request: &Request<'_>, log: &mut Log) -> Result<Model> {
    let mut parser = Parser::default();
    parser.graph.edges.set_default("weight", "1")?;
    for (number, line) in content(text, '%') {
        let mut words = Cursor::new(line);
        let read = match words.eat("*") {
            true => parser.start_section(words, text.len(), log),
            false => parser.line(words, number),
        };
        read.map_err(|error| error.at_line(number))?;
    }
    parser.end_section()?;
    parser.graph.into_arcs(request, log).map(Model::Network)
}

fn word<'a>(words: &mut Cursor<'a>) -> Result<Option<Cow<'a, str>>> {
    words.skip_blanks();
    // A backslash means nothing in Pajek.
    if words.eat("\"") {
        words.until("\"", "label").map(|x| Some(x.into()))
    } else {
        words.word(|_| None)
    }
}

/// The next word, if it is a number.
fn number<'a>(words: &mut Cursor<'a>) -> Option<Cow<'a, str>> {
    let mut ahead = words.clone();
    let number = word(&mut ahead).ok()?.filter(|word| word.parse::<f64>().is_ok())?;
    *words = ahead;
    Some(number)
}

/// Hands on the pairs of names and values that end a line. Those of Pajek's own are for drawing.
fn attributes(mut words: Cursor<'_>, set: &mut dyn FnMut(&str, &str) -> Result<()>) -> Result<()> {
    const DRAWING: &str = "a a1 a2 ap bc bw c font fos h1 h2 ic k1 k2 l la lc lphi lr lp p phi q r s \
        s_size w x_fact y_fact";
    const SHAPES: [&str; 6] = ["ellipse", "box", "diamond", "triangle", "cross", "empty"];
    while let Some(name) = word(&mut words)? {
        if !SHAPES.contains(&&*name)
            && let Some(value) = word(&mut words)?
            && !DRAWING.split(' ').any(|known| known == name)
        {
            set(&name, &value)?;
        }
    }
    Ok(())
}

impl Parser {
    /// The rows and columns of a matrix, and the vertex of its first column.
    fn matrix_shape(&self) -> (usize, usize, usize) {
        let count = self.count.unwrap_or(0);
        self.first_mode.map_or((count, count, 0), |rows| (rows, count - rows, rows))
    }

    fn end_section(&self) -> Result<()> {
        let (rows, columns, _) = self.matrix_shape();
        match self.section {
            Section::Matrix(cells) if cells != rows * columns => {
                Err(invalid!("the matrix has {cells} numbers, not {rows} by {columns}"))
            }
            _ => Ok(()),
        }
    }

    fn start_section(
        &mut self,
        mut words: Cursor<'_>,
        file_size: usize,
        log: &mut Log,
    ) -> Result<()> {
        self.end_section()?;
        let name = words.take_while(char::is_alphabetic).to_lowercase();
        self.section = match (&*name, self.count, self.section) {
            ("network", None, _) => Section::Start,
            ("vertices", None, _) => {
                self.add_vertices(words, file_size).map(|()| Section::Vertices)?
            }
            ("vertices", _, Section::Other) => Section::Other,
            ("network" | "vertices", ..) => {
                return Err(invalid!("this is a second network; keep one in each file"));
            }
            (_, None, _) => return Err(invalid!("expected *Vertices first")),
            ("arcs" | "edges", ..) => Section::Pairs(name == "arcs"),
            ("arcslist" | "edgeslist", ..) => Section::Lists(name == "arcslist"),
            ("matrix", ..) => Section::Matrix(0),
            ("partition" | "vector" | "permutation" | "cluster" | "hierarchy", ..) => {
                log.leave_out(format!("*{name}"));
                Section::Other
            }
            _ => {
                return Err(invalid!(
                    "expected a section such as *Arcs or *Edges, found {}",
                    quoted(name)
                ));
            }
        };
        Ok(())
    }

    fn add_vertices(&mut self, mut words: Cursor<'_>, file_size: usize) -> Result<()> {
        let mut whole = || number(&mut words).and_then(|count| count.parse::<usize>().ok());
        let count = whole().ok_or_else(|| invalid!("expected the number of vertices"))?;
        (self.count, self.first_mode) = (Some(count), whole().filter(|&first| first <= count));
        if count > MAX_UNLISTED + file_size {
            return Err(too_large!(
                "{count} vertices are more than the limit of {MAX_UNLISTED} plus one for each byte of the file"
            ));
        }
        for id in 1..=count {
            let node = self.graph.node(&id.to_string(), 0)?;
            if self.first_mode.is_some_and(|first| id <= first) {
                self.graph.set_role(node, Role::Left);
            }
        }
        Ok(())
    }

    fn vertex(&self, words: &mut Cursor<'_>) -> Result<u32> {
        let (start, count) = (words.clone(), self.count.unwrap_or(0));
        let id = word(words)?.and_then(|id| id.parse().ok()).filter(|id| (1..=count).contains(id));
        id.map(|id| id as u32 - 1)
            .ok_or_else(|| start.expected(&format!("a vertex from 1 to {count}")))
    }

    fn line(&mut self, mut words: Cursor<'_>, line: u64) -> Result<()> {
        match self.section {
            Section::Start => return Err(words.expected("*Vertices")),
            Section::Other => {}
            Section::Vertices => {
                let node = self.vertex(&mut words)?;
                self.graph.label(node, &word(&mut words)?.unwrap_or_default());
                // networkx puts every node that has no place at the origin.
                if let [Some(x), Some(y), _] = [(); 3].map(|()| number(&mut words))
                    && (x != "0.0" || y != "0.0")
                {
                    self.graph.nodes.set(node, "x", &x)?;
                    self.graph.nodes.set(node, "y", &y)?;
                }
                attributes(words, &mut |name, value| self.graph.nodes.set(node, name, value))?;
            }
            Section::Pairs(directed) => {
                let (tail, head) = (self.vertex(&mut words)?, self.vertex(&mut words)?);
                let edge = self.graph.edge(tail, head, directed, line)?;
                // What does not start as a name does is meant for the weight, sound or not.
                let is_weight =
                    !words.rest.trim_start().starts_with(|x: char| x.is_alphabetic() || x == '[');
                if let Some(weight) = if is_weight { word(&mut words)? } else { number(&mut words) }
                {
                    self.graph.edges.set(edge, "weight", &weight)?;
                }
                attributes(words, &mut |name, value| self.graph.edges.set(edge, name, value))?;
            }
            Section::Lists(directed) => {
                let tail = self.vertex(&mut words)?;
                while !words.rest.is_empty() {
                    self.graph.edge(tail, self.vertex(&mut words)?, directed, line)?;
                }
            }
            Section::Matrix(mut cells) => {
                let (rows, columns, first) = self.matrix_shape();
                while let Some(weight) = word(&mut words)? {
                    if cells == rows * columns {
                        return Err(invalid!(
                            "the matrix has more numbers than {rows} by {columns}"
                        ));
                    } else if Value::expect(weight.as_bytes(), "a weight")? != Value::ZERO {
                        let (tail, head) =
                            ((cells / columns) as u32, (first + cells % columns) as u32);
                        let edge = self.graph.edge(tail, head, self.first_mode.is_none(), line)?;
                        self.graph.edges.set(edge, "weight", &weight)?;
                    }
                    cells += 1;
                }
                self.section = Section::Matrix(cells);
            }
        }
        Ok(())
    }
}

//! The one model of an answer, which every command fills and every output format renders.
//!
//! Lists and pictures are closures over the solver's own result. Nothing is built for each arc
//! until a format asks for it, and then one row at a time.

mod figure;
pub(crate) mod picture;

use std::borrow::Cow;
use std::fmt;

use arcwise_graph_core::{ArcId, Column, Wide};

pub(crate) use self::figure::{Figure, Quantity, Unit};
use self::picture::{Bar, Drawing, Grid};
use crate::failure::Exit;

/// How the first line of our `.sol` files starts. The command and its options follow.
pub(crate) const QUESTION_COMMENT: &str = "c arcwise ";
/// The version of the JSON answer.
pub(crate) const FORMAT_VERSION: usize = 1;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Status {
    Optimal,
    Infeasible,
    Unbounded,
    #[default]
    Stopped,
}

impl Status {
    pub(crate) const ALL: [Self; 4] =
        [Self::Optimal, Self::Infeasible, Self::Unbounded, Self::Stopped];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Infeasible => "infeasible",
            Self::Unbounded => "unbounded",
            Self::Stopped => "stopped",
        }
    }

    pub(crate) fn exit(self) -> Exit {
        match self {
            Self::Optimal => Exit::Success,
            Self::Infeasible => Exit::Infeasible,
            Self::Unbounded => Exit::Unbounded,
            Self::Stopped => Exit::Stopped,
        }
    }
}

/// One cell of a table, or one fact.
#[derive(Clone, Debug)]
pub(crate) enum Value<'a> {
    /// No such thing: no path, no parent.
    Absent,
    /// A bound that does not exist. Programs see it as absent.
    NoLimit,
    Flag(bool),
    Number(Figure),
    Text(Cow<'a, str>),
}

impl Value<'_> {
    pub(crate) fn limit(limit: Option<Figure>) -> Self {
        limit.map_or(Self::NoLimit, Self::Number)
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Absent => f.write_str("-"),
            Self::NoLimit => f.write_str("no limit"),
            Self::Flag(flag) => f.write_str(if *flag { "yes" } else { "no" }),
            Self::Number(number) => number.fmt(f),
            Self::Text(text) => f.write_str(text),
        }
    }
}

macro_rules! values_from {
    ($($name:ident: $type:ty => $value:expr;)*) => {$(
        impl<'a> From<$type> for Value<'a> {
            fn from($name: $type) -> Self {
                $value
            }
        }
    )*};
}

values_from! {
    number: Figure => Self::Number(number);
    count: usize => Self::Number(Figure::whole(count as i128));
    // Arcs are known by their place in the file, counted from 1.
    arc: ArcId => (arc.index() + 1).into();
    flag: bool => Self::Flag(flag);
    text: &'a str => Self::Text(text.into());
    text: String => Self::Text(text.into());
}

impl<'a, T: Into<Value<'a>>> From<Option<T>> for Value<'a> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Absent, Into::into)
    }
}

pub(crate) type Row<'a> = Vec<Value<'a>>;

/// A [`Row`] from anything that converts to a [`Value`].
macro_rules! row {
    ($($cell:expr),* $(,)?) => { vec![$($crate::answer::Value::from($cell)),*] };
}
pub(crate) use row;

/// How JSON lays a table out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// An object for each row.
    Records,
    /// The one cell of each row.
    List,
    /// An array for each row, without the first cell, which names the row.
    Matrix,
}

/// A place among a table's rows. A boxed iterator would compile several more methods for each table.
trait Cursor<'a> {
    /// The next row, which is left empty unless it is `wanted`.
    fn advance(&mut self, wanted: bool) -> Option<Row<'a>>;
    fn fork(&self) -> Box<dyn Cursor<'a> + 'a>;
}

impl<'a, I: Iterator + Clone + 'a, F: Fn(I::Item) -> Row<'a> + Clone + 'a> Cursor<'a> for (I, F) {
    fn advance(&mut self, wanted: bool) -> Option<Row<'a>> {
        let item = self.0.next()?;
        Some(if wanted { self.1(item) } else { Vec::new() })
    }

    fn fork(&self) -> Box<dyn Cursor<'a> + 'a> {
        Box::new(self.clone())
    }
}

/// The cells of `row`, then those of `rest`.
#[inline(never)]
pub(crate) fn joined<'a>(mut row: Row<'a>, mut rest: Row<'a>) -> Row<'a> {
    row.append(&mut rest);
    row
}

/// Rows under headings, made on demand.
pub(crate) struct Table<'a> {
    pub(crate) headings: Vec<Value<'a>>,
    pub(crate) shape: Shape,
    /// How many leading cells tell one row from another; 0 where only the order does.
    pub(crate) identity: usize,
    start: Box<dyn Cursor<'a> + 'a>,
}

impl<'a> Table<'a> {
    /// A row for each of `items`.
    pub(crate) fn new<T>(
        headings: &[&'static str],
        items: impl Iterator<Item = T> + Clone + 'a,
        row: impl Fn(T) -> Row<'a> + Clone + 'a,
    ) -> Self {
        Self::starting_at(headings, Box::new((items, row)))
    }

    #[inline(never)]
    fn starting_at(headings: &[&'static str], start: Box<dyn Cursor<'a> + 'a>) -> Self {
        let headings = headings.iter().map(|&heading| heading.into()).collect();
        Self { headings, shape: Shape::Records, identity: 1, start }
    }

    /// A table of one column.
    pub(crate) fn list(
        heading: &'static str,
        values: impl Iterator<Item = Value<'a>> + Clone + 'a,
    ) -> Self {
        Self { shape: Shape::List, ..Self::new(&[heading], values, |value| vec![value]) }
    }

    pub(crate) fn identified_by(self, identity: usize) -> Self {
        Self { identity, ..self }
    }

    /// Turns the rows, which each start with their name, into a matrix under `columns`.
    pub(crate) fn into_matrix(self, columns: impl Iterator<Item = Value<'a>>) -> Self {
        let headings = std::iter::once("".into()).chain(columns).collect();
        Self { headings, shape: Shape::Matrix, identity: 0, ..self }
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = Row<'a>> + 'a {
        let mut cursor = self.start.fork();
        std::iter::from_fn(move || cursor.advance(true))
    }

    pub(crate) fn len(&self) -> usize {
        let mut cursor = self.start.fork();
        std::iter::from_fn(|| cursor.advance(false)).count()
    }
}

/// Where JSON keeps the rest of the exact values in a field of a list.
pub(crate) fn remainders_key([list, field]: [&str; 2]) -> String {
    format!("{list}_{field}_remainders")
}

type NodeValue<'a> = Box<dyn Fn(usize) -> Value<'static> + 'a>;

/// What a run found, in the file's own names and units.
#[derive(Default)]
pub(crate) struct Answer<'a> {
    pub(crate) status: Status,
    /// The outcome in a sentence, to follow the status.
    pub(crate) headline: String,
    /// What people call the objective, and its value.
    pub(crate) objective: Option<(&'static str, Figure)>,
    /// Paragraphs for people, before and after the tables.
    pub(crate) notes: Vec<String>,
    pub(crate) footnotes: Vec<String>,
    /// Tables for people, by title.
    pub(crate) sections: Vec<(String, Table<'a>)>,
    /// What the report opens with: pieces of text, each followed by aligned rows.
    pub(crate) preamble: Vec<(String, Vec<Row<'a>>)>,

    /// The command, and as JSON the flags that shape its question.
    pub(crate) question: Option<(&'static str, String)>,
    /// How the file was read.
    pub(crate) reading: Option<arcwise_io::Reading>,
    pub(crate) facts: Vec<(&'static str, Value<'a>)>,
    /// Lists for programs, by JSON key.
    pub(crate) lists: Vec<(&'static str, Table<'a>)>,
    /// By JSON key, the rows of a list whose exact value takes more than one float.
    pub(crate) remainders: Vec<(String, Table<'a>)>,
    /// The key of the list that a CSV file holds, where that is not the first.
    pub(crate) sheet: Option<&'static str>,
    /// The lines of a DIMACS solution: a letter, then the cells of a row.
    pub(crate) solution: Option<(char, Table<'a>)>,

    pub(crate) drawing: Option<Box<dyn Fn() -> Drawing<'a> + 'a>>,
    /// Attributes of the drawing's nodes that only the answer has.
    pub(crate) node_data: Vec<(&'static str, NodeValue<'a>)>,
    /// SVG shows this in place of the drawing.
    pub(crate) grid: Option<Box<dyn Fn() -> Grid<'a> + 'a>>,
    /// Or these, as a Gantt chart.
    pub(crate) bars: Option<Box<dyn Fn() -> Vec<Bar<'a>> + 'a>>,
}

impl<'a> Answer<'a> {
    pub(crate) fn new(status: Status, headline: impl Into<String>) -> Self {
        Self { status, headline: headline.into(), ..Self::default() }
    }

    pub(crate) fn optimal(headline: String, label: &'static str, objective: Figure) -> Self {
        Self { objective: Some((label, objective)), ..Self::new(Status::Optimal, headline) }
    }

    pub(crate) fn fact(&mut self, key: &'static str, value: impl Into<Value<'a>>) {
        self.facts.push((key, value.into()));
    }

    pub(crate) fn note(&mut self, paragraph: impl Into<String>) {
        self.notes.push(paragraph.into());
    }

    pub(crate) fn section(&mut self, title: impl Into<String>, table: Table<'a>) {
        self.sections.push((title.into(), table));
    }

    pub(crate) fn list(&mut self, key: &'static str, table: Table<'a>) {
        self.lists.push((key, table));
    }

    /// Keeps what the floats in a field of a list lack. `entries` has each row's index in `column`.
    pub(crate) fn keep_exact<W: Wide>(
        &mut self,
        field: [&str; 2],
        column: &'a Column<W>,
        entries: impl Iterator<Item = usize> + Clone + 'a,
    ) {
        if W::default().as_integer().is_none() {
            let parts = entries.enumerate().flat_map(move |(row, entry)| {
                column.remainders(entry).map(|part| (row, part)).collect::<Vec<_>>()
            });
            let row = |(row, part): (usize, f64)| row![row, Figure::Float(part, 0)];
            self.remainders
                .push((remainders_key(field), Table::new(&["index", "add"], parts, row)));
        }
    }

    pub(crate) fn draw(&mut self, drawing: impl Fn() -> Drawing<'a> + 'a) {
        self.drawing = Some(Box::new(drawing));
    }

    /// The lines of a DIMACS solution: `s` and the objective, then one for each arc or node.
    pub(crate) fn solution_lines(&self) -> impl Iterator<Item = String> {
        let total =
            self.objective.map_or(self.status.name().into(), |(_, total)| total.to_string());
        let lines = self.solution.iter().flat_map(|(letter, table)| {
            table.rows().map(|row| {
                row.iter().fold(letter.to_string(), |line, cell| format!("{line} {cell}"))
            })
        });
        std::iter::once(format!("s {total}")).chain(lines)
    }

    /// The status and the headline as one sentence.
    pub(crate) fn sentence(&self) -> String {
        let (first, rest) = self.status.name().split_at(1);
        format!("{}{rest}: {}", first.to_uppercase(), self.headline)
    }
}

//! A file that has been read, and the problems and other files that it can become.

use std::io::Write;

use arcwise_graph_core::transport::Metric;

use crate::error::{Error, Result};
use crate::kind::other_kind;
use crate::model::{ArcList, CostTable, Model, Places};
use crate::reading::Log;
use crate::{
    AnyAssignment, AnyGraph, AnyMaxFlow, AnyMinCostFlow, AnyTransport, Format, Input, Kind,
    Options, Reading, Terms, formats, writers,
};

/// A problem as read from a file: checked, with its names, and with its numbers as written.
///
/// Each `into_` method builds the problem for the solvers, and fails if the document was read as
/// another [`Kind`].
///
/// ```
/// use arcwise_io::{Document, Format, Input, Options};
///
/// let input = Input::from_bytes("pipes.max", "p max 2 1\nn 1 s\nn 2 t\na 1 2 0.50\n");
/// let mut csv = Vec::new();
/// Document::detect(input, &Options::default())?.write(Format::Csv, &mut csv)?;
/// assert!(csv.starts_with(b"from,to,capacity,node,role\n1,2,0.5,,\n"));
/// # Ok::<(), arcwise_io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Document {
    file: String,
    kind: Kind,
    model: Model,
    reading: Reading,
    least: Places,
}

impl Document {
    /// Reads a file of any format as a problem of one kind.
    ///
    /// # Errors
    /// The file is unreadable, malformed, ambiguous or too large, or lacks what the problem needs.
    pub fn read(input: Input, kind: Kind, options: &Options) -> Result<Self, Error> {
        Self::new(input.name.clone(), |log| formats::read(input, Some(kind), options, log))
    }

    /// Reads a file as the kind of problem that its content shows.
    ///
    /// # Errors
    /// As for [`read`](Self::read), or the content fits several kinds.
    pub fn detect(input: Input, options: &Options) -> Result<Self, Error> {
        Self::new(input.name.clone(), |log| formats::read(input, None, options, log))
    }

    /// Reads two lists of points as a transportation or assignment problem whose costs are their
    /// distances. A point with no mass has the mass 1.
    ///
    /// # Errors
    /// As for [`read`](Self::read), or the lists differ in their dimensions.
    pub fn read_points(
        sources: Input,
        sinks: Input,
        kind: Kind,
        metric: Metric,
        options: &Options,
    ) -> Result<Self, Error> {
        Self::new(sources.name.clone(), |log| {
            formats::read_points([sources, sinks], kind, metric, options, log)
        })
    }

    fn new(file: String, read: impl FnOnce(&mut Log) -> Result<(Kind, Model)>) -> Result<Self> {
        let mut log = Log::default();
        let (kind, model) = read(&mut log).map_err(|error| error.in_file(&file))?;
        let mut reading = log.reading;
        (reading.size, reading.directed) = (model.size(), model.is_directed());
        Ok(Self { file, kind, model, reading, least: Places::default() })
    }

    /// The kind of problem.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// What was assumed or passed over, in sentences that the file's author should see.
    pub fn notes(&self) -> &[String] {
        &self.reading.warnings
    }

    /// How the file was read.
    pub fn reading(&self) -> &Reading {
        &self.reading
    }

    /// A row of headings, and then up to `count` arcs, routes or rows of a matrix as they were
    /// understood. A wide matrix is cut after `count` columns.
    pub fn first_rows(&self, count: usize) -> Vec<Vec<String>> {
        writers::first_rows(self.kind, &self.model, count)
    }

    /// Scales costs and amounts by at least these decimal places, so that numbers from elsewhere
    /// can join the problem exactly.
    pub fn require_places(&mut self, cost_places: u32, amount_places: u32) {
        self.least.cost = self.least.cost.max(cost_places);
        self.least.amount = self.least.amount.max(amount_places);
    }

    /// Writes the problem so that reading it back gives the same optimum. `out` needs no buffer.
    ///
    /// # Errors
    /// The format cannot hold this problem, or `out` fails.
    pub fn write(&self, format: Format, out: &mut dyn Write) -> Result<(), Error> {
        writers::write(self.kind, &self.model, format, out)
    }

    /// The graph of a document read as [`Kind::Graph`].
    pub fn into_graph(self) -> Result<(AnyGraph, Terms), Error> {
        self.build_network(Kind::Graph, ArcList::into_graph)
    }

    /// The network of a document read as [`Kind::MaxFlow`].
    pub fn into_max_flow(self) -> Result<(AnyMaxFlow, Terms), Error> {
        self.build_network(Kind::MaxFlow, ArcList::into_max_flow)
    }

    /// The network of a document read as [`Kind::MinCostFlow`].
    pub fn into_min_cost_flow(self) -> Result<(AnyMinCostFlow, Terms), Error> {
        self.build_network(Kind::MinCostFlow, ArcList::into_min_cost_flow)
    }

    /// The problem of a document read as [`Kind::Transportation`].
    pub fn into_transportation(self) -> Result<(AnyTransport, Terms), Error> {
        self.build_table(Kind::Transportation, CostTable::into_transportation)
    }

    /// The problem of a document read as [`Kind::Assignment`].
    pub fn into_assignment(self) -> Result<(AnyAssignment, Terms), Error> {
        self.build_table(Kind::Assignment, CostTable::into_assignment)
    }

    fn build_network<T>(self, kind: Kind, build: fn(ArcList, Places) -> Result<T>) -> Result<T> {
        let built = match self.model {
            Model::Network(list) if self.kind == kind => build(list, self.least),
            _ => Err(other_kind(self.kind, kind)),
        };
        built.map_err(|error| error.in_file(&self.file))
    }

    fn build_table<T>(self, kind: Kind, build: fn(CostTable, Places) -> Result<T>) -> Result<T> {
        let built = match self.model {
            Model::Table(table) if self.kind == kind => build(table, self.least),
            _ => Err(other_kind(self.kind, kind)),
        };
        built.map_err(|error| error.in_file(&self.file))
    }
}

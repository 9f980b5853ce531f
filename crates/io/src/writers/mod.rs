//! Writes problems with their numbers as they were read.

mod csv;
mod dimacs;
mod json;
mod preview;

pub(crate) use preview::first_rows;

use std::borrow::Cow;
use std::io::{BufWriter, Write};

use crate::Kind;
use crate::error::{Result, invalid};
use crate::model::{ArcList, Model};

/// A format that problems are written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// DIMACS `p min`, for minimum-cost flow, transportation and assignment.
    DimacsMin,
    /// DIMACS `p max`, for maximum flow.
    DimacsMax,
    /// DIMACS `p sp`, for graphs.
    DimacsGraph,
    /// An edge list or a tableau, for any problem.
    Csv,
    /// Arcwise's own format, for any problem.
    Json,
}

impl Format {
    /// The format of `min`, `max`, `gr`, `csv` or `json`, in any letter case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "min" => Some(Self::DimacsMin),
            "max" => Some(Self::DimacsMax),
            "gr" => Some(Self::DimacsGraph),
            "csv" => Some(Self::Csv),
            "json" => Some(Self::Json),
            _ => None,
        }
    }

    /// The kind of problem that the format holds, if it has only one.
    pub fn kind(self) -> Option<Kind> {
        match self {
            Self::DimacsMin => Some(Kind::MinCostFlow),
            Self::DimacsMax => Some(Kind::MaxFlow),
            Self::DimacsGraph => Some(Kind::Graph),
            Self::Csv | Self::Json => None,
        }
    }
}

pub(crate) fn write(kind: Kind, model: &Model, format: Format, out: &mut dyn Write) -> Result<()> {
    let mut buffered = BufWriter::new(out);
    let out = &mut buffered;
    match (model, format) {
        (Model::Network(list), Format::Json) => json::network(list, out)?,
        (Model::Table(table), Format::Json) => json::table(table, kind, out)?,
        (Model::Network(list), Format::Csv) => csv::network(&*directed(list)?, out)?,
        (Model::Table(table), Format::Csv) => csv::table(table, kind, out)?,
        (Model::Table(table), Format::DimacsMin) if table.penalties.len() == 0 => {
            dimacs::write(&table.clone().into_flow(kind)?, out)?;
        }
        (Model::Table(_), Format::DimacsMin) => {
            return Err(invalid!("DIMACS has no penalties; write CSV or JSON"));
        }
        (Model::Network(list), _) if format.kind() == Some(kind) => {
            dimacs::write(&*directed(list)?, out)?
        }
        _ => {
            let holds = format.kind().map_or("", Kind::name);
            return Err(invalid!(
                "the format holds problems of the kind {holds}, and this one was read as {kind}"
            ));
        }
    }
    Ok(buffered.flush()?)
}

/// For formats that have only arcs: each undirected edge as two.
fn directed(list: &ArcList) -> Result<Cow<'_, ArcList>> {
    let mut list = Cow::Borrowed(list);
    if list.undirected {
        list.to_mut().double()?;
    }
    Ok(list)
}

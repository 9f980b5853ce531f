//! How a file was read: what the readers record as they go, and its public form.

use std::fmt;

use serde::{Serialize, Serializer};

use crate::error::quoted;

/// The most warnings, and the most things left out, that are kept. A file may give cause in every row.
const MOST_REMARKS: usize = 32;

/// How a file was read: its format and size, which column served as what, whether its arcs are
/// directed, and what was left out.
///
/// `Display` gives a line or two for people. It serializes as an object with the keys `format`,
/// `size`, `directed` (for networks), `columns`, `left_out` and `warnings`.
///
/// ```
/// use arcwise_io::{Document, Input, Kind, Options};
///
/// let input = Input::from_bytes("roads.csv", "Source,Target,Type,km,Note\nA,B,Undirected,4,new\n");
/// let document = Document::read(input, Kind::Graph, &Options::default())?;
/// assert_eq!(
///     document.reading().to_string(),
///     "CSV edge list, 2 nodes, 1 edge, undirected; \
///      from \"Source\", to \"Target\", weight \"km\", direction \"Type\"\n\
///      left out: column \"Note\""
/// );
/// # Ok::<(), arcwise_io::Error>(())
/// ```
#[derive(Clone, Debug, Default, Serialize)]
pub struct Reading {
    pub(crate) format: String,
    #[serde(serialize_with = "as_map")]
    pub(crate) size: Vec<(&'static str, usize)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) directed: Option<bool>,
    #[serde(serialize_with = "as_map")]
    columns: Vec<(&'static str, Column)>,
    left_out: Vec<String>,
    pub(crate) warnings: Vec<String>,
    #[serde(skip)]
    pub(crate) gain: Option<String>,
}

/// A column by its heading, or by its number from 1 where it has none.
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub(crate) enum Column {
    Headed(String),
    Numbered(usize),
}

fn as_map<S: Serializer>(pairs: &[(&str, impl Serialize)], out: S) -> Result<S::Ok, S::Error> {
    out.collect_map(pairs.iter().map(|(key, value)| (key, value)))
}

impl Reading {
    /// The heading of the costs, if it is one such as `profit` or `score`, of which more is
    /// better. Minimizing those is probably a mistake.
    pub fn gain(&self) -> Option<&str> {
        self.gain.as_deref()
    }
}

impl fmt::Display for Column {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Headed(heading) => f.write_str(&quoted(heading)),
            Self::Numbered(number) => write!(f, "#{number}"),
        }
    }
}

impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.format)?;
        for &(plural, count) in &self.size {
            let noun =
                if plural == "arcs" && self.directed == Some(false) { "edges" } else { plural };
            write!(f, ", {count} {}", if count == 1 { noun.trim_end_matches('s') } else { noun })?;
        }
        if let Some(directed) = self.directed {
            f.write_str(if directed { ", directed" } else { ", undirected" })?;
        }
        for (at, (role, column)) in self.columns.iter().enumerate() {
            write!(f, "{} {} {column}", if at == 0 { ';' } else { ',' }, role.replace('_', " "))?;
        }
        if !self.left_out.is_empty() {
            write!(f, "\nleft out: {}", self.left_out.join(", "))?;
        }
        Ok(())
    }
}

/// What the readers record.
#[derive(Debug, Default)]
pub(crate) struct Log {
    pub(crate) reading: Reading,
    /// The flags that had a bearing on the file, or would have if they had been given.
    pub(crate) heeded: Vec<&'static str>,
    /// The headings of each table that was read, with an empty one for a column that has none.
    pub(crate) headers: Vec<Vec<String>>,
}

fn add_remark(remarks: &mut Vec<String>, remark: String) {
    if remarks.len() < MOST_REMARKS && !remarks.contains(&remark) {
        remarks.push(remark);
    } else if remarks.len() == MOST_REMARKS {
        remarks.push("more of the kind, not listed here".into());
    }
}

impl Log {
    /// Names the format of the main file, such as "DIMACS". The first name stays.
    pub(crate) fn format(&mut self, name: impl Into<String>) {
        if self.reading.format.is_empty() {
            self.reading.format = name.into();
        }
    }

    /// Records a sentence that the file's author should see.
    pub(crate) fn warn(&mut self, warning: impl Into<Option<String>>) {
        warning.into().into_iter().for_each(|text| add_remark(&mut self.reading.warnings, text));
    }

    /// Records a part of the file that is not in the problem, such as `column "Note"`.
    pub(crate) fn leave_out(&mut self, part: String) {
        add_remark(&mut self.reading.left_out, part);
    }

    /// Records how many arcs an infinite cost or the like has closed.
    pub(crate) fn leave_out_closed(&mut self, count: usize) {
        if count > 0 {
            self.leave_out(format!("closed arcs ({count})"));
        }
    }

    /// Leaves out `part`, which is taken for `what`, such as "the totals", and warns of it.
    pub(crate) fn pass_over(&mut self, part: impl fmt::Display, what: &str) {
        self.warn(format!("{part} is passed over as {what}"));
        self.leave_out(format!("{part} ({what})"));
    }

    /// Records that a column served as `role`, such as "weight". The first for a role stays.
    pub(crate) fn column(&mut self, role: &'static str, column: Column) {
        if self.reading.columns.iter().all(|(other, _)| *other != role) {
            self.reading.columns.push((role, column));
        }
    }

    /// Records that the reading depends on these flags.
    pub(crate) fn heed(&mut self, flags: &[&'static str]) {
        self.heeded.extend(flags);
    }
}

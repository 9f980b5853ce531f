//! The one place that weighs the readings which a table allows.
//!
//! Each doubt is a [`Question`] with two answers. A function in this folder looks at the first rows
//! and gives a [`Verdict`], and [`Question::settle`] applies the one rule: a flag decides; a certain
//! reading is taken; a likely one is taken with a warning that names the flag for the other; an
//! open one is refused with both flags. The readers then do as they are told.
//!
//! | file | weighs |
//! |---|---|
//! | `layout` | a list of arcs or a matrix |
//! | `preamble` | what stands above the table: counts, and comments that declare a direction |
//! | `list_header` | the header, the index column and the two ends of a list |
//! | `matrix_header` | the header of a matrix, and whether its first column names the rows |
//! | `square_frame` | the same for the matrix of a graph, which may be a triangle |
//! | `entries` | what the zeros and the empty half of a graph's matrix mean |

pub(super) mod entries;
pub(super) mod layout;
pub(super) mod list_header;
pub(super) mod matrix_header;
pub(super) mod preamble;
pub(super) mod square_frame;

use crate::decimal::Value;
use crate::error::{Result, ambiguous};
use crate::names::Set;
use crate::reading::Log;

/// What the evidence says to a [`Question`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Certain(bool),
    Likely(bool),
    Open,
}

/// Two ways to read a part of a table, each in words and with the flag that chooses it.
pub(super) struct Question {
    yes: (&'static str, &'static str),
    no: (&'static str, &'static str),
}

pub(super) const HEADER: Question =
    Question { yes: ("the header", "--header yes"), no: ("data", "--header no") };
pub(super) const COUNTS: Question = Question {
    yes: ("the numbers of nodes and arcs", "--header yes"),
    no: ("an arc", "--header no"),
};
pub(super) const ROW_NAMES: Question =
    Question { yes: ("the names of the rows", "--row-names yes"), no: ("data", "--row-names no") };
pub(super) const LIST: Question =
    Question { yes: ("a list of arcs", "--layout list"), no: ("a matrix", "--layout matrix") };
pub(super) const ZERO_ARCS: Question = Question {
    yes: ("an arc that costs nothing", "--zero-arcs yes"),
    no: ("no arc", "--zero-arcs no"),
};
pub(super) const UNDIRECTED: Question =
    Question { yes: ("undirected", "--undirected"), no: ("directed", "--directed") };

impl Question {
    /// The answer for `subject`, such as "line 1". `given` is what the user's flag says.
    pub(super) fn settle(
        &self,
        subject: &str,
        given: Option<bool>,
        verdict: Verdict,
        log: &mut Log,
    ) -> Result<bool> {
        log.heed(&[self.yes, self.no].map(|(_, flag)| flag.split(' ').next().unwrap_or(flag)));
        match given.map_or(verdict, Verdict::Certain) {
            Verdict::Certain(answer) => Ok(answer),
            Verdict::Likely(answer) => {
                let ((taken, _), (other, flag)) =
                    if answer { (self.yes, self.no) } else { (self.no, self.yes) };
                log.warn(format!("{subject} is read as {taken}; {flag} reads it as {other}"));
                Ok(answer)
            }
            Verdict::Open => {
                let Self { yes: (yes, yes_flag), no: (no, no_flag) } = self;
                Err(ambiguous!(
                    "{subject} could be {yes} or {no}; say which with {yes_flag} or {no_flag}"
                ))
            }
        }
    }
}

/// The first of some cells, if there are at least two and they count up by one from 0 or 1.
pub(super) fn counts_from<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> Option<usize> {
    let counts = |&first: &usize| {
        cells.clone().zip(first..).all(|(cell, number)| cell.parse() == Ok(number))
    };
    [0, 1].into_iter().find(counts).filter(|_| cells.clone().nth(1).is_some())
}

/// A cell as an id: a whole number from 0 up, also where a program has printed it as a float.
fn as_id(cell: &str) -> Option<u64> {
    Value::parse(cell.as_bytes())?.to_count()?.try_into().ok()
}

/// Some cells as ids, if all are such and no two are the same.
fn distinct_ids<'a>(cells: impl Iterator<Item = &'a str>) -> Option<Vec<u64>> {
    let ids: Vec<u64> = cells.map(as_id).collect::<Option<_>>()?;
    (ids.iter().collect::<Set<_>>().len() == ids.len()).then_some(ids)
}

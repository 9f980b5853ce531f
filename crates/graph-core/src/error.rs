//! The errors of every solver: bad input, and the outcomes that are not a solution.

use std::fmt::{self, Debug, Display};

use crate::{ArcId, Ids, NodeId, Stopped};

/// The part of a problem that an error is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Place<N = NodeId, E = ArcId> {
    /// The problem as a whole.
    Problem,
    /// A node.
    Node(N),
    /// An arc or edge.
    Arc(E),
    /// A row of a cost matrix, counted from 0.
    Row(usize),
    /// A column of a cost matrix, counted from 0.
    Column(usize),
    /// A cell of a cost matrix: its row, then its column.
    Cell(usize, usize),
}

impl Place {
    /// The same place in the caller's ids.
    pub(crate) fn in_ids<I: Ids>(self, ids: &I) -> Place<I::Node, I::Arc> {
        match self {
            Self::Problem => Place::Problem,
            Self::Node(node) => Place::Node(ids.node(node)),
            Self::Arc(arc) => Place::Arc(ids.arc(arc)),
            Self::Row(row) => Place::Row(row),
            Self::Column(column) => Place::Column(column),
            Self::Cell(row, column) => Place::Cell(row, column),
        }
    }
}

impl<N: Debug, E: Debug> Display for Place<N, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Problem => f.write_str("the problem"),
            Self::Node(node) => write!(f, "node {node:?}"),
            Self::Arc(arc) => write!(f, "arc {arc:?}"),
            Self::Row(row) => write!(f, "row {row}"),
            Self::Column(column) => write!(f, "column {column}"),
            Self::Cell(row, column) => write!(f, "row {row}, column {column}"),
        }
    }
}

/// Why input was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Cause {
    /// A NaN, or an infinity where a finite number is needed.
    NotFinite,
    /// A negative number where the method allows none.
    Negative,
    /// A lower bound above its upper bound.
    CrossedBounds,
    /// An id or index that the problem does not have.
    UnknownId,
    /// Lists or dimensions whose lengths do not agree.
    WrongLength,
    /// A node that is both a source and a sink.
    SourceIsSink,
    /// A cycle where the method needs an acyclic graph.
    Cyclic,
    /// A number in the answer that fits neither `i128` nor `f64`, whichever applies.
    Overflow,
    /// More nodes, arcs or cells than a stated limit, or than memory holds.
    TooLarge,
    /// Well-formed input that the chosen method does not take.
    Unsupported,
}

/// Input that was refused, with its place in the caller's ids and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct InputError<N = NodeId, E = ArcId> {
    place: Place<N, E>,
    cause: Cause,
    detail: Box<str>,
}

impl<N, E> InputError<N, E> {
    /// An error at `place`. `detail` says what is wrong without naming the place again.
    #[cold]
    pub fn new(place: Place<N, E>, cause: Cause, detail: impl Into<Box<str>>) -> Self {
        Self { place, cause, detail: detail.into() }
    }

    /// Where the fault is.
    pub fn place(&self) -> &Place<N, E> {
        &self.place
    }

    /// The kind of fault.
    pub fn cause(&self) -> Cause {
        self.cause
    }

    /// The fault in words, without its place.
    pub fn detail(&self) -> &str {
        &self.detail
    }
}

#[cfg(feature = "petgraph")]
impl InputError {
    /// The same fault, where positions have no ids yet.
    pub(crate) fn unplaced<N, E>(self) -> InputError<N, E> {
        InputError { place: Place::Problem, cause: self.cause, detail: self.detail }
    }
}

impl<N: Debug, E: Debug> Display for InputError<N, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.place {
            Place::Problem => f.write_str(&self.detail),
            _ => write!(f, "{}: {}", self.place, self.detail),
        }
    }
}

impl<N: Debug, E: Debug> std::error::Error for InputError<N, E> {}

/// The witness of an outcome that a problem cannot have. It has no values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Never {}

impl Display for Never {
    fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {}
    }
}

/// Every way for a solve to end without a solution. Each solver crate names its own witnesses
/// `F` and `U` in a type alias.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum SolveError<F, U, N = NodeId, E = ArcId> {
    /// No solution exists, and the witness proves it. This comes before `Unbounded`.
    Infeasible(F),
    /// Solutions exist but none is best, and the witness proves it.
    Unbounded(U),
    /// A limit ended the solve.
    Stopped(Stopped),
    /// The input was refused.
    Invalid(InputError<N, E>),
}

// By hand, so that a solver crate's build needs no derive macro and its parser.
impl<F: Display, U: Display, N, E> Display for SolveError<F, U, N, E>
where
    InputError<N, E>: Display,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Infeasible(witness) => write!(f, "infeasible: {witness}"),
            Self::Unbounded(witness) => write!(f, "unbounded: {witness}"),
            Self::Stopped(stopped) => write!(f, "stopped: {stopped}"),
            Self::Invalid(error) => write!(f, "{error}"),
        }
    }
}

impl<F, U, N, E> std::error::Error for SolveError<F, U, N, E> where Self: Debug + Display {}

impl<F, U, N, E> From<InputError<N, E>> for SolveError<F, U, N, E> {
    fn from(error: InputError<N, E>) -> Self {
        Self::Invalid(error)
    }
}

impl<F, U, N, E> From<Stopped> for SolveError<F, U, N, E> {
    fn from(stopped: Stopped) -> Self {
        Self::Stopped(stopped)
    }
}

//! Why the linear program did not confirm an answer.

use std::fmt::Debug;

use arcwise_graph_core::{ArcId, Ids, NodeId, Stopped};

use super::statement::MAX_SIZE;
use crate::graph::Names;
use crate::violation::Violation;

/// Why an answer is not verified. Only [`Rejected`](Self::Rejected) says that it is wrong.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LpError<N: Debug = NodeId, E: Debug = ArcId> {
    /// The answer and the linear program disagree.
    #[error("{0}")]
    Rejected(Violation<N, E>),
    /// A limit ended the work before a verdict.
    #[error("the linear program was not solved: {0}")]
    Stopped(Stopped),
    /// The linear program would have more than 2^25 rows, columns and coefficients in all.
    #[error("the linear program would have more than {MAX_SIZE} rows, columns and coefficients")]
    TooLarge,
}

impl<N: Debug, E: Debug> From<Violation<N, E>> for LpError<N, E> {
    fn from(violation: Violation<N, E>) -> Self {
        Self::Rejected(violation)
    }
}

impl<N: Debug, E: Debug> From<Stopped> for LpError<N, E> {
    fn from(stopped: Stopped) -> Self {
        Self::Stopped(stopped)
    }
}

/// A result on the LP road for a problem with ids `I`.
pub(crate) type LpResult<I, T = ()> = Result<T, LpError<<I as Ids>::Node, <I as Ids>::Arc>>;

/// A result on the LP road by position.
pub(crate) type Stated<T = ()> = Result<T, LpError>;

impl<I: Ids> Names<'_, I> {
    /// A verdict of the LP road in the caller's ids.
    pub(crate) fn lp_verdict<T>(&self, verdict: Stated<T>) -> LpResult<I, T> {
        verdict.map_err(|error| match error {
            LpError::Rejected(violation) => violation.moved(|place| self.place(place)).into(),
            LpError::Stopped(stopped) => stopped.into(),
            LpError::TooLarge => LpError::TooLarge,
        })
    }
}

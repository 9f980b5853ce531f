//! Exit codes, and the failures that end a run without an answer.

use std::fmt::Display;

use arcwise_graph_core::{InputError, Place, SolveError};
use arcwise_verify::{LpError, Violation};

/// How a run ended. Scripts rely on these numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exit {
    Success = 0,
    BadInput = 1,
    BadUsage = 2,
    Infeasible = 3,
    Unbounded = 4,
    Stopped = 5,
    Rejected = 6,
}

/// Why a run has no answer to give, in words for the user.
#[derive(Debug)]
pub(crate) struct Failure {
    pub(crate) exit: Exit,
    pub(crate) message: String,
    /// Where a library found the fault, until that is put in the file's own terms.
    pub(crate) place: Option<Place>,
}

pub(crate) type Result<T, E = Failure> = std::result::Result<T, E>;

impl Failure {
    pub(crate) fn new(exit: Exit, message: impl Display) -> Self {
        Self { exit, message: message.to_string(), place: None }
    }

    /// A file that cannot be read, written or solved.
    pub(crate) fn input(message: impl Display) -> Self {
        Self::new(Exit::BadInput, message)
    }

    /// Flags that make no sense together.
    pub(crate) fn usage(message: impl Display) -> Self {
        Self::new(Exit::BadUsage, message)
    }

    /// An answer that does not hold.
    pub(crate) fn rejected(message: impl Display) -> Self {
        Self::new(Exit::Rejected, message)
    }
}

impl From<arcwise_io::Error> for Failure {
    fn from(error: arcwise_io::Error) -> Self {
        Self::input(error)
    }
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        Self { place: Some(*error.place()), ..Self::input(error.detail()) }
    }
}

/// An outcome that has no witness to show.
impl<F: Display, U: Display> From<&SolveError<F, U>> for Failure {
    fn from(error: &SolveError<F, U>) -> Self {
        match error {
            SolveError::Invalid(refusal) => refusal.clone().into(),
            other => Self::input(other),
        }
    }
}

impl From<Violation> for Failure {
    fn from(fault: Violation) -> Self {
        Self { place: Some(*fault.place()), ..Self::rejected(fault.detail()) }
    }
}

/// A linear program that was not solved is no verdict, but a stop.
impl From<LpError> for Failure {
    fn from(error: LpError) -> Self {
        match error {
            LpError::Rejected(violation) => violation.into(),
            unsolved => Self::new(Exit::Stopped, unsolved),
        }
    }
}

impl<F: Display, U: Display> From<SolveError<F, U>> for Failure {
    fn from(error: SolveError<F, U>) -> Self {
        Self::from(&error)
    }
}

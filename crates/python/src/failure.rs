//! The exceptions, which can be made without the GIL.

use std::fmt::Display;

use arcwise_graph_core::{InputError, SolveError, Stopped};
use arcwise_verify::{LpError, Violation};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

pyo3::import_exception!(arcwise._errors, TimeLimitError);
pyo3::import_exception!(arcwise._errors, VerificationError);

/// A `PyErr` that the crates' errors convert to.
pub(crate) struct Failure(pub(crate) PyErr);

pub(crate) type Fallible<T = ()> = Result<T, Failure>;

impl Failure {
    pub(crate) fn invalid(message: impl Display) -> Self {
        Self(PyValueError::new_err(message.to_string()))
    }

    pub(crate) fn rejected(message: impl Display) -> Self {
        Self(VerificationError::new_err(message.to_string()))
    }

    pub(crate) fn runtime(message: impl Display) -> Self {
        Self(PyRuntimeError::new_err(message.to_string()))
    }

    /// For a solve that was refused or stopped. Any other error has a witness, and is an answer.
    pub(crate) fn of<F: Display, U: Display>(error: &SolveError<F, U>) -> Self {
        match error {
            SolveError::Invalid(error) => Self::invalid(error),
            SolveError::Stopped(stopped) => (*stopped).into(),
            _ => Self::runtime(error),
        }
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        failure.0
    }
}

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        Self::invalid(error)
    }
}

/// Only a signal cancels a solve, and then its own exception replaces this one.
impl From<Stopped> for Failure {
    fn from(stopped: Stopped) -> Self {
        Self(TimeLimitError::new_err(stopped.to_string()))
    }
}

impl<F: Display, U: Display> From<SolveError<F, U>> for Failure {
    fn from(error: SolveError<F, U>) -> Self {
        Self::of(&error)
    }
}

impl From<Violation> for Failure {
    fn from(violation: Violation) -> Self {
        Self::rejected(violation)
    }
}

impl From<LpError> for Failure {
    fn from(error: LpError) -> Self {
        match error {
            LpError::Rejected(violation) => violation.into(),
            LpError::Stopped(stopped) => stopped.into(),
            _ => Self::invalid(error),
        }
    }
}

//! The input checks that every problem needs, worded once.

use super::{Erase, Kind, Scalar};
use crate::{Cause, Ids, InputError, Number, Place};

/// A number in an answer does not fit the wide type of its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Overflow(pub Kind);

impl Overflow {
    /// The error for users; `what` is such as "the total cost".
    pub fn about<N, E>(self, what: &str) -> InputError<N, E> {
        let limit = match self.0 {
            Kind::Int => "i128 (about 1.7e38)",
            Kind::Float => "f64 (about 1.8e308)",
        };
        let detail = format!("{what} is past the range of {limit}");
        InputError::new(Place::Problem, Cause::Overflow, detail)
    }
}

/// `value`, unless it is NaN or infinite; `what` is such as "cost".
#[inline]
pub fn finite<T: Number, N, E>(
    value: T,
    what: &str,
    place: Place<N, E>,
) -> Result<Scalar, InputError<N, E>> {
    match value.widen().to_scalar() {
        Scalar::Float(value) if !value.is_finite() => Err(not_finite(value, what, place)),
        scalar => Ok(scalar),
    }
}

#[cold]
fn not_finite<N, E>(value: f64, what: &str, place: Place<N, E>) -> InputError<N, E> {
    InputError::new(place, Cause::NotFinite, format!("the {what} is {value}, not a finite number"))
}

/// An upper bound, where positive infinity also means no limit.
#[inline]
pub fn capacity<T: Number, N, E>(
    value: Option<T>,
    place: Place<N, E>,
) -> Result<Option<Scalar>, InputError<N, E>> {
    finite_or_absent(value, "capacity", place)
}

/// A finite number, or `None` for none and for positive infinity.
#[inline]
pub fn finite_or_absent<T: Number, N, E>(
    value: Option<T>,
    what: &str,
    place: Place<N, E>,
) -> Result<Option<Scalar>, InputError<N, E>> {
    let value = value.filter(|value| value.widen().to_scalar() != Scalar::Float(f64::INFINITY));
    value.map(|value| finite(value, what, place)).transpose()
}

/// Refuses a list of `found` entries where `expected` are needed; `what` is such as "flows".
#[inline]
pub fn require_length<N, E>(
    what: &str,
    found: usize,
    expected: usize,
) -> Result<(), InputError<N, E>> {
    if found == expected {
        return Ok(());
    }
    let detail = format!("{found} {what} are given where {expected} are needed");
    Err(InputError::new(Place::Problem, Cause::WrongLength, detail))
}

/// Whether `arc` names an undirected edge from its head, as `(2, 1)` may name `(1, 2)`.
pub fn is_reversed<I: Ids>(ids: &I, arc: I::Arc) -> bool {
    ids.is_reversed(arc)
}

/// An error about a position that the problem has, in the caller's ids.
pub fn error_in_ids<I: Ids>(error: &InputError, ids: &I) -> InputError<I::Node, I::Arc> {
    InputError::new(error.place().in_ids(ids), error.cause(), error.detail())
}

/// The test of [`finite`] alone. A loop that makes it first never moves a `Result` through memory,
/// which would take most of its time.
#[inline(always)]
pub(crate) fn is_finite<T: Number>(value: T) -> bool {
    !matches!(value.widen().to_scalar(), Scalar::Float(value) if !value.is_finite())
}

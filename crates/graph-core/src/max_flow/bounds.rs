//! What one arc may carry.

use crate::base::{Scalar, capacity, finite};
use crate::{Cause, Direction, InputError, Number, Place};

/// The bounds on an arc's flow. A plain number converts to a directed arc of that capacity.
///
/// ```
/// use arcwise_graph_core::max_flow::Bounds;
///
/// let contract = Bounds::new(9).with_lower(2);
/// assert_eq!((contract.lower(), contract.capacity()), (2, Some(9)));
/// assert_eq!(Bounds::from(9), Bounds::new(9));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds<A> {
    pub(super) lower: A,
    pub(super) capacity: Option<A>,
    pub(super) direction: Direction,
    /// The capacity of an undirected edge from head to tail, where that is not `capacity`.
    pub(super) back: Option<Option<A>>,
}

impl<A: Number> Bounds<A> {
    /// An arc that carries from 0 up to `capacity`. An infinite float means no limit.
    #[inline]
    pub fn new(capacity: A) -> Self {
        Self { capacity: Some(capacity), ..Self::unlimited() }
    }

    /// An arc that carries any amount from 0 up.
    #[inline]
    pub fn unlimited() -> Self {
        Self { lower: A::default(), capacity: None, direction: Direction::Directed, back: None }
    }

    /// Replaces the capacity, of an undirected edge in both directions.
    #[inline]
    #[must_use]
    pub fn with_capacity(self, capacity: A) -> Self {
        Self { capacity: Some(capacity), back: None, ..self }
    }

    /// Lifts the capacity.
    #[inline]
    #[must_use]
    pub fn without_capacity(self) -> Self {
        Self { capacity: None, back: None, ..self }
    }

    /// Sets the least that a directed arc carries, which is 0 or more.
    #[inline]
    #[must_use]
    pub fn with_lower(self, lower: A) -> Self {
        Self { lower, ..self }
    }

    /// Sets whether flow may also run from head to tail. It is then reported as negative.
    #[inline]
    #[must_use]
    pub fn with_direction(self, direction: Direction) -> Self {
        Self { direction, back: self.back.filter(|_| direction == self.direction), ..self }
    }

    /// The least flow of a directed arc; 0 for an undirected one.
    pub fn lower(&self) -> A {
        self.lower
    }

    /// The most flow from tail to head, or `None` for no limit.
    pub fn capacity(&self) -> Option<A> {
        self.capacity
    }

    /// The most flow from head to tail, or `None` for no limit. It is 0 for a directed arc. For an
    /// undirected edge it is the [`capacity`](Self::capacity), unless the edge comes from a petgraph
    /// graph whose closure or filter treats the two directions differently.
    pub fn back_capacity(&self) -> Option<A> {
        match self.direction {
            Direction::Directed => Some(A::default()),
            Direction::Undirected => self.back.unwrap_or(self.capacity),
        }
    }

    /// An undirected edge with a capacity for each direction.
    pub(super) fn two_way(capacity: Option<A>, back: Option<A>) -> Self {
        let back = (back != capacity).then_some(back);
        Self { lower: A::default(), capacity, direction: Direction::Undirected, back }
    }

    /// The bounds of an undirected edge as seen from its head, if `is_reversed`.
    pub(super) fn reversed_if(self, is_reversed: bool) -> Self {
        match self.back {
            Some(back) if is_reversed => Self { capacity: back, back: Some(self.capacity), ..self },
            _ => self,
        }
    }

    /// Whether flow may run either way.
    pub fn direction(&self) -> Direction {
        self.direction
    }

    #[inline]
    pub(super) fn checked<N: Copy, E: Copy>(
        self,
        place: Place<N, E>,
    ) -> Result<CheckedBounds, InputError<N, E>> {
        let lower = self.lower != A::default();
        Ok(CheckedBounds {
            capacity: checked_capacity(self.capacity, place)?,
            lower: lower.then(|| self.checked_lower(place)).transpose()?,
            undirected: self.direction == Direction::Undirected,
            back: self.back.map(|back| checked_capacity(back, place)).transpose()?,
        })
    }

    fn checked_lower<N: Copy, E: Copy>(
        self,
        place: Place<N, E>,
    ) -> Result<Scalar, InputError<N, E>> {
        let (lower, checked) = (self.lower, finite(self.lower, "lower bound", place)?);
        let (cause, detail) = if lower < A::default() {
            (Cause::Negative, format!("the lower bound {lower} is negative"))
        } else if self.direction == Direction::Undirected {
            (Cause::Unsupported, format!("an undirected edge cannot have the lower bound {lower}"))
        } else if let Some(capacity) = self.capacity.filter(|&capacity| capacity < lower) {
            let detail = format!("the lower bound {lower} is above the capacity {capacity}");
            (Cause::CrossedBounds, detail)
        } else {
            return Ok(checked);
        };
        Err(InputError::new(place, cause, detail))
    }
}

impl<A: Number> From<A> for Bounds<A> {
    #[inline]
    fn from(capacity: A) -> Self {
        Self::new(capacity)
    }
}

pub(super) struct CheckedBounds {
    /// `None` for 0.
    pub(super) lower: Option<Scalar>,
    pub(super) capacity: Option<Scalar>,
    pub(super) undirected: bool,
    /// `None` if it is the same as `capacity`.
    pub(super) back: Option<Option<Scalar>>,
}

/// The capacity of an arc or node, unless it is NaN or negative.
#[inline]
pub(super) fn checked_capacity<A: Number, N: Copy, E: Copy>(
    value: Option<A>,
    place: Place<N, E>,
) -> Result<Option<Scalar>, InputError<N, E>> {
    match value {
        Some(value) if value < A::default() => {
            let detail = format!("the capacity {value} is negative");
            Err(InputError::new(place, Cause::Negative, detail))
        }
        _ => capacity(value, place),
    }
}

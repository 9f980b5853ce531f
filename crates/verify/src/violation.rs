//! What a checker says about an answer that it rejects.

use std::fmt::Debug;

use arcwise_graph_core::{ArcId, Ids, NodeId, Place};

use crate::exact::{Exact, Scalar};

/// The kind of condition that an answer breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Condition {
    /// The outcome is a stop or an input error, which claims nothing.
    NoAnswer,
    /// The answer does not fit the problem: a wrong length, an unknown id, a NaN.
    Shape,
    /// An amount is outside its bounds.
    Bounds,
    /// The amounts at a node, row or column do not add up.
    Conservation,
    /// Arcs do not form the path, cycle or tree that they should.
    Structure,
    /// The proof of optimality fails: something could be improved, or the prices are wrong.
    Optimality,
    /// The reported objective is not that of the answer.
    Objective,
    /// The witness does not show that the problem is infeasible or unbounded.
    Witness,
}

/// The first condition that an answer breaks, and where, in the caller's ids.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{place}: {detail}")]
pub struct Violation<N: Debug = NodeId, E: Debug = ArcId> {
    place: Place<N, E>,
    condition: Condition,
    detail: Box<str>,
}

impl<N: Debug, E: Debug> Violation<N, E> {
    #[cold]
    pub(crate) fn new(place: Place<N, E>, condition: Condition, detail: impl Into<String>) -> Self {
        Self { place, condition, detail: detail.into().into() }
    }

    /// For an outcome that is neither a solution nor a witness.
    pub(crate) fn no_answer(outcome: impl std::fmt::Display) -> Self {
        let detail = format!("there is no answer to check ({outcome})");
        Self::new(Place::Problem, Condition::NoAnswer, detail)
    }

    /// The same fault with its place in other ids.
    pub(crate) fn moved<M: Debug, F: Debug>(
        self,
        translate: impl FnOnce(Place<N, E>) -> Place<M, F>,
    ) -> Violation<M, F> {
        Violation { place: translate(self.place), condition: self.condition, detail: self.detail }
    }

    /// Where the fault is.
    pub fn place(&self) -> &Place<N, E> {
        &self.place
    }

    /// The kind of fault.
    pub fn condition(&self) -> Condition {
        self.condition
    }

    /// The fault in words, without its place.
    pub fn detail(&self) -> &str {
        &self.detail
    }
}

/// A checker's result for a problem with ids `I`.
pub(crate) type Checked<I, T = ()> = Result<T, Violation<<I as Ids>::Node, <I as Ids>::Arc>>;

/// A checker's result by position.
pub(crate) type Verdict<T = ()> = Result<T, Violation>;

#[cold]
pub(crate) fn fault<T, N: Debug, E: Debug>(
    place: Place<N, E>,
    condition: Condition,
    detail: impl Into<String>,
) -> Result<T, Violation<N, E>> {
    Err(Violation::new(place, condition, detail.into()))
}

/// Refuses a reported number that does not stand for `total`, a sum of `products` products.
/// `what` introduces the total, as in "the flows cost".
pub(crate) fn require_total(
    reported: Scalar,
    total: &Exact,
    products: usize,
    what: &str,
) -> Verdict {
    if reported.reports(total, products) {
        return Ok(());
    }
    fault(Place::Problem, Condition::Objective, format!("{what} {total}, not {reported}"))
}

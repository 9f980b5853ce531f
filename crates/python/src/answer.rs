//! Joins an outcome to its checkers, and describes it as a result or as an exception's witness.

use std::fmt::Display;
use std::sync::Arc;

use arcwise_graph_core::forest::UnreachedSet;
use arcwise_graph_core::max_flow::{StrandedNodes, UnboundedPath};
use arcwise_graph_core::min_cost_flow::{Imbalance, StrandedSet, UnboundedCycle};
use arcwise_graph_core::paths::{NegativeCycle, ReachableSet, TopologicalOrder};
use arcwise_graph_core::transport::{CrowdedSet, Shortfall};
use arcwise_graph_core::{Limits, Never, Number, SolveError};

use crate::failure::{Failure, Fallible};
use crate::value::{Fields, Proof, Value, fields, number, numbers, positions};

/// What another thread may keep for as long as it likes.
pub(crate) trait Keep: Send + Sync + 'static {}

impl<T: Send + Sync + 'static> Keep for T {}

type Outcome<T, F, U> = Result<T, SolveError<F, U>>;

/// The outcome of the question `Q`.
pub(crate) struct Answer<Q, T, F, U> {
    solved: Arc<(Q, Outcome<T, F, U>)>,
    proof: Proof,
}

impl<Q: Keep, T: Keep, F: Witness, U: Witness> Answer<Q, T, F, U> {
    pub(crate) fn new(question: Q, outcome: Outcome<T, F, U>) -> Self {
        Self { solved: Arc::new((question, outcome)), proof: Proof::default() }
    }

    /// Sets what `verify()` does.
    pub(crate) fn checked(self, check: impl Fn(&Q, &Outcome<T, F, U>) -> Fallible + Keep) -> Self {
        self.with("check", move |(question, outcome), _, _| {
            check(question, outcome).map(|()| Value::None)
        })
    }

    /// The same for a problem that always has a solution, whose proof takes another solve.
    pub(crate) fn checked_by_solving(
        self,
        check: impl Fn(&Q, &T, &Limits) -> Fallible + Keep,
    ) -> Self {
        self.asked("check", move |question, solution, _, limits| {
            check(question, solution, limits).map(|()| Value::None)
        })
    }

    /// Sets what `verify(lp=True)` does after that.
    pub(crate) fn checked_by_lp(
        self,
        check: impl Fn(&Q, &Outcome<T, F, U>, &Limits) -> Fallible + Keep,
    ) -> Self {
        self.with("linear program", move |(question, outcome), _, limits| {
            check(question, outcome, limits).map(|()| Value::None)
        })
    }

    /// Adds a query on the solution, with up to two indices.
    pub(crate) fn asked(
        self,
        name: &'static str,
        query: impl Fn(&Q, &T, [usize; 2], &Limits) -> Fallible<Value> + Keep,
    ) -> Self {
        self.with(name, move |(question, outcome), indices, limits| {
            query(question, outcome.as_ref().map_err(Failure::of)?, indices, limits)
        })
    }

    fn with(
        mut self,
        name: &'static str,
        query: impl Fn(&(Q, Outcome<T, F, U>), [usize; 2], &Limits) -> Fallible<Value> + Keep,
    ) -> Self {
        let solved = Arc::clone(&self.solved);
        self.proof.0.push((name, Box::new(move |indices, limits| query(&solved, indices, limits))));
        self
    }

    /// The fields of the result class, or the exception.
    pub(crate) fn described(self, describe: impl FnOnce(&T) -> Fields) -> Fallible<Value> {
        let proved = |mut fields: Fields| {
            fields.push(("_proof", Value::Proof(self.proof)));
            fields
        };
        let (class, witness): (_, &dyn Witness) = match &self.solved.1 {
            Ok(solution) => return Ok(Value::Record(proved(describe(solution)))),
            Err(SolveError::Infeasible(witness)) => ("InfeasibleError", witness),
            Err(SolveError::Unbounded(witness)) => ("UnboundedError", witness),
            Err(error) => return Err(Failure::of(error)),
        };
        Ok(Value::Refutation(class, witness.to_string(), proved(witness.fields())))
    }
}

/// Why a problem has no optimum, as the fields of `arcwise.Witness`.
pub(crate) trait Witness: Display + Keep {
    fn fields(&self) -> Fields;
}

impl Witness for Never {
    fn fields(&self) -> Fields {
        match *self {}
    }
}

impl Witness for ReachableSet {
    fn fields(&self) -> Fields {
        fields![nodes: positions(self.nodes())]
    }
}

impl Witness for UnreachedSet {
    fn fields(&self) -> Fields {
        fields![nodes: positions(self.nodes())]
    }
}

impl Witness for TopologicalOrder {
    fn fields(&self) -> Fields {
        fields![nodes: positions(self.nodes())]
    }
}

impl<W: Number> Witness for NegativeCycle<W> {
    fn fields(&self) -> Fields {
        let path = self.path();
        fields![nodes: positions(path.nodes()), arcs: positions(path.arcs()), length: number(path.length())]
    }
}

fn name(imbalance: Imbalance) -> &'static str {
    if imbalance == Imbalance::Surplus { "surplus" } else { "shortage" }
}

impl Witness for StrandedNodes {
    fn fields(&self) -> Fields {
        fields![
            nodes: positions(self.nodes()),
            bottlenecks: positions(self.bottlenecks()),
            imbalance: name(self.imbalance()),
        ]
    }
}

impl Witness for StrandedSet {
    fn fields(&self) -> Fields {
        fields![nodes: positions(self.nodes()), imbalance: name(self.imbalance())]
    }
}

impl<A: Number> Witness for UnboundedPath<A> {
    fn fields(&self) -> Fields {
        fields![arcs: positions(self.arcs()), flows: numbers(self.flow_column())]
    }
}

impl<A: Number> Witness for UnboundedCycle<A> {
    fn fields(&self) -> Fields {
        fields![arcs: positions(self.arcs()), flows: numbers(self.flow_column())]
    }
}

impl Witness for CrowdedSet {
    fn fields(&self) -> Fields {
        fields![rows: positions(self.rows()), columns: positions(self.columns())]
    }
}

impl Witness for Shortfall {
    fn fields(&self) -> Fields {
        fields![rows: positions(self.rows()), columns: positions(self.columns())]
    }
}

//! An assignment problem and an answer without their types, as both roads read them.

use arcwise_graph_core::transport::{
    Assignment, AssignmentError, Coverage, CrowdedSet, Matching, Sense,
};
use arcwise_graph_core::{Number, Place, SolveError};

use crate::exact::Scalar;
use crate::transportation::table::{Cell, Prices, Table, used_cell};
use crate::violation::{Condition, Verdict, Violation, fault};

pub(super) struct Problem<'a> {
    pub(super) table: &'a dyn Table,
    pub(super) sense: Sense,
    pub(super) is_partial: bool,
}

impl<'a> Problem<'a> {
    pub(super) fn new<C: Number>(problem: &'a Assignment<'_, C>) -> Self {
        let is_partial = problem.coverage() == Coverage::Partial;
        Self { table: problem.costs(), sense: problem.sense(), is_partial }
    }
}

pub(super) struct Optimum<'a> {
    pub(super) pairs: Vec<Cell>,
    pub(super) prices: Prices,
    pub(super) crowded: Option<&'a CrowdedSet>,
    pub(super) total_cost: Scalar,
}

pub(super) enum Answer<'a> {
    Optimal(Box<Optimum<'a>>),
    Infeasible(&'a CrowdedSet),
}

impl<'a> Answer<'a> {
    pub(super) fn new<C: Number>(
        &Problem { table, sense, is_partial }: &Problem,
        outcome: Result<&'a Matching<C>, &'a AssignmentError>,
    ) -> Verdict<Self> {
        match outcome {
            Ok(matching) => {
                let pairs = matching.routes().zip(matching.pairs());
                let prices = [matching.row_prices(), matching.column_prices()];
                Ok(Self::Optimal(Box::new(Optimum {
                    prices: Prices::new(table, sense, prices)?,
                    pairs: pairs
                        .map(|(x, ends)| used_cell(table, x, ends))
                        .collect::<Verdict<_>>()?,
                    crowded: matching.crowded().filter(|_| is_partial),
                    total_cost: Scalar::of(matching.total_cost()),
                })))
            }
            Err(SolveError::Infeasible(_)) if is_partial => {
                fault(Place::Problem, Condition::Witness, "a partial problem is never infeasible")
            }
            Err(SolveError::Infeasible(set)) => Ok(Self::Infeasible(set)),
            Err(other) => Err(Violation::no_answer(other)),
        }
    }
}

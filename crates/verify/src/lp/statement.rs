//! The frame on which each problem states its linear program, and the verdict on a claim.

use arcwise_graph_core::{ArcId, NodeId, Place};

use super::claim::{difference, show};
use super::program::{OWN_IDS, Places};
use super::{
    Bounds, Claim, Clock, ColumnId, Fault, LpError, Mismatch, Model, Outcome, Part, Program,
    Rational, RowId, Sense, Solver, Stated,
};
use crate::violation::{Condition, Violation};

/// The most rows, columns and coefficients in all. Solving takes about 150 bytes for each.
pub(super) const MAX_SIZE: usize = 1 << 25;

/// A program being built under the caller's limits. Rows and columns are numbered from 0 as they
/// are added, so `RowId::new(position)` finds one again.
pub(crate) struct Statement<'a> {
    program: Program,
    clock: &'a Clock,
    size: usize,
}

impl<'a> Statement<'a> {
    pub(crate) fn new(sense: Sense, clock: &'a Clock) -> Self {
        let places = Places { rows: Vec::new(), columns: Vec::new() };
        let program = Program { model: Model::new(sense), places };
        Self { program, clock, size: 0 }
    }

    /// Adds a row that stands for `place`, with its terms in the columns so far (often `[]`).
    pub(crate) fn row(
        &mut self,
        place: Place,
        bounds: Bounds,
        terms: impl IntoIterator<Item = (ColumnId, i32)>,
    ) -> Stated<RowId> {
        self.grow()?;
        self.program.places.rows.push(place);
        let row = self.program.model.add_row(bounds);
        terms.into_iter().try_for_each(|(column, value)| self.term(row, column, value))?;
        Ok(row)
    }

    /// Adds a column that stands for `place`, with its terms in the rows so far.
    pub(crate) fn column(
        &mut self,
        place: Place,
        cost: impl Into<Rational>,
        bounds: Bounds,
        terms: impl IntoIterator<Item = (RowId, i32)>,
    ) -> Stated<ColumnId> {
        self.grow()?;
        self.program.places.columns.push(place);
        let column = self.program.model.add_column(cost, bounds);
        terms.into_iter().try_for_each(|(row, value)| self.term(row, column, value))?;
        Ok(column)
    }

    pub(crate) fn finish(self) -> Program {
        self.program
    }

    /// Checks the claim's own proof, solves the program from scratch, and compares the two.
    pub(crate) fn verify(self, claim: Claim) -> Stated {
        let (Program { model, places }, clock) = (self.program, self.clock);
        let proof = clock.run(|stop| model.check_until(&claim.certificate, stop))?;
        proof.map_err(|mismatch| violation(&places, &mismatch))?;

        let compare = |what: &str, exact: &Rational| match claim
            .objective
            .and_then(|shown| difference(shown, exact, places.columns.len()))
        {
            Some(other) => disagree(format!("{what} {}, not {other}", show(exact))),
            None => Ok(()),
        };
        if let Some(values) = claim.values() {
            let terms = model.columns().zip(values);
            let total = terms.map(|(column, value)| {
                clock.glance(column.index()).map(|()| model.cost(column).expect(OWN_IDS) * value)
            });
            compare("the answer's objective is", &total.sum::<Result<_, _>>()?)?;
        }

        let mut solver = Solver::new(model);
        let status = match clock.run(|stop| solver.solve_until(stop))? {
            Outcome::Optimal(best) => {
                compare("the LP's optimum is", best.objective())?;
                "optimal"
            }
            Outcome::Infeasible { .. } => "infeasible",
            _ => "unbounded",
        };
        if status != claim.status() {
            return disagree(format!("the LP is {status}, not {}", claim.status()));
        }
        Ok(())
    }

    fn term(&mut self, row: RowId, column: ColumnId, value: i32) -> Stated {
        self.program.model.add_term(row, column, value).expect(OWN_IDS);
        self.grow()
    }

    fn grow(&mut self) -> Stated {
        self.clock.glance(self.size)?;
        self.size += 1;
        if self.size > MAX_SIZE { Err(LpError::TooLarge) } else { Ok(()) }
    }
}

fn disagree(detail: String) -> Stated {
    Err(Violation::new(Place::Problem, Condition::Objective, detail).into())
}

fn violation(places: &Places<NodeId, ArcId>, mismatch: &Mismatch) -> Violation {
    let part = mismatch.part();
    let condition = match mismatch.fault() {
        Fault::Bounds if matches!(part, Part::Row(_)) => Condition::Conservation,
        Fault::Bounds => Condition::Bounds,
        Fault::Slackness => Condition::Optimality,
        Fault::Ray => Condition::Witness,
        _ => Condition::Shape,
    };
    let detail = format!("in the LP, {mismatch}");
    Violation::new(places.get(part).unwrap_or(Place::Problem), condition, detail)
}

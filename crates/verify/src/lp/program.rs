//! A network problem as a linear program, with the meaning of each row and column.

use arcwise_graph_core::{ArcId, Ids, NodeId, Place};

use super::error::{LpResult, Stated};
use super::{Bounds, Model, Part, Rational};
use crate::graph::Names;

/// A [`Model`] whose rows and columns stand for parts of a network problem.
#[derive(Clone, Debug)]
pub struct Program<N = NodeId, E = ArcId> {
    pub(super) model: Model,
    pub(super) places: Places<N, E>,
}

#[derive(Clone, Debug)]
pub(super) struct Places<N, E> {
    pub(super) rows: Vec<Place<N, E>>,
    pub(super) columns: Vec<Place<N, E>>,
}

impl<N: Copy, E: Copy> Places<N, E> {
    pub(super) fn get(&self, part: Part) -> Option<Place<N, E>> {
        match part {
            Part::Row(row) => self.rows.get(row.index()).copied(),
            Part::Column(column) => self.columns.get(column.index()).copied(),
            _ => Some(Place::Problem),
        }
    }
}

/// For a change to a model with ids that it gave out itself.
pub(super) const OWN_IDS: &str = "the ids are the model's own";

impl<N: Copy, E: Copy> Program<N, E> {
    /// The model, to read or to write as text.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The model, to solve or to change.
    pub fn into_model(self) -> Model {
        self.model
    }

    /// What a row or a column stands for.
    pub fn place(&self, part: impl Into<Part>) -> Option<Place<N, E>> {
        self.places.get(part.into())
    }

    /// Names each row and column by what it stands for. Those that get `None` are written as `R1`,
    /// `R2`, ... and `C1`, `C2`, ... Names may repeat and may be any text.
    #[must_use]
    pub fn with_names(mut self, mut name: impl FnMut(Place<N, E>) -> Option<String>) -> Self {
        let rows = self.model.rows().map(Part::from).zip(&self.places.rows);
        let columns = self.model.columns().map(Part::from).zip(&self.places.columns);
        for (part, &place) in rows.chain(columns) {
            if let Some(name) = name(place) {
                self.model.set_name(part, &name).expect(OWN_IDS);
            }
        }
        self
    }

    /// Undoes the scaling of decimals to integers: divides each cost by 10 to the power `costs`,
    /// and each bound and right-hand side by 10 to the power `amounts`, exactly.
    ///
    /// Pass 0 for a kind of number that the problem does not have, such as costs in a maximum flow
    /// or amounts in a shortest path.
    #[must_use]
    pub fn with_decimals(mut self, costs: u32, amounts: u32) -> Self {
        let power = |digits| (0..digits).fold(Rational::ONE, |power, _| power * Rational::from(10));
        let (costs, amounts, model) = (power(costs), power(amounts), &mut self.model);
        let shrunk = |bounds: Option<&Bounds>| {
            let bounds = bounds.expect(OWN_IDS);
            Bounds::new(bounds.lower().map(|x| x / &amounts), bounds.upper().map(|x| x / &amounts))
        };
        model.set_constant(model.constant() / &costs / &amounts);
        model.rows().for_each(|row| {
            model.set_row_bounds(row, shrunk(model.bounds(row))).expect(OWN_IDS);
        });
        model.columns().for_each(|column| {
            model.set_cost(column, model.cost(column).expect(OWN_IDS) / &costs).expect(OWN_IDS);
            model.set_column_bounds(column, shrunk(model.bounds(column))).expect(OWN_IDS);
        });
        self
    }
}

impl<I: Ids> Names<'_, I> {
    /// A program whose rows and columns stand for the caller's ids.
    pub(crate) fn program(&self, stated: Stated<Program>) -> LpResult<I, Program<I::Node, I::Arc>> {
        let Program { model, places: Places { rows, columns } } = self.lp_verdict(stated)?;
        let named = |places: Vec<Place>| places.into_iter().map(|at| self.place(at)).collect();
        Ok(Program { model, places: Places { rows: named(rows), columns: named(columns) } })
    }
}

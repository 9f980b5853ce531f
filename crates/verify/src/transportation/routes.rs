//! What the two linear programs share: a row for each row and column of the table, and then a
//! variable for each allowed route.

use arcwise_graph_core::transport::{self, Route};

use super::table::{Table, for_each_cell};
use crate::lp::{Bounds, Clock, Rational, RowId, Sense, Solver, Stated, Statement};

pub(super) fn start(sense: transport::Sense, clock: &Clock) -> Statement<'_> {
    let maximize = sense == transport::Sense::Maximize;
    Statement::new(if maximize { Sense::Maximize } else { Sense::Minimize }, clock)
}

/// Adds the variables, and returns their routes. `terms` gives each one's cost from its route's,
/// and its capacity. Each counts in `total` too, if there is such a row.
pub(super) fn add_routes(
    lp: &mut Statement<'_>,
    table: &dyn Table,
    total: Option<RowId>,
    terms: &dyn Fn(Route, Rational) -> (Rational, Option<Rational>),
) -> Stated<Vec<Route>> {
    let (mut routes, rows) = (Vec::new(), table.shape().0);
    for_each_cell(table, 0..rows, |cell| {
        let (cost, capacity) = terms(cell.route, cell.cost()?.to_rational());
        let rows = [cell.row, rows + cell.column].map(RowId::new).into_iter().chain(total);
        let bounds = Bounds::new(Some(Rational::ZERO), capacity);
        routes.push(cell.route);
        lp.column(cell.place(), cost, bounds, rows.map(|row| (row, 1))).map(drop)
    })?;
    Ok(routes)
}

/// The optimum of a first-stage program, which always has one.
pub(super) fn optimum(lp: Statement<'_>) -> Rational {
    let best = Solver::new(lp.finish().into_model()).solve().optimal();
    best.map(|best| best.objective().clone()).unwrap_or_default()
}

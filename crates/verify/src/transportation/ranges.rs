//! The checker for the ranges of costs over which a plan stays optimal.

use arcwise_graph_core::transport::{Route, Sense, Shortage};

use super::problem::{Optimum, Problem};
use super::table::for_each_cell;
use crate::residual::{Arc, Range, Residual};
use crate::violation::Verdict;

impl Problem<'_> {
    pub(super) fn check_ranges(
        &self,
        plan: &Optimum,
        range_of: &mut dyn FnMut(Route) -> Option<Range>,
    ) -> Verdict {
        let (level, prices, moved) = (self.optimal(plan)?, &plan.prices, self.moved(plan));
        let mut arcs = Vec::new();
        for_each_cell(self.table, 0..self.rows, |cell| {
            let amount = plan.amount(cell.route);
            let can_move = [self.capacity(cell.route).as_ref() != Some(&amount), !amount.is_zero()];
            let ends = [cell.row, self.rows + cell.column];
            prices
                .reduced_cost(cell)
                .map(|reduced_cost| arcs.push(Arc { ends, reduced_cost, can_move }))
        })?;
        for (&(row, column), passed) in self.points.iter().zip(plan.passed.iter()) {
            let reduced_cost = prices.rows.at(row).exact() + &prices.columns.at(column).exact();
            let (ends, can_move) = ([self.rows + column, row], [true, passed.float > 0.0]);
            arcs.push(Arc { ends, reduced_cost, can_move });
        }
        // One added node feeds the rows. Unmet demand comes from another if its total is fixed.
        let root = self.masses.len();
        for (row, price) in prices.rows.iter().enumerate() {
            let can_move = [moved[row] < self.masses.at(row).exact(), !moved[row].is_zero()];
            arcs.push(Arc { ends: [root, row], reduced_cost: price.exact(), can_move });
        }
        let dummy = root + usize::from(self.shortage == Shortage::Minimal);
        for (column, level) in self.columns().filter_map(|column| Some((column, level.clone()?))) {
            let (node, mut reduced_cost) = (self.rows + column, level);
            reduced_cost += self.penalties.at(column);
            reduced_cost -= prices.columns.at(column);
            let can_move = [!moved[node].is_zero(), plan.unmet.at(column).float > 0.0];
            arcs.push(Arc { ends: [dummy, node], reduced_cost, can_move });
        }

        let (residual, mut count) = (Residual::new(root + 2, arcs), 0);
        for_each_cell(self.table, 0..self.rows, |cell| {
            count += 1;
            let Some(range) = range_of(cell.route) else { return Ok(()) };
            let mut extent = range.extent(&cell.cost()?, cell.place())?;
            if self.sense == Sense::Maximize {
                extent.reverse();
            }
            residual.check_cost_range(count - 1, extent, cell.place())
        })
    }
}

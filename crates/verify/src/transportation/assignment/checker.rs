//! The certificate checker for assignment, in one pass over the table.

use arcwise_graph_core::Place;
use arcwise_graph_core::transport::{CrowdedSet, Side};

use super::problem::{Answer, Optimum, Problem};
use crate::exact::Exact;
use crate::transportation::table::{for_each_cell, members};
use crate::violation::{Condition, Verdict, fault, require_total};

impl Problem<'_> {
    pub(super) fn check(&self, answer: &Answer) -> Verdict {
        match answer {
            Answer::Optimal(matching) => self.optimal(matching),
            Answer::Infeasible(set) if self.most_pairs(set)? < self.shorter_side() => Ok(()),
            Answer::Infeasible(_) => {
                let detail = "the witness leaves room to pair the whole shorter side";
                fault(Place::Problem, Condition::Witness, detail)
            }
        }
    }

    fn shorter_side(&self) -> usize {
        let (rows, columns) = self.table.shape();
        rows.min(columns)
    }

    /// Any matching costs at least its members' prices. Among matchings of its size, this one costs
    /// just that and has the members with the lowest prices.
    fn optimal(&self, Optimum { pairs, prices, crowded, total_cost }: &Optimum) -> Verdict {
        let sides = [(&prices.rows, Place::Row as fn(_) -> _), (&prices.columns, Place::Column)];
        let mut paired = sides.map(|(prices, _)| vec![false; prices.len()]);
        let mut total = Exact::ZERO;
        for &cell in pairs {
            total += &prices.cost_of_used(cell)?;
            for (side, line) in [cell.row, cell.column].into_iter().enumerate() {
                if std::mem::replace(&mut paired[side][line], true) {
                    let place = sides[side].1(line);
                    return fault(place, Condition::Conservation, "it is paired twice");
                }
            }
        }

        let proved = crowded.map_or(Ok(usize::MAX), |set| self.most_pairs(set))?;
        let (count, possible) = (pairs.len(), proved.min(self.shorter_side()));
        if count < possible {
            let kind =
                if self.is_partial { Condition::Optimality } else { Condition::Conservation };
            let detail = format!("the matching has {count} pair(s), not {possible}");
            return fault(Place::Problem, kind, detail);
        }
        for ((prices, place), paired) in sides.into_iter().zip(paired) {
            let highest = prices.iter().max_by(|a, b| a.compare(*b));
            let is_lower = |line| highest.is_some_and(|top| prices.at(line).compare(top).is_lt());
            if let Some(line) = (0..prices.len()).find(|&line| !paired[line] && is_lower(line)) {
                let detail = "it is left out, yet by its price it should replace another";
                return fault(place(line), Condition::Optimality, detail);
            }
        }
        prices.none_gains(self.table, &|_| false)?;
        require_total(*total_cost, &total, 0, "the pairs cost")
    }

    /// The most pairs that a crowded set allows: one for each partner, and each member outside it.
    fn most_pairs(&self, set: &CrowdedSet) -> Verdict<usize> {
        let inside = members(self.table, [set.rows(), set.columns()])?;
        let (rows, columns) = inside.split_at(self.table.shape().0);
        let by_rows = set.side() == Side::Rows;
        for_each_cell(self.table, (0..rows.len()).filter(|&row| rows[row] == by_rows), |cell| {
            let detail = "it gives a crowded member a partner outside the witness";
            let is_inside = columns[cell.column] == by_rows;
            if is_inside { Ok(()) } else { fault(cell.place(), Condition::Witness, detail) }
        })?;
        let side = if by_rows { rows.len() } else { columns.len() };
        Ok(side - set.rows().len().abs_diff(set.columns().len()))
    }
}

//! The certificate checker for assignment, in one pass over the table.

use arcwise_graph_core::Place;
use arcwise_graph_core::transport::{CrowdedSet, Side};

use super::problem::{Answer, Optimum, Problem};
use crate::exact::Exact;
use crate::transportation::table::{Cell, for_each_cell, members, signed};
use crate::violation::{Condition, Verdict, fault, require_total};

const PLACES: [fn(usize) -> Place; 2] = [Place::Row, Place::Column];

impl Problem<'_> {
    pub(super) fn check(&self, answer: &Answer) -> Verdict {
        match answer {
            Answer::Optimal(matching) => self.optimal(matching),
            Answer::Infeasible(set) if self.most_pairs(set, None)? < self.shorter_side() => Ok(()),
            Answer::Infeasible(_) => {
                let detail = "the witness leaves room to pair the whole shorter side";
                fault(Place::Problem, Condition::Witness, detail)
            }
        }
    }

    pub(super) fn shorter_side(&self) -> usize {
        let (rows, columns) = self.table.shape();
        rows.min(columns)
    }

    fn optimal(&self, matching: &Optimum) -> Verdict {
        let proved = matching.crowded.map(|set| self.most_pairs(set, None)).transpose()?;
        let possible = proved.unwrap_or(self.shorter_side());
        self.best_of_size(matching, possible.max(matching.pairs.len()))
    }

    /// Whether each row is in one of `count` pairs, and each column.
    pub(super) fn paired(&self, pairs: &[Cell], count: usize) -> Verdict<[Vec<bool>; 2]> {
        let mut paired = <[usize; 2]>::from(self.table.shape()).map(|len| vec![false; len]);
        for cell in pairs {
            for (side, line) in [cell.row, cell.column].into_iter().enumerate() {
                if std::mem::replace(&mut paired[side][line], true) {
                    return fault(
                        PLACES[side](line),
                        Condition::Conservation,
                        "it is paired twice",
                    );
                }
            }
        }
        if pairs.len() != count {
            let kind =
                if self.is_partial { Condition::Optimality } else { Condition::Conservation };
            let detail = format!("the matching has {} pair(s), not {count}", pairs.len());
            return fault(Place::Problem, kind, detail);
        }
        Ok(paired)
    }

    /// Any matching costs at least its members' prices. Among matchings of its size, this one costs
    /// just that and has the members with the lowest prices.
    pub(super) fn best_of_size(&self, matching: &Optimum, count: usize) -> Verdict {
        let Optimum { pairs, prices, total_cost, .. } = matching;
        let total = pairs.iter().map(|&cell| prices.cost_of_used(cell)).sum::<Verdict<Exact>>()?;
        let sides = [&prices.rows, &prices.columns].into_iter().zip(PLACES);
        for ((prices, place), paired) in sides.zip(self.paired(pairs, count)?) {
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
    /// Only routes that are cheaper than `below` count.
    pub(super) fn most_pairs(&self, set: &CrowdedSet, below: Option<&Exact>) -> Verdict<usize> {
        let inside = members(self.table, [set.rows(), set.columns()])?;
        let (rows, columns) = inside.split_at(self.table.shape().0);
        let by_rows = set.side() == Side::Rows;
        for_each_cell(self.table, (0..rows.len()).filter(|&row| rows[row] == by_rows), |cell| {
            let is_too_dear = |below| cell.cost().is_ok_and(|x| signed(self.sense, x).ge(below));
            if columns[cell.column] == by_rows || below.is_some_and(is_too_dear) {
                return Ok(());
            }
            let detail = "it gives a crowded member a partner outside the witness";
            fault(cell.place(), Condition::Witness, detail)
        })?;
        let side = if by_rows { rows.len() } else { columns.len() };
        Ok((side - set.rows().len().abs_diff(set.columns().len())).min(self.shorter_side()))
    }
}

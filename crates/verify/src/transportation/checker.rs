//! The certificate checker for transportation, in one pass over the table.

use std::cmp::Ordering::{Greater, Less};

use arcwise_graph_core::Place;
use arcwise_graph_core::transport::Shortage;

use super::problem::{Answer, Optimum, Problem};
use super::table::{for_each_cell, signed};
use crate::balance::{Correction, require_small_gap};
use crate::exact::Exact;
use crate::violation::{Condition, Verdict, fault, require_total};

impl Problem<'_> {
    pub(super) fn check(&self, answer: &Answer) -> Verdict {
        match answer {
            Answer::Optimal(plan) => self.or_amended(plan, |plan| self.optimal(plan).map(drop)),
            Answer::Infeasible(inside) => match -self.missing(inside)? {
                spare if spare.sign() == Less => Ok(()),
                spare => {
                    let detail = format!("the destinations can get {spare} more than they need");
                    fault(Place::Problem, Condition::Witness, detail)
                }
            },
        }
    }

    /// Returns the price of a shortage as such, as [`shortage_level`](Self::shortage_level) does.
    pub(super) fn optimal(&self, plan: &Optimum) -> Verdict<Option<Exact>> {
        let prices = &plan.prices;
        self.within_bounds(plan)?;
        self.points_are_priced(plan)?;
        let moved = self.moved(plan);
        let corrections = self.corrections(plan, &moved);
        self.balanced(plan, &moved, &corrections)?;

        for ((row, price), moved) in prices.rows.iter().enumerate().zip(&moved) {
            let supply = self.masses.at(row).exact();
            if (price.float < 0.0 && *moved < supply) || (price.float > 0.0 && !moved.is_zero()) {
                let price = signed(self.sense, price.exact());
                let detail = format!("its price is {price}, yet it ships {moved} of {supply}");
                return fault(Place::Row(row), Condition::Optimality, detail);
            }
        }
        let level = self.shortage_level(plan, &moved[self.rows..])?;
        prices.none_gains(self.table, &|route| self.capacity(route) == Some(plan.amount(route)))?;

        let (total, products) = (self.total(plan)?, plan.shipments.len() + plan.unmet.len());
        require_total(plan.total_cost, &total, products, "the plan costs")?;

        // More supply can stay where it is, and less demand can come off what is unmet.
        let price = |node: usize| match node.checked_sub(self.rows) {
            None => prices.rows.at(node).exact().min(Exact::ZERO),
            Some(column) => {
                let unmet = level.clone().map(|level| level + &self.penalties.at(column).exact());
                -unmet.into_iter().fold(prices.columns.at(column).exact(), Exact::min)
            }
        };
        let is_short = self.shortage == Shortage::Minimal && level.is_some();
        let urgent = |node: usize| is_short && plan.shortfall.as_ref().is_some_and(|set| set[node]);
        let gap = self.balance.gap(&|node| corrections[node].clone(), &price, &urgent);
        require_small_gap(&signed(self.sense, gap), total, plan.total_cost, products)?;
        Ok(level)
    }

    /// Checks that each route in use may carry its amount, and is not too dear.
    pub(super) fn within_bounds(&self, plan: &Optimum) -> Verdict {
        for (cell, amount) in &plan.shipments {
            plan.prices.cost_of_used(*cell)?;
            if amount.sign() == Less || self.capacity(cell.route).is_some_and(|x| *amount > x) {
                let detail = format!("its amount {amount} is below 0 or above its capacity");
                return fault(cell.place(), Condition::Bounds, detail);
            }
        }
        Ok(())
    }

    pub(super) fn total(&self, plan: &Optimum) -> Verdict<Exact> {
        let unmet = self.penalties.iter().zip(plan.unmet.iter());
        let penalties =
            signed(self.sense, unmet.map(|(each, count)| each.exact() * &count.exact()).sum());
        plan.shipments
            .iter()
            .try_fold(penalties, |sum, (cell, amount)| Ok(sum + &(cell.cost()? * amount)))
    }

    fn points_are_priced(&self, plan: &Optimum) -> Verdict {
        for (&(row, column), passed) in self.points.iter().zip(plan.passed.iter()) {
            let sum = plan.prices.rows.at(row).exact() + &plan.prices.columns.at(column).exact();
            if passed.float < 0.0 {
                let detail = format!("it passes on {passed}, which is negative");
                return fault(Place::Row(row), Condition::Bounds, detail);
            }
            if sum.sign() == Less || (sum.sign() == Greater && passed.float > 0.0) {
                let sum = signed(self.sense, sum);
                let detail = format!("it passes on {passed}, yet its two prices add up to {sum}");
                return fault(Place::Row(row), Condition::Optimality, detail);
            }
        }
        Ok(())
    }

    /// Checks the account of each row and column, and the sum of each component's corrections.
    fn balanced(&self, plan: &Optimum, moved: &[Exact], corrections: &[Exact]) -> Verdict {
        for (node, left) in plan.unused.iter().chain(plan.unmet.iter()).enumerate() {
            let (mass, moved, is_row) = (self.masses.at(node), &moved[node], node < self.rows);
            let [verb, rest, noun] =
                if is_row { ["ships", "keeps", "supply"] } else { ["gets", "lacks", "demand"] };
            let room = Exact::from(self.balance.room(node));
            if left.float < 0.0 || left.exact() > mass.exact() + &room {
                let detail = format!("it {rest} {left} of a {noun} of {mass}");
                return fault(self.place(node), Condition::Bounds, detail);
            }
            let excess = left.exact() + moved - &mass.exact();
            let added = if is_row { excess } else { -excess };
            // A row may report that it keeps nothing where it keeps no more than its allowance.
            let unreported = if is_row && left.float == 0.0 { self.rounding } else { 0.0 };
            let least = Exact::from(-mass.float * unreported);
            if moved.sign() == Less || added < least || added > room {
                let detail =
                    format!("it {verb} {moved} and {rest} {left}, but its {noun} is {mass}");
                return fault(self.place(node), Condition::Conservation, detail);
            }
        }
        for Correction { nodes, total } in &self.balance.corrections {
            let taken = |first| {
                nodes.iter().filter(|&&x| x >= first).map(|&x| corrections[x].clone()).sum()
            };
            let (in_all, by_columns): (Exact, Exact) = (taken(0), taken(self.rows));
            if in_all > *total || by_columns < self.left_to_columns(nodes, total) {
                let detail = format!(
                    "the masses joined to it lack {total} for rounding, but the plan takes {in_all}"
                );
                return fault(self.place(nodes[0]), Condition::Conservation, detail);
            }
        }
        Ok(())
    }

    /// Checks that the unmet demand is allowed, and falls on the right columns.
    ///
    /// A column's margin is its price less its penalty. Columns that lack something need margins no
    /// lower than those of columns that get something, and where shortages are priced, 0 lies
    /// between. Returns a level between them, unless no demand may go unmet.
    fn shortage_level(&self, plan: &Optimum, received: &[Exact]) -> Verdict<Option<Exact>> {
        let margin = |at| plan.prices.columns.at(at).exact() - &self.penalties.at(at).exact();
        let short = self.columns().filter(|&column| plan.unmet.at(column).float > 0.0);
        let level = match (self.shortage, short.map(|column| (margin(column), column)).min()) {
            (Shortage::Priced, Some((margin, column))) if margin.sign() == Less => {
                let unmet = plan.unmet.at(column);
                let detail = format!("it lacks {unmet}, yet delivering beats its penalty");
                return fault(Place::Column(column), Condition::Optimality, detail);
            }
            (Shortage::Priced, _) => Exact::ZERO,
            (_, None) => return Ok(None),
            (Shortage::Minimal, Some((margin, _))) => {
                let proved =
                    plan.shortfall.as_ref().map_or(Ok(Exact::ZERO), |x| self.missing(x))?;
                let unmet = plan.unmet.sum();
                if unmet > proved {
                    let detail =
                        format!("{unmet} is unmet, but only {proved} is shown to be missing");
                    return fault(Place::Problem, Condition::Optimality, detail);
                }
                margin
            }
            (_, Some((_, column))) => {
                let unmet = plan.unmet.at(column);
                let detail = format!("it lacks {unmet}, and the problem allows no shortage");
                return fault(Place::Column(column), Condition::Conservation, detail);
            }
        };
        match self.columns().find(|&at| margin(at) > level && !received[at].is_zero()) {
            Some(column) => {
                let detail = "by its price, it would be better to leave more of its demand unmet";
                fault(Place::Column(column), Condition::Optimality, detail)
            }
            None => Ok(Some(level)),
        }
    }

    /// The demand of a shortfall's columns, less all that can reach them under any correction.
    pub(super) fn missing(&self, inside: &[bool]) -> Verdict<Exact> {
        let mut missing = -self.balance.most(Greater, &|node| inside[node]);
        for (node, mass) in self.masses.iter().enumerate().filter(|&(node, _)| inside[node]) {
            if node < self.rows { missing -= mass } else { missing += mass }
        }
        let unlimited = |place| {
            let detail = "goods can reach the witness's destinations this way without limit";
            fault(place, Condition::Witness, detail)
        };
        let (rows, columns) = inside.split_at(self.rows);
        for_each_cell(self.table, (0..self.rows).filter(|&row| !rows[row]), |cell| {
            if columns[cell.column] {
                missing -=
                    &self.capacity(cell.route).map_or_else(|| unlimited(cell.place()), Ok)?;
            }
            Verdict::Ok(())
        })?;
        match self.points.iter().find(|&&(row, column)| rows[row] && !columns[column]) {
            Some(&(row, _)) => unlimited(Place::Row(row)),
            None => Ok(missing),
        }
    }
}

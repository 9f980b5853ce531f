//! Transportation as a linear program.

use arcwise_graph_core::Place;
use arcwise_graph_core::transport::{Route, Sense, Shortage};

use super::problem::{Answer, Optimum, Problem};
use super::routes;
use super::table::signed;
use crate::balance::Correction;
use crate::exact::{Exact, Scalar};
use crate::lp::{
    Bounds, Claim, Clock, ColumnId, Program, Rational, RowId, Stated, Statement, between,
};

/// What a program asks for.
#[derive(Clone, Copy)]
enum Goal<'a> {
    /// The best total, with this much demand unmet if that is prescribed.
    Total(Option<&'a Rational>),
    /// The least unmet demand, less this much.
    LeastUnmet(&'a Rational),
}

impl Problem<'_> {
    pub(super) fn to_lp(&self) -> Stated<Program> {
        let (clock, mut least) = (Clock::unlimited(), None);
        if self.shortage == Shortage::Minimal {
            least = Some(routes::optimum(self.state(Goal::LeastUnmet(&Rational::ZERO), &clock)?.0));
        }
        Ok(self.state(Goal::Total(least.as_ref()), &clock)?.0.finish())
    }

    pub(super) fn check_lp(&self, answer: &Answer, clock: &Clock) -> Stated {
        match answer {
            Answer::Optimal(plan) => {
                // A stop in the second attempt must not read as a rejection.
                self.or_amended(plan, |plan| self.verify_plan(plan, clock)).or_else(|error| {
                    clock.check()?;
                    Err(error)
                })
            }
            Answer::Infeasible(inside) => {
                let mut ray: Vec<i32> = inside.iter().map(|&is| -i32::from(is)).collect();
                self.balance.complete_ray(&mut ray);
                ray[self.rows..].iter_mut().for_each(|multiplier| *multiplier *= -1);
                self.state(Goal::Total(None), clock)?.0.verify(Claim::infeasible(ray))
            }
        }
    }

    fn verify_plan(&self, plan: &Optimum, clock: &Clock) -> Stated {
        let total_unmet = plan.unmet.sum().to_rational();
        let prescribed = (self.shortage == Shortage::Minimal).then_some(&total_unmet);
        let (lp, routes) = self.state(Goal::Total(prescribed), clock)?;
        let mut values: Vec<_> = routes.iter().map(|&x| plan.amount(x).to_rational()).collect();
        values.extend(plan.passed.to_rationals());
        if self.shortage == Shortage::Refused && self.balance.is_exact() {
            let prices = plan.prices.rows.iter().chain(plan.prices.columns.iter());
            let duals = prices.map(|price| signed(self.sense, price.exact()).to_rational());
            return lp.verify(Claim::optimal(plan.total_cost, values, duals.collect()));
        }
        if self.shortage != Shortage::Refused {
            values.extend(plan.unmet.to_rationals());
            let corrections = self.corrections(plan, &self.moved(plan));
            let nodes = self.balance.corrections.iter().flat_map(|correction| &correction.nodes);
            values.extend(nodes.map(|&node| corrections[node].to_rational()));
        }
        if let Some(total) = prescribed {
            let values = values.iter().cloned().chain([Rational::ZERO]).collect();
            let claim = Claim::reaches(Scalar::Integer(0), values);
            self.state(Goal::LeastUnmet(total), clock)?.0.verify(claim)?;
        }
        lp.verify(Claim::reaches(plan.total_cost, values))
    }

    fn row_bounds(&self, node: usize) -> Bounds {
        let (mass, is_row) = (self.masses.at(node).exact(), node < self.rows);
        if self.shortage == Shortage::Refused && self.balance.is_corrected(node) {
            let room = Exact::from(self.balance.room(node));
            let least = if is_row { mass } else { mass - &room };
            return between([least.clone(), least + &room]);
        }
        // A point cannot keep more than its own supply.
        let is_point = self.points.binary_search_by_key(&node, |point| point.0).is_ok();
        let least =
            if is_row { is_point.then_some(Rational::ZERO) } else { Some(mass.to_rational()) };
        Bounds::new(least, Some(mass.to_rational()))
    }

    fn state<'c>(&self, goal: Goal, clock: &'c Clock) -> Stated<(Statement<'c>, Vec<Route>)> {
        let (sense, weight, total_unmet) = match goal {
            Goal::Total(unmet) => (self.sense, Rational::ONE, unmet),
            Goal::LeastUnmet(unmet) => (Sense::Minimize, Rational::ZERO, Some(unmet)),
        };
        let mut lp = routes::start(sense, clock);
        for node in 0..self.masses.len() {
            lp.row(self.place(node), self.row_bounds(node), [])?;
        }
        let total = total_unmet.map(|sum| lp.row(Place::Problem, Bounds::exactly(sum.clone()), []));
        let total = total.transpose()?.map(|row| (row, 1));

        let terms = |route, cost| (cost * &weight, self.capacity(route).map(|x| x.to_rational()));
        let routes = routes::add_routes(&mut lp, self.table, None, &terms)?;
        for &(row, column) in &self.points {
            let terms = [(RowId::new(row), -1), (RowId::new(self.rows + column), -1)];
            lp.column(Place::Row(row), 0, Bounds::at_least(0), terms)?;
        }
        if self.shortage != Shortage::Refused {
            let mut unmet = Vec::new();
            for (column, node) in self.columns().zip(self.rows..) {
                let cost = signed(sense, self.penalties.at(column).exact()).to_rational() * &weight;
                let bounds = Bounds::between(0, self.masses.at(node).to_rational());
                let terms = [(RowId::new(node), 1)].into_iter().chain(total);
                unmet.push(lp.column(Place::Column(column), cost, bounds, terms)?);
            }
            self.state_corrections(&mut lp, &unmet)?;
        }
        if let Goal::LeastUnmet(_) = goal {
            lp.column(Place::Problem, 1, Bounds::FREE, total.map(|(row, _)| (row, -1)))?;
        }
        Ok((lp, routes))
    }

    /// A row's variable is only the part of its correction that it ships, so a component's
    /// variables may add up to less than its total by what its rows have room for.
    fn state_corrections(&self, lp: &mut Statement, unmet: &[ColumnId]) -> Stated {
        for Correction { nodes, total } in &self.balance.corrections {
            let in_all = lp.row(Place::Problem, Bounds::at_most(total.to_rational()), [])?;
            let least = self.left_to_columns(nodes, total).to_rational();
            let by_columns = lp.row(Place::Problem, Bounds::at_least(least), [])?;
            for &node in nodes {
                let (place, own) = (self.place(node), RowId::new(node));
                let bounds = between([Exact::ZERO, self.balance.room(node).into()]);
                let Some(column) = node.checked_sub(self.rows) else {
                    lp.column(place, 0, bounds, [(own, -1), (in_all, 1)])?;
                    continue;
                };
                let added =
                    lp.column(place, 0, bounds, [(own, 1), (in_all, 1), (by_columns, 1)])?;
                let demand = Bounds::at_most(self.masses.at(node).to_rational());
                lp.row(place, demand, [(added, 1), (unmet[column], 1)])?;
            }
        }
        Ok(())
    }
}

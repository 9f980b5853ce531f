//! Minimum-cost flow as a linear program: a row for each node and a column for each arc.
//!
//! The cheapest of the largest flows is two programs: one for the most that the sources can ship,
//! and one for the least cost of shipping that much.

use std::cmp::Ordering::{Greater, Less};

use arcwise_graph_core::Place;
use arcwise_graph_core::min_cost_flow::Imbalance;

use super::problem::{Answer, Goal, Optimum, Problem};
use crate::exact::{Exact, Scalar};
use crate::graph::{at_arc, at_node};
use crate::list::Entry;
use crate::lp::{
    Bounds, Claim, Clock, ColumnId, Program, Rational, RowId, Sense, Stated, Statement, between,
};

impl Problem<'_> {
    pub(super) fn to_lp(&self) -> Stated<Program> {
        Ok(self.state(Sense::Minimize, &Clock::unlimited())?.finish())
    }

    pub(super) fn check_lp(&self, answer: &Answer, clock: &Clock) -> Stated {
        let first = if self.goal == Goal::Supplies { Sense::Minimize } else { Sense::Maximize };
        match answer {
            Answer::Optimal(Optimum { flows, potentials, total_cost }) => {
                let (lp, flows) = (self.state(first, clock)?, flows.to_rationals());
                lp.verify(match self.balance.is_exact() {
                    true => Claim::optimal(*total_cost, flows, potentials.to_rationals()),
                    false => Claim::reaches(*total_cost, flows),
                })
            }
            Answer::Largest { optimum, amount, source_side } => {
                self.verify_largest(optimum, *amount, source_side, clock)
            }
            Answer::Infeasible { inside, imbalance } => {
                let sign = if *imbalance == Imbalance::Surplus { 1 } else { -1 };
                let mut ray: Vec<i32> = inside.iter().map(|&is| sign * i32::from(is)).collect();
                self.balance.complete_ray(&mut ray);
                self.state(first, clock)?.verify(Claim::infeasible(ray))
            }
            Answer::Unbounded { flows, arcs, is_path } => {
                let mut direction = vec![Rational::ZERO; flows.len()];
                arcs.iter().for_each(|&arc| direction[arc] += Rational::ONE);
                let lp = match self.goal == Goal::Supplies || *is_path {
                    true => self.state(first, clock)?,
                    false => self.cheapest(&self.shipped(flows), clock)?,
                };
                lp.verify(Claim::unbounded(flows.to_rationals(), direction))
            }
        }
    }

    fn verify_largest(
        &self,
        Optimum { flows, potentials, total_cost }: &Optimum,
        amount: Scalar,
        source_side: &[bool],
        clock: &Clock,
    ) -> Stated {
        let cut = source_side.iter().enumerate().map(|(at, &is)| self.counts(at) - i32::from(is));
        let claim = Claim::optimal(amount, flows.to_rationals(), cut.map(Rational::from).collect());
        self.state(Sense::Maximize, clock)?.verify(claim)?;

        // A group's level is the highest potential at which a member could ship less. A node's dual
        // is its potential above that, and the amount's dual is the gap between the two levels.
        let (shipped, potential) = (self.shipped(flows), |node| potentials.at(node).to_rational());
        let [sources, destinations] = [Greater, Less].map(|role| {
            let loose = self.with_role(role).filter(|&at| self.can_move(at, &shipped[at], Less));
            let lowest = || self.with_role(role).map(potential).min();
            loose.map(potential).max().or_else(lowest).unwrap_or_default()
        });
        let level = |node| if self.role(node) == Greater { &sources } else { &destinations };
        let duals = (0..potentials.len()).map(|node| potential(node) - level(node));
        let duals = duals.chain([&sources - &destinations]).collect();
        let claim = Claim::optimal(*total_cost, flows.to_rationals(), duals);
        self.cheapest(&shipped, clock)?.verify(claim)
    }

    /// 1 at a source, and 0 elsewhere.
    fn counts(&self, node: usize) -> i32 {
        (self.role(node) == Greater).into()
    }

    /// Minimizes the cost, or maximizes what the sources ship.
    fn state<'c>(&self, sense: Sense, clock: &'c Clock) -> Stated<Statement<'c>> {
        let mut lp = Statement::new(sense, clock);
        for node in 0..self.graph.node_count {
            lp.row(at_node(node), self.shipping(node).map_or(Bounds::FREE, between), [])?;
        }
        for (arc, tail, head) in self.graph.arcs() {
            let cost = match sense {
                Sense::Minimize => self.costs.at(arc).to_rational(),
                _ => (self.counts(tail) - self.counts(head)).into(),
            };
            let most = self.capacities.at(arc).finite().map(Entry::to_rational);
            let bounds = Bounds::new(Some(self.lowers.at(arc).to_rational()), most);
            lp.column(at_arc(arc), cost, bounds, [(RowId::new(tail), 1), (RowId::new(head), -1)])?;
        }
        Ok(lp)
    }

    /// The least cost at which the sources ship as much in all as they do in `shipped`.
    fn cheapest<'c>(&self, shipped: &[Exact], clock: &'c Clock) -> Stated<Statement<'c>> {
        let mut lp = self.state(Sense::Minimize, clock)?;
        let amount: Exact = self.with_role(Greater).map(|node| shipped[node].clone()).sum();
        let terms = self.graph.arcs();
        let terms = terms.map(|(at, a, b)| (ColumnId::new(at), self.counts(a) - self.counts(b)));
        let bounds = Bounds::exactly(amount.to_rational());
        lp.row(Place::Problem, bounds, terms.filter(|term| term.1 != 0))?;
        Ok(lp)
    }
}

#[cfg(test)]
mod tests;

//! Checks a plan that ships a given mass.

use arcwise_graph_core::transport::{Transport, TransportOutcome};
use arcwise_graph_core::{Number, Place, SolveError};

use super::problem::{Optimum, Problem};
use super::table::members;
use crate::balance::Balance;
use crate::exact::{Exact, Scalar};
use crate::violation::{Condition, Verdict, Violation, fault, require_total};

/// Confirms the best plan that ships exactly `mass`, or a shortfall that leaves less, in one pass
/// over the table. A float mass that passes all supply or all demand by no more than its share
/// `Transport::rounding` stands for all of that. No supply or demand is corrected.
///
/// # Errors
/// The first condition that fails, with the row, column or cell at fault.
pub fn check_mass<C: Number, A: Number>(
    problem: &Transport<'_, C, A>,
    mass: A::Wide,
    outcome: &TransportOutcome<C, A>,
) -> Result<(), Violation> {
    let mut problem = Problem::new(problem);
    problem.balance = Balance::default();
    let (mass, demand) = problem.mass_and_demand(Scalar::of(mass))?;
    match outcome {
        Ok(plan) => problem.ships(&mass, &Optimum::new(&problem, plan)?),
        Err(SolveError::Infeasible(set)) => {
            let inside = members(problem.table, [set.rows(), set.columns()])?;
            let most = demand - &problem.missing(&inside)?;
            let detail = format!("the witness leaves room to ship {most}");
            if most < mass { Ok(()) } else { fault(Place::Problem, Condition::Witness, detail) }
        }
        Err(other) => Err(Violation::no_answer(other)),
    }
}

impl Problem<'_> {
    fn mass_and_demand(&self, given: Scalar) -> Verdict<(Exact, Exact)> {
        let is_plain = self.points.is_empty() && self.penalties.len() == 0;
        let Some(mass) = given.exact().filter(|mass| is_plain && mass.sign().is_ge()) else {
            let detail =
                "a mass must be finite, not negative, and without penalties or transshipment";
            return fault(Place::Problem, Condition::Shape, detail);
        };
        let supply: Exact = self.masses.iter().take(self.rows).map(|mass| mass.exact()).sum();
        let demand = self.masses.sum() - &supply;
        let held = supply.min(demand.clone());
        let is_close = mass.clone() - &held <= (given.to_f64() * self.rounding).into();
        Ok((if is_close { mass.min(held) } else { mass }, demand))
    }

    /// Any plan costs at least what its rows and columns move, at their prices. Among plans of its
    /// mass, this one costs just that and leaves over only where prices are highest.
    fn ships(&self, mass: &Exact, plan: &Optimum) -> Verdict {
        self.within_bounds(plan)?;
        let (moved, prices) = (self.moved(plan), [&plan.prices.rows, &plan.prices.columns]);
        let shipped: Exact = moved[..self.rows].iter().cloned().sum();
        if shipped != *mass {
            let detail = format!("the plan ships {shipped}, not {mass}");
            return fault(Place::Problem, Condition::Conservation, detail);
        }
        for (first, prices, left) in
            [(0, prices[0], &plan.unused), (self.rows, prices[1], &plan.unmet)]
        {
            let highest = prices.iter().max_by(|a, b| a.compare(*b));
            for (node, (price, left)) in (first..).zip(prices.iter().zip(left.iter())) {
                let (own, moved) = (self.masses.at(node), &moved[node]);
                if left.float < 0.0 || left.exact() + moved != own.exact() {
                    let detail = format!("it moves {moved} and leaves {left}, but has {own}");
                    return fault(self.place(node), Condition::Conservation, detail);
                } else if left.float > 0.0 && highest.is_some_and(|top| price.compare(top).is_lt())
                {
                    let detail = "it has some left, yet by its price it should replace another";
                    return fault(self.place(node), Condition::Optimality, detail);
                }
            }
        }
        let is_full = |route| self.capacity(route) == Some(plan.amount(route));
        plan.prices.none_gains(self.table, &is_full)?;
        require_total(plan.total_cost, &self.total(plan)?, plan.shipments.len(), "the plan costs")
    }
}

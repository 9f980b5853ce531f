//! `transportation --mass`: the best plan that ships just so much.

use arcwise_graph_core::SolveError;
use arcwise_graph_core::transport::{Plan, Shortfall, TransportOutcome};
use arcwise_transportation::{Algorithm, Options, transport_mass_with};
use arcwise_verify::transportation::check_mass;

use super::Shipping;
use crate::commands::prelude::*;
use crate::commands::shared::table::Element;

pub(super) struct Partial<C: Element, A: Quantity> {
    pub(super) shipping: Shipping<C, A>,
    pub(super) mass: A,
}

impl<C: Element, A: Quantity> Problem for Partial<C, A> {
    type Outcome = TransportOutcome<C, A>;
    without_lp!();

    fn scope(&self) -> Scope<'_> {
        self.shipping.scope()
    }

    fn solve(&mut self, limits: &Limits) -> Result<(Self::Outcome, &'static str)> {
        let flags = &self.shipping.flags;
        let algorithm =
            if flags.algorithm == Algorithm::Auto { Algorithm::Shortlist } else { flags.algorithm };
        let options = Options::default().with_algorithm(algorithm).with_limits(limits.clone());
        let options = options.with_start(flags.start.unwrap_or_default());
        Ok((transport_mass_with(self.shipping.problem(), self.mass, &options), algorithm.name()))
    }

    fn restore(&self, saved: &Saved<'_>) -> Result<Self::Outcome> {
        self.shipping.restore(saved)
    }

    fn check(&self, outcome: &Self::Outcome) -> Result<()> {
        Ok(check_mass(self.shipping.problem(), self.mass, outcome)?)
    }

    fn describe<'a>(&'a self, outcome: &'a Self::Outcome) -> Result<Answer<'a>> {
        match outcome {
            Ok(plan) => Ok(self.describe_plan(plan)),
            Err(SolveError::Infeasible(shortfall)) => Ok(self.describe_shortfall(shortfall)),
            Err(other) => Err(other.into()),
        }
    }
}

impl<C: Element, A: Quantity> Partial<C, A> {
    fn mass(&self) -> Figure {
        self.shipping.terms.amount.of(self.mass)
    }

    fn describe_plan<'a>(&'a self, plan: &'a Plan<C, A>) -> Answer<'a> {
        let (mass, routes) =
            (counted(self.mass(), "unit"), counted(plan.shipments().len(), "route"));
        let headline = format!("the best plan for {mass} uses {routes}.");
        Answer { headline, ..self.shipping.describe_plan(plan) }
    }

    fn describe_shortfall<'a>(&'a self, shortfall: &'a Shortfall) -> Answer<'a> {
        let mut answer = Answer::new(Status::Infeasible, "");
        let columns = 0..self.shipping.problem().demands().len();
        let demand: Figure = columns.map(|column| self.shipping.mass(COLUMNS, column)).sum();
        let most = demand - self.shipping.explain(shortfall, &mut answer);
        if shortfall.columns().is_empty() {
            answer.notes = vec![format!("All demand together is {demand}.")];
        }
        answer.headline =
            format!("at most {} can be shipped, not {}.", counted(most, "unit"), self.mass());
        answer.fact("gap", self.mass() - most);
        self.shipping.mark(shortfall, &mut answer);
        answer
    }
}

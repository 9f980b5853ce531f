//! `assignment --bottleneck`: the pairing whose worst pair is best.

use arcwise_graph_core::transport::{AssignmentError, BottleneckMatching, Sense};
use arcwise_transportation::assignment::assign_bottleneck_with;
use arcwise_verify::transportation::assignment::check_bottleneck;

use super::Pairs;
use crate::commands::prelude::*;
use crate::commands::shared::table::Element;

pub(super) struct Fairest<C: Element>(pub(super) Pairs<C>);

impl<C: Element> Problem for Fairest<C> {
    type Outcome = Result<BottleneckMatching<C>, AssignmentError>;
    without_lp!();

    fn scope(&self) -> Scope<'_> {
        self.0.scope()
    }

    fn solve(&mut self, limits: &Limits) -> Result<(Self::Outcome, &'static str)> {
        Ok((assign_bottleneck_with(&self.0.problem, &self.0.options(limits)), "threshold"))
    }

    fn restore(&self, saved: &Saved<'_>) -> Result<Self::Outcome> {
        self.0.restore_with(saved, || {
            let (routes, crowded) = (self.0.saved_pairs(saved)?, self.0.saved_crowded(saved)?);
            Ok(BottleneckMatching::new(&self.0.problem, &routes, crowded)?)
        })
    }

    fn check(&self, outcome: &Self::Outcome) -> Result<()> {
        Ok(check_bottleneck(&self.0.problem, outcome)?)
    }

    fn describe<'a>(&'a self, outcome: &'a Self::Outcome) -> Result<Answer<'a>> {
        let (pairs, cost) = (&self.0, self.0.terms.cost);
        let matching = match outcome {
            Ok(matching) => matching,
            Err(error) => return pairs.describe_error(error),
        };
        let (worst, label, better) = match pairs.problem.sense() {
            Sense::Minimize => ("dearest as cheap", "Highest cost", "At a lower cost, the"),
            Sense::Maximize => ("lowest score as high", "Lowest score", "At a higher score, the"),
        };
        let pairing = matching.pairing();
        let headline =
            format!("{}, with the {worst} as can be.", pairs.among(pairing.pairs().len()));
        let bottleneck = cost.of(matching.bottleneck().unwrap_or_default());
        let mut answer = Answer::optimal(headline, label, bottleneck);
        answer.fact("total", cost.of(pairing.total_cost()));
        pairs.list_pairs(pairing.routes().collect(), &mut answer);
        pairs.explain(better, matching.crowded(), &mut answer);
        let caption =
            "shaded: paired; marked: too few better partners; corner: cost; grey: forbidden";
        pairs.illustrate(&mut pairing.routes(), Some((matching.crowded(), caption)), &mut answer);
        Ok(answer)
    }
}

//! `assignment --k-best`: the best pairings in order.

use arcwise_graph_core::transport::{AssignmentError, Pairing, Ranking};
use arcwise_transportation::assignment::assign_k_best_with;
use arcwise_verify::transportation::assignment::check_k_best;

use super::Pairs;
use crate::commands::prelude::*;
use crate::commands::shared::table::Element;

/// The library's limit on the pairs of a ranking.
const MOST_PAIRS: usize = 1 << 25;

pub(super) struct Ranked<C: Element> {
    pub(super) pairs: Pairs<C>,
    pub(super) count: usize,
}

impl<C: Element> Problem for Ranked<C> {
    type Outcome = Result<Ranking<C>, AssignmentError>;
    without_lp!();

    fn scope(&self) -> Scope<'_> {
        let (scope, costs) = (self.pairs.scope(), self.pairs.problem.costs());
        let pairs = self.count.saturating_mul(costs.rows().min(costs.columns()));
        Scope { size: scope.size.saturating_add(pairs.min(MOST_PAIRS)), ..scope }
    }

    fn solve(&mut self, limits: &Limits) -> Result<(Self::Outcome, &'static str)> {
        let options = self.pairs.options(limits);
        Ok((assign_k_best_with(&self.pairs.problem, self.count, &options), "murty"))
    }

    fn restore(&self, saved: &Saved<'_>) -> Result<Self::Outcome> {
        self.pairs.restore_with(saved, || {
            let mut pairings = vec![Vec::new(); saved.items("assignments")?.len()];
            let ranks: Vec<usize> = saved.rows("pairs", &|pair| pair.field("rank")?.parse())?;
            for (route, at) in self.pairs.sheet().saved_routes(saved, "pairs")? {
                let unknown = || Failure::rejected(format!("there is no assignment {}", ranks[at]));
                pairings.get_mut(ranks[at].wrapping_sub(1)).ok_or_else(unknown)?.push(route);
            }
            let [rows, columns] = self.pairs.saved_prices(saved)?;
            Ok(Ranking::new(&self.pairs.problem, pairings, rows, columns)?)
        })
    }

    fn check(&self, outcome: &Self::Outcome) -> Result<()> {
        Ok(check_k_best(&self.pairs.problem, self.count, outcome)?)
    }

    fn describe<'a>(&'a self, outcome: &'a Self::Outcome) -> Result<Answer<'a>> {
        let (pairs, sheet, terms) = (&self.pairs, self.pairs.sheet(), &self.pairs.terms);
        let ranking = match outcome {
            Ok(ranking) => ranking,
            Err(error) => return pairs.describe_error(error),
        };
        let (all, best) = (ranking.pairings(), &ranking.pairings()[0]);
        let (found, size) = (counted(all.len(), "assignment"), pairs.among(best.pairs().len()));
        let headline = match all.len() < self.count {
            true => format!("the table allows only {found} of {size}."),
            false => format!("the best {found} of {size}."),
        };
        let mut answer =
            Answer::optimal(headline, "Sum of the totals", terms.cost.of(ranking.sum_of_totals()));
        answer.fact("assignment_count", all.len());

        let ranked = all.iter().zip(1_usize..);
        let routes =
            ranked.clone().flat_map(|(x, rank)| x.routes().map(move |route| (route, rank)));
        let table = sheet
            .route_table(&["rank", "cost"], routes, move |at, rank| row![rank, sheet.cost(at)]);
        let identity = table.identity + 1;
        answer.list("pairs", table.identified_by(identity));
        let total = |pairing: &Pairing<C>| terms.cost.of(pairing.total_cost());
        let row = move |(pairing, rank)| row![rank, total(pairing)];
        answer.list("assignments", Table::new(&["rank", "total"], ranked.clone(), row));
        let mut sorted: Vec<_> = best.routes().collect();
        sorted.sort_unstable();
        let row = move |(pairing, rank): (&Pairing<C>, usize)| {
            let new = pairing.routes().zip(pairing.pairs());
            let new = new.filter(|(route, _)| sorted.binary_search(route).is_err());
            let new = new
                .map(|(_, (a, b))| format!("{}-{}", terms.line(ROWS, a), terms.line(COLUMNS, b)));
            row![rank, total(pairing), (rank > 1).then(|| listed(new))]
        };
        answer.section(
            "Assignments",
            Table::new(&["rank", "total", "pairs not in the best"], ranked, row),
        );
        answer.section("The best", pairs.pair_table(best.routes().collect()));
        pairs.list_prices([ranking.row_prices(), ranking.column_prices()], &mut answer);
        pairs.illustrate(&mut best.routes(), None, &mut answer);
        Ok(answer)
    }
}

//! Assignment as a linear program, whose vertices are whole numbers.

use arcwise_graph_core::Place;
use arcwise_graph_core::transport::{Route, Sense, Side};

use super::problem::{Answer, Problem};
use crate::exact::Scalar;
use crate::lp::{Bounds, Claim, Clock, Program, Rational, Stated, Statement};
use crate::transportation::routes;
use crate::transportation::table::members;

/// What a program asks for.
enum Goal {
    /// The best total, with this many pairs if that is prescribed.
    Total(Option<Rational>),
    MostPairs,
}

impl Problem<'_> {
    pub(super) fn to_lp(&self) -> Stated<Program> {
        let (clock, mut most) = (Clock::unlimited(), None);
        if self.is_partial {
            most = Some(routes::optimum(self.state(Goal::MostPairs, &clock)?.0));
        }
        Ok(self.state(Goal::Total(most), &clock)?.0.finish())
    }

    pub(super) fn check_lp(&self, answer: &Answer, clock: &Clock) -> Stated {
        match answer {
            Answer::Optimal(matching) => {
                let count = matching.pairs.len();
                let prescribed = self.is_partial.then(|| count.into());
                let (lp, routes) = self.state(Goal::Total(prescribed), clock)?;
                let mut used: Vec<Route> = matching.pairs.iter().map(|cell| cell.route).collect();
                used.sort_unstable();
                let uses = |x| used.partition_point(|y| y <= x) - used.partition_point(|y| y < x);
                let values: Vec<Rational> = routes.iter().map(|route| uses(route).into()).collect();
                if self.is_partial {
                    let claim = Claim::reaches(Scalar::of(count), values.clone());
                    self.state(Goal::MostPairs, clock)?.0.verify(claim)?;
                }
                lp.verify(Claim::reaches(matching.total_cost, values))
            }
            Answer::Infeasible(set) => {
                let (rows, by_rows) = (self.table.shape().0, set.side() == Side::Rows);
                let inside = members(self.table, [set.rows(), set.columns()])?.into_iter();
                let sign = |node| if (node < rows) == by_rows { 1 } else { -1 };
                let ray = inside.enumerate().map(|(node, is)| sign(node) * i32::from(is)).collect();
                self.state(Goal::Total(None), clock)?.0.verify(Claim::infeasible(ray))
            }
        }
    }

    fn state<'c>(&self, goal: Goal, clock: &'c Clock) -> Stated<(Statement<'c>, Vec<Route>)> {
        let counts_pairs = matches!(goal, Goal::MostPairs);
        let mut lp = routes::start(if counts_pairs { Sense::Maximize } else { self.sense }, clock);
        let (rows, columns) = self.table.shape();
        let lines = (0..rows).map(|at| (Place::Row(at), rows <= columns));
        for (place, is_shorter) in
            lines.chain((0..columns).map(|at| (Place::Column(at), columns <= rows)))
        {
            let least = (is_shorter && !self.is_partial).then_some(Rational::ONE);
            lp.row(place, Bounds::new(least, Some(Rational::ONE)), [])?;
        }
        let total = match goal {
            Goal::Total(Some(pairs)) => Some(lp.row(Place::Problem, Bounds::exactly(pairs), [])?),
            _ => None,
        };
        let terms = |_, cost| (if counts_pairs { Rational::ONE } else { cost }, None);
        let routes = routes::add_routes(&mut lp, self.table, total, &terms)?;
        Ok((lp, routes))
    }
}

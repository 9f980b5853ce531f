//! The questions of transportation and assignment.

use anyhow::Result;
use arcwise_graph_core::transport::*;
use arcwise_graph_core::{Interval, Limits, SolveError};
use arcwise_transportation::{Algorithm, Options, Solver, Start, assignment, transport_with};
use arcwise_verify::{LpError, Violation, transportation as verify};
use dashu_int::IBig;
use fastrand::Rng;
use serde_json::to_string_pretty;

use crate::case::{Arc, Case, Choice, Sample};
use crate::reference::{Claim, Figures, Flows, big, priority};
use crate::trial::{Question, claim_of, patience, subset};

/// Tails as rows and heads as columns. A dense matrix repeats the arcs' costs to fill its cells.
pub(crate) fn costs<T: Sample>(case: &Case, cost: impl Fn(&Arc) -> T) -> Result<Costs<'static, T>> {
    let count = |end: fn(&Arc) -> usize| case.arcs.iter().map(end).max().map_or(0, |last| last + 1);
    let (rows, columns) = (count(|arc| arc.tail), count(|arc| arc.head));
    let routes = case.arcs.iter().map(|arc| (arc.tail, arc.head, cost(arc)));
    Ok(if case.has(Choice::Dense) {
        let cells: Vec<T> = routes.map(|(.., cost)| cost).cycle().take(rows * columns).collect();
        Costs::dense(rows, columns, cells)?
    } else {
        Costs::sparse(rows, columns, routes)?
    })
}

pub(crate) fn routes<T: Sample>(costs: &Costs<T>) -> Vec<(Route, usize, usize, T)> {
    let from = |row| costs.routes_from(row).map(move |(route, to, cost)| (route, row, to, cost));
    (0..costs.rows()).flat_map(from).collect()
}

fn problem<T: Sample>(case: &Case) -> Result<Transport<'static, T, T>> {
    // A loop through a transshipment point must not gain.
    let has_point = case.has(Choice::Unusual) && !case.has(Choice::Maximize);
    let costs = costs(case, |arc| T::from_seed(if has_point { arc.cost.abs() } else { arc.cost }))?;
    let [mut supplies, _] = case.loads(|arc| T::from_seed(arc.load));
    let [_, mut demands] =
        case.loads(|arc| T::from_seed(if arc.lower.digit > 0 { arc.lower } else { arc.load }));
    supplies.truncate(costs.rows());
    demands.truncate(costs.columns());
    let shortage = match (case.has(Choice::Lenient), case.has(Choice::Variant)) {
        (false, _) => Shortage::Refused,
        (true, false) => Shortage::Minimal,
        (true, true) => Shortage::Priced,
    };
    let mut problem =
        Transport::new(costs, supplies, demands)?.with_sense(case.sense()).with_shortage(shortage);
    for arc in &case.arcs {
        if case.has(Choice::Undirected) {
            problem.set_capacity((arc.tail, arc.head), arc.room.map(T::from_seed))?;
        }
        if case.has(Choice::Lenient) && arc.tail % 2 == 0 {
            problem.set_penalty(arc.head, T::from_seed(arc.cost.abs()))?;
        }
    }
    if let [first, .., last] = case.arcs[..]
        && has_point
    {
        problem.add_transshipment(first.tail, last.head)?;
    }
    Ok(problem)
}

fn best_total<T: Sample>(problem: &Transport<T, T>) -> Claim {
    let (rows, mut routes) = (problem.costs().rows(), routes(problem.costs()));
    let sign = if problem.sense() == Sense::Minimize { 1 } else { -1 };
    routes.retain(|route| problem.capacity(route.0) != Some(T::default()));
    let ends = routes.iter().map(|route| (route.1, route.2)).chain(problem.transshipments());
    let links: Vec<_> = ends.map(|(row, column)| (row, rows + column)).collect();
    let demands = problem.demands().iter().map(|&demand| -demand);
    let masses: Vec<T> = problem.supplies().iter().copied().chain(demands).collect();
    let mut flows = Flows::with_supplies(&masses, &links, &[], true);

    // Each mass has a node of its own, beside that at which the routes end.
    let (root, mut priced) = (flows.add_root(), Vec::new());
    for own in 0..masses.len() {
        let node = flows.add_node(IBig::ZERO);
        let arcs = if own < rows { &[(own, node), (own, root)][..] } else { &[(node, own)] };
        arcs.iter().for_each(|&(tail, head)| flows.add_free_arc(tail, head));
    }
    if problem.shortage() != Shortage::Refused {
        let dummy = flows.add_node(IBig::ZERO);
        let first = if problem.shortage() == Shortage::Minimal { priority() } else { IBig::ZERO };
        flows.add_arc((root, dummy, first), IBig::ZERO, None);
        for (own, penalty) in (rows..).zip(problem.penalties()) {
            priced.push(flows.add_arc((dummy, own, big(penalty)), IBig::ZERO, None));
        }
    }
    for (route, row, column, cost) in routes {
        let step = (root + 1 + row, root + 1 + rows + column, big(cost) * sign);
        priced.push(flows.add_arc(step, IBig::ZERO, problem.capacity(route).map(big)));
    }
    for (row, column) in problem.transshipments() {
        flows.add_free_arc(root + 1 + rows + column, root + 1 + row);
    }
    flows.solve(|amounts| Claim::products([flows.cost(amounts, &priced) * sign]))
}

pub(crate) struct Shipping<T: Sample>(Transport<'static, T, T>);

impl<T: Sample> Question for Shipping<T> {
    type Answer = TransportOutcome<T, T>;

    fn pose(case: &Case) -> Result<Self> {
        problem(case).map(Self)
    }

    fn stored(&self) -> serde_json::Result<String> {
        to_string_pretty(&self.0)
    }

    fn answers(&self) -> impl Iterator<Item = (String, Self::Answer)> {
        let algorithms = Algorithm::ALL.iter().map(|&algorithm| (algorithm, Start::default()));
        let starts = Start::ALL[1..].iter().map(|&start| (Algorithm::default(), start));
        algorithms.chain(starts).map(|method| {
            let options = Options::default()
                .with_algorithm(method.0)
                .with_start(method.1)
                .with_limits(patience());
            (format!("{method:?}"), transport_with(&self.0, &options))
        })
    }

    fn check(&self, answer: &Self::Answer) -> Result<(), Violation> {
        verify::check(&self.0, answer)
    }

    fn check_lp(&self, answer: &Self::Answer) -> Option<Result<(), LpError>> {
        Some(verify::check_lp(&self.0, answer, &Limits::default()))
    }

    fn claim(&self, answer: &Self::Answer) -> Option<Claim> {
        claim_of(answer, |plan| Figures::shown([Some(plan.total_cost())]))
    }

    fn reference(&self) -> Claim {
        best_total(&self.0)
    }

    fn forged(&self, answer: &Self::Answer, rng: &mut Rng) -> Option<Self::Answer> {
        let (costs, plan) = (self.0.costs(), answer.as_ref().ok()?);
        if rng.u8(..3) == 0 {
            let set =
                Shortfall::new(costs, subset(costs.rows(), rng), subset(costs.columns(), rng));
            return set.ok().map(|set| Err(SolveError::Infeasible(set)));
        }
        let mut draft = PlanDraft::default();
        draft.routes = plan.shipments().map(|sent| sent.route).collect();
        [draft.amounts, draft.unused, draft.unmet, draft.passed] =
            [plan.amounts(), plan.unused(), plan.unmet(), plan.passed()].map(Clone::clone);
        [draft.row_prices, draft.column_prices] =
            [plan.row_prices(), plan.column_prices()].map(Clone::clone);
        draft.shortfall = plan.shortfall().cloned();
        Plan::new(&self.0, draft).ok().map(Ok)
    }
}

/// An optimal plan with each route's range of costs.
pub(crate) struct Ranged<T: Sample>(Transport<'static, T, T>);

impl<T: Sample> Question for Ranged<T> {
    type Answer = Result<(Plan<T, T>, Vec<(Route, Option<Interval<T>>)>), TransportError>;

    fn pose(case: &Case) -> Result<Self> {
        problem(case).map(Self)
    }

    fn stored(&self) -> serde_json::Result<String> {
        to_string_pretty(&self.0)
    }

    fn answers(&self) -> impl Iterator<Item = (String, Self::Answer)> {
        let answer = Solver::new(self.0.clone()).solve_with_ranges(&Options::default());
        let answer = answer.map(|(plan, ranges)| {
            let routes = routes(self.0.costs()).into_iter();
            (plan, routes.map(|(route, ..)| (route, ranges.range(&self.0, route))).collect())
        });
        std::iter::once(("solve_with_ranges".into(), answer))
    }

    fn check(&self, answer: &Self::Answer) -> Result<(), Violation> {
        match answer {
            Ok((plan, ranges)) => {
                verify::check_cost_ranges(&self.0, plan, |route| range(ranges, route))
            }
            Err(error) => verify::check(&self.0, &Err(error.clone())),
        }
    }

    fn claim(&self, answer: &Self::Answer) -> Option<Claim> {
        claim_of(answer, |(plan, _)| Figures::shown([Some(plan.total_cost())]))
    }

    fn reference(&self) -> Claim {
        best_total(&self.0)
    }

    /// Solves again at each end of each range. The ends are exact only for integers.
    fn is_borne_out(&self, answer: &Self::Answer) -> bool {
        let (Ok((plan, ranges)), Some(_)) = (answer, T::default().as_integer()) else {
            return true;
        };
        routes(self.0.costs()).into_iter().all(|(route, .., cost)| {
            let sent = plan.shipments().filter(|sent| sent.route == route);
            let amount: IBig = sent.map(|sent| big(sent.amount)).sum();
            let ends = range(ranges, route).into_iter().flat_map(|x| [x.lowest(), x.highest()]);
            ends.flatten().all(|end| {
                let mut problem = self.0.clone();
                let total = big(plan.total_cost()) * big(1) + big(end - cost) * &amount;
                problem.set_cost(route, end).is_ok()
                    && best_total(&problem).agrees_with(&Claim::products([total]))
            })
        })
    }
}

fn range<T: Copy>(ranges: &[(Route, Option<Interval<T>>)], route: Route) -> Option<Interval<T>> {
    ranges.iter().find(|entry| entry.0 == route)?.1
}

pub(crate) struct Pairing<T: Sample>(Assignment<'static, T>);

impl<T: Sample> Question for Pairing<T> {
    type Answer = AssignmentOutcome<T>;

    fn pose(case: &Case) -> Result<Self> {
        let coverage =
            if case.has(Choice::Lenient) { Coverage::Partial } else { Coverage::Complete };
        let problem = Assignment::new(costs(case, |arc| T::from_seed(arc.cost))?);
        Ok(Self(problem.with_sense(case.sense()).with_coverage(coverage)))
    }

    fn stored(&self) -> serde_json::Result<String> {
        to_string_pretty(&self.0)
    }

    fn answers(&self) -> impl Iterator<Item = (String, Self::Answer)> {
        assignment::Algorithm::ALL.iter().map(|&method| {
            let options =
                assignment::Options::default().with_algorithm(method).with_limits(patience());
            (format!("{method:?}"), assignment::assign_with(&self.0, &options))
        })
    }

    fn check(&self, answer: &Self::Answer) -> Result<(), Violation> {
        verify::assignment::check(&self.0, answer)
    }

    fn check_lp(&self, answer: &Self::Answer) -> Option<Result<(), LpError>> {
        Some(verify::assignment::check_lp(&self.0, answer, &Limits::default()))
    }

    fn claim(&self, answer: &Self::Answer) -> Option<Claim> {
        claim_of(answer, |matching| Figures::shown([Some(matching.total_cost())]))
    }

    /// Tries every set of columns, a row at a time.
    fn reference(&self) -> Claim {
        let costs = self.0.costs();
        let sign = if self.0.sense() == Sense::Minimize { 1 } else { -1 };
        let mut best = std::collections::BTreeMap::from([(0_u32, IBig::ZERO)]);
        for row in 0..costs.rows() {
            for (set, total) in best.clone() {
                for (_, column, cost) in costs.routes_from(row).filter(|x| set >> x.1 & 1 == 0) {
                    let offer: IBig = &total + big(cost) * sign;
                    let known = best.entry(set | 1 << column).or_insert(offer.clone());
                    *known = offer.min(known.clone());
                }
            }
        }
        let matchings = best.into_iter().map(|(set, total)| (set.count_ones() as usize, -total));
        let (pairs, gain) = matchings.max().unwrap_or_default();
        let is_short = pairs < costs.rows().min(costs.columns());
        match is_short && self.0.coverage() == Coverage::Complete {
            true => Claim::Infeasible,
            false => Claim::sums([Some(-gain * sign)]),
        }
    }

    fn forged(&self, answer: &Self::Answer, rng: &mut Rng) -> Option<Self::Answer> {
        let (problem, costs, found) = (&self.0, self.0.costs(), answer.as_ref().ok()?);
        let set = CrowdedSet::new(problem, subset(costs.rows(), rng), subset(costs.columns(), rng));
        if rng.u8(..3) == 0 {
            return Some(Err(SolveError::Infeasible(set.ok()?)));
        }
        let routes: Vec<_> = found.routes().skip(usize::from(rng.u8(..3) == 0)).collect();
        let [rows, columns] = [found.row_prices(), found.column_prices()].map(Clone::clone);
        let crowded = found.crowded().cloned().or(set.ok())?;
        Some(Ok(Matching::new(problem, &routes, rows, columns).ok()?.with_crowded(crowded)))
    }
}

//! Checks the k best assignments.
//!
//! The prices bound every matching by the best total plus the reduced costs of its cells, so only
//! cells within the gap to the last total matter. A matching that is not listed agrees with some
//! that are up to a member, and then leaves them all. It differs from the best of those by cycles, of
//! which none may gain, and the one through that member must take it to the last total or beyond.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, HashMap, HashSet, VecDeque};

use arcwise_graph_core::transport::{Assignment, AssignmentError, Ranking, Route, Sense};
use arcwise_graph_core::{Number, Place};

use super::problem::{Optimum, Problem};
use crate::exact::{Exact, Scalar};
use crate::list::MARGIN;
use crate::search::Lists;
use crate::transportation::table::{Cell, Prices, for_each_cell, signed};
use crate::violation::{Condition, Verdict, Violation, fault, require_total};

/// Confirms the `count` best matchings of the whole shorter side in order, all of them if there are
/// fewer, or that there is none.
///
/// It takes two passes over the table. Then, for each matching that is better than the last, it
/// searches among the cells whose reduced costs are below the gap between the first and the last.
///
/// # Errors
/// The first condition that fails, with the row, column or cell at fault.
pub fn check_k_best<C: Number>(
    problem: &Assignment<'_, C>,
    count: usize,
    outcome: &Result<Ranking<C>, AssignmentError>,
) -> Result<(), Violation> {
    let problem = Problem::new(problem);
    let Some(ranking) = problem.solved(outcome)? else { return Ok(()) };
    let listed = ranking.pairings().iter().map(|pairing| problem.complete(pairing));
    let listed = listed.collect::<Verdict<Vec<_>>>()?;
    let sum = listed.iter().map(|(_, total)| total.clone()).sum();
    require_total(Scalar::of(ranking.sum_of_totals()), &sum, 0, "the totals add up to")?;
    let prices = [ranking.row_prices(), ranking.column_prices()];
    let prices = Prices::new(problem.table, problem.sense, prices)?;
    match ranking.pairings().first().filter(|_| listed.len() <= count) {
        Some(first) => {
            let (pairs, total_cost) = (listed[0].0.clone(), Scalar::of(first.total_cost()));
            problem.ranking(&Optimum { pairs, prices, crowded: None, total_cost }, listed, count)
        }
        None if listed.len() == count => Ok(()),
        None => fault(Place::Problem, Condition::Shape, "the list is empty, or too long"),
    }
}

/// A cell that matters, from a member of the shorter side to a partner.
#[derive(Clone, Default)]
struct Choice {
    partner: usize,
    reduced_cost: Exact,
}

/// A move of one partner's member to another. The last node is a hub that stands for being free.
#[derive(Clone, Default)]
struct Step {
    to: usize,
    choice: Option<usize>,
    length: Exact,
}

struct Core {
    choices: Vec<Choice>,
    of_member: Lists<usize>,
    /// What it adds to leave each partner free.
    vacancies: Vec<Exact>,
    place: fn(usize) -> Place,
}

impl Problem<'_> {
    fn ranking(&self, best: &Optimum, listed: Vec<(Vec<Cell>, Exact)>, count: usize) -> Verdict {
        self.best_of_size(best, self.shorter_side())?;
        let (rows, columns) = self.table.shape();
        let ends = |cell: &Cell| {
            if rows <= columns { (cell.row, cell.column) } else { (cell.column, cell.row) }
        };
        let (mut matchings, totals): (Vec<Vec<Route>>, Vec<Exact>) = (listed.into_iter())
            .map(|(mut cells, total)| {
                cells.sort_unstable_by_key(ends);
                (cells.iter().map(|cell| cell.route).collect(), signed(self.sense, total))
            })
            .unzip();
        if !totals.is_sorted() || HashSet::<&Vec<_>>::from_iter(&matchings).len() < totals.len() {
            let detail = "the list is out of order, or has an assignment twice";
            return fault(Place::Problem, Condition::Structure, detail);
        }
        let last = totals.last().filter(|_| totals.len() == count);
        matchings.truncate(totals.partition_point(|total| last.is_none_or(|last| total < last)));
        if matchings.is_empty() {
            return Ok(());
        }
        let cells = self.cells_within(&best.prices, last.map(|last| last.clone() - &totals[0]))?;
        let (prices, place): (_, fn(_) -> _) = match rows <= columns {
            true => (&best.prices.columns, Place::Row),
            false => (&best.prices.rows, Place::Column),
        };
        let highest = prices.iter().map(|price| price.exact()).max().unwrap_or_default();
        let members = cells.iter().enumerate().map(|(at, (cell, _))| (ends(cell).0, at));
        let choice = |(cell, cost): &(Cell, Exact)| Choice {
            partner: ends(cell).1,
            reduced_cost: cost.clone(),
        };
        let core = Core {
            choices: cells.iter().map(choice).collect(),
            of_member: Lists::new(self.shorter_side(), members),
            vacancies: prices.iter().map(|price| highest.clone() - &price.exact()).collect(),
            place,
        };
        // Each is there, since no reduced cost is negative and these matchings are within the gap.
        let numbers: HashMap<_, _> = cells.iter().map(|(cell, _)| cell.route).zip(0..).collect();
        let numbered = |routes: &Vec<Route>| routes.iter().map(|route| numbers[route]).collect();
        let matchings: Vec<Vec<usize>> = matchings.iter().map(numbered).collect();

        // Each group holds, in order, the matchings that agree on the members before its own.
        let mut groups = vec![(0, Vec::from_iter(0..matchings.len()))];
        while let Some((first, mut group)) = groups.pop() {
            let (held, slack) = (&matchings[group[0]], last.map(|x| x.clone() - &totals[group[0]]));
            let mut changes = Changes::new(&core, held, first, slack)?;
            for (member, &own) in held.iter().enumerate().skip(first) {
                let mut branches = BTreeMap::<usize, Vec<usize>>::new();
                for other in group.extract_if(.., |other| matchings[*other][member] != own) {
                    branches.entry(matchings[other][member]).or_default().push(other);
                }
                if changes.has_cycle(core.choices[own].partner, &|x| branches.contains_key(&x)) {
                    return core.missing(member);
                }
                changes.remove(vec![core.choices[own].partner]);
                groups.extend(branches.into_values().map(|branch| (member + 1, branch)));
            }
        }
        Ok(())
    }

    /// The cells whose reduced costs are below `gap`, with those.
    fn cells_within(&self, prices: &Prices, gap: Option<Exact>) -> Verdict<Vec<(Cell, Exact)>> {
        let parts = gap.as_ref().and_then(Exact::expansion);
        let float_gap = parts.map_or(f64::INFINITY, |parts| parts.iter().map(|x| x.abs()).sum());
        let (sign, mut cells) =
            (if self.sense == Sense::Maximize { -1.0 } else { 1.0 }, Vec::new());
        for_each_cell(self.table, 0..prices.rows.len(), |cell| {
            let (row, column) = (prices.rows.at(cell.row), prices.columns.at(cell.column));
            let terms = [sign * cell.nearest_cost(), -row.float, -column.float, -float_gap];
            let is_beyond = terms.iter().sum::<f64>()
                > MARGIN * terms.iter().map(|x| x.abs()).sum::<f64>() + f64::MIN_POSITIVE;
            if !is_beyond {
                let reduced = prices.reduced_cost(cell)?;
                cells.extend(
                    gap.as_ref().is_none_or(|gap| reduced < *gap).then_some((cell, reduced)),
                );
            }
            Verdict::Ok(())
        })?;
        Ok(cells)
    }
}

impl Core {
    fn missing<T>(&self, member: usize) -> Verdict<T> {
        let detail = "the list lacks an assignment that it should have, with another partner here";
        fault((self.place)(member), Condition::Optimality, detail)
    }

    /// All steps from a matching that keep the members before `first` where they are.
    fn steps(&self, held: &[usize], first: usize) -> Vec<(usize, Step)> {
        let (hub, mut steps) = (self.vacancies.len(), Vec::new());
        let mut holders = vec![None; hub];
        held.iter().zip(0..).for_each(|(&own, at)| holders[self.choices[own].partner] = Some(at));
        for (from, (holder, vacancy)) in holders.iter().zip(&self.vacancies).enumerate() {
            match *holder {
                None => {
                    steps.push((from, Step { to: hub, choice: None, length: -vacancy.clone() }))
                }
                Some(member) if member >= first => {
                    if held.len() < hub {
                        steps.push((hub, Step { to: from, choice: None, length: vacancy.clone() }));
                    }
                    let own = &self.choices[held[member]].reduced_cost;
                    for &at in self.of_member.of(member).iter().filter(|&&at| at != held[member]) {
                        let Choice { partner, reduced_cost } = self.choices[at].clone();
                        let length = reduced_cost - own;
                        steps.push((from, Step { to: partner, choice: Some(at), length }));
                    }
                }
                Some(_) => {}
            }
        }
        steps
    }
}

/// The steps from one matching that could be on a cycle shorter than `slack`. None is negative.
struct Changes {
    steps: Lists<Step>,
    tails: Lists<usize>,
    /// The steps out of each node and into it, while it may be on such a cycle.
    degrees: Vec<Option<[usize; 2]>>,
    slack: Option<Exact>,
}

impl Changes {
    /// Finds potentials by Bellman and Ford's method, unless some cycle gains.
    fn new(core: &Core, held: &[usize], first: usize, slack: Option<Exact>) -> Verdict<Self> {
        let (nodes, mut all) = (core.vacancies.len() + 1, core.steps(held, first));
        let leaving = Lists::new(nodes, all.iter().enumerate().map(|(at, step)| (step.0, at)));
        let (mut potentials, mut hops) = (vec![Exact::ZERO; nodes], vec![0; nodes]);
        let (mut queue, mut is_queued) = (VecDeque::from_iter(0..nodes), vec![true; nodes]);
        while let Some(node) = queue.pop_front() {
            is_queued[node] = false;
            for Step { to, length, .. } in leaving.of(node).iter().map(|&at| &all[at].1) {
                let through = potentials[node].clone() + length;
                if through < potentials[*to] {
                    (potentials[*to], hops[*to]) = (through, hops[node] + 1);
                    if hops[*to] >= nodes {
                        let detail = "the list lacks an assignment that is better than one it has";
                        return fault(Place::Problem, Condition::Optimality, detail);
                    }
                    queue.extend((!std::mem::replace(&mut is_queued[*to], true)).then_some(*to));
                }
            }
        }
        all.retain_mut(|(from, step)| {
            step.length += &(potentials[*from].clone() - &potentials[step.to]);
            slack.as_ref().is_none_or(|slack| step.length < *slack)
        });
        let tails = Lists::new(nodes, all.iter().map(|(from, step)| (step.to, *from)));
        let steps = Lists::new(nodes, all.iter().cloned());
        let degrees = |node| [steps.of(node).len(), tails.of(node).len()];
        let dead_ends = (0..nodes).filter(|&node| degrees(node).contains(&0)).collect();
        let degrees = (0..nodes).map(|node| Some(degrees(node))).collect();
        let mut changes = Self { steps, tails, degrees, slack };
        changes.remove(dead_ends);
        Ok(changes)
    }

    /// Takes out some nodes, and then all that are left with no step in or no step out.
    fn remove(&mut self, mut nodes: Vec<usize>) {
        while let Some(node) = nodes.pop() {
            if self.degrees[node].take().is_some() {
                let heads = self.steps.of(node).iter().map(|step| (step.to, 1));
                for (other, way) in heads.chain(self.tails.of(node).iter().map(|&tail| (tail, 0))) {
                    if let Some(degrees) = &mut self.degrees[other] {
                        degrees[way] -= 1;
                        nodes.extend((degrees[way] == 0).then_some(other));
                    }
                }
            }
        }
    }

    /// Whether a cycle through `start` is shorter than the slack, and makes no banned choice.
    fn has_cycle(&self, start: usize, is_banned: &dyn Fn(usize) -> bool) -> bool {
        if self.degrees[start].is_none() {
            return false;
        }
        let mut heap = BinaryHeap::from([Reverse((Exact::ZERO, start))]);
        let mut settled = vec![false; self.degrees.len()];
        while let Some(Reverse((distance, node))) = heap.pop() {
            if std::mem::replace(&mut settled[node], true) {
                continue;
            }
            for Step { to, choice, length } in self.steps.of(node) {
                let further = distance.clone() + length;
                let is_short = self.slack.as_ref().is_none_or(|slack| further < *slack);
                if is_short && self.degrees[*to].is_some() && !choice.is_some_and(is_banned) {
                    if *to == start {
                        return true;
                    }
                    heap.push(Reverse((further, *to)));
                }
            }
        }
        false
    }
}

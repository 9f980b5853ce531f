//! Chooses the word and the method for an assignment, and reads the answer.

use std::iter::repeat_n;

use arcwise_graph_core::machinery::{Exact, Values, Watch, Word};
use arcwise_graph_core::transport::{AssignmentError, Coverage, Route};
use arcwise_graph_core::{Statistics, Stopped};

use super::small::SmallAssignment;
use crate::methods::assignment::augmenting_paths::Search;
use crate::methods::assignment::refinement::refine;
use crate::methods::assignment::{Instance, PartialAssignment, auction};
use crate::methods::starts::multiscale::estimate_prices;
use crate::methods::table::{Gated, Slot, Table};
use crate::options::assignment::Algorithm;

/// Below this many rows an auction saves nothing.
const FEWEST_BIDDERS: usize = 64;
/// The most dummy rows for a sparse table, each of which is as long as all columns.
const MOST_SPARSE_DUMMIES: usize = 64;

/// A matching without its type, in the caller's orientation. Only `crowded` has meaning if the
/// problem is infeasible.
pub(crate) struct Answer {
    pub(crate) routes: Vec<Route>,
    pub(crate) prices: [Values; 2],
    pub(crate) crowded: Option<[Vec<usize>; 2]>,
}

#[derive(Clone, Debug, Default)]
struct Workspace<W> {
    state: PartialAssignment<W>,
    search: Search<W>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Memory {
    pub(crate) small: SmallAssignment,
    narrow: Workspace<i64>,
    wide: Workspace<i128>,
    pub(crate) statistics: Option<Statistics<Algorithm>>,
}

struct Run<'a> {
    /// With no more rows than columns.
    table: &'a Table<'a>,
    is_transposed: bool,
    coverage: Coverage,
    requested: Algorithm,
    used: Algorithm,
}

/// How a series of searches ended.
#[derive(PartialEq)]
enum Ended {
    Matched,
    Crowded,
    /// They took more work than an auction would.
    Slow,
}

pub(crate) fn solve(
    mut table: Table<'_>,
    coverage: Coverage,
    requested: Algorithm,
    memory: &mut Memory,
    watch: &mut Watch<'_>,
) -> Result<Answer, AssignmentError> {
    let solve = |given: &Table<'_>| {
        let is_transposed = given.is_better_transposed();
        let transposed = is_transposed.then(|| given.transpose());
        let (table, used) = (transposed.as_ref().unwrap_or(given), Algorithm::AugmentingPaths);
        let mut run = Run { table, is_transposed, coverage, requested, used };
        let mut gated = (requested != Algorithm::Auction).then(|| table.gated()).flatten();
        // Most doubles fit `i128`, where refinement would read the whole table a second time.
        let is_narrow = table.seems_exact_in(Instance::<i64>::new(table).scale);
        let answer = loop {
            let found = match is_narrow {
                true => run.solve(&mut memory.narrow, gated.take(), watch),
                false => run.solve(&mut memory.wide, gated.take(), watch),
            };
            if let Some(answer) = found.transpose() {
                break answer;
            }
        };
        memory.statistics = Some(watch.statistics(run.used, 0));
        answer
    };
    table.solve_around_outliers(true, |x: &Answer| &x.routes, solve)
}

impl Run<'_> {
    /// `None` if the table must be solved without its gate after all.
    fn solve<W: Word>(
        &mut self,
        workspace: &mut Workspace<W>,
        gated: Option<Gated<'_>>,
        watch: &mut Watch<'_>,
    ) -> Result<Option<Answer>, AssignmentError> {
        let table = gated.as_ref().map_or(self.table, |gated| &gated.table);
        let coarse = gated.as_ref().and_then(|gated| gated.coarse.as_ref());
        let instance = &Instance::<W>::new(coarse.unwrap_or(table));
        let format = instance.scale.format;
        let gate = gated.as_ref().map(|gated| W::from_i128(gated.cost.floor(format.exponent())));
        let ended = self.match_all(workspace, instance, gate, coarse.is_some(), watch)?;
        let Workspace { state, search, .. } = workspace;
        if ended == Ended::Slow {
            return Ok(None);
        } else if ended == Ended::Crowded {
            let crowded = [&search.rows[..], search.columns()].map(sorted);
            let prices = [0, 0].map(|_| Values::new(table.kind));
            return Ok(Some(self.answer(&[], prices, Some(crowded))));
        }
        let held = state.held[..table.rows].iter().zip(0..);
        let mut matched: Vec<_> =
            held.map(|(held, row)| held.map(|held| Slot { row, place: held.place })).collect();
        let (words, crowded) = prices(state, instance, gate, watch)?;

        let holds = |&slot: &Slot| table.given(slot).is_none_or(|cost| format.holds(cost));
        let holds_gate =
            gated.as_ref().zip(gate).is_none_or(|(gated, word)| format.exact(word) == gated.cost);
        let is_exact =
            instance.scale.holds_all() || (holds_gate && matched.iter().flatten().all(holds));
        let prices = if is_exact && coarse.is_none() {
            words.map(|side| {
                format.values(side.into_iter().map(|x| if table.negate { -x } else { x }).collect())
            })
        } else {
            watch.enter("refining");
            // Rounding takes less than a unit off each cost on the path that made the last pair.
            let dearest = crowded.as_ref().and(words[0].iter().max());
            let enough =
                dearest.map(|&price| format.exact(price + W::from_i128(table.rows as i128 + 1)));
            let unmatched_cost = gated.as_ref().map(|gated| gated.cost.clone()).or(enough);
            let mut start = words[1].iter().map(|&price| format.exact(-price));
            let prices =
                refine(table, instance.scale, &mut matched, &mut start, unmatched_cost, watch)?;
            prices.map(|side| {
                Exact::values(
                    table.kind,
                    &Vec::from_iter(side.into_iter().map(|x| table.signed(x))),
                )
            })
        };
        if gated.is_some() && !self.table.pair_leftovers(&mut matched) {
            return Ok(None);
        }
        let [rows, columns] = prices.map(|side| side.map_err(|past| past.about("a price")));
        Ok(Some(self.answer(&matched, [rows?, columns?], crowded)))
    }

    fn answer(
        &self,
        matched: &[Option<Slot>],
        mut prices: [Values; 2],
        mut crowded: Option<[Vec<usize>; 2]>,
    ) -> Answer {
        let mut routes = Vec::with_capacity(matched.len());
        routes.extend(matched.iter().flatten().map(|&slot| self.table.route(slot)));
        if self.is_transposed {
            routes.sort_unstable_by_key(|&route| self.table.column(self.table.slot(route)));
            prices.reverse();
            crowded.iter_mut().for_each(|crowded| crowded.reverse());
        }
        Answer { routes, prices, crowded }
    }

    /// Behind a gate no auction runs. One may follow without it, unless `keeps_gate`.
    fn match_all<W: Word>(
        &mut self,
        workspace: &mut Workspace<W>,
        instance: &Instance<'_, W>,
        gate: Option<W>,
        keeps_gate: bool,
        watch: &mut Watch<'_>,
    ) -> Result<Ended, Stopped> {
        let Table { rows, columns, .. } = *self.table;
        let unmatched_cost =
            gate.or((self.coverage == Coverage::Partial).then_some(instance.prohibitive));
        let most_dummies = if self.table.listed().is_some() { MOST_SPARSE_DUMMIES } else { rows };
        let may_bid = columns - rows <= most_dummies
            && match self.requested {
                Algorithm::Auto => rows >= FEWEST_BIDDERS && !keeps_gate,
                requested => requested == Algorithm::Auction,
            };
        watch.enter("finding augmenting paths");
        workspace.state.open(instance, repeat_n(W::ZERO, columns), watch)?;
        if !may_bid || self.requested == Algorithm::Auto {
            // An auction must read long rows again and again, so there it takes longer to pay, and
            // longer still among the ties at a gate.
            let visits = rows * if instance.has_short_rows() { 2 } else { 128 };
            let budget =
                may_bid.then_some([if gate.is_some() { 16 * rows } else { rows / 8 }, visits]);
            let ended = workspace.augment_all(instance, unmatched_cost, budget, watch)?;
            if ended != Ended::Slow || gate.is_some() {
                return Ok(ended);
            }
        }
        if let Some(estimates) = estimate_prices(self.table, watch)? {
            workspace.state.open(instance, starting_prices(instance, &estimates), watch)?;
        }
        watch.enter("bidding");
        workspace.state.pad(instance);
        let is_complete = auction::run(&mut workspace.state, instance, watch)?;
        watch.enter("finding augmenting paths");
        if is_complete {
            self.used = Algorithm::Auction;
            auction::keep_exact_matches(&mut workspace.state);
            return workspace.augment_all(instance, None, None, watch);
        }
        workspace.state.open(instance, repeat_n(W::ZERO, columns), watch)?;
        workspace.augment_all(instance, unmatched_cost, None, watch)
    }
}

fn sorted(lines: &[u32]) -> Vec<usize> {
    let mut lines: Vec<usize> = lines.iter().map(|&line| line as usize).collect();
    lines.sort_unstable();
    lines
}

impl<W: Word> Workspace<W> {
    /// `budget` is for the rows that are read again, and for those that searches visit.
    fn augment_all(
        &mut self,
        instance: &Instance<'_, W>,
        unmatched_cost: Option<W>,
        budget: Option<[usize; 2]>,
        watch: &mut Watch<'_>,
    ) -> Result<Ended, Stopped> {
        let Self { state, search, .. } = self;
        let rows = state.held.len();
        search.reset(instance.table.columns);
        for row in 0..rows {
            if state.held[row].is_none()
                && !search.augment(state, instance, row, unmatched_cost, watch)?
            {
                return Ok(Ended::Crowded);
            }
            let is_spent =
                |[rereads, visits]: [usize; 2]| state.rereads > rereads || search.visits > visits;
            if budget.is_some_and(is_spent) && row + 8 < rows {
                return Ok(Ended::Slow);
            }
        }
        Ok(Ended::Matched)
    }
}

/// Prices to start from, given estimates of the answer's: 0 for as many columns as will stay free.
fn starting_prices<W: Word>(
    instance: &Instance<'_, W>,
    estimates: &[f64],
) -> impl Iterator<Item = W> {
    let Instance { table, scale, prohibitive, .. } = *instance;
    let mut known: Vec<f64> = estimates.iter().copied().filter(|x| x.is_finite()).collect();
    known.sort_unstable_by(f64::total_cmp);
    let highest = known.iter().take(table.rows).next_back().copied().unwrap_or(0.0);
    let most = scale.float(prohibitive >> 4);
    let price = move |estimate: &f64| scale.exact((highest - estimate).clamp(0.0, most));
    estimates
        .iter()
        .map(move |estimate| W::from_i128(price(estimate).floor(scale.format.exponent())))
}

type Priced<W> = ([Vec<W>; 2], Option<[Vec<usize>; 2]>);

/// The prices of the rows and the columns; and the crowded ones, if any row is unmatched.
fn prices<W: Word>(
    state: &PartialAssignment<W>,
    instance: &Instance<'_, W>,
    gate: Option<W>,
    watch: &mut Watch<'_>,
) -> Result<Priced<W>, Stopped> {
    let (table, prohibitive) = (instance.table, instance.prohibitive);
    let held = &state.held[..table.rows];
    let base = state.prices.exact.iter().copied().min().unwrap_or_default();
    let value = |held: &Option<_>| {
        held.map_or(gate.unwrap_or(prohibitive), |x| state.prices.value(&x) - base)
    };
    let mut rows: Vec<W> = held.iter().map(value).collect();
    let mut columns: Vec<W> = state.prices.exact.iter().map(|&price| base - price).collect();
    if gate.is_some() || held.iter().all(Option::is_some) {
        return Ok(([rows, columns], None));
    }

    // The crowded members are those whose prices hold the cost of staying unmatched. Take out as
    // much of it as leaves the proof intact.
    let is_crowded = |price: W| price.max(-price) > prohibitive >> 1;
    let crowded = [&rows, &columns]
        .map(|side| (0..side.len()).filter(|&at| is_crowded(side[at])).collect::<Vec<_>>());
    let mut fall = crowded[1].iter().map(|&column| -columns[column]).fold(prohibitive, W::min);
    for (row, &price) in rows.iter().enumerate().filter(|&(_, &price)| !is_crowded(price)) {
        fall = fall.min(prohibitive - price);
        for slot in table.slots(row).filter(|&slot| is_crowded(columns[table.column(slot)])) {
            if let Some(cost) = table.cost::<W>(slot, instance.scale) {
                fall = fall.min(cost - price - columns[table.column(slot)]);
            }
        }
        watch.tick(table.width(row))?;
    }
    crowded[0].iter().for_each(|&row| rows[row] -= fall);
    crowded[1].iter().for_each(|&column| columns[column] += fall);
    Ok(([rows, columns], Some(crowded)))
}

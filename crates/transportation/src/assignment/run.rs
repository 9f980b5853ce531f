//! Chooses the lane and the method, and reads the answer off the market.

use std::iter::repeat_n;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::{Big, Kind, Values, Watch};
use arcwise_graph_core::transport::{AssignmentError, Coverage, Route};

use super::market::{Instance, LISTED, Market};
use super::paths::Search;
use super::{Algorithm, auction};
use crate::simplex::estimate_prices;
use crate::table::{Slot, Table};
use crate::unit::ApproxWord;

/// Below this many rows an auction saves nothing.
const FEWEST_BIDDERS: usize = 64;
/// The most dummy rows for a sparse table, each of which is as long as all columns.
const MOST_SPARSE_DUMMIES: usize = 64;

/// A matching without its type, in the caller's orientation. Only `crowded` has meaning if the
/// problem is infeasible.
pub(super) struct Answer {
    pub(super) routes: Vec<Route>,
    pub(super) prices: [Values; 2],
    pub(super) crowded: Option<[Vec<usize>; 2]>,
}

#[derive(Clone, Debug, Default)]
struct State<L> {
    market: Market<L>,
    search: Search<L>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Memory {
    narrow: State<i64>,
    wide: State<i128>,
    pub(super) algorithm: Option<Algorithm>,
}

struct Run<'a> {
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

pub(super) fn solve(
    mut table: Table<'_>,
    coverage: Coverage,
    requested: Algorithm,
    memory: &mut Memory,
    watch: &mut Watch<'_>,
) -> Result<Answer, AssignmentError> {
    table.find_outliers();
    let is_transposed = table.rows > table.columns;
    let mut table = if is_transposed { table.transpose() } else { table };
    let mut solve_as_read = |table: &Table<'_>| {
        let used = Algorithm::AugmentingPaths;
        let mut run = Run { table, is_transposed, coverage, requested, used };
        let mut answer = run.in_lane(&mut memory.narrow, watch)?;
        if answer.is_none() {
            answer = run.in_lane(&mut memory.wide, watch)?;
        }
        if answer.is_none() {
            answer = run.in_lane(&mut State::<Big>::default(), watch)?;
        }
        memory.algorithm = Some(run.used);
        Ok(answer.expect("the widest lane rounds nothing"))
    };
    if table.cap_outliers() {
        let answer = solve_as_read(&table);
        if !table.lift_cap_for(answer.as_ref().map(|answer| &answer.routes[..])) {
            return answer;
        }
    }
    solve_as_read(&table)
}

impl Run<'_> {
    /// The answer, or `None` if the lane is too narrow for it.
    fn in_lane<L: ApproxWord>(
        &mut self,
        state: &mut State<L>,
        watch: &mut Watch<'_>,
    ) -> Result<Option<Answer>, AssignmentError> {
        let (table, instance) = (self.table, &Instance::<L>::new(self.table));
        let holds = |slot| table.given(slot).is_none_or(|cost| instance.unit.holds(cost));
        // A sample of the costs tells, nearly always, whether a lane is worth trying.
        let sample = (0..table.rows.min(16)).flat_map(|row| table.slots(row).take(16));
        let is_worth_trying = match table.kind {
            Kind::Int => instance.unit.holds_all(),
            Kind::Float => L::MAGNITUDE_BITS > 63 || sample.into_iter().all(holds),
        };
        if !is_worth_trying {
            return Ok(None);
        }
        let ended = self.match_all(state, instance, watch)?;
        let State { market, search } = state;
        if ended == Ended::Crowded {
            let crowded = [&search.rows[..], search.columns()].map(|lines| {
                let mut lines: Vec<usize> = lines.iter().map(|&line| line as usize).collect();
                lines.sort_unstable();
                lines
            });
            let (prices, crowded) = ([0, 0].map(|_| Values::new(table.kind)), self.orient(crowded));
            return Ok(Some(Answer { routes: Vec::new(), prices, crowded: Some(crowded) }));
        }
        let held = market.held[..table.rows].iter().enumerate();
        let mut slots: Vec<Slot> =
            held.filter_map(|(row, held)| Some(Slot::new(row, (*held)?.place as usize))).collect();
        if !slots.iter().copied().all(holds) {
            return Ok(None);
        }
        if self.is_transposed {
            slots.sort_unstable_by_key(|&slot| table.column(slot));
        }
        let (prices, crowded) = prices(market, instance, watch)?;
        let [row_prices, column_prices] = self.orient(prices).map(|prices| {
            let signed = prices.into_iter().map(|x| if table.negate { -x } else { x });
            instance.unit.values(signed.collect()).map_err(|past| past.about("a price"))
        });
        Ok(Some(Answer {
            routes: slots.into_iter().map(|slot| table.route(slot)).collect(),
            prices: [row_prices?, column_prices?],
            crowded: crowded.map(|crowded| self.orient(crowded)),
        }))
    }

    fn orient<T>(&self, [rows, columns]: [T; 2]) -> [T; 2] {
        if self.is_transposed { [columns, rows] } else { [rows, columns] }
    }

    fn match_all<L: ApproxWord>(
        &mut self,
        state: &mut State<L>,
        instance: &Instance<'_, L>,
        watch: &mut Watch<'_>,
    ) -> Result<Ended, Stopped> {
        let Table { rows, columns, .. } = *self.table;
        let resigning = (self.coverage == Coverage::Partial).then_some(instance.prohibitive);
        let most_dummies = if self.table.listed().is_some() { MOST_SPARSE_DUMMIES } else { rows };
        let may_bid = columns - rows <= most_dummies
            && match self.requested {
                Algorithm::Auto => rows >= FEWEST_BIDDERS,
                requested => requested == Algorithm::Auction,
            };
        watch.enter("finding augmenting paths");
        state.market.open(instance, repeat_n(L::ZERO, columns), watch)?;
        if !may_bid || self.requested == Algorithm::Auto {
            let ended = state.augment_all(instance, resigning, may_bid, watch)?;
            if ended != Ended::Slow {
                return Ok(ended);
            }
        }
        if let Some(estimates) = estimate_prices(self.table, watch)? {
            state.market.open(instance, opening_prices(instance, &estimates), watch)?;
        }
        watch.enter("bidding");
        state.market.pad(instance);
        let is_complete = auction::run(&mut state.market, instance, watch)?;
        watch.enter("finding augmenting paths");
        if is_complete {
            self.used = Algorithm::Auction;
            auction::keep_exact_matches(&mut state.market);
            return state.augment_all(instance, None, false, watch);
        }
        state.market.open(instance, repeat_n(L::ZERO, columns), watch)?;
        state.augment_all(instance, resigning, false, watch)
    }
}

impl<L: ApproxWord> State<L> {
    fn augment_all(
        &mut self,
        instance: &Instance<'_, L>,
        resigning: Option<L>,
        may_give_up: bool,
        watch: &mut Watch<'_>,
    ) -> Result<Ended, Stopped> {
        let Self { market, search } = self;
        let rows = market.held.len();
        search.reset(instance.table.columns);
        // An auction must read long rows again and again, so there it takes longer to pay.
        let has_short_rows = instance.table.size() <= 4 * LISTED * rows;
        let (most_rereads, most_visits) = (rows / 8, rows * if has_short_rows { 8 } else { 128 });
        for row in 0..rows {
            if market.held[row].is_none()
                && !search.augment(market, instance, row, resigning, watch)?
            {
                return Ok(Ended::Crowded);
            }
            let is_slow = market.rereads > most_rereads || search.visits > most_visits;
            if may_give_up && is_slow && row + 8 < rows {
                return Ok(Ended::Slow);
            }
        }
        Ok(Ended::Matched)
    }
}

/// The market's prices from estimates of the answer's: 0 for as many columns as will stay free.
fn opening_prices<L: ApproxWord>(
    instance: &Instance<'_, L>,
    estimates: &[f64],
) -> impl Iterator<Item = L> {
    let Instance { table, gauge, prohibitive, .. } = *instance;
    let mut known: Vec<f64> = estimates.iter().copied().filter(|x| x.is_finite()).collect();
    known.sort_unstable_by(f64::total_cmp);
    let highest = known.iter().take(table.rows).next_back().copied().unwrap_or(0.0);
    let most = gauge.float(prohibitive >> 4);
    estimates.iter().map(move |estimate| gauge.lane((highest - estimate).clamp(0.0, most)))
}

type Priced<L> = ([Vec<L>; 2], Option<[Vec<usize>; 2]>);

/// The prices of the rows and the columns; and the crowded ones, if any row has resigned.
fn prices<L: ApproxWord>(
    market: &Market<L>,
    instance: &Instance<'_, L>,
    watch: &mut Watch<'_>,
) -> Result<Priced<L>, Stopped> {
    let (table, prohibitive) = (instance.table, instance.prohibitive);
    let held = &market.held[..table.rows];
    let base = market.prices.exact.iter().copied().min().unwrap_or_default();
    let value = |held: &Option<_>| held.map_or(prohibitive, |x| market.prices.value(&x) - base);
    let mut rows: Vec<L> = held.iter().map(value).collect();
    let mut columns: Vec<L> = market.prices.exact.iter().map(|&price| base - price).collect();
    if held.iter().all(Option::is_some) {
        return Ok(([rows, columns], None));
    }

    // The crowded members are those whose prices hold the cost of resigning. Take out as much of it
    // as leaves the proof intact.
    let is_crowded = |price: L| price.max(-price) > prohibitive >> 1;
    let crowded = [&rows, &columns]
        .map(|side| (0..side.len()).filter(|&at| is_crowded(side[at])).collect::<Vec<_>>());
    let mut fall = crowded[1].iter().map(|&column| -columns[column]).fold(prohibitive, L::min);
    for (row, &price) in rows.iter().enumerate().filter(|&(_, &price)| !is_crowded(price)) {
        fall = fall.min(prohibitive - price);
        for slot in table.slots(row).filter(|&slot| is_crowded(columns[table.column(slot)])) {
            if let Some(cost) = table.cost::<L>(slot, instance.unit) {
                fall = fall.min(cost - price - columns[table.column(slot)]);
            }
        }
        watch.tick(table.width(row))?;
    }
    crowded[0].iter().for_each(|&row| rows[row] -= fall);
    crowded[1].iter().for_each(|&column| columns[column] += fall);
    Ok(([rows, columns], Some(crowded)))
}

//! Passes over the whole table, which fill the shortlist and prove that nothing is missing from it.

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::Watch;

use super::engine::{Engine, Halt};
use super::model::Instance;
use super::survey::{Floats, Survey};
use crate::scan::{Hit, Scanner, for_rows, tie_start};
use crate::table::Slot;
use crate::unit::ApproxWord;

/// The cells of each row on the first shortlist.
pub(super) const FIRST: usize = 12;
/// The cells that a scan adds for one row.
const ADDED: usize = 6;
/// The arcs for each row and column at which the shortlist is cut back.
const MOST_ARCS: usize = 24;
/// Rows shorter than this are as quick to scan again as to remember.
const LONG_ROW: usize = 128;
/// The greatest key of a cell that may gain.
const BELOW_ZERO: f64 = -f64::from_bits(1);

/// `count` cells for each row, or as many more as gives each column that many.
pub(super) fn row_share<L, A>(instance: &Instance<'_, L, A>, count: usize) -> usize {
    count.max(count * instance.table.columns / instance.rows.max(1) / 2)
}

/// Pivots to the optimum. Close to it, `may_stop` is asked whether that is enough.
pub(super) fn optimize<L: ApproxWord, A: ApproxWord>(
    engine: &mut Engine<L, A>,
    instance: &Instance<'_, L, A>,
    may_stop: &dyn Fn(&Engine<L, A>) -> bool,
    watch: &mut Watch<'_>,
) -> Result<(), Halt> {
    let mut added = usize::MAX;
    loop {
        engine.settle(watch)?;
        let is_close = added < instance.root / 5;
        if is_close && may_stop(engine) {
            return Ok(());
        }
        added = extend(engine, instance, watch)?;
        if added == 0 {
            return Ok(());
        }
    }
}

/// Adds cells that gain to a shortlist on which none does, and returns their number.
pub(super) fn extend<L: ApproxWord, A: ApproxWord>(
    engine: &mut Engine<L, A>,
    instance: &Instance<'_, L, A>,
    watch: &mut Watch<'_>,
) -> Result<usize, Stopped> {
    if engine.len() > MOST_ARCS * instance.root {
        engine.prune(MOST_ARCS / 3 * instance.root);
    }
    let (table, count) = (instance.table, row_share(instance, ADDED));
    let prices = Floats::new(instance, &engine.potentials());
    let has_long_rows = table.size() >= LONG_ROW * table.rows && count <= Survey::NEAR;
    if has_long_rows && !engine.survey.as_ref().is_some_and(|survey| survey.is_useful_at(&prices)) {
        engine.survey = Some(Survey::take(table, prices, &mut engine.scanner, watch)?);
    }
    admit_gaining(engine, instance, count, watch)
}

/// Adds about `count` of each row's cells with the most negative reduced costs. No empty route on
/// the shortlist has one.
pub(super) fn admit_gaining<L: ApproxWord, A: ApproxWord>(
    engine: &mut Engine<L, A>,
    instance: &Instance<'_, L, A>,
    count: usize,
    watch: &mut Watch<'_>,
) -> Result<usize, Stopped> {
    let (table, potentials) = (instance.table, engine.potentials());
    let mut full: Vec<Slot> = engine.full_arcs().filter_map(|arc| engine.route(arc)).collect();
    full.sort_unstable();
    let gaining = |slot: Slot| {
        let cost = instance.cost(slot)?;
        let gains = cost + potentials[instance.head(slot)] < potentials[slot.row as usize];
        (gains && full.binary_search(&slot).is_err()).then_some((slot, cost))
    };
    let prices = Floats::new(instance, &potentials);
    let update = engine.survey.as_ref().map(|survey| survey.update(&prices));

    let visit = |scanner: &mut Scanner, row: usize, found: &mut Vec<(Slot, L)>| {
        let (width, before) = (table.width(row), found.len());
        if width <= count {
            return found.extend(table.slots(row).filter_map(gaining));
        }
        if let Some(update) = &update {
            found.extend(update.suspects(table, row).filter_map(gaining));
            if found.len() > before || update.covers(row) {
                return;
            }
        }
        prices.scan(scanner, table, row);
        let confirm = |&(_, place): &Hit| gaining(Slot::new(row, place as usize));
        let nominated = scanner.cheapest(count, BELOW_ZERO, tie_start(row, width));
        found.extend(nominated.iter().filter_map(confirm));
        if nominated.len() == count && found.len() == before {
            // They were all full or within the margin, and may have crowded out one that gains.
            let others = scanner.up_to(BELOW_ZERO);
            found.extend(others.iter().filter_map(confirm).take(count));
        }
    };
    let found = for_rows(table, &mut engine.scanner, watch, visit)?;
    for &(slot, cost) in &found {
        engine.admit(instance, slot, cost);
    }
    Ok(found.len())
}

/// The `count` cheapest cells of each row that `chooses`, after `offsets` are added to the columns,
/// in order of row and with how much dearer each is than the row's cheapest.
pub(super) fn cheapest_cells<L: ApproxWord, A: ApproxWord>(
    scanner: &mut Scanner,
    instance: &Instance<'_, L, A>,
    offsets: &[f64],
    count: usize,
    chooses: impl Fn(usize) -> bool + Sync,
    watch: &mut Watch<'_>,
) -> Result<Vec<(f64, Slot)>, Stopped> {
    let table = instance.table;
    for_rows(table, scanner, watch, |scanner, row, found| {
        if !chooses(row) {
            return;
        }
        scanner.scan(table, row, instance.gauge.factor, 0.0, offsets);
        let least = scanner.least();
        let hits = scanner.cheapest(count, f64::MAX, tie_start(row, table.width(row)));
        found
            .extend(hits.iter().map(|&(key, place)| (key - least, Slot::new(row, place as usize))));
    })
}

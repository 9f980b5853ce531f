//! Passes over the whole table, which fill the shortlist and prove that nothing is missing from it.

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::Watch;

use super::model::Instance;
use super::pricing_cache::{PricingCache, ScanPrices};
use super::{Halt, Simplex};
use crate::methods::table::Slot;
use crate::methods::table::scan::{Hit, Scanner, for_rows, tie_start};

/// The cells of each row on the first shortlist.
pub(crate) const FIRST: usize = 12;
/// The cells that a scan adds for one row.
pub(super) const ADDED: usize = 6;
/// The arcs for each row and column at which the shortlist is cut back.
const MOST_ARCS: usize = 24;
/// Rows shorter than this are as quick to scan again as to remember.
const LONG_ROW: usize = 128;
/// The units by which rounding its costs may make a cycle gain. Pivots on such gains only trade one
/// tie for another, which refinement would undo.
const ROUNDING_NOISE: i64 = 32;
/// The greatest key of a cell that may gain.
const BELOW_ZERO: f64 = -f64::from_bits(1);

/// `count` cells for each row, or as many more as gives each column that many.
pub(crate) fn row_share(instance: &Instance<'_>, count: usize) -> usize {
    count.max(count * instance.table.columns / instance.rows.max(1) / 2)
}

/// The word for a cell's cost, if the cell gains.
type Gaining<'a> = dyn Fn(Slot) -> Option<i64> + Sync + 'a;

/// Pivots until a pass over the table adds at most `tolerated` cells.
pub(crate) fn optimize(
    simplex: &mut Simplex,
    instance: &Instance<'_>,
    tolerated: usize,
    watch: &mut Watch<'_>,
) -> Result<(), Halt> {
    if !instance.table.seems_exact_in(instance.scale) {
        simplex.tolerance = ROUNDING_NOISE;
    }
    simplex.optimize_shortlist(watch)?;
    loop {
        let added = extend(simplex, instance, watch)?;
        if added > 0 {
            simplex.optimize_shortlist(watch)?;
        }
        if added <= tolerated {
            return Ok(());
        }
    }
}

/// The arc that [`optimize`] would bring in next.
pub(crate) fn next_on_shortlist(
    simplex: &mut Simplex,
    instance: &Instance<'_>,
    watch: &mut Watch<'_>,
) -> Result<Option<usize>, Stopped> {
    if let Some(arc) = simplex.search(simplex.block()) {
        return Ok(Some(arc));
    }
    extend(simplex, instance, watch)?;
    Ok(simplex.search(simplex.block()))
}

/// Dantzig's rule: the cell of the whole table with the most negative reduced cost.
pub(crate) fn most_negative(
    simplex: &mut Simplex,
    instance: &Instance<'_>,
    watch: &mut Watch<'_>,
) -> Result<Option<usize>, Stopped> {
    simplex.prune(0);
    let potentials = simplex.potentials();
    let (prices, gaining) =
        (ScanPrices::of_words(instance, &potentials), gaining(instance, &potentials));
    for (slot, cost) in pass(simplex, instance, &prices, 1, &gaining, watch)? {
        simplex.admit(instance, slot, cost);
    }
    // A balanced tableau has no dummy column, so its cells come last.
    let is_balanced = instance.surplus() == 0;
    let rank = |&arc: &usize| (is_balanced && arc < instance.rows, simplex.reduced(arc));
    Ok((0..simplex.len()).filter(|&arc| simplex.reduced(arc) < 0).min_by_key(rank))
}

fn gaining<'a>(
    instance: &'a Instance<'_>,
    potentials: &'a [i64],
) -> impl Fn(Slot) -> Option<i64> + 'a {
    |slot| {
        let gains =
            |cost: &i64| cost + potentials[instance.head(slot)] < potentials[slot.row as usize];
        instance.cost(slot).filter(gains)
    }
}

/// Drops the worst arcs of a shortlist that has grown long, and tells whether it did.
pub(super) fn cut_back(simplex: &mut Simplex, instance: &Instance<'_>) -> bool {
    let is_long = simplex.len() > MOST_ARCS * instance.root;
    if is_long {
        simplex.prune(MOST_ARCS / 3 * instance.root);
    }
    is_long
}

/// Adds cells that gain to a shortlist on which none does, and returns their number.
fn extend(
    simplex: &mut Simplex,
    instance: &Instance<'_>,
    watch: &mut Watch<'_>,
) -> Result<usize, Stopped> {
    if simplex.has_all_routes {
        return Ok(0);
    }
    cut_back(simplex, instance);
    let mut potentials = simplex.potentials();
    potentials[..instance.rows].iter_mut().for_each(|price| *price -= simplex.tolerance);
    let prices = ScanPrices::of_words(instance, &potentials);
    let (table, count) = (instance.table, row_share(instance, ADDED));
    let has_long_rows = table.size() >= LONG_ROW * table.rows && count <= PricingCache::NEAR;
    if has_long_rows && !simplex.cache.as_ref().is_some_and(|cache| cache.is_useful_at(&prices)) {
        simplex.cache =
            Some(PricingCache::take(table, prices.clone(), &mut simplex.scanner, watch)?);
    }
    let found = pass(simplex, instance, &prices, count, &gaining(instance, &potentials), watch)?;
    for &(slot, cost) in &found {
        simplex.admit(instance, slot, cost);
    }
    Ok(found.len())
}

/// About `count` of each row's cells with the most negative reduced costs, unless they are full.
pub(super) fn pass(
    simplex: &mut Simplex,
    instance: &Instance<'_>,
    prices: &ScanPrices,
    count: usize,
    gaining: &Gaining<'_>,
    watch: &mut Watch<'_>,
) -> Result<Vec<(Slot, i64)>, Stopped> {
    let table = instance.table;
    let mut full: Vec<Slot> = simplex.full_arcs().filter_map(|arc| simplex.route(arc)).collect();
    full.sort_unstable();
    let gaining =
        |slot| Some((slot, gaining(slot)?)).filter(|_| full.binary_search(&slot).is_err());
    let update = simplex.cache.as_ref().map(|cache| cache.update(prices));

    let visit = |scanner: &mut Scanner, row: usize, found: &mut Vec<(Slot, i64)>| {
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
    for_rows(table, &mut simplex.scanner, watch, &visit)
}

/// The `count` cheapest cells of each row that `chooses`, after `offsets` are added to the columns,
/// in order of row and with how much dearer each is than the row's cheapest.
pub(crate) fn cheapest_cells(
    scanner: &mut Scanner,
    instance: &Instance<'_>,
    offsets: &[f64],
    count: usize,
    chooses: &(dyn Fn(usize) -> bool + Sync),
    watch: &mut Watch<'_>,
) -> Result<Vec<(f64, Slot)>, Stopped> {
    let table = instance.table;
    for_rows(table, scanner, watch, &|scanner, row, found| {
        if !chooses(row) {
            return;
        }
        scanner.scan(table, row, instance.scale.factor, 0.0, offsets);
        let least = scanner.least();
        let hits = scanner.cheapest(count, f64::MAX, tie_start(row, table.width(row)));
        found
            .extend(hits.iter().map(|&(key, place)| (key - least, Slot::new(row, place as usize))));
    })
}

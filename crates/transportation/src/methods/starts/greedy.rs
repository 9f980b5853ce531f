//! The default first plan for a table without structure: each row's cheapest cells, cheapest first,
//! after evening out the rows and the columns.

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::Watch;

use super::builder::BasisBuilder;
use crate::methods::simplex::Simplex;
use crate::methods::simplex::model::Instance;
use crate::methods::simplex::pricing::{FIRST, cheapest_cells, row_share};
use crate::methods::table::Slot;
use crate::methods::table::scan::{Scanner, ordered};

/// The times that the rows with supply left choose among the columns with demand left.
const ROUNDS: usize = 12;

pub(super) fn build(
    simplex: &mut Simplex,
    instance: &Instance<'_>,
    watch: &mut Watch<'_>,
) -> Result<(), Stopped> {
    let (table, count) = (instance.table, row_share(instance, FIRST));
    let mut builder = BasisBuilder::new(simplex, instance);
    let has_short_rows = table.size() <= count * table.rows;
    if has_short_rows {
        let slots = (0..table.rows).flat_map(|row| table.slots(row));
        fill(&mut builder, slots.filter_map(|slot| Some((table.approximate(slot)?, slot))), watch)?;
    } else {
        let scanner = &mut Scanner::default();
        let mut offsets = column_offsets(scanner, instance, watch)?;
        for round in 0..ROUNDS {
            let chooses = |row| round == 0 || builder.is_open(row);
            let mut cells = cheapest_cells(scanner, instance, &offsets, count, &chooses, watch)?;
            // A cell between two open lines is new, unless it was filled to its capacity.
            cells.retain(|&(_, slot)| round == 0 || instance.capacity(slot).is_none());
            fill(&mut builder, cells.iter().copied(), watch)?;
            for column in (0..table.columns).filter(|&at| !builder.is_open(table.rows + at)) {
                offsets[column] = f64::INFINITY;
            }
            if cells.is_empty() || offsets.iter().all(|offset| offset.is_infinite()) {
                break;
            }
        }
    }
    builder.finish(std::iter::empty());
    simplex.has_all_routes = has_short_rows;
    Ok(())
}

/// Admits cells in the order given, and fills them in order of key.
fn fill(
    builder: &mut BasisBuilder<'_>,
    cells: impl Iterator<Item = (f64, Slot)>,
    watch: &mut Watch<'_>,
) -> Result<(), Stopped> {
    let mut arcs = Vec::new();
    for (key, slot) in cells {
        arcs.extend(builder.admit(slot).map(|arc| (ordered(key), arc)));
        watch.tick(1)?;
    }
    arcs.sort_unstable();
    arcs.into_iter().try_for_each(|(_, arc)| {
        builder.load(arc);
        watch.tick(1)
    })
}

/// The negative of each column's least cost, after a price is taken off each row. That is the row's
/// mean, which evens out noise, or its least cost, whichever gives the higher bound on the total.
fn column_offsets(
    scanner: &mut Scanner,
    instance: &Instance<'_>,
    watch: &mut Watch<'_>,
) -> Result<Vec<f64>, Stopped> {
    let (table, masses) = (instance.table, &instance.masses);
    let demands = instance.masses[instance.rows..].iter();
    let closed: Vec<_> = demands.map(|&x| if x == 0 { f64::INFINITY } else { 0.0 }).collect();
    let mut candidates =
        [(); 2].map(|()| [vec![0.0; table.rows], vec![f64::INFINITY; table.columns]]);
    for row in 0..table.rows {
        scanner.scan(table, row, instance.scale.factor, 0.0, &closed);
        let sample = scanner.keys().iter().step_by(table.width(row) / 256 + 1);
        let usual = sample.filter(|&&key| key < table.usual_limit());
        let (sum, count) = usual.fold((0.0, 0.0), |(sum, count), key| (sum + key, count + 1.0));
        let least = Some(scanner.least()).filter(|least| least.is_finite()).unwrap_or(0.0);
        let mean = if count > 0.0 { sum / count } else { least };
        for ([rows, columns], price) in candidates.iter_mut().zip([least, mean]) {
            rows[row] = price;
            let lower = |least: &mut f64, key: f64| {
                *least = if key - price < *least { key - price } else { *least };
            };
            match table.listed_columns(row) {
                None => columns.iter_mut().zip(scanner.keys()).for_each(|(x, &key)| lower(x, key)),
                Some(listed) => (listed.iter().zip(scanner.keys()))
                    .for_each(|(&column, &key)| lower(&mut columns[column as usize], key)),
            }
        }
        watch.tick(table.width(row) + 1)?;
    }
    let mean = |prices: &[f64], masses: &[i64]| {
        let known = prices.iter().zip(masses).filter(|(price, _)| price.is_finite());
        let total = known.clone().map(|(_, mass)| mass).sum::<i64>().max(1) as f64;
        known.map(|(price, &mass)| price * (mass as f64 / total)).sum::<f64>()
    };
    let (supplies, demands) = masses.split_at(table.rows);
    let bound = |[rows, columns]: &[Vec<f64>; 2]| mean(rows, supplies) + mean(columns, demands);
    let [by_least, by_mean] = candidates;
    let [_, columns] = if bound(&by_least) > bound(&by_mean) { by_least } else { by_mean };
    Ok(columns.into_iter().map(|least| if least.is_finite() { -least } else { least }).collect())
}

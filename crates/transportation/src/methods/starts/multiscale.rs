//! A first plan from the optimum of a coarser problem, which is found in the same way.
//!
//! Rows and columns with similar costs are merged, and the cost between two groups is the mean over
//! their cells. The coarse plan, split among the groups' members, is close to optimal, and the
//! coarse prices show which cells belong on the shortlist. Mérigot's and Schmitzer's multiscale
//! methods for optimal transport need the points; this one finds the groups in a bare matrix.

use arcwise_graph_core::machinery::Watch;
use arcwise_graph_core::transport::{Costs, Sense, Transport};
use arcwise_graph_core::{InputError, Stopped};

use super::builder::BasisBuilder;
use super::groups::Groups;
use super::subproblem::{Accuracy, Estimate, MOST_CELLS};
use crate::methods::simplex::Simplex;
use crate::methods::simplex::model::{Instance, Model};
use crate::methods::simplex::pricing::{self, cheapest_cells, row_share};
use crate::methods::table::scan::{add_row, ordered};
use crate::methods::table::{Slot, Table};

/// A side with fewer rows or columns is left as it is.
const FEWEST_LINES: usize = 48;
/// Groups that hide more of the variance than this are no guide to the costs.
const MOST_HIDDEN_VARIANCE: f64 = 0.3;

/// One side of the table in groups.
struct Side {
    groups: Groups,
    /// Each line's share of its group's mass, which is never 0.
    weights: Vec<f64>,
    masses: Vec<i64>,
}

impl Side {
    fn new(groups: Groups, masses: &[i64]) -> Self {
        let mut weights = vec![0.0; masses.len()];
        let total = |members: &[u32]| {
            let total: i64 = members.iter().map(|&line| masses[line as usize]).sum();
            for &line in members {
                let mass = masses[line as usize] as f64;
                weights[line as usize] =
                    (mass + 0.01) / (total as f64 + 0.01 * members.len() as f64);
            }
            total
        };
        let masses = groups.iter().map(total).collect();
        Self { groups, weights, masses }
    }

    /// The mean over the members that have a value; NaN if none has.
    #[inline]
    fn mean_of_some(&self, members: &[u32], value: impl Fn(usize) -> Option<f64>) -> f64 {
        let (mut sum, mut weight) = (0.0, 0.0);
        for line in members.iter().map(|&line| line as usize) {
            if let Some(value) = value(line) {
                (sum, weight) = (sum + self.weights[line] * value, weight + self.weights[line]);
            }
        }
        sum / weight
    }

    #[inline]
    fn mean(&self, members: &[u32], value: impl Fn(usize) -> f64) -> f64 {
        members.iter().map(|&line| self.weights[line as usize] * value(line as usize)).sum()
    }
}

/// Builds the first basis, or returns `false` if the table does not lend itself to grouping.
pub(super) fn build(
    simplex: &mut Simplex,
    instance: &Instance<'_>,
    watch: &mut Watch<'_>,
) -> Result<bool, Stopped> {
    let Some((sides, estimate)) = solve_coarse(instance, watch)? else { return Ok(false) };
    split_among_members(simplex, instance, &sides, &estimate, watch).map(|()| true)
}

/// Nearly optimal column prices for an assignment, if the table lends itself to grouping. A column
/// that they say nothing about has an infinite one.
pub(crate) fn estimate_prices(
    table: &Table<'_>,
    watch: &mut Watch<'_>,
) -> Result<Option<Vec<f64>>, Stopped> {
    let coarse = solve_coarse(&Instance::new(&Model::of_assignment(table), table), watch)?;
    Ok(coarse.map(|(sides, estimate)| {
        let [_, columns] = interpolate(table, &sides, &estimate);
        columns
    }))
}

fn solve_coarse(
    instance: &Instance<'_>,
    watch: &mut Watch<'_>,
) -> Result<Option<([Side; 2], Estimate)>, Stopped> {
    let Some(sides) = group(instance) else { return Ok(None) };
    watch.check()?;
    let Ok(problem) = merge(instance, &sides, watch)? else { return Ok(None) };
    Ok(Estimate::of(&problem, Accuracy::Close, watch)?.map(|estimate| (sides, estimate)))
}

fn group(instance: &Instance<'_>) -> Option<[Side; 2]> {
    let table = instance.table;
    let is_small = instance.root < 2 * FEWEST_LINES || table.size() == 0;
    if is_small || table.listed().is_some() || !instance.scale.is_unshifted() {
        return None;
    }
    let mut size = 4;
    while table.clouds().is_none() && table.size() / (size * size) > MOST_CELLS {
        size *= 2;
    }
    let groups = [table, &table.transpose()]
        .map(|table| Groups::of_rows(table, if table.rows < FEWEST_LINES { 1 } else { size }));
    // A share that is NaN, as when all costs are equal, fails too.
    if !groups.iter().all(|groups| groups.hidden_variance < MOST_HIDDEN_VARIANCE) {
        return None;
    }
    let masses = &instance.masses;
    let ([rows, columns], (supplies, demands)) = (groups, masses.split_at(instance.rows));
    Some([Side::new(rows, supplies), Side::new(columns, demands)])
}

/// The problem between the groups. Rounding may take it past a limit on numbers.
fn merge(
    instance: &Instance<'_>,
    [rows, columns]: &[Side; 2],
    watch: &mut Watch<'_>,
) -> Result<Result<Transport<'static, f64, i64>, InputError>, Stopped> {
    let (table, model) = (instance.table, instance.model);
    let costs = if let Some(clouds) = table.clouds() {
        let (mut sources, mut sinks) = (Vec::new(), Vec::new());
        for members in rows.groups.iter() {
            sources.extend(table.axes(clouds).map(|(axis, _)| rows.mean(members, |row| axis[row])));
        }
        for members in columns.groups.iter() {
            sinks.extend(table.axes(clouds).map(|(_, axis)| columns.mean(members, |at| axis[at])));
        }
        Costs::points(clouds.axes().len(), &sources, &sinks, clouds.metric())
    } else {
        let cells = mean_costs(table, rows, columns, watch)?;
        Costs::dense(rows.groups.len(), columns.groups.len(), cells)
    };
    Ok(costs.and_then(|costs| {
        let mut problem = Transport::new(costs, &rows.masses[..], &columns.masses[..])?;
        let groups = columns.groups.iter().take_while(|_| !model.penalties.is_empty());
        for (group, members) in groups.enumerate() {
            problem.set_penalty(group, columns.mean(members, |at| model.penalty(at)))?;
        }
        let maximizes = table.negate && table.clouds().is_some();
        let sense = if maximizes { Sense::Maximize } else { Sense::Minimize };
        Ok(problem.with_sense(sense).with_shortage(model.shortage))
    }))
}

fn mean_costs(
    table: &Table<'_>,
    rows: &Side,
    columns: &Side,
    watch: &mut Watch<'_>,
) -> Result<Vec<f64>, Stopped> {
    let mut cells = Vec::with_capacity(rows.groups.len() * columns.groups.len());
    let (mut sums, mut buffer) = (vec![0.0; table.columns], Vec::new());
    for sources in rows.groups.iter() {
        sums.fill(0.0);
        for &row in sources {
            add_row(table, row as usize, rows.weights[row as usize], &mut buffer, &mut sums);
            watch.tick(table.columns)?;
        }
        cells.extend(columns.groups.iter().map(|sinks| {
            let mean = columns.mean(sinks, |column| sums[column]);
            if mean.is_finite() {
                return mean;
            }
            let allowed = block(sources, sinks).filter_map(|slot| table.approximate(slot));
            let (sum, count) = allowed.fold((0.0, 0.0), |(sum, n), cost| (sum + cost, n + 1.0));
            if count == 0.0 { mean } else { sum / count }
        }));
    }
    Ok(cells)
}

fn block<'a>(rows: &'a [u32], columns: &'a [u32]) -> impl Iterator<Item = Slot> + 'a {
    rows.iter().flat_map(|&row| columns.iter().map(move |&place| Slot { row, place }))
}

/// The best price of each row and column against the groups that the coarse basis joins it to.
fn interpolate(
    table: &Table<'_>,
    [rows, columns]: &[Side; 2],
    estimate: &Estimate,
) -> [Vec<f64>; 2] {
    let mut prices = [table.rows, table.columns].map(|len| vec![f64::INFINITY; len]);
    let cost = |row, column| table.approximate(Slot::new(row, column));
    for &(source, sink) in &estimate.cells {
        let (sources, sinks) = (rows.groups.members(source), columns.groups.members(sink));
        for row in sources.iter().map(|&row| row as usize) {
            let price = columns.mean_of_some(sinks, |column| cost(row, column))
                - estimate.prices[rows.groups.len() + sink];
            prices[0][row] = prices[0][row].min(price);
        }
        for column in sinks.iter().map(|&column| column as usize) {
            let price =
                rows.mean_of_some(sources, |row| cost(row, column)) - estimate.prices[source];
            prices[1][column] = prices[1][column].min(price);
        }
    }
    prices
}

fn split_among_members(
    simplex: &mut Simplex,
    instance: &Instance<'_>,
    sides: &[Side; 2],
    estimate: &Estimate,
    watch: &mut Watch<'_>,
) -> Result<(), Stopped> {
    let table = instance.table;
    let [row_prices, column_prices] = interpolate(table, sides, estimate);
    let mut builder = BasisBuilder::new(simplex, instance);
    let (mut cells, mut admitted) = (Vec::new(), Vec::with_capacity(2 * instance.root));
    for &(source, sink) in &estimate.cells {
        let slots = block(sides[0].groups.members(source), sides[1].groups.members(sink));
        cells.clear();
        cells.extend(slots.filter_map(|slot| {
            let prices = row_prices[slot.row as usize] + column_prices[slot.place as usize];
            Some((ordered(table.approximate(slot)? - prices), slot))
        }));
        cells.sort_unstable();
        for (rank, &(_, slot)) in cells.iter().enumerate() {
            // The best cell stays even if it gets nothing, to hold the tree together.
            if rank == 0
                || (builder.is_open(slot.row as usize) && builder.is_open(instance.head(slot)))
            {
                builder.fill(slot);
                admitted.push(slot);
            }
        }
        watch.tick(cells.len())?;
    }
    builder.finish(std::iter::empty());
    simplex.is_near_optimum = true;

    let demands = &instance.masses[instance.rows..];
    let offset = |(price, &demand): (f64, &i64)| {
        if price.is_finite() && demand > 0 { -price } else { f64::INFINITY }
    };
    let offsets: Vec<f64> = column_prices.into_iter().zip(demands).map(offset).collect();
    let count = row_share(instance, pricing::FIRST);
    let listed = cheapest_cells(&mut simplex.scanner, instance, &offsets, count, &|_| true, watch)?;
    admitted.sort_unstable();
    let mut rest = &admitted[..];
    for cells in listed.chunk_by(|a, b| a.1.row == b.1.row) {
        let row = cells[0].1.row;
        rest = &rest[rest.iter().take_while(|slot| slot.row < row).count()..];
        let known = &rest[..rest.iter().take_while(|slot| slot.row == row).count()];
        let new = cells.iter().filter(|(_, slot)| known.binary_search(slot).is_err());
        for (slot, cost) in new.filter_map(|&(_, slot)| Some((slot, instance.cost(slot)?))) {
            simplex.admit(instance, slot, cost);
        }
    }
    Ok(())
}

//! A first plan for a table with one side far longer than the other, such as many customers and a
//! few depots. A pivot there moves the prices of a good share of the long side, so the plan must
//! need next to none.
//!
//! A sample of the long side's lines gives rough prices for the short side. At those prices most
//! lines have a clear best partner, and get it. The doubtful ones make a smaller problem, whose
//! optimum completes the plan. Both smaller problems are solved in the same way, as in Floyd and
//! Rivest's method for medians.

use std::cmp::Reverse;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::{Watch, sample_position};
use arcwise_graph_core::transport::{Costs, Transport};

use super::builder::BasisBuilder;
use super::subproblem::{Accuracy, Estimate, MOST_CELLS};
use crate::methods::simplex::Simplex;
use crate::methods::simplex::model::Instance;
use crate::methods::table::scan::{Scanner, for_rows, ordered};
use crate::methods::table::{Slot, Table};

/// The fewest lines on the long side, and the fewest for each line of the short one.
const FEWEST_LINES: usize = 1024;
const LEAST_RATIO: usize = 32;
/// One line in this many is sampled, and one in this many counts as doubtful.
const SHARE: usize = 4;

/// The table, seen from its long side.
struct View<'a> {
    instance: &'a Instance<'a>,
    /// Its rows are the long side's lines.
    table: Table<'a>,
    is_transposed: bool,
}

/// What a line would take at the sample's prices.
struct Choice {
    line: usize,
    /// `None` for the dummy row or column.
    partner: Option<usize>,
    /// How much worse its second choice is.
    regret: f64,
}

/// Builds the first basis, or returns `false` if the table is not of this kind.
pub(super) fn build(
    simplex: &mut Simplex,
    instance: &Instance<'_>,
    watch: &mut Watch<'_>,
) -> Result<bool, Stopped> {
    let Some(view) = View::of(instance) else { return Ok(false) };
    let Some(mut choices) = view.choices(&mut simplex.scanner, watch)? else { return Ok(false) };
    choices.sort_unstable_by_key(|choice| {
        (Reverse(ordered(choice.regret)), sample_position(choice.line, u32::MAX as usize))
    });
    let (clear, rest) = choices.split_at(choices.len() - choices.len() / SHARE);
    let mut doubtful: Vec<usize> = rest.iter().map(|choice| choice.line).collect();
    let mut builder = BasisBuilder::new(simplex, instance);
    for &Choice { line, partner, .. } in clear {
        let Some(partner) = partner else { continue };
        let [own, other] = view.nodes(line, partner).map(|node| builder.left()[node]);
        if own < other {
            let [row, column] = view.orient(line, partner);
            builder.fill(Slot::new(row, column));
        } else {
            doubtful.push(line);
        }
        watch.tick(1)?;
    }
    if doubtful.len() > view.table.rows * 2 / 3 {
        return Ok(false);
    }
    doubtful.sort_unstable();
    let masses = view.masses(builder.left(), &doubtful);
    let Some(estimate) = view.solve(&doubtful, masses, Accuracy::Optimal, watch)? else {
        return Ok(false);
    };
    for (row, column) in estimate.cells {
        let [at, partner] = view.orient(row, column);
        let [row, column] = view.orient(doubtful[at], partner);
        builder.fill(Slot::new(row, column));
    }
    builder.finish(std::iter::empty());
    Ok(true)
}

impl<'a> View<'a> {
    fn of(instance: &'a Instance<'a>) -> Option<Self> {
        let table = instance.table;
        let (long, short) = (table.rows.max(table.columns), table.rows.min(table.columns));
        let is_skewed = short > 0 && long >= FEWEST_LINES.max(LEAST_RATIO * short);
        let fits = table.is_matrix() || table.size() <= SHARE * MOST_CELLS;
        if !is_skewed || !fits || instance.has_limits() || !instance.scale.is_unshifted() {
            return None;
        }
        let (table, is_transposed) = (table.dense_copy()?, table.columns == long);
        let table = if is_transposed { table.transpose() } else { table };
        Some(Self { instance, table, is_transposed })
    }

    /// What belongs to the long and the short side, in the order of row and column; or the reverse.
    fn orient<T>(&self, first: T, second: T) -> [T; 2] {
        if self.is_transposed { [second, first] } else { [first, second] }
    }

    fn nodes(&self, line: usize, partner: usize) -> [usize; 2] {
        let [long, short] = self.orient(0, self.instance.rows);
        [long + line, short + partner]
    }

    /// The masses of `lines`, and of the whole short side.
    fn masses(&self, by_node: &[i64], lines: &[usize]) -> [Vec<i64>; 2] {
        let [long, short] = self.nodes(0, 0);
        let own = lines.iter().map(|&line| by_node[long + line]).collect();
        [own, by_node[short..][..self.table.columns].to_vec()]
    }

    /// Solves the problem between `lines` and the short side.
    fn solve(
        &self,
        lines: &[usize],
        [own, others]: [Vec<i64>; 2],
        accuracy: Accuracy,
        watch: &mut Watch<'_>,
    ) -> Result<Option<Estimate>, Stopped> {
        let (model, partners) = (self.instance.model, Vec::from_iter(0..self.table.columns));
        let [rows, columns] = self.orient(lines, &partners);
        let mut cells = Vec::with_capacity(rows.len() * columns.len());
        for &row in rows {
            let cost = |&column: &usize| self.instance.table.approximate(Slot::new(row, column));
            cells.extend(columns.iter().map(|column| cost(column).unwrap_or(f64::INFINITY)));
            watch.tick(columns.len())?;
        }
        let [supplies, demands] = self.orient(own, others);
        let problem = Costs::dense(rows.len(), columns.len(), cells).and_then(|costs| {
            let mut problem = Transport::new(costs, supplies, demands)?;
            for (at, &column) in columns.iter().enumerate() {
                problem.set_penalty(at, model.penalty(column))?;
            }
            Ok(problem.with_shortage(model.shortage))
        });
        problem.map_or(Ok(None), |problem| Estimate::of(&problem, accuracy, watch))
    }

    /// The choice of each line that has a mass.
    fn choices(
        &self,
        scanner: &mut Scanner,
        watch: &mut Watch<'_>,
    ) -> Result<Option<Vec<Choice>>, Stopped> {
        let (instance, table, masses) = (self.instance, &self.table, &self.instance.masses);
        let sample: Vec<usize> =
            (0..table.rows / SHARE).map(|at| at * SHARE + sample_position(at, SHARE)).collect();
        let [own, mut others] = self.masses(masses, &sample);
        let [first, _] = self.nodes(0, 0);
        let totals = [&own, &masses[first..][..table.rows]].map(|all| all.iter().sum::<i64>());
        let share = totals[0] as f64 / totals[1].max(1) as f64;
        others.iter_mut().for_each(|mass| *mass = (*mass as f64 * share).round() as i64);
        let Some(estimate) = self.solve(&sample, [own, others], Accuracy::Close, watch)? else {
            return Ok(None);
        };
        let prices = &estimate.prices[if self.is_transposed { 0 } else { sample.len() }..];
        let offsets: Vec<f64> = prices[..table.columns].iter().map(|price| -price).collect();

        let choices = for_rows(table, scanner, watch, &|scanner, line, choices| {
            if instance.masses[first + line] == 0 {
                return;
            }
            scanner.scan(table, line, instance.scale.factor, 0.0, &offsets);
            let mut least = match self.is_transposed {
                true => estimate.unmet_cost + instance.model.penalty(line),
                false => 0.0,
            };
            let (mut partner, mut second) = (None, f64::MAX);
            // Lines spread their ties.
            let start = sample_position(line, table.columns);
            for at in (start..table.columns).chain(0..start) {
                let key = scanner.keys()[at];
                if key < second {
                    second = key.max(least);
                    if key < least {
                        (partner, least) = (Some(at), key);
                    }
                }
            }
            choices.push(Choice { line, partner, regret: second - least });
        });
        choices.map(Some)
    }
}

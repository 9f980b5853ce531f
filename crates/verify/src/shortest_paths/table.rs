//! The checkers for tables of distances.
//!
//! Each row of a table of all pairs is tested against the steps as [`LabelTest`] says. A step that
//! is longer than the table's distance between its ends is left out: once the table is right for
//! the other steps, that one shortens nothing. If most steps remain even so, as between points in a
//! plane, lower bounds in `f32` clear them a vector at a time.

use std::convert::Infallible;

use arcwise_graph_core::paths::{TableOutcome, TableQuery, TreeOutcome};
use arcwise_graph_core::{Ids, Number, Place, WeightedGraph};

use super::answer::{StatedPath, Table, Tree, Witness};
use super::labels::LabelTest;
use super::steps::{Step, Steps};
use crate::graph::{Names, at_node};
use crate::list::{Entry, List, MARGIN};
use crate::search::Lists;
use crate::violation::{Condition, Verdict, Violation, fault};

impl Steps<'_> {
    pub(super) fn check_all_pairs(&self, table: &Table) -> Verdict {
        let (count, is_positive) = (self.graph.node_count, self.is_positive());
        let mut steps = self.undominated(table)?;
        let matrix = (count > BLOCK && steps.len() > count * count / 8)
            .then(|| Matrix::take(count, &mut steps));
        table.for_each_row(&mut |source, row| {
            if row.at(source).float != 0.0 {
                let detail = "its distance to itself is not 0";
                return fault(at_node(source), Condition::Optimality, detail);
            }
            let is_start = (0..count).map(|node| node == source).collect();
            let what = FromSource(source);
            let mut test = LabelTest::new(self, row, is_start, is_positive, &what);
            steps.iter().try_for_each(|&step| test.take(step))?;
            if let Some(matrix) = &matrix {
                matrix.offer(self, source, row, &mut test)?;
            }
            test.finish()
        })
    }

    /// The steps that are no longer than the table's distance between their ends.
    fn undominated(&self, table: &Table) -> Verdict<Vec<Step<'_>>> {
        let mut all = Vec::with_capacity(self.graph.arc_count());
        let Ok(()) = self.try_each_unruled(|step| {
            all.push([step.from as u32, step.arc as u32]);
            Ok::<_, Infallible>(())
        });
        let onward =
            Lists::new(self.graph.node_count, all.iter().rev().map(|x| (x[0] as usize, x[1])));
        let mut kept = Vec::new();
        for from in 0..self.graph.node_count {
            let steps = onward.of(from).iter().map(|&arc| self.along(arc as usize, from));
            // Reading a row costs more than a few steps do.
            match steps.len() {
                0..8 => kept.extend(steps),
                _ => {
                    let row = table.row(from)?;
                    kept.extend(steps.filter(|step| step.weight.compare(row.at(step.to)).is_le()));
                }
            }
        }
        Ok(kept)
    }
}

struct FromSource(usize);

impl std::fmt::Display for FromSource {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "the distance in row {}", self.0)
    }
}

/// The cells that are cleared without a branch.
const BLOCK: usize = 32;

/// One step between each pair of nodes, in rows of whole blocks.
struct Matrix {
    width: usize,
    arcs: Vec<u32>,
    /// No more than each weight, and NaN where there is no step.
    floors: Vec<f32>,
    are_whole: bool,
}

/// Whether it is a whole number of which two add up exactly in `f32`.
fn is_whole(entry: Entry) -> bool {
    entry.float.abs() < 4e6
        && f64::from(entry.float as i32) == entry.float
        && entry.remainders().is_empty()
}

/// An `f32` that is no more than the entry that `float` stands for.
fn floor(float: f64) -> f32 {
    ((float - float.abs() * MARGIN) as f32).next_down()
}

impl Matrix {
    /// Leaves the parallel steps in `steps`.
    fn take(count: usize, steps: &mut Vec<Step>) -> Self {
        let width = count.next_multiple_of(BLOCK);
        let are_whole = steps.iter().all(|step| is_whole(step.weight));
        let (mut arcs, mut floors) = (vec![0; count * width], vec![f32::NAN; count * width]);
        steps.retain(|step| {
            let (cell, weight) = (step.from * width + step.to, step.weight.float);
            let is_taken = !floors[cell].is_nan();
            if !is_taken {
                arcs[cell] = step.arc as u32;
                floors[cell] = if are_whole { weight as f32 } else { floor(weight) };
            }
            is_taken
        });
        Self { width, arcs, floors, are_whole }
    }

    /// Gives `test` each step that may be tight or better. Rounding keeps order, so a rounded sum of
    /// floors that is above a head's ceiling clears the step.
    fn offer(&self, steps: &Steps, source: usize, row: &List, test: &mut LabelTest) -> Verdict {
        let is_exact = self.are_whole && row.iter().all(|x| x.finite().is_none_or(is_whole));
        let ceiling = |&x: &f64| if is_exact || x.is_infinite() { x as f32 } else { -floor(-x) };
        let mut ceilings: Vec<f32> = row.floats().iter().map(ceiling).collect();
        ceilings.resize(self.width, 0.0);
        for from in (source..row.len()).chain(0..source) {
            let Some(label) = row.at(from).finite() else { continue };
            let label = if is_exact { label.float as f32 } else { floor(label.float) };
            let cells = from * self.width..(from + 1) * self.width;
            let blocks = self.floors[cells.clone()].as_chunks::<BLOCK>().0.iter();
            for (block, (floors, ceilings)) in
                blocks.zip(ceilings.as_chunks_mut::<BLOCK>().0).enumerate()
            {
                let is_in_doubt = |at: usize| label + floors[at] <= ceilings[at];
                if (0..BLOCK).fold(0, |any, at| any | u32::from(is_in_doubt(at))) == 0 {
                    continue;
                }
                let mut doubts =
                    (0..BLOCK).fold(0, |all, at| all | u32::from(is_in_doubt(at)) << at);
                while doubts != 0 {
                    let at = doubts.trailing_zeros() as usize;
                    doubts &= doubts - 1;
                    let step =
                        steps.along(self.arcs[cells.start + block * BLOCK + at] as usize, from);
                    test.take(step)?;
                    // Further ties at a node that is explained show nothing new.
                    if is_exact && test.explained.has_reached(step.to) {
                        ceilings[at] = row.at(step.to).float as f32 - 0.5;
                    }
                }
            }
        }
        Ok(())
    }
}

/// Confirms a table such as `many_to_many` gives, with its paths if the query keeps them, or a
/// negative cycle that one of its sources reaches.
///
/// A table that leaves out nodes has no proof of its own, so this asks `tree_from` for the whole tree
/// of each source. That function is not trusted: each tree is checked first. Pass
/// `|source| shortest_paths(&graph, source)` from `arcwise_shortest_paths`.
///
/// # Errors
/// The first condition that fails, with the cell, arc or node at fault.
pub fn check_many_to_many<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    query: &TableQuery<I>,
    outcome: &TableOutcome<W, I>,
    mut tree_from: impl FnMut(I::Node) -> TreeOutcome<W, I>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    let (names, sources, targets) = (Names(graph.topology()), query.sources(), query.targets());
    let (mut steps, ends) = (Steps::new(graph, sources)?, names.nodes(targets.iter().copied())?);
    let given = match outcome {
        Ok(table) => table,
        Err(error) => {
            return names.verdict(steps.check_witness(None, &Witness::new(&names, error)?));
        }
    };
    let table = Table::new(given, sources, targets, "source and target")?;
    for (row, &source) in sources.iter().enumerate() {
        let (start, tree) = (names.node(source)?, tree_from(source).map_err(Violation::no_answer)?);
        let (tree, mut paths) = (Tree::new(&names, &tree)?, Vec::new());
        for &target in targets.iter().filter(|_| query.keeps_paths()) {
            let path = given.path(graph, source, target);
            paths.push(path.map(|path| StatedPath::new(&names, &path)).transpose()?);
        }
        steps.is_source.fill(false);
        steps.is_source[start] = true;
        names.verdict(steps.check_row(&table, (row, start), &ends, &tree, &paths))?;
    }
    names.verdict(table.for_each_row(&mut |_, _| Ok(())))
}

impl Steps<'_> {
    /// `paths` is empty, or has the table's path to each of `ends`.
    fn check_row(
        &self,
        table: &Table,
        (row, start): (usize, usize),
        ends: &[usize],
        tree: &Tree,
        paths: &[Option<StatedPath>],
    ) -> Verdict {
        self.check_tree(tree, None)?;
        for (column, (stated, &end)) in table.row(row)?.iter().zip(ends).enumerate() {
            let [stated, right] =
                [stated, tree.distances.at(end)].map(|x| Some(x.finite()?.exact()));
            let place = Place::Cell(row, column);
            if stated != right {
                let [stated, right] =
                    [stated, right].map(|x| x.map_or("none".into(), |x| x.to_string()));
                let detail = format!("its distance is {right}, not {stated}");
                return fault(place, Condition::Optimality, detail);
            }
            if let Some(path) = paths.get(column)
                && path.as_ref().map(|x| self.walk(x)).transpose()?
                    != right.map(|x| (start, end, x))
            {
                return fault(place, Condition::Structure, "its path does not match its distance");
            }
        }
        Ok(())
    }
}

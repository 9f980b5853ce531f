//! The checker for a table that leaves out nodes, against a tree for each source.

use arcwise_graph_core::paths::{TableOutcome, TableQuery, TreeOutcome};
use arcwise_graph_core::{Ids, Number, Place, WeightedGraph};

use super::answer::{StatedPath, Table, Tree, Witness};
use super::steps::Steps;
use crate::graph::Names;
use crate::violation::{Condition, Verdict, Violation, fault};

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
    names.verdict(table.for_each_block(1, |_, _| Ok(())))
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

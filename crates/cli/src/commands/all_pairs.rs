//! The `all-pairs` command: the distance between every two nodes.

use std::ops::ControlFlow;

use arcwise_graph_core::paths::{DistanceTable, TableOutcome, TableSummary, TreeQuery};
use arcwise_graph_core::{Cause, SolveError};
use arcwise_shortest_paths::{Algorithm, Options, Solver};
use arcwise_verify::shortest_paths as verify;

use super::shared::graph::{Graph, method};

use super::prelude::*;
use crate::answer::picture::{ArcRole, Grid, GridLine, NodeRole};
use crate::args::Proof;
use crate::input::require_memory;

/// The distance between every two nodes
#[derive(Args)]
#[command(after_help = "\
Example:
  arcwise all-pairs roads.csv --undirected --output distances.csv")]
pub(super) struct AllPairs {
    /// The method
    #[arg(long, default_value = "auto")]
    #[arg(value_parser = one_of(Algorithm::ALL_PAIRS, Algorithm::name), help_heading = METHOD)]
    algorithm: Algorithm,
}

impl Question for AllPairs {
    const KIND: Kind = Kind::Graph;

    fn pose(self, request: &Request<'_>) -> Result<Box<dyn Case>> {
        let need = match request.proof {
            _ if request.needs_lists => Need::Table,
            Some(Proof::Lp) => Need::Table,
            Some(Proof::Witness) => Need::TableIfItFits,
            None => Need::Sum,
        };
        let options = Options::default().with_algorithm(self.algorithm);
        let (graph, terms) = request.read(Self::KIND, &request.input.options())?.into_graph()?;
        with_each_type!(graph, |graph| {
            Distances { file: Graph { graph, terms: terms.into() }, options, need }.into_case()
        })
    }
}

/// What has to be kept of the distances, all of which are computed in any case.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Need {
    Table,
    TableIfItFits,
    Sum,
}

struct Distances<W> {
    file: Graph<W>,
    options: Options,
    need: Need,
}

#[allow(clippy::large_enum_variant, reason = "a run has only one")]
enum Found<W: Quantity> {
    Table(TableOutcome<W>),
    /// The rows were added up as they came.
    Sum(TableSummary<W>),
}

impl<W: Quantity> Problem for Distances<W> {
    type Outcome = Found<W>;

    fn scope(&self) -> Scope<'_> {
        self.file.scope()
    }

    fn solve(&mut self, limits: &Limits) -> Result<(Found<W>, &'static str)> {
        let options = self.options.clone().with_limits(limits.clone());
        let mut solver = Solver::new(&self.file.graph);
        let found = match (self.need != Need::Sum).then(|| solver.all_pairs_with(&options)) {
            Some(Err(SolveError::Invalid(refusal))) if refusal.cause() == Cause::TooLarge => {
                if self.need == Need::Table {
                    let hint = "with --summary the distances are added up without being kept";
                    return Err(Failure::input(format!("{}; {hint}", refusal.detail())));
                }
                None
            }
            table => table.map(Found::Table),
        };
        let found = found.unwrap_or_else(|| match solver.all_pairs_summary_with(&options) {
            Ok(summary) => Found::Sum(summary),
            Err(witness) => Found::Table(Err(witness)),
        });
        Ok((found, method(&solver)))
    }

    fn restore(&self, saved: &Saved<'_>) -> Result<Found<W>> {
        let Graph { graph, terms } = &self.file;
        if saved.status()? != Status::Optimal {
            return Ok(Found::Table(Err(self.file.restore_witness(saved)?)));
        }
        let (mut reached, mut distances) = (Vec::new(), Vec::new());
        let (rows, count) = (saved.items("distances")?, graph.node_count());
        if rows.len() != count {
            return Err(Failure::rejected(format!(
                "there are {} rows of distances, not {count}",
                rows.len()
            )));
        }
        require_memory(count.saturating_mul(count).saturating_mul(4 * size_of::<W>()), 0)?;
        for row in rows {
            let cells = row.items()?;
            if cells.len() != graph.node_count() {
                let (found, wanted) = (cells.len(), graph.node_count());
                return Err(Failure::rejected(format!(
                    "a row has {found} distances, not {wanted}"
                )));
            }
            for cell in cells {
                reached.push(!cell.is_null());
                distances.push(if cell.is_null() {
                    W::default()
                } else {
                    cell.number(terms.cost)?
                });
            }
        }
        let distances =
            saved.exact(["distances", "cell"], &distances, &mut (0..distances.len()))?;
        let table = DistanceTable::new(graph, &reached, distances);
        Ok(Found::Table(Ok(table?)))
    }

    fn check(&self, found: &Found<W>) -> Result<()> {
        match found {
            Found::Table(table) => Ok(verify::check_all_pairs(&self.file.graph, table)?),
            Found::Sum(summary) => self.check_row_by_row(summary),
        }
    }

    fn check_lp(&self, found: &Found<W>, limits: &Limits) -> Result<(), LpError> {
        let Found::Table(table) = found else { unreachable!("the table is kept for --verify=lp") };
        verify::check_all_pairs_lp(&self.file.graph, table, limits)
    }

    fn to_lp(&self) -> Result<Program> {
        Err(Failure::usage("all pairs are one program for each source; convert with --source"))
    }

    fn describe<'a>(&'a self, found: &'a Found<W>) -> Result<Answer<'a>> {
        let Graph { graph, terms } = &self.file;
        let summary = match found {
            Found::Table(Ok(table)) => table.summary()?,
            Found::Sum(summary) => *summary,
            Found::Table(Err(SolveError::Unbounded(cycle))) => {
                return Ok(self.file.describe_cycle(cycle));
            }
            Found::Table(Err(error)) => return Err(error.into()),
        };
        let (joined, pairs) = (summary.reached_count(), (graph.node_count() as u64).pow(2));
        let nodes = counted(graph.node_count(), "node");
        let headline = match pairs - joined {
            0 => format!("a path joins every pair of the {nodes}."),
            apart => {
                format!("among the {nodes}, no path joins {}.", counted(apart, "ordered pair"))
            }
        };
        let total = terms.cost.of(summary.total_distance());
        let mut answer = Answer::optimal(headline, "Sum of the distances", total);
        answer.fact("reached_pairs", Figure::whole(joined.into()));
        if let Found::Table(Ok(table)) = found {
            self.describe_table(table, &mut answer);
        }
        Ok(answer)
    }
}

impl<W: Quantity> Distances<W> {
    /// Finds each row again with its tree, checks that, and compares the totals.
    fn check_row_by_row(&self, summary: &TableSummary<W>) -> Result<()> {
        let Graph { graph, terms } = &self.file;
        let (mut total, mut reached, mut verdict) = (Figure::ZERO, 0, Ok(()));
        let options = Options::default();
        let searched =
            Solver::new(graph).for_each_tree(graph.topology().nodes(), &options, |source, tree| {
                total = total + terms.cost.of(tree.total_distance().unwrap_or_default());
                reached += tree.reached_count() as u64;
                verdict = verify::check(graph, &TreeQuery::new(source), &Ok(tree));
                if verdict.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
        searched.map_err(Failure::rejected)?;
        verdict?;
        let claimed = terms.cost.of(summary.total_distance());
        if reached != summary.reached_count() || !total.is_written_as(&claimed.to_string()) {
            let fault = format!("the checked rows have {reached} distances that sum to {total}");
            return Err(Failure::rejected(fault));
        }
        Ok(())
    }

    fn describe_table<'a>(&'a self, table: &'a DistanceTable<W>, answer: &mut Answer<'a>) {
        let terms = &self.file.terms;
        let names = table.sources().map(|node| terms.name(node));
        let matrix = || {
            let rows = Table::new(&[], names.clone().zip(table.rows()), |(name, distances)| {
                let cells = distances.map(|far| Value::from(far.map(|far| terms.cost.of(far))));
                std::iter::once(name).chain(cells).collect()
            });
            rows.into_matrix(names.clone())
        };
        answer.list("nodes", Table::list("node", names.clone()).identified_by(0));
        answer.list("distances", matrix());
        answer.sheet = Some("distances");
        answer.section("From each row to each column", matrix());
        answer.keep_exact(
            ["distances", "cell"],
            table.distance_column(),
            0..table.distance_column().len(),
        );

        let cells = table.rows().enumerate().flat_map(move |(from, row)| {
            row.enumerate().filter_map(move |(to, far)| Some((from, to, terms.cost.of(far?))))
        });
        let line = |(from, to, distance): (usize, usize, Figure)| {
            row![terms.number(from.into()), terms.number(to.into()), distance]
        };
        answer.solution = Some(('d', Table::new(&[], cells.clone(), line)));
        answer.grid = Some(Box::new(move || {
            let lines: Vec<_> = names.clone().map(|name| GridLine::new(name, "")).collect();
            let caption = "the distance from each row to each column; blank where there is no path";
            let shaded = Box::new(cells.clone());
            Grid { rows: lines.clone(), columns: lines, shaded, corner: None, caption }
        }));
        answer.draw(move || {
            // An arc as long as the distance between its ends lies on a shortest path.
            let graph = &self.file.graph;
            let arcs = graph.weights().zip(graph.topology().all_ends());
            let mut tight = arcs.filter_map(|((arc, weight), (tail, head))| {
                (table.distance(tail, head) == Some(weight)).then_some(arc)
            });
            let plain = Box::new(|_| (NodeRole::Plain, None));
            self.file.drawing(&mut tight, (ArcRole::Used, "on a shortest path"), plain)
        });
    }
}

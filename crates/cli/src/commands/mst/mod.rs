//! The `mst` command: the lightest or heaviest spanning forest, or arborescence.

mod rooted;

use std::cmp::Ordering;

use arcwise_graph_core::{ArcId, Direction};
use arcwise_mst::{Algorithm, Forest, Options, Sense, Solver, WeightRanges, weight_ranges_with};
use arcwise_verify::mst as verify;

use self::rooted::Rooted;
use super::prelude::*;
use super::shared::graph::Graph;
use crate::answer::picture::{ArcLook, ArcRole, Drawing, NodeRole, ends};

/// The lightest edges that join all nodes: a minimum spanning tree or forest
#[derive(Args)]
#[command(after_help = "\
Examples:
  arcwise mst roads.csv --output tree.svg
  arcwise mst roads.csv --sensitivity
  arcwise mst shuttle.csv --root Depot")]
pub(super) struct Mst {
    /// Find the heaviest forest
    #[arg(long)]
    maximize: bool,
    /// Follow the arcs' directions, and reach all nodes from this one
    #[arg(long, value_name = "NODE", allow_negative_numbers = true)]
    #[arg(conflicts_with_all = ["sensitivity", "algorithm"])]
    root: Option<String>,
    /// Give the range of each weight over which the forest stays optimal
    #[arg(long, help_heading = METHOD)]
    sensitivity: bool,
    /// The method
    #[arg(long, default_value = "auto", value_parser = one_of(Algorithm::ALL, Algorithm::name))]
    #[arg(help_heading = METHOD)]
    algorithm: Algorithm,
}

impl Question for Mst {
    const KIND: Kind = Kind::Graph;

    fn pose(self, request: &Request<'_>) -> Result<Box<dyn Case>> {
        let (graph, terms) = request.read(Self::KIND, &request.input.options())?.into_graph()?;
        with_each_type!(graph, |graph| {
            let file = Graph { graph, terms: terms.into() };
            match self.root.as_ref().map(|name| file.terms.find("--root", name)).transpose()? {
                Some(root) => Rooted { file, root, sense: self.sense() }.into_case(),
                None => Spanning { file, flags: self, ranges: None }.into_case(),
            }
        })
    }
}

impl Mst {
    fn sense(&self) -> Sense {
        if self.maximize { Sense::Maximize } else { Sense::Minimize }
    }
}

struct Spanning<W: Quantity> {
    file: Graph<W>,
    flags: Mst,
    ranges: Option<WeightRanges<W>>,
}

impl<W: Quantity> Problem for Spanning<W> {
    type Outcome = Forest<W>;

    fn scope(&self) -> Scope<'_> {
        self.file.scope()
    }

    fn solve(&mut self, limits: &Limits) -> Result<(Self::Outcome, &'static str)> {
        let graph = &self.file.graph;
        let options = Options::default()
            .with_sense(self.flags.sense())
            .with_limits(limits.clone())
            .with_algorithm(self.flags.algorithm);
        let mut solver = Solver::new();
        let forest = solver.solve_with(graph, &options)?;
        if self.flags.sensitivity {
            self.ranges = Some(weight_ranges_with(graph, &forest, &options)?);
        }
        Ok((forest, solver.last_algorithm().unwrap_or_default().name()))
    }

    fn restore(&self, saved: &Saved<'_>) -> Result<Self::Outcome> {
        let graph = &self.file.graph;
        if saved.status()? != Status::Optimal {
            return Err(Failure::rejected("every graph has an optimal spanning forest"));
        }
        Ok(Forest::new(graph, self.flags.sense(), saved.arcs("edges", graph.arc_count())?)?)
    }

    fn restore_flows(&mut self, solution: &Solution, _: &Limits) -> Result<Option<Self::Outcome>> {
        let best = if self.flags.maximize { Ordering::Greater } else { Ordering::Less };
        let lines = self.file.foreign_arcs(solution, Direction::Undirected, best)?;
        let edges: Vec<_> = lines.into_iter().map(|(edge, _)| edge).collect();
        Ok(Some(Forest::new(&self.file.graph, self.flags.sense(), edges)?))
    }

    fn check(&self, forest: &Self::Outcome) -> Result<()> {
        Ok(match &self.ranges {
            Some(ranges) => {
                verify::check_ranges(&self.file.graph, self.flags.sense(), forest, ranges)
            }
            None => verify::check_answer(&self.file.graph, self.flags.sense(), forest),
        }?)
    }

    fn check_lp(&self, forest: &Self::Outcome, limits: &Limits) -> Result<(), LpError> {
        verify::check_answer_lp(&self.file.graph, self.flags.sense(), forest, limits)
    }

    fn to_lp(&self) -> Result<Program> {
        Ok(verify::to_lp(&self.file.graph, self.flags.sense())?)
    }

    fn describe<'a>(&'a self, forest: &'a Self::Outcome) -> Result<Answer<'a>> {
        let (file, Graph { graph, terms }) = (&self.file, &self.file);

        let goal = if forest.sense() == Sense::Minimize { "minimum" } else { "maximum" };
        let edges = counted(forest.edge_count(), "edge");
        let headline = match forest.component_count() {
            0 | 1 => format!("a {goal} spanning tree joins all nodes with {edges}."),
            parts => {
                format!("a {goal} spanning forest covers the graph's {parts} parts with {edges}.")
            }
        };
        let mut answer =
            Answer::optimal(headline, "Total weight", terms.cost.of(forest.total_weight()));
        answer.fact("edge_count", forest.edge_count());
        answer.fact("component_count", forest.component_count());

        let row = |edge| terms.arc_row(graph.topology(), edge, row![file.weight(edge)]);
        let edges = || Table::new(&["arc", "from", "to", "weight"], forest.edges(), row);
        answer.list("edges", edges());
        let row = |(node, part)| row![terms.name(node), part + 1_usize];
        answer.list("nodes", Table::new(&["node", "component"], forest.components(), row));
        match &self.ranges {
            Some(ranges) => self.describe_ranges(forest, ranges, &mut answer),
            None => answer.section("Edges", edges()),
        }
        let line = |edge| {
            let (a, b) = ends(graph.topology(), edge);
            row![terms.number(a), terms.number(b), 1_usize]
        };
        answer.solution = Some(('f', Table::new(&[], forest.edges(), line)));
        answer.draw(move || {
            let plain = Box::new(|_| (NodeRole::Plain, None));
            let drawing =
                file.drawing(&mut forest.edges(), (ArcRole::Used, "in the forest"), plain);
            let arc = Box::new(move |edge| ArcLook { directed: false, ..(drawing.arc)(edge) });
            Drawing { arc, directed: false, ..drawing }
        });
        Ok(answer)
    }
}

impl<W: Quantity> Spanning<W> {
    fn describe_ranges<'a>(
        &'a self,
        forest: &'a Forest<W>,
        ranges: &'a WeightRanges<W>,
        answer: &mut Answer<'a>,
    ) {
        let Graph { graph, terms } = &self.file;
        let limit = |weight: Option<W>| Value::limit(weight.map(|weight| terms.cost.of(weight)));
        let row = move |(edge, range): (ArcId, arcwise_mst::Interval<W>)| {
            let (lowest, highest) = (limit(range.lowest()), limit(range.highest()));
            let (weight, is_used) = (self.file.weight(edge), forest.contains(edge));
            let rest = row![weight, is_used, lowest, highest, ranges.rival(edge)];
            terms.arc_row(graph.topology(), edge, rest)
        };
        let headings =
            ["arc", "from", "to", "weight", "in_forest", "weight_low", "weight_high", "rival_arc"];
        let in_forest = move |is_in| ranges.ranges().filter(move |x| forest.contains(x.0) == is_in);
        answer.list("sensitivity", Table::new(&headings, ranges.ranges(), row));
        answer.sheet = Some("sensitivity");
        let forest_first = in_forest(true).chain(in_forest(false));
        answer.section("Sensitivity", Table::new(&headings, forest_first, row));
        answer.footnotes.push(
            "The forest stays optimal while any one weight moves from its low to its high. Past \
             that, the edge trades places with its rival."
                .into(),
        );
    }
}

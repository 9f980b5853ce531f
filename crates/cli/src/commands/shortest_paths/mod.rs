//! The `shortest-paths` command: a tree of paths from the sources, one route to a target, or many.

mod pairs;
mod ranked;
mod widest;

use std::cmp::Ordering;
use std::collections::HashMap;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use arcwise_graph_core::paths::{
    PairsQuery, Path, PathError, PathTree, RankedQuery, ReachableSet, Route, RouteOutcome,
    RouteQuery, TreeOutcome, TreeQuery,
};
use arcwise_graph_core::{NodeId, SolveError};
use arcwise_shortest_paths::{Algorithm, Options, Solver};
use arcwise_verify::shortest_paths as verify;

use self::pairs::ManyPairs;
use self::ranked::Ranked;
use self::widest::Widest;
use super::prelude::*;
use super::shared::graph::{Graph, method};
use crate::answer::picture::{ArcRole, NodeRole, membership};

/// Shortest paths from a source, to one target or to all nodes, or between many pairs
#[derive(Args)]
#[command(after_help = "\
Examples:
  arcwise shortest-paths roads.csv --undirected --source Aldon --target Harlow
  arcwise shortest-paths roads.csv --undirected --source Aldon --target Harlow --k-best 5
  arcwise shortest-paths roads.csv --undirected --source Aldon --output distances.csv
  arcwise shortest-paths roads.csv --undirected --queries trips.csv --output distances.csv")]
pub(super) struct ShortestPaths {
    /// Where paths start; repeat it to start at the nearest of several
    #[arg(
        long,
        value_name = "NODE",
        required_unless_present = "queries",
        allow_negative_numbers = true
    )]
    source: Vec<String>,
    /// Find one path, to this node
    #[arg(long, value_name = "NODE", allow_negative_numbers = true)]
    target: Option<String>,
    /// Find the K shortest paths to the target that pass no node twice
    #[arg(long, value_name = "K", requires = "target", conflicts_with = "algorithm")]
    k_best: Option<NonZeroUsize>,
    /// Find all paths that tie for the shortest, or at most --k-best of them
    #[arg(long, requires = "target", conflicts_with = "algorithm")]
    ties: bool,
    /// Find the path to the target whose least weight is greatest
    #[arg(long, requires = "target", conflicts_with_all = ["k_best", "ties", "algorithm"])]
    widest: bool,
    /// Leave out the nodes that are farther than this
    #[arg(long, value_name = "DISTANCE", conflicts_with = "target")]
    radius: Option<String>,
    /// Find the distance of each pair in this table of sources and targets
    #[arg(long, value_name = "PAIRS", conflicts_with_all = ["source", "target", "radius"])]
    queries: Option<PathBuf>,
    /// Give a path for each of the pairs too
    #[arg(long)]
    paths: bool,
    /// The method; bidirectional needs a target or pairs, and contraction-hierarchy needs pairs
    #[arg(long, default_value = "auto")]
    #[arg(value_parser = one_of(Algorithm::PAIRS, Algorithm::name), help_heading = METHOD)]
    algorithm: Algorithm,
}

impl Question for ShortestPaths {
    const KIND: Kind = Kind::Graph;

    fn pose(self, request: &Request<'_>) -> Result<Box<dyn Case>> {
        match (self.algorithm, &self.target, &self.queries) {
            (Algorithm::Bidirectional, None, None) => {
                return Err(Failure::usage("--algorithm bidirectional needs a --target"));
            }
            (Algorithm::ContractionHierarchy, _, None) => {
                return Err(Failure::usage("--algorithm contraction-hierarchy needs --queries"));
            }
            (.., None) if self.paths => return Err(Failure::usage("--paths needs --queries")),
            _ => {}
        }
        if (self.k_best.is_some() || self.ties) && self.source.len() > 1 {
            return Err(Failure::usage("--k-best and --ties take one --source"));
        } else if (self.k_best.is_some() || self.ties || self.widest) && self.target.is_none() {
            return Err(Failure::usage("--k-best, --ties and --widest need a --target"));
        }
        let mut document = request.read(Self::KIND, &request.input.options())?;
        document.require_places(places_of("--radius", self.radius.as_deref().into_iter())?, 0);
        let (graph, terms) = document.into_graph()?;
        with_each_type!(graph, |graph| self.search(Graph { graph, terms: terms.into() }, request))
    }
}

impl ShortestPaths {
    fn search<W: Quantity>(self, file: Graph<W>, request: &Request<'_>) -> Result<Box<dyn Case>> {
        let sources = self.source.iter().map(|name| file.terms.find("--source", name));
        let sources: Vec<_> = sources.collect::<Result<_>>()?;
        let options = Options::default().with_algorithm(self.algorithm);
        if let Some(path) = &self.queries {
            let pairs = request.input.read_pairs(path, file.terms.names(ROWS))?;
            let query = PairsQuery::new(pairs.positions().iter().copied());
            let query = if self.paths { query.with_paths() } else { query };
            return ManyPairs { file, query, options, solved_by: None }.into_case();
        }
        if let Some(target) = &self.target {
            let target = file.terms.find("--target", target)?;
            if self.k_best.is_some() || self.ties {
                let mut query = RankedQuery::new(sources[0], target);
                query = self.k_best.iter().fold(query, |query, k| query.with_count(k.get()));
                query = if self.ties { query.ties_only() } else { query };
                return Ranked { file, query, sources }.into_case();
            }
            let query = RouteQuery::from_sources(sources, target);
            if self.widest {
                return Widest { file, query }.into_case();
            }
            return ToTarget { file, query, options }.into_case();
        }
        let mut query = TreeQuery::from_sources(sources);
        if let Some(radius) = &self.radius {
            let within = file.terms.cost.read(radius);
            query =
                query.with_radius(within.map_err(|x| Failure::usage(format!("--radius: {x}")))?);
        }
        ToAll { file, query, options }.into_case()
    }
}

struct ToAll<W: Quantity> {
    file: Graph<W>,
    query: TreeQuery<W>,
    options: Options,
}

impl<W: Quantity> Problem for ToAll<W> {
    type Outcome = TreeOutcome<W>;

    fn scope(&self) -> Scope<'_> {
        self.file.scope()
    }

    fn solve(&mut self, limits: &Limits) -> Result<(Self::Outcome, &'static str)> {
        let mut solver = Solver::new(&self.file.graph);
        let options = self.options.clone().with_limits(limits.clone());
        Ok((solver.solve_with(&self.query, &options), method(&solver)))
    }

    fn restore(&self, saved: &Saved<'_>) -> Result<Self::Outcome> {
        let Graph { graph, terms } = &self.file;
        if saved.status()? != Status::Optimal {
            return self.file.restore_witness(saved).map(Err);
        }
        let read = |row: &Saved<'_>| {
            let arc = row.optional("arc").map(|arc| arc.arc(graph.arc_count())).transpose()?;
            let distance = row.field("distance")?.number::<W>(terms.cost)?;
            Ok(((terms.saved_node(row.field("node")?)?, arc), distance))
        };
        let (reached, distances): (Vec<_>, Vec<_>) =
            saved.rows("nodes", &read)?.into_iter().unzip();
        let distances =
            saved.exact(["nodes", "distance"], &distances, &mut (0..distances.len()))?;
        Ok(Ok(PathTree::new(graph, reached, &distances)?))
    }

    fn check(&self, outcome: &Self::Outcome) -> Result<()> {
        Ok(verify::check(&self.file.graph, &self.query, outcome)?)
    }

    fn check_lp(&self, outcome: &Self::Outcome, limits: &Limits) -> Result<(), LpError> {
        verify::check_lp(&self.file.graph, &self.query, outcome, limits)
    }

    fn to_lp(&self) -> Result<Program> {
        Ok(verify::to_lp(&self.file.graph, &self.query)?)
    }

    fn describe<'a>(&'a self, outcome: &'a Self::Outcome) -> Result<Answer<'a>> {
        let (Graph { graph, terms }, sources) = (&self.file, self.query.sources());
        let tree = match outcome {
            Ok(tree) => tree,
            Err(error) => return describe_witness(&self.file, error, sources, None),
        };
        let total = tree.total_distance()?;
        let (reached, from) =
            (tree.reached_count(), listed(sources.iter().map(|&s| terms.name(s))));
        let all = counted(graph.node_count(), "node");
        let headline = format!("shortest paths from {from} reach {reached} of {all}.");
        let mut answer = Answer::optimal(headline, "Sum of the distances", terms.cost.of(total));
        answer.fact("reached", reached);

        let parent = |node| tree.parent(node).map(|(_, parent)| terms.name(parent));
        let last_arc = |node: NodeId| tree.parent(node).map(|(arc, _)| arc);
        let table = |headings| {
            Table::new(headings, tree.distances(), move |(node, distance)| {
                row![terms.name(node), terms.cost.of(distance), parent(node), last_arc(node)]
            })
        };
        answer.list("nodes", table(&["node", "distance", "parent", "arc"]));
        answer.section("Distances", table(&["node", "distance", "reached_from"]));
        answer.keep_exact(
            ["nodes", "distance"],
            tree.distance_column(),
            tree.entries().map(|(_, at)| at),
        );
        let line = |(node, distance)| row![terms.number(node), terms.cost.of::<W>(distance)];
        answer.solution = Some(('d', Table::new(&[], tree.distances(), line)));
        answer.draw(move || {
            let node = move |node| match tree.distance(node).map(|far| terms.cost.of(far)) {
                None => (NodeRole::Faded, None),
                distance => (NodeRole::Source.only_if(sources.contains(&node)), distance),
            };
            let mut arcs = graph.topology().nodes().filter_map(last_arc);
            self.file.drawing(&mut arcs, (ArcRole::Used, "shortest paths"), Box::new(node))
        });
        Ok(answer)
    }
}

struct ToTarget<W> {
    file: Graph<W>,
    query: RouteQuery,
    options: Options,
}

impl<W: Quantity> Problem for ToTarget<W> {
    type Outcome = RouteOutcome<W>;

    fn scope(&self) -> Scope<'_> {
        self.file.scope()
    }

    fn solve(&mut self, limits: &Limits) -> Result<(Self::Outcome, &'static str)> {
        let mut solver = Solver::new(&self.file.graph);
        let options = self.options.clone().with_limits(limits.clone());
        Ok((solver.route_with(&self.query, &options), method(&solver)))
    }

    fn restore(&self, saved: &Saved<'_>) -> Result<Self::Outcome> {
        let Graph { graph, terms } = &self.file;
        if saved.status()? != Status::Optimal {
            return self.file.restore_witness(saved).map(Err);
        }
        let stops = terms.saved_nodes(saved, "path")?;
        let start = stops.first().ok_or_else(|| Failure::rejected("the path has no nodes"))?;
        let path = self.file.restore_path(saved, "arcs", *start)?;
        let read = |row: &Saved<'_>| {
            let node = row.optional("node").map(|node| terms.saved_node(node)).transpose()?;
            Ok((node, row.field("potential")?.number::<W>(terms.cost)?))
        };
        let (nodes, values): (Vec<_>, Vec<_>) =
            saved.rows("potentials", &read)?.into_iter().unzip();
        let (mut rows, rest): (Vec<_>, Vec<_>) =
            (0..nodes.len()).partition(|&row| nodes[row].is_some());
        rows.extend(rest);
        let potentials =
            saved.exact(["potentials", "potential"], &values, &mut rows.into_iter())?;
        Ok(Ok(Route::new(graph, path, nodes.into_iter().flatten(), potentials)?))
    }

    fn restore_flows(
        &mut self,
        solution: &Solution,
        limits: &Limits,
    ) -> Result<Option<Self::Outcome>> {
        let ours = self.solve(limits)?.0;
        let (ours, graph) = (foreign::proof_from(&self.file.terms, ours)?, &self.file.graph);
        let steps = self.file.foreign_arcs(solution, graph.direction(), Ordering::Less)?;
        // The lines may come in any order, so the path is traced back from the target.
        let mut entering: HashMap<_, _> =
            steps.iter().map(|&(arc, (tail, head))| (head, (arc, tail))).collect();
        let (mut start, mut arcs) = (self.query.target(), Vec::new());
        while let Some((arc, tail)) = entering.remove(&start) {
            arcs.push(arc);
            start = tail;
        }
        if arcs.len() != steps.len() {
            return Err(Failure::rejected("the lines are not one path to the target"));
        }
        arcs.reverse();
        let path = Path::new(graph, start, arcs)?;
        Ok(Some(Ok(Route::new(graph, path, ours.listed_nodes(), ours.potential_column().clone())?)))
    }

    fn check(&self, outcome: &Self::Outcome) -> Result<()> {
        Ok(verify::check_route(&self.file.graph, &self.query, outcome)?)
    }

    fn check_lp(&self, outcome: &Self::Outcome, limits: &Limits) -> Result<(), LpError> {
        verify::check_route_lp(&self.file.graph, &self.query, outcome, limits)
    }

    fn to_lp(&self) -> Result<Program> {
        Ok(verify::route_to_lp(&self.file.graph, &self.query)?)
    }

    fn describe<'a>(&'a self, outcome: &'a Self::Outcome) -> Result<Answer<'a>> {
        let (file, sources, target) = (&self.file, self.query.sources(), self.query.target());
        let route = match outcome {
            Ok(route) => route,
            Err(error) => return describe_witness(file, error, sources, Some(target)),
        };
        let (path, terms) = (route.path(), &file.terms);
        let stops = path.nodes().map(|node| terms.name(node));
        let headline = format!("the shortest path is {}.", walk(stops.clone()));
        let mut answer = Answer::optimal(headline, "Length", terms.cost.of(route.length()));
        answer.fact("reached", reachable_count(file, sources));
        answer.list("path", Table::list("node", stops).identified_by(0));
        answer.list("arcs", file.legs(path));
        answer.sheet = Some("arcs");
        answer.section("The path", file.legs(path));

        // The last row, which has no node, stands for all that are not listed.
        let nodes = route.listed_nodes().map(Some).chain([None]);
        let potentials = route.potential_column();
        let row = |(node, potential): (Option<NodeId>, W)| {
            row![node.map(|node| terms.name(node)), terms.cost.of(potential)]
        };
        answer.list(
            "potentials",
            Table::new(&["node", "potential"], nodes.zip(potentials.iter()), row),
        );
        answer.keep_exact(["potentials", "potential"], potentials, 0..potentials.len());
        let line = |(from, to)| row![terms.number(from), terms.number(to), 1_usize];
        let table = Table::new(&[], path.nodes().zip(path.nodes().skip(1)), line);
        answer.solution = Some(('f', table));
        answer.draw(move || {
            let node = move |node| (terminal_role(node, sources, Some(target)), None);
            file.drawing(&mut path.arcs(), (ArcRole::Used, "shortest path"), Box::new(node))
        });
        Ok(answer)
    }
}

fn terminal_role(node: NodeId, sources: &[NodeId], target: Option<NodeId>) -> NodeRole {
    if sources.contains(&node) {
        NodeRole::Source
    } else {
        NodeRole::Sink.only_if(target == Some(node))
    }
}

/// How many nodes the sources reach, which a search that stops early does not learn.
fn reachable_count<W: Quantity>(file: &Graph<W>, sources: &[NodeId]) -> usize {
    let node_count = file.graph.node_count();
    let is_zone = membership(node_count, file.graph.zones().map(NodeId::index));
    let mut is_reached = membership(node_count, sources.iter().map(|source| source.index()));
    let mut pending = sources.to_vec();
    while let Some(node) = pending.pop() {
        for (_, next, _) in file.graph.arcs_from(node) {
            if !std::mem::replace(&mut is_reached[next.index()], true) && !is_zone[next.index()] {
                pending.push(next);
            }
        }
    }
    is_reached.into_iter().filter(|&is_reached| is_reached).count()
}

fn describe_witness<'a, W: Quantity>(
    file: &'a Graph<W>,
    error: &'a PathError<W>,
    sources: &'a [NodeId],
    target: Option<NodeId>,
) -> Result<Answer<'a>> {
    let mut answer = match (error, target) {
        (SolveError::Unbounded(cycle), _) => file.describe_cycle(cycle),
        (SolveError::Infeasible(set), Some(target)) => describe_reach(file, set, sources, target),
        _ => return Err(error.into()),
    };
    answer.fact("reached", reachable_count(file, sources));
    Ok(answer)
}

fn describe_reach<'a, W: Quantity>(
    file: &'a Graph<W>,
    set: &'a ReachableSet,
    sources: &'a [NodeId],
    target: NodeId,
) -> Answer<'a> {
    let terms = &file.terms;
    let from = listed(sources.iter().map(|&source| terms.name(source)));
    let headline = format!("no path leads from {from} to {}.", terms.name(target));
    let mut answer = Answer::new(Status::Infeasible, headline);
    let names = set.nodes().map(|node| terms.name(node));
    let zones = if file.graph.zones().len() > 0 {
        ", except out of zones (see --through-zones)"
    } else {
        ""
    };
    answer.note(format!(
        "Paths reach only {}, and no arc leads from there to any other{zones}.",
        named("node", names.clone())
    ));
    answer.list("reachable", Table::list("node", names));
    answer.draw(move || {
        let is_reached = membership(file.graph.node_count(), set.nodes().map(NodeId::index));
        let node = move |node: NodeId| match terminal_role(node, sources, Some(target)) {
            NodeRole::Plain if !is_reached[node.index()] => (NodeRole::Faded, None::<Figure>),
            role => (role, None),
        };
        file.drawing(&mut std::iter::empty(), (ArcRole::Used, ""), Box::new(node))
    });
    answer
}

//! `shortest-paths --queries`: the distance of each of many pairs.

use arcwise_graph_core::paths::{
    PairDistances, PairsOutcome, PairsQuery, Path, Route, RouteOutcome, RouteQuery, TreeQuery,
};
use arcwise_graph_core::{NodeId, Place, SolveError};
use arcwise_shortest_paths::{Algorithm, Options, Solver, contract, negative_cycle};
use arcwise_verify::shortest_paths as verify;

use crate::answer::picture::{ArcRole, NodeRole, membership};
use crate::commands::prelude::*;
use crate::commands::shared::graph::{Graph, method};

pub(super) struct ManyPairs<W> {
    pub(super) file: Graph<W>,
    pub(super) query: PairsQuery,
    pub(super) options: Options,
    /// The method that solved it, unless the answer was a saved one.
    pub(super) solved_by: Option<Algorithm>,
}

impl<W: Quantity> Problem for ManyPairs<W> {
    type Outcome = PairsOutcome<W>;

    fn scope(&self) -> Scope<'_> {
        // A saved answer has a row for each pair, and for each arc of each path.
        let scope = self.file.scope();
        let rows_each = if self.query.keeps_paths() { self.file.graph.node_count() } else { 1 };
        let rows = self.query.pairs().len().saturating_mul(rows_each);
        Scope { size: scope.size.max(rows), ..scope }
    }

    fn solve(&mut self, limits: &Limits) -> Result<(Self::Outcome, &'static str)> {
        let mut solver = Solver::new(&self.file.graph);
        let options = self.options.clone().with_limits(limits.clone());
        let outcome = solver.pair_distances_with(&self.query, &options);
        self.solved_by = solver.last_algorithm();
        Ok((outcome, method(&solver)))
    }

    fn restore(&self, saved: &Saved<'_>) -> Result<Self::Outcome> {
        let (Graph { graph, terms }, pairs) = (&self.file, self.query.pairs());
        if saved.status()? != Status::Optimal {
            return self.file.restore_witness(saved).map(Err);
        }
        let read = |row: &Saved<'_>| {
            row.optional("distance").map(|x| x.number::<W>(terms.cost)).transpose()
        };
        let stated = saved.rows("pairs", &read)?;
        if stated.len() != pairs.len() {
            let (found, wanted) = (stated.len(), pairs.len());
            return Err(Failure::rejected(format!("\"pairs\" has {found} entries, not {wanted}")));
        }
        let distances: Vec<W> = stated.iter().map(|far| far.unwrap_or_default()).collect();
        let distances = saved.exact(["pairs", "distance"], &distances, &mut (0..pairs.len()))?;
        let mut paths = Vec::new();
        if self.query.keeps_paths() {
            let read = |row: &Saved<'_>| {
                Ok((
                    row.field("pair")?.parse::<usize>()?,
                    row.field("arc")?.arc(graph.arc_count())?,
                ))
            };
            let mut legs = saved.rows("arcs", &read)?.into_iter().peekable();
            for ((number, &(source, _)), distance) in (1..).zip(pairs).zip(&stated) {
                let arcs =
                    std::iter::from_fn(|| Some(legs.next_if(|&(pair, _)| pair == number)?.1));
                paths.push(distance.map(|_| Path::new(graph, source, arcs)).transpose()?);
            }
        }
        Ok(Ok(PairDistances::new(stated.iter().map(Option::is_some).collect(), distances, paths)?))
    }

    /// The proof is a hierarchy where that pays, and else a tree from each source.
    fn check(&self, outcome: &Self::Outcome) -> Result<()> {
        let (graph, query) = (&self.file.graph, &self.query);
        let mut solver = Solver::new(graph);
        let solved_by = self.solved_by.or_else(|| {
            solver.pair_distances_with(query, &self.options).ok().and(solver.last_algorithm())
        });
        let verdict = match outcome {
            Ok(answer) if solved_by == Some(Algorithm::ContractionHierarchy) => {
                verify::check_pairs_by_hierarchy(graph, query, answer, &contract(graph)?)
            }
            // Then a source may have no tree, although each of its pairs has a route.
            Ok(answer) if matches!(negative_cycle(graph), Ok(Some(_))) => {
                return self.check_each_route(answer);
            }
            _ => verify::check_pairs(graph, query, outcome, |source| {
                solver.solve(&TreeQuery::new(source))
            }),
        };
        verdict.map_err(|fault| match *fault.place() {
            Place::Row(pair) => self.rejected(pair, fault.detail()),
            _ => fault.into(),
        })
    }

    fn check_lp(&self, outcome: &Self::Outcome, limits: &Limits) -> Result<(), LpError> {
        // The distances have passed `check`, so it remains to hold a route for each against its LP.
        let (graph, mut solver) = (&self.file.graph, Solver::new(&self.file.graph));
        for &(source, target) in self.query.pairs() {
            let query = RouteQuery::new(source, target);
            let route = solver.route(&query);
            if outcome.is_ok() {
                verify::check_route_lp(graph, &query, &route, limits)?;
            } else if matches!(route, Err(SolveError::Unbounded(_))) {
                return verify::check_route_lp(graph, &query, &route, limits);
            }
        }
        Ok(())
    }

    fn to_lp(&self) -> Result<Program> {
        Err(Failure::usage("each pair is a program of its own; convert with --source and --target"))
    }

    fn describe<'a>(&'a self, outcome: &'a Self::Outcome) -> Result<Answer<'a>> {
        let (terms, pairs) = (&self.file.terms, self.query.pairs());
        let found = match outcome {
            Ok(found) => found,
            Err(SolveError::Unbounded(cycle)) => return Ok(self.file.describe_cycle(cycle)),
            Err(error) => return Err(error.into()),
        };
        let summary = found.summary()?;
        let joined = summary.reached_count();
        let headline = format!("a path joins {joined} of {}.", counted(pairs.len(), "pair"));
        let total = terms.cost.of(summary.total_distance());
        let mut answer = Answer::optimal(headline, "Sum of the distances", total);
        answer.fact("reached_pairs", Figure::whole(joined.into()));

        let width = if self.query.keeps_paths() { 4 } else { 3 };
        let table = || {
            let table = Table::new(
                &["source", "target", "distance", "path"][..width],
                0..pairs.len(),
                move |pair| {
                    let ((source, target), distance) =
                        (pairs[pair], found.distance(pair).map(|far| terms.cost.of(far)));
                    let stops = |path: &Path<W>| {
                        Vec::from_iter(path.nodes().map(|node| terms.name(node).to_string()))
                    };
                    let mut row = row![
                        terms.name(source),
                        terms.name(target),
                        distance,
                        found.path(pair).map(|path| stops(path).join(" -> "))
                    ];
                    row.truncate(width);
                    row
                },
            );
            table.identified_by(0)
        };
        answer.list("pairs", table());
        answer.section("Distances", table());
        answer.keep_exact(["pairs", "distance"], found.distance_column(), 0..pairs.len());
        let paths = (0..pairs.len()).filter_map(|pair| Some((pair, found.path(pair)?)));
        let legs = paths.flat_map(|(pair, path)| path.arcs().map(move |arc| (pair, arc)));
        if self.query.keeps_paths() {
            let table =
                Table::new(&["pair", "arc"], legs.clone(), |(pair, arc)| row![pair + 1, arc]);
            answer.list("arcs", table.identified_by(0));
        }
        let joined =
            pairs.iter().zip(found.distances()).filter_map(|(&ends, far)| Some((ends, far?)));
        let line = |((source, target), far)| {
            row![terms.number(source), terms.number(target), terms.cost.of::<W>(far)]
        };
        answer.solution = Some(('d', Table::new(&[], joined, line)));
        answer.draw(move || {
            let count = self.file.graph.node_count();
            let is_source = membership(count, pairs.iter().map(|pair| pair.0.index()));
            let is_target = membership(count, pairs.iter().map(|pair| pair.1.index()));
            let role = move |node: NodeId| match is_source[node.index()] {
                true => (NodeRole::Source, None),
                false => (NodeRole::Sink.only_if(is_target[node.index()]), None),
            };
            let mut arcs = legs.clone().map(|(_, arc)| arc);
            self.file.drawing(&mut arcs, (ArcRole::Used, "shortest paths"), Box::new(role))
        });
        Ok(answer)
    }
}

impl<W: Quantity> ManyPairs<W> {
    fn rejected(&self, pair: usize, detail: &str) -> Failure {
        let (source, target) = self.query.pairs()[pair];
        let [source, target] = [source, target].map(|node| self.file.terms.name(node));
        Failure::rejected(format!("pair {} ({source} -> {target}): {detail}", pair + 1))
    }

    /// Proves each pair by a route of its own, with the answer's path in it if there is one.
    fn check_each_route(&self, answer: &PairDistances<W>) -> Result<()> {
        let (graph, mut solver) = (&self.file.graph, Solver::new(&self.file.graph));
        for (pair, &(source, target)) in self.query.pairs().iter().enumerate() {
            let query = RouteQuery::new(source, target);
            let mut outcome: RouteOutcome<W> = solver.route(&query);
            if let (Ok(route), Some(path)) = (&mut outcome, answer.path(pair)) {
                *route = Route::new(
                    graph,
                    path.clone(),
                    route.listed_nodes(),
                    route.potential_column().clone(),
                )?;
            }
            verify::check_route(graph, &query, &outcome)?;
            let is_bounded = !matches!(outcome, Err(SolveError::Unbounded(_)));
            if !is_bounded || outcome.ok().map(|route| route.length()) != answer.distance(pair) {
                return Err(self.rejected(pair, "that is not its distance"));
            }
        }
        Ok(())
    }
}

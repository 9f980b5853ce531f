//! The questions of shortest paths, all from node 0.

use anyhow::Result;
use arcwise_shortest_paths::Algorithm::{Acyclic, Auto, BellmanFord, Bidirectional, Dijkstra};
use arcwise_shortest_paths::*;
use arcwise_verify::{LpError, Violation, shortest_paths as verify};
use dashu_int::IBig;
use fastrand::Rng;
use serde_json::to_string_pretty;

use crate::case::{Case, Choice, Sample};
use crate::reference::{Claim, Figures, Step, big, distances, walks};
use crate::trial::{Question, claim_of, subset};

pub(crate) struct Graph<T> {
    pub(crate) graph: WeightedGraph<T>,
    is_acyclic: bool,
    has_negative: bool,
}

impl<T: Sample> Graph<T> {
    pub(crate) fn new(case: &Case, is_acyclic: bool, has_zones: bool) -> Result<Self> {
        let direction = if is_acyclic { Direction::Directed } else { case.direction() };
        let arcs = case.arcs.iter().filter(|arc| !is_acyclic || arc.tail < arc.head).map(|arc| {
            let closed = T::CLOSED.filter(|_| case.has(Choice::Unusual) && arc.room.is_none());
            (arc.tail, arc.head, closed.unwrap_or(T::from_seed(arc.cost)))
        });
        let zones =
            (0..case.node_count).step_by(3).filter(|_| has_zones && case.has(Choice::Unusual));
        let graph = WeightedGraph::new(direction, case.node_count, arcs)?.with_zones(zones)?;
        let has_negative = graph.weights().any(|(_, weight)| weight < T::default());
        Ok(Self { graph, is_acyclic, has_negative })
    }

    fn any(case: &Case) -> Result<Self> {
        Self::new(case, case.has(Choice::Lenient), true)
    }

    /// Those of `wanted` that take this graph.
    fn methods(&self, wanted: &'static [Algorithm]) -> impl Iterator<Item = (String, Options)> {
        let applies = |algorithm: &&Algorithm| match algorithm {
            Dijkstra | Bidirectional => !self.has_negative,
            Acyclic => self.is_acyclic,
            _ => true,
        };
        wanted
            .iter()
            .filter(applies)
            .map(|&x| (format!("{x:?}"), Options::default().with_algorithm(x)))
    }

    /// The steps that a path from `source` may take, with their weights times `sign`.
    fn steps(&self, source: usize, sign: i32) -> Vec<Step> {
        let is_zone = |node: usize| self.graph.zones().any(|zone| zone.index() == node);
        let onward =
            |from| self.graph.arcs_from(from).map(move |x| (from, x.1.index(), big(x.2) * sign));
        let steps =
            (0..self.graph.node_count()).filter(|&x| x == source || !is_zone(x)).flat_map(onward);
        steps.filter(|step| step.1 != source || !is_zone(source)).collect()
    }

    fn start(&self, source: usize) -> Vec<Option<IBig>> {
        (0..self.graph.node_count()).map(|node| (node == source).then_some(IBig::ZERO)).collect()
    }

    fn distances(&self, source: usize) -> Option<Vec<Option<IBig>>> {
        distances(self.start(source), &self.steps(source, 1))
    }

    /// A random cycle or set.
    fn failure(&self, rng: &mut Rng) -> Option<PathError<T>> {
        if rng.bool() {
            let nodes = subset(self.graph.node_count(), rng);
            return ReachableSet::new(&self.graph, nodes).ok().map(SolveError::Infeasible);
        }
        let arcs: Vec<_> = (0..rng.u8(1..3)).map(|_| ArcId::new(rng.u32(..4) as usize)).collect();
        let path = Path::new(&self.graph, self.graph.topology().ends(arcs[0])?.0, arcs).ok()?;
        Some(SolveError::Unbounded(NegativeCycle::new(path)))
    }
}

/// Shortest paths, also within a radius, or longest paths.
pub(crate) struct Tree<T: Sample> {
    on: Graph<T>,
    query: TreeQuery<T>,
    is_longest: bool,
}

impl<T: Sample> Question for Tree<T> {
    type Answer = TreeOutcome<T>;

    fn pose(case: &Case) -> Result<Self> {
        let (on, query) = (Graph::any(case)?, TreeQuery::new(0));
        let is_longest = on.is_acyclic && case.has(Choice::Maximize);
        let has_radius = case.has(Choice::Variant) && !on.has_negative && !is_longest;
        let radius = case.arcs.first().filter(|_| has_radius).map(|x| T::from_seed(x.cost.abs()));
        let query = radius.into_iter().fold(query, TreeQuery::with_radius);
        Ok(Self { on, query, is_longest })
    }

    fn stored(&self) -> serde_json::Result<String> {
        to_string_pretty(&(&self.on.graph, &self.query))
    }

    fn answers(&self) -> impl Iterator<Item = (String, Self::Answer)> {
        let methods = self.on.methods(&[Auto, Dijkstra, BellmanFord, Acyclic]);
        let methods = methods.take(if self.is_longest { 1 } else { usize::MAX });
        methods.map(|(name, options)| match self.is_longest {
            true => ("longest_paths".into(), longest_paths(&self.on.graph, 0)),
            false => (name, shortest_paths_with(&self.on.graph, &self.query, &options)),
        })
    }

    fn check(&self, answer: &Self::Answer) -> Result<(), Violation> {
        let check = if self.is_longest { verify::check_longest } else { verify::check };
        check(&self.on.graph, &self.query, answer)
    }

    fn check_lp(&self, answer: &Self::Answer) -> Option<Result<(), LpError>> {
        let check = || verify::check_lp(&self.on.graph, &self.query, answer, &Limits::default());
        (!self.is_longest).then(check)
    }

    fn claim(&self, answer: &Self::Answer) -> Option<Claim> {
        let nodes = self.on.graph.topology().nodes();
        claim_of(answer, |tree| Figures::shown(nodes.map(|node| tree.distance(node))))
    }

    fn reference(&self) -> Claim {
        let sign = if self.is_longest { -1 } else { 1 };
        let is_within =
            |label: &IBig| self.query.radius().is_none_or(|radius| *label <= big(radius));
        let shown = |label: Option<IBig>| Some(label.filter(is_within)? * sign);
        let labels = distances(self.on.start(0), &self.on.steps(0, sign));
        labels.map_or(Claim::Unbounded, |labels| Claim::sums(labels.into_iter().map(shown)))
    }

    fn forged(&self, _: &Self::Answer, rng: &mut Rng) -> Option<Self::Answer> {
        self.on.failure(rng).filter(|_| rng.bool()).map(Err)
    }
}

/// To the last node, and with random estimates for the checker of A*.
pub(crate) struct OneRoute<T> {
    on: Graph<T>,
    query: RouteQuery,
    estimates: Vec<T>,
}

impl<T: Sample> Question for OneRoute<T> {
    type Answer = RouteOutcome<T>;

    fn pose(case: &Case) -> Result<Self> {
        let [estimates, _] = case.loads(|arc| T::from_seed(arc.cost));
        Ok(Self {
            on: Graph::any(case)?,
            query: RouteQuery::new(0, case.node_count - 1),
            estimates,
        })
    }

    fn stored(&self) -> serde_json::Result<String> {
        to_string_pretty(&(&self.on.graph, &self.query))
    }

    fn answers(&self) -> impl Iterator<Item = (String, Self::Answer)> {
        let methods = self.on.methods(&[Auto, Dijkstra, Bidirectional, BellmanFord, Acyclic]);
        methods.map(|(name, x)| (name, shortest_route_with(&self.on.graph, &self.query, &x)))
    }

    /// No estimates may get a wrong route past.
    fn check(&self, answer: &Self::Answer) -> Result<(), Violation> {
        let (graph, estimate) = (&self.on.graph, |node: NodeId| self.estimates[node.index()]);
        verify::check_a_star(graph, &self.query, answer, estimate)
            .or_else(|_| verify::check_route(graph, &self.query, answer))
    }

    fn check_lp(&self, answer: &Self::Answer) -> Option<Result<(), LpError>> {
        Some(verify::check_route_lp(&self.on.graph, &self.query, answer, &Limits::default()))
    }

    fn claim(&self, answer: &Self::Answer) -> Option<Claim> {
        claim_of(answer, |route| Figures::shown([Some(route.length())]))
    }

    fn reference(&self) -> Claim {
        let (mut steps, target) = (self.on.steps(0, 1), self.query.target().index());
        let back: Vec<Step> = steps.iter().map(|step| (step.1, step.0, IBig::ZERO)).collect();
        let leads_there = walks(self.on.start(target), &back, target);
        steps.retain(|step| leads_there[step.1].is_some());
        match distances(self.on.start(0), &steps).map(|mut labels| labels[target].take()) {
            Some(None) => Claim::Infeasible,
            Some(length) => Claim::sums([length]),
            None => Claim::Unbounded,
        }
    }

    fn forged(&self, _: &Self::Answer, rng: &mut Rng) -> Option<Self::Answer> {
        self.on.failure(rng).filter(|_| rng.bool()).map(Err)
    }
}

/// All pairs, or else a query of some.
pub(crate) struct Table<T>(Graph<T>, Option<TableQuery>);

impl<T: Sample> Question for Table<T> {
    type Answer = TableOutcome<T>;

    fn pose(case: &Case) -> Result<Self> {
        let query = || TableQuery::new([1, 0], [case.node_count - 1, 0, 1]);
        Ok(Self(Graph::any(case)?, case.has(Choice::Variant).then(query)))
    }

    fn stored(&self) -> serde_json::Result<String> {
        to_string_pretty(&(&self.0.graph, &self.1))
    }

    fn answers(&self) -> impl Iterator<Item = (String, Self::Answer)> {
        let whole = &[Algorithm::FloydWarshall, Algorithm::Johnson];
        let methods = self.0.methods(if self.1.is_some() { &[Auto] } else { whole });
        methods.map(|(name, options)| match &self.1 {
            Some(query) => (name, many_to_many_with(&self.0.graph, query, &options)),
            None => (name, all_pairs_with(&self.0.graph, &options)),
        })
    }

    fn check(&self, answer: &Self::Answer) -> Result<(), Violation> {
        let graph = &self.0.graph;
        match &self.1 {
            Some(query) => {
                verify::check_many_to_many(graph, query, answer, |x| shortest_paths(graph, x))
            }
            None => verify::check_all_pairs(graph, answer),
        }
    }

    fn check_lp(&self, answer: &Self::Answer) -> Option<Result<(), LpError>> {
        self.1
            .is_none()
            .then(|| verify::check_all_pairs_lp(&self.0.graph, answer, &Limits::default()))
    }

    fn claim(&self, answer: &Self::Answer) -> Option<Claim> {
        claim_of(answer, |table| Figures::shown(table.rows().flatten()))
    }

    fn reference(&self) -> Claim {
        let all: Vec<_> = self.0.graph.topology().nodes().collect();
        let [sources, targets] =
            self.1.as_ref().map_or([&all[..]; 2], |x| [x.sources(), x.targets()]);
        let rows: Option<Vec<_>> = sources.iter().map(|x| self.0.distances(x.index())).collect();
        let cells =
            |row: Vec<Option<IBig>>| targets.iter().map(move |end| row[end.index()].clone());
        rows.map_or(Claim::Unbounded, |rows| Claim::sums(rows.into_iter().flat_map(cells)))
    }

    fn forged(&self, _: &Self::Answer, rng: &mut Rng) -> Option<Self::Answer> {
        self.0.failure(rng).filter(|_| rng.bool()).map(Err)
    }
}

/// With the most arcs that a path may have.
pub(crate) struct HopLimited<T>(Graph<T>, usize);

impl<T: Sample> Question for HopLimited<T> {
    type Answer = Result<HopLimitedPaths<T>, PathError<T>>;

    fn pose(case: &Case) -> Result<Self> {
        Ok(Self(Graph::any(case)?, 2 + usize::from(case.has(Choice::Variant))))
    }

    fn stored(&self) -> serde_json::Result<String> {
        to_string_pretty(&(&self.0.graph, self.1))
    }

    fn answers(&self) -> impl Iterator<Item = (String, Self::Answer)> {
        std::iter::once(("hop_limited_paths".into(), hop_limited_paths(&self.0.graph, 0, self.1)))
    }

    fn check(&self, answer: &Self::Answer) -> Result<(), Violation> {
        verify::check_hop_limited(&self.0.graph, &TreeQuery::new(0), self.1, answer)
    }

    fn claim(&self, answer: &Self::Answer) -> Option<Claim> {
        let nodes = self.0.graph.topology().nodes();
        claim_of(answer, |paths| Figures::shown(nodes.map(|node| paths.distance(node))))
    }

    fn reference(&self) -> Claim {
        Claim::sums(walks(self.0.start(0), &self.0.steps(0, 1), self.1))
    }
}

pub(crate) struct Project<T>(Graph<T>);

impl<T: Sample> Question for Project<T> {
    type Answer = Result<Schedule<T>, PathError<T>>;

    fn pose(case: &Case) -> Result<Self> {
        Graph::new(case, true, false).map(Self)
    }

    fn stored(&self) -> serde_json::Result<String> {
        to_string_pretty(&self.0.graph)
    }

    fn answers(&self) -> impl Iterator<Item = (String, Self::Answer)> {
        std::iter::once(("critical_path".into(), critical_path(&self.0.graph)))
    }

    fn check(&self, answer: &Self::Answer) -> Result<(), Violation> {
        verify::check_schedule(&self.0.graph, answer)
    }

    fn claim(&self, answer: &Self::Answer) -> Option<Claim> {
        claim_of(answer, |plan| {
            let times = plan.earliest_column().iter().chain(plan.latest_column().iter());
            Figures::shown(times.chain([plan.duration()]).map(Some))
        })
    }

    fn reference(&self) -> Claim {
        let (onward, count) = (self.0.steps(0, -1), self.0.graph.node_count());
        let back: Vec<Step> =
            onward.iter().map(|(a, b, weight)| (*b, *a, weight.clone())).collect();
        let before = walks(vec![Some(IBig::ZERO); count], &onward, count);
        let earliest: Vec<_> = before.into_iter().map(|label| label.map(|label| -label)).collect();
        let duration = earliest.iter().flatten().max().cloned();
        let latest = walks(vec![duration.clone(); count], &back, count);
        Claim::sums(earliest.into_iter().chain(latest).chain([duration]))
    }
}

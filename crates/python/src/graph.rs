//! A weighted graph: plain, inside a kept solver, or with a contraction hierarchy.

use std::sync::Arc;

use arcwise_graph_core::{Direction, Limits, Number, WeightedGraph};
use arcwise_shortest_paths::{
    Hierarchy, Options, Path, Router, Solver, contract_with, project_graph, recontract_with,
};
use arcwise_verify::shortest_paths::check_hierarchy;
use pyo3::prelude::*;

use crate::answer::Answer;
use crate::arrays::{Any, Indices, Kind, List, Scalar, by_kind, kind_of, map_kind, pairs};
use crate::call::{Call, SERIAL, without_panic};
use crate::failure::{Failure, Fallible};
use crate::held::Held;
use crate::value::{Fields, Value, fields, number, positions};

#[derive(Clone)]
pub(crate) struct Typed<W: Number> {
    held: Held<Solver<'static, W>>,
    contracted: Option<Arc<(Router<'static, W>, Hierarchy<W>)>>,
    pub(crate) node_count: usize,
    pub(crate) arc_count: usize,
}

impl<W: Number> Typed<W> {
    fn new(
        graph: WeightedGraph<W>,
        hold: fn(Solver<'static, W>) -> Held<Solver<'static, W>>,
    ) -> Self {
        let (node_count, arc_count) = (graph.node_count(), graph.arc_count());
        Self { held: hold(graph.into()), contracted: None, node_count, arc_count }
    }

    pub(crate) fn read<T, E: Into<Failure>>(
        &self,
        read: impl FnOnce(&WeightedGraph<W>) -> Result<T, E>,
    ) -> Fallible<T> {
        read(self.held.read()?.problem()).map_err(Into::into)
    }

    pub(crate) fn solve<T>(&self, solve: impl FnOnce(&mut Solver<'_, W>) -> T) -> Fallible<T> {
        if self.held.is_kept {
            return Ok(solve(&mut *self.held.write()?));
        }
        Ok(solve(&mut Solver::new(self.held.read()?.problem())))
    }

    pub(crate) fn router(&self) -> Option<&Router<'static, W>> {
        self.contracted.as_deref().map(|(router, _)| router)
    }

    pub(crate) fn hierarchy(&self) -> Option<&Hierarchy<W>> {
        self.contracted.as_deref().map(|(_, hierarchy)| hierarchy)
    }

    /// The work of this many searches.
    pub(crate) fn work(&self, searches: usize) -> usize {
        (self.node_count + self.arc_count).saturating_mul(searches)
    }

    fn copy(&self) -> Fallible<WeightedGraph<W>> {
        Ok(self.held.read()?.problem().clone())
    }

    /// Gives the hierarchy's description. With a negative cycle that is an exception.
    fn contract(&mut self, previous: Option<&Self>, options: &Options) -> Fallible<Value> {
        let graph = self.copy()?;
        let outcome = match previous.and_then(Self::hierarchy) {
            Some(previous) => recontract_with(&graph, previous, options),
            None => contract_with(&graph, options),
        };
        let outcome = outcome.and_then(|hierarchy| {
            let contracted = Arc::new((Router::owning(graph, &hierarchy)?, hierarchy));
            self.contracted = Some(Arc::clone(&contracted));
            Ok(contracted)
        });
        Answer::new(self.clone(), outcome)
            .checked(|graph, outcome| match outcome {
                Ok(contracted) => graph.read(|graph| check_hierarchy(graph, &contracted.1)),
                Err(error) => graph.read(|graph| {
                    arcwise_verify::shortest_paths::check_all_pairs(graph, &Err(error.clone()))
                }),
            })
            .described(|contracted| fields![shortcut_count: contracted.1.shortcut_count()])
    }
}

pub(crate) fn options(call: &Call, limits: &Limits) -> Fallible<Options> {
    let options = Options::default().with_algorithm(call.algorithm()?).with_limits(limits.clone());
    Ok(call.memory_limit.into_iter().fold(options, Options::with_memory_limit))
}

pub(crate) fn path_fields<W: Number>(path: &Path<W>) -> Fields {
    fields![length: number(path.length()), nodes: positions(path.nodes()), arcs: positions(path.arcs())]
}

#[pyclass(frozen, module = "arcwise._native")]
pub(crate) struct Graph(pub(crate) Kind<Typed<i64>, Typed<f64>>);

#[pymethods]
impl Graph {
    #[new]
    fn new(
        node_count: usize,
        tails: Indices<'_>,
        heads: Indices<'_>,
        weights: &Any<'_>,
        directed: bool,
        zones: Vec<usize>,
    ) -> Fallible<Self> {
        fn build<W: Scalar>(
            direction: Direction,
            node_count: usize,
            [tails, heads]: [&[i32]; 2],
            array: &Any<'_>,
            zones: Vec<usize>,
        ) -> Fallible<Typed<W>> {
            let weights = &*List::<W>::of(array)?;
            array.py().detach(|| {
                let arcs =
                    pairs(tails, heads).zip(weights).map(|((tail, head), &w)| (tail, head, w));
                let graph = WeightedGraph::new(direction, node_count, arcs)?.with_zones(zones)?;
                Ok(Typed::new(graph, Held::plain))
            })
        }
        let direction = if directed { Direction::Directed } else { Direction::Undirected };
        Ok(Self(kind_of!(weights, build(direction, node_count, [&tails, &heads], weights, zones))))
    }

    #[staticmethod]
    fn of_project(durations: &Any<'_>, before: Indices<'_>, after: Indices<'_>) -> Fallible<Self> {
        fn build<W: Scalar>(
            durations: &Any<'_>,
            before: &[i32],
            after: &[i32],
        ) -> Fallible<Typed<W>> {
            let graph = project_graph(&List::<W>::of(durations)?, pairs(before, after))?;
            Ok(Typed::new(graph, Held::plain))
        }
        Ok(Self(kind_of!(durations, build(durations, &before, &after))))
    }

    /// The numbers of nodes and arcs, and whether the weights are integers.
    fn summary(&self) -> (usize, usize, bool) {
        let is_integer = matches!(self.0, Kind::Int(_));
        by_kind!(&self.0, |graph| (graph.node_count, graph.arc_count, is_integer))
    }

    fn kept(&self) -> Fallible<Self> {
        Ok(Self(map_kind!(&self.0, |graph| Typed::new(graph.copy()?, Held::kept))))
    }

    fn set_weights(&self, arcs: Indices<'_>, weights: &Any<'_>) -> Fallible {
        by_kind!(&self.0, |graph| {
            let (weights, mut solver) = (List::of(weights)?, graph.held.write()?);
            Ok(arcs.iter().zip(&*weights).try_for_each(|(&arc, &w)| solver.set_weight(arc, w))?)
        })
    }

    /// A copy with a hierarchy, and the fields that describe that.
    fn contracted(
        &self,
        py: Python<'_>,
        call: &Call,
        previous: Option<&Self>,
    ) -> Fallible<(Self, Value)> {
        let mut copy = map_kind!(&self.0, |graph| Typed::new(graph.copy()?, Held::plain));
        let work = by_kind!(&copy, |graph| graph.work(100));
        let hierarchy = call.run(py, work, |limits| {
            let options = &options(call, limits)?;
            match (&mut copy, previous.map(|previous| &previous.0)) {
                (Kind::Int(graph), Some(Kind::Int(old))) => graph.contract(Some(old), options),
                (Kind::Float(graph), Some(Kind::Float(old))) => graph.contract(Some(old), options),
                (copy, None) => by_kind!(copy, |graph| graph.contract(None, options)),
                _ => Err(Failure::invalid("previous: its weights are of another type")),
            }
        })?;
        Ok((Self(copy), hierarchy))
    }

    /// A distance from the hierarchy. It keeps the GIL, which takes longer to get back.
    fn distance(&self, source: usize, target: usize) -> Fallible<Value> {
        by_kind!(&self.0, |graph| without_panic(|| {
            Ok(required(graph.router())?.distance(source, target)?.into())
        }))
    }

    /// A path from the hierarchy.
    fn path(&self, py: Python<'_>, source: usize, target: usize) -> Fallible<Value> {
        by_kind!(&self.0, |graph| Call::default().run(py, SERIAL, |_| {
            Ok(required(graph.router())?.path(source, target)?.as_ref().map(path_fields).into())
        }))
    }
}

fn required<R>(router: Option<R>) -> Fallible<R> {
    router.ok_or_else(|| Failure::invalid("the graph has no hierarchy"))
}

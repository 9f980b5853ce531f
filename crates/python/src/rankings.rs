//! The questions on paths that want more than the least sum: the k best, the widest, the least mean.

use arcwise_shortest_paths::{RankedQuery, RouteQuery, least_mean_cycle_with, widest_path_with};
use arcwise_verify::shortest_paths as verify;
use pyo3::prelude::*;

use crate::answer::Answer;
use crate::arrays::by_kind;
use crate::call::{Call, SERIAL};
use crate::failure::Fallible;
use crate::graph::{Graph, options, path_fields};
use crate::value::{Value, fields, number, positions};

#[pyfunction]
pub(crate) fn ranked_paths(
    py: Python<'_>,
    call: &Call,
    graph: &Graph,
    ends: (usize, usize),
    count: Option<usize>,
    ties_only: bool,
) -> Fallible<Value> {
    let query = count.into_iter().fold(RankedQuery::new(ends.0, ends.1), RankedQuery::with_count);
    let query = if ties_only { query.ties_only() } else { query };
    by_kind!(&graph.0, |graph| call.run(py, SERIAL, |limits| {
        let options = options(call, limits)?;
        Answer::new(
            graph.clone(),
            graph.solve(|solver| solver.ranked_paths_with(&query, &options))?,
        )
        .checked(move |graph, outcome| graph.read(|g| verify::check_ranked(g, &query, outcome)))
        .described(|ranked| {
            let paths: Vec<Value> =
                ranked.paths().iter().map(|path| path_fields(path).into()).collect();
            fields![paths: paths]
        })
    }))
}

#[pyfunction]
pub(crate) fn widest_path(
    py: Python<'_>,
    call: &Call,
    graph: &Graph,
    sources: Vec<usize>,
    target: usize,
) -> Fallible<Value> {
    let query = RouteQuery::from_sources(sources, target);
    by_kind!(&graph.0, |graph| call.run(py, SERIAL, |limits| {
        let options = options(call, limits)?;
        Answer::new(
            graph.clone(),
            graph.solve(|solver| widest_path_with(solver.problem(), &query, &options))?,
        )
        .checked(move |graph, outcome| graph.read(|g| verify::check_widest(g, &query, outcome)))
        .described(|path| {
            fields![
                width: number(path.width()),
                nodes: positions(path.nodes()),
                arcs: positions(path.arcs()),
                source_side: positions(path.source_side()),
            ]
        })
    }))
}

#[pyfunction]
pub(crate) fn least_mean_cycle(py: Python<'_>, call: &Call, graph: &Graph) -> Fallible<Value> {
    by_kind!(&graph.0, |graph| call.run(py, SERIAL, |limits| {
        let options = options(call, limits)?;
        Answer::new(
            graph.clone(),
            graph.solve(|solver| least_mean_cycle_with(solver.problem(), &options))?,
        )
        .checked(|graph, outcome| graph.read(|g| verify::check_mean_cycle(g, outcome)))
        .described(|found| {
            let mut fields = fields![mean: found.mean()];
            fields.extend(path_fields(found.cycle()));
            fields
        })
    }))
}

//! The questions of spanning trees.

use arcwise_mst::{Options, arborescence_with, spanning_forest_with, weight_ranges_with};
use arcwise_verify::mst as verify;
use pyo3::prelude::*;

use crate::answer::Answer;
use crate::arrays::{by_kind, sense};
use crate::call::{Call, SERIAL};
use crate::failure::{Failure, Fallible};
use crate::graph::Graph;
use crate::value::{Value, fields, number, positions, ranges};

#[pyfunction]
pub(crate) fn spanning_forest(
    py: Python<'_>,
    call: &Call,
    graph: &Graph,
    maximize: bool,
    with_ranges: bool,
) -> Fallible<Value> {
    let sense = sense(maximize);
    let options = Options::default().with_sense(sense).with_algorithm(call.algorithm()?);
    by_kind!(&graph.0, |graph| {
        call.run(py, graph.work(1), |limits| {
        let options = options.with_limits(limits.clone());
        let outcome = graph.read(|g| {
            let forest = spanning_forest_with(g, &options)?;
            let ranges = with_ranges.then(|| weight_ranges_with(g, &forest, &options)).transpose();
            ranges.map(|ranges| (forest, ranges))
        })?;
        Answer::new(graph.clone(), Ok::<_, arcwise_mst::ForestError>(outcome))
            .checked(move |graph, outcome| match outcome.as_ref().map_err(Failure::of)? {
                (forest, None) => graph.read(|g| verify::check_answer(g, sense, forest)),
                (forest, Some(ranges)) => graph.read(|g| verify::check_ranges(g, sense, forest, ranges)),
            })
            .checked_by_lp(move |graph, outcome, limits| {
                let (forest, _) = outcome.as_ref().map_err(Failure::of)?;
                graph.read(|g| verify::check_answer_lp(g, sense, forest, limits))
            })
            .described(|(forest, weights)| {
                fields![
                    total_weight: number(forest.total_weight()),
                    edges: positions(forest.edge_positions()),
                    component_count: forest.component_count(),
                    components: positions(forest.components().map(|(_, component)| component)),
                    weight_ranges: weights.as_ref().map(|all| ranges(all.ranges().map(|(_, range)| Some(range)))),
                ]
            })
    })
    })
}

#[pyfunction]
pub(crate) fn arborescence(
    py: Python<'_>,
    call: &Call,
    graph: &Graph,
    root: usize,
    maximize: bool,
) -> Fallible<Value> {
    let sense = sense(maximize);
    let options = Options::default().with_sense(sense).with_algorithm(call.algorithm()?);
    by_kind!(&graph.0, |graph| call.run(py, SERIAL, |limits| {
        let (options, nodes) = (options.with_limits(limits.clone()), || 0..graph.node_count);
        let outcome = graph.solve(|solver| arborescence_with(solver.problem(), root, &options))?;
        Answer::new(graph.clone(), outcome)
            .checked(move |graph, outcome| {
                graph.read(|g| verify::check_arborescence(g, root, sense, outcome))
            })
            .described(|tree| {
                fields![
                    total_weight: number(tree.total_weight()),
                    parents: positions(nodes().map(|node| Some(tree.parent(node)?.1))),
                    parent_arcs: positions(nodes().map(|node| Some(tree.parent(node)?.0))),
                ]
            })
    }))
}

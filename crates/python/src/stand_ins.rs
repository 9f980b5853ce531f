//! Short cuts for `arcwise.compat`, whose originals take microseconds and want no proof.

use std::cell::RefCell;
use std::ops::ControlFlow;

use arcwise_graph_core::{SolveError, Stopped};
use arcwise_shortest_paths::{PathTree, TreeQuery};
use arcwise_transportation::assignment::{
    Assignment, AssignmentOutcome, Costs, Matching, Options, Solver, assign_with,
    assign_within_with,
};
use numpy::{PyArray1, PyArray2, PyArrayMethods, PyReadwriteArray1, PyUntypedArrayMethods};
use pyo3::prelude::*;

use crate::arrays::{Any, Kind, sense};
use crate::call::{Call, SERIAL, without_panic};
use crate::failure::{Failure, Fallible};
use crate::graph::{Graph, options};

/// Up to this many cells, a solve is over before another thread could use the GIL.
const SMALL_TABLE: usize = 2500;

thread_local! {
    /// Saves a small solve its allocations.
    static KEPT: RefCell<(Solver, AssignmentOutcome<f64>)> =
        RefCell::new((Solver::new(), Err(Stopped::Cancelled.into())));
}

/// `None` unless `costs` is a matrix of doubles in C order, all finite or `inf`, with an optimal
/// matching. The caller then takes the long way, which also words the error.
fn read_matching<T>(
    costs: &Any<'_>,
    maximize: bool,
    limit: Option<f64>,
    read: impl FnOnce(&Matching<f64>, [usize; 2]) -> T,
) -> Fallible<Option<T>> {
    let Ok(array) = costs.cast::<PyArray2<f64>>() else { return Ok(None) };
    let Ok(array) = array.try_readonly() else { return Ok(None) };
    let (true, Ok(cells)) = (array.is_c_contiguous(), array.as_slice()) else { return Ok(None) };
    let shape = [array.shape()[0], array.shape()[1]];
    // SciPy forbids a pair by the worst infinity, and refuses the best.
    if maximize && cells.contains(&f64::INFINITY) {
        return Ok(None);
    }
    let problem = || {
        Costs::dense(shape[0], shape[1], cells)
            .map(|costs| Assignment::new(costs).with_sense(sense(maximize)))
    };
    if cells.len() <= SMALL_TABLE && limit.is_none() {
        let Ok(problem) = problem() else { return Ok(None) };
        return without_panic(|| {
            KEPT.with_borrow_mut(|(solver, outcome)| {
                solver.solve_into(&problem, &Options::default(), outcome);
                Ok(outcome.as_ref().ok().map(|matching| read(matching, shape)))
            })
        });
    }
    let solve = |options: &Options| match limit {
        Some(limit) => assign_within_with(&problem()?, limit, options),
        None => assign_with(&problem()?, options),
    };
    let outcome = if cells.len() <= SMALL_TABLE {
        without_panic(|| Ok(solve(&Options::default())))
    } else {
        Call::default().run(costs.py(), cells.len(), |limits| {
            Ok(solve(&Options::default().with_limits(limits.clone())))
        })
    };
    Ok(outcome?.ok().map(|matching| read(&matching, shape)))
}

type Array<'py, T> = Bound<'py, PyArray1<T>>;
type Partners<'py> = (f64, Array<'py, i32>, Array<'py, i32>);

/// The rows and columns of an optimal assignment.
#[pyfunction]
pub(crate) fn assigned_pairs<'py>(
    costs: &Any<'py>,
    maximize: bool,
) -> Fallible<Option<(Array<'py, i64>, Array<'py, i64>)>> {
    read_matching(costs, maximize, None, |matching, _| {
        let side = |of: fn((usize, usize)) -> usize| {
            let lines = matching.pairs().map(|pair| of(pair) as i64);
            PyArray1::from_slice(costs.py(), &lines.collect::<Vec<_>>())
        };
        (side(|pair| pair.0), side(|pair| pair.1))
    })
}

/// The least total, the column of each row and the row of each column, or -1.
#[pyfunction]
pub(crate) fn partners<'py>(
    costs: &Any<'py>,
    limit: Option<f64>,
) -> Fallible<Option<Partners<'py>>> {
    read_matching(costs, false, limit, |matching, shape| {
        let [mut columns, mut rows] = shape.map(|count| vec![-1; count]);
        for (row, column) in matching.pairs() {
            (columns[row], rows[column]) = (column as i32, row as i32);
        }
        let array = |list: &[i32]| PyArray1::from_slice(costs.py(), list);
        (matching.total_cost(), array(&columns), array(&rows))
    })
}

/// SciPy's mark for a node with no predecessor.
const NO_PARENT: i32 = -9999;

/// Writes a row of `distances` for each source, and of `parents` unless that is empty. False if a
/// source reaches a negative cycle.
#[pyfunction]
pub(crate) fn fill_rows(
    py: Python<'_>,
    graph: &Graph,
    sources: Vec<usize>,
    radius: Option<f64>,
    mut distances: PyReadwriteArray1<'_, f64>,
    mut parents: PyReadwriteArray1<'_, i32>,
) -> Fallible<bool> {
    /// Floyd-Warshall needs a table of its own, so it is only considered up to this size.
    const LARGEST_SQUARE: usize = 8192;
    let Kind::Float(graph) = &graph.0 else {
        return Err(Failure::invalid("weights must be floats"));
    };
    let (count, call) = (graph.node_count, Call::default());
    let distances = distances.as_slice_mut().map_err(Failure::invalid)?;
    let parents = parents.as_slice_mut().map_err(Failure::invalid)?;
    let is_square =
        parents.is_empty() && count <= LARGEST_SQUARE && sources.iter().copied().eq(0..count);
    let is_serial = radius.is_some() || sources.len() == 1;
    call.run(py, if is_serial { SERIAL } else { graph.work(sources.len()) }, |limits| {
        let options = options(&call, limits)?;
        let (mut rows, mut parents) =
            (distances.chunks_mut(count.max(1)), parents.chunks_mut(count.max(1)));
        let mut write = |tree: PathTree<f64>| {
            let row = rows.next().unwrap_or_default();
            row.fill(f64::INFINITY);
            tree.distances().for_each(|(node, distance)| row[node.index()] = distance);
            for (node, parent) in parents.next().unwrap_or_default().iter_mut().enumerate() {
                *parent = tree.parent(node).map_or(NO_PARENT, |(_, parent)| parent.index() as i32);
            }
        };
        let outcome = if is_serial {
            graph.solve(|solver| {
                sources.iter().try_for_each(|&source| {
                    let query =
                        radius.into_iter().fold(TreeQuery::new(source), TreeQuery::with_radius);
                    solver.solve_with(&query, &options).map(&mut write)
                })
            })?
        } else if is_square {
            graph.solve(|solver| solver.all_pairs_with(&options))?.map(|table| {
                for (row, found) in rows.zip(table.rows()) {
                    row.iter_mut()
                        .zip(found)
                        .for_each(|(cell, found)| *cell = found.unwrap_or(f64::INFINITY));
                }
            })
        } else {
            graph.solve(|solver| {
                solver.for_each_tree(sources, &options, |_, tree| {
                    write(tree);
                    ControlFlow::Continue(())
                })
            })?
        };
        match outcome {
            Err(SolveError::Unbounded(_)) => Ok(false),
            other => Ok(other.map(|()| true)?),
        }
    })
}

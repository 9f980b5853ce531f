//! The questions of maximum flow.

use arcwise_graph_core::{Column, Direction, Limits, Number};
use arcwise_max_flow::{
    self as solvers, AnyNetwork, Bounds, Cut, Dense, Options, RunError, Solver, Strand,
};
use arcwise_verify::max_flow as verify;
use pyo3::prelude::*;

use crate::answer::Answer;
use crate::arrays::{Any, Indices, Kind, List, Scalar, by_kind, kind_of, map_kind, pairs};
use crate::call::{Call, SERIAL};
use crate::failure::{Failure, Fallible};
use crate::held::Held;
use crate::value::{Fields, Value, fields, number, numbers, positions};

fn limited(limits: &Limits) -> Options {
    Options::default().with_limits(limits.clone())
}

fn options(call: &Call, limits: &Limits) -> Fallible<Options> {
    Ok(limited(limits).with_algorithm(call.algorithm()?))
}

/// A number for each arc or node, and whether it stands for no limit. Either list may be empty.
#[derive(FromPyObject)]
pub(crate) struct Capacities<'py>(pub(crate) Any<'py>, pub(crate) List<'py, bool>);

impl Capacities<'_> {
    pub(crate) fn read<A: Scalar>(&self) -> Fallible<Vec<Option<A>>> {
        let is_limited = |at: usize| self.1.get(at) != Some(&true);
        let values = List::<A>::of(&self.0)?;
        Ok(values.iter().enumerate().map(|(at, &value)| is_limited(at).then_some(value)).collect())
    }
}

/// The lists of a network. Those that are empty mean nothing.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Lists<'py> {
    node_count: usize,
    tails: Indices<'py>,
    heads: Indices<'py>,
    capacities: Capacities<'py>,
    lower: Any<'py>,
    undirected: List<'py, bool>,
    sources: Indices<'py>,
    sinks: Indices<'py>,
    supplies: Any<'py>,
    node_capacities: Capacities<'py>,
}

fn build<A: Scalar>(lists: &Lists<'_>) -> Fallible<Held<Solver<A>>> {
    let (capacities, lower) = (lists.capacities.read::<A>()?, &*List::<A>::of(&lists.lower)?);
    let (ends, undirected) = (pairs(&lists.tails, &lists.heads), &*lists.undirected);
    let mut network = solvers::FlowNetwork::new(lists.node_count)?;
    lists.lower.py().detach(|| {
        ends.zip(capacities).enumerate().try_for_each(|(arc, ((tail, head), capacity))| {
            let mut bounds = capacity.map_or_else(Bounds::unlimited, Bounds::new);
            if let Some(&lower) = lower.get(arc) {
                bounds = bounds.with_lower(lower);
            }
            if undirected.get(arc) == Some(&true) {
                bounds = bounds.with_direction(Direction::Undirected);
            }
            network.add_arc(tail, head, bounds).map(drop)
        })
    })?;
    lists.sources.iter().try_for_each(|&node| network.add_source(node))?;
    lists.sinks.iter().try_for_each(|&node| network.add_sink(node))?;
    for (node, &supply) in List::<A>::of(&lists.supplies)?.iter().enumerate() {
        if supply != A::default() {
            network.set_supply(node, supply)?;
        }
    }
    for (node, capacity) in lists.node_capacities.read::<A>()?.into_iter().enumerate() {
        network.set_node_capacity(node, capacity)?;
    }
    Ok(Held::plain(Solver::new(network)))
}

fn cut_fields<A: Number>(cut: &Cut<A>) -> Fields {
    fields![
        value: number(cut.capacity()),
        source_side: positions(cut.source_side()),
        cut_arcs: positions(cut.arcs()),
        cut_nodes: positions(cut.nodes()),
    ]
}

/// The paths and the cycles of a flow.
pub(crate) fn strands<A: Number>(
    network: &impl AnyNetwork<A, Dense>,
    flows: &Column<A::Wide>,
    limits: &Limits,
) -> Fallible<Value> {
    let options = limited(limits);
    let parts = solvers::decompose_with(network, flows, &options)?;
    let describe = |strand: Strand<'_, A::Wide>| {
        Value::Record(fields![
            amount: number(strand.amount()),
            start: strand.start().index(),
            end: strand.end().index(),
            arcs: positions(strand.arcs()),
        ])
    };
    Ok(Value::List(parts.paths().chain(parts.cycles()).map(describe).collect()))
}

pub(crate) fn acyclic<A: Number>(
    network: &impl AnyNetwork<A, Dense>,
    flows: &Column<A::Wide>,
    limits: &Limits,
) -> Fallible<Value> {
    let options = limited(limits);
    Ok(numbers(&solvers::cancel_cycles_with(network, flows, &options)?))
}

#[pyclass(frozen, module = "arcwise._native")]
pub(crate) struct FlowNetwork(Kind<Held<Solver<i64>>, Held<Solver<f64>>>);

#[pymethods]
impl FlowNetwork {
    #[new]
    fn new(lists: Lists<'_>) -> Fallible<Self> {
        Ok(Self(kind_of!(&lists.capacities.0, build(&lists))))
    }

    fn kept(&self) -> Fallible<Self> {
        Ok(Self(map_kind!(&self.0, |held| Held::kept(Solver::new(held.read()?.problem().clone())))))
    }

    fn set_capacities(&self, arcs: Indices<'_>, capacities: Capacities<'_>) -> Fallible {
        by_kind!(&self.0, |held| {
            let (mut edits, mut solver) = (arcs.iter().zip(capacities.read()?), held.write()?);
            Ok(edits.try_for_each(|(&arc, capacity)| solver.set_capacity(arc, capacity))?)
        })
    }

    fn max_flow(&self, py: Python<'_>, call: &Call) -> Fallible<Value> {
        by_kind!(&self.0, |held| call.run(py, SERIAL, |limits| {
            let options = options(call, limits)?;
            let outcome = if held.is_kept {
                held.write()?.solve_with(&options)
            } else {
                solvers::max_flow_with(held.read()?.problem(), &options)
            };
            Answer::new(held.clone(), outcome)
                .checked(|held, outcome| Ok(verify::check(held.read()?.problem(), outcome)?))
                .checked_by_lp(|held, outcome, limits| {
                    Ok(verify::check_lp(held.read()?.problem(), outcome, limits)?)
                })
                .asked("strands", |held, flow, _, limits| {
                    strands(held.read()?.problem(), flow.flow_column(), limits)
                })
                .asked("acyclic", |held, flow, _, limits| {
                    acyclic(held.read()?.problem(), flow.flow_column(), limits)
                })
                .described(|flow| {
                    let mut fields = cut_fields(flow.smallest_cut());
                    fields.extend(fields![
                        flows: numbers(flow.flow_column()),
                        largest_source_side: positions(flow.largest_cut().source_side()),
                    ]);
                    fields
                })
        }))
    }

    fn min_cut(&self, py: Python<'_>, call: &Call) -> Fallible<Value> {
        by_kind!(&self.0, |held| call.run(py, SERIAL, |limits| {
            let outcome = solvers::min_cut_with(held.read()?.problem(), &options(call, limits)?);
            Answer::new(held.clone(), outcome)
                .checked(|held, outcome| {
                    let solver = held.read()?;
                    let network = solver.problem();
                    Ok(match outcome {
                        Ok(cut) => {
                            verify::check_min_cut(network, cut, &solvers::max_flow(network)?)
                        }
                        Err(error) => verify::check(network, &Err(error.clone())),
                    }?)
                })
                .described(cut_fields)
        }))
    }

    fn circulation(&self, py: Python<'_>, call: &Call) -> Fallible<Value> {
        by_kind!(&self.0, |held| call.run(py, SERIAL, |limits| {
            let outcome =
                solvers::circulation_with(held.read()?.problem(), &options(call, limits)?);
            Answer::new(held.clone(), outcome)
                .checked(|held, outcome| {
                    Ok(verify::check_circulation(held.read()?.problem(), outcome)?)
                })
                .asked("strands", |held, flow, _, limits| {
                    strands(held.read()?.problem(), flow.flow_column(), limits)
                })
                .asked("acyclic", |held, flow, _, limits| {
                    acyclic(held.read()?.problem(), flow.flow_column(), limits)
                })
                .described(|flow| fields![flows: numbers(flow.flow_column())])
        }))
    }

    fn global_min_cut(&self, py: Python<'_>, call: &Call) -> Fallible<Value> {
        by_kind!(&self.0, |held| call.run(py, SERIAL, |limits| {
            let outcome =
                solvers::global_min_cut_with(held.read()?.problem(), &options(call, limits)?);
            Answer::new(held.clone(), outcome)
                .checked_by_solving(|held, cut, limits| {
                    let solver = held.read()?;
                    let flows = solvers::global_min_cut_flows(solver.problem(), &limited(limits))?;
                    Ok(verify::check_global_min_cut(solver.problem(), cut, &flows)?)
                })
                .described(cut_fields)
        }))
    }

    fn cut_tree(&self, py: Python<'_>, call: &Call) -> Fallible<Value> {
        by_kind!(&self.0, |held| call.run(py, SERIAL, |limits| {
            let outcome = solvers::cut_tree_with(held.read()?.problem(), &options(call, limits)?);
            Answer::new(held.clone(), outcome)
                .checked_by_solving(|held, tree, limits| {
                    let solver = held.read()?;
                    let flows = solvers::cut_tree_flows(solver.problem(), tree, &limited(limits))?;
                    Ok(verify::check_cut_tree(solver.problem(), tree, &flows)?)
                })
                .asked("capacity", |_, tree, [a, b], _| Ok(tree.capacity_between(a, b).into()))
                .asked("side", |_, tree, [a, b], _| Ok(tree.side_of(a, b).map(positions).into()))
                .described(|tree| {
                    fields![
                        nodes: positions(tree.edges().map(|edge| edge.0)),
                        parents: positions(tree.edges().map(|edge| edge.1)),
                        capacities: numbers(tree.edges().map(|edge| edge.2)),
                    ]
                })
        }))
    }

    fn edge_disjoint_paths(&self, py: Python<'_>, call: &Call) -> Fallible<Value> {
        by_kind!(&self.0, |held| call.run(py, SERIAL, |limits| {
            let options = options(call, limits)?;
            let outcome = solvers::edge_disjoint_paths_with(held.read()?.problem(), &options);
            Answer::new(held.clone(), outcome)
                .checked(|held, outcome| {
                    let found = outcome.as_ref().map_err(Failure::of)?;
                    Ok(verify::check_disjoint_paths(
                        held.read()?.problem(),
                        found.paths(),
                        found.cut(),
                    )?)
                })
                .described(|found| {
                    let paths: Vec<_> = found.paths().iter().map(positions).collect();
                    fields![paths: paths, cut_arcs: positions(found.cut())]
                })
        }))
    }
}

#[pyfunction]
pub(crate) fn bipartite_matching(
    py: Python<'_>,
    call: &Call,
    shape: (usize, usize),
    rows: Indices<'_>,
    columns: Indices<'_>,
) -> Fallible<Value> {
    let (edges, (left, right)): (Vec<_>, _) = (pairs(&rows, &columns).collect(), shape);
    call.run(py, SERIAL, |limits| {
        let options = options(call, limits)?;
        let outcome =
            solvers::bipartite_matching_with(left, right, edges.iter().copied(), &options);
        Answer::new(edges, outcome)
            .checked(move |edges, outcome| {
                let found = outcome.as_ref().map_err(Failure::of)?;
                let (edges, rows, columns) =
                    (edges.iter().copied(), found.left_cover(), found.right_cover());
                Ok(verify::check_matching(left, right, edges, found.pairs(), rows, columns)?)
            })
            .described(|found| {
                fields![
                    rows: positions(found.pairs().iter().map(|pair| pair.0)),
                    columns: positions(found.pairs().iter().map(|pair| pair.1)),
                    row_cover: positions(found.left_cover()),
                    column_cover: positions(found.right_cover()),
                ]
            })
    })
}

#[pyfunction]
pub(crate) fn max_weight_closure(
    call: &Call,
    weights: &Any<'_>,
    nodes: Indices<'_>,
    required: Indices<'_>,
) -> Fallible<Value> {
    fn solve<A: Scalar>(
        call: &Call,
        array: &Any<'_>,
        pairs: Vec<(usize, usize)>,
    ) -> Fallible<Value> {
        let weights = List::<A>::of(array)?.to_vec();
        call.run(array.py(), SERIAL, |limits| {
            let outcome: Result<_, RunError> =
                solvers::max_weight_closure_with(weights.clone(), pairs.clone(), &options(call, limits)?);
            Answer::new((weights, pairs), outcome)
                .checked(|(weights, pairs), outcome| {
                    let found = outcome.as_ref().map_err(Failure::of)?;
                    let (weights, pairs, nodes) = (weights.clone(), pairs.clone(), found.nodes());
                    Ok(verify::check_closure(weights, pairs, nodes, found.weight(), solvers::max_flow)?)
                })
                .described(|found| fields![weight: number(found.weight()), nodes: positions(found.nodes())])
        })
    }
    let pairs = pairs(&nodes, &required).collect();
    by_kind!(kind_of!(weights, solve(call, weights, pairs)), |value| Ok(value))
}

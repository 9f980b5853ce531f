//! The questions of shortest paths.

use arcwise_graph_core::paths::{PathError, TableOutcome, TreeOutcome};
use arcwise_graph_core::{NodeId, Number, SolveError};
use arcwise_shortest_paths::{
    DistanceTable, NegativeCycle, PairsQuery, PathTree, ReachableSet, RouteQuery, TableQuery,
    TreeQuery,
};
use arcwise_verify::shortest_paths as verify;
use pyo3::prelude::*;

use crate::answer::{Answer, Keep, Witness};
use crate::arrays::{Any, Indices, List, by_kind, pairs};
use crate::call::{Call, SERIAL};
use crate::failure::{Failure, Fallible};
use crate::graph::{Graph, Typed, options, path_fields};
use crate::value::{Value, fields, number, numbers, positions, with_gaps};

type PathAnswer<Q, T, W> = Answer<Q, T, ReachableSet, NegativeCycle<W>>;

fn distances<W: arcwise_graph_core::Wide>(list: impl Iterator<Item = Option<W>>) -> Value {
    with_gaps(list, f64::INFINITY)
}

fn describe_tree<Q: Keep, W: Number>(
    answer: PathAnswer<Q, PathTree<W>, W>,
    node_count: usize,
) -> Fallible<Value> {
    let nodes = || 0..node_count;
    answer
        .asked("path", |_, tree, [node, _], _| {
            Ok(tree.path_to(node).as_ref().map(path_fields).into())
        })
        .described(|tree| {
            fields![
                distances: distances(nodes().map(|node| tree.distance(node))),
                parents: positions(nodes().map(|node| Some(tree.parent(node)?.1))),
                parent_arcs: positions(nodes().map(|node| Some(tree.parent(node)?.0))),
            ]
        })
}

#[pyfunction]
pub(crate) fn shortest_paths(
    py: Python<'_>,
    call: &Call,
    graph: &Graph,
    sources: Vec<usize>,
    radius: Option<&Any<'_>>,
) -> Fallible<Value> {
    by_kind!(&graph.0, |graph| {
        let mut query = TreeQuery::from_sources(sources);
        if let Some(radius) = radius {
            query = query.with_radius(radius.extract()?);
        }
        call.run(py, SERIAL, |limits| {
            let options = options(call, limits)?;
            let outcome = match (graph.router(), query.sources(), query.radius()) {
                (Some(router), &[source], None) => router.tree(source),
                _ => graph.solve(|solver| solver.solve_with(&query, &options))?,
            };
            let answer = Answer::new((graph.clone(), query), outcome)
                .checked(|(graph, query), outcome| graph.read(|g| verify::check(g, query, outcome)))
                .checked_by_lp(|(graph, query), outcome, limits| {
                    graph.read(|g| verify::check_lp(g, query, outcome, limits))
                });
            describe_tree(answer, graph.node_count)
        })
    })
}

#[pyfunction]
pub(crate) fn longest_paths(
    py: Python<'_>,
    call: &Call,
    graph: &Graph,
    sources: Vec<usize>,
) -> Fallible<Value> {
    by_kind!(&graph.0, |graph| call.run(py, SERIAL, |limits| {
        let (query, options) = (TreeQuery::from_sources(sources), options(call, limits)?);
        let outcome = graph.solve(|solver| solver.longest_paths_with(&query, &options))?;
        let answer = Answer::new(graph.clone(), outcome).checked(move |graph, outcome| {
            graph.read(|g| verify::check_longest(g, &query, outcome))
        });
        describe_tree(answer, graph.node_count)
    }))
}

#[pyfunction]
pub(crate) fn shortest_route(
    py: Python<'_>,
    call: &Call,
    graph: &Graph,
    sources: Vec<usize>,
    target: usize,
    estimates: Option<&Any<'_>>,
) -> Fallible<Value> {
    let query = RouteQuery::from_sources(sources, target);
    by_kind!(&graph.0, |graph| {
        let estimates = estimates.map(List::of).transpose()?.map(|list| list.to_vec());
        call.run(py, SERIAL, |limits| {
            let options = options(call, limits)?;
            let outcome = graph.solve(|solver| match &estimates {
                Some(list) => solver.a_star_with(&query, |node| list[node.index()], &options),
                None => solver.route_with(&query, &options),
            })?;
            let answer = Answer::new((graph.clone(), query), outcome);
            let answer = match estimates {
                Some(list) => answer.checked(move |(graph, query), outcome| {
                    graph.read(|g| {
                        verify::check_a_star(g, query, outcome, |node| list[node.index()])
                    })
                }),
                None => answer
                    .checked(|(graph, query), outcome| {
                        graph.read(|g| verify::check_route(g, query, outcome))
                    })
                    .checked_by_lp(|(graph, query), outcome, limits| {
                        graph.read(|g| verify::check_route_lp(g, query, outcome, limits))
                    }),
            };
            answer.described(|route| path_fields(route.path()))
        })
    })
}

#[pyfunction]
pub(crate) fn hop_limited_paths(
    py: Python<'_>,
    call: &Call,
    graph: &Graph,
    sources: Vec<usize>,
    max_arcs: usize,
) -> Fallible<Value> {
    by_kind!(&graph.0, |graph| {
        call.run(py, SERIAL, |limits| {
        let (query, options) = (TreeQuery::from_sources(sources), options(call, limits)?);
        let outcome = graph.solve(|solver| solver.hop_limited_paths_with(&query, max_arcs, &options))?;
        Answer::new(graph.clone(), outcome)
            .checked(move |graph, outcome| {
                graph.read(|g| verify::check_hop_limited(g, &query, max_arcs, outcome))
            })
            .asked("path", |_, paths, [node, _], _| {
                Ok(paths.path_to(node).as_ref().map(path_fields).into())
            })
            .described(|paths| {
                fields![distances: distances((0..graph.node_count).map(|node| paths.distance(node)))]
            })
    })
    })
}

#[pyfunction]
pub(crate) fn negative_cycle(py: Python<'_>, call: &Call, graph: &Graph) -> Fallible<Value> {
    by_kind!(&graph.0, |graph| call.run(py, SERIAL, |limits| {
        let options = options(call, limits)?;
        let Some(cycle) = graph.solve(|solver| solver.negative_cycle_with(&options))?? else {
            return Ok(Value::None);
        };
        Answer::new(graph.clone(), Ok::<_, PathError<i64>>(cycle))
            .checked(|graph, outcome| {
                let cycle = outcome.as_ref().map_err(Failure::of)?;
                graph.read(|g| verify::check_negative_cycle(g, cycle))
            })
            .described(Witness::fields)
    }))
}

#[pyfunction]
pub(crate) fn critical_path(py: Python<'_>, call: &Call, graph: &Graph) -> Fallible<Value> {
    by_kind!(&graph.0, |graph| call.run(py, SERIAL, |limits| {
        let options = options(call, limits)?;
        Answer::new(graph.clone(), graph.solve(|solver| solver.critical_path_with(&options))?)
            .checked(|graph, outcome| graph.read(|g| verify::check_schedule(g, outcome)))
            .described(|schedule| {
                let timings = (0..graph.node_count).filter_map(|node| schedule.node_timing(node));
                let mut fields = path_fields(schedule.critical_path());
                fields.extend(fields![
                    earliest: numbers(schedule.earliest_column()),
                    latest: numbers(schedule.latest_column()),
                    slack: numbers(timings.map(|timing| timing.slack())),
                ]);
                fields
            })
    }))
}

fn table_answer<W: Number>(
    graph: &Typed<W>,
    outcome: TableOutcome<W>,
) -> PathAnswer<Typed<W>, DistanceTable<W>, W> {
    Answer::new(graph.clone(), outcome).asked("path", |graph, table, [source, target], _| {
        let path = graph.read(|g| Ok::<_, Failure>(table.path(g, source, target)))?;
        Ok(path.as_ref().map(path_fields).into())
    })
}

fn table_fields<W: Number>(table: &DistanceTable<W>) -> crate::value::Fields {
    fields![
        distances: distances(table.rows().flatten()),
        sources: positions(table.sources()),
        targets: positions(table.targets()),
    ]
}

#[pyfunction]
pub(crate) fn all_pairs(py: Python<'_>, call: &Call, graph: &Graph) -> Fallible<Value> {
    by_kind!(&graph.0, |graph| call.run(py, graph.work(graph.node_count), |limits| {
        let options = options(call, limits)?;
        table_answer(graph, graph.solve(|solver| solver.all_pairs_with(&options))?)
            .checked(|graph, outcome| graph.read(|g| verify::check_all_pairs(g, outcome)))
            .checked_by_lp(|graph, outcome, limits| {
                graph.read(|g| verify::check_all_pairs_lp(g, outcome, limits))
            })
            .described(table_fields)
    }))
}

#[pyfunction]
pub(crate) fn all_pairs_summary(py: Python<'_>, call: &Call, graph: &Graph) -> Fallible<Value> {
    by_kind!(&graph.0, |graph| call.run(py, graph.work(graph.node_count), |limits| {
        let options = options(call, limits)?;
        match graph.solve(|solver| solver.all_pairs_summary_with(&options))? {
            Ok(sum) => {
                Ok(vec![number(sum.total_distance()), Value::Int(sum.reached_count().into())]
                    .into())
            }
            Err(error @ SolveError::Unbounded(_)) => table_answer(graph, Err(error))
                .checked(|graph, outcome| graph.read(|g| verify::check_all_pairs(g, outcome)))
                .described(table_fields),
            Err(error) => Err(error.into()),
        }
    }))
}

/// The trees that a checker asks for, and checks in turn.
fn trees<W: Number>(
    graph: &arcwise_graph_core::WeightedGraph<W>,
) -> impl FnMut(NodeId) -> TreeOutcome<W> {
    let mut solver = arcwise_shortest_paths::Solver::new(graph);
    move |source| solver.solve(&TreeQuery::new(source))
}

#[pyfunction]
pub(crate) fn many_to_many(
    py: Python<'_>,
    call: &Call,
    graph: &Graph,
    sources: Vec<usize>,
    targets: Vec<usize>,
    paths: bool,
) -> Fallible<Value> {
    let query = TableQuery::new(sources, targets);
    let query = if paths { query } else { query.without_paths() };
    by_kind!(&graph.0, |graph| call.run(py, graph.work(query.sources().len()), |limits| {
        let options = options(call, limits)?;
        let outcome = match graph.router() {
            Some(router) => router.many_to_many_with(&query, &options),
            None => graph.solve(|solver| solver.many_to_many_with(&query, &options))?,
        };
        table_answer(graph, outcome)
            .checked(move |graph, outcome| {
                graph.read(|g| verify::check_many_to_many(g, &query, outcome, trees(g)))
            })
            .described(table_fields)
    }))
}

#[pyfunction]
pub(crate) fn pair_distances(
    py: Python<'_>,
    call: &Call,
    graph: &Graph,
    sources: Indices<'_>,
    targets: Indices<'_>,
    paths: bool,
) -> Fallible<Value> {
    let query = PairsQuery::new(pairs(&sources, &targets));
    let query = if paths { query.with_paths() } else { query };
    by_kind!(&graph.0, |graph| call.run(py, graph.work(query.pairs().len()), |limits| {
        let options = options(call, limits)?;
        let outcome = match graph.router() {
            Some(router) => router.pair_distances_with(&query, &options),
            None => graph.solve(|solver| solver.pair_distances_with(&query, &options))?,
        };
        Answer::new(graph.clone(), outcome)
            .checked(move |graph, outcome| {
                graph.read(|g| match (outcome, graph.hierarchy()) {
                    (Ok(answer), Some(hierarchy)) => {
                        verify::check_pairs_by_hierarchy(g, &query, answer, hierarchy)
                    }
                    _ => verify::check_pairs(g, &query, outcome, trees(g)),
                })
            })
            .asked("path", |_, answer, [pair, _], _| Ok(answer.path(pair).map(path_fields).into()))
            .described(|answer| fields![distances: distances(answer.distances())])
    }))
}

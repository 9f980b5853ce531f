//! Each query's linear programs, and its answers as claims about them.

use arcwise_graph_core::paths::{
    Path, PathError, RouteOutcome, RouteQuery, TableOutcome, TreeOutcome, TreeQuery,
};
use arcwise_graph_core::{Ids, Limits, Number, Place, SolveError, WeightedGraph};

use super::programs::Shipment;
use super::steps::Steps;
use super::table::require_all_pairs;
use super::tree::{check, entry_of_each_node};
use crate::lp::{Claim, Clock, LpError, LpResult, Program, Rational, entries, number};
use crate::violation::Checked;
use crate::{Condition, Violation};

/// The flow form: the cheapest way to send one unit to each node that a source reaches, whatever
/// the radius. Each such node has a row `in - out = 1`, whose dual is its distance. Each arc between
/// them has a column (an edge has two), and so has each source, for the flow that enters there.
///
/// # Errors
/// The program would be too large, or a source is unknown.
pub fn to_lp<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    query: &TreeQuery<W, I>,
) -> LpResult<I, Program<I::Node, I::Arc>> {
    let (steps, clock) = (Steps::new(graph, query.sources())?, Clock::unlimited());
    Ok(Shipment::new(&steps, None, &clock)?.flow_form(&clock)?.finish())
}

/// The dual of [`to_lp`]: the largest sum of distances in which no source has more than 0 and no
/// arc's head has more than its tail plus its weight. The weights are its right-hand sides.
///
/// # Errors
/// The program would be too large, or a source is unknown.
pub fn to_distance_lp<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    query: &TreeQuery<W, I>,
) -> LpResult<I, Program<I::Node, I::Arc>> {
    let (steps, clock) = (Steps::new(graph, query.sources())?, Clock::unlimited());
    Ok(Shipment::new(&steps, None, &clock)?.distance_form(&clock)?.finish())
}

/// [`to_lp`] for one unit to the target, over the nodes between the sources and it.
///
/// # Errors
/// The program would be too large, or a node is unknown.
pub fn route_to_lp<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    query: &RouteQuery<I>,
) -> LpResult<I, Program<I::Node, I::Arc>> {
    let (steps, clock) = (Steps::new(graph, query.sources())?, Clock::unlimited());
    let target = steps.position(query.target())?;
    Ok(Shipment::new(&steps, Some(target), &clock)?.flow_form(&clock)?.finish())
}

/// The dual of [`route_to_lp`]: the largest distance for the target.
///
/// # Errors
/// The program would be too large, or a node is unknown.
pub fn route_to_distance_lp<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    query: &RouteQuery<I>,
) -> LpResult<I, Program<I::Node, I::Arc>> {
    let (steps, clock) = (Steps::new(graph, query.sources())?, Clock::unlimited());
    let target = steps.position(query.target())?;
    Ok(Shipment::new(&steps, Some(target), &clock)?.distance_form(&clock)?.finish())
}

/// Confirms an outcome by way of both [`to_lp`] and [`to_distance_lp`]: checks it as a primal-dual
/// pair or a ray of each, solves each from scratch, and compares status and objective. With a
/// radius, only the answer's nodes get a unit, and [`check`] confirms that they are the right ones.
///
/// # Errors
/// The row, column or objective that differs and by how much, or why there is no verdict.
pub fn check_lp<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    query: &TreeQuery<W, I>,
    outcome: &TreeOutcome<W, I>,
    limits: &Limits,
) -> Result<(), LpError<I::Node, I::Arc>> {
    let (steps, clock) = (Steps::new(graph, query.sources())?, Clock::start(limits));
    let mut shipment = Shipment::new(&steps, None, &clock)?;
    let tree = match outcome {
        Ok(tree) => tree,
        Err(error) => return check_error(&steps, &shipment, error, &clock),
    };
    if query.radius().is_some() {
        check(graph, query, outcome)?;
    }
    let (exact, entry_of) =
        (entries(tree.distance_column(), "distance", &clock)?, entry_of_each_node(&steps, tree)?);
    let mut last_moves = vec![None; graph.node_count()];
    for (node, _) in tree.entries() {
        let last = shipment.find(tree.parent(node).map(|(arc, _)| arc), node)?;
        last_moves[steps.position(node)?] = Some(last);
    }
    let last_moves: Vec<_> = shipment.nodes.iter().map(|&node| last_moves[node]).collect();
    if query.radius().is_some() {
        shipment.wants_unit = last_moves.iter().map(Option::is_some).collect();
    }
    let beyond = number(query.radius().unwrap_or_default());
    let distance = |&node: &usize| exact.get(entry_of[node] as usize).unwrap_or(&beyond).clone();
    let distances = shipment.nodes.iter().map(distance).collect();
    let flows = shipment.flows_along(&last_moves)?;
    shipment.verify_optimal(tree.total_distance().ok(), flows, distances, &clock)
}

/// [`check_lp`] for a route whose proof needs no estimates. Where there is no route, the flow form
/// must be infeasible, which says nothing of its dual.
///
/// # Errors
/// The row, column or objective that differs and by how much, or why there is no verdict.
pub fn check_route_lp<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    query: &RouteQuery<I>,
    outcome: &RouteOutcome<W, I>,
    limits: &Limits,
) -> Result<(), LpError<I::Node, I::Arc>> {
    let (steps, clock) = (Steps::new(graph, query.sources())?, Clock::start(limits));
    let shipment = Shipment::new(&steps, Some(steps.position(query.target())?), &clock)?;
    let route = match outcome {
        Ok(route) => route,
        Err(error) => return check_error(&steps, &shipment, error, &clock),
    };
    let entry = route.path().nodes().take(1).map(|start| shipment.find(None, start));
    let flows = shipment.counts(entry.chain(moves(&shipment, route.path())))?;
    let exact = entries(route.potential_column(), "potential", &clock)?;
    let mut potentials = vec![exact.last(); graph.node_count()];
    for (node, potential) in route.listed_nodes().zip(&exact) {
        potentials[steps.position(node)?] = Some(potential);
    }
    let potentials =
        shipment.nodes.iter().map(|&node| potentials[node].cloned().unwrap_or_default());
    shipment.verify_optimal(Some(route.length()), flows, potentials.collect(), &clock)
}

/// [`check_lp`] for each row of a table of all pairs, or for the first node of a negative cycle.
///
/// # Errors
/// The row, column or objective that differs and by how much, or why there is no verdict.
pub fn check_all_pairs_lp<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    outcome: &TableOutcome<W, I>,
    limits: &Limits,
) -> Result<(), LpError<I::Node, I::Arc>> {
    let clock = Clock::start(limits);
    let table = match outcome {
        Ok(table) => table,
        Err(error @ SolveError::Unbounded(cycle)) => {
            let steps = Steps::new(graph, &cycle.path().nodes().take(1).collect::<Vec<_>>())?;
            return check_error(&steps, &Shipment::new(&steps, None, &clock)?, error, &clock);
        }
        Err(other) => return Err(Violation::no_answer(other).into()),
    };
    require_all_pairs(graph, table)?;
    let exact = entries(table.distance_column(), "distance", &clock)?;
    let rows = table.sources().zip(table.rows()).zip(exact.chunks(graph.node_count().max(1)));
    for (index, ((source, row), exact)) in rows.enumerate() {
        let steps = Steps::new(graph, &[source])?;
        let shipment = Shipment::new(&steps, None, &clock)?;
        let reached = row.enumerate().filter_map(|(node, distance)| distance.and(Some(node)));
        if !reached.eq(shipment.nodes.iter().copied()) {
            let detail = "its distances are not to just the nodes that it reaches";
            return Err(Violation::new(Place::Row(index), Condition::Structure, detail).into());
        }
        let distances: Vec<Rational> =
            shipment.nodes.iter().map(|&node| exact[node].clone()).collect();
        let flows = shipment.flows_along(&shipment.tight_tree(&distances))?;
        shipment.verify_optimal(None::<W::Wide>, flows, distances, &clock)?;
    }
    Ok(())
}

fn moves<W: Number, I: Ids>(
    shipment: &Shipment<W, I>,
    path: &Path<W, I>,
) -> impl Iterator<Item = Checked<I, usize>> {
    path.arcs().zip(path.nodes().skip(1)).map(|(arc, node)| shipment.find(Some(arc), node))
}

fn check_error<W: Number, I: Ids>(
    steps: &Steps<W, I>,
    shipment: &Shipment<W, I>,
    error: &PathError<W, I>,
    clock: &Clock,
) -> LpResult<I> {
    match error {
        SolveError::Unbounded(cycle) => {
            shipment.verify_unbounded(shipment.counts(moves(shipment, cycle.path()))?, clock)
        }
        SolveError::Infeasible(set) => {
            let inside = steps.marks(set.nodes())?;
            let outside = shipment.nodes.iter().map(|&node| i32::from(!inside[node]));
            shipment.flow_form(clock)?.verify(Claim::infeasible(outside.collect::<Vec<_>>()))
        }
        other => Err(Violation::no_answer(other).into()),
    }
}

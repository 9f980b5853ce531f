//! Each query's linear programs, and its answers as claims about them.

use arcwise_graph_core::paths::{RouteOutcome, RouteQuery, TableOutcome, TreeOutcome, TreeQuery};
use arcwise_graph_core::{Ids, Limits, Number, Place, SolveError, WeightedGraph};

use super::answer::{StatedPath, StatedRoute, Table, Tree, Witness};
use super::programs::{Form, Shipment};
use super::steps::Steps;
use crate::exact::Scalar;
use crate::graph::Names;
use crate::list::List;
use crate::lp::{Claim, Clock, LpError, LpResult, Program, Rational, Stated};
use crate::violation::{Condition, Verdict, Violation};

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
    program(graph, query.sources(), None, Form::Flows)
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
    program(graph, query.sources(), None, Form::Distances)
}

/// [`to_lp`] for one unit to the target, over the nodes between the sources and it.
///
/// # Errors
/// The program would be too large, or a node is unknown.
pub fn route_to_lp<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    query: &RouteQuery<I>,
) -> LpResult<I, Program<I::Node, I::Arc>> {
    program(graph, query.sources(), Some(query.target()), Form::Flows)
}

/// The dual of [`route_to_lp`]: the largest distance for the target.
///
/// # Errors
/// The program would be too large, or a node is unknown.
pub fn route_to_distance_lp<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    query: &RouteQuery<I>,
) -> LpResult<I, Program<I::Node, I::Arc>> {
    program(graph, query.sources(), Some(query.target()), Form::Distances)
}

/// Confirms an outcome by way of both [`to_lp`] and [`to_distance_lp`]: checks it as a primal-dual
/// pair or a ray of each, solves each from scratch, and compares status and objective. With a
/// radius, only the answer's nodes get a unit, and [`check`](super::check) confirms that they are the right ones.
///
/// # Errors
/// The row, column or objective that differs and by how much, or why there is no verdict.
pub fn check_lp<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    query: &TreeQuery<W, I>,
    outcome: &TreeOutcome<W, I>,
    limits: &Limits,
) -> Result<(), LpError<I::Node, I::Arc>> {
    let (names, clock) = (Names(graph.topology()), Clock::start(limits));
    let (steps, radius) = (Steps::new(graph, query.sources())?, query.radius().map(Scalar::of));
    names.lp_verdict(match outcome {
        Ok(tree) => verify_tree(&steps, &Tree::new(&names, tree)?, radius, &clock),
        Err(error) => verify_witness(&steps, None, &Witness::new(&names, error)?, &clock),
    })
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
    let (names, clock) = (Names(graph.topology()), Clock::start(limits));
    let (steps, target) = (Steps::new(graph, query.sources())?, names.node(query.target())?);
    names.lp_verdict(match outcome {
        Ok(route) => verify_route(&steps, target, &StatedRoute::new(&names, route)?, &clock),
        Err(error) => verify_witness(&steps, Some(target), &Witness::new(&names, error)?, &clock),
    })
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
    let (names, clock) = (Names(graph.topology()), Clock::start(limits));
    names.lp_verdict(match outcome {
        Ok(table) => {
            verify_table(Steps::new(graph, &[])?, &Table::of_all_pairs(&names, table)?, &clock)
        }
        Err(error @ SolveError::Unbounded(cycle)) => {
            let steps = Steps::new(graph, &cycle.path().nodes().take(1).collect::<Vec<_>>())?;
            verify_witness(&steps, None, &Witness::new(&names, error)?, &clock)
        }
        Err(other) => Err(Violation::no_answer(other).into()),
    })
}

fn program<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    sources: &[I::Node],
    target: Option<I::Node>,
    form: Form,
) -> LpResult<I, Program<I::Node, I::Arc>> {
    let (names, steps) = (Names(graph.topology()), Steps::new(graph, sources)?);
    let (target, clock) =
        (target.map(|target| names.node(target)).transpose()?, Clock::unlimited());
    let shipment = Shipment::new(&steps, target, &clock);
    names.program(shipment.and_then(|shipment| Ok(shipment.state(form, &clock)?.finish())))
}

fn verify_tree(steps: &Steps, tree: &Tree, radius: Option<Scalar>, clock: &Clock) -> Stated {
    let mut shipment = Shipment::new(steps, None, clock)?;
    let mut last_moves = vec![None; tree.links.len()];
    for (node, _) in tree.distances.iter().enumerate().filter(|x| x.1.float.is_finite()) {
        last_moves[node] = Some(shipment.find(tree.link(node).map(|(arc, _)| arc), node)?);
    }
    let last_moves: Vec<_> = shipment.nodes.iter().map(|&node| last_moves[node]).collect();
    if radius.is_some() {
        steps.check_tree(tree, radius)?;
        shipment.wants_unit = last_moves.iter().map(Option::is_some).collect();
    }
    let beyond = radius.and_then(Scalar::exact).unwrap_or_default().to_rational();
    let distances = shipment.labels(&tree.distances, &beyond);
    shipment.verify_optimal(tree.total, shipment.flows_along(&last_moves)?, distances, clock)
}

fn verify_route(steps: &Steps, target: usize, route: &StatedRoute, clock: &Clock) -> Stated {
    let shipment = Shipment::new(steps, Some(target), clock)?;
    let mut moves = vec![shipment.find(None, route.path.nodes[0])?];
    moves.extend(shipment.moves_of(&route.path)?);
    let flows = shipment.counts(&moves).into_iter().map(Rational::from).collect();
    let potentials = shipment.labels(&route.potentials, &Rational::ZERO);
    shipment.verify_optimal(Some(route.path.length), flows, potentials, clock)
}

fn verify_table(mut steps: Steps, table: &Table, clock: &Clock) -> Stated {
    table.for_each_block(1, |source, rows| {
        let row = &rows[0];
        steps.is_source.fill(false);
        steps.is_source[source] = true;
        let shipment = Shipment::new(&steps, None, clock)?;
        let reached = (0..row.len()).filter(|&node| row.at(node).float.is_finite());
        if !reached.eq(shipment.nodes.iter().copied()) {
            let detail = "its distances are not to just the nodes that it reaches";
            return Err(Violation::new(Place::Row(source), Condition::Structure, detail).into());
        }
        let distances = shipment.labels(row, &Rational::ZERO);
        let flows = shipment.flows_along(&shipment.tight_tree(&distances))?;
        shipment.verify_optimal(None, flows, distances, clock)
    })
}

fn verify_witness(
    steps: &Steps,
    target: Option<usize>,
    witness: &Witness,
    clock: &Clock,
) -> Stated {
    let shipment = Shipment::new(steps, target, clock)?;
    match witness {
        Witness::Cycle(cycle) => {
            shipment.verify_unbounded(shipment.counts(&shipment.moves_of(cycle)?), clock)
        }
        Witness::Reachable(inside) => {
            let outside = shipment.nodes.iter().map(|&node| i32::from(!inside[node])).collect();
            shipment.state(Form::Flows, clock)?.verify(Claim::infeasible(outside))
        }
    }
}

impl Shipment {
    fn moves_of(&self, path: &StatedPath) -> Verdict<Vec<usize>> {
        path.arcs.iter().zip(&path.nodes[1..]).map(|(&arc, &to)| self.find(Some(arc), to)).collect()
    }

    /// The label of each node of the program, with `missing` where it has none.
    fn labels(&self, labels: &List, missing: &Rational) -> Vec<Rational> {
        let label = |&node: &usize| labels.at(node).finite().map(|label| label.to_rational());
        self.nodes.iter().map(|node| label(node).unwrap_or_else(|| missing.clone())).collect()
    }
}

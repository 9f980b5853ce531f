//! Arcwise with a kept solver that writes into a kept answer.

use std::fmt::Display;

use anyhow::{Result, anyhow, bail};
use arcwise_graph_core::WeightedGraph;
use arcwise_shortest_paths::TreeQuery;
use arcwise_transportation::assignment::{self, Assignment};
use arcwise_transportation::{Costs, Transport};

use crate::driver::reply;
use crate::task::{Problem, Task};

/// Times `solve`, which replaces the `outcome` again and again.
fn repeat<T, E: Display, O: Default>(
    task: &Task,
    mut outcome: Result<T, E>,
    mut solve: impl FnMut(&O, &mut Result<T, E>) -> Result<()>,
    objective: impl Fn(&T) -> Result<i128>,
) -> Result<()> {
    let options = O::default();
    reply(task, || {
        solve(&options, &mut outcome)?;
        objective(outcome.as_ref().map_err(|error| anyhow!("{error}"))?)
    })
}

pub(crate) fn run(problem: Problem, task: &Task) -> Result<()> {
    let Task { supplies, demands, capacities, costs, .. } = task;
    let graph = || WeightedGraph::directed(task.node_count, task.arcs(costs));
    let matrix = || Costs::dense(supplies.len(), demands.len(), &costs[..]);
    match problem {
        Problem::MinCostFlow => {
            let network = task.network(supplies, capacities, costs)?;
            let mut solver = arcwise_min_cost_flow::Solver::new(network);
            let first = solver.solve();
            let solve = |options: &_, outcome: &mut _| {
                solver.forget_basis();
                solver.solve_into(options, outcome);
                Ok(())
            };
            repeat(task, first, solve, |flow| Ok(flow.total_cost()))
        }
        Problem::MaxFlow => {
            // A tiny network is always solved from no flow.
            let mut solver = arcwise_max_flow::Solver::new(task.flow_network(capacities)?);
            let first = solver.solve();
            let solve = |options: &_, outcome: &mut _| {
                solver.solve_into(options, outcome);
                Ok(())
            };
            repeat(task, first, solve, |flow| Ok(flow.value()))
        }
        Problem::ShortestPaths => {
            let (mut solver, query) =
                (arcwise_shortest_paths::Solver::from(graph()?), TreeQuery::new(task.source));
            let first = solver.solve(&query);
            let solve = |options: &_, outcome: &mut _| {
                solver.solve_into(&query, options, outcome);
                Ok(())
            };
            repeat(task, first, solve, |tree| Ok(tree.total_distance()?))
        }
        Problem::AllPairs => {
            let mut solver = arcwise_shortest_paths::Solver::from(graph()?);
            let first = solver.all_pairs();
            let solve = |options: &_, outcome: &mut _| {
                solver.all_pairs_into(options, outcome);
                Ok(())
            };
            repeat(task, first, solve, |table| Ok(table.summary()?.total_distance()))
        }
        Problem::Mst => {
            let (mut solver, graph) = (arcwise_mst::Solver::new(), graph()?);
            let first = solver.solve(&graph);
            let solve = |options: &_, outcome: &mut _| {
                solver.solve_into(&graph, options, outcome);
                Ok(())
            };
            repeat(task, first, solve, |forest| Ok(forest.total_weight()))
        }
        Problem::Transportation => {
            let problem = Transport::new(matrix()?, &supplies[..], &demands[..])?;
            let mut solver = arcwise_transportation::Solver::new(problem);
            let first = solver.solve();
            let solve = |options: &_, outcome: &mut _| {
                solver.forget_basis();
                solver.solve_into(options, outcome);
                Ok(())
            };
            repeat(task, first, solve, |plan| Ok(plan.total_cost()))
        }
        Problem::Assignment => {
            let mut solver = assignment::Solver::new();
            let first = solver.solve(&Assignment::new(matrix()?));
            let solve = |options: &_, outcome: &mut _| {
                solver.solve_into(&Assignment::new(matrix()?), options, outcome);
                Ok(())
            };
            repeat(task, first, solve, |matching| Ok(matching.total_cost()))
        }
        _ => bail!("no kept solver is timed on this problem"),
    }
}

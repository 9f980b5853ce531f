//! Cuts among all nodes, and the further questions on tables.

use anyhow::{Context, Result};
use arcwise_max_flow::{Bounds, Direction, FlowNetwork, cut_tree, global_min_cut};
use arcwise_transportation::assignment::{
    Assignment, assign_bottleneck, assign_k_best, assign_pairs, assign_within,
};
use arcwise_transportation::{Costs, Transport, transport_mass};

use super::Question;
use crate::driver::reply;
use crate::peers::Library::{Igraph, Lap, Lemon, Pot, Rustworkx, SciPy};
use crate::task::Task;

pub(super) const QUESTIONS: &[Question] = &[
    Question {
        name: "min-cut",
        inputs: &[("cut-clusters", 200_000), ("cut-torus", 70_000)],
        pose: weights_as_capacities,
        ours: |task| min_cut(task, Direction::Undirected),
        peers: &[(Lemon, "nagamochi-ibaraki"), (Igraph, "min-cut"), (Rustworkx, "stoer-wagner")],
    },
    Question {
        name: "directed-min-cut",
        inputs: &[("cut-clusters", 30_000), ("cut-torus", 40_000)],
        pose: weights_as_capacities,
        ours: |task| min_cut(task, Direction::Directed),
        peers: &[(Lemon, "hao-orlin"), (Igraph, "directed-min-cut")],
    },
    Question {
        name: "cut-tree",
        inputs: &[("cut-clusters", 4_000), ("sp-road", 6_400)],
        pose: weights_as_capacities,
        ours: |task| {
            let network = network(task, Direction::Undirected)?;
            reply(task, || Ok(cut_tree(&network)?.total_capacity()))
        },
        peers: &[(Lemon, "gomory-hu"), (Igraph, "gomory-hu")],
    },
    Question {
        name: "k-best-assignments",
        inputs: &[("as-uniform", 1_000)],
        pose: |task| task.parameter = 1_000,
        ours: |task| {
            reply(task, || Ok(assign_k_best(&table(task)?, task.parameter)?.sum_of_totals()))
        },
        peers: &[],
    },
    Question {
        name: "bottleneck-assignment",
        inputs: &[("as-uniform", 3_000), ("as-geometric", 1_000)],
        pose: |_| {},
        ours: |task| {
            reply(task, || assign_bottleneck(&table(task)?)?.bottleneck().context("no pairs"))
        },
        peers: &[(SciPy, "bisection")],
    },
    Question {
        name: "k-pairs",
        inputs: &[("as-uniform", 2_000), ("as-geometric", 2_000)],
        pose: most_of_the_mass,
        ours: |task| reply(task, || Ok(assign_pairs(&table(task)?, task.parameter)?.total_cost())),
        peers: &[(Lemon, "partial-simplex"), (Pot, "partial")],
    },
    Question {
        name: "cost-limit",
        inputs: &[("as-geometric", 3_000)],
        pose: |task| {
            // A row has about ten cells below the limit.
            let rank = (10 * task.supplies.len()).min(task.costs.len() - 1);
            task.parameter = *task.costs.clone().select_nth_unstable(rank).1 as usize;
        },
        // Matchings that tie differ in their totals, so the objective is the saving.
        ours: |task| {
            reply(task, || {
                let limit = task.parameter as i128;
                let matching = assign_within(&table(task)?, limit)?;
                Ok(limit * matching.pairs().len() as i128 - matching.total_cost())
            })
        },
        peers: &[(Lemon, "limited-simplex"), (Lap, "cost-limit")],
    },
    Question {
        name: "given-mass",
        inputs: &[("tr-points", 3_000)],
        pose: most_of_the_mass,
        ours: |task| {
            reply(task, || {
                let problem = Transport::new(costs(task)?, &task.supplies[..], &task.demands[..])?;
                Ok(transport_mass(&problem, task.parameter as i128)?.total_cost())
            })
        },
        peers: &[(Lemon, "partial-simplex"), (Pot, "partial")],
    },
];

fn weights_as_capacities(task: &mut Task) {
    task.capacities = std::mem::take(&mut task.costs);
}

fn most_of_the_mass(task: &mut Task) {
    task.parameter = task.supplies.iter().sum::<i64>() as usize * 4 / 5;
}

fn network(task: &Task, direction: Direction) -> Result<FlowNetwork<i64>> {
    let mut network = FlowNetwork::new(task.node_count)?;
    for (tail, head, capacity) in task.arcs(&task.capacities) {
        network.add_arc(tail, head, Bounds::new(capacity).with_direction(direction))?;
    }
    Ok(network)
}

fn min_cut(task: &Task, direction: Direction) -> Result<()> {
    let network = network(task, direction)?;
    reply(task, || Ok(global_min_cut(&network)?.capacity()))
}

fn costs(task: &Task) -> Result<Costs<'_, i64>> {
    Ok(Costs::dense(task.supplies.len(), task.demands.len(), &task.costs[..])?)
}

fn table(task: &Task) -> Result<Assignment<'_, i64>> {
    costs(task).map(Assignment::new)
}

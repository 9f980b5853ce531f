//! The further questions on paths, cycles and trees.

use std::collections::HashSet;

use anyhow::{Context, Result};
use arcwise_shortest_paths::{
    WeightedGraph, critical_path, k_shortest_paths, least_mean_cycle, tied_shortest_paths,
    widest_path,
};
use pathfinding::prelude::{astar_bag, yen};

use super::Question;
use crate::driver::reply;
use crate::peers::Library::{Igraph, Lemon, Rustworkx};
use crate::task::Task;

/// The questions that the pathfinding crate answers too.
pub(crate) const BY_PATHFINDING: [&str; 2] = ["k-best-paths", "tied-paths"];

pub(super) const QUESTIONS: &[Question] = &[
    Question {
        name: "k-best-paths",
        inputs: &[("sp-road", 2_500), ("sp-random", 4_000), ("cut-torus", 14_400)],
        pose: |task| {
            between_two_nodes(task);
            task.parameter = 100;
        },
        ours: |task| {
            let (graph, &Task { source, sink, parameter, .. }) = (graph(task)?, task);
            reply(task, || Ok(k_shortest_paths(&graph, source, sink, parameter)?.total_length()))
        },
        peers: &[(Igraph, "k-best-paths")],
    },
    Question {
        name: "tied-paths",
        inputs: &[("sp-random", 600_000), ("cut-torus", 144)],
        pose: |task| {
            between_two_nodes(task);
            // A random graph keeps five different weights, and a torus one.
            task.costs.iter_mut().for_each(|cost| *cost = 1 + *cost / 2_500);
        },
        ours: |task| {
            let graph = graph(task)?;
            reply(task, || Ok(tied_shortest_paths(&graph, task.source, task.sink)?.total_length()))
        },
        peers: &[(Igraph, "tied-paths"), (Rustworkx, "tied-paths")],
    },
    Question {
        name: "widest-path",
        inputs: &[("sp-road", 4_000_000), ("sp-random", 2_000_000)],
        pose: |task| task.sink = task.node_count - 1,
        ours: |task| {
            let graph = graph(task)?;
            reply(task, || Ok(widest_path(&graph, task.source, task.sink)?.width()))
        },
        peers: &[(Lemon, "widest")],
    },
    Question {
        name: "arborescence",
        inputs: &[("sp-road", 50_000), ("sp-random", 150_000), ("ap-dense", 3_000)],
        pose: |_| {},
        ours: |task| {
            let graph = graph(task)?;
            reply(task, || Ok(arcwise_mst::arborescence(&graph, task.source)?.total_weight()))
        },
        peers: &[(Lemon, "arborescence")],
    },
    Question {
        name: "mean-cycle",
        inputs: &[("sp-road", 250_000), ("sp-random", 150_000), ("cut-torus", 1_000_000)],
        pose: |_| {},
        // The objective is the mean in whole millionths.
        ours: |task| {
            let graph = graph(task)?;
            reply(task, || {
                let best = least_mean_cycle(&graph)?;
                Ok(best.cycle().length() * 1_000_000 / best.cycle().arcs().len() as i128)
            })
        },
        peers: &[(Lemon, "howard")],
    },
    Question {
        name: "critical-path",
        inputs: &[("sp-random", 2_000_000)],
        pose: |task| keep_arcs(task, |tail, head| tail < head),
        ours: |task| {
            let graph = graph(task)?;
            reply(task, || Ok(critical_path(&graph)?.duration()))
        },
        peers: &[(Lemon, "longest"), (Rustworkx, "longest")],
    },
];

fn graph(task: &Task) -> Result<WeightedGraph<i64>> {
    Ok(WeightedGraph::directed(task.node_count, task.arcs(&task.costs))?)
}

fn keep_arcs(task: &mut Task, mut keep: impl FnMut(usize, usize) -> bool) {
    let kept = task.arcs(&task.costs).filter(|&(tail, head, _)| keep(tail, head));
    (task.tails, task.heads, task.costs) =
        kept.map(|(tail, head, cost)| (tail as i64, head as i64, cost)).collect();
}

/// Peers that know a path by its nodes cannot tell parallel arcs apart, so those go.
fn between_two_nodes(task: &mut Task) {
    let mut seen = HashSet::new();
    keep_arcs(task, |tail, head| seen.insert((tail, head)));
    task.sink = task.node_count - 1;
}

pub(crate) fn by_pathfinding(name: &str, task: &Task) -> Result<()> {
    let mut leaving = vec![Vec::new(); task.node_count];
    task.arcs(&task.costs).for_each(|(tail, head, cost)| leaving[tail].push((head, cost)));
    let onward = |&node: &usize| leaving[node].iter().copied();
    let is_sink = |&node: &usize| node == task.sink;
    reply(task, || {
        if name == "k-best-paths" {
            let paths = yen(&task.source, onward, is_sink, task.parameter);
            return Ok(paths.iter().map(|(_, length)| length).sum());
        }
        let (paths, length) = astar_bag(&task.source, onward, |_| 0, is_sink).context("no path")?;
        Ok(Vec::from_iter(paths).len() as i64 * length)
    })
}

//! Arcwise as a contestant in the route rows, each of which times one stage alone.

use anyhow::Result;
use arcwise_shortest_paths::{
    Options, PairsQuery, Router, TableOutcome, TableQuery, WeightedGraph, contract, recontract,
};
use rayon::prelude::*;

use crate::task::{Problem, Task};
use crate::trips::{CHECKS, QUERIES, TABLE_SIDE, in_traffic, pairs, reply};

pub(crate) fn ours(problem: Problem, task: &Task) -> Result<()> {
    let (nodes, options) = (task.node_count, Options::default());
    let free = WeightedGraph::directed(nodes, task.arcs(&task.costs))?;
    let total = |router: &Router<'_, i64>, count| -> Result<i128> {
        let answer = router.pair_distances_with(&PairsQuery::new(pairs(nodes, count)), &options)?;
        Ok(answer.summary()?.total_distance())
    };
    let check =
        |router: Result<Router<'_, i64>>| or_exit(router.and_then(|made| total(&made, CHECKS)));
    if problem == Problem::RoutePreparation {
        reply(|| Ok(Router::new(&free, &contract(&free)?)?), check);
        return Ok(());
    }
    let hierarchy = contract(&free)?;
    let router = Router::new(&free, &hierarchy)?;
    match problem {
        Problem::RouteQueries => {
            let length =
                |(source, target)| Ok(router.path(source, target)?.map_or(0, |path| path.length()));
            let lengths =
                || Vec::from_iter(pairs(nodes, QUERIES)).into_par_iter().map(length).sum();
            reply(lengths, or_exit);
        }
        Problem::RouteTable => {
            let (sources, targets): (Vec<_>, Vec<_>) = pairs(nodes, TABLE_SIDE).unzip();
            let query = TableQuery::new(sources, targets).without_paths();
            let sum = |table: TableOutcome<i64>| Ok(table?.summary()?.total_distance());
            reply(|| router.many_to_many_with(&query, &options), |table| or_exit(sum(table)));
        }
        _ => {
            let slowed = |(tail, head, weight)| (tail, head, in_traffic(tail, head, weight));
            let jammed = WeightedGraph::directed(nodes, task.arcs(&task.costs).map(slowed))?;
            reply(|| Ok(Router::new(&jammed, &recontract(&jammed, &hierarchy)?)?), check);
        }
    }
    Ok(())
}

/// A contestant that ends without a reply has failed.
fn or_exit(objective: Result<i128>) -> i128 {
    objective.unwrap_or_else(|error| {
        eprintln!("{error}");
        std::process::exit(1)
    })
}

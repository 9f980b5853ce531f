//! The rows that search without a copy: over the cells of a map, and on a petgraph graph in place.

use anyhow::{Context, Result};
use arcwise_shortest_paths::implicit;
use arcwise_shortest_paths::petgraph::route_in_place;
use petgraph::Directed;
use petgraph::graph::NodeIndex;

use crate::driver::{Driver, graph_of, reply, weight};
use crate::task::{Problem, Task};
use crate::trips::pairs;

/// The routes of the row that times short ones.
const ROUTES: usize = 2_000;

type Cell = (i32, i32);

/// From one corner of the map to the other. A cell's cost is that of entering it, or 0 for a wall.
pub(crate) fn on_a_map(driver: Driver, problem: Problem, task: &Task) -> Result<()> {
    let side = task.supplies.len() as i32;
    let costs: &[u8] = &Vec::from_iter(task.costs.iter().map(|&cost| cost as u8));
    let steps = |&(x, y): &Cell| {
        let inside = move |&(x, y): &Cell| (0..side).contains(&x) && (0..side).contains(&y);
        let around = [(x + 1, y), (x, y + 1), (x - 1, y), (x, y - 1)].into_iter().filter(inside);
        let priced = around.map(move |(x, y)| ((x, y), u32::from(costs[(y * side + x) as usize])));
        priced.filter(|&(_, cost)| cost > 0)
    };
    let hops = |cell: &Cell| steps(cell).map(|(next, _)| next);
    let left = |&(x, y): &Cell| (2 * side - 2 - x - y) as u32;
    let (start, is_goal) = (&(0, 0), |cell: &Cell| left(cell) == 0);
    if driver == Driver::Pathfinding {
        use pathfinding::prelude::{astar, bfs, dijkstra};
        let solve = || match problem {
            Problem::MapDijkstra => dijkstra(start, steps, is_goal).map(|(_, length)| length),
            Problem::MapAStar => astar(start, steps, left, is_goal).map(|(_, length)| length),
            _ => bfs(start, hops, is_goal).map(|path| path.len() as u32 - 1),
        };
        return reply(task, || solve().context("the corners are not joined"));
    }
    let solve = || match problem {
        Problem::MapDijkstra => implicit::dijkstra(start, steps, is_goal),
        Problem::MapAStar => implicit::a_star(start, steps, left, is_goal),
        _ => implicit::breadth_first(start, hops, is_goal),
    };
    reply(task, || Ok(solve()?.length()))
}

/// Routes to a node whose number is ten higher, which on a road map is a few streets away.
pub(crate) fn short_routes(driver: Driver, task: &Task) -> Result<()> {
    let (graph, side) =
        (&graph_of::<Directed>(Problem::ShortRoutes, task), task.node_count.isqrt());
    let length = |(node, _): (usize, usize)| -> Result<i128> {
        let ahead = (node + 10).min(node - node % side + side - 1);
        let (source, target) = (NodeIndex::new(node), NodeIndex::new(ahead));
        if driver == Driver::Petgraph {
            let found = petgraph::algo::astar(graph, source, |node| node == target, weight, |_| 0);
            return Ok(found.context("there is no route")?.0.into());
        }
        Ok(route_in_place(graph, source, target, weight)?.length())
    };
    reply(task, || pairs(task.node_count, ROUTES).map(length).sum::<Result<i128>>())
}

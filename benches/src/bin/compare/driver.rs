//! The contestants written in Rust. Each runs in a process of its own, like every other peer.

use std::hint::black_box;
use std::time::Instant;

use anyhow::{Context, Result, bail};
use arcwise_graph_core::{Number, Total, WeightedGraph, Wide};
use arcwise_max_flow::FlowNetwork;
use arcwise_min_cost_flow::{FlowArc, Network};
use arcwise_transportation::assignment::{Assignment, assign};
use arcwise_transportation::{Costs, Transport, transport};
use clap::ValueEnum;
use petgraph::graph::{Graph, NodeIndex};
use petgraph::visit::EdgeRef;
use petgraph::{Directed, EdgeType, Undirected, algo, data::Element};

use crate::task::{Problem, Task};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Driver {
    /// Arcwise on its own problem types.
    Ours,
    /// The same with every value turned into a double that uses all its digits.
    OursOnDoubles,
    /// Arcwise with one `Solver` and one answer for all repeats. No solve starts from the last.
    OursKept,
    /// Arcwise on a petgraph graph, with the conversion timed.
    OursOnPetgraph,
    /// petgraph's own algorithms.
    Petgraph,
    /// Those of the pathfinding crate.
    Pathfinding,
}

/// Multiplying by this gives every value all 53 bits. Sums that tied as integers then differ in
/// their last bits, which an exact solver has to settle.
const IRRATIONAL: f64 = std::f64::consts::PI / 1000.0;

pub(crate) fn run(driver: Driver, problem: Problem, task: Task) -> Result<()> {
    let whole = |total: f64, factors| (total / IRRATIONAL.powi(factors)).round() as i128;
    match driver {
        Driver::Pathfinding | Driver::OursKept => bail!("it is not timed on this problem"),
        Driver::Ours if problem.is_routing() => crate::routes::ours(problem, &task),
        Driver::Ours => ours(problem, task, |value| value, whole),
        Driver::OursOnDoubles => ours(problem, task, |value| value as f64 * IRRATIONAL, whole),
        Driver::OursOnPetgraph => ours_on_petgraph(problem, &task),
        Driver::Petgraph => petgraph(problem, &task),
    }
}

pub(crate) fn reply<T: std::fmt::Display>(
    task: &Task,
    mut solve: impl FnMut() -> Result<T>,
) -> Result<()> {
    println!("ready");
    let start = Instant::now();
    let mut objective = solve()?;
    for _ in 1..task.repeats {
        objective = black_box(black_box(&mut solve)()?);
    }
    let seconds = start.elapsed().as_secs_f64();
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.split_whitespace().skip_while(|&word| word != "VmHWM:").nth(1);
    println!("{objective} {seconds} {}", peak.unwrap_or("0"));
    Ok(())
}

/// Solves with `number` applied to every value. `whole` turns an objective back into the integer
/// problem's, given how many values were multiplied to make each of its terms.
fn ours<N: Number>(
    problem: Problem,
    mut task: Task,
    number: impl Fn(i64) -> N + Copy,
    whole: impl Fn(f64, i32) -> i128,
) -> Result<()> {
    let [supplies, demands, capacities, costs]: [Vec<N>; 4] =
        [&mut task.supplies, &mut task.demands, &mut task.capacities, &mut task.costs]
            .map(|list| std::mem::take(list).into_iter().map(number).collect());
    let task = &task;
    let sum = |total: N::Wide| total.as_integer().unwrap_or_else(|| whole(total.to_f64(), 1));
    let product =
        |total: Total<N, N>| total.as_integer().unwrap_or_else(|| whole(total.to_f64(), 2));
    let graph = || WeightedGraph::directed(task.node_count, task.arcs(&costs));
    let matrix = || Costs::dense(supplies.len(), demands.len(), &costs[..]);
    match problem {
        Problem::MinCostFlow => {
            let network = task.network(&supplies, &capacities, &costs)?;
            reply(task, || {
                Ok(product(arcwise_min_cost_flow::min_cost_flow(&network)?.total_cost()))
            })
        }
        Problem::MaxFlow => {
            let network = task.flow_network(&capacities)?;
            reply(task, || Ok(sum(arcwise_max_flow::max_flow(&network)?.value())))
        }
        Problem::ShortestPaths => {
            let graph = graph()?;
            let solve = || arcwise_shortest_paths::shortest_paths(&graph, task.source);
            reply(task, || Ok(sum(solve()?.total_distance()?)))
        }
        Problem::AllPairs => {
            let graph = graph()?;
            reply(task, || {
                Ok(sum(arcwise_shortest_paths::all_pairs(&graph)?.summary()?.total_distance()))
            })
        }
        Problem::Mst => {
            let graph = graph()?;
            reply(task, || Ok(sum(arcwise_mst::spanning_forest(&graph)?.total_weight())))
        }
        // Checking the matrix is part of the solve here: the peers start from a bare one too.
        Problem::Transportation => reply(task, || {
            let problem = Transport::new(matrix()?, &supplies[..], &demands[..])?;
            Ok(product(transport(&problem)?.total_cost()))
        }),
        Problem::Assignment => {
            reply(task, || Ok(sum(assign(&Assignment::new(matrix()?))?.total_cost())))
        }
        _ => bail!("a hierarchy is timed on integers alone"),
    }
}

impl Task {
    pub(crate) fn network<N: Number>(
        &self,
        supplies: &[N],
        capacities: &[N],
        costs: &[N],
    ) -> Result<Network<N, N>> {
        let mut network = Network::new(0)?;
        supplies.iter().try_for_each(|&supply| network.add_node(supply).map(drop))?;
        for ((tail, head, cost), &capacity) in self.arcs(costs).zip(capacities) {
            network.add_arc(tail, head, FlowArc::new(cost).with_capacity(capacity))?;
        }
        Ok(network)
    }

    pub(crate) fn flow_network<N: Number>(&self, capacities: &[N]) -> Result<FlowNetwork<N>> {
        let mut network = FlowNetwork::new(self.node_count)?;
        for (tail, head, capacity) in self.arcs(capacities) {
            network.add_arc(tail, head, capacity)?;
        }
        network.add_source(self.source)?;
        network.add_sink(self.sink)?;
        Ok(network)
    }
}

/// A graph weighted by capacity for maximum flow, and by cost otherwise.
pub(crate) fn graph_of<D: EdgeType>(problem: Problem, task: &Task) -> Graph<(), i64, D> {
    let weights = if problem == Problem::MaxFlow { &task.capacities } else { &task.costs };
    let mut graph = Graph::with_capacity(task.node_count, weights.len());
    (0..task.node_count).for_each(|_| _ = graph.add_node(()));
    for (tail, head, weight) in task.arcs(weights) {
        graph.add_edge(NodeIndex::new(tail), NodeIndex::new(head), weight);
    }
    graph
}

pub(crate) fn weight(edge: impl EdgeRef<Weight = i64>) -> i64 {
    *edge.weight()
}

fn ours_on_petgraph(problem: Problem, task: &Task) -> Result<()> {
    use arcwise_shortest_paths::petgraph::{all_pairs, shortest_paths};

    let graph = &graph_of::<Directed>(problem, task);
    let (source, sink) = (NodeIndex::new(task.source), NodeIndex::new(task.sink));
    reply(task, || match problem {
        Problem::MaxFlow => {
            Ok(arcwise_max_flow::petgraph::max_flow(graph, source, sink, weight)?.value())
        }
        Problem::ShortestPaths => Ok(shortest_paths(graph, source, weight)?.total_distance()?),
        Problem::AllPairs => Ok(all_pairs(graph, weight)?.0.summary()?.total_distance()),
        Problem::Mst => Ok(arcwise_mst::petgraph::spanning_forest(graph, weight)?.total_weight()),
        _ => bail!("petgraph has no solver to compare with"),
    })
}

fn petgraph(problem: Problem, task: &Task) -> Result<()> {
    if problem == Problem::Mst {
        let graph = graph_of::<Undirected>(problem, task);
        let weight = |part| if let Element::Edge { weight, .. } = part { weight } else { 0 };
        return reply(task, || Ok(algo::min_spanning_tree(&graph).map(weight).sum::<i64>()));
    }
    let graph = &graph_of::<Directed>(problem, task);
    let (source, sink) = (NodeIndex::new(task.source), NodeIndex::new(task.sink));
    if problem == Problem::MaxFlow {
        let unsigned = graph.map(|_, ()| (), |_, &capacity| capacity as u64);
        return reply(task, || Ok(algo::dinics(&unsigned, source, sink).0));
    }
    let negative = task.costs.iter().any(|&cost| cost < 0);
    let reached = |distance: &i64| *distance < i64::MAX / 2;
    let from = |source| match negative {
        true => Ok(algo::spfa(graph, source, weight)
            .ok()
            .context("a negative cycle")?
            .distances
            .into_iter()
            .filter(reached)
            .sum()),
        false => Ok(algo::dijkstra(graph, source, None, weight).into_values().sum::<i64>()),
    };
    // Its Floyd-Warshall overtakes repeated searches only on dense graphs.
    let dense = 8 * graph.edge_count() > task.node_count.pow(2);
    reply(task, || match problem {
        Problem::ShortestPaths => from(source),
        Problem::AllPairs if dense => {
            let table = algo::floyd_warshall(graph, weight).ok().context("a negative cycle")?;
            Ok(table.into_values().filter(reached).sum())
        }
        Problem::AllPairs => graph.node_indices().map(from).sum(),
        _ => bail!("petgraph has no solver for this"),
    })
}

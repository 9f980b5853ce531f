//! A user's own file as a task that every peer can take: 64-bit integers, no lower bounds, and a
//! capacity on every arc.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use arcwise_benches::{CutInstance, FlowInstance, GraphInstance, Instance};
use arcwise_graph_core::transport::Costs;
use arcwise_graph_core::{Direction, Number, Topology};
use arcwise_io::{Document, Input, Kind, Numeric, Options, Tabular};

use crate::task::{Problem, Task};

const INEXACT: &str = "its numbers do not scale to 64-bit integers, which the peers need";

pub(crate) fn read(path: &Path, problem: Option<Problem>) -> Result<(Problem, Task)> {
    let (input, options) = (Input::open(path)?, Options::default());
    let document = match problem {
        Some(problem) => Document::read(input, kind(problem), &options)?,
        None => Document::detect(input, &options)?,
    };
    let usual = <Problem as clap::ValueEnum>::value_variants().iter().copied();
    let problem = problem.into_iter().chain(usual).find(|&p| kind(p) == document.kind());
    let problem = problem.context("no peer solves this kind of problem")?;
    let task = match problem {
        Problem::MinCostFlow => min_cost_flow(document),
        Problem::MaxFlow => max_flow(document),
        Problem::Transportation => match document.into_transportation()?.0 {
            Tabular::Narrow(p) => matrix(p.costs(), Some((p.supplies(), p.demands()))),
            Tabular::Exact(p) => matrix(p.costs(), Some((p.supplies(), p.demands()))),
            _ => bail!(INEXACT),
        },
        Problem::Assignment => match document.into_assignment()?.0 {
            Tabular::Narrow(problem) => matrix(problem.costs(), None),
            Tabular::Exact(problem) => matrix(problem.costs(), None),
            _ => bail!(INEXACT),
        },
        _ => graph(document),
    };
    Ok((problem, task.with_context(|| path.display().to_string())?))
}

fn kind(problem: Problem) -> Kind {
    match problem {
        Problem::MinCostFlow => Kind::MinCostFlow,
        Problem::MaxFlow => Kind::MaxFlow,
        Problem::Transportation => Kind::Transportation,
        Problem::Assignment => Kind::Assignment,
        _ => Kind::Graph,
    }
}

fn narrow(value: i128) -> Result<i64> {
    value.try_into().ok().context(INEXACT)
}

/// The sum of magnitudes: a capacity that cannot bind.
fn ample(values: impl Iterator<Item = i128>) -> i128 {
    values.fold(0, |sum, value| sum.saturating_add(value.saturating_abs()))
}

fn ends(topology: &Topology) -> impl Iterator<Item = (usize, usize)> {
    topology.all_ends().map(|(tail, head)| (tail.index(), head.index()))
}

fn min_cost_flow(document: Document) -> Result<Task> {
    let Numeric::Exact(network) = document.into_min_cost_flow()?.0 else { bail!(INEXACT) };
    let mut supplies: Vec<i128> = network.supplies().map(|(_, supply)| supply).collect();
    let bounds = network.arcs().flat_map(|(_, arc)| [arc.lower(), arc.capacity().unwrap_or(0)]);
    let no_limit = ample(bounds.chain(supplies.iter().copied()));
    let mut arcs = Vec::new();
    for ((tail, head), (_, arc)) in ends(network.topology()).zip(network.arcs()) {
        // Sending the lower bound beforehand shifts every solver's objective alike.
        let lower = i128::from(narrow(arc.lower())?);
        supplies[tail] = supplies[tail].saturating_sub(lower);
        supplies[head] = supplies[head].saturating_add(lower);
        let room = arc.capacity().unwrap_or(no_limit).saturating_sub(lower);
        arcs.push((tail, head, (narrow(room)?, narrow(arc.cost())?)));
    }
    let supplies = supplies.into_iter().map(narrow).collect::<Result<_>>()?;
    Ok(Instance::Flow(FlowInstance::new(supplies, arcs)).into())
}

fn max_flow(document: Document) -> Result<Task> {
    let Numeric::Exact(network) = document.into_max_flow()?.0 else { bail!(INEXACT) };
    let terminals = (network.sources().collect::<Vec<_>>(), network.sinks().collect::<Vec<_>>());
    let (&[source], &[sink]) = (&terminals.0[..], &terminals.1[..]) else {
        bail!("the peers need the file to name one source and one sink");
    };
    let plain =
        network.arcs().all(|(_, arc)| arc.lower() == 0 && arc.direction() == Direction::Directed);
    let inner_rules =
        network.node_capacities().len() + network.supplies().filter(|s| s.1 != 0).count();
    ensure!(plain && inner_rules == 0, "the peers take only directed arcs with capacities");
    let no_limit = ample(network.arcs().filter_map(|(_, arc)| arc.capacity()));
    let arcs = ends(network.topology()).zip(network.arcs()).map(|((tail, head), (_, arc))| {
        Ok((tail, head, narrow(arc.capacity().unwrap_or(no_limit))?))
    });
    let graph = GraphInstance::new(network.node_count(), arcs.collect::<Result<_>>()?);
    Ok(Instance::Cut(CutInstance { graph, source: source.index(), sink: sink.index() }).into())
}

fn graph(document: Document) -> Result<Task> {
    let Numeric::Exact(graph) = document.into_graph()?.0 else { bail!(INEXACT) };
    ensure!(graph.node_count() > 0, "it has no nodes");
    let arcs = graph.topology().nodes().flat_map(|tail| {
        graph.arcs_from(tail).map(move |(_, head, w)| Ok((tail.index(), head.index(), narrow(w)?)))
    });
    Ok(Instance::Graph(GraphInstance::new(graph.node_count(), arcs.collect::<Result<_>>()?)).into())
}

fn matrix<C: Number<Wide = i128>>(
    costs: &Costs<C>,
    masses: Option<(&[i128], &[i128])>,
) -> Result<Task> {
    let ones = (vec![1; costs.rows()], vec![1; costs.columns()]);
    let (supplies, demands) = masses.unwrap_or((&ones.0, &ones.1));
    let total = |masses: &[i128]| ample(masses.iter().copied());
    ensure!(masses.is_none() || total(supplies) == total(demands), "the peers need equal totals");
    let cells =
        (0..costs.rows()).flat_map(|row| (0..costs.columns()).map(move |column| (row, column)));
    let cost = |cell| narrow(costs.cost(cell).context("the peers need a cost in every cell")?);
    let list = |masses: &[i128]| masses.iter().copied().map(narrow).collect::<Result<_>>();
    Ok(Task {
        repeats: 1,
        supplies: list(supplies)?,
        demands: list(demands)?,
        costs: cells.map(cost).collect::<Result<_>>()?,
        ..Task::default()
    })
}

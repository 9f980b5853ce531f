//! Longest paths in an acyclic graph, and the timetable of a project.

use arcwise_graph_core::machinery::{Values, finite};
use arcwise_graph_core::paths::{PathError, Schedule, TreeOutcome, TreeQuery};
use arcwise_graph_core::{Cause, Ids, InputError, Number, Place, Sense, WeightedGraph};

use super::every_node;
use crate::choice::{Context, Search, exactly, unsupported};
use crate::methods::{Found, Length, Lengths, RawPath, RawTree};
use crate::options::{Algorithm, Options};
use crate::solver::{Solver, tree_of};

/// A longest path from `source` to each node that it reaches, in linear time.
///
/// # Errors
/// `Invalid`, naming an arc of the cycle, if the source reaches one.
pub fn longest_paths<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    source: impl Into<I::Node>,
) -> TreeOutcome<W, I> {
    Solver::new(graph).longest_paths_with(&TreeQuery::new(source), &Options::default())
}

/// The timetable of a project whose arcs are tasks, in linear time. For tasks with lists of
/// predecessors, start from [`project_graph`](crate::project_graph).
///
/// # Errors
/// `Invalid`, naming an arc of the cycle, if there is one.
pub fn critical_path<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
) -> Result<Schedule<W, I>, PathError<W, I>> {
    Solver::new(graph).critical_path_with(&Options::default())
}

/// The graph of a project whose task `i` takes `durations[i]`, and in which each pair
/// `(before, after)` makes one task wait for another to end.
///
/// Node `i` is the start of task `i`, so [`Schedule::node_timing`](crate::Schedule::node_timing)
/// gives its times. One more node is the end of the project. The first arcs are the pairs.
///
/// # Errors
/// A pair names no task, or a duration is negative or not finite.
///
/// ```
/// use arcwise_shortest_paths::{critical_path, project_graph};
///
/// let schedule = critical_path(&project_graph(&[3_u32, 5, 2], [(0, 2), (1, 2)])?)?;
/// assert_eq!(schedule.duration(), 7);
/// assert_eq!(schedule.node_timing(0).map(|task| task.slack()), Some(2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn project_graph<W: Number>(
    durations: &[W],
    precedences: impl IntoIterator<Item = (usize, usize)>,
) -> Result<WeightedGraph<W>, InputError> {
    let end = durations.len();
    for (task, &duration) in durations.iter().enumerate() {
        let place = Place::Node(task.into());
        finite(duration, "duration", place)?;
        if duration < W::default() {
            let detail = format!("the duration {duration} is negative");
            return Err(InputError::new(place, Cause::Negative, detail));
        }
    }
    let mut arcs = Vec::new();
    for (before, after) in precedences {
        if before.max(after) >= end {
            let detail = format!("task {} is not among the {end} tasks", before.max(after));
            return Err(InputError::new(Place::Arc(arcs.len().into()), Cause::UnknownId, detail));
        }
        arcs.push((before, after, durations[before]));
    }
    arcs.extend(durations.iter().enumerate().map(|(task, &duration)| (task, end, duration)));
    WeightedGraph::directed(end + 1, arcs)
}

impl<W: Number, I: Ids> Solver<'_, W, I> {
    /// See [`longest_paths`](crate::longest_paths). The query may have no radius.
    pub fn longest_paths_with(
        &mut self,
        query: &TreeQuery<W, I>,
        options: &Options,
    ) -> TreeOutcome<W, I> {
        let sources = self.sources_without_radius(query)?;
        let tree = self.run(options, &mut |context| longest(context, &sources))?;
        Ok(tree_of(self.problem(), tree))
    }

    /// See [`critical_path`](crate::critical_path). The graph may have no zones.
    pub fn critical_path_with(
        &mut self,
        options: &Options,
    ) -> Result<Schedule<W, I>, PathError<W, I>> {
        let ([earliest, latest], path) = self.run(options, &mut schedule)?;
        let path = path.map(|path| self.path_of(path)).transpose()?;
        Ok(Schedule::new(self.problem(), earliest.into_column(), latest.into_column(), path)?)
    }
}

/// The earliest and latest times, and a critical path.
type RawSchedule = ([Values; 2], Option<RawPath>);

fn longest(context: &mut Context, sources: &[u32]) -> Found<RawTree> {
    context.run.allow(&[Algorithm::Acyclic], "longest paths")?;
    exactly!(context.longest(sources))
}

fn schedule(context: &mut Context) -> Found<RawSchedule> {
    context.run.allow(&[Algorithm::Acyclic], "a critical path")?;
    let all = every_node(context);
    exactly!(context.schedule(&all))
}

impl<L: Length> Search<'_, '_, L> {
    fn longest(&mut self, sources: &[u32]) -> Found<RawTree> {
        self.label_in_order(sources, Sense::Maximize)?;
        self.memory.labels.take_tree(&self.forward, None, &mut self.run.watch)
    }

    fn schedule(&mut self, all: &[u32]) -> Found<RawSchedule> {
        if !self.forward.zones.is_empty() {
            return Err(unsupported("a project's graph can have no zones").into());
        }
        self.label_in_order(all, Sense::Maximize)?;
        let (adjacency, watch) = (&self.forward, &mut self.run.watch);
        let (earliest, order) = (&self.memory.labels, &self.memory.order);
        let last = order.nodes().max_by_key(|&node| earliest.distance(node));
        let duration = last.map_or(L::default(), |node| earliest.distance(node));
        let mut latest = Lengths::filled(L::Key::default(), all.len());
        for node in order.nodes().rev() {
            let arcs = adjacency.leaving(node);
            watch.tick(1 + arcs.len())?;
            let starts =
                arcs.map(|(slot, head, _)| latest.get(head as usize) - adjacency.weight(slot));
            latest.set(node as usize, starts.fold(duration.clone(), L::min));
        }
        let path = last.map(|node| RawPath::to(node, &earliest.links, adjacency));
        let mut values = |times| L::values(times, adjacency.format, watch);
        Ok(([values(earliest.distances.gather(all))?, values(latest)?], path))
    }
}

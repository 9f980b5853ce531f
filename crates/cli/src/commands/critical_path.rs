//! The `critical-path` command: the timetable of a project, from a table of tasks.

use arcwise_graph_core::paths::{Path, Schedule};
use arcwise_graph_core::{ArcId, Cause, NodeId, Place, SolveError};
use arcwise_shortest_paths::{
    Options, Solver, Timing, critical_path, project_graph, shortest_route,
};
use arcwise_verify::shortest_paths::check_schedule_answer;

use super::prelude::*;
use super::shared::graph::{Graph, method};
use crate::answer::picture::{ArcRole, Bar, Drawing, NodeLook, NodeRole, ends};

/// The length of a project, its critical tasks and the slack of the others
#[derive(Args)]
#[command(after_help = "\
The file has a row for each task. Where the headings do not tell, --to names the column of the \
tasks, --weight that of their durations, and --from that of their predecessors.

Examples:
  arcwise critical-path house.csv --output gantt.svg")]
pub(super) struct CriticalPath {}

impl Question for CriticalPath {
    const KIND: Kind = Kind::Graph;

    fn pose(self, request: &Request<'_>) -> Result<Box<dyn Case>> {
        let tasks = request.input.read_tasks()?;
        request.end_reading();
        with_each_type!(tasks.durations(), |durations| {
            let graph = project_graph(durations, tasks.precedences().iter().copied())?;
            let precedences = tasks.precedences().len();
            Project { file: Graph { graph, terms: tasks.into_terms().into() }, precedences }
                .into_case()
        })
    }
}

/// A node for the start of each task, and a last one for the end. After the arcs of the
/// `precedences`, one leads from each task to the end.
struct Project<W> {
    file: Graph<W>,
    precedences: usize,
}

impl<W: Quantity> Problem for Project<W> {
    type Outcome = Schedule<W>;
    without_lp!();

    fn scope(&self) -> Scope<'_> {
        self.file.scope()
    }

    fn solve(&mut self, limits: &Limits) -> Result<(Self::Outcome, &'static str)> {
        let mut solver = Solver::new(&self.file.graph);
        match solver.critical_path_with(&Options::default().with_limits(limits.clone())) {
            Ok(schedule) => Ok((self.completed(schedule)?, method(&solver))),
            Err(SolveError::Invalid(fault)) if fault.cause() == Cause::Cyclic => {
                Err(self.circle(*fault.place()).unwrap_or_else(|| fault.into()))
            }
            Err(other) => Err(other.into()),
        }
    }

    fn restore(&self, saved: &Saved<'_>) -> Result<Self::Outcome> {
        let Graph { graph, terms } = &self.file;
        if saved.status()? != Status::Optimal {
            return Err(Failure::rejected("every project has a schedule"));
        }
        let critical = terms.saved_nodes(saved, "critical_path")?;
        let start = *critical.first().ok_or_else(|| Failure::rejected("the path has no tasks"))?;
        let next = critical.iter().skip(1).copied().chain([self.task_count().into()]);
        let arcs = critical.iter().zip(next).map(|(&task, next)| {
            let arc = graph.arcs_from(task).find(|&(_, head, _)| head == next);
            let [task, next] = [task, next].map(|node| terms.name(node));
            arc.map(|x| x.0)
                .ok_or_else(|| Failure::rejected(format!("{next} does not wait for {task}")))
        });
        let path = Path::new(graph, start, arcs.collect::<Result<Vec<_>>>()?)?;
        let position = |row: &Saved<'_>| Ok(terms.saved_node(row.field("task")?)?.index());
        // The time of the end is no task's, and is not saved. It is checked with the others.
        let (ours, end) = (critical_path(graph)?, self.task_count());
        let rest = Vec::from_iter(ours.earliest_column().remainders(end));
        let times = |field| -> Result<_> {
            let mut times = saved.column(["tasks", field], terms.cost, end, &position)?;
            ours.duration().push_onto(&mut times, &rest);
            Ok(times)
        };
        let (earliest, latest) = (times("earliest_start")?, times("latest_start")?);
        Ok(Schedule::new(graph, earliest, latest, Some(path))?)
    }

    fn check(&self, schedule: &Self::Outcome) -> Result<()> {
        Ok(check_schedule_answer(&self.file.graph, schedule)?)
    }

    fn describe<'a>(&'a self, schedule: &'a Self::Outcome) -> Result<Answer<'a>> {
        let (terms, path) = (&self.file.terms, schedule.critical_path());
        let critical = path.nodes().take(path.arcs().len()).map(|task| terms.name(task));
        let headline = format!("a critical path is {}.", walk(critical.clone()));
        let length = terms.cost.of(schedule.duration());
        let mut answer = Answer::optimal(headline, "Length of the project", length);

        let tasks = (0..self.task_count()).map(NodeId::new);
        let bar = move |task| {
            let timing: Option<Timing<W>> = schedule.node_timing(task);
            let time = |of: fn(&Timing<W>) -> W| {
                terms.cost.of(timing.as_ref().map(of).unwrap_or_default())
            };
            Bar {
                name: terms.name(task),
                start: time(Timing::earliest_start),
                latest_start: time(Timing::latest_start),
                duration: self.file.weight(ArcId::new(self.precedences + task.index())),
                slack: time(Timing::slack),
            }
        };
        answer.fact(
            "critical_count",
            tasks.clone().filter(|&task| bar(task).slack.is_zero()).count(),
        );
        let row = move |task| {
            let Bar { name, start, latest_start, duration, slack } = bar(task);
            row![
                name,
                duration,
                start,
                start + duration,
                latest_start,
                latest_start + duration,
                slack
            ]
        };
        let (earliest, latest) = ("earliest_start", "latest_start");
        let headings =
            ["task", "duration", earliest, "earliest_finish", latest, "latest_finish", "slack"];
        answer.list("tasks", Table::new(&headings, tasks.clone(), row));
        answer.list("critical_path", Table::list("task", critical).identified_by(0));
        answer.keep_exact(["tasks", earliest], schedule.earliest_column(), 0..tasks.len());
        answer.keep_exact(["tasks", latest], schedule.latest_column(), 0..tasks.len());
        let headings = ["task", "duration", "start", "finish", latest, "latest_finish", "slack"];
        answer.section("Tasks", Table::new(&headings, tasks.clone(), row));
        let line = move |task| row![terms.number(task), bar(task).start];
        answer.solution = Some(('d', Table::new(&[], tasks.clone(), line)));

        answer.bars = Some(Box::new(move || tasks.clone().map(bar).collect()));
        answer.draw(move || {
            let plain = Box::new(|_| (NodeRole::Plain, None));
            let drawing =
                self.file.drawing(&mut path.arcs(), (ArcRole::Marked, "critical path"), plain);
            let node = Box::new(move |task| {
                let Bar { start, latest_start, duration, slack, .. } = bar(task);
                let data = [(earliest, start), (latest, latest_start), ("duration", duration)];
                let role = NodeRole::Marked.only_if(slack.is_zero());
                let look = terms.look(task, role, format!("{start} to {}", start + duration));
                NodeLook { data: data.map(|(key, time)| (key, time.into())).into(), ..look }
            });
            let mut drawing = Drawing {
                node_count: self.task_count(),
                arc_count: self.precedences,
                node,
                ..drawing
            };
            drawing.legend.nodes = vec![(NodeRole::Marked, "critical")];
            drawing
        });
        Ok(answer)
    }
}

impl<W: Quantity> Project<W> {
    fn task_count(&self) -> usize {
        self.file.graph.node_count() - 1
    }

    /// Where no task takes any time, the critical path is the end alone. This puts a task on it.
    fn completed(&self, schedule: Schedule<W>) -> Result<Schedule<W>> {
        if schedule.critical_path().arcs().len() > 0 {
            return Ok(schedule);
        }
        let graph = &self.file.graph;
        let path = Path::new(graph, 0, [self.precedences.into()])?;
        let (earliest, latest) = (schedule.earliest_column(), schedule.latest_column());
        Ok(Schedule::new(graph, earliest.clone(), latest.clone(), Some(path))?)
    }

    /// Names the tasks of a cycle through the arc at `place`.
    fn circle(&self, place: Place) -> Option<Failure> {
        let (Graph { graph, terms }, Place::Arc(arc)) = (&self.file, place) else { return None };
        let (tail, head) = ends(graph.topology(), arc);
        let back = shortest_route(graph, head, tail).ok()?;
        let tasks = walk(back.path().nodes().chain([head]).map(|task| terms.name(task)));
        Some(Failure::input(format!("tasks wait for each other in a circle: {tasks}")))
    }
}

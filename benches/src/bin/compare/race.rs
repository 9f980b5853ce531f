//! Runs the contestants on one task, in turns, and insists that they agree.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{env, thread};

use anyhow::{Context, Result, bail, ensure};

use crate::cases::Suite;
use crate::peers::{Contestant, Peers};
use crate::questions;
use crate::task::{Problem, Task};

/// How long anyone may take when there is no time to compare with.
const PATIENCE: f64 = 600.0;
/// How long petgraph may take at least on the main suite, since it has a table of its own.
const PETGRAPH_PATIENCE: f64 = 5.0;
/// A peer is stopped, or not run again, at this multiple of the best peer's time.
const HOPELESS: f64 = 2.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Figures {
    pub(crate) seconds: f64,
    /// 0 where the system does not tell.
    pub(crate) peak_kilobytes: u64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Finish {
    Done(Figures),
    /// Stopped after this many seconds.
    Slower(f64),
    Failed,
}

impl Finish {
    pub(crate) fn figures(self) -> Option<Figures> {
        if let Self::Done(figures) = self { Some(figures) } else { None }
    }
}

/// The median runs on one task.
pub(crate) struct Standings {
    pub(crate) one_thread: Figures,
    pub(crate) all_threads: Figures,
    /// Ours on one thread with doubles, in the main suite.
    pub(crate) on_doubles: Option<Figures>,
    /// Ours with a kept solver, on tiny problems.
    pub(crate) kept: Option<Figures>,
    /// Ours on a petgraph graph, and petgraph's own solver, where it has one.
    pub(crate) on_petgraph: Option<(Figures, Finish)>,
    pub(crate) peers: Vec<(String, Finish)>,
}

impl Standings {
    pub(crate) fn fastest_peer(&self) -> Option<(&str, Figures)> {
        let done =
            self.peers.iter().filter_map(|(name, finish)| Some((&**name, finish.figures()?)));
        done.min_by(|a, b| a.1.seconds.total_cmp(&b.1.seconds))
    }
}

struct Entry {
    contestant: Contestant,
    patience: f64,
    finishes: Vec<Finish>,
}

impl Entry {
    fn median(&self) -> Finish {
        let mut done: Vec<Figures> = self.finishes.iter().filter_map(|f| f.figures()).collect();
        done.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        done.get(done.len() / 2).map_or(self.finishes[0], |&figures| Finish::Done(figures))
    }
}

pub(crate) fn race(
    suite: Suite,
    problem: Problem,
    task: &Task,
    runs: u16,
    installed: &mut Peers,
    scratch: &Path,
) -> Result<Standings> {
    let file = scratch.join("task");
    task.save(&file)?;
    let program = env::current_exe()?.into_os_string();
    let entry = |contestant, patience| Entry { contestant, patience, finishes: Vec::new() };
    let in_rust = |name: &str, driver: &str, threads: &str| {
        let kind = if suite == Suite::Questions { "--question" } else { "--problem" };
        let flags = ["--driver", driver, "--threads", threads, kind, &problem.name(), "--file"];
        let words = [program.clone()].into_iter().chain(flags.map(Into::into)).collect();
        Contestant { name: name.to_owned(), words }
    };
    let mut ours = vec![in_rust("Arcwise", "ours", "1"), in_rust("Arcwise", "ours", "0")];
    ours.extend(
        (suite == Suite::Main).then(|| in_rust("Arcwise on doubles", "ours-on-doubles", "1")),
    );
    ours.extend((suite == Suite::Tiny).then(|| in_rust("Arcwise, kept", "ours-kept", "1")));
    let on_petgraph = ours.len();
    let further = questions::named(&problem.name()).map_or(&[][..], |question| question.peers);
    let mut peers: Vec<Entry> =
        installed.of(problem, further, task).into_iter().map(|c| entry(c, 1.0)).collect();
    if matches!(
        problem,
        Problem::MaxFlow | Problem::ShortestPaths | Problem::AllPairs | Problem::Mst
    ) {
        ours.push(in_rust("Arcwise on petgraph", "ours-on-petgraph", "1"));
        let patience = if suite == Suite::Main { PETGRAPH_PATIENCE } else { 1.0 };
        peers.push(entry(in_rust("petgraph", "petgraph", "1"), patience));
    }
    if questions::BY_PATHFINDING.contains(&&*problem.name()) {
        peers.push(entry(in_rust("pathfinding", "pathfinding", "1"), 1.0));
    } else if problem.is_on_a_map() {
        peers.push(entry(in_rust("pathfinding", "pathfinding", "1"), PATIENCE));
    } else if problem == Problem::ShortRoutes {
        peers.push(entry(in_rust("petgraph astar", "petgraph", "1"), PATIENCE));
    }
    let mut ours: Vec<Entry> = ours.into_iter().map(|c| entry(c, PATIENCE)).collect();

    let (mut objective, mut best) = (None, PATIENCE);
    for _ in 0..runs {
        for entry in &mut ours {
            let finish = once(&entry.contestant, &file, PATIENCE, &mut objective)?;
            ensure!(finish.figures().is_some(), "{} found no optimum", entry.contestant.name);
            entry.finishes.push(finish);
        }
        for entry in &mut peers {
            let contends = |f: &Finish| f.figures().is_some_and(|f| f.seconds <= HOPELESS * best);
            if entry.finishes.first().is_none_or(contends) {
                let limit = (HOPELESS * best).clamp(entry.patience, PATIENCE);
                let finish = once(&entry.contestant, &file, limit, &mut objective)?;
                best = finish.figures().map_or(best, |figures| figures.seconds.min(best));
                entry.finishes.push(finish);
            }
        }
    }
    let ours: Vec<Figures> = ours.iter().filter_map(|entry| entry.median().figures()).collect();
    Ok(Standings {
        one_thread: ours[0],
        all_threads: ours[1],
        on_doubles: (suite == Suite::Main).then(|| ours[2]),
        kept: (suite == Suite::Tiny).then(|| ours[2]),
        on_petgraph: ours.get(on_petgraph).copied().zip(peers.last().map(Entry::median)),
        peers: peers.iter().map(|entry| (entry.contestant.name.clone(), entry.median())).collect(),
    })
}

/// One run, whose objective must equal `agreed` or else becomes it.
fn once(who: &Contestant, file: &Path, limit: f64, agreed: &mut Option<i128>) -> Result<Finish> {
    let mut child = Command::new(&who.words[0])
        .args(&who.words[1..])
        .arg(file)
        .envs([("OMP_NUM_THREADS", "1"), ("OPENBLAS_NUM_THREADS", "1")])
        .stdout(Stdio::piped())
        .spawn()
        .with_context(|| format!("cannot start {}", who.name))?;
    let output = BufReader::new(child.stdout.take().context("no output")?);
    let (sender, lines) = mpsc::channel();
    thread::spawn(move || output.lines().map_while(Result::ok).try_for_each(|l| sender.send(l)));
    let within = |seconds| lines.recv_timeout(Duration::from_secs_f64(seconds));
    let reply = within(PATIENCE).and_then(|_ready| within(limit));
    child.kill()?;
    child.wait()?;
    match reply {
        Ok(reply) => judge(&who.name, &reply, agreed).map(Finish::Done),
        Err(RecvTimeoutError::Timeout) => Ok(Finish::Slower(limit)),
        Err(RecvTimeoutError::Disconnected) => Ok(Finish::Failed),
    }
}

fn judge(name: &str, reply: &str, agreed: &mut Option<i128>) -> Result<Figures> {
    let [objective, seconds, peak] = reply.split(' ').collect::<Vec<_>>()[..] else {
        bail!("{name} replied {reply:?}");
    };
    let objective = objective.parse()?;
    let agreed = *agreed.get_or_insert(objective);
    ensure!(objective == agreed, "the objectives differ: {name} has {objective}, Arcwise {agreed}");
    Ok(Figures { seconds: seconds.parse()?, peak_kilobytes: peak.parse()? })
}

#[test]
fn an_objective_that_is_off_by_one_ends_the_race() {
    let mut agreed = None;
    assert_eq!(judge("a", "7 0.5 12", &mut agreed).unwrap().seconds, 0.5);
    assert!(judge("b", "7 0.1 12", &mut agreed).is_ok());
    assert!(judge("c", "8 0.1 12", &mut agreed).is_err());
}

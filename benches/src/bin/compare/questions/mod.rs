//! The further questions. Each names its rows, Arcwise's way to solve it, and its peers.

mod cuts_and_tables;
mod paths_and_trees;

use anyhow::{Context, Result};

pub(crate) use self::paths_and_trees::{BY_PATHFINDING, by_pathfinding};
use crate::cases::{Case, Suite};
use crate::peers::Library;
use crate::task::{Problem, Task};

pub(crate) struct Question {
    pub(crate) name: &'static str,
    /// A family and a size for each row, at which the fastest peer takes about a second.
    pub(crate) inputs: &'static [(&'static str, usize)],
    /// Turns a family's task into the question's. A number such as k goes into `parameter`.
    pub(crate) pose: fn(&mut Task),
    /// Builds the library's own input, and passes the solve to [`reply`](crate::driver::reply).
    pub(crate) ours: fn(&Task) -> Result<()>,
    /// Each with the name of its method in its driver, the fastest first.
    pub(crate) peers: &'static [(Library, &'static str)],
}

const LISTS: &[&[Question]] = &[paths_and_trees::QUESTIONS, cuts_and_tables::QUESTIONS];

fn all() -> impl Iterator<Item = &'static Question> {
    LISTS.iter().copied().flatten()
}

pub(crate) fn cases() -> impl Iterator<Item = Case> {
    all().flat_map(|question| {
        let (suite, problem) = (Suite::Questions, Problem::Question(question.name));
        question.inputs.iter().map(move |&(family, size)| Case { suite, problem, family, size })
    })
}

pub(crate) fn named(name: &str) -> Result<&'static Question> {
    all().find(|question| question.name == name).context("no such question")
}

//! The solving commands. Each is a module with its flags and its [`Problem`](problem::Problem),
//! and a line of [`COMMANDS`].

mod all_pairs;
mod assignment;
mod critical_path;
mod max_flow;
mod mean_cycle;
mod min_cost_flow;
mod min_cut;
mod mst;
mod prelude;
mod problem;
mod shared;
mod shortest_paths;
mod transportation;

use arcwise_io::Kind;
use clap::ArgMatches;

use self::problem::Question;
pub(crate) use self::problem::{Case, Request};
use crate::args::parsed;
use crate::failure::{Failure, Result};
use crate::text::shortened;

/// In the order of the help. For a kind of file, the first that reads it is the default.
pub(crate) static COMMANDS: [Command; 10] = [
    Command::new::<shortest_paths::ShortestPaths>("shortest-paths"),
    Command::new::<all_pairs::AllPairs>("all-pairs"),
    Command::new::<mst::Mst>("mst"),
    Command::new::<mean_cycle::LeastMean>("mean-cycle"),
    Command::new::<critical_path::CriticalPath>("critical-path"),
    Command::new::<max_flow::MaximumFlow>("max-flow"),
    Command::new::<min_cut::MinCut>("min-cut"),
    Command::new::<min_cost_flow::MinCostFlow>("min-cost-flow"),
    Command::new::<transportation::Transportation>("transportation"),
    Command::new::<assignment::Pairing>("assignment"),
];

pub(crate) struct Command {
    pub(crate) name: &'static str,
    pub(crate) kind: Kind,
    define: fn(clap::Command) -> clap::Command,
    /// Reads the problem, and puts the question of the flags to it.
    pub(crate) pose: fn(&ArgMatches, &Request<'_>) -> Result<Box<dyn Case>>,
}

impl Command {
    const fn new<Q: Question>(name: &'static str) -> Self {
        let pose =
            |matches: &ArgMatches, request: &Request<'_>| parsed::<Q>(matches)?.pose(request);
        Self { name, kind: Q::KIND, define: Q::augment_args, pose }
    }

    /// Its help and its own flags.
    pub(crate) fn flags(&self) -> clap::Command {
        (self.define)(clap::Command::new(self.name))
    }

    pub(crate) fn is_table(&self) -> bool {
        matches!(self.kind, Kind::Transportation | Kind::Assignment)
    }
}

pub(crate) fn named(name: &str) -> Result<&'static Command> {
    let unknown = || {
        Failure::input(format!("{:?} is not a problem that arcwise solves", shortened(name, 40)))
    };
    COMMANDS.iter().find(|command| command.name == name).ok_or_else(unknown)
}

//! Drives the pipeline: for the solving commands, and for the tools that serve every problem.

mod convert;
mod inspect;
mod question;
mod solution;
mod solve;
mod verify;

use clap::{Arg, ArgMatches, Command, value_parser};
use clap_complete::Shell;

use crate::commands::{self, COMMANDS};
use crate::failure::{Exit, Result};
use crate::output;

const AFTER_HELP: &str = "\
Examples:
  arcwise min-cost-flow delivery.min --verify
  arcwise shortest-paths roads.csv --source Aldon --target Harlow --output route.svg
  arcwise help transportation

Exit codes:
  0 optimal or confirmed, 1 bad input, 2 bad usage, 3 infeasible, 4 unbounded, 5 stopped,
  6 verification failed";

/// All commands with their flags.
pub(crate) fn definition() -> Command {
    let shell = Arg::new("shell").value_name("SHELL").value_parser(value_parser!(Shell));
    let completions = Command::new("completions")
        .about("Print a script that completes commands and flags in a shell")
        .after_help("Example:\n  arcwise completions bash")
        .arg(shell.required(true).help("The shell that will read the script"));
    Command::new("arcwise")
        .about("Network optimization in which every answer comes with its proof")
        .version(env!("CARGO_PKG_VERSION"))
        .max_term_width(100)
        .after_help(AFTER_HELP)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands(COMMANDS.iter().map(solve::definition))
        .subcommands([
            verify::definition(),
            convert::definition(),
            inspect::definition(),
            completions,
        ])
}

pub(crate) fn dispatch(matches: &ArgMatches) -> Result<Exit> {
    match matches.subcommand().expect("a command is required") {
        ("verify", matches) => verify::run(matches),
        ("convert", matches) => convert::run(matches),
        ("inspect", matches) => inspect::run(matches),
        ("completions", matches) => {
            let shell: Shell = *matches.get_one("shell").expect("the shell is required");
            // The generator panics on a write error, so it never sees the pipe.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut definition(), "arcwise", &mut script);
            output::print(&mut |out| out.write_all(&script)).map(|()| Exit::Success)
        }
        (name, matches) => solve::run(commands::named(name)?, matches),
    }
}

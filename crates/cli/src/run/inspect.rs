//! The `inspect` tool: how a file is read, with its first rows as they were understood.

use std::path::PathBuf;

use clap::{ArgMatches, Args, Command};

use super::question::AnyQuestion;
use crate::args::parsed;
use crate::args::reading::ReadFlags;
use crate::failure::{Exit, Result};
use crate::input::Input;
use crate::output;

/// Show how a file is read, and its first rows as they are understood
#[derive(Args)]
#[command(after_help = "\
Examples:
  arcwise inspect roads.csv
  arcwise inspect lanes.csv --nodes sites.csv --problem min-cost-flow")]
struct Inspect {
    /// A problem in any format that the solving commands read; - is standard input
    file: PathBuf,
    /// How many rows to show
    #[arg(long, value_name = "N", default_value_t = 8)]
    rows: u16,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub(super) fn definition() -> Command {
    ReadFlags::define(AnyQuestion::define(Inspect::augment_args(Command::new("inspect"))), None)
}

pub(super) fn run(matches: &ArgMatches) -> Result<Exit> {
    let Inspect { file, rows, json } = parsed(matches)?;
    let (question, input) = (AnyQuestion::new(matches)?, Input::new(file, matches)?);
    let document = input.read(question.command.map(|x| x.kind), &question.reading(&input))?;
    let (kind, rows) = (document.kind().name(), document.first_rows(rows.into()));
    output::show_reading(kind, document.reading(), &rows, json).map(|()| Exit::Success)
}

//! The `convert` tool: a problem in another format, or as a linear program.

use std::io;
use std::path::PathBuf;

use arcwise_io::{Format, Kind};
use arcwise_verify::lp::MpsFormat;
use clap::{ArgMatches, Args, Command};

use super::question::AnyQuestion;
use crate::args::reading::ReadFlags;
use crate::args::{Detail, Screen, format_of, parsed};
use crate::commands::Request;
use crate::failure::{Exit, Failure, Result};
use crate::input::Input;
use crate::output::{self, file};
use crate::supervisor::{self, Stage};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Target {
    Problem(Format),
    Mps,
    Lp,
}

const TARGETS: [(&str, Target); 7] = [
    ("min", Target::Problem(Format::DimacsMin)),
    ("max", Target::Problem(Format::DimacsMax)),
    ("gr", Target::Problem(Format::DimacsGraph)),
    ("csv", Target::Problem(Format::Csv)),
    ("json", Target::Problem(Format::Json)),
    ("mps", Target::Mps),
    ("lp", Target::Lp),
];

/// Write a problem in another format, or as a linear program
#[derive(Args)]
#[command(after_help = "\
Examples:
  arcwise convert lanes.csv --nodes sites.csv --output network.min
  arcwise convert delivery.min --output delivery.mps")]
struct Convert {
    /// A problem in any format that the solving commands read; - is standard input
    file: PathBuf,
    /// The file to write: .min, .max, .gr, .csv, .json, .mps or .lp
    #[arg(long, short, value_name = "OUT")]
    output: PathBuf,
}

pub(super) fn definition() -> Command {
    ReadFlags::define(AnyQuestion::define(Convert::augment_args(Command::new("convert"))), None)
}

pub(super) fn run(matches: &ArgMatches) -> Result<Exit> {
    let Convert { file, output: path } = parsed(matches)?;
    let target = format_of(&path, &TARGETS)
        .map_err(|fault| Failure::usage(format!("--output {}: {fault}", path.display())))?;
    let (question, input) = (AnyQuestion::new(matches)?, Input::new(file, matches)?);
    file::check_writable(&path, &input.files())?;
    let screen = Screen { json: false, detail: Detail::Summary };
    supervisor::start(None, output::last_words(screen, false));

    let Target::Problem(format) = target else {
        let case = question.ask(&input)?.pose(&Request::new(&input, None))?;
        supervisor::enter(Stage::Writing);
        let program = case.to_lp()?;
        file::replace(&[&path], &|_, out| match target {
            Target::Mps => program.model().write_mps(out, MpsFormat::Free),
            _ => program.model().write_lp(out),
        })?;
        return Ok(Exit::Success);
    };
    let kind = question.command.map(|command| command.kind).or(format.kind());
    let document = input.read(kind, &question.reading(&input))?;
    let is_kept =
        |flag: &str| document.kind() == Kind::MaxFlow && matches!(flag, "source" | "sink");
    if let Some(lost) = question.options.keys().find(|flag| !is_kept(flag)) {
        let (flag, path) = (lost.replace('_', "-"), path.display());
        return Err(Failure::usage(format!("{path} cannot record --{flag}; give it when solving")));
    }
    supervisor::enter(Stage::Writing);
    file::replace(&[&path], &|_, out| document.write(format, out).map_err(io::Error::other))?;
    Ok(Exit::Success)
}

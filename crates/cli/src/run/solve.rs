//! A solving command from end to end: read, solve, verify if asked, and write.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::{Arg, ArgMatches, Args, value_parser};

use super::question::Asked;
use super::solution::SolutionFile;
use crate::answer::{Answer, Figure};
use crate::args::reading::ReadFlags;
use crate::args::{Format, Proof, RunFlags, parsed};
use crate::commands::{Command, Request};
use crate::failure::{Exit, Failure, Result};
use crate::input::Input;
use crate::output;
use crate::supervisor::{self, Stage};

pub(super) fn definition(command: &Command) -> clap::Command {
    let path = |id| Arg::new(id).value_name("FILE").value_parser(value_parser!(PathBuf));
    let file = path("file").help("The problem, in any format, gzipped or not; - is standard input");
    let sources = path("sources").long("sources").conflicts_with("file").requires("sinks");
    let files = match command.is_table() {
        true => vec![
            file.required_unless_present("sources"),
            sources.help("Sources as points, in place of FILE"),
        ],
        false => vec![file.required(true)],
    };
    let own = command.flags().next_help_heading(None).args(files);
    ReadFlags::define(RunFlags::augment_args(own), Some(command.kind))
}

pub(super) fn run(command: &'static Command, matches: &ArgMatches) -> Result<Exit> {
    let flags: RunFlags = parsed(matches)?;
    let file = matches.get_one::<PathBuf>("file").or_else(|| matches.get_one("sources"));
    let mut input = Input::new(file.cloned().unwrap_or_default(), matches)?;
    for file in &flags.output {
        output::file::check_writable(&file.path, &input.files())?;
    }
    let sol = flags.output.iter().find(|file| file.format == Format::Sol);
    input.is_read_twice = sol.is_some();
    let screen = flags.screen();
    supervisor::start(flags.effort.time_limit, output::last_words(screen, flags.verify.is_some()));
    flags.effort.start_threads()?;

    let (asked, limits) = (Asked::new(command, matches.clone(), &input), supervisor::limits());
    let request =
        Request { needs_lists: flags.needs_lists(), ..Request::new(&input, flags.verify) };
    let started = Instant::now();
    let mut case = asked.pose(&request)?;
    let read = request.end_reading();
    asked.doubt_sense(&input);
    supervisor::enter(Stage::Solving);
    let algorithm = case.solve(&limits)?;
    let mut answer = case.describe()?;
    let mut times = vec![read - started, read.elapsed()];
    if let Some(proof) = flags.verify {
        supervisor::enter(Stage::Verifying);
        case.check(proof, &limits).map_err(|fault| asked.reject(answer.status, fault, screen))?;
        times.push(read.elapsed() - times[1]);
    }
    asked.sign(&mut answer, flags.verify);
    answer.reading = input.reading().cloned();
    if flags.stats {
        add_statistics(&mut answer, algorithm, &times);
    }

    supervisor::enter(Stage::Writing);
    if let Some(sol) = sol {
        rehearse_verify(&answer, &asked, &input).map_err(|fault| {
            let (path, fault) = (sol.path.display(), fault.message);
            Failure::input(format!("cannot write {path}: verify would not confirm it ({fault}); save the answer as .json"))
        })?;
    }
    output::save(&answer, &flags.output, flags.summary)?;
    answer.footnotes.extend(flags.output.iter().map(|x| format!("Wrote {}", x.path.display())));
    output::show(&answer, screen)?;
    Ok(answer.status.exit())
}

/// Puts the answer's `.sol` through `verify`. Its lines cannot say all that an answer can, such as
/// which of two parallel routes is meant. A status and distances are unique, and need no trial.
fn rehearse_verify(answer: &Answer<'_>, asked: &Asked, input: &Input) -> Result<()> {
    if !matches!(answer.solution, Some(('f', _))) {
        return Ok(());
    }
    let mut bytes = Vec::new();
    output::sol::write(answer, &mut bytes).map_err(Failure::input)?;
    let text = String::from_utf8_lossy(&bytes);
    let file = SolutionFile::parse(".sol".into(), &text)?;
    file.confirm(&mut *file.pose(&asked.plain(input)?, input, Proof::Witness)?, Proof::Witness)
}

fn add_statistics(answer: &mut Answer<'_>, algorithm: &'static str, times: &[Duration]) {
    let stages = [
        ("read_seconds", "reading"),
        ("solve_seconds", "solving"),
        ("verify_seconds", "verifying"),
    ];
    let mut line = Vec::new();
    answer.fact("algorithm", algorithm);
    for ((key, verb), time) in stages.into_iter().zip(times) {
        answer.fact(key, Figure::Exact(time.as_nanos() as i128, 9));
        line.push(format!("{verb} {:.3}", time.as_secs_f64()));
    }
    answer.footnotes.push(format!("Algorithm: {algorithm}"));
    answer.footnotes.push(format!("Seconds: {}", line.join(", ")));
}

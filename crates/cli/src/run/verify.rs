//! The `verify` tool: checks a saved answer, or another solver's flows, against its problem.

use std::path::PathBuf;

use clap::{ArgMatches, Args, Command};

use super::question::{AnyQuestion, Asked};
use super::solution::SolutionFile;
use crate::answer::{Answer, Status};
use crate::args::reading::ReadFlags;
use crate::args::recorded::Options;
use crate::args::{Detail, Effort, Proof, Screen, is_stdin, parsed};
use crate::commands::{self, Request};
use crate::failure::{Exit, Failure, Result};
use crate::input::{self, Input, Saved};
use crate::output;
use crate::supervisor::{self, Stage};
use crate::text::shortened;

/// More than a command line can hold.
const MAX_OPTIONS: usize = 2 << 20;

/// Check a saved answer, or another solver's flows, against its problem
#[derive(Args)]
#[command(after_help = "\
Examples:
  arcwise min-cost-flow delivery.min --output answer.json
  arcwise verify delivery.min answer.json --lp")]
struct Verify {
    /// The problem's file; for point clouds, that of the sources
    file: PathBuf,
    /// A JSON answer, or a DIMACS .sol from any solver
    answer: PathBuf,
    /// Also solve the linear program and compare
    #[arg(long)]
    lp: bool,
    /// Take the question only from these flags and the problem, and none from the answer
    #[arg(long)]
    strict: bool,
    /// Print the verdict as one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    effort: Effort,
}

pub(super) fn definition() -> Command {
    ReadFlags::define(AnyQuestion::define(Verify::augment_args(Command::new("verify"))), None)
}

pub(super) fn run(matches: &ArgMatches) -> Result<Exit> {
    let Verify { file, answer, lp, strict, json, effort } = parsed(matches)?;
    if is_stdin(&file) && is_stdin(&answer) {
        return Err(Failure::usage("only one file can come from standard input"));
    }
    let screen = Screen { json, detail: Detail::Summary };
    supervisor::start(effort.time_limit, output::last_words(screen, true));
    effort.start_threads()?;
    let (question, mut input) = (AnyQuestion::new(matches)?, Input::new(file, matches)?);
    let (proof, limits) = (if lp { Proof::Lp } else { Proof::Witness }, supervisor::limits());
    let text = input::open(&answer)?.into_text()?;

    if !text.trim_start().starts_with(['{', '[']) {
        let file = SolutionFile::parse(answer.display().to_string(), &text)?;
        let asked = settle(question, file.question(), strict, &mut input)?;
        let mut case = file.pose(&asked, &input, proof)?;
        supervisor::enter(Stage::Verifying);
        let verdict = file.confirm(&mut *case, proof).and_then(|()| case.describe());
        let answer = verdict.map_err(|fault| asked.reject(file.status, fault, screen))?;
        return confirm(&asked, answer, &input, proof, screen);
    }

    let mut saved = Saved::parse(&text)?;
    let status = saved.status()?;
    if status == Status::Stopped {
        return Err(Failure::rejected("not verified: the run was stopped, and claims nothing"));
    }
    let problem = match (saved.optional("problem"), question.command) {
        (None, Some(command)) => command.name.into(),
        _ => saved.field("problem")?.text()?,
    };
    let options = saved.optional("options").map_or(Ok("{}"), |options| options.short())?;
    let asked = settle(question, Some((&problem, options)), strict, &mut input)?;
    let mut case = asked.pose(&Request::new(&input, Some(proof)))?;
    supervisor::enter(Stage::Verifying);
    saved.longest_list = case.longest_list();
    let verdict = case.restore(&saved).and_then(|()| case.check(proof, &limits));
    let verdict = verdict.and_then(|()| case.describe());
    let verdict = verdict.and_then(|answer| saved.agrees_with(&answer).map(|()| answer));
    let mut answer = verdict.map_err(|fault| asked.reject(status, fault, screen))?;
    let unchecked =
        ["sensitivity", "steps"].into_iter().filter(|key| saved.optional(key).is_some());
    let unchecked = unchecked.collect::<Vec<_>>().join(" and ");
    if !unchecked.is_empty() {
        answer.footnotes.push(format!("Not checked: the answer's {unchecked}."));
        answer.fact("unchecked", unchecked);
    }
    confirm(&asked, answer, &input, proof, screen)
}

/// The question to verify for: the caller's, completed by the command and options that the answer
/// has `recorded`. An answer could make its own question easier, so what it adds is said.
fn settle(
    question: AnyQuestion,
    recorded: Option<(&str, &str)>,
    strict: bool,
    input: &mut Input,
) -> Result<Asked> {
    let Some((problem, options)) = recorded else { return question.ask(input) };
    let asked = if strict {
        question.ask(input)?
    } else if options.len() > MAX_OPTIONS {
        return Err(Failure::input("the answer's options are past the limit of 2 MiB"));
    } else {
        let mut options: Options = serde_json::from_str(options).map_err(|error| {
            Failure::input(format!(
                "in the answer, \"options\": {}",
                shortened(&error.to_string(), 200)
            ))
        })?;
        let (mut added, given) = (options.clone(), input.recorded());
        added.retain(|flag, _| !given.contains_key(flag) && !question.options.contains_key(flag));
        if !added.is_empty() {
            let added = shortened(&serde_json::Value::Object(added).to_string(), 400);
            supervisor::warn(&format!(
                "the answer itself adds {added} to the question; --strict takes only your flags"
            ));
        }
        input.take_recorded(&mut options)?;
        options.extend(question.options);
        let command = question.command.map_or_else(|| commands::named(problem), Ok)?;
        Asked::replayed(command, &options, input).map_err(Failure::input)?
    };
    match (asked.record().0, shortened(problem, 40)) {
        (wanted, found) if wanted == found => Ok(asked),
        (wanted, found) => Err(Failure::rejected(format!(
            "not verified: the answer is to {found}, not to {wanted}; --problem names the question"
        ))),
    }
}

fn confirm(
    asked: &Asked,
    mut answer: Answer<'_>,
    input: &Input,
    proof: Proof,
    screen: Screen,
) -> Result<Exit> {
    let (command, options) = asked.record();
    let options = if options == "{}" { "no options" } else { &options };
    answer.footnotes.push(format!("Question: {command}, with {options}"));
    answer.reading = input.reading().cloned();
    asked.sign(&mut answer, Some(proof));
    output::show(&answer, screen).map(|()| Exit::Success)
}

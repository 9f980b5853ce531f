//! The `verify` tool: checks a saved answer, or another solver's flows, against its problem.

use std::path::PathBuf;

use arcwise_io::Solution;
use clap::{ArgMatches, Args, Command};

use super::question::{AnyQuestion, Asked};
use crate::answer::{Answer, Status};
use crate::args::reading::ReadFlags;
use crate::args::recorded::Options;
use crate::args::{Detail, Effort, Proof, Screen, is_stdin, parsed};
use crate::commands::{self, Request};
use crate::failure::{Exit, Failure, Result};
use crate::input::{self, Input, Saved};
use crate::output;
use crate::supervisor::{self, Stage};

/// Check a saved answer, or another solver's flows, against its problem
#[derive(Args)]
#[command(after_help = "\
Examples:
  arcwise min-cost-flow delivery.min --output answer.json
  arcwise verify delivery.min answer.json --lp")]
struct Verify {
    /// The problem's file; for point clouds, that of the sources
    file: PathBuf,
    /// A JSON answer, which knows its own flags, or a DIMACS .sol with flows
    answer: PathBuf,
    /// Also solve the linear program and compare
    #[arg(long)]
    lp: bool,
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
    let Verify { file, answer, lp, json, effort } = parsed(matches)?;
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
        let name = answer.display().to_string();
        let solution = Solution::read(arcwise_io::Input::from_bytes(name, text.into_bytes()))?;
        let asked = question.ask(&input)?;
        let amount_places = solution.flows().map(|line| line.amount().places()).max().unwrap_or(0);
        let mut case =
            asked.pose(&Request { amount_places, ..Request::new(&input, Some(proof)) })?;
        supervisor::enter(Stage::Verifying);
        let verdict = case.restore_flows(&solution, &limits).and_then(|()| {
            case.check(proof, &limits)?;
            let answer = case.describe()?;
            if let Some((claimed, (_, objective))) = solution.objective().zip(answer.objective)
                && !objective.is_written_as(&claimed.to_string())
            {
                let fault = format!("the s line says {claimed}, but the flows give {objective}");
                return Err(Failure::rejected(fault));
            }
            confirm(&asked, answer, proof, screen)
        });
        return verdict.map_err(|fault| asked.reject(Status::Optimal, fault, screen));
    }

    let saved = Saved::parse(&text)?;
    let status = saved.status()?;
    if status == Status::Stopped {
        return Err(Failure::rejected("not verified: the run was stopped, and claims nothing"));
    }
    let command =
        question.command.map_or_else(|| commands::named(&saved.field("problem")?.text()?), Ok)?;
    let mut options: Options =
        saved.optional("options").map(|x| x.parse()).transpose()?.unwrap_or_default();
    input.take_recorded(&mut options)?;
    options.extend(question.options);
    let asked = Asked::replayed(command, &options, &input).map_err(Failure::input)?;
    let mut case = asked.pose(&Request::new(&input, Some(proof)))?;
    supervisor::enter(Stage::Verifying);
    let verdict = case.restore(&saved).and_then(|()| {
        case.check(proof, &limits)?;
        let mut answer = case.describe()?;
        saved.agrees_with(&answer)?;
        if saved.optional("sensitivity").is_some() {
            answer.footnotes.push("The sensitivity ranges are not checked.".into());
        }
        confirm(&asked, answer, proof, screen)
    });
    verdict.map_err(|fault| asked.reject(status, fault, screen))
}

fn confirm(asked: &Asked, mut answer: Answer<'_>, proof: Proof, screen: Screen) -> Result<Exit> {
    // The answer may have chosen the question, so whoever relies on the verdict must see it.
    let (command, options) = asked.record();
    let options = if options == "{}" { "no options" } else { &options };
    answer.footnotes.push(format!("Question: {command}, with {options}"));
    asked.sign(&mut answer, Some(proof));
    output::show(&answer, screen).map(|()| Exit::Success)
}

//! A command with its flags, whether they were typed or come from a saved answer.

use arcwise_io::Kind;
use clap::builder::{PossibleValuesParser, Resettable::Reset};
use clap::{Arg, ArgMatches};

use crate::answer::{Answer, Status};
use crate::args::recorded::{self, Options};
use crate::args::{Proof, Screen};
use crate::commands::{self, COMMANDS, Case, Command, Request};
use crate::failure::{Exit, Failure, Result};
use crate::input::Input;
use crate::output;
use crate::supervisor;
use crate::text::{listed, shortened};

pub(super) struct Asked {
    command: &'static Command,
    matches: ArgMatches,
    /// The flags that shape the question or the reading, as a saved answer records them.
    options: Options,
}

impl Asked {
    pub(super) fn new(command: &'static Command, matches: ArgMatches, input: &Input) -> Self {
        let mut options = recorded::given(&command.flags(), &matches);
        options.extend(input.recorded());
        Self { command, matches, options }
    }

    /// The question that recorded `options` ask. The error is why they do not suit `command`.
    pub(super) fn replayed(
        command: &'static Command,
        options: &Options,
        input: &Input,
    ) -> Result<Self, String> {
        let unsuitable = |fault| format!("the options do not suit {}: {fault}", command.name);
        Ok(Self::new(
            command,
            recorded::replay(command.flags(), options).map_err(unsuitable)?,
            input,
        ))
    }

    /// The same question, with none of the flags for the method and the report.
    pub(super) fn plain(&self, input: &Input) -> Result<Self> {
        let options = recorded::given(&self.command.flags(), &self.matches);
        Self::replayed(self.command, &options, input).map_err(Failure::usage)
    }

    /// Warns if the costs are headed as something of which more is better, and are minimized.
    pub(super) fn doubt_sense(&self, input: &Input) {
        let Some(heading) = input.reading().and_then(|reading| reading.gain()) else { return };
        if !["maximize", "widest"].iter().any(|&flag| self.options.contains_key(flag)) {
            let can = self.command.flags().get_arguments().any(|flag| flag.get_id() == "maximize");
            let remedy = if can {
                "--maximize finds the greatest total"
            } else {
                "--weight chooses another column"
            };
            supervisor::warn(&format!("{:?} is minimized; {remedy}", shortened(heading, 40)));
        }
    }

    pub(super) fn pose(&self, request: &Request<'_>) -> Result<Box<dyn Case>> {
        (self.command.pose)(&self.matches, request)
    }

    /// The command's name, and its options as JSON.
    pub(super) fn record(&self) -> (&'static str, String) {
        (self.command.name, serde_json::Value::Object(self.options.clone()).to_string())
    }

    /// Adds the question to its answer, and the verdict if there was a `proof`.
    pub(super) fn sign(&self, answer: &mut Answer<'_>, proof: Option<Proof>) {
        answer.question = Some(self.record());
        if let Some(proof) = proof {
            answer.fact("verified", true);
            answer.footnotes.push(match proof {
                Proof::Witness => "Verified: the proof holds in exact arithmetic.".into(),
                Proof::Lp => "Verified: the proof holds, and the linear program agrees.".into(),
            });
        }
    }

    /// Tells programs too why an answer is not verified.
    pub(super) fn reject(&self, claimed: Status, fault: Failure, screen: Screen) -> Failure {
        let mut answer = match fault.exit {
            Exit::Rejected => Answer::new(claimed, ""),
            Exit::Stopped => Answer::new(Status::Stopped, ""),
            _ => return fault,
        };
        if screen.json {
            self.sign(&mut answer, None);
            answer.fact("verified", false);
            answer.fact("violation", fault.message.as_str());
            output::show(&answer, screen).ok();
        }
        Failure::new(fault.exit, format!("not verified: {}", fault.message))
    }
}

/// The flags of all commands at once, for the tools that serve every problem.
pub(super) struct AnyQuestion {
    pub(super) command: Option<&'static Command>,
    pub(super) options: Options,
}

impl AnyQuestion {
    /// Each flag once, without the rules between flags, which hold when the command is known.
    fn flags() -> Vec<Arg> {
        let mut flags: Vec<(Arg, Vec<&str>)> = Vec::new();
        for command in &COMMANDS {
            for flag in recorded::recordable(&command.flags()) {
                match flags.iter_mut().find(|(known, _)| known.get_id() == flag.get_id()) {
                    Some((_, users)) => users.push(command.name),
                    None => flags.push((flag.clone(), vec![command.name])),
                }
            }
        }
        let free = |(flag, users): (Arg, Vec<&str>)| {
            let flag = flag
                .required(false)
                .required_unless_present(Reset)
                .requires(Reset)
                .conflicts_with(Reset);
            flag.visible_alias(Reset).display_order(Reset).help(format!("For {}", listed(users)))
        };
        flags.into_iter().map(free).collect()
    }

    pub(super) fn define(tool: clap::Command) -> clap::Command {
        const HEADING: &str = "The question, as for the solving commands";
        let problem = Arg::new("problem")
            .long("problem")
            .value_name("PROBLEM")
            .value_parser(PossibleValuesParser::new(COMMANDS.iter().map(|command| command.name)))
            .help("The problem, where the file does not tell");
        tool.args([problem].into_iter().chain(Self::flags()).map(|x| x.help_heading(HEADING)))
    }

    pub(super) fn new(matches: &ArgMatches) -> Result<Self> {
        let command = matches.get_one::<String>("problem").map(|name| commands::named(name));
        let options = recorded::given(&clap::Command::new("").args(Self::flags()), matches);
        Ok(Self { command: command.transpose()?, options })
    }

    /// The options for reading `input`, in which a maximum flow has the terminals given here.
    pub(super) fn reading(&self, input: &Input) -> arcwise_io::Options {
        let names = |flag| {
            let names = self.options.get(flag).and_then(|names| names.as_array());
            names.into_iter().flatten().filter_map(|name| name.as_str())
        };
        input.options().with_sources(names("source")).with_sinks(names("sink"))
    }

    /// The question that these flags and the file's content call for.
    pub(super) fn ask(&self, input: &Input) -> Result<Asked> {
        let command = self.command.map_or_else(|| self.infer(input), Ok)?;
        let hint = if self.command.is_none() { "; --problem names another question" } else { "" };
        Asked::replayed(command, &self.options, input).map_err(|why| Failure::usage(why + hint))
    }

    fn infer(&self, input: &Input) -> Result<&'static Command> {
        let has = |flag| self.options.contains_key(flag);
        if has("target") || has("radius") || has("queries") {
            return commands::named("shortest-paths");
        } else if has("root") {
            return commands::named("mst");
        }
        let kind = input.detect(&self.reading(input))?;
        Err(Failure::usage(match kind {
            Kind::Graph if has("sink") => {
                "for a graph, give --target for a shortest path, or --problem max-flow"
            }
            Kind::Graph if !has("source") => {
                "for a graph, give --source for shortest paths, or --problem mst"
            }
            Kind::MinCostFlow if has("source") && !has("sink") => {
                "give --sink for a minimum-cost flow, or --problem shortest-paths"
            }
            _ => return Ok(COMMANDS.iter().find(|x| x.kind == kind).unwrap_or(&COMMANDS[0])),
        }))
    }
}

//! Flags as a saved answer records them. They are read back through the parser that took them from
//! the command line, so an answer can ask only what a user could.

use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, Command};
use serde_json::{Map, Value};

/// Flags by their name: `true`, a string, or a list of strings for one that may be repeated.
pub(crate) type Options = Map<String, Value>;

/// The help heading of a command's flags that leave its question as it is, and are not recorded.
pub(crate) const METHOD: &str = "Method and report";

pub(crate) fn recordable(flags: &Command) -> impl Iterator<Item = &Arg> {
    flags.get_arguments().filter(|flag| flag.get_help_heading() != Some(METHOD))
}

/// Those of `flags` that were given.
pub(crate) fn given(flags: &Command, matches: &ArgMatches) -> Options {
    let mut options = Options::new();
    for flag in recordable(flags) {
        let id = flag.get_id().as_str();
        if matches.value_source(id) != Some(ValueSource::CommandLine) {
            continue;
        }
        let mut texts = matches.get_raw(id).into_iter().flatten().map(|x| x.to_string_lossy());
        let value = match (flag.get_action(), id) {
            (ArgAction::SetTrue, _) => true.into(),
            (ArgAction::Append, _) => texts.collect(),
            // Format version 1 spells these two otherwise than they are typed.
            (_, "delimiter") => matches.get_one::<char>(id).map(char::to_string).into(),
            (_, "metric") => texts.next().map(|name| name.replace('-', "_")).into(),
            _ => texts.next().into(),
        };
        options.insert(id.into(), value);
    }
    options
}

/// Undoes [`given`].
pub(crate) fn replay(flags: Command, options: &Options) -> Result<ArgMatches, String> {
    let mut words = Vec::new();
    for (id, value) in options {
        let name = id.replace('_', "-");
        if !recordable(&flags).any(|flag| flag.get_id() == id) {
            return Err(format!("it takes no --{name}"));
        }
        for value in value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice) {
            words.push(match value {
                Value::Null | Value::Bool(false) => continue,
                Value::Bool(true) => format!("--{name}"),
                Value::String(text) if id == "metric" => {
                    format!("--metric={}", text.replace('_', "-"))
                }
                Value::String(text) => format!("--{name}={text}"),
                _ => return Err(format!("the value of --{name} must be a string")),
            });
        }
    }
    flags.no_binary_name(true).try_get_matches_from(words).map_err(|error| {
        let text = error.to_string();
        let cause = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
        cause.split_whitespace().collect::<Vec<_>>().join(" ")
    })
}

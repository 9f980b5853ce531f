//! The flags that commands share. A command's own flags are in its module.

pub(crate) mod reading;
pub(crate) mod recorded;

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::builder::{PathBufValueParser, PossibleValuesParser, TypedValueParser};
use clap::{ArgMatches, Args, FromArgMatches, ValueEnum};

use crate::failure::{Failure, Result};

/// The group of flags `T` among `matches`.
pub(crate) fn parsed<T: FromArgMatches>(matches: &ArgMatches) -> Result<T> {
    T::from_arg_matches(matches).map_err(Failure::usage)
}

/// Parses a flag into one of a library's choices, by the library's own names for them.
pub(crate) fn one_of<T: Copy + Send + Sync + 'static>(
    choices: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let names = PossibleValuesParser::new(choices.iter().map(move |&choice| name(choice)));
    names.map(move |given| {
        *choices.iter().find(|&&choice| name(choice) == given).unwrap_or(&choices[0])
    })
}

pub(crate) fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// The folder that holds `path`.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// How much of an answer's lists to give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Detail {
    Summary,
    /// As many rows as fit a screen. Programs get them all.
    Screenful,
    Everything,
}

/// What standard output gets.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Screen {
    pub(crate) json: bool,
    pub(crate) detail: Detail,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Json,
    Csv,
    Sol,
    Dot,
    Svg,
    Text,
    GraphMl,
    NodeLink,
}

const FORMATS: [(&str, Format); 8] = [
    ("json", Format::Json),
    ("csv", Format::Csv),
    ("sol", Format::Sol),
    ("dot", Format::Dot),
    ("svg", Format::Svg),
    ("txt", Format::Text),
    ("graphml", Format::GraphMl),
    ("node-link.json", Format::NodeLink),
];

/// The one of `formats` that the extension of `path` names.
pub(crate) fn format_of<T: Copy>(path: &Path, formats: &[(&str, T)]) -> Result<T, String> {
    let extension = path.extension().unwrap_or_default();
    let found = formats.iter().find(|(name, _)| extension.eq_ignore_ascii_case(name));
    found.map(|&(_, format)| format).ok_or_else(|| {
        let known: Vec<_> = formats.iter().map(|(name, _)| format!(".{name}")).collect();
        format!("its extension must be one of {}", known.join(" "))
    })
}

/// A file that an answer is to be written to.
#[derive(Clone, Debug)]
pub(crate) struct Destination {
    pub(crate) path: PathBuf,
    pub(crate) format: Format,
}

impl Destination {
    fn new(path: PathBuf) -> Result<Self, String> {
        let is_node_link = path.to_string_lossy().to_lowercase().ends_with(FORMATS[7].0);
        let format = if is_node_link { Format::NodeLink } else { format_of(&path, &FORMATS)? };
        Ok(Self { path, format })
    }
}

/// How an answer is verified.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Proof {
    Witness,
    Lp,
}

#[derive(Args, Debug)]
#[command(next_help_heading = "Answer")]
pub(crate) struct RunFlags {
    /// Print one JSON object in place of the report
    #[arg(long)]
    json: bool,
    /// Solve in full, but leave out the lists of nodes and arcs
    #[arg(long)]
    pub(crate) summary: bool,
    /// Show every row of the report's tables
    #[arg(long, conflicts_with = "summary")]
    all: bool,
    /// Write the answer as .json, .csv, .sol, .svg, .dot, .graphml, .node-link.json or .txt; repeat
    /// it for several
    #[arg(long, short, value_name = "PATH")]
    #[arg(value_parser = PathBufValueParser::new().try_map(Destination::new))]
    pub(crate) output: Vec<Destination>,
    /// Check the answer's proof; with =lp, also solve the linear program and compare
    #[arg(long, value_name = "HOW", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "witness")]
    pub(crate) verify: Option<Proof>,
    /// Add the algorithm and the times
    #[arg(long)]
    pub(crate) stats: bool,
    #[command(flatten)]
    pub(crate) effort: Effort,
}

impl RunFlags {
    /// Whether anything shows the answer's lists, or a picture of them.
    pub(crate) fn needs_lists(&self) -> bool {
        !self.summary
            || self.output.iter().any(|x| !matches!(x.format, Format::Json | Format::Text))
    }

    /// Lists that go to a file are not printed as well.
    pub(crate) fn screen(&self) -> Screen {
        let detail = match (self.all, self.summary || !self.output.is_empty()) {
            (true, _) => Detail::Everything,
            (_, true) => Detail::Summary,
            _ => Detail::Screenful,
        };
        Screen { json: self.json, detail }
    }
}

#[derive(Args, Debug)]
pub(crate) struct Effort {
    /// Threads to use [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Stop with exit code 5 after this long, reading and verifying included
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub(crate) time_limit: Option<Duration>,
}

impl Effort {
    /// The main thread is one of them, so one thread means no other.
    pub(crate) fn start_threads(&self) -> Result<()> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.unwrap_or(0).into());
        let started = pool.use_current_thread().build_global();
        started.map_err(|error| Failure::usage(format!("{error}; give fewer --threads")))
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds >= 0.0);
    let seconds = seconds.ok_or("expected a number of seconds, 0 or more")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

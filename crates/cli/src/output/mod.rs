//! Renders an [`Answer`] on the screen and in files.

mod csv;
mod dot;
pub(crate) mod file;
mod graph;
mod json;
mod report;
pub(crate) mod sol;
mod svg;

use std::io::{self, BufWriter, ErrorKind, Write};

use crate::answer::{Answer, FORMAT_VERSION, Status};
use crate::args::{Destination, Detail, Format, Screen};
use crate::failure::{Failure, Result};
use crate::supervisor::{self, Stage, Stop};

fn render(answer: &Answer<'_>, screen: Screen, out: &mut dyn Write) -> io::Result<()> {
    let write = if screen.json { json::write } else { report::write };
    write(answer, screen.detail, out)
}

/// Prints an answer.
pub(crate) fn show(answer: &Answer<'_>, screen: Screen) -> Result<()> {
    print(&mut |out| render(answer, screen, out))
}

/// Prints how a file was read as a `kind` of problem, and its first `rows`.
pub(crate) fn show_reading(
    kind: &str,
    reading: &arcwise_io::Reading,
    rows: &[Vec<String>],
    json: bool,
) -> Result<()> {
    print(&mut |out| {
        if !json {
            return report::write_reading(kind, reading, rows, out);
        }
        let (input, rows) = (serde_json::to_string(reading)?, serde_json::to_string(rows)?);
        write!(out, "{{\n  \"format_version\": {FORMAT_VERSION},\n  \"problem\": \"{kind}\",\n")?;
        writeln!(out, "  \"input\": {input},\n  \"rows\": {rows}\n}}")
    })
}

/// What a run prints if it is stopped. One that `verifies` says that it has no verdict.
pub(crate) fn last_words(screen: Screen, verifies: bool) -> Box<dyn Fn(Stop) + Send> {
    Box::new(move |Stop { reason, stage, seconds }| {
        let cause = if reason == "time-limit" { "the time limit passed" } else { reason };
        let headline = format!("{cause} while {stage}, after {seconds:.1} s.");
        let mut answer = Answer::new(Status::Stopped, headline);
        answer.fact("reason", reason);
        answer.fact("stage", stage);
        if verifies {
            answer.fact("verified", false);
            answer.note("Nothing is verified.");
        }
        let mut out = io::stdout();
        render(&answer, screen, &mut out).and_then(|()| out.flush()).ok();
    })
}

/// Writes to standard output. A reader that has had enough is no error.
pub(crate) fn print(write: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    supervisor::enter(Stage::Printing);
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::input(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes an answer to `files`.
pub(crate) fn save(answer: &Answer<'_>, files: &[Destination], summary: bool) -> Result<()> {
    let detail = if summary { Detail::Summary } else { Detail::Everything };
    let paths: Vec<_> = files.iter().map(|file| file.path.as_path()).collect();
    file::replace(&paths, &|index, out| match files[index].format {
        Format::Json => json::write(answer, detail, out),
        Format::Text => report::write(answer, detail, out),
        Format::Csv => csv::write(answer, out),
        Format::Sol => sol::write(answer, out),
        Format::Dot => dot::write(answer, out),
        Format::Svg => svg::write(answer, out),
        Format::GraphMl => graph::write_graphml(answer, out),
        Format::NodeLink => graph::write_node_link(answer, out),
    })
}

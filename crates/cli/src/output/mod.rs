//! Renders an [`Answer`] on the screen and in files.

mod csv;
mod dot;
pub(crate) mod file;
mod json;
mod report;
mod sol;
mod svg;

use std::io::{self, BufWriter, ErrorKind, Write};

use crate::answer::{Answer, Status};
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
    })
}

//! The `arcwise` command line, a one-way pipeline.
//!
//! [`args`] name the files, [`input`] reads them, one of the [`commands`] solves the problem and
//! builds an [`answer`], and the writers in [`output`] render it. Only [`run`] knows all the stages.

mod answer;
mod args;
mod commands;
mod failure;
mod input;
mod output;
mod run;
mod supervisor;
mod text;

use std::io::Write;
use std::process::ExitCode;

fn main() -> ExitCode {
    let exit = run::dispatch(&run::definition().get_matches()).unwrap_or_else(|failure| {
        supervisor::finish();
        let lines: Vec<_> = failure.message.lines().map(text::printable).collect();
        writeln!(std::io::stderr(), "error: {}", lines.join("\n")).ok();
        failure.exit
    });
    ExitCode::from(exit as u8)
}

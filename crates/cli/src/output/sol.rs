//! An answer as a DIMACS solution: `s` and the objective, then a line for each arc or node.

use std::io::{Result, Write};

use crate::answer::Answer;
use crate::text::wrapped;

pub(super) fn write(answer: &Answer<'_>, out: &mut dyn Write) -> Result<()> {
    for line in wrapped(&answer.sentence(), 78) {
        writeln!(out, "c {line}")?;
    }
    match answer.objective {
        Some((_, objective)) => writeln!(out, "s {objective}")?,
        None => writeln!(out, "s {}", answer.status.name())?,
    }
    if let Some((letter, table)) = &answer.solution {
        for row in table.rows() {
            write!(out, "{letter}")?;
            row.iter().try_for_each(|cell| write!(out, " {cell}"))?;
            writeln!(out)?;
        }
    }
    Ok(())
}

//! An answer as a DIMACS solution: `s` and the objective, then a line for each arc or node.

use std::io::{Result, Write};

use crate::answer::{Answer, QUESTION_COMMENT};
use crate::text::wrapped;

pub(crate) fn write(answer: &Answer<'_>, out: &mut dyn Write) -> Result<()> {
    if let Some((problem, options)) = &answer.question {
        writeln!(out, "{QUESTION_COMMENT}{problem} {options}")?;
    }
    for line in wrapped(&answer.sentence(), 78) {
        writeln!(out, "c {line}")?;
    }
    answer.solution_lines().try_for_each(|line| writeln!(out, "{line}"))
}

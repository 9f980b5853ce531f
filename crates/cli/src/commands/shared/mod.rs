//! What several commands need.

pub(super) mod flows;
pub(super) mod foreign;
pub(super) mod graph;
pub(super) mod table;
pub(super) mod terms;

use crate::answer::Figure;
use crate::failure::{Failure, Result};

/// The decimal places that the file's scale needs to hold the numbers given to `flag`.
pub(super) fn places_of<'a>(flag: &str, mut numbers: impl Iterator<Item = &'a str>) -> Result<u32> {
    numbers.try_fold(0, |most, number| {
        let figure = Figure::parse(number).filter(|figure| !figure.is_negative());
        let fault = || Failure::usage(format!("{flag} {number}: expected a number, 0 or more"));
        Ok(figure.ok_or_else(fault)?.places().max(most))
    })
}

/// Evaluates `body` for whichever of the two number types a problem was read in.
macro_rules! with_each_type {
    ($problem:expr, |$name:ident| $body:expr) => {
        match $problem {
            arcwise_io::Numeric::Exact($name) => $body,
            arcwise_io::Numeric::Float($name) => $body,
        }
    };
}
pub(super) use with_each_type;

//! Tests of the checkers through their public functions.

mod filters;
mod rounding;

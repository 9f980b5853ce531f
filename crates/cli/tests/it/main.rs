//! Runs the binary as a user or a script would.

mod convert;
mod cuts_and_tables;
mod golden;
mod output;
mod pairs;
mod paths_and_trees;
mod questions;
mod reading;
mod spoiled;
mod stopping;
mod support;
mod verify;

//! What nearly every command needs.

pub(super) use arcwise_graph_core::Limits;
pub(super) use arcwise_io::{Kind, Solution};
pub(super) use arcwise_verify::LpError;
pub(super) use arcwise_verify::lp::Program;
pub(super) use clap::Args;

pub(super) use super::problem::{Case, Problem, Question, Request, without_lp};
pub(super) use super::shared::terms::{COLUMNS, ROWS, Scope, Terms};
pub(super) use super::shared::{foreign, places_of, with_each_type};
pub(super) use crate::answer::{Answer, Figure, Quantity, Status, Table, Value, row};
pub(super) use crate::args::one_of;
pub(super) use crate::args::recorded::METHOD;
pub(super) use crate::failure::{Failure, Result};
pub(super) use crate::input::Saved;
pub(super) use crate::text::{counted, listed, named, walk};

//! What a command provides. Its number types end here: all later stages see a [`Case`].

use std::cell::OnceCell;
use std::time::Instant;

use arcwise_graph_core::Limits;
use arcwise_io::{Document, Kind, Solution};
use arcwise_verify::LpError;
use arcwise_verify::lp::Program;

use super::shared::terms::Scope;
use crate::answer::Answer;
use crate::args::Proof;
use crate::failure::{Exit, Failure, Result};
use crate::input::{Input, Saved};

/// A command's own flags, whose doc comment is its help.
pub(super) trait Question: clap::Args {
    /// What its file is read as.
    const KIND: Kind;

    /// Reads the problem, and returns it with the question that the flags ask.
    fn pose(self, request: &Request<'_>) -> Result<Box<dyn Case>>;
}

/// The files of a problem, and what will be wanted of its answer.
pub(crate) struct Request<'a> {
    pub(crate) input: &'a Input,
    pub(crate) proof: Option<Proof>,
    /// Whether anything will look at the answer's lists.
    pub(crate) needs_lists: bool,
    /// The decimal places of flows that are to be checked against the problem.
    pub(crate) amount_places: u32,
    pub(crate) read: OnceCell<Instant>,
}

impl<'a> Request<'a> {
    pub(crate) fn new(input: &'a Input, proof: Option<Proof>) -> Self {
        Self { input, proof, needs_lists: true, amount_places: 0, read: OnceCell::new() }
    }

    pub(super) fn read(&self, kind: Kind, options: &arcwise_io::Options) -> Result<Document> {
        let mut document = self.input.read(Some(kind), options)?;
        document.require_places(0, self.amount_places);
        Ok(document)
    }

    /// Counts all that follows the first call as solving.
    pub(crate) fn end_reading(&self) -> Instant {
        *self.read.get_or_init(Instant::now)
    }
}

/// A problem with its question. A library's error may be passed on with `?`: its place is put in
/// the file's own terms afterwards.
pub(super) trait Problem: Sized + 'static {
    type Outcome;

    fn scope(&self) -> Scope<'_>;

    /// The outcome, and the name of the method that found it.
    fn solve(&mut self, limits: &Limits) -> Result<(Self::Outcome, &'static str)>;

    /// The outcome that a saved answer claims.
    fn restore(&self, saved: &Saved<'_>) -> Result<Self::Outcome>;

    /// The outcome that another solver's flows claim, with a proof found for them. `None` if the
    /// problem's answers cannot be told from flows.
    fn restore_flows(&mut self, _: &Solution, _: &Limits) -> Result<Option<Self::Outcome>> {
        Ok(None)
    }

    /// Checks the outcome's witness.
    fn check(&self, outcome: &Self::Outcome) -> Result<()>;

    /// See [`without_lp`].
    fn has_lp(&self) -> bool {
        true
    }

    /// Solves the problem again as a linear program, and compares.
    fn check_lp(&self, outcome: &Self::Outcome, limits: &Limits) -> Result<(), LpError>;

    fn to_lp(&self) -> Result<Program>;

    /// The outcome in the file's own names and units. Input that the solver refused is a failure.
    fn describe<'a>(&'a self, outcome: &'a Self::Outcome) -> Result<Answer<'a>>;

    fn into_case(self) -> Result<Box<dyn Case>> {
        Ok(Box::new(Posed { problem: self, outcome: None }))
    }
}

pub(super) fn no_lp() -> Failure {
    Failure::usage("this question has no linear program; --verify checks its proof")
}

/// The part of a [`Problem`] that says that it is not stated as a linear program.
macro_rules! without_lp {
    () => {
        fn has_lp(&self) -> bool {
            false
        }

        fn check_lp(&self, _: &Self::Outcome, _: &Limits) -> Result<(), LpError> {
            unreachable!("a case refuses this first")
        }

        fn to_lp(&self) -> Result<Program> {
            Err($crate::commands::problem::no_lp())
        }
    };
}
pub(super) use without_lp;

/// A [`Problem`] of any type, which keeps the outcome that it last solved for or restored.
pub(crate) trait Case {
    fn solve(&mut self, limits: &Limits) -> Result<&'static str>;
    fn restore(&mut self, saved: &Saved<'_>) -> Result<()>;
    /// Returns whether the problem's answers can be told from flows.
    fn restore_flows(&mut self, solution: &Solution, limits: &Limits) -> Result<bool>;
    /// The most entries that a list in an answer is allowed, which is far more than it needs.
    fn longest_list(&self) -> usize;
    fn check(&self, proof: Proof, limits: &Limits) -> Result<()>;
    /// The problem as a linear program in the file's own names and units.
    fn to_lp(&self) -> Result<Program>;
    fn describe(&self) -> Result<Answer<'_>>;
}

struct Posed<P: Problem> {
    problem: P,
    outcome: Option<P::Outcome>,
}

impl<P: Problem> Posed<P> {
    fn outcome(&self) -> &P::Outcome {
        self.outcome.as_ref().expect("a case is solved or restored first")
    }

    fn locate(&self, fault: Failure) -> Failure {
        self.problem.scope().locate(fault)
    }

    /// A claim that the library refuses to build does not have the problem's shape, so it is wrong.
    fn claim(&mut self, outcome: Result<P::Outcome>) -> Result<()> {
        self.outcome = Some(outcome.map_err(|fault| {
            let exit = if fault.place.is_some() { Exit::Rejected } else { fault.exit };
            Failure { exit, ..self.locate(fault) }
        })?);
        Ok(())
    }
}

impl<P: Problem> Case for Posed<P> {
    fn solve(&mut self, limits: &Limits) -> Result<&'static str> {
        let (outcome, method) = self.problem.solve(limits).map_err(|fault| self.locate(fault))?;
        self.outcome = Some(outcome);
        Ok(method)
    }

    fn restore(&mut self, saved: &Saved<'_>) -> Result<()> {
        self.claim(self.problem.restore(saved))
    }

    fn restore_flows(&mut self, solution: &Solution, limits: &Limits) -> Result<bool> {
        let outcome = self.problem.restore_flows(solution, limits).transpose();
        outcome.map_or(Ok(false), |outcome| self.claim(outcome).map(|()| true))
    }

    fn longest_list(&self) -> usize {
        self.problem.scope().size.saturating_mul(4).saturating_add(1 << 16)
    }

    fn check(&self, proof: Proof, limits: &Limits) -> Result<()> {
        self.problem.check(self.outcome()).map_err(|fault| self.locate(fault))?;
        match proof {
            Proof::Witness => Ok(()),
            Proof::Lp if !self.problem.has_lp() => self.problem.to_lp().map(drop),
            Proof::Lp => {
                self.problem.check_lp(self.outcome(), limits).map_err(|x| self.locate(x.into()))
            }
        }
    }

    fn to_lp(&self) -> Result<Program> {
        self.problem.scope().export(self.problem.to_lp())
    }

    fn describe(&self) -> Result<Answer<'_>> {
        self.problem.describe(self.outcome()).map_err(|fault| self.locate(fault))
    }
}

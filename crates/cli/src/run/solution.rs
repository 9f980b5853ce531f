//! Confirms a DIMACS `.sol`, which has flows or distances but no proof.
//!
//! For flows, the problem finds a proof. What else a `.sol` can say is a status, distances, or flows
//! that were rounded to floats: those are held against our own verified answer.

use arcwise_io::Solution;

use super::question::Asked;
use crate::answer::{Answer, Figure, QUESTION_COMMENT, Status};
use crate::args::Proof;
use crate::commands::{Case, Request};
use crate::failure::{Exit, Failure, Result};
use crate::input::{Input, require_memory};
use crate::supervisor;
use crate::text::shortened;

pub(super) struct SolutionFile<'t> {
    text: &'t str,
    /// `None` if it claims that there is no optimum.
    flows: Option<Solution>,
    pub(super) status: Status,
}

/// The lines that are no comments, with their numbers.
fn statements(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = (1..).zip(text.lines().map(str::trim));
    lines.filter(|(_, line)| !line.is_empty() && !line.starts_with(['c', 'C', '#', '%']))
}

impl<'t> SolutionFile<'t> {
    pub(super) fn parse(name: String, text: &'t str) -> Result<Self> {
        let first = statements(text).next().map_or("", |(_, line)| line);
        let claims = |status: &Status| first.split_whitespace().eq(["s", status.name()]);
        if let Some(status) = [Status::Infeasible, Status::Unbounded].into_iter().find(claims) {
            return Ok(Self { text, flows: None, status });
        }
        let count = statements(text).filter(|(_, line)| line.starts_with(['f', 'F'])).count();
        require_memory(text.len(), count)?;
        let flows = Solution::read(arcwise_io::Input::from_bytes(name, text))?;
        Ok(Self { text, flows: Some(flows), status: Status::Optimal })
    }

    /// The command and its options as JSON, if the file is ours.
    pub(super) fn question(&self) -> Option<(&'t str, &'t str)> {
        self.text.lines().next()?.strip_prefix(QUESTION_COMMENT)?.split_once(' ')
    }

    /// Reads the problem, on a scale that is fine enough for the flows.
    pub(super) fn pose(&self, asked: &Asked, input: &Input, proof: Proof) -> Result<Box<dyn Case>> {
        let lines = self.flows.iter().flat_map(Solution::flows);
        let amount_places = lines.map(|line| line.amount().places()).max().unwrap_or(0);
        asked.pose(&Request { amount_places, ..Request::new(input, Some(proof)) })
    }

    /// Leaves `case` with a verified outcome that has the file's numbers.
    pub(super) fn confirm(&self, case: &mut dyn Case, proof: Proof) -> Result<()> {
        let fault = match self.flows.as_ref().map(|flows| prove(flows, case, proof)) {
            Some(Err(fault)) if fault.exit == Exit::Rejected && self.question().is_some() => {
                Some(fault)
            }
            Some(Ok(false)) | None => None,
            Some(verdict) => return verdict.map(drop),
        };
        let limits = supervisor::limits();
        case.solve(&limits)?;
        self.agrees_with(&case.describe()?).map_err(|difference| fault.unwrap_or(difference))?;
        case.check(proof, &limits)
    }

    fn agrees_with(&self, answer: &Answer<'_>) -> Result<()> {
        let is_same = |(a, b): (&str, &str)| {
            a == b
                || Figure::parse(a).zip(Figure::parse(b)).is_some_and(|(a, b)| a.compare(b).is_eq())
        };
        let mut lines = statements(self.text);
        for ours in answer.solution_lines() {
            let missing = || Failure::rejected(format!("the line \"{ours}\" is missing"));
            let (number, theirs) = lines.next().ok_or_else(missing)?;
            let [wanted, found] = [&*ours, theirs].map(str::split_whitespace);
            if wanted.clone().count() != found.clone().count() || !wanted.zip(found).all(is_same) {
                let theirs = shortened(theirs, 60);
                let fault = format!(
                    "line {number} is \"{theirs}\", but the verified answer has \"{ours}\""
                );
                return Err(Failure::rejected(fault));
            }
        }
        let surplus =
            |(number, _)| Failure::rejected(format!("line {number} is no part of the answer"));
        lines.next().map(surplus).map_or(Ok(()), Err)
    }
}

/// Returns whether the problem is one whose answers are flows.
fn prove(flows: &Solution, case: &mut dyn Case, proof: Proof) -> Result<bool> {
    let (limits, count, most) = (supervisor::limits(), flows.flows().len(), case.longest_list());
    if count > most {
        return Err(Failure::input(format!(
            "{count} flows are past the limit of {most} for this problem"
        )));
    } else if !case.restore_flows(flows, &limits)? {
        return Ok(false);
    }
    case.check(proof, &limits)?;
    match flows.objective().zip(case.describe()?.objective) {
        Some((claimed, (_, objective))) if !objective.is_written_as(&claimed.to_string()) => Err(
            Failure::rejected(format!("the s line says {claimed}, but the flows give {objective}")),
        ),
        _ => Ok(true),
    }
}

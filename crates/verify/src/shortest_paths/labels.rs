//! The test of distances that come without a tree: no step may improve one, and tight steps must
//! lead to each from a start.

use std::cmp::Ordering::{Equal, Greater, Less};
use std::fmt::Display;

use super::answer::Timetable;
use super::steps::{Step, Steps};
use crate::graph::{at_arc, at_node};
use crate::list::List;
use crate::search::Reachability;
use crate::violation::{Condition, Verdict, fault};

/// Takes the steps in any order. Those that offer more than their head's label may be left out.
pub(super) struct LabelTest<'a> {
    steps: &'a Steps<'a>,
    labels: &'a List,
    is_start: Vec<bool>,
    /// A start, if all weights are positive. Any one tight step then explains its head.
    shortcut: Option<usize>,
    pub(super) explained: Reachability,
    what: &'a dyn Display,
}

impl<'a> LabelTest<'a> {
    /// `what` names a label.
    pub(super) fn new(
        steps: &'a Steps<'a>,
        labels: &'a List,
        is_start: Vec<bool>,
        is_positive: bool,
        what: &'a dyn Display,
    ) -> Self {
        let shortcut = is_start.iter().position(|&is| is).filter(|_| is_positive);
        let explained = Reachability::from(is_start.clone());
        Self { steps, labels, is_start, shortcut, explained, what }
    }

    #[inline(always)]
    pub(super) fn take(&mut self, step: Step) -> Verdict {
        match step.offer(self.labels) {
            Greater => {}
            _ if !self.steps.allows(|node| self.is_start[node], step.from, step.to) => {}
            Equal => self.explained.add_arc(self.shortcut.unwrap_or(step.from), step.to),
            Less => return self.improved(step.arc),
        }
        Ok(())
    }

    #[cold]
    fn improved(&self, arc: usize) -> Verdict {
        let detail = format!("it shows that {} is wrong at one of its ends", self.what);
        fault(at_arc(arc), Condition::Optimality, detail)
    }

    pub(super) fn finish(self) -> Verdict {
        let mut nodes = self.explained.finish().into_iter().zip(self.labels.floats());
        match nodes.position(|(is_explained, label)| !is_explained && label.is_finite()) {
            Some(node) => fault(
                at_node(node),
                Condition::Structure,
                format!("no path explains {}", self.what),
            ),
            None => Ok(()),
        }
    }
}

impl Steps<'_> {
    /// Both times are shortest paths from every node under negated weights: the earliest, negated,
    /// going forward, and the latest going backward.
    pub(super) fn check_schedule(self, times: Timetable) -> Verdict {
        let Some(path) = &times.critical_path else { return Ok(()) };
        let duration = self.walk(path)?.2;
        if let Some(node) = times.earliest.iter().position(|time| time.exact() > duration) {
            let detail = "it comes after the critical path ends";
            return fault(at_node(node), Condition::Optimality, detail);
        }
        let steps = self.negated();
        for (labels, most, is_backward, what) in [
            (times.earliest.negated(), Default::default(), false, "the earliest time"),
            (times.latest, duration, true, "the latest time"),
        ] {
            let order: Vec<_> = labels.iter().map(|label| label.exact().cmp(&most)).collect();
            if let Some(node) = order.iter().position(|order| order.is_gt()) {
                let detail = format!("{what} is outside the project");
                return fault(at_node(node), Condition::Bounds, detail);
            }
            let is_start = order.iter().map(|order| order.is_eq()).collect();
            let mut test = LabelTest::new(&steps, &labels, is_start, false, &what);
            steps.try_each_unruled(|step| {
                test.take(if is_backward {
                    Step { from: step.to, to: step.from, ..step }
                } else {
                    step
                })
            })?;
            test.finish()?;
        }
        Ok(())
    }
}

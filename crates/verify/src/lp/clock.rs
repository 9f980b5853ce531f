//! Holds the LP road to the caller's limits, and reports its progress.

use std::cell::Cell;
use std::time::{Duration, Instant};

use arcwise_graph_core::{Limits, Stopped};

const REPORT_INTERVAL: Duration = Duration::from_millis(100);

/// Limits that run from one moment, over all the programs of one check.
pub(crate) struct Clock {
    limits: Limits,
    /// `None` without a time limit or an observer, for some targets have no clock.
    start: Option<Instant>,
    /// How often it was checked, which measures the work done.
    checks: Cell<u64>,
    next_report: Cell<Duration>,
}

impl Clock {
    pub(crate) fn start(limits: &Limits) -> Self {
        let (checks, next_report) = Default::default();
        let start = limits.start_clock();
        Self { limits: limits.clone(), start, checks, next_report }
    }

    pub(crate) fn unlimited() -> Self {
        Self::start(&Limits::default())
    }

    pub(crate) fn check(&self) -> Result<(), Stopped> {
        let elapsed = self.start.map_or(Duration::ZERO, |start| start.elapsed());
        let checks = self.checks.replace(self.checks.get() + 1);
        if elapsed >= self.next_report.get() {
            self.next_report.set(elapsed + REPORT_INTERVAL);
            self.limits.report("checking by linear program", checks, elapsed);
        }
        if self.limits.is_cancelled() {
            return Err(Stopped::Cancelled);
        }
        let late = self.limits.time_limit().is_some_and(|limit| elapsed >= limit);
        if late { Err(Stopped::TimeLimit) } else { Ok(()) }
    }

    /// `check`, on some of the steps of a loop.
    pub(crate) fn glance(&self, step: usize) -> Result<(), Stopped> {
        if step.is_multiple_of(4096) { self.check() } else { Ok(()) }
    }

    /// Runs one of lp-core's `_until` methods.
    pub(super) fn run<T>(
        &self,
        work: impl FnOnce(&dyn Fn() -> bool) -> Result<T, super::Stopped>,
    ) -> Result<T, Stopped> {
        // A cancel flag may have been lowered again since it stopped the work.
        work(&|| self.check().is_err())
            .map_err(|_| self.check().err().unwrap_or(Stopped::Cancelled))
    }
}

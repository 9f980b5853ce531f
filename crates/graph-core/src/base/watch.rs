//! Enforces [`Limits`] from inside a solver's loops.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use crate::{Limits, Statistics, Stopped};

/// Work between looks at the clock: a few milliseconds even if every step misses the cache.
const WORK_PER_CHECK: usize = 1 << 15;
const MILLISECONDS_PER_REPORT: u64 = 100;

/// One solve's clock. Each thread takes a clone, and clones share the deadline and work count.
#[derive(Clone, Debug)]
pub struct Watch<'a> {
    limits: &'a Limits,
    phase: &'static str,
    unchecked_work: usize,
    rounds: u32,
    /// `None` without a time limit or observer, so that tiny solves never read the clock.
    clock: Option<Arc<Clock>>,
}

#[derive(Debug)]
struct Clock {
    /// `None` where there is no clock, and work stands in for time.
    start: Option<Instant>,
    work: AtomicU64,
    next_report: AtomicU64,
}

impl<'a> Watch<'a> {
    /// Starts the clock. Fails at once if the solve is cancelled already or has no time.
    #[inline]
    pub fn start(limits: &'a Limits, phase: &'static str) -> Result<Self, Stopped> {
        let watch = Self { limits, phase, unchecked_work: 0, rounds: 0, clock: None };
        if !limits.is_unwatched() {
            return watch.with_clock();
        }
        Ok(watch)
    }

    #[cold]
    fn with_clock(mut self) -> Result<Self, Stopped> {
        let start = self.limits.start_clock();
        self.clock = Some(Arc::new(Clock { start, work: 0.into(), next_report: 0.into() }));
        self.check().map(|()| self)
    }

    /// Names what the solver does from here on.
    pub fn enter(&mut self, phase: &'static str) {
        self.phase = phase;
    }

    /// Counts a round of refinement.
    pub fn begin_round(&mut self) {
        self.rounds += 1;
    }

    /// What the solve has done so far.
    #[inline]
    pub fn statistics<A>(&self, algorithm: A, pivots: u64) -> Statistics<A> {
        Statistics { algorithm, pivots, rounds: self.rounds }
    }

    /// Counts `work`, roughly in arcs looked at, and now and then checks the limits.
    #[inline]
    pub fn tick(&mut self, work: usize) -> Result<(), Stopped> {
        self.unchecked_work += work;
        if self.unchecked_work < WORK_PER_CHECK { Ok(()) } else { self.check() }
    }

    /// Checks the limits now.
    #[cold]
    pub fn check(&mut self) -> Result<(), Stopped> {
        let new_work = std::mem::take(&mut self.unchecked_work) as u64;
        if let Some(clock) = &self.clock {
            let elapsed = clock.start.map(|start| start.elapsed());
            let work = clock.work.fetch_add(new_work, Relaxed) + new_work;
            let now = elapsed.map_or(work / WORK_PER_CHECK as u64, |time| time.as_millis() as u64);
            let elapsed = elapsed.unwrap_or_default();
            let claim = |due| (due <= now).then_some(now + MILLISECONDS_PER_REPORT);
            if clock.next_report.fetch_update(Relaxed, Relaxed, claim).is_ok() {
                self.limits.report(self.phase, work, elapsed);
            }
            if self.limits.time_limit().is_some_and(|limit| elapsed >= limit) {
                return Err(Stopped::TimeLimit);
            }
        }
        if self.limits.is_cancelled() { Err(Stopped::Cancelled) } else { Ok(()) }
    }
}

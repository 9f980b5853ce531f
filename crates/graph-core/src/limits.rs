//! Time limits, cancelling and progress reports for long solves.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

type Observer = Arc<dyn Fn(&Progress) + Send + Sync>;

/// When a solve must stop, and whom it reports to. The default sets no limit.
///
/// ```
/// use std::sync::{Arc, atomic::AtomicBool};
/// use std::time::Duration;
///
/// let cancel = Arc::new(AtomicBool::new(false));
/// let limits = arcwise_graph_core::Limits::default()
///     .with_time_limit(Duration::from_secs(10))
///     .with_cancel_flag(Arc::clone(&cancel))
///     .with_progress(|progress| eprintln!("{}: {:?}", progress.phase(), progress.elapsed()));
/// assert!(!limits.is_cancelled());
/// ```
#[derive(Clone, Default)]
pub struct Limits {
    time_limit: Option<Duration>,
    cancel_flag: Option<Arc<AtomicBool>>,
    pub(crate) progress: Option<Observer>,
}

impl Limits {
    /// Stops each solve this long after it starts.
    #[must_use]
    pub fn with_time_limit(mut self, limit: Duration) -> Self {
        self.time_limit = Some(limit);
        self
    }

    /// Stops the solve once any thread sets `flag`.
    #[must_use]
    pub fn with_cancel_flag(mut self, flag: Arc<AtomicBool>) -> Self {
        self.cancel_flag = Some(flag);
        self
    }

    /// Calls `observer` as the solve starts and then about ten times a second, from any of the
    /// solve's threads.
    #[must_use]
    pub fn with_progress(mut self, observer: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        self.progress = Some(Arc::new(observer));
        self
    }

    /// The time limit, if there is one.
    pub fn time_limit(&self) -> Option<Duration> {
        self.time_limit
    }

    /// Whether a solve has no clock to keep, and may begin.
    #[inline]
    pub(crate) fn is_unwatched(&self) -> bool {
        self.time_limit.is_none() && self.progress.is_none() && !self.is_cancelled()
    }

    /// The present time, if a time limit needs it or an observer can have it. Reading the clock
    /// panics on `wasm32-unknown-unknown`.
    #[doc(hidden)]
    pub fn start_clock(&self) -> Option<Instant> {
        let is_observed = self.progress.is_some() && !cfg!(target_os = "unknown");
        (self.time_limit.is_some() || is_observed).then(Instant::now)
    }

    /// Tells the observer, if there is one. For work that keeps its own clock.
    #[doc(hidden)]
    pub fn report(&self, phase: &'static str, work: u64, elapsed: Duration) {
        if let Some(observer) = &self.progress {
            observer(&Progress { phase, work, elapsed });
        }
    }

    /// Whether the cancel flag is set.
    #[inline]
    pub fn is_cancelled(&self) -> bool {
        self.cancel_flag.as_ref().is_some_and(|f| f.load(std::sync::atomic::Ordering::Relaxed))
    }
}

impl fmt::Debug for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Limits")
            .field("time_limit", &self.time_limit)
            .field("cancel_flag", &self.cancel_flag)
            .finish_non_exhaustive()
    }
}

/// How far a solve has come.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    phase: &'static str,
    work: u64,
    elapsed: Duration,
}

impl Progress {
    /// What the solver is doing, in words for people. The wording may change between releases.
    pub fn phase(&self) -> &'static str {
        self.phase
    }

    /// Roughly how many arcs or cells it has looked at. Only its growth has meaning.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// The time since the solve started; 0 on `wasm32-unknown-unknown`, which has no clock.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }
}

/// The limit that ended a solve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Stopped {
    /// The time limit passed.
    TimeLimit,
    /// The cancel flag was set.
    Cancelled,
}

impl fmt::Display for Stopped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::TimeLimit => "the time limit passed",
            Self::Cancelled => "cancelled",
        })
    }
}

impl std::error::Error for Stopped {}

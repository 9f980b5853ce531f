//! Runs a solve without the GIL, under its time limit, until it ends or a signal handler raises.
//!
//! Python runs signal handlers only on its main thread. So a solve on the caller's thread looks for
//! signals from its progress callback, and one on a thread pool leaves that to the waiting caller.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::str::FromStr;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::{Duration, Instant};

use arcwise_graph_core::{InputError, Limits};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::failure::{Failure, Fallible};

/// With less work than this, in arcs or cells, waking other threads costs more than it gains.
const LEAST_SHARED_WORK: usize = 1 << 18;
/// The work to state for a solve whose methods use one thread.
pub(crate) const SERIAL: usize = 0;
/// The work to state for a batch, which needs a pool even for one thread.
pub(crate) const BATCH: usize = usize::MAX;
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// The options that every solve takes.
#[pyclass(frozen, module = "arcwise._native")]
#[derive(Default)]
pub(crate) struct Call {
    algorithm: Option<String>,
    time_limit: Option<Duration>,
    /// 0 for all cores.
    threads: usize,
    pub(crate) memory_limit: Option<u64>,
}

#[pymethods]
impl Call {
    #[new]
    #[pyo3(signature = (*, algorithm=None, time_limit=None, threads=None, memory_limit=None))]
    fn new(
        algorithm: Option<String>,
        time_limit: Option<f64>,
        threads: Option<i64>,
        memory_limit: Option<i64>,
    ) -> Fallible<Self> {
        if time_limit.is_some_and(|seconds| seconds.is_nan() || seconds < 0.0) {
            return Err(Failure::invalid("time_limit must be 0 or more seconds"));
        }
        if threads.is_some_and(|count| !(1..=1024).contains(&count)) {
            return Err(Failure::invalid("threads must be from 1 to 1024"));
        }
        if memory_limit.is_some_and(|bytes| bytes < 0) {
            return Err(Failure::invalid("memory_limit must be 0 or more bytes"));
        }
        Ok(Self {
            algorithm,
            time_limit: time_limit.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()),
            threads: threads.unwrap_or(0) as usize,
            memory_limit: memory_limit.map(i64::unsigned_abs),
        })
    }
}

impl Call {
    pub(crate) fn algorithm<A: FromStr<Err = InputError> + Default>(&self) -> Fallible<A> {
        let named = self.algorithm.as_deref().map_or_else(|| Ok(A::default()), str::parse);
        named.map_err(|error| Failure::invalid(format!("algorithm: {error}")))
    }

    /// Runs `solve`, on a thread pool if it has enough `work` to share.
    pub(crate) fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: usize,
        solve: impl FnOnce(&Limits) -> Fallible<T> + Send,
    ) -> Fallible<T> {
        let (mut solve, mut result) = (Some(solve), None);
        self.run_erased(py, work, &mut |limits| result = solve.take().map(|solve| solve(limits)))?;
        result.expect("a solve that did not panic has a result")
    }

    fn run_erased(
        &self,
        py: Python<'_>,
        work: usize,
        solve: &mut (dyn FnMut(&Limits) + Send),
    ) -> Fallible {
        let signals = Arc::new(Signals::default());
        let mut limits = Limits::default().with_cancel_flag(Arc::clone(&signals.cancel));
        if let Some(limit) = self.time_limit {
            limits = limits.with_time_limit(limit);
        }
        let ran = py.detach(|| {
            without_panic(|| {
                if work == BATCH || (work >= LEAST_SHARED_WORK && self.threads != 1) {
                    return on_pool(self.threads, &signals, &mut || solve(&limits));
                }
                // By the call's own clock, since it may be a run of short solves.
                let (signals, due) =
                    (Arc::clone(&signals), Mutex::new(Instant::now() + SIGNAL_INTERVAL));
                solve(&limits.with_progress(move |_| {
                    if let Some(mut due) = due.lock().ok().filter(|due| **due <= Instant::now()) {
                        signals.poll();
                        *due = Instant::now() + SIGNAL_INTERVAL;
                    }
                }));
                Ok(())
            })
        });
        signals.raised.get().map_or(ran, |error| Err(error.clone_ref(py).into()))
    }
}

/// Turns a panic, which would be a `BaseException`, into a `RuntimeError`.
pub(crate) fn without_panic<T>(work: impl FnOnce() -> Fallible<T>) -> Fallible<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or_else(|| panic.downcast_ref::<&str>().copied()).unwrap_or("a panic");
        Err(Failure::runtime(format!("this is a bug in arcwise: {text}")))
    })
}

#[derive(Default)]
struct Signals {
    cancel: Arc<AtomicBool>,
    raised: OnceLock<PyErr>,
}

impl Signals {
    fn poll(&self) {
        if let Some(Err(error)) = Python::try_attach(|py| py.check_signals()) {
            self.raised.get_or_init(|| error);
            self.cancel.store(true, Relaxed);
        }
    }
}

/// A solver that sees one thread hands no work to a pool. That matters after a `fork`, which leaves
/// the child a pool without its threads.
pub(crate) fn keep_off_the_global_pool() {
    // It fails only where no thread can start, and rayon then uses the caller's.
    let _ = ThreadPoolBuilder::new().num_threads(1).build_global();
}

/// A pool, with the process and the number of threads that it was made for.
struct OwnPool(u32, usize, ThreadPool);

thread_local! {
    /// One for each calling thread, so that no solve waits for another thread's.
    static POOL: RefCell<Option<OwnPool>> = const { RefCell::new(None) };
}

fn on_pool(threads: usize, signals: &Signals, solve: &mut (dyn FnMut() + Send)) -> Fallible {
    let process = std::process::id();
    let mut kept = POOL.take();
    // Dropping a pool that was inherited through `fork` would wake threads that are not there.
    std::mem::forget(kept.take_if(|pool| pool.0 != process));
    let pool = match kept.filter(|pool| pool.1 == threads) {
        Some(OwnPool(.., pool)) => pool,
        None => ThreadPoolBuilder::new().num_threads(threads).build().map_err(Failure::runtime)?,
    };
    pool.in_place_scope(|scope| {
        let (running, ended) = mpsc::channel::<()>();
        scope.spawn(move |_| {
            solve();
            drop(running);
        });
        while ended.recv_timeout(SIGNAL_INTERVAL) == Err(RecvTimeoutError::Timeout) {
            signals.poll();
        }
    });
    POOL.set(Some(OwnPool(process, threads, pool)));
    Ok(())
}

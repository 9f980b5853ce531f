//! Ends a run on Ctrl-C, on SIGTERM or at its time limit, and shows the progress line.
//!
//! The work stays on the main thread and a second thread exits the process, so a stop takes effect
//! at once wherever the work is: in a parser, a checker, or a read from a pipe that never ends.

use std::io::{IsTerminal, Write};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use arcwise_graph_core::Limits;
use indicatif::ProgressBar;
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::failure::Exit;
use crate::text::printable;

const TICK: Duration = Duration::from_millis(50);
const QUIET_TIME: Duration = Duration::from_secs(1);

/// What a run is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    Reading,
    Solving,
    Verifying,
    Writing,
    /// The result is going to the terminal or a pipe, where a stop could only garble it.
    Printing,
}

impl Stage {
    fn name(self) -> &'static str {
        match self {
            Self::Reading => "reading",
            Self::Solving => "solving",
            Self::Verifying => "verifying",
            Self::Writing => "writing",
            Self::Printing => "printing",
        }
    }
}

/// Why and when a run was stopped.
pub(crate) struct Stop {
    pub(crate) reason: &'static str,
    pub(crate) stage: &'static str,
    pub(crate) seconds: f64,
}

struct Run {
    started: Instant,
    time_limit: Option<Duration>,
    /// The number of the signal that has come, or 0.
    signal: Arc<AtomicUsize>,
    last_words: Box<dyn Fn(Stop) + Send>,
}

struct State {
    run: Option<Run>,
    stage: Stage,
    phase: Option<&'static str>,
    /// The temporary files that a stop would leave behind.
    unfinished: Vec<PathBuf>,
    line: Option<ProgressBar>,
}

static STATE: Mutex<State> = Mutex::new(State {
    run: None,
    stage: Stage::Reading,
    phase: None,
    unfinished: Vec::new(),
    line: None,
});

fn state() -> MutexGuard<'static, State> {
    STATE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Starts the clock. `last_words` is called if the run is stopped before it prints its answer.
pub(crate) fn start(time_limit: Option<Duration>, last_words: Box<dyn Fn(Stop) + Send>) {
    let signal = Arc::new(AtomicUsize::new(0));
    state().run =
        Some(Run { started: Instant::now(), time_limit, signal: signal.clone(), last_words });
    let shows_progress = std::io::stderr().is_terminal();
    let watcher = std::thread::Builder::new().spawn(move || {
        loop {
            std::thread::sleep(TICK);
            let mut state = state();
            state.stop_if_due();
            if shows_progress {
                state.show_progress();
            }
        }
    });
    // Without a handler a signal still ends the process, only with no cleaning up.
    for number in [SIGINT, SIGTERM].into_iter().filter(|_| watcher.is_ok()) {
        signal_hook::flag::register_usize(number, signal.clone(), number as usize).ok();
    }
}

/// Moves on to `stage`, unless the time is up.
pub(crate) fn enter(stage: Stage) {
    let mut state = state();
    state.stop_if_due();
    (state.stage, state.phase) = (stage, None);
    if stage == Stage::Printing {
        state.clear_progress();
    }
}

/// Clears the way for an error message.
pub(crate) fn finish() {
    let mut state = state();
    state.stage = Stage::Printing;
    state.clear_progress();
}

/// Tells the user of a choice that was made for them.
pub(crate) fn warn(note: &str) {
    state().clear_progress();
    writeln!(std::io::stderr(), "warning: {}", printable(note)).ok();
}

/// Limits through which a solver names its phase on the progress line.
pub(crate) fn limits() -> Limits {
    if !std::io::stderr().is_terminal() {
        return Limits::default();
    }
    Limits::default().with_progress(|progress| state().phase = Some(progress.phase()))
}

/// Runs `change` with stops held off. It lists the temporary files that a stop must remove.
pub(crate) fn with_unfinished_files<T>(change: impl FnOnce(&mut Vec<PathBuf>) -> T) -> T {
    let mut state = state();
    state.stop_if_due();
    change(&mut state.unfinished)
}

impl State {
    fn show_progress(&mut self) {
        let elapsed = self.run.as_ref().map(|run| run.started.elapsed()).unwrap_or_default();
        if elapsed >= QUIET_TIME && self.stage != Stage::Printing {
            let phase = self.phase.map(|phase| format!(": {phase}")).unwrap_or_default();
            let text = format!("{}{phase}, {} s", self.stage.name(), elapsed.as_secs());
            self.line.get_or_insert_with(ProgressBar::new_spinner).set_message(text);
            self.line.iter().for_each(ProgressBar::tick);
        }
    }

    fn clear_progress(&mut self) {
        if let Some(line) = self.line.take() {
            line.finish_and_clear();
        }
    }

    /// Exits with the lock held, so that the main thread can neither print nor replace a file.
    fn stop_if_due(&mut self) {
        let Some(run) = &self.run else { return };
        let (signal, elapsed) = (run.signal.load(Ordering::Relaxed), run.started.elapsed());
        let is_printing = self.stage == Stage::Printing;
        if signal == 0 && (is_printing || run.time_limit.is_none_or(|limit| elapsed < limit)) {
            return;
        }
        self.line.iter().for_each(ProgressBar::finish_and_clear);
        self.unfinished.iter().for_each(|path| drop(std::fs::remove_file(path)));
        if signal == SIGTERM as usize {
            // Whoever sent it expects to see that it ended the process.
            signal_hook::low_level::emulate_default_handler(SIGTERM).ok();
        }
        if !is_printing {
            let reason = if signal == 0 { "time-limit" } else { "interrupted" };
            (run.last_words)(Stop {
                reason,
                stage: self.stage.name(),
                seconds: elapsed.as_secs_f64(),
            });
        }
        std::process::exit(Exit::Stopped as i32)
    }
}

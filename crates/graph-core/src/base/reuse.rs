//! Memory that outlasts a solve, since allocating costs a small problem more than solving it.

use std::cell::Cell;
use std::thread::LocalKey;

/// A thread's memory for one-call solves.
pub type Spare<M> = Cell<Option<Box<M>>>;

/// The most nodes and arcs, or cells, of a problem whose memory a thread keeps.
const MOST_KEPT: usize = 1 << 12;

/// Runs `solve` in the thread's `spare` memory if the problem's `size` is small, and otherwise in
/// memory of its own. No answer may depend on what an earlier solve left there.
#[inline]
pub fn with_spare<M: Default, T>(
    spare: &'static LocalKey<Spare<M>>,
    size: usize,
    solve: impl FnOnce(&mut M) -> T,
) -> T {
    // Taking it out lets a callback start a solve of its own.
    let kept = if size <= MOST_KEPT { spare.try_with(Cell::take).ok().flatten() } else { None };
    let mut memory = kept.unwrap_or_default();
    let result = solve(&mut memory);
    if size <= MOST_KEPT {
        _ = spare.try_with(|spare| spare.set(Some(memory)));
    }
    result
}

/// Replaces `outcome` by that of `solve`, which writes over the old answer, or over a `blank` one.
#[inline]
pub fn overwrite<S, T, E>(
    outcome: &mut Result<T, E>,
    solver: &mut S,
    blank: impl FnOnce(&S) -> T,
    solve: impl FnOnce(&mut S, &mut T) -> Result<(), E>,
) {
    if outcome.is_err() {
        *outcome = Ok(blank(solver));
    }
    if let Ok(answer) = outcome
        && let Err(error) = solve(solver, answer)
    {
        *outcome = Err(error);
    }
}

//! A problem inside its solver, shared by a Python object and the answers that check against it.

use std::sync::{Arc, RwLock, RwLockReadGuard, RwLockWriteGuard, TryLockError, TryLockResult};

use crate::failure::{Failure, Fallible};

/// A plain problem is only ever read, by any number of threads, and each solve starts afresh. A
/// kept solver is solved and edited in place.
pub(crate) struct Held<S> {
    solver: Arc<RwLock<S>>,
    pub(crate) is_kept: bool,
}

impl<S> Held<S> {
    pub(crate) fn plain(solver: S) -> Self {
        Self { solver: Arc::new(RwLock::new(solver)), is_kept: false }
    }

    pub(crate) fn kept(solver: S) -> Self {
        Self { is_kept: true, ..Self::plain(solver) }
    }

    pub(crate) fn read(&self) -> Fallible<RwLockReadGuard<'_, S>> {
        at_once(self.solver.try_read())
    }

    pub(crate) fn write(&self) -> Fallible<RwLockWriteGuard<'_, S>> {
        at_once(self.solver.try_write())
    }
}

impl<S> Clone for Held<S> {
    fn clone(&self) -> Self {
        Self { solver: Arc::clone(&self.solver), is_kept: self.is_kept }
    }
}

/// Waiting could deadlock, since a solve takes the GIL to look for signals.
fn at_once<G>(lock: TryLockResult<G>) -> Fallible<G> {
    lock.map_err(|error| match error {
        TryLockError::WouldBlock => Failure::runtime("the solver is in use by another thread"),
        TryLockError::Poisoned(_) => Failure::runtime("the solver was broken by an earlier bug"),
    })
}

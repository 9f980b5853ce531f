//! Hands out jobs in order to the threads of the current rayon pool, or to the caller's alone.

use std::sync::{Mutex, PoisonError};

use super::Found;

/// Less work than this, in arcs or cells, is not worth waking a thread for.
const WORK_PER_THREAD: u64 = 1 << 16;

/// A state for each thread that `jobs` jobs with `work_each` can keep busy: at least one.
pub(crate) fn workers<S>(jobs: usize, work_each: usize, new: impl FnMut() -> S) -> Vec<S> {
    let worthwhile = ((jobs as u64 * work_each as u64) / WORK_PER_THREAD).min(jobs as u64);
    let count = if worthwhile > 1 { threads().min(worthwhile as usize) } else { 1 };
    std::iter::repeat_with(new).take(count).collect()
}

fn threads() -> usize {
    #[cfg(feature = "rayon")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "rayon"))]
    1
}

/// Does every job on whichever worker is free. After a failure no more are begun.
pub(crate) fn for_each<S: Send, J>(
    workers: &mut [S],
    jobs: impl Iterator<Item = J> + Send,
    work: impl Fn(&mut S, J) -> Found<()> + Sync,
) -> Found<()> {
    let count = workers.len();
    let shared = Mutex::new((workers.iter_mut(), Some(jobs)));
    let lock = || shared.lock().unwrap_or_else(PoisonError::into_inner);
    let next_job = || lock().1.as_mut()?.next();
    on_threads(count, &|| {
        let Some(worker) = lock().0.next() else { return Ok(()) };
        while let Some(job) = next_job() {
            work(worker, job).inspect_err(|_| lock().1 = None)?;
        }
        Ok(())
    })
}

/// Not generic, so that rayon's code is compiled once.
fn on_threads(count: usize, work: &(dyn Fn() -> Found<()> + Sync)) -> Found<()> {
    #[cfg(feature = "rayon")]
    if count > 1 {
        let halves = || on_threads(count / 2, work);
        let (first, second) = rayon::join(halves, || on_threads(count - count / 2, work));
        return first.and(second);
    }
    (0..count).try_for_each(|_| work())
}

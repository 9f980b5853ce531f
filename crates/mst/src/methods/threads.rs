//! Runs a pass on the current rayon pool, where there is one and the pass is long enough.

use arcwise_graph_core::machinery::Watch;

use crate::Stopped;

/// Below this many edges, waking other threads costs more than they save.
const LEAST_SHARED_WORK: usize = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Threads {
    One,
    Several,
}

impl Threads {
    pub(crate) fn for_work(edges: usize) -> Self {
        if edges < LEAST_SHARED_WORK {
            return Self::One;
        }
        #[cfg(feature = "rayon")]
        let count = rayon::current_num_threads();
        #[cfg(not(feature = "rayon"))]
        let count = 1;
        if count > 1 { Self::Several } else { Self::One }
    }
}

/// Runs `task`, which returns the work that it did, on every item.
pub(crate) fn for_each<T: Send>(
    mut items: impl Iterator<Item = T>,
    threads: Threads,
    watch: &mut Watch,
    task: impl Fn(T) -> usize + Sync,
) -> Result<(), Stopped> {
    match threads {
        #[cfg(feature = "rayon")]
        Threads::Several => {
            use rayon::prelude::*;
            let items = items.collect::<Vec<_>>().into_par_iter();
            items.try_for_each_with(watch.clone(), |watch, item| watch.tick(task(item)))?;
            watch.check()
        }
        _ => items.try_for_each(|item| watch.tick(task(item))),
    }
}

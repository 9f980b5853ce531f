//! Many independent problems in one call.

/// Solves each problem, on the current thread pool if there is one, and gives the answers in order.
/// Problems that one thread takes in a row share a `Memory`, on which no answer may depend.
pub(super) fn solve_each<Memory: Default, P: Sync, T: Send>(
    problems: &[P],
    solve: &(dyn Fn(&mut Memory, &P) -> T + Sync),
) -> Vec<T> {
    #[cfg(feature = "rayon")]
    {
        use rayon::prelude::*;
        problems.par_iter().map_init(Memory::default, solve).collect()
    }
    #[cfg(not(feature = "rayon"))]
    {
        let memory = &mut Memory::default();
        problems.iter().map(|problem| solve(memory, problem)).collect()
    }
}

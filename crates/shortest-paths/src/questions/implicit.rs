//! Search without a graph: over any hashable state, with a function that gives its successors.
//!
//! A search costs what it looks at, so there may be endlessly many states. Totals are exact and
//! cannot wrap, whatever the weight's type. No weight may be negative, and an infinite one closes
//! its step. `check_search` in `arcwise-verify` confirms an outcome.
//!
//! ```
//! use arcwise_shortest_paths::implicit::a_star;
//!
//! // A walk around a wall on an endless grid.
//! let is_free = |&(x, y): &(i32, i32)| x != 2 || y.abs() > 3;
//! let steps = |&(x, y): &(i32, i32)| {
//!     [(x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)].into_iter().filter(is_free).map(|to| (to, 1))
//! };
//! let left = |&(x, y): &(i32, i32)| x.abs_diff(4) + y.abs_diff(0);
//! let walk = a_star(&(0, 0), steps, left, |&at| at == (4, 0))?;
//! assert_eq!((walk.length(), walk.states().len()), (12, 13));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Errors
//! `Infeasible` if no goal can be reached. `Invalid` for a negative weight or a NaN, or if the
//! states pass [`Options::with_memory_limit`], which does not count what a state holds on the heap.
//! A search whose integers pass 2⁶¹ starts again in wider ones, so the functions must give the same
//! each time.

use std::hash::Hash;

use arcwise_graph_core::Number;
use arcwise_graph_core::machinery::Watch;
pub use arcwise_graph_core::paths::{Explored, SearchOutcome, StatePath};

use crate::methods::best_first::{self, Space, search};
use crate::options::Options;

/// A path with the fewest steps from `start` to a goal.
pub fn breadth_first<S: Clone + Eq + Hash, T: IntoIterator<Item = S>>(
    start: &S,
    successors: impl FnMut(&S) -> T,
    is_goal: impl FnMut(&S) -> bool,
) -> SearchOutcome<S, u32> {
    best_first::breadth_first(start, successors, is_goal, Options::default().memory_limit)
}

/// A shortest path from `start` to a goal. `successors` gives each next state with its weight.
pub fn dijkstra<S: Clone + Eq + Hash, W: Number, T: IntoIterator<Item = (S, W)>>(
    start: &S,
    successors: impl FnMut(&S) -> T,
    is_goal: impl FnMut(&S) -> bool,
) -> SearchOutcome<S, W> {
    a_star(start, successors, |_| W::default(), is_goal)
}

/// [`dijkstra`] guided by an `estimate` of each state's distance to the nearest goal, which must
/// never be too high. A negative one counts as 0, and an infinite one marks a dead end.
pub fn a_star<S: Clone + Eq + Hash, W: Number, T: IntoIterator<Item = (S, W)>>(
    start: &S,
    successors: impl FnMut(&S) -> T,
    estimate: impl FnMut(&S) -> W,
    is_goal: impl FnMut(&S) -> bool,
) -> SearchOutcome<S, W> {
    a_star_with(start, successors, estimate, is_goal, &Options::default())
}

/// [`a_star`] with the limits of `options`. With estimates of 0 it is [`dijkstra`], and with weights
/// of 1 as well, [`breadth_first`].
pub fn a_star_with<S: Clone + Eq + Hash, W: Number, T: IntoIterator<Item = (S, W)>>(
    start: &S,
    successors: impl FnMut(&S) -> T,
    estimate: impl FnMut(&S) -> W,
    is_goal: impl FnMut(&S) -> bool,
    options: &Options,
) -> SearchOutcome<S, W> {
    let mut watch = Watch::start(&options.limits, "searching")?;
    search(start, Space { successors, estimate, is_goal }, options.memory_limit, &mut watch)
}

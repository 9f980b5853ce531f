//! A graph whose lists are made once, for the solvers of many threads.

use std::fmt;
use std::ops::Deref;

use arcwise_graph_core::{Dense, Ids, Number, WeightedGraph};

use super::Solver;
use crate::choice;
use crate::options::Options;

/// A graph with the lists that searches read, for many threads to share. Each thread's
/// [`solver`](Self::solver) then needs memory only for the labels of its nodes.
///
/// ```
/// use arcwise_shortest_paths::{PreparedGraph, RouteQuery, WeightedGraph};
///
/// let line = WeightedGraph::undirected(100, (1..100).map(|node| (node - 1, node, 10_u32)))?;
/// let shared = &PreparedGraph::new(&line);
/// std::thread::scope(|scope| {
///     for target in [20, 50] {
///         scope.spawn(move || {
///             let route = shared.solver().route(&RouteQuery::new(0, target));
///             assert_eq!(route.map(|route| route.length()), Ok(10 * target as i128));
///         });
///     }
/// });
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Made [`from`](Self::from) a graph, it owns that, and can be kept in an `Arc`.
pub struct PreparedGraph<'g, W, I = Dense>(Solver<'g, W, I>);

impl<'g, W: Number, I: Ids> PreparedGraph<'g, W, I> {
    /// Prepares a borrowed graph, in linear time.
    pub fn new(graph: &'g WeightedGraph<W, I>) -> Self {
        Self::of(Solver::new(graph))
    }

    fn of(mut solver: Solver<'g, W, I>) -> Self {
        let outcome = solver.run(&Options::default(), &mut choice::prepare);
        debug_assert!(outcome.is_ok(), "only a limit can stop the preparation");
        Self(solver)
    }

    /// The graph.
    pub fn problem(&self) -> &WeightedGraph<W, I> {
        self.0.problem()
    }

    /// A solver that reads these lists. Its edits go to a copy of its own.
    pub fn solver(&self) -> Solver<'_, W, I> {
        let preparation = self.0.preparation.as_deref().map(Held::Borrowed);
        Solver::holding(Held::Borrowed(self.problem()), preparation)
    }
}

impl<W: Number, I: Ids> From<WeightedGraph<W, I>> for PreparedGraph<'_, W, I> {
    fn from(graph: WeightedGraph<W, I>) -> Self {
        Self::of(graph.into())
    }
}

impl<W, I> fmt::Debug for PreparedGraph<'_, W, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PreparedGraph").finish_non_exhaustive()
    }
}

/// Like `Cow`, which would put a bound on the solver's types and make them invariant.
pub(super) enum Held<'g, T> {
    Borrowed(&'g T),
    Owned(Box<T>),
}

impl<T> Deref for Held<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        match self {
            Self::Borrowed(value) => value,
            Self::Owned(value) => value,
        }
    }
}

impl<T: Clone> Held<'_, T> {
    pub(super) fn to_mut(&mut self) -> &mut T {
        match self {
            Self::Owned(value) => value,
            Self::Borrowed(value) => {
                *self = Self::Owned(Box::new(T::clone(value)));
                self.to_mut()
            }
        }
    }
}

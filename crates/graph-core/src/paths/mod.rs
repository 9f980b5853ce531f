//! Shortest-path queries, answers and witnesses for a [`WeightedGraph`](crate::WeightedGraph).
//!
//! The constructors of answers are public so that any solver's answer can be handed to a checker.
//! They only make sure that the answer has the graph's shape; they prove nothing.

mod hierarchy;
mod hop_limited;
mod implicit;
mod mean_cycle;
mod pairs;
mod path;
mod query;
mod ranked;
mod route;
mod schedule;
mod table;
mod tree;
mod widest;

pub use hierarchy::{Hierarchy, Origin, UpwardGraph};
pub use hop_limited::HopLimitedPaths;
pub use implicit::{Explored, SearchOutcome, StatePath};
pub use mean_cycle::{MeanCycle, MeanCycleError, MeanCycleOutcome, TopologicalOrder};
pub use pairs::{PairDistances, PairsQuery};
pub use path::{NegativeCycle, Path};
pub use query::{RouteQuery, TableQuery, TreeQuery};
pub use ranked::{RankedOutcome, RankedPaths, RankedQuery};
pub use route::{ReachableSet, Route};
pub use schedule::{Schedule, Timing};
pub use table::{DistanceTable, TableSummary};
pub use tree::PathTree;
pub use widest::{WidestOutcome, WidestPath};

use crate::base::{Exact, Values};
use crate::{Dense, Ids, SolveError, Wide};

/// Why a shortest-path query has no answer.
pub type PathError<W, I = Dense> =
    SolveError<ReachableSet<I>, NegativeCycle<W, I>, <I as Ids>::Node, <I as Ids>::Arc>;

/// What a [`TreeQuery`] gives. It is never infeasible.
pub type TreeOutcome<W, I = Dense> = Result<PathTree<W, I>, PathError<W, I>>;

/// What a [`RouteQuery`] gives.
pub type RouteOutcome<W, I = Dense> = Result<Route<W, I>, PathError<W, I>>;

/// What a [`TableQuery`] or a search of all pairs gives. It is never infeasible.
pub type TableOutcome<W, I = Dense> = Result<DistanceTable<W, I>, PathError<W, I>>;

/// What a [`PairsQuery`] gives. It is never infeasible.
pub type PairsOutcome<W, I = Dense> = Result<PairDistances<W, I>, PathError<W, I>>;

/// An entry of a list.
type Term<'a> = (&'a Values, usize);

/// The sum of `plus` less the sum of `minus`, rounded once; `None` past the range of `W`.
fn difference<W: Wide>(plus: &[Term<'_>], minus: &[Term<'_>]) -> Option<W> {
    let sum = |terms: &[Term<'_>]| terms.iter().map(|&(values, at)| Exact::at(values, at)).sum();
    let (plus, minus): (Exact, Exact) = (sum(plus), sum(minus));
    (plus - &minus).scalar(W::KIND).ok().map(W::from_scalar)
}

//! The distances of a list of pairs.

use arcwise_graph_core::machinery::ids_of;
use arcwise_graph_core::paths::{PairDistances, PairsOutcome, PairsQuery, Path, PathError};
use arcwise_graph_core::{Ids, Number, WeightedGraph};

use crate::choice::{Pairs, RawPairs};
use crate::options::Options;
use crate::solver::Solver;

/// The distance from the first node of each pair to the second. If the pairs are many and the
/// graph has a hierarchy, as roads do, that is prepared first; see [`Router`](crate::Router).
///
/// # Errors
/// `Unbounded` if a negative cycle lies between the two nodes of some pair.
///
/// ```
/// use arcwise_shortest_paths::{WeightedGraph, pair_distances};
///
/// let graph = WeightedGraph::directed(3, [(0, 1, 4_u32), (1, 2, 1)])?;
/// let answer = pair_distances(&graph, [(0, 2), (2, 0), (1, 1)])?;
/// assert!(answer.distances().eq([Some(5), None, Some(0)]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn pair_distances<W: Number, I: Ids, N: Into<I::Node>>(
    graph: &WeightedGraph<W, I>,
    pairs: impl IntoIterator<Item = (N, N)>,
) -> PairsOutcome<W, I> {
    Solver::new(graph).pair_distances_with(&PairsQuery::new(pairs), &Options::default())
}

impl<W: Number, I: Ids> Solver<'_, W, I> {
    /// [`pair_distances`] with paths, by a chosen method, or with limits.
    pub fn pair_distances_with(
        &mut self,
        query: &PairsQuery<I>,
        options: &Options,
    ) -> PairsOutcome<W, I> {
        let pairs = self.pairs(query)?;
        let found = self.run(options, &mut |context| pairs.solve(context))?;
        self.pairs_of(found)
    }

    pub(super) fn pairs(&self, query: &PairsQuery<I>) -> Result<Pairs, PathError<W, I>> {
        let ends = query.pairs().iter().flat_map(|&(source, target)| [source, target]);
        Ok(Pairs::new(&self.positions(ends)?, query.keeps_paths()))
    }

    pub(super) fn pairs_of(&self, found: RawPairs) -> PairsOutcome<W, I> {
        let (RawPairs { reached, distances, paths }, ids) =
            (found, ids_of(self.problem().topology()));
        let path = |(pair, (nodes, arcs)): (usize, _)| {
            reached[pair].then(|| Path::from_lists(distances.wide(pair), nodes, arcs, ids))
        };
        let paths = paths.into_iter().enumerate().map(path).collect();
        Ok(PairDistances::new(reached, distances.into_column(), paths)?)
    }
}

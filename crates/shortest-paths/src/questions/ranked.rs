//! The k shortest paths without loops, and all paths that tie for the shortest.

use std::fmt;
use std::iter::FusedIterator;
use std::marker::PhantomData;

use arcwise_graph_core::machinery::{
    Addend, Erase, Exact, FixedPoint, Values, Watch, bits_for, ids_of, in_narrowest, require_node,
};
use arcwise_graph_core::paths::{Path, PathError, RankedOutcome, RankedPaths, RankedQuery};
use arcwise_graph_core::{
    ArcId, Cause, Dense, Ids, InputError, NodeId, Number, Place, Stopped, WeightedGraph,
};

use super::{require_auto, zones_of};
use crate::choice::{self, Context, require_memory};
use crate::methods::digraph::Digraph;
use crate::methods::yen::Yen;
use crate::methods::{Failure, Found, RawRoute};
use crate::options::Options;
use crate::solver::Solver;

/// The `count` shortest paths from `source` to `target` that pass no node twice, or all if there
/// are fewer.
///
/// # Errors
/// `Infeasible` if there is no path. `Unbounded` if a negative cycle lies between the two, as for a
/// route: even the first path is then NP-hard to find. `Invalid` past the memory limit.
///
/// ```
/// use arcwise_shortest_paths::{WeightedGraph, k_shortest_paths};
///
/// let roads = WeightedGraph::undirected(3, [(0, 2, 9_u32), (0, 1, 2), (1, 2, 3)])?;
/// let best = k_shortest_paths(&roads, 0, 2, 10)?;
/// assert!(best.paths().iter().map(|path| path.length()).eq([5, 9]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn k_shortest_paths<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    source: impl Into<I::Node>,
    target: impl Into<I::Node>,
    count: usize,
) -> RankedOutcome<W, I> {
    let query = RankedQuery::new(source, target).with_count(count);
    Solver::new(graph).ranked_paths_with(&query, &Options::default())
}

/// Every path without loops that is exactly as short as the shortest. There can be exponentially
/// many; a [`RankedQuery`] can set a count too.
///
/// # Errors
/// As for [`k_shortest_paths`].
///
/// ```
/// use arcwise_shortest_paths::{WeightedGraph, tied_shortest_paths};
///
/// let roads = WeightedGraph::directed(3, [(0, 2, 5_u32), (0, 1, 2), (1, 2, 3), (0, 2, 6)])?;
/// assert_eq!(tied_shortest_paths(&roads, 0, 2)?.paths().len(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn tied_shortest_paths<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    source: impl Into<I::Node>,
    target: impl Into<I::Node>,
) -> RankedOutcome<W, I> {
    let query = RankedQuery::new(source, target).ties_only();
    Solver::new(graph).ranked_paths_with(&query, &Options::default())
}

/// The paths without loops from `source` to `target`, shortest first, each found when it is asked for.
///
/// # Errors
/// As for [`k_shortest_paths`].
///
/// ```
/// use arcwise_shortest_paths::{WeightedGraph, loopless_paths};
///
/// let roads = WeightedGraph::undirected(3, [(0, 2, 9_u32), (0, 1, 2), (1, 2, 3)])?;
/// for path in loopless_paths(&roads, 0, 2)? {
///     let path = path?;
///     if path.nodes().all(|node| node.index() != 1) {
///         assert_eq!(path.length(), 9);
///         break;
///     }
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn loopless_paths<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    source: impl Into<I::Node>,
    target: impl Into<I::Node>,
) -> Result<LooplessPaths<W, I>, PathError<W, I>> {
    Solver::new(graph).loopless_paths_with(&RankedQuery::new(source, target), &Options::default())
}

/// The iterator of [`loopless_paths`]. It has its own copy of the arcs, and borrows nothing.
///
/// A time limit holds for each path anew. An item is an error only if a limit ends the search or a
/// length overflows, and is then the last.
pub struct LooplessPaths<W, I = Dense> {
    ranking: Box<dyn Ranking>,
    left: usize,
    options: Options,
    ids: I,
    weight: PhantomData<W>,
}

impl<W, I> fmt::Debug for LooplessPaths<W, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LooplessPaths").finish_non_exhaustive()
    }
}

impl<W: Number, I: Ids> Iterator for LooplessPaths<W, I> {
    type Item = Result<Path<W, I>, PathError<W, I>>;

    fn next(&mut self) -> Option<Self::Item> {
        self.left = self.left.checked_sub(1)?;
        let mut step = || -> Result<_, PathError<W, I>> {
            let watch = &mut Watch::start(&self.options.limits, "yen")?;
            require_room(self.ranking.bytes(), self.options.memory_limit).map_err(unplaced)?;
            Ok(self.ranking.next(watch)?.map(|path| path.typed(&self.ids)).transpose()?)
        };
        let item = step().transpose();
        if !matches!(item, Some(Ok(_))) {
            self.left = 0;
        }
        item
    }
}

impl<W: Number, I: Ids> FusedIterator for LooplessPaths<W, I> {}

impl<W: Number, I: Ids> Solver<'_, W, I> {
    /// The paths of a query with their proof: see [`k_shortest_paths`] and [`tied_shortest_paths`].
    /// The options may name no method.
    pub fn ranked_paths_with(
        &mut self,
        query: &RankedQuery<I>,
        options: &Options,
    ) -> RankedOutcome<W, I> {
        let asked = self.asked(query, options)?;
        let (paths, potentials) = self.run(options, &mut |context| collect(context, &asked))?;
        let total = paths.iter().map(|path| path.length.clone()).sum();
        let ids = ids_of(self.problem().topology());
        let paths = paths.into_iter().map(|path| path.typed(ids)).collect::<Result<_, _>>()?;
        Ok(RankedPaths::from_parts(&total, paths, potentials.into_column())?)
    }

    /// The same paths one at a time: see [`loopless_paths`].
    pub fn loopless_paths_with(
        &mut self,
        query: &RankedQuery<I>,
        options: &Options,
    ) -> Result<LooplessPaths<W, I>, PathError<W, I>> {
        let asked = self.asked(query, options)?;
        Ok(LooplessPaths {
            ranking: self.run(options, &mut |context| start(context, &asked))?,
            left: asked.count,
            options: options.clone(),
            ids: ids_of(self.problem().topology()).clone(),
            weight: PhantomData,
        })
    }

    fn asked(&self, query: &RankedQuery<I>, options: &Options) -> Result<Asked, PathError<W, I>> {
        require_auto(options, "the k shortest paths")?;
        let graph = self.problem();
        let position = |node| require_node(graph.topology(), node).map(|at| at.index() as u32);
        Ok(Asked {
            ends: [position(query.source())?, position(query.target())?],
            count: query.count().unwrap_or(usize::MAX),
            is_ties_only: query.is_ties_only(),
            zones: zones_of(graph),
        })
    }
}

/// A query by position.
struct Asked {
    ends: [u32; 2],
    count: usize,
    is_ties_only: bool,
    zones: Vec<u32>,
}

struct UntypedPath {
    length: Exact,
    nodes: Vec<NodeId>,
    arcs: Vec<ArcId>,
}

impl UntypedPath {
    fn typed<W: Number, I: Ids>(self, ids: &I) -> Result<Path<W, I>, InputError<I::Node, I::Arc>> {
        let length = self.length.scalar(W::Wide::KIND);
        let length = length.map_err(|past| past.about("the length of a path"))?;
        Ok(Path::from_lists(Erase::from_scalar(length), self.nodes, self.arcs, ids))
    }
}

/// Yen's method in whichever numbers it needs.
trait Ranking: Send + Sync {
    fn next(&mut self, watch: &mut Watch) -> Result<Option<UntypedPath>, Stopped>;
    fn bytes(&self) -> u64;
    fn into_distances(self: Box<Self>) -> Found<Values>;
}

/// With the format of its numbers, and the source.
impl<L: Addend> Ranking for (Yen<L>, FixedPoint, NodeId) {
    fn next(&mut self, watch: &mut Watch) -> Result<Option<UntypedPath>, Stopped> {
        let Some((length, steps)) = self.0.next(watch)? else { return Ok(None) };
        let mut lists = (Vec::with_capacity(steps.len() + 1), Vec::with_capacity(steps.len()));
        lists.0.push(self.2);
        lists.extend(steps.map(|step| (NodeId::from(step.head), ArcId::from(step.arc))));
        Ok(Some(UntypedPath { length: length.exact(self.1), nodes: lists.0, arcs: lists.1 }))
    }

    fn bytes(&self) -> u64 {
        self.0.bytes()
    }

    fn into_distances(self: Box<Self>) -> Found<Values> {
        L::values(self.0.distances, self.1).map_err(|x| Failure::Invalid(x.about("a distance")))
    }
}

fn start(context: &mut Context, asked: &Asked) -> Found<Box<dyn Ranking>> {
    let [source, target] = asked.ends;
    // A route's potentials remove negative weights, and its search finds a negative cycle.
    let route = context.graph.has_negative_arc().then(|| choice::route(context, &[source], target));
    let (route, format) = (route.transpose()?, context.graph.parts.format());
    context.run.watch.enter("yen");
    // A label is a path's length and two distances.
    let bits = format.bits() + bits_for(context.graph.ends.node_count) + 3;
    in_narrowest!(bits, start_in(context, asked, route, format))
}

fn start_in<L: Addend>(
    context: &mut Context,
    asked: &Asked,
    route: Option<RawRoute>,
    format: FixedPoint,
) -> Found<Box<dyn Ranking>> {
    let (ends, watch, source) = (context.graph.ends, &mut context.run.watch, asked.ends[0]);
    let graph =
        Digraph::new((ends, context.graph.parts), &asked.zones, Some(source), format, watch)?;
    let potentials = route.map(|RawRoute { listed, potentials, .. }| {
        let at = |entry| L::of_exact(Exact::at(&potentials, entry), format);
        let mut all = vec![at(listed.len()); ends.node_count];
        listed.iter().enumerate().for_each(|(entry, node)| all[node.index()] = at(entry));
        all
    });
    match Yen::new(graph, asked.ends, potentials, asked.is_ties_only, watch)? {
        Ok(yen) => Ok(Box::new((yen, format, NodeId::from(source)))),
        Err(is_reached) => {
            Err(Failure::NoRoute((0..).zip(is_reached).filter(|x| x.1).map(|x| x.0).collect()))
        }
    }
}

fn collect(context: &mut Context, asked: &Asked) -> Found<(Vec<UntypedPath>, Values)> {
    let (mut ranking, mut paths, mut bytes) = (start(context, asked)?, Vec::new(), 0);
    let mut probed = 1 << 24;
    while paths.len() < asked.count
        && let Some(path) = ranking.next(&mut context.run.watch)?
    {
        bytes += (3 * size_of::<UntypedPath>() + 8 * path.nodes.len()) as u64;
        let held = bytes + ranking.bytes();
        require_room(held, context.run.memory_limit)?;
        if held > probed + probed / 4 {
            // Lists double as they grow, and the answer is made from a copy.
            probed = held;
            if std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(held as usize).is_err()
            {
                let detail = format!("{} paths so far leave too little memory", paths.len());
                return Err(InputError::new(Place::Problem, Cause::TooLarge, detail).into());
            }
        }
        paths.push(path);
    }
    Ok((paths, ranking.into_distances()?))
}

/// The second limit keeps the numbers of paths within 32 bits.
fn require_room(bytes: u64, limit: u64) -> Result<(), InputError> {
    require_memory(bytes, limit.min(1 << 37), "the paths so far")
}

fn unplaced<N, E>(error: InputError) -> InputError<N, E> {
    InputError::new(Place::Problem, error.cause(), error.detail())
}

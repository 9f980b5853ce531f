//! The reusable solver: it checks queries, and puts their answers into the caller's types.

mod one_call;
mod prepared;

use std::fmt;
use std::mem::replace;

use arcwise_graph_core::machinery::reuse::overwrite;
use arcwise_graph_core::machinery::{
    Erase, Parts, Values, Watch, error_in_ids, ids_of, require_arc, require_node,
};
use arcwise_graph_core::paths::{
    NegativeCycle, Path, PathError, PathTree, ReachableSet, Route, RouteOutcome, RouteQuery,
    TreeOutcome, TreeQuery,
};
use arcwise_graph_core::{
    ArcId, Dense, Ids, InputError, NodeId, Number, SolveError, Statistics, WeightedGraph,
};
pub use one_call::{
    a_star, shortest_paths, shortest_paths_with, shortest_route, shortest_route_with,
};
use prepared::Held;
pub use prepared::PreparedGraph;

use crate::choice::{self, Context, Graph, Kept, Preparation, Run};
use crate::methods::{Failure, Found, RawPath, RawRoute, RawTree, tiny};
use crate::options::{Algorithm, Options};

/// Answers many queries on one graph. It keeps its memory and clears only what a query touched, so
/// a search that ends early costs what it looks at, however large the graph.
///
/// ```
/// use arcwise_shortest_paths::{RouteQuery, Solver, TreeQuery, WeightedGraph};
///
/// let line = WeightedGraph::undirected(1000, (1..1000).map(|node| (node - 1, node, 10_u8)))?;
/// let mut solver = Solver::new(&line);
/// assert_eq!(solver.route(&RouteQuery::new(500, 503))?.length(), 30);
/// assert_eq!(solver.solve(&TreeQuery::from_sources([0, 99]).with_radius(20))?.reached_count(), 8);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// A solver borrows its graph, or owns it if it was made [`from`](Self::from) one. The first edit
/// of a borrowed graph copies it, and leaves the original as it was.
pub struct Solver<'g, W, I = Dense> {
    graph: Held<'g, WeightedGraph<W, I>>,
    /// `None` before the first query, and after an edit that it could not follow.
    preparation: Option<Held<'g, Preparation>>,
    kept: Kept,
    statistics: Option<Statistics<Algorithm>>,
}

impl<W, I> fmt::Debug for Solver<'_, W, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solver").field("statistics", &self.statistics).finish_non_exhaustive()
    }
}

impl<W: Number, I: Ids> From<WeightedGraph<W, I>> for Solver<'_, W, I> {
    fn from(graph: WeightedGraph<W, I>) -> Self {
        Self::holding(Held::Owned(Box::new(graph)), None)
    }
}

impl<W: Number> Solver<'_, W> {
    /// See [`WeightedGraph::add_arc`]. The next query prepares the graph again, in linear time.
    pub fn add_arc(
        &mut self,
        tail: impl Into<NodeId>,
        head: impl Into<NodeId>,
        weight: W,
    ) -> Result<ArcId, InputError> {
        self.problem_mut().add_arc(tail, head, weight)
    }
}

impl<'g, W: Number, I: Ids> Solver<'g, W, I> {
    /// A solver that borrows `graph`.
    pub fn new(graph: &'g WeightedGraph<W, I>) -> Self {
        Self::holding(Held::Borrowed(graph), None)
    }

    fn holding(
        graph: Held<'g, WeightedGraph<W, I>>,
        preparation: Option<Held<'g, Preparation>>,
    ) -> Self {
        Self { graph, preparation, kept: Kept::default(), statistics: None }
    }

    /// The graph, with all edits.
    pub fn problem(&self) -> &WeightedGraph<W, I> {
        &self.graph
    }

    /// The graph, for any edit. The next query prepares it again, in linear time.
    pub fn problem_mut(&mut self) -> &mut WeightedGraph<W, I> {
        (self.preparation, self.kept) = Default::default();
        self.graph.to_mut()
    }

    /// The graph with all edits, copied if it is borrowed.
    pub fn into_problem(self) -> WeightedGraph<W, I> {
        match self.graph {
            Held::Borrowed(graph) => graph.clone(),
            Held::Owned(graph) => *graph,
        }
    }

    /// See [`WeightedGraph::set_weight`]. It takes time proportional to the degrees of the arc's
    /// ends. If it opens or closes the arc, or the weight has digits far from those of the others,
    /// the next query prepares the graph again.
    ///
    /// ```
    /// use arcwise_shortest_paths::{RouteQuery, Solver, WeightedGraph};
    ///
    /// let roads = WeightedGraph::directed(3, [(0, 1, 2.5), (1, 2, 2.5), (0, 2, 9.0)])?;
    /// let (mut solver, trip) = (Solver::from(roads), RouteQuery::new(0, 2));
    /// assert_eq!(solver.route(&trip)?.length(), 5.0);
    /// solver.set_weight(1, f64::INFINITY)?;
    /// assert_eq!(solver.route(&trip)?.length(), 9.0);
    /// solver.add_arc(1, 2, 4.0)?;
    /// assert_eq!(solver.route(&trip)?.length(), 6.5);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn set_weight(
        &mut self,
        arc: impl Into<I::Arc>,
        weight: W,
    ) -> Result<(), InputError<I::Node, I::Arc>> {
        let (arc, graph) = (arc.into(), self.graph.to_mut());
        let at = require_arc(graph.topology(), arc)?.index();
        let closed_before = graph.parts().closed(at);
        graph.set_weight(arc, weight)?;
        let stays_open = [closed_before, graph.parts().closed(at)] == [[false; 2]; 2];
        if let Some(Held::Owned(preparation)) = &mut self.preparation
            && stays_open
            && preparation.set_weight(graph.topology().parts(), graph.parts(), at)
        {
            return Ok(());
        }
        self.problem_mut();
        Ok(())
    }

    /// Forgets all that earlier queries left, and frees their memory.
    pub fn reset(&mut self) {
        self.preparation.take_if(|preparation| matches!(preparation, Held::Owned(_)));
        (self.kept, self.statistics) = Default::default();
    }

    /// What the last query did, if it began a method. A* counts as Dijkstra's. Its rounds are how
    /// often it started again in wider numbers.
    pub fn statistics(&self) -> Option<Statistics<Algorithm>> {
        self.statistics
    }

    /// The method in the [`statistics`](Self::statistics).
    pub fn last_algorithm(&self) -> Option<Algorithm> {
        self.statistics.map(|statistics| statistics.algorithm())
    }

    /// See [`shortest_paths`](crate::shortest_paths).
    pub fn solve(&mut self, query: &TreeQuery<W, I>) -> TreeOutcome<W, I> {
        self.solve_with(query, &Options::default())
    }

    /// [`solve`](Self::solve) by a chosen method, or with limits.
    pub fn solve_with(&mut self, query: &TreeQuery<W, I>, options: &Options) -> TreeOutcome<W, I> {
        let mut tree = PathTree::blank(&self.graph);
        self.write_tree(query.sources(), query.radius(), options, &mut tree).map(|()| tree)
    }

    /// [`solve_with`](Self::solve_with), in the memory of the `outcome` that it replaces. See
    /// [small problems](crate#small-problems).
    pub fn solve_into(
        &mut self,
        query: &TreeQuery<W, I>,
        options: &Options,
        outcome: &mut TreeOutcome<W, I>,
    ) {
        overwrite(
            outcome,
            self,
            |solver| PathTree::blank(&solver.graph),
            |solver, tree| solver.write_tree(query.sources(), query.radius(), options, tree),
        );
    }

    #[inline]
    fn write_tree(
        &mut self,
        sources: &[I::Node],
        radius: Option<W::Wide>,
        options: &Options,
        tree: &mut PathTree<W, I>,
    ) -> Result<(), PathError<W, I>> {
        let topology = self.graph.topology();
        let set = sources.iter().try_fold(0, |set, &source| {
            Some(set | 1_u64.checked_shl(topology.node_position(source)?.index() as u32)?)
        });
        if let (Some(set), None) = (set, radius)
            && self.try_tiny(options, Algorithm::Dijkstra, |graph| {
                tiny::tree((graph.topology().parts(), graph.parts()), set, tree.overwrite(graph))
            })
        {
            return Ok(());
        }
        self.search_tree(sources, radius, options, tree)
    }

    #[inline(never)]
    fn search_tree(
        &mut self,
        sources: &[I::Node],
        radius: Option<W::Wide>,
        options: &Options,
        tree: &mut PathTree<W, I>,
    ) -> Result<(), PathError<W, I>> {
        let mut positions = std::mem::take(&mut self.kept.sources);
        positions.clear();
        for &source in sources {
            positions.push(require_node(self.graph.topology(), source)?.index() as u32);
        }
        let (links, distances) = tree.overwrite(&self.graph);
        let mut old = Some((std::mem::take(links), replace(distances, Values::for_type::<W>())));
        let radius = radius.map(Erase::to_scalar);
        let found =
            self.run(options, &mut |context| choice::tree(context, &positions, radius, &mut old))?;
        (*tree, self.kept.sources) = (tree_of(&self.graph, found), positions);
        Ok(())
    }

    /// Tells whether a method for tiny graphs, which counts as `algorithm`, has found the answer.
    #[inline]
    pub(crate) fn try_tiny(
        &mut self,
        options: &Options,
        algorithm: Algorithm,
        method: impl FnOnce(&WeightedGraph<W, I>) -> Option<()>,
    ) -> bool {
        self.statistics = None;
        if options.algorithm == Algorithm::Auto
            && self.graph.zones().len() == 0
            && method(&self.graph).is_some()
            && let Ok(watch) = Watch::start(&options.limits, algorithm.name())
        {
            self.statistics = Some(watch.statistics(algorithm, 0));
        }
        self.statistics.is_some()
    }

    /// See [`shortest_route`](crate::shortest_route).
    pub fn route(&mut self, query: &RouteQuery<I>) -> RouteOutcome<W, I> {
        self.route_with(query, &Options::default())
    }

    /// [`route`](Self::route) by a chosen method, or with limits.
    pub fn route_with(&mut self, query: &RouteQuery<I>, options: &Options) -> RouteOutcome<W, I> {
        let (sources, target) = self.route_ends(query)?;
        let route = self.run(options, &mut |context| choice::route(context, &sources, target))?;
        self.route_of(route)
    }

    /// [`route`](Self::route) guided by an `estimate` of each node's distance to the target.
    ///
    /// The route is shortest if no estimate is too high. If also no estimate falls along an arc by
    /// more than its weight, no node is scanned twice, and the route with the estimates is a
    /// proof, which `check_a_star` in `arcwise-verify` tests.
    ///
    /// # Errors
    /// As for a route, and `Invalid` for a negative weight or an estimate that is NaN.
    pub fn a_star_with(
        &mut self,
        query: &RouteQuery<I>,
        mut estimate: impl FnMut(I::Node) -> W,
        options: &Options,
    ) -> RouteOutcome<W, I> {
        let (sources, target) = self.route_ends(query)?;
        let route = self.run_on(options, &mut |graph, context| {
            let mut estimate = |node| estimate(node_at(graph, node)).widen().to_scalar();
            choice::a_star(context, &sources, target, &mut estimate)
        })?;
        self.route_of(route)
    }

    /// Runs `query` on the graph's plain arrays.
    pub(crate) fn run<T>(
        &mut self,
        options: &Options,
        query: &mut dyn FnMut(&mut Context) -> Found<T>,
    ) -> Result<T, PathError<W, I>> {
        self.run_on(options, &mut |_, context| query(context))
    }

    /// The same for a query that also needs the graph's ids.
    pub(crate) fn run_on<T>(
        &mut self,
        options: &Options,
        query: &mut impl FnMut(&WeightedGraph<W, I>, &mut Context) -> Found<T>,
    ) -> Result<T, PathError<W, I>> {
        self.statistics = None;
        let (typed, watch) = (&*self.graph, Watch::start(&options.limits, "preparing")?);
        let (ends, parts) = (typed.topology().parts(), typed.parts());
        let preparation = self.preparation.get_or_insert_with(|| {
            let zones = typed.zones().filter_map(|zone| typed.topology().node_position(zone));
            let zones = zones.map(|zone| zone.index() as u32).collect();
            Held::Owned(Box::new(Preparation::new(ends, parts, zones)))
        });
        let &Options { algorithm: wanted, memory_limit, .. } = options;
        let run = Run { wanted, begun: None, memory_limit, watch };
        let graph = Graph { ends, parts, preparation };
        let mut context = Context { graph, kept: &mut self.kept, run };
        let outcome = query(typed, &mut context);
        self.statistics = context.run.begun.map(|begun| context.run.watch.statistics(begun, 0));
        outcome.map_err(|failure| self.error_of(failure))
    }

    #[cold]
    pub(crate) fn error_of(&self, failure: Failure) -> PathError<W, I> {
        let witness = match failure {
            Failure::Outgrown => unreachable!("an expansion holds any distance"),
            Failure::Stopped(stopped) => Ok(stopped.into()),
            Failure::Invalid(error) => Err(self.in_ids(&error)),
            Failure::NegativeCycle(path) => {
                self.path_of(path).map(NegativeCycle::new).map(SolveError::Unbounded)
            }
            Failure::NoRoute(reached) => {
                let reached = reached.into_iter().map(|node| node_at(&self.graph, node));
                ReachableSet::new(&self.graph, reached).map(SolveError::Infeasible)
            }
        };
        witness.unwrap_or_else(SolveError::Invalid)
    }

    fn in_ids(&self, error: &InputError) -> InputError<I::Node, I::Arc> {
        error_in_ids(error, ids_of(self.graph.topology()))
    }

    pub(crate) fn positions(
        &self,
        nodes: impl IntoIterator<Item = I::Node>,
    ) -> Result<Vec<u32>, InputError<I::Node, I::Arc>> {
        let position = |node| Ok(require_node(self.graph.topology(), node)?.index() as u32);
        nodes.into_iter().map(position).collect()
    }

    pub(crate) fn sources_without_radius(
        &self,
        query: &TreeQuery<W, I>,
    ) -> Result<Vec<u32>, PathError<W, I>> {
        if query.radius().is_some() {
            return Err(self.in_ids(&choice::unsupported("this search takes no radius")).into());
        }
        Ok(self.positions(query.sources().iter().copied())?)
    }

    fn route_ends(&self, query: &RouteQuery<I>) -> Result<(Vec<u32>, u32), PathError<W, I>> {
        let sources = self.positions(query.sources().iter().copied())?;
        Ok((sources, require_node(self.graph.topology(), query.target())?.index() as u32))
    }

    pub(crate) fn path_of(&self, path: RawPath) -> Result<Path<W, I>, InputError<I::Node, I::Arc>> {
        Path::from_positions(&self.graph, NodeId::new(path.start as usize), path.arcs)
    }

    pub(crate) fn route_of(&self, route: RawRoute) -> RouteOutcome<W, I> {
        let path = self.path_of(route.path)?;
        Ok(Route::from_parts(path, route.listed, route.potentials.into_column()))
    }
}

pub(crate) fn node_at<W: Number, I: Ids>(graph: &WeightedGraph<W, I>, position: u32) -> I::Node {
    let node = graph.topology().node_at(NodeId::new(position as usize));
    node.expect("a search names only nodes of the graph")
}

pub(crate) fn tree_of<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    tree: RawTree,
) -> PathTree<W, I> {
    PathTree::from_parts(graph, tree.nodes, tree.links, tree.distances)
}

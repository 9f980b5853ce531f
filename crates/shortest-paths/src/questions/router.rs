//! Many routes on one graph: preparing a contraction hierarchy, and asking it.

use std::fmt;

use arcwise_graph_core::machinery::{Erase, Kind, Parts, Scalar, Watch, ids_of, require_node};
use arcwise_graph_core::paths::{
    Hierarchy, PairsOutcome, PairsQuery, Path, PathError, RouteOutcome, TableOutcome, TableQuery,
    TreeOutcome, UpwardGraph,
};
use arcwise_graph_core::{Cause, Dense, Ids, InputError, NodeId, Number, Place, WeightedGraph};

use crate::choice::{Run, hierarchy};
use crate::methods::contraction_hierarchy::{Leg, Queries, Steps};
use crate::methods::{Failure, Found, NONE, RawPath, RawRoute, RawTree};
use crate::options::{Algorithm, Options};
use crate::solver::{Solver, tree_of};

/// Prepares a contraction hierarchy for a [`Router`], on the current rayon pool if that feature is
/// on. The result does not depend on the number of threads.
///
/// # Errors
/// `Unbounded` if there is a negative cycle anywhere. `Invalid` with [`Cause::TooLarge`] past
/// [the memory limit](Options::with_memory_limit), or as soon as it is clear that the graph has no
/// hierarchy, like a large random or social one.
pub fn contract<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
) -> Result<Hierarchy<W>, PathError<W, I>> {
    contract_with(graph, &Options::default())
}

/// [`contract`] with limits.
pub fn contract_with<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    options: &Options,
) -> Result<Hierarchy<W>, PathError<W, I>> {
    contract_in_order(graph, None, options)
}

/// A hierarchy for new weights, with the nodes in the order that the `previous` one found, as far
/// as that still suits them. Arcs may
/// also have been closed, removed or added. Routes are exact whatever has changed, but if all has,
/// [`contract`] makes a faster hierarchy.
///
/// # Errors
/// As for [`contract`], and `Invalid` if the number of nodes and zones has changed.
///
/// ```
/// use arcwise_shortest_paths::{Router, WeightedGraph, contract, recontract};
///
/// let mut roads = WeightedGraph::directed(3, [(0, 1, 2.5), (1, 2, 2.5), (0, 2, 9.0)])?;
/// let at_night = contract(&roads)?;
/// roads.set_weight(1, f64::INFINITY)?;
/// assert!(Router::new(&roads, &at_night).is_err());
/// let by_day = recontract(&roads, &at_night)?;
/// assert_eq!(Router::new(&roads, &by_day)?.distance(0, 2)?, Some(9.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn recontract<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    previous: &Hierarchy<W>,
) -> Result<Hierarchy<W>, PathError<W, I>> {
    recontract_with(graph, previous, &Options::default())
}

/// [`recontract`] with limits.
pub fn recontract_with<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    previous: &Hierarchy<W>,
    options: &Options,
) -> Result<Hierarchy<W>, PathError<W, I>> {
    if previous.upward().order.len() != graph.node_count() + graph.zones().len() {
        let detail = "the previous hierarchy is for a graph with other nodes or zones";
        return Err(InputError::new(Place::Problem, Cause::WrongLength, detail).into());
    }
    contract_in_order(graph, Some(previous.upward()), options)
}

fn contract_in_order<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    previous: Option<&UpwardGraph>,
    options: &Options,
) -> Result<Hierarchy<W>, PathError<W, I>> {
    let (upward, potentials) =
        Solver::new(graph).run(options, &mut |context| hierarchy::contract(context, previous))?;
    let hierarchy = Hierarchy::from_parts(graph, upward, potentials.into_column());
    Ok(hierarchy.expect("contraction ranks every node once"))
}

/// Answers queries from a graph's contraction hierarchy, on a road network in microseconds.
/// Queries take `&self`, so threads share one router.
///
/// ```
/// use arcwise_shortest_paths::{ArcId, Router, WeightedGraph, contract};
///
/// let roads = WeightedGraph::undirected(4, [(0, 1, 7_u32), (0, 2, 2), (2, 1, 3), (1, 3, 0)])?;
/// let hierarchy = contract(&roads)?;
/// let router = Router::new(&roads, &hierarchy)?;
/// assert_eq!(router.distance(0, 3)?, Some(5));
/// let path = router.path(3, 0)?.expect("the roads are connected");
/// assert!(path.arcs().map(ArcId::index).eq([3, 2, 1]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Its answers can be trusted once `check_hierarchy` in `arcwise-verify` has confirmed the
/// hierarchy. A [`route`](Self::route) or a [`tree`](Self::tree) carries a proof of its own.
///
/// # Errors
/// A query is `Invalid` if the graph lacks one of its nodes, or a distance is out of range.
pub struct Router<'g, W, I = Dense> {
    /// It holds the graph, and puts answers into its types.
    solver: Solver<'g, W, I>,
    queries: Box<dyn Queries>,
}

impl<W, I> fmt::Debug for Router<'_, W, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Router").finish_non_exhaustive()
    }
}

impl<'g, W: Number, I: Ids> Router<'g, W, I> {
    /// A router that borrows `graph`, in near-linear time.
    ///
    /// # Errors
    /// `Invalid` if the hierarchy was prepared for another graph, or for other weights.
    pub fn new(
        graph: &'g WeightedGraph<W, I>,
        hierarchy: &Hierarchy<W>,
    ) -> Result<Self, PathError<W, I>> {
        Self::of(Solver::new(graph), hierarchy)
    }

    /// The same for a router that owns its graph, and so can be kept in an `Arc`.
    pub fn owning(
        graph: WeightedGraph<W, I>,
        hierarchy: &Hierarchy<W>,
    ) -> Result<Self, PathError<W, I>> {
        Self::of(graph.into(), hierarchy)
    }

    fn of(mut solver: Solver<'g, W, I>, prepared: &Hierarchy<W>) -> Result<Self, PathError<W, I>> {
        if !prepared.fits(solver.problem()) {
            let detail = "the hierarchy was prepared for another graph, or for other weights";
            return Err(InputError::new(Place::Problem, Cause::Unsupported, detail).into());
        }
        let (upward, potentials) = (prepared.upward(), prepared.potential_column().parts());
        let queries = solver.run(&Options::default(), &mut |context| {
            hierarchy::queries(context, upward, potentials)
        })?;
        solver.reset();
        Ok(Self { solver, queries })
    }

    /// The graph.
    pub fn problem(&self) -> &WeightedGraph<W, I> {
        self.solver.problem()
    }

    /// The length of a shortest path, or `None` if there is no path.
    pub fn distance(
        &self,
        source: impl Into<I::Node>,
        target: impl Into<I::Node>,
    ) -> Result<Option<W::Wide>, PathError<W, I>> {
        let ends = [self.position(source)?, self.position(target)?];
        let leg = self.typed(leg(&*self.queries, ends, self.kind(), false))?;
        Ok(leg.map(|(length, _)| Erase::from_scalar(length)))
    }

    /// A shortest path in the graph's own arcs, or `None` if there is no path.
    pub fn path(
        &self,
        source: impl Into<I::Node>,
        target: impl Into<I::Node>,
    ) -> Result<Option<Path<W, I>>, PathError<W, I>> {
        let ends = [self.position(source)?, self.position(target)?];
        let (leg, ids) = (
            self.typed(leg(&*self.queries, ends, self.kind(), true))?,
            ids_of(self.problem().topology()),
        );
        Ok(leg.map(|(length, (nodes, arcs))| {
            Path::from_lists(Erase::from_scalar(length), nodes, arcs, ids)
        }))
    }

    /// The same [`path`](Self::path) with the proof that [`shortest_route`](crate::shortest_route)
    /// gives, which needs no hierarchy to check. It takes as long as a [`tree`](Self::tree).
    pub fn route(
        &self,
        source: impl Into<I::Node>,
        target: impl Into<I::Node>,
    ) -> RouteOutcome<W, I> {
        let ends = [self.position(source)?, self.position(target)?];
        self.solver.route_of(self.typed(route(&*self.queries, ends, self.kind()))?)
    }

    /// Shortest paths from `source` to every node, by one sweep over the hierarchy.
    pub fn tree(&self, source: impl Into<I::Node>) -> TreeOutcome<W, I> {
        Ok(tree_of(self.problem(), self.typed(self.queries.tree(self.position(source)?))?))
    }

    /// See [`many_to_many`](crate::many_to_many). A table [without paths](TableQuery::without_paths)
    /// takes a search for each row and column; one with paths takes a tree for each row.
    pub fn many_to_many_with(
        &self,
        query: &TableQuery<I>,
        options: &Options,
    ) -> TableOutcome<W, I> {
        let ([sources, targets], keeps_trees) = self.solver.table_axes(query)?;
        let Run { memory_limit, watch, .. } = self.typed(begin(options))?;
        let table = self.queries.table([&sources, &targets], keeps_trees, memory_limit, &watch);
        Ok(self.solver.table_of([sources, targets], self.typed(table)?))
    }

    /// See [`pair_distances`](crate::pair_distances).
    pub fn pair_distances_with(
        &self,
        query: &PairsQuery<I>,
        options: &Options,
    ) -> PairsOutcome<W, I> {
        let (pairs, mut run) = (self.solver.pairs(query)?, self.typed(begin(options))?);
        let found = pairs.by_hierarchy(&*self.queries, self.kind(), &mut run);
        self.solver.pairs_of(self.typed(found)?)
    }

    fn kind(&self) -> Kind {
        <W::Wide as Erase>::KIND
    }

    fn position(&self, node: impl Into<I::Node>) -> Result<u32, PathError<W, I>> {
        Ok(require_node(self.problem().topology(), node.into())?.index() as u32)
    }

    fn typed<T>(&self, found: Found<T>) -> Result<T, PathError<W, I>> {
        found.map_err(|failure| self.solver.error_of(failure))
    }
}

fn begin(options: &Options) -> Found<Run<'_>> {
    let &Options { algorithm: wanted, memory_limit, ref limits } = options;
    let watch = Watch::start(limits, Algorithm::ContractionHierarchy.name())?;
    let run = Run { wanted, begun: None, memory_limit, watch };
    run.allow(&[Algorithm::ContractionHierarchy], "answers from a hierarchy")?;
    Ok(run)
}

fn leg(
    queries: &dyn Queries,
    [source, target]: [u32; 2],
    kind: Kind,
    keeps_steps: bool,
) -> Found<Option<(Scalar, Steps)>> {
    let mut legs = [None];
    queries.legs(source, &[target], keeps_steps, &mut legs)?;
    let [Some(Leg { length, steps })] = legs else { return Ok(None) };
    let length =
        length.scalar(kind).map_err(|past| Failure::Invalid(past.about("the distance")))?;
    Ok(Some((length, steps)))
}

/// The distances from the source are the potentials.
fn route(queries: &dyn Queries, ends: [u32; 2], kind: Kind) -> Found<RawRoute> {
    let RawTree { links, distances: mut potentials, .. } = queries.tree(ends[0])?;
    let nodes = 0..links.len() as u32;
    let Some((_, (_, arcs))) = leg(queries, ends, kind, true)? else {
        return Err(Failure::NoRoute(
            nodes.filter(|&node| links[node as usize][1] != NONE).collect(),
        ));
    };
    potentials.push(Scalar::Int(0));
    Ok(RawRoute {
        path: RawPath { start: ends[0], arcs },
        listed: nodes.map(|node| NodeId::new(node as usize)).collect(),
        potentials,
    })
}

//! The entry points, and the memory that a solver keeps.

use arcwise_graph_core::machinery::reuse::{Spare, overwrite, with_spare};
use arcwise_graph_core::machinery::{Ends, Parts, Watch, WeightedParts};

use crate::methods::boruvka::Boruvka;
use crate::methods::edge_set::EdgeSet;
use crate::methods::kruskal::Kruskal;
use crate::methods::open_ends;
use crate::methods::order::Order;
use crate::methods::prim::Prim;
use crate::{
    Algorithm, Forest, ForestError, ForestOutcome, Ids, Number, Options, Statistics, Stopped,
    WeightedGraph, choice,
};

/// A minimum spanning tree of each component of `graph`.
///
/// # Errors
/// The total weight is past the range of `i128` or `f64`.
pub fn spanning_forest<W: Number, I: Ids>(graph: &WeightedGraph<W, I>) -> ForestOutcome<W, I> {
    spanning_forest_with(graph, &Options::default())
}

/// [`spanning_forest`] with a sense, method or limits.
///
/// # Errors
/// The total weight overflows, or a limit ended the solve.
///
/// ```
/// use arcwise_mst::{Options, Sense, WeightedGraph, spanning_forest_with};
///
/// let graph = WeightedGraph::undirected(3, [(0, 1, 4_u32), (1, 2, 5), (0, 2, 9)])?;
/// let heaviest = spanning_forest_with(&graph, &Options::default().with_sense(Sense::Maximize))?;
/// assert_eq!(heaviest.total_weight(), 14);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn spanning_forest_with<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    options: &Options,
) -> ForestOutcome<W, I> {
    thread_local!(static SPARE: Spare<Memory> = const { Spare::new(None) });
    with_spare(&SPARE, graph.node_count() + graph.arc_count(), |memory| {
        memory.solve(graph, options)
    })
}

/// A solver that keeps its memory from one solve to the next. It takes any graph in
/// [`solve`](Self::solve), or holds one, of type `P`, to edit and solve again.
///
/// ```
/// use arcwise_mst::{Solver, WeightedGraph};
///
/// let graph = WeightedGraph::undirected(3, [(0, 1, 4), (1, 2, 5), (0, 2, 9)])?;
/// let mut solver = Solver::with_problem(graph);
/// assert_eq!(solver.solve_problem()?.total_weight(), 9);
/// solver.problem_mut().set_weight(2, 1)?;
/// assert_eq!(solver.solve_problem()?.total_weight(), 5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Solver<P = ()> {
    problem: P,
    memory: Memory,
}

impl Default for Solver {
    fn default() -> Self {
        Self::new()
    }
}

impl Solver {
    /// A solver that has allocated nothing yet.
    pub fn new() -> Self {
        Self { problem: (), memory: Memory::default() }
    }
}

impl<W: Number, I: Ids> Solver<WeightedGraph<W, I>> {
    /// A solver that holds `graph`.
    pub fn with_problem(graph: WeightedGraph<W, I>) -> Self {
        Self { problem: graph, memory: Memory::default() }
    }

    /// The graph.
    pub fn problem(&self) -> &WeightedGraph<W, I> {
        &self.problem
    }

    /// The graph, to edit.
    pub fn problem_mut(&mut self) -> &mut WeightedGraph<W, I> {
        &mut self.problem
    }

    /// Gives the graph back.
    pub fn into_problem(self) -> WeightedGraph<W, I> {
        self.problem
    }

    /// [`solve`](Self::solve) for the graph that it holds.
    pub fn solve_problem(&mut self) -> ForestOutcome<W, I> {
        self.solve_problem_with(&Options::default())
    }

    /// [`solve_with`](Self::solve_with) for the graph that it holds.
    pub fn solve_problem_with(&mut self, options: &Options) -> ForestOutcome<W, I> {
        self.memory.solve(&self.problem, options)
    }
}

impl<P> Solver<P> {
    /// As [`spanning_forest`].
    ///
    /// # Errors
    /// The total weight overflows.
    pub fn solve<W: Number, I: Ids>(&mut self, graph: &WeightedGraph<W, I>) -> ForestOutcome<W, I> {
        self.solve_with(graph, &Options::default())
    }

    /// As [`spanning_forest_with`].
    ///
    /// # Errors
    /// The total weight overflows, or a limit ended the solve.
    pub fn solve_with<W: Number, I: Ids>(
        &mut self,
        graph: &WeightedGraph<W, I>,
        options: &Options,
    ) -> ForestOutcome<W, I> {
        self.memory.solve(graph, options)
    }

    /// [`solve_with`](Self::solve_with), in the memory of the `outcome` that it replaces. On one
    /// thread, it allocates nothing for a graph like the last one that has no closed edges.
    pub fn solve_into<W: Number, I: Ids>(
        &mut self,
        graph: &WeightedGraph<W, I>,
        options: &Options,
        outcome: &mut ForestOutcome<W, I>,
    ) {
        let blank = |_: &Memory| Forest::blank(graph);
        overwrite(outcome, &mut self.memory, blank, |memory, forest| {
            memory.write(graph, options, forest)
        });
    }

    /// Frees all that earlier solves left.
    pub fn reset(&mut self) {
        self.memory = Memory::default();
    }

    /// What the latest solve did. Weights are only compared, so it has no pivots or rounds.
    pub fn statistics(&self) -> Option<Statistics<Algorithm>> {
        self.memory.statistics
    }

    /// The method of the latest solve, which is never [`Algorithm::Auto`].
    pub fn last_algorithm(&self) -> Option<Algorithm> {
        self.statistics().map(|statistics| statistics.algorithm())
    }
}

#[derive(Debug, Default)]
struct Memory {
    keys: Vec<i32>,
    chosen: EdgeSet,
    kruskal: Kruskal,
    prim: Prim,
    boruvka: Boruvka,
    statistics: Option<Statistics<Algorithm>>,
}

impl Memory {
    fn solve<W: Number, I: Ids>(
        &mut self,
        graph: &WeightedGraph<W, I>,
        options: &Options,
    ) -> ForestOutcome<W, I> {
        let mut forest = Forest::blank(graph);
        self.write(graph, options, &mut forest).map(|()| forest)
    }

    fn write<W: Number, I: Ids>(
        &mut self,
        graph: &WeightedGraph<W, I>,
        options: &Options,
        forest: &mut Forest<W, I>,
    ) -> Result<(), ForestError<I>> {
        self.choose_edges(graph.topology().parts(), graph.parts(), options)?;
        let list = |edges: &mut _| self.chosen.list(edges);
        Ok(forest.overwrite(graph, options.sense, &mut self.kruskal.sets, list)?)
    }

    fn choose_edges(
        &mut self,
        ends: &Ends,
        parts: &WeightedParts,
        options: &Options,
    ) -> Result<(), Stopped> {
        let watch = &mut Watch::start(&options.limits, "choosing edges")?;
        let ends = &*open_ends(ends, parts);
        let order = &Order::new(&parts.weights, options.sense, &mut self.keys);
        let algorithm = match options.algorithm {
            Algorithm::Auto => choice::fastest_for(ends, order),
            named => named,
        };
        self.statistics = Some(watch.statistics(algorithm, 0));
        let chosen = &mut self.chosen;
        chosen.reset(parts.weights.len());
        match algorithm {
            Algorithm::Auto | Algorithm::Kruskal => self.kruskal.run(ends, order, chosen, watch),
            Algorithm::Prim => self.prim.run(ends, order, chosen, watch),
            Algorithm::Boruvka => self.boruvka.run(ends, order, chosen, watch),
        }
    }
}

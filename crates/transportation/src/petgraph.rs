//! Transportation and assignment on petgraph graphs, answered in their ids.
//!
//! ```
//! use arcwise_transportation::petgraph::assign;
//!
//! let mut graph = petgraph::graph::UnGraph::new_undirected();
//! let [ada, ben, early, late] = ["Ada", "Ben", "early", "late"].map(|name| graph.add_node(name));
//! graph.extend_with_edges([(ada, early, 3), (ada, late, 1), (ben, late, 2)]);
//! let rota = assign(&graph, |node| node == ada || node == ben, |edge| *edge.weight())?;
//! assert_eq!(rota.partner(ada), Some(early));
//! assert_eq!(rota.total_cost(), 5);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! For capacities or a checker, make the problem with [`Transport::from_petgraph`] or
//! [`Assignment::from_petgraph`], and read the answer through the [`Labels`] that come with it.

use std::fmt::{self, Debug};

use ::petgraph::Directed;
use ::petgraph::visit::GraphBase;
pub use arcwise_graph_core::Petgraph;
pub use arcwise_graph_core::transport::Labels;
use arcwise_graph_core::transport::{Assignment, Matching, Plan, Transport};
use arcwise_graph_core::{Never, Number, SolveError, Total};

use crate::options::{self, Options};
use crate::solver;

/// Nodes that need more than their partners can give.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bottleneck<N> {
    rows: Vec<N>,
    columns: Vec<N>,
}

impl<N: Copy + Ord + Debug> Bottleneck<N> {
    /// The sources of a [`Shortfall`](crate::Shortfall), or the rows of a
    /// [`CrowdedSet`](crate::assignment::CrowdedSet).
    pub fn rows(&self) -> &[N] {
        &self.rows
    }

    /// Its destinations, or its columns.
    pub fn columns(&self) -> &[N] {
        &self.columns
    }
}

impl<N> fmt::Display for Bottleneck<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (rows, columns) = (self.rows.len(), self.columns.len());
        write!(f, "{rows} row node(s) and {columns} column node(s) cannot satisfy each other")
    }
}

/// Why a problem on the graph `G` has no solution.
pub type GraphError<G> = SolveError<
    Bottleneck<<G as GraphBase>::NodeId>,
    Never,
    <G as GraphBase>::NodeId,
    <G as GraphBase>::EdgeId,
>;

fn translate<F, N: Copy + Ord + Debug, E: Copy + Ord + Debug>(
    error: SolveError<F, Never>,
    labels: &Labels<N, E>,
    lines: impl Fn(&F) -> (&[usize], &[usize]),
) -> SolveError<Bottleneck<N>, Never, N, E> {
    match error {
        SolveError::Infeasible(witness) => {
            let (rows, columns) = lines(&witness);
            SolveError::Infeasible(Bottleneck {
                rows: rows.iter().filter_map(|&row| labels.row_node(row)).collect(),
                columns: columns.iter().filter_map(|&column| labels.column_node(column)).collect(),
            })
        }
        SolveError::Invalid(error) => labels.translate(&error).into(),
        SolveError::Stopped(stopped) => stopped.into(),
        _ => unreachable!("these problems are never unbounded"),
    }
}

/// An optimal plan in a graph's ids.
#[derive(Clone, Debug, PartialEq)]
pub struct GraphPlan<C: Number, A: Number, N, E> {
    plan: Plan<C, A>,
    labels: Labels<N, E>,
}

impl<C: Number, A: Number, N: Copy + Ord + Debug, E: Copy + Ord + Debug> GraphPlan<C, A, N, E> {
    /// The sum of cost times amount over all edges.
    pub fn total_cost(&self) -> Total<C, A> {
        self.plan.total_cost()
    }

    /// The edges that carry something, with their amounts.
    pub fn shipments(&self) -> impl Iterator<Item = (E, A::Wide)> + Clone + '_ {
        self.plan.shipments().filter_map(|sent| Some((self.labels.edge(sent.route)?, sent.amount)))
    }

    /// The plan by row and column, with its prices and what is left over.
    pub fn plan(&self) -> &Plan<C, A> {
        &self.plan
    }

    /// The nodes and edges of the plan's rows, columns and routes.
    pub fn labels(&self) -> &Labels<N, E> {
        &self.labels
    }
}

/// Meets each node's demand from the nodes' supplies at the least cost. Edges are routes, and a
/// node with edges in and out is a transshipment point.
///
/// # Errors
/// As for [`Transport::from_petgraph`] and [`transport`](crate::transport).
#[expect(clippy::type_complexity, reason = "an alias would only hide the graph's id types")]
pub fn transport<G: Petgraph<EdgeType = Directed>, C: Number, A: Number>(
    graph: G,
    supply: impl FnMut(G::NodeId) -> A,
    demand: impl FnMut(G::NodeId) -> A,
    cost: impl FnMut(G::EdgeRef) -> C,
) -> Result<GraphPlan<C, A, G::NodeId, G::EdgeId>, GraphError<G>> {
    transport_with(graph, supply, demand, cost, &Options::default())
}

/// [`transport`] with a choice of method, start and limits.
///
/// # Errors
/// As there, or a limit stops the solve.
#[expect(clippy::type_complexity, reason = "an alias would only hide the graph's id types")]
pub fn transport_with<G: Petgraph<EdgeType = Directed>, C: Number, A: Number>(
    graph: G,
    supply: impl FnMut(G::NodeId) -> A,
    demand: impl FnMut(G::NodeId) -> A,
    cost: impl FnMut(G::EdgeRef) -> C,
    options: &Options,
) -> Result<GraphPlan<C, A, G::NodeId, G::EdgeId>, GraphError<G>> {
    let (problem, labels) = Transport::from_petgraph(graph, supply, demand, cost)?;
    match solver::transport_with(&problem, options) {
        Ok(plan) => Ok(GraphPlan { plan, labels }),
        Err(error) => Err(translate(error, &labels, |set| (set.rows(), set.columns()))),
    }
}

/// An optimal matching in a graph's ids.
#[derive(Clone, Debug, PartialEq)]
pub struct GraphMatching<C: Number, N, E> {
    matching: Matching<C>,
    labels: Labels<N, E>,
}

impl<C: Number, N: Copy + Ord + Debug, E: Copy + Ord + Debug> GraphMatching<C, N, E> {
    /// The sum of the costs of the edges.
    pub fn total_cost(&self) -> C::Wide {
        self.matching.total_cost()
    }

    /// The chosen edges.
    pub fn edges(&self) -> impl Iterator<Item = E> + Clone + '_ {
        self.matching.routes().filter_map(|route| self.labels.edge(route))
    }

    /// The node that a node of either side is paired with.
    pub fn partner(&self, node: N) -> Option<N> {
        if let Some(row) = self.labels.row(node) {
            return self.labels.column_node(self.matching.column_of(row)?);
        }
        self.labels.row_node(self.matching.row_of(self.labels.column(node)?)?)
    }

    /// The matching by row and column, with its prices.
    pub fn matching(&self) -> &Matching<C> {
        &self.matching
    }

    /// The nodes and edges of the matching's rows, columns and routes.
    pub fn labels(&self) -> &Labels<N, E> {
        &self.labels
    }
}

/// Pairs every node of the smaller side of a bipartite graph at the least cost. `is_row` tells the
/// sides apart. A pair has no direction, so `cost` and any filter see each edge once, as
/// `edge_references` first lists it.
///
/// # Errors
/// As for [`Assignment::from_petgraph`] and [`assign`](crate::assignment::assign).
pub fn assign<G: Petgraph, C: Number>(
    graph: G,
    is_row: impl FnMut(G::NodeId) -> bool,
    cost: impl FnMut(G::EdgeRef) -> C,
) -> Result<GraphMatching<C, G::NodeId, G::EdgeId>, GraphError<G>> {
    assign_with(graph, is_row, cost, &options::assignment::Options::default())
}

/// [`assign`] with a choice of method and limits.
///
/// # Errors
/// As there, or a limit stops the solve.
pub fn assign_with<G: Petgraph, C: Number>(
    graph: G,
    is_row: impl FnMut(G::NodeId) -> bool,
    cost: impl FnMut(G::EdgeRef) -> C,
    options: &options::assignment::Options,
) -> Result<GraphMatching<C, G::NodeId, G::EdgeId>, GraphError<G>> {
    let (problem, labels) = Assignment::from_petgraph(graph, is_row, cost)?;
    let matching = solver::assignment::assign_with(&problem, options)
        .map_err(|error| translate(error, &labels, |set| (set.rows(), set.columns())))?;
    Ok(GraphMatching { matching, labels })
}

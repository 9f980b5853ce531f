//! Transportation and assignment problems from petgraph graphs.

use std::fmt::Debug;

use petgraph::visit::{EdgeRef, GraphBase};

use super::{Assignment, Costs, Route, Transport};
use crate::base::{Parts, error_in_ids};
use crate::topology::ids_of;
use crate::{Cause, GraphIds, InputError, Number, Petgraph, Place, Topology};

/// Translates between a petgraph graph's ids and the rows, columns and routes made from it.
#[derive(Clone, Debug, PartialEq)]
pub struct Labels<N, E> {
    topology: Topology<GraphIds<N, E>>,
    /// The node position of each row, and of each column, in increasing order.
    lines: [Vec<usize>; 2],
}

impl<N: Copy + Ord + Debug, E: Copy + Ord + Debug> Labels<N, E> {
    /// The node of a row.
    pub fn row_node(&self, row: usize) -> Option<N> {
        self.topology.node_at((*self.lines[0].get(row)?).into())
    }

    /// The node of a column.
    pub fn column_node(&self, column: usize) -> Option<N> {
        self.topology.node_at((*self.lines[1].get(column)?).into())
    }

    /// The row of a node.
    pub fn row(&self, node: N) -> Option<usize> {
        self.lines[0].binary_search(&self.topology.node_position(node)?.index()).ok()
    }

    /// The column of a node.
    pub fn column(&self, node: N) -> Option<usize> {
        self.lines[1].binary_search(&self.topology.node_position(node)?.index()).ok()
    }

    /// The edge of a route that is named as in an answer.
    pub fn edge(&self, route: Route) -> Option<E> {
        if let Route::Listed(at) = route { self.topology.arc_at(at.into()) } else { None }
    }

    /// The route of an edge.
    pub fn route(&self, edge: E) -> Option<Route> {
        Some(Route::Listed(self.topology.arc_position(edge)?.index()))
    }

    /// An error about the problem, with its place in the graph's ids.
    pub fn translate(&self, error: &InputError) -> InputError<N, E> {
        let node = |side: usize, at: usize| Some(Place::Node((*self.lines[side].get(at)?).into()));
        let place = match *error.place() {
            Place::Row(row) | Place::Cell(row, _) => node(0, row),
            Place::Column(column) => node(1, column),
            _ => None,
        };
        let placed =
            InputError::new(place.unwrap_or(Place::Problem), error.cause(), error.detail());
        error_in_ids(&placed, ids_of(&self.topology))
    }

    /// `roles` says whether each node is a row, and whether it is a column. `ends` gives the node
    /// positions of each edge's row and column.
    fn build<'a, C: Number>(
        topology: Topology<GraphIds<N, E>>,
        roles: &[[bool; 2]],
        ends: &[(usize, usize)],
        costs: Vec<C>,
    ) -> Result<(Costs<'a, C>, Self), InputError<N, E>> {
        let lines = [0, 1].map(|side| (0..roles.len()).filter(|&at| roles[at][side]).collect());
        let labels = Self { topology, lines };
        let line = |side: usize, node| labels.lines[side].partition_point(|&at| at < node);
        let routes = ends.iter().zip(costs).map(|(&(a, b), cost)| (line(0, a), line(1, b), cost));
        let costs = Costs::sparse(labels.lines[0].len(), labels.lines[1].len(), routes);
        Ok((costs.map_err(|error| labels.translate(&error))?, labels))
    }
}

type Read<N, E, C> =
    Result<(Topology<GraphIds<N, E>>, Vec<(usize, usize)>, Vec<C>), InputError<N, E>>;

/// The topology, and the ends and cost of each edge.
fn read<G: Petgraph, C: Number>(
    graph: G,
    mut cost: impl FnMut(G::EdgeRef) -> C,
) -> Read<G::NodeId, G::EdgeId, C> {
    let mut costs = Vec::new();
    let topology = Topology::from_petgraph(graph, |edge| {
        let value = cost(edge);
        super::matrix::widen_extent([0.0; 2], value, Place::Problem).map_err(|error| {
            InputError::new(Place::Arc(edge.id()), error.cause(), error.detail())
        })?;
        costs.push(value);
        Ok(())
    })?;
    let ends = topology.parts().tails.iter().zip(&topology.parts().heads);
    let ends = ends.map(|(&tail, &head)| (tail as usize, head as usize)).collect();
    Ok((topology, ends, costs))
}

/// A problem read from the graph `G`, with its labels.
type Labelled<G, P> = Result<
    (P, Labels<<G as GraphBase>::NodeId, <G as GraphBase>::EdgeId>),
    InputError<<G as GraphBase>::NodeId, <G as GraphBase>::EdgeId>,
>;

impl<C: Number, A: Number> Transport<'_, C, A> {
    /// Copies a directed petgraph graph, whose edges are the routes. A node with a supply or an
    /// outgoing edge is a row, one with a demand or an incoming edge is a column, and one that is
    /// both is a transshipment point.
    ///
    /// # Errors
    /// An amount is negative, a number is not finite, or the graph is past the size limits.
    pub fn from_petgraph<G: Petgraph<EdgeType = petgraph::Directed>>(
        graph: G,
        mut supply: impl FnMut(G::NodeId) -> A,
        mut demand: impl FnMut(G::NodeId) -> A,
        cost: impl FnMut(G::EdgeRef) -> C,
    ) -> Labelled<G, Self> {
        let (topology, ends, costs) = read(graph, cost)?;
        let masses: Vec<_> = topology.nodes().map(|node| [supply(node), demand(node)]).collect();
        let mut roles: Vec<_> = masses.iter().map(|pair| pair.map(|x| x != A::default())).collect();
        for &(tail, head) in &ends {
            (roles[tail][0], roles[head][1]) = (true, true);
        }
        let (costs, labels) = Labels::build(topology, &roles, &ends, costs)?;
        let [supplies, demands]: [Vec<A>; 2] =
            [0, 1].map(|side| labels.lines[side].iter().map(|&at| masses[at][side]).collect());
        let problem = Self::new(costs, supplies, demands).and_then(|mut problem| {
            for (row, node) in labels.lines[0].iter().enumerate() {
                if let Ok(column) = labels.lines[1].binary_search(node) {
                    problem.add_transshipment(row, column)?;
                }
            }
            Ok(problem)
        });
        Ok((problem.map_err(|error| labels.translate(&error))?, labels))
    }
}

impl<C: Number> Assignment<'_, C> {
    /// Copies a bipartite petgraph graph. The nodes for which `is_row` holds are the rows and the
    /// others the columns. The direction of an edge does not matter: `cost` sees each once, as
    /// `edge_references` lists it.
    ///
    /// # Errors
    /// An edge has both ends on one side, a cost is NaN, or the graph is past the size limits.
    pub fn from_petgraph<G: Petgraph>(
        graph: G,
        is_row: impl FnMut(G::NodeId) -> bool,
        cost: impl FnMut(G::EdgeRef) -> C,
    ) -> Labelled<G, Self> {
        let (topology, mut ends, costs) = read(graph, cost)?;
        let roles: Vec<_> = topology.nodes().map(is_row).map(|row| [row, !row]).collect();
        for (edge, (tail, head)) in topology.arcs().zip(&mut ends) {
            if roles[*tail] == roles[*head] {
                let detail = "both of its ends are on the same side";
                return Err(InputError::new(Place::Arc(edge), Cause::Unsupported, detail));
            }
            if roles[*head][0] {
                std::mem::swap(tail, head);
            }
        }
        let (costs, labels) = Labels::build(topology, &roles, &ends, costs)?;
        Ok((Self::new(costs), labels))
    }
}

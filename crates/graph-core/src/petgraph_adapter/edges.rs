//! One pass over a petgraph graph, which numbers its edges and pairs up their two directions.

use std::any::type_name;
use std::collections::HashMap;
use std::fmt::Debug;

use petgraph::graph::EdgeIndex;
use petgraph::visit::EdgeRef;

use super::ids::Table;
use super::{Alias, GraphIds, Petgraph, Way, far_end};
use crate::base::Ends;
use crate::{ArcId, InputError, NodeId, Topology};

/// Which directions of an undirected edge are visited.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Directions {
    /// Those that `edge_references` gives.
    Listed,
    /// Those that `edges` gives at either end.
    All,
}

/// A graph's nodes and edges by position.
pub(crate) struct Edges<N, E> {
    pub(crate) nodes: Vec<N>,
    pub(crate) ends: Ends,
    pub(crate) ids: Vec<E>,
    /// The ids that name an edge from its head, each with the edge's position.
    pub(crate) back_ids: Vec<(E, usize)>,
    /// Whether `edge_references` gives edges from both ends, as that of a `Csr` does.
    pub(crate) is_listed_twice: bool,
}

impl<N: Copy + Ord + Debug, E: Copy + Ord + Debug> Edges<N, E> {
    /// Calls `visit` with each direction of each edge and the edge's position. Positions first come
    /// in rising order, and forward unless a filter keeps the edge from being listed. A loop is
    /// visited once.
    #[inline(always)]
    pub(crate) fn read<G: Petgraph<NodeId = N, EdgeId = E>, X>(
        graph: G,
        directions: Directions,
        mut visit: impl FnMut(G::EdgeRef, usize, Way) -> Result<(), InputError<N, X>>,
    ) -> Result<Self, InputError<N, X>> {
        let unplaced = InputError::unplaced;
        let nodes: Vec<N> = graph.node_identifiers().collect();
        let mut dense = Topology::new(nodes.len()).map_err(unplaced)?;
        let position = positions(graph, &nodes);

        let listed = graph.edge_references();
        let (mut ids, mut back_ids) = (Vec::with_capacity(listed.size_hint().0), Vec::new());
        dense.ends.reserve(ids.capacity());
        // Edges that have not yet been seen from their head, if only their ends can tell them.
        let mut unpaired = has_an_id_for_each_direction(graph).then(HashMap::new);
        let mut is_listed_twice = false;
        for edge in listed {
            let (tail, head) = (position(edge.source()), position(edge.target()));
            if let Some(unpaired) = &mut unpaired {
                if let Some(at) = unpaired.remove(&(head, tail)) {
                    is_listed_twice = true;
                    back_ids.push((edge.id(), at));
                    visit(edge, at, Way::Backward)?;
                    continue;
                }
                unpaired.insert((tail, head), ids.len());
            }
            visit(edge, dense.add_arc(tail, head).map_err(unplaced)?.index(), Way::Forward)?;
            ids.push(edge.id());
        }

        let wants_more = directions == Directions::All || unpaired.is_some();
        if !graph.is_directed() && !is_listed_twice && wants_more {
            let listed = Table::new(if unpaired.is_some() { Vec::new() } else { ids.clone() });
            for (from, &node) in nodes.iter().enumerate().map(|(at, n)| (NodeId::new(at), n)) {
                for edge in graph.edges(node) {
                    let to = position(far_end::<G>(edge, node));
                    let known = match &unpaired {
                        Some(pairs) => pairs.get(&(from, to)).or(pairs.get(&(to, from))).copied(),
                        None => listed.find(edge.id()),
                    };
                    let at = match known {
                        Some(at) if dense.ends.tails[at] as usize == from.index() => continue,
                        Some(at) => at,
                        None if directions == Directions::Listed => continue,
                        None => {
                            ids.push(edge.id());
                            dense.add_arc(to, from).map_err(unplaced)?.index()
                        }
                    };
                    if unpaired.is_some() {
                        back_ids.push((edge.id(), at));
                    }
                    if directions == Directions::All {
                        visit(edge, at, Way::Backward)?;
                    }
                }
            }
        }
        Ok(Self { nodes, ends: dense.ends, ids, back_ids, is_listed_twice })
    }

    /// Exchanges the ends and the two ids of the edge that `back_ids[index]` names.
    pub(crate) fn reverse(&mut self, index: usize) {
        let (back_id, at) = &mut self.back_ids[index];
        std::mem::swap(back_id, &mut self.ids[*at]);
        std::mem::swap(&mut self.ends.tails[*at], &mut self.ends.heads[*at]);
    }

    /// An arc for each edge.
    #[inline(always)]
    pub(crate) fn into_topology(self) -> Topology<GraphIds<N, E>> {
        let alias = |(id, at)| (id, Alias { arc: ArcId::new(at), is_reversed: true });
        let aliases = self.back_ids.into_iter().map(alias).collect();
        Topology { ends: self.ends, ids: GraphIds::new(self.nodes, self.ids, aliases) }
    }
}

/// The position of each of `nodes`.
fn positions<G: Petgraph>(graph: G, nodes: &[G::NodeId]) -> impl Fn(G::NodeId) -> NodeId + use<G> {
    // Holes and filters leave gaps in petgraph's indices. Without any, no table is needed.
    let mut table = Vec::new();
    if nodes.iter().enumerate().any(|(at, &node)| graph.to_index(node) != at) {
        table.resize(graph.node_bound(), NodeId::new(usize::MAX));
        (0..).zip(nodes).for_each(|(at, &node)| table[graph.to_index(node)] = NodeId::new(at));
    }
    move |node| {
        let index = graph.to_index(node);
        table.get(index).copied().unwrap_or(NodeId::new(index))
    }
}

/// Whether an undirected edge has another id from its other end. No trait tells. Graphs of that
/// kind have no parallel edges, so an edge's ends identify it.
#[inline(always)]
fn has_an_id_for_each_direction<G: Petgraph>(graph: G) -> bool {
    // A filter can hide every second direction, so petgraph's multigraphs are known by their ids.
    let family = |name: &'static str| name.split('<').next();
    if graph.is_directed() || family(type_name::<G::EdgeId>()) == family(type_name::<EdgeIndex>()) {
        return false;
    }
    let mut edges = graph.edge_references().filter(|edge| edge.source() != edge.target());
    edges.next().is_none_or(|edge| graph.edges(edge.target()).all(|back| back.id() != edge.id()))
}

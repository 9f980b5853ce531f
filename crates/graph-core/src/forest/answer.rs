//! A spanning forest and its components.

#[cfg(feature = "serde")]
use crate::base::FormatVersion;
use crate::base::residual::refill;
use crate::base::{DisjointSets, Ends, Erase, Overflow, Parts, Scalar, Values, sum_at};
use crate::topology::require_arc;
use crate::{ArcId, Dense, Ids, InputError, Never, Number, Sense, SolveError, WeightedGraph};

/// Why no forest was found. Every graph has one, so this is a stop or an overflowing total.
pub type ForestError<I = Dense> = SolveError<Never, Never, <I as Ids>::Node, <I as Ids>::Arc>;

/// What a spanning-forest solve gives, and what a checker takes.
pub type ForestOutcome<W, I = Dense> = Result<Forest<W, I>, ForestError<I>>;

/// An optimal spanning tree of each component of a graph.
///
/// The edges are their own proof: no other edge is better than the worst edge on the forest's
/// path between its ends. Components are numbered from 0, in the order of their first nodes.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "", deserialize = "I: Default")))]
pub struct Forest<W: Number, I = Dense> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    sense: Sense,
    total_weight: W::Wide,
    edges: Vec<ArcId>,
    components: Vec<u32>,
    #[cfg_attr(feature = "serde", serde(skip))]
    ids: I,
}

impl<W: Number, I: Ids> Forest<W, I> {
    /// An answer from its edges, in any order. It proves nothing: that is for a checker.
    ///
    /// # Errors
    /// The graph lacks one of the edges, or the total weight overflows.
    pub fn new(
        graph: &WeightedGraph<W, I>,
        sense: Sense,
        edges: impl IntoIterator<Item = I::Arc>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        let edges = edges.into_iter().map(|edge| require_arc(graph.topology(), edge));
        Self::from_positions(graph, sense, edges.collect::<Result<_, _>>()?)
    }

    /// [`new`](Self::new) for a solver, which knows edges by position.
    #[doc(hidden)]
    pub fn from_positions(
        graph: &WeightedGraph<W, I>,
        sense: Sense,
        mut edges: Vec<ArcId>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        edges.sort_unstable();
        edges.last().map_or(Ok(()), |&last| super::require_position(last, graph.arc_count()))?;
        let mut forest = Self::blank(graph);
        forest.overwrite(graph, sense, &mut DisjointSets::default(), |list| *list = edges)?;
        Ok(forest)
    }

    /// A forest to [`overwrite`](Self::overwrite).
    #[doc(hidden)]
    pub fn blank(graph: &WeightedGraph<W, I>) -> Self {
        Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            sense: Sense::default(),
            total_weight: W::Wide::default(),
            edges: Vec::new(),
            components: Vec::new(),
            ids: graph.topology().ids.clone(),
        }
    }

    /// Becomes the forest of the edges that `write` lists in rising order. `sets` is scratch memory.
    #[doc(hidden)]
    pub fn overwrite(
        &mut self,
        graph: &WeightedGraph<W, I>,
        sense: Sense,
        sets: &mut DisjointSets,
        write: impl FnOnce(&mut Vec<ArcId>),
    ) -> Result<(), InputError<I::Node, I::Arc>> {
        write(&mut self.edges);
        let total = weight_of(&self.edges, &graph.parts().weights);
        self.total_weight =
            Erase::from_scalar(total.map_err(|past| past.about("the total weight"))?);
        self.sense = sense;
        self.ids.clone_from(&graph.topology().ids);
        number_components(graph.topology().parts(), &self.edges, sets, &mut self.components);
        Ok(())
    }

    /// Whether this is a lightest or a heaviest forest.
    pub fn sense(&self) -> Sense {
        self.sense
    }

    /// The sum of the edges' weights: exact for integers, and rounded once for floats.
    pub fn total_weight(&self) -> W::Wide {
        self.total_weight
    }

    /// The edges, in order of position.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = I::Arc> + Clone + '_ {
        self.edges.iter().map(|&edge| self.ids.arc(edge))
    }

    /// The positions of the edges, in rising order.
    pub fn edge_positions(&self) -> &[ArcId] {
        &self.edges
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// Whether an edge is in the forest.
    pub fn contains(&self, edge: impl Into<I::Arc>) -> bool {
        self.ids.find_arc(edge.into()).is_some_and(|edge| self.edges.binary_search(&edge).is_ok())
    }

    /// The number of components. A node without edges is one.
    pub fn component_count(&self) -> usize {
        self.components.len().saturating_sub(self.edges.len())
    }

    /// Whether the graph is connected, so that the forest is a single tree.
    pub fn is_tree(&self) -> bool {
        self.component_count() == 1
    }

    /// The number of a node's component.
    pub fn component(&self, node: impl Into<I::Node>) -> Option<usize> {
        self.components.get(self.ids.find_node(node.into())?.index()).map(|&at| at as usize)
    }

    /// Every node with the number of its component, in order of position.
    pub fn components(&self) -> impl ExactSizeIterator<Item = (I::Node, usize)> + Clone + '_ {
        let numbered = self.components.iter().enumerate();
        numbered.map(|(node, &component)| (self.ids.node(node.into()), component as usize))
    }
}

fn weight_of(edges: &[ArcId], weights: &Values) -> Result<Scalar, Overflow> {
    sum_at(weights, edges.iter().map(|edge| edge.index()))
}

/// The number of each node's component, in the order of their first nodes.
fn number_components(
    ends: &Ends,
    edges: &[ArcId],
    sets: &mut DisjointSets,
    numbers: &mut Vec<u32>,
) {
    if edges.len() + 1 == ends.node_count {
        return refill(numbers, 0, ends.node_count);
    }
    sets.reset(ends.node_count);
    for edge in edges {
        sets.join([ends.tails[edge.index()], ends.heads[edge.index()]]);
    }
    refill(numbers, u32::MAX, ends.node_count);
    let mut count = 0;
    for node in 0..ends.node_count {
        let root = sets.root(node as u32) as usize;
        if numbers[root] == u32::MAX {
            (numbers[root], count) = (count, count + 1);
        }
        numbers[node] = numbers[root];
    }
}

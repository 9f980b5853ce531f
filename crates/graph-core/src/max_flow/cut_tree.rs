//! The minimum cuts between all pairs of nodes, as one tree.

use super::FlowNetwork;
#[cfg(feature = "serde")]
use crate::base::FormatVersion;
use crate::base::{Csr, Erase, Exact, Parts, require_length};
use crate::topology::require_node;
use crate::{Column, Dense, Ids, InputError, NodeId, Number};

/// A Gomory-Hu tree on the nodes of an undirected network. Taking out the lightest edge on its
/// path between two nodes parts it into the two sides of a minimum cut between them.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "", deserialize = "I: Default")))]
pub struct CutTree<A: Number, I = Dense> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    total_capacity: A::Wide,
    parents: Vec<NodeId>,
    capacities: Column<A::Wide>,
    #[cfg_attr(feature = "serde", serde(skip))]
    ids: I,
}

impl<A: Number, I: Ids> CutTree<A, I> {
    /// A tree from each node's parent and the capacity of the cut between the two, in order of
    /// position. The root is its own parent, with the capacity 0.
    ///
    /// # Errors
    /// A list has the wrong length, a parent is no node, or the total overflows.
    pub fn new(
        network: &FlowNetwork<A, I>,
        parents: impl IntoIterator<Item = I::Node>,
        capacities: Column<A::Wide>,
    ) -> Result<Self, InputError<I::Node, I::Arc>> {
        let parents = parents.into_iter().map(|node| require_node(&network.topology, node));
        let parents = parents.collect::<Result<Vec<_>, _>>()?;
        require_length("parents", parents.len(), network.node_count())?;
        require_length("capacities", capacities.len(), network.node_count())?;
        let total: Exact = (0..parents.len()).map(|at| Exact::at(capacities.parts(), at)).sum();
        let total =
            total.scalar(A::Wide::KIND).map_err(|past| past.about("the sum of the cuts"))?;
        Ok(Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            total_capacity: Erase::from_scalar(total),
            parents,
            capacities,
            ids: network.topology.ids.clone(),
        })
    }

    /// The sum of the capacities of the tree's edges.
    pub fn total_capacity(&self) -> A::Wide {
        self.total_capacity
    }

    /// Each node but the root, with its parent and the capacity of a minimum cut between the two.
    pub fn edges(&self) -> impl Iterator<Item = (I::Node, I::Node, A::Wide)> + Clone + '_ {
        let edges = self.parents.iter().zip(self.capacities.iter()).enumerate();
        edges.filter(|(at, (parent, _))| parent.index() != *at).map(|(at, (&parent, capacity))| {
            (self.ids.node(at.into()), self.ids.node(parent), capacity)
        })
    }

    /// The position of each node's parent.
    pub fn parent_positions(&self) -> &[NodeId] {
        &self.parents
    }

    /// The exact capacity of the edge from each node to its parent, by position.
    pub fn capacity_column(&self) -> &Column<A::Wide> {
        &self.capacities
    }

    /// The capacity of a minimum cut between two nodes, which is the value of a maximum flow, in
    /// time that grows with their depths. `None` if they are the same node, or one is unknown.
    pub fn capacity_between(
        &self,
        a: impl Into<I::Node>,
        b: impl Into<I::Node>,
    ) -> Option<A::Wide> {
        self.capacities.get(self.lightest_edge(a.into(), b.into())?.0)
    }

    /// The nodes on the side of `a` in such a cut, in order of position, in linear time.
    pub fn side_of(&self, a: impl Into<I::Node>, b: impl Into<I::Node>) -> Option<Vec<I::Node>> {
        let (top, is_above_a) = self.lightest_edge(a.into(), b.into())?;
        let count = self.parents.len();
        let parents: Vec<_> = self.parents.iter().map(|x| x.index().min(count) as u32).collect();
        let (children, mut is_below) = (Csr::grouped_by(count + 1, &parents), vec![false; count]);
        let mut pending = vec![top];
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut is_below[node], true) {
                pending.extend(children.slots(node).map(|slot| children.arc(slot)));
            }
        }
        let side = (0..count).filter(|&node| is_below[node] == is_above_a);
        Some(side.map(|node| self.ids.node(node.into())).collect())
    }

    /// The lower end of the lightest edge on a path, and whether that edge is above `a`.
    fn lightest_edge(&self, a: I::Node, b: I::Node) -> Option<(usize, bool)> {
        let count = self.parents.len().min(self.capacities.len());
        let [mut from_a, mut from_b] = [a, b].map(|node| {
            let start = self.ids.find_node(node).map(NodeId::index).filter(|&at| at < count);
            let up = |&at: &usize| Some(self.parents[at].index()).filter(|&x| x != at && x < count);
            std::iter::successors(start, up).take(count).collect::<Vec<_>>()
        });
        from_a.last().filter(|&root| Some(root) == from_b.last())?;
        while !from_a.is_empty() && from_a.last() == from_b.last() {
            from_a.pop();
            from_b.pop();
        }
        let path = from_a.iter().map(|&at| (at, true)).chain(from_b.iter().map(|&at| (at, false)));
        path.min_by_key(|&(at, _)| Exact::at(self.capacities.parts(), at))
    }
}

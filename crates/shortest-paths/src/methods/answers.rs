//! Turns a search's labels into answers in the graph's own nodes, arcs and numbers.

use std::mem::take;

use arcwise_graph_core::machinery::{Values, Watch};
use arcwise_graph_core::{ArcId, NodeId};

use super::{Adjacency, Arcs, Failure, Found, Labels, Length, NONE, steps_back};

/// A tree lists its nodes when they are fewer than one in this many.
const SPARSE: usize = 8;

#[derive(Debug)]
pub(crate) struct RawPath {
    pub(crate) start: u32,
    pub(crate) arcs: Vec<ArcId>,
}

pub(crate) struct RawTree {
    pub(crate) nodes: Option<Vec<u32>>,
    pub(crate) links: Vec<[u32; 2]>,
    pub(crate) distances: Values,
}

pub(crate) struct RawRoute {
    pub(crate) path: RawPath,
    pub(crate) listed: Vec<NodeId>,
    pub(crate) potentials: Values,
}

pub(crate) struct RawTable {
    pub(crate) distances: Values,
    pub(crate) unreached: Vec<u64>,
    pub(crate) trees: Vec<RawTree>,
}

impl RawPath {
    /// The path along `links` to a reached node.
    pub(crate) fn to(node: u32, links: &[[u32; 2]], arcs: &Arcs) -> Self {
        let mut path = Self { start: node, arcs: Vec::new() };
        for [slot, previous] in steps_back(links, node) {
            path.arcs.push(arcs.arc(slot));
            path.start = previous;
        }
        path.arcs.reverse();
        path.start = arcs.original(path.start);
        path
    }
}

impl Arcs<'_> {
    /// Sorts a search's nodes into the order of the graph's.
    #[inline(never)]
    fn sort(&self, nodes: &mut [u32]) {
        nodes.sort_unstable_by_key(|&node| self.original(node));
    }

    pub(crate) fn originals(&self, nodes: &[u32]) -> Vec<NodeId> {
        nodes.iter().map(|&node| NodeId::new(self.original(node) as usize)).collect()
    }

    /// The witness that `reached` holds no target.
    pub(crate) fn no_route(&self, mut reached: Vec<u32>) -> Failure {
        self.sort(&mut reached);
        reached.iter_mut().for_each(|node| *node = self.original(*node));
        reached.dedup();
        Failure::NoRoute(reached)
    }
}

impl<L: Length> Labels<L> {
    /// Whether a node's label belongs in an answer: a way back into a zone that is itself a source
    /// does not.
    #[inline]
    pub(crate) fn counts(&self, arcs: &Arcs, node: u32) -> bool {
        let departure = arcs.departure(node);
        departure == node || !self.is_reached(departure)
    }

    /// The nodes whose labels belong in an answer, and are less than `limit` if there is one.
    pub(crate) fn reached(&self, arcs: &Arcs, limit: Option<&L>) -> Vec<u32> {
        let is_near = |node| limit.is_none_or(|limit| self.distance(node) < *limit);
        let mut nodes = Vec::with_capacity(self.touched.len());
        nodes.extend(self.touched.iter().filter(|&&node| self.counts(arcs, node) && is_near(node)));
        nodes
    }

    /// The tree of the nodes within `radius`. It may take the arrays of the labels with it.
    pub(crate) fn take_tree(
        &mut self,
        adjacency: &Adjacency<L>,
        radius: Option<&L>,
        watch: &mut Watch,
    ) -> Found<RawTree> {
        let count = adjacency.node_count();
        if !adjacency.zones.is_empty() || self.touched.len() * SPARSE < count {
            let mut nodes = self.reached(adjacency, None);
            nodes.retain(|&node| radius.is_none_or(|radius| self.distance(node) <= *radius));
            return self.tree_of(nodes, adjacency, watch);
        }
        if radius.is_some() || self.touched.len() < count {
            for node in 0..count as u32 {
                if !self.is_reached(node) || radius.is_some_and(|most| self.distance(node) > *most)
                {
                    self.distances.set(node as usize, L::default());
                    self.links[node as usize] = [NONE; 2];
                }
            }
        }
        self.touched.clear();
        let (distances, mut links) = (take(&mut self.distances), take(&mut self.links));
        if let Some(order) = adjacency.order {
            let with_arc = links.iter_mut().filter(|[slot, _]| *slot != NONE);
            with_arc.for_each(|[slot, _]| *slot = order[*slot as usize]);
        }
        Ok(RawTree {
            nodes: None,
            links,
            distances: L::values(distances, adjacency.format, watch)?,
        })
    }

    /// The tree of `nodes`, which include all that lie on their paths.
    pub(crate) fn tree_of(
        &self,
        mut nodes: Vec<u32>,
        adjacency: &Adjacency<L>,
        watch: &mut Watch,
    ) -> Found<RawTree> {
        adjacency.sort(&mut nodes);
        let link = |&node: &u32| {
            let [slot, previous] = self.links[node as usize];
            let arc = if slot == NONE { NONE } else { adjacency.arc(slot).index() as u32 };
            [arc, adjacency.original(previous)]
        };
        let links = nodes.iter().map(link).collect();
        let distances = L::values(self.distances.gather(&nodes), adjacency.format, watch)?;
        nodes.iter_mut().for_each(|node| *node = adjacency.original(*node));
        Ok(RawTree { nodes: Some(nodes), links, distances })
    }
}

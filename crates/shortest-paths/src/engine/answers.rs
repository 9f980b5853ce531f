//! Turns a search's labels into answers in the graph's own nodes, arcs and numbers.

use arcwise_graph_core::machinery::{FixedPoint, Kind, Values, Watch, Word};
use arcwise_graph_core::{ArcId, NodeId};

use super::{Failure, Found, Input};
use crate::search::{Adjacency, Labels, NONE};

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

/// The numbers that `lanes` stand for.
pub(crate) fn exact_values<L: Word>(
    grid: FixedPoint,
    lanes: Vec<L>,
    watch: &mut Watch,
) -> Found<Values> {
    const UNWATCHED: usize = 1 << 22;
    let convert =
        |lanes| grid.values(lanes).map_err(|past| Failure::from(past.about("a distance")));
    if grid.kind() == Kind::Int || lanes.len() <= UNWATCHED {
        return convert(lanes);
    }
    let mut values = Values::new(Kind::Float);
    for block in lanes.chunks(256) {
        watch.tick(block.len())?;
        let block = convert(block.to_vec())?;
        (0..block.len()).for_each(|at| values.push_exact(block.wide(at), block.remainders(at)));
    }
    Ok(values)
}

impl<L: Word> Labels<L> {
    /// Whether a node's label belongs in an answer: a way back into a zone that is itself a source
    /// does not.
    #[inline]
    pub(crate) fn counts(&self, input: &Input, node: u32) -> bool {
        let departure = input.departure(node);
        departure == node || !self.is_reached(departure)
    }

    /// The tree of the nodes within `radius`. It may take the arrays of the labels with it.
    pub(crate) fn take_tree(
        &mut self,
        input: &Input,
        adjacency: &Adjacency<L>,
        radius: L,
        watch: &mut Watch,
    ) -> Found<RawTree> {
        if !input.zones.is_empty() || self.touched.len() * SPARSE < self.distances.len() {
            let is_wanted =
                |&node: &u32| self.distances[node as usize] <= radius && self.counts(input, node);
            let nodes = self.touched.iter().copied().filter(is_wanted).collect();
            return self.tree_of(nodes, input, adjacency, watch);
        }
        let (mut distances, mut links) = self.take_arrays();
        for (distance, link) in distances.iter_mut().zip(&mut links) {
            if *distance > radius {
                (*distance, *link) = (L::ZERO, [NONE; 2]);
            }
        }
        if adjacency.reorders_arcs() {
            let with_arc = links.iter_mut().filter(|[slot, _]| *slot != NONE);
            with_arc.for_each(|[slot, _]| *slot = adjacency.arc(*slot));
        }
        Ok(RawTree { nodes: None, links, distances: exact_values(input.grid, distances, watch)? })
    }

    /// The tree of `nodes`, which include all that lie on their paths.
    pub(crate) fn tree_of(
        &self,
        mut nodes: Vec<u32>,
        input: &Input,
        adjacency: &Adjacency<L>,
        watch: &mut Watch,
    ) -> Found<RawTree> {
        nodes.sort_unstable_by_key(|&node| input.original(node));
        let link = |&node: &u32| {
            let [slot, previous] = self.links[node as usize];
            [if slot == NONE { NONE } else { adjacency.arc(slot) }, input.original(previous)]
        };
        let links = nodes.iter().map(link).collect();
        let distances = nodes.iter().map(|&node| self.distances[node as usize]).collect();
        nodes.iter_mut().for_each(|node| *node = input.original(*node));
        let distances = exact_values(input.grid, distances, watch)?;
        Ok(RawTree { nodes: Some(nodes), links, distances })
    }

    /// The path to a reached node.
    pub(crate) fn path_to(&self, node: u32, input: &Input, adjacency: &Adjacency<L>) -> RawPath {
        let (mut start, mut arcs) = (node, Vec::new());
        for [slot, previous] in self.steps_back(node) {
            arcs.push(ArcId::new(adjacency.arc(slot) as usize));
            start = previous;
        }
        arcs.reverse();
        RawPath { start: input.original(start), arcs }
    }

    /// The nodes whose labels belong in an answer, as the graph's, each with its label.
    pub(crate) fn reached(&self, input: &Input) -> impl Iterator<Item = (u32, L)> {
        let nodes = self.touched.iter().filter(|&&node| self.counts(input, node));
        nodes.map(|&node| (input.original(node), self.distances[node as usize]))
    }

    /// The witness that a search which ran out of nodes has for not finding its target.
    pub(crate) fn no_route(&self, input: &Input) -> Failure {
        let mut nodes: Vec<u32> = self.reached(input).map(|(node, _)| node).collect();
        nodes.sort_unstable();
        Failure::NoRoute(nodes)
    }
}

impl RawRoute {
    /// A route whose potentials are `listed`, and `others` elsewhere.
    pub(crate) fn new<L: Word>(
        path: RawPath,
        listed: impl Iterator<Item = (u32, L)>,
        others: L,
        input: &Input,
        watch: &mut Watch,
    ) -> Found<Self> {
        let (listed, mut potentials): (Vec<_>, Vec<_>) =
            listed.map(|(node, potential)| (NodeId::new(node as usize), potential)).unzip();
        potentials.push(others);
        Ok(Self { path, listed, potentials: exact_values(input.grid, potentials, watch)? })
    }
}

//! Sets of edges, and disjoint sets of nodes.

use arcwise_graph_core::machinery::memory::prefetch;

use crate::ArcId;
use crate::order::make_room;

/// One bit for each edge.
#[derive(Clone, Debug, Default)]
pub(crate) struct EdgeSet {
    words: Vec<u64>,
}

impl EdgeSet {
    pub(crate) fn reset(&mut self, edge_count: usize) {
        self.words.clear();
        self.words.resize(edge_count.div_ceil(64), 0);
    }

    #[inline]
    pub(crate) fn insert(&mut self, position: u32) {
        self.words[position as usize / 64] |= 1 << (position % 64);
    }

    #[inline]
    pub(crate) fn contains(&self, position: u32) -> bool {
        self.words[position as usize / 64] & 1 << (position % 64) != 0
    }

    /// The members in rising order.
    pub(crate) fn positions(&self) -> Vec<ArcId> {
        let mut positions = Vec::new();
        make_room(&mut positions, self.words.iter().map(|word| word.count_ones() as usize).sum());
        for (index, mut word) in self.words.iter().copied().enumerate() {
            while word != 0 {
                positions.push(ArcId::new(index * 64 + word.trailing_zeros() as usize));
                word &= word - 1;
            }
        }
        positions
    }
}

/// Disjoint sets with union by size and path halving.
#[derive(Clone, Debug, Default)]
pub(crate) struct NodeSets {
    /// A node's parent, or at a root the negated size of its set.
    links: Vec<i32>,
}

impl NodeSets {
    pub(crate) fn reset(&mut self, node_count: usize) {
        make_room(&mut self.links, node_count);
        self.links.resize(node_count, -1);
    }

    /// The parent of a node, or the node itself if it is a root.
    #[inline]
    pub(crate) fn above(&self, node: u32) -> u32 {
        let link = self.links[node as usize];
        std::hint::select_unpredictable(link < 0, node, link as u32)
    }

    #[inline]
    pub(crate) fn prefetch(&self, node: u32) {
        prefetch(&self.links, node as usize);
    }

    #[inline]
    pub(crate) fn root(&mut self, node: u32) -> u32 {
        // Nearly all nodes are within two steps of their root, and those steps need no branch.
        let mut root = self.above(self.above(node));
        while self.links[root as usize] >= 0 {
            let next = self.above(self.above(root));
            self.links[root as usize] = next as i32;
            self.links[node as usize] = next as i32;
            root = next;
        }
        root
    }

    /// Joins the sets of two nodes, and says whether they were apart.
    #[inline]
    pub(crate) fn join(&mut self, [a, b]: [u32; 2]) -> bool {
        let (a, b) = (self.root(a) as usize, self.root(b) as usize);
        if a != b {
            let (size_a, size_b) = (self.links[a], self.links[b]);
            let (large, small) = std::hint::select_unpredictable(size_a <= size_b, (a, b), (b, a));
            self.links[large] = size_a + size_b;
            self.links[small] = large as i32;
        }
        a != b
    }

    /// Points every node straight at its root, so that [`above`](Self::above) names its set.
    pub(crate) fn flatten(&mut self) {
        for node in 0..self.links.len() {
            let (link, root) = (self.links[node], self.root(node as u32));
            self.links[node] = std::hint::select_unpredictable(link < 0, link, root as i32);
        }
    }
}

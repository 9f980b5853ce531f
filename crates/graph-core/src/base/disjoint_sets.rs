//! Union-find.

use super::memory::{make_room, prefetch};

/// Disjoint sets with union by size and path halving.
#[derive(Clone, Debug, Default)]
pub struct DisjointSets {
    /// A node's parent, or at a root the negated size of its set.
    links: Vec<i32>,
}

impl DisjointSets {
    /// A set for each node.
    pub fn new(node_count: usize) -> Self {
        Self { links: vec![-1; node_count] }
    }

    /// Starts again with a set for each node, in the same memory.
    pub fn reset(&mut self, node_count: usize) {
        make_room(&mut self.links, node_count);
        self.links.resize(node_count, -1);
    }

    /// The parent of a node, or the node itself if it is a root.
    #[inline]
    pub fn above(&self, node: u32) -> u32 {
        let link = self.links[node as usize];
        std::hint::select_unpredictable(link < 0, node, link as u32)
    }

    /// Starts loading what [`root`](Self::root) reads first.
    #[inline]
    pub fn prefetch(&self, node: u32) {
        prefetch(&self.links, node as usize);
    }

    /// The node that names the set of `node`.
    #[inline]
    pub fn root(&mut self, node: u32) -> u32 {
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
    #[inline(always)]
    pub fn join(&mut self, [a, b]: [u32; 2]) -> bool {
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
    pub fn flatten(&mut self) {
        for node in 0..self.links.len() {
            let (link, root) = (self.links[node], self.root(node as u32));
            self.links[node] = std::hint::select_unpredictable(link < 0, link, root as i32);
        }
    }
}

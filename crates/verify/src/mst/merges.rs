//! The history of joining components edge by edge.

const NEVER: u32 = u32::MAX;

/// Disjoint sets that remember when each pair of nodes first shared one. Sets are joined by size
/// and never flattened, so every walk to a root takes O(log n) steps.
pub(super) struct Merges {
    links: Vec<Link>,
    count: u32,
}

#[derive(Clone, Copy)]
struct Link {
    /// The node's parent, or at a root the size of its set.
    parent: u32,
    /// The number of the merge that gave it that parent; `NEVER` at a root.
    merge: u32,
}

impl Merges {
    pub(super) fn new(nodes: usize) -> Self {
        Self { links: vec![Link { parent: 1, merge: NEVER }; nodes], count: 0 }
    }

    #[inline]
    pub(super) fn root(&self, mut node: usize) -> usize {
        while self.links[node].merge != NEVER {
            node = self.links[node].parent as usize;
        }
        node
    }

    /// Joins the sets of two nodes, unless they are one already. Merges are numbered from 0.
    #[inline]
    pub(super) fn join(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.root(a), self.root(b));
        if a != b {
            let (of_a, of_b) = (self.links[a].parent, self.links[b].parent);
            let (small, large) = if of_a < of_b { (a, b) } else { (b, a) };
            self.links[small] = Link { parent: large as u32, merge: self.count };
            self.links[large].parent = of_a + of_b;
            self.count += 1;
        }
        a != b
    }

    /// The merge that first put two different nodes in one set, if any did.
    #[inline]
    pub(super) fn meeting(&self, mut a: usize, mut b: usize) -> Option<usize> {
        let mut last = None;
        while a != b {
            let (of_a, of_b) = (self.links[a], self.links[b]);
            let (earlier, other) = if of_a.merge < of_b.merge { (of_a, b) } else { (of_b, a) };
            if earlier.merge == NEVER {
                return None;
            }
            (last, a, b) = (Some(earlier.merge as usize), earlier.parent as usize, other);
        }
        last
    }
}

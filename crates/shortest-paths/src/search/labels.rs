//! The distances and links of one search, cleared in time proportional to what it touched.

use std::mem::take;

use arcwise_graph_core::machinery::Word;

/// No slot, or no node.
pub(crate) const NONE: u32 = u32::MAX;

#[derive(Default)]
pub(crate) struct Labels<L> {
    /// `L::MAX` where unreached. That is only compared, never added to.
    pub(crate) distances: Vec<L>,
    /// The slot of the last arc and the node before it; a source has no slot, and itself.
    /// It has no meaning where unreached.
    pub(crate) links: Vec<[u32; 2]>,
    /// The nodes that are reached, each once.
    pub(crate) touched: Vec<u32>,
}

impl<L: Word> Labels<L> {
    /// Forgets the last search, and gives each of `sources` the distance 0.
    pub(crate) fn start(&mut self, node_count: usize, sources: impl IntoIterator<Item = u32>) {
        if self.distances.len() != node_count {
            self.distances = vec![L::MAX; node_count];
            self.links = vec![[0; 2]; node_count];
            self.touched.reserve_exact(node_count);
        } else if self.touched.len() > node_count / 8 {
            self.distances.fill(L::MAX);
        } else {
            self.touched.iter().for_each(|&node| self.distances[node as usize] = L::MAX);
        }
        self.touched.clear();
        for source in sources {
            self.improve(source, L::ZERO, [NONE, source]);
        }
    }

    #[inline]
    pub(crate) fn is_reached(&self, node: u32) -> bool {
        self.distances[node as usize] != L::MAX
    }

    /// Gives `node` the label if it is shorter than the one it has, and tells whether it was.
    #[inline]
    pub(crate) fn improve(&mut self, node: u32, distance: L, link: [u32; 2]) -> bool {
        let old = self.distances[node as usize];
        if distance >= old {
            return false;
        }
        if old == L::MAX {
            self.touched.push(node);
        }
        self.distances[node as usize] = distance;
        self.links[node as usize] = link;
        true
    }

    /// The links from a reached node back to its source.
    pub(crate) fn steps_back(&self, node: u32) -> impl Iterator<Item = [u32; 2]> {
        let link = |node: u32| Some(self.links[node as usize]).filter(|&[slot, _]| slot != NONE);
        std::iter::successors(link(node), move |&[_, previous]| link(previous))
    }

    /// Runs `search` so that it reaches only the nodes that are `allowed`, as the sources are.
    pub(crate) fn within<T>(&mut self, allowed: &[bool], search: impl FnOnce(&mut Self) -> T) -> T {
        let barred = || (0..allowed.len()).filter(|&node| !allowed[node]);
        // No path can improve on this.
        barred().for_each(|node| self.distances[node] = -L::MAX);
        let outcome = search(self);
        barred().for_each(|node| self.distances[node] = L::MAX);
        outcome
    }

    /// Hands the distances and links to an answer. The next search makes new ones.
    pub(crate) fn take_arrays(&mut self) -> (Vec<L>, Vec<[u32; 2]>) {
        self.touched.clear();
        (take(&mut self.distances), take(&mut self.links))
    }
}

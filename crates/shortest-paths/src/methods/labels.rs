//! The distance labels and links of one search, cleared in time proportional to what it touched.

use arcwise_graph_core::machinery::Values;
use arcwise_graph_core::machinery::memory::make_room;
use arcwise_graph_core::machinery::residual::refill;

use super::{Adjacency, Arcs, Key, Length, Lengths, Rests};

/// No slot, or no node.
pub(crate) const NONE: u32 = u32::MAX;

#[derive(Default)]
pub(crate) struct Labels<L: Length> {
    /// Where a key is `UNREACHED`, its rest and its link have no meaning.
    pub(crate) distances: Lengths<L>,
    /// The slot of the last arc and the node before it; a source has no slot, and itself.
    pub(crate) links: Vec<[u32; 2]>,
    /// The nodes that are reached, each once.
    pub(crate) touched: Vec<u32>,
}

impl<L: Length> Labels<L> {
    /// Forgets the last search, and gives the departure node of each of `sources` the distance 0.
    pub(crate) fn start(&mut self, arcs: &Arcs, sources: &[u32]) {
        self.clear(arcs.node_count());
        sources.iter().for_each(|&source| self.add_root(arcs.departure(source)));
    }

    /// Takes the memory of an earlier answer, if an answer took its own.
    pub(crate) fn adopt(&mut self, links: Vec<[u32; 2]>, distances: Values) {
        let (storage, lows) = distances.into_arrays();
        if let Some(mut keys) = L::into_keys(storage).filter(|_| self.distances.keys.is_empty()) {
            keys.clear();
            (self.links, self.distances.keys, self.distances.rests.lows) = (links, keys, lows);
        }
    }

    pub(crate) fn clear(&mut self, node_count: usize) {
        let keys = &mut self.distances.keys;
        if keys.len() != node_count {
            refill(keys, Key::UNREACHED, node_count);
            refill(&mut self.links, [0; 2], node_count);
            let Rests { lows, tails } = &mut self.distances.rests;
            lows.clear();
            tails.clear();
            make_room(&mut self.touched, node_count + 1);
        } else if self.touched.len() > node_count / 8 {
            keys.fill(Key::UNREACHED);
        } else {
            self.touched.iter().for_each(|&node| keys[node as usize] = Key::UNREACHED);
        }
        self.touched.clear();
    }

    /// Gives `node` the distance 0 and no last arc.
    pub(crate) fn add_root(&mut self, node: u32) {
        self.set(node, L::default(), [NONE, node]);
    }

    #[inline]
    pub(crate) fn key(&self, node: u32) -> L::Key {
        self.distances.keys[node as usize]
    }

    #[inline]
    pub(crate) fn is_reached(&self, node: u32) -> bool {
        self.key(node) != Key::UNREACHED
    }

    /// The label of a reached node.
    #[inline]
    pub(crate) fn distance(&self, node: u32) -> L {
        self.distances.get(node as usize)
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, node: u32, distance: L, link: [u32; 2]) {
        if !self.is_reached(node) {
            self.touched.push(node);
        }
        self.distances.set(node as usize, distance);
        self.links[node as usize] = link;
    }

    /// Gives `node` the label if it is shorter than the one it has, and tells whether it was.
    #[inline(always)]
    pub(crate) fn improve(&mut self, node: u32, distance: L, link: [u32; 2]) -> bool {
        let is_shorter = distance.is_below(&self.distances, node as usize);
        if is_shorter {
            self.set(node, distance, link);
        }
        is_shorter
    }

    /// The length of the path that ends with `link`, given the `least_sum` of its keys. An integer
    /// is that sum, even if the tail's label has fallen since.
    #[inline(always)]
    pub(crate) fn length_by(&self, adjacency: &Adjacency<L>, least: L::Key, link: [u32; 2]) -> L {
        let [slot, tail] = link;
        if L::IS_ITS_KEY {
            L::from_key(least)
        } else {
            self.distance(tail).extend(adjacency.weight(slot))
        }
    }

    /// Relaxes the arcs that leave `node`, and names each head that gets a shorter label.
    #[inline(always)]
    pub(crate) fn scan(
        &mut self,
        adjacency: &Adjacency<L>,
        node: u32,
        mut improved: impl FnMut(&Self, u32),
    ) {
        let key = self.key(node);
        for (slot, head, weight) in adjacency.leaving(node) {
            let (least, link) = (key.least_sum(weight), [slot, node]);
            if least.may_be_below(self.key(head))
                && self.improve(head, self.length_by(adjacency, least, link), link)
            {
                improved(self, head);
            }
        }
    }

    /// Runs `search` so that it reaches only the nodes that are `allowed`, as the sources are.
    pub(crate) fn within<T>(&mut self, allowed: &[bool], search: impl FnOnce(&mut Self) -> T) -> T {
        let barred = || (0..allowed.len()).filter(|&node| !allowed[node]);
        // No path can improve on this.
        barred().for_each(|node| self.distances.keys[node] = -L::Key::UNREACHED);
        let outcome = search(self);
        barred().for_each(|node| self.distances.keys[node] = Key::UNREACHED);
        outcome
    }
}

/// The links from a reached node back to its source.
pub(crate) fn steps_back(links: &[[u32; 2]], node: u32) -> impl Iterator<Item = [u32; 2]> {
    let link = |node: u32| Some(links[node as usize]).filter(|&[slot, _]| slot != NONE);
    std::iter::successors(link(node), move |&[_, previous]| link(previous))
}

//! Finds which arcs of a batch of nodes would improve a label, with the cache misses overlapped.

use arcwise_graph_core::machinery::Watch;
use arcwise_graph_core::machinery::memory::prefetch;

use crate::methods::{Adjacency, Found, Key, Labels, Length};

/// A label that an arc offers to its head.
#[derive(Clone, Copy, Default)]
pub(super) struct Offer<K> {
    /// The `least_sum` of the tail's label and the weight.
    pub(super) sum: K,
    pub(super) head: u32,
    pub(super) link: [u32; 2],
}

#[derive(Default)]
pub(super) struct Offers<K> {
    room: Vec<Offer<K>>,
}

impl<K: Key> Offers<K> {
    /// The offers from `nodes` that may beat their head's label, and the number of arcs looked at.
    pub(super) fn gather<L: Length<Key = K>>(
        &mut self,
        nodes: &[u32],
        adjacency: &Adjacency<L>,
        labels: &Labels<L>,
        watch: &mut Watch,
    ) -> Found<(&[Offer<K>], usize)> {
        let distances = &labels.distances.keys[..];
        let arcs = nodes.iter().map(|&node| adjacency.fetch(node).len()).sum();
        watch.tick(1 + nodes.len() + arcs)?;
        if self.room.len() < arcs {
            self.room.resize(arcs, Offer::default());
        }
        let offers = &mut self.room[..arcs];
        let mut room = offers.iter_mut();
        for &node in nodes {
            let key = distances[node as usize];
            key.require_within(1)?;
            for ((slot, head, weight), offer) in adjacency.leaving(node).zip(&mut room) {
                prefetch(distances, head as usize);
                *offer = Offer { sum: key.least_sum(weight), head, link: [slot, node] };
            }
        }
        let mut count = 0;
        for index in 0..arcs {
            let offer = offers[index];
            offers[count] = offer;
            count += usize::from(offer.sum.may_be_below(distances[offer.head as usize]));
        }
        for offer in &offers[..count] {
            prefetch(&labels.links, offer.head as usize);
            labels.distances.fetch_rest(offer.head as usize);
        }
        Ok((&offers[..count], arcs))
    }
}

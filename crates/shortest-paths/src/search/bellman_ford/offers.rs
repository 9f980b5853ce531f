//! Finds which arcs of a batch of nodes would improve a label, with the cache misses overlapped.

use arcwise_graph_core::machinery::memory::prefetch;
use arcwise_graph_core::machinery::{Watch, Word};

use crate::engine::{Found, within_ceiling};
use crate::search::{Adjacency, Labels};

/// A label that an arc offers to its head.
#[derive(Clone, Copy, Default)]
pub(super) struct Offer<L> {
    pub(super) distance: L,
    pub(super) head: u32,
    pub(super) link: [u32; 2],
}

#[derive(Default)]
pub(super) struct Offers<L> {
    room: Vec<Offer<L>>,
}

impl<L: Word> Offers<L> {
    /// The offers from `nodes` that beat their head's label, and the number of arcs looked at.
    pub(super) fn gather(
        &mut self,
        nodes: &[u32],
        adjacency: &Adjacency<L>,
        labels: &Labels<L>,
        watch: &mut Watch,
    ) -> Found<(&[Offer<L>], usize)> {
        let distances = &labels.distances[..];
        let arcs = nodes.iter().map(|&node| adjacency.fetch(node).len()).sum();
        watch.tick(1 + nodes.len() + arcs)?;
        if self.room.len() < arcs {
            self.room.resize(arcs, Offer::default());
        }
        let offers = &mut self.room[..arcs];
        let mut room = offers.iter_mut();
        for &node in nodes {
            let distance = within_ceiling(distances[node as usize])?;
            for ((slot, head, weight), offer) in adjacency.leaving(node).zip(&mut room) {
                prefetch(distances, head as usize);
                *offer = Offer { distance: distance + weight, head, link: [slot, node] };
            }
        }
        let mut count = 0;
        for index in 0..arcs {
            let offer = offers[index];
            offers[count] = offer;
            count += usize::from(offer.distance < distances[offer.head as usize]);
        }
        offers[..count].iter().for_each(|offer| prefetch(&labels.links, offer.head as usize));
        Ok((&offers[..count], arcs))
    }
}

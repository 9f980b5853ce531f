//! Bellman-Ford with Tarjan's subtree disassembly, as described by Cherkassky and Goldberg,
//! "Negative-Cycle Detection Algorithms" (1999).
//!
//! We add a bounded number of plain [`sweeps`] once the search has spread widely.
//!
//! Invariant: the links of the nodes in the tree are tight and form no cycle. When a label falls,
//! all below it in the tree are known to be too long, so they leave the tree and are not scanned.
//! If the arc's tail is among them, it closes a negative cycle, which is thus found as soon as it
//! forms. O(nm) at worst, and usually a few scans of each node.

mod offers;
mod sweeps;

use std::mem::swap;

use arcwise_graph_core::machinery::Watch;
use arcwise_graph_core::machinery::memory::prefetch;

use self::offers::{Offer, Offers};
use super::{Adjacency, Arcs, Failure, Found, Key, Labels, Length, RawPath};

/// Queued nodes whose memory is fetched together.
const BATCH: usize = 128;
/// A pass with more than one node in this many takes them in order of number, and so reads the
/// arcs from front to back.
const CROWDED: usize = 256;
/// The first pass with more than one node in `WIDESPREAD`, and at least `FEWEST_TO_SWEEP`, hands
/// over to [`sweeps`].
const WIDESPREAD: usize = 32;
const FEWEST_TO_SWEEP: usize = 1024;

/// A node's place in the circular preorder list of the tree.
#[derive(Clone, Copy, Default)]
struct Place {
    before: u32,
    after: u32,
    /// 0 outside the tree, and for the root, which stands above the sources.
    depth: u32,
}

/// The nodes that wait for a scan, in this pass or the next.
#[derive(Default)]
struct Queue {
    next_pass: Vec<u32>,
    /// A bit for each node.
    waiting: Vec<u64>,
}

#[derive(Default)]
pub(crate) struct SubtreeDisassembly<L: Length> {
    /// They have a meaning only for reached nodes, and for the root, which is last.
    places: Vec<Place>,
    queue: Queue,
    this_pass: Vec<u32>,
    offers: Offers<L::Key>,
}

impl<L: Length> SubtreeDisassembly<L> {
    /// Searches from started labels until all are final.
    pub(crate) fn search(
        &mut self,
        adjacency: &Adjacency<L>,
        labels: &mut Labels<L>,
        watch: &mut Watch,
    ) -> Found<()> {
        let Self { places, queue, this_pass, offers } = self;
        let root = adjacency.node_count();
        if places.is_empty() {
            *places = vec![Place::default(); root + 1];
            queue.waiting = vec![0; root.div_ceil(64)];
        }
        queue.clear(this_pass);
        plant(places, queue, &labels.touched);
        let (mut may_sweep, mut in_tree) = (true, [0; BATCH]);
        while queue.begin_pass(this_pass) {
            if may_sweep && this_pass.len() >= FEWEST_TO_SWEEP.max(root / WIDESPREAD) {
                may_sweep = false;
                if sweeps::sweep(queue.waiting.clone(), adjacency, labels, offers, watch)? {
                    break;
                }
                queue.clear(this_pass);
                plant(places, queue, &labels.touched);
            }
            for batch in this_pass.chunks(BATCH) {
                let mut len = 0;
                for &node in batch {
                    prefetch(adjacency.first, node as usize);
                    prefetch(&labels.distances.keys, node as usize);
                    labels.distances.fetch_rest(node as usize);
                    queue.waiting[node as usize / 64] &= !bit(node);
                    in_tree[len] = node;
                    len += usize::from(places[node as usize].depth > 0);
                }
                let (offers, _) = offers.gather(&in_tree[..len], adjacency, labels, watch)?;
                fetch_places(offers, places);
                for &offer in offers {
                    take(offer, adjacency, labels, places, queue)?;
                }
            }
        }
        Ok(())
    }
}

/// Starts a new tree with each of `nodes` directly below the root and waiting for a scan.
fn plant(places: &mut [Place], queue: &mut Queue, nodes: &[u32]) {
    let root = places.len() as u32 - 1;
    places[root as usize] = Place { before: root, after: root, depth: 0 };
    for &node in nodes {
        attach(places, node, root);
        queue.push(node);
    }
}

/// The nodes whose bits are set in the word at `index`.
fn members(index: usize, word: u64) -> impl Iterator<Item = u32> {
    let words = std::iter::successors(Some(word), |word| Some(word & word.wrapping_sub(1)));
    words
        .take(word.count_ones() as usize)
        .map(move |word| index as u32 * 64 + word.trailing_zeros())
}

fn bit(node: u32) -> u64 {
    1 << (node % 64)
}

impl Queue {
    #[inline]
    fn push(&mut self, node: u32) {
        let word = &mut self.waiting[node as usize / 64];
        if *word & bit(node) == 0 {
            *word |= bit(node);
            self.next_pass.push(node);
        }
    }

    #[inline]
    fn holds(&self, node: u32) -> bool {
        self.waiting[node as usize / 64] & bit(node) != 0
    }

    /// Empties the queue, and `pass`, which it began last.
    fn clear(&mut self, pass: &mut Vec<u32>) {
        for node in pass.drain(..).chain(self.next_pass.drain(..)) {
            self.waiting[node as usize / 64] = 0;
        }
    }

    /// Moves the next pass into `pass`, and tells whether it has any node.
    fn begin_pass(&mut self, pass: &mut Vec<u32>) -> bool {
        pass.clear();
        if self.next_pass.len() * CROWDED <= self.waiting.len() * 64 {
            swap(pass, &mut self.next_pass);
            return !pass.is_empty();
        }
        self.next_pass.clear();
        pass.extend(
            self.waiting.iter().enumerate().flat_map(|(index, &word)| members(index, word)),
        );
        true
    }
}

/// Starts loading the parts of the tree that taking `offers` will change.
fn fetch_places<K>(offers: &[Offer<K>], places: &[Place]) {
    for &Offer { head, link: [_, tail], .. } in offers {
        prefetch(places, head as usize);
        prefetch(places, places[tail as usize].after as usize);
    }
    for offer in offers {
        let Place { before, after, .. } = places[offer.head as usize];
        prefetch(places, before as usize);
        prefetch(places, after as usize);
    }
}

#[inline]
fn take<L: Length>(
    Offer { sum, head, link }: Offer<L::Key>,
    adjacency: &Adjacency<L>,
    labels: &mut Labels<L>,
    places: &mut [Place],
    queue: &mut Queue,
) -> Found<()> {
    let [_, tail] = link;
    // Since the offer was made, its tail may have left the tree, or got a better label and a
    // place in the queue.
    if !sum.may_be_below(labels.key(head)) || places[tail as usize].depth == 0 || queue.holds(tail)
    {
        return Ok(());
    }
    let distance = labels.length_by(adjacency, sum, link);
    if !distance.is_below(&labels.distances, head as usize) {
        return Ok(());
    }
    if labels.is_reached(head) && places[head as usize].depth > 0 {
        disassemble(places, head);
        if places[tail as usize].depth == 0 {
            return Err(cycle(adjacency, &labels.links, link, head));
        }
    }
    labels.set(head, distance, link);
    attach(places, head, tail);
    queue.push(head);
    Ok(())
}

/// Makes `node` the first child of `parent`.
#[inline]
fn attach(places: &mut [Place], node: u32, parent: u32) {
    let Place { after, depth, .. } = places[parent as usize];
    places[node as usize] = Place { before: parent, after, depth: depth + 1 };
    places[parent as usize].after = node;
    places[after as usize].before = node;
}

/// Takes `top` and all below it out of the tree.
#[inline]
fn disassemble(places: &mut [Place], top: u32) {
    let Place { before, mut after, depth } = places[top as usize];
    places[top as usize].depth = 0;
    while places[after as usize].depth > depth {
        places[after as usize].depth = 0;
        after = places[after as usize].after;
    }
    places[before as usize].after = after;
    places[after as usize].before = before;
}

/// The cycle that `link` closes by leading to `start`, which is above its tail in the tree.
#[cold]
fn cycle(arcs: &Arcs, links: &[[u32; 2]], link: [u32; 2], start: u32) -> Failure {
    let back = |&[_, node]: &[u32; 2]| (node != start).then(|| links[node as usize]);
    let steps = std::iter::successors(Some(link), back);
    let mut arcs: Vec<_> = steps.map(|[slot, _]| arcs.arc(slot)).collect();
    arcs.reverse();
    Failure::NegativeCycle(RawPath { start, arcs })
}

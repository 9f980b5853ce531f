//! Upward searches, the distance between two nodes, and the arcs of that path.
//!
//! Upward arcs form no cycle, so a search takes its nodes in order of rank, from a bit set, and
//! needs no heap. A node is *stalled*, and not scanned, if an arc from above shows that its label
//! is no distance.

use arcwise_graph_core::paths::{Origin, UpwardGraph};
use arcwise_graph_core::{ArcId, NodeId};

use super::weight::Weight;
use super::{IN, NONE, OUT, damaged};
use crate::methods::Found;

/// The arc to a higher node and the arc from it, at [`OUT`] and [`IN`].
pub(super) struct Edge<L> {
    /// Infinite where there is no arc.
    pub(super) weights: [L; 2],
    pub(super) tail: u32,
    pub(super) head: u32,
}

/// Marks the node that one of the caller's arcs enters, where a shortcut has a slot.
pub(super) const ARC: u32 = Origin::ARC;

/// The nodes and the arcs of a path.
pub(crate) type Steps = (Vec<NodeId>, Vec<ArcId>);

/// A hierarchy with its weights. Nodes are ranks.
pub(super) struct Weighted<L> {
    first: Vec<u32>,
    pub(super) edges: Vec<Edge<L>>,
    /// For each side of an edge, the slots of a shortcut's halves, or an [`ARC`]'s head and id.
    pub(super) halves: Vec<[[u32; 2]; 2]>,
}

impl<L: Weight> Weighted<L> {
    /// The edges of `upward`, with no weights yet.
    pub(super) fn new(upward: &UpwardGraph) -> Self {
        let mut edges = Vec::with_capacity(upward.edges.len());
        for tail in 0..upward.order.len() as u32 {
            let edge =
                |&[head, ..]: &[u32; 3]| Edge { weights: [L::INFINITE, L::INFINITE], tail, head };
            edges.extend(upward.edges[upward.slots(tail)].iter().map(edge));
        }
        Self {
            first: [0].iter().chain(&upward.ends).copied().collect(),
            edges,
            halves: vec![[[NONE; 2]; 2]; upward.edges.len()],
        }
    }

    /// Takes the weight of one of the caller's arcs, if the hierarchy uses it.
    #[inline]
    pub(super) fn weigh_arc(
        &mut self,
        upward: &UpwardGraph,
        ends: [u32; 2],
        [head, arc]: [u32; 2],
        weight: L,
    ) {
        if let Some((slot, side)) = upward.find(ends)
            && upward.origin(slot, side) == Origin::Arc(arc)
        {
            (self.edges[slot].weights[side], self.halves[slot][side]) = (weight, [ARC | head, arc]);
        }
    }

    /// Adds up the shortcuts, once all arcs have their weights.
    pub(super) fn weigh_shortcuts(&mut self, upward: &UpwardGraph) -> Found<()> {
        for slot in 0..self.edges.len() {
            let Edge { tail, head, .. } = self.edges[slot];
            // Both sides mostly pass the same node.
            let (mut middle, mut halves) = (NONE, [0; 2]);
            for side in [OUT, IN] {
                let origin = upward.origin(slot, side);
                if let Origin::Through(node) = origin {
                    if node != middle {
                        let [down, up] = [tail, head].map(|end| upward.find([node, end]));
                        let ((down, _), (up, _)) = down.zip(up).ok_or_else(damaged)?;
                        (middle, halves) = (node, [down, up]);
                    }
                    let [down, up] = [halves[side], halves[1 - side]];
                    self.edges[slot].weights[side] =
                        self.edges[down].weights[IN].plus(&self.edges[up].weights[OUT]);
                    self.halves[slot][side] = [down as u32, up as u32];
                }
                if origin != Origin::Absent && !self.edges[slot].weights[side].is_finite() {
                    return Err(damaged());
                }
            }
        }
        Ok(())
    }

    #[inline]
    pub(super) fn node_count(&self) -> usize {
        self.first.len() - 1
    }

    #[inline]
    pub(super) fn slots(&self, node: u32) -> std::ops::Range<usize> {
        self.first[node as usize] as usize..self.first[node as usize + 1] as usize
    }

    /// The slots of the search's path to `node`, from there down to where it started.
    fn slots_down(&self, search: &Search<L>, side: usize, mut node: u32) -> Vec<u32> {
        let mut slots = Vec::with_capacity(32);
        for &lower in search.scanned.iter().rev() {
            let (start, edges) = (self.slots(lower).start, &self.edges[self.slots(lower)]);
            if lower < node
                && search.label(lower) < search.label(node)
                && let Ok(index) = edges.binary_search_by_key(&node, |edge| edge.head)
                && search.label(lower).plus(&edges[index].weights[side]) == *search.label(node)
            {
                slots.push((start + index) as u32);
                node = lower;
            }
        }
        slots
    }

    /// The path from the caller's node `source` that two searches found through `top`.
    pub(super) fn unpack(
        &self,
        [ahead, behind]: [&Search<L>; 2],
        source: u32,
        top: u32,
    ) -> Found<Steps> {
        let descent = self.slots_down(behind, IN, top).into_iter().rev().map(|slot| (slot, IN));
        let ascent = self.slots_down(ahead, OUT, top).into_iter().map(|slot| (slot, OUT));
        let mut pending: Vec<(u32, usize)> = descent.chain(ascent).collect();
        let (mut nodes, mut arcs) =
            (Vec::with_capacity(16 * pending.len()), Vec::with_capacity(16 * pending.len()));
        nodes.push(NodeId::new(source as usize));
        while let Some((slot, side)) = pending.pop() {
            let [mut down, mut last] = self.halves[slot as usize][side];
            while down < ARC {
                pending.push((last, OUT));
                [down, last] = self.halves[down as usize][IN];
            }
            nodes.push(NodeId::new((down - ARC) as usize));
            arcs.push(ArcId::new(last as usize));
            // A shortest path repeats no node. Wrong shortcuts could stand for 2^n arcs.
            if arcs.len() > self.node_count() {
                return Err(damaged());
            }
        }
        Ok((nodes, arcs))
    }
}

/// The memory of one upward search.
pub(super) struct Search<L> {
    /// By node; infinite unless it is in `touched`.
    labels: Vec<L>,
    touched: Vec<u32>,
    /// The nodes that were not stalled, ascending.
    pub(super) scanned: Vec<u32>,
    /// A bit for each node that waits, and a bit for each word of those that is not 0.
    waiting: [Vec<u64>; 2],
}

impl<L: Weight> Search<L> {
    pub(super) fn new(node_count: usize) -> Self {
        let waiting =
            [64, 64 * 64].map(|nodes_per_word| vec![0; node_count.div_ceil(nodes_per_word)]);
        Self {
            labels: vec![L::INFINITE; node_count],
            touched: Vec::new(),
            scanned: Vec::new(),
            waiting,
        }
    }

    #[inline]
    pub(super) fn label(&self, node: u32) -> &L {
        &self.labels[node as usize]
    }

    /// The work of the last search.
    pub(super) fn work(&self) -> usize {
        8 * self.touched.len()
    }

    /// Searches from `start` along the arcs on one `side`. Given the `other` search, it gives the
    /// shortest path that they form, as its length and highest node, and skips longer ones.
    pub(super) fn run(
        &mut self,
        graph: &Weighted<L>,
        start: u32,
        side: usize,
        other: Option<&Self>,
    ) -> (L, u32) {
        let Self { labels, touched, scanned, waiting: [nodes, words] } = self;
        let (labels, nodes, words, side) =
            (&mut labels[..], &mut nodes[..], &mut words[..], side % 2);
        touched.drain(..).for_each(|node| labels[node as usize] = L::INFINITE);
        scanned.clear();
        let enqueue = |nodes: &mut [u64], words: &mut [u64], node: usize| {
            nodes[node / 64] |= 1 << (node % 64);
            words[node / 64 / 64] |= 1 << (node / 64 % 64);
        };
        labels[start as usize] = L::ZERO;
        enqueue(nodes, words, start as usize);
        let (mut best, mut group) = ((L::INFINITE, NONE), start as usize / 64 / 64);
        while let Some(empty) = words[group..].iter().position(|&word| word != 0) {
            group += empty;
            let word = 64 * group + words[group].trailing_zeros() as usize;
            while nodes[word] != 0 {
                let node = (64 * word) as u32 + nodes[word].trailing_zeros();
                nodes[word] &= nodes[word] - 1;
                touched.push(node);
                let (label, edges) =
                    (labels[node as usize].clone(), &graph.edges[graph.slots(node)]);
                let stalls = |edge: &Edge<L>| {
                    labels[edge.head as usize].plus(&edge.weights[1 - side]) < label
                };
                if label >= best.0 || edges.iter().any(stalls) {
                    continue;
                }
                scanned.push(node);
                if let Some(length) = other.map(|other| other.label(node).plus(&label))
                    && length < best.0
                {
                    best = (length, node);
                }
                for edge in edges {
                    labels[edge.head as usize].lower_to(label.plus(&edge.weights[side]));
                    enqueue(nodes, words, edge.head as usize);
                }
            }
            words[group] &= !(1 << (word % 64));
        }
        best
    }
}

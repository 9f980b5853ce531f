//! A graph's own copy of the open arcs, for the methods that change weights or outlive a query.

use std::collections::VecDeque;
use std::ops::Range;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::memory::{large_filled, large_vec, prefetch};
use arcwise_graph_core::machinery::{Addend, Ends, FixedPoint, Watch, WeightedParts};

/// An arc in the list of its tail.
#[derive(Clone, Default)]
pub(crate) struct Step<L> {
    pub(crate) weight: L,
    pub(crate) head: u32,
    pub(crate) arc: u32,
}

/// Each node has a run of slots in `steps`.
pub(crate) struct Digraph<L> {
    first: Vec<u32>,
    pub(crate) steps: Vec<Step<L>>,
}

impl<L: Addend> Digraph<L> {
    /// No arc leaves one of the ascending `zones`, except that none enters one that is the `source`.
    pub(crate) fn new(
        (ends, parts): (&Ends, &WeightedParts),
        zones: &[u32],
        source: Option<u32>,
        format: FixedPoint,
        watch: &mut Watch,
    ) -> Result<Self, Stopped> {
        let (outgoing, is_zone) = (parts.outgoing(ends), |x: &u32| zones.binary_search(x).is_ok());
        let (mut first, barred) = (Vec::with_capacity(ends.node_count + 1), source.filter(is_zone));
        let mut steps = large_vec(outgoing.first()[ends.node_count] as usize);
        first.push(0);
        for node in 0..ends.node_count {
            watch.tick(1 + outgoing.slots(node).len())?;
            if source == Some(node as u32) || !is_zone(&(node as u32)) {
                for arc in outgoing.slots(node).map(|slot| outgoing.arc(slot)) {
                    let head = ends.other_end(arc, node) as u32;
                    if Some(head) != barred {
                        let weight = L::of(parts.weights_from(ends, arc, node).get(arc), format);
                        steps.push(Step { weight, head, arc: arc as u32 });
                    }
                }
            }
            first.push(steps.len() as u32);
        }
        Ok(Self { first, steps })
    }

    #[inline]
    pub(crate) fn node_count(&self) -> usize {
        self.first.len() - 1
    }

    #[inline]
    pub(crate) fn slots(&self, node: u32) -> Range<usize> {
        self.first[node as usize] as usize..self.first[node as usize + 1] as usize
    }

    /// The steps that leave a node, each with its slot.
    #[inline]
    pub(crate) fn leaving(&self, node: u32) -> impl Iterator<Item = (u32, &Step<L>)> {
        (self.first[node as usize]..).zip(&self.steps[self.slots(node)])
    }

    /// Starts loading a node's arcs.
    #[inline]
    pub(crate) fn prefetch(&self, node: u32) {
        prefetch(&self.steps, self.slots(node).start);
        prefetch(&self.steps, self.slots(node).end.wrapping_sub(1));
    }

    /// Starts loading the arcs of the nodes that a queue is soon to give.
    #[inline]
    pub(crate) fn prefetch_for(&self, queue: &VecDeque<u32>) {
        if let Some(&later) = queue.get(16) {
            prefetch(&self.first, later as usize);
            self.prefetch(queue[8]);
        }
    }

    /// Every arc turned around, and named by its slot here.
    pub(crate) fn reversed(&self, watch: &mut Watch) -> Result<Self, Stopped> {
        // One place ahead, so that filling moves each start to where the list needs it.
        let mut first = vec![0_u32; self.first.len() + 1];
        self.steps.iter().for_each(|step| first[step.head as usize + 2] += 1);
        (2..first.len()).for_each(|node| first[node] += first[node - 1]);
        let mut steps = large_filled(Step::default(), self.steps.len());
        for tail in 0..self.node_count() as u32 {
            watch.tick(1 + self.slots(tail).len())?;
            for (arc, step) in self.leaving(tail) {
                let next = &mut first[step.head as usize + 1];
                steps[*next as usize] = Step { weight: step.weight.clone(), head: tail, arc };
                *next += 1;
            }
        }
        first.pop();
        Ok(Self { first, steps })
    }

    /// Whether `source` reaches each node.
    pub(crate) fn reachable(&self, source: u32, watch: &mut Watch) -> Result<Vec<bool>, Stopped> {
        let (mut is_reached, mut pending) = (vec![false; self.node_count()], vec![source]);
        is_reached[source as usize] = true;
        while let Some(node) = pending.pop() {
            watch.tick(1 + self.slots(node).len())?;
            let heads = self.leaving(node).map(|(_, step)| step.head);
            pending
                .extend(heads.filter(|&x| !std::mem::replace(&mut is_reached[x as usize], true)));
        }
        Ok(is_reached)
    }
}

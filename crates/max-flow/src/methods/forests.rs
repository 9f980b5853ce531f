//! What the two tree-reusing methods share: one forest rooted at the excesses, one at the
//! deficits, and augmenting along the path that an arc between them closes.

use std::collections::VecDeque;

use arcwise_graph_core::machinery::Word;
use arcwise_graph_core::machinery::residual::{Slot, refill, release_if_large, send};

use super::breadth_first::{BACKWARD, FORWARD};
use super::{Amount, Pseudoflow};

/// Names the forest of the excesses, as a const parameter. It grows along the arcs.
pub(super) const SOURCE: bool = FORWARD;
/// Names the forest of the deficits, which grows against them.
pub(super) const SINK: bool = BACKWARD;

/// In place of the parent of a node with an excess or a deficit.
pub(super) const ROOT: u32 = u32::MAX;
/// In place of the parent of a node that has lost it.
pub(super) const ORPHAN: u32 = u32::MAX - 1;

/// How a run with a budget of work ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ending {
    /// The flow is maximum, and the forests are the two sides' smallest sets.
    Finished,
    Stalled,
}

/// A node's place in its forest, and the method's own data `X`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link<X> {
    pub(super) parent: u32,
    /// The slot that flow takes between the node and its parent.
    pub(super) carrier: u32,
    pub(super) extra: X,
}

impl<X> Link<X> {
    /// The link of the node that `slot`, at position `at` under `parent`, leads to.
    #[inline(always)]
    pub(super) fn down<const FOREST: bool, C>(
        parent: usize,
        at: usize,
        slot: &Slot<C>,
        extra: X,
    ) -> Self {
        let carrier = if FOREST == SOURCE { at } else { slot.sister() };
        Self { parent: parent as u32, carrier: carrier as u32, extra }
    }

    /// The link of the node whose own `slot`, at position `at`, leads to its parent.
    #[inline(always)]
    pub(super) fn up<const FOREST: bool, C>(at: usize, slot: &Slot<C>, extra: X) -> Self {
        let carrier = if FOREST == SOURCE { slot.sister() } else { at };
        Self { parent: slot.head, carrier: carrier as u32, extra }
    }
}

/// Whether a node could hang from the head of its own `slot`.
#[inline(always)]
pub(super) fn leads_up<const FOREST: bool, C: Amount>(slot: &Slot<C>) -> bool {
    if FOREST == SOURCE { slot.is_open_back() } else { slot.residual > C::ZERO }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Trees<X> {
    pub(super) links: Vec<Link<X>>,
    pub(super) orphans: VecDeque<u32>,
    /// Roughly, the slots looked at so far.
    pub(super) work: usize,
}

impl<X: Copy> Trees<X> {
    /// Makes each of `count` nodes a root.
    pub(super) fn restart(&mut self, count: usize, extra: X) {
        refill(&mut self.links, Link { parent: ROOT, carrier: 0, extra }, count);
        self.orphans.clear();
        self.work = 0;
    }

    /// Sends across a slot from the source forest to the sink forest all that the path through it
    /// takes. Returns the two ends and the amount, for [`send_to_root`](Self::send_to_root).
    #[inline]
    pub(super) fn cross<C: Amount>(
        &mut self,
        flow: &mut Pseudoflow<C>,
        bridge: usize,
    ) -> (usize, usize, C) {
        let slots = &mut flow.graph.slots[..];
        let (from, to) = (slots[slots[bridge].sister()].head as usize, slots[bridge].head as usize);
        let mut amount = slots[bridge].residual;
        let mut root = |mut node: usize| {
            while self.links[node].parent != ROOT {
                amount = amount.min(slots[self.links[node].carrier as usize].residual);
                node = self.links[node].parent as usize;
                self.work += 1;
            }
            node
        };
        let (source, sink) = (root(from), root(to));
        let amount = amount.at_most(flow.excess[source].min(-flow.excess[sink]));
        send(slots, bridge, amount);
        (from, to, amount)
    }

    /// Sends `amount` between a node and its root. The nodes below the arcs that fill become
    /// orphans, as does a root that is used up.
    #[inline]
    pub(super) fn send_to_root<const FOREST: bool, C: Amount>(
        &mut self,
        flow: &mut Pseudoflow<C>,
        mut node: usize,
        amount: C,
    ) {
        let mut cut_off = |link: &mut Link<X>, node: usize| {
            link.parent = ORPHAN;
            self.orphans.push_front(node as u32);
        };
        while self.links[node].parent != ROOT {
            let Link { parent, carrier, .. } = self.links[node];
            if send(&mut flow.graph.slots, carrier as usize, amount) {
                cut_off(&mut self.links[node], node);
            }
            node = parent as usize;
        }
        flow.excess[node] += if FOREST == SOURCE { -amount } else { amount }.widen();
        if flow.excess[node] == C::Sum::ZERO {
            cut_off(&mut self.links[node], node);
        }
    }

    /// Makes orphans of the children of `node`, whose slots are `own`.
    #[inline]
    pub(super) fn disown<C>(&mut self, node: usize, own: &[Slot<C>]) {
        for part in own.chunks(Positions::MOST) {
            let is_child = |slot: &Slot<C>| self.links[slot.head as usize].parent == node as u32;
            for at in Positions::passing(part, is_child) {
                // A child may come up twice, by parallel slots.
                let child = part[at].head;
                if std::mem::replace(&mut self.links[child as usize].parent, ORPHAN) != ORPHAN {
                    self.orphans.push_back(child);
                }
            }
        }
    }

    pub(crate) fn release_if_large(&mut self) {
        release_if_large(&mut self.links);
    }
}

/// Positions among at most 32 slots, as bits. Testing all slots first avoids a branch on each that
/// could be mispredicted.
pub(crate) struct Positions(u32);

impl Positions {
    pub(crate) const MOST: usize = u32::BITS as usize;

    #[inline(always)]
    pub(crate) fn passing<C>(part: &[Slot<C>], test: impl Fn(&Slot<C>) -> bool) -> Self {
        let mut bits = 0;
        for slot in part.iter().rev() {
            bits = bits << 1 | u32::from(test(slot));
        }
        Self(bits)
    }
}

impl Iterator for Positions {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let at = (self.0 != 0).then(|| self.0.trailing_zeros() as usize)?;
        self.0 &= self.0 - 1;
        Some(at)
    }
}

//! Many small flows in one network, each between a node and a group of nodes, by the blocking flows
//! of Dinic (1970).
//!
//! A flow stops at the amount that is asked for, and its searches stop as soon as they have seen
//! enough room into the group. So its cost is that of the neighbourhood that it needs, though
//! O(n²m) at worst. Invariant: between flows, every slot has its capacity and no node has a level.

use std::ops::Range;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::{Addend, Ends, Watch, sample_position};

const UNSEEN: u32 = u32::MAX;

#[derive(Clone, Default)]
struct Slot<Q> {
    head: u32,
    sister: u32,
    room: Q,
}

#[derive(Clone, Copy)]
struct Mark {
    level: u32,
    group: u32,
}

/// Which way a flow runs, seen from its node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Way {
    Out,
    In,
}

/// Flows in the form that `CutFlows` takes.
#[derive(Default)]
pub(crate) struct Record<Q> {
    pub(crate) flows: Vec<(u32, u32, usize)>,
    pub(crate) amounts: Vec<(u32, Q)>,
}

pub(crate) struct LocalFlows<Q> {
    first: Vec<u32>,
    slots: Vec<Slot<Q>>,
    marks: Vec<Mark>,
    /// The members of each group form a ring.
    ring: Vec<u32>,
    group_sizes: Vec<u32>,
    /// The slot at which each labelled node goes on.
    current: Vec<u32>,
    labelled: Vec<u32>,
    /// Each step as the node that it leaves, and the slot whose room it takes.
    path: Vec<(u32, u32)>,
    pushes: Vec<(u32, Q)>,
    /// Twice the arc of each slot, plus 1 if the slot runs against it. Only for the record.
    arcs: Vec<u32>,
    pub(crate) record: Option<Record<Q>>,
}

impl<Q: Addend> LocalFlows<Q> {
    /// `capacities` gives those of an arc from its tail and from its head.
    pub(crate) fn new(
        ends: &Ends,
        capacities: impl Fn(usize) -> [Q; 2],
        record: Option<Record<Q>>,
        watch: &mut Watch<'_>,
    ) -> Result<Self, Stopped> {
        let count = ends.node_count;
        let links = || ends.tails.iter().zip(&ends.heads).enumerate().filter(|(_, (a, b))| a != b);
        let mut first = vec![0; count + 1];
        for (_, (&tail, &head)) in links() {
            first[tail as usize + 1] += 1;
            first[head as usize + 1] += 1;
        }
        (0..count).for_each(|node| first[node + 1] += first[node]);
        let mut slots = vec![Slot::default(); first[count] as usize];
        let mut arcs = vec![0; if record.is_some() { slots.len() } else { 0 }];
        let mut current = first.clone();
        for (arc, (&tail, &head)) in links() {
            let [out, back] = [tail, head].map(|node| {
                current[node as usize] += 1;
                current[node as usize] - 1
            });
            let [forward, backward] = capacities(arc);
            slots[out as usize] = Slot { head, sister: back, room: forward };
            slots[back as usize] = Slot { head: tail, sister: out, room: backward };
            if record.is_some() {
                (arcs[out as usize], arcs[back as usize]) = (2 * arc as u32, 2 * arc as u32 + 1);
            }
            watch.tick(1)?;
        }
        Ok(Self {
            first,
            slots,
            marks: (0..count as u32).map(|group| Mark { level: UNSEEN, group }).collect(),
            ring: (0..count as u32).collect(),
            group_sizes: vec![1; count],
            current,
            labelled: Vec::new(),
            path: Vec::new(),
            pushes: Vec::new(),
            arcs,
            record,
        })
    }

    pub(crate) fn node_count(&self) -> usize {
        self.marks.len()
    }

    /// The `index`-th of a scattered series of nodes, in which those with many arcs come often.
    pub(crate) fn sample(&self, index: usize) -> u32 {
        self.slots.get(sample_position(index, self.slots.len())).map_or(0, |slot| slot.head)
    }

    /// The capacity out of each node, or into it.
    pub(crate) fn degrees(&self, way: Way) -> Vec<Q> {
        let mut degrees = vec![Q::default(); self.node_count()];
        for node in 0..self.node_count() {
            for slot in &self.slots[self.slots_of(node as u32)] {
                degrees[if way == Way::Out { node } else { slot.head as usize }] += &slot.room;
            }
        }
        degrees
    }

    #[inline]
    fn slots_of(&self, node: u32) -> Range<usize> {
        self.first[node as usize] as usize..self.first[node as usize + 1] as usize
    }

    pub(crate) fn group(&self, node: u32) -> u32 {
        self.marks[node as usize].group
    }

    /// The two nodes, that of the smaller group first.
    pub(crate) fn by_group_size(&self, a: u32, b: u32) -> [u32; 2] {
        let size = |node| self.group_sizes[self.group(node) as usize];
        if size(a) <= size(b) { [a, b] } else { [b, a] }
    }

    /// Makes one group of two.
    pub(crate) fn join(&mut self, a: u32, b: u32) {
        let [small, large] = self.by_group_size(a, b);
        let (old, new) = (self.group(small), self.group(large));
        debug_assert_ne!(old, new);
        self.group_sizes[new as usize] += self.group_sizes[old as usize];
        let mut member = small as usize;
        while self.marks[member].group == old {
            self.marks[member].group = new;
            member = self.ring[member] as usize;
        }
        self.ring.swap(small as usize, large as usize);
    }

    /// The most, up to `wanted`, that can flow between `node` and the group of `partner`. If that
    /// is less, [`side`](Self::side) tells why.
    pub(crate) fn send(
        &mut self,
        node: u32,
        partner: u32,
        way: Way,
        wanted: &Q,
        watch: &mut Watch<'_>,
    ) -> Result<Q, Stopped> {
        let (group, mut missing) = (self.group(partner), wanted.clone());
        match way {
            Way::Out => self.fill::<false>(node, group, &mut missing, watch)?,
            Way::In => self.fill::<true>(node, group, &mut missing, watch)?,
        }
        for (slot, amount) in &self.pushes {
            let sister = self.slots[*slot as usize].sister;
            self.slots[*slot as usize].room += amount;
            self.slots[sister as usize].room -= amount;
        }
        if let Some(Record { flows, amounts }) = &mut self.record {
            let (arcs, before) = (&self.arcs, amounts.len());
            self.pushes.sort_unstable_by_key(|push| arcs[push.0 as usize]);
            let arc_of = |push: &(u32, Q)| arcs[push.0 as usize] / 2;
            for pushes in self.pushes.chunk_by(|a, b| arc_of(a) == arc_of(b)) {
                let net = pushes.iter().fold(Q::default(), |net, (slot, amount)| {
                    if arcs[*slot as usize] % 2 == 0 { net + amount } else { net - amount }
                });
                amounts.extend((net != Q::default()).then(|| (arc_of(&pushes[0]), net)));
            }
            let (from, to) = if way == Way::Out { (node, partner) } else { (partner, node) };
            flows.push((from, to, amounts.len() - before));
        }
        self.pushes.clear();
        Ok(wanted.clone() - &missing)
    }

    /// After a flow that fell short: its node's side of a minimum cut.
    pub(crate) fn side(&self) -> &[u32] {
        &self.labelled
    }

    fn fill<const INWARD: bool>(
        &mut self,
        start: u32,
        group: u32,
        missing: &mut Q,
        watch: &mut Watch<'_>,
    ) -> Result<(), Stopped> {
        let mut is_open = true;
        while is_open && *missing > Q::default() {
            is_open = self.label::<INWARD>(start, group, missing, watch)?;
            if is_open {
                self.block::<INWARD>(start, group, missing, watch)?;
            }
            self.labelled.iter().for_each(|&node| self.marks[node as usize].level = UNSEEN);
        }
        Ok(())
    }

    /// The slot whose room a search needs to go along `slot`.
    #[inline(always)]
    fn carrier<const INWARD: bool>(&self, slot: usize) -> usize {
        if INWARD { self.slots[slot].sister as usize } else { slot }
    }

    /// Gives levels to the nodes around `start`, and says whether it found a way into the group.
    fn label<const INWARD: bool>(
        &mut self,
        start: u32,
        group: u32,
        missing: &Q,
        watch: &mut Watch<'_>,
    ) -> Result<bool, Stopped> {
        let (zero, mut found, mut done) = (Q::default(), Q::default(), 0);
        self.labelled.clear();
        self.labelled.push(start);
        self.marks[start as usize].level = 0;
        self.current[start as usize] = UNSEEN;
        while let Some(&node) = self.labelled.get(done) {
            done += 1;
            let (slots, level) = (self.slots_of(node), self.marks[node as usize].level + 1);
            watch.tick(slots.len() + 1)?;
            for slot in slots {
                let head = self.slots[slot].head as usize;
                let mark = self.marks[head];
                if mark.level != UNSEEN {
                    continue;
                }
                let room = &self.slots[self.carrier::<INWARD>(slot)].room;
                if mark.group == group {
                    found += room;
                    if found >= *missing {
                        return Ok(true);
                    }
                } else if *room > zero {
                    (self.marks[head].level, self.current[head]) = (level, UNSEEN);
                    self.labelled.push(head as u32);
                }
            }
        }
        Ok(found > zero)
    }

    /// Fills paths that rise one level at each step, and leave any level for the group.
    fn block<const INWARD: bool>(
        &mut self,
        start: u32,
        group: u32,
        missing: &mut Q,
        watch: &mut Watch<'_>,
    ) -> Result<(), Stopped> {
        let (zero, mut node) = (Q::default(), start);
        self.path.clear();
        loop {
            let mut slots = self.slots_of(node);
            if self.current[node as usize] != UNSEEN {
                slots.start = self.current[node as usize] as usize;
            }
            let (from, level) = (slots.start, self.path.len() as u32 + 1);
            let step = slots.find(|&slot| {
                let mark = self.marks[self.slots[slot].head as usize];
                (mark.level == level || mark.group == group)
                    && self.slots[self.carrier::<INWARD>(slot)].room > zero
            });
            watch.tick(slots.start - from + 1)?;
            let Some(slot) = step else {
                self.marks[node as usize].level = UNSEEN;
                let Some((previous, _)) = self.path.pop() else { return Ok(()) };
                node = previous;
                continue;
            };
            self.current[node as usize] = slot as u32;
            self.path.push((node, self.carrier::<INWARD>(slot) as u32));
            node = self.slots[slot].head;
            if self.group(node) != group {
                continue;
            }
            let rooms = self.path.iter().map(|&(_, slot)| &self.slots[slot as usize].room);
            let amount = rooms.fold(&*missing, Ord::min).clone();
            for &(_, slot) in &self.path {
                let sister = self.slots[slot as usize].sister;
                self.slots[slot as usize].room -= &amount;
                self.slots[sister as usize].room += &amount;
                self.pushes.push((slot, amount.clone()));
            }
            watch.tick(self.path.len())?;
            *missing -= &amount;
            let full = self.path.iter().position(|&(_, x)| self.slots[x as usize].room == zero);
            let Some(full) = full.filter(|_| *missing > zero) else { return Ok(()) };
            node = self.path[full].0;
            self.path.truncate(full);
        }
    }
}

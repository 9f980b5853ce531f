//! Dinic's blocking flows (1970) on a network whose nodes fit the bits of a word. The residual graph
//! is a matrix, and a step of a search is an operation on two sets.
//!
//! Invariant: bit `b` of `open[a]` is set just if more can go from `a` to `b`. O(n⁴) steps at worst,
//! and about one for each node of each augmenting path.

use arcwise_graph_core::machinery::residual::refill;
use arcwise_graph_core::machinery::{Ends, FlowNetworkParts, Storage, Values, members};
use arcwise_graph_core::max_flow::Role;

const MOST_NODES: usize = u64::BITS as usize;
/// This bounds the time between two looks at the limits.
const MOST_ARCS: usize = 1024;

#[derive(Clone, Debug, Default)]
pub(crate) struct Tiny {
    /// What more can go from each node to each other.
    rooms: Vec<i64>,
    open: Vec<u64>,
    /// The nodes at each distance from the sources that may still lead to a sink.
    levels: Vec<u64>,
}

impl Tiny {
    /// The smallest and the largest source side of a minimum cut. `None` unless the network is tiny
    /// and has sources, sinks, and nothing but capacities of 32 bits.
    pub(crate) fn solve(&mut self, ends: &Ends, parts: &FlowNetworkParts) -> Option<[u64; 2]> {
        let (Storage::I32(capacities), count) =
            (parts.capacities.values().storage(), ends.node_count)
        else {
            return None;
        };
        let has_more = parts.capacities.any_unlimited()
            || parts.back_capacities.is_some()
            || parts.lowers.len() + parts.supplies.len() + parts.node_capacities.len() > 0;
        (count <= MOST_NODES && capacities.len() <= MOST_ARCS && !has_more).then_some(())?;
        let with =
            |role| parts.roles.iter().rfold(0, |set, &own| set << 1 | u64::from(own == role));
        let (sources, sinks) = (with(Role::Source), with(Role::Sink));
        (sources != 0 && sinks != 0).then_some(())?;

        refill(&mut self.rooms, 0, count * count);
        refill(&mut self.open, 0, count);
        refill(&mut self.levels, 0, count + 1);
        let arcs = ends.tails.iter().zip(&ends.heads).zip(capacities);
        for (arc, ((&tail, &head), &capacity)) in arcs.enumerate() {
            let mut add = |from: u32, to: u32| {
                self.rooms[from as usize * count + to as usize] += i64::from(capacity);
                self.open[from as usize] |= u64::from(capacity > 0) << to;
            };
            add(tail, head);
            if parts.is_undirected(arc) {
                add(head, tail);
            }
        }
        let smallest = loop {
            let (mut reached, mut level, mut depth) = (0, sources, 0);
            while level != 0 && level & sinks == 0 {
                (self.levels[depth], reached, depth) = (level, reached | level, depth + 1);
                level = members(level).fold(0, |next, node| next | self.open[node]) & !reached;
            }
            if level == 0 {
                break reached;
            }
            self.levels[depth] = level & sinks;
            members(sources).for_each(|source| _ = self.push(source, 1, sinks, i64::MAX));
        };
        let mut leading = sinks;
        loop {
            let rest = members(!(leading | smallest) & u64::MAX >> (MOST_NODES - count));
            match rest
                .filter(|&node| self.open[node] & leading != 0)
                .fold(0, |set, node| set | 1 << node)
            {
                0 => return Some([smallest, !leading]),
                more => leading |= more,
            }
        }
    }

    /// Sends up to `most` from `node` by the nodes at `depth` and on, and tells how much went.
    fn push(&mut self, node: usize, depth: usize, sinks: u64, most: i64) -> i64 {
        let (count, mut left) = (self.open.len(), most);
        for next in members(self.open[node] & self.levels[depth]) {
            let mut sent = left.min(self.rooms[node * count + next]);
            if sinks >> next & 1 == 0 {
                sent = self.push(next, depth + 1, sinks, sent);
            }
            self.rooms[node * count + next] -= sent;
            self.rooms[next * count + node] += sent;
            self.open[node] ^= u64::from(self.rooms[node * count + next] == 0) << next;
            self.open[next] |= u64::from(sent > 0) << node;
            left -= sent;
            if left == 0 {
                return most;
            }
        }
        self.levels[depth - 1] &= !(1 << node);
        most - left
    }

    /// The flows of the last solve. Of the arcs between two nodes, the first ones are left the room.
    pub(crate) fn write(&mut self, ends: &Ends, parts: &FlowNetworkParts, flows: &mut Values) {
        let Storage::I32(capacities) = parts.capacities.values().storage() else { return };
        let mut carried = |from: u32, to: u32, capacity: i32| {
            let room = &mut self.rooms[from as usize * ends.node_count + to as usize];
            let unused = i64::from(capacity).min(*room);
            *room -= unused;
            capacity - unused as i32
        };
        let arcs = ends.tails.iter().zip(&ends.heads).zip(capacities).enumerate();
        flows.reuse::<i32>(capacities.len()).extend(arcs.map(
            |(arc, ((&tail, &head), &capacity))| {
                let back = if parts.is_undirected(arc) { carried(head, tail, capacity) } else { 0 };
                carried(tail, head, capacity) - back
            },
        ));
    }
}

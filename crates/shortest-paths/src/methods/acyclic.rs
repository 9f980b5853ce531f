//! Shortest and longest paths where the sources reach no cycle: the reaching algorithm of Ahuja,
//! Magnanti and Orlin, "Network Flows" (1993), on an order found by depth-first search, or for the
//! whole graph by Kahn's method (1962), whose cache misses do not wait for each other.
//!
//! Invariant: a node is scanned after every node with an arc to it, so its label is final by then.
//! O(n + m) in the part of the graph that is reached.

use std::ops::Neg;

use arcwise_graph_core::machinery::Watch;
use arcwise_graph_core::machinery::memory::{large_filled, large_vec};
use arcwise_graph_core::{Cause, InputError, Place, Sense};

use super::{Adjacency, Arcs, Found, Key, Labels, Length};

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Unseen,
    Open,
    Finished,
}

#[derive(Default)]
pub(crate) struct TopologicalOrder {
    visits: Vec<Visit>,
    /// Each node comes after all that it leads to.
    finished: Vec<u32>,
    /// The depth-first path: each node with its next slot.
    open: Vec<(u32, u32)>,
}

impl TopologicalOrder {
    /// Orders the nodes that the distinct `sources` reach, or names an arc on a cycle among them.
    pub(crate) fn sort(&mut self, arcs: &Arcs, sources: &[u32], watch: &mut Watch) -> Found<()> {
        let Self { visits, finished, open } = self;
        visits.resize(arcs.node_count(), Visit::Unseen);
        let seen = finished.drain(..).chain(open.drain(..).map(|(node, _)| node));
        seen.for_each(|node| visits[node as usize] = Visit::Unseen);
        if sources.len() == arcs.node_count()
            && let Some(order) = whole_order(arcs, watch)?
        {
            *finished = order;
            finished.reverse();
            return Ok(());
        }
        for &source in sources {
            if visits[source as usize] == Visit::Unseen {
                visits[source as usize] = Visit::Open;
                open.push((source, arcs.first[source as usize]));
            }
            while let Some((node, slot)) = open.last_mut() {
                watch.tick(1)?;
                if *slot == arcs.first[*node as usize + 1] {
                    visits[*node as usize] = Visit::Finished;
                    finished.push(*node);
                    open.pop();
                    continue;
                }
                let head = arcs.heads[*slot as usize];
                if visits[head as usize] == Visit::Open {
                    let place = Place::Arc(arcs.arc(*slot));
                    let detail = "it lies on a cycle, and the graph must have none";
                    return Err(InputError::new(place, Cause::Cyclic, detail).into());
                }
                *slot += 1;
                if visits[head as usize] == Visit::Unseen {
                    visits[head as usize] = Visit::Open;
                    open.push((head, arcs.first[head as usize]));
                }
            }
        }
        Ok(())
    }

    /// The sorted nodes, each before all that it leads to.
    pub(crate) fn nodes(&self) -> impl DoubleEndedIterator<Item = u32> {
        self.finished.iter().rev().copied()
    }

    /// Makes final the started labels whose sources were sorted.
    pub(crate) fn search<L: Length>(
        &self,
        adjacency: &Adjacency<L>,
        labels: &mut Labels<L>,
        sense: Sense,
        watch: &mut Watch,
    ) -> Found<()> {
        // The longest path is the shortest with every sign turned.
        fn signed<T: Neg<Output = T>>(value: T, sense: Sense) -> T {
            if sense == Sense::Maximize { -value } else { value }
        }
        for node in self.nodes() {
            let (distance, arcs) = (labels.distance(node), adjacency.leaving(node));
            distance.key().require_within(1)?;
            watch.tick(1 + arcs.len())?;
            for (slot, head, weight) in arcs {
                if distance.key().least_sum(signed(weight, sense)).may_be_below(labels.key(head)) {
                    let weight = signed(adjacency.weight(slot), sense);
                    labels.improve(head, distance.clone() + weight, [slot, node]);
                }
            }
            labels.distances.set(node as usize, signed(distance, sense));
        }
        Ok(())
    }
}

/// All nodes, each before those that it leads to, unless there is a cycle. Nodes that no arc enters
/// are taken away, as nearly as can be in the order of their numbers, which is that of memory.
pub(crate) fn whole_order(arcs: &Arcs, watch: &mut Watch) -> Found<Option<Vec<u32>>> {
    let mut entering = large_filled(0_u32, arcs.node_count());
    for block in arcs.heads.chunks(1 << 12) {
        watch.tick(block.len())?;
        block.iter().for_each(|&head| entering[head as usize] += 1);
    }
    let (mut order, mut taken) = (large_vec(arcs.node_count()), 0);
    for turn in 0..arcs.node_count() as u32 {
        order.extend((entering[turn as usize] == 0).then_some(turn));
        while let Some(&node) = order.get(taken) {
            taken += 1;
            watch.tick(1 + arcs.slots(node).len())?;
            for &head in &arcs.heads[arcs.slots(node)] {
                entering[head as usize] -= 1;
                order.extend((head < turn && entering[head as usize] == 0).then_some(head));
            }
        }
    }
    Ok((taken == arcs.node_count()).then_some(order))
}

//! Shortest and longest paths where the sources reach no cycle.
//!
//! Invariant: a node is scanned after every node with an arc to it, so its label is final by then.
//! O(n + m) in the part of the graph that is reached.

use arcwise_graph_core::machinery::{Watch, Word};
use arcwise_graph_core::{ArcId, Cause, InputError, Place};

use super::{Adjacency, Labels};
use crate::engine::{Found, within_ceiling};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Extreme {
    Shortest,
    Longest,
}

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
    /// Orders the nodes that `sources` reach, or names an arc on a cycle among them.
    pub(crate) fn sort<L: Word>(
        &mut self,
        adjacency: &Adjacency<L>,
        sources: &[u32],
        watch: &mut Watch,
    ) -> Found<()> {
        let Self { visits, finished, open } = self;
        visits.resize(adjacency.node_count(), Visit::Unseen);
        let seen = finished.drain(..).chain(open.drain(..).map(|(node, _)| node));
        seen.for_each(|node| visits[node as usize] = Visit::Unseen);
        for &source in sources {
            if visits[source as usize] == Visit::Unseen {
                visits[source as usize] = Visit::Open;
                open.push((source, adjacency.first[source as usize]));
            }
            while let Some((node, slot)) = open.last_mut() {
                watch.tick(1)?;
                if *slot == adjacency.first[*node as usize + 1] {
                    visits[*node as usize] = Visit::Finished;
                    finished.push(*node);
                    open.pop();
                    continue;
                }
                let head = adjacency.heads[*slot as usize];
                if visits[head as usize] == Visit::Open {
                    let place = Place::Arc(ArcId::new(adjacency.arc(*slot) as usize));
                    let detail = "it lies on a cycle, and the graph must have none";
                    return Err(InputError::new(place, Cause::Cyclic, detail).into());
                }
                *slot += 1;
                if visits[head as usize] == Visit::Unseen {
                    visits[head as usize] = Visit::Open;
                    open.push((head, adjacency.first[head as usize]));
                }
            }
        }
        Ok(())
    }

    /// The sorted nodes, each before all that it leads to.
    pub(crate) fn nodes(&self) -> impl Iterator<Item = u32> {
        self.finished.iter().rev().copied()
    }

    /// Makes final the started labels whose sources were sorted.
    pub(crate) fn search<L: Word>(
        &self,
        adjacency: &Adjacency<L>,
        labels: &mut Labels<L>,
        extreme: Extreme,
        watch: &mut Watch,
    ) -> Found<()> {
        // The longest path is the shortest with every sign turned.
        let signed = |value: L| if extreme == Extreme::Longest { -value } else { value };
        for node in self.nodes() {
            let distance = within_ceiling(labels.distances[node as usize])?;
            let arcs = adjacency.leaving(node);
            watch.tick(1 + arcs.len())?;
            for (slot, head, weight) in arcs {
                labels.improve(head, distance + signed(weight), [slot, node]);
            }
            labels.distances[node as usize] = signed(distance);
        }
        Ok(())
    }

    /// The last time for each node that lets all of them, sorted already, happen by `deadline`,
    /// which is the length of a longest path.
    pub(crate) fn latest_times<L: Word>(
        &self,
        adjacency: &Adjacency<L>,
        deadline: L,
        watch: &mut Watch,
    ) -> Found<Vec<L>> {
        let mut latest = vec![deadline; adjacency.node_count()];
        for &node in &self.finished {
            let arcs = adjacency.leaving(node);
            watch.tick(1 + arcs.len())?;
            let starts = arcs.map(|(_, head, weight)| latest[head as usize] - weight);
            latest[node as usize] = starts.fold(deadline, L::min);
        }
        Ok(latest)
    }
}

//! Shrinks an undirected network around its least cut, after Nagamochi and Ibaraki, "Computing
//! Edge-Connectivity in Multigraphs and Capacitated Graphs" (1992).
//!
//! A pass takes the nodes by how strongly they are attached to those before, and an edge that brings
//! that to the best cut so far cannot be in a better one. Priorities stop there (Henzinger, Noe and
//! Schulz, 2019). Invariant: every cut below the best is still a cut. A pass costs O(m log m), and
//! we stop when one gains little, as happens where many cuts tie.

use std::cmp::Reverse;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::heap::Heap;
use arcwise_graph_core::machinery::{Addend, DisjointSets, Ends, Watch};

pub(crate) struct Contraction<Q> {
    /// What is left, with no loops.
    pub(crate) ends: Ends,
    pub(crate) capacities: Vec<Q>,
    /// What each of the first nodes is now part of.
    labels: Vec<u32>,
    /// The capacity of the best cut so far.
    pub(crate) least: Option<Q>,
    /// Whether each of the first nodes is on one side of it.
    pub(crate) side: Vec<bool>,
}

impl<Q: Addend> Contraction<Q> {
    pub(crate) fn run(
        ends: &Ends,
        capacities: Vec<Q>,
        watch: &mut Watch<'_>,
    ) -> Result<Self, Stopped> {
        let (labels, side) = (Vec::from_iter(0..ends.node_count as u32), Vec::new());
        let mut state = Self { ends: ends.clone(), capacities, labels, least: None, side };
        while state.ends.node_count > 1 {
            let count = state.ends.node_count;
            let mut degrees = vec![Q::default(); count];
            for (a, b, capacity) in state.edges() {
                degrees[a] += capacity;
                degrees[b] += capacity;
            }
            let lightest = (0..count).min_by_key(|&node| &degrees[node]).unwrap_or(0);
            let least = state.offer(degrees[lightest].clone(), &[lightest as u32]);
            let mut sets = DisjointSets::new(count);
            let heavy = state.edges().filter(|edge| *edge.2 >= least);
            let joins = heavy.filter(|&(a, b, _)| sets.join([a as u32, b as u32])).count();
            watch.tick(count + state.capacities.len())?;
            if 2 * joins < count {
                state.scan(&degrees, least, &mut sets, watch)?;
            }
            state.contract(sets);
            if 8 * state.ends.node_count > 7 * count {
                break;
            }
        }
        Ok(state)
    }

    fn edges(&self) -> impl Iterator<Item = (usize, usize, &Q)> {
        let edges = self.ends.tails.iter().zip(&self.ends.heads).zip(&self.capacities);
        edges.map(|((&a, &b), capacity)| (a as usize, b as usize, capacity)).filter(|x| x.0 != x.1)
    }

    /// Keeps the cut around some present nodes if it is the best so far, and returns the best.
    pub(crate) fn offer(&mut self, capacity: Q, nodes: &[u32]) -> Q {
        if let Some(least) = self.least.as_ref().filter(|&least| *least <= capacity) {
            return least.clone();
        }
        let mut is_inside = vec![false; self.ends.node_count];
        nodes.iter().for_each(|&node| is_inside[node as usize] = true);
        self.side = self.labels.iter().map(|&label| is_inside[label as usize]).collect();
        self.least.insert(capacity).clone()
    }

    fn scan(
        &mut self,
        degrees: &[Q],
        mut least: Q,
        sets: &mut DisjointSets,
        watch: &mut Watch<'_>,
    ) -> Result<(), Stopped> {
        let count = degrees.len();
        let mut first = vec![0_u32; count + 1];
        self.edges().flat_map(|(a, b, _)| [a, b]).for_each(|node| first[node] += 1);
        (0..count).for_each(|node| first[node + 1] += first[node]);
        let mut slots = vec![(0, Q::default()); first[count] as usize];
        for (a, b, capacity) in self.edges() {
            for (node, other) in [(a, b), (b, a)] {
                first[node] -= 1;
                slots[first[node] as usize] = (other as u32, capacity.clone());
            }
        }
        let (mut attachments, mut is_taken) = (vec![Q::default(); count], vec![false; count]);
        let (mut heap, mut order) = (Heap::default(), Vec::with_capacity(count));
        let (mut border, mut best_length) = (Q::default(), 0);
        heap.push(Reverse(Q::default()), 0);
        while let Some((_, node)) = heap.pop() {
            let at = node as usize;
            if std::mem::replace(&mut is_taken[at], true) {
                continue;
            }
            order.push(node);
            if order.len() == count {
                break;
            }
            border = border + &degrees[at] - &attachments[at] - &attachments[at];
            if border < least {
                (least, best_length) = (border.clone(), order.len());
            }
            let slots = &slots[first[at] as usize..first[at + 1] as usize];
            for (other, capacity) in slots.iter().filter(|slot| !is_taken[slot.0 as usize]) {
                let attachment = &mut attachments[*other as usize];
                let was_below = *attachment < least;
                *attachment += capacity;
                if was_below {
                    heap.push(Reverse(Ord::min(&*attachment, &least).clone()), *other);
                }
                if *attachment >= least {
                    sets.join([node, *other]);
                }
            }
            watch.tick(slots.len() + 1)?;
        }
        self.offer(least, &order[..best_length]);
        Ok(())
    }

    fn contract(&mut self, mut sets: DisjointSets) {
        let (mut numbers, mut count) = (vec![u32::MAX; self.ends.node_count], 0);
        for node in 0..numbers.len() {
            let root = sets.root(node as u32) as usize;
            if numbers[root] == u32::MAX {
                (numbers[root], count) = (count, count + 1);
            }
            numbers[node] = numbers[root];
        }
        self.labels.iter_mut().for_each(|label| *label = numbers[*label as usize]);
        let (Ends { node_count, tails, heads }, mut kept) = (&mut self.ends, 0);
        for edge in 0..tails.len() {
            (tails[kept], heads[kept]) =
                (numbers[tails[edge] as usize], numbers[heads[edge] as usize]);
            self.capacities.swap(kept, edge);
            kept += usize::from(tails[kept] != heads[kept]);
        }
        *node_count = count as usize;
        [tails, heads].into_iter().for_each(|ends| ends.truncate(kept));
        self.capacities.truncate(kept);
    }
}

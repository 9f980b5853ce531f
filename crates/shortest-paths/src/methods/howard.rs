//! The least mean cycle by Howard's policy iteration (Cochet-Terrasson, Cohen, Gaubert, McGettrick
//! and Quadrat, "Numerical Computation of Spectral Elements in Max-Plus Algebra", 1998).
//!
//! With the best cycle so far of `q` arcs and length `p`, an arc costs `q * weight - p`, so that
//! nothing is divided and only a better cycle is negative. A policy gives a node one entering arc,
//! or none at the label 0. That choice keeps most nodes out of the work, and needs no strong
//! components. A round evaluates the policy, and improves it from a queue for one pass's worth of
//! arcs. Invariant: no label is below its parent's plus the arc's cost, so a cycle of the policy is
//! negative. A round takes O(m), and at most n of them pass between two cycles; a few dozen in all
//! are usual.

use std::collections::VecDeque;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::memory::large_filled;
use arcwise_graph_core::machinery::{Addend, Watch, bits_for};

use super::NONE;
use super::digraph::Digraph;

pub(crate) enum Outcome<L> {
    /// The slots of the cycle, and the potentials.
    Cycle(Vec<u32>, Vec<L>),
    /// The nodes in topological order.
    Acyclic(Vec<u32>),
    /// A cycle came up whose multiples need so many bits.
    Outgrown(u32),
}

/// The bits of any label, for weights of `bits` bits and a cycle of `arcs` arcs. Evaluation adds up
/// at most n costs, and each scan of a round one more.
pub(crate) fn bits_needed(bits: u32, nodes: usize, steps: usize, arcs: usize) -> u32 {
    bits + 1 + bits_for(arcs) + bits_for(nodes.saturating_mul(2).saturating_add(steps + 2))
}

struct Howard<'a, L> {
    graph: &'a Digraph<L>,
    weight_bits: u32,
    /// The tail and the slot of each node's entering arc.
    policy: Vec<[u32; 2]>,
    labels: Vec<L>,
    /// Whether a node's arcs are still to be scanned at its label.
    is_due: Vec<bool>,
    /// The slots of the best cycle, and its length.
    best: (Vec<u32>, L),
    /// All nodes, parents before children.
    descent: Vec<u32>,
}

pub(crate) fn least_mean<L: Addend>(
    graph: &Digraph<L>,
    weight_bits: u32,
    watch: &mut Watch,
) -> Result<Outcome<L>, Stopped> {
    let (order, any_cycle) = depth_first(graph, watch)?;
    if any_cycle.is_empty() {
        return Ok(Outcome::Acyclic(order));
    }
    let count = graph.node_count();
    let mut howard = Howard {
        graph,
        weight_bits,
        policy: large_filled([NONE; 2], count),
        labels: large_filled(L::default(), count),
        is_due: vec![true; count],
        best: Default::default(),
        descent: Vec::with_capacity(count),
    };
    howard.take_cheapest_arcs(watch)?;
    let (mut queue, mut any_cycle) = (VecDeque::new(), Some(any_cycle));
    loop {
        let mut needed = howard.cut_cycles(watch)?;
        if let Some(cycle) = any_cycle.take().filter(|_| needed.is_none()) {
            needed = howard.offer(&cycle);
        }
        match needed {
            Some(bits) if bits > L::ROOM => return Ok(Outcome::Outgrown(bits)),
            Some(_) => howard.is_due.fill(true),
            None => {}
        }
        howard.evaluate(watch)?;
        // In this order one pass settles all that lies on no cycle.
        queue.clear();
        queue.extend(order.iter().filter(|&&node| howard.is_due[node as usize]));
        howard.improve(&mut queue, watch)?;
        if queue.is_empty() {
            return Ok(Outcome::Cycle(howard.best.0, howard.labels));
        }
    }
}

impl<L: Addend> Howard<'_, L> {
    fn take_cheapest_arcs(&mut self, watch: &mut Watch) -> Result<(), Stopped> {
        for tail in 0..self.graph.node_count() as u32 {
            watch.tick(1 + self.graph.slots(tail).len())?;
            for (slot, step) in self.graph.leaving(tail) {
                let head = step.head as usize;
                if self.policy[head][0] == NONE || step.weight < self.labels[head] {
                    (self.policy[head], self.labels[head]) = ([tail, slot], step.weight.clone());
                }
            }
        }
        Ok(())
    }

    /// Keeps a cycle if it is the best so far, and then gives the bits that labels need.
    fn offer(&mut self, slots: &[u32]) -> Option<u32> {
        let (Digraph { steps, .. }, (best, best_length)) = (self.graph, &self.best);
        let length = slots.iter().fold(L::default(), |sum, &x| sum.plus(&steps[x as usize].weight));
        let is_better = best.is_empty()
            || length.times(best.len() as u32) < best_length.times(slots.len() as u32);
        is_better.then(|| {
            self.best = (slots.to_vec(), length);
            bits_needed(self.weight_bits, self.graph.node_count(), steps.len(), slots.len())
        })
    }

    /// Offers each cycle of the policy and takes one arc out of it, and orders the forest that is left.
    fn cut_cycles(&mut self, watch: &mut Watch) -> Result<Option<u32>, Stopped> {
        let (mut is_seen, mut needed) = (vec![false; self.policy.len()], None);
        let mut slots = Vec::new();
        self.descent.clear();
        for start in 0..self.policy.len() as u32 {
            let (mut node, base) = (start, self.descent.len());
            while node != NONE && !std::mem::replace(&mut is_seen[node as usize], true) {
                self.descent.push(node);
                node = self.policy[node as usize][0];
            }
            let chain = &mut self.descent[base..];
            watch.tick(1 + chain.len())?;
            chain.reverse();
            if let Some(last) = chain.iter().position(|&other| other == node) {
                slots.clear();
                slots.extend(chain[..=last].iter().map(|&node| self.policy[node as usize][1]));
                self.policy[chain[0] as usize] = [NONE; 2];
                needed = self.offer(&slots).or(needed);
                if needed > Some(L::ROOM) {
                    break;
                }
            }
        }
        Ok(needed)
    }

    /// Gives each node the cost of its path in the policy.
    fn evaluate(&mut self, watch: &mut Watch) -> Result<(), Stopped> {
        let (arcs, length) = (self.best.0.len() as u32, &self.best.1);
        for node in self.descent.iter().map(|&node| node as usize) {
            watch.tick(1)?;
            let ([tail, slot], mut label) = (self.policy[node], L::default());
            if tail != NONE {
                let cost = self.graph.steps[slot as usize].weight.times(arcs).minus(length);
                match self.labels[tail as usize].plus(&cost) {
                    lower if lower < label => label = lower,
                    _ => self.policy[node] = [NONE; 2],
                }
            }
            self.is_due[node] |= label < self.labels[node];
            self.labels[node] = label;
        }
        Ok(())
    }

    fn improve(&mut self, queue: &mut VecDeque<u32>, watch: &mut Watch) -> Result<(), Stopped> {
        let (graph, arcs, length) = (self.graph, self.best.0.len() as u32, &self.best.1);
        let mut work = 0;
        while work < graph.node_count() + graph.steps.len()
            && let Some(tail) = queue.pop_front()
        {
            graph.prefetch_for(queue);
            work += 1 + graph.slots(tail).len();
            watch.tick(1 + graph.slots(tail).len())?;
            self.is_due[tail as usize] = false;
            let (base, zero) = (self.labels[tail as usize].minus(length), L::default());
            for (slot, step) in graph.leaving(tail) {
                let (head, label) = (step.head as usize, base.plus(&step.weight.times(arcs)));
                // No label is above 0, which spares most arcs the look at their head.
                if label < zero && label < self.labels[head] {
                    (self.labels[head], self.policy[head]) = (label, [tail, slot]);
                    if !std::mem::replace(&mut self.is_due[head], true) {
                        queue.push_back(step.head);
                    }
                }
            }
        }
        Ok(())
    }
}

/// The nodes in reverse postorder, and the slots of one cycle unless there is none.
fn depth_first<L: Addend>(
    graph: &Digraph<L>,
    watch: &mut Watch,
) -> Result<(Vec<u32>, Vec<u32>), Stopped> {
    #[derive(Clone, Copy, PartialEq)]
    enum State {
        New,
        Open,
        Done,
    }
    let mut states = vec![State::New; graph.node_count()];
    let (mut order, mut cycle) = (Vec::with_capacity(states.len()), Vec::new());
    // Each open node, with the slots that it has left.
    let mut stack: Vec<(u32, std::ops::Range<u32>)> = Vec::new();
    let opened = |node| (node, graph.slots(node).start as u32..graph.slots(node).end as u32);
    for start in (0..states.len() as u32).rev() {
        if states[start as usize] == State::New {
            states[start as usize] = State::Open;
            stack.push(opened(start));
        }
        while let Some((node, slots)) = stack.last_mut() {
            watch.tick(1)?;
            let Some(head) = slots.next().map(|slot| graph.steps[slot as usize].head) else {
                states[*node as usize] = State::Done;
                order.push(*node);
                stack.pop();
                continue;
            };
            if states[head as usize] == State::New {
                states[head as usize] = State::Open;
                stack.push(opened(head));
            } else if cycle.is_empty() && states[head as usize] == State::Open {
                let around = stack.iter().skip_while(|(node, _)| *node != head);
                cycle.extend(around.map(|(_, slots)| slots.start - 1));
            }
        }
    }
    order.reverse();
    Ok((order, cycle))
}

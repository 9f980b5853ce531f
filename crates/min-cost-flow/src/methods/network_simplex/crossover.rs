//! From any optimal flow with its potentials to an optimal basis.

use std::ops::{Add, Neg};

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::basis::{Price, Step};
use arcwise_graph_core::machinery::heap::Heap;
use arcwise_graph_core::machinery::{DisjointSets, Watch};

use super::load::Fit;
use super::{ArcState, Partition, Simplex};
use crate::methods::problem::{Optimum, Problem, recast};
use crate::methods::residual::{Graph, Heading, Residual};

impl<L: Price> Simplex<L> {
    /// An optimal basis of a problem whose arcs all have a limit.
    pub(crate) fn cross_over(
        &mut self,
        problem: &Problem<'_, L>,
        optimum: Optimum<L>,
        watch: &mut Watch<'_>,
    ) -> Result<Partition, Stopped> {
        watch.enter("building a basis");
        let Optimum { mut flows, potentials } = optimum;
        self.cancel_free_cycles(problem, &mut flows, watch)?;
        let mut partition = std::mem::take(&mut self.partition);
        let reduced = |step| recast::<L, i64>(problem.step(step).reduced(&potentials));
        let neediest = (0..problem.node_count()).min_by_key(|&node| problem.supplies[node]);
        partition.span(problem.graph(), &problem.residual(&flows), neediest, reduced, watch)?;
        Ok(partition)
    }

    /// Moves flow around cycles of arcs that are between their bounds, which costs nothing, until
    /// those arcs form a forest. That becomes the partition's tree.
    fn cancel_free_cycles(
        &mut self,
        problem: &Problem<'_, L>,
        flows: &mut [L],
        watch: &mut Watch<'_>,
    ) -> Result<(), Stopped> {
        let mut trees = DisjointSets::new(problem.node_count());
        let mut closing = Vec::new();
        let states = flows.iter().enumerate().map(|(arc, &flow)| {
            if flow == L::ZERO || flow == problem.capacities[arc] {
                return if flow == L::ZERO { ArcState::Empty } else { ArcState::Full };
            }
            if trees.join([problem.tails[arc], problem.heads[arc]]) {
                return ArcState::Tree;
            }
            closing.push(arc);
            ArcState::Empty
        });
        self.partition = Partition { states: states.collect(), roots: Vec::new() };
        if closing.is_empty() {
            return Ok(());
        }

        // The tree sees the flow on the arcs that close cycles as supplies and demands.
        let mut rest = problem.borrowed();
        for &arc in &closing {
            let (tail, head) = problem.ends(arc);
            rest.transfer(head, tail, flows[arc]);
        }
        self.load(&rest, Fit::AsItIs, watch)?;
        for arc in closing {
            let back = problem.step(Step::forward(arc).reversed());
            let pivot =
                self.basis.pivot_between(back, flows[arc], problem.capacities[arc] - flows[arc]);
            self.record(problem, back, pivot);
            watch.tick(self.basis.take_work())?;
        }
        flows.copy_from_slice(&self.flows(problem));
        Ok(())
    }
}

/// The open steps in one direction between the tree and the nodes outside it.
struct Frontier<N> {
    heading: Heading,
    /// The steps' arcs, by how far the outer node's potential must move to make a reduced cost 0.
    heap: Heap<N>,
    /// The least such distance for each node.
    nearest: Vec<Option<N>>,
    /// How many of the tree's nodes have had their steps added.
    scanned: usize,
}

impl Partition {
    /// Joins the trees by arcs that carry no new flow, until each spans all that open steps
    /// connect, and the basis is optimal. No open step has a negative `reduced` cost, and no tree
    /// arc has any. Returns by how much each potential rises.
    ///
    /// This is Dijkstra's method on reduced costs. It prefers steps towards the tree, which keep
    /// it strongly feasible.
    pub(crate) fn span<N>(
        &mut self,
        graph: Graph<'_>,
        residual: &Residual,
        first_root: Option<usize>,
        reduced: impl Fn(Step) -> N,
        watch: &mut Watch<'_>,
    ) -> Result<Vec<N>, Stopped>
    where
        N: Clone + Default + Ord + Neg<Output = N> + for<'a> Add<&'a N, Output = N>,
    {
        let mut rises = vec![N::default(); graph.node_count];
        let mut joined = vec![false; graph.node_count];
        let mut has_branch = vec![false; graph.node_count];
        for (arc, _) in
            self.states.iter().enumerate().filter(|(_, state)| **state == ArcState::Tree)
        {
            has_branch[graph.tails[arc] as usize] = true;
            has_branch[graph.heads[arc] as usize] = true;
        }
        let mut order = Vec::with_capacity(graph.node_count);
        let mut frontiers = [Heading::Inward, Heading::Outward].map(|heading| Frontier {
            heading,
            heap: Heap::default(),
            nearest: vec![None; graph.node_count],
            scanned: 0,
        });
        self.roots.clear();
        for root in first_root.into_iter().chain(0..graph.node_count) {
            let mut next = (!joined[root]).then(|| (root, N::default()));
            self.roots.extend(next.as_ref().map(|_| root as u32));
            while let Some((first, rise)) = next.take() {
                // The whole tree of the new node moves with it.
                let mut at = order.len();
                joined[first] = true;
                order.push(first);
                while let Some(&node) = order.get(at) {
                    at += 1;
                    rises[node] = rise.clone();
                    watch.tick(residual.incidence.degree(node) + 1)?;
                    if !has_branch[node] {
                        continue;
                    }
                    residual.incidence.steps(node, Heading::Outward).for_each(|step| {
                        if self.states[step.arc()] == ArcState::Tree {
                            let other = graph.ends(step).1;
                            order.extend((!joined[other]).then_some(other));
                            joined[other] = true;
                        }
                    });
                }
                next = frontiers.iter_mut().find_map(
                    |Frontier { heading, heap, nearest, scanned }| {
                        let signed =
                            |rise: N| if *heading == Heading::Inward { rise } else { -rise };
                        for &node in &order[std::mem::replace(scanned, order.len())..] {
                            let own = signed(rises[node].clone());
                            let steps = residual.open_steps(graph, node, *heading);
                            steps.filter(|&(_, other)| !joined[other]).for_each(|(step, other)| {
                                let distance = reduced(step) + &own;
                                if nearest[other].as_ref().is_none_or(|least| distance < *least) {
                                    nearest[other] = Some(distance.clone());
                                    heap.push(distance, step.arc() as u32);
                                }
                            });
                        }
                        let (distance, arc, node) =
                            std::iter::from_fn(|| heap.pop()).find_map(|(distance, arc)| {
                                let ends = [
                                    graph.tails[arc as usize] as usize,
                                    graph.heads[arc as usize] as usize,
                                ];
                                Some((distance, arc, ends.into_iter().find(|&end| !joined[end])?))
                            })?;
                        self.states[arc as usize] = ArcState::Tree;
                        Some((node, signed(distance)))
                    },
                );
            }
        }
        Ok(rises)
    }
}

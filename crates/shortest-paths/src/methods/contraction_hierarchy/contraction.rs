//! The rounds of contraction.
//!
//! A round contracts every node whose priority is below those of all its neighbours. No two of
//! them are adjacent, and their witness searches only read the graph, so threads may share them
//! out in any way and get the same shortcuts.

use std::sync::atomic::Ordering::Relaxed;

use arcwise_graph_core::machinery::Watch;
use arcwise_graph_core::paths::{Origin, UpwardGraph};
use arcwise_graph_core::{Cause, InputError, Place};

use super::remaining::{Edge, NewArc, Remaining};
use super::weight::Weight;
use super::witness::{Budget, Witnesses};
use super::{NONE, no_hierarchy};
use crate::methods::{Found, parallel};

/// What the two measures of growth count in a priority, beside a node's level.
const GROWTH_FACTORS: [f32; 2] = [4.0, 2.0];
/// The work of a job, so that threads seldom meet at the queue.
const WORK_PER_JOB: usize = 1 << 12;
/// What copying an edge to the next round's graph costs.
const WORK_PER_COPY: usize = 2;

const RATED: u64 = 1 << 63;

/// How to contract, and when to give up.
#[derive(Clone, Copy)]
pub(crate) struct Plan<'a> {
    /// A hierarchy whose order is to be kept, as far as it still suits the weights.
    pub(crate) previous: Option<&'a UpwardGraph>,
    /// In edges looked at: while the graph has as many edges as at first, and when it has none.
    pub(crate) work_limits: [u64; 2],
    pub(crate) memory_limit: u64,
}

impl Plan<'_> {
    /// A graph with a hierarchy loses edges from round to round, and one without gains them. So
    /// the more are gone, the more work is worth risking.
    fn work_limit(self, edges: usize, first_edges: usize) -> u64 {
        let gone = first_edges.saturating_sub(edges) as f64 / first_edges.max(1) as f64;
        let [least, most] = self.work_limits;
        least + ((most - least) as f64 * gone * gone) as u64
    }
}

#[derive(Clone, Copy)]
struct Node {
    /// A previous rank, or a rating with the bit [`RATED`]. No two nodes have the same.
    priority: u64,
    /// Its number before the first round.
    name: u32,
    /// The most arcs on an upward path that ends here.
    level: u32,
    needs_rating: bool,
}

struct Contraction<'a, L> {
    graph: Remaining<L>,
    nodes: Vec<Node>,
    workers: Vec<Witnesses<'a, L>>,
    /// Its heads are names until all nodes have a rank.
    upward: UpwardGraph,
    plan: Plan<'a>,
}

/// Contracts all nodes of the graph that has `arcs`, none of which is a loop.
pub(super) fn contract<L: Weight>(
    node_count: usize,
    arcs: Vec<NewArc<L>>,
    plan: Plan,
    watch: &Watch,
) -> Found<UpwardGraph> {
    let node = |name| Node { priority: RATED, name, level: 0, needs_rating: true };
    let mut nodes: Vec<Node> = (0..node_count as u32).map(node).collect();
    for (rank, &name) in plan.previous.iter().flat_map(|previous| &previous.order).enumerate() {
        nodes[name as usize].priority = rank as u64;
    }
    let budget = Budget { spent: 0.into(), limit: plan.work_limits[0].into() };
    let workers =
        parallel::workers(node_count, 64, || Witnesses::new(node_count, &budget, watch.clone()));
    let (graph, upward) = (Remaining::new(0, &[]), UpwardGraph::default());
    let mut contraction = Contraction { graph, nodes, workers, upward, plan };
    contraction.require_memory(arcs.len() as u64)?;
    contraction.graph = Remaining::new(node_count, &arcs);
    drop(arcs);
    let first_edges = contraction.graph.edges.len();
    while !contraction.nodes.is_empty() {
        let (before, spent_before) = (contraction.nodes.len(), budget.spent.load(Relaxed));
        contraction.round()?;
        contraction.workers.iter_mut().try_for_each(Witnesses::report)?;
        let limit = plan.work_limit(contraction.graph.edges.len(), first_edges);
        budget.limit.store(limit, Relaxed);
        // Nodes only get dearer as the graph gets denser, so this round's rate is a low estimate.
        let (left, spent) = (contraction.nodes.len(), budget.spent.load(Relaxed));
        let rate = (spent - spent_before) / (before - left) as u64;
        if rate.saturating_mul(left as u64 / 2) > limit.saturating_sub(spent) {
            return Err(no_hierarchy());
        }
    }
    Ok(with_ranks(contraction.upward))
}

impl<L: Weight> Contraction<'_, L> {
    fn round(&mut self) -> Found<()> {
        if let Some(previous) = self.plan.previous {
            self.defer_outgrown(previous);
        }
        self.rate()?;
        let (mut chosen, mut numbers) = (Vec::new(), Vec::with_capacity(self.nodes.len()));
        let mut most_shortcuts = 0;
        for (index, node) in (0..).zip(&self.nodes) {
            let edges = self.graph.edges_of(index);
            let is_later =
                |edge: &Edge<L>| self.nodes[edge.neighbour as usize].priority > node.priority;
            if edges.iter().all(is_later) {
                numbers.push(NONE);
                chosen.push([index, (self.upward.order.len() + chosen.len()) as u32]);
                most_shortcuts += (edges.len() as u64).pow(2);
            } else {
                numbers.push(index - chosen.len() as u32);
            }
        }
        self.require_memory(most_shortcuts)?;
        let shortcuts = self.shortcuts(&chosen, &numbers)?;
        chosen.iter().for_each(|&[node, _]| self.retire(node));
        let mut stays = numbers.iter().map(|&number| number != NONE);
        self.nodes.retain(|_| stays.next() == Some(true));
        self.graph.rebuild(&numbers, &shortcuts);
        self.workers[0].charge(WORK_PER_COPY * (self.nodes.len() + self.graph.edges.len()))
    }

    /// How many nodes make a job, and how many workers `count` nodes keep busy.
    fn share(&self, count: usize) -> (usize, usize) {
        let degree = 1 + self.graph.edges.len() / self.nodes.len();
        let per_job = WORK_PER_JOB.div_ceil(degree.saturating_pow(3));
        (per_job, (count / per_job / 4).clamp(1, self.workers.len()))
    }

    /// Takes out of the `previous` order each node that would have far more edges upward than it had.
    /// Without this, new weights on all roads made a clique of a map of 40,000 nodes.
    fn defer_outgrown(&mut self, previous: &UpwardGraph) {
        for index in 0..self.nodes.len() {
            let Node { priority, needs_rating, .. } = self.nodes[index];
            if needs_rating && priority < RATED {
                let is_later =
                    |edge: &&Edge<L>| self.nodes[edge.neighbour as usize].priority > priority;
                let upward = self.graph.edges_of(index as u32).iter().filter(is_later).count();
                let is_outgrown = upward > 2 * previous.slots(priority as u32).len() + 4;
                let node = &mut self.nodes[index];
                node.priority |= if is_outgrown { RATED } else { 0 };
                node.needs_rating = is_outgrown;
            }
        }
    }

    /// Renews the priorities of the nodes that lost a neighbour.
    fn rate(&mut self) -> Found<()> {
        let (per_job, busy) = self.share(self.nodes.len());
        let jobs = (0..).step_by(per_job).zip(self.nodes.chunks_mut(per_job));
        parallel::for_each(&mut self.workers[..busy], jobs, |worker, (start, nodes)| {
            for (index, node) in (start..).zip(nodes).filter(|(_, node)| node.needs_rating) {
                let ([arcs, hops], factors) = (worker.growth(&self.graph, index)?, GROWTH_FACTORS);
                let rating = node.level as f32 + factors[0] * arcs + factors[1] * hops;
                // Ties go by a scrambled name, or a path would lose only one node in each round.
                let scrambled = node.name.wrapping_mul(0x9e37_79b1);
                node.priority = RATED | u64::from(rating.to_bits()) << 32 | u64::from(scrambled);
                node.needs_rating = false;
            }
            Ok(())
        })
    }

    fn shortcuts(&mut self, chosen: &[[u32; 2]], numbers: &[u32]) -> Found<Vec<NewArc<L>>> {
        let (per_job, busy) = self.share(chosen.len());
        let per_job = if busy == 1 { chosen.len() } else { per_job };
        let mut lists: Vec<Vec<NewArc<L>>> = chosen.chunks(per_job).map(|_| Vec::new()).collect();
        let jobs = chosen.chunks(per_job).zip(&mut lists);
        parallel::for_each(&mut self.workers[..busy], jobs, |worker, (nodes, list)| {
            nodes
                .iter()
                .try_for_each(|&node| worker.add_shortcuts(&self.graph, numbers, node, list))
        })?;
        let joined = lists.into_iter().reduce(|mut all, list| {
            all.extend(list);
            all
        });
        Ok(joined.unwrap_or_default())
    }

    /// Gives `node` the next rank. Its edges, which all lead upward, are final.
    fn retire(&mut self, node: u32) {
        let Node { name, level, .. } = self.nodes[node as usize];
        for edge in self.graph.edges_of(node) {
            let neighbour = &mut self.nodes[edge.neighbour as usize];
            (neighbour.level, neighbour.needs_rating) = (neighbour.level.max(level + 1), true);
            self.upward.edges.push([neighbour.name, edge.origins[0], edge.origins[1]]);
        }
        self.upward.order.push(name);
        self.upward.ends.push(self.upward.edges.len() as u32);
    }

    /// Refuses a round whose graph, with `new_arcs` more, may pass the memory limit.
    fn require_memory(&self, new_arcs: u64) -> Result<(), InputError> {
        let edges = self.graph.edges.len() as u64 + 2 * new_arcs;
        let finished = self.upward.edges.len() as u64;
        let bytes =
            edges.saturating_mul(2 * size_of::<Edge<L>>() as u64).saturating_add(12 * finished);
        let limit = self.plan.memory_limit;
        let detail = if bytes > limit {
            format!("the hierarchy would take more than the limit of {} MiB", limit >> 20)
        } else if edges + finished >= u64::from(Origin::ARC) {
            format!("the hierarchy would have more than {} edges", Origin::ARC)
        } else {
            return Ok(());
        };
        Err(InputError::new(Place::Problem, Cause::TooLarge, detail))
    }
}

/// Turns the heads from names into ranks, and sorts each node's edges by them.
fn with_ranks(mut upward: UpwardGraph) -> UpwardGraph {
    let ranks = upward.ranks();
    upward.edges.iter_mut().for_each(|[head, ..]| *head = ranks[*head as usize]);
    for rank in 0..ranks.len() as u32 {
        let slots = upward.slots(rank);
        upward.edges[slots].sort_unstable_by_key(|&[head, ..]| head);
    }
    upward
}

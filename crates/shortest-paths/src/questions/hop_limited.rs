//! Paths of at most k arcs, by the method of Bellman, "On a Routing Problem" (1958).
//!
//! Invariant: round i extends only the labels made in round i - 1, so after it each node's best
//! label is its shortest path of at most i arcs. O(km) at worst; a round that changes nothing is
//! the last.

use arcwise_graph_core::machinery::Values;
use arcwise_graph_core::paths::{HopLimitedPaths, PathError, TreeQuery};
use arcwise_graph_core::{Ids, Number, WeightedGraph};

use crate::choice::{Context, Search, exactly, require_memory};
use crate::methods::{Arcs, Found, Key, Length, Lengths, NONE};
use crate::options::{Algorithm, Options};
use crate::solver::Solver;

/// The shortest way from `source` to each node with at most `max_arcs` arcs, for any weights.
///
/// ```
/// use arcwise_shortest_paths::{WeightedGraph, hop_limited_paths};
///
/// let fares = WeightedGraph::directed(3, [(0, 2, 500_u32), (0, 1, 100), (1, 2, 100)])?;
/// assert_eq!(hop_limited_paths(&fares, 0, 1)?.distance(2), Some(500));
/// assert_eq!(hop_limited_paths(&fares, 0, 2)?.distance(2), Some(200));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn hop_limited_paths<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    source: impl Into<I::Node>,
    max_arcs: usize,
) -> Result<HopLimitedPaths<W, I>, PathError<W, I>> {
    Solver::new(graph).hop_limited_paths_with(
        &TreeQuery::new(source),
        max_arcs,
        &Options::default(),
    )
}

impl<W: Number, I: Ids> Solver<'_, W, I> {
    /// See [`hop_limited_paths`](crate::hop_limited_paths).
    ///
    /// # Errors
    /// `Invalid` if the query has a radius, or the answer passes the memory limit.
    pub fn hop_limited_paths_with(
        &mut self,
        query: &TreeQuery<W, I>,
        max_arcs: usize,
        options: &Options,
    ) -> Result<HopLimitedPaths<W, I>, PathError<W, I>> {
        let sources = self.sources_without_radius(query)?;
        let (labels, lengths) =
            self.run(options, &mut |context| hop_limited(context, &sources, max_arcs))?;
        Ok(HopLimitedPaths::from_parts(self.problem(), labels, lengths.into_column()))
    }
}

/// A node, its last arc, and the index of the label that it extends.
type Label = [u32; 3];

/// Every label in the layout of `HopLimitedPaths`, and their lengths.
fn hop_limited(
    context: &mut Context,
    sources: &[u32],
    max_arcs: usize,
) -> Found<(Vec<Label>, Values)> {
    context.run.allow(&[Algorithm::BellmanFord], "paths with few arcs")?;
    context.run.begin(Algorithm::BellmanFord);
    exactly!(context.hop_limited(sources, max_arcs))
}

impl<L: Length> Search<'_, '_, L> {
    fn hop_limited(&mut self, sources: &[u32], max_arcs: usize) -> Found<(Vec<Label>, Values)> {
        let (adjacency, best, run) = (&self.forward, &mut self.memory.labels, &mut *self.run);
        // Each label is held twice while they are sorted, and their indices must fit 32 bits.
        let bytes_each = 2 * size_of::<(Label, L)>() as u64 + 8;
        let memory_limit = run.memory_limit.min(bytes_each << 31);
        best.start(adjacency, sources);
        let mut labels: Vec<Label> = best.touched.iter().map(|&node| [node, NONE, NONE]).collect();
        let mut lengths = vec![L::default(); labels.len()];
        let mut previous_round = 0..labels.len();
        for _ in 0..max_arcs {
            let this_round = labels.len();
            for extended in previous_round {
                let ([node, ..], length) = (labels[extended], lengths[extended].clone());
                length.key().require_within(1)?;
                run.watch.tick(1 + adjacency.slots(node).len())?;
                for (slot, head, _) in adjacency.leaving(node) {
                    // Here a node's link holds the index of its last label.
                    let [last, _] = best.links[head as usize];
                    let is_repeat =
                        best.is_reached(head) && last != NONE && last as usize >= this_round;
                    let index = if is_repeat { last as usize } else { labels.len() };
                    let longer = length.clone() + adjacency.weight(slot);
                    if best.counts(adjacency, head)
                        && best.improve(head, longer, [index as u32, node])
                    {
                        if !is_repeat {
                            labels.push(Label::default());
                            lengths.push(L::default());
                        }
                        labels[index] = [head, adjacency.arc(slot).index() as u32, extended as u32];
                        lengths[index] = best.distance(head);
                    }
                }
            }
            require_memory(labels.len() as u64 * bytes_each, memory_limit, "these paths")?;
            previous_round = this_round..labels.len();
            if previous_round.is_empty() {
                break;
            }
        }
        let (order, labels) = sorted_by_node(&labels, adjacency);
        let lengths = Lengths::from_fn(order.len(), |at| lengths[order[at] as usize].clone());
        Ok((labels, L::values(lengths, adjacency.format, &mut run.watch)?))
    }
}

/// The old index of each label in its new place, and the labels.
fn sorted_by_node(labels: &[Label], arcs: &Arcs) -> (Vec<u32>, Vec<Label>) {
    let nodes: Vec<u32> = labels.iter().map(|&[node, ..]| arcs.original(node)).collect();
    let mut order: Vec<u32> = (0..labels.len() as u32).collect();
    order.sort_unstable_by_key(|&index| (nodes[index as usize], index));
    let mut ranks = vec![0; labels.len()];
    (0..).zip(&order).for_each(|(rank, &index)| ranks[index as usize] = rank);
    let relabel = |&index: &u32| {
        let [_, arc, extended] = labels[index as usize];
        [nodes[index as usize], arc, if arc == NONE { NONE } else { ranks[extended as usize] }]
    };
    let sorted = order.iter().map(relabel).collect();
    (order, sorted)
}

//! The checker for the ranges of weights over which a forest stays optimal.
//!
//! An edge outside the forest may improve to the worst edge on the forest's path between its ends.
//! An edge of the forest may worsen to the best outside edge whose path it lies on.

use arcwise_graph_core::Sense;

use super::problem::{Answer, Problem};
use crate::exact::Scalar;
use crate::graph::at_arc;
use crate::search::{Components, Lists};
use crate::violation::{Condition, Verdict, fault};

pub(super) struct StatedRange {
    /// The lowest and the highest weight.
    pub(super) ends: [Option<Scalar>; 2],
    pub(super) rival: Option<usize>,
}

/// A forest whose nodes are numbered in preorder, so that a subtree is a range of numbers.
struct Preorder {
    numbers: Vec<usize>,
    /// By number: the parent's number and the edge to it, and the end of the subtree.
    parents: Vec<Option<(usize, usize)>>,
    ends: Vec<usize>,
}

impl Problem<'_> {
    pub(super) fn check_ranges(&self, forest: &Answer, stated: &[StatedRange]) -> Verdict {
        let (merges, inside) = self.checked_merges(forest)?;
        let tree = self.preorder(&inside);
        let ends = |edge: usize| <[usize; 2]>::from(self.graph.ends(edge)).map(|x| tree.numbers[x]);
        let is_below = |top: usize, node: usize| (top..tree.ends[top]).contains(&node);

        let mut rivals = vec![None; stated.len()];
        let mut covered = Components::new(self.graph.node_count);
        let mut outside = (0..stated.len()).filter(|&x| !forest.chosen[x] && self.is_open(x));
        for edge in self.best_first(&mut outside).into_iter().map(|edge| edge as usize) {
            let (a, b) = self.graph.ends(edge);
            rivals[edge] = merges.meeting(a, b).map(|worst| inside[worst] as usize);
            let [a, b] = ends(edge);
            for (from, other) in [(a, b), (b, a)] {
                while let top = covered.root(from)
                    && let Some((parent, up)) = tree.parents[top].filter(|_| !is_below(top, other))
                {
                    rivals[up] = Some(edge);
                    covered.join(top, parent);
                }
            }
        }

        let can_trade = |inner: usize, outer: usize| {
            let (child, [a, b]) = (ends(inner)[0].max(ends(inner)[1]), ends(outer));
            forest.chosen[inner]
                && !forest.chosen[outer]
                && is_below(child, a) != is_below(child, b)
        };
        for (edge, (range, rival)) in stated.iter().zip(rivals).enumerate() {
            let mut right = [None, None];
            let is_highest = forest.chosen[edge] == (self.sense == Sense::Minimize);
            right[usize::from(is_highest)] = rival.map(|rival| self.weight(rival));
            if range.ends.map(|end| end.map(Scalar::exact))
                != right.clone().map(|end| end.map(Some))
            {
                let [low, high] = right.map(|end| end.map_or("no limit".into(), |x| x.to_string()));
                let detail = format!("its range should be from {low} to {high}");
                return fault(at_arc(edge), Condition::Optimality, detail);
            }
            let is_rival = match (range.rival, rival) {
                (Some(named), Some(found)) => {
                    (can_trade(edge, named) || can_trade(named, edge))
                        && self.is_open(named)
                        && self.weight(named) == self.weight(found)
                }
                (named, found) => named == found,
            };
            if !is_rival {
                let detail = "its rival does not trade places with it at the end of its range";
                return fault(at_arc(edge), Condition::Structure, detail);
            }
        }
        Ok(())
    }

    fn preorder(&self, edges: &[u32]) -> Preorder {
        let count = self.graph.node_count;
        let both_ways = edges.iter().flat_map(|&edge| {
            let (a, b) = self.graph.ends(edge as usize);
            [(a, (b, edge as usize)), (b, (a, edge as usize))]
        });
        let neighbours = Lists::new(count, both_ways);
        let (mut numbers, mut parents) = (vec![usize::MAX; count], Vec::with_capacity(count));
        let mut pending: Vec<_> = (0..count).map(|node| (node, None)).collect();
        while let Some((node, parent)) = pending.pop() {
            if numbers[node] == usize::MAX {
                numbers[node] = parents.len();
                parents.push(parent);
                let children = neighbours.of(node).iter();
                pending.extend(children.map(|&(next, edge)| (next, Some((numbers[node], edge)))));
            }
        }
        let mut ends: Vec<usize> = (1..=count).collect();
        for number in (0..count).rev() {
            if let Some((parent, _)) = parents[number] {
                ends[parent] = ends[parent].max(ends[number]);
            }
        }
        Preorder { numbers, parents, ends }
    }
}

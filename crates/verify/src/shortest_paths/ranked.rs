//! The checker for the k shortest paths without loops.
//!
//! The paths form a tree of prefixes. Any other path leaves that tree at one prefix, so the prefixes
//! are a partition of all other paths, which the checker builds for itself.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::{Bound, RangeBounds};

use arcwise_graph_core::paths::{RankedOutcome, RankedQuery};
use arcwise_graph_core::{Ids, Number, Place, WeightedGraph};

use super::answer::{StatedPath, Witness};
use super::steps::{Step, Steps};
use crate::exact::{Exact, Scalar};
use crate::graph::{Names, at_arc, at_node};
use crate::list::List;
use crate::search::Lists;
use crate::violation::{Condition, Verdict, Violation, fault, require_total};

/// Confirms that the paths are real, different, free of loops and in order, and that the query asks
/// for no other; or else a reachable set or a negative cycle, as for a route.
///
/// It takes a pass over the graph, and a look at the arcs at the end of each prefix. Where the
/// potentials do not rule out a prefix's other paths, it searches as far as they could matter, which
/// at worst is the whole graph. The arithmetic is exact, for floats too.
///
/// # Errors
/// The first condition that fails, with the arc or node at fault.
pub fn check_ranked<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    query: &RankedQuery<I>,
    outcome: &RankedOutcome<W, I>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    let (names, steps) = (Names(graph.topology()), Steps::new(graph, &[query.source()])?);
    let (source, target) = (names.node(query.source())?, names.node(query.target())?);
    let answer = match outcome {
        Ok(answer) => answer,
        Err(error) => {
            return names.verdict(steps.check_witness(Some(target), &Witness::new(&names, error)?));
        }
    };
    let paths = answer.paths().iter().map(|path| StatedPath::new(&names, path));
    let paths = paths.collect::<Result<_, _>>()?;
    let column = answer.potential_column();
    let potentials = List::of_column(column, graph.node_count(), "potential", &at_node);
    let ranking = Ranking {
        source,
        target,
        count: query.count().unwrap_or(usize::MAX),
        is_ties_only: query.is_ties_only(),
        potentials: names.verdict(potentials)?,
        steps,
    };
    names.verdict(ranking.check(paths, Scalar::of(answer.total_length())))
}

struct Ranking<'a> {
    steps: Steps<'a>,
    source: usize,
    target: usize,
    count: usize,
    is_ties_only: bool,
    potentials: List,
}

/// An arc, its head, and its weight less the fall in potential.
type Reduced = (u32, u32, Exact);

impl Ranking<'_> {
    fn check(&self, mut paths: Vec<StatedPath>, total: Scalar) -> Verdict {
        let last = self.check_each(&paths, total)?;
        paths.sort_unstable_by(|a, b| a.arcs.cmp(&b.arcs));
        if paths.windows(2).any(|pair| pair[0].arcs == pair[1].arcs) {
            return fault(Place::Problem, Condition::Structure, "a path is given twice");
        }
        let onward = self.reduced_steps()?;
        // A path's reduced weights add up to its length less this.
        let fall = self.potential(self.source);
        let limit = match last.map(|last| last - &fall) {
            None if self.count == 0 => return Ok(()),
            None => return fault(Place::Problem, Condition::Shape, "no path is given"),
            Some(last) if paths.len() == self.count => Bound::Excluded(last),
            Some(last) if self.is_ties_only => Bound::Included(last),
            Some(_) => Bound::Unbounded,
        };
        self.check_partition(&paths, &onward, &(Bound::Unbounded, limit))
    }

    fn potential(&self, node: usize) -> Exact {
        self.potentials.at(node).exact()
    }

    /// The length of the last path.
    fn check_each(&self, paths: &[StatedPath], total: Scalar) -> Verdict<Option<Exact>> {
        let (mut last, mut sum) = (None, Exact::ZERO);
        let mut seen_in = vec![0; self.steps.graph.node_count];
        for (rank, path) in (1..).zip(paths) {
            let wrong =
                |place, condition, what| fault(place, condition, format!("path {rank} {what}"));
            let (first, end, length) = self.steps.walk(path)?;
            let mut nodes = path.nodes.iter();
            if rank > self.count {
                return wrong(Place::Problem, Condition::Shape, "is more than was asked for");
            } else if (first, end) != (self.source, self.target) {
                return wrong(Place::Problem, Condition::Structure, "joins the wrong nodes");
            } else if let Some(&node) =
                nodes.find(|&&x| std::mem::replace(&mut seen_in[x], rank) == rank)
            {
                return wrong(at_node(node), Condition::Structure, "passes it twice");
            } else if last.as_ref().is_some_and(|last| length < *last) {
                return wrong(
                    Place::Problem,
                    Condition::Optimality,
                    "is shorter than the one before",
                );
            } else if self.is_ties_only && last.is_some_and(|last| length > last) {
                return wrong(Place::Problem, Condition::Optimality, "is longer than the first");
            }
            sum += &length;
            last = Some(length);
        }
        require_total(total, &sum, 0, "the lengths add up to").map(|()| last)
    }

    /// The steps between the source and the target. None may have a negative reduced weight.
    fn reduced_steps(&self) -> Verdict<Lists<Reduced>> {
        let (matters, mut all) = (self.steps.on_the_way(Some(self.target)), Vec::new());
        if !matters[self.target] {
            return fault(at_node(self.target), Condition::Structure, "no path leads to it");
        }
        if !self.potential(self.target).is_zero() {
            return fault(at_node(self.target), Condition::Optimality, "its potential is not 0");
        }
        self.steps.try_each(|Step { arc, from, to, weight }| {
            if matters[from] && matters[to] {
                let reduced = weight.exact() + &self.potential(to) - &self.potential(from);
                if reduced.sign().is_lt() {
                    let detail = "the potential falls by more than its weight";
                    return fault(at_arc(arc), Condition::Optimality, detail);
                }
                all.push((from, (arc as u32, to as u32, reduced)));
            }
            Ok(())
        })?;
        Ok(Lists::new(matters.len(), all.iter().cloned()))
    }

    /// Refuses the sorted `paths` if another has a reduced length that is `wanted`.
    fn check_partition(
        &self,
        paths: &[StatedPath],
        onward: &Lists<Reduced>,
        wanted: &(Bound<Exact>, Bound<Exact>),
    ) -> Verdict {
        let node_count = self.steps.graph.node_count;
        let (mut is_on_prefix, mut prefix) = (vec![false; node_count], Vec::new());
        let (mut settled_in, mut search) = (vec![0_u64; node_count], 0);
        let mut frontier = BinaryHeap::new();
        // The paths that share a prefix, its number of arcs, and its reduced length.
        let mut pending = vec![(paths, 0, Exact::ZERO)];
        while let Some((mut group, depth, length)) = pending.pop() {
            let node = group[0].nodes[depth];
            if node == self.target {
                continue;
            }
            prefix.drain(depth..).for_each(|node: usize| is_on_prefix[node] = false);
            prefix.push(node);
            is_on_prefix[node] = true;
            for (arc, head, weight) in onward.of(node) {
                let (arc, longer) = (*arc as usize, length.clone() + weight);
                if !is_on_prefix[*head as usize]
                    && wanted.contains(&longer)
                    && group.binary_search_by_key(&arc, |path| path.arcs[depth]).is_err()
                {
                    frontier.push(Reverse((longer, *head as usize, arc)));
                }
            }
            search += 1;
            while let Some(Reverse((length, node, first_arc))) = frontier.pop() {
                if node == self.target {
                    let detail = format!("a path is missing that takes it after {depth} arc(s)");
                    return fault(at_arc(first_arc), Condition::Optimality, detail);
                } else if std::mem::replace(&mut settled_in[node], search) == search {
                    continue;
                }
                for (_, head, weight) in onward.of(node) {
                    let (head, longer) = (*head as usize, length.clone() + weight);
                    if !is_on_prefix[head] && settled_in[head] != search && wanted.contains(&longer)
                    {
                        frontier.push(Reverse((longer, head, first_arc)));
                    }
                }
            }
            while let Some(path) = group.first() {
                let Step { arc, to, weight, .. } = self.steps.along(path.arcs[depth], node);
                let (same, rest) = group.split_at(group.partition_point(|x| x.arcs[depth] == arc));
                let longer = weight.exact() + &self.potential(to) - &self.potential(node) + &length;
                pending.push((same, depth + 1, longer));
                group = rest;
            }
        }
        Ok(())
    }
}

//! The moves that a path may make, read from the graph's plain list of arcs.

use std::cmp::Ordering::{self, Greater, Less};
use std::convert::Infallible;

use arcwise_graph_core::{Direction, Ids, Number, WeightedGraph};

use super::answer::StatedPath;
use crate::exact::Exact;
use crate::graph::{Graph, Names, at_arc};
use crate::list::{Entry, List, MARGIN};
use crate::search::Reachability;
use crate::violation::{Checked, Condition, Verdict, fault, require_total};

/// An arc, or one way along an edge.
#[derive(Clone, Copy)]
pub(super) struct Step<'a> {
    pub(super) arc: usize,
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) weight: Entry<'a>,
}

impl Step<'_> {
    /// How the label that it offers its head compares with the one there. A node without a label
    /// has an infinite one, and offers nothing.
    #[inline(always)]
    pub(super) fn offer(self, labels: &List) -> Ordering {
        let (from, to) = (labels.at(self.from), labels.at(self.to));
        if from.float == f64::INFINITY {
            return Greater;
        }
        if to.float == f64::INFINITY { Less } else { from.plus_compare(self.weight, to) }
    }
}

/// A graph with the sources of a query.
pub(super) struct Steps<'a> {
    pub(super) graph: Graph<'a>,
    /// From tail to head, and infinite where that is closed.
    forward: List,
    /// From head to tail, where that may not be the same.
    backward: Option<List>,
    is_undirected: bool,
    pub(super) is_source: Vec<bool>,
    /// Empty if there are no zones.
    is_zone: Vec<bool>,
}

impl<'a> Steps<'a> {
    pub(super) fn new<W: Number, I: Ids>(
        graph: &'a WeightedGraph<W, I>,
        sources: &[I::Node],
    ) -> Checked<I, Self> {
        let names = Names(graph.topology());
        let (forward, is_symmetric) = List::of_weights(graph, 0);
        let is_undirected = graph.direction() == Direction::Undirected;
        Ok(Self {
            graph: Graph::of(graph.topology()),
            forward,
            backward: (is_undirected && !is_symmetric).then(|| List::of_weights(graph, 1).0),
            is_undirected,
            is_source: names.members(sources.iter().copied())?,
            is_zone: if graph.zones().len() > 0 { names.members(graph.zones())? } else { vec![] },
        })
    }

    /// Longest paths are the shortest under these weights.
    pub(super) fn negated(self) -> Self {
        Self { forward: self.forward.negated(), backward: self.backward.map(List::negated), ..self }
    }

    pub(super) fn sources(&self) -> impl Iterator<Item = usize> {
        (0..self.is_source.len()).filter(|&node| self.is_source[node])
    }

    /// Whether the zones let a path from one of `is_source` go from one node to the other.
    #[inline]
    pub(super) fn allows(&self, is_source: impl Fn(usize) -> bool, from: usize, to: usize) -> bool {
        self.is_zone.is_empty()
            || (!self.is_zone[from] || is_source(from)) && !(self.is_zone[to] && is_source(to))
    }

    /// Whether the weights of both directions pass `test`.
    pub(super) fn all_weights(&self, test: fn(&List) -> bool) -> bool {
        test(&self.forward) && self.backward.as_ref().is_none_or(test)
    }

    /// Visits every step, whatever the zones.
    #[inline]
    pub(super) fn try_each_unruled<'s, E>(
        &'s self,
        mut visit: impl FnMut(Step<'s>) -> Result<(), E>,
    ) -> Result<(), E> {
        let backward = self.backward.as_ref().unwrap_or(&self.forward);
        for ((arc, from, to), weight) in self.graph.arcs().zip(self.forward.iter()) {
            if weight.float != f64::INFINITY {
                visit(Step { arc, from, to, weight })?;
            }
            if self.is_undirected && from != to && backward.at(arc).float != f64::INFINITY {
                visit(Step { arc, from: to, to: from, weight: backward.at(arc) })?;
            }
        }
        Ok(())
    }

    /// Visits every step that the zones allow.
    #[inline]
    pub(super) fn try_each<'s, E>(
        &'s self,
        mut visit: impl FnMut(Step<'s>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.try_each_unruled(
            #[inline(always)]
            |step| match self.allows(|node| self.is_source[node], step.from, step.to) {
                true => visit(step),
                false => Ok(()),
            },
        )
    }

    /// Visits every step that the zones allow and that may [offer](Step::offer) its head no more than
    /// its label. Floats clear the others, a block at a time and without a branch.
    #[inline]
    pub(super) fn try_each_in_doubt<'s, E>(
        &'s self,
        labels: &List,
        mut visit: impl FnMut(Step<'s>) -> Result<(), E>,
    ) -> Result<(), E> {
        const BLOCK: usize = 256;
        let (floats, mut doubts) = (labels.floats(), [0; BLOCK]);
        for way in 0..=usize::from(self.is_undirected) {
            let weights = self.backward.as_ref().filter(|_| way == 1).unwrap_or(&self.forward);
            let (tails, heads) = (self.graph.all_ends(way), self.graph.all_ends(1 - way));
            for first in (0..weights.len()).step_by(BLOCK) {
                let block = first..weights.len().min(first + BLOCK);
                let ends = tails[block.clone()].iter().zip(&heads[block.clone()]);
                let mut count = 0;
                for (at, ((&from, &to), &weight)) in ends.zip(&weights.floats()[block]).enumerate()
                {
                    let (from, to) = (floats[from as usize], floats[to as usize]);
                    let is_clear =
                        from + weight - to > (from.abs() + weight.abs() + to.abs()) * MARGIN;
                    doubts[count % BLOCK] = at as u8;
                    count += usize::from(
                        !is_clear & (from != f64::INFINITY) & (weight != f64::INFINITY),
                    );
                }
                for arc in doubts[..count].iter().map(|&at| first + usize::from(at)) {
                    let (from, to) = (tails[arc] as usize, heads[arc] as usize);
                    if (way == 0 || from != to)
                        && self.allows(|node| self.is_source[node], from, to)
                    {
                        visit(Step { arc, from, to, weight: weights.at(arc) })?;
                    }
                }
            }
        }
        Ok(())
    }

    pub(super) fn each<'s>(&'s self, visit: &mut dyn FnMut(Step<'s>)) {
        let Ok(()) = self.try_each(|step| {
            visit(step);
            Ok::<_, Infallible>(())
        });
    }

    /// The step along `arc` from its tail, or from its head if it is an edge and that is `from`.
    #[inline]
    pub(super) fn along(&self, arc: usize, from: usize) -> Step<'_> {
        let (tail, head) = self.graph.ends(arc);
        if from == tail || !self.is_undirected {
            return Step { arc, from: tail, to: head, weight: self.forward.at(arc) };
        }
        let weight = self.backward.as_ref().unwrap_or(&self.forward).at(arc);
        Step { arc, from: head, to: tail, weight }
    }

    /// The weight of `arc`, if a path may take it from `from` to `to`.
    pub(super) fn weight(&self, arc: usize, from: usize, to: usize) -> Verdict<Entry<'_>> {
        let step = self.along(arc, from);
        let detail = if (step.from, step.to) != (from, to) {
            "it does not join the nodes that the answer says"
        } else if !self.allows(|node| self.is_source[node], from, to) {
            "it takes a path through a zone"
        } else if step.weight.finite().is_none() {
            "it is closed"
        } else {
            return Ok(step.weight);
        };
        fault(at_arc(arc), Condition::Structure, detail)
    }

    /// The first node, last node and exact length of a path that is real and reports that length.
    pub(super) fn walk(&self, path: &StatedPath) -> Verdict<(usize, usize, Exact)> {
        let mut length = Exact::ZERO;
        for (&arc, ends) in path.arcs.iter().zip(path.nodes.windows(2)) {
            length += self.weight(arc, ends[0], ends[1])?;
        }
        require_total(path.length, &length, 0, "the path's arcs add up to")?;
        Ok((path.nodes[0], path.nodes[path.arcs.len()], length))
    }

    /// Whether a source leads to each node, and on from there to `target` if there is one.
    pub(super) fn on_the_way(&self, target: Option<usize>) -> Vec<bool> {
        let mut onward = Reachability::from(self.is_source.clone());
        self.each(&mut |step| onward.add_arc(step.from, step.to));
        let mut reached = onward.finish();
        if let Some(target) = target {
            let mut back = Reachability::from((0..reached.len()).map(|x| x == target).collect());
            self.each(&mut |step| back.add_arc(step.to, step.from));
            reached.iter_mut().zip(back.finish()).for_each(|(reached, leads)| *reached &= leads);
        }
        reached
    }
}

//! The moves that a path may make, read from the graph's plain list of arcs.

use std::cmp::Ordering::{self, Greater, Less};
use std::convert::Infallible;

use arcwise_graph_core::{ArcId, Direction, Ids, Number, WeightedGraph};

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
    #[inline]
    pub(super) fn offer(self, labels: &List) -> Ordering {
        let (from, to, weight) = (labels.at(self.from), labels.at(self.to), self.weight.float);
        let size = from.float.abs() + weight.abs() + to.float.abs();
        if from.float + weight - to.float > size * MARGIN || from.float == f64::INFINITY {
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
    /// From head to tail, where that is not the same.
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
        let weights = (0..graph.arc_count()).map(|arc| graph.weights_at(ArcId::new(arc)));
        let is_undirected = graph.direction() == Direction::Undirected;
        let differ = is_undirected && weights.clone().any(|[forward, back]| forward != back);
        Ok(Self {
            graph: Graph::of(graph.topology()),
            forward: List::of_limits(weights.clone().map(|[forward, _]| forward)),
            backward: differ.then(|| List::of_limits(weights.map(|[_, back]| back))),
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

    /// Whether every weight is above 0, so that tight arcs form no cycle.
    pub(super) fn is_positive(&self) -> bool {
        let is_positive = |list: &List| list.floats().iter().fold(true, |all, &x| all & (x > 0.0));
        is_positive(&self.forward) && self.backward.as_ref().is_none_or(is_positive)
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

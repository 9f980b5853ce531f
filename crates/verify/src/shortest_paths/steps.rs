//! The moves that a path may make, read from the graph's plain list of arcs.

use arcwise_graph_core::paths::Path;
use arcwise_graph_core::{Direction, Ids, Number, Place, WeightedGraph};

use crate::exact::Exact;
use crate::violation::{Checked, arc_place, node_place};
use crate::{Condition, Violation};

/// An arc, or one way along an edge, by position.
#[derive(Clone, Copy)]
pub(super) struct Step<W> {
    pub(super) arc: usize,
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) weight: W,
}

/// A graph with the sources of a query.
pub(super) struct Steps<'a, W, I> {
    pub(super) graph: &'a WeightedGraph<W, I>,
    pub(super) is_source: Vec<bool>,
    pub(super) is_zone: Vec<bool>,
}

impl<'a, W: Number, I: Ids> Steps<'a, W, I> {
    pub(super) fn new(graph: &'a WeightedGraph<W, I>, sources: &[I::Node]) -> Checked<I, Self> {
        let mut steps = Self { graph, is_source: Vec::new(), is_zone: Vec::new() };
        steps.is_source = steps.marks(sources.iter().copied())?;
        steps.is_zone = steps.marks(graph.zones())?;
        Ok(steps)
    }

    pub(super) fn position(&self, node: I::Node) -> Checked<I, usize> {
        let unknown = || Violation::new(Place::Node(node), Condition::Shape, "no such node");
        Ok(self.graph.topology().node_position(node).ok_or_else(unknown)?.index())
    }

    /// Whether each node is among `nodes`.
    pub(super) fn marks(&self, nodes: impl Iterator<Item = I::Node>) -> Checked<I, Vec<bool>> {
        let mut marks = vec![false; self.graph.node_count()];
        for node in nodes {
            marks[self.position(node)?] = true;
        }
        Ok(marks)
    }

    pub(super) fn sources(&self) -> impl Iterator<Item = usize> {
        (0..self.is_source.len()).filter(|&node| self.is_source[node])
    }

    fn allows(&self, from: usize, to: usize) -> bool {
        (!self.is_zone[from] || self.is_source[from]) && !(self.is_zone[to] && self.is_source[to])
    }

    /// Every step, whatever the zones.
    pub(super) fn unruled(&self) -> impl Iterator<Item = Step<W>> {
        let both_ways = self.graph.direction() == Direction::Undirected;
        let arcs = self.graph.topology().all_ends().zip(self.graph.weights()).enumerate();
        arcs.flat_map(move |(arc, ((tail, head), (_, weight)))| {
            let step = Step { arc, from: tail.index(), to: head.index(), weight };
            let back = Step { from: step.to, to: step.from, ..step };
            [step, back].into_iter().take(1 + usize::from(both_ways && tail != head))
        })
    }

    /// Every step that the zones allow.
    pub(super) fn all(&self) -> impl Iterator<Item = Step<W>> {
        self.unruled().filter(|step| self.allows(step.from, step.to))
    }

    /// The weight of `arc`, if a path may take it from `from` to `to`.
    pub(super) fn weight(&self, arc: I::Arc, from: usize, to: usize) -> Checked<I, Exact> {
        let fault = |condition, detail| Err(Violation::new(Place::Arc(arc), condition, detail));
        let topology = self.graph.topology();
        let ends = topology.arc_position(arc).and_then(|arc| topology.ends_at(arc));
        let Some(((tail, head), weight)) = ends.zip(self.graph.weight(arc)) else {
            return fault(Condition::Shape, "no such arc");
        };
        let ends = (tail.index(), head.index());
        let both_ways = self.graph.direction() == Direction::Undirected;
        if ends != (from, to) && !(both_ways && ends == (to, from)) {
            return fault(Condition::Structure, "it does not join the nodes that the answer says");
        }
        if !self.allows(from, to) {
            return fault(Condition::Structure, "it takes a path through a zone");
        }
        Ok(Exact::of(weight))
    }

    /// The first node, last node and exact length of a path that is real and reports that length.
    pub(super) fn walk(&self, path: &Path<W, I>) -> Checked<I, (usize, usize, Exact)> {
        if path.nodes().len() != path.arcs().len() + 1 {
            let detail = "a path must have one node more than it has arcs";
            return Err(Violation::new(Place::Problem, Condition::Shape, detail));
        }
        let nodes = crate::graph::Names(self.graph.topology()).nodes(path.nodes())?;
        let mut length = Exact::ZERO;
        for (arc, ends) in path.arcs().zip(nodes.windows(2)) {
            length += &self.weight(arc, ends[0], ends[1])?;
        }
        if !length.is_reported_by(path.length(), nodes.len()) {
            let detail = format!("the path's arcs add up to {length}, not {}", path.length());
            return Err(Violation::new(Place::Problem, Condition::Objective, detail));
        }
        Ok((nodes[0], nodes[nodes.len() - 1], length))
    }

    /// Whether a source leads to each node.
    pub(super) fn reached(&self) -> Vec<bool> {
        let onward = Lists::new(self.is_zone.len(), || self.all().map(|s| (s.from, s.to as u32)));
        onward.closure(self.sources())
    }

    /// Whether each node lies on a way from a source to `target`.
    pub(super) fn between(&self, target: usize) -> Vec<bool> {
        let back = Lists::new(self.is_zone.len(), || self.all().map(|s| (s.to, s.from as u32)));
        back.closure([target]).into_iter().zip(self.reached()).map(|(a, b)| a && b).collect()
    }

    pub(super) fn at_node<T>(
        &self,
        node: usize,
        kind: Condition,
        detail: impl Into<String>,
    ) -> Checked<I, T> {
        Err(Violation::new(node_place(self.graph.topology(), node), kind, detail))
    }

    pub(super) fn at_arc<T>(
        &self,
        arc: usize,
        kind: Condition,
        detail: impl Into<String>,
    ) -> Checked<I, T> {
        Err(Violation::new(arc_place(self.graph.topology(), arc), kind, detail))
    }
}

/// A list of items for each node.
pub(super) struct Lists<T> {
    starts: Vec<usize>,
    items: Vec<T>,
}

impl<T: Clone + Default> Lists<T> {
    /// From pairs of a node and an item, which are read twice.
    pub(super) fn new<P: Iterator<Item = (usize, T)>>(nodes: usize, pairs: impl Fn() -> P) -> Self {
        let mut starts = vec![0; nodes + 1];
        pairs().for_each(|(node, _)| starts[node] += 1);
        (0..nodes).for_each(|node| starts[node + 1] += starts[node]);
        let mut items = vec![T::default(); starts[nodes]];
        pairs().for_each(|(node, item)| {
            starts[node] -= 1;
            items[starts[node]] = item;
        });
        Self { starts, items }
    }

    pub(super) fn of(&self, node: usize) -> &[T] {
        &self.items[self.starts[node]..self.starts[node + 1]]
    }
}

impl Lists<u32> {
    fn closure(&self, starts: impl IntoIterator<Item = usize>) -> Vec<bool> {
        let mut inside = vec![false; self.starts.len() - 1];
        let mut pending: Vec<usize> = starts.into_iter().collect();
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut inside[node], true) {
                pending.extend(
                    self.of(node).iter().map(|&next| next as usize).filter(|&next| !inside[next]),
                );
            }
        }
        inside
    }
}

/// A node that its chain of parents does not lead from to a root, or else the depth of each.
pub(super) fn depths(
    count: usize,
    parent: impl Fn(usize) -> Option<usize>,
) -> Result<Vec<u32>, usize> {
    const UNKNOWN: u32 = u32::MAX;
    let (mut depths, mut chain) = (vec![UNKNOWN; count], Vec::new());
    for start in 0..count {
        let mut above = Some(start);
        while let Some(node) = above.filter(|&node| depths[node] == UNKNOWN) {
            if chain.len() == count {
                return Err(start);
            }
            chain.push(node);
            above = parent(node);
        }
        let top = above.map_or(0, |node| depths[node] + 1);
        (top..).zip(chain.drain(..).rev()).for_each(|(depth, node)| depths[node] = depth);
    }
    Ok(depths)
}

//! The residual network of a flow, without any amounts, and the searches on it.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::basis::Step;
use arcwise_graph_core::machinery::refinement::Room;
use arcwise_graph_core::machinery::{Csr, Exact, Watch};

/// The nodes and arcs of a network.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Graph<'a> {
    pub(crate) node_count: usize,
    pub(crate) tails: &'a [u32],
    pub(crate) heads: &'a [u32],
}

impl Graph<'_> {
    /// Where a step starts, and where it ends.
    #[inline]
    pub(crate) fn ends(self, step: Step) -> (usize, usize) {
        let (tail, head) = (self.tails[step.arc()] as usize, self.heads[step.arc()] as usize);
        if step.is_forward() { (tail, head) } else { (head, tail) }
    }
}

/// Which steps at a node a search follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Heading {
    Outward,
    Inward,
}

/// The steps that leave each node, as twice the arc, and one more if it is backward.
#[derive(Clone, Debug)]
pub(crate) struct Incidence(Csr);

impl Incidence {
    pub(crate) fn new(graph: Graph<'_>) -> Self {
        let steps = |ends, first| <[u32]>::iter(ends).copied().zip((first..).step_by(2));
        Self(Csr::from_entries(graph.node_count, || {
            steps(graph.tails, 0).chain(steps(graph.heads, 1))
        }))
    }

    /// The steps that leave or enter `node`, open or not.
    #[inline]
    pub(crate) fn steps(&self, node: usize, heading: Heading) -> impl Iterator<Item = Step> + '_ {
        let forward = u32::from(heading == Heading::Inward);
        let own = self.0.order().unwrap_or_default()[self.0.slots(node)].iter();
        own.map(move |&step| Step::along(step as usize / 2, step % 2 == forward))
    }

    /// Whether it has as many nodes and arcs as `graph`.
    pub(crate) fn has_size_of(&self, graph: Graph<'_>) -> bool {
        let first = self.0.first();
        first.len() == graph.node_count + 1 && first.last() == Some(&(2 * graph.tails.len() as u32))
    }

    #[inline]
    pub(crate) fn degree(&self, node: usize) -> usize {
        self.0.slots(node).len()
    }
}

/// Which steps of a graph are open, which is to say have residual capacity.
#[derive(Debug)]
pub(crate) struct Residual {
    pub(crate) rooms: Vec<Room>,
    pub(crate) incidence: Incidence,
}

/// A node's distance, and the step by which it was found unless the search started there.
pub(crate) type Label = Option<(Exact, Option<Step>)>;

impl Residual {
    pub(crate) fn new(graph: Graph<'_>, rooms: Vec<Room>) -> Self {
        Self { rooms, incidence: Incidence::new(graph) }
    }

    #[inline]
    pub(crate) fn is_open(&self, step: Step) -> bool {
        let room = self.rooms[step.arc()];
        if step.is_forward() { room.can_rise } else { room.can_fall }
    }

    /// The open steps that leave or enter `node`, each with its other end.
    #[inline]
    pub(crate) fn open_steps<'a>(
        &'a self,
        graph: Graph<'a>,
        node: usize,
        heading: Heading,
    ) -> impl Iterator<Item = (Step, usize)> + 'a {
        let other = move |arc: usize| (graph.tails[arc] ^ graph.heads[arc]) as usize ^ node;
        let open = self.incidence.steps(node, heading).filter(|&step| self.is_open(step));
        open.map(move |step| (step, other(step.arc())))
    }

    /// The nodes that an excess can get to, or that can get to a deficit: `sign` says which, and
    /// `signs` has that of each node's excess.
    pub(crate) fn closure(
        &self,
        graph: Graph<'_>,
        signs: &[Ordering],
        sign: Ordering,
        watch: &mut Watch<'_>,
    ) -> Result<Vec<bool>, Stopped> {
        let heading = if sign.is_gt() { Heading::Outward } else { Heading::Inward };
        let mut members: Vec<bool> = signs.iter().map(|&own| own == sign).collect();
        let mut stack: Vec<usize> = (0..members.len()).filter(|&node| members[node]).collect();
        while let Some(node) = stack.pop() {
            watch.tick(self.incidence.degree(node))?;
            for (_, other) in self.open_steps(graph, node, heading) {
                if !std::mem::replace(&mut members[other], true) {
                    stack.push(other);
                }
            }
        }
        Ok(members)
    }

    /// Dijkstra's method from the nodes that have labels, until it settles `target`.
    pub(crate) fn search(
        &self,
        graph: Graph<'_>,
        labels: &mut [Label],
        (heading, target): (Heading, Option<usize>),
        length: &dyn Fn(Step) -> Exact,
        watch: &mut Watch<'_>,
    ) -> Result<(), Stopped> {
        let starts = (0..).zip(&*labels).filter_map(|(node, label)| Some((label.clone()?.0, node)));
        let mut heap: BinaryHeap<_> = starts.map(Reverse).collect();
        let mut is_settled = vec![false; labels.len()];
        while let Some(Reverse((distance, node))) = heap.pop() {
            if Some(node) == target {
                break;
            } else if std::mem::replace(&mut is_settled[node], true) {
                continue;
            }
            watch.tick(self.incidence.degree(node))?;
            for (step, other) in self.open_steps(graph, node, heading).filter(|x| !is_settled[x.1])
            {
                let through = length(step) + &distance;
                if labels[other].as_ref().is_none_or(|(best, _)| through < *best) {
                    heap.push(Reverse((through.clone(), other)));
                    labels[other] = Some((through, Some(step)));
                }
            }
        }
        Ok(())
    }
}

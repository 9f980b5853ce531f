//! Searches over the steps that a flow leaves open.

use arcwise_graph_core::machinery::basis::{Entering, Price, Step};
use arcwise_graph_core::machinery::heap::Heap;
use arcwise_graph_core::machinery::{Csr, Watch, Word};

use crate::Stopped;
use crate::problem::{Problem, Side, Stranded, sum};

/// Which steps at a node a search follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Heading {
    Outward,
    Inward,
}

impl Heading {
    /// The end of a step that a search in this direction finds.
    #[inline]
    pub(crate) fn far_end<L>(self, step: &Entering<L>) -> usize {
        (if self == Self::Outward { step.to } else { step.from }) as usize
    }
}

/// The arcs of a problem by either end.
#[derive(Clone, Debug)]
pub(crate) struct Incidence {
    by_tail: Csr,
    by_head: Csr,
}

impl Incidence {
    pub(crate) fn new<L: Word>(problem: &Problem<'_, L>) -> Self {
        let by = |ends| Csr::grouped_by(problem.node_count(), ends);
        Self { by_tail: by(&problem.tails), by_head: by(&problem.heads) }
    }

    /// The steps that leave or reach `node`, open or not.
    #[inline]
    pub(crate) fn steps(&self, node: usize, heading: Heading) -> impl Iterator<Item = Step> + '_ {
        let outward = heading == Heading::Outward;
        let at_tail =
            self.by_tail.slots(node).map(move |at| Step::along(self.by_tail.arc(at), outward));
        let at_head =
            self.by_head.slots(node).map(move |at| Step::along(self.by_head.arc(at), !outward));
        at_tail.chain(at_head)
    }

    /// Whether it has as many nodes and arcs as `problem`.
    pub(crate) fn has_size_of<L: Word>(&self, problem: &Problem<'_, L>) -> bool {
        let first = self.by_tail.first();
        first.len() == problem.node_count() + 1
            && first.last() == Some(&(problem.arc_count() as u32))
    }

    pub(crate) fn degree(&self, node: usize) -> usize {
        self.by_tail.slots(node).len() + self.by_head.slots(node).len()
    }
}

impl<L: Price> Problem<'_, L> {
    /// A step with its ends and cost.
    #[inline]
    pub(crate) fn step(&self, step: Step) -> Entering<L> {
        let arc = step.arc();
        let (from, to, cost) = (self.tails[arc], self.heads[arc], self.costs[arc]);
        let forward = Entering { from, to, step: Step::forward(arc), cost };
        if step.is_forward() { forward } else { forward.reversed() }
    }

    /// How much more can go along a step.
    #[inline]
    pub(crate) fn room(&self, step: Step, flows: &[L]) -> L {
        let flow = flows[step.arc()];
        if step.is_forward() { self.capacities[step.arc()] - flow } else { flow }
    }
}

/// A problem with a flow within its bounds.
#[derive(Debug)]
pub(crate) struct Residual<'a, L: Word> {
    pub(crate) problem: &'a Problem<'a, L>,
    pub(crate) flows: &'a [L],
    pub(crate) incidence: Incidence,
}

impl<'a, L: Price> Residual<'a, L> {
    pub(crate) fn new(problem: &'a Problem<'a, L>, flows: &'a [L]) -> Self {
        Self { problem, flows, incidence: Incidence::new(problem) }
    }

    /// The steps with room that leave or reach `node`.
    #[inline]
    pub(crate) fn open_steps(
        &self,
        node: usize,
        heading: Heading,
    ) -> impl Iterator<Item = Entering<L>> + '_ {
        let open = |&step: &Step| self.problem.room(step, self.flows) > L::ZERO;
        self.incidence.steps(node, heading).filter(open).map(|step| self.problem.step(step))
    }

    /// What a flow leaves stranded when no path leads from a positive `excess` to a negative one.
    pub(crate) fn stranded(
        &self,
        excess: &[L],
        watch: &mut Watch<'_>,
    ) -> Result<Stranded<L>, Stopped> {
        let mut side = |heading, stuck: &dyn Fn(L) -> L| {
            let mut members: Vec<bool> = excess.iter().map(|&x| stuck(x) > L::ZERO).collect();
            let mut stack: Vec<usize> = (0..excess.len()).filter(|&node| members[node]).collect();
            let amount = sum(stack.iter().map(|&node| stuck(excess[node])));
            while let Some(node) = stack.pop() {
                watch.tick(self.incidence.degree(node))?;
                for found in self.open_steps(node, heading).map(|step| heading.far_end(&step)) {
                    if !std::mem::replace(&mut members[found], true) {
                        stack.push(found);
                    }
                }
            }
            Ok(Side { members, amount })
        };
        Ok(Stranded {
            surplus: side(Heading::Outward, &|excess| excess)?,
            shortage: side(Heading::Inward, &|excess| -excess)?,
        })
    }

    /// Of all the potentials that prove the flow, as `known` does, those that lie closest to 0.
    pub(crate) fn closest_potentials(
        &self,
        known: &[L],
        watch: &mut Watch<'_>,
    ) -> Result<Vec<L>, Stopped> {
        // Each becomes the cost of the cheapest path from its node, by Dijkstra's method.
        let mut potentials = vec![L::ZERO; known.len()];
        let mut heap = Heap::default();
        (0..).zip(known).for_each(|(node, &known)| heap.push(-known, node));
        while let Some((key, node)) = heap.pop() {
            let node = node as usize;
            if key != potentials[node] - known[node] {
                continue;
            }
            watch.tick(self.incidence.degree(node))?;
            for step in self.open_steps(node, Heading::Inward) {
                let (from, through) = (step.from as usize, potentials[node] + step.cost);
                if through < potentials[from] {
                    potentials[from] = through;
                    heap.push(through - known[from], step.from);
                }
            }
        }
        let middle = potentials.iter().copied().min().unwrap_or(L::ZERO) >> 1;
        potentials.iter_mut().for_each(|potential| *potential -= middle);
        Ok(potentials)
    }
}

//! Successive shortest paths, as in section 9.7 of Ahuja, Magnanti and Orlin, "Network Flows" (1993).
//!
//! Arcs of negative cost start full. Each excess in turn then goes to the nearest deficit, found by
//! Dijkstra's method on reduced costs, which stops there and reprices only the nodes that it has settled.
//! We add one thing: a node of high degree keeps its steps in a heap from search to search, and gives
//! up only those that are needed. Potentials only rise, so an old key is a lower bound.
//!
//! Invariant: no open step has a negative reduced cost, and a deficit has the potential 0. A path takes
//! O(m log m) time at worst, and may carry a single unit.

use std::collections::VecDeque;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::Watch;
use arcwise_graph_core::machinery::basis::{Price, Step};
use arcwise_graph_core::machinery::heap::Heap;

use super::problem::{Optimum, Problem, recast};
use super::residual::{Heading, Incidence};

/// A node with more arcs than this keeps its steps in a heap.
const HIGH_DEGREE: usize = 128;
/// The passes over the arcs that all searches together may make, if they are paced. Tracking problems
/// needed 5 to 12.
const PASSES: usize = 24;
/// The passes by which paced searches may fall behind.
const LEEWAY: usize = 4;

/// Whether a run may give up.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pace {
    /// It does so once its searches stop being local.
    Steady,
    Any,
}

/// How a run ended.
pub(crate) enum End<L> {
    Optimal(Optimum<L>),
    Infeasible,
    GaveUp,
}

/// Solves a balanced problem whose arcs all have limits.
pub(crate) fn solve<L: Price>(
    problem: &Problem<'_, L>,
    pace: Pace,
    watch: &mut Watch<'_>,
) -> Result<End<L>, Stopped> {
    watch.enter("successive shortest paths");
    let incidence = Incidence::new(problem.graph());
    let mut paths = Paths::new(problem, &incidence);
    let sources: Vec<usize> =
        (0..problem.node_count()).filter(|&node| paths.excesses[node] > 0).collect();
    let (pass, mut behind) = (problem.arc_count(), 0_usize);
    for &source in &sources {
        behind = behind.saturating_sub(PASSES.saturating_mul(pass) / sources.len());
        while paths.excesses[source] > 0 {
            let Some(sink) = paths.search(source) else { return Ok(End::Infeasible) };
            paths.augment(source, sink);
            watch.tick(paths.work)?;
            behind = behind.saturating_add(std::mem::take(&mut paths.work));
            if pace == Pace::Steady && behind / LEEWAY > pass {
                return Ok(End::GaveUp);
            }
        }
    }
    Ok(End::Optimal(Optimum { flows: paths.flows, potentials: paths.potentials }))
}

struct Paths<'a, L: Price> {
    problem: &'a Problem<'a, L>,
    incidence: &'a Incidence,
    flows: Vec<L>,
    potentials: Vec<L>,
    excesses: Vec<i128>,
    /// For each node of high degree that a search has settled, the arcs of its open steps, by cost
    /// plus the potential that their other end once had.
    sorted: Vec<Heap<(L, u8)>>,
    /// Each node's place in `sorted`, or `u32::MAX`.
    places: Vec<u32>,
    /// The steps that this search has taken out of those heaps.
    taken: Vec<Step>,
    /// Each node's distance, and the step by which it was found. `L::MAX` between searches.
    labels: Vec<(L, Step)>,
    found: Vec<u32>,
    /// Twice a node to settle it, and one more to take its next sorted step.
    queue: Heap<L>,
    /// The entries at the present `distance`, which are taken breadth first.
    level: VecDeque<u32>,
    distance: L,
    /// The nearest deficit so far, after its distance.
    nearest: (L, usize),
    work: usize,
}

impl<'a, L: Price> Paths<'a, L> {
    fn new(problem: &'a Problem<'a, L>, incidence: &'a Incidence) -> Self {
        let mut excesses: Vec<i128> = problem.supplies.iter().map(|&own| recast(own)).collect();
        let mut flows = vec![L::ZERO; problem.arc_count()];
        for arc in (0..problem.arc_count()).filter(|&arc| problem.costs[arc] < L::ZERO) {
            let (tail, head) = problem.ends(arc);
            flows[arc] = problem.capacities[arc];
            excesses[tail] -= recast::<L, i128>(flows[arc]);
            excesses[head] += recast::<L, i128>(flows[arc]);
        }
        Self {
            problem,
            incidence,
            flows,
            potentials: vec![L::ZERO; problem.node_count()],
            excesses,
            sorted: Vec::new(),
            places: vec![u32::MAX; problem.node_count()],
            taken: Vec::new(),
            labels: vec![(L::MAX, Step::default()); problem.node_count()],
            found: Vec::new(),
            queue: Heap::default(),
            level: VecDeque::new(),
            distance: L::ZERO,
            nearest: (L::MAX, 0),
            work: 0,
        }
    }

    #[inline]
    fn room(&self, step: Step) -> L {
        let flow = self.flows[step.arc()];
        if step.is_forward() { self.problem.capacities[step.arc()] - flow } else { flow }
    }

    /// A step's cost plus the potential of its end.
    #[inline]
    fn key(&self, step: Step) -> L {
        let step = self.problem.step(step);
        step.cost + self.potentials[step.to as usize]
    }

    /// Among equal keys, a step to a deficit comes first, and then one to a node of high degree.
    /// Otherwise a search would go through all the others that earlier ones have made equally near.
    fn rank(&self, step: Step) -> (L, u8) {
        let (_, to) = self.problem.graph().ends(step);
        let is_plain = self.incidence.degree(to) <= HIGH_DEGREE;
        (self.key(step), if self.excesses[to] < 0 { 0 } else { 1 + u8::from(is_plain) })
    }

    /// Finds the nearest deficit, and makes the reduced costs 0 on the way there.
    fn search(&mut self, source: usize) -> Option<usize> {
        (self.nearest.0, self.distance) = (L::MAX, L::ZERO);
        self.queue.clear();
        self.level.clear();
        self.label(source, L::ZERO, Step::default());
        while let Some(entry) = self.next_entry() {
            let node = entry as usize / 2;
            if entry % 2 == 1 {
                self.take_sorted_step(node);
            } else if self.distance == self.labels[node].0 {
                self.settle(node);
            }
        }
        let (reach, sink) = Some(self.nearest).filter(|nearest| nearest.0 < L::MAX)?;
        for node in self.found.drain(..).map(|node| node as usize) {
            let distance = std::mem::replace(&mut self.labels[node].0, L::MAX);
            self.potentials[node] += reach - distance.min(reach);
        }
        while let Some(step) = self.taken.pop() {
            self.sort_in(step);
        }
        Some(sink)
    }

    #[inline]
    fn enqueue(&mut self, distance: L, entry: u32) {
        if distance <= self.distance {
            self.level.push_back(entry)
        } else {
            self.queue.push(distance, entry)
        }
    }

    /// The next entry that is nearer than the nearest deficit.
    #[inline]
    fn next_entry(&mut self) -> Option<u32> {
        let entry;
        (self.distance, entry) = self
            .level
            .pop_front()
            .map(|entry| (self.distance, entry))
            .or_else(|| self.queue.pop())?;
        (self.distance < self.nearest.0).then_some(entry)
    }

    #[inline]
    fn settle(&mut self, node: usize) {
        let degree = self.incidence.degree(node);
        if degree <= HIGH_DEGREE {
            self.work += 1 + degree;
            for step in self.incidence.steps(node, Heading::Outward) {
                if self.room(step) > L::ZERO {
                    self.relax(node, step);
                }
            }
            return;
        }
        if self.places[node] == u32::MAX {
            let mut heap = Heap::default();
            let steps = self.incidence.steps(node, Heading::Outward);
            let open = steps.filter(|&step| self.room(step) > L::ZERO);
            open.for_each(|step| heap.push(self.rank(step), step.arc() as u32));
            self.places[node] = self.sorted.len() as u32;
            self.sorted.push(heap);
        }
        self.take_sorted_step(node);
    }

    /// Relaxes the first sorted step of a settled node, and queues the node for the next.
    fn take_sorted_step(&mut self, node: usize) {
        let place = self.places[node] as usize;
        while let Some((rank, arc)) = self.sorted[place].pop() {
            self.work += 8;
            let step = Step::along(arc as usize, self.problem.tails[arc as usize] as usize == node);
            if self.room(step) == L::ZERO {
                continue;
            } else if rank == self.rank(step) {
                self.taken.push(step);
                self.relax(node, step);
                break;
            }
            self.sort_in(step);
        }
        if let Some(((key, _), _)) = self.sorted[place].peek() {
            self.enqueue(self.labels[node].0 - self.potentials[node] + key, 2 * node as u32 + 1);
        }
    }

    /// Puts an open step in the heap of its start, if that has one.
    fn sort_in(&mut self, step: Step) {
        let (key, (from, _)) = (self.rank(step), self.problem.graph().ends(step));
        if let Some(heap) = self.sorted.get_mut(self.places[from] as usize) {
            heap.push(key, step.arc() as u32);
        }
    }

    #[inline(always)]
    fn relax(&mut self, from: usize, step: Step) {
        let through = self.labels[from].0 - self.potentials[from] + self.key(step);
        let (_, to) = self.problem.graph().ends(step);
        if through < self.labels[to].0.min(self.nearest.0) {
            self.label(to, through, step);
        }
    }

    #[inline]
    fn label(&mut self, node: usize, distance: L, step: Step) {
        if std::mem::replace(&mut self.labels[node], (distance, step)).0 == L::MAX {
            self.found.push(node as u32);
        }
        if self.excesses[node] < 0 {
            self.nearest = (distance, node);
        } else {
            self.enqueue(distance, 2 * node as u32);
        }
    }

    /// Sends all that fits along the path of the last search.
    fn augment(&mut self, source: usize, sink: usize) {
        let (mut amount, mut node) = (self.excesses[source].min(-self.excesses[sink]), sink);
        let mut path = std::mem::take(&mut self.taken);
        while node != source {
            let step = self.labels[node].1;
            amount = amount.min(recast(self.room(step)));
            node = self.problem.graph().ends(step).0;
            path.push(step);
        }
        for step in path.drain(..) {
            if self.room(step.reversed()) == L::ZERO {
                self.sort_in(step.reversed());
            }
            self.flows[step.arc()] += recast(if step.is_forward() { amount } else { -amount });
        }
        self.taken = path;
        self.excesses[source] -= amount;
        self.excesses[sink] += amount;
    }
}

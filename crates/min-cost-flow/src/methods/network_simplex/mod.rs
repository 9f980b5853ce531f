//! The network simplex method, as in chapter 11 of Ahuja, Magnanti and Orlin, "Network Flows" (1993),
//! with the strongly feasible trees of Cunningham, "A network simplex method" (1976).
//!
//! Every node starts in a tree that hangs from an artificial root. An artificial arc to the root
//! carries supply that has not been shipped and costs nothing. One from the root carries demand
//! that has not been met and costs more than any path. That cost is an integer like the others, so
//! it blurs none of them, and it is gone from the potentials once the flow is feasible.
//!
//! We depart from the book in starting from a shortest-path forest (`crash`), in pricing only a
//! pool of arcs on dense networks (`primal`, `pool`), and in taking any old basis as a start (`load`,
//! `edits`, `dual`). `crossover` turns another method's optimum into a basis.
//!
//! Invariant: the last run of pivots in any solve either ends within a fixed number of them or
//! starts from a strongly feasible tree, so a solve always ends. It ends only once no arc is
//! eligible, as shown by a pass over all arcs or by the margin that the last pass left. The number of
//! pivots has no useful bound in theory, and is a small multiple of the nodes in practice.

mod crash;
mod crossover;
mod dual;
mod edits;
mod load;
mod partition;
mod pool;
mod primal;
pub(crate) mod tiny;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::Watch;
use arcwise_graph_core::machinery::basis::{Basis, Entering, Pivot, Price};

pub(crate) use partition::{ArcState, Partition};
pub use pool::PivotRule;

use crate::methods::problem::{Optimum, Outcome, Problem};
use dual::Cut;
use edits::Record;
use load::{Fit, Peeling};
use pool::Pool;
use primal::End;

/// The arc of every step to or from the root.
const ARTIFICIAL: usize = (u32::MAX >> 1) as usize;

/// The most arcs for each node at which all are priced all the time.
const SPARSE: usize = 10;
/// A pool of more steps is not kept between solves.
const LARGE_POOL: usize = 1 << 16;
/// A warm start gives up once it has done the work of this many passes over the network.
const WARM_PATIENCE: usize = 100;

/// Near an optimum, few arcs are close to being eligible.
fn warm_pool_size<L: Price>(problem: &Problem<'_, L>) -> usize {
    (problem.arc_count() / 32).min(problem.node_count()) + 1
}

/// What the simplex method has done since the caller last took these counts.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Counts {
    pub(crate) pivots: u64,
    /// The cold starts that found the shortest paths congested, and began with a feasible flow.
    pub(crate) congested_starts: u32,
    /// The warm starts that edited the last tree, and did not build it again.
    pub(crate) updated_trees: u32,
}

/// The simplex method's state, whose memory serves any number of problems.
#[derive(Debug, Default)]
pub(crate) struct Simplex<L: Price> {
    pub(crate) rule: PivotRule,
    pub(crate) counts: Counts,
    /// Whether to keep a copy of each problem that is solved from a basis.
    pub(crate) expects_edits: bool,
    record: Option<Record<L>>,
    basis: Basis<L, L>,
    partition: Partition,
    /// Each node's number in the basis, which changes as that is renumbered.
    names: Vec<u32>,
    pool: Pool<L>,
    /// Each node's turn if pricing sweeps along the flow; empty if it samples at random.
    sweep: Vec<u32>,
    /// The potentials by node when the pool was drawn.
    prices: Vec<L>,
    /// Under those, every open step outside the pool has a reduced cost above this.
    margin: Option<L>,
    cut: Cut,
    peeling: Vec<Peeling<L>>,
}

impl<L: Price> Simplex<L> {
    /// Solves from scratch, or from a basis that need not be feasible or optimal any more. An
    /// unbalanced problem comes out infeasible.
    pub(crate) fn solve(
        &mut self,
        problem: &Problem<'_, L>,
        start: Option<Partition>,
        watch: &mut Watch<'_>,
    ) -> Result<Outcome<L>, Stopped> {
        Ok(self.attempt(problem, start, usize::MAX, watch)?.expect("the allowance has no limit"))
    }

    /// [`solve`](Self::solve), unless its pivots would visit more nodes than `allowance`. With a
    /// limited allowance it also gives up on congested paths, or while many steps stay eligible.
    pub(crate) fn attempt(
        &mut self,
        problem: &Problem<'_, L>,
        start: Option<Partition>,
        allowance: usize,
        watch: &mut Watch<'_>,
    ) -> Result<Option<Outcome<L>>, Stopped> {
        watch.enter("network simplex");
        self.sweep.clear();
        let Some(start) = start else {
            if !self.crash(problem, allowance == usize::MAX, watch)? {
                return Ok(None);
            }
            return self.finish(problem, allowance, watch);
        };
        self.partition = start;
        let updated = self.update(problem);
        let is_feasible = match updated {
            Some(_) => (0..self.names.len()).all(|node| self.basis.overload(node) <= L::ZERO),
            None => self.load(problem, Fit::AsItIs, watch)?,
        };
        self.counts.updated_trees += u32::from(updated.is_some());
        if is_feasible || self.dual_pivots(problem, watch)? {
            // This tree may not be strongly feasible. Making it so would cost more than a typical
            // re-solve, so that waits until the pivots have gone on suspiciously long.
            let patience =
                WARM_PATIENCE * (problem.node_count() + problem.arc_count()).min(usize::MAX / 128);
            let end = self.primal_pivots(problem, warm_pool_size(problem), patience, watch)?;
            if matches!(end, End::Settled) {
                self.remember(problem, updated);
                return self.outcome(problem, watch).map(Some);
            }
        }
        self.note_roots();
        self.finish(problem, allowance, watch)
    }

    /// Frees the memory.
    pub(crate) fn release(&mut self) {
        *self = Self { rule: self.rule, counts: self.counts, ..Self::default() };
    }

    /// The basis that the last solve ended with.
    pub(crate) fn take_partition(&mut self) -> Partition {
        std::mem::take(&mut self.partition)
    }

    /// Makes the partition strongly feasible, and pivots to the end.
    fn finish(
        &mut self,
        problem: &Problem<'_, L>,
        allowance: usize,
        watch: &mut Watch<'_>,
    ) -> Result<Option<Outcome<L>>, Stopped> {
        self.load(problem, Fit::StronglyFeasible, watch)?;
        let (nodes, arcs) = (problem.node_count(), problem.arc_count());
        let pool_size = if arcs / SPARSE > nodes { 2 * nodes } else { arcs };
        let cycle = match self.primal_pivots(problem, pool_size, allowance, watch)? {
            End::Settled => {
                // Solving again needs only a small pool, and the answer needs the room.
                if self.pool.len() > LARGE_POOL {
                    (self.pool, self.margin) = (Pool::default(), None);
                }
                return self.outcome(problem, watch).map(Some);
            }
            End::GaveUp => return Ok(None),
            End::Unbounded(cycle) => cycle,
        };
        // The cycle only counts if some flow is feasible.
        self.note_roots();
        Ok(self.finish(&problem.without_costs(), usize::MAX, watch)?.map(|outcome| match outcome {
            Outcome::Optimal(Optimum { flows, .. }) => Outcome::Unbounded { cycle, flows },
            infeasible => infeasible,
        }))
    }

    /// Records a pivot on the step `entered`. Returns the step that is open outside the tree
    /// because of it, if any.
    #[inline]
    fn record(
        &mut self,
        problem: &Problem<'_, L>,
        entered: Entering<L>,
        pivot: Pivot<L>,
    ) -> Option<Entering<L>> {
        self.counts.pivots += 1;
        let states = &mut self.partition.states;
        let opened = match pivot {
            Pivot::Replaced(left) => {
                states[entered.step.arc()] = ArcState::Tree;
                left
            }
            Pivot::Flipped => entered.reversed(),
            Pivot::Unbounded => return Some(entered),
        };
        let arc = opened.step.arc();
        *states.get_mut(arc)? = ArcState::with_open(opened.step);
        (problem.capacities[arc] != L::ZERO).then_some(opened)
    }

    fn note_roots(&mut self) {
        let on_root = |&node: &u32| {
            self.basis.parent(self.names[node as usize] as usize) == self.basis.root()
        };
        self.partition.roots = (0..self.names.len() as u32).filter(on_root).collect();
    }

    fn flows(&self, problem: &Problem<'_, L>) -> Vec<L> {
        let mut flows = Vec::new();
        self.list_flows(problem, &self.partition.states, &mut flows);
        flows
    }

    fn list_flows(&self, problem: &Problem<'_, L>, states: &[ArcState], flows: &mut Vec<L>) {
        let at_bound =
            |(&state, &capacity)| if state == ArcState::Full { capacity } else { L::ZERO };
        flows.extend(states.iter().zip(problem.capacities.iter()).map(at_bound));
        for node in (0..=self.names.len()).filter(|&node| node != self.basis.root()) {
            let branch = self.basis.branch(node);
            if let Some(flow) = flows.get_mut(branch.step.arc()) {
                *flow = branch.flow();
            }
        }
    }

    /// What a settled basis proves.
    fn outcome(
        &mut self,
        problem: &Problem<'_, L>,
        watch: &mut Watch<'_>,
    ) -> Result<Outcome<L>, Stopped> {
        let flows = self.flows(problem);
        watch.tick(problem.arc_count())?;
        self.note_roots();
        let mut excess = Vec::new();
        for &root in &self.partition.roots {
            let branch = self.basis.branch(self.names[root as usize] as usize);
            if branch.flow() != L::ZERO {
                excess.resize(self.names.len(), L::ZERO);
                excess[root as usize] =
                    if branch.step.is_forward() { branch.flow() } else { -branch.flow() };
            }
        }
        if !excess.is_empty() {
            return Ok(Outcome::Infeasible { flows, excesses: excess });
        }
        let potentials =
            self.names.iter().map(|&name| self.basis.potential(name as usize)).collect();
        Ok(Outcome::Optimal(Optimum { flows, potentials }))
    }
}

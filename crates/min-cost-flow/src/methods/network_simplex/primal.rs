//! Primal pivots, on a pool of promising arcs that is drawn afresh from the network now and then.

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::basis::{Entering, Pivot, Price, Step, reduced};
use arcwise_graph_core::machinery::{Watch, sample_position};

use super::{ArcState, PivotRule, Simplex};
use crate::methods::problem::{Problem, recast};

/// How many arcs are looked at to estimate a quantile.
const SAMPLE: usize = 256;
/// Arcs are sifted in runs of this many, between looks at the limits.
const RUN: usize = 1024;
/// The pool is drawn afresh once pivots have done this many times the work of drawing it.
const PATIENCE: usize = 10;
/// Pivots that have an allowance first take stock after the work of this many passes over the arcs,
/// and again whenever their work has doubled.
const FIRST_STOCKTAKING: usize = 32;
/// They give up if ten nodes then still have this many eligible steps. Where cost scaling was the
/// faster, on tubes, schedules and depots, there were 30 to 50; elsewhere at most 21.
const ELIGIBLE_PER_TEN_NODES: usize = 25;

/// How a run of primal pivots ended.
#[derive(Debug)]
pub(super) enum End {
    /// No arc is eligible.
    Settled,
    /// With the arcs of a negative cycle that has no limit.
    Unbounded(Vec<usize>),
    /// The pivots visited more nodes than they were allowed, or were far from the end after a while.
    GaveUp,
}

impl<L: Price> Simplex<L> {
    /// Pivots from a feasible tree, on a pool that starts with about `size` steps.
    pub(super) fn primal_pivots(
        &mut self,
        problem: &Problem<'_, L>,
        mut size: usize,
        mut allowance: usize,
        watch: &mut Watch<'_>,
    ) -> Result<End, Stopped> {
        let (nodes, arcs) = (problem.node_count(), problem.arc_count());
        if self.rule != PivotRule::BlockSearch || arcs < 4 * SAMPLE {
            size = arcs;
        }
        let (mut disorder, mut stocktaking) = (0, FIRST_STOCKTAKING.saturating_mul(arcs));
        while self.refill_pool(problem, size, watch)? {
            let mut work = 0;
            while size >= arcs || work / PATIENCE < arcs {
                let Some(at) = self.pool.choose(self.rule, self.basis.potentials()) else { break };
                let entering = self.pool.get(at);
                let room = problem.capacities[entering.step.arc()];
                let pivot = match self.basis.try_degenerate_pivot(entering, room) {
                    Some(left) => Pivot::Replaced(left),
                    None => self.basis.pivot(entering, room),
                };
                if pivot == Pivot::Unbounded {
                    let steps = std::iter::once(entering.step).chain(self.basis.unbounded_path());
                    return Ok(End::Unbounded(steps.map(Step::arc).collect()));
                }
                // The default is a loop that costs nothing, and is never eligible.
                let opened = self.record(problem, entering, pivot).unwrap_or_default();
                self.pool.set(at, opened);

                let visited = self.basis.take_work() + 1;
                let spent = visited + self.pool.count_pivot(visited);
                watch.tick(spent)?;
                work = work.saturating_add(spent);
                if allowance != usize::MAX {
                    let Some(rest) = allowance.checked_sub(visited) else { return Ok(End::GaveUp) };
                    allowance = rest;
                    if size >= arcs && work > stocktaking {
                        stocktaking = stocktaking.saturating_mul(2);
                        let eligible = self.pool.count_eligible(self.basis.potentials());
                        if eligible / ELIGIBLE_PER_TEN_NODES > nodes / 10 {
                            return Ok(End::GaveUp);
                        }
                    }
                }
                disorder += visited;
                if disorder / 10 > 8 * nodes + self.pool.len() {
                    disorder = 0;
                    self.renumber();
                }
            }
            if size >= arcs {
                break;
            }
            // A pool that runs dry for less work than it took to draw is too small.
            if work < arcs || size < nodes {
                size *= 2;
            }
        }
        Ok(End::Settled)
    }

    /// Puts the nodes in tree order, so that pivots walk through memory and do not jump about it.
    fn renumber(&mut self) {
        let mut renamed = Vec::new();
        self.basis.renumber(&mut renamed);
        self.names.iter_mut().for_each(|name| *name = renamed[*name as usize]);
        self.pool.rename_nodes(&renamed);
    }

    /// Fills the pool with about `size` of the open steps of least reduced cost. Returns whether
    /// any step of the network is eligible; if so, one is in the pool. While the potentials stay
    /// within the margin of the last pool, its arcs will do.
    pub(super) fn refill_pool(
        &mut self,
        problem: &Problem<'_, L>,
        size: usize,
        watch: &mut Watch<'_>,
    ) -> Result<bool, Stopped> {
        let margin = self.margin.filter(|&margin| size < problem.arc_count() || margin == L::MAX);
        if margin.is_some_and(|margin| self.drift() <= recast(margin)) {
            watch.tick(self.names.len() + self.pool.len())?;
            if self.pool.is_stale {
                self.refresh_pool(problem);
            }
            return Ok(self.pool.count_eligible(self.basis.potentials()) > 0);
        }
        self.margin = None;
        let (arcs, states) = (problem.arc_count(), self.partition.states.as_slice());
        let potentials = &mut self.prices;
        potentials.clear();
        potentials.extend(self.names.iter().map(|&name| self.basis.potentials()[name as usize]));
        potentials.push(self.basis.potentials()[self.basis.root()]);
        let signed = |state, cost: L| if state == ArcState::Full { -cost } else { cost };
        let price = |cost, tail: u32, head: u32| {
            reduced(cost, potentials[tail as usize], potentials[head as usize])
        };
        let open = |arc: usize| states[arc] != ArcState::Tree && problem.capacities[arc] != L::ZERO;

        let (mut most_reduced, mut most_cost) = (L::MAX, None);
        if size < arcs {
            let reduced =
                |arc: usize| price(problem.costs[arc], problem.tails[arc], problem.heads[arc]);
            most_reduced =
                quantile(arcs, size, |arc| open(arc).then(|| signed(states[arc], reduced(arc))));
            // While demand is unmet, artificial costs hide which arcs will matter. Cheap ones will.
            let root = self.basis.root();
            let is_unmet = |node| {
                self.basis.parent(node) == root && !self.basis.branch(node).step.is_forward()
            };
            if self.names.iter().any(|&name| is_unmet(name as usize)) {
                most_cost = Some(quantile(arcs, size + size / 2, |arc| {
                    open(arc).then(|| signed(states[arc], problem.costs[arc]))
                }));
            }
        }
        let most_cost = most_cost.unwrap_or(-L::MAX);

        self.pool.clear(size.min(arcs), arcs.div_ceil(self.names.len().max(1)));
        let mut least = L::ZERO;
        let mut kept = [0_u16; RUN];
        for first in (0..arcs).step_by(RUN) {
            let run = first..arcs.min(first + RUN);
            let ends = problem.tails[run.clone()].iter().zip(&problem.heads[run.clone()]);
            let data = problem.costs[run.clone()].iter().zip(&states[run]);
            // Whether an arc is kept cannot be predicted, so this loop does not branch on it.
            let mut count = 0;
            for (at, ((&tail, &head), (&cost, &state))) in (0..).zip(ends.zip(data)) {
                let reduced = signed(state, price(cost, tail, head));
                kept[count % RUN] = at;
                count += usize::from(
                    (state != ArcState::Tree)
                        & ((reduced <= most_reduced) | (signed(state, cost) <= most_cost)),
                );
            }
            for arc in
                kept[..count].iter().map(|&at| first + usize::from(at)).filter(|&arc| open(arc))
            {
                let step = open_step(problem, states, arc);
                least = least.min(step.reduced(potentials));
                self.pool.insert(renamed(step, &self.names));
            }
            watch.tick(RUN)?;
        }
        if !self.sweep.is_empty() {
            self.pool.line_up(|step| self.sweep[problem.tails[step.arc()] as usize]);
        }
        self.margin = self.expects_edits.then_some(most_reduced);
        Ok(least < L::ZERO)
    }

    /// The most that a reduced cost has fallen since the pool was drawn.
    fn drift(&self) -> i128 {
        let rise = |(&name, &old): (&u32, &L)| {
            let old = old.wrapping_sub(self.prices[self.names.len()]);
            recast::<L, i128>(self.basis.potential(name as usize)) - recast::<L, i128>(old)
        };
        let rises = self.names.iter().zip(&self.prices).map(rise);
        let (least, most) =
            rises.fold((0, 0), |(least, most), rise| (rise.min(least), rise.max(most)));
        most - least
    }

    /// Gives the pool the open step of each of its arcs, once.
    fn refresh_pool(&mut self, problem: &Problem<'_, L>) {
        let (states, names) = (&self.partition.states, &self.names);
        let mut listed = vec![0_u64; states.len().div_ceil(64)];
        self.pool.replace_all(|step| {
            let (arc, bit) = (step.arc(), 1 << (step.arc() % 64));
            let is_new = listed[arc / 64] & bit == 0;
            listed[arc / 64] |= bit;
            let is_open = states[arc] != ArcState::Tree && problem.capacities[arc] != L::ZERO;
            (is_new && is_open).then(|| renamed(open_step(problem, states, arc), names))
        });
    }
}

/// The step that has room along an arc outside the tree.
#[inline]
fn open_step<L: Price>(problem: &Problem<'_, L>, states: &[ArcState], arc: usize) -> Entering<L> {
    problem.step(Step::along(arc, states[arc] == ArcState::Empty))
}

/// The same step between the nodes' numbers in the basis.
#[inline]
fn renamed<L>(step: Entering<L>, names: &[u32]) -> Entering<L> {
    Entering { from: names[step.from as usize], to: names[step.to as usize], ..step }
}

/// A value that about `rank` of the arcs' values do not exceed, and at least one does not. It is
/// the largest possible if few arcs have a value.
pub(super) fn quantile<L: Price>(
    arcs: usize,
    rank: usize,
    value: impl Fn(usize) -> Option<L>,
) -> L {
    let mut sample: Vec<L> =
        (1..=SAMPLE).filter_map(|at| value(sample_position(at, arcs))).collect();
    let rank = (rank as u64 * SAMPLE as u64 / arcs as u64) as usize;
    if rank < sample.len() { *sample.select_nth_unstable(rank).1 } else { L::MAX }
}

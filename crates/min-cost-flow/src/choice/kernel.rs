//! The choice of a method for a problem in words, and the hand-over to another.
//!
//! Where negative costs on arcs of one unit drive the flow, as in tracking, successive shortest paths go
//! first, for as long as their searches stay local.
//!
//! Cost scaling takes a fairly steady time for each arc and each bit of cost. The simplex method is
//! several times faster while its pivots stay local, and far slower once each moves much of a large
//! tree. So it goes first wherever it has a good chance, and gives up if it finds its first paths congested,
//! sees many steps stay eligible, or has done about the work that cost scaling would need. Cost scaling
//! then starts afresh: from the simplex method's potentials it was no faster, and often slower.
//!
//! The simplex method also goes last, from a basis made of another method's optimum, if that is
//! wanted for a later solve or if costs were cut short.

use std::borrow::Cow;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::basis::Price;
use arcwise_graph_core::machinery::{Watch, Word, sample_position};

use crate::methods::cost_scaling;
use crate::methods::network_simplex::{Counts, Partition, Simplex};
use crate::methods::presolve;
use crate::methods::problem::{Optimum, Outcome, Problem};
use crate::methods::shortest_paths::{self, End, Pace};
use crate::options::{Algorithm, Options};

/// Up to this many nodes, cost scaling saves too little to be worth starting again.
const TINY: usize = 500;
/// Up to this many nodes, the simplex method usually wins whatever the shape.
const SMALL: usize = 10_000;
/// Below this many arcs for each node, paths are long and cost scaling is slow.
const ROAD_LIKE: usize = 4;
/// Above this many arcs for each node, the simplex method ignores most and cost scaling cannot.
const DENSE: usize = 24;
/// A supply that this many typical arcs could carry needs few pivots.
const LIGHT_LOAD: i128 = 32;
/// How many arcs are looked at to judge a network.
const SAMPLE: usize = 512;
/// Typical costs of more bits than this are cut short for cost scaling.
const LONG_COST_BITS: u32 = 24;
/// The bits that they then keep. On a NETGEN network of 131,072 arcs, 10 left about 130 pivots to
/// the simplex method and 16 left 3, with no difference in time that could be measured.
const LEADING_COST_BITS: u32 = 16;

/// Solves problems in words, each from the basis of the one before.
pub(super) struct Kernel<'a, L: Price> {
    simplex: &'a mut Simplex<L>,
    asked: Algorithm,
    /// The method that has done the work so far.
    used: Algorithm,
    /// Where the next solve starts.
    pub(super) basis: Option<Partition>,
    /// Whether any later solve starts from the basis. If not, an optimum need not be turned into one.
    needs_basis: bool,
}

impl<'a, L: Price> Kernel<'a, L> {
    pub(super) fn new(
        simplex: &'a mut Simplex<L>,
        options: &Options,
        basis: Option<Partition>,
        needs_basis: bool,
    ) -> Self {
        (simplex.rule, simplex.counts) = (options.pivot_rule, Counts::default());
        simplex.expects_edits = basis.is_some();
        let used = Algorithm::NetworkSimplex;
        Self { simplex, asked: options.algorithm, used, basis, needs_basis }
    }

    /// Prepares for a series of different problems, each of which starts from the last one's basis.
    pub(super) fn begin_refinement(&mut self) {
        (self.needs_basis, self.simplex.expects_edits) = (true, false);
    }

    /// The last basis, the method that did the work, and what the simplex method did.
    pub(super) fn finish(self) -> (Partition, Algorithm, Counts) {
        (self.basis.unwrap_or_default(), self.used, self.simplex.counts)
    }

    pub(super) fn solve(
        &mut self,
        problem: &mut Problem<'_, L>,
        watch: &mut Watch<'_>,
    ) -> Result<Outcome<L>, Stopped> {
        let nodes = problem.node_count();
        if self.basis.is_none() && nodes > TINY && problem.arc_count() / DENSE < nodes {
            let (asked, needs_basis) = (self.asked, std::mem::replace(&mut self.needs_basis, true));
            let start = presolve::solve(problem, watch, &mut |part, watch| {
                self.asked = asked;
                let outcome = self.choose(&mut part.borrowed(), watch)?;
                Ok((outcome, self.basis.take().unwrap_or_default()))
            })?;
            self.needs_basis = needs_basis || start.is_some();
            if let Some(start) = start {
                self.basis = Some(start.partition);
                if start.is_infeasible
                    && let outcome @ Outcome::Infeasible { .. } =
                        self.choose(&mut problem.without_costs(), watch)?
                {
                    return Ok(outcome);
                }
            }
        }
        self.choose(problem, watch)
    }

    fn choose(
        &mut self,
        problem: &mut Problem<'_, L>,
        watch: &mut Watch<'_>,
    ) -> Result<Outcome<L>, Stopped> {
        let start = self.basis.take();
        let mut outcome = self.follow_paths(problem, start.is_some(), watch)?;
        if outcome.is_none() {
            let allowance = match self.asked {
                Algorithm::NetworkSimplex => Some(usize::MAX),
                Algorithm::Auto => simplex_allowance(problem, start.is_some()),
                _ => None,
            };
            let attempt = allowance.map(|work| self.simplex.attempt(problem, start, work, watch));
            outcome = attempt.transpose()?.flatten();
        }
        let outcome = outcome.map_or_else(|| self.scale_costs(problem, watch), Ok)?;
        self.basis = Some(self.simplex.take_partition());
        Ok(outcome)
    }

    /// Notes who has done the work. Rounds of refinement start from its basis, whatever was asked.
    fn credit(&mut self, method: Algorithm) {
        (self.used, self.asked) = (method, Algorithm::Auto);
    }

    /// `None` if successive shortest paths do not suit the problem.
    fn follow_paths(
        &mut self,
        problem: &Problem<'_, L>,
        is_warm: bool,
        watch: &mut Watch<'_>,
    ) -> Result<Option<Outcome<L>>, Stopped> {
        let pace = match self.asked {
            Algorithm::SuccessiveShortestPaths => Pace::Any,
            Algorithm::Auto
                if !is_warm && has_unit_capacities(problem) && problem.may_circulate() =>
            {
                Pace::Steady
            }
            _ => return Ok(None),
        };
        let bounded = problem.with_limits();
        let end = match problem.imbalance() == L::ZERO {
            true => shortest_paths::solve(&bounded, pace, watch)?,
            false => End::Infeasible,
        };
        let outcome = match end {
            End::GaveUp => return Ok(None),
            End::Infeasible => Some(self.simplex.solve(&problem.without_costs(), None, watch)?),
            End::Optimal(optimum) => self.conclude(problem, bounded, optimum, usize::MAX, watch)?,
        };
        self.credit(Algorithm::SuccessiveShortestPaths);
        Ok(outcome)
    }

    fn scale_costs(
        &mut self,
        problem: &mut Problem<'_, L>,
        watch: &mut Watch<'_>,
    ) -> Result<Outcome<L>, Stopped> {
        self.credit(Algorithm::CostScaling);
        let bits = cost_scaling::upper_quartile_bits(&problem.costs);
        let mut dropped = if bits > LONG_COST_BITS { bits - LEADING_COST_BITS } else { 0 };
        while problem.imbalance() == L::ZERO {
            // Both methods' memory is never needed at once.
            self.simplex.release();
            let (mut bounded, mut allowance) = (problem.with_limits(), usize::MAX);
            if dropped > 0 {
                bounded.shorten_costs(dropped);
                allowance = simplex_allowance(problem, true).unwrap_or(allowance);
            }
            let optimum = if dropped > 0 || matches!(bounded.capacities, Cow::Owned(_)) {
                cost_scaling::solve(&mut bounded, watch)?
            } else {
                // Given the problem itself, cost scaling can free its lists for a while.
                let optimum = cost_scaling::solve(problem, watch)?;
                bounded = problem.borrowed();
                optimum
            };
            let Some(optimum) = optimum else { break };
            match self.conclude(problem, bounded, optimum, allowance, watch)? {
                Some(outcome) => return Ok(outcome),
                None => dropped = 0,
            }
        }
        self.simplex.solve(&problem.without_costs(), None, watch)
    }

    /// Goes on from the `optimum` of a `relative` of the problem, which has limits on all arcs and may
    /// have shorter costs. `None` if that takes more than the `allowance`.
    fn conclude(
        &mut self,
        problem: &Problem<'_, L>,
        relative: Problem<'_, L>,
        optimum: Optimum<L>,
        allowance: usize,
        watch: &mut Watch<'_>,
    ) -> Result<Option<Outcome<L>>, Stopped> {
        let limits = relative.capacities.iter().zip(problem.capacities.iter());
        let mut flows = optimum.flows.iter().zip(limits);
        if !self.needs_basis
            && relative.costs == problem.costs
            && flows.all(|(flow, (limit, capacity))| limit == capacity || flow < limit)
        {
            return Ok(Some(Outcome::Optimal(optimum)));
        }
        let start = self.simplex.cross_over(&relative, optimum, watch)?;
        drop(relative);
        self.simplex.attempt(problem, Some(start), allowance, watch)
    }
}

/// Whether seven arcs in eight carry one unit at most, as in tracking and scheduling.
fn has_unit_capacities<L: Word>(problem: &Problem<'_, L>) -> bool {
    let wide = || sample(problem).filter(|&arc| problem.capacities[arc] > L::ONE).count();
    problem.node_count() > TINY && problem.arc_count() > 0 && wide() < SAMPLE / 8
}

/// How many nodes the pivots may visit before cost scaling takes over. `None` if it should do so
/// from the start.
fn simplex_allowance<L: Word>(problem: &Problem<'_, L>, is_warm: bool) -> Option<usize> {
    let (nodes, arcs) = (problem.node_count(), problem.arc_count());
    if nodes <= TINY || arcs == 0 {
        Some(usize::MAX)
    } else if arcs / ROAD_LIKE < nodes {
        // Both methods' work for each arc grows with the side of a grid. On images, the simplex
        // method needed 3 to 5 times the side, and cost scaling took 2.5 to 4 times as long.
        Some(arcs.max(nodes).saturating_mul(600.max(10 * nodes.isqrt())))
    } else {
        let is_shallow = || has_hub(problem) && !has_unit_capacities(problem);
        let is_local = || !problem.may_circulate() && (is_lightly_loaded(problem) || is_shallow());
        (is_warm || nodes <= SMALL || arcs / DENSE >= nodes || is_local())
            .then(|| arcs.saturating_mul(150))
    }
}

fn sample<L: Word>(problem: &Problem<'_, L>) -> impl Iterator<Item = usize> {
    (0..SAMPLE).map(|at| sample_position(at, problem.arc_count()))
}

fn is_lightly_loaded<L: Word>(problem: &Problem<'_, L>) -> bool {
    let mut capacities: Vec<L> = sample(problem).map(|arc| problem.capacities[arc]).collect();
    let median = *capacities.select_nth_unstable(SAMPLE / 2).1;
    problem.total_supply() / L::from_i128(LIGHT_LOAD) <= median
}

/// Whether one node has arcs to half of the others, as an outside option does. That keeps the
/// simplex method's tree shallow: on two production plans it was 2.4 and 3.3 times as fast as
/// cost scaling. On a schedule with unit capacities it was 2.3 times as slow.
fn has_hub<L: Word>(problem: &Problem<'_, L>) -> bool {
    let usable = sample(problem).filter(|&arc| problem.capacities[arc] != L::ZERO);
    let mut ends: Vec<u32> =
        usable.flat_map(|arc| [problem.tails[arc], problem.heads[arc]]).collect();
    ends.sort_unstable();
    let most = ends.chunk_by(u32::eq).map(<[u32]>::len).max().unwrap_or(0);
    most * (problem.arc_count() / SAMPLE) >= problem.node_count() / 2
}

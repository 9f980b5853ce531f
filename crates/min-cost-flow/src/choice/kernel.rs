//! The choice between the simplex method and cost scaling, and the hand-over between them.
//!
//! Cost scaling takes a fairly steady time for each arc and each bit of cost. The simplex method is
//! several times faster while its pivots stay local, and far slower once each moves much of a large
//! tree. So it goes first wherever it has a good chance, with an allowance of work that is at most
//! about what cost scaling would need. It also goes last: it turns the optimum of cost
//! scaling into a basis, and takes in the low digits of long costs.

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::basis::Price;
use arcwise_graph_core::machinery::{Watch, Word, sample_position};

use crate::methods::cost_scaling;
use crate::methods::network_simplex::{Counts, Partition, Simplex};
use crate::methods::presolve::Presolved;
use crate::methods::problem::{Outcome, Problem};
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
pub(super) struct Kernel<'a, L> {
    simplex: &'a mut Simplex<L>,
    asked: Algorithm,
    /// The method that has done the work so far.
    used: Algorithm,
    /// Where the next solve starts.
    pub(super) basis: Option<Partition>,
}

impl<'a, L: Price> Kernel<'a, L> {
    pub(super) fn new(
        simplex: &'a mut Simplex<L>,
        options: &Options,
        basis: Option<Partition>,
    ) -> Self {
        (simplex.rule, simplex.counts) = (options.pivot_rule, Counts::default());
        Self { simplex, asked: options.algorithm, used: Algorithm::NetworkSimplex, basis }
    }

    /// The last basis, the method that did the work, and what the simplex method did.
    pub(super) fn finish(self) -> (Partition, Algorithm, Counts) {
        (self.basis.unwrap_or_default(), self.used, self.simplex.counts)
    }

    pub(super) fn solve(
        &mut self,
        problem: &Problem<'_, L>,
        watch: &mut Watch<'_>,
    ) -> Result<Outcome<L>, Stopped> {
        let nodes = problem.node_count();
        let is_worth_it =
            self.basis.is_none() && nodes > TINY && problem.arc_count() / DENSE < nodes;
        let Some(presolved) = is_worth_it.then(|| Presolved::new(problem)).flatten() else {
            return self.choose(problem, watch);
        };
        let is_infeasible =
            matches!(self.choose(&presolved.core, watch)?, Outcome::Infeasible { .. });
        self.basis = self.basis.take().map(|core| presolved.expand(core));
        self.choose(
            &if is_infeasible { problem.without_costs() } else { problem.borrowed() },
            watch,
        )
    }

    fn choose(
        &mut self,
        problem: &Problem<'_, L>,
        watch: &mut Watch<'_>,
    ) -> Result<Outcome<L>, Stopped> {
        let start = self.basis.take();
        let allowance = match self.asked {
            Algorithm::NetworkSimplex => Some(usize::MAX),
            Algorithm::CostScaling => None,
            Algorithm::Auto => simplex_allowance(problem, start.is_some()),
        };
        let attempt = allowance.map(|work| self.simplex.attempt(problem, start, work, watch));
        let outcome = match attempt.transpose()?.flatten() {
            Some(outcome) => outcome,
            None => self.scale_costs(problem, watch)?,
        };
        self.basis = Some(self.simplex.take_partition());
        Ok(outcome)
    }

    fn scale_costs(
        &mut self,
        problem: &Problem<'_, L>,
        watch: &mut Watch<'_>,
    ) -> Result<Outcome<L>, Stopped> {
        // Rounds of refinement start from this basis, whatever was asked.
        (self.used, self.asked) = (Algorithm::CostScaling, Algorithm::Auto);
        let bits = cost_scaling::upper_quartile_bits(&problem.costs);
        let mut dropped = if bits > LONG_COST_BITS { bits - LEADING_COST_BITS } else { 0 };
        while problem.imbalance() == L::ZERO {
            // Both methods' memory is never needed at once.
            self.simplex.release();
            let mut bounded = problem.with_limits();
            let mut allowance = usize::MAX;
            if dropped > 0 {
                bounded.costs = problem.costs.iter().map(|&cost| -(-cost >> dropped)).collect();
                allowance = simplex_allowance(problem, true).unwrap_or(allowance);
            }
            let Some(optimum) = cost_scaling::solve(&bounded, watch)? else { break };
            let start = self.simplex.cross_over(&bounded, optimum, watch)?;
            drop(bounded);
            match self.simplex.attempt(problem, Some(start), allowance, watch)? {
                Some(outcome) => return Ok(outcome),
                None => dropped = 0,
            }
        }
        self.simplex.solve(&problem.without_costs(), None, watch)
    }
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
        let is_local =
            || !problem.may_circulate() && (is_lightly_loaded(problem) || has_hub(problem));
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
/// cost scaling.
fn has_hub<L: Word>(problem: &Problem<'_, L>) -> bool {
    let usable = sample(problem).filter(|&arc| problem.capacities[arc] != L::ZERO);
    let mut ends: Vec<u32> =
        usable.flat_map(|arc| [problem.tails[arc], problem.heads[arc]]).collect();
    ends.sort_unstable();
    let most = ends.chunk_by(u32::eq).map(<[u32]>::len).max().unwrap_or(0);
    most * (problem.arc_count() / SAMPLE) >= problem.node_count() / 2
}

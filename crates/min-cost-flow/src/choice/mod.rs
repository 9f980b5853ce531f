//! A solve from end to end, free of the caller's number and id types.
//!
//! - `model` is the exact problem, and `answer` its outcome.
//! - `amounts` and `costs` round the numbers that fit no word, and refine the outcome until it is exact.
//! - `kernel` chooses the method for a problem in words.
//! - `tiny` goes around all of these.

mod amounts;
pub(crate) mod answer;
mod costs;
mod kernel;
pub(crate) mod model;
mod tiny;

use std::collections::HashMap;

use arcwise_graph_core::machinery::basis::Price;
use arcwise_graph_core::machinery::{Exact, FixedPoint, Storage, Watch, Word, bits_for};
use arcwise_graph_core::min_cost_flow::Imbalance;
use arcwise_graph_core::{Statistics, Stopped};

use self::answer::{Failure, Flows, Prices, Side, Solved};
use self::kernel::Kernel;
use self::model::Model;
use crate::methods::network_simplex::{ArcState, Counts, Partition, Simplex};
use crate::methods::problem::{Outcome, Problem};
use crate::options::{Algorithm, Options};

/// The bits above the largest flow that keep it far from the capacity which stands for no limit.
const SPARE_BITS: u32 = 2;

/// What lasts from one solve to the next.
#[derive(Debug, Default)]
pub(crate) struct Session {
    /// These two are kept for their memory alone.
    narrow: Simplex<i32>,
    wide: Simplex<i64>,
    pub(crate) basis: Option<SavedBasis>,
    forgotten: SavedBasis,
    pub(crate) statistics: Option<Statistics<Algorithm>>,
    pub(crate) counts: Counts,
    /// Whether there will be no second solve, and so no use for a basis.
    is_single_use: bool,
}

impl Clone for Session {
    fn clone(&self) -> Self {
        let Self { statistics, counts, .. } = *self;
        Self { basis: self.basis.clone(), statistics, counts, ..Self::default() }
    }
}

impl Session {
    pub(crate) fn single_use() -> Self {
        Self { is_single_use: true, ..Self::default() }
    }

    /// Solves a network, whose `model` gains the hubs of its supply rule.
    pub(crate) fn solve_network(
        &mut self,
        model: &mut Model<'_>,
        options: &Options,
        watch: &mut Watch<'_>,
    ) -> Result<(Flows, Prices), Failure> {
        model.apply_supply_rule();
        // If all the nodes together are a witness, no flow need be sought.
        let surplus = model.imbalance().sign();
        if surplus.is_lt() || surplus.is_gt() && !model.has_optional_supplies() {
            let imbalance = if surplus.is_gt() { Imbalance::Surplus } else { Imbalance::Shortage };
            return Err(Failure::Infeasible(imbalance, (0..model.own_node_count()).collect()));
        }
        self.solve(model, options, watch)?.into_optimum(model)
    }

    /// The greatest shortage and surplus of a model that has no costs and need not balance.
    pub(crate) fn strand(model: &Model<'_>, watch: &mut Watch<'_>) -> Result<[Side; 2], Stopped> {
        let options = Options::default().with_algorithm(Algorithm::NetworkSimplex);
        let none = || Side { members: vec![false; model.graph().node_count], amount: Exact::ZERO };
        Ok(match Self::default().solve(model, &options, watch)? {
            Solved::Infeasible { shortage, surplus } => [shortage, surplus],
            _ => [none(), none()],
        })
    }

    /// Solves a model from the saved basis, if there is one, and saves the new one.
    pub(crate) fn solve(
        &mut self,
        model: &Model<'_>,
        options: &Options,
        watch: &mut Watch<'_>,
    ) -> Result<Solved, Stopped> {
        self.basis.take_if(|basis| !basis.is_within(model));
        let start = self.basis.as_ref().map(|basis| basis.adapted_to(model));
        let (costs, amounts) = (model.cost_format(), model.amount_format());
        let fitting = |bits| amounts.filter(|format| format.bits() + SPARE_BITS <= bits);
        let (solved, (basis, algorithm, counts));
        if let Some(format) =
            fitting(i32::MAGNITUDE_BITS).filter(|_| has_narrow_costs(model, costs))
        {
            self.wide.release();
            let mut kernel = Kernel::new(&mut self.narrow, options, start, !self.is_single_use);
            let (mut problem, lowers) = model.in_words(format);
            problem.costs = model.cost_words(costs);
            let outcome = costs::priced(kernel.solve(&mut problem, watch)?, costs);
            solved = from_words(model, (&problem, &lowers), format, outcome, watch)?;
            (basis, algorithm, counts) = kernel.finish();
        } else {
            self.narrow.release();
            let mut kernel = Kernel::new(&mut self.wide, options, start, !self.is_single_use);
            solved = if let Some(format) = fitting(i64::MAGNITUDE_BITS) {
                let (mut problem, lowers) = model.in_words(format);
                let outcome = costs::solve(&mut kernel, model, &mut problem, costs, None, watch)?;
                from_words(model, (&problem, &lowers), format, outcome, watch)?
            } else {
                kernel.begin_refinement();
                amounts::solve(&mut kernel, model, costs, watch)?
            };
            (basis, algorithm, counts) = kernel.finish();
        }
        self.basis = (!self.is_single_use).then(|| SavedBasis::new(basis, model));
        (self.statistics, self.counts) = (Some(watch.statistics(algorithm, counts.pivots)), counts);
        Ok(solved)
    }
}

/// How many costs a reduced cost can sum: an artificial arc costs more than any path, and both
/// can be in one.
fn longest_sum(model: &Model<'_>) -> usize {
    2 * (model.graph().node_count + 2)
}

fn has_narrow_costs(model: &Model<'_>, format: FixedPoint) -> bool {
    let fits = format.bits().max(1) + bits_for(longest_sum(model)) <= i32::MAGNITUDE_BITS;
    let Storage::I32(costs) = model.parts.costs.storage() else { return fits };
    // Adding bits overstates the product up to fourfold.
    let largest = || costs.iter().fold(1, |largest, cost| cost.unsigned_abs().max(largest));
    fits || u64::from(largest()) * longest_sum(model) as u64 <= i32::MAX as u64
}

/// The outcome of a model whose amounts all fit `format`, from that of its problem.
fn from_words<L: Price>(
    model: &Model<'_>,
    (problem, lowers): (&Problem<'_, L>, &[L]),
    format: FixedPoint,
    outcome: Outcome<L, (Vec<L>, Prices)>,
    watch: &mut Watch<'_>,
) -> Result<Solved, Stopped> {
    let exact = |words: &[L]| words.iter().map(|&x| format.exact(x)).collect::<Vec<Exact>>();
    let in_units = |mut flows: Vec<L>| {
        let added = exact(&flows[model.own_arc_count()..]);
        flows.truncate(model.own_arc_count());
        flows.iter_mut().zip(lowers).for_each(|(flow, &lower)| *flow += lower);
        Flows { own: format.values(flows), added }
    };
    Ok(match outcome {
        Outcome::Optimal((flows, prices)) => Solved::Optimal(in_units(flows), prices),
        Outcome::Unbounded { cycle, flows } => Solved::Unbounded(cycle, in_units(flows)),
        Outcome::Infeasible { flows, excesses } => {
            Solved::stranded(model, &problem.residual(&flows), &exact(&excesses), watch)?
        }
    })
}

/// The partition of a model, kept while the network gains nodes and arcs.
#[derive(Clone, Debug, Default)]
pub(crate) struct SavedBasis {
    /// With the network's arcs alone.
    partition: Partition,
    node_count: u32,
    /// The ends and states of the arcs that the model added, where they are not empty.
    added: Vec<(u32, u32, ArcState)>,
    is_tiny: bool,
}

impl SavedBasis {
    fn new(mut partition: Partition, model: &Model<'_>) -> Self {
        let (graph, arc_count) = (model.graph(), model.own_arc_count());
        let added = (arc_count..).zip(partition.states.drain(arc_count..));
        let added = added.filter(|&(_, state)| state != ArcState::Empty);
        let added = added.map(|(arc, state)| (graph.tails[arc], graph.heads[arc], state));
        let (added, node_count) = (added.collect(), model.own_node_count() as u32);
        Self { added, partition, node_count, is_tiny: false }
    }

    /// Whether the network has at least the nodes and arcs that it had.
    fn is_within(&self, model: &Model<'_>) -> bool {
        self.node_count as usize <= model.own_node_count()
            && self.partition.states.len() <= model.own_arc_count()
    }

    /// The same basis in a model of the edited network. New arcs start empty.
    pub(crate) fn adapted_to(&self, model: &Model<'_>) -> Partition {
        let (graph, gained) = (model.graph(), model.own_node_count() as u32 - self.node_count);
        let moved = |node: u32| if node < self.node_count { node } else { node + gained };
        let added =
            self.added.iter().map(|&(tail, head, state)| ((moved(tail), moved(head)), state));
        let added: HashMap<_, _> = added.collect();

        let mut states = self.partition.states.clone();
        states.resize(model.own_arc_count(), ArcState::Empty);
        states.extend((model.own_arc_count()..model.arc_count()).map(|arc| {
            added.get(&(graph.tails[arc], graph.heads[arc])).copied().unwrap_or(ArcState::Empty)
        }));
        let roots = self.partition.roots.iter().map(|&root| moved(root));
        let roots = roots.filter(|&root| (root as usize) < graph.node_count).collect();
        Partition { states, roots }
    }
}

//! Exact optima for costs that fit no word.
//!
//! The kernel solves the problem on rounded costs. The true costs, summed exactly along its tree,
//! then nearly always prove the same flow. What they leave open goes to [`refine_costs`].

use std::borrow::Cow;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::refinement::{
    CostKernel, Filter, OpenArc, Room, Round, refine_costs,
};
use arcwise_graph_core::machinery::{
    Exact, FixedPoint, Scalar, Storage, Watch, Word, bits_for, sample_position, scaled,
};

use super::answer::Prices;
use super::kernel::Kernel;
use super::longest_sum;
use super::model::Model;
use crate::methods::network_simplex::{ArcState, Partition};
use crate::methods::problem::{Optimum, Outcome, Problem, recast};

/// At first a cost counts as no more than 2^this times the usual ones, so that a penalty does not
/// round the others away.
const OUTLIER_BITS: i32 = 20;

/// An outcome with flows in words and exact potentials.
pub(super) type Priced<L> = Outcome<L, (Vec<L>, Prices)>;

/// The same outcome, whose potentials are in `format`.
pub(super) fn priced<L: Word>(outcome: Outcome<L>, format: FixedPoint) -> Priced<L> {
    match outcome {
        Outcome::Optimal(Optimum { flows, potentials }) => {
            let words = potentials.into_iter().map(recast).collect();
            Outcome::Optimal((flows, Prices::Words(format, words)))
        }
        Outcome::Infeasible { flows, excesses } => Outcome::Infeasible { flows, excesses },
        Outcome::Unbounded { cycle, flows } => Outcome::Unbounded { cycle, flows },
    }
}

/// Solves a problem with these `amounts` and the model's costs, which have this `format`. `earlier`
/// are the potentials of the kernel's basis, if that is optimal for other amounts. After
/// refinement, a tree arc that is at a bound may have a reduced cost.
pub(super) fn solve<'a>(
    kernel: &mut Kernel<'_, i64>,
    model: &'a Model<'_>,
    amounts: &mut Problem<'a, i64>,
    format: FixedPoint,
    earlier: Option<Prices>,
    watch: &mut Watch<'_>,
) -> Result<Priced<i64>, Stopped> {
    let headroom = bits_for(longest_sum(model));

    if format.bits() + headroom <= i64::MAGNITUDE_BITS {
        amounts.costs = model.cost_words(format);
        return Ok(priced(kernel.solve(amounts, watch)?, format));
    }
    kernel.begin_refinement();
    let mut round = Round::new(format.kind(), first_top(model, format), headroom);
    let (mut potentials, mut costs) = (Vec::new(), Vec::with_capacity(model.arc_count()));
    if let (Some(Prices::Exact(exact)), Some(basis)) = (earlier, &kernel.basis) {
        let nearest: Vec<f64> = exact.iter().map(Exact::nearest).collect();
        let highest = exact.iter().filter_map(Exact::top).max();
        let top = highest.map_or(i32::MIN, |top| top + 2).max(first_top(model, format));
        round = Round::new(format.kind(), top, headroom);
        // Rounding the costs themselves again would undo what earlier rounds decided about near
        // ties. Under these reduced costs the basis is still optimal.
        for_each_arc(model, |arc, cost, [tail, head]| {
            let reduced = cost - nearest[tail as usize] + nearest[head as usize];
            let size = scaled(reduced.abs(), -round.exponent()) as i64;
            costs.push(size.min(round.limit()) * basis.states[arc] as i64);
        });
        potentials = exact;
    } else if let Storage::F64(own) = model.parts.costs.storage() {
        // Rounded up, a negative cycle is a true one.
        costs.extend(own.iter().map(|&cost| round.ceil_of(Scalar::Float(cost))));
    } else {
        costs.extend((0..model.own_arc_count()).map(|arc| round.ceil_of(model.cost(arc))));
    }
    costs.resize(model.arc_count(), 0);
    let outcome =
        kernel.solve(&mut Problem { costs: costs.into(), ..amounts.borrowed() }, watch)?;
    let Outcome::Optimal(Optimum { flows, .. }) = outcome else {
        return Ok(priced(outcome, format));
    };

    watch.enter("refining costs");
    let basis = kernel.basis.take().unwrap_or_default();
    potentials.resize(amounts.node_count(), Exact::ZERO);
    for step in basis.steps_up(model.graph()).into_iter().rev() {
        let ((node, parent), cost) =
            (model.graph().ends(step), Exact::from(model.cost(step.arc())));
        potentials[node] = if step.is_forward() { cost } else { -cost } + &potentials[parent];
    }
    let mut repair = Repair { kernel, model, amounts, flows, basis, last_open: Vec::new() };
    let refined = refine_costs(&mut repair, &mut potentials, (format.kind(), round), watch);
    let Repair { flows, basis, .. } = repair;
    kernel.basis = Some(basis);
    match refined {
        Ok(()) => Ok(Outcome::Optimal((flows, Prices::Exact(potentials)))),
        Err(Halt::Unbounded(cycle)) => Ok(Outcome::Unbounded { cycle, flows }),
        Err(Halt::Stopped(stopped)) => Err(stopped),
    }
}

/// Visits each arc with the nearest float to its cost, and its ends.
#[inline]
fn for_each_arc(model: &Model<'_>, mut visit: impl FnMut(usize, f64, [u32; 2])) {
    let (graph, own) = (model.graph(), &model.parts.costs);
    let costs: Cow<'_, [f64]> = match own.storage() {
        Storage::F64(costs) => costs.into(),
        _ => (0..own.len()).map(|arc| own.wide(arc)).collect(),
    };
    for (arc, (&tail, &head)) in graph.tails.iter().zip(graph.heads).enumerate() {
        visit(arc, costs.get(arc).copied().unwrap_or(0.0), [tail, head]);
    }
}

/// A `top` with the costs below `2^top`, apart from outliers if no cycle can be negative.
fn first_top(model: &Model<'_>, format: FixedPoint) -> i32 {
    let count = model.own_arc_count();
    let top = |at| Exact::from(model.cost(sample_position(at, count))).top();
    let mut tops: Vec<i32> = (0..count.min(64)).filter_map(top).collect();
    tops.sort_unstable();
    let usual = tops.get(tops.len() * 3 / 4).map(|top| top + OUTLIER_BITS);
    usual.filter(|&top| top < format.top() && !model.has_negative_cost()).unwrap_or(format.top())
}

enum Halt {
    Stopped(Stopped),
    Unbounded(Vec<usize>),
}

impl From<Stopped> for Halt {
    fn from(stopped: Stopped) -> Self {
        Self::Stopped(stopped)
    }
}

/// A feasible flow with its basis, while its costs are refined.
struct Repair<'a, 'k> {
    kernel: &'a mut Kernel<'k, i64>,
    model: &'a Model<'a>,
    amounts: &'a Problem<'a, i64>,
    flows: Vec<i64>,
    basis: Partition,
    /// The arcs of the last round.
    last_open: Vec<u32>,
}

impl CostKernel for Repair<'_, '_> {
    type Error = Halt;

    fn open_arcs(&self, filter: &Filter) -> Vec<OpenArc> {
        let (states, mut open) =
            (&self.basis.states[..], Vec::with_capacity(self.flows.len() / 16));
        for_each_arc(self.model, |arc, cost, [tail, head]| {
            if filter.passes(cost, [tail, head], f64::from(states[arc] as i8)) {
                open.push(OpenArc {
                    id: arc as u32,
                    tail,
                    head,
                    is_tight: states[arc] == ArcState::Tree,
                });
            }
        });
        open
    }

    #[inline]
    fn cost(&self, arc: &OpenArc) -> Scalar {
        self.model.cost(arc.id as usize)
    }

    #[inline]
    fn room(&self, arc: &OpenArc) -> Room {
        self.amounts.room(arc.id as usize, &self.flows)
    }

    fn reoptimize(
        &mut self,
        arcs: &[OpenArc],
        costs: &[i64],
        watch: &mut Watch<'_>,
    ) -> Result<Vec<i64>, Halt> {
        let ids = || arcs.iter().map(|arc| arc.id as usize);
        let mut open = Problem {
            tails: arcs.iter().map(|arc| arc.tail).collect(),
            heads: arcs.iter().map(|arc| arc.head).collect(),
            costs: costs.into(),
            capacities: ids().map(|arc| self.amounts.capacities[arc]).collect(),
            supplies: vec![0; self.amounts.node_count()].into(),
        };
        let supplies = open.supplies.to_mut();
        for arc in arcs {
            supplies[arc.tail as usize] += self.flows[arc.id as usize];
            supplies[arc.head as usize] -= self.flows[arc.id as usize];
        }
        let states = ids().map(|arc| self.basis.states[arc]).collect();
        self.kernel.basis = Some(Partition { states, roots: self.basis.roots.clone() });
        match self.kernel.solve(&mut open, watch)? {
            Outcome::Optimal(Optimum { flows, potentials }) => {
                let Partition { states, roots } = self.kernel.basis.take().unwrap_or_default();
                // An arc that this round left out leaves the tree.
                let open = ids().map(|arc| arc as u32).collect();
                for arc in std::mem::replace(&mut self.last_open, open) {
                    let is_empty = self.flows[arc as usize] == 0;
                    self.basis.states[arc as usize] =
                        if is_empty { ArcState::Empty } else { ArcState::Full };
                }
                for ((arc, flow), state) in ids().zip(flows).zip(states) {
                    (self.flows[arc], self.basis.states[arc]) = (flow, state);
                }
                self.basis.roots = roots;
                Ok(potentials)
            }
            Outcome::Unbounded { cycle, .. } => {
                Err(Halt::Unbounded(cycle.into_iter().map(|at| arcs[at].id as usize).collect()))
            }
            Outcome::Infeasible { .. } => unreachable!("the supplies are those of a flow"),
        }
    }
}

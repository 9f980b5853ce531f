//! Exact optima for costs that fit no word.
//!
//! The kernel solves the problem on rounded costs. The true costs, summed exactly along its tree,
//! then nearly always prove the same flow. What they leave open goes to [`refine_costs`].

use std::borrow::Cow;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::basis::Step;
use arcwise_graph_core::machinery::refinement::{
    CostArc, CostKernel, Potentials, Room, Round, refine_costs,
};
use arcwise_graph_core::machinery::{
    Erase, Exact, FixedPoint, Watch, Word, bits_for, sample_position, scaled,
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
/// are the potentials of the kernel's basis, if that is optimal for other amounts.
pub(super) fn solve(
    kernel: &mut Kernel<'_, i64>,
    model: &Model<'_>,
    amounts: &Problem<'_, i64>,
    format: FixedPoint,
    earlier: Option<Prices>,
    watch: &mut Watch<'_>,
) -> Result<Priced<i64>, Stopped> {
    let headroom = bits_for(longest_sum(model));

    if format.bits() + headroom <= i64::MAGNITUDE_BITS {
        let problem = Problem { costs: model.cost_words(format), ..amounts.borrowed() };
        return Ok(priced(kernel.solve(&problem, watch)?, format));
    }
    let round = Round::new(format.kind(), first_top(model, format), headroom);
    let (costs, potentials) = match (earlier, &kernel.basis) {
        (Some(Prices::Exact(exact)), Some(basis)) => {
            (reduced_costs(model, &exact, basis, round), exact)
        }
        // Rounded up, a negative cycle is a true one.
        _ => {
            ((0..model.arc_count()).map(|arc| round.ceil_of(model.cost(arc))).collect(), Vec::new())
        }
    };
    let outcome =
        kernel.solve(&Problem { costs: Cow::Owned(costs), ..amounts.borrowed() }, watch)?;
    let Outcome::Optimal(Optimum { flows, .. }) = outcome else {
        return Ok(priced(outcome, format));
    };

    watch.enter("refining costs");
    let (basis, mut potentials) = (kernel.basis.take().unwrap_or_default(), potentials);
    potentials.resize(amounts.node_count(), Exact::ZERO);
    for step in basis.steps_up(model.graph()).into_iter().rev() {
        let ((node, parent), cost) =
            (model.graph().ends(step), Exact::from(model.cost(step.arc())));
        potentials[node] = if step.is_forward() { cost } else { -cost } + &potentials[parent];
    }
    let mut repair = Repair { kernel, model, amounts, flows, basis, is_changed: false };
    let refined = refine_costs(&mut repair, potentials.into(), format.kind(), watch);
    let Repair { flows, mut basis, is_changed, .. } = repair;
    let outcome = match refined {
        Ok(potentials) => {
            let potentials = potentials.into_exact();
            // Refinement gives the potentials nearest the old ones, which need not be a tree's.
            for (arc, state) in basis.states.iter_mut().enumerate().filter(|_| is_changed) {
                let step = Step::forward(arc);
                if *state == ArcState::Tree && !model.reduced(step, &potentials).is_zero() {
                    *state = if flows[arc] == 0 { ArcState::Empty } else { ArcState::Full };
                }
            }
            Outcome::Optimal((flows, Prices::Exact(potentials)))
        }
        Err(Halt::Unbounded(cycle)) => Outcome::Unbounded { cycle, flows },
        Err(Halt::Stopped(stopped)) => return Err(stopped),
    };
    kernel.basis = Some(basis);
    Ok(outcome)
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

/// Reduced costs under which `basis` is still optimal. Rounding the costs themselves again would
/// undo what earlier rounds decided about near ties.
fn reduced_costs(model: &Model<'_>, exact: &[Exact], basis: &Partition, round: Round) -> Vec<i64> {
    let (graph, nearest): (_, Vec<f64>) =
        (model.graph(), exact.iter().map(Exact::nearest).collect());
    let rounded = basis.states.iter().enumerate().map(|(arc, &state)| {
        let (tail, head) = graph.ends(Step::forward(arc));
        let reduced = f64::from_scalar(model.cost(arc)) - nearest[tail] + nearest[head];
        let size = scaled(reduced.abs(), -round.exponent()) as i64;
        size.min(round.limit()) * state as i64
    });
    rounded.collect()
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
    is_changed: bool,
}

impl CostKernel for Repair<'_, '_> {
    type Error = Halt;

    fn open_arcs(
        &mut self,
        potentials: &Potentials,
        radius: f64,
        watch: &mut Watch<'_>,
    ) -> Result<Vec<CostArc>, Halt> {
        let (graph, mut open) = (self.model.graph(), Vec::new());
        for (id, (&tail, &head)) in graph.tails.iter().zip(graph.heads).enumerate() {
            let arc = CostArc { id, tail, head, cost: self.model.cost(id) };
            // Until the first round, the potentials give a tree arc no reduced cost at all.
            let is_known = radius == 0.0 && self.basis.states[id] == ArcState::Tree;
            if !is_known && potentials.may_move(&arc, self.room(&arc), radius) {
                open.push(arc);
            }
        }
        watch.tick(graph.tails.len())?;
        Ok(open)
    }

    #[inline]
    fn room(&self, arc: &CostArc) -> Room {
        self.amounts.room(arc.id, &self.flows)
    }

    fn reoptimize(
        &mut self,
        arcs: &[CostArc],
        costs: &[i64],
        watch: &mut Watch<'_>,
    ) -> Result<Vec<i64>, Halt> {
        self.is_changed = true;
        let mut open = Problem {
            tails: arcs.iter().map(|arc| arc.tail).collect(),
            heads: arcs.iter().map(|arc| arc.head).collect(),
            costs: costs.into(),
            capacities: arcs.iter().map(|arc| self.amounts.capacities[arc.id]).collect(),
            supplies: vec![0; self.amounts.node_count()].into(),
        };
        arcs.iter().for_each(|x| open.transfer(x.tail as usize, x.head as usize, self.flows[x.id]));
        let states = arcs.iter().map(|arc| self.basis.states[arc.id]).collect();
        self.kernel.basis = Some(Partition { states, roots: self.basis.roots.clone() });
        match self.kernel.solve(&open, watch)? {
            Outcome::Optimal(Optimum { flows, potentials }) => {
                let Partition { states, roots } = self.kernel.basis.take().unwrap_or_default();
                for ((arc, flow), state) in arcs.iter().zip(flows).zip(states) {
                    (self.flows[arc.id], self.basis.states[arc.id]) = (flow, state);
                }
                self.basis.roots = roots;
                Ok(potentials)
            }
            Outcome::Unbounded { cycle, .. } => {
                Err(Halt::Unbounded(cycle.into_iter().map(|at| arcs[at].id).collect()))
            }
            Outcome::Infeasible { .. } => unreachable!("the supplies are those of a flow"),
        }
    }
}

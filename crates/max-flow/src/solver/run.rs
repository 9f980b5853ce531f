//! One solve in one lane.

use std::cmp::Ordering::{Greater, Less};

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::memory::large_filled;
use arcwise_graph_core::machinery::residual::{Sharing, refill, release_if_large};
use arcwise_graph_core::machinery::{Ends, Watch, Word};
use arcwise_graph_core::max_flow::{Role, Side};
use arcwise_graph_core::min_cost_flow::Imbalance;

use super::engine::{Failure, Goal, Problem, Solved};
use super::instance::Instance;
use super::scale::Scale;
use super::terminals::Terminals;
use crate::choice::{Methods, Reachable, Start};
use crate::methods::{Amount, Pseudoflow, cycle_cancelling, push_relabel};
use crate::options::Algorithm;

pub(super) struct Job<'a, C: Amount> {
    pub(super) problem: &'a Problem<'a>,
    pub(super) scale: &'a Scale,
    pub(super) instance: &'a Instance<'a, C>,
    pub(super) goal: Goal,
}

#[derive(Clone, Debug)]
pub(super) struct Memory<C: Amount> {
    flow: Pseudoflow<C>,
    methods: Methods,
}

impl<C: Amount> Memory<C> {
    pub(super) fn new() -> Self {
        Self { flow: Pseudoflow::new(), methods: Methods::default() }
    }

    /// Returns the most arcs that share a pair of slots.
    pub(super) fn lay_out(
        &mut self,
        instance: &Instance<C>,
        watch: &mut Watch,
    ) -> Result<usize, Stopped> {
        let Pseudoflow { graph, is_blank, .. } = &mut self.flow;
        graph.lay_out(&instance.ends, sharing(&instance.ends), instance.is_inner(), watch)?;
        *is_blank = true;
        Ok(graph.most_shared())
    }

    pub(super) fn run(
        &mut self,
        job: &Job<C>,
        algorithm: Algorithm,
        used: &mut Option<Algorithm>,
        watch: &mut Watch,
    ) -> Result<Solved, Failure> {
        let Job { instance, goal, .. } = *job;
        let terminals = self.load(instance, goal, watch)?;
        let start = if instance.start.is_empty() { Start::Cold } else { Start::Warm };
        let mut reachable = Reachable::default();
        if goal == Goal::Feasible {
            *used = Some(Algorithm::PushRelabel);
        } else {
            reachable = self.methods.maximize(&mut self.flow, algorithm, start, used, watch)?;
        }

        // With supplies, only settling shows whether any flow is feasible.
        let has_supplies = !instance.supplies.is_empty();
        let must_settle = goal != Goal::Cut || has_supplies;
        if goal != Goal::Feasible {
            self.find_cuts(&mut reachable, must_settle, watch)?;
        }
        if must_settle {
            watch.enter("returning excess");
            let began_balanced = start == Start::Cold && !has_supplies;
            let mut gave = false;
            if !began_balanced || *used == Some(Algorithm::PushRelabel) {
                gave |= self.settle(
                    job,
                    &terminals,
                    Imbalance::Surplus,
                    &reachable.from_excesses,
                    watch,
                )?;
            }
            if !began_balanced {
                gave |= self.settle(
                    job,
                    &terminals,
                    Imbalance::Shortage,
                    &reachable.to_deficits,
                    watch,
                )?;
            }
            if gave && goal != Goal::Feasible {
                // The cuts belong to the supplies as they were met.
                reachable = Reachable::default();
                self.find_cuts(&mut reachable, true, watch)?;
            }
        }

        let flows =
            if goal == Goal::Cut { Vec::new() } else { self.unload(job, &terminals, watch)? };
        release_if_large(&mut self.flow.excess);
        Ok(Solved {
            flows: job.scale.grid.values(flows).map_err(Failure::Overflow)?,
            smallest: job.sides(reachable.from_excesses, Side::Source, Some(Role::Source)),
            largest: job.sides(reachable.to_deficits, Side::Sink, Some(Role::Sink)),
        })
    }

    /// Works out what `reachable` lacks; the reachable of the excesses only if `both` are wanted.
    fn find_cuts(
        &mut self,
        reachable: &mut Reachable,
        both: bool,
        watch: &mut Watch,
    ) -> Result<(), Stopped> {
        watch.enter("finding the cuts");
        if reachable.to_deficits.is_empty() {
            reachable.to_deficits = self.flow.reachable(Less, &mut self.methods.search, watch)?;
        }
        if both && reachable.from_excesses.is_empty() {
            reachable.from_excesses =
                self.flow.reachable(Greater, &mut self.methods.search, watch)?;
        }
        Ok(())
    }

    /// Sets the residuals and excesses for the flow to start from, with the terminals' arcs open.
    fn load<'a>(
        &mut self,
        instance: &'a Instance<'a, C>,
        goal: Goal,
        watch: &mut Watch,
    ) -> Result<Terminals<'a, C>, Stopped> {
        let Pseudoflow { graph, excess, is_blank } = &mut self.flow;
        let (ends, capacities, start) = (&*instance.ends, &*instance.capacities, &instance.start);
        if !std::mem::take(is_blank) {
            graph.slots.iter_mut().for_each(|slot| slot.residual = C::ZERO);
        }
        refill(excess, C::Sum::ZERO, ends.node_count);
        excess[..instance.supplies.len()].copy_from_slice(&instance.supplies);
        let (mut outer_arcs, excess) = (Vec::new(), &mut excess[..]);
        let is_plain = instance.undirected.is_empty() && start.is_empty();
        graph.visit_arcs(
            ends,
            instance.is_inner(),
            watch,
            #[inline(always)]
            |slots, arc, slot| {
                let Some(slot) = slot else { return outer_arcs.push(arc as u32) };
                slots[slot].residual += capacities[arc];
                if is_plain {
                    return;
                }
                let sister = slots[slot].sister();
                if instance.is_undirected(arc) {
                    slots[sister].residual += capacities[arc];
                }
                if let Some(&flow) = start.get(arc) {
                    slots[slot].residual -= flow;
                    slots[sister].residual += flow;
                    excess[ends.tails[arc] as usize] -= flow.widen();
                    excess[ends.heads[arc] as usize] += flow.widen();
                }
            },
        )?;
        graph.note_open_slots();
        let terminals = Terminals::new(instance, outer_arcs, goal);
        terminals.open(excess);
        Ok(terminals)
    }

    /// Moves excesses (or deficits) within `region` until the terminals' arcs can take them all
    /// back. An empty region stands for all nodes. Returns whether a float supply had to give.
    fn settle(
        &mut self,
        job: &Job<C>,
        terminals: &Terminals<C>,
        fault: Imbalance,
        region: &[bool],
        watch: &mut Watch,
    ) -> Result<bool, Failure> {
        let surplus = fault == Imbalance::Surplus;
        let sign = if surplus { Greater } else { Less };
        let mut gave = false;
        terminals.shift(&mut self.flow.excess, sign, !surplus);
        if self.flow.has(sign) {
            // A shortage is a surplus of the reversed network.
            if !surplus {
                self.flow.reverse();
            }
            push_relabel::run(&mut self.flow, &mut self.methods.levels, region, watch)?;
            let leeway = &job.instance.leeway;
            gave = self.flow.has(Greater);
            if gave {
                leeway.iter().for_each(|&(node, room)| self.flow.excess[node] -= room);
                push_relabel::run(&mut self.flow, &mut self.methods.levels, region, watch)?;
                if self.flow.has(Greater) {
                    let stranded = self.flow.reachable(Greater, &mut self.methods.search, watch)?;
                    let side = if surplus { Side::Source } else { Side::Sink };
                    return Err(Failure::Stranded(fault, job.sides(stranded, side, None)));
                }
                for &(node, room) in leeway {
                    self.flow.excess[node] = (self.flow.excess[node] + room).min(C::Sum::ZERO);
                }
            }
            if !surplus {
                self.flow.reverse();
            }
        }
        terminals.shift(&mut self.flow.excess, sign, surplus);
        Ok(gave)
    }

    /// The flow on each arc of the network. This uses up the residuals.
    fn unload(
        &mut self,
        job: &Job<C>,
        terminals: &Terminals<C>,
        watch: &mut Watch,
    ) -> Result<Vec<C>, Stopped> {
        watch.enter("reading off the flows");
        let instance = job.instance;
        let (ends, capacities) = (&*instance.ends, &*instance.capacities);
        let mut flows = large_filled(C::ZERO, capacities.len());
        // Of the arcs that share a slot, the first ones take its residual and the last ones the flow.
        self.flow.graph.visit_arcs(
            ends,
            instance.is_inner(),
            watch,
            #[inline(always)]
            |slots, arc, slot| {
                let Some(slot) = slot else { return };
                let sister = slots[slot].sister();
                let mut carried = |slot: usize| {
                    let unused = capacities[arc].min(slots[slot].residual);
                    slots[slot].residual -= unused;
                    capacities[arc] - unused
                };
                flows[arc] = carried(slot);
                if instance.is_undirected(arc) {
                    flows[arc] -= carried(sister);
                }
            },
        )?;
        terminals.close(&mut self.flow.excess, &mut flows);
        if job.scale.any_unlimited {
            // The stand-in for no limit may have gone round a cycle, or from source to source.
            cycle_cancelling::cancel::<C, Stopped>(
                &with_terminals_joined(instance),
                &mut flows,
                watch,
                |_, _, _| Ok(()),
            )?;
        }
        Ok(instance.restore_flows(flows, job.problem.ends.tails.len()))
    }
}

impl<C: Amount> Job<'_, C> {
    /// Puts the `marked` nodes and those of `role` on `side`, and the rest on the other.
    fn sides(&self, marked: Vec<bool>, side: Side, role: Option<Role>) -> Vec<Side> {
        if marked.is_empty() {
            return Vec::new();
        }
        let other = if side == Side::Source { Side::Sink } else { Side::Source };
        let sides = (marked.into_iter().zip(&*self.instance.roles))
            .map(|(marked, &own)| if marked | (Some(own) == role) { side } else { other });
        self.instance.restore_sides(sides.collect(), self.problem.ends.node_count)
    }
}

/// The arcs with all sources as one node and all sinks as another.
fn with_terminals_joined<C: Amount>(instance: &Instance<C>) -> Ends {
    let count = instance.ends.node_count as u32;
    let join = |&node: &u32| match instance.roles[node as usize] {
        Role::Inner => node,
        Role::Source => count,
        Role::Sink => count + 1,
    };
    Ends {
        node_count: count as usize + 2,
        tails: instance.ends.tails.iter().map(join).collect(),
        heads: instance.ends.heads.iter().map(join).collect(),
    }
}

/// Merges arcs if that saves a quarter of the slots, judging by the arcs between a sample of the
/// pairs of nodes.
fn sharing(ends: &Ends) -> Sharing {
    const TOO_FEW_TO_GAIN: usize = 64;
    const SAMPLE: usize = 512;
    let count = ends.tails.len();
    if count < TOO_FEW_TO_GAIN {
        return Sharing::Separate;
    }
    let threshold = u32::MAX / (count / SAMPLE).max(4) as u32;
    let pairs = ends.tails.iter().zip(&ends.heads).map(|(&a, &b)| (a.min(b), a.max(b)));
    let scrambled = |(low, high): (u32, u32)| {
        low.wrapping_mul(0x9e37_79b1).wrapping_add(high.wrapping_mul(0x85eb_ca6b))
    };
    let mut sample: Vec<_> = pairs.filter(|&pair| scrambled(pair) < threshold).collect();
    let sampled = sample.len();
    sample.sort_unstable();
    sample.dedup();
    if 4 * sample.len() < 3 * sampled { Sharing::Merged } else { Sharing::Separate }
}

//! One solve in one word.
//!
//! It fills the arcs at the [`Terminals`], and has a method move excess to deficits until no
//! residual path joins them. The nodes that an excess still reaches are then the smallest source
//! side, and those that reach a deficit the smallest sink side. Last it returns what is left to the
//! terminals, which fails only if no flow is feasible. Lower bounds, supplies and an earlier flow
//! merely change the first excesses.

use std::borrow::Cow;
use std::cmp::Ordering::{Greater, Less};

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::memory::large_vec;
use arcwise_graph_core::machinery::residual::{Arcs, refill, release_if_large};
use arcwise_graph_core::machinery::{Watch, Word};
use arcwise_graph_core::max_flow::{Role, Side};
use arcwise_graph_core::min_cost_flow::Imbalance;

use super::instance::Instance;
use super::problem::{Failure, Goal, Run, require_room};
use super::terminals::{Terminals, first_flow};
use crate::choice::{Methods, Reachable, Start};
use crate::methods::{Amount, Pseudoflow, push_relabel};
use crate::options::Algorithm;

#[derive(Clone, Debug, Default)]
pub(super) struct Memory<C: Amount> {
    pub(super) flow: Pseudoflow<C>,
    methods: Methods,
    /// Whether the residual graph has the arcs and terminals of the next instance.
    pub(super) is_built: bool,
}

impl<C: Amount> Memory<C> {
    pub(super) fn release(&mut self) {
        if !self.flow.graph.first.is_empty() {
            *self = Self::default();
        }
    }

    /// Leaves the flow on the inner arcs in the residual graph, for [`unload`](Self::unload).
    pub(super) fn solve(
        &mut self,
        instance: &Instance<C>,
        goal: Goal,
        run: &mut Run,
    ) -> Result<(Reachable, Terminals<C>), Failure> {
        let Run { algorithm, used, watch } = run;
        self.load(instance, watch)?;
        let mut terminals =
            Terminals::open(instance, goal != Goal::Feasible, &mut self.flow.excess);
        let start = if instance.start.is_empty() { Start::Cold } else { Start::Warm };
        let mut reachable = Reachable::default();
        if goal == Goal::Feasible {
            *used = Some(Algorithm::PushRelabel);
        } else {
            reachable = self.methods.maximize(&mut self.flow, *algorithm, start, used, watch)?;
        }

        // With supplies, only returning the excess shows whether any flow is feasible.
        let has_supplies = !instance.supplies.is_empty();
        let must_return = goal != Goal::Cut || has_supplies;
        if matches!(goal, Goal::FlowAndCuts | Goal::Cut) {
            watch.enter("finding the cuts");
            let search = &mut self.methods.search;
            if reachable.to_deficits.is_empty() {
                reachable.to_deficits = self.flow.reachable(Less, search, watch)?;
            }
            if must_return && reachable.from_excesses.is_empty() {
                reachable.from_excesses = self.flow.reachable(Greater, search, watch)?;
            }
        }
        if must_return {
            watch.enter("returning excess");
            // From no flow, the other methods leave excess only where a terminal has put it.
            if start == Start::Warm
                || has_supplies
                || matches!(used, Some(Algorithm::PushRelabel | Algorithm::Pseudoflow))
            {
                let Reachable { from_excesses, to_deficits } = &reachable;
                self.give_back(instance, &terminals, Imbalance::Surplus, from_excesses, watch)?;
                self.give_back(instance, &terminals, Imbalance::Shortage, to_deficits, watch)?;
            }
            terminals.close(&mut self.flow.excess);
        }
        release_if_large(&mut self.flow.excess);
        Ok((reachable, terminals))
    }

    /// Sets the residuals and excesses for the flow to start from.
    fn load(&mut self, instance: &Instance<C>, watch: &mut Watch) -> Result<(), Failure> {
        let (Pseudoflow { graph, excess }, ends) = (&mut self.flow, instance.ends);
        // A pair of slots must hold the sum of all capacities between its two nodes.
        let spare_bits =
            C::MAGNITUDE_BITS - instance.bits - u32::from(!instance.undirected.is_empty());
        let most_shared = 1 << spare_bits.min(30);
        if std::mem::take(&mut self.is_built) && graph.most_shared() <= most_shared {
            graph.reload(instance.arcs(), watch)?;
        } else {
            require_room(ends, size_of::<C>())?;
            graph.build(instance.arcs(), most_shared, watch)?;
        }
        self.is_built = true;

        refill(excess, C::Sum::ZERO, ends.node_count);
        excess[..instance.supplies.len()].copy_from_slice(&instance.supplies);
        for ((&tail, &head), &flow) in ends.tails.iter().zip(&ends.heads).zip(&instance.start) {
            if instance.arcs().keeps(tail as usize, head as usize) {
                excess[tail as usize] -= flow.widen();
                excess[head as usize] += flow.widen();
            }
        }
        Ok(())
    }

    /// Moves excesses (or deficits) within `region` until the terminals' arcs can take them all
    /// back. An empty region stands for all nodes.
    fn give_back(
        &mut self,
        instance: &Instance<C>,
        terminals: &Terminals<C>,
        fault: Imbalance,
        region: &[bool],
        watch: &mut Watch,
    ) -> Result<(), Failure> {
        let (flow, surplus) = (&mut self.flow, fault == Imbalance::Surplus);
        let (sign, side) = if surplus { (Greater, Side::Source) } else { (Less, Side::Sink) };
        terminals.shift(&mut flow.excess, sign, true);
        if flow.has(sign) {
            // A shortage is a surplus of the reversed network.
            if !surplus {
                flow.reverse();
            }
            push_relabel::run(flow, &mut self.methods.levels, region, watch)?;
            if flow.has(Greater) {
                let stranded = flow.reachable(Greater, &mut self.methods.search, watch)?;
                return Err(Failure::Stranded(fault, sides(stranded, side, instance.roles, None)));
            }
            if !surplus {
                flow.reverse();
            }
        }
        terminals.shift(&mut flow.excess, sign, false);
        Ok(())
    }

    /// The flow on each arc, in the memory of the capacities. This uses up the residuals. `observe`
    /// is told each inner arc, with the slot and the room that it has from tail to head and back.
    pub(super) fn unload(
        &mut self,
        mut instance: Instance<C>,
        terminals: &Terminals<C>,
        watch: &mut Watch,
        mut observe: impl FnMut(usize, [(usize, C); 2]),
    ) -> Result<Vec<C>, Stopped> {
        watch.enter("reading off the flows");
        instance.start = Vec::new();
        let mut flows = match std::mem::take(&mut instance.capacities) {
            Cow::Owned(capacities) => capacities,
            Cow::Borrowed(capacities) => copied(capacities),
        };
        let Instance { ends, roles, .. } = instance;
        // Of the arcs that share a slot, the first ones take its residual and the last ones the flow.
        self.flow.graph.visit_arcs(
            instance.arcs(),
            watch,
            #[inline(always)]
            |slots, arc, slot| {
                let capacity = flows[arc];
                let back = instance.back_capacity(arc, capacity);
                let Some(slot) = slot else {
                    let (tail, head) =
                        (roles[ends.tails[arc] as usize], roles[ends.heads[arc] as usize]);
                    let first = first_flow(tail, head, [capacity, back]);
                    return flows[arc] = if terminals.maximizing { first } else { C::ZERO };
                };
                let sister = slots[slot].sister();
                let mut carried = |slot: usize, capacity: C| {
                    let unused = capacity.min(slots[slot].residual);
                    slots[slot].residual -= unused;
                    capacity - unused
                };
                let mut flow = carried(slot, capacity);
                if back != C::ZERO {
                    flow -= carried(sister, back);
                }
                flows[arc] = flow;
                observe(arc, [(slot, capacity - flow), (sister, back + flow)]);
            },
        )?;
        terminals.write_flows(&mut flows);
        Ok(flows)
    }
}

/// A copy on huge pages, where it is large enough for them.
pub(super) fn copied<T: Copy>(all: &[T]) -> Vec<T> {
    let mut copy = large_vec(all.len());
    copy.extend_from_slice(all);
    copy
}

/// Puts the `marked` nodes and those of `role` on `side`, and the rest on the other.
pub(super) fn sides(
    marked: Vec<bool>,
    side: Side,
    roles: &[Role],
    role: Option<Role>,
) -> Vec<Side> {
    let other = if side == Side::Source { Side::Sink } else { Side::Source };
    let side_of = |(marked, &own)| if marked | (Some(own) == role) { side } else { other };
    marked.into_iter().zip(roles).map(side_of).collect()
}

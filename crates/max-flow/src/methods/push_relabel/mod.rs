//! Highest-label push-relabel with global relabelling and the gap rule, after Cherkassky and
//! Goldberg, "On Implementing the Push-Relabel Method for the Maximum Flow Problem" (1997). It
//! looks a few arcs ahead before it pushes, as in Goldberg's partial augment-relabel method (2008),
//! which saves pushes that would only come back.
//!
//! Invariant: that of [`Levels`]. Flow only moves one level down, and deficits never grow. In
//! highest-label order the cost is O(n²√m).
//!
//! We add two remedies for inputs that come near that bound, used only once the work has grown
//! large: a sweep, which discharges each level once from the top down, and a [`spanning_forest`].

pub(crate) mod spanning_forest;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::residual::{Slot, send};
use arcwise_graph_core::machinery::{Watch, Word};

use super::levels::{LIFTED, Levels, lowest_neighbour};
use super::{Amount, Pseudoflow};

/// The most arcs that one push follows.
const LOOKAHEAD: usize = 4;
/// The work between global relabellings, as a multiple of what the last one took.
const UPDATE_INTERVAL: usize = 2;
/// The work, in passes over the graph, between sweeps.
const PASSES_PER_SWEEP: usize = 8;
/// The sweeps before it first tries a [`spanning_forest`]. The wait doubles each time, so the tries
/// cost little where they do not help.
const SWEEPS_BEFORE_FOREST: usize = 4;

/// Runs on the nodes of `region`, which no residual arc leaves. An empty region stands for all.
pub(crate) fn run<C: Amount>(
    flow: &mut Pseudoflow<C>,
    levels: &mut Levels,
    region: &[bool],
    watch: &mut Watch,
) -> Result<(), Stopped> {
    let sweep_interval =
        PASSES_PER_SWEEP.saturating_mul(flow.excess.len() + flow.graph.slots.len());
    let mut update_cost = levels.start(flow, region, watch)?;
    let (mut since_update, mut since_sweep, mut sweeps) = (0, 0, 0_usize);
    while let Some(node) = levels.pop_active() {
        since_update += discharge(flow, levels, node, watch)?;
        if since_update <= UPDATE_INTERVAL * update_cost {
            continue;
        }
        since_sweep += std::mem::take(&mut since_update) + update_cost;
        let is_slow = since_sweep > sweep_interval;
        sweeps += usize::from(is_slow);
        update_cost = if is_slow && sweeps >= SWEEPS_BEFORE_FOREST && sweeps.is_power_of_two() {
            levels.release_if_large();
            spanning_forest::route(flow, region, watch)?;
            levels.start(flow, region, watch)?
        } else {
            levels.update(flow, watch)?
        };
        if is_slow {
            since_sweep = 0;
            levels.start_sweep();
        }
    }
    levels.release_if_large();
    Ok(())
}

/// Moves all of a node's excess on, or lifts the node. Returns the work done.
#[inline]
fn discharge<C: Amount>(
    flow: &mut Pseudoflow<C>,
    levels: &mut Levels,
    start: usize,
    watch: &mut Watch,
) -> Result<usize, Stopped> {
    let mut path = [0_u32; LOOKAHEAD];
    let (mut node, mut depth, mut work) = (start, 0_usize, 0);
    loop {
        let span = flow.graph.span(node);
        let (own, labels) = (&flow.graph.slots[span.clone()], &levels.labels[..]);
        let (label, skipped) = (labels[node], levels.skipped[node] as usize);
        let leads_down =
            |slot: &Slot<C>| (slot.residual > C::ZERO) & (labels[slot.head as usize] < label);
        if let Some(at) = own[skipped..].iter().position(leads_down).map(|at| skipped + at) {
            levels.skipped[node] = at as u32;
            path[depth] = (span.start + at) as u32;
            (node, depth) = (own[at].head as usize, depth + 1);
            if depth < LOOKAHEAD && flow.excess[node] == C::Sum::ZERO {
                continue;
            }
            push(flow, levels, start, &path[..depth], label - 1);
            work += depth;
            watch.tick(depth)?;
            if flow.excess[start] == C::Sum::ZERO {
                return Ok(work);
            }
            (node, depth) = (start, 0);
        } else {
            let (lowest, at) = lowest_neighbour(own, labels);
            work += 1 + own.len();
            watch.tick(1 + own.len())?;
            levels.skipped[node] = at;
            if !levels.raise(node, lowest + 1) || (depth == 0 && lowest == LIFTED) {
                return Ok(work);
            }
            depth = depth.saturating_sub(1);
            node = path[..depth]
                .last()
                .map_or(start, |&slot| flow.graph.slots[slot as usize].head as usize);
        }
    }
}

/// Pushes as much as each slot of `path` takes, from `start` down to a node on level `bottom`. The
/// nodes in between have no excess, and keep what the next slot refuses.
#[inline(always)]
fn push<C: Amount>(
    flow: &mut Pseudoflow<C>,
    levels: &mut Levels,
    start: usize,
    path: &[u32],
    bottom: u32,
) {
    let (slots, excess) = (&mut flow.graph.slots[..], &mut flow.excess[..]);
    let mut carried = slots[path[0] as usize].residual.at_most(excess[start]);
    excess[start] -= carried.widen();
    let mut node = start;
    for (step, slot) in path.iter().map(|&slot| slot as usize).enumerate() {
        let Slot { head, residual, .. } = slots[slot];
        if carried > residual {
            excess[node] = (carried - residual).widen();
            levels.activate(node, bottom + (path.len() - step) as u32);
            carried = residual;
        }
        send(slots, slot, carried);
        node = head as usize;
    }
    let was_active = excess[node] > C::Sum::ZERO;
    excess[node] += carried.widen();
    if !was_active && excess[node] > C::Sum::ZERO {
        levels.activate(node, bottom);
    }
    levels.exact_below = levels.exact_below.min(bottom + 1);
}

//! Cost scaling, after Goldberg, "An efficient implementation of a scaling minimum-cost flow
//! algorithm" (1997), with the partial augment-relabel of his 2008 paper on maximum flows, as Király
//! and Kovács (2012) apply it to costs.
//!
//! A flow is ε-optimal if no arc with room has a reduced cost below -ε. Each phase divides ε by a
//! constant and restores that invariant, which takes O(n²m) at worst and O(log(nC)) phases.
//!
//! - `state` holds the flows and the exact prices.
//! - `selection` fixes the arcs and nodes that a phase is unlikely to need.
//! - `graph` is the residual graph of the rest, with reduced costs rounded to 32-bit multiples of ε.
//! - `discharge`, with `wave` and `update`, runs a phase on it.
//! - `refinement` finds exact prices once the flow is optimal or nearly so.
//! - `schedule` orders these steps, and returns only after checking every arc, fixed or not.

mod discharge;
mod graph;
mod lanes;
mod refinement;
mod schedule;
mod selection;
mod state;
#[cfg(test)]
mod tests;
mod update;
mod wave;

use arcwise_graph_core::machinery::Width::{I32, I64, I128};
use arcwise_graph_core::machinery::{Big, Watch, Width, Word, bits_for};

use self::lanes::{Lanes, magnitude_bits};
use self::schedule::{Halt, Tuning};
use self::state::State;
use crate::Stopped;
use crate::problem::{Optimum, Problem};

/// The optimum of a balanced problem whose arcs all have limits, or `None` if it is infeasible.
/// No potential is larger than the node count times the largest cost.
pub(crate) fn solve<L: Word>(
    problem: &Problem<'_, L>,
    watch: &mut Watch<'_>,
) -> Result<Option<Optimum<L>>, Stopped> {
    solve_tuned(problem, Tuning::default(), watch)
}

fn solve_tuned<L: Word>(
    problem: &Problem<'_, L>,
    tuning: Tuning,
    watch: &mut Watch<'_>,
) -> Result<Option<Optimum<L>>, Stopped> {
    let cost_bits = magnitude_bits(&problem.costs);
    let amount_bits = magnitude_bits(&problem.capacities).max(magnitude_bits(&problem.supplies));
    let values = Width::for_bits(cost_bits.max(amount_bits));
    let excesses = Width::for_bits(amount_bits + bits_for(problem.arc_count() + 1));
    let mut prices = Width::for_bits(cost_bits + state::price_headroom(problem.node_count()));
    loop {
        let (solve_in, wider): (Method<L>, _) = match (values, excesses.max(prices)) {
            (I32, I32 | I64) => (solve_in::<(i32, i64, i64), L>, I128),
            (I32, I128) => (solve_in::<(i32, i64, i128), L>, Width::Big),
            (I64, I64 | I128) => (solve_in::<(i64, i128, i128), L>, Width::Big),
            (I128, I128) => (solve_in::<(i128, i128, i128), L>, Width::Big),
            _ => (solve_in::<(Big, Big, Big), L>, Width::Big),
        };
        match solve_in(problem, tuning, watch) {
            Ok(optimum) => return Ok(optimum),
            Err(Halt::Stopped(stopped)) => return Err(stopped),
            // `Big` has room for the highest label times any ε, so this ends.
            Err(Halt::PricesOutgrewLane) => prices = wider,
        }
    }
}

type Method<L> = fn(&Problem<'_, L>, Tuning, &mut Watch<'_>) -> Result<Option<Optimum<L>>, Halt>;

fn solve_in<T: Lanes, L: Word>(
    problem: &Problem<'_, L>,
    tuning: Tuning,
    watch: &mut Watch<'_>,
) -> Result<Option<Optimum<L>>, Halt> {
    let mut state = State::<T>::new(problem);
    Ok(schedule::optimize(&mut state, tuning, watch)?.then(|| state.into_optimum()))
}

//! Cost scaling, after Goldberg, "An efficient implementation of a scaling minimum-cost flow
//! algorithm" (1997), with the partial augment-relabel of his 2008 paper on maximum flows, as Király
//! and Kovács (2012) apply it to costs.
//!
//! A flow is ε-optimal if no arc with room has a reduced cost below -ε. Each phase divides ε by a
//! constant and restores that invariant, which takes O(n²m) at worst and O(log(nC)) phases.
//!
//! - `state` holds the flows and the exact prices.
//! - `arc_fixing` leaves out the arcs and nodes that a phase is unlikely to need.
//! - `graph` is the residual graph of the rest, with reduced costs rounded to 32-bit multiples of ε.
//! - `discharge`, with `active` and `global_update`, runs a phase on it.
//! - `price_refinement` finds exact prices once the flow is optimal or nearly so.
//! - `schedule` orders these steps, and returns only after checking every arc, fixed or not.

mod active;
mod arc_fixing;
mod discharge;
mod global_update;
mod graph;
mod price_refinement;
mod schedule;
mod state;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::{Watch, Word};

use self::schedule::{Halt, Tuning};
pub(crate) use self::state::upper_quartile_bits;
use self::state::{State, Words, magnitude_bits};
use crate::methods::problem::{Optimum, Problem, recast};

/// The optimum of a balanced problem whose arcs all have limits, or `None` if it is infeasible.
/// No potential is larger than the node count times the largest cost. The problem ends as it began.
pub(crate) fn solve<L: Word>(
    problem: &mut Problem<'_, L>,
    watch: &mut Watch<'_>,
) -> Result<Option<Optimum<L>>, Stopped> {
    solve_tuned(problem, Tuning::default(), watch)
}

fn solve_tuned<L: Word>(
    problem: &mut Problem<'_, L>,
    tuning: Tuning,
    watch: &mut Watch<'_>,
) -> Result<Option<Optimum<L>>, Stopped> {
    let cost_bits = magnitude_bits(&problem.costs);
    let amount_bits = magnitude_bits(&problem.capacities).max(magnitude_bits(&problem.supplies));
    let is_narrow = cost_bits.max(amount_bits) <= i32::MAGNITUDE_BITS;
    let price_bits = cost_bits + state::price_headroom(problem.node_count());
    let mut result = Err(Halt::PricesOutgrewWord);
    if is_narrow && price_bits <= i64::MAGNITUDE_BITS {
        result = solve_in::<(i32, i64, i64), L>(problem, tuning, watch);
    }
    if let Err(Halt::PricesOutgrewWord) = result {
        let solve_in = if is_narrow {
            solve_in::<(i32, i64, i128), L>
        } else {
            solve_in::<(i64, i128, i128), L>
        };
        result = solve_in(problem, tuning, watch);
    }
    result.map_err(|halt| match halt {
        Halt::Stopped(stopped) => stopped,
        Halt::PricesOutgrewWord => unreachable!("a label of 28 bits times an ε of 94 fits i128"),
    })
}

fn solve_in<T: Words, L: Word>(
    problem: &mut Problem<'_, L>,
    tuning: Tuning,
    watch: &mut Watch<'_>,
) -> Result<Option<Optimum<L>>, Halt> {
    let mut state = State::<T>::new(problem, [&problem.tails, &problem.heads]);
    // The state has these lists too, often in narrower words, so the problem's can go meanwhile.
    let mut lists = [&mut problem.costs, &mut problem.capacities];
    for list in lists.iter_mut().filter(|list| matches!(list, Cow::Owned(_))) {
        **list = Cow::Borrowed(&[]);
    }
    let is_feasible = schedule::optimize(&mut state, tuning, watch);
    for (which, list) in lists.into_iter().enumerate().filter(|(_, list)| list.is_empty()) {
        *list = state.arcs.iter().map(|arc| recast([arc.cost, arc.capacity][which])).collect();
    }
    Ok(is_feasible?.then(|| state.into_optimum()))
}

//! The default's choice between the simplex method and cost scaling.
//!
//! Cost scaling takes a fairly steady time for each arc and each bit of cost. The simplex method is
//! several times faster while its pivots stay local, and far slower once each moves much of a large
//! tree. So it goes first wherever it has a good chance, with an allowance of work that is a
//! fraction of what cost scaling would need.

use arcwise_graph_core::machinery::Word;

use crate::problem::Problem;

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

/// How many nodes the pivots may visit before cost scaling takes over. `None` if it should do so
/// from the start.
pub(crate) fn simplex_allowance<L: Word>(problem: &Problem<'_, L>, is_warm: bool) -> Option<usize> {
    let (nodes, arcs) = (problem.node_count(), problem.arc_count());
    if nodes <= TINY || arcs == 0 {
        return Some(usize::MAX);
    }
    // The thresholds are for costs of up to five digits or so; longer ones take more phases.
    let phases = (problem.dearest().bits() as usize / 16).max(1);
    let for_each_arc = if arcs / ROAD_LIKE < nodes {
        600
    } else if is_warm
        || nodes / phases <= SMALL
        || arcs / DENSE >= nodes
        || is_lightly_loaded(problem)
    {
        100
    } else {
        return None;
    };
    Some(arcs.saturating_mul(for_each_arc * phases))
}

fn is_lightly_loaded<L: Word>(problem: &Problem<'_, L>) -> bool {
    let stride = (problem.arc_count() / 256) | 1;
    let mut sample: Vec<L> = problem.capacities.iter().copied().step_by(stride).collect();
    sample.sort_unstable();
    !problem.may_circulate()
        && problem.total_supply() / L::from_i128(LIGHT_LOAD) <= sample[sample.len() / 2]
}

//! Flow decomposition, as in Ahuja, Magnanti and Orlin, "Network Flows" (1993), section 3.5, but
//! with the cycles taken first.
//!
//! Once the cycles are gone, a walk along the flow from a node that sends more than it receives
//! must end at one that receives more. Each path empties an arc or balances one of its ends, so
//! there are at most n + m paths and cycles, and the cost is that of writing them down.

use arcwise_graph_core::machinery::{Big, Ends, FixedPoint, Values, Watch, Width, Word, bits_for};
use arcwise_graph_core::{Cause, InputError, Limits, Never, Place, SolveError};

use super::amount::{exact_lane, grid_with_remainders};
use super::cycle_cancelling::{Support, bottleneck, cancel, drain};

type RunError = SolveError<Never, Never>;

/// Cycles and then paths, with their arcs in one list.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Strands {
    pub(crate) cycle_count: usize,
    /// The first and the last node of each.
    pub(crate) ends: Vec<(u32, u32)>,
    /// Where the arcs of each start.
    pub(crate) starts: Vec<usize>,
    pub(crate) arcs: Vec<u32>,
}

impl Strands {
    fn push(&mut self, first: usize, last: usize, arcs: &[u32]) -> Result<(), RunError> {
        if self.arcs.try_reserve(arcs.len()).is_err() {
            let detail = "the paths and cycles need more memory than there is";
            return Err(InputError::new(Place::Problem, Cause::TooLarge, detail).into());
        }
        self.ends.push((first as u32, last as u32));
        self.starts.push(self.arcs.len());
        self.arcs.extend_from_slice(arcs);
        Ok(())
    }
}

/// The strands of a flow, and the amount on each.
pub(crate) fn decompose(
    ends: &Ends,
    flows: &Values,
    limits: &Limits,
) -> Result<(Strands, Values), RunError> {
    let watch = &mut Watch::start(limits, "decomposing the flow")?;
    let grid = grid_with_remainders(flows);
    match grid.width(bits_for(flows.len())) {
        Width::Big => decompose_in::<Big>(ends, flows, grid, watch),
        _ => decompose_in::<i128>(ends, flows, grid, watch),
    }
}

fn decompose_in<L: Word>(
    ends: &Ends,
    flows: &Values,
    grid: FixedPoint,
    watch: &mut Watch,
) -> Result<(Strands, Values), RunError> {
    let mut flows: Vec<L> = (0..flows.len()).map(|arc| exact_lane(grid, flows, arc)).collect();
    let (mut strands, mut amounts) = (Strands::default(), Vec::new());
    cancel(ends, &mut flows, watch, |node, arcs, amount| {
        amounts.push(amount);
        strands.push(node, node, arcs)
    })?;
    strands.cycle_count = amounts.len();

    let mut sends = vec![L::ZERO; ends.node_count];
    for (arc, &flow) in flows.iter().enumerate() {
        sends[ends.tails[arc] as usize] += flow;
        sends[ends.heads[arc] as usize] -= flow;
    }
    let (mut support, mut path) = (Support::new(ends, &flows), Vec::new());
    for first in 0..ends.node_count {
        while sends[first] > L::ZERO {
            let mut last = first;
            path.clear();
            while sends[last] >= L::ZERO {
                let (arc, next) =
                    support.next(last, &flows, |_| true).expect("what arrives goes on");
                path.push(arc as u32);
                last = next;
            }
            watch.tick(path.len())?;
            let amount = bottleneck(&path, &flows).min(sends[first]).min(-sends[last]);
            drain(&path, &mut flows, amount);
            sends[first] -= amount;
            sends[last] += amount;
            amounts.push(amount);
            strands.push(first, last, &path)?;
        }
    }
    Ok((strands, grid.values(amounts).map_err(|past| past.about("the flow on a path"))?))
}

/// The flow without the cycles that it has beyond its `floors`.
pub(crate) fn cancel_cycles(
    ends: &Ends,
    flows: &Values,
    floors: &Values,
    limits: &Limits,
) -> Result<Values, RunError> {
    let watch = &mut Watch::start(limits, "cancelling cycles")?;
    let grid = grid_with_remainders(flows).join(FixedPoint::of(floors));
    match grid.width(0) {
        Width::Big => cancel_in::<Big>(ends, flows, floors, grid, watch),
        _ => cancel_in::<i128>(ends, flows, floors, grid, watch),
    }
}

fn cancel_in<L: Word>(
    ends: &Ends,
    flows: &Values,
    floors: &Values,
    grid: FixedPoint,
    watch: &mut Watch,
) -> Result<Values, RunError> {
    // The part of an arc's flow that has to stay, and the part that may go.
    let split = |arc: usize| {
        let flow: L = exact_lane(grid, flows, arc);
        let kept = grid.word::<L>(floors.get(arc)).clamp(flow.min(L::ZERO), flow.max(L::ZERO));
        (kept, flow - kept)
    };
    let mut spare: Vec<L> = (0..flows.len()).map(|arc| split(arc).1).collect();
    cancel::<L, RunError>(ends, &mut spare, watch, |_, _, _| Ok(()))?;
    spare.iter_mut().enumerate().for_each(|(arc, spare)| *spare += split(arc).0);
    Ok(grid.values(spare).map_err(|past| past.about("the flow on an arc"))?)
}

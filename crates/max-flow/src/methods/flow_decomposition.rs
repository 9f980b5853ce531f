//! Flow decomposition, as in Ahuja, Magnanti and Orlin, "Network Flows" (1993), section 3.5, but
//! with the cycles taken first.
//!
//! Once the cycles are gone, a walk along the flow from a node that sends more than it receives
//! must end at one that receives more. Each path empties an arc or balances one of its ends, so
//! there are at most n + m paths and cycles, and the cost is that of writing them down.

use arcwise_graph_core::machinery::{
    Ends, Exact, FixedPoint, Overflow, Values, Watch, Word, bits_for,
};
use arcwise_graph_core::{Cause, InputError, Limits, Never, Place, SolveError, Stopped};

use super::cycle_cancelling::{Quantity, Support, bottleneck, cancel, drain};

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

/// The format in which `lists` and sums of `terms` of their entries fit `i64`, if there is one.
fn word_format(lists: &[&Values], terms: usize) -> Option<FixedPoint> {
    let format = lists.iter().map(|list| FixedPoint::of(list)).reduce(FixedPoint::join)?;
    let has_remainders = lists.iter().any(|list| !list.remainder_slices().0.is_empty());
    (!has_remainders && format.bits() + bits_for(terms) <= i64::MAGNITUDE_BITS).then_some(format)
}

fn exact(values: &Values) -> Vec<Exact> {
    (0..values.len()).map(|at| Exact::at(values, at)).collect()
}

/// The strands of a flow, and the amount on each.
pub(crate) fn decompose(
    ends: &Ends,
    flows: &Values,
    limits: &Limits,
) -> Result<(Strands, Values), RunError> {
    let watch = &mut Watch::start(limits, "decomposing the flow")?;
    let mut strands = Strands::default();
    let amounts = match word_format(&[flows], flows.len()) {
        Some(format) => {
            format.values(take_apart::<i64>(ends, format.words(flows).into(), &mut strands, watch)?)
        }
        None => Exact::values(flows.kind(), &take_apart(ends, exact(flows), &mut strands, watch)?),
    };
    Ok((strands, amounts.map_err(|past| past.about("the flow on a path"))?))
}

fn take_apart<Q: Quantity>(
    ends: &Ends,
    mut flows: Vec<Q>,
    strands: &mut Strands,
    watch: &mut Watch,
) -> Result<Vec<Q>, RunError> {
    let mut amounts = Vec::new();
    cancel(ends, &mut flows, watch, |node, arcs, amount| {
        amounts.push(amount.clone());
        strands.push(node, node, arcs)
    })?;
    strands.cycle_count = amounts.len();

    let mut sends = vec![Q::default(); ends.node_count];
    for (arc, flow) in flows.iter().enumerate() {
        sends[ends.tails[arc] as usize].increase(flow);
        sends[ends.heads[arc] as usize].decrease(flow);
    }
    let (mut support, mut path) = (Support::new(ends, &flows), Vec::new());
    for first in 0..ends.node_count {
        while sends[first].sign().is_gt() {
            let mut last = first;
            path.clear();
            while sends[last].sign().is_ge() {
                let (arc, next) =
                    support.next(last, &flows, |_| true).expect("what arrives goes on");
                path.push(arc as u32);
                last = next;
            }
            watch.tick(path.len())?;
            let amount =
                bottleneck(&path, &flows).min(sends[first].clone()).min(-sends[last].clone());
            drain(&path, &mut flows, &amount);
            sends[first].decrease(&amount);
            sends[last].increase(&amount);
            amounts.push(amount);
            strands.push(first, last, &path)?;
        }
    }
    Ok(amounts)
}

/// The flow without the cycles that it has beyond its `floors`.
pub(crate) fn cancel_cycles(
    ends: &Ends,
    flows: &Values,
    floors: &Values,
    limits: &Limits,
) -> Result<Values, RunError> {
    let watch = &mut Watch::start(limits, "cancelling cycles")?;
    let cancelled: Result<Values, Overflow> = match word_format(&[flows, floors], 0) {
        Some(format) => {
            let [flows, floors] = [flows, floors].map(|list| format.words::<i64>(list).into());
            format.values(cancel_above::<i64>(ends, flows, floors, watch)?)
        }
        None => {
            Exact::values(flows.kind(), &cancel_above(ends, exact(flows), exact(floors), watch)?)
        }
    };
    Ok(cancelled.map_err(|past| past.about("the flow on an arc"))?)
}

fn cancel_above<Q: Quantity>(
    ends: &Ends,
    mut flows: Vec<Q>,
    mut floors: Vec<Q>,
    watch: &mut Watch,
) -> Result<Vec<Q>, Stopped> {
    // Only the part of a floor between 0 and the flow has to stay.
    for (flow, floor) in flows.iter_mut().zip(&mut floors) {
        let (least, most) = (flow.clone().min(Q::default()), flow.clone().max(Q::default()));
        *floor = std::mem::take(floor).clamp(least, most);
        flow.decrease(floor);
    }
    cancel::<Q, Stopped>(ends, &mut flows, watch, |_, _, _| Ok(()))?;
    flows.iter_mut().zip(&floors).for_each(|(flow, floor)| flow.increase(floor));
    Ok(flows)
}

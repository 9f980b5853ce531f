//! The proof that a lane is wide enough for a network.

use arcwise_graph_core::machinery::{FixedPoint, Storage, Values, Width, bits_for};

use crate::model::Input;

/// More than the nodes that any model adds to a network.
const SPARE_NODES: usize = 4;

/// How a network's numbers map to lane units, and the lane that is safe for them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    pub(crate) costs: FixedPoint,
    pub(crate) amounts: FixedPoint,
    pub(crate) width: Width,
}

impl Scale {
    pub(crate) fn of(input: &Input<'_>) -> Self {
        Self::with_room(input, None, 0)
    }

    /// A scale whose amounts also cover the grid `finer`, with `headroom` bits to spare.
    pub(crate) fn with_room(input: &Input<'_>, finer: Option<FixedPoint>, headroom: u32) -> Self {
        let parts = input.parts;
        let lists = [&parts.supplies, &parts.lowers, parts.capacities.values()];
        let costs = FixedPoint::of(&parts.costs);

        // An artificial arc costs more than any path, and a reduced cost is at most their sum.
        let path = 2 * (input.ends.node_count + SPARE_NODES);
        let cost_bits = match parts.costs.storage() {
            Storage::I32(all) => {
                let largest = all.iter().fold(1, |largest, cost| cost.unsigned_abs().max(largest));
                bits(u128::from(largest) * path as u128)
            }
            _ => costs.bits().max(1) + bits_for(path),
        };

        // A tree arc carries a sum of supplies and bounds. Shifting a lower bound to 0 puts it in
        // two supplies and a capacity, and a model may repeat a supply in a node and an arc.
        let (amounts, flow_bits) = match lists.map(small_total) {
            [Some(supplies), Some(lowers), Some(capacities)] => {
                let total = 4 * (supplies + lowers) + capacities + 1;
                (FixedPoint::empty(parts.supplies.kind()), bits(total))
            }
            _ => {
                let first = finer.unwrap_or(FixedPoint::empty(parts.supplies.kind()));
                let grid = lists.into_iter().map(FixedPoint::of).fold(first, FixedPoint::join);
                let terms = input.ends.node_count + 2 * input.ends.tails.len();
                (grid, grid.bits() + bits_for(terms) + 2)
            }
        };
        // Two more bits keep every flow far from the capacity that stands for no limit.
        Self { costs, amounts, width: Width::for_bits(cost_bits.max(flow_bits + headroom + 2)) }
    }
}

fn bits(value: u128) -> u32 {
    u128::BITS - value.leading_zeros()
}

/// The sum of the magnitudes, if they are integers of up to 64 bits.
fn small_total(values: &Values) -> Option<u128> {
    match values.storage() {
        Storage::I32(all) => {
            Some(all.iter().map(|x| u64::from(x.unsigned_abs())).sum::<u64>().into())
        }
        Storage::I64(all) => Some(all.iter().map(|x| u128::from(x.unsigned_abs())).sum()),
        Storage::I128(_) | Storage::F64(_) => None,
    }
}

/// Calls a function with the lane that a [`Scale`] names as its type argument.
macro_rules! in_lanes {
    ($scale:expr, $($function:ident)::+($($argument:expr),* $(,)?)) => {{
        use arcwise_graph_core::machinery::{Big, Width};
        match $scale.width {
            Width::I32 => $($function)::+::<i32>($($argument),*),
            Width::I64 => $($function)::+::<i64>($($argument),*),
            Width::I128 => $($function)::+::<i128>($($argument),*),
            Width::Big => $($function)::+::<Big>($($argument),*),
        }
    }};
}
pub(crate) use in_lanes;

//! What goes into a solve and what comes out, free of the caller's number and id types.

use arcwise_graph_core::machinery::{
    Ends, FixedPoint, FlowNetworkParts, Kind, Overflow, Storage, Values, Watch, bits_for,
};
use arcwise_graph_core::max_flow::Side;
use arcwise_graph_core::min_cost_flow::Imbalance;
use arcwise_graph_core::{MAX_ARCS, Stopped};

use crate::options::Algorithm;

#[derive(Clone, Copy)]
pub(super) struct Problem<'a> {
    pub(super) ends: &'a Ends,
    pub(super) parts: &'a FlowNetworkParts,
    /// Flows to start from. They need not be feasible, or as many as the arcs.
    pub(super) start: Option<&'a Values>,
}

impl Problem<'_> {
    pub(super) fn kind(&self) -> Kind {
        self.parts.supplies.kind()
    }

    pub(super) fn any_unlimited(&self) -> bool {
        let back = self.parts.back_capacities.as_ref();
        self.parts.capacities.any_unlimited() || back.is_some_and(|back| back.any_unlimited())
    }

    /// A format that holds every bound and supply, without their remainders.
    pub(super) fn format(&self) -> FixedPoint {
        let FlowNetworkParts { capacities, back_capacities, lowers, supplies, .. } = self.parts;
        let lists = [capacities.values(), lowers, supplies].into_iter();
        let lists = lists.chain(back_capacities.as_ref().map(|back| back.values()));
        lists.map(format_of).fold(FixedPoint::empty(self.kind()), FixedPoint::join)
    }

    /// Whether any capacity has remainders, as those of a residual network may.
    pub(super) fn has_remainders(&self) -> bool {
        !self.parts.capacities.values().remainder_slices().0.is_empty()
    }

    /// The bits that a sum over all bounds and supplies adds, with a margin for the excesses.
    pub(super) fn sum_bits(&self) -> u32 {
        bits_for(self.ends.tails.len() + self.parts.lowers.len() + self.parts.supplies.len()) + 2
    }
}

/// The smallest format of a list, unless a sample shows that it is too wide for a float. Then it
/// will be rounded and only its top matters, which is much quicker to find.
fn format_of(values: &Values) -> FixedPoint {
    const LANES: usize = 8;
    let Storage::F64(all) = values.storage() else { return FixedPoint::of(values) };
    if FixedPoint::of_floats(all.iter().copied().step_by(all.len() / 64 + 1)).bits()
        <= f64::MANTISSA_DIGITS
    {
        return FixedPoint::of(values);
    }
    let mut largest = [0.0; LANES];
    let (chunks, rest) = all.as_chunks::<LANES>();
    for chunk in chunks {
        for (most, value) in largest.iter_mut().zip(chunk) {
            *most = if value.abs() > *most { value.abs() } else { *most };
        }
    }
    FixedPoint::of_floats(largest.iter().chain(rest).copied().chain([f64::from_bits(1)]))
}

/// How much of the answer is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Goal {
    /// A maximum flow and both cuts.
    FlowAndCuts,
    /// A maximum flow alone.
    Flow,
    /// The cut with the largest source side.
    Cut,
    /// Any feasible flow.
    Feasible,
}

/// One solve: the method asked for, the one at work, and the limits.
pub(super) struct Run<'a> {
    pub(super) algorithm: Algorithm,
    pub(super) used: Option<Algorithm>,
    pub(super) watch: Watch<'a>,
}

/// Lists that the goal does not ask for may be empty.
pub(super) struct Solved {
    pub(super) flows: Values,
    pub(super) smallest: Vec<Side>,
    pub(super) largest: Vec<Side>,
}

pub(super) enum Failure {
    /// The set lies on the source side for a surplus, and on the sink side for a shortage.
    Stranded(Imbalance, Vec<Side>),
    Unbounded {
        source: usize,
        arcs: Vec<usize>,
        flows: Values,
    },
    Stopped(Stopped),
    Overflow(Overflow),
    /// What the network would need.
    TooLarge(&'static str),
}

impl From<Stopped> for Failure {
    fn from(stopped: Stopped) -> Self {
        Self::Stopped(stopped)
    }
}

impl From<Overflow> for Failure {
    fn from(overflow: Overflow) -> Self {
        Self::Overflow(overflow)
    }
}

/// Asks for the least memory that a solve needs, all at once, so that a hopeless one is refused
/// instead of ending the process.
pub(super) fn require_room(ends: &Ends, word_bytes: usize) -> Result<(), Failure> {
    const SURELY_THERE: usize = 1 << 28;
    if ends.tails.len() > MAX_ARCS {
        return Err(Failure::TooLarge("over 2^30 arcs, with those that the solver adds"));
    }
    let for_nodes = ends.node_count.saturating_mul(24 + word_bytes);
    let bytes = ends.tails.len().saturating_mul(8 + 2 * word_bytes).saturating_add(for_nodes);
    if bytes > SURELY_THERE
        && std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes).is_err()
    {
        return Err(Failure::TooLarge("more memory than there is"));
    }
    Ok(())
}

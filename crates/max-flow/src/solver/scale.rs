//! How large a network's numbers can grow, which decides the lanes that it is solved in.

use arcwise_graph_core::machinery::{Erase, FixedPoint, Kind, Scalar, Word, bits_for};

use super::engine::Problem;
use crate::methods::amount::{Amount, grid_with_remainders};

pub(super) struct Scale {
    pub(super) grid: FixedPoint,
    /// Whether any arc has no limit. Such an arc gets the capacity `2^(arc_bits - 1)`, which is
    /// more than any finite cut, so that no minimum cut or witness can contain it.
    pub(super) any_unlimited: bool,
    /// The bits of the largest capacity.
    pub(super) arc_bits: u32,
    /// The bits that a sum over all arcs and nodes adds.
    sum_bits: u32,
    /// By how much each float supply may be missed, for the nodes that have one.
    pub(super) leeway: Vec<(usize, Scalar)>,
}

impl Scale {
    pub(super) fn of(problem: &Problem) -> Self {
        let parts = problem.parts;
        let leeway = leeway(problem);
        let lists = [parts.capacities.values(), &parts.lowers, &parts.supplies];
        let scalars = parts.node_capacities.values().chain(leeway.iter().map(|(_, room)| room));
        let grid = (lists.into_iter().map(FixedPoint::of))
            .chain(scalars.map(|&value| FixedPoint::of_scalar(value)))
            .chain(problem.start.map(grid_with_remainders))
            .fold(FixedPoint::empty(parts.supplies.kind()), FixedPoint::join);
        let terms = lists.iter().map(|list| list.len()).sum::<usize>();
        let sum_bits = bits_for(terms + parts.node_capacities.len()) + 2;
        let any_unlimited = parts.capacities.any_unlimited();
        let arc_bits = grid.bits() + if any_unlimited { sum_bits + 1 } else { 0 };
        Self { grid, any_unlimited, arc_bits, sum_bits, leeway }
    }

    /// Whether `C` is wide enough when a pair of slots holds up to `shared` capacities.
    pub(super) fn fits<C: Amount>(&self, shared: usize) -> bool {
        self.arc_bits + bits_for(shared - 1) <= C::MAGNITUDE_BITS
            && self.arc_bits + self.sum_bits <= C::Sum::MAGNITUDE_BITS
    }
}

fn leeway(problem: &Problem) -> Vec<(usize, Scalar)> {
    // Rounded down to a few bits, so that it stays within the rule and barely widens the grid.
    const KEPT_BITS: u64 = !0 << 44;
    let supplies = &problem.parts.supplies;
    if supplies.kind() == Kind::Int {
        return Vec::new();
    }
    let sizes = (0..supplies.len()).map(|node| (node, f64::from_scalar(supplies.get(node)).abs()));
    let sizes = sizes.filter(|&(_, size)| size != 0.0);
    let share = (problem.rounding)(sizes.clone().count());
    let room = |size: f64| f64::from_bits((size * share).to_bits().saturating_sub(1) & KEPT_BITS);
    sizes.map(|(node, size)| (node, Scalar::Float(room(size)))).collect()
}

//! The flows and prices that last from phase to phase.

use arcwise_graph_core::machinery::memory::{large_filled, large_vec};
use arcwise_graph_core::machinery::{Word, bits_for, sample_position};

use crate::methods::problem::{Optimum, Problem, recast};

/// Three words, from narrow to wide.
pub(super) trait Words {
    /// Holds one cost, capacity or supply.
    type Value: Word;
    /// Holds the sum of a supply and all capacities.
    type Excess: Word;
    /// Holds a cost with the [`price_headroom`].
    type Price: Word;
}

impl<V: Word, E: Word, P: Word> Words for (V, E, P) {
    type Value = V;
    type Excess = E;
    type Price = P;
}

/// The bits of the largest magnitude.
pub(super) fn magnitude_bits<L: Word>(values: &[L]) -> u32 {
    values.iter().fold(L::ZERO, |most, &value| most.max(value).max(-value)).bits()
}

/// The bits that prices and their differences need beyond those of a cost.
///
/// Costs are scaled up by the node count, and between steps prices span no more than the node count
/// times a scaled cost. The rest is room for one step, and each step checks that it stays within it.
pub(super) fn price_headroom(node_count: usize) -> u32 {
    2 * bits_for(node_count) + 6
}

/// An arc's reduced cost is `(cost << scale) - price[tail] + price[head]`.
pub(super) struct State<'a, T: Words> {
    pub(super) tails: &'a [u32],
    pub(super) heads: &'a [u32],
    pub(super) arcs: Vec<Arc<T::Value>>,
    /// Supply less what the flow takes away. All are 0 once the flow is feasible.
    pub(super) excesses: Vec<T::Excess>,
    pub(super) prices: Vec<T::Price>,
    /// No cycle has `2^scale` arcs, so a 1-optimal flow is optimal.
    pub(super) scale: u32,
    /// Every scaled cost is smaller than `2^cost_bits`.
    pub(super) cost_bits: u32,
    /// The same, but leaving out costs that are far above most others, such as penalties.
    pub(super) usual_cost_bits: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Arc<V> {
    pub(super) cost: V,
    pub(super) capacity: V,
    pub(super) flow: V,
}

pub(super) struct Snapshot<T: Words> {
    flows: Vec<T::Value>,
    prices: Vec<T::Price>,
}

impl<'a, T: Words> State<'a, T> {
    pub(super) fn new<L: Word>(problem: &Problem<'_, L>, [tails, heads]: [&'a [u32]; 2]) -> Self {
        let mut arcs = large_vec(problem.arc_count());
        arcs.extend((0..problem.arc_count()).map(|arc| {
            let (cost, capacity) = (problem.costs[arc], problem.capacities[arc]);
            // A loop is settled here, and its reduced cost never changes.
            let is_full = cost < L::ZERO && problem.tails[arc] == problem.heads[arc];
            let flow = if is_full { capacity } else { L::ZERO };
            Arc { cost: recast(cost), capacity: recast(capacity), flow: recast(flow) }
        }));
        let scale = bits_for(problem.node_count());
        let cost_bits = magnitude_bits(&problem.costs);
        Self {
            tails,
            heads,
            arcs,
            excesses: problem.supplies.iter().map(|&supply| recast(supply)).collect(),
            prices: large_filled(T::Price::ZERO, problem.node_count()),
            scale,
            cost_bits: cost_bits + scale,
            usual_cost_bits: cost_bits.min(upper_quartile_bits(&problem.costs) + 2) + scale,
        }
    }

    #[inline]
    pub(super) fn ends(&self, arc: usize) -> (usize, usize) {
        (self.tails[arc] as usize, self.heads[arc] as usize)
    }

    #[inline]
    pub(super) fn scaled_cost(&self, arc: usize) -> T::Price {
        // The remainder tells the compiler that the shift stays within one word.
        recast::<_, T::Price>(self.arcs[arc].cost) << (self.scale % 32)
    }

    #[inline]
    pub(super) fn reduced_cost(&self, arc: usize) -> T::Price {
        let (tail, head) = self.ends(arc);
        self.scaled_cost(arc) - self.prices[tail] + self.prices[head]
    }

    /// A copy of a feasible flow and its prices.
    pub(super) fn snapshot(&self) -> Snapshot<T> {
        let mut flows = large_vec(self.arcs.len());
        flows.extend(self.arcs.iter().map(|arc| arc.flow));
        Snapshot { flows, prices: self.prices.clone() }
    }

    pub(super) fn restore(&mut self, snapshot: &Snapshot<T>) {
        self.arcs.iter_mut().zip(&snapshot.flows).for_each(|(arc, &flow)| arc.flow = flow);
        self.prices.copy_from_slice(&snapshot.prices);
        self.excesses.fill(T::Excess::ZERO);
    }

    /// Moves the least price to 0, and the others to within the node count times `widest_gap`.
    ///
    /// A gap between neighbouring prices that is wider than every cost decides the sign of each
    /// reduced cost across it, and narrowing it to the largest cost reverses none of those signs.
    pub(super) fn compact_prices(&mut self, widest_gap: T::Price) {
        let least = self.prices.iter().copied().min().unwrap_or_default();
        self.prices.iter_mut().for_each(|price| *price -= least);
        let bound = widest_gap * T::Price::from_i128(self.prices.len() as i128);
        if self.prices.iter().all(|&price| price <= bound) {
            return;
        }
        let mut rising: Vec<&mut T::Price> = self.prices.iter_mut().collect();
        rising.sort_unstable();
        let (mut old, mut new) = (T::Price::ZERO, T::Price::ZERO);
        for price in rising {
            new += (*price - old).min(widest_gap);
            old = std::mem::replace(price, new);
        }
    }

    /// The answer, once the prices are exact and multiples of the scale.
    pub(super) fn into_optimum<L: Word>(mut self) -> Optimum<L> {
        let largest = self.arcs.iter().map(|arc| arc.cost.max(-arc.cost)).max().unwrap_or_default();
        self.compact_prices(recast::<_, T::Price>(largest) << self.scale);
        Optimum {
            flows: self.arcs.iter().map(|arc| recast(arc.flow)).collect(),
            potentials: self.prices.iter().map(|&price| recast(price >> self.scale)).collect(),
        }
    }
}

/// The bits that suffice for three in four of a sample of the costs that are not 0.
pub(crate) fn upper_quartile_bits<L: Word>(costs: &[L]) -> u32 {
    let sample = (0..costs.len().min(512)).map(|at| costs[sample_position(at, costs.len())]);
    let mut bits: Vec<u32> = sample.map(Word::bits).filter(|&bits| bits > 0).collect();
    bits.sort_unstable();
    bits.get(bits.len() * 3 / 4).copied().unwrap_or(0)
}

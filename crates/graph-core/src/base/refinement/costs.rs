//! Rounds that make the potentials of a feasible flow exact.
//!
//! An arc's violation is what a unit of flow could gain on it, by its reduced cost. Some optimal
//! potentials are within the sum of all violations of the present ones. An arc whose reduced cost
//! is further than that from 0 keeps its flow in every optimum, and is left out.
//!
//! Invariant: the flow is exactly feasible, and a round leaves no violation of a whole unit.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Round;
use crate::Stopped;
use crate::base::{Csr, Exact, Kind, Scalar, Watch, bits_for};

/// An arc is left out if its reduced cost is 2^this times the sum of the violations. That covers
/// this round, its rounding, and all the smaller rounds after it.
const RADIUS_BITS: i32 = 3;

/// Which ways an arc's flow can change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Room {
    /// It is below its capacity.
    pub can_rise: bool,
    /// It is above its lower bound.
    pub can_fall: bool,
}

/// An arc whose flow may still change.
#[derive(Clone, Copy, Debug)]
pub struct OpenArc {
    /// The kernel's own name for it.
    pub id: u32,
    /// Where it starts.
    pub tail: u32,
    /// Where it ends.
    pub head: u32,
    /// Whether its reduced cost is known to be 0, which saves working that out.
    pub is_tight: bool,
}

/// A solver that holds a feasible flow, and can make it optimal for costs in words.
pub trait CostKernel {
    /// Why a round ends without an optimum.
    type Error: From<Stopped>;

    /// Every arc that passes the `filter`. More do no harm. This is asked only before any round.
    fn open_arcs(&self, filter: &Filter) -> Vec<OpenArc>;

    /// What a unit of flow truly costs on an arc.
    fn cost(&self, arc: &OpenArc) -> Scalar;

    /// Which ways an arc's flow can change now.
    fn room(&self, arc: &OpenArc) -> Room;

    /// Makes the flow on `arcs` optimal for `costs`, leaves all other flow as it is, and gives any
    /// potentials that prove it. Costs are rounded up, so a negative cycle is a true one. A sum of
    /// sixteen costs for each node fits `i64`.
    fn reoptimize(
        &mut self,
        arcs: &[OpenArc],
        costs: &[i64],
        watch: &mut Watch<'_>,
    ) -> Result<Vec<i64>, Self::Error>;
}

/// A floating-point filter after Shewchuk (1997), which judges most reduced costs by the nearest
/// floats to the potentials.
#[derive(Debug)]
pub struct Filter {
    nearest: Vec<f64>,
    radius: f64,
}

impl Filter {
    /// Whether an arc is violated, or may become so in a round. `sign` is that of the reduced
    /// costs which keep its flow as it is: 1 if it is empty, -1 if it is full, and else 0.
    #[inline]
    pub fn passes(&self, cost: f64, [tail, head]: [u32; 2], sign: f64) -> bool {
        let (tail, head) = (self.nearest[tail as usize], self.nearest[head as usize]);
        // Twice the error of three conversions and two sums. After an overflow, every arc passes.
        let error = (cost.abs() + tail.abs() + head.abs() + self.radius) * (4.0 * f64::EPSILON);
        let is_held = sign * (cost - tail + head) > self.radius + error;
        !is_held
    }
}

/// Makes the kernel's flow exactly optimal, and changes `potentials` so that they prove it. `kind`
/// is that of the costs, and `first` the scale in which the flow is optimal. The nearer the
/// potentials are to optimal, the less there is to do: those of the kernel's last basis, summed
/// exactly along its tree, usually need no round at all.
pub fn refine_costs<K: CostKernel>(
    kernel: &mut K,
    potentials: &mut [Exact],
    (kind, first): (Kind, Round),
    watch: &mut Watch<'_>,
) -> Result<(), K::Error> {
    let node_bits = bits_for(potentials.len());
    let within = |kernel: &K, potentials: &[Exact], top| {
        let nearest = potentials.iter().map(Exact::nearest).collect();
        let arcs = kernel.open_arcs(&Filter { nearest, radius: Exact::new(1, top).nearest() });
        let reduced = |arc: &OpenArc| {
            let (tail, head) = (&potentials[arc.tail as usize], &potentials[arc.head as usize]);
            if arc.is_tight { Exact::ZERO } else { head.clone() - tail + &kernel.cost(arc).into() }
        };
        let reduced: Vec<Exact> = arcs.iter().map(reduced).collect();
        (arcs, reduced)
    };
    // Violations seldom add up to more than a unit for each node, so one pass mostly does.
    let mut covered = first.exponent() + node_bits as i32 + RADIUS_BITS;
    let (mut arcs, mut reduced) = within(kernel, potentials, covered);
    loop {
        watch.tick(arcs.len())?;
        let violations = arcs.iter().zip(&reduced).filter_map(|(arc, reduced)| {
            let (top, room) = (reduced.top()?, kernel.room(arc));
            (if reduced.sign().is_lt() { room.can_rise } else { room.can_fall }).then_some(top)
        });
        let Some(top) = top_of_sum(violations.collect()).map(|top| top + RADIUS_BITS) else {
            return Ok(());
        };
        if top > covered {
            (arcs, reduced) = within(kernel, potentials, top);
        }
        covered = i32::MAX;

        watch.begin_round();
        let round = Round::new(kind, top, node_bits + 4);
        let mut is_open = reduced.iter().map(|reduced| reduced.top() <= Some(top));
        arcs.retain(|_| is_open.next() == Some(true));
        reduced.retain(|reduced| reduced.top() <= Some(top));
        let costs: Vec<i64> = reduced.iter().map(|reduced| round.ceil(reduced)).collect();
        let mut changes = kernel.reoptimize(&arcs, &costs, watch)?;
        if changes
            .iter()
            .any(|change| change.unsigned_abs() > (round.limit() >> RADIUS_BITS) as u64)
        {
            let rooms: Vec<Room> = arcs.iter().map(|arc| kernel.room(arc)).collect();
            changes = least_changes(&arcs, &costs, &rooms, &changes);
        }
        // Reduced costs are kept up, since they have far fewer digits than the potentials.
        for (arc, reduced) in arcs.iter().zip(&mut reduced) {
            let rise = changes[arc.head as usize] - changes[arc.tail as usize];
            if rise != 0 {
                *reduced += &round.exact(rise);
            }
        }
        for (potential, change) in potentials.iter_mut().zip(changes).filter(|x| x.1 != 0) {
            *potential += &round.exact(change);
        }
    }
}

/// A `top` with `2^top` at least the sum of 2 to each of `tops`; `None` if there are none.
fn top_of_sum(tops: Vec<i32>) -> Option<i32> {
    let unit = tops.iter().max()? - 32;
    let sum: u128 = tops.iter().map(|top| 1 << (top - unit).max(0)).sum();
    Some(unit + (u128::BITS - (sum - 1).leading_zeros()) as i32)
}

/// Of all potentials of at least 0 that prove the flow optimal, the least. A kernel's own may be far
/// larger, and would violate arcs that were left out. This is Dijkstra's method on the residual
/// network from all nodes at once, with lengths reduced by `proof`.
fn least_changes(arcs: &[OpenArc], costs: &[i64], rooms: &[Room], proof: &[i64]) -> Vec<i64> {
    let steps = arcs.iter().zip(costs).zip(rooms).flat_map(|((arc, &cost), room)| {
        let forward = room.can_rise.then_some((arc.tail, arc.head, cost));
        forward.into_iter().chain(room.can_fall.then_some((arc.head, arc.tail, -cost)))
    });
    let steps: Vec<(u32, u32, i64)> = steps.collect();
    let starts: Vec<u32> = steps.iter().map(|&(from, ..)| from).collect();
    let leaving = Csr::grouped_by(proof.len(), &starts);
    let mut changes = vec![0_i64; proof.len()];
    // Only differences count, since a kernel's potentials may have wrapped around together.
    let entry = |node: u32, change: i64| {
        (Reverse(proof[node as usize].wrapping_sub(proof[0]) - change), node, change)
    };
    let gaining = steps.iter().filter(|&&(.., cost)| cost < 0);
    let mut heap: BinaryHeap<_> = gaining.map(|&(from, ..)| entry(from, 0)).collect();
    while let Some((_, node, change)) = heap.pop() {
        if change < changes[node as usize] {
            continue;
        }
        for slot in leaving.slots(node as usize) {
            let (_, to, cost) = steps[leaving.arc(slot)];
            if change - cost > changes[to as usize] {
                changes[to as usize] = change - cost;
                heap.push(entry(to, change - cost));
            }
        }
    }
    changes
}

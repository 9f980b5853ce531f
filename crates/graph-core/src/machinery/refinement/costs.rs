//! Rounds that make the potentials of a feasible flow exact.
//!
//! An arc's violation is what a unit of flow could gain on it, by its reduced cost. Some optimal
//! potentials are within the sum of all violations of the present ones. An arc whose reduced cost
//! is further than that from 0 keeps its flow in every optimum, and is left out.
//!
//! Invariant: the flow is exactly feasible, and a round leaves no violation of a whole unit.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

use super::Round;
use crate::Stopped;
use crate::machinery::{Csr, Erase, Exact, Kind, Scalar, Watch, bits_for};

/// Which ways an arc's flow can change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Room {
    /// It is below its capacity.
    pub can_rise: bool,
    /// It is above its lower bound.
    pub can_fall: bool,
}

/// An arc with its true cost.
#[derive(Clone, Copy, Debug)]
pub struct CostArc {
    /// The kernel's own name for it.
    pub id: usize,
    /// Where it starts.
    pub tail: u32,
    /// Where it ends.
    pub head: u32,
    /// What a unit of flow costs.
    pub cost: Scalar,
}

/// A solver that holds a feasible flow, and can make it optimal for costs in words.
pub trait CostKernel {
    /// Why a round ends without an optimum.
    type Error: From<Stopped>;

    /// Every arc that is violated, or whose reduced cost is within `radius` of 0. More do no harm.
    /// [`Potentials::may_move`] tells them.
    fn open_arcs(
        &mut self,
        potentials: &Potentials,
        radius: f64,
        watch: &mut Watch<'_>,
    ) -> Result<Vec<CostArc>, Self::Error>;

    /// Which ways an arc's flow can change now.
    fn room(&self, arc: &CostArc) -> Room;

    /// Makes the flow on `arcs` optimal for `costs`, leaves all other flow as it is, and gives any
    /// potentials that prove it. Costs are rounded up, so a negative cycle is a true one. A sum of
    /// sixteen costs for each node fits `i64`.
    fn reoptimize(
        &mut self,
        arcs: &[CostArc],
        costs: &[i64],
        watch: &mut Watch<'_>,
    ) -> Result<Vec<i64>, Self::Error>;
}

/// Exact potentials, each beside its nearest float, by which most reduced costs are judged.
#[derive(Clone, Debug)]
pub struct Potentials {
    exact: Vec<Exact>,
    nearest: Vec<f64>,
}

impl From<Vec<Exact>> for Potentials {
    fn from(exact: Vec<Exact>) -> Self {
        Self { nearest: exact.iter().map(Exact::nearest).collect(), exact }
    }
}

impl Potentials {
    /// The potential of each node.
    pub fn exact(&self) -> &[Exact] {
        &self.exact
    }

    /// The same, to keep.
    pub fn into_exact(self) -> Vec<Exact> {
        self.exact
    }

    /// The nearest float to each.
    pub fn nearest(&self) -> &[f64] {
        &self.nearest
    }

    /// An arc's reduced cost.
    #[inline]
    pub fn reduced(&self, arc: &CostArc) -> Exact {
        self.exact[arc.head as usize].clone() - &self.exact[arc.tail as usize] + &arc.cost.into()
    }

    /// A floating-point filter. If it fails, the reduced cost is more than `radius` from 0, on the
    /// side to which the flow has no room.
    #[inline]
    pub fn may_move(&self, arc: &CostArc, room: Room, radius: f64) -> bool {
        let cost = f64::from_scalar(arc.cost);
        let (tail, head) = (self.nearest[arc.tail as usize], self.nearest[arc.head as usize]);
        let reduced = cost - tail + head;
        // Twice the error of three conversions and two sums. After an overflow, no test succeeds.
        let margin =
            (cost.abs() + tail.abs() + head.abs() + radius) * (4.0 * f64::EPSILON) + radius;
        let (stays_low, stays_high) = (reduced > margin, reduced < -margin);
        room.can_rise && !stays_low || room.can_fall && !stays_high
    }
}

/// Makes the kernel's flow exactly optimal, and gives potentials that prove it. `kind` is that of
/// the costs. The nearer `potentials` are to optimal, the less there is to do: those of the
/// kernel's last basis, summed exactly along its tree, usually need no round at all.
pub fn refine_costs<K: CostKernel>(
    kernel: &mut K,
    mut potentials: Potentials,
    kind: Kind,
    watch: &mut Watch<'_>,
) -> Result<Potentials, K::Error> {
    let node_count = potentials.exact.len();
    let (mut arcs, mut radius) = (Vec::new(), None);
    let mut is_complete = false;
    loop {
        if !is_complete {
            arcs = kernel.open_arcs(&potentials, radius.unwrap_or(0.0), watch)?;
            is_complete = radius.is_some();
        }
        watch.tick(arcs.len())?;
        let mut reduced: Vec<Exact> = arcs.iter().map(|arc| potentials.reduced(arc)).collect();
        let violations = arcs.iter().zip(&reduced).filter(|(arc, reduced)| match reduced.sign() {
            Ordering::Less => kernel.room(arc).can_rise,
            Ordering::Greater => kernel.room(arc).can_fall,
            Ordering::Equal => false,
        });
        // Eight times the sum covers this round, its rounding, and all the smaller rounds after it.
        let Some(top) = top_of_sum(violations.map(|(_, reduced)| reduced)).map(|top| top + 3)
        else {
            return Ok(potentials);
        };
        if radius.is_none() {
            radius = Some(Exact::new(1, top).nearest());
            continue;
        }
        let is_open = |reduced: &Exact| reduced.top() <= Some(top);
        let mut open = reduced.iter().map(is_open);
        arcs.retain(|_| open.next() == Some(true));
        reduced.retain(is_open);

        watch.begin_round();
        let round = Round::new(kind, top, bits_for(node_count) + 4);
        let costs: Vec<i64> = reduced.iter().map(|reduced| round.ceil(reduced)).collect();
        let proof = kernel.reoptimize(&arcs, &costs, watch)?;
        let rooms: Vec<Room> = arcs.iter().map(|arc| kernel.room(arc)).collect();
        for (node, change) in least_changes(&arcs, &costs, &rooms, &proof).into_iter().enumerate() {
            if change != 0 {
                potentials.exact[node] += &round.exact(change);
                potentials.nearest[node] = potentials.exact[node].nearest();
            }
        }
    }
}

/// A `top` with the sum of the magnitudes below `2^top`, at most two too high; `None` for no terms.
fn top_of_sum<'a>(terms: impl Iterator<Item = &'a Exact>) -> Option<i32> {
    let tops: Vec<i32> = terms.filter_map(Exact::top).collect();
    let unit = tops.iter().max()? - 32;
    let sum: u128 = tops.iter().map(|top| 1 << (top - unit).max(0)).sum();
    Some(unit + (u128::BITS - (sum - 1).leading_zeros()) as i32)
}

/// Of all potentials of at least 0 that prove the flow optimal, the least. A kernel's own may be far
/// larger, and would violate arcs that were left out. This is Dijkstra's method on the residual
/// network from all nodes at once, with lengths reduced by `proof`.
fn least_changes(arcs: &[CostArc], costs: &[i64], rooms: &[Room], proof: &[i64]) -> Vec<i64> {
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

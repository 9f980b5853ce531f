//! The crash basis: a forest of shortest paths from every node to the nearest demand.
//!
//! Most nodes of a large network carry no flow, and the pivots that would only build this forest
//! arc by arc cost far more than one run of Dijkstra's method.
//!
//! Where those paths are long and so narrow that the flow must fill the network, each further path would take many pivots that
//! span the network. Any feasible flow is then a better start, since it is mended piece by piece.

use std::borrow::Cow;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::basis::{Price, is_unlimited};
use arcwise_graph_core::machinery::heap::Heap;
use arcwise_graph_core::machinery::{Csr, Watch};

use super::primal::quantile;
use super::{ArcState, Partition, Simplex};

use crate::methods::problem::{Problem, magnitude, recast, sum};

/// An arc is congested if the forest sends it more than 2 to this power times its capacity.
const CONGESTION_BITS: u32 = 3;
/// The forest is no guide to the flow once a path has this many congested arcs.
const LONG_CONGESTION: u32 = 16;
/// It must also take this many arcs for each node to carry what the congested ones are sent. Three
/// grids that took 0.3 to 0.4 were solved up to 14 times as fast from the forest, and a GOTO network
/// that took 17 was solved more than twice as fast from a feasible flow.
const FILLING: i128 = 2;
/// In a network with several times this many arcs for each node, paths use only this many of the
/// cheapest. Following the others would be most of the search.
const CHEAP_DEGREE: usize = 8;

/// The cheapest paths to the demands.
struct Forest {
    partition: Partition,
    /// If it has such a path, its nodes from the nearest to the farthest; else empty.
    congested: Vec<u32>,
}

impl<L: Price> Simplex<L> {
    /// Sets the first partition, and the order of pricing that suits it. Unless it `must_go_on`, it
    /// returns false where the paths are congested, since cost scaling is then the faster method.
    pub(super) fn crash(
        &mut self,
        problem: &Problem<'_, L>,
        must_go_on: bool,
        watch: &mut Watch<'_>,
    ) -> Result<bool, Stopped> {
        let Forest { mut partition, congested } = forest(problem, watch)?;
        if !congested.is_empty() && problem.imbalance() == L::ZERO {
            if !must_go_on {
                return Ok(false);
            }
            let costless = problem.without_costs();
            let mut bounded = costless.with_limits();
            if let Some(flow) = crate::methods::cost_scaling::solve(&mut bounded, watch)? {
                partition = self.cross_over(&bounded, flow, watch)?;
                self.counts.congested_starts += 1;
                self.sweep.resize(problem.node_count(), 0);
                (0..)
                    .zip(congested.iter().rev())
                    .for_each(|(at, &node)| self.sweep[node as usize] = at);
            }
            watch.enter("network simplex");
        }
        self.partition = partition;
        Ok(true)
    }
}

fn forest<L: Price>(problem: &Problem<'_, L>, watch: &mut Watch<'_>) -> Result<Forest, Stopped> {
    let mut states = vec![ArcState::Empty; problem.arc_count()];
    let supplies = fill_negative_arcs(problem, &mut states);
    let nodes = 0..problem.node_count() as u32;
    let roots: Vec<u32> = nodes.filter(|&node| supplies[node as usize] < L::ZERO).collect();
    if roots.is_empty() {
        return Ok(Forest { partition: Partition { states, roots }, congested: Vec::new() });
    }
    watch.tick(problem.arc_count())?;
    let cheap = cheap_arcs(problem);
    let heads = cheap.as_ref().map_or(Cow::Borrowed(&*problem.heads), |cheap| {
        cheap.iter().map(|&arc| problem.heads[arc as usize]).collect()
    });
    let incoming = Csr::grouped_by(problem.node_count(), &heads);
    // Each node's distance, and the arc on which it leaves.
    let mut labels = vec![(L::MAX, u32::MAX); problem.node_count()];
    let mut heap = Heap::default();
    for &root in &roots {
        labels[root as usize].0 = L::ZERO;
        heap.push(L::ZERO, root);
    }
    let mut settled = Vec::with_capacity(problem.node_count());
    while let Some((distance, node)) = heap.pop() {
        if distance != labels[node as usize].0 {
            continue;
        }
        settled.push(node);
        let slots = incoming.slots(node as usize);
        watch.tick(slots.len() + 1)?;
        for at in slots.map(|slot| incoming.arc(slot)) {
            let arc = cheap.as_ref().map_or(at, |cheap| cheap[at] as usize);
            // Negative costs count as 0 here, since the forest is only a start.
            let (tail, through) = (problem.tails[arc], distance + problem.costs[arc].max(L::ZERO));
            if through < labels[tail as usize].0
                && problem.capacities[arc] > L::ZERO
                && states[arc] == ArcState::Empty
            {
                labels[tail as usize] = (through, arc as u32);
                heap.push(through, tail);
            }
        }
    }
    drop(incoming);
    // What each node sends on, and the most congested arcs on a path that leads to it.
    let mut loads: Vec<(L, u32)> = supplies.iter().map(|&supply| (supply, 0)).collect();
    let mut needed = 0;
    for &node in settled.iter().rev() {
        let (arc, (load, count)) = (labels[node as usize].1 as usize, loads[node as usize]);
        let Some(state) = states.get_mut(arc) else { continue };
        *state = ArcState::Tree;
        let next = &mut loads[problem.heads[arc] as usize];
        let is_congested = load >> CONGESTION_BITS > problem.capacities[arc];
        if is_congested {
            needed += recast::<L, i128>(load / problem.capacities[arc]);
        }
        *next = (next.0 + load, next.1.max(count + u32::from(is_congested)));
    }
    if needed < FILLING * loads.len() as i128
        || loads.iter().all(|&(_, count)| count < LONG_CONGESTION)
    {
        settled = Vec::new();
    }
    Ok(Forest { partition: Partition { states, roots }, congested: settled })
}

/// The cheapest arcs of a dense network.
fn cheap_arcs<L: Price>(problem: &Problem<'_, L>) -> Option<Vec<u32>> {
    let (arcs, wanted) = (problem.arc_count(), problem.node_count().saturating_mul(CHEAP_DEGREE));
    let dearest =
        (arcs / 4 > wanted).then(|| quantile(arcs, wanted, |arc| Some(problem.costs[arc])))?;
    Some(
        (0..)
            .zip(&*problem.costs)
            .filter(|&(_, &cost)| cost <= dearest)
            .map(|(arc, _)| arc)
            .collect(),
    )
}

/// Fills the arcs of negative cost if their flows mostly cancel at the nodes, as in a circulation,
/// since most will then stay full. Returns what the nodes have left to ship.
fn fill_negative_arcs<'a, L: Price>(
    problem: &'a Problem<'_, L>,
    states: &mut [ArcState],
) -> Cow<'a, [L]> {
    let mut filled = problem.borrowed();
    let gains =
        |&arc: &usize| problem.costs[arc] < L::ZERO && !is_unlimited(problem.capacities[arc]);
    let mut amount = L::ZERO;
    for arc in (0..problem.arc_count()).filter(gains) {
        let (tail, head) = problem.ends(arc);
        filled.transfer(head, tail, problem.capacities[arc]);
        amount += problem.capacities[arc];
    }
    let unshipped = |supplies: &[L]| sum(supplies.iter().map(|&supply| magnitude(supply)));
    if amount == L::ZERO || unshipped(&filled.supplies) > unshipped(&problem.supplies) + amount {
        return Cow::Borrowed(&problem.supplies);
    }
    (0..problem.arc_count()).filter(gains).for_each(|arc| states[arc] = ArcState::Full);
    filled.supplies
}

//! Presolve: trees and chains need no pivots, and separate components need not be solved together.
//!
//! - `leaves` finds the trees, and `link` ships a leaf's supply over its parallel arcs.
//! - `chain` turns a path into parallel arcs, by the series reduction of convex costs (Booth and Tarjan,
//!   "Finding the minimum-cost maximum flow in a series-parallel network", 1993).
//! - `core` is what these leave. Its components are solved one at a time, each by the method that suits it.
//!
//! We only build a starting basis this way, from which the simplex method goes on. So no outcome
//! depends on this module, and a leaf that cannot ship its supply needs no care. It takes linear time,
//! but for sorting the arcs of each leaf and chain.

mod chain;
mod core;
mod leaves;
mod link;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::basis::Price;
use arcwise_graph_core::machinery::{Csr, DisjointSets, Watch};

use self::core::Core;
use super::network_simplex::{ArcState, Partition};
use super::problem::{Outcome, Problem};

/// Components are solved together until they have this many nodes, to share the set-up.
const BATCH: usize = 64;

/// Solves a problem from scratch, and gives its last basis too.
pub(crate) type Method<'a, L> =
    dyn FnMut(&Problem<'_, L>, &mut Watch<'_>) -> Result<(Outcome<L>, Partition), Stopped> + 'a;

/// A basis that is put together from those of parts.
pub(crate) struct Start<L> {
    pub(crate) partition: Partition,
    pub(crate) is_infeasible: bool,
    /// 0 where there is no optimum.
    potentials: Vec<L>,
}

/// A basis that is optimal or nearly so. `None` if the problem does not fall apart.
pub(crate) fn solve<L: Price>(
    problem: &Problem<'_, L>,
    watch: &mut Watch<'_>,
    method: &mut Method<'_, L>,
) -> Result<Option<Start<L>>, Stopped> {
    let Some(mut core) = Core::new(problem) else { return by_components(problem, watch, method) };
    let part = core.part();
    watch.tick(problem.arc_count())?;
    let start = match by_components(&part.problem, watch, method)? {
        Some(start) => start,
        None => Start::of(method(&part.problem, watch)?),
    };
    Ok(Some(core.expand(&part, &start)))
}

/// `None` if one component has most of the nodes.
fn by_components<L: Price>(
    problem: &Problem<'_, L>,
    watch: &mut Watch<'_>,
    method: &mut Method<'_, L>,
) -> Result<Option<Start<L>>, Stopped> {
    let count = problem.node_count();
    let (mut components, mut unjoined) = (DisjointSets::new(count), count);
    for (&tail, &head) in problem.tails.iter().zip(&*problem.heads) {
        unjoined -= usize::from(components.join([tail, head]));
        if unjoined == 1 {
            return Ok(None);
        }
    }
    let roots: Vec<u32> = (0..count as u32).map(|node| components.root(node)).collect();
    let members = Csr::grouped_by(count, &roots);
    if (0..count).any(|root| members.slots(root).len() > count - count / 4) {
        return Ok(None);
    }
    let owners: Vec<u32> = problem.tails.iter().map(|&tail| roots[tail as usize]).collect();
    let owned = Csr::grouped_by(count, &owners);
    drop((owners, roots));

    let states = vec![ArcState::Empty; problem.arc_count()];
    let mut whole = Start::new(problem, Partition { states, roots: Vec::new() });
    let (names, mut first) = (&mut vec![0; count], 0);
    for end in 1..=count {
        let batch = |csr: &Csr| csr.first()[first] as usize..csr.first()[end] as usize;
        if batch(&members).len() >= if end == count { 1 } else { BATCH } {
            let [nodes, arcs] =
                [&members, &owned].map(|csr| batch(csr).map(|at| csr.arc(at) as u32).collect());
            let part = Part::new(problem, nodes, arcs, names);
            whole.absorb(&part, &Start::of(method(&part.problem, watch)?));
            first = end;
        }
    }
    Ok(Some(whole))
}

/// Some nodes and arcs as a problem, with their names in the whole.
struct Part<L: Price> {
    problem: Problem<'static, L>,
    nodes: Vec<u32>,
    arcs: Vec<u32>,
}

impl<L: Price> Part<L> {
    /// Leaves the new name of each of `nodes` in `names`.
    fn new(whole: &Problem<'_, L>, nodes: Vec<u32>, arcs: Vec<u32>, names: &mut [u32]) -> Self {
        (0..).zip(&nodes).for_each(|(name, &node)| names[node as usize] = name);
        let ends =
            |all: &[u32]| arcs.iter().map(|&arc| names[all[arc as usize] as usize]).collect();
        let pick = |all: &[L], kept: &[u32]| kept.iter().map(|&at| all[at as usize]).collect();
        let problem = Problem {
            tails: ends(&whole.tails),
            heads: ends(&whole.heads),
            costs: pick(&whole.costs, &arcs),
            capacities: pick(&whole.capacities, &arcs),
            supplies: pick(&whole.supplies, &nodes),
        };
        Self { problem, nodes, arcs }
    }
}

impl<L: Price> Start<L> {
    fn new(problem: &Problem<'_, L>, partition: Partition) -> Self {
        Self { partition, is_infeasible: false, potentials: vec![L::ZERO; problem.node_count()] }
    }

    fn of((outcome, partition): (Outcome<L>, Partition)) -> Self {
        let is_infeasible = matches!(outcome, Outcome::Infeasible { .. });
        let potentials = match outcome {
            Outcome::Optimal(optimum) => optimum.potentials,
            _ => Vec::new(),
        };
        Self { partition, is_infeasible, potentials }
    }

    fn absorb(&mut self, part: &Part<L>, start: &Self) {
        self.is_infeasible |= start.is_infeasible;
        for (&arc, &state) in part.arcs.iter().zip(&start.partition.states) {
            self.partition.states[arc as usize] = state;
        }
        for (&node, &potential) in part.nodes.iter().zip(&start.potentials) {
            self.potentials[node as usize] = potential;
        }
        let roots = start.partition.roots.iter().map(|&root| part.nodes[root as usize]);
        self.partition.roots.extend(roots);
    }
}

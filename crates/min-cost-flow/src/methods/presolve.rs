//! Presolve: the trees that hang from a network need no pivots.
//!
//! A leaf is a node whose arcs all join it to one neighbour. It must send its supply to that
//! neighbour, and does so on the cheapest of those arcs. That decides their states, and may make the
//! neighbour a leaf. What is left is the core. We only build a starting basis this way, so a leaf
//! that cannot ship its supply needs no care. This takes linear time, but for sorting each leaf's arcs.

use arcwise_graph_core::machinery::Csr;
use arcwise_graph_core::machinery::basis::{Price, Step};

use super::network_simplex::{ArcState, Partition};
use super::problem::{Problem, recast};

/// The core is worth a copy if at least one node in this many is outside it.
const WORTHWHILE: usize = 4;

/// The core of a problem, and the way back.
pub(crate) struct Presolved<L: Price> {
    pub(crate) core: Problem<'static, L>,
    /// The problem's names for the core's nodes and arcs.
    nodes: Vec<u32>,
    arcs: Vec<u32>,
    /// For all the problem's arcs.
    states: Vec<ArcState>,
}

impl<L: Price> Presolved<L> {
    /// `None` if the problem has few leaves.
    pub(crate) fn new(problem: &Problem<'_, L>) -> Option<Self> {
        let leaves = leaves(problem);
        if leaves.len() < problem.node_count() / WORTHWHILE {
            return None;
        }
        // An arc goes with the first of its ends to be removed. The core comes last.
        let mut turns = vec![leaves.len() as u32; problem.node_count()];
        (0..).zip(&leaves).for_each(|(turn, &(leaf, _))| turns[leaf as usize] = turn);
        let owners = (0..problem.arc_count()).map(|arc| problem.ends(arc));
        let owners: Vec<u32> = owners.map(|(tail, head)| turns[tail].min(turns[head])).collect();
        let owned = Csr::grouped_by(leaves.len() + 1, &owners);
        let arcs_of = |turn| owned.slots(turn).map(|slot| owned.arc(slot));

        let mut states = vec![ArcState::Empty; problem.arc_count()];
        let (mut supplies, mut steps) = (problem.supplies.to_vec(), Vec::new());
        for (turn, &(leaf, neighbour)) in leaves.iter().enumerate() {
            steps.clear();
            let usable = arcs_of(turn).filter(|&arc| problem.capacities[arc] != L::ZERO);
            steps.extend(usable.map(|arc| Step::along(arc, problem.tails[arc] == leaf)));
            let supply = supplies[leaf as usize];
            ship(problem, &mut steps, recast(supply), &mut states);
            supplies[neighbour as usize] += supply;
        }

        let in_core = |&node: &u32| turns[node as usize] as usize == leaves.len();
        let nodes: Vec<u32> = (0..problem.node_count() as u32).filter(in_core).collect();
        (0..).zip(&nodes).for_each(|(name, &node)| turns[node as usize] = name);
        let arcs = || arcs_of(leaves.len());
        let core = Problem {
            tails: arcs().map(|arc| turns[problem.tails[arc] as usize]).collect(),
            heads: arcs().map(|arc| turns[problem.heads[arc] as usize]).collect(),
            costs: arcs().map(|arc| problem.costs[arc]).collect(),
            capacities: arcs().map(|arc| problem.capacities[arc]).collect(),
            supplies: nodes.iter().map(|&node| supplies[node as usize]).collect(),
        };
        Some(Self { core, nodes, arcs: arcs().map(|arc| arc as u32).collect(), states })
    }

    /// The problem's basis that goes with one of the core.
    pub(crate) fn expand(mut self, core: Partition) -> Partition {
        self.arcs
            .iter()
            .zip(core.states)
            .for_each(|(&arc, state)| self.states[arc as usize] = state);
        let roots = core.roots.iter().map(|&root| self.nodes[root as usize]).collect();
        Partition { states: self.states, roots }
    }
}

/// Each leaf with its neighbour, in the order of removal.
fn leaves<L: Price>(problem: &Problem<'_, L>) -> Vec<(u32, u32)> {
    // The count, sum and sum of squares of the other ends of a node's arcs. They are all the same
    // node if their variance is 0, so no adjacency lists are needed.
    let mut moments = vec![(0_i64, 0_i64, 0_i128); problem.node_count()];
    let add = |(count, sum, squares): &mut (i64, i64, i128), node: usize, times: i64| {
        *count += times;
        *sum += times * node as i64;
        *squares += i128::from(times * node as i64) * i128::from(node as i64);
    };
    for arc in (0..problem.arc_count()).filter(|&arc| problem.capacities[arc] != L::ZERO) {
        let (tail, head) = problem.ends(arc);
        add(&mut moments[tail], head, 1);
        add(&mut moments[head], tail, 1);
    }
    let mut leaves = Vec::new();
    for mut node in 0..problem.node_count() {
        while let (count @ 1.., sum, squares) = moments[node]
            && i128::from(sum).pow(2) == squares * i128::from(count)
            && let Some(neighbour) = Some((sum / count) as usize).filter(|&other| other != node)
        {
            leaves.push((node as u32, neighbour as u32));
            moments[node] = (0, 0, 0);
            add(&mut moments[neighbour], node, -count);
            node = neighbour;
        }
    }
    leaves
}

/// Sets the states in which the `steps` out of a leaf ship `supply` at the least cost.
fn ship<L: Price>(
    problem: &Problem<'_, L>,
    steps: &mut [Step],
    supply: i128,
    states: &mut [ArcState],
) {
    steps.sort_unstable_by_key(|&step| problem.step(step).cost);
    let capacity = |step: &Step| recast::<L, i128>(problem.capacities[step.arc()]);
    // With all arcs into the leaf full, every step has its whole capacity as room.
    let mut rest =
        supply + steps.iter().filter(|step| !step.is_forward()).map(capacity).sum::<i128>();
    let used_up = steps[..steps.len() - 1].iter().take_while(|&step| {
        rest -= capacity(step);
        rest >= 0
    });
    let basic = used_up.count();
    for (at, &step) in steps.iter().enumerate() {
        states[step.arc()] = ArcState::with_open(if at < basic { step.reversed() } else { step });
    }
    states[steps[basic].arc()] = ArcState::Tree;
}

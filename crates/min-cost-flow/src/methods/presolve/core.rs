//! The core of a network: what is left once its leaves are gone and its chains are arcs.

use arcwise_graph_core::machinery::basis::{Price, Step};

use super::chain::Chain;
use super::leaves::leaves;
use super::link::Link;
use super::{Part, Start};
use crate::methods::network_simplex::{ArcState, Partition};
use crate::methods::problem::{Problem, recast};
use crate::methods::residual::{Heading, Incidence};

/// The core is worth a copy if at least one node in this many is outside it. With a third
/// outside, as on the benchmarks' roads, the saved pivots only just paid for it.
const WORTHWHILE: usize = 2;
const NONE: u32 = u32::MAX;

/// What becomes of a node.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Leaf,
    /// It has two neighbours, and is in no chain yet.
    Passage,
    Chained,
    Core,
}

pub(super) struct Core<'a, L: Price> {
    problem: &'a Problem<'a, L>,
    incidence: Incidence,
    fates: Vec<Fate>,
    /// With what the leaves send.
    supplies: Vec<L>,
    states: Vec<ArcState>,
    /// The first step of each chain, and the number of its arcs.
    chains: Vec<(Step, u32)>,
    /// The low bits that the core's costs lose, if those of chains would not fit the word otherwise.
    dropped_bits: u32,
}

impl<'a, L: Price> Core<'a, L> {
    /// `None` if few nodes are outside the core.
    pub(super) fn new(problem: &'a Problem<'a, L>) -> Option<Self> {
        let (leaves, mut fates) = (leaves(problem), vec![Fate::Core; problem.node_count()]);
        leaves.iter().for_each(|&(leaf, _)| fates[leaf as usize] = Fate::Leaf);
        mark_passages(problem, &mut fates);
        if fates.iter().filter(|&&fate| fate != Fate::Core).count() < fates.len() / WORTHWHILE {
            return None;
        }
        let mut core = Self {
            problem,
            incidence: Incidence::new(problem.graph()),
            fates,
            supplies: problem.supplies.to_vec(),
            states: vec![ArcState::Empty; problem.arc_count()],
            chains: Vec::new(),
            dropped_bits: 0,
        };
        let mut steps = Vec::new();
        for (leaf, neighbour) in leaves.into_iter().map(|(a, b)| (a as usize, b as usize)) {
            steps.clear();
            steps.extend(core.steps(leaf).filter(|&(_, to)| to == neighbour).map(|(step, _)| step));
            let (link, supply) = (Link::sorted(problem, &mut steps), core.supplies[leaf]);
            let passed = link.breakpoints(problem).take_while(|&flow| flow <= recast(supply));
            link.join_after(passed.count(), &mut core.states);
            core.supplies[neighbour] += supply;
        }
        Some(core)
    }

    /// The steps from a node that can carry flow, each with its other end.
    fn steps(&self, node: usize) -> impl Iterator<Item = (Step, usize)> {
        let all = self.incidence.steps(node, Heading::Outward);
        let usable = all.filter(|step| self.problem.capacities[step.arc()] != L::ZERO);
        usable.map(|step| (step, self.problem.graph().ends(step).1))
    }

    /// Reads the chain that begins with a step from the core, and returns the node at its end.
    fn trace(&self, first: Step, chain: &mut Chain, mut visit: impl FnMut(usize)) -> usize {
        let ((mut before, mut node), mut gathered) = (self.problem.graph().ends(first), 0);
        let link = |node, other| self.steps(node).filter(move |step| step.1 == other).map(|x| x.0);
        chain.clear();
        chain.push(link(node, before).map(Step::reversed), 0);
        while self.fates[node] != Fate::Core
            && let Some((_, next)) =
                self.steps(node).find(|&(_, to)| to != before && self.fates[to] != Fate::Leaf)
        {
            visit(node);
            gathered += recast::<L, i128>(self.supplies[node]);
            chain.push(link(node, next), gathered);
            (before, node) = (node, next);
        }
        node
    }

    /// The core as a problem. The arcs of the chains come last, and have no name in the whole.
    pub(super) fn part(&mut self) -> Part<L> {
        let (problem, mut supplies) = (self.problem, self.supplies.clone());
        let (mut chain, mut inner, mut arcs) = (Chain::default(), Vec::new(), Vec::new());
        // In the second pass only rings are left, and one node of each joins the core.
        for anchor in [Fate::Core, Fate::Passage] {
            for start in 0..problem.node_count() {
                if self.fates[start] != anchor {
                    continue;
                }
                self.fates[start] = Fate::Core;
                let is_first = |&(_, to): &(Step, usize)| self.fates[to] == Fate::Passage;
                for (first, to) in self.steps(start).filter(is_first).collect::<Vec<_>>() {
                    if self.fates[to] != Fate::Passage {
                        continue;
                    }
                    let end = self.trace(first, &mut chain, |node| inner.push(node));
                    let fate = if chain.close(problem) { Fate::Chained } else { Fate::Core };
                    inner.drain(..).for_each(|node| self.fates[node] = fate);
                    if fate == Fate::Chained {
                        let [taken, given] = chain.base_flows().map(recast::<_, L>);
                        supplies[start] -= taken;
                        supplies[end] += given;
                        arcs.extend(chain.pieces().map(|piece| ([start, end], chain.arc(piece))));
                        self.chains.push((first, chain.pieces().count() as u32));
                    }
                }
            }
        }
        let in_core = |node: u32| self.fates[node as usize] == Fate::Core;
        let nodes = (0..problem.node_count() as u32).filter(|&node| in_core(node));
        let own = (0..).zip(problem.tails.iter().zip(&*problem.heads));
        let own = own.filter(|&(_, (&tail, &head))| in_core(tail) && in_core(head));
        let whole = Problem { supplies: supplies.into(), ..problem.borrowed() };
        let names = &mut vec![NONE; problem.node_count()];
        let mut part = Part::new(&whole, nodes.collect(), own.map(|(arc, _)| arc).collect(), names);
        for ([start, end], (is_along, cost, capacity)) in arcs {
            let (tail, head) = if is_along { (start, end) } else { (end, start) };
            part.problem.tails.to_mut().push(names[tail]);
            part.problem.heads.to_mut().push(names[head]);
            part.problem.costs.to_mut().push(cost);
            part.problem.capacities.to_mut().push(capacity);
        }
        let most = L::MAX / L::from_i128(2 * (part.nodes.len() as i128 + 2));
        let dearest = part.problem.dearest();
        self.dropped_bits =
            (0..L::MAGNITUDE_BITS).find(|&bits| dearest >> bits < most).unwrap_or(0);
        part.problem.shorten_costs(self.dropped_bits);
        part
    }

    /// The start for the whole problem that goes with one for its `part`.
    pub(super) fn expand(mut self, part: &Part<L>, core: &Start<L>) -> Start<L> {
        let states = std::mem::take(&mut self.states);
        let mut whole = Start::new(self.problem, Partition { states, roots: Vec::new() });
        whole.absorb(part, core);
        let (mut chain, mut arcs) = (Chain::default(), &core.partition.states[part.arcs.len()..]);
        for &(first, count) in &self.chains {
            let ends = [self.problem.graph().ends(first).0, self.trace(first, &mut chain, drop)];
            let [from, to] = ends.map(|end| recast::<L, i128>(whole.potentials[end]));
            let own;
            (own, arcs) = arcs.split_at(count as usize);
            chain.close(self.problem);
            chain.expand(own, (from - to) << self.dropped_bits, &mut whole.partition.states);
        }
        whole
    }
}

/// Finds the nodes that have exactly two neighbours besides leaves, and no loop.
fn mark_passages<L: Price>(problem: &Problem<'_, L>, fates: &mut [Fate]) {
    const MANY: u32 = NONE - 1;
    let mut neighbours = vec![[NONE; 2]; fates.len()];
    for arc in (0..problem.arc_count()).filter(|&arc| problem.capacities[arc] != L::ZERO) {
        let (tail, head) = problem.ends(arc);
        if fates[tail] == Fate::Leaf || fates[head] == Fate::Leaf {
            continue;
        }
        for (node, other) in [(tail, head as u32), (head, tail as u32)] {
            neighbours[node] = match neighbours[node] {
                _ if tail == head => [MANY; 2],
                [NONE, _] => [other, NONE],
                known if known.contains(&other) => known,
                [first, NONE] => [first, other],
                _ => [MANY; 2],
            };
        }
    }
    let passages = fates.iter_mut().zip(neighbours).filter(|(_, [_, second])| *second < MANY);
    passages.for_each(|(fate, _)| *fate = Fate::Passage);
}

//! The questions of maximum flow.

use anyhow::Result;
use arcwise_graph_core::min_cost_flow::Imbalance;
use arcwise_graph_core::{Direction, Limits};
use arcwise_max_flow::*;
use arcwise_verify::{LpError, Violation, max_flow as verify};
use dashu_int::IBig;
use fastrand::Rng;
use serde_json::to_string_pretty;

use crate::case::{Case, Choice, Sample, Seed};
use crate::reference::{Claim, Figures, Flows, big};
use crate::trial::{Question, claim_of, patience, subset};

fn network<T: Sample>(case: &Case, has_terminals: bool) -> Result<FlowNetwork<T>> {
    let mut network = FlowNetwork::<T>::new(case.node_count)?;
    let is_directed = case.direction() == Direction::Directed;
    let lower = |seed: Seed| if is_directed { T::from_seed(seed.abs()) } else { T::default() };
    for arc in &case.arcs {
        let lower = lower(arc.lower);
        let bounds = arc.room.map_or(Bounds::unlimited(), |x| Bounds::new(lower + T::from_seed(x)));
        let bounds = bounds.with_lower(lower).with_direction(case.direction());
        network.add_arc(arc.tail, arc.head, bounds)?;
    }
    let is_rich = case.has(Choice::Lenient) && case.node_count > 4;
    let terminals = usize::from(has_terminals) * if is_rich { 4 } else { 2 };
    for source in (0..terminals).step_by(2) {
        network.add_source(source)?;
        network.add_sink(source + 1)?;
    }
    if case.has(Choice::Unusual) {
        let [out, into] = case.loads(|arc| lower(arc.lower) + T::from_seed(arc.load));
        (terminals..case.node_count)
            .try_for_each(|at| network.set_supply(at, out[at] - into[at]))?;
    }
    for arc in case.arcs.iter().take(2).filter(|_| case.has(Choice::Lenient)) {
        network.set_node_capacity(arc.head, T::from_seed(arc.load))?;
    }
    Ok(network)
}

/// The greatest value if each unit gains `gain`, which is 0 for any feasible flow.
fn greatest_value<T: Sample>(network: &FlowNetwork<T>, gain: i32) -> Claim {
    let supplies: Vec<T> = network.supplies().map(|(_, supply)| supply).collect();
    let arcs =
        network.topology().all_ends().map(|(a, b)| (a.index(), b.index())).zip(network.arcs());
    let open = arcs.clone().filter(|(_, (_, bounds))| bounds.capacity() != Some(T::default()));
    let terminals: Vec<_> = network.sources().chain(network.sinks()).map(NodeId::index).collect();
    let mut flows =
        Flows::with_supplies(&supplies, &open.map(|x| x.0).collect::<Vec<_>>(), &terminals, false);

    let (root, mut halves, mut counted) = (flows.add_root(), Vec::new(), Vec::new());
    for (node, (id, role)) in network.roles().enumerate() {
        let other = flows.add_node(IBig::ZERO);
        let limits_outflow = role == Role::Source || supplies[node] > T::default();
        let (entrance, exit) = if limits_outflow { (node, other) } else { (other, node) };
        flows.add_arc((entrance, exit, IBig::ZERO), IBig::ZERO, network.node_capacity(id).map(big));
        halves.push((entrance, exit));
        if role != Role::Inner {
            let gain = big(gain * i32::from(role == Role::Source));
            counted.push(flows.add_arc((root, node, -&gain), IBig::ZERO, None));
            counted.push(flows.add_arc((node, root, gain), IBig::ZERO, None));
        }
    }
    for ((tail, head), (_, bounds)) in arcs {
        let ways = 1 + usize::from(bounds.direction() == Direction::Undirected);
        for (from, to) in [(tail, head), (head, tail)].into_iter().take(ways) {
            let step = (halves[from].1, halves[to].0, IBig::ZERO);
            flows.add_arc(step, big(bounds.lower()), bounds.capacity().map(big));
        }
    }
    flows.solve(|amounts| Claim::products([-flows.cost(amounts, &counted)]))
}

fn stranded<T: Sample>(network: &FlowNetwork<T>, rng: &mut Rng) -> Option<StrandedNodes> {
    let imbalance = if rng.bool() { Imbalance::Surplus } else { Imbalance::Shortage };
    let mut nodes: Vec<NodeId> = subset(network.node_count(), rng);
    nodes.retain(|&node| network.role(node) == Some(Role::Inner));
    let bottlenecks = network.node_capacities().map(|(node, _)| node).filter(|_| rng.bool());
    StrandedNodes::new(network, imbalance, nodes, bottlenecks).ok()
}

fn remeasured<T: Sample>(network: &FlowNetwork<T>, cut: &Cut<T>) -> Option<Cut<T>> {
    Cut::new(network, cut.sides().to_vec()).ok()
}

pub(crate) struct Maximum<T>(FlowNetwork<T>);

impl<T: Sample> Question for Maximum<T> {
    type Answer = MaxFlowOutcome<T>;

    fn pose(case: &Case) -> Result<Self> {
        network(case, true).map(Self)
    }

    fn stored(&self) -> serde_json::Result<String> {
        to_string_pretty(&self.0)
    }

    fn answers(&self) -> impl Iterator<Item = (String, Self::Answer)> {
        let solve = |method| {
            max_flow_with(
                &self.0,
                &Options::default().with_algorithm(method).with_limits(patience()),
            )
        };
        Algorithm::ALL.iter().map(move |&method| (method.to_string(), solve(method)))
    }

    fn check(&self, answer: &Self::Answer) -> Result<(), Violation> {
        verify::check(&self.0, answer)
    }

    fn check_lp(&self, answer: &Self::Answer) -> Option<Result<(), LpError>> {
        Some(verify::check_lp(&self.0, answer, &Limits::default()))
    }

    fn claim(&self, answer: &Self::Answer) -> Option<Claim> {
        claim_of(answer, |flow| Figures::shown([Some(flow.value())]))
    }

    fn reference(&self) -> Claim {
        greatest_value(&self.0, 1)
    }

    fn forged(&self, answer: &Self::Answer, rng: &mut Rng) -> Option<Self::Answer> {
        let (network, flow) = (&self.0, answer.as_ref().ok()?);
        let flows = flow.flow_column().clone();
        Some(match rng.u8(..6) {
            0 | 1 => Err(SolveError::Infeasible(stranded(network, rng)?)),
            2 => {
                let arcs = (0..rng.u8(..3)).map(|_| ArcId::new(rng.u32(..4) as usize));
                Err(SolveError::Unbounded(UnboundedPath::new(network, 0, arcs, flows).ok()?))
            }
            _ => {
                let [a, b] =
                    [flow.smallest_cut(), flow.largest_cut()].map(|x| remeasured(network, x));
                Ok(MaxFlow::new(network, flows, a?, b?).ok()?)
            }
        })
    }
}

pub(crate) struct Feasible<T>(FlowNetwork<T>);

impl<T: Sample> Question for Feasible<T> {
    type Answer = CirculationOutcome<T>;

    fn pose(case: &Case) -> Result<Self> {
        network(case, case.has(Choice::Variant)).map(Self)
    }

    fn stored(&self) -> serde_json::Result<String> {
        to_string_pretty(&self.0)
    }

    fn answers(&self) -> impl Iterator<Item = (String, Self::Answer)> {
        std::iter::once(("circulation".into(), circulation(&self.0)))
    }

    fn check(&self, answer: &Self::Answer) -> Result<(), Violation> {
        verify::check_circulation(&self.0, answer)
    }

    fn claim(&self, answer: &Self::Answer) -> Option<Claim> {
        claim_of(answer, |_| Figures::shown([Some(0_i128)]))
    }

    fn reference(&self) -> Claim {
        greatest_value(&self.0, 0)
    }

    fn forged(&self, _: &Self::Answer, rng: &mut Rng) -> Option<Self::Answer> {
        stranded(&self.0, rng).filter(|_| rng.bool()).map(|set| Err(SolveError::Infeasible(set)))
    }
}

/// A cut, with a flow as its witness. A cut's capacity is on supplies that are not corrected, so
/// these networks have none.
pub(crate) struct MinimumCut<T>(FlowNetwork<T>);

impl<T: Sample> Question for MinimumCut<T> {
    type Answer = Result<(Cut<T>, MaxFlow<T>), MaxFlowError<T>>;

    fn pose(case: &Case) -> Result<Self> {
        let mut network = network(case, true)?;
        (0..case.node_count).try_for_each(|node| network.set_supply(node, T::default()))?;
        Ok(Self(network))
    }

    fn stored(&self) -> serde_json::Result<String> {
        to_string_pretty(&self.0)
    }

    fn answers(&self) -> impl Iterator<Item = (String, Self::Answer)> {
        let answer = min_cut(&self.0).and_then(|cut| Ok((cut, max_flow(&self.0)?)));
        std::iter::once(("min_cut".into(), answer))
    }

    fn check(&self, answer: &Self::Answer) -> Result<(), Violation> {
        match answer {
            Ok((cut, flow)) => verify::check_min_cut(&self.0, cut, flow),
            Err(error) => verify::check(&self.0, &Err(error.clone())),
        }
    }

    fn claim(&self, answer: &Self::Answer) -> Option<Claim> {
        claim_of(answer, |(cut, _)| Figures::shown([Some(cut.capacity())]))
    }

    fn reference(&self) -> Claim {
        greatest_value(&self.0, 1)
    }

    fn forged(&self, answer: &Self::Answer, _: &mut Rng) -> Option<Self::Answer> {
        let (cut, flow) = answer.as_ref().ok()?;
        Some(Ok((remeasured(&self.0, cut)?, flow.clone())))
    }
}

fn count(count: usize) -> Option<Claim> {
    Some(Claim::sums([Some(big(count))]))
}

/// The greatest flow from node 0 to node 1 over arcs of capacity 1.
fn most_units(count: usize, arcs: impl Iterator<Item = (usize, usize)>) -> Claim {
    let mut flows = Flows::default();
    (0..count).for_each(|_| _ = flows.add_root());
    arcs.for_each(|(a, b)| _ = flows.add_arc((a, b, IBig::ZERO), IBig::ZERO, Some(big(1))));
    let back = flows.add_arc((1, 0, -IBig::ONE), IBig::ZERO, None);
    flows.solve(|amounts| Claim::sums([Some(amounts[back].clone())]))
}

fn links(case: &Case) -> Vec<(usize, usize)> {
    case.arcs.iter().map(|arc| (arc.tail, arc.head)).collect()
}

pub(crate) struct Disjoint<T>(FlowNetwork<T>);

impl<T: Sample> Question for Disjoint<T> {
    type Answer = (Vec<Vec<ArcId>>, Vec<ArcId>);

    fn pose(case: &Case) -> Result<Self> {
        let mut network = network(case, false)?;
        (0..2).try_for_each(|node| network.set_supply(node, T::default()))?;
        network.add_source(0)?;
        network.add_sink(1)?;
        Ok(Self(network))
    }

    fn stored(&self) -> serde_json::Result<String> {
        to_string_pretty(&self.0)
    }

    fn answers(&self) -> impl Iterator<Item = (String, Self::Answer)> {
        let found = edge_disjoint_paths(&self.0).expect("the network has terminals");
        std::iter::once(("the paths".into(), (found.paths().to_vec(), found.cut().to_vec())))
    }

    fn check(&self, (paths, cut): &Self::Answer) -> Result<(), Violation> {
        verify::check_disjoint_paths(&self.0, paths, cut)
    }

    fn claim(&self, (paths, _): &Self::Answer) -> Option<Claim> {
        count(paths.len())
    }

    fn reference(&self) -> Claim {
        let arcs =
            self.0.topology().all_ends().zip(self.0.arcs()).flat_map(|((a, b), (_, bounds))| {
                let ways = 1 + usize::from(bounds.direction() == Direction::Undirected);
                [(a.index(), b.index()), (b.index(), a.index())].into_iter().take(ways)
            });
        most_units(self.0.node_count(), arcs)
    }

    /// One path and one arc fewer, so that the counts still agree.
    fn forged(&self, (paths, cut): &Self::Answer, rng: &mut Rng) -> Option<Self::Answer> {
        Some((paths.get(1..)?.to_vec(), cut.get(1..)?.to_vec())).filter(|_| rng.bool())
    }
}

/// Tails on the left and heads on the right. It has no numbers of type `T`.
pub(crate) struct Bipartite<T>(usize, Vec<(usize, usize)>, std::marker::PhantomData<T>);

impl<T> Question for Bipartite<T> {
    type Answer = (Vec<(NodeId, NodeId)>, Vec<NodeId>, Vec<NodeId>);

    fn pose(case: &Case) -> Result<Self> {
        Ok(Self(case.node_count, links(case), Default::default()))
    }

    fn stored(&self) -> serde_json::Result<String> {
        to_string_pretty(&(self.0, &self.1))
    }

    fn answers(&self) -> impl Iterator<Item = (String, Self::Answer)> {
        let found = bipartite_matching(self.0, self.0, self.1.clone()).expect("the ends are nodes");
        let answer = (found.pairs().into(), found.left_cover().into(), found.right_cover().into());
        std::iter::once(("the matching".into(), answer))
    }

    fn check(&self, (pairs, left, right): &Self::Answer) -> Result<(), Violation> {
        verify::check_matching(self.0, self.0, self.1.clone(), pairs, left, right)
    }

    fn claim(&self, answer: &Self::Answer) -> Option<Claim> {
        count(answer.0.len())
    }

    fn reference(&self) -> Claim {
        let ends = (0..self.0).flat_map(|node| [(0, 2 + node), (2 + self.0 + node, 1)]);
        most_units(2 + 2 * self.0, self.1.iter().map(|(a, b)| (2 + a, 2 + self.0 + b)).chain(ends))
    }

    /// One pair and one node fewer, so that the counts still agree.
    fn forged(&self, (pairs, left, right): &Self::Answer, rng: &mut Rng) -> Option<Self::Answer> {
        Some((pairs.get(1..)?.into(), left.get(1..)?.into(), right.clone())).filter(|_| rng.bool())
    }
}

/// Weights and requirements.
pub(crate) struct Closure<T>(Vec<T>, Vec<(usize, usize)>);

impl<T: Sample> Question for Closure<T> {
    type Answer = (Vec<NodeId>, T);

    fn pose(case: &Case) -> Result<Self> {
        let [out, into] = case.loads(|arc| T::from_seed(arc.cost));
        let requirements = links(case).into_iter().step_by(2).collect();
        Ok(Self(out.into_iter().zip(into).map(|(out, into)| out - into).collect(), requirements))
    }

    fn stored(&self) -> serde_json::Result<String> {
        to_string_pretty(&(&self.0, &self.1))
    }

    fn answers(&self) -> impl Iterator<Item = (String, Self::Answer)> {
        let found = max_weight_closure(self.0.clone(), self.1.clone()).expect("no sum overflows");
        std::iter::once(("the closure".into(), (found.nodes().into(), found.weight())))
    }

    fn check(&self, (nodes, weight): &Self::Answer) -> Result<(), Violation> {
        verify::check_closure(self.0.clone(), self.1.clone(), nodes, *weight, max_flow)
    }

    fn claim(&self, answer: &Self::Answer) -> Option<Claim> {
        Some(Claim::Optimal(Figures::shown([Some(answer.1)])))
    }

    fn reference(&self) -> Claim {
        let has = |set: u32, node: usize| set >> node & 1 == 1;
        let closed = |&set: &u32| self.1.iter().all(|&(a, b)| !has(set, a) || has(set, b));
        let weight = |set| (0..self.0.len()).filter(|&x| has(set, x)).map(|x| big(self.0[x])).sum();
        Claim::sums([(0..1 << self.0.len()).filter(closed).map(weight).max()])
    }

    fn forged(&self, _: &Self::Answer, rng: &mut Rng) -> Option<Self::Answer> {
        let nodes: Vec<NodeId> = subset(self.0.len(), rng);
        let weight = nodes.iter().fold(T::default(), |sum, node| sum + self.0[node.index()]);
        Some((nodes, weight)).filter(|_| rng.bool())
    }
}

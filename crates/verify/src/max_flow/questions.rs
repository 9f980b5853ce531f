//! The checkers for bipartite matchings, edge-disjoint paths and closures.
//!
//! Their answer types belong to the solver's crate, so these take the lists that those give.

use std::mem::replace;

use arcwise_graph_core::max_flow::{Bounds, FlowNetwork, MaxFlowOutcome, Role};
use arcwise_graph_core::{Ids, InputError, NodeId, Number, Place, Wide};

use super::checker::follow;
use super::problem::Problem;
use crate::exact::{Exact, Scalar};
use crate::graph::{Names, at_arc, at_node};
use crate::list::List;
use crate::search::Reachability;
use crate::violation::{Condition, Verdict, Violation, fault, require_total};

/// Confirms that `pairs` are a maximum matching of the bipartite graph with the nodes
/// `0..left_count` and `0..right_count`, and that the two covers together are a minimum vertex
/// cover: as many nodes as there are pairs, which touch every edge (König's theorem).
///
/// # Errors
/// The first condition that fails. A left node is a row, a right node a column, and an edge an arc.
///
/// ```
/// use arcwise_verify::max_flow::check_matching;
///
/// let edges = [(0, 0), (1, 0), (2, 0), (2, 1)];
/// let pairs = [(0.into(), 0.into()), (2.into(), 1.into())];
/// check_matching(3, 2, edges, &pairs, &[2.into()], &[0.into()])?;
/// assert!(check_matching(3, 2, edges, &pairs[..1], &[], &[0.into()]).is_err());
/// # Ok::<(), arcwise_verify::Violation>(())
/// ```
pub fn check_matching(
    left_count: usize,
    right_count: usize,
    edges: impl IntoIterator<Item = (usize, usize)>,
    pairs: &[(NodeId, NodeId)],
    left_cover: &[NodeId],
    right_cover: &[NodeId],
) -> Result<(), Violation> {
    let marks = |nodes: &mut dyn Iterator<Item = NodeId>, side: usize, condition, what: &str| {
        let (count, place) =
            [(left_count, Place::Row as fn(_) -> _), (right_count, Place::Column)][side];
        let mut marks = vec![false; count];
        for node in nodes.map(NodeId::index) {
            match marks.get_mut(node).map(|mark| replace(mark, true)) {
                None => return fault(place(node), Condition::Shape, "no such node"),
                Some(true) => return fault(place(node), condition, format!("it is {what} twice")),
                Some(false) => {}
            }
        }
        Ok(marks)
    };
    marks(&mut pairs.iter().map(|pair| pair.0), 0, Condition::Conservation, "paired")?;
    marks(&mut pairs.iter().map(|pair| pair.1), 1, Condition::Conservation, "paired")?;
    let left_covered = marks(&mut left_cover.iter().copied(), 0, Condition::Shape, "listed")?;
    let right_covered = marks(&mut right_cover.iter().copied(), 1, Condition::Shape, "listed")?;

    let mut unseen = vec![None; left_count];
    pairs.iter().for_each(|&(left, right)| unseen[left.index()] = Some(right));
    for (edge, (left, right)) in edges.into_iter().enumerate() {
        if left >= left_count || right >= right_count {
            return fault(at_arc(edge), Condition::Shape, "one of its ends is not a node");
        }
        if !left_covered[left] && !right_covered[right] {
            return fault(at_arc(edge), Condition::Optimality, "the cover does not touch it");
        }
        unseen[left].take_if(|partner| partner.index() == right);
    }
    if let Some(&(left, right)) = pairs.iter().find(|pair| unseen[pair.0.index()].is_some()) {
        let place = Place::Cell(left.index(), right.index());
        return fault(place, Condition::Structure, "no edge joins this pair");
    }
    require_equal(pairs.len(), "pair", left_cover.len() + right_cover.len(), "node(s) in the cover")
}

fn require_equal(found: usize, what: &str, bound: usize, proof: &str) -> Verdict {
    if found == bound {
        return Ok(());
    }
    let detail = format!("the answer has {found} {what}(s), but {bound} {proof}");
    fault(Place::Problem, Condition::Optimality, detail)
}

/// Confirms that `paths` lead from sources to sinks and share no arc, and that there are no more:
/// `cut` has as many arcs, and without them no source reaches a sink (Menger's theorem). All
/// bounds, node capacities and supplies are ignored, except that an edge with a capacity of 0 in
/// just one direction goes only the other way.
///
/// # Errors
/// The first condition that fails, with the arc or node at fault.
///
/// ```
/// use arcwise_graph_core::max_flow::FlowNetwork;
/// use arcwise_verify::max_flow::check_disjoint_paths;
///
/// let mut network = FlowNetwork::new(2)?;
/// network.add_source(0)?;
/// network.add_sink(1)?;
/// let (a, b) = (network.add_arc(0, 1, 1)?, network.add_edge(1, 0, 1)?);
/// check_disjoint_paths(&network, &[vec![a], vec![b]], &[a, b])?;
/// assert!(check_disjoint_paths(&network, &[vec![a]], &[a]).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn check_disjoint_paths<A: Number, I: Ids>(
    network: &FlowNetwork<A, I>,
    paths: &[Vec<I::Arc>],
    cut: &[I::Arc],
) -> Result<(), Violation<I::Node, I::Arc>> {
    let names = Names(network.topology());
    let paths: Result<Vec<_>, _> = paths.iter().map(|x| names.arcs(x.iter().copied())).collect();
    names.verdict(Problem::new(network).disjoint_paths(&paths?, &names.arcs(cut.iter().copied())?))
}

impl Problem<'_> {
    /// Whether a path may take an arc forward, and backward.
    fn usable(&self, arc: usize) -> [bool; 2] {
        let ways = self.ways(arc);
        if ways.contains(&true) { ways } else { [true, self.undirected[arc]] }
    }

    fn disjoint_paths(&self, paths: &[Vec<usize>], cut: &[usize]) -> Verdict {
        let mut is_used = vec![false; self.graph.arc_count()];
        for path in paths {
            let Some(&first) = path.first() else {
                return fault(Place::Problem, Condition::Structure, "a path has no arcs");
            };
            let from = |start: usize| {
                let step = |node, &arc: &usize| follow(self.graph, self.usable(arc), arc, node);
                let end = path.iter().try_fold(start, step)?;
                if (self.roles[start], self.roles[end]) != (Role::Source, Role::Sink) {
                    let detail = "the path that starts with it does not join a source to a sink";
                    return fault(at_arc(first), Condition::Structure, detail);
                }
                Ok(())
            };
            let (tail, head) = self.graph.ends(first);
            from(tail).or_else(|fault| from(head).map_err(|_| fault))?;
            if let Some(&arc) = path.iter().find(|&&arc| replace(&mut is_used[arc], true)) {
                return fault(at_arc(arc), Condition::Bounds, "it is used twice");
            }
        }

        let mut is_cut = vec![false; is_used.len()];
        cut.iter().for_each(|&arc| is_cut[arc] = true);
        let mut search =
            Reachability::from(self.roles.iter().map(|&x| x == Role::Source).collect());
        for (arc, tail, head) in self.graph.arcs().filter(|&(arc, ..)| !is_cut[arc]) {
            let [forward, backward] = self.usable(arc);
            if forward {
                search.add_arc(tail, head);
            }
            if backward {
                search.add_arc(head, tail);
            }
        }
        let mut nodes = search.finish().into_iter().zip(&self.roles);
        if let Some(sink) = nodes.position(|(is_reached, &role)| is_reached && role == Role::Sink) {
            let detail = "a source reaches this sink without the arcs of the cut";
            return fault(at_node(sink), Condition::Optimality, detail);
        }
        require_equal(paths.len(), "path", cut.len(), "arc(s) in its cut")
    }
}

/// Confirms that `nodes` are a closure of the greatest weight, and that `weight` is theirs. For
/// each pair `(a, b)` of `requirements`, a closure holds node `a` only with node `b`.
///
/// A closure has no proof of its own, so this builds Picard's network and asks `max_flow` for a
/// flow in it. That function is not trusted: its flow must be feasible, and must leave just the
/// closure's weight of all profits unpaid. Pass `arcwise_max_flow::max_flow`.
///
/// # Errors
/// The first condition that fails. A requirement is an arc, by its position.
pub fn check_closure<A: Number>(
    weights: impl IntoIterator<Item = A>,
    requirements: impl IntoIterator<Item = (usize, usize)>,
    nodes: &[NodeId],
    weight: A::Wide,
    max_flow: impl FnOnce(&FlowNetwork<A::Wide>) -> MaxFlowOutcome<A::Wide>,
) -> Result<(), Violation> {
    let weights: Vec<A::Wide> = weights.into_iter().map(A::widen).collect();
    let requirements: Vec<_> = requirements.into_iter().collect();
    let is_unusable = |x: &A::Wide| !x.to_f64().is_finite() || x.as_integer() == Some(i128::MIN);
    if let Some(node) = weights.iter().position(is_unusable) {
        return fault(at_node(node), Condition::Shape, "the size of its weight is out of range");
    }
    let network = picard_network(&weights, &requirements)
        .map_err(|error| Violation::new(*error.place(), Condition::Shape, error.detail()))?;
    let weights = List::of(weights.into_iter());
    let total = closed_weight(&weights, &requirements, nodes)?;
    require_total(Scalar::of(weight), &total, 0, "the nodes weigh")?;

    let flow = max_flow(&network).map_err(Violation::no_answer)?;
    let flows = Names(network.topology()).flows(flow.flow_column())?;
    let mut bound = -Problem::new(&network).feasible(&flows)?.value;
    weights.iter().filter(|weight| weight.float > 0.0).for_each(|profit| bound += profit);
    if total != bound {
        let detail = format!("the nodes weigh {total}, but the flow allows {bound}");
        return fault(Place::Problem, Condition::Optimality, detail);
    }
    Ok(())
}

/// Profits flow from the source along the requirements, and pay for costs at the sink.
fn picard_network<W: Wide>(
    weights: &[W],
    requirements: &[(usize, usize)],
) -> Result<FlowNetwork<W>, InputError> {
    let mut network = FlowNetwork::new(weights.len())?;
    for &(node, required) in requirements {
        network.add_arc(node, required, Bounds::unlimited())?;
    }
    let (source, sink) = (network.add_node()?, network.add_node()?);
    for (node, &weight) in weights.iter().enumerate() {
        if weight > W::default() {
            network.add_arc(source, node, weight)?;
        } else {
            network.add_arc(node, sink, -weight)?;
        }
    }
    network.add_source(source)?;
    network.add_sink(sink)?;
    Ok(network)
}

fn closed_weight(
    weights: &List,
    requirements: &[(usize, usize)],
    nodes: &[NodeId],
) -> Verdict<Exact> {
    let (mut inside, mut total) = (vec![false; weights.len()], Exact::ZERO);
    for &node in nodes {
        if inside.get_mut(node.index()).is_none_or(|inside| replace(inside, true)) {
            let detail = "the closure names it twice, or the problem does not have it";
            return fault(Place::Node(node), Condition::Shape, detail);
        }
        total += weights.at(node.index());
    }
    match requirements.iter().find(|&&(node, required)| inside[node] && !inside[required]) {
        Some(&(node, required)) => {
            let detail = format!("it requires node {required}, which the closure lacks");
            fault(at_node(node), Condition::Structure, detail)
        }
        None => Ok(total),
    }
}

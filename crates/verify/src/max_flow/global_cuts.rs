//! Checks minimum cuts among all nodes: the cuts bound the answer from above, and a series of flows
//! from below.

use arcwise_graph_core::max_flow::{Cut, CutFlows, CutTree, FlowNetwork, Side};
use arcwise_graph_core::{Ids, NodeId, Number, Place};

use super::problem::{Problem, StatedCut};
use crate::exact::{Exact, Scalar};
use crate::graph::{Names, at_arc, at_node};
use crate::list::List;
use crate::search::{Components, depths};
use crate::violation::{Checked, Condition, Verdict, Violation, fault, require_total};

/// Confirms that no set of nodes has less capacity out of it than the source side of `cut`. The
/// `flows` may come from anywhere, such as `global_min_cut_flows`. The time is linear in the sizes
/// of the network and the flows.
///
/// # Errors
/// The first condition that fails, with the arc or node at fault.
///
/// ```
/// use arcwise_graph_core::max_flow::{Cut, CutFlows, FlowNetwork, Side};
/// use arcwise_verify::max_flow::check_global_min_cut;
///
/// let mut network = FlowNetwork::new(2)?;
/// let edge = network.add_edge(0, 1, 7)?;
/// let cut = Cut::new(&network, vec![Side::Source, Side::Sink])?;
/// let flows = |amount| {
///     CutFlows::new(&network, [(0.into(), 1.into(), 1)], [edge], [amount].into_iter().collect())
/// };
/// check_global_min_cut(&network, &cut, &flows(7)?)?;
/// assert!(check_global_min_cut(&network, &cut, &flows(6)?).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn check_global_min_cut<A: Number, I: Ids>(
    network: &FlowNetwork<A, I>,
    cut: &Cut<A, I>,
    flows: &CutFlows<A, I>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    let names = Names(network.topology());
    let (cut, flows) = (StatedCut::new(&names, cut)?, Flows::new(&names, flows)?);
    names.verdict(Problem::new(network).global_min_cut(&cut, &flows))
}

/// Confirms a Gomory-Hu tree: that each edge's capacity is that of the cut between the two parts
/// that it joins, and that as much can flow between its ends. The `flows` may come from anywhere,
/// such as `cut_tree_flows`. The time is O(m log n), and linear in the size of the flows.
///
/// # Errors
/// The first condition that fails, with the arc or node at fault.
pub fn check_cut_tree<A: Number, I: Ids>(
    network: &FlowNetwork<A, I>,
    tree: &CutTree<A, I>,
    flows: &CutFlows<A, I>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    let (names, count) = (Names(network.topology()), network.node_count());
    let capacities = List::of_column(tree.capacity_column(), count, "capacity", &at_node);
    let (capacities, parents) = (names.verdict(capacities)?, tree.parent_positions());
    if parents.len() != count || parents.iter().any(|parent| parent.index() >= count) {
        return fault(Place::Problem, Condition::Shape, "the tree is on other nodes");
    }
    let below = names.0.nodes().enumerate().filter(|&(at, _)| parents[at].index() != at);
    let edges = below.map(|(at, node)| (node, names.0.node_at(parents[at])));
    Names::<I>::require_same(edges.eq(tree.edges().map(|(node, above, _)| (node, Some(above)))))?;
    let (flows, total) = (Flows::new(&names, flows)?, Scalar::of(tree.total_capacity()));
    names.verdict(Problem::new(network).cut_tree(parents, &capacities, total, &flows))
}

struct Flows {
    /// The two nodes of each flow, and the number of its arcs.
    flows: Vec<(usize, usize, usize)>,
    arcs: Vec<usize>,
    amounts: List,
}

impl Flows {
    fn new<A: Number, I: Ids>(names: &Names<I>, given: &CutFlows<A, I>) -> Checked<I, Self> {
        let flows =
            given.flows().map(|(from, to, len)| Ok((names.node(from)?, names.node(to)?, len)));
        let (flows, arcs) = (flows.collect::<Checked<I, _>>()?, names.arcs(given.arcs())?);
        let amounts = List::of_column(given.amounts(), arcs.len(), "flow", &|at| at_arc(arcs[at]));
        Ok(Self { flows, amounts: names.verdict(amounts)?, arcs })
    }
}

impl Problem<'_> {
    fn global_min_cut(&self, cut: &StatedCut, flows: &Flows) -> Verdict {
        self.require_plain()?;
        let has = |side| cut.sides.contains(&side);
        if !has(Side::Source) || !has(Side::Sink) || has(Side::Cut) {
            return fault(Place::Problem, Condition::Structure, "the cut does not have two sides");
        }
        let (mut capacity, mut arcs) = (Exact::ZERO, Vec::new());
        for (arc, tail, head) in self.graph.arcs() {
            let is_backward = cut.sides[tail] == Side::Sink;
            if cut.sides[tail] != cut.sides[head] && (!is_backward || self.undirected[arc]) {
                capacity += &self.limit(arc, is_backward)?;
                arcs.push(arc);
            }
        }
        if arcs != cut.arcs {
            return fault(Place::Problem, Condition::Shape, "the cut lists other arcs than it has");
        }
        require_total(cut.capacity, &capacity, 0, "the cut's capacity is")?;
        self.ties_all_nodes(flows, &mut |_, _| Ok(capacity.clone()))
    }

    fn cut_tree(
        &self,
        parents: &[NodeId],
        capacities: &List,
        total: Scalar,
        flows: &Flows,
    ) -> Verdict {
        self.require_plain()?;
        if !self.is_symmetric() {
            return fault(Place::Problem, Condition::Shape, "the network is not undirected");
        }
        let tree = Tree::new(parents)?;
        let mut cuts = vec![Exact::ZERO; parents.len()];
        for (arc, tail, head) in self.graph.arcs().filter(|(_, tail, head)| tail != head) {
            // Summed over a subtree, these cancel unless it holds just one end.
            let (capacity, top) = (self.limit(arc, false)?, tree.meeting_point(tail, head));
            [tail, head].into_iter().for_each(|end| cuts[end] += &capacity);
            cuts[top] -= &(capacity.clone() + &capacity);
        }
        for &node in tree.top_down.iter().rev() {
            let (cut, claimed) = (std::mem::take(&mut cuts[node]), capacities.at(node));
            if cut != claimed.exact() {
                let detail = format!("the cut above it has the capacity {cut}, not {claimed}");
                return fault(at_node(node), Condition::Objective, detail);
            }
            cuts[parents[node].index()] += &cut;
        }
        require_total(total, &capacities.sum(), 0, "the cuts add up to")?;
        let mut last = None;
        self.ties_all_nodes(flows, &mut |a, b| {
            let lower = [(a, b), (b, a)].into_iter().find(|&(x, y)| parents[x].index() == y);
            let capacity = lower.map(|(lower, _)| capacities.at(lower).exact());
            last = capacity.filter(|capacity| last.as_ref().is_none_or(|last| capacity <= last));
            let detail = "its flow is not for the heaviest edge of the tree that is left";
            last.clone().map_or_else(|| fault(at_node(a), Condition::Witness, detail), Ok)
        })
    }

    fn require_plain(&self) -> Verdict {
        if self.lowers.len() + self.supplies.len() == 0 && self.node_capacities.is_none() {
            return Ok(());
        }
        let detail = "a cut among all nodes takes no lower bounds, supplies or node capacities";
        fault(Place::Problem, Condition::Shape, detail)
    }

    fn is_symmetric(&self) -> bool {
        self.graph.arcs().all(|(arc, tail, head)| {
            let [there, back] = [false, true].map(|way| self.capacity(arc, way).finite());
            let is_same = match there.zip(back) {
                Some((there, back)) => there.compare(back).is_eq(),
                None => there.or(back).is_none(),
            };
            tail == head || (self.undirected[arc] && is_same)
        })
    }

    fn limit(&self, arc: usize, is_backward: bool) -> Verdict<Exact> {
        match self.capacity(arc, is_backward).finite() {
            Some(capacity) => Ok(capacity.exact()),
            None => fault(at_arc(arc), Condition::Bounds, "it is cut but has no limit"),
        }
    }

    /// Follows the flows until all nodes are one group. Each must carry what is `needed` between
    /// its two nodes, which never rises: so a smaller cut divides neither group, and the flow would
    /// have to cross it.
    fn ties_all_nodes(
        &self,
        Flows { flows, arcs, amounts }: &Flows,
        needed: &mut dyn FnMut(usize, usize) -> Verdict<Exact>,
    ) -> Verdict {
        let (count, per_join) = (self.graph.node_count, if self.is_symmetric() { 1 } else { 2 });
        if flows.len() != per_join * count.saturating_sub(1) {
            return fault(Place::Problem, Condition::Witness, "the number of flows is wrong");
        }
        let (mut groups, mut shipped) = (Components::new(count), vec![Exact::ZERO; count]);
        let mut start = 0_usize;
        for join in flows.chunks(per_join) {
            let (a, b, _) = join[0];
            if groups.root(a) == groups.root(b) || join.get(1).is_some_and(|x| (x.1, x.0) != (a, b))
            {
                return fault(at_node(a), Condition::Witness, "its flows do not join two groups");
            }
            let needed = needed(a, b)?;
            for &(from, to, len) in join {
                let own = arcs.get(start..start.saturating_add(len));
                let Some(own) = own.filter(|own| own.is_sorted_by(|a, b| a < b)) else {
                    let detail = "the arcs of its flow are missing, repeated or out of order";
                    return fault(at_node(from), Condition::Shape, detail);
                };
                for (&arc, amount) in own.iter().zip((start..).map(|at| amounts.at(at))) {
                    let is_backward = amount.float < 0.0;
                    let fits = amount.compare_size(self.capacity(arc, is_backward)).is_le();
                    if !fits || (is_backward && !self.undirected[arc]) {
                        let detail = format!("it cannot carry {amount}");
                        return fault(at_arc(arc), Condition::Bounds, detail);
                    }
                    let (tail, head) = self.graph.ends(arc);
                    shipped[tail] += amount;
                    shipped[head] -= amount;
                }
                start += len;
                let (mut value, ends) = (Exact::ZERO, [from, to].map(|node| groups.root(node)));
                for node in own.iter().flat_map(|&arc| <[usize; 2]>::from(self.graph.ends(arc))) {
                    let shipped = std::mem::take(&mut shipped[node]);
                    if groups.root(node) == ends[0] {
                        value += &shipped;
                    } else if !shipped.is_zero() && groups.root(node) != ends[1] {
                        let detail = format!("a flow leaves it with {shipped} more than enters");
                        return fault(at_node(node), Condition::Conservation, detail);
                    }
                }
                if value < needed {
                    let detail = format!("only {value} is shown to flow from it, not {needed}");
                    return fault(at_node(from), Condition::Optimality, detail);
                }
            }
            groups.join(a, b);
        }
        Ok(())
    }
}

/// A rooted tree in heavy paths, of which any way to the root meets O(log n).
struct Tree<'a> {
    parents: &'a [NodeId],
    depths: Vec<u32>,
    top_down: Vec<usize>,
    /// The highest node on each node's path.
    tops: Vec<usize>,
}

impl<'a> Tree<'a> {
    fn new(parents: &'a [NodeId]) -> Verdict<Self> {
        let (count, parent) = (parents.len(), |node: usize| parents[node].index());
        let depths = depths(count, |node| Some(parent(node)).filter(|&above| above != node))
            .or_else(|node| fault(at_node(node), Condition::Structure, "it leads to no root"))?;
        let mut top_down: Vec<usize> = (0..count).collect();
        top_down.sort_by_key(|&node| depths[node]);
        if let Some(&root) = top_down.get(1).filter(|&&node| depths[node] == 0) {
            return fault(at_node(root), Condition::Structure, "it is a second root");
        }
        let (mut sizes, mut tops) = (vec![1; count], Vec::from_iter(0..count));
        top_down.iter().skip(1).rev().for_each(|&node| sizes[parent(node)] += sizes[node]);
        for &node in top_down.iter().filter(|&&node| 2 * sizes[node] > sizes[parent(node)]) {
            tops[node] = tops[parent(node)];
        }
        Ok(Self { parents, depths, top_down, tops })
    }

    fn meeting_point(&self, a: usize, b: usize) -> usize {
        let mut ends = [a, b];
        while self.tops[ends[0]] != self.tops[ends[1]] {
            let [first, second] = ends.map(|end| self.depths[self.tops[end]]);
            let deeper = &mut ends[usize::from(first < second)];
            *deeper = self.parents[self.tops[*deeper]].index();
        }
        ends[usize::from(self.depths[ends[0]] > self.depths[ends[1]])]
    }
}

//! The checker for an arborescence, by Edmonds' duality, and for nodes that the root cannot reach.

use arcwise_graph_core::forest::ArborescenceOutcome;
use arcwise_graph_core::{Direction, Ids, Number, Place, Sense, SolveError, WeightedGraph};

use crate::exact::{Exact, Scalar};
use crate::graph::{Graph, Names, at_arc, at_node};
use crate::list::{Entry, List};
use crate::search::depths;
use crate::violation::{Condition, Verdict, Violation, fault, require_total};

/// Confirms that the arcs lead from `root` to every node and are optimal in `sense`, by the nested
/// sets and their dual values, in O(m log n) time; or that the root does not reach some nodes.
///
/// A float total may be off by 1e-12 of its size; all else is exact.
///
/// # Errors
/// The first condition that fails, with the arc or node at fault.
pub fn check_arborescence<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    root: impl Into<I::Node>,
    sense: Sense,
    outcome: &ArborescenceOutcome<W, I>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    let names = Names(graph.topology());
    let ways = 0..=usize::from(graph.direction() == Direction::Undirected);
    let problem = Rooted {
        graph: Graph::of(graph.topology()),
        weights: ways.map(|way| List::of_weights(graph, way).0).collect(),
        root: names.node(root.into())?,
        sense,
    };
    names.verdict(match outcome {
        Ok(tree) => {
            let mut links = vec![None; graph.node_count()];
            for (arc, from, to) in tree.arcs() {
                links[names.node(to)?] = Some((names.arc(arc)?, names.node(from)?));
            }
            let enclosing: Vec<_> = tree.enclosing_sets().collect();
            let (column, place) = (tree.dual_column(), |_| Place::Problem);
            let duals =
                names.verdict(List::of_column(column, enclosing.len(), "dual value", &place))?;
            let total = problem.weigh(&links, Scalar::of(tree.total_weight()));
            total.and_then(|total| problem.check_duals(&enclosing, &duals, &total))
        }
        Err(SolveError::Infeasible(set)) => problem.check_unreached(&names.members(set.nodes())?),
        Err(other) => Err(Violation::no_answer(other)),
    })
}

struct Rooted<'a> {
    graph: Graph<'a>,
    /// From tail to head, and for edges from head to tail too. Infinite where that is closed.
    weights: Vec<List>,
    root: usize,
    sense: Sense,
}

impl Rooted<'_> {
    /// Each open way along an arc that is no loop: the arc, where from, where to, and the weight.
    fn ways(&self, arc: usize) -> impl Iterator<Item = (usize, usize, usize, Entry<'_>)> {
        let (tail, head) = self.graph.ends(arc);
        let ways =
            self.weights.iter().zip([(tail, head), (head, tail)]).filter(move |_| tail != head);
        ways.filter_map(move |(weights, (from, to))| {
            Some((arc, from, to, weights.at(arc).finite()?))
        })
    }

    fn all_ways(&self) -> impl Iterator<Item = (usize, usize, usize, Entry<'_>)> {
        (0..self.graph.arc_count()).flat_map(|arc| self.ways(arc))
    }

    /// The weight of a real tree that reports that weight.
    fn weigh(&self, links: &[Option<(usize, usize)>], reported: Scalar) -> Verdict<Exact> {
        let wrong = |node, detail| fault(at_node(node), Condition::Structure, detail);
        let mut total = Exact::ZERO;
        for (node, link) in links.iter().enumerate() {
            match *link {
                None if node == self.root => {}
                None => return wrong(node, "no arc of the tree enters it"),
                Some(_) if node == self.root => return wrong(node, "an arc enters the root"),
                Some((arc, parent)) => {
                    match self.ways(arc).find(|x| (x.1, x.2) == (parent, node)) {
                        Some((.., weight)) => total += weight,
                        None => return wrong(node, "its arc does not lead to it from its parent"),
                    }
                }
            }
        }
        if let Err(node) = depths(links.len(), |node| Some(links[node]?.1)) {
            return wrong(node, "its parents lead into a cycle");
        }
        require_total(reported, &total, 0, "the arcs weigh").map(|()| total)
    }

    fn check_duals(&self, enclosing: &[Option<usize>], duals: &List, total: &Exact) -> Verdict {
        let signed = |x: Entry| if self.sense == Sense::Minimize { x.exact() } else { -x.exact() };
        let (nodes, whole) = (self.graph.node_count, enclosing.len());
        let sets = Nesting::new(nodes, enclosing)?;
        if enclosing[self.root].is_some() || !duals.at(self.root).exact().is_zero() {
            return fault(at_node(self.root), Condition::Optimality, "the root is in a set");
        }
        // The values of each set and of all that hold it.
        let mut sums = vec![Exact::ZERO; whole + 1];
        for set in (0..whole).rev() {
            let dual = signed(duals.at(set));
            if set >= nodes && dual.sign().is_lt() {
                let detail = "a set of several nodes has a value of the wrong sign";
                return fault(Place::Problem, Condition::Optimality, detail);
            }
            sums[set] = dual + &sums[sets.parents[set]];
        }
        for (arc, from, to, weight) in self.all_ways().filter(|way| way.2 != self.root) {
            let slack = signed(weight) - &sums[to];
            if slack.sign().is_lt() && (slack + &sums[sets.common(from, to)]).sign().is_lt() {
                let detail = "its weight is better than the values of the sets that it enters";
                return fault(at_arc(arc), Condition::Optimality, detail);
            }
        }
        let bound = duals.sum();
        if bound != *total {
            let detail = format!("the arcs weigh {total}, but the sets' values add up to {bound}");
            return fault(Place::Problem, Condition::Optimality, detail);
        }
        Ok(())
    }

    fn check_unreached(&self, inside: &[bool]) -> Verdict {
        if inside[self.root] || !inside.contains(&true) {
            let detail = "the unreached set must have a node, and lack the root";
            return fault(Place::Problem, Condition::Witness, detail);
        }
        match self.all_ways().find(|&(_, from, to, _)| inside[to] && !inside[from]) {
            Some((arc, ..)) => {
                fault(at_arc(arc), Condition::Witness, "it enters the unreached set")
            }
            None => Ok(()),
        }
    }
}

/// The sets as a tree under one more that holds everything, parted into heavy paths.
struct Nesting {
    parents: Vec<usize>,
    /// The outermost set of each one's path.
    tops: Vec<usize>,
}

impl Nesting {
    fn new(nodes: usize, enclosing: &[Option<usize>]) -> Verdict<Self> {
        let wrong = |detail| fault(Place::Problem, Condition::Shape, detail);
        let whole = enclosing.len();
        if whole < nodes {
            return wrong("there must be a set for each node");
        }
        let parents: Vec<usize> = enclosing.iter().map(|set| set.unwrap_or(whole)).collect();
        let mut sizes: Vec<usize> = (0..=whole).map(|set| usize::from(set < nodes)).collect();
        for (set, outer) in enclosing.iter().enumerate() {
            if outer.is_some_and(|outer| !(nodes.max(set + 1)..whole).contains(&outer)) {
                return wrong("a set must lie in a later one, which is no single node");
            } else if sizes[set] == 0 {
                return wrong("a set has no nodes");
            }
            sizes[parents[set]] += sizes[set];
        }
        let mut tops = vec![whole; whole + 1];
        for (set, &parent) in parents.iter().enumerate().rev() {
            tops[set] = if 2 * sizes[set] > sizes[parent] { tops[parent] } else { set };
        }
        Ok(Self { parents, tops })
    }

    /// The smallest set that holds both. Outer sets have higher numbers.
    fn common(&self, mut a: usize, mut b: usize) -> usize {
        while self.tops[a] != self.tops[b] {
            let inner = if self.tops[a] < self.tops[b] { &mut a } else { &mut b };
            *inner = self.parents[self.tops[*inner]];
        }
        a.max(b)
    }
}

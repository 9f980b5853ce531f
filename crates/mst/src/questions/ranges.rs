//! For each edge, the weights over which a forest stays optimal, in O(m log n).
//!
//! An edge outside the forest can improve until it ties with the worst edge on the forest's path
//! between its ends. An edge inside can worsen until it ties with the best edge whose path it lies
//! on. See Tarjan, "Sensitivity analysis of minimum spanning trees and shortest path trees" (1982).

use arcwise_graph_core::machinery::{Csr, Ends, Parts, Values, Watch, error_in_ids, ids_of};

use crate::order::{Edge, Order};
use crate::sets::EdgeSet;
use crate::sort::best_first;
use crate::{
    ArcId, Cause, Direction, Forest, ForestError, Ids, InputError, Limits, Number, Options, Place,
    Sense, SolveError, Stopped, WeightRanges, WeightedGraph,
};

/// For each edge of `graph`, the weights over which `forest` stays optimal.
///
/// # Errors
/// `forest` is not an optimal spanning forest of `graph`.
pub fn weight_ranges<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    forest: &Forest<W, I>,
) -> Result<WeightRanges<W, I>, ForestError<I>> {
    weight_ranges_with(graph, forest, &Options::default())
}

/// [`weight_ranges`] under the limits of `options`.
///
/// # Errors
/// As for [`weight_ranges`], or a limit ended the work.
pub fn weight_ranges_with<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    forest: &Forest<W, I>,
    options: &Options,
) -> Result<WeightRanges<W, I>, ForestError<I>> {
    let (ends, weights) = (graph.topology().parts(), &graph.parts().weights);
    match rivals(ends, weights, forest.sense(), forest.edge_positions(), &options.limits)? {
        Ok(rivals) => Ok(WeightRanges::new(graph, forest, rivals)?),
        Err(error) => Err(SolveError::Invalid(error_in_ids(&error, ids_of(graph.topology())))),
    }
}

type Rivals = Vec<Option<ArcId>>;

fn rivals(
    ends: &Ends,
    weights: &Values,
    sense: Sense,
    forest: &[ArcId],
    limits: &Limits,
) -> Result<Result<Rivals, InputError>, Stopped> {
    let watch = &mut Watch::start(limits, "ranging weights")?;
    let mut chosen = EdgeSet::default();
    chosen.reset(weights.len());
    for edge in forest {
        if edge.index() >= weights.len() {
            let detail = format!("the forest has edge {edge}, which the graph lacks");
            return Ok(Err(InputError::new(Place::Problem, Cause::UnknownId, detail)));
        }
        chosen.insert(edge.index() as u32);
    }
    let mut keys = Vec::new();
    let order = &Order::new(weights, sense, &mut keys);
    let mut outside: Vec<Edge> = order.edges(ends, 0..weights.len()).collect();
    best_first(&mut outside, &mut Vec::new(), order, watch)?;
    let inside: Vec<Edge> = outside.extract_if(.., |edge| chosen.contains(edge.position)).collect();
    outside.retain(|edge| edge.ends[0] != edge.ends[1]);

    let refuse = |edge: &Edge, cause, detail| {
        Ok(Err(InputError::new(Place::Arc(ArcId::new(edge.position as usize)), cause, detail)))
    };
    let mut history = JoinHistory::new(ends.node_count);
    for (step, edge) in (0..).zip(&inside) {
        watch.tick(1)?;
        if !history.join(edge.ends, step) {
            return refuse(edge, Cause::Cyclic, "it closes a cycle in the given forest");
        }
    }
    let mut rivals = vec![None; weights.len()];
    for edge in &outside {
        watch.tick(1)?;
        let worst = history.step_that_joined(edge.ends).map(|step| inside[step].position);
        let Some(worst) = worst.filter(|&at| order.exact(at).0 <= order.exact(edge.position).0)
        else {
            return refuse(edge, Cause::Unsupported, "the given forest is not optimal without it");
        };
        rivals[edge.position as usize] = Some(ArcId::new(worst as usize));
    }
    let mut uncovered = Uncovered::new(ends.node_count, &inside, watch)?;
    for edge in &outside {
        watch.tick(1)?;
        let rival = Some(ArcId::new(edge.position as usize));
        uncovered.cover_path(edge.ends, |covered| rivals[covered as usize] = rival);
    }
    Ok(Ok(rivals))
}

/// Disjoint sets, joined by size and never compressed, whose links keep the step that made them.
struct JoinHistory {
    links: Vec<Link>,
}

#[derive(Clone, Copy)]
struct Link {
    /// At a root, the size of its set.
    parent: u32,
    step: u32,
}

const ROOT: u32 = u32::MAX;

impl JoinHistory {
    fn new(node_count: usize) -> Self {
        Self { links: vec![Link { parent: 1, step: ROOT }; node_count] }
    }

    fn join(&mut self, ends: [u32; 2], step: u32) -> bool {
        let mut roots = ends.map(|mut node| {
            while self.links[node as usize].step != ROOT {
                node = self.links[node as usize].parent;
            }
            node as usize
        });
        roots.sort_unstable_by_key(|&root| self.links[root].parent);
        let [small, large] = roots;
        if small != large {
            self.links[large].parent += self.links[small].parent;
            self.links[small] = Link { parent: large as u32, step };
        }
        small != large
    }

    /// Steps rise towards a root, so following the earlier link each time ends on the answer.
    fn step_that_joined(&self, mut ends: [u32; 2]) -> Option<usize> {
        loop {
            let links = ends.map(|node| self.links[node as usize]);
            let earlier = usize::from(links[1].step < links[0].step);
            if links[earlier].step == ROOT {
                return None;
            }
            ends[earlier] = links[earlier].parent;
            if ends[0] == ends[1] {
                return Some(links[earlier].step as usize);
            }
        }
    }
}

/// The rooted forest, with shortcuts over the edges that some path has covered.
struct Uncovered {
    nodes: Vec<TreeNode>,
}

#[derive(Clone, Copy)]
struct TreeNode {
    depth: u32,
    parent: u32,
    edge_to_parent: u32,
    /// The node itself while its edge is uncovered, and then an ancestor.
    shortcut: u32,
}

impl Uncovered {
    fn new(node_count: usize, forest: &[Edge], watch: &mut Watch) -> Result<Self, Stopped> {
        let (tails, heads) = forest.iter().map(|edge| (edge.ends[0], edge.ends[1])).unzip();
        let ends = Ends { node_count, tails, heads };
        let incident = Csr::outgoing(&ends, Direction::Undirected);
        let unseen = |node| TreeNode { depth: 0, parent: node, edge_to_parent: 0, shortcut: node };
        let mut nodes: Vec<TreeNode> = (0..node_count as u32).map(unseen).collect();
        let mut pending = Vec::new();
        for root in 0..node_count {
            pending.extend((nodes[root].depth == 0).then_some(root));
            while let Some(node) = pending.pop() {
                watch.tick(1)?;
                for edge in incident.slots(node).map(|slot| incident.arc(slot)) {
                    let child = ends.other_end(edge, node);
                    if child != nodes[node].parent as usize {
                        nodes[child].depth = nodes[node].depth + 1;
                        nodes[child].parent = node as u32;
                        nodes[child].edge_to_parent = forest[edge].position;
                        pending.push(child);
                    }
                }
            }
        }
        Ok(Self { nodes })
    }

    /// The nearest ancestor, or the node itself, whose edge is uncovered.
    fn top(&mut self, node: u32) -> usize {
        let mut node = node as usize;
        while self.nodes[node].shortcut as usize != node {
            self.nodes[node].shortcut = self.nodes[self.nodes[node].shortcut as usize].shortcut;
            node = self.nodes[node].shortcut as usize;
        }
        node
    }

    /// Visits and covers the uncovered edges between two nodes of one tree.
    fn cover_path(&mut self, ends: [u32; 2], mut visit: impl FnMut(u32)) {
        let [mut a, mut b] = ends.map(|end| self.top(end));
        while a != b {
            if self.nodes[a].depth < self.nodes[b].depth {
                (a, b) = (b, a);
            }
            visit(self.nodes[a].edge_to_parent);
            self.nodes[a].shortcut = self.nodes[a].parent;
            a = self.top(self.nodes[a].parent);
        }
    }
}

//! For each edge, the weights over which a forest stays optimal, in O(m log n).
//!
//! An edge outside the forest can improve until it ties with the worst edge on the forest's path
//! between its ends. An edge inside can worsen until it ties with the best edge whose path it lies
//! on. See Tarjan, "Sensitivity analysis of minimum spanning trees and shortest path trees" (1982).

use arcwise_graph_core::machinery::basis::Ranging;
use arcwise_graph_core::machinery::{Csr, Ends, Parts, Values, Watch, error_in_ids, ids_of};

use crate::methods::edge_set::EdgeSet;
use crate::methods::open_ends;
use crate::methods::order::{Edge, Order};
use crate::methods::sort::best_first;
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
    let (ends, weights) =
        (open_ends(graph.topology().parts(), graph.parts()), &graph.parts().weights);
    match rivals(&ends, weights, forest.sense(), forest.edge_positions(), &options.limits)? {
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
    let (parents, edges_to_parents) = rooted(ends.node_count, &inside);
    let mut ranging = Ranging::new(parents);
    for (rank, edge) in (0_u32..).zip(&outside) {
        watch.tick(1)?;
        ranging.add(rank, edge.ends[0] as usize, edge.ends[1] as usize);
    }
    for (edge, ranks) in edges_to_parents.into_iter().zip(ranging.finish()) {
        if let Some((edge, best)) = edge.zip(ranks.into_iter().flatten().min()) {
            rivals[edge as usize] = Some(ArcId::new(outside[best as usize].position as usize));
        }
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

/// The parent of each node, which for a root is itself, and the edge that leads there.
fn rooted(node_count: usize, forest: &[Edge]) -> (Vec<u32>, Vec<Option<u32>>) {
    let (tails, heads) = forest.iter().map(|edge| (edge.ends[0], edge.ends[1])).unzip();
    let ends = Ends { node_count, tails, heads };
    let incident = Csr::outgoing(&ends, Direction::Undirected);
    let mut parents: Vec<u32> = (0..node_count as u32).collect();
    let (mut edges, mut pending) = (vec![None; node_count], Vec::new());
    for root in 0..node_count {
        pending.extend(edges[root].is_none().then_some(root));
        while let Some(node) = pending.pop() {
            for edge in incident.slots(node).map(|slot| incident.arc(slot)) {
                let child = ends.other_end(edge, node);
                if child != parents[node] as usize {
                    (parents[child], edges[child]) = (node as u32, Some(forest[edge].position));
                    pending.push(child);
                }
            }
        }
    }
    (parents, edges)
}

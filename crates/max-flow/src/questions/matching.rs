//! Maximum bipartite matching, as a flow of unit capacities.

use arcwise_graph_core::max_flow::{FlowNetwork, Side};
use arcwise_graph_core::{ArcId, Cause, Dense, Ids, InputError, NodeId, Place};

use crate::options::Options;
use crate::solver::{RunError, max_flow_with, unplaced};

/// A largest set of edges that share no node, with its proof: as many nodes that touch every edge.
#[derive(Clone, Debug, PartialEq)]
pub struct Matching<I: Ids = Dense> {
    pub(crate) edges: Vec<I::Arc>,
    pub(crate) pairs: Vec<(I::Node, I::Node)>,
    pub(crate) left_cover: Vec<I::Node>,
    pub(crate) right_cover: Vec<I::Node>,
}

impl<I: Ids> Matching<I> {
    /// The matched edges, in the order given.
    pub fn edges(&self) -> &[I::Arc] {
        &self.edges
    }

    /// The left and the right node of each matched edge.
    pub fn pairs(&self) -> &[(I::Node, I::Node)] {
        &self.pairs
    }

    /// The left nodes of a smallest vertex cover.
    pub fn left_cover(&self) -> &[I::Node] {
        &self.left_cover
    }

    /// The right nodes of that cover.
    pub fn right_cover(&self) -> &[I::Node] {
        &self.right_cover
    }
}

/// A maximum matching between the nodes `0..left_count` and `0..right_count`, along `edges` of a
/// left and a right node each.
///
/// # Errors
/// An edge names a node that its side lacks, or the graph is past the size limits.
///
/// ```
/// // Workers 0 and 1 can only do job 0.
/// let matching = arcwise_max_flow::bipartite_matching(3, 2, [(0, 0), (1, 0), (2, 0), (2, 1)])?;
/// assert_eq!(matching.pairs().len(), 2);
/// assert_eq!((matching.left_cover(), matching.right_cover()), (&[2.into()][..], &[0.into()][..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn bipartite_matching(
    left_count: usize,
    right_count: usize,
    edges: impl IntoIterator<Item = (usize, usize)>,
) -> Result<Matching, RunError> {
    bipartite_matching_with(left_count, right_count, edges, &Options::default())
}

/// [`bipartite_matching`] with a chosen method or limits.
///
/// # Errors
/// As for [`bipartite_matching`], and `Stopped` if a limit ends the solve.
pub fn bipartite_matching_with(
    left_count: usize,
    right_count: usize,
    edges: impl IntoIterator<Item = (usize, usize)>,
    options: &Options,
) -> Result<Matching, RunError> {
    let mut network = FlowNetwork::new(left_count.saturating_add(right_count))?;
    for (edge, (left, right)) in edges.into_iter().enumerate() {
        for (side, node, count) in [("left", left, left_count), ("right", right, right_count)] {
            if node >= count {
                let detail = format!(
                    "its end {node} is not among the {count} {side} nodes, numbered from 0"
                );
                return Err(
                    InputError::new(Place::Arc(edge.into()), Cause::UnknownId, detail).into()
                );
            }
        }
        network.add_arc(left, left_count + right, 1)?;
    }
    solve(network, left_count, options)
}

/// `network` has an arc for each edge, and the left nodes first.
fn solve(
    mut network: FlowNetwork<i32>,
    left_count: usize,
    options: &Options,
) -> Result<Matching, RunError> {
    let (node_count, edge_count) = (network.node_count(), network.arc_count());
    let (source, sink) = (network.add_node()?, network.add_node()?);
    network.add_source(source)?;
    network.add_sink(sink)?;
    for node in (0..node_count).map(NodeId::new) {
        let (tail, head) = if node.index() < left_count { (source, node) } else { (node, sink) };
        network.add_arc(tail, head, 1)?;
    }
    let flow = max_flow_with(&network, options).map_err(unplaced::<Dense, _, _>)?;

    let used = flow.flows().take(edge_count).filter(|&(_, amount)| amount > 0);
    let edges: Vec<ArcId> = used.map(|(edge, _)| edge).collect();
    let ends = edges.iter().filter_map(|&edge| network.topology().ends(edge));
    let pairs = ends.map(|(left, right)| (left, NodeId::new(right.index() - left_count))).collect();
    // König's cover: the left nodes that the source cannot reach, and the right nodes that it can.
    let (left, right) = flow.smallest_cut().sides()[..node_count].split_at(left_count);
    let on = |sides: &[Side], side| {
        (0..sides.len()).filter(|&at| sides[at] == side).map(NodeId::new).collect()
    };
    Ok(Matching {
        edges,
        pairs,
        left_cover: on(left, Side::Sink),
        right_cover: on(right, Side::Source),
    })
}

//! Maximum-weight closure, as a minimum cut (Picard, 1976).

use arcwise_graph_core::machinery::{Erase, Kind, Overflow, Values, finite, sum};
use arcwise_graph_core::max_flow::{Bounds, FlowNetwork};
use arcwise_graph_core::{Dense, Ids, NodeId, Number, Place, Wide};

use crate::options::Options;
use crate::solver::{RunError, min_cut_with, unplaced};

/// A set of nodes that holds everything that its members require.
#[derive(Clone, Debug, PartialEq)]
pub struct Closure<W, I: Ids = Dense> {
    pub(crate) nodes: Vec<I::Node>,
    pub(crate) weight: W,
}

impl<W: Wide, I: Ids> Closure<W, I> {
    /// The nodes chosen, in order of position.
    pub fn nodes(&self) -> &[I::Node] {
        &self.nodes
    }

    /// The sum of their weights.
    pub fn weight(&self) -> W {
        self.weight
    }
}

/// Project selection: the set of greatest total weight in which, for each pair `(a, b)` of
/// `requirements`, node `a` comes only with node `b`. Of several such sets it gives the smallest.
///
/// # Errors
/// A weight is not finite, a pair names a node that has no weight, or a total overflows.
///
/// ```
/// // The ore (0) pays for its overburden (1), but a poorer seam (2) does not pay for its own (3).
/// let pit = arcwise_max_flow::max_weight_closure([9, -4, 2, -3], [(0, 1), (2, 1), (2, 3)])?;
/// assert_eq!((pit.weight(), pit.nodes()), (5, &[0.into(), 1.into()][..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn max_weight_closure<A: Number>(
    weights: impl IntoIterator<Item = A>,
    requirements: impl IntoIterator<Item = (usize, usize)>,
) -> Result<Closure<A::Wide>, RunError> {
    max_weight_closure_with(weights, requirements, &Options::default())
}

/// [`max_weight_closure`] with a chosen method or limits.
///
/// # Errors
/// As for [`max_weight_closure`], and `Stopped` if a limit ends the solve.
pub fn max_weight_closure_with<A: Number>(
    weights: impl IntoIterator<Item = A>,
    requirements: impl IntoIterator<Item = (usize, usize)>,
    options: &Options,
) -> Result<Closure<A::Wide>, RunError> {
    let weights: Vec<A::Wide> = weights.into_iter().map(A::widen).collect();
    // Costs flow to the profits that need them, so the closure is the smallest sink side.
    let mut network = FlowNetwork::<A::Wide>::new(weights.len())?;
    for (node, required) in requirements {
        network.add_arc(required, node, Bounds::unlimited())?;
    }
    let (source, sink) = (network.add_node()?, network.add_node()?);
    network.add_source(source)?;
    network.add_sink(sink)?;
    for (node, &weight) in weights.iter().enumerate() {
        finite(weight, "weight", Place::Node(NodeId::new(node)))?;
        if weight.as_integer() == Some(i128::MIN) {
            return Err(Overflow(Kind::Int).about("the size of a weight").into());
        } else if weight < A::Wide::default() {
            network.add_arc(source, node, -weight)?;
        } else {
            network.add_arc(node, sink, weight)?;
        }
    }
    let cut = min_cut_with(&network, options).map_err(unplaced::<Dense, _, _>)?;
    let nodes: Vec<NodeId> = cut.sink_side().filter(|&node| node != sink).collect();
    let mut chosen = Values::for_type::<A>();
    nodes.iter().for_each(|node| chosen.push(weights[node.index()].to_scalar()));
    let weight = sum(&chosen).map_err(|past| past.about("the closure's weight"))?;
    Ok(Closure { nodes, weight: Erase::from_scalar(weight) })
}

//! Edge-disjoint paths, as a flow of unit capacities taken apart.

use arcwise_graph_core::max_flow::{FlowNetwork, Role};
use arcwise_graph_core::{ArcId, Dense, Direction, Ids, InputError, Number};

use super::decomposition::decompose_with;
use crate::options::Options;
use crate::solver::{RunError, max_flow_with, unplaced};

/// As many paths from the sources to the sinks as can share no arc, with the proof: as many arcs
/// without which there is no path at all.
#[derive(Clone, Debug, PartialEq)]
pub struct DisjointPaths<I: Ids = Dense> {
    paths: Vec<Vec<I::Arc>>,
    cut: Vec<I::Arc>,
}

impl<I: Ids> DisjointPaths<I> {
    /// The arcs of each path in order. An undirected edge may be followed from head to tail.
    pub fn paths(&self) -> &[Vec<I::Arc>] {
        &self.paths
    }

    /// The fewest arcs that part the sources from the sinks.
    pub fn cut(&self) -> &[I::Arc] {
        &self.cut
    }
}

/// The most paths from the sources to the sinks that use each arc or undirected edge at most once.
/// Bounds, node capacities and supplies are ignored, except that an undirected edge with the
/// capacity 0 in one direction alone can be followed only in the other.
///
/// # Errors
/// The network has no source or no sink.
pub fn edge_disjoint_paths<A: Number, I: Ids>(
    network: &FlowNetwork<A, I>,
) -> Result<DisjointPaths<I>, RunError<I>> {
    edge_disjoint_paths_with(network, &Options::default())
}

/// [`edge_disjoint_paths`] with a chosen method or limits.
///
/// # Errors
/// As for [`edge_disjoint_paths`], and `Stopped` if a limit ends the solve.
pub fn edge_disjoint_paths_with<A: Number, I: Ids>(
    network: &FlowNetwork<A, I>,
    options: &Options,
) -> Result<DisjointPaths<I>, RunError<I>> {
    let unit = with_unit_capacities(network).map_err(RunError::<Dense>::Invalid);
    let found = unit.and_then(|unit| solve(&unit, options)).map_err(unplaced::<I, _, _>)?;
    let in_ids =
        |arcs: &Vec<ArcId>| arcs.iter().filter_map(|&arc| network.topology().arc_at(arc)).collect();
    Ok(DisjointPaths { paths: found.paths.iter().map(in_ids).collect(), cut: in_ids(&found.cut) })
}

fn with_unit_capacities<A: Number, I: Ids>(
    network: &FlowNetwork<A, I>,
) -> Result<FlowNetwork<i32>, InputError> {
    let mut unit = FlowNetwork::new(network.node_count())?;
    for (node, (_, role)) in network.roles().enumerate() {
        match role {
            Role::Source => unit.add_source(node)?,
            Role::Sink => unit.add_sink(node)?,
            Role::Inner => {}
        }
    }
    for ((tail, head), (_, bounds)) in network.topology().all_ends().zip(network.arcs()) {
        let is_barred =
            [bounds.capacity(), bounds.back_capacity()].map(|c| c == Some(A::default()));
        match (bounds.direction(), is_barred) {
            (Direction::Directed, _) | (_, [false, true]) => unit.add_arc(tail, head, 1),
            (_, [true, false]) => unit.add_arc(head, tail, 1),
            _ => unit.add_edge(tail, head, 1),
        }?;
    }
    Ok(unit)
}

fn solve(unit: &FlowNetwork<i32>, options: &Options) -> Result<DisjointPaths, RunError> {
    let flow = max_flow_with(unit, options).map_err(unplaced::<Dense, _, _>)?;
    let strands = decompose_with(unit, flow.flow_column(), options)?;
    let paths = strands.paths().map(|path| path.arcs().collect()).collect();
    Ok(DisjointPaths { paths, cut: flow.smallest_cut().arcs().collect() })
}

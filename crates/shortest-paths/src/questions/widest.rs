//! The widest path, by Dijkstra's method with a minimum for its sum (Pollack, "The Maximum Capacity
//! Through a Network", 1960).
//!
//! Invariant: the reached nodes are those that a path of the present width leads to, and the width
//! falls only when no arc that leaves them is as wide. They are then the cut. Only narrower arcs pass
//! through the heap. O(m log n); weights are compared and never added.

use std::cmp::Reverse;

use arcwise_graph_core::machinery::heap::Heap;
use arcwise_graph_core::machinery::{
    Ends, Parts, Scalar, Storage, Watch, WeightedParts, Word, require_node,
};
use arcwise_graph_core::paths::{ReachableSet, RouteQuery, WidestOutcome, WidestPath};
use arcwise_graph_core::{
    ArcId, Cause, Direction, Ids, InputError, NodeId, Number, Place, SolveError, Stopped,
    WeightedGraph,
};

use super::{require_auto, zones_of};
use crate::methods::NONE;
use crate::options::Options;
use crate::solver::node_at;

/// A path from `source` to `target` whose least weight is as large as can be.
///
/// An infinite weight closes an arc here too, so give an arc without a limit `f64::MAX`.
///
/// # Errors
/// `Infeasible` if there is no path; `Invalid` if the target is a source, or either is no node.
///
/// ```
/// use arcwise_shortest_paths::{WeightedGraph, widest_path};
///
/// let bridges = WeightedGraph::undirected(3, [(0, 2, 7.5), (0, 1, 40.0), (1, 2, 12.0)])?;
/// let path = widest_path(&bridges, 0, 2)?;
/// assert_eq!((path.width(), path.arcs().len()), (12.0, 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn widest_path<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    source: impl Into<I::Node>,
    target: impl Into<I::Node>,
) -> WidestOutcome<W, I> {
    widest_path_with(graph, &RouteQuery::new(source, target), &Options::default())
}

/// [`widest_path`] from any of several sources, or with limits. The options may name no method.
pub fn widest_path_with<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    query: &RouteQuery<I>,
    options: &Options,
) -> WidestOutcome<W, I> {
    require_auto(options, "a widest path")?;
    let position = |node| require_node(graph.topology(), node).map(|at| at.index() as u32);
    let sources = query.sources().iter().map(|&source| position(source));
    let (sources, target) = (sources.collect::<Result<Vec<_>, _>>()?, position(query.target())?);
    if sources.contains(&target) {
        let detail = "it is both a source and the target, and a path without arcs has no width";
        return Err(
            InputError::new(Place::Node(query.target()), Cause::SourceIsSink, detail).into()
        );
    }
    let (ends, parts) = (graph.topology().parts(), graph.parts());
    match solve(ends, parts, &zones_of(graph), &sources, target, options)? {
        (Some((start, arcs)), side) => {
            let side = side.into_iter().map(NodeId::from).collect();
            Ok(WidestPath::from_positions(graph, start, arcs, side)?)
        }
        (None, reached) => {
            let reached = reached.into_iter().map(|node| node_at(graph, node));
            Err(SolveError::Infeasible(ReachableSet::new(graph, reached)?))
        }
    }
}

/// The start and the arcs of the path if there is one, and the sources' side of the cut.
type Solved = (Option<(NodeId, Vec<ArcId>)>, Vec<u32>);

fn solve(
    ends: &Ends,
    parts: &WeightedParts,
    zones: &[u32],
    sources: &[u32],
    target: u32,
    options: &Options,
) -> Result<Solved, Stopped> {
    let watch = &mut Watch::start(&options.limits, "widening")?;
    let mut lists = [&parts.weights].into_iter().chain(&parts.back_weights);
    let is_long = lists.any(|weights| matches!(weights.storage(), Storage::I128(_)));
    let search = if is_long { search::<i128> } else { search::<i64> };
    search(ends, parts, zones, sources, target, watch)
}

/// An integer in the order of the weights.
#[inline]
fn key<K: Word>(weight: Scalar) -> K {
    K::from_i128(match weight {
        Scalar::Int(weight) => weight,
        Scalar::Float(weight) => {
            let size = weight.abs().to_bits() as i64;
            (if weight < 0.0 { -size } else { size }).into()
        }
    })
}

fn search<K: Word>(
    ends: &Ends,
    parts: &WeightedParts,
    zones: &[u32],
    sources: &[u32],
    target: u32,
    watch: &mut Watch,
) -> Result<Solved, Stopped> {
    let (outgoing, mut is_reached) = (parts.outgoing(ends), vec![false; ends.node_count]);
    let mut reached = sources.to_vec();
    reached.retain(|&source| !std::mem::replace(&mut is_reached[source as usize], true));
    let (source_count, mut last_arcs) = (reached.len(), vec![NONE; ends.node_count]);
    let (mut width, mut side, mut scanned) = (K::MAX, source_count, 0);
    // Arcs wait unsorted until the width must fall. By then most lead to nodes that are reached.
    let (mut narrower, mut waiting) = (Vec::<(K, u32, u32)>::new(), Heap::default());
    while !is_reached[target as usize] {
        let mut reach = |node: u32, arc: u32, reached: &mut Vec<u32>| {
            last_arcs[node as usize] = arc;
            reached.push(node);
        };
        if let Some(&tail) = reached.get(scanned) {
            scanned += 1;
            let is_zone = scanned > source_count && zones.binary_search(&tail).is_ok();
            let slots = if is_zone { 0..0 } else { outgoing.slots(tail as usize) };
            watch.tick(1 + slots.len())?;
            for arc in slots.map(|slot| outgoing.arc(slot)) {
                let head = match parts.direction {
                    Direction::Directed => ends.heads[arc],
                    Direction::Undirected => ends.other_end(arc, tail as usize) as u32,
                };
                if !is_reached[head as usize] {
                    let weight: K = key(parts.weights_from(ends, arc, tail as usize).get(arc));
                    if weight >= width {
                        is_reached[head as usize] = true;
                        reach(head, arc as u32, &mut reached);
                    } else {
                        narrower.push((weight, head, arc as u32));
                    }
                }
            }
            continue;
        }
        for (weight, head, arc) in narrower.drain(..) {
            if !is_reached[head as usize] {
                waiting.push(Reverse(weight), arc);
            }
        }
        let Some((Reverse(weight), arc)) = waiting.pop() else { return Ok((None, reached)) };
        watch.tick(1)?;
        let both = [ends.heads[arc as usize], ends.tails[arc as usize]];
        if let Some(head) = both.into_iter().find(|&end| !is_reached[end as usize]) {
            if weight < width {
                (width, side) = (weight, reached.len());
            }
            is_reached[head as usize] = true;
            reach(head, arc, &mut reached);
        }
    }
    let (mut node, mut arcs) = (target as usize, Vec::new());
    while last_arcs[node] != NONE {
        arcs.push(ArcId::from(last_arcs[node]));
        node = ends.other_end(last_arcs[node] as usize, node);
    }
    arcs.reverse();
    reached.truncate(side);
    Ok((Some((node.into(), arcs)), reached))
}

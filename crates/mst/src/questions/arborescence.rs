//! The cheapest or heaviest tree of arcs that lead away from a root.

use arcwise_graph_core::machinery::memory::large_filled;
use arcwise_graph_core::machinery::{
    Addend, Ends, Exact, FixedPoint, Overflow, Parts, Values, Watch, WeightedParts, ids_of,
    in_narrowest, require_node, sample_position,
};

use crate::methods::tarjan::{self, Branching, Entering};
use crate::{
    Algorithm, Arborescence, ArborescenceOutcome, Cause, Direction, Ids, InputError, Number,
    Options, Place, Sense, SolveError, Stopped, UnreachedSet, WeightedGraph,
};

/// The cheapest set of arcs along which `root` reaches every node, in O(m log n) time.
///
/// # Errors
/// `Infeasible`, with all nodes that the root does not reach; `Invalid` if the root is not a node,
/// or if the total or a dual value is past the range of its type.
///
/// ```
/// use arcwise_mst::{SolveError, WeightedGraph, arborescence};
///
/// let graph = WeightedGraph::directed(3, [(0, 1, 9_u32), (0, 2, 7), (1, 2, 1), (2, 1, 4)])?;
/// let tree = arborescence(&graph, 0)?;
/// assert_eq!(tree.total_weight(), 10);
/// assert_eq!(tree.parent(2), Some((2.into(), 1.into())));
/// assert!(matches!(arborescence(&graph, 1), Err(SolveError::Infeasible(_))));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn arborescence<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    root: impl Into<I::Node>,
) -> ArborescenceOutcome<W, I> {
    arborescence_with(graph, root, &Options::default())
}

/// [`arborescence`] with a sense or limits.
///
/// # Errors
/// As for [`arborescence`]; a limit ended the solve; or the options name a method, since those are
/// for forests.
pub fn arborescence_with<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    root: impl Into<I::Node>,
    options: &Options,
) -> ArborescenceOutcome<W, I> {
    let (ends, parts) = (graph.topology().parts(), graph.parts());
    let root = require_node(graph.topology(), root.into())?.index() as u32;
    if options.algorithm != Algorithm::Auto {
        let detail = format!("the method {} does not find an arborescence", options.algorithm);
        return Err(InputError::new(Place::Problem, Cause::Unsupported, detail).into());
    }
    let Some(Tree { total, links, enclosing, duals }) = solve(ends, parts, root, options)? else {
        let ids = ids_of(graph.topology());
        let nodes = unreached(ends, parts, root).into_iter().map(|node| ids.node(node.into()));
        return Err(SolveError::Infeasible(UnreachedSet::new(graph, nodes)?));
    };
    let duals = duals.map_err(|past| past.about("a dual value"))?.into_column();
    Ok(Arborescence::from_parts(graph, &total, links, enclosing, duals)?)
}

struct Tree {
    total: Exact,
    links: Vec<[u32; 2]>,
    enclosing: Vec<u32>,
    duals: Result<Values, Overflow>,
}

fn solve(
    ends: &Ends,
    parts: &WeightedParts,
    root: u32,
    options: &Options,
) -> Result<Option<Tree>, Stopped> {
    let (watch, format) = (&mut Watch::start(&options.limits, "choosing arcs")?, parts.format());
    in_narrowest!(format.bits() + 2, solve_in(ends, parts, root, options.sense, format, watch))
}

fn solve_in<L: Addend>(
    ends: &Ends,
    parts: &WeightedParts,
    root: u32,
    sense: Sense,
    format: FixedPoint,
    watch: &mut Watch,
) -> Result<Option<Tree>, Stopped> {
    let signed = |x: L| if sense == Sense::Minimize { x } else { L::default().minus(&x) };
    let weight = |weights: &Values, arc| signed(L::of(weights.get(arc), format));
    let mut found = None;
    // A dense graph's dear arcs seldom matter, and the duals of a tree without them show if they do.
    if let Some(gate) = gate(ends, |arc| weight(&parts.weights, arc)) {
        found = cheapest(ends, parts, root, weight, Some(&gate), watch)?;
        found = found.filter(|tree| tree.prices_out(&gate));
    }
    if found.is_none() {
        found = cheapest(ends, parts, root, weight, None, watch)?;
    }
    Ok(found.map(|Branching { links, enclosing, duals }| {
        let duals: Vec<L> = duals.into_iter().map(signed).collect();
        let total = duals.iter().map(|dual| dual.exact(format)).sum();
        Tree { total, links, enclosing, duals: L::values(duals, format) }
    }))
}

/// A weight that a few dozen arcs per node do not pass, where that leaves out most.
fn gate<L: Addend>(ends: &Ends, weight: impl Fn(usize) -> L) -> Option<L> {
    const KEPT_PER_NODE: usize = 32;
    const SAMPLED_BELOW: usize = 64;
    let stride = ends.tails.len() / ends.node_count / KEPT_PER_NODE;
    let count = (SAMPLED_BELOW * stride).min(ends.tails.len());
    (stride >= 3).then(|| {
        let positions = (0..count).map(|index| sample_position(index, ends.tails.len()));
        let mut sample: Vec<L> = positions.map(weight).collect();
        sample.select_nth_unstable(count / stride).1.clone()
    })
}

/// The cheapest tree of the arcs that weigh at most `gate`.
fn cheapest<L: Addend>(
    ends: &Ends,
    parts: &WeightedParts,
    root: u32,
    weight: impl Fn(&Values, usize) -> L,
    gate: Option<&L>,
    watch: &mut Watch,
) -> Result<Option<Branching<L>>, Stopped> {
    let weight = |arc, tail: u32| weight(parts.weights_from(ends, arc, tail as usize), arc);
    let is_kept = |arc, tail| gate.is_none_or(|gate| weight(arc, tail) <= *gate);
    // One place ahead, so that filling moves each start to where the method needs it.
    let mut first = large_filled(0_u32, ends.node_count + 2);
    each_way(ends, parts, watch, |arc, tail, head| {
        first[head as usize + 2] += u32::from(is_kept(arc, tail));
    })?;
    (2..first.len()).for_each(|node| first[node] += first[node - 1]);
    let mut arcs = large_filled(Entering::default(), first[ends.node_count + 1] as usize);
    each_way(ends, parts, watch, |arc, tail, head| {
        if is_kept(arc, tail) {
            let next = &mut first[head as usize + 1];
            arcs[*next as usize] = Entering { weight: weight(arc, tail), tail, arc: arc as u32 };
            *next += 1;
        }
    })?;
    tarjan::cheapest(&first[..=ends.node_count], &mut arcs, root, watch)
}

/// Visits each arc that is no loop with its tail and head, in each direction that is open.
#[inline]
fn each_way(
    ends: &Ends,
    parts: &WeightedParts,
    watch: &mut Watch,
    mut visit: impl FnMut(usize, u32, u32),
) -> Result<(), Stopped> {
    const BLOCK: usize = 1 << 12;
    for way in 0..=usize::from(parts.direction == Direction::Undirected) {
        let [tails, heads] =
            [way, 1 - way].map(|end| [&ends.tails, &ends.heads][end].chunks(BLOCK));
        for (block, (tails, heads)) in tails.zip(heads).enumerate() {
            watch.tick(BLOCK)?;
            for (arc, (&tail, &head)) in (block * BLOCK..).zip(tails.iter().zip(heads)) {
                if tail != head && !parts.closed(arc)[way] {
                    visit(arc, tail, head);
                }
            }
        }
    }
    Ok(())
}

fn unreached(ends: &Ends, parts: &WeightedParts, root: u32) -> Vec<usize> {
    let (outgoing, mut pending) = (parts.outgoing(ends), vec![root as usize]);
    let mut is_reached = vec![false; ends.node_count];
    is_reached[root as usize] = true;
    while let Some(node) = pending.pop() {
        let heads = outgoing.slots(node).map(|slot| ends.other_end(outgoing.arc(slot), node));
        pending.extend(heads.filter(|&head| !std::mem::replace(&mut is_reached[head], true)));
    }
    (0..ends.node_count).filter(|&node| !is_reached[node]).collect()
}

//! The cycle of least mean weight.

use arcwise_graph_core::machinery::{
    Addend, Ends, FixedPoint, Overflow, Parts, Values, Watch, WeightedParts, in_narrowest,
};
use arcwise_graph_core::paths::{MeanCycle, MeanCycleOutcome, Path, TopologicalOrder};
use arcwise_graph_core::{ArcId, Ids, Number, SolveError, Stopped, WeightedGraph};

use super::{require_auto, zones_of};
use crate::methods::digraph::Digraph;
use crate::methods::howard::{self, Outcome, bits_needed};
use crate::options::Options;
use crate::solver::node_at;

/// The cycle whose length divided by its number of arcs is least, for any weights. For the greatest
/// mean, negate them.
///
/// # Errors
/// `Infeasible`, with a topological order, if there is no cycle; `Invalid` if the cycle's length or a
/// potential is past the range of its type.
///
/// ```
/// use arcwise_shortest_paths::{WeightedGraph, least_mean_cycle};
///
/// let graph = WeightedGraph::directed(3, [(0, 0, 5_u32), (0, 1, 1), (1, 2, 6), (2, 1, 3)])?;
/// let best = least_mean_cycle(&graph)?;
/// assert_eq!((best.mean(), best.cycle().length()), (4.5, 9));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn least_mean_cycle<W: Number, I: Ids>(graph: &WeightedGraph<W, I>) -> MeanCycleOutcome<W, I> {
    least_mean_cycle_with(graph, &Options::default())
}

/// [`least_mean_cycle`] with limits. The options may name no method.
pub fn least_mean_cycle_with<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    options: &Options,
) -> MeanCycleOutcome<W, I> {
    require_auto(options, "the least mean cycle")?;
    match solve((graph.topology().parts(), graph.parts()), &zones_of(graph), options)? {
        Solved::Cycle { start, arcs, potentials } => {
            let cycle = Path::from_positions(graph, start.into(), arcs)?;
            let potentials = potentials.map_err(|past| past.about("a potential"))?;
            Ok(MeanCycle::new(graph, cycle, potentials.into_column())?)
        }
        Solved::Acyclic(order) => {
            let order = order.into_iter().map(|node| node_at(graph, node));
            Err(SolveError::Infeasible(TopologicalOrder::new(graph, order)?))
        }
    }
}

enum Solved {
    Cycle { start: u32, arcs: Vec<ArcId>, potentials: Result<Values, Overflow> },
    Acyclic(Vec<u32>),
}

fn solve(
    graph: (&Ends, &WeightedParts),
    zones: &[u32],
    options: &Options,
) -> Result<Solved, Stopped> {
    let (watch, format) = (&mut Watch::start(&options.limits, "howard")?, graph.1.format());
    // Best cycles are mostly short, so the first try has room for those alone.
    let mut bits = bits_needed(format.bits(), graph.0.node_count, graph.0.tails.len(), 15);
    loop {
        match in_narrowest!(bits, solve_in(graph, zones, format, watch))? {
            Ok(solved) => return Ok(solved),
            Err(needed) => bits = needed,
        }
    }
}

/// The answer, or the bits that it needs.
fn solve_in<L: Addend>(
    graph: (&Ends, &WeightedParts),
    zones: &[u32],
    format: FixedPoint,
    watch: &mut Watch,
) -> Result<Result<Solved, u32>, Stopped> {
    let graph = Digraph::<L>::new(graph, zones, None, format, watch)?;
    Ok(match howard::least_mean(&graph, format.bits(), watch)? {
        Outcome::Cycle(mut slots, labels) => {
            // Slots are in order of their tails, so the cycle starts at its first node.
            let first = (0..slots.len()).min_by_key(|&at| slots[at]).unwrap_or_default();
            slots.rotate_left(first);
            let start = graph.steps[slots[slots.len() - 1] as usize].head;
            let arcs = slots.iter().map(|&slot| graph.steps[slot as usize].arc.into()).collect();
            Ok(Solved::Cycle { start, arcs, potentials: L::values(labels, format) })
        }
        Outcome::Acyclic(order) => Ok(Solved::Acyclic(order)),
        Outcome::Outgrown(bits) => Err(bits),
    })
}

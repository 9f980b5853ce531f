//! Arcs with no limit: the search for a path of them from a source to a sink, and the removal of
//! the flow that goes round cycles of them.

use arcwise_graph_core::machinery::{Csr, Ends, Watch};
use arcwise_graph_core::max_flow::Role;
use arcwise_graph_core::{Direction, Stopped};

use super::problem::Problem;
use crate::methods::cycle_cancelling::{Quantity, cancel};

/// The start and the arcs of such a path with the fewest arcs, if there is one.
pub(super) fn unlimited_path(
    problem: &Problem,
    watch: &mut Watch,
) -> Result<Option<(usize, Vec<usize>)>, Stopped> {
    const UNSEEN: u32 = u32::MAX;
    const START: u32 = u32::MAX - 1;
    let Problem { ends, parts, .. } = problem;
    let direction =
        if parts.undirected.is_empty() { Direction::Directed } else { Direction::Undirected };
    let outgoing = Csr::outgoing(ends, direction);
    let is_open = |node: usize| !parts.node_capacities.contains_key(&(node as u32));
    let sources = (0..ends.node_count).filter(|&node| parts.roles[node] == Role::Source);
    let mut queue: Vec<usize> = sources.filter(|&node| is_open(node)).collect();
    let mut reached_by = vec![UNSEEN; ends.node_count];
    queue.iter().for_each(|&node| reached_by[node] = START);

    let mut scanned = 0;
    while let Some(mut node) = queue.get(scanned).copied() {
        scanned += 1;
        if parts.roles[node] == Role::Sink {
            let mut arcs = Vec::new();
            while reached_by[node] != START {
                arcs.push(reached_by[node] as usize);
                node = ends.other_end(reached_by[node] as usize, node);
            }
            arcs.reverse();
            return Ok(Some((node, arcs)));
        }
        watch.tick(1 + outgoing.slots(node).len())?;
        for arc in outgoing.slots(node).map(|slot| outgoing.arc(slot)) {
            let next = ends.other_end(arc, node);
            if parts.is_unlimited(arc, ends.tails[arc] as usize != node)
                && reached_by[next] == UNSEEN
                && is_open(next)
            {
                reached_by[next] = arc as u32;
                queue.push(next);
            }
        }
    }
    Ok(None)
}

/// The capacity that stands for no limit may have gone round a cycle, or from source to source.
pub(super) fn cancel_cycles<Q: Quantity>(
    problem: &Problem,
    flows: &mut [Q],
    watch: &mut Watch,
) -> Result<(), Stopped> {
    let count = problem.ends.node_count as u32;
    let join = |&node: &u32| match problem.parts.roles[node as usize] {
        Role::Inner => node,
        Role::Source => count,
        Role::Sink => count + 1,
    };
    let [tails, heads] =
        [&problem.ends.tails, &problem.ends.heads].map(|nodes| nodes.iter().map(join).collect());
    cancel(&Ends { node_count: count as usize + 2, tails, heads }, flows, watch, |_, _, _| Ok(()))
}

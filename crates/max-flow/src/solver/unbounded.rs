//! The search for a path with no limit from a source to a sink.

use arcwise_graph_core::machinery::{Csr, Watch};
use arcwise_graph_core::max_flow::Role;
use arcwise_graph_core::{Direction, Stopped};

use super::engine::Problem;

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
            let leaves = ends.tails[arc] as usize == node || parts.is_undirected(arc);
            if leaves
                && parts.capacities.is_unlimited(arc)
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

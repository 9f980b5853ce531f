//! Dijkstra's method as he gave it, with no queue: O(n²), which on a dense graph is linear. Labels
//! there may fall at most arcs, and each fall would be an entry in a queue.

use std::hint::select_unpredictable;

use arcwise_graph_core::machinery::Watch;

use super::Goal;
use crate::methods::{Adjacency, Found, Key, Labels, Length};

/// Whether looking at all nodes for the nearest costs less than scanning its arcs.
pub(super) fn suits<L: Length>(adjacency: &Adjacency<L>) -> bool {
    let count = adjacency.node_count();
    L::IS_ITS_KEY && adjacency.heads.len() / count.max(1) > count / 4
}

/// `open` is scratch memory.
pub(super) fn search<L: Length>(
    adjacency: &Adjacency<L>,
    labels: &mut Labels<L>,
    open: &mut Vec<u32>,
    goal: &mut Goal<L>,
    watch: &mut Watch,
) -> Found<()> {
    open.clear();
    open.extend(0..adjacency.node_count() as u32);
    let mut scan_all = || loop {
        let (mut key, mut nearest) = (L::Key::UNREACHED, 0);
        for (at, &node) in open.iter().enumerate() {
            if labels.key(node) < key {
                (key, nearest) = (labels.key(node), at);
            }
        }
        if key == Key::UNREACHED || goal.is_met(|| L::from_key(key), labels) {
            return Ok(());
        }
        key.require_within(3)?;
        let node = open.swap_remove(nearest);
        let keys = &mut labels.distances.keys[..];
        let links = &mut labels.links[..keys.len()];
        for (slot, head, weight) in adjacency.leaving(node) {
            let (through, head) = (key.least_sum(weight), head as usize);
            links[head] = select_unpredictable(through < keys[head], [slot, node], links[head]);
            keys[head] = select_unpredictable(through < keys[head], through, keys[head]);
        }
        watch.tick(open.len() + adjacency.slots(node).len())?;
    };
    let outcome = scan_all();
    let Labels { distances, touched, .. } = labels;
    touched.clear();
    touched.extend(
        (0_u32..).zip(&distances.keys).filter(|(_, key)| **key != Key::UNREACHED).map(|x| x.0),
    );
    outcome
}

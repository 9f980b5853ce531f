//! Price refinement: exact prices for a flow that is optimal or nearly so.
//!
//! Label correcting raises the head of each edge whose reduced cost is negative, with Tarjan's
//! subtree disassembly. The edges that set the prices form a forest, so a negative cycle shows as
//! soon as it closes, and flow is sent round it. Invariant: every edge of the forest has room and a
//! reduced cost of 0, and every node with an edge of negative reduced cost is queued or is due to be
//! raised. Each cycle lowers the total cost, so it ends; it is quick only if cycles are few.

use std::collections::VecDeque;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::{Watch, Word};

use super::arc_fixing::Selection;
use super::graph::Graph;
use super::state::{State, Words};

use crate::methods::problem::{recast, sum};

/// The depth of a node that is out of the forest until its price is raised.
const DETACHED: u32 = u32::MAX;

/// Makes every selected arc optimal, with the flows in `graph` and the prices returned, which are
/// multiples of the scale. The nodes that it visits are deducted from `budget`, and it gives up when that is spent.
pub(super) fn refine<T: Words>(
    state: &State<'_, T>,
    selection: &Selection,
    graph: &mut Graph<T::Value>,
    budget: &mut usize,
    watch: &mut Watch<'_>,
) -> Result<Option<Vec<T::Price>>, Stopped> {
    graph.build(state, selection, watch, |arc, _| (0, state.arcs[arc].flow))?;
    let mut costs = vec![T::Value::ZERO; 2 * selection.arcs.len()];
    for (arc, slot) in graph.forward_slots([state.tails, state.heads], selection) {
        costs[slot] = state.arcs[arc].cost;
        costs[graph.edges[slot].reverse()] = -state.arcs[arc].cost;
    }
    let mut all: Vec<T::Price> = state.prices.iter().map(|&price| price >> state.scale).collect();
    let mut kept: Vec<T::Price> = selection.nodes.iter().map(|&node| all[node as usize]).collect();
    let ceiling = T::Price::ONE << (T::Price::MAGNITUDE_BITS - state.scale - 3);
    if !correct(graph, &costs, &mut kept, ceiling, budget, watch)? {
        return Ok(None);
    }
    // The nodes set aside stay where they are, so the others keep their mean price.
    let rises = selection.nodes.iter().zip(&kept).map(|(&node, &price)| price - all[node as usize]);
    let mean = sum(rises) / T::Price::from_i128(kept.len().max(1) as i128);
    selection.nodes.iter().zip(kept).for_each(|(&node, price)| all[node as usize] = price - mean);
    all.iter_mut().for_each(|price| *price = *price << state.scale);
    Ok(Some(all))
}

/// Says whether the budget sufficed. A price above `ceiling` ends the work early, and the caller,
/// which checks all arcs anyway, compacts the prices and starts again.
fn correct<V: Word, P: Word>(
    graph: &mut Graph<V>,
    costs: &[V],
    prices: &mut [P],
    ceiling: P,
    budget: &mut usize,
    watch: &mut Watch<'_>,
) -> Result<bool, Stopped> {
    let mut forest = Forest::new(prices.len());
    let mut queue: VecDeque<u32> = (0..prices.len() as u32).collect();
    let mut is_queued = vec![true; prices.len()];
    while let Some(node) = queue.pop_front().map(|node| node as usize) {
        is_queued[node] = false;
        if forest.links[node].depth == DETACHED {
            continue;
        }
        let visited = std::mem::take(&mut forest.work);
        let Some(left) = budget.checked_sub(1 + visited) else { return Ok(false) };
        *budget = left;
        watch.tick(graph.slots(node).len() + visited)?;
        let own = prices[node];
        if own > ceiling {
            break;
        }
        for slot in graph.slots(node) {
            let (head, offer) = (graph.edges[slot].head as usize, own - recast(costs[slot]));
            if (graph.edges[slot].room == V::ZERO) | (offer <= prices[head]) {
                continue;
            }
            if forest.list_descendants(head, node) {
                forest.cancel_cycle(graph, node, slot);
                if graph.edges[slot].room == V::ZERO {
                    continue;
                }
                forest.list_descendants(head, node);
            }
            // The descendants will rise as far. Raising them nearly so now wards off lesser offers.
            let rise = offer - prices[head] - P::ONE;
            forest.descendants.iter().for_each(|&below| prices[below as usize] += rise);
            prices[head] = offer;
            forest.rehang(head, node, slot);
            if !std::mem::replace(&mut is_queued[head], true) {
                queue.push_back(head as u32);
            }
        }
    }
    Ok(true)
}

/// Each tree is a ring of its nodes in preorder, so a node's descendants are the deeper nodes that
/// follow it.
struct Forest {
    links: Vec<Link>,
    descendants: Vec<u32>,
    /// The nodes visited since the caller last took this count.
    work: usize,
}

#[derive(Clone, Copy)]
struct Link {
    next: u32,
    previous: u32,
    depth: u32,
    /// The slot of the edge from the parent.
    slot: u32,
}

impl Forest {
    fn new(node_count: usize) -> Self {
        let alone = |node| Link { next: node, previous: node, depth: 0, slot: 0 };
        Self {
            links: (0..node_count as u32).map(alone).collect(),
            descendants: Vec::new(),
            work: 0,
        }
    }

    /// Lists the descendants of `top`. Stops early, and says so, if `sought` is one.
    #[inline]
    fn list_descendants(&mut self, top: usize, sought: usize) -> bool {
        self.descendants.clear();
        let Link { mut next, depth, .. } = self.links[top];
        while self.links[next as usize].depth > depth {
            if next as usize == sought {
                return true;
            }
            self.work += 1;
            self.descendants.push(next);
            next = self.links[next as usize].next;
        }
        false
    }

    /// Takes `top` and its listed descendants out of their ring, and returns the last of them.
    #[inline]
    fn cut_out(&mut self, top: usize) -> usize {
        let last = self.descendants.last().map_or(top, |&last| last as usize);
        self.link(self.links[top].previous as usize, self.links[last].next as usize);
        last
    }

    #[inline]
    fn link(&mut self, node: usize, next: usize) {
        self.links[node].next = next as u32;
        self.links[next].previous = node as u32;
    }

    /// Detaches the listed descendants of `node`, and makes it a child of `parent`.
    #[inline]
    fn rehang(&mut self, node: usize, parent: usize, slot: usize) {
        if self.links[node].depth != DETACHED {
            self.cut_out(node);
            self.descendants.iter().for_each(|&below| self.links[below as usize].depth = DETACHED);
        }
        self.link(node, self.links[parent].next as usize);
        self.link(parent, node);
        self.links[node].depth = self.links[parent].depth + 1;
        self.links[node].slot = slot as u32;
    }

    /// Fills the cycle that the edge at `closing`, from `node` to an ancestor, makes with the
    /// forest. Below each edge that is then full, a new tree starts.
    #[cold]
    fn cancel_cycle<V: Word>(&mut self, graph: &mut Graph<V>, mut node: usize, closing: usize) {
        let (top, mut amount) = (graph.edges[closing].head as usize, graph.edges[closing].room);
        let mut path = Vec::new();
        while node != top {
            let edge = &graph.edges[self.links[node].slot as usize];
            amount = amount.min(edge.room);
            path.push(node);
            node = graph.edges[edge.reverse()].head as usize;
        }
        graph.push(closing, amount);
        for node in path {
            let slot = self.links[node].slot as usize;
            graph.push(slot, amount);
            if graph.edges[slot].room == V::ZERO {
                self.list_descendants(node, top);
                let last = self.cut_out(node);
                self.link(last, node);
            }
        }
    }
}

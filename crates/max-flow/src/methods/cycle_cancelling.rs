//! Removes the cycles from a flow by depth-first search, as in Sleator and Tarjan, "A Data Structure
//! for Dynamic Trees" (1983), but with a plain stack in place of the trees.
//!
//! Invariant: no cycle of flow passes through a finished node. Each cycle found empties an arc, so
//! the cost is O(nm) at worst, and linear where cycles are few or short.

use std::cmp::Ordering;
use std::ops::Neg;

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::{Csr, Ends, Exact, Watch};

/// What a flow is taken apart in: a word if it fits one, and else an [`Exact`] number.
pub(crate) trait Quantity: Clone + Ord + Default + Neg<Output = Self> {
    fn sign(&self) -> Ordering;

    fn increase(&mut self, by: &Self);

    fn decrease(&mut self, by: &Self);
}

macro_rules! quantities {
    ($($type:ty => $sign:expr),*) => {$(
        impl Quantity for $type {
            #[inline]
            fn sign(&self) -> Ordering {
                $sign(self)
            }

            #[inline]
            fn increase(&mut self, by: &Self) {
                *self += by;
            }

            #[inline]
            fn decrease(&mut self, by: &Self) {
                *self -= by;
            }
        }
    )*};
}

quantities!(i32 => |x| i32::cmp(x, &0), i64 => |x| i64::cmp(x, &0), Exact => Exact::sign);

/// The arcs grouped by the node that their flow leaves: the head, where it is negative.
pub(crate) struct Support<'a> {
    ends: &'a Ends,
    leaving: Csr,
    cursors: Vec<u32>,
}

impl<'a> Support<'a> {
    pub(crate) fn new<Q: Quantity>(ends: &'a Ends, flows: &[Q]) -> Self {
        let start = |(arc, flow): (usize, &Q)| {
            if flow.sign().is_lt() { ends.heads[arc] } else { ends.tails[arc] }
        };
        let starts: Vec<u32> = flows.iter().enumerate().map(start).collect();
        let leaving = Csr::grouped_by(ends.node_count, &starts);
        Self { ends, cursors: leaving.first().to_vec(), leaving }
    }

    /// The first arc out of `node` that has flow and leads to a node that is `wanted`, and that
    /// node. Arcs passed over are never offered again.
    pub(crate) fn next<Q: Quantity>(
        &mut self,
        node: usize,
        flows: &[Q],
        wanted: impl Fn(usize) -> bool,
    ) -> Option<(usize, usize)> {
        for slot in self.cursors[node] as usize..self.leaving.slots(node).end {
            let arc = self.leaving.arc(slot);
            let next = self.ends.other_end(arc, node);
            if flows[arc].sign().is_ne() && wanted(next) {
                return Some((arc, next));
            }
            self.cursors[node] += 1;
        }
        None
    }
}

/// The least flow on any of `arcs`, whichever way it runs.
pub(crate) fn bottleneck<Q: Quantity>(arcs: &[u32], flows: &[Q]) -> Q {
    let size = |flow: Q| if flow.sign().is_lt() { -flow } else { flow };
    arcs.iter().map(|&arc| size(flows[arc as usize].clone())).min().unwrap_or_default()
}

/// Moves the flow on each of `arcs` towards 0 by `amount`, and returns how many of them come
/// before the first that is now empty.
pub(crate) fn drain<Q: Quantity>(arcs: &[u32], flows: &mut [Q], amount: &Q) -> usize {
    for &arc in arcs {
        let flow = &mut flows[arc as usize];
        if flow.sign().is_lt() { flow.increase(amount) } else { flow.decrease(amount) }
    }
    arcs.iter().take_while(|&&arc| flows[arc as usize].sign().is_ne()).count()
}

/// Cancels every cycle, and tells `found` the first node, the arcs and the amount of each.
pub(crate) fn cancel<Q: Quantity, E: From<Stopped>>(
    ends: &Ends,
    flows: &mut [Q],
    watch: &mut Watch,
    mut found: impl FnMut(usize, &[u32], &Q) -> Result<(), E>,
) -> Result<(), E> {
    const OFF_PATH: u32 = u32::MAX;
    const FINISHED: u32 = u32::MAX - 1;
    let mut support = Support::new(ends, flows);
    // For a node on the path, the number of arcs before it.
    let mut depths = vec![OFF_PATH; ends.node_count];
    let mut path: Vec<u32> = Vec::new();
    for root in 0..ends.node_count {
        let mut node = root;
        while depths[root] != FINISHED {
            watch.tick(1)?;
            depths[node] = path.len() as u32;
            let Some((arc, next)) = support.next(node, flows, |next| depths[next] != FINISHED)
            else {
                depths[node] = FINISHED;
                node = path.pop().map_or(root, |arc| ends.other_end(arc as usize, node));
                continue;
            };
            path.push(arc as u32);
            node = next;
            if depths[next] != OFF_PATH {
                let start = depths[next] as usize;
                let cycle = &path[start..];
                watch.tick(cycle.len())?;
                let amount = bottleneck(cycle, flows);
                found(next, cycle, &amount)?;
                let intact = start + drain(cycle, flows, &amount);
                for arc in path.drain(intact..).rev() {
                    node = ends.other_end(arc as usize, node);
                    depths[node] = OFF_PATH;
                }
            }
        }
    }
    Ok(())
}

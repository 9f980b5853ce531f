//! A basis without any numbers, which therefore survives every edit.

use arcwise_graph_core::machinery::basis::Step;

use crate::methods::residual::Graph;

/// Where an arc stands. The value is the sign of the reduced cost that is optimal for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(i8)]
pub(crate) enum ArcState {
    Empty = 1,
    Tree = 0,
    Full = -1,
}

impl ArcState {
    /// The state outside the tree in which `step` is the way that has room.
    #[inline]
    pub(crate) fn with_open(step: Step) -> Self {
        if step.is_forward() { Self::Empty } else { Self::Full }
    }
}

/// The state of each arc, and the nodes by which the trees hang from the artificial root. Any
/// values make a valid start; good ones make a fast one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Partition {
    pub(crate) states: Vec<ArcState>,
    pub(crate) roots: Vec<u32>,
}

impl Partition {
    /// The step from each node to its parent, children before their parents.
    pub(crate) fn steps_up(&self, graph: Graph<'_>) -> Vec<Step> {
        // A node's degree, and the XOR of its tree arcs: the arc to its parent, once it is a leaf.
        let mut nodes = vec![(0_u32, 0_u32); graph.node_count];
        self.roots.iter().for_each(|&root| nodes[root as usize].0 = 2);
        for (first, states) in (0..).step_by(32).zip(self.states.chunks(32)) {
            // Testing a state at a time would be a branch that is hard to predict.
            let in_tree = |mask, &state| mask << 1 | u32::from(state == ArcState::Tree);
            let mut mask = states.iter().rev().fold(0_u32, in_tree);
            while mask != 0 {
                let arc = first + mask.trailing_zeros() as usize;
                mask &= mask - 1;
                for end in [graph.tails[arc] as usize, graph.heads[arc] as usize] {
                    nodes[end] = (nodes[end].0 + 1, nodes[end].1 ^ arc as u32);
                }
            }
        }
        let mut steps = Vec::with_capacity(nodes.len());
        for start in 0..nodes.len() {
            let mut node = start;
            while node <= start && nodes[node].0 == 1 {
                let (_, arc) = std::mem::take(&mut nodes[node]);
                let step = Step::along(arc as usize, graph.tails[arc as usize] as usize == node);
                steps.push(step);
                node = graph.ends(step).1;
                nodes[node] = (nodes[node].0 - 1, nodes[node].1 ^ arc);
            }
        }
        steps
    }
}

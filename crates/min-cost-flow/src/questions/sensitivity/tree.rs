//! The basis as a forest that gives the residual capacity of a path in logarithmic time.
//!
//! Each node has one jump pointer, placed as in Myers, "An applicative random-access stack" (1983).

use arcwise_graph_core::machinery::Exact;
use arcwise_graph_core::machinery::basis::Step;

use crate::methods::residual::Graph;

/// A residual capacity.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Amount {
    Limited(Exact),
    Unlimited,
}

impl Amount {
    pub(super) fn limit(self) -> Option<Exact> {
        if let Self::Limited(limit) = self { Some(limit) } else { None }
    }
}

/// A way from a node to one of its ancestors.
#[derive(Clone, Copy, Debug)]
struct Climb {
    to: u32,
    /// The nodes whose arcs have the least room on the way up, and on the way back down.
    tightest: [u32; 2],
}

#[derive(Clone, Debug)]
struct Node {
    depth: u32,
    parent: u32,
    jump: Climb,
    /// The room up to the parent, and down from it.
    rooms: [Amount; 2],
}

#[derive(Debug)]
pub(super) struct Tree {
    nodes: Vec<Node>,
}

impl Tree {
    /// The forest with these steps to parents, children first.
    pub(super) fn new(graph: Graph<'_>, steps: &[Step], room: impl Fn(Step) -> Amount) -> Self {
        let root = |node| {
            let jump = Climb { to: node, tightest: [node; 2] };
            Node { depth: 0, parent: node, jump, rooms: [Amount::Unlimited, Amount::Unlimited] }
        };
        let mut nodes: Vec<_> = (0..graph.node_count as u32).map(root).collect();
        for &step in steps.iter().rev() {
            let (child, parent) = graph.ends(step);
            nodes[child].rooms = [room(step), room(step.reversed())];
            let above = &nodes[parent];
            let landing = &nodes[above.jump.to as usize];
            let mut jump = Climb { to: parent as u32, tightest: [child as u32; 2] };
            if above.depth + nodes[landing.jump.to as usize].depth == 2 * landing.depth {
                let tightest = [0, 1].map(|way| {
                    let parts = [jump, above.jump, landing.jump].map(|part| part.tightest[way]);
                    parts.into_iter().min_by_key(|&at| &nodes[at as usize].rooms[way]).unwrap_or(0)
                });
                jump = Climb { to: landing.jump.to, tightest };
            }
            nodes[child].depth = above.depth + 1;
            (nodes[child].parent, nodes[child].jump) = (parent as u32, jump);
        }
        Self { nodes }
    }

    pub(super) fn depth(&self, node: usize) -> u32 {
        self.nodes[node].depth
    }

    /// Each node's parent. A root is its own.
    pub(super) fn parents(&self) -> Vec<u32> {
        self.nodes.iter().map(|node| node.parent).collect()
    }

    /// What more can go from `start` to `end`, and what the other way. `None` if the nodes are in
    /// different trees.
    pub(super) fn rooms_between(&self, start: usize, end: usize) -> Option<[Amount; 2]> {
        let (mut at, mut rooms) = ([start, end], [&Amount::Unlimited; 2]);
        while at[0] != at[1] {
            let side = usize::from(self.depth(at[1]) > self.depth(at[0]));
            let (deep, other) = (&self.nodes[at[side]], &self.nodes[at[1 - side]]);
            let mut climb = |side: usize, node: &Node, may_jump: bool| {
                let step = Climb { to: node.parent, tightest: [at[side] as u32; 2] };
                let Climb { to, tightest } = if may_jump { node.jump } else { step };
                for (way, node) in tightest.into_iter().enumerate() {
                    rooms[way ^ side] =
                        rooms[way ^ side].min(&self.nodes[node as usize].rooms[way]);
                }
                at[side] = to as usize;
            };
            if deep.depth > other.depth {
                climb(side, deep, self.depth(deep.jump.to as usize) >= other.depth);
            } else if deep.depth > 0 {
                let stay_apart = deep.jump.to != other.jump.to;
                climb(side, deep, stay_apart);
                climb(1 - side, other, stay_apart);
            } else {
                return None;
            }
        }
        Some(rooms.map(Amount::clone))
    }
}
